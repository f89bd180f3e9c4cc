/* Where rasters go and how large they are, and what they cost. */
#include "tests/raster/read/rtl/sketch.h"

#define DOT "^*b#W<80>"
#define RGB "^*v#W<00 03 08 08 08 08>"

static struct ink_extent ink_of(const char *job)
{
    struct picture picture = sketch_picture(job);
    const struct ink_extent ink = picture_ink(&picture);
    picture_free(&picture);
    return ink;
}

static void resolution_sets_the_size_of_a_dot(void **state)
{
    (void)state;
    assert_sketch(SHEET "^*t100R" DOT, "kkk/kkk/kkk");
    assert_sketch(SHEET "^*t60R" DOT "^*t300R^*r1S^*b#W<00>", "kkkkk/kkkkk/kkkkk/kkkkk/kkkkk");
}

static void a_raster_starts_at_the_edge_or_the_cursor(void **state)
{
    (void)state;
    assert_sketch(SHEET "^*p2x1Y^*r0A" DOT, "/k");
    assert_sketch(SHEET "^*p2x1Y" DOT, "/k");
    assert_sketch(SHEET "^*p2x1Y^*r1A" DOT "^*rC^*r1A" DOT, "/..k/..k");
    assert_sketch(SHEET "^*p2X^*r1A" DOT "^*p+1Y" DOT "^*rB" DOT "^*rC" DOT, "..k//..k/..k/k");
}

static void the_end_resets_the_method_and_the_seed(void **state)
{
    (void)state;
    assert_sketch(SHEET "^*b2m#W<00 80>^*rC^*b#W<00 80>", "k/........k");
    assert_sketch(SHEET "^*b2m#W<00 80>^*rB^*b#W<00 80>", "k/k");
    assert_sketch(SHEET DOT "^*rC^*b3m0w#W<00 40>", "k//.k");
}

static void the_height_cuts_and_fills(void **state)
{
    (void)state;
    assert_sketch(SHEET "^*r2T" DOT DOT DOT "^*rC^*b#W<40>", "k/k/.k");
    assert_sketch(SHEET "^*r3T" DOT "^*rC^*b#W<40>", "k///.k");
    assert_sketch(SHEET RGB "^*r1s2T^*b#W<ff0000>^*rC", "r/k");
}

static void skipped_rows_are_zeros(void **state)
{
    (void)state;
    assert_sketch(SHEET DOT "^*b2Y" DOT, "k///k");
    assert_sketch(SHEET DOT "^*b0y3m0w#W<00 40>", "k//.k");
    assert_sketch(SHEET RGB "^*r1S^*b1y#W<ff0000>", "k/r");
    assert_sketch(SHEET "^*b2Y" DOT "^*b-3y#W<40>", ".k//k");
}

static void without_a_width_rows_reach_the_edge(void **state)
{
    (void)state;
    assert_int_equal(ink_of(SHEET RGB "^*p50X^*r1A^*b#W<ff0000>").count, 100);
}

static void rows_can_go_upward(void **state)
{
    (void)state;
    assert_sketch(SHEET "^*p2Y^*b1L" DOT "^*b#W<40>^*b#W<20>", "..k/.k/k");
    assert_sketch(SHEET DOT DOT "^*b1l#w<40>#W<20>^*b0l#W<10>", "k..k/k.k/.k");
}

static void scaling_fits_the_source_to_the_destination(void **state)
{
    (void)state;
#define DIAGONAL "^*b#w<80>#W<40>"
    assert_sketch(SHEET "^*r2s2T^*t14.4h4.8V^*r2A" DIAGONAL, "kkk/...kkk");
    assert_sketch(SHEET "^*p1X^*r2s2T^*t9.6V^*r3A^*b5Y" DIAGONAL "^*rC" DOT,
                  ".kk/.kk/...kk/...kk/k");
    assert_sketch(SHEET "^*r2S^*t14.4H^*r2A" DIAGONAL, "k/.k");
    const struct ink_extent fitted = ink_of(SHEET "^*p50X^*r2s2T^*r3A" DIAGONAL);
    assert_true(fitted.left == 50 && fitted.width == 100 && fitted.height == 100);
}

static void the_feed_follows_the_longer_side_of_the_plot(void **state)
{
    (void)state;
#define TURNED(size) "^%0BBP;IN;PS" size ";SP2;PA200,200;RR4,4;^%0A^*b#W<f0>"
    struct picture along_x = sketch_picture(TURNED("508,254"));
    assert_int_equal(picture_at(&along_x, 0, 71), RGB_BLACK);
    picture_free(&along_x);
    struct picture along_y = sketch_picture(TURNED("254,508"));
    assert_int_equal(picture_at(&along_y, 146, 74), RGB_BLACK);
    picture_free(&along_y);
}

