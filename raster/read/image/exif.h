/* What Exif data says of how an image lies, of its size, and in words. */
#ifndef RASTER_READ_IMAGE_EXIF_H
#define RASTER_READ_IMAGE_EXIF_H

#include "raster/read/image/picture.h"

/* `bytes` begin with the TIFF header. It fills in only what the file has not stated otherwise. */
bool exif_read(struct picture_reader *picture, const uint8_t *bytes, size_t size,
               struct picture_facts *facts, struct failure *failure);

#endif
