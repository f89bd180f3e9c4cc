#include "raster/plot/image_bits.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "raster/plot/style.h"

struct bit_copy {
    const struct image *image;
    uint32_t ink_rgb; /* in the image: black or white, whichever becomes a 1 */
    bool has_other_color;
    size_t row_bytes;
    uint8_t *rows; /* those of a row of blocks */
};

static bool copy_block(struct bit_copy *copy, uint32_t column, uint32_t row,
                       struct failure *failure)
{
    uint32_t pixels[IMAGE_BLOCK_AREA];
    uint64_t changed_rows, bits = 0;
    if (!image_read_block_changes(copy->image, column, row, pixels, &changed_rows, failure))
        return false;
    const uint32_t rest_px = image_width_px(copy->image) - column * IMAGE_BLOCK_PX;
    for (size_t y = 0; y < IMAGE_BLOCK_PX; y++) {
        if ((changed_rows >> y & 1) != 0) {
            bits = 0;
            for (uint32_t x = 0; x < IMAGE_BLOCK_PX && x < rest_px; x++) {
                const uint32_t rgb = pixels[y * IMAGE_BLOCK_PX + x];
                bits |= (uint64_t)(rgb == copy->ink_rgb) << (IMAGE_BLOCK_PX - 1 - x);
                copy->has_other_color |= rgb != RGB_BLACK && rgb != RGB_WHITE;
            }
            bits = htobe64(bits);
        }
        memcpy(copy->rows + y * copy->row_bytes + column * sizeof bits, &bits, sizeof bits);
    }
    return true;
}

static bool copy_rows(struct bit_copy *copy, struct image_builder *builder, struct failure *failure)
{
    const uint32_t width_px = image_width_px(copy->image), height_px = image_height_px(copy->image);
    for (uint32_t y = 0; y < height_px && !copy->has_other_color; y++) {
        for (uint32_t x = 0; y % IMAGE_BLOCK_PX == 0 && x < width_px && !copy->has_other_color;
             x += IMAGE_BLOCK_PX)
            if (!copy_block(copy, x / IMAGE_BLOCK_PX, y / IMAGE_BLOCK_PX, failure))
                return false;
        const uint8_t *const planes[] = {copy->rows + y % IMAGE_BLOCK_PX * copy->row_bytes};
        if (!image_add_rows(builder, planes, 0, width_px, 1, failure))
            return false;
    }
    return true;
}

/* Black and white mean the same with the profile as without, so it still holds. */
static bool copy_attached(const struct image *image, struct image_builder *builder,
                          struct failure *failure)
{
    static const enum attachment kinds[] = {ATTACHED_PROFILE, ATTACHED_NOTES};
    struct buffer bytes = {0};
    bool is_copied = true;
    for (size_t i = 0; is_copied && i < COUNT_OF(kinds); i++, bytes.count = 0)
        is_copied = image_read_attached(image, kinds[i], &bytes, failure) &&
                    image_attach(builder, kinds[i], bytes.items, bytes.count, failure);
    buffer_free(&bytes);
    return is_copied;
}

/* NULL after a failure, or if there is another colour. */
static struct image *copy_as_bits(struct bit_copy *copy, uint32_t rgb,
                                  const struct context *context, struct failure *failure)
{
    const struct image_layout layout = {
        .plane_count = 1, .bits_per_pixel = 1, .palette = {RGB_WHITE, rgb}};
    const uint32_t width_px = image_width_px(copy->image);
    copy->row_bytes = image_row_bytes(&layout, width_px);
    copy->rows = allocate(IMAGE_BLOCK_PX, copy->row_bytes, failure);
    struct image_builder *builder = image_builder_create(context, failure);
    const bool is_copied = copy->rows != NULL && builder != NULL &&
                           image_begin(builder, &layout, failure) &&
                           copy_rows(copy, builder, failure) && !copy->has_other_color &&
                           copy_attached(copy->image, builder, failure);
    struct image *bits = is_copied ? image_finish(builder, width_px, failure) : NULL;
    image_builder_free(builder);
    free(copy->rows);
    return bits;
}

bool image_reduce_to_bits(struct image **image, const struct context *context,
                          struct failure *failure)
{
    const uint32_t *palette;
    const struct original_facts facts = image_original_facts(*image);
    if (image_palette(*image, &palette) == 2 || image_jpeg(*image).size > 0 ||
        (facts.has_samples && !facts.is_black_and_white))
        return true;
    struct bit_copy copy = {.image = *image, .ink_rgb = RGB_BLACK};
    struct image *bits = copy_as_bits(&copy, RGB_BLACK, context, failure);
    if (bits != NULL) {
        image_free(*image);
        *image = bits;
    }
    return failure->kind == FAILURE_NONE;
}

struct image *image_of_stencil(const struct image *mask, uint32_t rgb,
                               const struct context *context, struct failure *failure)
{
    struct bit_copy copy = {.image = mask, .ink_rgb = RGB_WHITE};
    return copy_as_bits(&copy, rgb, context, failure);
}
