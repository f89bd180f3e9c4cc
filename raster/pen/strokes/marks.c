/*
 * Geometry is worked out in the plot's own coordinates. Detail that is finer than the pen would
 * run together on paper, so it is drawn as the solid line or area that it would look like. A blade
 * takes the middle of a line, and the contours of what shows of the areas.
 */
#include "raster/pen/strokes/marks.h"

#include "raster/pen/strokes/contours.h"
#include "raster/pen/strokes/cover.h"
#include "raster/pen/strokes/cutting.h"
#include "raster/pen/strokes/line.h"
#include "raster/pen/strokes/runs.h"
#include "raster/pen/strokes/tools.h"
#include "raster/plot/masked_image.h"
#include "raster/plot/trace.h"
#include "raster/read/drawing/stroke_outline.h"

/* An area with more ink than this is solid. */
#define SOLID_COVERAGE 0.9
/* A line of fewer pen widths than this has no room to be shaded. */
#define SHADED_LINE_PENS 4

enum { PATTERN_SAMPLES = 256, PATTERN_SAMPLE_STEP = 7919, COVER_POINTS = 32 };

enum inability { CANNOT_CUT_IMAGE = 1, CANNOT_MERGE = 2 };

/* The bits of a raster operation that matter to lines and areas, and the two that ink can do. */
enum { ROP_VECTOR_BITS = 0x33, MERGE_REPLACES = 0x30, MERGE_DARKENS = 0x20 };

struct marker {
    struct sketcher *sketcher;
    const struct profile *profile;

    const struct page *page;
    const struct placement *placement;
    struct path_buffer flat, pieces, cut;
    struct clip_region region;
    struct cutting cutting; /* only for a blade */
    struct covers covers;
    unsigned inabilities;
    bool shows_hidden_lines;
};

static bool is_new(struct marker *marker, enum inability inability)
{
    const bool was_known = marker->inabilities & inability;
    marker->inabilities |= inability;
    return !was_known;
}

/* The colour as seen from afar. */
static uint32_t average_rgb(const struct plot *plot, const struct ink *ink)
{
    const uint32_t own = ink_tinted_rgb(ink);
    if (ink->pattern == NO_PATTERN)
        return own;
    const struct pattern *pattern = &plot->patterns.items[ink->pattern - 1];
    const size_t size = (size_t)pattern->width * pattern->height;
    const size_t count = size < PATTERN_SAMPLES ? size : PATTERN_SAMPLES;
    uint32_t average = 0;
    for (unsigned shift = 0; shift < 24 && count > 0; shift += 8) {
        size_t sum = 0;
        for (size_t i = 0; i < count; i++) {
            const uint32_t rgb = pattern->rgb[i * PATTERN_SAMPLE_STEP % size];
            sum += (rgb == PATTERN_INK ? own : rgb) >> shift & 0xff;
        }
        average |= (uint32_t)(sum / count) << shift;
    }
    return average;
}

static void take_pen(struct marker *marker, const struct style *style, uint32_t rgb,
                     double width_plu)
{
    struct sketcher *sketcher = marker->sketcher;
    const int32_t number = style->ink.pen;
    uint32_t pen = stall_by_number(sketcher->device, style);
    if (pen == 0)
        pen = pen_by_color(sketcher, rgb, width_plu, number);
    if (number >= 0 && number <= FILE_PENS_MAX && rgb != RGB_WHITE)
        sketcher->sketch->pens_taken[number] = (uint8_t)pen;
    sketcher_take(sketcher, pen, style->drive);
}

/* Whether the gaps stay open between the round ends that a pen leaves. */
static bool dash_shows(const struct marker *marker, const struct dash *dash)
{
    const double pen_width = sketcher_pen_width(marker->sketcher);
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
static bool cut_area(struct marker *marker, struct polygon_area *area, struct failure *failure)
{
    path_clear(&marker->cut);
    const bool is_cut = clip_region_cut_area(&marker->region, *area, &marker->cut, failure);
    *area = (struct polygon_area){path_view(&marker->cut), FILL_EVEN_ODD};
    return is_cut && sketcher_charge(marker->sketcher, (double)marker->cut.points.count, failure);
}

/* Each straight piece covers a rectangle, widened for the round ends of the strokes that it cuts.
 */
static bool cover_line(struct marker *marker, struct path line, const struct stroke *stroke,
                       struct failure *failure)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE, PATH_LINE, PATH_LINE};
    const double half = (stroke->width_plu + sketcher_pen_width(marker->sketcher)) / 2;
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
        if (!sketcher_charge(marker->sketcher, COVER_POINTS, failure) ||
            (marker->sketcher->clip != NULL && !cut_area(marker, &area, failure)) ||
            !covers_add(&marker->covers, marker->sketcher, area, failure))
            return false;
    }
    return true;
}

