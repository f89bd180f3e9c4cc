#include "raster/compare/match.h"

#include "core/integer.h"
#include "raster/compare/shade.h"

#define FINEST_CELLS 2e6
#define COARSEST_CELLS 2e4
/* What a scanner and old paper do, at most. */
#define SKEW_MAX 0.06
#define STRETCH_MAX 0.025

enum { SURROUND_CELLS = 3, STEPS_MAX = 12 };
/* Coarse cells need only one point in this many. */
enum { COARSE_STRIDE = 3 };

static bool is_sure(struct map_run run)
{
    return (run.shade & SHADE_FAINT) == 0;
}

/* A long run is mostly the inside of an area, which says little about where it lies. */
static uint64_t weight_of(struct map_run run)
{
    return is_sure(run) ? (uint64_t)min32((int32_t)run.length, 64 + (int32_t)run.length / 4) : 0;
}

void matcher_begin(struct matcher *matcher, const struct run_map *fixed,
                   const struct run_map *moving)
{
    matcher->moving = moving;
    matcher->box = BOX_EMPTY;
    uint64_t total = 0, passed = 0, next = 0;
    const struct map_row *rows = fixed->rows.items;
    for (size_t y = 0; y < fixed->rows.count; y++)
        for (size_t i = 0; i < rows[y].count; i++)
            total += weight_of(rows[y].runs[i]);
    const uint64_t stride = total / MATCH_POINTS_MAX + 1;
    for (size_t y = 0; y < fixed->rows.count; y++)
        for (size_t i = 0; i < rows[y].count; i++) {
            const struct map_run run = rows[y].runs[i];
            const uint64_t weight = weight_of(run);
            while (next < passed + weight && matcher->point_count < MATCH_POINTS_MAX) {
                const uint64_t x = run.left + (next - passed) * run.length / weight;
                const struct point point = {(double)x + 0.5, (double)y + 0.5};
                const uint64_t count = ++matcher->point_count;
                matcher->points[count - 1] = point;
                matcher->box = box_with_point(matcher->box, point);
                /* Uneven steps, so that they do not alias with a hatch. */
                next = count * stride + (count * 2654435761U >> 8) % stride;
            }
            passed += weight;
        }
}

static double ink_at(const struct run_map *map, double x, double y)
{
    const struct map_row row = map_row_at(map, (int64_t)floor(y));
    const size_t i = row_find(row, (int64_t)floor(x));
    if (i >= row.count || run_left(row.runs[i]) > x)
        return 0;
    return is_sure(row.runs[i]) ? 1 : 0.5;
}

static double cell_at(const struct density *level, int64_t x, int64_t y)
{
    return x >= 0 && y >= 0 && x < level->width && y < level->height
               ? level->cells[y * level->width + x]
               : 0;
}

/* The place is in cells, from the middle of the first. */
static double density_at(const struct density *level, struct point at)
{
    if (!(at.x > -1 && at.y > -1 && at.x < level->width && at.y < level->height))
        return 0;
    const int32_t left = (int32_t)(at.x + 1) - 1, top = (int32_t)(at.y + 1) - 1;
    const double across = at.x - left, down = at.y - top;
    return (1 - down) *
               ((1 - across) * cell_at(level, left, top) + across * cell_at(level, left + 1, top)) +
           down * ((1 - across) * cell_at(level, left, top + 1) +
                   across * cell_at(level, left + 1, top + 1));
}

static double score_densities(const struct matcher *matcher, const struct density *level,
                              const struct transform *fit)
{
    const double scale = 1.0 / level->cell_px;
    const struct transform to_cells =
        transform_then(*fit, (struct transform){scale, 0, 0, scale, -0.5, -0.5});
    double sum = 0;
    const size_t stride = level == matcher->levels ? 1 : COARSE_STRIDE;
    for (size_t i = 0; i < matcher->point_count; i += stride)
        sum += density_at(level, transform_point(&to_cells, matcher->points[i]));
    return sum;
}

/* With no level, each point looks at the pixels, and up to `blur_px` aside. */
static double score(const struct matcher *matcher, const struct density *level, double blur_px,
                    const struct transform *fit)
{
    if (level != NULL)
        return score_densities(matcher, level, fit);
    double sum = 0;
    for (size_t i = 0; i < matcher->point_count; i++) {
        const struct point at = transform_point(fit, matcher->points[i]);
        sum += ink_at(matcher->moving, at.x + blur_px * ((double)(i % 7) - 3) / 3,
                      at.y + blur_px * ((double)(i / 7 % 7) - 3) / 3);
    }
    return sum;
}

double matcher_share(const struct matcher *matcher, const struct transform *fit)
{
    return score(matcher, NULL, 0, fit) / greater((double)matcher->point_count, 1);
}

