/* Images against a plain array of the same pixels. */
#include <stdlib.h>
#include <string.h>

#include "raster/plot/image_store.h"
#include "tests/support/picture.h"

enum { WIDTH_MAX_PX = 256, ROW_BYTES = 3 * WIDTH_MAX_PX };

static struct image_layout random_layout(uint64_t *seed)
{
    static const uint32_t depths[] = {1, 1, 2, 4, 8, 24, 24};
    struct image_layout layout = {.plane_count = 1,
                                  .bits_per_pixel = depths[random_between(seed, 0, 6)]};
    if (layout.bits_per_pixel == 1)
        layout.plane_count = (uint32_t)random_between(seed, 1, IMAGE_PLANES_MAX);
    layout.maps_levels = layout.bits_per_pixel == 24 && random_next(seed) % 2;
    layout.palette[0] = RGB_WHITE;
    for (size_t i = 1; i < COUNT_OF(layout.palette); i++)
        layout.palette[i] = random_next(seed) & RGB_WHITE;
    return layout;
}

static uint32_t pixel_of(const struct image_layout *layout, uint8_t rows[][ROW_BYTES], uint32_t x)
{
    uint32_t value = 0;
    for (uint32_t plane = layout->plane_count; plane-- > 0;)
        for (uint32_t at = x * layout->bits_per_pixel; at < (x + 1) * layout->bits_per_pixel; at++)
            value = value << 1 | (rows[plane][at / 8] >> (7 - at % 8) & 1);
    if (layout->bits_per_pixel < 24)
        return layout->palette[value];
    if (!layout->maps_levels)
        return value;
    return (layout->palette[value >> 16] & 0xff0000) |
           (layout->palette[value >> 8 & 255] & 0xff00) | (layout->palette[value & 255] & 0xff);
}

/* Builds an image from rows that are noise, runs, repeats or zeros, and paints the same picture. */
static struct image *random_image(struct image_builder *builder, struct picture *picture,
                                  uint64_t *seed)
{
    struct failure failure = {0};
    const struct image_layout layout = random_layout(seed);
    const uint32_t bits = layout.bits_per_pixel;
    const bool is_photograph = random_next(seed) % 4 == 0;
    uint8_t rows[IMAGE_PLANES_MAX][ROW_BYTES] = {{0}};
    const uint8_t *planes[IMAGE_PLANES_MAX];
    for (size_t i = 0; i < IMAGE_PLANES_MAX; i++)
        planes[i] = rows[i];
    assert_ok(image_begin(builder, &layout, &failure));
    for (int y = 0; y < picture->height;) {
        const int64_t rest = picture->height - y;
        const uint32_t count =
            is_photograph || random_next(seed) % 8 ? 1 : (uint32_t)random_between(seed, 1, rest);
        const uint32_t start = 8 * (uint32_t)random_between(seed, 0, WIDTH_MAX_PX / 8);
        const uint32_t end = 8 * (uint32_t)random_between(seed, start / 8, WIDTH_MAX_PX / 8);
        if (random_next(seed) % 10 == 0) {
            memset(rows, 0, sizeof rows);
            assert_ok(image_add_zero_rows(builder, count, &failure));
        } else {
            for (uint32_t plane = 0; plane < layout.plane_count; plane++)
                for (uint32_t at = start * bits / 8; at < end * bits / 8; at++)
                    rows[plane][at] = is_photograph ? random_between(seed, 0, 6) : y % 2 * 0xffL;
            assert_ok(image_add_rows(builder, planes, start, end, count, &failure));
        }
        for (uint32_t i = 0; i < count; i++, y++)
            for (int x = 0; x < picture->width; x++)
                picture->rgb[y * picture->width + x] = pixel_of(&layout, rows, (uint32_t)x);
    }
    struct image *image = image_finish(builder, (uint32_t)picture->width, &failure);
    assert_non_null(image);
    return image;
}

static void assert_block_matches(const struct image *image, const struct picture *picture, int left,
                                 int top)
{
    struct failure failure = {0};
    uint32_t rgb[IMAGE_BLOCK_AREA], plain_rgb;
    const uint32_t column = (uint32_t)left / IMAGE_BLOCK_PX, row = (uint32_t)top / IMAGE_BLOCK_PX;
    const bool is_plain = image_block_is_plain(image, column, row, &plain_rgb);
    assert_ok(image_read_block(image, column, row, rgb, &failure));
    uint32_t last[IMAGE_BLOCK_AREA];
    const uint32_t bottom =
        picture->height - top < IMAGE_BLOCK_PX ? picture->height - top : IMAGE_BLOCK_PX;
    const size_t last_px = (size_t)(bottom - 1) * IMAGE_BLOCK_PX;
    assert_ok(image_read_block_part(
        image, (struct block_part){column, row, bottom - 1, bottom, NULL}, last, &failure));
    assert_memory_equal(last + last_px, rgb + last_px, IMAGE_BLOCK_PX * sizeof *rgb);
    const uint32_t *palette;
    uint64_t bits[IMAGE_BLOCK_PX] = {0};
    const bool has_bits = image_palette(image, &palette) == 2;
    if (has_bits)
        assert_ok(image_read_block_bits(image, column, row, bits, &failure));
    for (int y = 0; y < IMAGE_BLOCK_PX && top + y < picture->height; y++) {
        for (int x = 0; x < IMAGE_BLOCK_PX && left + x < picture->width; x++) {
            assert_true(rgb[y * IMAGE_BLOCK_PX + x] == picture_at(picture, left + x, top + y));
            assert_true(!is_plain || rgb[y * IMAGE_BLOCK_PX + x] == plain_rgb);
            assert_true(!has_bits || rgb[y * IMAGE_BLOCK_PX + x] == palette[bits[y] << x >> 63]);
        }
    }
}

