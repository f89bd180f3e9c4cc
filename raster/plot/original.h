/*
 * A scan as its file had it. An image's blocks have 8 bits of sRGB on white, for painting. Where
 * that is not what the file held, the file's own samples are attached to the image, in squares, so
 * that they can be read in any of the eight poses.
 */
#ifndef RASTER_PLOT_ORIGINAL_H
#define RASTER_PLOT_ORIGINAL_H

#include "raster/plot/image.h"

/* What is attached to an image, but for its samples and its JPEG file. Each may be empty. */
struct original {
    const struct image *image;
    struct original_facts facts;
    struct buffer profile, notes;
    struct buffer palette; /* R, G and B */
};

/* It needs freeing even if this fails. */
bool original_load(struct original *original, const struct image *image, struct failure *failure);
void original_free(struct original *original);

/* Attaches an image's samples as their rows arrive. Start from {0}. */
struct sample_keeper {
    size_t pixel_bytes;
    uint32_t width_px, height_px, row_count;
    uint8_t *rows;
    struct buffer last_square;
};

bool sample_keeper_begin(struct sample_keeper *keeper, struct sample_format format,
                         uint32_t width_px, uint32_t height_px, const struct context *context,
                         struct failure *failure);
/* For the next row to be put in. */
uint8_t *sample_keeper_row(const struct sample_keeper *keeper);
bool sample_keeper_add_row(struct sample_keeper *keeper, struct image_builder *builder,
                           struct failure *failure);
void sample_keeper_free(struct sample_keeper *keeper);

/* Rows become columns first, and then the result is flipped. */
struct sample_pose {
    bool is_transposed, flips_across, flips_down;
};

struct sample_reader {
    const struct original *original;
    const struct context *context;
    struct sample_pose pose;
    struct sample_converter converter;
    uint32_t width_px, height_px; /* as posed */
    uint32_t row_count;           /* that have been read */
    uint8_t *rows;
    struct buffer square;
};

/*
 * `format` is the original's own, or one that struct sample_converter can make of it; inks become
 * RGB through their profile. It needs closing even if this fails.
 */
bool sample_reader_open(struct sample_reader *reader, const struct original *original,
                        struct sample_pose pose, struct sample_format format,
                        const struct context *context, struct failure *failure);
bool sample_reader_read_row(struct sample_reader *reader, uint8_t *row, struct failure *failure);
void sample_reader_close(struct sample_reader *reader);

#endif
