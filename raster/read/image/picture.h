/* What the readers of scans and rasters share: rows of pixels become a plot of one image. */
#ifndef RASTER_READ_IMAGE_PICTURE_H
#define RASTER_READ_IMAGE_PICTURE_H

#include "raster/plot/notes.h"
#include "raster/read/image/scan_colors.h"
#include "raster/read/language.h"

/* A reader's state has this as its first member. */
struct picture_reader {
    struct reader reader;
    struct source source; /* the rest of the input */
    struct image_builder *builder;
    struct buffer row; /* for the next row to be put in */
    uint32_t width_px, height_px, row_count;
    struct scan_colors colors;
    bool is_scan; /* and so worth a look for whether it is only black and white */
};

/* The ways that rows and columns can lie, numbered as TIFF and Exif do. */
enum { ORIENTATION_UPRIGHT = 1, ORIENTATION_LAST = 8 };

/* Each is 0 if the file does not state it. */
struct picture_facts {
    struct point dpi;
    uint32_t orientation;
};

/* TIFF's unit of resolution, which Exif shares: 2 is the inch, and 3 the centimetre. */
static inline struct point dpi_in_tiff_unit(struct point dots, uint32_t unit)
{
    return point_scale(dots, unit == 3 ? 2.54 : unit == 2);
}

/* `language` is its name in `info`. */
bool picture_open(struct picture_reader *picture, const char *language, struct failure *failure);
void picture_close(struct picture_reader *picture);

/* Of 1, 2, 4 or 8 bits, in even steps. */
struct image_layout gray_layout(uint32_t bits, bool is_zero_white);
struct image_layout rgb_layout(void);

bool picture_begin(struct picture_reader *picture, const struct image_layout *layout,
                   uint32_t width_px, uint32_t height_px, struct failure *failure);

/*
 * The same for a scan, whose rows are samples of this format; its profile is in `colors`. Indexes,
 * and grays of up to 8 bits with no alpha, lie as `palette` says. For others that is NULL.
 */
bool picture_begin_scan(struct picture_reader *picture, struct sample_format format,
                        const struct image_layout *palette, uint32_t width_px, uint32_t height_px,
                        struct failure *failure);

/* Of the image in hand, at any time before it is finished. */
bool picture_add_note(struct picture_reader *picture, const char *name, const void *text,
                      size_t size, struct failure *failure);

/* The limit on memory for decoding, for a library that keeps to one. */
long picture_decoding_bytes_max(const struct picture_reader *picture);

/* Zeroed memory, within its limit, for an image that is not stored row by row. */
void *picture_allocate(const struct picture_reader *picture, double size, struct failure *failure);

/* Adds what is in `row`. */
bool picture_add_rows(struct picture_reader *picture, uint32_t count, struct failure *failure);

/* The image is the whole sheet. */
bool picture_finish(struct picture_reader *picture, struct picture_facts facts, struct plot **plot,
                    struct failure *failure);

#endif
