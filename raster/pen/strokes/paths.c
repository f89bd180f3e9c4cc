/*
 * Geometry is worked out in the plot's own coordinates. Detail that is finer than the pen would
 * run together on paper, so it is drawn as the solid line or area that it would look like. A blade
 * takes the middle of a line, and the contours of what shows of the areas.
 */
#include "raster/pen/strokes/paths.h"

#include "raster/base/text.h"
#include "raster/pen/strokes/contours.h"
#include "raster/pen/strokes/line.h"
#include "raster/pen/strokes/tools.h"
#include "raster/plot/trace.h"
#include "raster/read/drawing/stroke_outline.h"

/* An area with more ink than this is solid. */
#define SOLID_COVERAGE 0.9
/* A line of fewer pen widths than this has no room to be shaded. */
#define SHADED_LINE_PENS 4
/* Lower letters could not be read if they left room for the lines that cross them. */
#define SMALL_TEXT_PLU (10 * PLU_PER_MM)

enum { COVER_POINTS = 32 };

static void note_taken(struct taken_pen *taken, uint32_t pen, const struct plot *plot,
                       const struct style *style)
{
    if (taken->pen == 0 && style->layer != NO_LAYER)
        text_copy_printable(taken->layer, sizeof taken->layer, plot_layer_name(plot, style->layer));
    taken->has_others |= taken->pen != 0 && taken->pen != pen;
    taken->pen = (uint8_t)pen;
}

static void take_pen(struct mark_drawer *drawer, const struct style *style, uint32_t rgb,
                     double width_plu)
{
    struct sketcher *sketcher = drawer->sketcher;
    const int32_t number = style->ink.pen;
    uint32_t pen = stall_by_number(sketcher->device, style);
    if (pen == 0)
        pen = pen_by_color(sketcher, rgb, width_plu, number);
    if (number >= 0 && number <= FILE_PENS_MAX && rgb != RGB_WHITE)
        note_taken(&sketcher->sketch->pens_taken[number], pen, drawer->placement->plot, style);
    sketcher_take(sketcher, pen, style->drive);
}

/* Of the mark that is about to be drawn. */
static struct drawn_mark begin_mark(struct mark_drawer *drawer, uint32_t rgb)
{
    return (struct drawn_mark){&drawer->dark_map, &drawer->covers, drawer->sketcher,
                               drawer->sketcher->sketch->spots.count, rgb};
}

/* Whether the gaps stay open between the round ends that a pen leaves. */
static bool dash_shows(const struct mark_drawer *drawer, const struct dash *dash)
{
    const double pen_width = sketcher_pen_width(drawer->sketcher);
    bool has_gap = false;
    for (uint32_t i = 1; i < dash->count; i += 2)
        has_gap |= dash->lengths_plu[i] > pen_width;
    return has_gap;
}

static double dashes_along(const struct dash *dash, double length)
{
    return length / dash_period(dash) * dash->count / 2;
}

static double length_within(struct path polyline, struct box box)
{
    double length = 0;
    for (size_t i = 1; i < polyline.point_count; i++) {
        const struct point *ends = polyline.points + i - 1;
        double enter = 0;
        double leave = 1;
        if (polyline.verbs[i] != PATH_MOVE && box_clip_line(box, ends[0], ends[1], &enter, &leave))
            length += (leave - enter) * point_distance(ends[0], ends[1]);
    }
    return length;
}

/* Cuts an area to the sketcher's clip. */
static bool cut_area(struct mark_drawer *drawer, struct polygon_area *area, struct failure *failure)
{
    path_clear(&drawer->cut);
    const bool is_cut = clip_region_cut_area(&drawer->region, *area, &drawer->cut, failure);
    *area = (struct polygon_area){path_view(&drawer->cut), FILL_EVEN_ODD};
    return is_cut && sketcher_charge(drawer->sketcher, (double)drawer->cut.points.count, failure);
}

