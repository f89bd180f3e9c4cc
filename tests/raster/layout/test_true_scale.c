/* What keeps a drawing at its scale, or corrects it, and what helps with tiles. */
#include "tests/raster/layout/outcome.h"

#define WIDE_A4 framed(297, 210, 10, 10, 287, 200)

static void an_orientation_never_costs_scale(void **state)
{
    (void)state;
    static const char *const ways[] = {"orientation-requested=3", "orientation-requested=6",
                                       "orientation-requested=0",
                                       "orientation-requested=4 rotate=auto"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const struct outcome *got = run_job(a4_printer, ways[i], WIDE_A4);
        assert_box(got->plots[0].ink_mm, 10, 10, 200, 287);
        assert_string_equal(got->warnings, "");
    }
    const struct outcome *small =
        run_job(a4_printer, "orientation-requested=4", framed(0, 0, 0, 0, 100, 50));
    assert_near(box_width(small->plots[0].ink_mm), 50, 0.1);
    assert_contains(run_job(a4_printer, "rotate=0", WIDE_A4)->warnings, "use -o rotate=auto");
}

static void with_shrink_off_no_paper_moves_and_the_paper_needed_is_named(void **state)
{
    (void)state;
    static const char plot[] = "BP;IN;SP1;PA0,0;EA400,400;PG;PA0,0;EA16000,11000;PG;";
    static const char *const ways[] = {"shrink=off", "shrink=off print-scaling=fit"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const struct outcome *got = try_job(a4_printer, ways[i], plot);
        assert_int_equal(got->page_count, 0);
        assert_contains(got->failure.message, "page 2 is too large, and the option shrink is off");
        assert_contains(got->failure.message, "285 x 410 mm");
    }
    assert_int_equal(
        run_job(a4_printer, "shrink=off copies=2", numbered_pages(2, false))->page_count, 4);
}

static void advice_names_the_roll_that_keeps_scale_and_ink(void **state)
{
    (void)state;
    struct medium printer = a4_printer;
    printer.widest_roll_plu = 914.4 * MM;
    assert_contains(run_job(printer, "", framed(210, 297, 10, 2, 200, 295))->warnings,
                    "-o roll=297mm to keep all of it");
}

static void each_axis_of_the_paper_has_its_own_scale(void **state)
{
    (void)state;
    const struct outcome *got = run_job(a4_printer, "scale=101%,98%", WIDE_A4);
    assert_near(box_width(got->plots[0].ink_mm), 190 * 1.01, 0.06);
    assert_near(box_height(got->plots[0].ink_mm), 277 * 0.98, 0.06);
    got = run_job(a4_printer, "scale=101%,98% tile=auto", framed(0, 0, 0, 0, 500, 150));
    assert_int_equal(got->page_count, 2);
    assert_near(fabs(got->plots[0].plot_to_page.xy), 1.01, 1e-9);
    assert_near(fabs(got->plots[0].plot_to_page.yx), 0.98, 1e-9);
}

static void empty_tiles_are_left_out_and_a_map_comes_first(void **state)
{
    (void)state;
    const char *outline = framed(0, 0, 0, 0, 900, 1100);
    assert_int_equal(run_job(image_file, "tile=A4", outline)->page_count, 25);
    assert_int_equal(run_job(image_file, "tile=A4 skip-empty", outline)->page_count, 16);
    const struct outcome *got = run_job(image_file, "tile=A4 skip-empty tile-map", outline);
    assert_int_equal(got->page_count, 17);
    assert_true(got->plots[0].plot_to_page.xx < 0.2);
    assert_true(box_contains((struct box){{9, 9}, {201, 288}}, got->plots[1].ink_mm));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_orientation_never_costs_scale),
        cmocka_unit_test(with_shrink_off_no_paper_moves_and_the_paper_needed_is_named),
        cmocka_unit_test(advice_names_the_roll_that_keeps_scale_and_ink),
        cmocka_unit_test(each_axis_of_the_paper_has_its_own_scale),
        cmocka_unit_test(empty_tiles_are_left_out_and_a_map_comes_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
