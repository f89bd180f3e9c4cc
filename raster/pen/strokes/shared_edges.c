#include "raster/pen/strokes/shared_edges.h"

#include <stdlib.h>

#include "raster/pen/strokes/edge_pairs.h"
#include "raster/pen/strokes/sheet_cuts.h"

/* Where contours only touch, both stay closed. */
#define SPAN_LENGTH_MIN (4 * SHARED_EDGE_SLACK)
/* Lines, unlike welded contours, can cross and repeat each other without end. */
#define SHEET_WORK_MAX_NS 2e9
/* A line that ends along so little of its own start has an overcut. */
#define OVERCUT_MAX_PLU (5 * PLU_PER_MM)

/* A part of a ring that is cut with another ring. */
struct shared_span {
    uint32_t ring;
    double from, to; /* along it, from its first point */
};

struct shared_edges {
    const struct rings *rings;
    size_t line_count; /* the last of them, which list their ends, even if those are one */
    double overcut_max;
    ARRAY_OF(struct shared_span) spans; /* in order, and apart */
    struct box *boxes;                  /* of the rings */
    /* For each ring, the box of all that its cuts set free; empty if it shares nothing. */
    struct box *freed;
};

static bool is_line(const struct shared_edges *shared, size_t ring)
{
    return ring + shared->line_count >= shared->rings->list.count;
}

static double gap_of(const struct shared_edges *shared, size_t number)
{
    const struct ring *ring = &shared->rings->list.items[number];
    const struct point *points = ring_points(shared->rings, ring);
    return is_line(shared, number) ? point_distance(points[0], points[ring->count - 1]) : 0;
}

static bool is_open(const struct shared_edges *shared, size_t ring)
{
    return gap_of(shared, ring) > 0;
}

/* A line whose ends nearly meet may be a contour with an overcut. */
static bool may_enclose(const struct shared_edges *shared, size_t ring)
{
    return 4 * gap_of(shared, ring) < box_longer_side(shared->boxes[ring]);
}

static bool keeps_edge(const struct shared_edges *shared, uint32_t ring, uint32_t other)
{
    const struct ring *list = shared->rings->list.items;
    if (tool_without_flags((uint32_t)(list[ring].color >> 32)) !=
        tool_without_flags((uint32_t)(list[other].color >> 32)))
        return false;
    if (is_open(shared, ring) != is_open(shared, other))
        return is_open(shared, other);
    const struct box a = shared->boxes[ring], b = shared->boxes[other];
    const double excess = is_open(shared, ring)
                              ? box_longer_side(a) - box_longer_side(b)
                              : box_width(a) * box_height(a) - box_width(b) * box_height(b);
    return excess != 0 ? excess > 0 : ring < other;
}

/* Of two edges of one line, the earlier keeps what they share. */
static bool repeats_itself(const struct shared_edges *shared, const struct edge_pair *pair)
{
    const struct ring_edge *edge = pair->edge, *earlier = pair->other;
    const struct ring *ring = &shared->rings->list.items[edge->ring];
    const struct point end = ring_points(shared->rings, ring)[ring->count - 1];
    const bool is_overcut =
        is_open(shared, edge->ring) &&
        point_dot(point_sub(edge->to, edge->from), point_sub(earlier->to, earlier->from)) > 0 &&
        earlier->along + point_distance(earlier->from, pair->between[2]) <= shared->overcut_max &&
        point_distance(pair->between[0], end) <= shared->overcut_max;
    return earlier < edge && !is_overcut;
}

static bool add_span(void *taker, const struct edge_pair *pair, struct failure *failure)
{
    struct shared_edges *shared = taker;
    const uint32_t ring = pair->edge->ring, keeper = pair->other->ring;
    if (!(ring == keeper ? repeats_itself(shared, pair) : keeps_edge(shared, keeper, ring)))
        return true;
    struct box *freed = shared->freed;
    if (may_enclose(shared, ring)) {
        freed[keeper] =
            box_union(box_union(freed[keeper], shared->boxes[keeper]), shared->boxes[ring]);
        freed[ring] = box_union(freed[ring], shared->boxes[ring]);
    }
    const struct shared_span span = {ring, pair->edge->along + pair->overlap.low,
                                     pair->edge->along + pair->overlap.high};
    return array_push(shared->spans, span, failure);
}