/* Each straight piece covers a rectangle, widened for the round ends of the strokes it cuts. */
static bool cover_line(struct mark_drawer *drawer, struct path line, const struct stroke *stroke,
                       struct failure *failure)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE, PATH_LINE, PATH_LINE};
    const double half = (stroke->width_plu + sketcher_pen_width(drawer->sketcher)) / 2;
    for (size_t i = 1; i < line.point_count; i++) {
        const struct point way = point_sub(line.points[i], line.points[i - 1]);
        if (line.verbs[i] == PATH_MOVE || point_length(way) == 0)
            continue;
        const struct point ahead = point_scale(way, half / point_length(way));
        const struct point side = {-ahead.y, ahead.x};
        const bool is_capped = stroke->cap != CAP_BUTT;
        const struct point start = point_sub(
            line.points[i - 1], point_scale(ahead, is_capped || line.verbs[i - 1] != PATH_MOVE));
        const struct point end = point_add(line.points[i], point_scale(ahead, is_capped));
        const struct point corners[] = {point_add(start, side), point_add(end, side),
                                        point_sub(end, side), point_sub(start, side)};
        struct polygon_area area = {{verbs, corners, 4, 4}, FILL_NON_ZERO};
        if (!sketcher_charge(drawer->sketcher, COVER_POINTS, failure) ||
            (drawer->sketcher->clip != NULL && !cut_area(drawer, &area, failure)) ||
            !covers_add(&drawer->covers, drawer->sketcher, area, failure))
            return false;
    }
    return true;
}

static double coverage_of(const struct mark_drawer *drawer, uint32_t rgb)
{
    const struct sketcher *sketcher = drawer->sketcher;
    return pen_coverage(sketch_pen(sketcher->sketch, &drawer->profile->carousel, sketcher->pen),
                        rgb);
}

/* The area that a wide line covers, in `pieces`. The line may lie there. */
static bool outline_line(struct mark_drawer *drawer, struct path line, const struct stroke *stroke,
                         struct polygon_area *area, struct failure *failure)
{
    struct sketcher *sketcher = drawer->sketcher;
    struct path_buffer outline = {0};
    bool is_made = stroke_outline(line, stroke, &sketcher->context->limits, &outline, failure);
    path_clear(&drawer->pieces);
    is_made =
        is_made &&
        trace_flatten(path_view(&outline), sketcher_length(sketcher, drawer->profile->unit_plu),
                      sketcher->visible, &drawer->pieces, failure) &&
        sketcher_charge(sketcher, (double)drawer->pieces.points.count, failure);
    *area = (struct polygon_area){path_view(&drawer->pieces), FILL_NON_ZERO};
    path_free(&outline);
    return is_made;
}

/* A line in the paper's colour takes its whole width out of what lies beneath. */
static bool knock_out_line(struct mark_drawer *drawer, struct path line,
                           const struct stroke *stroke, struct failure *failure)
{
    struct sketcher *sketcher = drawer->sketcher;
    struct polygon_area area;
    return outline_line(drawer, line, stroke, &area, failure) &&
           (sketcher->clip == NULL || cut_area(drawer, &area, failure)) &&
           covers_add(&drawer->covers, sketcher, area, failure) &&
           cutting_add_area(&drawer->cutting, sketcher, area, drawer->cutting.paper_rgb, true,
                            failure);
}

/* Lines that are mostly opaque are meant to be seen. Those that merge are not, on darker ink. */
static bool lines_need_room(const struct style *style)
{
    return (style->ink.rop & ROP_VECTOR_BITS) == MERGE_REPLACES &&
           style->transparency <= TRANSPARENCY_FULL / 2;
}

