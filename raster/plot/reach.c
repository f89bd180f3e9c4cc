#include "raster/plot/reach.h"

#include "raster/plot/trace.h"

#define TOLERANCE_PLU 1.0

/* +1 or -1 if the line crosses the ray from the point towards +X. */
static int crossing(struct point point, struct point from, struct point to)
{
    const int direction = (to.y > point.y) - (from.y > point.y);
    const double side = point_cross(point_sub(to, from), point_sub(point, from));
    return direction * side > 0 ? direction : 0;
}

static bool stroke_touches(struct path polyline, struct box box)
{
    for (struct path_step step = {0}; path_next(&polyline, &step);)
        if (step.verb != PATH_MOVE && box_touches_line(box, step.from, step.to))
            return true;
    return false;
}

/* A box that no edge touches is all inside, or all outside. */
static bool fill_touches(struct path polyline, enum fill_rule rule, struct box box)
{
    int64_t winding = 0;
    struct point start = {0, 0};
    for (struct path_step step = {0}; path_next(&polyline, &step);) {
        if (step.verb == PATH_MOVE) {
            start = step.to;
            continue;
        }
        const bool is_last = polyline.verb_count == 0 || polyline.verbs[0] == PATH_MOVE;
        if (box_touches_line(box, step.from, step.to) ||
            (is_last && box_touches_line(box, step.to, start)))
            return true;
        winding += crossing(box.min, step.from, step.to) +
                   (is_last ? crossing(box.min, step.to, start) : 0);
    }
    return winding_is_inside(rule, winding);
}

static bool path_reaches(const struct plot *plot, const struct mark *mark, struct box visible)
{
    const struct style *style = mark_style(plot, mark);
    const bool is_stroke = mark->kind == MARK_STROKE;
    const struct box near =
        box_grown(visible, TOLERANCE_PLU + (is_stroke ? stroke_reach_plu(&style->stroke) : 0));
    struct path_room room;
    struct path_buffer flat = {0};
    struct failure failure = {0};
    const bool reaches =
        !trace_flatten(mark_path(plot, mark, &room), TOLERANCE_PLU, near, &flat, &failure) ||
        (is_stroke ? stroke_touches(path_view(&flat), near)
                   : fill_touches(path_view(&flat), style->fill_rule, near));
    path_free(&flat);
    return reaches;
}

static bool block_has_ink(const struct image *image, uint32_t column, uint32_t row,
                          struct image_box within)
{
    uint32_t rgb[IMAGE_BLOCK_AREA];
    struct failure failure = {0};
    if (image_block_is_plain(image, column, row, rgb))
        return rgb[0] != RGB_WHITE;
    if (!image_read_block(image, column, row, rgb, &failure))
        return true;
    for (uint32_t i = 0; i < IMAGE_BLOCK_AREA; i++) {
        const uint32_t x = column * IMAGE_BLOCK_PX + i % IMAGE_BLOCK_PX;
        const uint32_t y = row * IMAGE_BLOCK_PX + i / IMAGE_BLOCK_PX;
        if (x >= within.left && x < within.right && y >= within.top && y < within.bottom &&
            rgb[i] != RGB_WHITE)
            return true;
    }
    return false;
}

/* Its mask is not read, and of a slanted image it reads more than is visible. */
static bool image_reaches(const struct placed_image *placed, struct box visible)
{
    const struct transform to_pixels = transform_inverse(placed->pixels_to_plu);
    const struct box box = box_round_transformed(&to_pixels, visible);
    const double width = image_width_px(placed->image), height = image_height_px(placed->image);
    const struct image_box within = {
        (uint32_t)clamp(box.min.x, 0, width), (uint32_t)clamp(box.min.y, 0, height),
        (uint32_t)clamp(ceil(box.max.x), 0, width), (uint32_t)clamp(ceil(box.max.y), 0, height)};
    for (uint32_t row = within.top / IMAGE_BLOCK_PX; row * IMAGE_BLOCK_PX < within.bottom; row++)
        for (uint32_t column = within.left / IMAGE_BLOCK_PX; column * IMAGE_BLOCK_PX < within.right;
             column++)
            if (block_has_ink(placed->image, column, row, within))
                return true;
    return false;
}

bool mark_reaches(const struct plot *plot, const struct mark *mark, struct box within)
{
    const struct style *style = mark_style(plot, mark);
    const struct box visible = box_intersection(style->window, within);
    if (!mark_may_reach(plot, mark, within))
        return false;
    if (mark->kind != MARK_IMAGE)
        return box_contains(visible, mark_box(plot, mark)) || path_reaches(plot, mark, visible);
    const struct placed_image *placed = mark_image(plot, mark);
    if (!transform_keeps_boxes(&placed->pixels_to_plu) &&
        !path_reaches(plot, mark, box_intersection(visible, mark_box(plot, mark))))
        return false;
    return !image_white_stays_white(&style->ink) ||
           image_reaches(placed, mark_ink_box(plot, mark, within));
}
