/*
 * What pdftopdf puts round a job's PDF. It would give all pages one size, so on a roll it is shown
 * only a blank page, and our PDF is sent in that page's place.
 */
#ifndef FILTER_CUPS_PDF_WRAPPING_H
#define FILTER_CUPS_PDF_WRAPPING_H

#include "filter/cups/filter.h"

/* Start from {0}. */
struct wrapping {
    struct buffer head, tail; /* the printer's job control */
    struct buffer comments;   /* as text: they tell later filters that the layout is done */
    uint32_t device_copies;   /* 1 unless the printer makes them */
};

bool wrapping_find(struct wrapping *wrapping, const struct filter *filter, const char *copies,
                   struct failure *failure);

void wrapping_free(struct wrapping *wrapping);

#endif
