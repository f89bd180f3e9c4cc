/* Hands the regions of a drawing to plotrip-svg-painter. */
#ifndef RASTER_READ_SVG_PAINTER_H
#define RASTER_READ_SVG_PAINTER_H

#include "raster/read/svg/walk.h"

/* Once the walk has ended: has the loose regions measured, and arranges for all to be painted. */
bool svg_paint_later(struct svg_walk *walk);

#endif
