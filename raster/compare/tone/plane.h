/*
 * One value for each cell of a square tile, and filters for it. A filter spoils as much of the rim
 * as it reaches, so tiles overlap by a margin.
 */
#ifndef RASTER_COMPARE_TONE_PLANE_H
#define RASTER_COMPARE_TONE_PLANE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    TILE_SIDE = 208,
    TILE_MARGIN = 24,
    TILE_INNER = TILE_SIDE - 2 * TILE_MARGIN,
    TILE_AREA = TILE_SIDE * TILE_SIDE
};

struct plane {
    uint8_t at[TILE_AREA];
};

/* The index of a cell, counted from the corner inside the margin. */
static inline int32_t tile_index(int32_t x, int32_t y)
{
    return (y + TILE_MARGIN) * TILE_SIDE + x + TILE_MARGIN;
}

/* By 1, 2, 1 each way. */
void plane_blur(struct plane *plane);

/* Each takes the greatest, or the least, value within `reach` cells each way. */
void plane_grow(struct plane *plane, int32_t reach);
void plane_shrink(struct plane *plane, int32_t reach);

/* Takes away the peaks and ridges that are up to twice `reach` wide. */
void plane_level(struct plane *plane, int32_t reach);

/* Each takes the greatest less the least. */
void plane_range(struct plane *plane, int32_t reach);

void plane_invert(struct plane *plane);

bool plane_is_blank(const struct plane *plane);

/* Stops at 0. */
void plane_subtract(struct plane *restrict plane, const struct plane *restrict other);

/* Keeps the greater of each pair. */
void plane_raise(struct plane *restrict plane, const struct plane *restrict other);

/* Keeps the bits of both. */
void plane_unite(struct plane *restrict plane, const struct plane *restrict other);

#endif
