/*
 * A sweep upwards, in slabs within which no edge begins, ends or crosses another. The edges that
 * bound the overlap in a slab are its sides. Where two slabs meet, the sides of both are paired off
 * from left to right, and a level line joins each pair. So every ring closes, however the numbers
 * were rounded.
 */
#include "raster/plot/area_overlap.h"

#include <stdlib.h>

#define SLIVER_PLU 1e-3

#define EDGE_NS 4
#define STEP_NS 15
#define SORT_NS 100

#define NO_PARTNER UINT32_MAX

struct overlap_edge {
    struct point low, high;
    double bottom_x, top_x; /* in the slab */
    uint32_t id;
    int32_t winding : 2;
    uint32_t area : 30;
};

struct swept_area {
    enum fill_rule rule;
    int32_t winding; /* at the current place */
    bool is_wanted;  /* in a stack: it has the colour */
    uint32_t number; /* likewise: the caller's */
};

/* Each stretch of a side has two in a row: its lower end, and then its upper. */
struct overlap_corner {
    struct point at;
    uint32_t partner; /* NO_PARTNER once its ring is written */
    uint32_t area;
};

struct slab_side {
    uint32_t edge_id, area, top_corner;
    double bottom_x, top_x;
};

struct slab_sides {
    ARRAY_OF(struct slab_side) list; /* from left to right */
};

struct overlap_sweep {
    struct swept_area *areas;
    bool is_stack; /* the topmost area counts; if not, there are two, and both do */
    struct work_meter *meter;
    struct failure *failure;
    ARRAY_OF(struct overlap_edge) edges;
    size_t first_active, first_waiting;
    double bottom, top; /* of the slab */
    struct slab_sides below, above;
    ARRAY_OF(struct overlap_corner) corners;
};

static bool add_edges(struct overlap_sweep *sweep, const struct point *ring, size_t count,
                      uint32_t area, struct box shared)
{
    struct point from = ring[count - 1];
    for (size_t i = 0; i < count; from = ring[i++]) {
        const struct point to = ring[i];
        const bool rises = from.y < to.y;
        const struct overlap_edge edge = {rises ? from : to, rises ? to : from,
                                          .id = (uint32_t)sweep->edges.count,
                                          .winding = rises ? 1 : -1, .area = area & 0x3fffffff};
        if (from.y != to.y && edge.high.y > shared.min.y && edge.low.y < shared.max.y &&
            !array_push(sweep->edges, edge, sweep->failure))
            return false;
    }
    return true;
}

static bool add_outline(struct overlap_sweep *sweep, struct path outline, uint32_t area,
                        struct box shared)
{
    for (struct path ring; polyline_take_subpath(&outline, &ring);)
        if (!add_edges(sweep, ring.points, ring.point_count, area, shared))
            return false;
    return true;
}

static int by_low_end_and_id(const void *a, const void *b)
{
    const struct overlap_edge *first = a, *second = b;
    if (first->low.y != second->low.y)
        return first->low.y < second->low.y ? -1 : 1;
    return first->id < second->id ? -1 : 1;
}

static double x_at(const struct overlap_edge *edge, double y)
{
    const double share = (y - edge->low.y) / (edge->high.y - edge->low.y);
    return y >= edge->high.y ? edge->high.x : edge->low.x + share * (edge->high.x - edge->low.x);
}

/* By where they lie at this share of the slab's height. Their order seldom changes much. */
static bool sort_active(struct overlap_sweep *sweep, double share)
{
    struct overlap_edge *edges = sweep->edges.items;
    for (size_t i = sweep->first_active; i < sweep->first_waiting; i++) {
        struct overlap_edge edge = edges[i];
        edge.bottom_x = x_at(&edge, sweep->bottom);
        edge.top_x = x_at(&edge, sweep->top);
        const double x = edge.bottom_x + share * (edge.top_x - edge.bottom_x);
        size_t at = i;
        for (; at > sweep->first_active &&
               edges[at - 1].bottom_x + share * (edges[at - 1].top_x - edges[at - 1].bottom_x) > x;
             at--)
            edges[at] = edges[at - 1];
        edges[at] = edge;
        if (!work_meter_add(sweep->meter, STEP_NS + EDGE_NS * (double)(i - at), sweep->failure))
            return false;
    }
    return true;
}

/* Keeps the edges that go on above the slab's bottom, and ends the slab at the next vertex. */
static void renew_active(struct overlap_sweep *sweep, double end)
{
    struct overlap_edge *edges = sweep->edges.items;
    while (sweep->first_waiting < sweep->edges.count &&
           edges[sweep->first_waiting].low.y <= sweep->bottom)
        sweep->first_waiting++;
    sweep->top = sweep->first_waiting < sweep->edges.count
                     ? lesser(edges[sweep->first_waiting].low.y, end)
                     : end;
    size_t kept = sweep->first_waiting;
    for (size_t i = kept; i-- > sweep->first_active;) {
        if (edges[i].high.y > sweep->bottom) {
            sweep->top = lesser(sweep->top, edges[i].high.y);
            edges[--kept] = edges[i];
        }
    }
    sweep->first_active = kept;
}

