#include "raster/plot/clip_region.h"

#include <stdlib.h>

#include "raster/plot/trace.h"

#define LINES_PER_BOX 32
#define BOX_NS 2
#define LINE_NS 4
#define CHORD_NS 30

static bool make_boxes(struct clip_region *region, struct failure *failure)
{
    const struct path outline = path_view(&region->outline);
    region->boxes.count = 0;
    for (size_t first = 1; first < outline.point_count; first += LINES_PER_BOX) {
        struct box box = BOX_EMPTY;
        for (size_t i = first - 1; i < first + LINES_PER_BOX && i < outline.point_count; i++)
            box = box_with_point(box, outline.points[i]);
        if (!array_push(region->boxes, box, failure))
            return false;
    }
    return true;
}

/* The first is cut to itself, which leaves only its true edges. */
static bool intersect_with_clip(struct clip_region *region, const struct clip *clip, bool is_first,
                                struct failure *failure)
{
    path_clear(&region->flat);
    path_clear(&region->spare);
    if (!trace_flatten(clip_path(region->plot, clip), region->tolerance,
                       is_first ? BOX_EVERYTHING : path_box(path_view(&region->outline)),
                       &region->flat, failure) ||
        !work_meter_add(&region->meter, CHORD_NS * (double)region->flat.points.count, failure))
        return false;
    const struct polygon_area area = {path_view(&region->flat), clip->rule};
    const bool is_cut = is_first ? area_overlap(area, area, &region->meter, &region->spare, failure)
                                 : clip_region_cut_area(region, area, &region->spare, failure);
    const struct path_buffer before = region->outline;
    region->outline = region->spare;
    region->spare = before;
    return is_cut;
}

bool clip_region_take(struct clip_region *region, const struct plot *plot, uint32_t clip,
                      double tolerance, struct failure *failure)
{
    if (region->plot == plot && region->clip == clip && region->tolerance == tolerance)
        return true;
    region->plot = plot;
    region->clip = clip;
    region->tolerance = tolerance;
    for (uint32_t number = clip; number != NO_CLIP; number = plot_clip(plot, number)->parent)
        if (!intersect_with_clip(region, plot_clip(plot, number), number == clip, failure))
            return false;
    return make_boxes(region, failure);
}

/* Goes through the lines of the outline that may touch a box. Start with `next` at 1. */
struct line_search {
    struct box box;
    size_t next;
};

/* Returns the line's two ends, or NULL. The work is paid for with the next charge. */
static const struct point *next_line(struct clip_region *region, struct line_search *search)
{
    const struct path outline = path_view(&region->outline);
    while (search->next < outline.point_count) {
        const size_t i = search->next;
        if ((i - 1) % LINES_PER_BOX == 0 &&
            !box_overlaps(region->boxes.items[(i - 1) / LINES_PER_BOX], search->box)) {
            region->meter.unpaid_ns += BOX_NS;
            search->next += LINES_PER_BOX;
            continue;
        }
        region->meter.unpaid_ns += LINE_NS;
        search->next++;
        if (outline.verbs[i] != PATH_MOVE)
            return &region->outline.points.items[i - 1];
    }
    return NULL;
}

static bool has_edge_in(struct clip_region *region, struct box box)
{
    struct line_search search = {box, 1};
    for (const struct point *ends; (ends = next_line(region, &search)) != NULL;)
        if (box_overlaps(box_between(ends[0], ends[1]), box) &&
            box_touches_line(box, ends[0], ends[1]))
            return true;
    return false;
}

static bool has_point(struct clip_region *region, struct point point)
{
    struct line_search search = {{point, {INFINITY, point.y}}, 1};
    bool is_inside = false;
    for (const struct point *ends; (ends = next_line(region, &search)) != NULL;) {
        const bool rises = ends[1].y > point.y;
        if ((ends[0].y > point.y) != rises)
            is_inside ^=
                (point_cross(point_sub(ends[1], ends[0]), point_sub(point, ends[0])) > 0) == rises;
    }
    return is_inside;
}

bool clip_region_holds(struct clip_region *region, struct box box)
{
    return !box_is_empty(box) && !has_edge_in(region, box) && has_point(region, box.min);
}

static int by_fraction(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* They come in order, and the last is 1. */
static bool find_crossings(struct clip_region *region, struct point from, struct point to,
                           struct failure *failure)
{
    const struct point way = point_sub(to, from);
    struct line_search search = {box_grown(box_between(from, to), region->tolerance), 1};
    region->crossings.count = 0;
    for (const struct point *ends; (ends = next_line(region, &search)) != NULL;) {
        const double first = point_cross(way, point_sub(ends[0], from));
        const double second = point_cross(way, point_sub(ends[1], from));
        if (first == second || first * second > 0)
            continue;
        const struct point at = point_between(ends[0], ends[1], first / (first - second));
        const double fraction = point_dot(way, point_sub(at, from)) / point_dot(way, way);
        if (fraction > 0 && fraction < 1 && !array_push(region->crossings, fraction, failure))
            return false;
    }
    if (!array_push(region->crossings, 1, failure))
        return false;
    qsort(region->crossings.items, region->crossings.count, sizeof(double), by_fraction);
    return true;
}

/* A piece that only touches the edge, as a tangent does, is not near it at both of two places. */
static bool keeps_piece(struct clip_region *region, struct point from, struct point to)
{
    if (has_point(region, point_between(from, to, 0.5)))
        return true;
    const struct point first = point_between(from, to, 0.3), second = point_between(from, to, 0.8);
    return has_edge_in(region, box_grown((struct box){first, first}, region->tolerance)) &&
           has_edge_in(region, box_grown((struct box){second, second}, region->tolerance));
}

bool clip_region_cut_line(struct clip_region *region, struct point from, struct point to,
                          struct failure *failure)
{
    region->inside.count = 0;
    if (!find_crossings(region, from, to, failure))
        return false;
    bool is_open = false;
    for (size_t i = 0; i < region->crossings.count; i++) {
        const struct interval piece = {i > 0 ? region->crossings.items[i - 1] : 0,
                                       region->crossings.items[i]};
        if (!work_meter_add(&region->meter, CHORD_NS, failure))
            return false;
        /* Where the line meets a corner, it crosses two edges at once. */
        if (piece.high - piece.low < 1e-9 && !is_open)
            continue;
        const bool is_kept = keeps_piece(region, point_between(from, to, piece.low),
                                         point_between(from, to, piece.high));
        if (is_kept && is_open)
            region->inside.items[region->inside.count - 1].high = piece.high;
        else if (is_kept && !array_push(region->inside, piece, failure))
            return false;
        is_open = is_kept;
    }
    return true;
}

bool clip_region_cut_area(struct clip_region *region, struct polygon_area area,
                          struct path_buffer *out, struct failure *failure)
{
    return area_overlap(area, (struct polygon_area){path_view(&region->outline), FILL_EVEN_ODD},
                        &region->meter, out, failure);
}

void clip_region_free(struct clip_region *region)
{
    path_free(&region->outline);
    path_free(&region->flat);
    path_free(&region->spare);
    free(region->inside.items);
    free(region->boxes.items);
    free(region->crossings.items);
}
