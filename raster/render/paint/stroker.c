#include "raster/render/paint/stroker.h"

#include "raster/render/paint/convex.h"
#include "raster/render/paint/quads.h"
#include "raster/render/paint/round.h"

/* AutoCAD's rounding puts a sheet's frame a few units outside it. The most is within any reach. */
#define EDGE_SLACK_PLU 4.0
#define EDGE_SLACK_MAX_PX 1.9

enum { LINES_AT_ONCE = 64 };

/* An end of a line or an arc. Directions are unit vectors in the space where the pixel pen is
 * round. */
struct line_end {
    struct point at, direction;
    bool is_in_reach;
};

struct stroker {
    const struct surface *surface;
    const struct stroking *stroking;
    const struct pixel_pen *pixel_pen;
    struct box reach;  /* what lies outside cannot ink the band */
    int64_t join_size; /* the most, in subpixels */
    struct point at;
    /* The subpath so far. */
    struct line_end first, last;
    uint32_t length_count; /* of its steps that have a length */
    bool has_step, has_arc;
};

bool stroker_draws_arc(const struct stroking *stroking, const struct arc *arc)
{
    const struct arc in_pixels = arc_transformed(*arc, stroking->to_device);
    const struct pixel_pen *pixel_pen = stroking->pixel_pen;
    if (!round_shape_suits(&in_pixels))
        return false;
    const bool is_circular = fabs(arc->radii.x - arc->radii.y) <= 1e-9 * arc->radii.x;
    const bool is_open_inside = in_pixels.radii.x >= pixel_pen->width_px;
    return pixel_pen->is_hairline ||
           (is_circular && (is_open_inside || fabs(arc->sweep_deg) >= 360));
}

static bool cut_to_near(struct point *from, struct point *to)
{
    if (is_near(*from) && is_near(*to))
        return true;
    double enter = 0;
    double leave = 1;
    if (!box_clip_line(FAR_BOX, *from, *to, &enter, &leave))
        return false;
    const struct point start = *from;
    if (enter > 0)
        *from = point_held_near(point_between(start, *to, enter));
    if (leave < 1)
        *to = point_between(start, *to, leave);
    *to = point_held_near(*to);
    *from = point_held_near(*from);
    return true;
}

/* The pixel for a line that runs along an axis at `place`: inside the bounds if the line is. */
static int32_t pixel_within(const struct stroking *stroking, int64_t place, double low, double high)
{
    const int32_t pixel = nearest_pixel(place);
    if (pixel > low + 1 && pixel < high - 1)
        return pixel;
    const struct subpoint bounds = subpoint_of(point_held_near((struct point){low, high}));
    const int64_t slack =
        llrint(lesser(EDGE_SLACK_PLU * transform_scale(stroking->to_device), EDGE_SLACK_MAX_PX) *
               SUBPIXELS);
    if (place < bounds.x - slack || place > bounds.y + slack)
        return pixel;
    return max32(min32(pixel, pixel_from(bounds.y) - 1), pixel_from(bounds.x));
}

bool hairline_between(const struct stroking *stroking, struct point from, struct point to,
                      struct line *line)
{
    if (!cut_to_near(&from, &to))
        return false;
    const struct subpoint a = subpoint_of(from);
    const struct subpoint b = subpoint_of(to);
    *line = line_between(nearest_pixel(a.x), nearest_pixel(a.y), nearest_pixel(b.x),
                         nearest_pixel(b.y));
    const struct box *bounds = stroking->bounds;
    if (a.x == b.x)
        line->x0 = line->x1 = pixel_within(stroking, a.x, bounds->min.x, bounds->max.x);
    if (a.y == b.y)
        line->y0 = line->y1 = pixel_within(stroking, a.y, bounds->min.y, bounds->max.y);
    return true;
}

static void paint_thin(const struct stroker *stroker, struct point from, struct point to)
{
    struct line line;
    if (hairline_between(stroker->stroking, from, to, &line)) {
        const struct hairline hairline = hairline_prepare(line);
        paint_hairline(stroker->surface, &hairline);
    }
}

static struct subpoint sum(struct subpoint a, struct subpoint b)
{
    return (struct subpoint){a.x + b.x, a.y + b.y};
}

static struct subpoint difference(struct subpoint a, struct subpoint b)
{
    return (struct subpoint){a.x - b.x, a.y - b.y};
}

