#ifndef RASTER_PLOT_BACKGROUND_H
#define RASTER_PLOT_BACKGROUND_H

#include "raster/plot/plot.h"

/*
 * A document's first ink, if that is a filled rectangle as large as the page with other marks on
 * it; or NULL. To a blade it is the paper.
 */
const struct mark *plot_background(const struct plot *plot);

#endif