static bool draw_line(struct mark_drawer *drawer, const struct style *style, uint32_t rgb,
                      double dash_phase, struct box near, struct failure *failure)
{
    struct path line = path_view(&drawer->flat);
    if (dash_shows(drawer, &style->dash)) {
        const double count = dashes_along(&style->dash, length_within(line, near));
        if (!sketcher_has_room(drawer->sketcher, count, failure) ||
            !trace_dashes(line, &style->dash, dash_phase, near, &drawer->pieces, failure))
            return false;
        line = path_view(&drawer->pieces);
    }
    if (drawer->profile->has_blade)
        return rgb == drawer->cutting.paper_rgb
                   ? knock_out_line(drawer, line, &style->stroke, failure)
                   : cutting_draw_lines(drawer->sketcher, line, &drawer->region.meter, failure);
    /* As a highlighter's stroke needs, or it would black out what it marks. */
    struct polygon_area area;
    const bool is_broad =
        style->stroke.width_plu > 0 &&
        style->stroke.width_plu >= SHADED_LINE_PENS * sketcher_pen_width(drawer->sketcher);
    if (style->transparency > 0 && is_broad && coverage_of(drawer, rgb) < SOLID_COVERAGE)
        return outline_line(drawer, line, &style->stroke, &area, failure) &&
               area_shade(drawer->sketcher, area, coverage_of(drawer, rgb), failure);
    if (rgb == RGB_WHITE)
        return cover_line(drawer, line, &style->stroke, failure);
    /* It is lighter than the ground by its own colour, not by the paper that shows through it. */
    const struct drawn_mark drawn =
        begin_mark(drawer, style->transparency > 0 ? ink_tinted_rgb(&style->ink) : rgb);
    return line_draw(drawer->sketcher, line, &style->stroke, failure) &&
           (drawer->dark_map.darkest == 0 || !lines_need_room(style) ||
            room_for_lines(&drawn, failure)) &&
           (!is_broad || room_note_ground(&drawn, failure));
}

static bool draw_hatch(struct mark_drawer *drawer, struct style *style, struct polygon_area area,
                       struct failure *failure)
{
    const struct box box = box_intersection(path_box(area.outline), drawer->sketcher->visible);
    if (box_is_empty(box))
        return true;
    const double spacing = style->hatch.spacing_plu;
    double count = (box_width(box) + box_height(box)) / spacing;
    if (dash_shows(drawer, &style->dash))
        count += dashes_along(&style->dash, box_width(box) * box_height(box) / spacing);
    else
        style->dash.count = 0;
    style->stroke.cap = CAP_BUTT; /* any other would pass the edge */
    return sketcher_has_room(drawer->sketcher, count, failure) &&
           sketcher_charge(drawer->sketcher, count, failure) &&
           trace_hatch(style, box, &drawer->pieces, failure) &&
           area_hatch(drawer->sketcher, area, path_view(&drawer->pieces),
                      direction_at(style->hatch.angle_deg), &style->stroke, failure);
}

bool style_is_opaque(const struct style *style)
{
    const struct ink *ink = &style->ink;
    return (ink->rop & ROP_VECTOR_BITS) == MERGE_REPLACES && style->hatch.spacing_plu == 0 &&
           style->transparency == 0 &&
           (!ink->white_is_clear || (ink->pattern == NO_PATTERN && ink->tint_percent == 100));
}

static bool is_small_text(const struct mark_drawer *drawer, const struct style *style,
                          struct polygon_area area)
{
    if (!style->is_label)
        return false;
    const struct box box = path_box(area.outline);
    return lesser(box_width(box), box_height(box)) <
           sketcher_length(drawer->sketcher, SMALL_TEXT_PLU);
}

