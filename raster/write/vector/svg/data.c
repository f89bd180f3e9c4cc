#include "raster/write/vector/svg/data.h"

#include "raster/write/image/png/chunks.h"

/* Its base64 is under 10 MB, which is all that libxml2 takes unless it is told otherwise. */
enum { PLAIN_ATTRIBUTE_PNG_BYTES = 7400000 };

static inline char *spell_apart(char *at, int64_t steps, bool follows_number)
{
    *at = ' ';
    return spell_steps(at + (follows_number && steps >= 0), steps);
}

/* Points are rounded before they are subtracted, so no error adds up. */
void svg_put_path(struct text_writer *out, struct path path, double height_plu)
{
    const struct point *point = path.points;
    int64_t x = 0, y = 0, start_x = 0, start_y = 0;
    char last_letter = 0;
    for (size_t i = 0; i < path.verb_count; i++) {
        char *at = text_room(out, 7 * (size_t)NUMBER_BYTES);
        if (at == NULL)
            return;
        const uint8_t verb = path.verbs[i];
        const char letter = "mlzc"[verb];
        /* Lines may follow a move with no letter. */
        bool follows_number = verb == PATH_LINE && (last_letter == 'l' || last_letter == 'm');
        *at = letter;
        at += !follows_number;
        last_letter = letter;
        int64_t to_x = start_x, to_y = start_y;
        for (int count = verb == PATH_CURVE ? 3 : verb != PATH_CLOSE; count > 0; count--, point++) {
            to_x = steps_of(point->x);
            to_y = steps_of(height_plu - point->y);
            at = spell_apart(spell_apart(at, to_x - x, follows_number), to_y - y, true);
            follows_number = true;
        }
        point += verb == PATH_CLOSE;
        x = to_x;
        y = to_y;
        if (verb == PATH_MOVE) {
            start_x = x;
            start_y = y;
        }
        text_advance(out, at);
    }
}

static bool append_colors(struct buffer *png, const struct bitmap *bitmap, struct failure *failure)
{
    if (bitmap->palette_count == 0)
        return !bitmap->has_clear ||
               png_append_chunk(png, "tRNS", "\0\xff\0\xff\0\xff", 6, failure);
    uint8_t entries[3 * BITMAP_COLORS_MAX];
    if (!png_append_chunk(png, "PLTE", entries, bitmap_spell_palette(bitmap, entries), failure))
        return false;
    if (!bitmap->has_clear)
        return true;
    memset(entries, 0xff, bitmap->clear_value);
    entries[bitmap->clear_value] = 0;
    return png_append_chunk(png, "tRNS", entries, bitmap->clear_value + 1, failure);
}

/* Base64 goes by three bytes, so up to two stay for later. */
static void put_whole_triples(struct text_writer *out, struct buffer *png)
{
    const size_t size = png->count / 3 * 3;
    text_put_base64(out, png->items, size);
    memmove(png->items, png->items + size, png->count - size);
    png->count -= size;
}

static bool append_pixels(struct buffer *png, const struct buffer *packed, struct failure *failure)
{
    return packed->count == 0 ||
           png_append_chunk(png, "IDAT", packed->items, packed->count, failure);
}

/* Returns how many bytes of pixels it has written. */
static uint64_t put_strips(struct text_writer *out, struct buffer *png, struct bitmap *strip)
{
    struct strip_packer packer = {0};
    for (bool is_last = false; !is_last && text_is_sound(out);) {
        is_last = strip->rows_to_come == 0;
        if (bitmap_pack_strip(strip, &packer, is_last, out->failure) &&
            append_pixels(png, &packer.packed, out->failure))
            put_whole_triples(out, png);
        packer.packed.count = 0;
        if (!is_last)
            strip->load_next_strip(strip->loader);
    }
    const uint64_t size = packer.stream.total_out;
    strip_packer_free(&packer);
    return size;
}

bool svg_put_png(struct text_writer *out, struct bitmap *bitmap, struct packer *packer)
{
    struct failure *failure = out->failure;
    const bool is_direct = bitmap->palette_count == 0;
    const struct png_header header = {bitmap->width_px, bitmap->height_px + bitmap->rows_to_come,
                                      is_direct ? 8 : bitmap->depth,
                                      bitmap->depth == 32 ? PNG_TYPE_RGBA
                                      : is_direct         ? PNG_TYPE_RGB
                                                          : PNG_TYPE_PALETTE};
    struct buffer png = {0};
    uint64_t strips_bytes = 0;
    text_put(out, "data:image/png;base64,");
    if (png_append_header(&png, header, failure) && append_colors(&png, bitmap, failure)) {
        if (bitmap->rows_to_come > 0)
            strips_bytes = put_strips(out, &png, bitmap);
        else if (packer_pack_bitmap(packer, bitmap, failure))
            append_pixels(&png, &packer->packed, failure);
    }
    if (text_is_sound(out) && png_append_chunk(&png, "IEND", "", 0, failure))
        text_put_base64(out, png.items, png.count);
    buffer_free(&png);
    return strips_bytes <= PLAIN_ATTRIBUTE_PNG_BYTES;
}
