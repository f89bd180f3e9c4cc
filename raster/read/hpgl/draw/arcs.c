/* Arcs from the pen. They are circular in user units, so unequal scales make them elliptical. */
#include "raster/read/hpgl/draw/draw.h"
#include "raster/read/hpgl/draw/sweep.h"

#define LEAST_CHORD_DEG 0.5

static double chord_angle_deg(const struct plotter *plotter, double tolerance, double radius)
{
    double angle = fmod(fabs(tolerance), 360);
    if (plotter->tolerance_is_distance)
        angle = 2 * acos(clamp(1 - fabs(tolerance) / radius, 0, 1)) / RADIANS_PER_DEGREE;
    return greater(lesser(angle, 360 - angle), LEAST_CHORD_DEG);
}

struct arc arc_in_user_units(const struct plotter *plotter, struct point center, double radius,
                             double start_deg, double sweep_deg,
                             const struct parameters *parameters, size_t tolerance_index)
{
    const struct point factor = plotter->scaling.factor;
    struct arc arc = {center,
                      {radius * fabs(factor.x), radius * fabs(factor.y)},
                      fmod(start_deg, 360),
                      sweep_deg,
                      0};
    if (factor.x < 0)
        arc.start_deg = 180 - arc.start_deg;
    if (factor.y < 0)
        arc.start_deg = -arc.start_deg;
    if ((factor.x < 0) != (factor.y < 0))
        arc.sweep_deg = -sweep_deg;
    if (tolerance_index < parameters->count) {
        const double chord_deg =
            chord_angle_deg(plotter, parameters->values[tolerance_index], radius);
        arc.chord_count = (uint32_t)greater(ceil(fabs(sweep_deg) / chord_deg - 1e-9), 1);
    }
    return arc;
}

static struct point to_user_vector(const struct plotter *plotter, struct point plu)
{
    return (struct point){plu.x / plotter->scaling.factor.x, plu.y / plotter->scaling.factor.y};
}

static struct arc arc_from_pen(const struct plotter *plotter, struct point center, double sweep_deg,
                               const struct parameters *parameters, size_t tolerance_index)
{
    const struct point outward = to_user_vector(plotter, point_sub(plotter->pen.at, center));
    return arc_in_user_units(plotter, center, point_length(outward), angle_of(outward), sweep_deg,
                             parameters, tolerance_index);
}

static bool sweep_about(struct plotter *plotter, struct point center,
                        const struct parameters *parameters, struct failure *failure)
{
    double sweep_deg = clamp(parameters->values[2], INT16_MIN, INT16_MAX);
    if (sweep_deg == 0 || is_same_place(center, plotter->pen.at))
        return line_to(plotter, plotter->pen.at, failure);
    /* Further turns only go over the first. */
    if (fabs(sweep_deg) >= 360) {
        const struct arc turn =
            arc_from_pen(plotter, center, copysign(360, sweep_deg), parameters, 3);
        if (!line_arc(plotter, &turn, plotter->pen.at, failure))
            return false;
        sweep_deg = fmod(sweep_deg, 360);
        if (sweep_deg == 0)
            return true;
    }
    const struct arc arc = arc_from_pen(plotter, center, sweep_deg, parameters, 3);
    return line_arc(plotter, &arc, arc_point(&arc, arc.start_deg + arc.sweep_deg), failure);
}

static struct point absolute_point(const struct plotter *plotter,
                                   const struct parameters *parameters, size_t index)
{
    return scaling_point(&plotter->scaling, parameter_point(parameters, index));
}

static struct point relative_point(const struct plotter *plotter,
                                   const struct parameters *parameters, size_t index)
{
    return point_add(plotter->pen.at,
                     scaling_vector(&plotter->scaling, parameter_point(parameters, index)));
}

bool run_aa(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return sweep_about(plotter, absolute_point(plotter, parameters, 0), parameters, failure);
}

bool run_ar(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return sweep_about(plotter, relative_point(plotter, parameters, 0), parameters, failure);
}

/*
 * Three points in a row are an arc of a circle without end. If the middle one lies outside, the
 * arc leaves the sheet at one side and comes back at the other.
 */
static bool line_through(struct plotter *plotter, struct point middle, struct point end,
                         struct failure *failure)
{
    const struct point start = plotter->pen.at;
    if (point_dot(point_sub(middle, start), point_sub(end, middle)) >= 0 ||
        plotter->polygon.is_open)
        return line_to(plotter, end, failure);
    const struct point along = point_sub(end, start);
    const struct point away =
        point_scale(along, point_length(sheet_size(plotter)) / point_length(along));
    return line_to(plotter, point_sub(start, away), failure) &&
           plotter_move_pen(plotter, point_add(end, away), failure) &&
           line_to(plotter, end, failure);
}

static bool arc_through(struct plotter *plotter, struct point middle, struct point end,
                        const struct parameters *parameters, struct failure *failure)
{
    const struct point start = plotter->pen.at;
    if (!is_in_range(middle) || !is_in_range(end) || is_same_place(middle, start) ||
        is_same_place(middle, end))
        return line_to(plotter, end, failure);
    if (is_same_place(start, end)) {
        const struct arc circle =
            arc_from_pen(plotter, point_between(start, middle, 0.5), 360, parameters, 4);
        return line_arc(plotter, &circle, start, failure);
    }
    const struct sweep sweep =
        sweep_through_points(to_user_vector(plotter, point_sub(middle, start)),
                             to_user_vector(plotter, point_sub(end, start)));
    const struct point offset = scaling_vector(&plotter->scaling, sweep.to_center);
    if (!is_in_range(point_scale(offset, 16)))
        return line_through(plotter, middle, end, failure);
    const struct arc arc =
        arc_from_pen(plotter, point_add(start, offset), sweep.angle_deg, parameters, 4);
    return line_arc(plotter, &arc, end, failure);
}

bool run_at(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return arc_through(plotter, absolute_point(plotter, parameters, 0),
                       absolute_point(plotter, parameters, 2), parameters, failure);
}

bool run_rt(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return arc_through(plotter, relative_point(plotter, parameters, 0),
                       relative_point(plotter, parameters, 2), parameters, failure);
}

bool run_ct(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    plotter_set_switch(plotter, parameters, false, &plotter->tolerance_is_distance);
    return true;
}
