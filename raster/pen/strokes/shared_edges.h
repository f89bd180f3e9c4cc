/*
 * Where two cuts run together a blade goes only once, unless their tools differ. A contour keeps
 * the edge from an open line, and otherwise the larger does.
 */
#ifndef RASTER_PEN_STROKES_SHARED_EDGES_H
#define RASTER_PEN_STROKES_SHARED_EDGES_H

#include "raster/base/work_meter.h"
#include "raster/pen/strokes/sketcher.h"
#include "raster/plot/rings.h"

/* Rings of one colour share nothing. Its high 32 bits are the tool. `sheet` gets freeing cuts. */
bool shared_edges_draw(struct sketch *sheet, struct sketcher *sketcher,
                       const struct rings *contours, struct work_meter *meter,
                       struct failure *failure);

/* For the strokes of a sheet. Where the file's order is kept, only for its weeding boxes. */
bool shared_edges_drop(struct sketch *sheet, const struct device *device, struct work_meter *meter,
                       struct failure *failure);

#endif