static double coverage_of(const struct marker *marker, uint32_t rgb)
{
    const struct sketcher *sketcher = marker->sketcher;
    return pen_coverage(sketch_pen(sketcher->sketch, &marker->profile->carousel, sketcher->pen),
                        rgb);
}

/* The area that a wide line covers, in `pieces`. The line may lie there. */
static bool outline_line(struct marker *marker, struct path line, const struct stroke *stroke,
                         struct polygon_area *area, struct failure *failure)
{
    struct sketcher *sketcher = marker->sketcher;
    struct path_buffer outline = {0};
    bool is_made = stroke_outline(line, stroke, &sketcher->context->limits, &outline, failure);
    path_clear(&marker->pieces);
    is_made =
        is_made &&
        trace_flatten(path_view(&outline), sketcher_length(sketcher, marker->profile->unit_plu),
                      sketcher->visible, &marker->pieces, failure) &&
        sketcher_charge(sketcher, (double)marker->pieces.points.count, failure);
    *area = (struct polygon_area){path_view(&marker->pieces), FILL_NON_ZERO};
    path_free(&outline);
    return is_made;
}

/* A line in the paper's colour takes its whole width out of what lies beneath. */
static bool knock_out_line(struct marker *marker, struct path line, const struct stroke *stroke,
                           struct failure *failure)
{
    struct sketcher *sketcher = marker->sketcher;
    struct polygon_area area;
    return outline_line(marker, line, stroke, &area, failure) &&
           (sketcher->clip == NULL || cut_area(marker, &area, failure)) &&
           covers_add(&marker->covers, sketcher, area, failure) &&
           cutting_add_area(&marker->cutting, sketcher, area, marker->cutting.paper_rgb, failure);
}

static bool draw_line(struct marker *marker, const struct style *style, uint32_t rgb,
                      double dash_phase, struct box near, struct failure *failure)
{
    struct path line = path_view(&marker->flat);
    if (dash_shows(marker, &style->dash)) {
        const double count = dashes_along(&style->dash, length_within(line, near));
        if (!sketcher_has_room(marker->sketcher, count, failure) ||
            !trace_dashes(line, &style->dash, dash_phase, near, &marker->pieces, failure))
            return false;
        line = path_view(&marker->pieces);
    }
    if (marker->profile->has_blade)
        return rgb == marker->cutting.paper_rgb
                   ? knock_out_line(marker, line, &style->stroke, failure)
                   : cutting_draw_lines(marker->sketcher, line, &marker->region.meter, failure);
    /* As a highlighter's stroke needs, or it would black out what it marks. */
    struct polygon_area area;
    if (style->transparency > 0 &&
        style->stroke.width_plu >= SHADED_LINE_PENS * sketcher_pen_width(marker->sketcher) &&
        coverage_of(marker, rgb) < SOLID_COVERAGE)
        return outline_line(marker, line, &style->stroke, &area, failure) &&
               area_shade(marker->sketcher, area, coverage_of(marker, rgb), failure);
    return rgb == RGB_WHITE ? cover_line(marker, line, &style->stroke, failure)
                            : line_draw(marker->sketcher, line, &style->stroke, failure);
}

static bool draw_hatch(struct marker *marker, struct style *style, struct polygon_area area,
                       struct failure *failure)
{
    const struct box box = box_intersection(path_box(area.outline), marker->sketcher->visible);
    if (box_is_empty(box))
        return true;
    const double spacing = style->hatch.spacing_plu;
    double count = (box_width(box) + box_height(box)) / spacing;
    if (dash_shows(marker, &style->dash))
        count += dashes_along(&style->dash, box_width(box) * box_height(box) / spacing);
    else
        style->dash.count = 0;
    style->stroke.cap = CAP_BUTT; /* any other would pass the edge */
    return sketcher_has_room(marker->sketcher, count, failure) &&
           sketcher_charge(marker->sketcher, count, failure) &&
           trace_hatch(style, box, &marker->pieces, failure) &&
           area_hatch(marker->sketcher, area, path_view(&marker->pieces),
                      direction_at(style->hatch.angle_deg), &style->stroke, failure);
}

static bool is_opaque(const struct style *style)
{
    const struct ink *ink = &style->ink;
    return (ink->rop & ROP_VECTOR_BITS) == MERGE_REPLACES && style->hatch.spacing_plu == 0 &&
           style->transparency == 0 &&
           (!ink->white_is_clear || (ink->pattern == NO_PATTERN && ink->tint_percent == 100));
}

