/* The text of a region stays in the plot unseen, to be searched. */
#ifndef RASTER_READ_SVG_HIDDEN_TEXT_H
#define RASTER_READ_SVG_HIDDEN_TEXT_H

#include "raster/read/svg/regions.h"

/* Moves it from the region's `text_box` to where the painter has set it. */
void svg_fit_hidden_text(struct plot *plot, const struct svg_region *region);

#endif
