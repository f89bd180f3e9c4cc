/* The drawing is halved until a part has few edges, and pairs are then tried. */
#include "raster/pen/strokes/edge_pairs.h"

#include <stdlib.h>

#define HALVED_SIDE_MIN 8
#define EDGE_NS 20.0
#define PAIR_NS 4.0
#define TAKEN_PAIR_NS 200.0

enum { PAIRED_EDGES_MAX = 32 };

struct finder {
    const struct rings *rings;
    struct pair_search *search;
    struct ring_edge *edges;
    struct work_meter *meter;
    struct failure *failure;
};

static uint64_t color_of(const struct finder *finder, uint32_t edge)
{
    return finder->rings->list.items[finder->edges[edge].ring].color;
}

static bool charge(const struct finder *finder, double work_ns)
{
    finder->search->work_left_ns -= work_ns;
    return work_meter_add(finder->meter, work_ns, finder->failure);
}

static bool find_overlap(struct edge_pair *pair)
{
    const struct ring_edge *edge = pair->edge, *other = pair->other;
    const double length = point_distance(edge->from, edge->to);
    const struct point way = point_scale(point_sub(edge->to, edge->from), 1 / length);
    const struct point start = point_sub(other->from, edge->from);
    const struct point span = point_sub(other->to, other->from);
    const double first = point_dot(way, start), run = point_dot(way, span);
    const double low = greater(lesser(first, first + run), 0);
    const double high = lesser(greater(first, first + run), length);
    if (fabs(point_cross(way, span)) >= fabs(run) || low >= high)
        return false;
    pair->overlap = (struct interval){low, high};
    pair->between[0] = point_between(edge->from, edge->to, low / length);
    pair->between[1] = point_between(edge->from, edge->to, high / length);
    pair->between[2] = point_between(other->from, other->to, (high - first) / run);
    pair->between[3] = point_between(other->from, other->to, (low - first) / run);
    return point_distance(pair->between[0], pair->between[3]) <= SHARED_EDGE_SLACK &&
           point_distance(pair->between[1], pair->between[2]) <= SHARED_EDGE_SLACK;
}

/* A pair can be in many parts, and counts in the one that has the middle of its overlap. */
static bool try_pair(const struct finder *finder, uint32_t edge, uint32_t other, struct box part)
{
    struct edge_pair pair = {.edge = &finder->edges[edge], .other = &finder->edges[other]};
    if (!find_overlap(&pair))
        return true;
    const struct point middle = point_between(pair.between[0], pair.between[1], 0.5);
    return middle.x < part.min.x || middle.x >= part.max.x || middle.y < part.min.y ||
           middle.y >= part.max.y ||
           (charge(finder, TAKEN_PAIR_NS) &&
            finder->search->take(finder->search->taker, &pair, finder->failure));
}

static bool try_pairs(const struct finder *finder, const uint32_t *numbers, size_t count,
                      struct box part)
{
    for (size_t i = 0; i < count && finder->search->work_left_ns >= 0; i++) {
        const struct ring_edge *edge = &finder->edges[numbers[i]];
        const struct box reach = box_grown(box_between(edge->from, edge->to), SHARED_EDGE_SLACK);
        const uint64_t color = color_of(finder, numbers[i]);
        if (!charge(finder, PAIR_NS * (double)i))
            return false;
        for (size_t k = 0; k < i; k++) {
            const struct ring_edge *other = &finder->edges[numbers[k]];
            if (box_overlaps(reach, box_between(other->from, other->to)) &&
                (color == color_of(finder, numbers[k])) == finder->search->is_within_color &&
                !(try_pair(finder, numbers[i], numbers[k], part) &&
                  try_pair(finder, numbers[k], numbers[i], part)))
                return false;
        }
    }
    return true;
}

static bool may_have_pair(const struct finder *finder, const uint32_t *numbers, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (finder->search->is_within_color ||
            color_of(finder, numbers[i]) != color_of(finder, numbers[0]))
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
        const struct ring_edge *edge = &finder->edges[numbers[i]];
        across_upright += (edge->from.x < middle.x) != (edge->to.x < middle.x);
        across_level += (edge->from.y < middle.y) != (edge->to.y < middle.y);
    }
    return box_height(part) > box_width(part) ? across_level <= across_upright + count / 4
                                              : across_upright > across_level + count / 4;
}

static bool is_near(const struct ring_edge *edge, struct box reach)
{
    const struct box box = box_between(edge->from, edge->to);
    return box_contains(reach, box) ||
           (box_overlaps(reach, box) && box_touches_line(reach, edge->from, edge->to));
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves a side, which has at most 32 bits. */
static bool search_part(const struct finder *finder, const uint32_t *numbers, size_t count,
                        struct box part)
{
    if (finder->search->work_left_ns < 0 || !may_have_pair(finder, numbers, count))
        return true;
    if (count <= PAIRED_EDGES_MAX || box_longer_side(part) < HALVED_SIDE_MIN)
        return try_pairs(finder, numbers, count, part);
    struct box halves[2] = {part, part};
    if (halves_level(finder, numbers, count, part))
        halves[0].max.y = halves[1].min.y = (part.min.y + part.max.y) / 2;
    else
        halves[0].max.x = halves[1].min.x = (part.min.x + part.max.x) / 2;
    uint32_t *near = allocate(count, sizeof *near, finder->failure);
    bool is_searched = near != NULL && charge(finder, EDGE_NS * (double)count);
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
        all = box_union(all, ring_box(rings, ring));
        double along = 0;
        for (uint32_t k = 0; k < ring->count; k++) {
            finder->edges[count] =
                (struct ring_edge){points[k], points[(k + 1) % ring->count], along, i};
            const double length = point_distance(points[k], finder->edges[count].to);
            along += length;
            numbers[count] = count;
            count += length > 0;
        }
    }
    return search_part(finder, numbers, count, box_grown(all, 1));
}

bool edge_pairs_find(const struct rings *rings, struct pair_search *search,
                     struct work_meter *meter, struct failure *failure)
{
    if (rings->list.count == 0)
        return true;
    const struct finder finder = {rings, search,
                                  allocate(rings->points.count, sizeof *finder.edges, failure),
                                  meter, failure};
    uint32_t *numbers = allocate(rings->points.count, sizeof *numbers, failure);
    const bool is_found = finder.edges != NULL && numbers != NULL && search_all(&finder, numbers);
    free(finder.edges);
    free(numbers);
    return is_found;
}