static int by_place(const void *a, const void *b)
{
    const struct shared_span *first = a, *second = b;
    if (first->ring != second->ring)
        return first->ring < second->ring ? -1 : 1;
    return (first->from > second->from) - (first->from < second->from);
}

static void merge_spans(struct shared_edges *shared)
{
    struct shared_span *spans = shared->spans.items;
    const size_t count = shared->spans.count;
    if (count > 0)
        qsort(spans, count, sizeof *spans, by_place);
    shared->spans.count = 0;
    for (size_t i = 0; i < count;) {
        struct shared_span span = spans[i];
        for (; i < count && spans[i].ring == span.ring &&
               spans[i].from <= span.to + 2 * SHARED_EDGE_SLACK;
             i++)
            span.to = greater(span.to, spans[i].to);
        if (span.to - span.from >= SPAN_LENGTH_MIN)
            spans[shared->spans.count++] = span;
    }
}

static void report_too_many(const struct context *context)
{
    report_news(context, "there are too many contours and lines to compare, so an edge that two "
                         "of them share may be cut twice");
}

static bool find_spans(struct shared_edges *shared, double work_max_ns, struct work_meter *meter,
                       struct failure *failure)
{
    const struct rings *rings = shared->rings;
    shared->boxes = allocate(rings->list.count + 1, sizeof *shared->boxes, failure);
    shared->freed = allocate(rings->list.count + 1, sizeof *shared->freed, failure);
    if (shared->boxes == NULL || shared->freed == NULL)
        return false;
    bool has_two_colors = shared->line_count > 0;
    for (size_t i = 0; i < rings->list.count; i++) {
        shared->boxes[i] = ring_box(rings, &rings->list.items[i]);
        shared->freed[i] = BOX_EMPTY;
        has_two_colors |= rings->list.items[i].color != rings->list.items->color;
    }
    struct pair_search search = {false, add_span, shared, work_max_ns, shared->line_count};
    const bool is_found = !has_two_colors || edge_pairs_find(rings, &search, meter, failure);
    if (search.work_left_ns < 0)
        report_too_many(meter->context);
    merge_spans(shared);
    return is_found;
}

