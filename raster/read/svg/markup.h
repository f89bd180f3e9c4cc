/* Writes the tree as SVG again, for the painter: in UTF-8, with no entities and no damage. */
#ifndef RASTER_READ_SVG_MARKUP_H
#define RASTER_READ_SVG_MARKUP_H

#include "raster/base/sink.h"
#include "raster/read/svg/walk.h"

/* All that painting.h lists. */
bool svg_write_painting(struct svg_walk *walk, struct sink *sink);

#endif
