#include "raster/plot/hatch_lines.h"

#include <stdlib.h>

#include "raster/plot/trace.h"

#define CROSSINGS_MAX 20000.0
#define TOLERANCE_PLU 0.25

/* Of an edge and a hatch line. */
struct crossing {
    double line_number, position; /* from the anchor */
    int winding;
};

struct crosser {
    const struct style *style;
    struct point along, across;
    ARRAY_OF(struct crossing) crossings;
    bool are_too_many;
};

/* X is along the lines, and Y counts them. */
static struct point in_hatch(const struct crosser *crosser, struct point point)
{
    const struct point offset = point_sub(point, crosser->style->anchor);
    return (struct point){point_dot(offset, crosser->along),
                          point_dot(offset, crosser->across) / crosser->style->hatch.spacing_plu};
}

/* An edge has its lower end and not its upper, so each line is crossed an even number of times. */
static bool cross_edge(struct crosser *crosser, struct point from, struct point to,
                       struct failure *failure)
{
    const struct point a = in_hatch(crosser, from), b = in_hatch(crosser, to);
    const double first = ceil(lesser(a.y, b.y)), count = ceil(greater(a.y, b.y)) - first;
    crosser->are_too_many |= !((double)crosser->crossings.count + count <= CROSSINGS_MAX);
    for (int i = 0; !crosser->are_too_many && i < (int)count; i++) {
        const struct crossing crossing = {
            first + i, a.x + (b.x - a.x) * (first + i - a.y) / (b.y - a.y), b.y > a.y ? 1 : -1};
        if (!array_push(crosser->crossings, crossing, failure))
            return false;
    }
    return true;
}

static bool cross_edges(struct crosser *crosser, struct path polyline, struct failure *failure)
{
    struct point start = {0, 0};
    for (struct path_step step = {0}; path_next(&polyline, &step);) {
        if (step.verb == PATH_MOVE)
            start = step.to;
        const bool ends_subpath = polyline.verb_count == 0 || polyline.verbs[0] == PATH_MOVE;
        if (!cross_edge(crosser, step.from, step.to, failure) ||
            (ends_subpath && !cross_edge(crosser, step.to, start, failure)))
            return false;
    }
    return true;
}

static int compare_crossings(const void *first, const void *second)
{
    const struct crossing *a = first, *b = second;
    if (a->line_number != b->line_number)
        return a->line_number < b->line_number ? -1 : 1;
    return a->position != b->position ? (a->position < b->position ? -1 : 1)
                                      : a->winding - b->winding;
}

/* Dashes start at the anchor, and half a pattern on in every other line. */
static struct hatch_line line_between(const struct crosser *crosser, const struct crossing *from,
                                      const struct crossing *to)
{
    const struct style *style = crosser->style;
    const struct point foot = point_add(
        style->anchor, point_scale(crosser->across, from->line_number * style->hatch.spacing_plu));
    struct hatch_line line = {{point_add(foot, point_scale(crosser->along, from->position)),
                               point_add(foot, point_scale(crosser->along, to->position))},
                              0};
    const double period = dash_period(&style->dash);
    if (period > 0 && !style->dash.is_adaptive) {
        const double periods = from->position / period + from->line_number / 2;
        line.dash_phase_plu = (periods - floor(periods)) * period;
    }
    return line;
}

static bool pair_crossings(struct crosser *crosser, struct hatch_lines *lines,
                           struct failure *failure)
{
    struct crossing *crossings = crosser->crossings.items;
    qsort(crossings, crosser->crossings.count, sizeof *crossings, compare_crossings);
    int winding = 0;
    for (size_t start = 0, i = 0; i < crosser->crossings.count; i++) {
        winding += crossings[i].winding;
        if (winding_is_inside(crosser->style->fill_rule, winding))
            continue;
        if (crossings[i].position > crossings[start].position &&
            !array_push(*lines, line_between(crosser, &crossings[start], &crossings[i]), failure))
            return false;
        start = i + 1;
    }
    return true;
}

bool hatch_lines_find(const struct style *style, struct path area, struct hatch_lines *lines,
                      struct failure *failure)
{
    const struct point along = direction_at(style->hatch.angle_deg);
    struct crosser crosser = {.style = style, .along = along, .across = {-along.y, along.x}};
    struct path_buffer flat = {0};
    const struct box box = path_box(area);
    const double tolerance = greater(TOLERANCE_PLU, 1e-5 * (box_width(box) + box_height(box)));
    const bool is_found = trace_flatten(area, tolerance, box_grown(box, 1), &flat, failure) &&
                          cross_edges(&crosser, path_view(&flat), failure) &&
                          (crosser.are_too_many || crosser.crossings.count == 0 ||
                           pair_crossings(&crosser, lines, failure));
    lines->are_too_many = crosser.are_too_many;
    path_free(&flat);
    free(crosser.crossings.items);
    return is_found;
}
