#include "raster/pen/order/pieces.h"

/* Once a sheet has gained so many strokes, the rest stay whole. */
enum { ADDED_STROKES_MAX = 1 << 18 };

static bool is_parted(const struct sketch *sketch, const struct pen_stroke *stroke, bool has_blade,
                      double back)
{
    return (!has_blade || tool_is_weeding(stroke->pen)) &&
           box_width(spots_box(stroke_spots(sketch, stroke), stroke->count)) > back;
}

/* `*band` is where the last piece lies, in lengths from the origin. */
static bool add_line(struct sketch *pieces, struct point from, struct point to, double length,
                     int64_t *band, struct failure *failure)
{
    const uint32_t pen = pieces->strokes.items[pieces->strokes.count - 1].pen;
    while (to.x < (double)*band * length || to.x > (double)(*band + 1) * length) {
        const bool goes_on = to.x > from.x;
        const double x = (double)(*band + goes_on) * length;
        const struct spot at =
            spot_nearest(point_between(from, to, (x - from.x) / (to.x - from.x)));
        if (!sketch_line(pieces, at, failure) ||
            (pieces->strokes.items[pieces->strokes.count - 1].count > 1 &&
             !sketch_move(pieces, pen, at, failure)))
            return false;
        *band += goes_on ? 1 : -1;
    }
    return sketch_line(pieces, spot_nearest(to), failure);
}

bool pieces_make(const struct sketch *sketch, bool has_blade, double back, struct sketch *pieces,
                 struct failure *failure)
{
    const struct pen_stroke *strokes = sketch->strokes.items;
    bool has_long = false;
    for (size_t i = 0; !has_long && i < sketch->strokes.count; i++)
        has_long = is_parted(sketch, &strokes[i], has_blade, back);
    const double length = greater(floor(back / 2), 1);
    for (size_t i = 0; has_long && i < sketch->strokes.count; i++) {
        const struct spot *spots = stroke_spots(sketch, &strokes[i]);
        const bool is_long = pieces->strokes.count < i + ADDED_STROKES_MAX &&
                             is_parted(sketch, &strokes[i], has_blade, back);
        int64_t band = (int64_t)floor(spots[0].x / length);
        if (!sketch_move(pieces, strokes[i].pen, spots[0], failure))
            return false;
        for (uint32_t k = 1; k < strokes[i].count; k++)
            if (!(is_long ? add_line(pieces, spot_point(spots[k - 1]), spot_point(spots[k]), length,
                                     &band, failure)
                          : sketch_line(pieces, spots[k], failure)))
                return false;
    }
    return true;
}
