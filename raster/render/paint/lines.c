#include "raster/render/paint/lines.h"

#include <stdlib.h>

#include "core/area/hatch_period.h"
#include "raster/plot/trace.h"
#include "raster/render/paint/convex.h"
#include "raster/render/paint/hatch.h"

/* A dot is given this share of its gap, so that its cap has a direction. */
#define DOT_SHARE 1e-4
/* Well above the rounding of a point along a line of the longest page. */
#define SAME_PLACE_PLU 1e-6

static struct box visible_in_plot(const struct surface *surface, const struct gstate *gstate,
                                  double reach_px)
{
    return transform_box(&gstate->mapping->to_plot,
                         box_grown(box_of_pixels(surface->clip), reach_px));
}

static struct dash with_directed_dots(struct dash dash)
{
    for (uint32_t i = 0; i + 1 < dash.count; i += 2)
        if (dash.lengths_plu[i] == 0) {
            dash.lengths_plu[i] = dash.lengths_plu[i + 1] * DOT_SHARE;
            dash.lengths_plu[i + 1] -= dash.lengths_plu[i];
        }
    return dash;
}

static bool is_same_place(struct point a, struct point b)
{
    return point_distance(a, b) <= SAME_PLACE_PLU;
}

static struct path last_subpath(struct path polyline)
{
    size_t start = polyline.verb_count - 1;
    while (start > 0 && polyline.verbs[start] != PATH_MOVE)
        start--;
    return (struct path){polyline.verbs + start, polyline.points + start,
                         polyline.verb_count - start, polyline.verb_count - start};
}

static struct path without_end(struct path polyline, struct path end)
{
    return (struct path){polyline.verbs, polyline.points, polyline.verb_count - end.verb_count,
                         polyline.point_count - end.point_count};
}

void paint_solid_lines(const struct surface *surface, const struct gstate *gstate, struct path path,
                       uint32_t cuts)
{
    const struct stroking stroking = gstate_stroking(gstate);
    surface->canvas->work += path.verb_count * WORK_OF_STEP;
    paint_stroke(surface, &stroking, path, cuts);
}

bool paint_dashed_lines(const struct surface *surface, const struct gstate *gstate,
                        struct path polyline, uint32_t cuts, double phase_plu,
                        struct path_buffer *dashes, struct failure *failure)
{
    surface->canvas->work += polyline.verb_count * WORK_OF_SIDE;
    const struct dash dash = with_directed_dots(gstate->style->dash);
    path_clear(dashes);
    if (!trace_dashes(polyline, &dash, phase_plu,
                      visible_in_plot(surface, gstate, gstate->pixel_pen.reach_px), dashes,
                      failure))
        return false;
    struct path rest = path_view(dashes);
    if (rest.verb_count == 0)
        return true;
    /* Only a dash that runs up to a cut is cut. */
    if (!point_equal(rest.points[0], polyline.points[polyline.verbs[0] == PATH_MOVE ? 0 : -1]))
        cuts &= ~(uint32_t)CUT_AT_START;
    if (!is_same_place(rest.points[rest.point_count - 1],
                       polyline.points[polyline.point_count - 1]))
        cuts &= ~(uint32_t)CUT_AT_END;
    if (cuts & CUT_AT_START) {
        const struct path after = path_after_subpath(rest);
        paint_solid_lines(surface, gstate, without_end(rest, after),
                          after.verb_count == 0 ? cuts : CUT_AT_START);
        rest = after;
    }
    if (cuts & CUT_AT_END && rest.verb_count > 0) {
        const struct path last = last_subpath(rest);
        paint_solid_lines(surface, gstate, last, CUT_AT_END);
        rest = without_end(rest, last);
    }
    paint_solid_lines(surface, gstate, rest, 0);
    return true;
}

bool trace_corner_dash(const struct gstate *gstate, const struct point points[3],
                       const double phases_plu[2], struct path_buffer *out, struct failure *failure)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE};
    const struct dash dash = with_directed_dots(gstate->style->dash);
    const struct box corner = box_grown((struct box){points[1], points[1]}, SAME_PLACE_PLU);
    struct path_buffer sides[2] = {0};
    bool is_traced = true;
    for (size_t i = 0; i < 2 && is_traced; i++)
        is_traced = trace_dashes((struct path){verbs, points + i, 2, 2}, &dash, phases_plu[i],
                                 corner, &sides[i], failure);
    const struct path in = path_view(&sides[0]), on = path_view(&sides[1]);
    if (is_traced && in.point_count > 1 && on.point_count > 1 &&
        is_same_place(in.points[in.point_count - 1], points[1]) &&
        point_equal(on.points[0], points[1]))
        is_traced = path_move(out, in.points[in.point_count - 2], failure) &&
                    path_line(out, in.points[in.point_count - 1], failure) &&
                    path_line(out, on.points[1], failure);
    path_free(&sides[0]);
    path_free(&sides[1]);
    return is_traced;
}

