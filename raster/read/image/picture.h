/* What the readers of scans and rasters share: rows of pixels become a plot of one image. */
#ifndef RASTER_READ_IMAGE_PICTURE_H
#define RASTER_READ_IMAGE_PICTURE_H

#include "raster/read/language.h"

/* A reader's state has this as its first member. */
struct picture_reader {
    struct reader reader;
    struct source source; /* the rest of the input */
    struct image_builder *builder;
    struct buffer row; /* for the next row to be put in */
    uint32_t width_px, height_px, row_count;
};

/* The ways that rows and columns can lie, numbered as TIFF and Exif do. */
enum { ORIENTATION_UPRIGHT = 1, ORIENTATION_LAST = 8 };

/* `language` is its name in `info`. */
bool picture_open(struct picture_reader *picture, const char *language, struct failure *failure);
void picture_close(struct picture_reader *picture);

/* Of 1, 2, 4 or 8 bits, in even steps. */
struct image_layout gray_layout(uint32_t bits, bool is_zero_white);
struct image_layout rgb_layout(void);

bool picture_begin(struct picture_reader *picture, const struct image_layout *layout,
                   uint32_t width_px, uint32_t height_px, struct failure *failure);

/* Adds what is in `row`. */
bool picture_add_rows(struct picture_reader *picture, uint32_t count, struct failure *failure);

/* The image is the whole sheet. A resolution of 0 is one that the file does not state. */
bool picture_finish(struct picture_reader *picture, struct point dpi, uint32_t orientation,
                    struct plot **plot, struct failure *failure);

#endif
