#include "raster/render/paint/pixel_pen.h"

#include "raster/render/paint/round.h"

#define HAIRLINE_BELOW_PX 1.5
#define ROUND_DOTS_UP_TO_PLU 14.01 /* 0.35 mm */

/* With these, every corner of a stroke whose centre line is near stays within the kernels' range.
 */
#define WIDTH_MAX_PX 4194304.0
#define MITER_LIMIT_MAX 64.0

/* The kernels' discs have odd diameters. An even one is theirs with its middle doubled. */
static struct round_shape odd_disc(const struct pixel_pen *pixel_pen, int32_t left, int32_t top)
{
    const int32_t radius_x = (pixel_pen->width_px - 1) / 2;
    const int32_t radius_y = (pixel_pen->height_px - 1) / 2;
    return (struct round_shape){left + radius_x, top + radius_y, radius_x,
                                radius_y,        SECTOR_WHOLE,   CURVE_AUTO};
}

static bool has_sprite(const struct pixel_pen *pixel_pen)
{
    return max32(pixel_pen->width_px, pixel_pen->height_px) <= PIXEL_PEN_SPRITE_MAX_PX;
}

static void make_sprite(struct pixel_pen *pixel_pen)
{
    const struct round_shape disc = odd_disc(pixel_pen, 0, 0);
    struct span spans[PIXEL_PEN_SPRITE_MAX_PX * ROUND_SPANS_PER_ROW];
    const size_t count = disc_spans(&disc, (struct rows){0, disc.radius_y + 1}, spans);
    for (size_t i = 0; i < count; i++)
        pixel_pen->insets[MICROTILE_ROWS + spans[i].y] =
            pixel_pen->insets[MICROTILE_ROWS + pixel_pen->height_px - 1 - spans[i].y] =
                (uint8_t)spans[i].left;
}

struct pixel_pen pixel_pen_of(const struct stroke *stroke, struct point scale, double min_width_px)
{
    const double width = clamp(stroke->width_plu * scale.x, min_width_px, WIDTH_MAX_PX);
    const double height = clamp(stroke->width_plu * scale.y, min_width_px, WIDTH_MAX_PX);
    struct pixel_pen pixel_pen = {
        .is_hairline = greater(width, height) < HAIRLINE_BELOW_PX,
        .has_round_dots = stroke->width_plu <= ROUND_DOTS_UP_TO_PLU,
        .width_px = (int32_t)(width + 0.5),
        .height_px = (int32_t)(height + 0.5),
        .stroke = *stroke,
    };
    pixel_pen.half_px = (struct point){pixel_pen.width_px / 2.0, pixel_pen.height_px / 2.0};
    pixel_pen.stroke.miter_limit = clamp(stroke->miter_limit, 1, MITER_LIMIT_MAX);
    struct stroke in_pixels = pixel_pen.stroke;
    in_pixels.width_plu = max32(pixel_pen.width_px, pixel_pen.height_px);
    /* Arcs lie up to two pixels off, as their centres and radii are rounded. */
    pixel_pen.reach_px = 2 + (pixel_pen.is_hairline ? 0 : stroke_reach_plu(&in_pixels));
    if (has_sprite(&pixel_pen))
        make_sprite(&pixel_pen);
    return pixel_pen;
}

static ALWAYS_INLINE void put_sprite(enum brush_kind kind, const struct surface *surface,
                                     const uint8_t *insets, struct pixel_box box)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    uint8_t *row = canvas_row(surface->canvas, box.top);
    for (int32_t y = box.top; y < box.bottom; y++, row += stride, insets++)
        put_run(kind, surface, flip, row, y, (uint32_t)(box.left + *insets),
                (uint32_t)(box.right - box.left - 2 * *insets));
}

void paint_disc(const struct surface *surface, const struct pixel_pen *pixel_pen,
                struct subpoint center)
{
    const int32_t left = pixel_from(center.x - (int64_t)pixel_pen->width_px * (SUBPIXELS / 2));
    const int32_t top = pixel_from(center.y - (int64_t)pixel_pen->height_px * (SUBPIXELS / 2));
    const struct pixel_box box = pixel_box_intersection(
        surface->clip,
        (struct pixel_box){left, top, left + pixel_pen->width_px, top + pixel_pen->height_px});
    if (pixel_box_is_empty(box))
        return;
    if (has_sprite(pixel_pen) && box.right - box.left == pixel_pen->width_px) {
        const uint8_t *insets = pixel_pen->insets + MICROTILE_ROWS + (box.top - top);
        if (surface->microtiles != NULL) {
            const struct microtile_grid grid =
                surface_touch_microtiles(surface, box.left, box.right);
            surface->microtiles->disc(&grid, box, insets);
        } else if (surface->runs != NULL) {
            for (int32_t y = box.top; y < box.bottom; y++, insets++)
                run_list_add_span(surface->runs,
                                  (struct span){y, box.left + *insets, box.right - *insets});
            run_list_end_spans(surface->runs);
        } else {
            canvas_touch(surface->canvas, box.left, box.right);
            FOR_BRUSH_KIND(put_sprite, surface, insets, box);
        }
        return;
    }
    for (int32_t down = 0; down <= 1 - pixel_pen->height_px % 2; down++)
        for (int32_t right = 0; right <= 1 - pixel_pen->width_px % 2; right++) {
            const struct round_shape disc = odd_disc(pixel_pen, left + right, top + down);
            paint_round(surface, &disc, ROUND_DISC, 0, 0);
        }
}
