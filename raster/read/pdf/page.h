/* Makes a plot of a page's records. */
#ifndef RASTER_READ_PDF_PAGE_H
#define RASTER_READ_PDF_PAGE_H

#include "raster/read/pdf/regions.h"

struct pdf_page_setup {
    bool is_for_pen; /* so regions are left out, with a warning */
    uint32_t number;
    uint64_t file_bytes;
    bool keeps_originals; /* as in struct read_options */
};

/* From `start`, a RECORD_PAGE, to the page's end. Both results are the caller's to free. */
bool pdf_page_read(struct record_stream *stream, const struct record *start,
                   const struct pdf_page_setup *setup, struct plot **plot, struct regions *regions,
                   struct failure *failure);

#endif
