/*
 * What is left of the difference between two patches, once each small part of one is shifted onto
 * the other, and given its blur, its weight of stroke and its contrast.
 */
#ifndef RASTER_COMPARE_DETAIL_MISFIT_H
#define RASTER_COMPARE_DETAIL_MISFIT_H

#include "raster/compare/detail/blend.h"

/* Start from {0}. */
struct misfit {
    /* The caller fills these in. They are left blurred, with the second shifted onto the first. */
    struct patch sheets[2];

    /* As a share of the contrast there. It is above 0 where the second is the darker. */
    struct patch shares;
    bool has_edges[2][SQUARE_COUNT];

    /* Room to work in. */
    bool in_use[SQUARE_COUNT];
    float shifts_px[2][SQUARE_COUNT]; /* to the right, and down */
    struct patch ones, wide[2], drawn, work[3], spare;
    struct blend blend;
};

void misfit_find(struct misfit *misfit);

#endif
