/*
 * Turns a band into compressed PNG scanlines. Every row but the first is filtered against the one
 * above, which leaves zeros except where an edge moves, and only those places are looked at.
 */
#ifndef RASTER_WRITE_IMAGE_PNG_SCANLINES_H
#define RASTER_WRITE_IMAGE_PNG_SCANLINES_H

#include "raster/base/array.h"
#include "raster/render/paint/band.h"
#include "raster/write/image/png/chunks.h"

struct png_layout {
    enum png_color_type color_type;
    uint32_t bit_depth;
    size_t row_bytes; /* without the filter's byte */
};

/* What joining a band's part to the zlib stream takes. */
struct png_part {
    uint64_t raw_size;
    uint64_t adler;
};

struct png_layout png_choose_layout(const struct raster *raster);

/* Appends the band's Deflate blocks, and then its struct png_part. */
bool png_encode_band(const struct png_layout *layout, const struct band *band,
                     struct buffer *scratch, struct buffer *encoded, struct failure *failure);

/* The same, for a band of runs. */
bool png_encode_runs(const struct png_layout *layout, const struct run_band *band,
                     struct buffer *scratch, struct buffer *encoded, struct failure *failure);

#endif
