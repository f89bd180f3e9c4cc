/* CCITT Group 4 (ITU-T T.6), coded straight from the ends of runs. */
#ifndef RASTER_WRITE_COMPRESS_GROUP4_H
#define RASTER_WRITE_COMPRESS_GROUP4_H

#include "raster/base/array.h"
#include "raster/render/paint/band.h"

/* Appends a band of BAND_BITS as a block of its own, with set pixels black. */
bool group4_encode_band(const struct band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure);

/* The same bytes, from a band of runs. */
bool group4_encode_runs(const struct run_band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure);

#endif
