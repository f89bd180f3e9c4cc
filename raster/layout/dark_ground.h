/*
 * On a 1-bit device, lettering and fine lines are drawn solid, in black if they are gray or the
 * device has no colours. On a dark area that would hide them, so there they become white.
 * So does the light one of a letter's fill and outline, if the other is dark.
 */
#ifndef RASTER_LAYOUT_DARK_GROUND_H
#define RASTER_LAYOUT_DARK_GROUND_H

#include "raster/plot/plot.h"

/* For a document. `is_mono` if coloured marks would be black too. */
bool whiten_on_dark_ground(struct plot *plot, bool is_mono, struct failure *failure);

#endif
