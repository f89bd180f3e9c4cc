/* A block of pixels, in the rows that PNG and PDF both take, and the Deflate that packs them. */
#ifndef RASTER_WRITE_VECTOR_BITMAP_H
#define RASTER_WRITE_VECTOR_BITMAP_H

#include <string.h>

#include "raster/write/compress/strip_packer.h"

/* In place of a colour: it leaves the page as it is. */
enum { RGB_CLEAR = 0x1000000 };

enum { BITMAP_COLORS_MAX = 256, COLOR_SLOTS = 1024 };

/* A set of colours, numbered in the order of their coming. Start from {0}. */
struct color_set {
    uint32_t colors[BITMAP_COLORS_MAX];
    uint32_t count;
    uint16_t slots[COLOR_SLOTS];
};

/* The colour's number, with which it is added if it is new. BITMAP_COLORS_MAX if there is no room.
 */
static inline uint32_t color_set_number(struct color_set *set, uint32_t rgb)
{
    uint32_t slot = rgb * 0x9e3779b1U >> 22;
    for (; set->slots[slot] != 0; slot = (slot + 1) % COLOR_SLOTS)
        if (set->colors[set->slots[slot] - 1] == rgb)
            return set->slots[slot] - 1U;
    if (set->count == BITMAP_COLORS_MAX)
        return BITMAP_COLORS_MAX;
    set->colors[set->count++] = rgb;
    set->slots[slot] = (uint16_t)set->count;
    return set->count - 1;
}

struct bitmap {
    uint32_t width_px, height_px;
    uint32_t depth; /* 1, 2, 4 or 8 bits of an index, 24 of a colour, or 32 with its alpha */
    uint32_t palette[BITMAP_COLORS_MAX], palette_count;
    bool has_clear;
    bool is_scan;                   /* and all of it, for a device that keeps scans */
    const struct image *whole_scan; /* that it shows in its own colours, or NULL */
    uint32_t clear_value;           /* an index, or white */
    struct buffer rows;             /* each after the byte that names its filter */
    /* An image that is too large to hold comes as strips, each in place of the one before. */
    uint32_t rows_to_come;
    void (*load_next_strip)(void *loader);
    void *loader;
};

/* Starts with no rows. At most one of the colours is RGB_CLEAR; with none, colour is direct. */
void bitmap_begin(struct bitmap *bitmap, uint32_t width_px, const uint32_t *palette, size_t count);

/* Likewise, for 8 bits of gray with no palette. */
void bitmap_begin_gray(struct bitmap *bitmap, uint32_t width_px);

/* Likewise, for colours that have their transparency above them. */
void bitmap_begin_with_alpha(struct bitmap *bitmap, uint32_t width_px);

/* Moves the alpha to `alpha`, which starts from {0}, as 8 bits of gray with no palette. */
bool bitmap_take_alpha(struct bitmap *bitmap, struct bitmap *alpha, struct failure *failure);

static inline size_t bitmap_row_bytes(const struct bitmap *bitmap)
{
    return ((size_t)bitmap->width_px * bitmap->depth + 7) / 8;
}

static inline uint8_t *bitmap_row(const struct bitmap *bitmap, uint32_t y)
{
    return bitmap->rows.items + y * (bitmap_row_bytes(bitmap) + 1) + 1;
}

/* Their pixels are left to the caller. */
bool bitmap_add_rows(struct bitmap *bitmap, uint32_t count, struct failure *failure);

/* Stores indexes or colours. `x` is a multiple of 8. */
void bitmap_store(struct bitmap *bitmap, uint32_t x, uint32_t y, const uint32_t *values,
                  uint32_t count);

/* The same pixels as in the row above. */
static inline void bitmap_repeat(const struct bitmap *bitmap, uint32_t x, uint32_t y,
                                 uint32_t count)
{
    const size_t start = (size_t)x / 8 * bitmap->depth;
    memcpy(bitmap_row(bitmap, y) + start, bitmap_row(bitmap, y - 1) + start,
           ((size_t)count * bitmap->depth + 7) / 8);
}

/* Writes the palette as R, G and B, and returns the number of bytes. */
size_t bitmap_spell_palette(const struct bitmap *bitmap, uint8_t bytes[3 * BITMAP_COLORS_MAX]);

/* Spoils the strip's pixels. */
bool bitmap_pack_strip(struct bitmap *strip, struct strip_packer *packer, bool is_last,
                       struct failure *failure);

enum packing { PACK_FAST, PACK_TIGHT };

/* Start from {0}. */
struct packer {
    struct libdeflate_compressor *compressors[2];
    struct buffer packed; /* the last result, as a zlib stream */
};

bool packer_pack(struct packer *packer, const struct buffer *bytes, enum packing packing,
                 struct failure *failure);
/* Spoils the bitmap's pixels. */
bool packer_pack_bitmap(struct packer *packer, struct bitmap *bitmap, struct failure *failure);
void packer_free(struct packer *packer);

#endif
