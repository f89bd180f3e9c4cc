/* SVG asks that an enlarged image be smoothed. The painters copy pixels, so it gets finer ones. */
#ifndef RASTER_READ_SVG_SMOOTHING_H
#define RASTER_READ_SVG_SMOOTHING_H

#include "raster/plot/plot.h"

/*
 * Replaces the image and its mask, if their pixels would be large enough to see. `to_plot` maps
 * the unit square. They stay the caller's to free, also after a failure.
 */
bool svg_smooth_image(struct placed_image *image, const struct transform *to_plot,
                      const struct context *context, struct failure *failure);

#endif
