#include "raster/render/paint/lines.h"

#include "raster/plot/trace.h"

/* A dot is given this share of its gap, so that its cap has a direction. */
#define DOT_SHARE 1e-4
/* Well above the rounding of a point along a line of the longest page. */
#define SAME_PLACE_PLU 1e-6
/* Dashed hatching is traced about this far across at a time, which bounds its memory. */
#define HATCH_PART_PX 1024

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
    if (!point_equal(rest.points[0], path_start(polyline)))
        cuts &= ~(uint32_t)CUT_AT_START;
    if (!is_same_place(path_end(rest), path_end(polyline)))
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
        is_same_place(path_end(in), points[1]) && point_equal(on.points[0], points[1]))
        is_traced = path_move(out, in.points[in.point_count - 2], failure) &&
                    path_line(out, path_end(in), failure) && path_line(out, on.points[1], failure);
    path_free(&sides[0]);
    path_free(&sides[1]);
    return is_traced;
}

bool paint_dashed_hatch(const struct surface *surface, const struct gstate *gstate,
                        struct path_buffer *dashes, struct failure *failure)
{
    struct style style = *gstate->style;
    style.dash = with_directed_dots(style.dash);
    const double reach_px =
        2 * greater(gstate->pixel_pen.half_px.x, gstate->pixel_pen.half_px.y) + 2;
    style.hatch.spacing_plu = gstate_hatch_spacing_plu(gstate);
    const int32_t step_px = (int32_t)lesser(HATCH_PART_PX + 8 * reach_px, INT32_MAX / 4);
    struct surface part = *surface;
    for (; part.clip.left < surface->clip.right; part.clip.left = part.clip.right) {
        part.clip.right = part.clip.left + min32(step_px, surface->clip.right - part.clip.left);
        path_clear(dashes);
        if (!trace_hatch(&style, visible_in_plot(&part, gstate, reach_px), dashes, failure))
            return false;
        paint_solid_lines(&part, gstate, path_view(dashes), 0);
    }
    return true;
}
