/* The circle through three points, for AT and RT and for the prescan that follows them. */
#ifndef RASTER_READ_HPGL_DRAW_SWEEP_H
#define RASTER_READ_HPGL_DRAW_SWEEP_H

#include "raster/plot/geometry.h"

struct sweep {
    struct point to_center; /* not finite if the points lie in a row */
    double angle_deg;
};

static inline double angle_of(struct point vector)
{
    return atan2(vector.y, vector.x) / RADIANS_PER_DEGREE;
}

/* The arc starts at 0,0. */
static inline struct sweep sweep_through_points(struct point middle, struct point end)
{
    const double turn = 2 * point_cross(middle, end);
    const double to_middle = point_dot(middle, middle), to_end = point_dot(end, end);
    const struct point to_center = {(end.y * to_middle - middle.y * to_end) / turn,
                                    (middle.x * to_end - end.x * to_middle) / turn};
    const double between_deg =
        angle_of(point_sub(end, to_center)) - angle_of(point_scale(to_center, -1));
    return (struct sweep){to_center, fmod(between_deg + copysign(720, turn), 360)};
}

#endif
