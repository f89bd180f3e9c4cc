/* The result without an image: the drawing's own marks in gray, and the changes as areas over them.
 */
#ifndef RASTER_COMPARE_OVERLAY_H
#define RASTER_COMPARE_OVERLAY_H

#include "raster/compare/picture.h"

/* False if the plot cannot be made gray, or the changes are so many that an image is smaller. */
bool overlay_suits(const struct plot *plot, const struct picture_setup *setup);

bool overlay_apply(struct plot *plot, const struct picture_setup *setup, struct failure *failure);

#endif
