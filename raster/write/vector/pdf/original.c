#include "raster/write/vector/pdf/original.h"

#include <inttypes.h>

#include "raster/write/compress/sample_packer.h"
#include "raster/write/vector/pdf/archive.h"

/* The pages of one scanner share theirs. */
static uint32_t write_profile(struct pdf_file *file, const struct buffer *profile)
{
    struct buffer *last = &file->last_profile;
    if (last->count == profile->count && memcmp(last->items, profile->items, last->count) == 0)
        return file->last_profile_object;
    last->count = 0;
    buffer_append(last, profile->items, profile->count, file->out.failure);
    file->last_profile_object = pdf_begin_object(file, 0);
    text_printf(&file->out, "<</N %u", profile_color_count(profile));
    pdf_end_stream(file, profile);
    return file->last_profile_object;
}

struct image_extras pdf_write_extras(struct pdf_file *file, const struct original *original,
                                     uint32_t color_count)
{
    const struct buffer *notes = &original->notes;
    struct image_extras extras = {0};
    if (original->profile.count > 0 && profile_color_count(&original->profile) == color_count)
        extras.profile = write_profile(file, &original->profile);
    if (notes->count == 0)
        return extras;
    extras.metadata = pdf_write_notes(file, notes);
    if (file->first_notes.count == 0)
        buffer_append(&file->first_notes, notes->items, notes->count, file->out.failure);
    return extras;
}

void pdf_put_metadata(struct text_writer *out, struct image_extras extras)
{
    if (extras.metadata != 0)
        text_printf(out, "/Metadata %u 0 R", extras.metadata);
}

void pdf_put_space(struct text_writer *out, struct image_extras extras, uint32_t color_count)
{
    if (extras.profile != 0)
        text_printf(out, "[/ICCBased %u 0 R]", extras.profile);
    else
        text_put(out, color_count == GRAY_COLORS  ? "/DeviceGray"
                      : color_count == RGB_COLORS ? "/DeviceRGB"
                                                  : "/DeviceCMYK");
}

/* Up to the value of its colour space. */
static uint32_t begin_image(struct pdf_file *file, const struct image *image, uint32_t sample_bytes,
                            struct image_extras extras)
{
    const uint32_t number = pdf_begin_object(file, 0);
    text_printf(&file->out, "<</Subtype/Image/Width %u/Height %u/BitsPerComponent %u",
                image_width_px(image), image_height_px(image), 8 * sample_bytes);
    pdf_put_metadata(&file->out, extras);
    text_put(&file->out, "/ColorSpace");
    return number;
}

uint32_t pdf_write_jpeg(struct pdf_file *file, const struct original *original)
{
    const struct image_jpeg jpeg = image_jpeg(original->image);
    const uint32_t color_count = jpeg.colors == JPEG_GRAY   ? GRAY_COLORS
                                 : jpeg.colors >= JPEG_CMYK ? CMYK_COLORS
                                                            : RGB_COLORS;
    const struct image_extras extras = pdf_write_extras(file, original, color_count);
    const uint32_t number = begin_image(file, original->image, 1, extras);
    pdf_put_space(&file->out, extras, color_count);
    text_printf(&file->out, "%s/Filter/DCTDecode/Length %" PRIu64 ">>\nstream\n",
                jpeg.colors == JPEG_RGB             ? "/DecodeParms<</ColorTransform 0>>"
                : jpeg.colors == JPEG_INVERTED_CMYK ? "/Decode[1 0 1 0 1 0 1 0]"
                                                    : "",
                jpeg.size);
    struct buffer part = {0};
    for (size_t i = 0;
         text_is_sound(&file->out) &&
         image_read_part(original->image, ATTACHED_JPEG, i, &part, file->out.failure) &&
         part.count > 0;
         i++) {
        pdf_put_bytes(file, &part);
        part.count = 0;
    }
    buffer_free(&part);
    text_put(&file->out, "\nendstream");
    pdf_end_object(file);
    return number;
}

static bool take_packed(void *receiver, const struct buffer *packed, struct failure *failure)
{
    pdf_put_bytes(receiver, packed);
    return failure->kind == FAILURE_NONE;
}

/* Ends an image object with so many samples of each pixel, from the `first` on. */
static void end_image(struct pdf_file *file, const struct original *original,
                      struct sample_format format, uint32_t first, uint32_t count,
                      const struct context *context)
{
    const uint32_t length = pdf_reserve(file);
    const size_t bytes = format.sample_bytes;
    text_printf(&file->out,
                "/Filter/FlateDecode/DecodeParms<</Predictor 15/Colors %u/BitsPerComponent %zu"
                "/Columns %u>>/Length %u 0 R>>\nstream\n",
                count, 8 * bytes, image_width_px(original->image), length);
    pdf_put_bytes(file, &(struct buffer){0});
    const uint64_t start = file->size;
    struct sample_reader reader;
    if (sample_reader_open(&reader, original, (struct sample_pose){0}, format, context,
                           file->out.failure))
        samples_pack(&reader,
                     (struct sample_packing){first * bytes, count * bytes, take_packed, file},
                     file->out.failure);
    sample_reader_close(&reader);
    pdf_end_long_stream(file, length, file->size - start);
}

uint32_t pdf_write_samples(struct pdf_file *file, const struct original *original,
                           uint32_t color_count, const struct context *context)
{
    struct text_writer *out = &file->out;
    struct sample_format format = original->facts.format;
    format.color_count = color_count;
    format.alpha = format.alpha == ALPHA_NONE ? ALPHA_NONE : ALPHA_STRAIGHT;
    uint32_t soft_mask = 0;
    if (original->facts.has_transparency) {
        soft_mask =
            begin_image(file, original->image, format.sample_bytes, (struct image_extras){0});
        text_put(out, "/DeviceGray");
        end_image(file, original, format, color_count, 1, context);
    }
    const struct image_extras extras = pdf_write_extras(file, original, color_count);
    const uint32_t number = begin_image(file, original->image, format.sample_bytes, extras);
    text_put(out, format.is_indexed ? "[/Indexed" : "");
    pdf_put_space(out, extras, color_count);
    if (format.is_indexed) {
        text_printf(out, " %zu<", original->palette.count / RGB_COLORS - 1);
        for (size_t i = 0; i < original->palette.count; i++)
            text_printf(out, "%02x", original->palette.items[i]);
        text_put(out, ">]");
    }
    if (soft_mask != 0)
        text_printf(out, "/SMask %u 0 R", soft_mask);
    end_image(file, original, format, 0, format.is_indexed ? 1 : color_count, context);
    return number;
}