/* ---- Densities ---- */

static void count_ink(const struct run_map *map, struct density *level)
{
    const int32_t cell_px = level->cell_px;
    for (int32_t y = 0; y < map_height_px(map); y++) {
        float *cells = level->cells + (size_t)(y / cell_px) * (size_t)level->width;
        const struct map_row row = map_row_at(map, y);
        for (size_t i = 0; i < row.count; i++) {
            const int32_t left = run_left(row.runs[i]), right = run_right(row.runs[i]);
            const float weight = is_sure(row.runs[i]) ? 1 : 0.25F;
            for (int32_t x = left / cell_px; x * cell_px < right; x++)
                cells[x] +=
                    weight * (float)(min32(right, (x + 1) * cell_px) - max32(left, x * cell_px));
        }
    }
}

static void halve(const struct density *fine, struct density *coarse)
{
    for (int64_t y = 0; y < fine->height; y++)
        for (int64_t x = 0; x < fine->width; x++)
            coarse->cells[y / 2 * coarse->width + x / 2] += fine->cells[y * fine->width + x];
}

/* Without this, the best fit would be wherever the ink is heaviest. */
static bool subtract_local_mean(struct density *level, struct failure *failure)
{
    const size_t count = (size_t)level->width * (size_t)level->height;
    struct density across = *level;
    if ((across.cells = allocate(count, sizeof(float), failure)) == NULL)
        return false;
    const double side = 2 * SURROUND_CELLS + 1;
    for (size_t i = 0; i < count; i++)
        level->cells[i] = sqrtf(level->cells[i]);
    for (int64_t y = 0; y < level->height; y++)
        for (int64_t x = 0; x < level->width; x++)
            for (int64_t i = -SURROUND_CELLS; i <= SURROUND_CELLS; i++)
                across.cells[y * level->width + x] += (float)cell_at(level, x + i, y);
    for (int64_t y = 0; y < level->height; y++)
        for (int64_t x = 0; x < level->width; x++)
            for (int64_t i = -SURROUND_CELLS; i <= SURROUND_CELLS; i++)
                level->cells[y * level->width + x] -=
                    (float)(cell_at(&across, x, y + i) / (side * side));
    free(across.cells);
    return true;
}

static bool build_pyramid(struct matcher *matcher, struct failure *failure)
{
    if (matcher->level_count > 0)
        return true;
    const struct run_map *map = matcher->moving;
    const double area_px = (double)map->width_px * map_height_px(map);
    for (int32_t cell_px = (int32_t)greater(ceil(sqrt(area_px / FINEST_CELLS)), 2);; cell_px *= 2) {
        struct density *level = &matcher->levels[matcher->level_count++];
        *level = (struct density){cell_px, map->width_px / cell_px + 1,
                                  map_height_px(map) / cell_px + 1, NULL};
        const size_t count = (size_t)level->width * (size_t)level->height;
        if ((level->cells = allocate(count, sizeof(float), failure)) == NULL)
            return false;
        if (matcher->level_count == 1)
            count_ink(map, level);
        else
            halve(level - 1, level);
        if ((double)count <= COARSEST_CELLS || matcher->level_count == MATCH_LEVELS_MAX)
            break;
    }
    for (size_t i = 0; i < matcher->level_count; i++)
        if (!subtract_local_mean(&matcher->levels[i], failure))
            return false;
    return true;
}

/* ---- The search ---- */

/* A loop of a fixed count becomes vector code. */
static void add_cells(float *restrict votes, const float *restrict cells, int32_t count)
{
    enum { AT_ONCE = 4 };
    for (; count >= AT_ONCE; count -= AT_ONCE, votes += AT_ONCE, cells += AT_ONCE)
        for (int32_t i = 0; i < AT_ONCE; i++)
            votes[i] += cells[i];
    for (int32_t i = 0; i < count; i++)
        votes[i] += cells[i];
}

static void add_votes(const struct density *level, float *votes, size_t stride)
{
    const float *cells = level->cells;
    for (int32_t y = 0; y < level->height; y++, votes += stride, cells += level->width)
        add_cells(votes, cells, level->width);
}

