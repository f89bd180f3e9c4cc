/*
 * Each pass is the centre line moved sideways. It goes round the outside of a corner as the join
 * asks and cuts across the inside, where it stays under other ink. Passes run back and forth
 * without a lift.
 */
#include "raster/pen/strokes/line.h"

/* A line up to this many pens wide takes one pass. */
#define ONE_PASS_WIDTHS 1.5
#define ROUND_STEP_RAD 0.3

struct pass {
    struct sketcher *sketcher;
    const struct stroke *stroke;
    struct path line;
    bool is_closed, is_reversed;
    double radius; /* the offset of the outermost passes */
    double offset; /* to the left of the way that the pen goes */
    bool has_begun;
};

static struct point vertex(const struct pass *pass, size_t index)
{
    return pass->line.points[pass->is_reversed ? pass->line.point_count - 1 - index : index];
}

/* False, leaving `*heading` alone, if the line that ends at this vertex has no length. */
static bool heading_into(const struct pass *pass, size_t index, struct point *heading)
{
    const struct point way = point_sub(vertex(pass, index), vertex(pass, index - 1));
    const double length = point_length(way);
    if (length > 0)
        *heading = point_scale(way, 1 / length);
    return length > 0;
}

/* Goes to the side of `center`, and `ahead` of it. */
static bool visit(struct pass *pass, struct point center, struct point heading, double ahead,
                  struct failure *failure)
{
    const struct point left = {-heading.y, heading.x};
    const struct point to =
        point_add(center, point_add(point_scale(left, pass->offset), point_scale(heading, ahead)));
    if (pass->has_begun)
        return sketcher_line(pass->sketcher, to, failure);
    sketcher_move(pass->sketcher, to);
    pass->has_begun = true;
    return true;
}

static double cap_reach(const struct pass *pass)
{
    switch (pass->stroke->cap) {
    case CAP_SQUARE:
        return pass->radius;
    case CAP_TRIANGLE:
        return pass->radius - fabs(pass->offset);
    case CAP_ROUND:
        return sqrt(greater(pass->radius * pass->radius - pass->offset * pass->offset, 0));
    default:
        return 0;
    }
}

static bool follow_join(struct pass *pass, struct point corner, struct point in, struct point out,
                        struct failure *failure)
{
    struct point outline[JOIN_POINTS_MAX];
    const double half = fabs(pass->offset);
    const size_t count =
        stroke_join_outline(pass->stroke, point_scale(in, half), point_scale(out, half), outline);
    /* The first and last points of a mitre lie on the straight way to the others. */
    const size_t skipped = count > 2 && pass->stroke->join != JOIN_TRIANGLE;
    /* A line that turns right back has no outer side, so either may have been taken. */
    const bool is_backwards = point_cross(in, outline[0]) * pass->offset < 0;
    for (size_t i = skipped; i + skipped < count; i++)
        if (!sketcher_line(pass->sketcher,
                           point_add(corner, outline[is_backwards ? count - 1 - i : i]), failure))
            return false;
    return true;
}

static bool turn_corner(struct pass *pass, struct point corner, struct point in, struct point out,
                        struct failure *failure)
{
    const double turn_rad = atan2(point_cross(in, out), point_dot(in, out));
    if (fabs(turn_rad) < ROUND_STEP_RAD)
        return visit(pass, corner, in, -pass->offset * tan(turn_rad / 2), failure);
    const bool is_outside = turn_rad * pass->offset < 0;
    const enum line_join join = pass->stroke->join;
    if (is_outside && join != JOIN_ROUND && join != JOIN_NONE)
        return follow_join(pass, corner, in, out, failure);

    const int step_count =
        is_outside && join == JOIN_ROUND ? (int)ceil(fabs(turn_rad) / ROUND_STEP_RAD) : 1;
    for (int step = 0; step <= step_count; step++) {
        const struct transform turn =
            transform_rotation(turn_rad * step / step_count / RADIANS_PER_DEGREE);
        if (!visit(pass, corner, transform_vector(&turn, in), 0, failure))
            return false;
    }
    return true;
}

static bool draw_pass(struct pass *pass, struct failure *failure)
{
    const size_t count = pass->line.point_count;
    struct point first = {pass->is_reversed ? -1 : 1, 0};
    size_t index = 1;
    while (index < count && !heading_into(pass, index, &first))
        index++;
    const double reach = pass->is_closed ? 0 : cap_reach(pass);
    if (!sketcher_charge(pass->sketcher, (double)count, failure) ||
        !visit(pass, vertex(pass, 0), first, -reach, failure))
        return false;

    struct point in = first;
    for (index++; index < count; index++) {
        struct point out = in;
        if (!heading_into(pass, index, &out))
            continue;
        if (!turn_corner(pass, vertex(pass, index - 1), in, out, failure))
            return false;
        in = out;
    }
    const struct point end = vertex(pass, count - 1);
    if (pass->is_closed)
        return turn_corner(pass, end, in, first, failure) && visit(pass, end, first, 0, failure);
    return visit(pass, end, in, reach, failure);
}

/* The offsets at which a pass can be seen, so that a vast pen costs no more than the sheet. */
static void narrow_offsets(const struct pass *pass, double *least, double *most)
{
    const struct box seen = pass->sketcher->visible;
    const struct box line = path_box(pass->line);
    const double farthest = point_distance(box_union(seen, line).min, box_union(seen, line).max);
    *least = greater(*least, -farthest);
    *most = lesser(*most, farthest);
}

static bool draw_wide(struct sketcher *sketcher, struct path line, const struct stroke *stroke,
                      double pen_width, struct failure *failure)
{
    struct pass pass = {
        .sketcher = sketcher,
        .stroke = stroke,
        .line = line,
        .is_closed = line.point_count > 3 && point_equal(line.points[0], path_end(line)),
        .radius = (stroke->width_plu - pen_width) / 2,
    };
    double least = -pass.radius;
    double most = pass.radius;
    narrow_offsets(&pass, &least, &most);
    const double gaps = greater(ceil((most - least) / pen_width - 1e-6), 1);
    if (!sketcher_charge(sketcher, gaps, failure))
        return false;
    for (uint64_t number = 0; number <= (uint64_t)gaps; number++) {
        const double offset = least + (most - least) * (double)number / gaps;
        pass.is_reversed = !pass.is_closed && number % 2 == 1;
        pass.offset = pass.is_reversed ? -offset : offset;
        if (!draw_pass(&pass, failure))
            return false;
    }
    return true;
}

static bool draw_thin(struct sketcher *sketcher, struct path line, struct failure *failure)
{
    sketcher_move(sketcher, line.points[0]);
    for (size_t i = 1; i < line.point_count; i++) {
        if (!sketcher_line(sketcher, line.points[i], failure))
            return false;
    }
    return true;
}

bool line_draw(struct sketcher *sketcher, struct path polyline, const struct stroke *stroke,
               struct failure *failure)
{
    const double pen_width = sketcher_pen_width(sketcher);
    const bool is_wide = stroke->width_plu > ONE_PASS_WIDTHS * pen_width;
    for (struct path line; polyline_take_subpath(&polyline, &line);) {
        if (line.point_count > 1 &&
            !(is_wide ? draw_wide(sketcher, line, stroke, pen_width, failure)
                      : draw_thin(sketcher, line, failure)))
            return false;
    }
    return true;
}
