/* The long attributes of SVG. */
#ifndef RASTER_WRITE_VECTOR_SVG_DATA_H
#define RASTER_WRITE_VECTOR_SVG_DATA_H

#include "raster/plot/path.h"
#include "raster/write/vector/bitmap.h"
#include "raster/write/vector/numbers.h"

/* A path with no arcs, from a page of this height. */
void svg_put_path(struct text_writer *out, struct path path, double height_plu);

/* As a data URL. Spoils the bitmap. False if it is longer than some parsers take. */
bool svg_put_png(struct text_writer *out, struct bitmap *bitmap, struct packer *packer);

#endif
