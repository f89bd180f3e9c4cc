#include "raster/compare/detail/misfit.h"

#include <math.h>
#include <string.h>

/* Of the way from white to black. */
#define LEAST_EDGE 0.12F
#define LEAST_CONTRAST 0.3F
/* How far an edge may yet stray, since a printer puts each letter and line on its own pixels. */
#define STRAY_PX 0.4F
#define STEP_PX_MAX 2.0F
#define SHIFT_PX_MAX 5.0F
#define LEAST_GAIN 0.3F

enum { BLURS = 2, ROUGH_STEPS = 2 };
/* The contrast in a cell is that of the nine round it. */
enum { CELL_PX = 4, CELLS_ACROSS = SQUARE_PX / CELL_PX };

/* The squares next to an edge show its ground. */
static void choose_squares(struct misfit *misfit)
{
    memset(misfit->in_use, 0, sizeof misfit->in_use);
    for (int32_t square = 0; square < SQUARE_COUNT; square++) {
        for (size_t side = 0; side < 2; side++)
            misfit->has_edges[side][square] =
                square_range(&misfit->sheets[side], square) >= LEAST_EDGE;
        if (misfit->has_edges[0][square] || misfit->has_edges[1][square])
            for (int32_t near = 0; near < 9; near++)
                misfit->in_use[square_beside(square, near % 3 - 1, near / 3 - 1)] = true;
    }
}

static float within(float value, float least, float most)
{
    return lesser_float(greater_float(value, least), most);
}

static void shift(const struct misfit *misfit, const struct patch *from, struct patch *to)
{
    *to = *from;
    for (int32_t square = 0; square < SQUARE_COUNT; square++) {
        if (!misfit->in_use[square])
            continue;
        float rights[SQUARE_PX][SQUARE_PX], downs[SQUARE_PX][SQUARE_PX];
        square_spread(misfit->shifts_px[0], square, rights);
        square_spread(misfit->shifts_px[1], square, downs);
        const int32_t left = square_start(square) % PATCH_SIDE;
        const int32_t top = square_start(square) / PATCH_SIDE;
        for (int32_t y = 0; y < SQUARE_PX; y++)
            for (int32_t x = 0; x < SQUARE_PX; x++) {
                const float from_x = within((float)(left + x) + rights[y][x], 0, PATCH_SIDE - 2);
                const float from_y = within((float)(top + y) + downs[y][x], 0, PATCH_SIDE - 2);
                const int32_t column = (int32_t)from_x, row = (int32_t)from_y;
                to->at[(top + y) * PATCH_SIDE + left + x] =
                    value_between(&from->at[row * PATCH_SIDE + column], PATCH_SIDE,
                                  from_x - (float)column, from_y - (float)row);
            }
    }
}

/* A patch that is shifted a little is itself, plus its slopes times the shift. */
static void improve_shifts(struct misfit *misfit, const struct patch pair[2])
{
    struct blend *blend = &misfit->blend;
    const struct patch *parts[] = {&pair[0], &misfit->work[0], &misfit->work[1], &misfit->ones};
    patch_slope(&misfit->work[0], &pair[0], 1);
    patch_slope(&misfit->work[1], &pair[0], PATCH_SIDE);
    memcpy(blend->parts, parts, sizeof parts);
    blend->part_count = 4;
    shift(misfit, &pair[1], &misfit->drawn);
    blend_fit(blend, &misfit->drawn, misfit->in_use);
    for (size_t axis = 0; axis < 2; axis++)
        for (int32_t square = 0; square < SQUARE_COUNT; square++) {
            const float step_px = blend->weights[1 + axis][square] /
                                  greater_float(blend->weights[0][square], LEAST_GAIN);
            float *shift_px = &misfit->shifts_px[axis][square];
            *shift_px = within(*shift_px - within(step_px, -STEP_PX_MAX, STEP_PX_MAX),
                               -SHIFT_PX_MAX, SHIFT_PX_MAX);
        }
}

static void widen(struct misfit *misfit, size_t side)
{
    misfit->wide[side] = misfit->sheets[side];
    patch_blur(&misfit->wide[side], 2, &misfit->spare);
}

static void line_up(struct misfit *misfit)
{
    memset(misfit->shifts_px, 0, sizeof misfit->shifts_px);
    widen(misfit, 0);
    widen(misfit, 1);
    for (int step = 0; step < ROUGH_STEPS; step++)
        improve_shifts(misfit, misfit->wide);
    improve_shifts(misfit, misfit->sheets);
    misfit->drawn = misfit->sheets[1];
    shift(misfit, &misfit->drawn, &misfit->sheets[1]);
    widen(misfit, 1);
}

