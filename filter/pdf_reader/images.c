#include "filter/pdf_reader/images.h"

#include <math.h>
#include <string.h>

#include "filter/pdf_reader/colors.h"
#include "filter/pdf_reader/descriptions.h"
#include "filter/pdf_reader/lone_image.h"

enum { BAND_BYTES = 8 << 20, SIDE_MAX_PX = 1 << 22, LARGE_IMAGE_PX = 1 << 20 };

/* `profile` may be NULL. */
static void put_head(enum pdf_record_kind kind, struct pdf_image head, const fz_buffer *profile)
{
    if (profile != NULL)
        head.profile_bytes = (uint32_t)profile->len;
    put_record(kind, &head, sizeof head);
    if (head.profile_bytes > 0)
        put_bytes(profile->data, head.profile_bytes);
}

static enum pdf_samples samples_of(int count, bool has_alpha)
{
    return count == 1 ? PDF_GRAY : count == 3 ? PDF_RGB : has_alpha ? PDF_RGB_ALPHA : PDF_CMYK;
}

static void divide_by_alpha(uint8_t *row, int width_px)
{
    for (uint8_t *pixel = row; pixel < row + 4 * (size_t)width_px; pixel += 4)
        for (int i = 0; i < 3 && pixel[3] != UINT8_MAX; i++)
            pixel[i] = divided_by_alpha(pixel[i], pixel[3]);
}

static void put_rows(const fz_pixmap *pixmap, uint8_t *room)
{
    const size_t row_bytes = (size_t)pixmap->w * pixmap->n;
    for (int y = 0; y < pixmap->h; y++) {
        memcpy(room, pixmap->samples + y * pixmap->stride, row_bytes);
        if (pixmap->n == 4 && pixmap->alpha)
            divide_by_alpha(room, pixmap->w);
        put_bytes(room, row_bytes);
    }
}

static bool decodes_row_by_row(int type)
{
    return (type >= FZ_IMAGE_RAW && type <= FZ_IMAGE_RLD) || type == FZ_IMAGE_JPEG;
}

/* Whether its decoded bytes are rows as the records have them, or their inverse. */
static bool has_plain_rows(fz_context *context, enum pdf_record_kind kind, fz_image *image,
                           bool keeps_inks, bool *is_inverse)
{
    const fz_compressed_buffer *packed = fz_compressed_image_buffer(context, image);
    const bool is_gray = image->n == 1 && (image->colorspace == NULL ||
                                           fz_colorspace_is_gray(context, image->colorspace));
    const bool is_rgb = image->n == 3 && fz_colorspace_is_rgb(context, image->colorspace);
    const bool has_inks = keeps_inks && fz_colorspace_is_cmyk(context, image->colorspace);
    const bool has_whole_bytes = image->bpc == 8 || (image->bpc == 16 && kind == RECORD_IMAGE);
    if (packed == NULL || image->use_colorkey || !decodes_row_by_row(packed->params.type) ||
        !(has_whole_bytes ? is_gray || is_rgb || has_inks : image->bpc == 1 && is_gray))
        return false;
    const float low = image->decode[0];
    for (size_t i = 0; i < image->n; i++)
        if (image->decode[2 * i] != low || image->decode[2 * i + 1] != 1 - low)
            return false;
    /* In a stencil, 0 paints. */
    *is_inverse = (low == 1) != (image->imagemask && image->bpc == 1);
    return low == 0 || low == 1;
}

static size_t read_row(fz_context *context, fz_stream *rows, uint8_t *row, size_t size)
{
    volatile size_t count = 0;
    fz_try (context)
        count = fz_read(context, rows, row, size);
    fz_catch (context)
        count = 0;
    return count;
}

/* The size of its JPEG file, if any viewer would decode that to the same rows; or 0. */
static size_t find_jpeg(fz_context *context, fz_image *image, unsigned char **bytes)
{
    const fz_compressed_buffer *packed = fz_compressed_image_buffer(context, image);
    if (packed->params.type != FZ_IMAGE_JPEG || packed->params.u.jpeg.color_transform == 0)
        return 0;
    const size_t size = fz_buffer_storage(context, packed->buffer, bytes);
    return size <= UINT32_MAX ? size : 0;
}

