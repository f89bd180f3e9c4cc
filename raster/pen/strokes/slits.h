/* Rounding leaves slits where areas were meant to meet, and spikes where one was to hide another.
 */
#ifndef RASTER_PEN_STROKES_SLITS_H
#define RASTER_PEN_STROKES_SLITS_H

#include "raster/base/work_meter.h"
#include "raster/plot/rings.h"

/* Takes both out of welded contours. Two of one colour that only a slit parts become one. */
bool slits_close(struct rings *contours, struct work_meter *meter, struct failure *failure);

#endif
