/*
 * Least squares, square by square: the blend of some patches that is most like another in that
 * square and those round it.
 */
#ifndef RASTER_COMPARE_DETAIL_BLEND_H
#define RASTER_COMPARE_DETAIL_BLEND_H

#include <stdbool.h>

#include "raster/compare/detail/patch.h"

enum { PARTS_MAX = 6 };

struct blend {
    /* With nothing to go by, the first has the weight 1, and the others none. */
    const struct patch *parts[PARTS_MAX];
    size_t part_count;
    float weights[PARTS_MAX][SQUARE_COUNT];
    float sums[SQUARE_COUNT][PARTS_MAX][PARTS_MAX + 1]; /* of products; the last with the target */
};

/* Only the squares that are `in_use` count. The others get no fit. */
void blend_fit(struct blend *blend, const struct patch *target, const bool in_use[SQUARE_COUNT]);

/* Its weights pass smoothly from square to square. */
void blend_draw(const struct blend *blend, int32_t square, struct patch *drawn);

#endif
