/* Strokes, fills and hatches as shapes. */
#include "raster/plot/area_sweep.h"
#include "raster/plot/trace.h"
#include "raster/read/drawing/stroke_outline.h"
#include "raster/write/vector/exporter.h"

#define LENGTH_SLACK_PLU 1e-6

enum { BUNDLE_VERBS_MAX = 1000 };

/* Chromium draws a path solid if it has over a million dashes, and librsvg refuses one of 10 MB. */
#define SHAPE_DASHES_MAX 500000
#define SHAPE_POINTS_MAX 400000

static double dash_count(const struct dash *dash, double length_plu)
{
    return length_plu / dash_period(dash) * ceil(dash->count / 2.0);
}

/* Takes off `rest` as many whole subpaths as one shape may have. Dashed ones must be straight. */
static struct path take_lines(struct path *rest, const struct dash *dash)
{
    struct path lines = *rest;
    double count = 0;
    while (rest->verb_count > 0 && count < SHAPE_DASHES_MAX &&
           lines.point_count - rest->point_count < SHAPE_POINTS_MAX) {
        const struct path line = *rest;
        *rest = path_after_subpath(line);
        if (dash->count > 0)
            count += dash_count(dash, point_distance(line.points[0], rest->points[-1]));
    }
    lines.verb_count -= rest->verb_count;
    lines.point_count -= rest->point_count;
    return lines;
}

/* For lines that look the same whether they are one shape or several. */
static void draw_in_parts(struct exporter *exporter, const struct composite_state *composite,
                          struct shape shape)
{
    for (struct path rest = shape.path; rest.verb_count > 0 && exporter_is_sound(exporter);) {
        shape.path = take_lines(&rest, &shape.line->dash);
        exporter->device->draw_shape(exporter->device, composite, &shape);
        /* A hatch's area is written again for the next. */
        if (rest.verb_count > 0)
            exporter_charge(exporter, (double)shape.within.point_count * POINT_NS);
    }
}

void draw_bundle(struct exporter *exporter)
{
    struct bundle *bundle = &exporter->bundle;
    if (bundle->style == NULL)
        return;
    struct shape shape = bundle->shape;
    shape.path = path_view(&exporter->outline);
    shape.line = &bundle->line;
    if (shape.path.point_count > SHAPE_POINTS_MAX && bundle->line.dash.count == 0 &&
        bundle->composite.transparency == 0 && bundle->composite.blend != BLEND_DIFFERENCE)
        draw_in_parts(exporter, &bundle->composite, shape);
    else if (shape.path.verb_count > 0 && exporter_is_sound(exporter))
        exporter->device->draw_shape(exporter->device, &bundle->composite, &shape);
    shape.path = path_view(&exporter->tips);
    shape.line = NULL;
    shape.fill_rule = FILL_NON_ZERO;
    if (shape.path.verb_count > 0 && exporter_is_sound(exporter))
        exporter->device->draw_shape(exporter->device, &bundle->composite, &shape);
    path_clear(&exporter->outline);
    path_clear(&exporter->tips);
    bundle->style = NULL;
}

/*
 * Strokes that invert the page or show it through must stay apart, and so must dashed ones, which
 * have a phase each.
 */
static bool join_bundle(struct exporter *exporter, const struct mark *mark, struct box box,
                        bool is_dashed)
{
    struct bundle *bundle = &exporter->bundle;
    const struct style *style = mark_style(exporter->view->plot, mark);
    const struct composite_state composite = exporter_composite(exporter, mark, box);
    if (bundle->style == style && !is_dashed && bundle->line.dash.count == 0 &&
        bundle->composite.blend == composite.blend && composite.blend != BLEND_DIFFERENCE &&
        composite.transparency == 0 &&
        exporter->outline.verbs.count + mark->range.verb_count <= BUNDLE_VERBS_MAX) {
        if (composite.is_clipped)
            bundle->composite = composite;
        return true;
    }
    draw_bundle(exporter);
    bundle->composite = composite;
    bundle->line = pen_line(exporter_pen(exporter, style), exporter->view, is_dashed,
                            mark_dash_phase_plu(exporter->view->plot, mark));
    bundle->shape = (struct shape){0};
    if (!ink_select(exporter, mark, bundle->line.stroke.width_plu, &bundle->shape))
        return false;
    bundle->style = style;
    return true;
}

static bool charge_dashes(struct exporter *exporter, const struct dash *dash, double length_plu)
{
    return exporter_charge(exporter, length_plu / dash_period(dash) * dash->count * POINT_NS);
}

static struct path traced_dashes(struct exporter *exporter, const struct vector_pen *pen,
                                 const struct mark *mark)
{
    struct path_room room;
    const struct box visible = box_grown(exporter->view->visible, pen->reach_plu);
    const struct path path =
        outline_flattened(exporter, mark_path(exporter->view->plot, mark, &room), visible);
    const double longest_plu = point_distance(visible.min, visible.max) * (double)path.verb_count;
    path_clear(&exporter->traced);
    return charge_dashes(exporter, &pen->dash, lesser(path_length(path), longest_plu)) &&
                   trace_dashes(path, &pen->dash, mark_dash_phase_plu(exporter->view->plot, mark),
                                visible, &exporter->traced, exporter->failure)
               ? path_view(&exporter->traced)
               : (struct path){0};
}

