/*
 * Passes our PDF through the system's pdftopdf, with only those options that concern the device.
 * It knows each printer's job control, whether the printer makes copies, and how to tell pdftops
 * that the layout is done. Left in the scheduler's chain it would scale and turn the pages again.
 */
#ifndef FILTER_CUPS_PDF_FINISHER_H
#define FILTER_CUPS_PDF_FINISHER_H

#include "filter/cups/filter.h"

/* True for a queue with a PPD, under a scheduler that has pdftopdf. */
bool finisher_is_at_hand(const struct filter *filter);

struct finishing {
    const char *program; /* pdftopdf, or a filter that begins with it */
    const char *copies;
    int input, output;
    bool names_size; /* that is marked in the PPD; every page is then centred on such paper */
    bool counts_pages;
};

bool finisher_run(const struct filter *filter, const struct finishing *finishing,
                  struct failure *failure);

#endif
