/* One zlib stream for a bitmap that comes in strips. */
#ifndef RASTER_WRITE_COMPRESS_STRIP_PACKER_H
#define RASTER_WRITE_COMPRESS_STRIP_PACKER_H

#define ZLIB_CONST
#include <zlib.h>

#include "raster/base/array.h"

/* Each row follows the byte that names its filter. */
enum { FILTER_NONE = 0, FILTER_UP = 2 };

/* For FILTER_UP. */
void subtract_row(uint8_t *row, const uint8_t *above, size_t size);

/* Start from {0}. */
struct strip_packer {
    z_stream stream;
    struct buffer packed; /* it grows until the caller empties it */
};

/* `has_levels` if the pixels are levels of light, and not indexes. */
bool strip_packer_add(struct strip_packer *packer, const uint8_t *rows, size_t size,
                      bool has_levels, bool is_last, struct failure *failure);
void strip_packer_free(struct strip_packer *packer);

#endif
