/* The drawing is halved until a part has few edges, or only one colour, and pairs are then tried.
 */
#include "raster/pen/strokes/shared_edges.h"

#include <stdlib.h>

#define HALVED_SIDE_MIN 8
#define EDGE_NS 20.0
#define PAIR_NS 8.0
/* Where contours only touch, both stay closed. */
#define SPAN_LENGTH_MIN (4 * SHARED_EDGE_SLACK)

enum { PAIRED_EDGES_MAX = 16 };

struct edge {
    struct point from, to;
    double along; /* its ring, of `from` */
    uint32_t ring;
};

struct finder {
    const struct rings *rings;
    struct edge *edges;
    struct box *boxes; /* of the rings */
    struct work_meter *meter;
    struct shared_edges *shared;
    struct failure *failure;
};

static uint64_t color_of(const struct finder *finder, uint32_t edge)
{
    return finder->rings->list.items[finder->edges[edge].ring].color;
}

static bool keeps_edge(const struct finder *finder, uint32_t ring, uint32_t other)
{
    const struct box a = finder->boxes[ring], b = finder->boxes[other];
    const double excess = box_width(a) * box_height(a) - box_width(b) * box_height(b);
    return excess != 0 ? excess > 0 : ring < other;
}

/* The distances from the start of `edge` between which `other` runs beside it. */
static bool find_overlap(const struct edge *edge, const struct edge *other, struct point way,
                         struct interval *overlap)
{
    const struct point start = point_sub(other->from, edge->from);
    const struct point span = point_sub(other->to, other->from);
    const double first = point_dot(way, start), run = point_dot(way, span);
    const double aside = point_cross(way, start), rise = point_cross(way, span);
    if (fabs(rise) >= fabs(run))
        return false;
    *overlap = (struct interval){
        greater(lesser(first, first + run), 0),
        lesser(greater(first, first + run), point_dot(way, point_sub(edge->to, edge->from)))};
    return overlap->low < overlap->high &&
           fabs(aside + (overlap->low - first) * rise / run) <= SHARED_EDGE_SLACK &&
           fabs(aside + (overlap->high - first) * rise / run) <= SHARED_EDGE_SLACK;
}

static bool add_span(const struct finder *finder, const struct edge *edge, uint32_t keeper,
                     struct interval overlap)
{
    struct box *freed = finder->shared->freed;
    freed[keeper] =
        box_union(box_union(freed[keeper], finder->boxes[keeper]), finder->boxes[edge->ring]);
    freed[edge->ring] = box_union(freed[edge->ring], finder->boxes[edge->ring]);
    const struct shared_span span = {edge->ring, edge->along + overlap.low,
                                     edge->along + overlap.high};
    return array_push(finder->shared->spans, span, finder->failure);
}

/* A pair can be in many parts, and counts in the one that has the middle of its overlap. */
static bool try_pairs(const struct finder *finder, const uint32_t *numbers, size_t count,
                      struct box part)
{
    for (size_t i = 0; i < count; i++) {
        const struct edge *edge = &finder->edges[numbers[i]];
        const uint64_t color = color_of(finder, numbers[i]);
        const struct point way =
            point_scale(point_sub(edge->to, edge->from), 1 / point_distance(edge->from, edge->to));
        if (!work_meter_add(finder->meter, PAIR_NS * (double)count, finder->failure))
            return false;
        for (size_t k = 0; k < count; k++) {
            const struct edge *other = &finder->edges[numbers[k]];
            const uint64_t other_color = color_of(finder, numbers[k]);
            struct interval overlap;
            if (color == other_color || color >> 32 != other_color >> 32 ||
                !keeps_edge(finder, other->ring, edge->ring) ||
                !find_overlap(edge, other, way, &overlap))
                continue;
            const struct point middle =
                point_add(edge->from, point_scale(way, (overlap.low + overlap.high) / 2));
            if (box_contains(part, (struct box){middle, middle}) &&
                !add_span(finder, edge, other->ring, overlap))
                return false;
        }
    }
    return true;
}

static bool has_two_colors(const struct finder *finder, const uint32_t *numbers, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (color_of(finder, numbers[i]) != color_of(finder, numbers[0]))
            return true;
    return false;
}

