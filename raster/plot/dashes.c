/*
 * Dashes and hatch lines. Each dash is placed from its number, never by adding up those before
 * it, so it lies in the same place whatever is visible, and unseen ones cost nothing.
 */
#include "raster/plot/trace.h"

#include <float.h>
#include <string.h>

/* Keeps numbers of periods and of hatch lines exact in a double. */
#define ORDINAL_MAX 4e15
#define COVER_MIN 0.125

/* A straight stretch. Positions are distances from `origin`. */
struct dashed_line {
    struct point origin, direction;
    double start, end;
    double visible_start, visible_end;
    double pattern_start; /* where some period begins */
    double stretch;       /* of the pattern */
};

struct dasher {
    const struct dash *dash;
    double period;
    struct path_buffer *out;
    bool is_pen_down; /* the last dash ran to the end of the line before */
};

double dash_period(const struct dash *dash)
{
    double period = 0;
    for (uint32_t i = 0; i < dash->count; i++)
        period += dash->lengths_plu[i];
    return period;
}

double dash_cover(const struct dash *dash, const struct stroke *stroke, double dot_plu)
{
    /* The area of a pair of caps, over the square of the width. */
    static const double cap_shares[] = {
        [CAP_BUTT] = 0, [CAP_SQUARE] = 1, [CAP_TRIANGLE] = 0.5, [CAP_ROUND] = M_PI / 4};
    double bare_plu = 0;
    for (uint32_t i = 1; i < dash->count; i += 2) {
        const bool follows_dot = dash->lengths_plu[i - 1] == 0 && stroke->cap == CAP_BUTT;
        const double filled_plu =
            follows_dot ? dot_plu : cap_shares[stroke->cap] * stroke->width_plu;
        bare_plu += greater(dash->lengths_plu[i] - filled_plu, 0);
    }
    return bare_plu > 0 ? greater(1 - bare_plu / dash_period(dash), COVER_MIN) : 1;
}

double dash_finest_period_plu(const struct stroke *stroke)
{
    return stroke->width_plu / (stroke->cap == CAP_ROUND || stroke->cap == CAP_SQUARE ? 64 : 1024);
}

/* Every other line has its dashes in the same places. */
double hatch_cover(double width_plu, double spacing_plu, double line_cover)
{
    return lesser(lesser(width_plu / spacing_plu, 2) * line_cover, 1);
}

static struct point point_along(const struct dashed_line *line, double position)
{
    return point_add(line->origin, point_scale(line->direction, position));
}

static int64_t ordinal_below(double value)
{
    return (int64_t)floor(clamp(value, -ORDINAL_MAX, ORDINAL_MAX));
}

static bool add_dashes(struct dasher *dasher, const struct dashed_line *line,
                       struct failure *failure)
{
    const double period = dasher->period * line->stretch;
    const double slack = period * 1e-9;
    const int64_t first = ordinal_below((line->visible_start - line->pattern_start) / period);
    const int64_t last = ordinal_below((line->visible_end + slack - line->pattern_start) / period);
    /* Where a dash that starts here would only continue the last one. */
    double pen_position = dasher->is_pen_down ? line->start : -DBL_MAX;
    for (int64_t number = first; number <= last; number++) {
        double to = line->pattern_start + (double)number * period;
        for (uint32_t i = 0; i < dasher->dash->count; i++) {
            const double from = to;
            to += dasher->dash->lengths_plu[i] * line->stretch;
            if (i % 2 == 1 || to < line->visible_start || from > line->visible_end + slack)
                continue;
            const double start = clamp(from, line->start, line->end);
            const double end = lesser(to, line->end);
            if (to > from && end - start <= slack)
                continue;
            if (start > pen_position + slack &&
                !path_move(dasher->out, point_along(line, start), failure))
                return false;
            if (!path_line(dasher->out, point_along(line, end), failure))
                return false;
            pen_position = end;
        }
    }
    dasher->is_pen_down = pen_position >= line->end - slack;
    return true;
}

static bool dash_segment(struct dasher *dasher, const struct path_step *step, double length,
                         double travelled, struct box visible, struct failure *failure)
{
    double enter = 0;
    double leave = 1;
    if (!box_overlaps(box_between(step->from, step->to), visible) ||
        !box_clip_line(visible, step->from, step->to, &enter, &leave)) {
        dasher->is_pen_down = false;
        return true;
    }
    const bool is_adaptive = dasher->dash->is_adaptive;
    const double periods = length / dasher->period;
    const struct dashed_line line = {
        .origin = step->from,
        .direction = point_scale(point_sub(step->to, step->from), 1 / length),
        .end = length,
        .visible_start = enter * length,
        .visible_end = leave * length,
        .pattern_start = is_adaptive ? 0 : -fmod(travelled, dasher->period),
        .stretch = is_adaptive ? periods / greater(1, ceil(periods - 1e-3)) : 1,
    };
    return add_dashes(dasher, &line, failure);
}

