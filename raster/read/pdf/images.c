#include "raster/read/pdf/images.h"

#include <string.h>

#include "raster/read/image/picture.h"

enum { SIDE_MAX_PX = 1 << 22, JPEG_STEP_BYTES = 256 * 1024 };

static bool begin_image(struct image_builder **builder, struct buffer *row,
                        const struct image_layout *layout, uint32_t width_px,
                        const struct context *context, struct failure *failure)
{
    const size_t row_bytes = image_row_bytes(layout, width_px);
    if ((*builder == NULL && (*builder = image_builder_create(context, failure)) == NULL) ||
        !array_reserve(*row, row_bytes, failure))
        return false;
    memset(row->items, 0, row_bytes);
    return image_begin(*builder, layout, failure);
}

static bool add_row(struct image_builder *builder, const struct buffer *row, uint32_t width_px,
                    struct failure *failure)
{
    return image_add_rows(builder, (const uint8_t *const[]){row->items}, 0, width_px, 1, failure);
}

/* Gives UINT8_MAX if all of it is opaque. */
static uint8_t split_row(const struct image_receiver *receiver, const uint8_t *pixels,
                         uint32_t width_px)
{
    uint8_t common = UINT8_MAX;
    for (size_t x = 0; x < width_px; x++) {
        memcpy(receiver->row.items + 3 * x, pixels + 4 * x, 3);
        receiver->alpha_row.items[x] = pixels[4 * x + 3];
        common &= pixels[4 * x + 3];
    }
    return common;
}

static bool check_head(struct image_receiver *receiver, const struct pdf_image *head,
                       enum pdf_record_kind kind, const struct limits *limits,
                       struct failure *failure)
{
    const uint32_t samples = head->samples, bits = head->sample_bits;
    const bool is_known = samples >= PDF_GRAY && samples <= PDF_CMYK &&
                          (bits == 8 || (bits == 16 && samples != PDF_RGB_ALPHA) ||
                           (bits == 1 && samples == PDF_GRAY));
    if (head->width_px == 0 || head->height_px == 0 || head->width_px > SIDE_MAX_PX ||
        head->height_px > SIDE_MAX_PX || head->profile_bytes > PDF_PROFILE_BYTES_MAX || !is_known ||
        (kind != RECORD_IMAGE && (samples != PDF_GRAY || bits > 8 || head->profile_bytes > 0)))
        return refuse_record(failure);
    receiver->megapixels += 1e-6 * head->width_px * head->height_px;
    return limit_allows_images(limits, receiver->megapixels, 0, failure);
}

static bool take_jpeg(struct image_builder *builder, struct record_stream *stream,
                      const struct pdf_image *head, struct failure *failure)
{
    for (size_t rest = head->jpeg_bytes, size; rest > 0; rest -= size) {
        size = rest < JPEG_STEP_BYTES ? rest : JPEG_STEP_BYTES;
        const uint8_t *bytes = record_stream_take(stream, size, failure);
        if (bytes == NULL || !image_attach(builder, ATTACHED_JPEG, bytes, size, failure))
            return false;
    }
    if (head->sample_bits == 8 && head->samples <= PDF_RGB)
        image_keep_jpeg(builder, head->samples == PDF_GRAY ? JPEG_GRAY : JPEG_YCC);
    return true;
}

/* Without any alpha, which becomes a mask. */
static struct sample_format format_of(const struct pdf_image *head)
{
    return (struct sample_format){.color_count = head->samples == PDF_CMYK   ? CMYK_COLORS
                                                 : head->samples == PDF_GRAY ? GRAY_COLORS
                                                                             : RGB_COLORS,
                                  .sample_bytes = head->sample_bits == 16 ? 2 : 1};
}

static bool begin_colors(struct image_receiver *receiver, struct record_stream *stream,
                         const struct pdf_image *head, struct failure *failure)
{
    struct scan_colors *scan = &receiver->scan;
    struct image_layout layout = head->samples == PDF_GRAY && head->sample_bits <= 8
                                     ? gray_layout(head->sample_bits, false)
                                     : rgb_layout();
    const uint8_t *profile =
        head->profile_bytes > 0 ? record_stream_take(stream, head->profile_bytes, failure) : NULL;
    return (head->profile_bytes == 0 ||
            (profile != NULL &&
             buffer_append(&scan->profile, profile, head->profile_bytes, failure))) &&
           scan_colors_begin(scan, stream->context, format_of(head), &layout, head->width_px,
                             head->height_px, failure) &&
           array_reserve(receiver->row, (size_t)head->width_px * PIXEL_BYTES_MAX, failure) &&
           begin_image(&receiver->colors, &receiver->row, &layout, head->width_px, stream->context,
                       failure);
}

bool image_receiver_read(struct image_receiver *receiver, struct record_stream *stream,
                         const struct record *record, struct masked_image *taken,
                         struct failure *failure)
{
    const struct context *context = stream->context;
    struct pdf_image head;
    *taken = (struct masked_image){0};
    if (!record_copy(record, &head, sizeof head, failure) ||
        !check_head(receiver, &head, record->kind, &context->limits, failure))
        return false;
    const bool has_alpha = head.samples == PDF_RGB_ALPHA;
    const struct image_layout alpha_layout = gray_layout(8, false);
    if (!begin_colors(receiver, stream, &head, failure) ||
        (has_alpha && !begin_image(&receiver->alphas, &receiver->alpha_row, &alpha_layout,
                                   head.width_px, context, failure)))
        return false;
    const size_t pixel_bits = (size_t)(format_of(&head).color_count + has_alpha) * head.sample_bits;
    const size_t row_bytes = (head.width_px * pixel_bits + 7) / 8;
    bool is_opaque = true;
    for (uint32_t y = 0; y < head.height_px; y++) {
        const uint8_t *pixels = record_stream_take(stream, row_bytes, failure);
        if (pixels == NULL)
            return false;
        if (has_alpha)
            is_opaque &= split_row(receiver, pixels, head.width_px) == UINT8_MAX;
        else
            memcpy(receiver->row.items, pixels, row_bytes);
        const uint8_t *painted =
            scan_colors_take_row(&receiver->scan, receiver->row.items, receiver->colors, failure);
        if (painted == NULL ||
            !image_add_rows(receiver->colors, &painted, 0, head.width_px, 1, failure) ||
            (has_alpha && !add_row(receiver->alphas, &receiver->alpha_row, head.width_px, failure)))
            return false;
    }
    const bool is_attached = take_jpeg(receiver->colors, stream, &head, failure) &&
                             scan_colors_attach(&receiver->scan, receiver->colors, failure);
    scan_colors_free(&receiver->scan);
    return is_attached &&
           (taken->image = image_finish(receiver->colors, head.width_px, failure)) != NULL &&
           (is_opaque ||
            (taken->mask = image_finish(receiver->alphas, head.width_px, failure)) != NULL);
}

struct image *image_receiver_plain(struct image_receiver *receiver, uint32_t rgb,
                                   const struct context *context, struct failure *failure)
{
    const struct image_layout layout = {
        .plane_count = 1, .bits_per_pixel = 1, .palette = {rgb, rgb}};
    return begin_image(&receiver->colors, &receiver->row, &layout, 1, context, failure) &&
                   add_row(receiver->colors, &receiver->row, 1, failure)
               ? image_finish(receiver->colors, 1, failure)
               : NULL;
}

void image_receiver_free(struct image_receiver *receiver)
{
    image_builder_free(receiver->colors);
    image_builder_free(receiver->alphas);
    scan_colors_free(&receiver->scan);
    buffer_free(&receiver->row);
    buffer_free(&receiver->alpha_row);
}
