#include "raster/pen/strokes/cutting.h"

#include "raster/pen/strokes/area.h"
#include "raster/pen/strokes/contours.h"
#include "raster/pen/strokes/line.h"
#include "raster/pen/strokes/shared_edges.h"
#include "raster/pen/swings.h"
#include "raster/plot/background.h"

/* A narrower line is taken to be meant as a cut. */
#define WIDE_LINE_PLU (2 * PLU_PER_MM)

void cutting_begin_copy(struct cutting *cutting, struct sketcher *sketcher, const struct plot *plot)
{
    cutting->sheet = sketcher->sketch;
    cutting->own.spots.count = cutting->own.strokes.count = 0;
    sketcher->sketch = &cutting->own;
    const struct mark *background = cutting->background = plot_background(plot);
    cutting->paper_rgb =
        background != NULL ? ink_tinted_rgb(&mark_style(plot, background)->ink) : RGB_WHITE;
    if (background != NULL && !cutting->has_reported_background)
        report_news(sketcher->context,
                    "a filled rectangle as large as the page is taken for its background, and is "
                    "not cut; give it an outline to have it cut");
    cutting->has_reported_background |= background != NULL;
}

void cutting_note_width(struct cutting *cutting, const struct sketcher *sketcher, double width_plu)
{
    if (width_plu < WIDE_LINE_PLU || cutting->has_reported_width)
        return;
    cutting->has_reported_width = true;
    report_news(sketcher->context,
                "a line %.1f mm wide is cut along its middle; to cut round it, convert strokes to "
                "paths in the drawing program",
                width_plu / PLU_PER_MM);
}

/* A colour to weld by holds the tool too, and is never WELD_PAPER. */
bool cutting_add_area(struct cutting *cutting, const struct sketcher *sketcher,
                      struct polygon_area area, uint32_t rgb, struct failure *failure)
{
    const uint64_t color =
        rgb == cutting->paper_rgb ? WELD_PAPER : (uint64_t)sketcher->pen << 32 | rgb;
    const struct box within = box_intersection(
        transform_box(&sketcher->to_device, sketcher->visible), sketcher->device->limits);
    return box_is_empty(within) ||
           weld_add(&cutting->weld, area, &sketcher->to_device, within, color, failure);
}

static bool shows_in_part(const struct sketcher *sketcher, struct path ring)
{
    if (sketcher->clip == NULL && box_contains(sketcher->visible, path_box(ring)))
        return false;
    for (size_t i = 1; i < ring.point_count; i++)
        if (box_touches_line(sketcher->visible, ring.points[i - 1], ring.points[i]))
            return true;
    return false;
}

static bool draw_visible_part(struct sketcher *sketcher, struct path ring, struct work_meter *meter,
                              struct failure *failure)
{
    /* Its new edges lie just inside, where rounding cannot cut them off. */
    const struct box window = box_grown(
        sketcher->visible, -sketcher_length(sketcher, sketcher->device->profile.unit_plu / 8));
    struct clip_region *clip = sketcher->clip;
    struct path_buffer frame = {0}, clipped = {0}, left = {0};
    struct polygon_area area = {ring, FILL_EVEN_ODD};
    bool is_drawn = clip == NULL || clip_region_cut_area(clip, area, &clipped, failure);
    area.outline = clip == NULL ? ring : path_view(&clipped);
    sketcher->clip = NULL;
    is_drawn = is_drawn && path_rectangle(&frame, window, failure) &&
               area_overlap(area, (struct polygon_area){path_view(&frame), FILL_EVEN_ODD}, meter,
                            &left, failure) &&
               area_edge(sketcher, (struct polygon_area){path_view(&left), FILL_EVEN_ODD}, failure);
    sketcher->clip = clip;
    path_free(&frame);
    path_free(&clipped);
    path_free(&left);
    return is_drawn;
}

bool cutting_draw_lines(struct sketcher *sketcher, struct path lines, struct work_meter *meter,
                        struct failure *failure)
{
    const double unit = sketcher_length(sketcher, sketcher->device->profile.unit_plu);
    for (struct path line; polyline_take_subpath(&lines, &line);) {
        const bool is_cut_open = point_distance(line.points[0], path_end(line)) < unit &&
                                 shows_in_part(sketcher, line) && !subpath_is_flat(line);
        if (!(is_cut_open ? draw_visible_part(sketcher, line, meter, failure)
                          : line_draw(sketcher, line, &(struct stroke){0}, failure)))
            return false;
    }
    return true;
}

static void note_swings(struct cutting *cutting, const struct sketcher *sketcher)
{
    const struct profile *profile = &sketcher->device->profile;
    const double offset_plu =
        swings_find_offset(&cutting->own, PLU_PER_MM / profile->unit_plu) * profile->unit_plu;
    if (offset_plu == 0)
        return;
    for (size_t i = 0; i < cutting->own.strokes.count; i++)
        cutting->own.strokes.items[i].pen |= TOOL_HAS_SWINGS;
    if (cutting->has_reported_swings)
        return;
    cutting->has_reported_swings = true;
    report_news(sketcher->context, "the file already has blade offset compensation, so its cuts "
                                   "keep their order and get no offset or overcut");
    if (profile->blade_offset_plu > 0 &&
        fabs(log(offset_plu / profile->blade_offset_plu)) > log(1.5))
        report_warning(
            sketcher->context, NO_OFFSET,
            "at this size the file compensates for a blade offset of %.2f mm, but the blade's is "
            "%.2f mm, so corners will be distorted; export the file with no offset",
            offset_plu / PLU_PER_MM, profile->blade_offset_plu / PLU_PER_MM);
}

