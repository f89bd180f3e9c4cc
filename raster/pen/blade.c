/*
 * The holder runs `offset` ahead of the tip, and at a corner swings round the tip until the blade
 * points the new way. A lifted blade keeps its heading, so each stroke begins with such a swing.
 */
#include "raster/pen/blade.h"

/* The step of a swing. The blade follows a gentler turn by itself. */
#define SWING_STEP_DEG 12.0

struct blade {
    struct sketch *path;
    const struct context *context;
    double offset;
    struct point tip, heading;
};

static struct spot holder_at(const struct blade *blade, struct point heading)
{
    return spot_nearest(point_add(blade->tip, point_scale(heading, blade->offset)));
}

static bool cut(struct blade *blade, struct point heading, double length, struct failure *failure)
{
    const double turn_deg =
        atan2(point_cross(blade->heading, heading), point_dot(blade->heading, heading)) /
        RADIANS_PER_DEGREE;
    const int step_count = blade->offset > 0 ? (int)ceil(fabs(turn_deg) / SWING_STEP_DEG) : 0;
    for (int step = 1; step <= step_count && step_count > 1; step++) {
        const struct transform turn = transform_rotation(turn_deg * step / step_count);
        if (!sketch_line(blade->path, holder_at(blade, transform_vector(&turn, blade->heading)),
                         failure))
            return false;
    }
    blade->heading = heading;
    blade->tip = point_add(blade->tip, point_scale(heading, length));
    return sketch_line(blade->path, holder_at(blade, heading), failure) &&
           limit_allows(&blade->context->limits, LIMIT_PEN_POINTS, (double)blade->path->spots.count,
                        failure) &&
           keep_going(blade->context, failure);
}

/* Cuts along the spots, but no farther than `reach`. */
static bool cut_along(struct blade *blade, const struct spot *spots, uint32_t count, double reach,
                      struct failure *failure)
{
    for (uint32_t i = 1; i < count && reach > 0; i++) {
        blade->tip = spot_point(spots[i - 1]);
        const struct point way = point_sub(spot_point(spots[i]), blade->tip);
        const double length = point_length(way);
        if (!cut(blade, point_scale(way, 1 / length), lesser(length, reach), failure))
            return false;
        reach -= length;
    }
    return true;
}

/* The stroke has left the blade pointing along its last line. */
static bool follow_swings(struct blade *blade, const struct sketch *sketch,
                          const struct pen_stroke *stroke, struct failure *failure)
{
    const struct spot *spots = stroke_spots(sketch, stroke), *last = spots + stroke->count - 1;
    if (last > spots)
        blade->heading = point_scale(point_sub(spot_point(*last), spot_point(last[-1])),
                                     1 / spot_distance(*last, last[-1]));
    return sketch_move(blade->path, stroke->pen, spots[0], failure) &&
           sketch_follow(blade->path, spots, stroke->count, false, failure);
}

static bool cut_stroke(struct blade *blade, const struct sketch *sketch,
                       const struct pen_stroke *stroke, double overcut, struct failure *failure)
{
    const struct spot *spots = stroke_spots(sketch, stroke);
    blade->tip = spot_point(spots[0]);
    return sketch_move(blade->path, stroke->pen, holder_at(blade, blade->heading), failure) &&
           cut_along(blade, spots, stroke->count, INFINITY, failure) &&
           cut_along(blade, spots, stroke->count, stroke_is_closed(sketch, stroke) ? overcut : 0,
                     failure);
}

bool blade_compensate(struct sketch *sketch, double offset, double overcut,
                      const struct context *context, struct failure *failure)
{
    struct sketch path = {0};
    struct blade blade = {.path = &path, .context = context, .offset = offset, .heading = {1, 0}};
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        if (!(tool_has_swings(stroke->pen)
                  ? follow_swings(&blade, sketch, stroke, failure)
                  : cut_stroke(&blade, sketch, stroke, overcut, failure))) {
            sketch_free(&path);
            return false;
        }
    }
    sketch_replace(sketch, &path);
    return true;
}