static void a_page_of_raster_alone_is_upright(void **state)
{
    (void)state;
    assert_sketch("^%0BBP;IN;PS254,508;^%0A^*b#w<c0>#W<80>", "kk/k");
    assert_sketch("^%0BBP;IN;PS508,254;^%0A^*b#w<c0>#W<80>", "kk/k");
}

static void pcl_has_its_own_resolutions_and_presentation(void **state)
{
    (void)state;
#define PCL "^E^%0BIN;^%0A"
#define BAR "^*p300x300Y^*r1A^*b#W<ff>^*rC^E"
    assert_int_equal(ink_of(PCL BAR).width, 32);
    assert_int_equal(ink_of(PCL "^*t120R" BAR).width, 16);
    assert_int_equal(ink_of(PCL "^&l1O^*r0F" BAR).width, 32);
    assert_int_equal(ink_of(PCL "^&l1O" BAR).height, 32);
}

static void white_margins_are_not_ink(void **state)
{
    (void)state;
    const struct sketch sketch = sketch_read(SHEET "^*v1N^*r900s900T^*b3y#W<00 10>^*rC");
    const struct box ink = plot_ink_box(sketch.plot, BOX_EVERYTHING);
    assert_near(box_width(ink), PLU_PER_INCH / SKETCH_DPI, 1e-6);
    assert_near(box_height(ink), PLU_PER_INCH / SKETCH_DPI, 1e-6);
    plot_free(sketch.plot);
}

static struct sketch read_repeated(const char *head, const char *part, int count)
{
    struct failure failure = {0};
    struct buffer bytes = sketch_bytes(head), part_bytes = sketch_bytes(part);
    for (int i = 0; i < count; i++)
        assert_ok(buffer_append(&bytes, part_bytes.items, part_bytes.count, &failure));
    const struct sketch sketch = sketch_read_bytes(&bytes);
    buffer_free(&bytes);
    buffer_free(&part_bytes);
    return sketch;
}

static void assert_one_image(struct sketch sketch, uint32_t height_px, size_t color_count)
{
    const uint32_t *palette;
    assert_non_null(sketch.plot);
    assert_int_equal(sketch.plot->images.count, 1);
    assert_int_equal(image_height_px(sketch.plot->images.items[0].image), height_px);
    assert_int_equal(image_palette(sketch.plot->images.items[0].image, &palette), color_count);
    plot_free(sketch.plot);
}

static void thousands_of_strips_become_one_image(void **state)
{
    (void)state;
    assert_one_image(read_repeated(SHEET, "^*r1A" DOT "^*rC^*p+2Y", 3000), 8998, 2);
    assert_one_image(read_repeated(SHEET, RGB "^*r1s1t1A^*b#W<123456>^*rC", 3000), 3000, 0);
    assert_sketch(SHEET "^*r1A^*b#W<c0 80>^*p+1Y^*r1A" DOT "^*p1X^*r1A" DOT, "kk......k//k/.k");
}

static void blank_rows_are_not_stored(void **state)
{
    (void)state;
    assert_one_image(read_repeated(SHEET "^*r65535S" DOT, "^*b32767Y", 10000), 1, 2);
}

static void vast_images_are_refused(void **state)
{
    (void)state;
    const struct sketch repeats =
        read_repeated(SHEET RGB "^*r65535S^*b5M", "^*b#W<01 0002 ff 11 05 ffff>", 100);
    assert_contains(repeats.failure.message, "PLOTRIP_MAX_IMAGE_MEGAPIXELS");
    const struct sketch filled = sketch_read(SHEET RGB "^*r65535s999999999t0A^*rC");
    assert_contains(filled.failure.message, "PLOTRIP_MAX_IMAGE_MEGAPIXELS");
    const struct sketch wide = sketch_read(SHEET RGB "^*r5000000s1t0A^*rC");
    assert_contains(wide.failure.message, "4194304 pixels wide");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resolution_sets_the_size_of_a_dot),
        cmocka_unit_test(a_raster_starts_at_the_edge_or_the_cursor),
        cmocka_unit_test(the_end_resets_the_method_and_the_seed),
        cmocka_unit_test(the_height_cuts_and_fills),
        cmocka_unit_test(skipped_rows_are_zeros),
        cmocka_unit_test(without_a_width_rows_reach_the_edge),
        cmocka_unit_test(rows_can_go_upward),
        cmocka_unit_test(scaling_fits_the_source_to_the_destination),
        cmocka_unit_test(the_feed_follows_the_longer_side_of_the_plot),
        cmocka_unit_test(a_page_of_raster_alone_is_upright),
        cmocka_unit_test(pcl_has_its_own_resolutions_and_presentation),
        cmocka_unit_test(white_margins_are_not_ink),
        cmocka_unit_test(thousands_of_strips_become_one_image),
        cmocka_unit_test(blank_rows_are_not_stored),
        cmocka_unit_test(vast_images_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
