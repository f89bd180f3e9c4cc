/*
 * A swing passes its corner by the blade's offset, and goes round the corner at that distance, in
 * short steps, on to the next line. A rounded or chamfered corner is never passed.
 */
#include "raster/pen/swings.h"

#define OFFSET_MIN_MM 0.08
#define OFFSET_MAX_MM 5.0
#define PLAIN_SIDE_MIN_MM 2.0
/* In device units: what rounding does to two points. */
#define SLACK 1.5
/* The cosine of 40 degrees. */
#define CORNER_COSINE 0.77

enum { SWING_STEPS_MAX = 24 };

static struct point way_from(const struct spot *spot)
{
    return point_sub(spot_point(spot[1]), spot_point(spot[0]));
}

static struct point unit_of(struct point way)
{
    return point_scale(way, 1 / point_length(way));
}

/* Of a swing from `start` to `end`, between the line before the one and that after the other; or 0.
 */
static double offset_of(const struct spot *start, const struct spot *end)
{
    const struct point in = unit_of(way_from(start - 1)), out = unit_of(way_from(end));
    const struct point turn = point_sub(out, in),
                       chord = point_sub(spot_point(*end), spot_point(*start));
    if (point_dot(in, out) > CORNER_COSINE)
        return 0;
    const double offset = point_dot(chord, turn) / point_dot(turn, turn);
    const double slack = lesser(SLACK + offset / 10, offset / 3);
    if (!(point_distance(chord, point_scale(turn, offset)) < slack) ||
        lesser(point_length(way_from(start - 1)), point_length(way_from(end))) < 2 * offset)
        return 0;
    const struct point corner = point_sub(spot_point(*start), point_scale(in, offset));
    for (const struct spot *spot = start; spot < end; spot++)
        if (fabs(point_distance(spot_point(*spot), corner) - offset) > slack ||
            point_length(way_from(spot)) > offset + slack)
            return 0;
    return offset;
}

static bool is_plain_corner(const struct spot *spot, double units_per_mm)
{
    return lesser(point_length(way_from(spot - 1)), point_length(way_from(spot))) >=
           PLAIN_SIDE_MIN_MM * units_per_mm;
}

double swings_find_offset(const struct sketch *sketch, double units_per_mm)
{
    size_t swing_count = 0, plain_count = 0;
    double offsets = 0;
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct spot *spots = stroke_spots(sketch, &sketch->strokes.items[i]);
        const struct spot *last = spots + sketch->strokes.items[i].count - 1;
        for (const struct spot *start = spots + 1; start < last; start++) {
            const struct point in = way_from(start - 1), out = way_from(start);
            const double dot = point_dot(in, out);
            if (dot > 0 && dot > CORNER_COSINE * point_length(in) * point_length(out))
                continue;
            double offset = 0;
            const struct spot *end = start;
            while (offset == 0 && ++end < last && end <= start + SWING_STEPS_MAX &&
                   2 * spot_distance_squared(end[-1], *end) <
                       spot_distance_squared(start[-1], *start) &&
                   spot_distance(*start, *end) < 2.5 * OFFSET_MAX_MM * units_per_mm)
                offset = offset_of(start, end);
            if (offset >= OFFSET_MIN_MM * units_per_mm && offset <= OFFSET_MAX_MM * units_per_mm) {
                swing_count++;
                offsets += offset;
                start = end;
            } else {
                plain_count += is_plain_corner(start, units_per_mm);
            }
        }
    }
    return swing_count >= 2 && swing_count > 2 * plain_count ? offsets / (double)swing_count : 0;
}
