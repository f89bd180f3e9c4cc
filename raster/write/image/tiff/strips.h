/* Turns a band into a compressed TIFF strip. */
#ifndef RASTER_WRITE_IMAGE_TIFF_STRIPS_H
#define RASTER_WRITE_IMAGE_TIFF_STRIPS_H

#include "raster/base/array.h"
#include "raster/render/paint/band.h"

/* The values of the PhotometricInterpretation tag. All but the first take Deflate. */
enum tiff_kind { TIFF_BILEVEL = 0, TIFF_GRAY = 1, TIFF_RGB = 2, TIFF_PALETTE = 3, TIFF_CMYK = 5 };

enum tiff_kind tiff_choose_kind(const struct raster *raster);

bool tiff_encode_strip(enum tiff_kind kind, const struct band *band, struct buffer *scratch,
                       struct buffer *encoded, struct failure *failure);

/* Appends a strip of these bytes. */
bool tiff_deflate(const uint8_t *bytes, size_t size, struct buffer *encoded,
                  struct failure *failure);

#endif
