/*
 * Which marks a blade follows. A drawing that was made to be seen has
 * paths that are both filled and stroked.
 */
#ifndef RASTER_PEN_STROKES_CONTOURS_H
#define RASTER_PEN_STROKES_CONTOURS_H

#include "raster/plot/plot.h"

/* Whether a stroke has the path of a fill beside it, whose contours are cut. */
bool stroke_has_cut_fill(const struct plot *plot, const struct mark *mark,
                         const struct mark *background);

/* Whether a subpath of straight lines lies along one line, so that no fill shows it. */
bool subpath_is_flat(struct path subpath);

#endif