/* A large scan is never held whole. */
static void stream_image(struct record_output *output, enum pdf_record_kind kind, fz_image *image,
                         bool is_inverse, const fz_buffer *profile)
{
    fz_context *context = output->context;
    const size_t row_bytes = ((size_t)image->w * image->n * image->bpc + 7) / 8;
    fz_stream *rows = fz_open_image_decomp_stream_from_buffer(
        context, fz_compressed_image_buffer(context, image), NULL);
    uint8_t *row = fz_malloc(context, row_bytes);
    const bool has_inks = image->n == 4;
    bool is_whole = true;
    unsigned char *jpeg = NULL;
    const size_t jpeg_bytes =
        kind == RECORD_IMAGE && !is_inverse && !has_inks ? find_jpeg(context, image, &jpeg) : 0;
    put_head(kind,
             (struct pdf_image){(uint32_t)image->w, (uint32_t)image->h, samples_of(image->n, false),
                                image->bpc, .jpeg_bytes = (uint32_t)jpeg_bytes},
             profile);
    for (int y = 0; y < image->h; y++) {
        const size_t count = is_whole ? read_row(context, rows, row, row_bytes) : 0;
        for (size_t i = 0; is_inverse && i < count; i++)
            row[i] = (uint8_t)~row[i];
        memset(row + count, kind == RECORD_IMAGE && !has_inks ? UINT8_MAX : 0, row_bytes - count);
        is_whole = count == row_bytes;
        put_bytes(row, row_bytes);
    }
    if (jpeg_bytes > 0)
        put_bytes(jpeg, jpeg_bytes);
    fz_free(context, row);
    fz_drop_stream(context, rows);
    if (!is_whole)
        put_damage(output, "an image ends early");
}

/* Whether a record can say its pixels as they are. */
static bool has_plain_pixels(fz_context *context, enum pdf_record_kind kind,
                             const fz_pixmap *pixmap, bool keeps_inks)
{
    if (pixmap->n == 1 &&
        (pixmap->colorspace == NULL || fz_colorspace_is_gray(context, pixmap->colorspace)))
        return true;
    return kind == RECORD_IMAGE &&
           (fz_colorspace_is_rgb(context, pixmap->colorspace) ||
            (keeps_inks && !pixmap->alpha && fz_colorspace_is_cmyk(context, pixmap->colorspace)));
}

/* `kept` is the bytes of the profile, if those are to go with the image. */
static void put_decoded_image(fz_context *context, enum pdf_record_kind kind, fz_image *image,
                              struct profile *profile, const fz_buffer *kept, bool keeps_inks)
{
    fz_pixmap *pixmap = fz_get_unscaled_pixmap_from_image(context, image);
    if (!has_plain_pixels(context, kind, pixmap, keeps_inks))
        kept = NULL;
    if (kept == NULL && profile != NULL && profile->changes_colors)
        pixmap = see_pixmap(context, profile, pixmap);
    if (!has_plain_pixels(context, kind, pixmap, keeps_inks)) {
        fz_pixmap *converted = fz_convert_pixmap(
            context, pixmap,
            kind == RECORD_IMAGE ? fz_device_rgb(context) : fz_device_gray(context), NULL, NULL,
            fz_default_color_params, kind == RECORD_IMAGE);
        fz_drop_pixmap(context, pixmap);
        pixmap = converted;
    }
    uint8_t *room = fz_malloc(context, (size_t)pixmap->w * pixmap->n);
    put_head(kind,
             (struct pdf_image){(uint32_t)pixmap->w, (uint32_t)pixmap->h,
                                samples_of(pixmap->n, pixmap->alpha), .sample_bits = 8},
             kept);
    put_rows(pixmap, room);
    fz_free(context, room);
    fz_drop_pixmap(context, pixmap);
}

static bool may_be_scan(struct record_output *output)
{
    if (!output->is_looked_at)
        output->is_one_image = page_is_one_image(output->context, output->page);
    output->is_looked_at = true;
    return output->is_one_image;
}

/*
 * A scan or a large image takes its profile along, for the outputs that can keep it. Others are
 * converted here, where a profile is prepared once for them all.
 */
