/* CCITT Group 4 (ITU-T T.6), coded straight from the ends of runs. */
#ifndef RASTER_WRITE_COMPRESS_GROUP4_H
#define RASTER_WRITE_COMPRESS_GROUP4_H

#include "raster/base/array.h"
#include "raster/render/paint/band.h"

struct code_writer {
    uint64_t bits;
    uint32_t count; /* under 8 between calls; those bits are also stored at `next` */
    uint8_t *next;  /* with room for eight bytes */
};

/* The rows of a block. Each is listed in the scratch, beside the one above it. */
struct group4_coder {
    struct code_writer writer;
    struct buffer *out;
    uint32_t width_px;
    uint32_t *lists[2]; /* for this row, and the one above */
    const uint32_t *above;
    size_t above_count;
};

/* Between calls the caller may take what is in `out`, and empty it. */
bool group4_begin(struct group4_coder *coder, uint32_t width_px, struct buffer *scratch,
                  struct buffer *out, struct failure *failure);
/* A row, with its leftmost pixel in the top bit of the first byte. */
bool group4_add_bits(struct group4_coder *coder, const uint8_t *bits, bool is_one_black,
                     struct failure *failure);
bool group4_end(struct group4_coder *coder, struct failure *failure);

/* Appends a band of BAND_BITS as a block of its own, with set pixels black. */
bool group4_encode_band(const struct band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure);

/* The same bytes, from a band of runs. */
bool group4_encode_runs(const struct run_band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure);

#endif
