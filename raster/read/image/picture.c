#include "raster/read/image/picture.h"

#include <limits.h>
#include <string.h>

#include "raster/plot/image_bits.h"

#define ASSUMED_DPI 300.0
enum { WIDTH_MAX_PX = 1 << 22, HEIGHT_MAX_PX = 1 << 26 };

/* A shorter note counts as this, as each is compared with all before it. */

static size_t read_input(struct source *source, uint8_t *bytes, size_t size,
                         struct failure *failure)
{
    struct picture_reader *picture =
        (struct picture_reader *)(void *)((char *)source - offsetof(struct picture_reader, source));
    struct input *input = &picture->reader.input;
    const size_t held = input_fill(input, 1);
    if (held == 0 && !input_check(input, failure))
        return 0;
    return input_read(input, bytes, held < size ? held : size);
}

bool picture_open(struct picture_reader *picture, const char *language, struct failure *failure)
{
    picture->reader.summary.language = language;
    picture->source.read = read_input;
    picture->colors.keeps_samples = picture->reader.options.keeps_originals;
    picture->builder = image_builder_create(picture->reader.context, failure);
    return picture->builder != NULL;
}

void picture_close(struct picture_reader *picture)
{
    if (picture->reader.input.is_damaged && picture->reader.plot_count > 0)
        report_damage(picture->reader.context, NO_OFFSET, GZIP_DAMAGE_WARNING);
    image_builder_free(picture->builder);
    buffer_free(&picture->row);
    scan_colors_free(&picture->colors);
}

struct image_layout gray_layout(uint32_t bits, bool is_zero_white)
{
    struct image_layout layout = {.plane_count = 1, .bits_per_pixel = bits};
    const uint32_t last = (1U << bits) - 1;
    for (uint32_t i = 0; i <= last; i++)
        layout.palette[i] = (is_zero_white ? last - i : i) * (UINT8_MAX / last) * 0x010101;
    return layout;
}

struct image_layout rgb_layout(void)
{
    return (struct image_layout){.plane_count = 1, .bits_per_pixel = 24};
}

static bool take_size(struct picture_reader *picture, uint32_t width_px, uint32_t height_px,
                      struct failure *failure)
{
    if (width_px == 0 || height_px == 0)
        return fail(failure, "the image is damaged: it claims to be %u x %u pixels", width_px,
                    height_px);
    if (width_px > WIDTH_MAX_PX || height_px > HEIGHT_MAX_PX)
        return fail(failure, "the image is %u x %u pixels, and the most that is read is %d x %d",
                    width_px, height_px, WIDTH_MAX_PX, HEIGHT_MAX_PX);
    picture->width_px = width_px;
    picture->height_px = height_px;
    picture->row_count = 0;
    return limit_allows(&picture->reader.context->limits, LIMIT_IMAGE_MEGAPIXELS,
                        1e-6 * width_px * height_px, failure);
}

/* The row has room for samples of so many bytes, and for the layout's. */
static bool begin_rows(struct picture_reader *picture, const struct image_layout *layout,
                       size_t pixel_bytes, struct failure *failure)
{
    const size_t own_bytes = pixel_bytes * picture->width_px;
    const size_t laid_bytes = image_row_bytes(layout, picture->width_px);
    const size_t row_bytes = own_bytes > laid_bytes ? own_bytes : laid_bytes;
    if (!array_reserve(picture->row, row_bytes, failure))
        return false;
    memset(picture->row.items, 0, row_bytes);
    return image_begin(picture->builder, layout, failure);
}

bool picture_begin(struct picture_reader *picture, const struct image_layout *layout,
                   uint32_t width_px, uint32_t height_px, struct failure *failure)
{
    return take_size(picture, width_px, height_px, failure) &&
           begin_rows(picture, layout, 0, failure);
}

bool picture_begin_scan(struct picture_reader *picture, struct sample_format format,
                        const struct image_layout *palette, uint32_t width_px, uint32_t height_px,
                        struct failure *failure)
{
    struct image_layout layout = palette != NULL                   ? *palette
                                 : format_pixel_bytes(format) == 1 ? gray_layout(8, false)
                                                                   : rgb_layout();
    return take_size(picture, width_px, height_px, failure) &&
           scan_colors_begin(&picture->colors, picture->reader.context, format, &layout, width_px,
                             height_px, failure) &&
           begin_rows(picture, &layout, format_pixel_bytes(format), failure);
}

