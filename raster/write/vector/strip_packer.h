/* One zlib stream for a bitmap that comes in strips. */
#ifndef RASTER_WRITE_VECTOR_STRIP_PACKER_H
#define RASTER_WRITE_VECTOR_STRIP_PACKER_H

#define ZLIB_CONST
#include <zlib.h>

#include "raster/write/vector/bitmap.h"

/* Start from {0}. */
struct strip_packer {
    z_stream stream;
    struct buffer packed; /* it grows until the caller empties it */
};

/* Spoils the strip's pixels. */
bool strip_packer_add(struct strip_packer *packer, struct bitmap *strip, bool is_last,
                      struct failure *failure);
void strip_packer_free(struct strip_packer *packer);

#endif
