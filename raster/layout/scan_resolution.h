#ifndef RASTER_LAYOUT_SCAN_RESOLUTION_H
#define RASTER_LAYOUT_SCAN_RESOLUTION_H

#include "raster/layout/layout.h"

/*
 * Gives the layout the resolution of a scan that is alone on its page, so that it keeps its own
 * pixels, unless the format, an option or the placement has other needs.
 */
void layout_follow_scan(struct layout *layout, const struct placement *placement);

#endif
