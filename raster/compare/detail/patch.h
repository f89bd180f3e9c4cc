/*
 * A square of a sheet's pixels, and filters for it. A filter spoils as much of the rim as it
 * reaches, so patches overlap by a margin.
 */
#ifndef RASTER_COMPARE_DETAIL_PATCH_H
#define RASTER_COMPARE_DETAIL_PATCH_H

#include <stddef.h>
#include <stdint.h>

#include "core/integer.h"

/* Whatever the resolution of the inputs and of the picture. */
#define PATCH_DPI 300.0

enum {
    PATCH_SIDE = 256,
    PATCH_MARGIN = 32,
    PATCH_INNER = PATCH_SIDE - 2 * PATCH_MARGIN,
    PATCH_AREA = PATCH_SIDE * PATCH_SIDE,
    /* A square is about as large as a small digit. */
    SQUARE_PX = 16,
    SQUARES_ACROSS = PATCH_SIDE / SQUARE_PX,
    SQUARE_COUNT = SQUARES_ACROSS * SQUARES_ACROSS
};

struct patch {
    float at[PATCH_AREA];
};

/* The index of its first pixel. */
static inline int32_t square_start(int32_t square)
{
    return (square / SQUARES_ACROSS * PATCH_SIDE + square % SQUARES_ACROSS) * SQUARE_PX;
}

/* At the rim it is the nearest that there is. */
static inline int32_t square_beside(int32_t square, int32_t right, int32_t down)
{
    return max32(min32(square / SQUARES_ACROSS + down, SQUARES_ACROSS - 1), 0) * SQUARES_ACROSS +
           max32(min32(square % SQUARES_ACROSS + right, SQUARES_ACROSS - 1), 0);
}

static inline float greater_float(float a, float b)
{
    return a > b ? a : b;
}

static inline float lesser_float(float a, float b)
{
    return a < b ? a : b;
}

/* Between four values, of which `upper` is the first. */
static inline float value_between(const float *upper, size_t stride, float across, float down)
{
    const float above = upper[0] + (upper[1] - upper[0]) * across;
    const float below = upper[stride] + (upper[stride + 1] - upper[stride]) * across;
    return above + (below - above) * down;
}

/* By 1, 2, 1 each way, with the three this many pixels apart. */
void patch_blur(struct patch *patch, int32_t step_px, struct patch *spare);

/* Half the step from the pixel before to the one after, which lie `step` away in the array. */
void patch_slope(struct patch *restrict slope, const struct patch *restrict patch, int32_t step);

void square_multiply(struct patch *restrict products, const struct patch *a, const struct patch *b,
                     int32_t square);

/* The sum of the products of a square's pixels. Once they are blurred, every other row tells it. */
float square_dot(const struct patch *a, const struct patch *b, int32_t square);

/* Its greatest value less its least. */
float square_range(const struct patch *patch, int32_t square);

/* The pixels of one square, from a value for the middle of each square. */
void square_spread(const float values[SQUARE_COUNT], int32_t square,
                   float pixels[restrict SQUARE_PX][SQUARE_PX]);

#endif
