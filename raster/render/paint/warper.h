/* Paints an image under any affine map, and through its mask if it has one. */
#ifndef RASTER_RENDER_PAINT_WARPER_H
#define RASTER_RENDER_PAINT_WARPER_H

#include "raster/render/paint/texture.h"

static inline bool image_needs_warping(const struct placed_image *placed)
{
    return placed->mask != NULL || !transform_keeps_boxes(&placed->pixels_to_plu);
}

/* `box` is round the image. The page is RGB or halftoned. */
bool paint_warped_image(const struct paint_context *paint, const struct placed_image *placed,
                        struct pixel_box box, struct failure *failure);

#endif
