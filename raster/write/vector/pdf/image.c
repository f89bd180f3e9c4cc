/* Bitmaps as image objects. A bitmap that comes in strips is packed as it comes. */
#include "raster/plot/style.h"
#include "raster/write/compress/group4.h"
#include "raster/write/vector/pdf/original.h"

static void put_color_space(struct text_writer *out, const struct bitmap *bitmap,
                            struct image_extras extras)
{
    const uint32_t clear = bitmap->clear_value;
    if (pdf_is_stencil(bitmap)) {
        text_printf(out, "/ImageMask true/Decode[%u %u]", 1 - clear, clear);
    } else if (bitmap->palette_count == 0 && bitmap->depth == 8) {
        text_put(out, "/ColorSpace");
        pdf_put_space(out, extras, GRAY_COLORS);
    } else if (bitmap->palette_count == 0) {
        text_put(out, "/ColorSpace");
        pdf_put_space(out, extras, RGB_COLORS);
        text_put(out, bitmap->has_clear ? "/Mask[255 255 255 255 255 255]" : "");
    } else {
        text_put(out, "/ColorSpace[/Indexed");
        pdf_put_space(out, extras, RGB_COLORS);
        text_printf(out, " %u<", bitmap->palette_count - 1);
        for (uint32_t i = 0; i < bitmap->palette_count; i++)
            text_printf(out, "%06x", bitmap->palette[i]);
        text_put(out, ">]");
        if (bitmap->has_clear)
            text_printf(out, "/Mask[%u %u]", clear, clear);
    }
}

/* Up to its length. `soft_mask` is an object, or 0. */
static void put_dictionary(struct text_writer *out, const struct bitmap *bitmap, uint32_t height_px,
                           uint32_t soft_mask, struct image_extras extras)
{
    const uint32_t colors = bitmap->depth == 24 ? 3 : 1, bits = bitmap->depth / colors;
    text_printf(out, "<</Subtype/Image/Width %u/Height %u/BitsPerComponent %u", bitmap->width_px,
                height_px, bits);
    pdf_put_metadata(out, extras);
    put_color_space(out, bitmap, extras);
    if (soft_mask != 0)
        text_printf(out, "/SMask %u 0 R", soft_mask);
    text_printf(out,
                "/Filter/FlateDecode/DecodeParms<</Predictor 15/Colors %u/BitsPerComponent %u"
                "/Columns %u>>",
                colors, bits, bitmap->width_px);
}

static uint32_t write_image(struct pdf_file *file, struct bitmap *bitmap, uint32_t soft_mask,
                            struct image_extras extras)
{
    const uint32_t number = pdf_begin_object(file, 0);
    put_dictionary(&file->out, bitmap, bitmap->height_px, soft_mask, extras);
    if (packer_pack_bitmap(&file->packer, bitmap, file->out.failure))
        pdf_end_plain_stream(file, &file->packer.packed);
    return number;
}

/* The colours go straight to the file. The alpha, which packs far better, waits for their end. */
static uint32_t write_image_in_strips(struct pdf_file *file, struct bitmap *strip,
                                      struct image_extras extras)
{
    struct strip_packer colors = {0}, levels = {0};
    struct failure *failure = file->out.failure;
    const uint32_t height_px = strip->height_px + strip->rows_to_come;
    const uint32_t soft_mask = strip->depth == 32 ? pdf_reserve(file) : 0;
    const uint32_t length = pdf_reserve(file), number = pdf_begin_object(file, 0);
    struct bitmap alpha = {0};
    uint64_t size = 0;
    for (bool is_last = false; !is_last && text_is_sound(&file->out);) {
        is_last = strip->rows_to_come == 0;
        if (soft_mask != 0 && bitmap_take_alpha(strip, &alpha, failure))
            bitmap_pack_strip(&alpha, &levels, is_last, failure);
        buffer_free(&alpha.rows);
        if (colors.stream.total_in == 0) {
            put_dictionary(&file->out, strip, height_px, soft_mask, extras);
            text_printf(&file->out, "/Length %u 0 R>>\nstream\n", length);
        }
        if (text_is_sound(&file->out) && bitmap_pack_strip(strip, &colors, is_last, failure))
            pdf_put_bytes(file, &colors.packed);
        size += colors.packed.count;
        colors.packed.count = 0;
        if (!is_last)
            strip->load_next_strip(strip->loader);
    }
    pdf_end_long_stream(file, length, size);
    if (soft_mask != 0) {
        pdf_begin_object(file, soft_mask);
        put_dictionary(&file->out, &alpha, height_px, 0, (struct image_extras){0});
        pdf_end_plain_stream(file, &levels.packed);
    }
    strip_packer_free(&colors);
    strip_packer_free(&levels);
    return number;
}