static void free_spans(struct shared_edges *shared)
{
    free(shared->spans.items);
    free(shared->boxes);
    free(shared->freed);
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

static bool note_freed(struct sketch *sheet, const struct sketch *drawn, struct box freed,
                       struct failure *failure)
{
    if (box_is_empty(freed) || drawn->spots.count == 0)
        return true;
    const struct freeing_cut cut = {
        drawn->spots.items[drawn->spots.count - 1],
        {spot_point(spot_nearest(freed.min)), spot_point(spot_nearest(freed.max))}};
    return array_push(sheet->freeing_cuts, cut, failure);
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

static bool draw_part(struct sketch *sheet, struct sketcher *sketcher, struct ring_walk *walk,
                      struct interval part, struct box freed, struct failure *failure)
{
    return walk_to(walk, part.low, false, sketcher, failure) &&
           walk_to(walk, part.high, true, sketcher, failure) &&
           note_freed(sheet, sketcher->sketch, freed, failure);
}

static bool draw_between_spans(struct sketch *sheet, struct sketcher *sketcher,
                               struct ring_walk walk, const struct shared_span *spans, size_t count,
                               struct box freed, struct failure *failure)
{
    double round = 0;
    for (uint32_t k = 0; k < walk.count; k++)
        round += point_distance(walk.points[k], walk.points[(k + 1) % walk.count]);
    for (size_t i = 0; i < count && walk.count > 0; i++) {
        const double end = i + 1 < count ? spans[i + 1].from : spans[0].from + round;
        if (end - spans[i].to > 2 * SHARED_EDGE_SLACK &&
            !draw_part(sheet, sketcher, &walk, (struct interval){spans[i].to, end}, freed, failure))
            return false;
    }
    return true;
}

static bool draw_line_between_spans(struct sketch *sheet, struct sketcher *sketcher,
                                    struct ring_walk walk, const struct shared_span *spans,
                                    size_t count, struct box freed, struct failure *failure)
{
    double length = 0;
    for (uint32_t k = 1; k < walk.count; k++)
        length += point_distance(walk.points[k - 1], walk.points[k]);
    for (size_t i = 0; i <= count; i++) {
        const double start = i > 0 ? spans[i - 1].to : 0, end = i < count ? spans[i].from : length;
        if ((count == 0 || end - start > 2 * SHARED_EDGE_SLACK) &&
            !draw_part(sheet, sketcher, &walk, (struct interval){start, end}, freed, failure))
            return false;
    }
    return true;
}

static bool draw_contours(struct sketch *sheet, struct sketcher *sketcher,
                          const struct rings *contours, const struct shared_edges *shared,
                          struct failure *failure)
{
    sketcher_aim(sketcher, sketcher->device->medium.device_to_page, BOX_EVERYTHING);
    for (size_t i = 0, end = 0; i < contours->list.count; i++) {
        const struct ring *ring = &contours->list.items[i];
        const struct ring_walk walk = {ring_points(contours, ring),
                                       ring->count - (is_line(shared, i) && !is_open(shared, i)),
                                       .next = 1};
        const struct box freed = shared->freed[i];
        const size_t first = end;
        while (end < shared->spans.count && shared->spans.items[end].ring == i)
            end++;
        sketcher->pen = (uint32_t)(ring->color >> 32);
        const struct shared_span *spans = end > first ? shared->spans.items + first : NULL;
        if (!(is_open(shared, i) ? draw_line_between_spans(sheet, sketcher, walk, spans,
                                                           end - first, freed, failure)
              : first == end
                  ? draw_whole_ring(sketcher, walk, failure) &&
                        note_freed(sheet, sketcher->sketch, freed, failure)
                  : draw_between_spans(sheet, sketcher, walk, spans, end - first, freed, failure)))
            return false;
    }
    return true;
}

bool shared_edges_draw(struct sketch *sheet, struct sketcher *sketcher,
                       const struct rings *contours, struct work_meter *meter,
                       struct failure *failure)
{
    struct shared_edges shared = {.rings = contours};
    const bool is_drawn = find_spans(&shared, INFINITY, meter, failure) &&
                          draw_contours(sheet, sketcher, contours, &shared, failure);
    free_spans(&shared);
    return is_drawn;
}

static bool redraw_sheet(struct sketch *sheet, const struct device *device,
                         const struct sheet_cuts *cuts, const struct shared_edges *shared,
                         const struct context *context, struct failure *failure)
{
    struct sketch drawn = {0};
    struct sketcher sketcher = {.sketch = &drawn, .device = device, .context = context};
    const bool is_drawn = sheet_cuts_append_others(cuts, sheet, &drawn, failure) &&
                          draw_contours(sheet, &sketcher, shared->rings, shared, failure);
    sketch_replace(sheet, &drawn);
    return is_drawn;
}

bool shared_edges_drop(struct sketch *sheet, const struct device *device, struct work_meter *meter,
                       struct failure *failure)
{
    struct sheet_cuts cuts = {.device = device};
    bool is_done = sheet_cuts_take(&cuts, sheet, meter->context, failure);
    if (cuts.leaves_lines)
        report_too_many(meter->context);
    struct shared_edges shared = {&cuts.rings, cuts.line_count,
                                  .overcut_max = OVERCUT_MAX_PLU / device->profile.unit_plu};
    is_done = is_done && find_spans(&shared, SHEET_WORK_MAX_NS, meter, failure) &&
              (shared.spans.count == 0 ||
               redraw_sheet(sheet, device, &cuts, &shared, meter->context, failure));
    free_spans(&shared);
    rings_free(&cuts.rings);
    return is_done;
}
