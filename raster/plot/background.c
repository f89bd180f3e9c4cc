#include "raster/plot/background.h"

/* Programs round the page's size and the rectangle's separately. */
#define PAGE_SLACK_PLU (0.5 * PLU_PER_MM)
#define FLAT_PLU 1e-3

enum { RECTANGLE_POINTS_MAX = 6 };

static bool fills_page(const struct plot *plot, const struct mark *mark)
{
    if (mark->kind != MARK_FILL || mark->range.point_count > RECTANGLE_POINTS_MAX ||
        mark_style(plot, mark)->clip != NO_CLIP)
        return false;
    struct path_room room;
    const struct path path = mark_path(plot, mark, &room);
    const struct box page = box_grown(plot->sheet, -PAGE_SLACK_PLU);
    bool is_upright = path_is_polyline(path) && path.point_count >= 4;
    for (size_t i = 0; is_upright && i < path.point_count; i++) {
        const struct point way = point_sub(path.points[(i + 1) % path.point_count], path.points[i]);
        is_upright = lesser(fabs(way.x), fabs(way.y)) < FLAT_PLU;
    }
    return is_upright &&
           box_contains(box_intersection(path_box(path), mark_style(plot, mark)->window), page);
}

const struct mark *plot_background(const struct plot *plot)
{
    for (size_t i = 0; plot->is_document && i + 1 < plot->marks.count; i++)
        if (mark_leaves_ink(plot, &plot->marks.items[i]))
            return fills_page(plot, &plot->marks.items[i]) ? &plot->marks.items[i] : NULL;
    return NULL;
}