/* The first crossing is of neighbours. A slab is never so thin that the sweep would stall. */
static bool stop_at_crossing(struct overlap_sweep *sweep)
{
    const double height = sweep->top - sweep->bottom;
    const double least_share = lesser(SLIVER_PLU / height, 1);
    if (!sort_active(sweep, least_share))
        return false;
    double share = 1;
    for (size_t i = sweep->first_active + 1; i < sweep->first_waiting; i++) {
        const struct overlap_edge *right = &sweep->edges.items[i], *left = right - 1;
        const double gap = greater(right->bottom_x - left->bottom_x, 0);
        const double overshoot = left->top_x - right->top_x;
        if (overshoot > SLIVER_PLU)
            share = lesser(share, greater(gap / (gap + overshoot), least_share));
    }
    if (share < 1)
        sweep->top = lesser(sweep->bottom + greater(share * height, SLIVER_PLU), sweep->top);
    return sort_active(sweep, 0.5);
}

static bool is_within(const struct swept_area *area)
{
    return winding_is_inside(area->rule, area->winding);
}

/* Whether the result lies to the right of an edge. `*height` is one more than the topmost area. */
static bool cross_edge(const struct overlap_sweep *sweep, const struct overlap_edge *edge,
                       uint32_t *height)
{
    struct swept_area *areas = sweep->areas;
    areas[edge->area].winding += edge->winding;
    if (!sweep->is_stack)
        return is_within(&areas[0]) && is_within(&areas[1]);
    *height = *height > edge->area ? *height : edge->area + 1U;
    for (; *height > 0 && !is_within(&areas[*height - 1]); --*height)
        sweep->meter->unpaid_ns++;
    return *height > 0 && areas[*height - 1].is_wanted;
}

/* Two sides with nothing between them cancel. */
static bool find_sides(struct overlap_sweep *sweep)
{
    struct slab_sides *sides = &sweep->above;
    if (!array_reserve(sides->list, sweep->first_waiting - sweep->first_active, sweep->failure))
        return false;
    uint32_t height = 0;
    for (size_t i = sweep->first_active; i < sweep->first_waiting; i++) {
        const struct overlap_edge *edge = &sweep->edges.items[i];
        const bool is_inside = cross_edge(sweep, edge, &height);
        const size_t count = sides->list.count;
        if (is_inside == (count % 2 == 1))
            continue;
        if (count > 0 &&
            fabs(edge->bottom_x - sides->list.items[count - 1].bottom_x) < SLIVER_PLU &&
            fabs(edge->top_x - sides->list.items[count - 1].top_x) < SLIVER_PLU)
            sides->list.count--;
        else
            sides->list.items[sides->list.count++] =
                (struct slab_side){edge->id, edge->area, 0, edge->bottom_x, edge->top_x};
    }
    return true;
}

/* Returns the corner at which a side meets the line between the slabs. */
static uint32_t corner_of(struct overlap_sweep *sweep, struct slab_side *side, bool is_above)
{
    if (!is_above) {
        sweep->corners.items[side->top_corner].at = (struct point){side->top_x, sweep->bottom};
        return side->top_corner;
    }
    const struct overlap_corner corner = {{side->bottom_x, sweep->bottom}, NO_PARTNER, side->area};
    sweep->corners.items[sweep->corners.count++] = corner;
    side->top_corner = (uint32_t)sweep->corners.count;
    sweep->corners.items[sweep->corners.count++] = corner;
    return side->top_corner - 1;
}

/* Then the slab above becomes the one below. */
static bool join_slabs(struct overlap_sweep *sweep)
{
    struct slab_sides *lists[] = {&sweep->below, &sweep->above};
    const size_t counts[] = {sweep->below.list.count, sweep->above.list.count};
    if (!limit_allows(&sweep->meter->context->limits, LIMIT_POLYGON_POINTS,
                      (double)sweep->corners.count / 2, sweep->failure) ||
        !array_reserve(sweep->corners, 2 * counts[1], sweep->failure))
        return false;
    for (size_t next[2] = {0, 0}; next[0] + next[1] + 1 < counts[0] + counts[1];) {
        struct slab_side *pair[2];
        bool is_above[2];
        for (size_t i = 0; i < 2; i++) {
            is_above[i] = next[0] == counts[0] ||
                          (next[1] < counts[1] && sweep->above.list.items[next[1]].bottom_x <
                                                      sweep->below.list.items[next[0]].top_x);
            pair[i] = &lists[is_above[i]]->list.items[next[is_above[i]]++];
        }
        if (pair[0]->edge_id == pair[1]->edge_id) {
            pair[is_above[1]]->top_corner = pair[is_above[0]]->top_corner;
            continue;
        }
        const uint32_t left = corner_of(sweep, pair[0], is_above[0]);
        const uint32_t right = corner_of(sweep, pair[1], is_above[1]);
        sweep->corners.items[left].partner = right;
        sweep->corners.items[right].partner = left;
    }
    const struct slab_sides spare = sweep->below;
    sweep->below = sweep->above;
    sweep->above = spare;
    sweep->above.list.count = 0;
    return true;
}