static bool draw_area(struct mark_drawer *drawer, struct style *style, uint32_t rgb,
                      struct failure *failure)
{
    struct sketcher *sketcher = drawer->sketcher;
    struct polygon_area area = {path_view(&drawer->flat), style->fill_rule};
    if (sketcher->clip != NULL && !cut_area(drawer, &area, failure))
        return false;
    sketcher->clip = NULL;
    const bool is_opaque = style_is_opaque(style);
    if (is_opaque && !covers_add(&drawer->covers, sketcher, area, failure))
        return false;
    if (drawer->profile->has_blade)
        return cutting_add_area(&drawer->cutting, sketcher, area, rgb, is_opaque, failure);
    const struct drawn_mark drawn = begin_mark(drawer, rgb);
    if (rgb == RGB_WHITE)
        return room_for_edge(&drawn, area.outline, false, failure);
    if (style->hatch.spacing_plu > greater(style->stroke.width_plu, sketcher_pen_width(sketcher)))
        return draw_hatch(drawer, style, area, failure) &&
               (!lines_need_room(style) || room_for_lines(&drawn, failure));
    const double coverage = coverage_of(drawer, rgb);
    const bool is_solid = coverage >= SOLID_COVERAGE;
    /* The edge smooths the ends of the lines, and shows parts that are thinner than their gap. */
    return area_shade(sketcher, area, is_solid ? 1 : coverage, failure) &&
           (!is_solid || area_edge(sketcher, area, failure)) &&
           (!is_opaque || room_for_edge(&drawn, area.outline, is_solid, failure)) &&
           (is_small_text(drawer, style, area) || room_note_ground(&drawn, failure));
}

/* Of a stroke whose fill is cut, only the lines that enclose nothing are left to cut. */
static bool cut_unfilled_lines(struct mark_drawer *drawer, struct failure *failure)
{
    struct path rest = path_view(&drawer->flat);
    for (struct path line; polyline_take_subpath(&rest, &line);)
        if (subpath_is_flat(line) &&
            !line_draw(drawer->sketcher, line, &(struct stroke){0}, failure))
            return false;
    return true;
}

bool draw_path_mark(struct mark_drawer *drawer, const struct mark *mark, struct style *style,
                    uint32_t rgb, struct failure *failure)
{
    struct path_room room;
    struct sketcher *sketcher = drawer->sketcher;
    const struct plot *plot = drawer->placement->plot;
    const double scale = transform_scale(&drawer->placement->plot_to_page);
    /* A line of no stated width is as wide as whatever pen draws it. White has no pen. */
    const bool has_width = style->has_stated_width || rgb == RGB_WHITE;
    const double width_plu = greater(has_width ? style->stroke.width_plu * scale : 0,
                                     page_min_width_plu(drawer->page, plot));
    const bool is_cut = drawer->profile->has_blade && rgb != drawer->cutting.paper_rgb;
    style->stroke.width_plu = is_cut ? 0 : width_plu / scale;
    if (is_cut && mark->kind == MARK_STROKE)
        cutting_note_width(&drawer->cutting, sketcher, width_plu);
    const bool has_lines = mark->kind == MARK_STROKE || style->hatch.spacing_plu > 0;
    take_pen(drawer, style, rgb, has_lines ? width_plu : 0);

    const struct box near = box_grown(sketcher->visible, style->stroke.width_plu);
    /* Dashes are measured along the line, so none of it may be cut short. */
    const bool is_dashed = mark->kind == MARK_STROKE && dash_shows(drawer, &style->dash);
    path_clear(&drawer->flat);
    path_clear(&drawer->pieces);
    if (!trace_flatten(mark_path(plot, mark, &room),
                       sketcher_length(sketcher, drawer->profile->unit_plu),
                       is_dashed ? BOX_EVERYTHING : near, &drawer->flat, failure) ||
        !sketcher_charge(sketcher, (double)drawer->flat.points.count, failure))
        return false;
    if (mark->kind == MARK_STROKE && is_cut &&
        stroke_has_cut_fill(plot, mark, drawer->cutting.background))
        return cut_unfilled_lines(drawer, failure);
    return mark->kind == MARK_STROKE
               ? draw_line(drawer, style, rgb, mark_dash_phase_plu(plot, mark), near, failure)
               : draw_area(drawer, style, rgb, failure);
}
