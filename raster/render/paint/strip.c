#include "raster/render/paint/strip.h"

#include "raster/render/paint/sweep.h"

/* Packing takes divisions, which fewer rows do not repay. */
enum { PACKING_MIN_ROWS = 16 };

/* Marks the columns from `left` to `right` as touched; false if none of them is visible. */
static ALWAYS_INLINE bool touch_columns(const struct surface *surface, int64_t left, int64_t right,
                                        struct sweep *sweep)
{
    if (left < sweep->columns.left || right > sweep->columns.right) {
        sweep->shape = RUNS_CLIPPED;
        left = max64(left, sweep->columns.left);
        right = min64(right, sweep->columns.right);
    }
    if (left < right)
        canvas_touch(surface->canvas, (int32_t)left, (int32_t)right);
    return left < right;
}

static ALWAYS_INLINE void paint_packed(const struct surface *surface, struct sweep *sweep)
{
    const int64_t last = sweep->rows.bottom - sweep->rows.top - 1;
    const int32_t left = packed_x(sweep->left.position + min64(0, last * sweep->left.step));
    const int32_t right = packed_x(sweep->right.position + max64(0, last * sweep->right.step));
    if (surface->microtiles == NULL) {
        if (touch_columns(surface, left, right, sweep))
            paint_sweep(surface, sweep);
        return;
    }
    const struct pixel_box box = {max32(left, sweep->columns.left), sweep->rows.top,
                                  min32(right, sweep->columns.right), sweep->rows.bottom};
    if (box.left < box.right) {
        const struct microtile_grid grid = surface_touch_microtiles(surface, box.left, box.right);
        surface->microtiles->strip(&grid, box,
                                   &(struct microtile_sides){sweep->left, sweep->right});
    }
}

static ALWAYS_INLINE void step_runs(enum brush_kind kind, const struct surface *surface,
                                    enum run_shape shape, struct strip strip, struct rows rows,
                                    struct run columns)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    uint8_t *row = canvas_row(surface->canvas, rows.top);
    for (int32_t y = rows.top; y < rows.bottom; y++, row += stride) {
        const struct run run = {(int32_t)strip.left.x, (int32_t)strip.right.x};
        put_shaped_run(kind, shape, surface, flip, row, y, run, columns);
        edge_step(&strip.left);
        edge_step(&strip.right);
    }
}

static void paint_stepped(const struct surface *surface, const struct strip *strip,
                          const struct sweep *plan)
{
    if (plan->shape == RUNS_OF_ONE)
        FOR_BRUSH_KIND(step_runs, surface, RUNS_OF_ONE, *strip, plan->rows, plan->columns);
    else if (plan->shape == RUNS_INSIDE)
        FOR_BRUSH_KIND(step_runs, surface, RUNS_INSIDE, *strip, plan->rows, plan->columns);
    else
        FOR_BRUSH_KIND(step_runs, surface, RUNS_CLIPPED, *strip, plan->rows, plan->columns);
}

static void paint_strip_within(const struct surface *surface, const struct strip *strip,
                               struct rows rows, struct run columns, enum run_shape shape)
{
    if (surface->runs != NULL) {
        run_list_add_strip(surface->runs, strip, rows, columns);
        return;
    }
    struct sweep sweep = {.columns = columns, .rows = rows, .shape = shape};
    const int32_t count = rows.bottom - rows.top;
    const bool packs = edge_packs(&strip->left, count) && edge_packs(&strip->right, count);
    if (packs && (surface->microtiles != NULL || count >= PACKING_MIN_ROWS)) {
        sweep.left = edge_pack(&strip->left);
        sweep.right = edge_pack(&strip->right);
        paint_packed(surface, &sweep);
    } else if (touch_columns(surface, min64(strip->left.x, edge_after(&strip->left, count - 1).x),
                             max64(strip->right.x, edge_after(&strip->right, count - 1).x),
                             &sweep)) {
        paint_stepped(surface, strip, &sweep);
    }
}

void paint_strip(const struct surface *surface, const struct strip *strip, struct rows rows)
{
    const int32_t row_count = rows.bottom - rows.top;
    count_strip(surface, row_count,
                strip->right.x - strip->left.x +
                    max64(strip->right.slope.whole - strip->left.slope.whole, 0) * row_count / 2);
    /* Parallel edges never cross, so their runs need no check for a negative length. */
    const bool is_parallel =
        memcmp(&strip->left.slope, &strip->right.slope, sizeof(struct slope)) == 0;
    const bool is_ordered = strip->left.x < strip->right.x;
    paint_strip_within(surface, strip, rows, (struct run){surface->clip.left, surface->clip.right},
                       is_parallel && is_ordered ? RUNS_INSIDE : RUNS_CLIPPED);
}

struct hairline hairline_prepare(struct line line)
{
    struct hairline hairline = {.line = line};
    const int32_t dy = line.y1 - line.y0;
    if (dy == 0 || line.x0 == line.x1)
        return hairline;
    const struct slope slope = slope_of((int64_t)line.x1 - line.x0, dy);
    if (slope_packs(slope, dy + 2) && abs64(slope.whole) < PACKED_ONE / 16 / MICROTILE_ROWS) {
        const struct edge left = edge_at(hairline_numerator(&line), slope);
        hairline.left = edge_pack(&left);
    }
    return hairline;
}

static void paint_sloping(const struct surface *surface, const struct hairline *hairline,
                          struct rows rows, struct run columns)
{
    const struct line *line = &hairline->line;
    const int64_t dx = (int64_t)line->x1 - line->x0;
    const int64_t dy = (int64_t)line->y1 - line->y0;
    const bool is_steep = abs64(dx) <= dy;
    const enum run_shape shape = is_steep ? RUNS_OF_ONE : RUNS_INSIDE;
    const int64_t step = hairline->left.step;
    if (step != 0 && surface->runs == NULL) {
        const int64_t left = hairline->left.position + (rows.top - line->y0) * step;
        /* Going left, a run ends where the last began; the 1 keeps the rounding upward. */
        const int64_t length = is_steep ? PACKED_ONE : dx > 0 ? step : 1 - step;
        paint_packed(surface,
                     &(struct sweep){{left, step}, {left + length, step}, columns, rows, shape});
        return;
    }
    const struct strip strip = hairline_strip(line, rows.top);
    paint_strip_within(surface, &strip, rows, columns, shape);
}

void paint_hairline(const struct surface *surface, const struct hairline *hairline)
{
    const struct line *line = &hairline->line;
    const struct pixel_box box = pixel_box_intersection(
        surface->clip, (struct pixel_box){min32(line->x0, line->x1), line->y0,
                                          max32(line->x0, line->x1) + 1, line->y1 + 1});
    if (pixel_box_is_empty(box))
        return;
    const struct rows rows = {box.top, box.bottom};
    const struct run columns = {box.left, box.right};
    count_strip(surface, rows.bottom - rows.top, 0);
    if (line->x0 == line->x1 || line->y0 == line->y1)
        paint_box(surface, box);
    else
        paint_sloping(surface, hairline, rows, columns);
}
