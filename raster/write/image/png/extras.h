/* The chunks for what a scan has beside its pixels. */
#ifndef RASTER_WRITE_IMAGE_PNG_EXTRAS_H
#define RASTER_WRITE_IMAGE_PNG_EXTRAS_H

#include "raster/plot/original.h"
#include "raster/write/image/png/chunks.h"

/* Its notes, and its profile if that is for this type of colour. They go before the palette. */
bool png_append_extras(struct buffer *out, const struct original *original,
                       enum png_color_type type, struct failure *failure);

#endif
