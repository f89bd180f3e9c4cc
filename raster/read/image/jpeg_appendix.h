#ifndef RASTER_READ_IMAGE_JPEG_APPENDIX_H
#define RASTER_READ_IMAGE_JPEG_APPENDIX_H

#include <stdio.h>

#include "raster/read/language.h"

/* It needs the headers above. */
#include <jpeglib.h>

/*
 * A camera appends previews, depth or gain maps, and videos, and lists them in MPF or XMP data.
 * An editor may drop them and keep the list, and what follows is then another file.
 */
void jpeg_skip_appendix(const struct jpeg_decompress_struct *jpeg, struct reader *reader);

#endif
