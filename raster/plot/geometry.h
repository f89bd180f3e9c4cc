/* Points, boxes and transforms. Unless a name says otherwise, in plotter units with Y up. */
#ifndef RASTER_PLOT_GEOMETRY_H
#define RASTER_PLOT_GEOMETRY_H

#include <math.h>
#include <stdbool.h>

#define PLU_PER_MM 40.0
#define PLU_PER_INCH 1016.0
#define PLU_PER_POINT (PLU_PER_INCH / 72)
#define RADIANS_PER_DEGREE (M_PI / 180)

/* Every number in a plot is finite and no larger than this. */
#define PLU_MAX 1e12

struct point {
    double x, y;
};

/* Empty when min exceeds max on either axis. */
struct box {
    struct point min, max;
};

#define BOX_EMPTY ((struct box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})
#define BOX_EVERYTHING ((struct box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}})

/* (x, y) becomes (xx x + xy y + dx, yx x + yy y + dy). */
struct transform {
    double xx, xy, yx, yy, dx, dy;
};

#define TRANSFORM_IDENTITY ((struct transform){1, 0, 0, 1, 0, 0})

/* Unlike fmin() and fmax(), these compile to one instruction. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* NaN becomes `low`. */
static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline struct point point_add(struct point a, struct point b)
{
    return (struct point){a.x + b.x, a.y + b.y};
}

static inline struct point point_sub(struct point a, struct point b)
{
    return (struct point){a.x - b.x, a.y - b.y};
}

static inline struct point point_scale(struct point a, double factor)
{
    return (struct point){a.x * factor, a.y * factor};
}

static inline struct point point_between(struct point a, struct point b, double fraction)
{
    return point_add(a, point_scale(point_sub(b, a), fraction));
}

static inline double point_dot(struct point a, struct point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(struct point a, struct point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double point_length(struct point a)
{
    return sqrt(point_dot(a, a));
}

static inline double point_distance(struct point a, struct point b)
{
    return point_length(point_sub(a, b));
}

static inline bool point_equal(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline bool box_is_empty(struct box box)
{
    return !(box.min.x <= box.max.x && box.min.y <= box.max.y);
}

static inline double box_width(struct box box)
{
    return box.max.x - box.min.x;
}

static inline double box_height(struct box box)
{
    return box.max.y - box.min.y;
}

static inline double box_longer_side(struct box box)
{
    return greater(box_width(box), box_height(box));
}

/* The box with these opposite corners. */
static inline struct box box_between(struct point a, struct point b)
{
    return (struct box){{lesser(a.x, b.x), lesser(a.y, b.y)},
                        {greater(a.x, b.x), greater(a.y, b.y)}};
}

static inline struct box box_with_point(struct box box, struct point point)
{
    return (struct box){{lesser(box.min.x, point.x), lesser(box.min.y, point.y)},
                        {greater(box.max.x, point.x), greater(box.max.y, point.y)}};
}

static inline struct box box_union(struct box a, struct box b)
{
    return box_is_empty(b) ? a : box_with_point(box_with_point(a, b.min), b.max);
}

static inline struct box box_intersection(struct box a, struct box b)
{
    const struct box both = {{greater(a.min.x, b.min.x), greater(a.min.y, b.min.y)},
                             {lesser(a.max.x, b.max.x), lesser(a.max.y, b.max.y)}};
    return box_is_empty(both) ? BOX_EMPTY : both;
}

static inline bool box_overlaps(struct box a, struct box b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline bool box_contains(struct box outer, struct box inner)
{
    return outer.min.x <= inner.min.x && inner.max.x <= outer.max.x && outer.min.y <= inner.min.y &&
           inner.max.y <= outer.max.y;
}

static inline struct box box_grown(struct box box, double margin)
{
    return (struct box){{box.min.x - margin, box.min.y - margin},
                        {box.max.x + margin, box.max.y + margin}};
}

static inline struct point transform_vector(const struct transform *transform, struct point vector)
{
    return (struct point){transform->xx * vector.x + transform->xy * vector.y,
                          transform->yx * vector.x + transform->yy * vector.y};
}

static inline struct point transform_point(const struct transform *transform, struct point point)
{
    return point_add(transform_vector(transform, point),
                     (struct point){transform->dx, transform->dy});
}

/* The unit vector at this angle from +X; exact at multiples of 90 degrees. */
struct point direction_at(double angle_deg);

/* Narrows the fractions [*enter, *leave] of the way from a to b to the box; false if none is left.
 */
bool box_clip_line(struct box box, struct point a, struct point b, double *enter, double *leave);

static inline bool box_touches_line(struct box box, struct point a, struct point b)
{
    double enter = 0, leave = 1;
    return box_clip_line(box, a, b, &enter, &leave);
}

struct interval {
    double low, high;
};

/* The distances along the unit vector `axis` from `origin` to the points of the box. */
struct interval box_project(struct box box, struct point origin, struct point axis);

struct transform transform_translation(double dx, double dy);
struct transform transform_scaling(double x_factor, double y_factor);
/* Anticlockwise about the origin. */
struct transform transform_rotation(double angle_deg);
/* `first`, and then `second`. */
struct transform transform_then(struct transform first, struct transform second);
struct transform transform_inverse(struct transform transform);
/* How much lengths grow: the geometric mean of the two axes. */
double transform_scale(const struct transform *transform);

/* Whether it has only quarter turns, mirroring, a scale for each axis, and a shift. */
static inline bool transform_keeps_boxes(const struct transform *transform)
{
    return (transform->xy == 0 && transform->yx == 0) || (transform->xx == 0 && transform->yy == 0);
}

/* For transforms that keep boxes upright. The box may be empty or unbounded. */
struct box transform_box(const struct transform *transform, struct box box);
/* For any transform: the box round what becomes of a box that is empty or bounded. */
struct box box_round_transformed(const struct transform *transform, struct box box);

#endif
