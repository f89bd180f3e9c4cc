/* The chunks of a PNG file that hold its words and say what its colours mean. */
#ifndef RASTER_READ_IMAGE_PNG_CHUNKS_H
#define RASTER_READ_IMAGE_PNG_CHUNKS_H

#include <png.h>

#include "raster/read/image/picture.h"

/* Read here and not by libpng, as words may follow the pixels. Each type has a NUL after it. */
#define PNG_OWN_CHUNKS "iCCP\0tEXt\0zTXt\0iTXt"
enum { PNG_OWN_CHUNK_COUNT = 4 };

/* Passes over a chunk of any other type. */
bool png_take_chunk(struct picture_reader *picture, const uint8_t type[4], const uint8_t *data,
                    size_t size, struct failure *failure);

/* With no profile, a gamma or primaries that are not sRGB's make one. */
bool png_take_gamma(struct picture_reader *picture, png_const_structp png, png_const_infop info,
                    struct failure *failure);

#endif
