/* Works out what follows hpgltoraster, which the scheduler does not tell a filter. */
#ifndef FILTER_CUPS_RASTER_CHAIN_H
#define FILTER_CUPS_RASTER_CHAIN_H

#include "filter/cups/ppd.h"
#include "raster/write/printer/cups_raster.h"

struct chain {
    enum cups_flavor flavor;
    bool is_last; /* no driver follows, so counting pages falls to us */
};

/* From the PPD's filter lines and the environment. */
struct chain chain_after_rip(const struct ppd *ppd);

#endif