bool picture_add_note(struct picture_reader *picture, const char *name, const void *text,
                      size_t size, struct failure *failure)
{
    return scan_colors_add_note(&picture->colors, picture->reader.context, name, text, size,
                                failure);
}

long picture_decoding_bytes_max(const struct picture_reader *picture)
{
    const uint64_t mib = picture->reader.context->limits.most[LIMIT_IMAGE_DECODING_MIB];
    return mib < LONG_MAX >> 20 ? (long)mib << 20 : LONG_MAX;
}

void *picture_allocate(const struct picture_reader *picture, double size, struct failure *failure)
{
    if (!limit_allows(&picture->reader.context->limits, LIMIT_IMAGE_DECODING_MIB, size / (1 << 20),
                      failure))
        return NULL;
    return allocate((size_t)lesser(size, (double)(SIZE_MAX / 2)), 1, failure);
}

bool picture_add_rows(struct picture_reader *picture, uint32_t count, struct failure *failure)
{
    picture->row_count += count;
    if (!limit_allows_images(&picture->reader.context->limits,
                             1e-6 * picture->width_px * picture->row_count,
                             input_stored_bytes(&picture->reader.input), failure))
        return false;
    const uint8_t *row =
        scan_colors_take_row(&picture->colors, picture->row.items, picture->builder, failure);
    return row != NULL &&
           image_add_rows(picture->builder, &row, 0, picture->width_px, count, failure);
}

static struct point checked_dpi(const struct picture_reader *picture, struct point dpi)
{
    if (picture->reader.options.is_embedded)
        return (struct point){ASSUMED_DPI, ASSUMED_DPI};
    if (dpi.x >= 1 && dpi.y >= 1 && dpi.x < 1e6 && dpi.y < 1e6)
        return dpi;
    if (picture->reader.plot_count == 0)
        report_warning(
            picture->reader.context, NO_OFFSET,
            "the image states no resolution, so %g dpi is assumed; correct its size with %s",
            ASSUMED_DPI, option_spelled(picture->reader.context->caller, "scale", NULL).text);
    return (struct point){ASSUMED_DPI, ASSUMED_DPI};
}

static struct image *finish_image(struct picture_reader *picture, struct failure *failure)
{
    if (!scan_colors_attach(&picture->colors, picture->builder, failure))
        return NULL;
    scan_colors_free(&picture->colors);
    struct image *image = image_finish(picture->builder, picture->width_px, failure);
    if (image == NULL || !picture->is_scan ||
        image_reduce_to_bits(&image, picture->reader.context, failure))
        return image;
    image_free(image);
    return NULL;
}

bool picture_finish(struct picture_reader *picture, struct picture_facts facts, struct plot **plot,
                    struct failure *failure)
{
    static const struct transform poses[ORIENTATION_LAST] = {
        {1, 0, 0, -1, 0, 0}, {-1, 0, 0, -1, 0, 0}, {-1, 0, 0, 1, 0, 0}, {1, 0, 0, 1, 0, 0},
        {0, 1, -1, 0, 0, 0}, {0, -1, -1, 0, 0, 0}, {0, -1, 1, 0, 0, 0}, {0, 1, 1, 0, 0, 0},
    };
    const struct point dpi = checked_dpi(picture, facts.dpi);
    const uint32_t orientation = facts.orientation;
    const bool is_known = orientation >= ORIENTATION_UPRIGHT && orientation <= ORIENTATION_LAST;
    struct transform pose =
        transform_then(transform_scaling(PLU_PER_INCH / dpi.x, PLU_PER_INCH / dpi.y),
                       poses[is_known ? orientation - 1 : 0]);
    const struct box box =
        transform_box(&pose, (struct box){{0, 0}, {picture->width_px, picture->height_px}});
    pose.dx = -box.min.x;
    pose.dy = -box.min.y;
    *plot = plot_create(&picture->reader.context->limits, failure);
    if (*plot == NULL)
        return false;
    (*plot)->sheet = (struct box){{0, 0}, {box_width(box), box_height(box)}};
    (*plot)->is_scan = true;
    struct style style = style_default();
    style.ink.image_white_is_clear = true;
    uint32_t index;
    if (!plot_add_style(*plot, &style, &index, failure))
        return false;
    struct image *image = finish_image(picture, failure);
    return image != NULL &&
           plot_add_image(*plot, index,
                          (struct placed_image){.image = image, .pixels_to_plu = pose}, failure);
}
