/* Paints an image into a band, block by block. Each pixel takes the sample under its centre. */
#ifndef RASTER_RENDER_PAINT_SAMPLER_H
#define RASTER_RENDER_PAINT_SAMPLER_H

#include "raster/render/paint/texture.h"

/* For an upright image with no mask. */
bool paint_image(const struct paint_context *paint, const struct placed_image *placed,
                 struct failure *failure);

/* Whether an image is a stencil that is upright, of black and white, and not made smaller. */
bool image_is_sharp_stencil(const struct gstate *gstate, const struct placed_image *placed);

/* Sets the bits where such a stencil is opaque. The surface has BIT_BRUSH, and no microtiles. */
bool paint_sharp_stencil(const struct paint_context *paint, const struct placed_image *placed,
                         struct failure *failure);

/* Notes the colours that the gstate paints with the image. */
void image_note_colors(const struct gstate *gstate, const struct placed_image *placed,
                       struct color_map *color_map);

#endif
