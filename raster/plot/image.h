/*
 * A raster image inside a plot. It arrives row by row but is read in any order, so it is kept as
 * square blocks, which are compressed where that is quick. image_store.h bounds their memory.
 */
#ifndef RASTER_PLOT_IMAGE_H
#define RASTER_PLOT_IMAGE_H

#include <stddef.h>

#include "raster/base/array.h"
#include "raster/base/context.h"
#include "raster/plot/samples.h"

#define IMAGE_BLOCK_PX 64
enum { IMAGE_BLOCK_AREA = IMAGE_BLOCK_PX * IMAGE_BLOCK_PX };

struct image;

uint32_t image_width_px(const struct image *image);
uint32_t image_height_px(const struct image *image);

/* Points `*rgb` at the colours that can occur and returns their number; 0 for direct colour. */
size_t image_palette(const struct image *image, const uint32_t **rgb);

/* True, with the colour, if the block is known to be all of one colour. Costs next to nothing. */
bool image_block_is_plain(const struct image *image, uint32_t column, uint32_t row, uint32_t *rgb);

/* A block as 0xRRGGBB, row by row; any part past the image is undefined. Safe on many threads. */
bool image_read_block(const struct image *image, uint32_t column, uint32_t row,
                      uint32_t rgb[IMAGE_BLOCK_AREA], struct failure *failure);

/* Some rows of a block, top <= y < bottom, which lie in the image. */
struct block_part {
    uint32_t column, row;
    uint32_t top, bottom;
    const uint32_t *values; /* if not NULL, what to give for each colour of the palette */
};

/* The same, and quicker, for those rows alone. */
bool image_read_block_part(const struct image *image, struct block_part part,
                           uint32_t rgb[IMAGE_BLOCK_AREA], struct failure *failure);

/* The same for only those rows that may differ from the one above. Bit y of `*rows` marks each. */
bool image_read_block_changes(const struct image *image, uint32_t column, uint32_t row,
                              uint32_t rgb[IMAGE_BLOCK_AREA], uint64_t *rows,
                              struct failure *failure);

/* The same for an image of two colours, as indexes: a word a row, the leftmost pixel on top. */
bool image_read_block_bits(const struct image *image, uint32_t column, uint32_t row,
                           uint64_t bits[IMAGE_BLOCK_PX], struct failure *failure);

/* How a JPEG file holds its colours. */
enum jpeg_colors { JPEG_GRAY, JPEG_YCC, JPEG_RGB, JPEG_CMYK, JPEG_INVERTED_CMYK };

/* The JPEG file that an image was decoded from, for an output that can take it as it is. */
struct image_jpeg {
    uint64_t size; /* 0 if there is none */
    enum jpeg_colors colors;
};

struct image_jpeg image_jpeg(const struct image *image);

/* What an image keeps of its file, among its blocks. original.h tells of all but the first. */
enum attachment {
    ATTACHED_JPEG,
    ATTACHED_SAMPLES,
    ATTACHED_PALETTE,
    ATTACHED_PROFILE,
    ATTACHED_NOTES,
    ATTACHMENT_COUNT
};

enum { IMAGE_PART_BYTES_MAX = 12 * 1024 };

/* Appends a part of an attachment, counted from 0; nothing once they have run out. */
bool image_read_part(const struct image *image, enum attachment attachment, size_t number,
                     struct buffer *bytes, struct failure *failure);
/* Appends all its parts. */
bool image_read_attached(const struct image *image, enum attachment attachment,
                         struct buffer *bytes, struct failure *failure);

struct original_facts {
    struct sample_format format; /* of the file */
    bool has_samples;            /* since the blocks do not hold all that the file did */
    bool is_black_and_white, has_transparency; /* of those samples */
    bool is_changed_by_profile;                /* so the profile is not that of the blocks */
};

struct original_facts image_original_facts(const struct image *image);

/* The pixels left <= x < right and top <= y < bottom. */
struct image_box {
    uint32_t left, top, right, bottom;
};

/* The box round the pixels that are not white; all zero if there are none. */
struct image_box image_ink_box(const struct image *image);

/* Of an image of one pixel that has a palette. */
void image_recolor_pixel(struct image *image, uint32_t rgb);

/* Takes NULL. */
void image_free(struct image *image);

enum { IMAGE_PLANES_MAX = 8 };

/* How rows are laid out. The leftmost pixel is in the top bits of the first byte. */
struct image_layout {
    uint32_t plane_count;    /* several only at one bit a pixel; the first is the lowest bit */
    uint32_t bits_per_pixel; /* in each plane: 1, 2, 4 or 8 of an index, or 24 for R, G and B */
    uint32_t maps_levels;    /* at 24 bits: each sample is an index to that part of a colour */
    uint32_t palette[256];   /* an entry for every index that the bits can make */
};

/* The bytes of a plane's row, padded to whole blocks. */
size_t image_row_bytes(const struct image_layout *layout, uint32_t width_px);

/* Makes one image after another, and keeps its working memory between them. */
struct image_builder;

struct image_builder *image_builder_create(const struct context *context, struct failure *failure);

/* Starts an image, and drops any that was not finished. */
bool image_begin(struct image_builder *builder, const struct image_layout *layout,
                 struct failure *failure);

/*
 * Adds a row `count` times. It is the row before, at first all zeros, but for the blocks that hold
 * the pixels start_px <= x < end_px. Only those are read from `planes`, and only they cost time.
 */
bool image_add_rows(struct image_builder *builder, const uint8_t *const planes[], uint32_t start_px,
                    uint32_t end_px, uint32_t count, struct failure *failure);

bool image_add_zero_rows(struct image_builder *builder, uint32_t count, struct failure *failure);

/* Adds to an attachment: one part, if they are no more than IMAGE_PART_BYTES_MAX. */
bool image_attach(struct image_builder *builder, enum attachment attachment, const uint8_t *bytes,
                  size_t size, struct failure *failure);
/* Adds its last part once more. */
bool image_attach_again(struct image_builder *builder, enum attachment attachment,
                        struct failure *failure);
void image_set_original_facts(struct image_builder *builder, struct original_facts facts);

/* The bytes of ATTACHED_JPEG count only if this follows the last of them. */
void image_keep_jpeg(struct image_builder *builder, enum jpeg_colors colors);

/* The image of the rows so far, at least one, cut or filled with zeros to this width. */
struct image *image_finish(struct image_builder *builder, uint32_t width_px,
                           struct failure *failure);

/* Takes NULL. */
void image_builder_free(struct image_builder *builder);

#endif
