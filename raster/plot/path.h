/*
 * Paths: a list of verbs, and the points that they take. Every subpath opens with PATH_MOVE, and
 * the last point of every verb is where it ends.
 */
#ifndef RASTER_PLOT_PATH_H
#define RASTER_PLOT_PATH_H

#include "raster/base/array.h"
#include "raster/plot/arc.h"

enum path_verb {
    PATH_MOVE,
    PATH_LINE,  /* one of no length, alone in its subpath, is a dot */
    PATH_CLOSE, /* a line to the subpath's start, joined there */
    PATH_CURVE, /* a cubic Bézier curve */
    PATH_ARC
};

/* A view of a path that is held elsewhere. */
struct path {
    const uint8_t *verbs;
    const struct point *points;
    size_t verb_count, point_count;
};

/* Whether it is a piece of a subpath, and so starts from the point before its first. */
static inline bool path_is_piece(struct path path)
{
    return path.verb_count > 0 && path.verbs[0] != PATH_MOVE;
}

/* The path is not empty. */
static inline struct point path_start(struct path path)
{
    return path.points[path_is_piece(path) ? -1 : 0];
}

static inline struct point path_end(struct path path)
{
    return path.points[path.point_count - 1];
}

/* One verb, unpacked by path_next(). */
struct path_step {
    enum path_verb verb;
    struct point from, to;
    struct point controls[2]; /* PATH_CURVE */
    struct arc arc;           /* PATH_ARC */
};

/* path_next() for every kind of path. */
bool path_next_of_any(struct path *rest, struct path_step *step);

/* Takes the first verb off `rest`; false at the end. Reuse `step`: its `to` is the next `from`. */
static inline bool path_next(struct path *rest, struct path_step *step)
{
    if (rest->verb_count != rest->point_count || rest->verb_count == 0)
        return path_next_of_any(rest, step);
    step->verb = (enum path_verb)rest->verbs[0];
    step->from = step->verb == PATH_MOVE ? rest->points[0] : step->to;
    step->to = rest->points[0];
    *rest = (struct path){rest->verbs + 1, rest->points + 1, rest->verb_count - 1,
                          rest->point_count - 1};
    return true;
}

/* The point at this fraction of a step's parameter. */
struct point path_step_point(const struct path_step *step, double fraction);
struct box path_step_box(const struct path_step *step);

/* What follows its first subpath. */
struct path path_after_subpath(struct path path);

/* The box round the centre line. */
struct box path_box(struct path path);
/* Whether it has only moves and straight lines. */
bool path_is_polyline(struct path path);
double path_length(struct path path);

/* A path being built. Start from {0}. */
struct path_buffer {
    ARRAY_OF(uint8_t) verbs;
    ARRAY_OF(struct point) points;
    struct point subpath_start;
};

static inline struct path path_view(const struct path_buffer *buffer)
{
    return (struct path){buffer->verbs.items, buffer->points.items, buffer->verbs.count,
                         buffer->points.count};
}

static inline void path_clear(struct path_buffer *buffer)
{
    buffer->verbs.count = buffer->points.count = 0;
}

/* For the verbs that take one point. */
static inline bool path_add(struct path_buffer *buffer, enum path_verb verb, struct point to,
                            struct failure *failure)
{
    if (!array_reserve(buffer->verbs, 1, failure) || !array_reserve(buffer->points, 1, failure))
        return false;
    buffer->verbs.items[buffer->verbs.count++] = (uint8_t)verb;
    buffer->points.items[buffer->points.count++] = to;
    return true;
}

static inline bool path_move(struct path_buffer *buffer, struct point to, struct failure *failure)
{
    buffer->subpath_start = to;
    return path_add(buffer, PATH_MOVE, to, failure);
}

static inline bool path_line(struct path_buffer *buffer, struct point to, struct failure *failure)
{
    return path_add(buffer, PATH_LINE, to, failure);
}

/* Only a move may follow. */
static inline bool path_close(struct path_buffer *buffer, struct failure *failure)
{
    return path_add(buffer, PATH_CLOSE, buffer->subpath_start, failure);
}

bool path_curve(struct path_buffer *buffer, struct point control_1, struct point control_2,
                struct point to, struct failure *failure);
/* The path must stand at the arc's start. `to` is its end, as exactly as the caller knows it. */
bool path_arc(struct path_buffer *buffer, const struct arc *arc, struct point to,
              struct failure *failure);
bool path_rectangle(struct path_buffer *buffer, struct box box, struct failure *failure);
bool path_append(struct path_buffer *buffer, struct path path, struct failure *failure);
/* Moves every point, by a transform that keeps boxes upright. */
void path_transform(struct path_buffer *buffer, const struct transform *transform);
void path_free(struct path_buffer *buffer);

/* Takes the first subpath off a path that has only straight lines; false at the end. */
bool polyline_take_subpath(struct path *rest, struct path *subpath);

#endif