static void blocks_and_the_ink_box_match_the_rows(void **state)
{
    (void)state;
    struct failure failure = {0};
    uint64_t seed = 4;
    struct image_builder *builder = image_builder_create(plain_context(), &failure);
    for (int trial = 0; trial < 200; trial++) {
        const int width = (int)random_between(&seed, 1, WIDTH_MAX_PX);
        struct picture picture = picture_create(width, (int)random_between(&seed, 1, 200));
        struct image *image = random_image(builder, &picture, &seed);
        assert_int_equal(image_width_px(image), picture.width);
        assert_int_equal(image_height_px(image), picture.height);
        for (int top = 0; top < picture.height; top += IMAGE_BLOCK_PX)
            for (int left = 0; left < picture.width; left += IMAGE_BLOCK_PX)
                assert_block_matches(image, &picture, left, top);

        const struct ink_extent ink = picture_ink(&picture);
        const struct image_box box = image_ink_box(image);
        assert_true((int)box.left == ink.left && (int)(box.right - box.left) == ink.width);
        assert_true((int)box.top == ink.top && (int)(box.bottom - box.top) == ink.height);
        image_free(image);
        picture_free(&picture);
    }
    image_builder_free(builder);
}

static void a_block_of_one_colour_is_known_to_be_plain(void **state)
{
    (void)state;
    struct failure failure = {0};
    const struct image_layout layout = {1, 1, false, {RGB_WHITE, 0x123456}};
    uint8_t row[16] = {[8] = 1};
    memset(row, 0xff, 8);
    struct image_builder *builder = image_builder_create(plain_context(), &failure);
    assert_ok(image_begin(builder, &layout, &failure));
    assert_ok(image_add_rows(builder, (const uint8_t *[]){row}, 0, 128, 1000, &failure));
    struct image *image = image_finish(builder, 500, &failure);
    uint32_t rgb;
    assert_true(image_block_is_plain(image, 0, 9, &rgb) && rgb == 0x123456);
    assert_false(image_block_is_plain(image, 1, 9, &rgb));
    assert_true(image_block_is_plain(image, 7, 9, &rgb) && rgb == RGB_WHITE);
    image_free(image);
    image_builder_free(builder);
}

static void a_photograph_is_whole_when_it_is_in_a_file(void **state)
{
    (void)state;
    enum { WIDTH = 8192, HEIGHT = 4480, PERIOD = 7 }; /* 105 MiB */
    static uint8_t rows[PERIOD][3 * WIDTH];
    for (size_t y = 0; y < PERIOD; y++)
        for (size_t byte = 0; byte < sizeof *rows; byte++)
            rows[y][byte] = (uint8_t)(byte * byte % 11 + y);
    struct failure failure = {0};
    struct image_builder *builder = image_builder_create(plain_context(), &failure);
    assert_ok(image_begin(builder, &(struct image_layout){1, .bits_per_pixel = 24}, &failure));
    for (size_t y = 0; y < HEIGHT; y++)
        assert_ok(
            image_add_rows(builder, (const uint8_t *[]){rows[y % PERIOD]}, 0, WIDTH, 1, &failure));
    struct image *image = image_finish(builder, WIDTH, &failure);
    assert_true(image_held_bytes(image) == 0 && image_filed_bytes(image) > IMAGES_IN_MEMORY_BYTES);
    for (uint32_t row = 0; row < HEIGHT / IMAGE_BLOCK_PX; row++) {
        uint32_t rgb[IMAGE_BLOCK_AREA];
        assert_ok(image_read_block(image, 0, row, rgb, &failure));
        for (size_t i = 0; i < IMAGE_BLOCK_AREA; i++) {
            const uint8_t *pixel = &rows[((size_t)row * IMAGE_BLOCK_PX + i / IMAGE_BLOCK_PX) %
                                         PERIOD][i % IMAGE_BLOCK_PX * 3];
            assert_int_equal(rgb[i], pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
        }
    }
    image_free(image);
    image_builder_free(builder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_and_the_ink_box_match_the_rows),
        cmocka_unit_test(a_block_of_one_colour_is_known_to_be_plain),
        cmocka_unit_test(a_photograph_is_whole_when_it_is_in_a_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
