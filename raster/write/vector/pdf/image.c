/* Bitmaps and JPEG files as image objects. A bitmap that comes in strips is packed as it comes. */
#include <inttypes.h>

#include "raster/plot/style.h"
#include "raster/write/compress/group4.h"
#include "raster/write/vector/pdf/file.h"
#include "raster/write/vector/strip_packer.h"

static void put_color_space(struct text_writer *out, const struct bitmap *bitmap)
{
    const uint32_t clear = bitmap->clear_value;
    if (pdf_is_stencil(bitmap)) {
        text_printf(out, "/ImageMask true/Decode[%u %u]", 1 - clear, clear);
    } else if (bitmap->palette_count == 0 && bitmap->depth == 8) {
        text_put(out, "/ColorSpace/DeviceGray");
    } else if (bitmap->palette_count == 0) {
        text_put(out, "/ColorSpace/DeviceRGB");
        text_put(out, bitmap->has_clear ? "/Mask[255 255 255 255 255 255]" : "");
    } else {
        text_printf(out, "/ColorSpace[/Indexed/DeviceRGB %u<", bitmap->palette_count - 1);
        for (uint32_t i = 0; i < bitmap->palette_count; i++)
            text_printf(out, "%06x", bitmap->palette[i]);
        text_put(out, ">]");
        if (bitmap->has_clear)
            text_printf(out, "/Mask[%u %u]", clear, clear);
    }
}

/* Up to its length. `soft_mask` is an object, or 0. */
static void put_dictionary(struct text_writer *out, const struct bitmap *bitmap, uint32_t height_px,
                           uint32_t soft_mask)
{
    const uint32_t colors = bitmap->depth == 24 ? 3 : 1, bits = bitmap->depth / colors;
    text_printf(out, "<</Subtype/Image/Width %u/Height %u/BitsPerComponent %u", bitmap->width_px,
                height_px, bits);
    put_color_space(out, bitmap);
    if (soft_mask != 0)
        text_printf(out, "/SMask %u 0 R", soft_mask);
    text_printf(out,
                "/Filter/FlateDecode/DecodeParms<</Predictor 15/Colors %u/BitsPerComponent %u"
                "/Columns %u>>",
                colors, bits, bitmap->width_px);
}

static uint32_t write_image(struct pdf_file *file, struct bitmap *bitmap, uint32_t soft_mask)
{
    const uint32_t number = pdf_begin_object(file, 0);
    put_dictionary(&file->out, bitmap, bitmap->height_px, soft_mask);
    if (packer_pack_bitmap(&file->packer, bitmap, file->out.failure))
        pdf_end_plain_stream(file, &file->packer.packed);
    return number;
}

/* `length` is the object that its dictionary has named for its size. */
static void end_long_stream(struct pdf_file *file, uint32_t length, uint64_t size)
{
    text_put(&file->out, "\nendstream");
    pdf_end_object(file);
    pdf_begin_object(file, length);
    text_printf(&file->out, "%" PRIu64, size);
    pdf_end_object(file);
}

/* The colours go straight to the file. The alpha, which packs far better, waits for their end. */
static uint32_t write_image_in_strips(struct pdf_file *file, struct bitmap *strip)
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
            strip_packer_add(&levels, &alpha, is_last, failure);
        buffer_free(&alpha.rows);
        if (colors.stream.total_in == 0) {
            put_dictionary(&file->out, strip, height_px, soft_mask);
            text_printf(&file->out, "/Length %u 0 R>>\nstream\n", length);
        }
        if (text_is_sound(&file->out) && strip_packer_add(&colors, strip, is_last, failure))
            pdf_put_bytes(file, &colors.packed);
        size += colors.packed.count;
        colors.packed.count = 0;
        if (!is_last)
            strip->load_next_strip(strip->loader);
    }
    end_long_stream(file, length, size);
    if (soft_mask != 0) {
        pdf_begin_object(file, soft_mask);
        put_dictionary(&file->out, &alpha, height_px, 0);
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

static uint32_t write_group4(struct pdf_file *file, struct bitmap *strip)
{
    struct failure *failure = file->out.failure;
    const uint32_t height_px = strip->height_px + strip->rows_to_come;
    const uint32_t length = pdf_reserve(file), number = pdf_begin_object(file, 0);
    text_printf(
        &file->out,
        "<</Subtype/Image/Width %u/Height %u/BitsPerComponent 1/ColorSpace/DeviceGray"
        "/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns %u/Rows %u>>/Length %u 0 R>>\nstream\n",
        strip->width_px, height_px, strip->width_px, height_px, length);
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
    end_long_stream(file, length, size);
    buffer_free(&scratch);
    buffer_free(&code);
    return number;
}

uint32_t pdf_write_jpeg(struct pdf_file *file, const struct image *image)
{
    static const char *const spaces[] = {[JPEG_GRAY] = "Gray",
                                         [JPEG_YCC] = "RGB",
                                         [JPEG_RGB] = "RGB/DecodeParms<</ColorTransform 0>>",
                                         [JPEG_CMYK] = "CMYK",
                                         [JPEG_INVERTED_CMYK] = "CMYK/Decode[1 0 1 0 1 0 1 0]"};
    const struct image_jpeg jpeg = image_jpeg(image);
    const uint32_t number = pdf_begin_object(file, 0);
    text_printf(&file->out,
                "<</Subtype/Image/Width %u/Height %u/BitsPerComponent 8/ColorSpace/Device%s"
                "/Filter/DCTDecode/Length %" PRIu64 ">>\nstream\n",
                image_width_px(image), image_height_px(image), spaces[jpeg.colors], jpeg.size);
    struct buffer part = {0};
    for (size_t i = 0; text_is_sound(&file->out) &&
                       image_read_jpeg_part(image, i, &part, file->out.failure) && part.count > 0;
         i++) {
        pdf_put_bytes(file, &part);
        part.count = 0;
    }
    buffer_free(&part);
    text_put(&file->out, "\nendstream");
    pdf_end_object(file);
    return number;
}

uint32_t pdf_write_image(struct pdf_file *file, struct bitmap *bitmap)
{
    if (bitmap->is_scan && is_black_and_white(bitmap))
        return write_group4(file, bitmap);
    if (bitmap->rows_to_come > 0)
        return write_image_in_strips(file, bitmap);
    if (bitmap->depth != 32)
        return write_image(file, bitmap, 0);
    struct bitmap alpha;
    const uint32_t number = bitmap_take_alpha(bitmap, &alpha, file->out.failure)
                                ? write_image(file, bitmap, write_image(file, &alpha, 0))
                                : 0;
    buffer_free(&alpha.rows);
    return number;
}
