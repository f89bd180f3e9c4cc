/* Makes the pixels of a plot tell its pens' widths, and not the order of its strokes. */
#ifndef RASTER_COMPARE_STROKES_H
#define RASTER_COMPARE_STROKES_H

#include "raster/compare/shade.h"

/*
 * Whether it has an image, or erases after it has drawn lines. Another language may say that with
 * plain fills, so the fills of both plots must then hide what they hid.
 */
bool paint_order_matters(const struct plot *plot);

/*
 * A width goes into the low bits of a stroke's colour, since two pens may be less than a pixel
 * apart. Strokes are put in the order of those colours, and after the fills unless `fills_hide`.
 */
bool strokes_make_comparable(struct plot *plot, struct shading *shading, bool fills_hide,
                             struct failure *failure);

/* The width and SHADE_DASHED that a pixel's colour carries, as part of a shade. */
uint32_t strokes_shade_in(const struct shading *shading, uint32_t rgb);

#endif
