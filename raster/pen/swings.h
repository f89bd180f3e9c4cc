/* Programs such as Inkscape compensate for the blade offset, which must not be done twice. */
#ifndef RASTER_PEN_SWINGS_H
#define RASTER_PEN_SWINGS_H

#include "raster/pen/sketch.h"

/* The offset with which the strokes' corners swing, in device units; 0 if most do not swing. */
double swings_find_offset(const struct sketch *sketch, double units_per_mm);

#endif
