/*
 * Where two sheets fit closely enough for a tight tolerance. Where they do, it finds only details
 * besides what was known, such as digits. Where they do not, it finds slivers along lines.
 */
#ifndef RASTER_COMPARE_FIT_H
#define RASTER_COMPARE_FIT_H

#include "raster/compare/places.h"

struct fit_setup {
    const struct run_map *ink;
    const struct place_list *found;    /* with the tight tolerance */
    const struct place_list *known[2]; /* changes of ink and of tone, with the wide one */
    double px_per_mm;
    bool has_tones; /* on both sheets. If not, thin lines break up into what looks like details */
};

/* Start from {0}; the owner clears `loose`. */
struct fit {
    bool is_close;        /* on most of the sheet */
    struct run_map loose; /* the rest of it, if so */
};

bool fit_judge(const struct fit_setup *setup, struct fit *fit, struct failure *failure);

#endif