static ALWAYS_INLINE void add_bar(const struct surface *surface, struct subpoint from,
                                  struct subpoint to, struct subpoint side)
{
    const int64_t size =
        max64(abs64(to.x - from.x) + 2 * abs64(side.x), abs64(to.y - from.y) + 2 * abs64(side.y));
    if (quads_take(surface, from, size))
        quads_add(surface, (struct subpoint[]){sum(from, side), sum(to, side), difference(to, side),
                                               difference(from, side)});
    else
        paint_bar(surface, from, to, side);
}

static struct line_end end_at(const struct stroker *stroker, struct point at,
                              struct point direction)
{
    return (struct line_end){at, direction, box_contains(stroker->reach, (struct box){at, at})};
}

/* `sense` is 1 where the line ends and -1 where it starts. */
static void paint_cap(const struct stroker *stroker, const struct line_end *end, double sense)
{
    const struct pixel_pen *pixel_pen = stroker->pixel_pen;
    if (!end->is_in_reach || pixel_pen->stroke.cap == CAP_BUTT)
        return;
    const struct subpoint at = subpoint_of(end->at);
    if (pixel_pen->stroke.cap == CAP_ROUND) {
        paint_disc(stroker->surface, pixel_pen, at);
        return;
    }
    const struct subpoint side = pixel_pen_side(pixel_pen, end->direction);
    const struct subpoint tip =
        sum(at, pixel_pen_offset(pixel_pen, point_scale(end->direction, sense)));
    const struct subpoint corners[] = {sum(at, side), tip, {at.x - side.x, at.y - side.y}};
    if (pixel_pen->stroke.cap == CAP_SQUARE)
        paint_bar(stroker->surface, at, tip, side);
    else
        paint_convex(stroker->surface, corners, COUNT_OF(corners));
}

static void paint_join(const struct stroker *stroker, const struct line_end *in, struct point out)
{
    if (!in->is_in_reach)
        return;
    const struct pixel_pen *pixel_pen = stroker->pixel_pen;
    if (pixel_pen->stroke.join == JOIN_NONE) {
        paint_cap(stroker, in, 1);
        paint_cap(stroker, &(struct line_end){in->at, out, true}, -1);
        return;
    }
    struct subpoint corners[JOIN_POINTS_MAX + 1] = {subpoint_of(in->at)};
    if (pixel_pen->stroke.join == JOIN_ROUND) {
        paint_disc(stroker->surface, pixel_pen, corners[0]);
        return;
    }
    struct point outline[JOIN_POINTS_MAX];
    const size_t count = stroke_join_outline(&pixel_pen->stroke, in->direction, out, outline);
    if (count == 0)
        return;
    if (count < QUAD_CORNERS && quads_take(stroker->surface, corners[0], stroker->join_size)) {
        quads_add(stroker->surface,
                  (struct subpoint[]){
                      corners[0], sum(corners[0], pixel_pen_offset(pixel_pen, outline[0])),
                      sum(corners[0], pixel_pen_offset(pixel_pen, outline[1])),
                      sum(corners[0], pixel_pen_offset(pixel_pen, outline[count - 1]))});
        return;
    }
    for (size_t i = 0; i < count; i++)
        corners[i + 1] = sum(corners[0], pixel_pen_offset(pixel_pen, outline[i]));
    paint_convex(stroker->surface, corners, count + 1);
}

/* A bar of the pixel pen's width that reaches so many pixels before and after a point. */
static void paint_stub(const struct stroker *stroker, const struct line_end *end, double before_px,
                       double after_px)
{
    if (end->is_in_reach)
        paint_bar(stroker->surface,
                  subpoint_of(point_sub(end->at, point_scale(end->direction, before_px))),
                  subpoint_of(point_add(end->at, point_scale(end->direction, after_px))),
                  pixel_pen_side(stroker->pixel_pen, end->direction));
}

static ALWAYS_INLINE void add_length(struct stroker *stroker, struct line_end start,
                                     struct line_end finish)
{
    if (stroker->length_count++ == 0)
        stroker->first = start;
    else
        paint_join(stroker, &stroker->last, start.direction);
    stroker->last = finish;
}

static void pass_over_line(struct stroker *stroker)
{
    if (stroker->length_count++ == 0)
        stroker->first.is_in_reach = false;
    stroker->last.is_in_reach = false;
}

