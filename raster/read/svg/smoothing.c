#include "raster/read/svg/smoothing.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/masked_image.h"
#include "raster/read/image/picture.h"

/* An image at its natural size, 96 pixels to the inch, is not enlarged. */
#define ENLARGED_PIXEL_PLU (PLU_PER_INCH / 80)
#define FINE_PIXEL_PLU (PLU_PER_INCH / 200)
#define FACTOR_MAX 16.0
#define RESULT_PIXELS_MAX 4e6

struct smoother {
    uint32_t *pixels; /* of the whole image, each with its transparency */
    uint32_t width_px, height_px, factor;
    struct image_builder *colors, *mask; /* `mask` is NULL if there is none */
    uint8_t *color_row, *mask_row;
};

static bool read_pixels(const struct smoother *self, const struct placed_image *image,
                        struct failure *failure)
{
    uint32_t block[IMAGE_BLOCK_AREA];
    for (uint32_t top = 0; top < self->height_px; top += IMAGE_BLOCK_PX)
        for (uint32_t left = 0; left < self->width_px; left += IMAGE_BLOCK_PX) {
            const uint32_t column = left / IMAGE_BLOCK_PX, row = top / IMAGE_BLOCK_PX;
            if (!(image->mask != NULL
                      ? masked_image_read_block(image, column, row, block, failure)
                      : image_read_block(image->image, column, row, block, failure)))
                return false;
            const size_t count = (size_t)lesser(IMAGE_BLOCK_PX, self->width_px - left);
            for (size_t y = 0; y < IMAGE_BLOCK_PX && top + y < self->height_px; y++)
                memcpy(self->pixels + (top + y) * self->width_px + left, block + y * IMAGE_BLOCK_PX,
                       count * sizeof *block);
        }
    return true;
}

/* The two pixels of the image that a new one lies between, and the weight of each. */
struct neighbours {
    uint32_t index[2];
    double weight[2];
};

static struct neighbours neighbours_of(uint32_t place, uint32_t factor, uint32_t count)
{
    const double at = clamp((place + 0.5) / factor - 0.5, 0, count - 1);
    const uint32_t first = (uint32_t)at;
    return (struct neighbours){{first, first + (first + 1 < count)}, {first + 1 - at, at - first}};
}

/* Colours count by their opacity, so that what is clear leaves no fringe. */
static void fill_row(const struct smoother *self, uint32_t y)
{
    const struct neighbours rows = neighbours_of(y, self->factor, self->height_px);
    for (uint32_t x = 0; x < self->width_px * self->factor; x++) {
        const struct neighbours columns = neighbours_of(x, self->factor, self->width_px);
        double sums[3] = {0}, opacity = 0;
        for (size_t i = 0; i < 4; i++) {
            const uint32_t pixel =
                self->pixels[(size_t)rows.index[i / 2] * self->width_px + columns.index[i % 2]];
            const double weight = rows.weight[i / 2] * columns.weight[i % 2] *
                                  (UINT8_MAX - (pixel >> TRANSPARENCY_SHIFT));
            opacity += weight;
            for (size_t part = 0; part < 3; part++)
                sums[part] += weight * (pixel >> (16 - 8 * part) & UINT8_MAX);
        }
        for (size_t part = 0; part < 3; part++)
            self->color_row[3 * (size_t)x + part] =
                opacity > 0 ? (uint8_t)lround(sums[part] / opacity) : UINT8_MAX;
        self->mask_row[x] = (uint8_t)lround(opacity);
    }
}

static bool begin_plane(struct image_builder **builder, uint8_t **row, struct image_layout layout,
                        uint32_t width_px, const struct context *context, struct failure *failure)
{
    return (*row = allocate(image_row_bytes(&layout, width_px), 1, failure)) != NULL &&
           (*builder = image_builder_create(context, failure)) != NULL &&
           image_begin(*builder, &layout, failure);
}

static bool replace(struct image **image, struct image_builder *builder, uint32_t width_px,
                    struct failure *failure)
{
    image_free(*image);
    return (*image = image_finish(builder, width_px, failure)) != NULL;
}

static bool enlarge(struct smoother *self, struct placed_image *image,
                    const struct context *context, struct failure *failure)
{
    const uint32_t width_px = self->width_px * self->factor;
    self->pixels =
        allocate((size_t)self->width_px * self->height_px, sizeof *self->pixels, failure);
    if (self->pixels == NULL || !read_pixels(self, image, failure) ||
        !begin_plane(&self->colors, &self->color_row, rgb_layout(), width_px, context, failure) ||
        !begin_plane(&self->mask, &self->mask_row, gray_layout(8, false), width_px, context,
                     failure))
        return false;
    for (uint32_t y = 0; y < self->height_px * self->factor; y++) {
        fill_row(self, y);
        if (!image_add_rows(self->colors, (const uint8_t *const[]){self->color_row}, 0, width_px, 1,
                            failure) ||
            (image->mask != NULL &&
             !image_add_rows(self->mask, (const uint8_t *const[]){self->mask_row}, 0, width_px, 1,
                             failure)))
            return false;
    }
    return replace(&image->image, self->colors, width_px, failure) &&
           (image->mask == NULL || replace(&image->mask, self->mask, width_px, failure));
}

bool svg_smooth_image(struct placed_image *image, const struct transform *to_plot,
                      const struct context *context, struct failure *failure)
{
    const struct image_grid grid = image_grid_of(image);
    const double count = (double)grid.width_px * grid.height_px;
    const double pixel_plu = greater(hypot(to_plot->xx, to_plot->yx) / grid.width_px,
                                     hypot(to_plot->xy, to_plot->yy) / grid.height_px);
    const double factor = floor(lesser(lesser(ceil(pixel_plu / FINE_PIXEL_PLU), FACTOR_MAX),
                                       sqrt(RESULT_PIXELS_MAX / count)));
    if (count == 1 || !(pixel_plu > ENLARGED_PIXEL_PLU && factor >= 2))
        return true;
    struct smoother self = {
        .width_px = grid.width_px, .height_px = grid.height_px, .factor = (uint32_t)factor};
    const bool is_done = enlarge(&self, image, context, failure);
    image_builder_free(self.colors);
    image_builder_free(self.mask);
    free(self.pixels);
    free(self.color_row);
    free(self.mask_row);
    return is_done;
}