static bool keeps_profile(struct record_output *output, const fz_image *image,
                          const struct profile *profile)
{
    return profile != NULL && profile->type != FZ_COLORSPACE_LAB &&
           profile->bytes->len <= PDF_PROFILE_BYTES_MAX &&
           ((int64_t)image->w * image->h >= LARGE_IMAGE_PX || may_be_scan(output));
}

static bool changes_image(const struct profile *profile, const fz_image *image)
{
    if (profile == NULL || !profile->changes_colors)
        return false;
    return image->n * image->bpc > 1 || profile->grays[0] != 0 ||
           profile->grays[UINT8_MAX] != UINT8_MAX;
}

static bool has_inks_beneath(const fz_colorspace *space)
{
    return space != NULL &&
           (space->type == FZ_COLORSPACE_INDEXED ? space_base(space) : space)->type ==
               FZ_COLORSPACE_CMYK;
}

static void put_sound_image(struct record_output *output, enum pdf_record_kind kind,
                            fz_image *image)
{
    struct profile *profile = NULL;
    if (kind == RECORD_IMAGE)
        image = own_image(&output->spaces, image, &profile);
    if (kind != RECORD_MASK && may_be_scan(output))
        put_descriptions(output->context, output->page, image);
    const fz_buffer *kept = keeps_profile(output, image, profile) ? profile->bytes : NULL;
    /* Among other marks, inks without a profile must get the colours that those get. */
    const bool keeps_inks =
        kept != NULL ||
        (kind == RECORD_IMAGE && has_inks_beneath(image->colorspace) && may_be_scan(output));
    bool is_inverse;
    if ((kept != NULL || !changes_image(profile, image)) &&
        has_plain_rows(output->context, kind, image, keeps_inks, &is_inverse))
        stream_image(output, kind, image, is_inverse, kept);
    else
        put_decoded_image(output->context, kind, image, profile, kept, keeps_inks);
}

/* An error that left a device's call would end the page. It is told by the error callback. */
void put_image(struct record_output *output, enum pdf_record_kind kind, fz_image *image)
{
    fz_context *context = output->context;
    fz_try (context)
        put_sound_image(output, kind, image);
    fz_catch (context) {
        put_head(kind,
                 (struct pdf_image){1, 1, kind == RECORD_IMAGE ? PDF_RGB_ALPHA : PDF_GRAY,
                                    .sample_bits = 8},
                 NULL);
        put_bytes((const uint8_t[4]){0}, kind == RECORD_IMAGE ? 4 : 1);
    }
}

static int pixels_along(float length_pt, float dpi)
{
    return (int)fz_clamp(ceilf(length_pt * dpi / 72), 1, SIDE_MAX_PX);
}

void put_rendering(struct record_output *output, fz_display_list *list, fz_rect box, float dpi,
                   bool has_paper)
{
    fz_context *context = output->context;
    const int width_px = pixels_along(box.x1 - box.x0, dpi),
              height_px = pixels_along(box.y1 - box.y0, dpi);
    const fz_matrix to_pixels =
        fz_concat(fz_translate(-box.x0, -box.y0), fz_scale((float)width_px / (box.x1 - box.x0),
                                                           (float)height_px / (box.y1 - box.y0)));
    const int band_rows = fz_maxi(BAND_BYTES / 4 / width_px, 1);
    uint8_t *room = fz_malloc(context, 4 * (size_t)width_px);
    put_head(RECORD_IMAGE,
             (struct pdf_image){(uint32_t)width_px, (uint32_t)height_px,
                                has_paper ? PDF_RGB : PDF_RGB_ALPHA, .sample_bits = 8},
             NULL);
    for (int top = 0; top < height_px; top += band_rows) {
        const fz_irect rows = {0, top, width_px, fz_mini(top + band_rows, height_px)};
        fz_pixmap *band =
            fz_new_pixmap_with_bbox(context, fz_device_rgb(context), rows, NULL, !has_paper);
        if (has_paper)
            fz_clear_pixmap_with_value(context, band, UINT8_MAX);
        else
            fz_clear_pixmap(context, band);
        fz_device *painter = fz_new_draw_device(context, fz_identity, band);
        fz_run_display_list(context, list, painter, to_pixels, fz_rect_from_irect(rows), NULL);
        fz_close_device(context, painter);
        fz_drop_device(context, painter);
        put_rows(band, room);
        fz_drop_pixmap(context, band);
    }
    fz_free(context, room);
}