/* A bit for each side of the box that the point lies beyond. */
static uint8_t sides_passed(struct box box, struct point at)
{
    return (uint8_t)((at.x < box.min.x) | (at.x > box.max.x) << 1 | (at.y < box.min.y) << 2 |
                     (at.y > box.max.y) << 3);
}

/*
 * Lines through these points of the plot, no more than LINES_AT_ONCE. Each stage is a loop of its
 * own, so that one line's square root need not wait for the branches of the line before.
 */
static void stroke_lines(struct stroker *stroker, const struct point *points, size_t count)
{
    const struct transform to_device = *stroker->stroking->to_device;
    const struct box reach = stroker->reach;
    const struct pixel_pen *pixel_pen = stroker->pixel_pen;
    struct point at[LINES_AT_ONCE + 1], directions[LINES_AT_ONCE];
    uint8_t passed[LINES_AT_ONCE + 1], near[LINES_AT_ONCE];
    size_t near_count = 0;
    at[0] = stroker->at;
    passed[0] = sides_passed(reach, at[0]);
    for (size_t i = 0; i < count; i++) {
        at[i + 1] = transform_point(&to_device, points[i]);
        passed[i + 1] = sides_passed(reach, at[i + 1]);
        near[near_count] = (uint8_t)i;
        near_count += (passed[i] & passed[i + 1]) == 0;
    }
    stroker->at = at[count];
    if (pixel_pen->is_hairline) {
        for (size_t k = 0; k < near_count; k++)
            paint_thin(stroker, at[near[k]], at[near[k] + 1]);
        return;
    }
    for (size_t k = 0; k < near_count; k++)
        directions[k] = pixel_pen_direction(pixel_pen, point_sub(at[near[k] + 1], at[near[k]]));
    size_t next = 0;
    for (size_t k = 0; k < near_count; k++) {
        const size_t i = near[k];
        if (i != next)
            pass_over_line(stroker);
        next = i + 1;
        struct point from = at[i], to = at[next];
        if (point_equal(from, to))
            continue;
        add_length(stroker, (struct line_end){from, directions[k], passed[i] == 0},
                   (struct line_end){to, directions[k], passed[next] == 0});
        if ((passed[i] | passed[next]) == 0 || cut_to_near(&from, &to))
            add_bar(stroker->surface, subpoint_of(from), subpoint_of(to),
                    pixel_pen_side(pixel_pen, directions[k]));
    }
    if (next != count)
        pass_over_line(stroker);
}

/* The kernel's arc has a rounded centre, so short lines tie its ends to the true ones. */
static void stroke_thin_arc(const struct stroker *stroker, const struct arc *arc, struct point from,
                            struct point to)
{
    const struct round_shape shape =
        round_shape_of(arc, (struct point){0, 0}, stroker->surface->curve_algorithm);
    paint_round(stroker->surface, &shape, ROUND_OUTLINE, 0, 0);
    if (fabs(arc->sweep_deg) >= 360)
        return;
    const struct arc rounded = {.center = {shape.center_x, shape.center_y},
                                .radii = {shape.radius_x, shape.radius_y}};
    const double inward_deg = copysign(
        lesser(fabs(arc->sweep_deg), 1 / RADIANS_PER_DEGREE / lesser(arc->radii.x, arc->radii.y)),
        arc->sweep_deg);
    if (box_contains(stroker->reach, (struct box){from, from}))
        paint_thin(stroker, from, arc_point(&rounded, arc->start_deg + inward_deg));
    if (box_contains(stroker->reach, (struct box){to, to}))
        paint_thin(stroker, to, arc_point(&rounded, arc->start_deg + arc->sweep_deg - inward_deg));
}

static struct line_end arc_end(const struct stroker *stroker, const struct arc *arc,
                               struct point at)
{
    const struct point ray = pixel_pen_direction(stroker->pixel_pen, point_sub(at, arc->center));
    const double sense = arc->sweep_deg < 0 ? -1 : 1;
    return end_at(stroker, at, (struct point){-ray.y * sense, ray.x * sense});
}