/* Across the longer side, unless most edges run that way. */
static bool halves_level(const struct finder *finder, const uint32_t *numbers, size_t count,
                         struct box part)
{
    if (lesser(box_width(part), box_height(part)) < HALVED_SIDE_MIN)
        return box_height(part) > box_width(part);
    const struct point middle = point_between(part.min, part.max, 0.5);
    size_t across_upright = 0, across_level = 0;
    for (size_t i = 0; i < count; i++) {
        const struct edge *edge = &finder->edges[numbers[i]];
        across_upright += (edge->from.x < middle.x) != (edge->to.x < middle.x);
        across_level += (edge->from.y < middle.y) != (edge->to.y < middle.y);
    }
    return box_height(part) > box_width(part) ? across_level <= across_upright + count / 4
                                              : across_upright > across_level + count / 4;
}

static bool is_near(const struct edge *edge, struct box reach)
{
    const struct box box = box_between(edge->from, edge->to);
    return box_contains(reach, box) ||
           (box_overlaps(reach, box) && box_touches_line(reach, edge->from, edge->to));
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves a side, which has at most 32 bits. */
static bool search_part(const struct finder *finder, const uint32_t *numbers, size_t count,
                        struct box part)
{
    if (!has_two_colors(finder, numbers, count))
        return true;
    if (count <= PAIRED_EDGES_MAX || greater(box_width(part), box_height(part)) < HALVED_SIDE_MIN)
        return try_pairs(finder, numbers, count, part);
    struct box halves[2] = {part, part};
    if (halves_level(finder, numbers, count, part))
        halves[0].max.y = halves[1].min.y = (part.min.y + part.max.y) / 2;
    else
        halves[0].max.x = halves[1].min.x = (part.min.x + part.max.x) / 2;
    uint32_t *near = allocate(count, sizeof *near, finder->failure);
    bool is_searched =
        near != NULL && work_meter_add(finder->meter, EDGE_NS * (double)count, finder->failure);
    for (size_t side = 0; is_searched && side < COUNT_OF(halves); side++) {
        const struct box reach = box_grown(halves[side], 2 * SHARED_EDGE_SLACK);
        size_t near_count = 0;
        for (size_t i = 0; i < count; i++)
            if (is_near(&finder->edges[numbers[i]], reach))
                near[near_count++] = numbers[i];
        is_searched = search_part(finder, near, near_count, halves[side]);
    }
    free(near);
    return is_searched;
}

static bool search_all(const struct finder *finder, uint32_t *numbers)
{
    const struct rings *rings = finder->rings;
    struct box all = BOX_EMPTY;
    uint32_t count = 0;
    for (uint32_t i = 0; i < rings->list.count; i++) {
        const struct ring *ring = &rings->list.items[i];
        const struct point *points = ring_points(rings, ring);
        finder->boxes[i] = ring_box(rings, ring);
        finder->shared->freed[i] = BOX_EMPTY;
        all = box_union(all, finder->boxes[i]);
        double along = 0;
        for (uint32_t k = 0; k < ring->count; k++) {
            finder->edges[count] =
                (struct edge){points[k], points[(k + 1) % ring->count], along, i};
            const double length = point_distance(points[k], finder->edges[count].to);
            along += length;
            numbers[count] = count;
            count += length > 0;
        }
    }
    return search_part(finder, numbers, count, box_grown(all, 1));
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

bool shared_edges_find(const struct rings *rings, struct work_meter *meter,
                       struct shared_edges *shared, struct failure *failure)
{
    size_t alike_count = 0;
    while (alike_count < rings->list.count &&
           rings->list.items[alike_count].color == rings->list.items->color)
        alike_count++;
    if (alike_count == rings->list.count)
        return true;
    const struct finder finder = {rings,
                                  allocate(rings->points.count, sizeof *finder.edges, failure),
                                  allocate(rings->list.count, sizeof *finder.boxes, failure),
                                  meter,
                                  shared,
                                  failure};
    uint32_t *numbers = allocate(rings->points.count, sizeof *numbers, failure);
    shared->freed = allocate(rings->list.count, sizeof *shared->freed, failure);
    const bool is_found = finder.edges != NULL && finder.boxes != NULL && numbers != NULL &&
                          shared->freed != NULL && search_all(&finder, numbers);
    merge_spans(shared);
    free(finder.edges);
    free(finder.boxes);
    free(numbers);
    return is_found;
}

void shared_edges_free(struct shared_edges *shared)
{
    free(shared->spans.items);
    free(shared->freed);
    *shared = (struct shared_edges){0};
}
