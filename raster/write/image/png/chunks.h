/* The framing of a PNG file. */
#ifndef RASTER_WRITE_IMAGE_PNG_CHUNKS_H
#define RASTER_WRITE_IMAGE_PNG_CHUNKS_H

#include "raster/base/array.h"

enum png_color_type {
    PNG_TYPE_GRAY = 0,
    PNG_TYPE_RGB = 2,
    PNG_TYPE_PALETTE = 3,
    PNG_TYPE_GRAY_ALPHA = 4,
    PNG_TYPE_RGBA = 6
};

struct png_header {
    uint32_t width_px, height_px;
    uint32_t bit_depth;
    enum png_color_type color_type;
};

/* The signature, and the IHDR chunk. */
bool png_append_header(struct buffer *out, struct png_header header, struct failure *failure);

bool png_append_chunk(struct buffer *out, const char type[4], const void *data, size_t size,
                      struct failure *failure);

#endif
