#include "raster/plot/area_sweep.h"

#include <stdlib.h>

struct area_edge {
    struct point low, high;
    double x; /* where it crosses the current line */
    int winding;
};

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_low_end(const void *a, const void *b)
{
    return compare(((const struct area_edge *)a)->low.y, ((const struct area_edge *)b)->low.y);
}

static int by_crossing(const void *a, const void *b)
{
    const struct area_edge *first = a;
    const struct area_edge *second = b;
    return first->x != second->x ? compare(first->x, second->x) : second->winding - first->winding;
}

bool sweep_begin(struct area_sweep *sweep, struct path outline, struct failure *failure)
{
    sweep->y = -INFINITY;
    sweep->edges = allocate(outline.point_count + 1, sizeof *sweep->edges, failure);
    if (sweep->edges == NULL)
        return false;
    for (struct path ring; polyline_take_subpath(&outline, &ring);) {
        struct point from = sweep_into_frame(sweep, path_end(ring));
        for (size_t i = 0; i < ring.point_count; i++) {
            const struct point to = sweep_into_frame(sweep, ring.points[i]);
            if (from.y != to.y)
                sweep->edges[sweep->edge_count++] = from.y < to.y
                                                        ? (struct area_edge){from, to, 0, 1}
                                                        : (struct area_edge){to, from, 0, -1};
            from = to;
        }
    }
    qsort(sweep->edges, sweep->edge_count, sizeof *sweep->edges, by_low_end);
    return true;
}

/* From one line to the next, the order seldom changes. */
static void sort_crossings(struct area_edge *edges, size_t count)
{
    size_t sorted_count = 1;
    while (sorted_count < count && by_crossing(&edges[sorted_count - 1], &edges[sorted_count]) <= 0)
        sorted_count++;
    if (sorted_count < count)
        qsort(edges, count, sizeof *edges, by_crossing);
}

static void cross_edges(struct area_sweep *sweep)
{
    struct area_edge *edges = sweep->edges;
    while (sweep->first_waiting < sweep->edge_count &&
           edges[sweep->first_waiting].low.y <= sweep->y)
        sweep->first_waiting++;
    for (size_t i = sweep->first_active; i < sweep->first_waiting; i++) {
        struct area_edge *edge = &edges[i];
        const double share = (sweep->y - edge->low.y) / (edge->high.y - edge->low.y);
        edge->x = edge->low.x + share * (edge->high.x - edge->low.x);
        if (edge->high.y <= sweep->y)
            *edge = edges[sweep->first_active++];
    }
    sort_crossings(edges + sweep->first_active, sweep_crossing_count(sweep));
}

bool sweep_to_line(struct area_sweep *sweep, double y, struct failure *failure)
{
    sweep->y = y;
    sweep->spans.count = 0;
    cross_edges(sweep);
    if (!array_reserve(sweep->spans, sweep_crossing_count(sweep), failure))
        return false;
    int winding = 0;
    double start = 0;
    for (size_t i = sweep->first_active; i < sweep->first_waiting; i++) {
        const struct area_edge *edge = &sweep->edges[i];
        if (!winding_is_inside(sweep->rule, winding))
            start = edge->x;
        winding += edge->winding;
        if (!winding_is_inside(sweep->rule, winding) &&
            (start < edge->x || sweep->keeps_empty_spans))
            sweep->spans.items[sweep->spans.count++] = (struct area_span){start, edge->x};
    }
    return true;
}

struct span_range sweep_spans_touching(const struct area_sweep *sweep, struct area_span piece)
{
    size_t first = 0;
    for (size_t high = sweep->spans.count; first < high;) {
        const size_t middle = (first + high) / 2;
        if (sweep->spans.items[middle].end < piece.start)
            first = middle + 1;
        else
            high = middle;
    }
    size_t end = first;
    while (end < sweep->spans.count && sweep->spans.items[end].start <= piece.end)
        end++;
    return (struct span_range){first, end};
}

void sweep_free(struct area_sweep *sweep)
{
    free(sweep->edges);
    free(sweep->spans.items);
}
