/* Turns a scan's own samples into compressed TIFF strips. */
#ifndef RASTER_WRITE_IMAGE_TIFF_SAMPLES_H
#define RASTER_WRITE_IMAGE_TIFF_SAMPLES_H

#include "raster/plot/original.h"

uint32_t tiff_rows_in_strip(const struct sample_reader *reader);

/* Appends the next strip: Deflate, and for all but indexes the horizontal predictor. */
bool tiff_encode_samples(struct sample_reader *reader, struct buffer *scratch,
                         struct buffer *encoded, struct failure *failure);

#endif
