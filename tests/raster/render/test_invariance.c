/* What must never change a pixel: bands, threads, clipping, algorithm and instruction set. */
#include "tests/raster/render/drawing.h"
#include "tests/support/instruction_sets.h"

enum { WIDTH = 560, HEIGHT = 420, MARKS = 36, PLOT_SEEDS = 24, SEEDS = 44 };

typedef void variation(struct render_settings *settings, int number);

static void check_variations(variation *vary, int count)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct draft draft;
        draft_open(&draft, WIDTH, HEIGHT);
        const enum draft_inks inks = seed < PLOT_SEEDS + 8 ? (enum draft_inks)(seed % 4) : INKS_ANY;
        (seed < PLOT_SEEDS ? draft_at_random : draft_drawing_at_random)(&draft, inks, MARKS, seed);
        struct render_settings usual = draft_settings(&draft, (enum color_mode)(seed / 4 % 3));
        usual.antialias = seed % 7 == 6;
        usual.dpi_y /= seed % 5 == 4 ? 2 : 1;
        struct picture whole = picture_of_page(&draft.page, usual);
        assert_true(picture_ink(&whole).count > 2000);
        for (int number = 0; number < count; number++) {
            struct render_settings settings = usual;
            vary(&settings, number);
            struct picture part = picture_of_page(&draft.page, settings);
            for (int y = 0; y < part.height; y++)
                for (int x = 0; x < part.width; x++)
                    if (picture_at(&part, x, y) !=
                        picture_at(&whole, x + (int)settings.left_px, y + (int)settings.top_px))
                        fail_test("seed %lu, variation %d differs at %d,%d", seed, number, x, y);
            picture_free(&part);
        }
        picture_free(&whole);
        draft_close(&draft);
    }
}

static void vary_bands(struct render_settings *settings, int number)
{
    static const uint32_t heights[] = {1, 2, 7, 16, 33, 100};
    settings->band_rows = heights[number];
    settings->context = context_with_threads(1 + number % 4);
    settings->simd = level_under_test();
}

static void vary_algorithm(struct render_settings *settings, int number)
{
    settings->band_way = BANDS_AS_RUNS;
    settings->band_rows = 40;
    settings->line_algorithm = (enum line_algorithm)(number + 1);
    settings->curve_algorithm = (enum curve_algorithm)(number % CURVE_ALGORITHM_COUNT);
}

static void vary_window(struct render_settings *settings, int number)
{
    settings->left_px = 1 + 67 * number;
    settings->top_px = 3 + 37 * number;
    settings->width_px = 150 + number;
    settings->height_px = 170;
}

static void band_height_threads_and_instruction_set_change_nothing(void **state)
{
    (void)state;
    level_under_test();
    check_variations(vary_bands, 6);
}

static void the_line_algorithm_changes_nothing(void **state)
{
    (void)state;
    check_variations(vary_algorithm, LINE_ALGORITHM_COUNT - 1);
}

static void a_window_has_the_pixels_of_the_whole(void **state)
{
    (void)state;
    check_variations(vary_window, 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        simd_tests(band_height_threads_and_instruction_set_change_nothing),
        cmocka_unit_test(the_line_algorithm_changes_nothing),
        cmocka_unit_test(a_window_has_the_pixels_of_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