static void stroke_arc(struct stroker *stroker, const struct arc *arc, struct point from,
                       struct point to)
{
    const struct pixel_pen *pixel_pen = stroker->pixel_pen;
    if (pixel_pen->is_hairline) {
        stroke_thin_arc(stroker, arc, from, to);
        return;
    }
    const struct round_shape shape =
        round_shape_of(arc, point_sub(pixel_pen->half_px, (struct point){0.5, 0.5}),
                       stroker->surface->curve_algorithm);
    paint_round(stroker->surface, &shape, ROUND_RING, pixel_pen->width_px, pixel_pen->height_px);
    const struct line_end start = arc_end(stroker, arc, from);
    const struct line_end finish = arc_end(stroker, arc, to);
    add_length(stroker, start, finish);
    if (fabs(arc->sweep_deg) < 360) { /* the ring may stop a pixel short of either end */
        paint_stub(stroker, &start, 0, 1);
        paint_stub(stroker, &finish, 1, 0);
    }
}

/* A butt line too short to hold a pixel's centre still shows. */
static void paint_if_dot(const struct stroker *stroker)
{
    if (stroker->pixel_pen->stroke.cap != CAP_BUTT || stroker->length_count > 1 ||
        stroker->has_arc || !stroker->first.is_in_reach ||
        point_distance(stroker->first.at, stroker->last.at) >= 1)
        return;
    if (stroker->pixel_pen->has_round_dots)
        paint_disc(stroker->surface, stroker->pixel_pen, subpoint_of(stroker->first.at));
    else
        paint_stub(stroker, &stroker->first, 0.5, 0.5);
}

static void finish_subpath(struct stroker *stroker, bool is_closed, uint32_t cuts)
{
    if (stroker->has_step && !stroker->pixel_pen->is_hairline) {
        if (stroker->length_count == 0)
            stroker->first = stroker->last = end_at(stroker, stroker->at, (struct point){1, 0});
        if (is_closed && stroker->length_count > 0) {
            paint_join(stroker, &stroker->last, stroker->first.direction);
        } else {
            if (!(cuts & CUT_AT_START))
                paint_cap(stroker, &stroker->first, -1);
            if (!(cuts & CUT_AT_END))
                paint_cap(stroker, &stroker->last, 1);
        }
        if (cuts == 0)
            paint_if_dot(stroker);
    }
    stroker->has_step = stroker->has_arc = false;
    stroker->length_count = 0;
}

void paint_stroke(const struct surface *surface, const struct stroking *stroking, struct path path,
                  uint32_t cuts)
{
    const struct transform to_device = *stroking->to_device;
    struct stroker stroker = {
        .surface = surface,
        .stroking = stroking,
        .pixel_pen = stroking->pixel_pen,
        .reach = box_grown(box_of_pixels(surface->clip), stroking->pixel_pen->reach_px),
        .join_size = (int64_t)(2 * SUBPIXELS * stroking->pixel_pen->reach_px),
    };
    if (path_is_piece(path))
        stroker.at = transform_point(&to_device, path_start(path));
    while (path.verb_count > 0) {
        const enum path_verb verb = (enum path_verb)path.verbs[0];
        const struct point from = stroker.at;
        if (verb == PATH_MOVE)
            finish_subpath(&stroker, false, cuts);
        if (verb == PATH_ARC) {
            struct path_step step = {0};
            path_next(&path, &step);
            stroker.at = transform_point(&to_device, step.to);
            const struct arc arc = arc_transformed(step.arc, &to_device);
            stroke_arc(&stroker, &arc, from, stroker.at);
            stroker.has_step = stroker.has_arc = true;
            continue;
        }
        size_t count = 1;
        while (verb == PATH_LINE && count < path.verb_count && count < LINES_AT_ONCE &&
               path.verbs[count] == PATH_LINE)
            count++;
        const struct point to = transform_point(&to_device, path.points[0]);
        /* An arc that comes full circle needs no line to close it. */
        if (verb == PATH_MOVE ||
            (verb == PATH_CLOSE && stroker.has_arc && point_distance(from, to) < 0.01))
            stroker.at = to;
        else
            stroke_lines(&stroker, path.points, count);
        stroker.has_step = verb != PATH_MOVE;
        path = (struct path){path.verbs + count, path.points + count, path.verb_count - count,
                             path.point_count - count};
        if (verb == PATH_CLOSE && cuts == 0)
            finish_subpath(&stroker, true, cuts);
    }
    finish_subpath(&stroker, false, cuts);
}