/* Tips would darken a translucent line where they overlap it, so all of that is one area. */
static void add_tips(struct exporter *exporter, const struct vector_pen *pen, struct path path,
                     bool is_whole_line)
{
    struct path_buffer tips = {0};
    path = outline_flattened(exporter, path, box_grown(exporter->view->visible, pen->reach_plu));
    if (is_whole_line
            ? stroke_outline(path, &pen->stroke, &exporter->vector_export->context->limits, &tips,
                             exporter->failure)
            : tips_add(path, &pen->stroke, &tips, exporter->failure))
        outline_add(exporter, path_view(&tips), (struct outline_manner){0}, &exporter->tips);
    path_free(&tips);
}

void draw_stroke(struct exporter *exporter, const struct mark *mark, struct box box)
{
    struct path_room room;
    const struct view *view = exporter->view;
    const struct vector_pen *pen = exporter_pen(exporter, mark_style(view->plot, mark));
    const bool is_safe = box_contains(box_grown(view->safe, pen->reach_plu), box);
    const bool has_tips =
        pen_needs_tips(pen) && (mark->range.verb_count > 2 || pen->stroke.cap == CAP_TRIANGLE);
    const bool is_dashed_simply =
        pen->dash.count > 0 && is_safe && !has_tips && pen_dashes_simply(pen, view) &&
        dash_count(&pen->dash, path_length(mark_path(view->plot, mark, &room))) <= SHAPE_DASHES_MAX;
    if (!join_bundle(exporter, mark, box, is_dashed_simply))
        return;
    struct path path = pen->dash.count > 0 && !is_dashed_simply
                           ? traced_dashes(exporter, pen, mark)
                           : mark_path(view->plot, mark, &room);
    if (!is_safe)
        path = outline_made_safe(exporter, path, pen->reach_plu, false);
    const struct outline_manner manner = {line_dot_plu(&exporter->bundle.line),
                                          !pen->is_thin && pen->stroke.join == JOIN_NONE};
    const bool is_area = has_tips && exporter->bundle.composite.transparency > 0;
    if (!is_area)
        outline_add(exporter, path, manner, &exporter->outline);
    if (has_tips)
        add_tips(exporter, pen, path, is_area);
}

/* Draws each line back to where a period begins, which is half a period on in every other line. */
static void start_at_periods(struct path_buffer *lines, const struct style *style)
{
    const struct point along = direction_at(style->hatch.angle_deg);
    const double period = dash_period(&style->dash);
    for (size_t i = 0; i < lines->points.count; i += 2) {
        struct point *start = &lines->points.items[i];
        const struct point offset = point_sub(*start, style->anchor);
        const double number = round(point_cross(along, offset) / style->hatch.spacing_plu);
        const double position = point_dot(along, offset) - (fmod(number, 2) != 0 ? period / 2 : 0);
        *start =
            point_sub(*start, point_scale(along, position - floor(position / period) * period));
    }
}

/* Leaves the lines in `traced`. */
static bool trace_hatch_lines(struct exporter *exporter, const struct style *style, struct box area,
                              bool is_dashed_simply)
{
    const struct vector_pen *pen = exporter_pen(exporter, style);
    struct style hatched = *style;
    hatched.dash = pen->dash;
    hatched.hatch.spacing_plu =
        greater(style->hatch.spacing_plu, HATCH_CLOSEST_WIDTHS * pen->stroke.width_plu);
    hatched.dash.count = is_dashed_simply ? 0 : pen->dash.count;
    const double span_plu = point_distance(area.min, area.max);
    const double line_count = span_plu / hatched.hatch.spacing_plu + 1;
    path_clear(&exporter->traced);
    if (!exporter_charge(exporter, line_count * POINT_NS) ||
        (hatched.dash.count > 0 &&
         !charge_dashes(exporter, &pen->dash,
                        box_width(area) * box_height(area) / hatched.hatch.spacing_plu)) ||
        !trace_hatch(&hatched, area, &exporter->traced, exporter->failure))
        return false;
    hatched.dash.count = pen->dash.count;
    if (is_dashed_simply)
        start_at_periods(&exporter->traced, &hatched);
    return true;
}

static bool add_inside(const struct area_sweep *sweep, struct point from, struct point to,
                       struct path_buffer *out, struct failure *failure)
{
    const struct area_span piece = {point_dot(sweep->along, from), point_dot(sweep->along, to)};
    const struct span_range range = sweep_spans_touching(sweep, piece);
    for (size_t i = range.first; i < range.end; i++) {
        const double enter = greater(piece.start, sweep->spans.items[i].start) - piece.start;
        const double leave = lesser(piece.end, sweep->spans.items[i].end) - piece.start;
        if (!path_move(out, point_add(from, point_scale(sweep->along, enter)), failure) ||
            !path_line(out, point_add(from, point_scale(sweep->along, leave)), failure))
            return false;
    }
    return true;
}

