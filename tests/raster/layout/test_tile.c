/* Tiling: the grid. test_pixels.py shows that the tiles go back together. */
#include "tests/raster/layout/outcome.h"

static struct point shift_mm(const struct seen_page *page)
{
    return (struct point){page->plots[0].plot_to_page.dx / MM, page->plots[0].plot_to_page.dy / MM};
}

static void tiles_step_by_their_window_less_the_overlap(void **state)
{
    (void)state;
    const struct outcome *seen =
        run_job(image_file, "tile=A4 overlap=2cm resolution=254", framed(530, 534, 1, 1, 500, 500));
    assert_int_equal(seen->page_count, 6);
    assert_string_equal(seen->warnings, "");
    for (int i = 0; i < 6; i++) {
        const struct seen_page *page = &seen->pages[i];
        const int row = i / 3, column = i % 3;
        assert_size(*page, 210, 297);
        assert_near(transform_scale(&page->plots[0].plot_to_page), 1, 0);
        assert_near(shift_mm(page).x - shift_mm(seen->pages).x, -170 * column, 1e-9);
        assert_near(shift_mm(page).y - shift_mm(seen->pages).y, 257 * row, 1e-9);
        assert_box(page->plots[0].clip_mm, 10, 10, 200, 287);
        assert_true(box_contains((struct box){{5, 5}, {205, 292}}, page->plots[1].ink_mm));
    }
}

static void the_way_round_with_fewer_tiles_wins(void **state)
{
    (void)state;
    const char *plot = framed(540, 180, 0, 0, 540, 180);
    const struct outcome *seen = run_job(image_file, "tile=A4", plot);
    assert_true(seen->page_count == 2 && seen->plots[0].plot_to_page.xx == 1);
    assert_size(seen->pages[0], 297, 210);

    seen = run_job(a4_printer, "tile=auto", plot);
    assert_true(seen->page_count == 2 && seen->plots[0].plot_to_page.yx == 1);
    assert_size(seen->pages[0], 210, 297);
    assert_int_equal(run_job(a4_printer, "tile=auto rotate=0", plot)->page_count, 3);
}

static void what_fits_one_sheet_is_not_tiled(void **state)
{
    (void)state;
    const struct outcome *seen = run_job(a4_printer, "tile=auto", framed(210, 297, 6, 6, 204, 291));
    assert_true(seen->page_count == 1 && seen->plot_count == 1);
}

static void a_roll_is_tiled_in_panels(void **state)
{
    (void)state;
    const struct outcome *seen =
        run_job(roll_printer, "tile=auto", framed(3000, 1700, 0, 0, 3000, 1700));
    assert_int_equal(seen->page_count, 2);
    assert_size(seen->pages[1], 914.4, 3020);
}

static void a_poster_is_fitted_to_its_page_and_then_tiled(void **state)
{
    (void)state;
    const struct outcome *seen =
        run_job(image_file, "page=A2 fit tile=A4 overlap=0", framed(210, 297, 9, 9, 99, 99));
    assert_near(transform_scale(&seen->plots[0].plot_to_page), 2, 1e-9);
    assert_int_equal(seen->page_count, 8);
}

static void an_overlap_that_fills_the_tile_is_refused(void **state)
{
    (void)state;
    const struct outcome *seen =
        try_job(image_file, "tile=A4 overlap=19cm", framed(900, 900, 0, 0, 900, 900));
    assert_contains(seen->failure.message, "reduce --overlap");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_step_by_their_window_less_the_overlap),
        cmocka_unit_test(the_way_round_with_fewer_tiles_wins),
        cmocka_unit_test(what_fits_one_sheet_is_not_tiled),
        cmocka_unit_test(a_roll_is_tiled_in_panels),
        cmocka_unit_test(a_poster_is_fitted_to_its_page_and_then_tiled),
        cmocka_unit_test(an_overlap_that_fills_the_tile_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
