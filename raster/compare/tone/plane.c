#include "raster/compare/tone/plane.h"

#include <string.h>

#include "core/integer.h"

/* A filter leaves out the first and the last rows. Loops of a fixed count become vector code. */
enum { STEP_MAX = 3, SKIPPED = STEP_MAX * TILE_SIDE, FILTERED = TILE_AREA - 2 * SKIPPED };

enum filter { MEAN, GREATEST, LEAST };

static inline uint8_t greater_level(uint8_t a, uint8_t b)
{
    return a > b ? a : b;
}

static inline uint8_t lesser_level(uint8_t a, uint8_t b)
{
    return a < b ? a : b;
}

static inline void filter_along(uint8_t *restrict to, const uint8_t *restrict from, int32_t step,
                                enum filter filter)
{
    const uint8_t *before = from - step, *after = from + step;
    if (filter == MEAN)
        for (int32_t i = 0; i < FILTERED; i++)
            to[i] = (uint8_t)((before[i] + 2 * from[i] + after[i] + 2) >> 2);
    else if (filter == GREATEST)
        for (int32_t i = 0; i < FILTERED; i++)
            to[i] = greater_level(from[i], greater_level(before[i], after[i]));
    else
        for (int32_t i = 0; i < FILTERED; i++)
            to[i] = lesser_level(from[i], lesser_level(before[i], after[i]));
}

/* Once each value stands for its neighbours, the next pass may step over them. */
static void apply(struct plane *plane, enum filter filter, int32_t reach)
{
    struct plane across;
    memcpy(across.at, plane->at, SKIPPED);
    memcpy(across.at + SKIPPED + FILTERED, plane->at + SKIPPED + FILTERED, SKIPPED);
    for (int32_t step = 1; reach > 0; reach -= step, step = min32(reach, STEP_MAX)) {
        filter_along(across.at + SKIPPED, plane->at + SKIPPED, step, filter);
        filter_along(plane->at + SKIPPED, across.at + SKIPPED, step * TILE_SIDE, filter);
    }
}

void plane_blur(struct plane *plane)
{
    apply(plane, MEAN, 1);
}

void plane_grow(struct plane *plane, int32_t reach)
{
    apply(plane, GREATEST, reach);
}

void plane_shrink(struct plane *plane, int32_t reach)
{
    apply(plane, LEAST, reach);
}

void plane_level(struct plane *plane, int32_t reach)
{
    plane_shrink(plane, reach);
    plane_grow(plane, reach);
}

void plane_range(struct plane *plane, int32_t reach)
{
    struct plane least = *plane;
    plane_shrink(&least, reach);
    plane_grow(plane, reach);
    plane_subtract(plane, &least);
}

bool plane_is_blank(const struct plane *plane)
{
    uint8_t bits = 0;
    for (int32_t i = 0; i < TILE_AREA; i++)
        bits |= plane->at[i];
    return bits == 0;
}

void plane_invert(struct plane *plane)
{
    for (int32_t i = 0; i < TILE_AREA; i++)
        plane->at[i] ^= 0xff;
}

void plane_subtract(struct plane *restrict plane, const struct plane *restrict other)
{
    for (int32_t i = 0; i < TILE_AREA; i++)
        plane->at[i] -= lesser_level(plane->at[i], other->at[i]);
}

void plane_raise(struct plane *restrict plane, const struct plane *restrict other)
{
    for (int32_t i = 0; i < TILE_AREA; i++)
        plane->at[i] = greater_level(plane->at[i], other->at[i]);
}

void plane_unite(struct plane *restrict plane, const struct plane *restrict other)
{
    for (int32_t i = 0; i < TILE_AREA; i++)
        plane->at[i] |= other->at[i];
}