/* `*area` becomes the lowest that has a side in it. */
static bool write_ring(struct overlap_sweep *sweep, uint32_t at, struct path_buffer *out,
                       uint32_t *area)
{
    *area = UINT32_MAX;
    struct overlap_corner *corners = sweep->corners.items;
    bool is_written = path_move(out, corners[at].at, sweep->failure);
    for (bool is_across = false; is_written && corners[at].partner != NO_PARTNER;
         is_across = !is_across) {
        const uint32_t next = is_across ? corners[at].partner : at ^ 1;
        corners[at].partner = NO_PARTNER;
        *area = corners[at].area < *area ? corners[at].area : *area;
        const struct point last = out->points.items[out->points.count - 1];
        if (point_distance(corners[next].at, last) > SLIVER_PLU &&
            corners[next].partner != NO_PARTNER)
            is_written = path_line(out, corners[next].at, sweep->failure);
        at = next;
    }
    return is_written && path_close(out, sweep->failure);
}

static bool sweep_slabs(struct overlap_sweep *sweep, struct box shared)
{
    if (sweep->edges.count == 0)
        return true;
    if (!work_meter_add(sweep->meter, SORT_NS * (double)sweep->edges.count, sweep->failure))
        return false;
    qsort(sweep->edges.items, sweep->edges.count, sizeof *sweep->edges.items, by_low_end_and_id);
    for (sweep->bottom = shared.min.y; sweep->bottom < shared.max.y; sweep->bottom = sweep->top) {
        renew_active(sweep, shared.max.y);
        if (!stop_at_crossing(sweep) || !find_sides(sweep) || !join_slabs(sweep))
            return false;
    }
    return join_slabs(sweep);
}

static void overlap_sweep_free(struct overlap_sweep *sweep)
{
    free(sweep->edges.items);
    free(sweep->below.list.items);
    free(sweep->above.list.items);
    free(sweep->corners.items);
}

bool area_overlap(struct polygon_area first, struct polygon_area second, struct work_meter *meter,
                  struct path_buffer *out, struct failure *failure)
{
    const struct box shared = box_intersection(path_box(first.outline), path_box(second.outline));
    const double point_count = (double)(first.outline.point_count + second.outline.point_count);
    struct swept_area areas[] = {{.rule = first.rule}, {.rule = second.rule}};
    struct overlap_sweep sweep = {areas, false, meter, .failure = failure};
    bool is_found = work_meter_add(meter, EDGE_NS * point_count, failure) &&
                    add_outline(&sweep, first.outline, 0, shared) &&
                    add_outline(&sweep, second.outline, 1, shared) && sweep_slabs(&sweep, shared);
    for (uint32_t i = 0, area; is_found && i < sweep.corners.count; i++)
        is_found =
            sweep.corners.items[i].partner == NO_PARTNER || write_ring(&sweep, i, out, &area);
    overlap_sweep_free(&sweep);
    return is_found;
}

static bool add_stack(struct overlap_sweep *sweep, const struct rings *rings, size_t first,
                      const enum fill_rule *rules, struct box *wanted)
{
    const struct ring *list = rings->list.items;
    *wanted = BOX_EMPTY;
    for (size_t i = first; i < rings->list.count; i++)
        if (list[i].color == list[first].color)
            *wanted = box_union(*wanted, ring_box(rings, &list[i]));
    uint32_t area = 0;
    for (size_t i = first; i < rings->list.count; i++) {
        area += i > first && list[i].area != list[i - 1].area;
        if (list[i].is_clear && list[i].color != list[first].color)
            continue;
        sweep->areas[area] = (struct swept_area){rules[list[i].area], 0,
                                                 list[i].color == list[first].color, list[i].area};
        if (!work_meter_add(sweep->meter, EDGE_NS * (double)list[i].count, sweep->failure) ||
            (box_overlaps(*wanted, ring_box(rings, &list[i])) &&
             !add_edges(sweep, ring_points(rings, &list[i]), list[i].count, area, *wanted)))
            return false;
    }
    return true;
}

bool area_shown(const struct rings *rings, size_t first, const enum fill_rule *rules,
                struct work_meter *meter, struct rings *out, struct failure *failure)
{
    struct overlap_sweep sweep = {allocate(rings->list.count - first, sizeof *sweep.areas, failure),
                                  true, meter, .failure = failure};
    struct path_buffer ring = {0};
    struct box wanted;
    bool is_found = sweep.areas != NULL && add_stack(&sweep, rings, first, rules, &wanted) &&
                    sweep_slabs(&sweep, wanted);
    for (uint32_t i = 0, area; is_found && i < sweep.corners.count; i++) {
        path_clear(&ring);
        is_found = sweep.corners.items[i].partner == NO_PARTNER ||
                   (write_ring(&sweep, i, &ring, &area) &&
                    rings_add(out,
                              &(struct ring){.area = sweep.areas[area].number,
                                             .color = rings->list.items[first].color},
                              ring.points.items, ring.points.count - 1, failure));
    }
    path_free(&ring);
    free(sweep.areas);
    overlap_sweep_free(&sweep);
    return is_found;
}