static bool draw_area(struct marker *marker, struct style *style, uint32_t rgb,
                      struct failure *failure)
{
    struct sketcher *sketcher = marker->sketcher;
    struct polygon_area area = {path_view(&marker->flat), style->fill_rule};
    if (sketcher->clip != NULL && !cut_area(marker, &area, failure))
        return false;
    sketcher->clip = NULL;
    if (is_opaque(style) && !covers_add(&marker->covers, sketcher, area, failure))
        return false;
    if (marker->profile->has_blade)
        return cutting_add_area(&marker->cutting, sketcher, area, rgb, failure);
    if (rgb == RGB_WHITE)
        return true;
    if (style->hatch.spacing_plu > greater(style->stroke.width_plu, sketcher_pen_width(sketcher)))
        return draw_hatch(marker, style, area, failure);
    const double coverage = coverage_of(marker, rgb);
    if (coverage < SOLID_COVERAGE)
        return area_shade(sketcher, area, coverage, failure);
    /* The edge smooths the ends of the lines, and shows parts that are thinner than their gap. */
    return area_shade(sketcher, area, 1, failure) && area_edge(sketcher, area, failure);
}

static bool draw_image(struct marker *marker, const struct mark *mark, struct failure *failure)
{
    const struct plot *plot = marker->placement->plot;
    if (!marker->profile->has_blade)
        return runs_trace_image(marker->sketcher, mark_image(plot, mark),
                                mark_style(plot, mark)->transparency, failure);
    if (is_new(marker, CANNOT_CUT_IMAGE))
        report_warning(marker->sketcher->context, NO_OFFSET,
                       "an image cannot be cut, and is left out");
    return true;
}

/* Of a stroke whose fill is cut, only the lines that enclose nothing are left to cut. */
static bool cut_bare_lines(struct marker *marker, struct failure *failure)
{
    struct path rest = path_view(&marker->flat);
    for (struct path line; polyline_take_subpath(&rest, &line);)
        if (subpath_is_flat(line) &&
            !line_draw(marker->sketcher, line, &(struct stroke){0}, failure))
            return false;
    return true;
}

static bool draw_path(struct marker *marker, const struct mark *mark, uint32_t rgb,
                      struct failure *failure)
{
    struct path_room room;
    struct sketcher *sketcher = marker->sketcher;
    const struct plot *plot = marker->placement->plot;
    struct style style = *mark_style(plot, mark);
    const double scale = transform_scale(&marker->placement->plot_to_page);
    /* A line of no stated width is as wide as whatever pen draws it. White has no pen. */
    const bool has_width = style.has_stated_width || rgb == RGB_WHITE;
    const double width_plu = greater(has_width ? style.stroke.width_plu * scale : 0,
                                     page_min_width_plu(marker->page, plot));
    const bool is_cut = marker->profile->has_blade && rgb != marker->cutting.paper_rgb;
    style.stroke.width_plu = is_cut ? 0 : width_plu / scale;
    if (is_cut && mark->kind == MARK_STROKE)
        cutting_note_width(&marker->cutting, sketcher, width_plu);
    const bool has_lines = mark->kind == MARK_STROKE || style.hatch.spacing_plu > 0;
    take_pen(marker, &style, rgb, has_lines ? width_plu : 0);

    const struct box near = box_grown(sketcher->visible, style.stroke.width_plu);
    /* Dashes are measured along the line, so none of it may be cut short. */
    const bool is_dashed = mark->kind == MARK_STROKE && dash_shows(marker, &style.dash);
    path_clear(&marker->flat);
    path_clear(&marker->pieces);
    if (!trace_flatten(mark_path(plot, mark, &room),
                       sketcher_length(sketcher, marker->profile->unit_plu),
                       is_dashed ? BOX_EVERYTHING : near, &marker->flat, failure) ||
        !sketcher_charge(sketcher, (double)marker->flat.points.count, failure))
        return false;
    if (mark->kind == MARK_STROKE && is_cut &&
        stroke_has_cut_fill(plot, mark, marker->cutting.background))
        return cut_bare_lines(marker, failure);
    return mark->kind == MARK_STROKE
               ? draw_line(marker, &style, rgb, mark_dash_phase_plu(plot, mark), near, failure)
               : draw_area(marker, &style, rgb, failure);
}

bool pen_can_draw(bool has_blade, const struct plot *plot, const struct mark *mark)
{
    const unsigned merge = mark_style(plot, mark)->ink.rop & ROP_VECTOR_BITS;
    return mark->kind == MARK_IMAGE ? !has_blade
                                    : merge == MERGE_REPLACES || merge == MERGE_DARKENS;
}

