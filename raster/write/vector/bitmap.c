#include "raster/write/vector/bitmap.h"

#include <libdeflate.h>
#include <string.h>

#include "raster/plot/masked_image.h"

void bitmap_begin(struct bitmap *bitmap, uint32_t width_px, const uint32_t *palette, size_t count)
{
    bitmap->width_px = width_px;
    bitmap->height_px = bitmap->rows_to_come = 0;
    bitmap->rows.count = 0;
    bitmap->whole_scan = NULL;
    bitmap->depth = count == 0 ? 24 : count <= 2 ? 1 : count <= 4 ? 2 : count <= 16 ? 4 : 8;
    bitmap->palette_count = (uint32_t)count;
    bitmap->has_clear = bitmap->is_scan = false;
    bitmap->clear_value = RGB_WHITE;
    for (uint32_t i = 0; i < count; i++) {
        bitmap->palette[i] = palette[i] == RGB_CLEAR ? RGB_WHITE : palette[i];
        if (palette[i] == RGB_CLEAR) {
            bitmap->has_clear = true;
            bitmap->clear_value = i;
        }
    }
}

void bitmap_begin_gray(struct bitmap *bitmap, uint32_t width_px)
{
    bitmap_begin(bitmap, width_px, NULL, 0);
    bitmap->depth = 8;
}

void bitmap_begin_with_alpha(struct bitmap *bitmap, uint32_t width_px)
{
    bitmap_begin(bitmap, width_px, NULL, 0);
    bitmap->depth = 32;
}

bool bitmap_take_alpha(struct bitmap *bitmap, struct bitmap *alpha, struct failure *failure)
{
    *alpha = (struct bitmap){.width_px = bitmap->width_px, .depth = 8};
    if (!bitmap_add_rows(alpha, bitmap->height_px, failure))
        return false;
    const uint8_t *in = bitmap->rows.items;
    uint8_t *out = bitmap->rows.items;
    for (uint32_t y = 0; y < bitmap->height_px; y++) {
        uint8_t *levels = bitmap_row(alpha, y);
        *out++ = *in++;
        for (uint32_t x = 0; x < bitmap->width_px; x++, in += 4, out += 3) {
            levels[x] = in[3];
            memmove(out, in, 3);
        }
    }
    bitmap->depth = 24;
    bitmap->rows.count = (size_t)(out - bitmap->rows.items);
    return true;
}

bool bitmap_add_rows(struct bitmap *bitmap, uint32_t count, struct failure *failure)
{
    const size_t size = count * (bitmap_row_bytes(bitmap) + 1);
    if (!array_reserve(bitmap->rows, size, failure))
        return false;
    bitmap->rows.count += size;
    for (uint32_t i = 0; i < count; i++)
        bitmap_row(bitmap, bitmap->height_px++)[-1] = FILTER_NONE;
    return true;
}

/* White stands for clear, so white that is to cover is a shade short of it. */
static void store_colors(uint8_t *out, const uint32_t *colors, uint32_t count, bool has_clear)
{
    const uint32_t taken = has_clear ? RGB_WHITE : UINT32_MAX;
    for (uint32_t i = 0; i < count; i++, out += 3) {
        const uint32_t rgb = colors[i] == RGB_CLEAR ? RGB_WHITE : colors[i] - (colors[i] == taken);
        out[0] = (uint8_t)(rgb >> 16);
        out[1] = (uint8_t)(rgb >> 8);
        out[2] = (uint8_t)rgb;
    }
}

size_t bitmap_spell_palette(const struct bitmap *bitmap, uint8_t bytes[3 * BITMAP_COLORS_MAX])
{
    store_colors(bytes, bitmap->palette, bitmap->palette_count, false);
    return 3 * (size_t)bitmap->palette_count;
}

void bitmap_store(struct bitmap *bitmap, uint32_t x, uint32_t y, const uint32_t *values,
                  uint32_t count)
{
    const uint32_t depth = bitmap->depth;
    uint8_t *out = bitmap_row(bitmap, y) + (size_t)x / 8 * depth;
    if (depth == 32) {
        for (uint32_t i = 0; i < count; i++, out += 4) {
            store_colors(out, &(uint32_t){values[i] & RGB_WHITE}, 1, false);
            out[3] = (uint8_t)(~values[i] >> TRANSPARENCY_SHIFT);
        }
        return;
    }
    if (depth == 24) {
        store_colors(out, values, count, bitmap->has_clear);
        return;
    }
    for (uint32_t i = 0; i < count; out++) {
        uint32_t byte = 0;
        for (uint32_t bits = 0; bits < 8; bits += depth, i++)
            byte = byte << depth | (i < count ? values[i] : 0);
        *out = (uint8_t)byte;
    }
}

bool packer_pack(struct packer *packer, const struct buffer *bytes, enum packing packing,
                 struct failure *failure)
{
    struct libdeflate_compressor **compressor = &packer->compressors[packing];
    if (*compressor == NULL &&
        (*compressor = libdeflate_alloc_compressor(packing == PACK_FAST ? 1 : 6)) == NULL)
        return fail_memory(failure);
    const size_t room = libdeflate_zlib_compress_bound(*compressor, bytes->count);
    packer->packed.count = 0;
    if (!array_reserve(packer->packed, room, failure))
        return false;
    packer->packed.count = libdeflate_zlib_compress(*compressor, bytes->items, bytes->count,
                                                    packer->packed.items, room);
    return true;
}

/* Its pixels are levels of light, which change little from row to row, and not indexes. */
static bool has_levels(const struct bitmap *bitmap)
{
    return bitmap->palette_count == 0;
}

static void filter_rows(struct bitmap *bitmap)
{
    for (uint32_t y = bitmap->height_px - 1; has_levels(bitmap) && y > 0; y--) {
        subtract_row(bitmap_row(bitmap, y), bitmap_row(bitmap, y - 1), bitmap_row_bytes(bitmap));
        bitmap_row(bitmap, y)[-1] = FILTER_UP;
    }
}

/* Direct colour is taken for a photograph, in which a longer search would find nothing. */
bool packer_pack_bitmap(struct packer *packer, struct bitmap *bitmap, struct failure *failure)
{
    filter_rows(bitmap);
    return packer_pack(packer, &bitmap->rows, has_levels(bitmap) ? PACK_FAST : PACK_TIGHT, failure);
}

bool bitmap_pack_strip(struct bitmap *strip, struct strip_packer *packer, bool is_last,
                       struct failure *failure)
{
    filter_rows(strip);
    return strip_packer_add(packer, strip->rows.items, strip->rows.count, has_levels(strip),
                            is_last, failure);
}

void packer_free(struct packer *packer)
{
    for (size_t i = 0; i < COUNT_OF(packer->compressors); i++)
        libdeflate_free_compressor(packer->compressors[i]);
    buffer_free(&packer->packed);
}