static bool is_black_and_white(const struct bitmap *bitmap)
{
    return bitmap->palette_count == 2 && !bitmap->has_clear &&
           (bitmap->palette[0] == RGB_BLACK || bitmap->palette[0] == RGB_WHITE) &&
           bitmap->palette[1] == (bitmap->palette[0] ^ RGB_WHITE);
}

static uint32_t write_group4(struct pdf_file *file, struct bitmap *strip,
                             struct image_extras extras)
{
    struct failure *failure = file->out.failure;
    const uint32_t height_px = strip->height_px + strip->rows_to_come;
    const uint32_t length = pdf_reserve(file), number = pdf_begin_object(file, 0);
    text_printf(&file->out, "<</Subtype/Image/Width %u/Height %u/BitsPerComponent 1/ColorSpace",
                strip->width_px, height_px);
    pdf_put_space(&file->out, extras, GRAY_COLORS);
    pdf_put_metadata(&file->out, extras);
    text_printf(
        &file->out,
        "/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns %u/Rows %u>>/Length %u 0 R>>\nstream\n",
        strip->width_px, height_px, length);
    struct group4_coder coder;
    struct buffer scratch = {0}, code = {0};
    uint64_t size = 0;
    group4_begin(&coder, strip->width_px, &scratch, &code, failure);
    for (bool is_last = false; !is_last && text_is_sound(&file->out);) {
        is_last = strip->rows_to_come == 0;
        for (uint32_t y = 0; y < strip->height_px && text_is_sound(&file->out); y++)
            group4_add_bits(&coder, bitmap_row(strip, y), strip->palette[1] == RGB_BLACK, failure);
        if (text_is_sound(&file->out) && (!is_last || group4_end(&coder, failure)))
            pdf_put_bytes(file, &code);
        size += code.count;
        code.count = 0;
        if (!is_last)
            strip->load_next_strip(strip->loader);
    }
    pdf_end_long_stream(file, length, size);
    buffer_free(&scratch);
    buffer_free(&code);
    return number;
}

/* Grays that have been given a palette are RGB. */
static struct image_extras write_extras(struct pdf_file *file, const struct bitmap *bitmap)
{
    struct image_extras extras = {0};
    if (bitmap->whole_scan == NULL)
        return extras;
    const bool is_gray =
        is_black_and_white(bitmap) || (bitmap->palette_count == 0 && bitmap->depth == 8);
    struct original original;
    if (original_load(&original, bitmap->whole_scan, file->out.failure)) {
        if (original.facts.is_changed_by_profile)
            original.profile.count = 0;
        extras = pdf_write_extras(file, &original, is_gray ? GRAY_COLORS : RGB_COLORS);
    }
    original_free(&original);
    return extras;
}

uint32_t pdf_write_image(struct pdf_file *file, struct bitmap *bitmap)
{
    const struct image_extras extras = write_extras(file, bitmap);
    if (bitmap->is_scan && is_black_and_white(bitmap))
        return write_group4(file, bitmap, extras);
    if (bitmap->rows_to_come > 0)
        return write_image_in_strips(file, bitmap, extras);
    if (bitmap->depth != 32)
        return write_image(file, bitmap, 0, extras);
    struct bitmap alpha;
    const uint32_t number =
        bitmap_take_alpha(bitmap, &alpha, file->out.failure)
            ? write_image(file, bitmap, write_image(file, &alpha, 0, (struct image_extras){0}),
                          extras)
            : 0;
    buffer_free(&alpha.rows);
    return number;
}