/* Each point votes for every shift that would bring it onto ink. */
bool matcher_find_shift(struct matcher *matcher, struct transform *fit, struct failure *failure)
{
    if (!build_pyramid(matcher, failure))
        return false;
    const struct density *level = &matcher->levels[matcher->level_count - 1];
    const struct box box = box_round_transformed(fit, matcher->box);
    const double width = box_width(box) / level->cell_px + level->width + 2;
    const double height = box_height(box) / level->cell_px + level->height + 2;
    if (matcher->point_count == 0 || width * height > FINEST_CELLS)
        return true;
    const size_t stride = (size_t)width, count = stride * (size_t)height;
    float *votes = allocate(count, sizeof *votes, failure);
    if (votes == NULL)
        return false;
    for (size_t i = 0; i < matcher->point_count; i += COARSE_STRIDE) {
        const struct point back = point_sub(box.max, transform_point(fit, matcher->points[i]));
        add_votes(level,
                  votes + (size_t)lround(back.y / level->cell_px) * stride +
                      (size_t)lround(back.x / level->cell_px),
                  stride);
    }
    size_t best = 0;
    for (size_t i = 0; i < count; i++)
        best = votes[i] > votes[best] ? i : best;
    const size_t row = best / stride, column = best % stride;
    fit->dx += ((double)column + 0.5) * level->cell_px - box.max.x;
    fit->dy += ((double)row + 0.5) * level->cell_px - box.max.y;
    free(votes);
    return true;
}

/* Each is in pixels that the outermost points move. A stretch has one for each side. */
enum { SHIFT_X, SHIFT_Y, SKEW, LEFT, RIGHT, TOP, BOTTOM, MOVE_COUNT };

static bool apply_moves(const struct matcher *matcher, const double moves[MOVE_COUNT],
                        const struct transform *start, struct transform *fit)
{
    const struct box box = matcher->box;
    const struct point middle = point_between(box.min, box.max, 0.5);
    const double skew = 2 * moves[SKEW] / (point_distance(box.min, box.max) + 1);
    const struct point stretch = {(moves[RIGHT] - moves[LEFT]) / (box_width(box) + 1),
                                  (moves[BOTTOM] - moves[TOP]) / (box_height(box) + 1)};
    const struct transform warp = {cos(skew) + stretch.x,
                                   -sin(skew),
                                   sin(skew),
                                   cos(skew) + stretch.y,
                                   middle.x + moves[SHIFT_X] + (moves[LEFT] + moves[RIGHT]) / 2,
                                   middle.y + moves[SHIFT_Y] + (moves[TOP] + moves[BOTTOM]) / 2};
    *fit =
        transform_then(transform_then(transform_translation(-middle.x, -middle.y), warp), *start);
    return fabs(skew) <= SKEW_MAX && greater(fabs(stretch.x), fabs(stretch.y)) <= STRETCH_MAX;
}

/* Takes whichever step gains most, until none does. */
static void hill_climb(const struct matcher *matcher, const struct density *level, double step_px,
                       size_t move_count, const struct transform *start, double moves[MOVE_COUNT])
{
    const double blur_px = greater(step_px, 2);
    struct transform fit;
    apply_moves(matcher, moves, start, &fit);
    double best = score(matcher, level, blur_px, &fit);
    for (int steps = 0; steps < STEPS_MAX; steps++) {
        size_t best_move = 0;
        double best_step_px = 0;
        for (size_t i = 0; i < 2 * move_count; i++) {
            const double was = moves[i / 2], tried_px = i % 2 == 0 ? step_px : -step_px;
            moves[i / 2] += tried_px;
            const double tried = apply_moves(matcher, moves, start, &fit)
                                     ? score(matcher, level, blur_px, &fit)
                                     : best;
            moves[i / 2] = was;
            if (tried > best) {
                best = tried;
                best_move = i / 2;
                best_step_px = tried_px;
            }
        }
        if (best_step_px == 0)
            return;
        moves[best_move] += best_step_px;
    }
}

bool matcher_refine(struct matcher *matcher, bool may_warp, struct transform *fit,
                    struct failure *failure)
{
    if (matcher->point_count == 0)
        return true;
    if (!keep_going(matcher->moving->context, failure) || !build_pyramid(matcher, failure))
        return false;
    const size_t move_count = may_warp ? MOVE_COUNT : SKEW;
    const struct transform start = *fit;
    double moves[MOVE_COUNT] = {0};
    for (size_t i = matcher->level_count; i-- > 0;) {
        const struct density *level = &matcher->levels[i];
        hill_climb(matcher, level, level->cell_px / 2.0, move_count, &start, moves);
        hill_climb(matcher, level, level->cell_px / 4.0, move_count, &start, moves);
    }
    for (int32_t half_px = matcher->levels[0].cell_px; half_px > 0; half_px /= 2)
        hill_climb(matcher, NULL, half_px / 2.0, move_count, &start, moves);
    apply_moves(matcher, moves, &start, fit);
    return true;
}

void matcher_free(struct matcher *matcher)
{
    for (size_t i = 0; i < matcher->level_count; i++)
        free(matcher->levels[i].cells);
}
