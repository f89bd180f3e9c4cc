#include "raster/read/hpgl/draw/polygon.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/hpgl/draw/shape.h"

enum { PM_BEGIN, PM_NEXT, PM_END };

void polygon_clear(struct polygon *polygon)
{
    path_clear(&polygon->path);
    polygon->is_drawn.count = 0;
    polygon->is_open = false;
    polygon->is_between = true;
}

void polygon_free(struct polygon *polygon)
{
    path_free(&polygon->path);
    path_free(&polygon->edges);
    free(polygon->is_drawn.items);
}

static inline bool note_verb(struct plotter *plotter, bool is_drawn, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    return (polygon->path.points.count <
                plotter->reader.context->limits.most[LIMIT_POLYGON_POINTS] ||
            plotter_allows(plotter, LIMIT_POLYGON_POINTS, INFINITY, failure)) &&
           array_push(polygon->is_drawn, is_drawn, failure);
}

static bool begin_subpolygon(struct plotter *plotter, struct point at, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    polygon->is_between = false;
    polygon->first_verb = polygon->path.verbs.count;
    polygon->first_point = polygon->path.points.count;
    return note_verb(plotter, false, failure) && path_move(&polygon->path, at, failure);
}

bool polygon_line(struct plotter *plotter, struct point to, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    if (polygon->is_between)
        return begin_subpolygon(plotter, to, failure);
    const bool is_first_edge = polygon->path.verbs.count == polygon->first_verb + 1;
    if (is_same_place(to, plotter->pen.at) && !(is_first_edge && plotter->pen.is_down))
        return true;
    return note_verb(plotter, plotter->pen.is_down, failure) &&
           path_line(&polygon->path, to, failure);
}

bool polygon_begin_edge(struct plotter *plotter, struct failure *failure)
{
    return (!plotter->polygon.is_between || begin_subpolygon(plotter, plotter->pen.at, failure)) &&
           note_verb(plotter, plotter->pen.is_down, failure);
}

/*
 * Many drivers open a polygon and only then lift the pen to its first corner. If the outline comes
 * back to that corner, the way there is no part of it.
 */
static void drop_approach(struct polygon *polygon, struct point end)
{
    struct path_buffer *path = &polygon->path;
    uint8_t *verbs = path->verbs.items + polygon->first_verb;
    struct point *points = path->points.items + polygon->first_point;
    bool *is_drawn = polygon->is_drawn.items + polygon->first_verb;
    const size_t verb_count = path->verbs.count - polygon->first_verb;
    size_t count = 0;
    while (count + 1 < verb_count && verbs[count + 1] == PATH_LINE && !is_drawn[count + 1])
        count++;
    if (count == 0 || count + 1 == verb_count || !is_same_place(points[count], end))
        return;
    path->verbs.count -= count;
    path->points.count -= count;
    polygon->is_drawn.count -= count;
    memmove(verbs + 1, verbs + 1 + count, verb_count - count - 1);
    memmove(is_drawn, is_drawn + count, (verb_count - count) * sizeof *is_drawn);
    memmove(points, points + count, (path->points.count - polygon->first_point) * sizeof *points);
    path->subpath_start = points[0];
}

static bool close_subpolygon(struct plotter *plotter, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    struct path_buffer *path = &polygon->path;
    if (polygon->is_between)
        return true;
    polygon->is_between = true;
    const struct point end = path->points.items[path->points.count - 1];
    drop_approach(polygon, end);
    plotter->pen.at = path->subpath_start;
    if (path->verbs.count == polygon->first_verb + 1) {
        path->points.count--;
        polygon->is_drawn.count = --path->verbs.count;
        return true;
    }
    const size_t last = path->verbs.count - 1;
    const bool is_closed = is_same_place(end, path->subpath_start);
    if (is_closed && path->verbs.items[last] == PATH_LINE && last > polygon->first_verb + 1) {
        path->verbs.items[last] = PATH_CLOSE;
        return true;
    }
    const bool is_drawn = is_closed ? polygon->is_drawn.items[last] : plotter->pen.is_down;
    return note_verb(plotter, is_drawn, failure) && path_close(path, failure);
}

bool polygon_add_figure(struct plotter *plotter, struct path figure, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    const struct point pen_at = plotter->pen.at;
    if (!polygon->is_open)
        polygon_clear(polygon);
    if (!close_subpolygon(plotter, failure))
        return false;
    plotter->pen.at = pen_at;
    plotter->pen.is_resting = false;
    for (size_t i = 0; i < figure.verb_count; i++)
        if (!note_verb(plotter, true, failure))
            return false;
    return path_append(&polygon->path, figure, failure);
}

bool run_pm(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    const int32_t mode = integer_or(parameters, 0, PM_BEGIN);
    if (mode < PM_BEGIN || mode > PM_END)
        return plotter_reject(plotter);
    if (mode == PM_BEGIN) {
        polygon_clear(polygon);
        polygon->is_open = true;
        plotter->pen.is_resting = false;
        polygon->pen_was_down = plotter->pen.is_down;
        return begin_subpolygon(plotter, plotter->pen.at, failure);
    }
    if (!polygon->is_open)
        return true;
    if (!close_subpolygon(plotter, failure))
        return false;
    if (mode == PM_END) {
        polygon->is_open = false;
        plotter->pen.is_down &= polygon->pen_was_down;
        plotter->pen.carriage_return = plotter->pen.at;
    }
    return true;
}

bool polygon_fill(struct plotter *plotter, enum fill_rule rule, struct failure *failure)
{
    const struct path path = path_view(&plotter->polygon.path);
    return path.point_count < 3 || pens_draw_nothing(plotter, path.point_count) ||
           shape_fill(plotter, path, rule, failure);
}

/* `whole` is false once the subpolygon has had a gap, so that it can no longer be closed. */
static bool copy_edge(struct path_buffer *edges, const struct path_step *step, bool is_whole,
                      struct failure *failure)
{
    switch (step->verb) {
    case PATH_ARC:
        return path_arc(edges, &step->arc, step->to, failure);
    case PATH_CURVE:
        return path_curve(edges, step->controls[0], step->controls[1], step->to, failure);
    default:
        return path_add(edges, is_whole ? step->verb : PATH_LINE, step->to, failure);
    }
}

bool polygon_edge(struct plotter *plotter, struct failure *failure)
{
    struct polygon *polygon = &plotter->polygon;
    struct path_buffer *edges = &polygon->edges;
    struct path rest = path_view(&polygon->path);
    if (!plotter_allow_repeats(plotter, rest.point_count, failure))
        return false;
    path_clear(edges);
    bool is_joined = false;
    bool is_whole = false;
    struct path_step step = {0};
    for (size_t i = 0; path_next(&rest, &step); i++) {
        if (step.verb == PATH_MOVE || !polygon->is_drawn.items[i]) {
            is_joined = false;
            is_whole = step.verb == PATH_MOVE;
            continue;
        }
        if ((!is_joined && !path_move(edges, step.from, failure)) ||
            !copy_edge(edges, &step, is_whole, failure))
            return false;
        is_joined = true;
    }
    return line_stroke_shape(plotter, path_view(edges), failure);
}

bool run_fp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    bool is_non_zero;
    return !plotter_set_switch(plotter, parameters, false, &is_non_zero) ||
           polygon_fill(plotter, is_non_zero ? FILL_NON_ZERO : FILL_EVEN_ODD, failure);
}

bool run_ep(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    return polygon_edge(plotter, failure);
}
