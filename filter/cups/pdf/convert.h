/* The work of hpgltopdf: lays a job out on the queue's paper, as vectors. */
#ifndef FILTER_CUPS_PDF_CONVERT_H
#define FILTER_CUPS_PDF_CONVERT_H

#include "filter/cups/filter.h"

bool convert_to_pdf(const struct filter *filter, struct failure *failure);

/* The work of hpgltoprinter: the same, and then the filter `universal` of cups-filters 2. */
bool convert_for_printer(const struct filter *filter, struct failure *failure);

#endif
