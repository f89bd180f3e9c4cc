#include "raster/compare/detail/blend.h"

#include <stdlib.h>
#include <string.h>

/* Holds a weight to its start where the pixels say little, as along a straight line. */
#define STIFFNESS 0.05

static void sum_products(struct blend *blend, const struct patch *target, int32_t square)
{
    const size_t count = blend->part_count;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = i; k < count; k++)
            blend->sums[square][i][k] = square_dot(blend->parts[i], blend->parts[k], square);
        blend->sums[square][i][count] = square_dot(blend->parts[i], target, square);
    }
}

/* The equations are symmetric and positive, so only their upper half is kept, and none is moved. */
static void solve(struct blend *blend, int32_t square, double rows[PARTS_MAX][PARTS_MAX + 1])
{
    const size_t count = blend->part_count;
    for (size_t i = 0; i < count; i++)
        for (size_t below = i + 1; below < count; below++) {
            const double share = rows[i][below] / rows[i][i];
            for (size_t k = below; k <= count; k++)
                rows[below][k] -= share * rows[i][k];
        }
    for (size_t i = count; i-- > 0;) {
        for (size_t k = i + 1; k < count; k++)
            rows[i][count] -= rows[i][k] * rows[k][count];
        rows[i][count] /= rows[i][i];
        blend->weights[i][square] = (float)rows[i][count];
    }
}

static void fit_square(struct blend *blend, int32_t square, const bool in_use[SQUARE_COUNT])
{
    const size_t count = blend->part_count;
    double rows[PARTS_MAX][PARTS_MAX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        rows[i][i] = STIFFNESS;
    rows[0][count] = STIFFNESS;
    for (int32_t near = 0; in_use[square] && near < 9; near++) {
        const int32_t right = near % 3 - 1, down = near / 3 - 1;
        const int32_t other = square_beside(square, right, down);
        const double weight = 1.0 / ((1 + abs(right)) * (1 + abs(down)));
        for (size_t i = 0; in_use[other] && i < count; i++)
            for (size_t k = i; k <= count; k++)
                rows[i][k] += weight * (double)blend->sums[other][i][k];
    }
    solve(blend, square, rows);
}

void blend_fit(struct blend *blend, const struct patch *target, const bool in_use[SQUARE_COUNT])
{
    for (int32_t square = 0; square < SQUARE_COUNT; square++)
        if (in_use[square])
            sum_products(blend, target, square);
    for (int32_t square = 0; square < SQUARE_COUNT; square++)
        fit_square(blend, square, in_use);
}

void blend_draw(const struct blend *blend, int32_t square, struct patch *drawn)
{
    float sums[SQUARE_PX][SQUARE_PX] = {0}, weights[SQUARE_PX][SQUARE_PX];
    const int32_t start = square_start(square);
    for (size_t i = 0; i < blend->part_count; i++) {
        square_spread(blend->weights[i], square, weights);
        const float *row = blend->parts[i]->at + start;
        for (int32_t y = 0; y < SQUARE_PX; y++, row += PATCH_SIDE)
            for (int32_t x = 0; x < SQUARE_PX; x++)
                sums[y][x] += weights[y][x] * row[x];
    }
    for (int32_t y = 0; y < SQUARE_PX; y++)
        memcpy(&drawn->at[start + y * PATCH_SIDE], sums[y], sizeof sums[y]);
}