/* Leaves in `pressed` the parts of the lines that are inside the edges. */
static bool cut_hatch_lines(struct exporter *exporter, const struct style *style, struct path lines,
                            struct path edges)
{
    struct failure *failure = exporter->failure;
    struct area_sweep sweep = {.along = direction_at(style->hatch.angle_deg),
                               .rule = style->fill_rule,
                               .keeps_empty_spans = true};
    path_clear(&exporter->pressed);
    bool ok = sweep_begin(&sweep, edges, failure);
    for (struct path line; ok && polyline_take_subpath(&lines, &line);) {
        const double y = sweep_into_frame(&sweep, line.points[0]).y;
        if (sweep_is_later_line(&sweep, y))
            ok = keep_going(exporter->vector_export->context, failure) &&
                 sweep_to_line(&sweep, y, failure);
        ok = ok && add_inside(&sweep, line.points[0], line.points[line.point_count - 1],
                              &exporter->pressed, failure);
    }
    sweep_free(&sweep);
    return ok;
}

static void draw_hatch(struct exporter *exporter, const struct mark *mark, struct box box,
                       struct shape shape)
{
    struct path_room room;
    const struct view *view = exporter->view;
    const struct style *style = mark_style(view->plot, mark);
    const struct vector_pen *pen = exporter_pen(exporter, style);
    const struct box area =
        box_grown(box_intersection(box, box_intersection(view->visible, style->window)),
                  pen->stroke.width_plu);
    const bool is_dashed_simply = pen->dash.count > 0 && pen_dashes_simply(pen, view);
    if (!trace_hatch_lines(exporter, style, area, is_dashed_simply))
        return;
    struct path lines = path_view(&exporter->traced);
    if (exporter->device->cuts_hatches && style->fill_rule == FILL_EVEN_ODD && pen->is_thin &&
        pen->dash.count == 0) {
        const struct path edges =
            outline_flattened(exporter, mark_path(view->plot, mark, &room), area);
        if (!exporter_charge(exporter,
                             (double)lines.verb_count * (double)edges.verb_count * CELL_NS) ||
            !cut_hatch_lines(exporter, style, lines, edges))
            return;
        lines = path_view(&exporter->pressed);
    }
    const struct line_style line = pen_line(pen, view, is_dashed_simply, 0);
    outline_add(exporter, lines, (struct outline_manner){.dot_plu = line_dot_plu(&line)},
                &exporter->outline);
    shape.within = shape.path;
    shape.path = path_view(&exporter->outline);
    shape.line = &line;
    const struct composite_state composite = exporter_composite(exporter, mark, box);
    draw_in_parts(exporter, &composite, shape);
    path_clear(&exporter->outline);
}

void draw_fill(struct exporter *exporter, const struct mark *mark, struct box box)
{
    struct path_room room;
    const struct view *view = exporter->view;
    const struct style *style = mark_style(view->plot, mark);
    const struct vector_pen *pen = exporter_pen(exporter, style);
    const double spacing_plu = style->hatch.spacing_plu * view->scale;
    const double width_plu = pen->stroke.width_plu * view->scale;
    /* Where lines overlap, a plain dash can hide the gap of the next line. */
    const bool shows_hatch =
        spacing_plu > width_plu ||
        (spacing_plu > 0 && pen->dash.count > 0 &&
         (pen->dash.count > 2 || spacing_plu > width_plu / 2 ||
          pen->dash.lengths_plu[0] < pen->dash.lengths_plu[1] - LENGTH_SLACK_PLU));
    struct shape shape = {.fill_rule = style->fill_rule};
    if (!ink_select(exporter, mark, shows_hatch ? width_plu : INFINITY, &shape))
        return;
    /* Glyphs that are painted one by one must not show where they overlap. */
    if (mark->packing == PATH_AS_GLYPHS && !shows_hatch && shape.pattern == NO_PATTERN &&
        style->fill_rule == FILL_NON_ZERO && style->transparency == 0 &&
        exporter_blend(exporter, mark) != BLEND_DIFFERENCE && box_contains(view->safe, box)) {
        draw_glyphs(exporter, mark, box, shape.rgb);
        return;
    }
    struct path path = mark_path(view->plot, mark, &room);
    if (!box_contains(view->safe, box))
        path = outline_made_safe(exporter, path, 0, true);
    path_clear(&exporter->within);
    outline_add(exporter, path, (struct outline_manner){0}, &exporter->within);
    shape.path = path_view(&exporter->within);
    if (!exporter_is_sound(exporter))
        return;
    if (shows_hatch) {
        draw_hatch(exporter, mark, box, shape);
    } else {
        const struct composite_state composite = exporter_composite(exporter, mark, box);
        exporter->device->draw_shape(exporter->device, &composite, &shape);
    }
}
