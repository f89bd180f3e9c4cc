#include "raster/write/vector/dxf/arcs.h"

/* How far the usual curve for a quarter of a circle strays, as a share of the radius. */
#define QUARTER_ERROR 3e-4
/* An arc that turns less than this and keeps within the tolerance of its chord is a line. */
#define FLAT_SWEEP_DEG 20.0
#define RADIUS_MAX_MM 1e6

enum { SAMPLES_PER_CURVE = 16 };

/* The circle or ellipse is center + u cos t + v sin t. */
struct oval {
    struct point center, u, v;
};

struct fit {
    double error_mm, sweep_deg;
};

/* The error is infinite if the curves ever turn back. */
static struct fit measure(const struct path_step *curves, size_t count, const struct oval *oval)
{
    const struct transform to_unit = transform_inverse((struct transform){
        oval->u.x, oval->v.x, oval->u.y, oval->v.y, oval->center.x, oval->center.y});
    struct fit fit = {0, 0};
    struct point before = transform_point(&to_unit, curves->from);
    for (const struct path_step *curve = curves; curve < curves + count; curve++) {
        for (int i = 1; i <= SAMPLES_PER_CURVE; i++) {
            const struct point at =
                transform_point(&to_unit, path_step_point(curve, (double)i / SAMPLES_PER_CURVE));
            const double turn = point_cross(before, at), length = point_length(at);
            if (!(turn > 0))
                return (struct fit){INFINITY, 0};
            const struct point slope = {to_unit.xx * at.x + to_unit.yx * at.y,
                                        to_unit.xy * at.x + to_unit.yy * at.y};
            fit.error_mm = greater(fit.error_mm, fabs(length - 1) * length / point_length(slope));
            fit.sweep_deg += atan2(turn, point_dot(before, at)) / RADIANS_PER_DEGREE;
            before = at;
        }
    }
    return fit;
}

/* Less than a quarter is allowed less, or any gentle curve would pass for a huge circle. */
static bool is_close(struct fit fit, double radius_mm)
{
    const double share = lesser(fit.sweep_deg / 90, 1);
    return fit.sweep_deg < 361 &&
           fit.error_mm <= greater(TOLERANCE_MM, QUARTER_ERROR * radius_mm * share * share);
}

/* The ends and the middle of a curve are where it meets the circle that it was made from. */
static struct point point_at_half(const struct path_step *curves, size_t half)
{
    return path_step_point(&curves[half / 2], half % 2 == 0 ? 0 : 0.5);
}

/* It goes through both ends, so that its neighbours still meet it. */
static bool fit_arc(const struct path_step *curves, size_t count, struct path_step *step)
{
    const struct point from = curves->from, to = curves[count - 1].to;
    const bool is_whole = count > 1 && point_distance(from, to) < TOLERANCE_MM;
    const struct point a = point_sub(point_at_half(curves, is_whole ? 2 * count / 3 : count), from);
    const struct point b = point_sub(is_whole ? point_at_half(curves, 4 * count / 3) : to, from);
    const double turn = point_cross(a, b), way = turn > 0 ? 1 : -1;
    if (turn == 0)
        return false;
    const struct point sum =
        point_sub(point_scale(a, point_dot(b, b)), point_scale(b, point_dot(a, a)));
    const struct point ray = point_scale((struct point){sum.y, -sum.x}, 0.5 / turn);
    const struct oval circle = {point_sub(from, ray), ray, {-way * ray.y, way * ray.x}};
    const double radius_mm = point_length(ray);
    if (!(radius_mm > TOLERANCE_MM && radius_mm < RADIUS_MAX_MM))
        return false;
    const struct fit fit = measure(curves, count, &circle);
    if (!is_close(fit, radius_mm) || (is_whole ? fit.sweep_deg < 270 : fit.sweep_deg >= 360))
        return false;
    *step = (struct path_step){PATH_ARC, from, is_whole ? from : to,
                               .arc = {circle.center,
                                       {radius_mm, radius_mm},
                                       atan2(ray.y, ray.x) / RADIANS_PER_DEGREE,
                                       way * (is_whole ? 360 : fit.sweep_deg),
                                       0}};
    return true;
}

static bool is_flat(const struct arc *arc)
{
    return fabs(arc->sweep_deg) < FLAT_SWEEP_DEG &&
           arc->radii.x * (1 - direction_at(arc->sweep_deg / 2).x) < TOLERANCE_MM;
}

bool dxf_join_curves(const struct path_step *curves, size_t *count, struct path_step *step)
{
    /* The count is doubled until it fails, and then bisected. */
    size_t good = 0, bad = *count + 1;
    while (good + 1 < bad) {
        const size_t middle = (good + bad) / 2, next = 2 * good + (good == 0);
        const size_t tried = bad <= *count ? middle : next < *count ? next : *count;
        if (fit_arc(curves, tried, step))
            good = tried;
        else
            bad = tried;
    }
    *count = good > 0 ? good : 1;
    return good > 0 && !is_flat(&step->arc);
}

bool dxf_find_ellipse(const struct path_step *curves, size_t count, struct dxf_ellipse *ellipse)
{
    if (count < 4 || count % 2 != 0)
        return false;
    const struct point center = point_between(curves->from, point_at_half(curves, count), 0.5);
    const struct point u = point_sub(curves->from, center),
                       v = point_sub(point_at_half(curves, count / 2), center);
    const struct point peak = direction_at(
        atan2(2 * point_dot(u, v), point_dot(u, u) - point_dot(v, v)) / 2 / RADIANS_PER_DEGREE);
    const struct point axis = point_add(point_scale(u, peak.x), point_scale(v, peak.y));
    const double radius_mm = point_length(axis), area = fabs(point_cross(u, v));
    if (area <= TOLERANCE_MM * radius_mm)
        return false;
    *ellipse = (struct dxf_ellipse){center, axis, lesser(area / point_dot(axis, axis), 1)};
    return is_close(measure(curves, count, &(struct oval){center, u, v}), radius_mm);
}
