#include "raster/pen/strokes/contours.h"

#include <string.h>

#include "raster/layout/pens.h"

#define FLAT_PLU 1e-3

static bool have_one_path(const struct plot *plot, const struct mark *a, const struct mark *b)
{
    const struct style *style = mark_style(plot, a), *other = mark_style(plot, b);
    if (a->range.verb_count != b->range.verb_count ||
        a->range.point_count != b->range.point_count || style->clip != other->clip ||
        !box_contains(style->window, other->window) || !box_contains(other->window, style->window))
        return false;
    struct path_room rooms[2];
    const struct path first = mark_path(plot, a, &rooms[0]), second = mark_path(plot, b, &rooms[1]);
    bool is_same = memcmp(first.verbs, second.verbs, first.verb_count) == 0;
    for (size_t i = 0; is_same && i < first.point_count; i++)
        is_same = point_distance(first.points[i], second.points[i]) < FLAT_PLU;
    return is_same;
}

/* A fill that is white or off is not cut, so its stroke must be. */
bool stroke_has_cut_fill(const struct plot *plot, const struct mark *mark,
                         const struct mark *background)
{
    const size_t index = (size_t)(mark - plot->marks.items);
    for (size_t i = index - (index > 0); i <= index + 1 && i < plot->marks.count; i++) {
        const struct mark *twin = &plot->marks.items[i];
        if (twin->kind == MARK_FILL && mark_leaves_ink(plot, twin) &&
            mark_style(plot, twin)->ink.pen != UNCUT_PEN && have_one_path(plot, mark, twin) &&
            twin != background)
            return true;
    }
    return false;
}

bool subpath_is_flat(struct path subpath)
{
    struct point way = {0, 0};
    for (size_t i = 1; i < subpath.point_count; i++) {
        const struct point offset = point_sub(subpath.points[i], subpath.points[0]);
        if (fabs(point_cross(way, offset)) > FLAT_PLU * point_length(way))
            return false;
        if (point_dot(offset, offset) > point_dot(way, way))
            way = offset;
    }
    return true;
}
