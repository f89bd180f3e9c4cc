/*
 * How an image is stored; for the files of image.h and image_store.h alone.
 *
 * A block's row is its slice of each plane in turn, a whole number of 8-byte words. A block of one
 * colour is only an entry in the table. Any other has a `struct block_header` and a code, which
 * holds for each row that differs from the one above: a mask of the words that differ (left out if
 * there is only one word), and for each of those a mask of its bytes, followed by how much they
 * have grown. That is quick and suits drawings. In a photograph every word differs, so a row stands
 * as it is.
 */
#ifndef RASTER_PLOT_IMAGE_BLOCKS_H
#define RASTER_PLOT_IMAGE_BLOCKS_H

#include "raster/base/array.h"
#include "raster/plot/image.h"

enum {
    BLOCK_WORD_BYTES = 8,
    BLOCK_ROW_BYTES_MAX = 3 * IMAGE_BLOCK_PX,
    BLOCK_ROW_CODE_MAX = BLOCK_ROW_BYTES_MAX + BLOCK_ROW_BYTES_MAX / BLOCK_WORD_BYTES + 3,
    BLOCK_HEADER_BYTES = 16,
    CODE_BYTES_MAX = BLOCK_HEADER_BYTES + IMAGE_BLOCK_PX * BLOCK_ROW_CODE_MAX,
    ENTRY_SIZE_BITS = 16
};

_Static_assert((int)IMAGE_PART_BYTES_MAX <= (int)CODE_BYTES_MAX, "a part is read as a code is");

/* In the table: this flag and a colour, or else where a code lies among the image's, and its size.
 */
#define BLOCK_PLAIN (UINT64_C(1) << 63)

static inline uint64_t entry_offset(uint64_t entry)
{
    return entry >> ENTRY_SIZE_BITS;
}

static inline size_t entry_size(uint64_t entry)
{
    return (size_t)(entry & ((1U << ENTRY_SIZE_BITS) - 1));
}

struct block_header {
    uint64_t changed_rows; /* the top row is bit 0, and is always set */
    uint64_t raw_rows;     /* those of them that stand as they are */
};

struct image {
    uint32_t width_px, height_px;
    uint32_t plane_count, bits_per_pixel;
    struct image_box ink;
    ARRAY_OF(uint64_t) blocks;
    /* Where each row of blocks ends in `blocks`. Past its end a row holds pixels of value zero. */
    ARRAY_OF(size_t) block_row_ends;
    ARRAY_OF(uint64_t) parts[ATTACHMENT_COUNT]; /* entries too */
    struct image_jpeg jpeg;
    struct original_facts original;
    /* The first `filed_bytes` of the codes are in the store's file, and `codes` has the rest. */
    struct image_store *store;
    uint64_t file_start, filed_bytes;
    struct buffer codes;
    uint32_t palette_count; /* 0 for direct colour, even if the palette maps its levels */
    bool has_palette;
    uint32_t palette[];
};

static inline size_t block_row_bytes(const struct image *image)
{
    return (size_t)image->plane_count * image->bits_per_pixel * (IMAGE_BLOCK_PX / 8);
}

static inline size_t block_word_mask_bytes(size_t row_bytes)
{
    return row_bytes == BLOCK_WORD_BYTES ? 0 : (row_bytes / BLOCK_WORD_BYTES + 7) / 8;
}

/* What the row above a block's top row is taken to be made of: the likely background. */
static inline uint8_t block_background(const struct image *image)
{
    return image->has_palette ? 0 : 0xff;
}

/* In `room` or in the image; NULL after a failure. */
const uint8_t *image_code(const struct image *image, uint64_t entry, uint8_t room[CODE_BYTES_MAX],
                          struct failure *failure);

void block_row_to_rgb(const struct image *image, const uint32_t *palette, const uint8_t *row,
                      uint32_t rgb[IMAGE_BLOCK_PX]);

/* Sets `ink`, once all else is complete. */
bool image_find_ink(struct image *image, struct failure *failure);

#endif
