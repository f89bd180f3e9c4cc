#include "raster/read/hpgl/draw/line.h"

#include "raster/plot/trace.h"
#include "raster/read/hpgl/draw/marks.h"
#include "raster/read/hpgl/text/text.h"

#define USUAL_CHORD_DEG 5

static bool find_style(struct plotter *plotter, struct failure *failure)
{
    struct pen_line *line = &plotter->line;
    if (line->has_style)
        return true;
    struct style style = plotter_pen_style(plotter);
    if (plotter->line_type.number != LINE_SOLID)
        style.dash = line_type_dash(plotter);
    line->has_style = shading_apply(plotter, &plotter->fill.screen, &style, failure) &&
                      marks_add_style(plotter, &style, &line->style, failure);
    return line->has_style;
}

static bool add_dot(struct plotter *plotter, struct point at, struct failure *failure)
{
    const uint8_t verbs[] = {PATH_MOVE, PATH_LINE};
    const struct point points[] = {at, at};
    return marks_add(plotter, MARK_STROKE, plotter->line.style, (struct path){verbs, points, 2, 2},
                     0, failure);
}

/* LT0 marks only the ends of lines, and of an arc's chords. */
static bool add_dots(struct plotter *plotter, struct path path, struct failure *failure)
{
    for (struct path_step step = {0}; path_next(&path, &step);) {
        uint32_t count = step.verb != PATH_CLOSE;
        if (step.verb == PATH_ARC)
            count = step.arc.chord_count > 0
                        ? step.arc.chord_count
                        : (uint32_t)ceil(fabs(step.arc.sweep_deg) / USUAL_CHORD_DEG);
        if (!plotter_allow_repeats(plotter, (size_t)count * 2, failure))
            return false;
        for (uint32_t i = 1; i <= count; i++)
            if (!add_dot(plotter, path_step_point(&step, (double)i / count), failure))
                return false;
    }
    return true;
}

static bool stroke(struct plotter *plotter, struct path path, double phase_plu,
                   struct failure *failure)
{
    if (path.verb_count == 0 || pens_draw_nothing(plotter, path.point_count))
        return true;
    if (!find_style(plotter, failure))
        return false;
    if (path.verb_count == 1)
        return add_dot(plotter, path.points[0], failure);
    if (plotter->line_type.number == LINE_DOTTED)
        return add_dots(plotter, path, failure);
    return marks_add(plotter, MARK_STROKE, plotter->line.style, path, phase_plu, failure);
}

bool line_stroke_shape(struct plotter *plotter, struct path path, struct failure *failure)
{
    return stroke(plotter, path, 0, failure);
}

/* A line that ends where it began is joined there. */
static bool close_if_round(struct path_buffer *path, struct point end, struct failure *failure)
{
    const bool ends_straight = path->verbs.items[path->verbs.count - 1] == PATH_LINE;
    if (path->points.count < 4 || !is_same_place(end, path->subpath_start))
        return true;
    path->verbs.count -= ends_straight;
    path->points.count -= ends_straight;
    return path_close(path, failure);
}

bool line_finish(struct plotter *plotter, struct failure *failure)
{
    struct pen_line *line = &plotter->line;
    if (line->path.verbs.count == 0)
        return true;
    if (!close_if_round(&line->path, line->end, failure))
        return false;
    const struct path path = path_view(&line->path);
    path_clear(&line->path);
    if (!stroke(plotter, path, line->phase_plu, failure))
        return false;
    if (plotter->line_type.number > LINE_DOTTED && plotter->line_type.number != LINE_SOLID) {
        const struct dash dash = line_type_dash(plotter);
        if (dash_period(&dash) > 0)
            line->phase_plu = fmod(line->phase_plu + path_length(path), dash_period(&dash));
    }
    return true;
}

/* Makes sure of a pending line that ends at the pen. */
static inline bool start_at_pen(struct plotter *plotter, struct failure *failure)
{
    struct pen_line *line = &plotter->line;
    if (!is_same_place(line->end, plotter->pen.at)) {
        if (!line_finish(plotter, failure))
            return false;
        line->phase_plu = 0;
        line->end = plotter->pen.at;
    }
    if (line->path.points.count == 0)
        return path_move(&line->path, plotter->pen.at, failure);
    return line->path.points.count < plotter->reader.context->limits.most[LIMIT_POINTS] ||
           plotter_allows(plotter, LIMIT_POINTS, INFINITY, failure);
}

static inline void arrive(struct plotter *plotter, struct point at)
{
    plotter->pen.at = at;
    plotter->pen.carriage_return = at;
    plotter->pen.is_resting = false;
}

static bool get_lost(struct plotter *plotter)
{
    plotter_warn(plotter, "a point is out of range; nothing is drawn until one is back in range");
    plotter->pen.is_lost = true;
    return true;
}

bool line_to(struct plotter *plotter, struct point to, struct failure *failure)
{
    struct pen_line *line = &plotter->line;
    if (!is_in_range(to))
        return get_lost(plotter);
    if (plotter->polygon.is_open) {
        if (!polygon_line(plotter, to, failure))
            return false;
    } else if (plotter->pen.is_down) {
        if (!start_at_pen(plotter, failure) ||
            (!is_same_place(to, line->end) && !path_line(&line->path, to, failure)))
            return false;
        line->end = to;
    }
    arrive(plotter, to);
    return true;
}

bool line_to_vertex(struct plotter *plotter, struct point to, bool is_absolute,
                    struct failure *failure)
{
    if (plotter->pen.is_lost) {
        if (is_absolute && is_in_range(to))
            plotter_place_pen(plotter, to);
        return true;
    }
    if (!line_to(plotter, to, failure))
        return false;
    return !plotter->marks_symbols || plotter->polygon.is_open || plotter->pen.is_lost ||
           text_draw_symbol(plotter, failure);
}

/* Gives the path that an arc or a curve from the pen goes into, or NULL if the pen only moves. */
static bool find_path(struct plotter *plotter, struct point to, struct path_buffer **path,
                      struct failure *failure)
{
    if (plotter->polygon.is_open) {
        *path = &plotter->polygon.path;
        if (!polygon_begin_edge(plotter, failure))
            return false;
    } else if (plotter->pen.is_down) {
        *path = &plotter->line.path;
        if (!start_at_pen(plotter, failure))
            return false;
        plotter->line.end = to;
    }
    arrive(plotter, to);
    return true;
}

bool line_arc(struct plotter *plotter, const struct arc *arc, struct point to,
              struct failure *failure)
{
    struct path_buffer *path = NULL;
    if (!is_in_range(to) || !is_in_range(arc->center) || !is_in_range(arc->radii))
        return get_lost(plotter);
    return find_path(plotter, to, &path, failure) &&
           (path == NULL || path_arc(path, arc, to, failure));
}

bool line_curve(struct plotter *plotter, const struct point points[3], struct failure *failure)
{
    struct path_buffer *path = NULL;
    if (!is_in_range(points[0]) || !is_in_range(points[1]) || !is_in_range(points[2]))
        return get_lost(plotter);
    return find_path(plotter, points[2], &path, failure) &&
           (path == NULL || path_curve(path, points[0], points[1], points[2], failure));
}
