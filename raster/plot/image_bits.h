/* Black and white that a file stores in more bits is still a scan in black and white. */
#ifndef RASTER_PLOT_IMAGE_BITS_H
#define RASTER_PLOT_IMAGE_BITS_H

#include "raster/plot/image.h"

/* If the image has only black and white, replaces it with one of a bit a pixel. */
bool image_reduce_to_bits(struct image **image, const struct context *context,
                          struct failure *failure);

/* What a mask of black and white paints on white paper; NULL after a failure. */
struct image *image_of_stencil(const struct image *mask, uint32_t rgb,
                               const struct context *context, struct failure *failure);

#endif
