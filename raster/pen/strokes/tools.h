/* Which pen draws a mark, and how it is driven. */
#ifndef RASTER_PEN_STROKES_TOOLS_H
#define RASTER_PEN_STROKES_TOOLS_H

#include "raster/pen/strokes/sketcher.h"

/* The stall or the spare that a pen of the file has to itself; 0 if it goes by colour. */
uint32_t stall_by_number(const struct device *device, const struct style *style);

/* The pen nearest in colour. It warns once of colours that none has. */
uint32_t pen_by_color(struct sketcher *sketcher, uint32_t rgb, double width_plu,
                      int32_t own_number);

/* An option's speed comes first, then the carousel's, then the file's. */
void sketcher_take(struct sketcher *sketcher, uint32_t pen, struct pen_drive file_drive);

#endif
