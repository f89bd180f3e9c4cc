#include "raster/read/rtl/strips.h"

#include <string.h>

/* How far off a row may lie and still join an image, in pixels. */
#define JOIN_SLACK_PX 0.01

bool strip_zero_is_clear(const struct strip_look *look)
{
    return look->style.ink.image_white_is_clear && look->layout.palette[0] == RGB_WHITE;
}

static bool looks_are_equal(const struct strip_look *a, const struct strip_look *b)
{
    return a->width_px == b->width_px && point_equal(a->across, b->across) &&
           point_equal(a->down, b->down) && point_equal(a->style.anchor, b->style.anchor) &&
           memcmp(&a->style.ink, &b->style.ink, sizeof a->style.ink) == 0 &&
           memcmp(&a->layout, &b->layout, sizeof a->layout) == 0;
}

bool strips_set_look(struct plotter *plotter, struct strips *strips, const struct strip_look *look,
                     struct failure *failure)
{
    strips->is_in_step = false;
    if (looks_are_equal(&strips->look, look))
        return true;
    const bool is_flushed = strips_flush(plotter, strips, failure);
    strips->look = *look;
    return is_flushed;
}

/* How many rows lie between the pending image and a row; negative if the row cannot join it. */
static double rows_between(const struct strips *strips, struct point corner)
{
    const struct strip_look *look = &strips->look;
    const struct point offset = point_sub(corner, strips->corner);
    const double column = point_dot(offset, look->across) / point_dot(look->across, look->across);
    const double row = point_dot(offset, look->down) / point_dot(look->down, look->down);
    if (fabs(column) > JOIN_SLACK_PX || fabs(row - round(row)) > JOIN_SLACK_PX)
        return -1;
    const double gap = round(row) - strips->row_count;
    return gap == 0 || (gap < IMAGE_BLOCK_PX && strip_zero_is_clear(look)) ? gap : -1;
}

/* An image takes time and memory by whole blocks. */
static double pixels_counted(uint32_t width_px, double row_count)
{
    return ceil((double)width_px / IMAGE_BLOCK_PX) * ceil(row_count / IMAGE_BLOCK_PX) *
           IMAGE_BLOCK_AREA;
}

static bool add_zero_rows(struct strips *strips, uint32_t count, struct failure *failure)
{
    strips->row_count += count;
    strips->is_in_step = false;
    return image_add_zero_rows(strips->builder, count, failure);
}

/* Makes the pending image one whose next row is at `corner`. */
static bool reach_corner(struct plotter *plotter, struct strips *strips, struct point corner,
                         struct failure *failure)
{
    const double gap = strips->row_count > 0 ? rows_between(strips, corner) : -1;
    if (gap >= 0)
        return gap == 0 || add_zero_rows(strips, (uint32_t)gap, failure);
    if (!strips_flush(plotter, strips, failure) ||
        (strips->builder == NULL &&
         (strips->builder = image_builder_create(plotter->reader.context, failure)) == NULL))
        return false;
    strips->corner = corner;
    strips->width_px = strips->look.width_px;
    strips->last_used_px = 0;
    strips->is_in_step = false;
    return image_begin(strips->builder, &strips->look.layout, failure);
}

bool strips_add_rows(struct plotter *plotter, struct strips *strips, const struct strip_row *row,
                     uint32_t count, struct failure *failure)
{
    if (row->used_px == 0 && (strips->look.width_px == 0 || strip_zero_is_clear(&strips->look))) {
        strips->is_in_step = false;
        return true;
    }
    if (!reach_corner(plotter, strips, row->corner, failure))
        return false;
    if (row->used_px > strips->width_px)
        strips->width_px = row->used_px;
    const double pixels =
        strips->page_pixels + pixels_counted(strips->width_px, (double)strips->row_count + count);
    if (!limit_allows_images(&plotter->reader.context->limits, pixels / 1e6,
                             input_stored_bytes(&plotter->reader.input), failure))
        return false;

    uint32_t start_px = row->changed_start_px, end_px = row->changed_end_px;
    if (!strips->is_in_step) {
        start_px = 0;
        end_px = row->used_px > strips->last_used_px ? row->used_px : strips->last_used_px;
    }
    strips->last_used_px = row->used_px;
    strips->is_in_step = true;
    strips->row_count += count;
    return image_add_rows(strips->builder, row->planes, start_px, end_px, count, failure);
}

bool strips_flush(struct plotter *plotter, struct strips *strips, struct failure *failure)
{
    if (strips->row_count == 0)
        return true;
    const struct strip_look *look = &strips->look;
    strips->page_pixels += pixels_counted(strips->width_px, strips->row_count);
    strips->row_count = 0;
    const struct placed_image placed = {
        .image = image_finish(strips->builder, strips->width_px, failure),
        .pixels_to_plu = {look->across.x, look->down.x, look->across.y, look->down.y,
                          strips->corner.x, strips->corner.y}};
    if (placed.image == NULL)
        return false;
    if (look->style.ink.image_white_is_clear && image_ink_box(placed.image).right == 0) {
        image_free(placed.image);
        return true;
    }
    return plotter_add_image(plotter, &look->style, placed, failure);
}

void strips_free(struct strips *strips)
{
    image_builder_free(strips->builder);
}
