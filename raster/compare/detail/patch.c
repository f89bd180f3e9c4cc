#include "raster/compare/detail/patch.h"

#include <math.h>
#include <string.h>

/* A filter leaves out the first and the last rows. Loops of a fixed count become vector code. */
enum { STEP_MAX = 2, SKIPPED = STEP_MAX * PATCH_SIDE, FILTERED = PATCH_AREA - 2 * SKIPPED };

static void blur_along(float *restrict to, const float *restrict from, int32_t step)
{
    memcpy(to, from, SKIPPED * sizeof *to);
    memcpy(to + SKIPPED + FILTERED, from + SKIPPED + FILTERED, SKIPPED * sizeof *to);
    const float *before = from + SKIPPED - step, *after = from + SKIPPED + step;
    for (int32_t i = 0; i < FILTERED; i++)
        to[SKIPPED + i] = (before[i] + after[i]) * 0.25F + from[SKIPPED + i] * 0.5F;
}

void patch_blur(struct patch *patch, int32_t step_px, struct patch *spare)
{
    blur_along(spare->at, patch->at, step_px);
    blur_along(patch->at, spare->at, step_px * PATCH_SIDE);
}

void patch_slope(struct patch *restrict slope, const struct patch *restrict patch, int32_t step)
{
    const float *before = patch->at + SKIPPED - step, *after = patch->at + SKIPPED + step;
    memset(slope->at, 0, SKIPPED * sizeof *slope->at);
    memset(slope->at + SKIPPED + FILTERED, 0, SKIPPED * sizeof *slope->at);
    for (int32_t i = 0; i < FILTERED; i++)
        slope->at[SKIPPED + i] = (after[i] - before[i]) * 0.5F;
}

void square_multiply(struct patch *restrict products, const struct patch *a, const struct patch *b,
                     int32_t square)
{
    for (int32_t y = 0, row = square_start(square); y < SQUARE_PX; y++, row += PATCH_SIDE) {
        const float *first = a->at + row, *second = b->at + row;
        float *to = products->at + row;
        for (int32_t x = 0; x < SQUARE_PX; x++)
            to[x] = first[x] * second[x];
    }
}

float square_dot(const struct patch *a, const struct patch *b, int32_t square)
{
    enum { TWO_ROWS = 2 * PATCH_SIDE };
    const float *first = a->at + square_start(square), *second = b->at + square_start(square);
    float sums[SQUARE_PX] = {0}, sum = 0;
    for (int32_t y = 0; y < SQUARE_PX; y += 2, first += TWO_ROWS, second += TWO_ROWS)
        for (int32_t x = 0; x < SQUARE_PX; x++)
            sums[x] += first[x] * second[x];
    for (int32_t x = 0; x < SQUARE_PX; x++)
        sum += sums[x];
    return 2 * sum;
}

float square_range(const struct patch *patch, int32_t square)
{
    const float *row = patch->at + square_start(square);
    float least[SQUARE_PX], most[SQUARE_PX];
    memcpy(least, row, sizeof least);
    memcpy(most, row, sizeof most);
    for (int32_t y = 0; y < SQUARE_PX; y++, row += PATCH_SIDE)
        for (int32_t x = 0; x < SQUARE_PX; x++) {
            least[x] = lesser_float(least[x], row[x]);
            most[x] = greater_float(most[x], row[x]);
        }
    for (int32_t x = 1; x < SQUARE_PX; x++) {
        least[0] = lesser_float(least[0], least[x]);
        most[0] = greater_float(most[0], most[x]);
    }
    return most[0] - least[0];
}

/* The values are of the square before, the pixel's own, and the one after. */
static float weigh(const float values[3], int32_t px)
{
    const float past_middle = ((float)px + 0.5F) / SQUARE_PX - 0.5F;
    return values[1] + (values[past_middle < 0 ? 0 : 2] - values[1]) * fabsf(past_middle);
}

void square_spread(const float values[SQUARE_COUNT], int32_t square,
                   float pixels[restrict SQUARE_PX][SQUARE_PX])
{
    float rows[3][SQUARE_PX];
    for (int32_t down = -1; down <= 1; down++) {
        const float row[] = {values[square_beside(square, -1, down)],
                             values[square_beside(square, 0, down)],
                             values[square_beside(square, 1, down)]};
        for (int32_t x = 0; x < SQUARE_PX; x++)
            rows[down + 1][x] = weigh(row, x);
    }
    for (int32_t y = 0; y < SQUARE_PX; y++) {
        const float past_middle = ((float)y + 0.5F) / SQUARE_PX - 0.5F;
        const float *other = rows[past_middle < 0 ? 0 : 2];
        for (int32_t x = 0; x < SQUARE_PX; x++)
            pixels[y][x] = rows[1][x] + (other[x] - rows[1][x]) * fabsf(past_middle);
    }
}