/* A place on a ring, which can go round it more than once. */
struct ring_walk {
    const struct point *points;
    uint32_t count, next; /* of its points, and the one that the edge in hand leads to */
    double along;         /* to where that edge begins */
};

static bool walk_to(struct ring_walk *walk, double along, bool cuts, struct sketcher *sketcher,
                    struct failure *failure)
{
    for (;; walk->next++) {
        const struct point from = walk->points[(walk->next - 1) % walk->count];
        const struct point to = walk->points[walk->next % walk->count];
        const double length = point_distance(from, to);
        const bool is_last = along < walk->along + length;
        const struct point end =
            is_last ? point_between(from, to, (along - walk->along) / length) : to;
        if (!cuts)
            sketcher_move(sketcher, end);
        else if (!sketcher_line(sketcher, end, failure))
            return false;
        if (is_last)
            return true;
        walk->along += length;
    }
}

static bool note_freed(struct cutting *cutting, struct box freed, struct failure *failure)
{
    if (box_is_empty(freed) || cutting->own.spots.count == 0)
        return true;
    const struct freeing_cut cut = {
        cutting->own.spots.items[cutting->own.spots.count - 1],
        {spot_point(spot_nearest(freed.min)), spot_point(spot_nearest(freed.max))}};
    return array_push(cutting->sheet->freeing_cuts, cut, failure);
}

static bool draw_whole_ring(struct sketcher *sketcher, struct ring_walk ring,
                            struct failure *failure)
{
    /* Begun where an open cut has ended, it would be a part of that, and get no overcut. */
    const struct sketch *sketch = sketcher->sketch;
    const uint32_t start =
        sketch->strokes.count > 0 &&
        !stroke_is_closed(sketch, &sketch->strokes.items[sketch->strokes.count - 1]) &&
        spot_distance(sketch->spots.items[sketch->spots.count - 1], spot_nearest(ring.points[0])) <
            2;
    sketcher_move(sketcher, ring.points[start]);
    for (uint32_t k = 1; k <= ring.count; k++)
        if (!sketcher_line(sketcher, ring.points[(start + k) % ring.count], failure))
            return false;
    return true;
}

static bool draw_between_spans(struct cutting *cutting, struct sketcher *sketcher,
                               struct ring_walk walk, const struct shared_span *spans, size_t count,
                               struct box freed, struct failure *failure)
{
    double round = 0;
    for (uint32_t k = 0; k < walk.count; k++)
        round += point_distance(walk.points[k], walk.points[(k + 1) % walk.count]);
    for (size_t i = 0; i < count && walk.count > 0; i++) {
        const double end = i + 1 < count ? spans[i + 1].from : spans[0].from + round;
        if (end - spans[i].to > 2 * SHARED_EDGE_SLACK &&
            !(walk_to(&walk, spans[i].to, false, sketcher, failure) &&
              walk_to(&walk, end, true, sketcher, failure) && note_freed(cutting, freed, failure)))
            return false;
    }
    return true;
}

static bool draw_contours(struct cutting *cutting, struct sketcher *sketcher,
                          const struct rings *contours, const struct shared_edges *shared,
                          struct failure *failure)
{
    sketcher_aim(sketcher, sketcher->device->medium.device_to_page, BOX_EVERYTHING);
    for (size_t i = 0, end = 0; i < contours->list.count; i++) {
        const struct ring *ring = &contours->list.items[i];
        const struct ring_walk walk = {ring_points(contours, ring), ring->count, .next = 1};
        const struct box freed = shared->spans.count > 0 ? shared->freed[i] : BOX_EMPTY;
        const size_t first = end;
        while (end < shared->spans.count && shared->spans.items[end].ring == i)
            end++;
        sketcher->pen = (uint32_t)(ring->color >> 32);
        if (!(first == end
                  ? draw_whole_ring(sketcher, walk, failure) && note_freed(cutting, freed, failure)
                  : draw_between_spans(cutting, sketcher, walk, shared->spans.items + first,
                                       end - first, freed, failure)))
            return false;
    }
    return true;
}

bool cutting_end_copy(struct cutting *cutting, struct sketcher *sketcher, struct work_meter *meter,
                      struct failure *failure)
{
    note_swings(cutting, sketcher);
    struct rings contours = {0};
    struct shared_edges shared = {0};
    bool is_added = weld_contours(&cutting->weld, meter, &contours, failure) &&
                    shared_edges_find(&contours, meter, &shared, failure) &&
                    draw_contours(cutting, sketcher, &contours, &shared, failure);
    shared_edges_free(&shared);
    rings_free(&contours);
    weld_free(&cutting->weld);
    sketcher->sketch = cutting->sheet;
    if (cutting->sheet->strokes.count == 0) {
        sketch_replace(cutting->sheet, &cutting->own);
        return is_added;
    }
    return is_added && sketcher_has_room(sketcher, (double)cutting->own.strokes.count, failure) &&
           sketch_append(cutting->sheet, &cutting->own, failure);
}

void cutting_free(struct cutting *cutting, struct sketcher *sketcher)
{
    if (cutting->sheet != NULL)
        sketcher->sketch = cutting->sheet;
    sketch_free(&cutting->own);
    weld_free(&cutting->weld);
}