static bool take_clip(struct marker *marker, const struct mark *mark, struct failure *failure)
{
    struct sketcher *sketcher = marker->sketcher;
    const struct plot *plot = marker->placement->plot;
    const struct style *style = mark_style(plot, mark);
    if (style->clip == NO_CLIP)
        return true;
    if (!clip_region_take(&marker->region, plot, style->clip,
                          sketcher_length(sketcher, marker->profile->unit_plu), failure))
        return false;
    const double reach = stroke_reach_plu(&style->stroke) +
                         sketcher_length(sketcher, marker->page->min_line_width_plu);
    if (!clip_region_holds(&marker->region, box_grown(mark_box(plot, mark), reach)))
        sketcher->clip = &marker->region;
    return work_meter_add(&marker->region.meter, 0, failure);
}

static bool draw_mark(struct marker *marker, const struct mark *mark, struct failure *failure)
{
    const struct plot *plot = marker->placement->plot;
    if (!mark_is_visible(plot, mark) || !mark_may_reach(plot, mark, marker->sketcher->visible))
        return true;
    if (!take_clip(marker, mark, failure))
        return false;
    if (mark->kind == MARK_IMAGE)
        return draw_image(marker, mark, failure);
    const struct ink *ink = &mark_style(plot, mark)->ink;
    if (!pen_can_draw(marker->profile->has_blade, plot, mark)) {
        if (is_new(marker, CANNOT_MERGE))
            report_warning(
                marker->sketcher->context, NO_OFFSET,
                "a pen cannot do raster operation %u, so its marks are left out; convert "
                "the plot to an image and print that",
                ink->rop);
        return true;
    }
    /* Where pens go by number, a solid area is solid in whichever colour its stall holds. */
    const uint32_t stall = stall_by_number(marker->sketcher->device, mark_style(plot, mark));
    struct ink loaded = *ink;
    if (stall != 0 && ink->rgb != RGB_WHITE)
        loaded.rgb = sketch_pen(marker->sketcher->sketch, &marker->profile->carousel, stall)->rgb;
    const uint32_t rgb = average_rgb(plot, &loaded);
    if (marker->profile->has_blade)
        return mark == marker->cutting.background || draw_path(marker, mark, rgb, failure);
    const struct style *style = mark_style(plot, mark);
    const uint32_t faded = style->transparency > 0 ? rgb_faded(rgb, style->transparency) : rgb;
    /* White on bare paper is nothing. On other marks it is a hole. */
    if (faded == RGB_WHITE && (marker->sketcher->sketch->spots.count == 0 || !is_opaque(style)))
        return true;
    return draw_path(marker, mark, faded, failure);
}

static bool draw_placement(struct marker *marker, struct failure *failure)
{
    const struct placement *placement = marker->placement;
    const struct plot *plot = placement->plot;
    const struct transform page_to_plot = transform_inverse(placement->plot_to_page);
    const struct box clip = transform_box(&page_to_plot, placement->clip);
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        sketcher_aim(marker->sketcher, placement->plot_to_page,
                     box_intersection(clip, mark_style(plot, mark)->window));
        if (!box_is_empty(marker->sketcher->visible) && !draw_mark(marker, mark, failure))
            return false;
    }
    return true;
}

static bool hide_covered_lines(struct marker *marker, struct failure *failure)
{
    bool is_complete;
    const bool is_hidden = covers_apply(&marker->covers, marker->sketcher, &is_complete, failure);
    marker->shows_hidden_lines |= !is_complete;
    covers_free(&marker->covers);
    marker->covers = (struct covers){0};
    return is_hidden;
}

/* Copies have nothing to do with each other, so each is cut alike. */
static bool cut_placement(struct marker *marker, struct failure *failure)
{
    cutting_begin_copy(&marker->cutting, marker->sketcher, marker->placement->plot);
    return draw_placement(marker, failure) && hide_covered_lines(marker, failure) &&
           cutting_end_copy(&marker->cutting, marker->sketcher, &marker->region.meter, failure);
}

bool marks_draw(struct sketcher *sketcher, const struct page *page, struct failure *failure)
{
    struct marker marker = {.sketcher = sketcher,
                            .profile = &sketcher->device->profile,
                            .page = page,
                            .region.meter = {sketcher->context, page->budget, 0}};
    bool is_drawn = true;
    for (size_t i = 0; is_drawn && i < page->placement_count; i++) {
        marker.placement = &page->placements[i];
        is_drawn = (marker.profile->has_blade ? cut_placement : draw_placement)(&marker, failure);
    }
    is_drawn = is_drawn && hide_covered_lines(&marker, failure);
    if (is_drawn && marker.shows_hidden_lines)
        report_warning(sketcher->context, NO_OFFSET,
                       "too many areas lie over each other; some lines that they hide will show");
    sketcher->clip = NULL;
    cutting_free(&marker.cutting, sketcher);
    clip_region_free(&marker.region);
    path_free(&marker.cut);
    covers_free(&marker.covers);
    path_free(&marker.flat);
    path_free(&marker.pieces);
    return is_drawn;
}