/*
 * Where a closed figure's last dash runs into its first, the two are one, joined at the corner.
 * `first` is where its dashes begin in `out`.
 */
static bool join_ends(struct path_buffer *out, size_t first, struct point corner,
                      struct failure *failure)
{
    const size_t count = out->verbs.count - first;
    const size_t first_point = out->points.count - count;
    if (count < 2 || !point_equal(out->points.items[first_point], corner))
        return true;
    size_t length = 1;
    while (length < count && out->verbs.items[first + length] != PATH_MOVE)
        length++;
    if (length == count) {
        out->verbs.items[first + count - 1] = PATH_CLOSE;
        out->points.items[first_point + count - 1] = corner;
        return true;
    }
    for (size_t i = 1; i < length; i++)
        if (!path_line(out, out->points.items[first_point + i], failure))
            return false;
    out->verbs.count -= length;
    out->points.count -= length;
    memmove(out->verbs.items + first, out->verbs.items + first + length, count - 1);
    memmove(out->points.items + first_point, out->points.items + first_point + length,
            (count - 1) * sizeof *out->points.items);
    return true;
}

bool trace_dashes(struct path polyline, const struct dash *dash, double phase, struct box visible,
                  struct path_buffer *out, struct failure *failure)
{
    struct dasher dasher = {dash, dash_period(dash), out, false};
    if (!(dasher.period > 0))
        return path_append(out, polyline, failure);
    double travelled = phase;
    size_t first_verb = out->verbs.count;
    const bool is_piece = path_is_piece(polyline);
    for (struct path_step step = {.to = is_piece ? path_start(polyline) : (struct point){0, 0}};
         path_next(&polyline, &step);) {
        const double length = point_distance(step.from, step.to);
        const bool ends_subpath = polyline.verb_count == 0 || polyline.verbs[0] == PATH_MOVE;
        if (step.verb == PATH_MOVE) {
            travelled = phase;
            first_verb = out->verbs.count;
            dasher.is_pen_down = false;
        } else if (length > 0) {
            if (!dash_segment(&dasher, &step, length, travelled, visible, failure))
                return false;
            travelled += length;
        } else if (ends_subpath && travelled == phase) { /* a dot */
            if (!path_move(out, step.to, failure) || !path_line(out, step.to, failure))
                return false;
        }
        if (step.verb == PATH_CLOSE && dasher.is_pen_down && !is_piece &&
            !join_ends(out, first_verb, step.to, failure))
            return false;
    }
    return true;
}

bool trace_hatch(const struct style *style, struct box visible, struct path_buffer *out,
                 struct failure *failure)
{
    if (box_is_empty(visible))
        return true;
    const double spacing = style->hatch.spacing_plu;
    const struct point along = direction_at(style->hatch.angle_deg);
    const struct point across = {-along.y, along.x};
    const struct interval lines = box_project(visible, style->anchor, across);
    const struct interval extent = box_project(box_grown(visible, 1), style->anchor, along);
    const double start = extent.low;
    const double end = extent.high;

    struct dasher dasher = {&style->dash, dash_period(&style->dash), out, false};
    const int64_t last = ordinal_below(lines.high / spacing);
    for (int64_t number = -ordinal_below(-lines.low / spacing); number <= last; number++) {
        struct dashed_line line = {
            .origin = point_add(style->anchor, point_scale(across, (double)number * spacing)),
            .direction = along,
            .start = -INFINITY,
            .end = INFINITY,
            .pattern_start = number % 2 == 0 ? 0 : dasher.period / 2,
            .stretch = 1,
        };
        const struct point from = point_along(&line, start);
        const struct point to = point_along(&line, end);
        double enter = 0;
        double leave = 1;
        if (!(dasher.period > 0)) {
            if (!path_move(out, from, failure) || !path_line(out, to, failure))
                return false;
        } else if (box_clip_line(visible, from, to, &enter, &leave)) {
            line.visible_start = start + enter * (end - start);
            line.visible_end = start + leave * (end - start);
            if (!add_dashes(&dasher, &line, failure))
                return false;
        }
    }
    return true;
}