/* Each line runs on from its foot past the clip. */
static void paint_solid_hatch(const struct surface *surface, const struct gstate *gstate,
                              struct point near)
{
    struct pixel_hatch lines = hatch_lines_over(gstate, near, surface->clip);
    const struct subpoint direction = lines.direction;
    const struct box visible =
        box_grown(box_of_pixels(surface->clip),
                  greater(gstate->pixel_pen.half_px.x, gstate->pixel_pen.half_px.y) + 2);
    const double step_px = (double)max64(abs64(direction.x), direction.y) / SUBPIXELS;
    for (struct point foot; hatch_next(&lines, &foot);) {
        const struct box both = box_with_point(visible, foot);
        const int64_t steps =
            (int64_t)(lesser(greater(box_width(both), box_height(both)), FAR_PX / 2) / step_px) + 1;
        const struct subpoint at = subpoint_of(foot);
        paint_bar(
            surface, (struct subpoint){at.x - steps * direction.x, at.y - steps * direction.y},
            (struct subpoint){at.x + steps * direction.x, at.y + steps * direction.y}, lines.side);
    }
}

/* Sets a row of the clip's bits from the masks, whose first bit lies at x = `left`. */
static void copy_masks(const struct surface *surface, int32_t y, const uint8_t *masks, int32_t left)
{
    uint8_t *row = canvas_row(surface->canvas, y);
    for (int32_t x = surface->clip.left / 8 * 8; x < surface->clip.right; x += WORD_RUN_BITS) {
        const uint32_t at = (uint32_t)(x - left);
        const uint64_t word = be64toh(load_native(masks + at / 8)) << at % 8;
        const uint64_t inside = ~(UINT64_MAX >> min32(surface->clip.right - x, WORD_RUN_BITS));
        store_native(row + x / 8, htobe64(word & inside));
    }
}

/* Paints one period of the lines as masks, and copies those down the clip. */
static bool replay_hatch(const struct surface *surface, const struct gstate *gstate,
                         struct point near, struct hatch_period period, struct failure *failure)
{
    const struct pixel_box clip = surface->clip;
    const struct run columns =
        hatch_period_columns(period, (struct run){clip.left / 8 * 8, clip.right});
    const int32_t width_px = columns.right - columns.left;
    const size_t stride = (size_t)width_px / 8 + 2 * sizeof(uint64_t);
    uint8_t *masks = allocate((size_t)period.row_count, stride, failure);
    if (masks == NULL)
        return false;
    struct pixel_hatch lines = hatch_lines_over(
        gstate, near,
        (struct pixel_box){columns.left, clip.top, columns.right, clip.top + period.row_count});
    for (struct point foot; hatch_next(&lines, &foot);) {
        struct strip strip = hatch_strip(subpoint_of(foot), lines.direction, lines.side, clip.top);
        for (int32_t row = 0; row < period.row_count; row++) {
            const int64_t left = max64(strip.left.x - columns.left, 0);
            const int64_t right = min64(strip.right.x - columns.left, width_px);
            if (left < right)
                band_put_run(BAND_BITS, masks + (size_t)row * stride,
                             (struct ink_run){(int32_t)left, (int32_t)right, 1});
            edge_step(&strip.left);
            edge_step(&strip.right);
        }
    }
    canvas_touch(surface->canvas, clip.left, clip.right);
    for (int32_t row = 0; row < clip.bottom - clip.top; row++)
        copy_masks(surface, clip.top + row, masks + (size_t)(row % period.row_count) * stride,
                   columns.left + row / period.row_count * period.shift_px);
    free(masks);
    return true;
}

bool paint_hatch(const struct surface *surface, const struct gstate *gstate, struct point near,
                 struct path_buffer *dashes, struct failure *failure)
{
    if (!gstate->is_dashed) {
        const int32_t row_count = surface->clip.bottom - surface->clip.top;
        const struct hatch_period period = hatch_period_of(hatch_direction(gstate), row_count, 1);
        if (2 * period.row_count <= row_count)
            return replay_hatch(surface, gstate, near, period, failure);
        paint_solid_hatch(surface, gstate, near);
        return true;
    }
    struct style style = *gstate->style;
    style.dash = with_directed_dots(style.dash);
    const double reach_px =
        2 * greater(gstate->pixel_pen.half_px.x, gstate->pixel_pen.half_px.y) + 2;
    path_clear(dashes);
    if (!trace_hatch(&style, visible_in_plot(surface, gstate, reach_px), dashes, failure))
        return false;
    paint_solid_lines(surface, gstate, path_view(dashes), 0);
    return true;
}