/* A blend with its wider blur makes a patch softer or sharper. Its powers swell or thin strokes. */
static void imitate(struct misfit *misfit, size_t model)
{
    struct blend *blend = &misfit->blend;
    const struct patch *own = &misfit->sheets[model], *wide = &misfit->wide[model];
    struct patch *work = misfit->work;
    const struct patch *parts[] = {own, wide, &work[0], &work[1], &work[2], &misfit->ones};
    for (int32_t square = 0; square < SQUARE_COUNT; square++)
        for (size_t i = 0; misfit->in_use[square] && i < 3; i++)
            square_multiply(&work[i], i < 2 ? own : wide, i < 1 ? own : wide, square);
    memcpy(blend->parts, parts, sizeof parts);
    blend->part_count = PARTS_MAX;
    blend_fit(blend, &misfit->sheets[1 - model], misfit->in_use);
    misfit->drawn = misfit->sheets[1 - model];
    for (int32_t square = 0; square < SQUARE_COUNT; square++)
        if (misfit->has_edges[0][square] || misfit->has_edges[1][square])
            blend_draw(blend, square, &misfit->drawn);
}

static bool has_edges_near(const struct misfit *misfit, size_t side, int32_t square)
{
    for (int32_t near = 0; near < 9; near++)
        if (misfit->has_edges[side][square_beside(square, near % 3 - 1, near / 3 - 1)])
            return true;
    return false;
}

static void find_contrasts(const struct patch *a, const struct patch *b, int32_t square,
                           float contrasts[CELLS_ACROSS][CELLS_ACROSS])
{
    enum { CELLS = CELLS_ACROSS + 2 };
    float leasts[CELLS][CELLS], mosts[CELLS][CELLS];
    for (int32_t cell = 0; cell < CELLS * CELLS; cell++) {
        const int32_t y = cell / CELLS, x = cell % CELLS;
        const int32_t start = square_start(square) + ((y - 1) * PATCH_SIDE + x - 1) * CELL_PX;
        float least = 1, most = 0;
        for (int32_t row = start; row < start + CELL_PX * PATCH_SIDE; row += PATCH_SIDE)
            for (int32_t i = row; i < row + CELL_PX; i++) {
                least = lesser_float(least, lesser_float(a->at[i], b->at[i]));
                most = greater_float(most, greater_float(a->at[i], b->at[i]));
            }
        leasts[y][x] = least;
        mosts[y][x] = most;
    }
    for (int32_t y = 0; y < CELLS_ACROSS; y++)
        for (int32_t x = 0; x < CELLS_ACROSS; x++) {
            float least = 1, most = 0;
            for (int32_t near = 0; near < 9; near++) {
                least = lesser_float(least, leasts[y + near / 3][x + near % 3]);
                most = greater_float(most, mosts[y + near / 3][x + near % 3]);
            }
            contrasts[y][x] = greater_float(most - least, LEAST_CONTRAST);
        }
}

/* Keeps the lesser misfit. Anything can be made to look like bare paper, so that says nothing. */
static void measure(struct misfit *misfit, size_t model, int32_t square)
{
    const size_t side = 1 - model;
    if (!(misfit->has_edges[0][square] || misfit->has_edges[1][square]) ||
        !has_edges_near(misfit, side, square))
        return;
    const bool is_first = model == 0 || !has_edges_near(misfit, model, square);
    const float *drawn = misfit->drawn.at;
    float contrasts[CELLS_ACROSS][CELLS_ACROSS];
    find_contrasts(&misfit->sheets[side], &misfit->drawn, square, contrasts);
    for (int32_t y = 0; y < SQUARE_PX; y++)
        for (int32_t x = 0, i = square_start(square) + y * PATCH_SIDE; x < SQUARE_PX; x++, i++) {
            const float excess = misfit->sheets[side].at[i] - drawn[i];
            const float across = drawn[i + 1] - drawn[i - 1];
            const float down = drawn[i + PATCH_SIDE] - drawn[i - PATCH_SIDE];
            const float slack = STRAY_PX * sqrtf(across * across + down * down) / 2;
            const float share =
                greater_float(fabsf(excess) - slack, 0) / contrasts[y / CELL_PX][x / CELL_PX];
            if (is_first || share < fabsf(misfit->shares.at[i]))
                misfit->shares.at[i] = copysignf(share, side == 1 ? excess : -excess);
        }
}

void misfit_find(struct misfit *misfit)
{
    for (int32_t i = 0; i < PATCH_AREA && misfit->ones.at[i] == 0; i++)
        misfit->ones.at[i] = 1;
    memset(&misfit->shares, 0, sizeof misfit->shares);
    for (int i = 0; i < 2 * BLURS; i++)
        patch_blur(&misfit->sheets[i % 2], 1, &misfit->spare);
    choose_squares(misfit);
    line_up(misfit);
    choose_squares(misfit);
    for (size_t model = 0; model < 2; model++) {
        imitate(misfit, model);
        for (int32_t y = 1; y < SQUARES_ACROSS - 1; y++)
            for (int32_t x = 1; x < SQUARES_ACROSS - 1; x++)
                measure(misfit, model, y * SQUARES_ACROSS + x);
    }
}
