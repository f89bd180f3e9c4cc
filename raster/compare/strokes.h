/* Makes the pixels of a plot tell its pens' widths, and not the order of its strokes. */
#ifndef RASTER_COMPARE_STROKES_H
#define RASTER_COMPARE_STROKES_H

#include "raster/compare/shade.h"

/*
 * A width goes into the low bits of a stroke's colour, since two pens may be less than a pixel
 * apart. Strokes then come after fills, in the order of those colours, but pass nothing that
 * erases. If `fills_hide` they pass no fill either: a small image may have become fills in the
 * other plot.
 */
bool strokes_make_comparable(struct plot *plot, struct shading *shading, bool fills_hide,
                             struct failure *failure);

/* The width and SHADE_DASHED that a pixel's colour carries, as part of a shade. */
uint32_t strokes_shade_in(const struct shading *shading, uint32_t rgb);

#endif
