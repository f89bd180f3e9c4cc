/* What the reader of a TIFF file's pages shares with that of their pixels. */
#ifndef RASTER_READ_IMAGE_TIFF_FILE_H
#define RASTER_READ_IMAGE_TIFF_FILE_H

#include <tiffio.h>

#include "raster/read/image/picture.h"

enum { TIFF_COMPLAINT_BYTES = 160 };

struct tiff_file {
    TIFF *tiff;
    /* The first of each since they were cleared. */
    char error[TIFF_COMPLAINT_BYTES], warning[TIFF_COMPLAINT_BYTES];
};

static inline uint16_t short_field(TIFF *tiff, uint32_t tag)
{
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static inline uint32_t long_field(TIFF *tiff, uint32_t tag)
{
    uint32_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static inline const char *tiff_complaint(const struct tiff_file *file)
{
    return file->error[0] != '\0' ? file->error : file->warning;
}

static inline bool fail_as_damaged(const struct tiff_file *file, struct failure *failure)
{
    return fail(failure, "the TIFF file is damaged: %s", tiff_complaint(file));
}

/* Begins the picture, and adds all the rows of the current page. */
bool tiff_read_pixels(struct tiff_file *file, struct picture_reader *picture,
                      struct failure *failure);

#endif
