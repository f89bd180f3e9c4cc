/* Bands of runs against bands of pixels, in the renderer and in every writer that takes them. */
#include <stdio.h>
#include <stdlib.h>

#include "raster/write/image/png/png.h"
#include "raster/write/printer/cups_raster.h"
#include "tests/raster/render/draft.h"
#include "tests/support/raster_pages.h"

enum { WIDTH = 1203, HEIGHT = 700 };

static double somewhere(uint64_t *seed, int64_t size)
{
    return (double)random_between(seed, -1600, (size + 100) * 16) / 16;
}

/* Lines, arcs and fills in solid inks, with some so close that they share bytes. */
static void draft_plainly(struct draft *draft, bool has_colors, uint64_t seed)
{
    static const uint32_t inks[] = {RGB_BLACK, RGB_BLACK, RGB_WHITE, 0xff0000, 0x00ffff};
    draft_open(draft, WIDTH, HEIGHT);
    for (int i = 0; i < 40; i++) {
        draft->style.ink.rgb = inks[random_between(&seed, 0, has_colors ? 4 : 2)];
        draft->style.stroke.width_plu = i % 3 == 0 ? 0 : (double)random_between(&seed, 1, 30);
        draft->style.stroke.cap = i % 2 ? CAP_ROUND : CAP_SQUARE;
        draft->style.stroke.join = i % 4 < 2 ? JOIN_ROUND : JOIN_MITER;
        draft->style.fill_rule = i % 2 ? FILL_NON_ZERO : FILL_EVEN_ODD;
        const struct point at = {somewhere(&seed, WIDTH), somewhere(&seed, HEIGHT)};
        const double radius = (double)random_between(&seed, 2, 300);
        if (i % 5 == 0) {
            draft_arc(draft, (struct arc){at,
                                          {radius, radius},
                                          somewhere(&seed, 200),
                                          i % 2 ? 360 : somewhere(&seed, 250),
                                          0});
        } else {
            draft_move(draft, at.x, at.y);
            for (int64_t count = random_between(&seed, 1, 4); count > 0; count--)
                draft_line(draft, somewhere(&seed, WIDTH), somewhere(&seed, HEIGHT));
        }
        (i % 7 == 0 ? draft_fill : draft_stroke)(draft);
    }
    draft->style.ink.rgb = RGB_BLACK;
    draft->style.stroke.width_plu = 0;
    for (int64_t x = 0; x < WIDTH; x += random_between(&seed, 2, 25)) {
        draft_move(draft, (double)x, 0);
        draft_line(draft, (double)x + 9, 45);
        draft_stroke(draft);
    }
}

static void assert_same(struct picture made, const struct picture *expected)
{
    assert_true(picture_ink(expected).count > 5000);
    assert_int_equal(picture_difference(&made, expected), 0);
    picture_free(&made);
}

static void runs_have_the_pixels_of_a_painted_band(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 54; seed++) {
        struct draft draft;
        draft_plainly(&draft, seed % 2, seed);
        struct render_settings settings = draft_settings(&draft, COLOR_RGB);
        settings.band_way = BANDS_AS_PIXELS;
        struct picture painted = picture_of_page(&draft.page, settings);
        settings.band_way = BANDS_AS_RUNS;
        settings.band_rows = (uint32_t)(1 + seed * 61 % BAND_ROWS_MAX);
        settings.line_algorithm = (enum line_algorithm)(seed % LINE_ALGORITHM_COUNT);
        settings.context = context_with_threads(1 + seed % 3);
        picture_rows_from_runs = 0;
        assert_same(picture_of_page(&draft.page, settings), &painted);
        assert_int_equal(picture_rows_from_runs, HEIGHT);
        picture_free(&painted);
        draft_close(&draft);
    }
}

static void write_file(struct shell *shell, const struct draft *draft,
                       struct render_settings settings, int kind)
{
    static const struct pixel_format formats[] = {
        {SPACE_K, 1, false}, {SPACE_GRAY, 1, false}, {SPACE_RGB, 8, false}, {SPACE_CMYK, 8, false}};
    struct buffer bytes = {0};
    struct failure failure = {0};
    struct sink *sink = sink_to_memory(&bytes, &failure);
    struct writer *writer = kind < 4
                                ? cups_raster_writer(sink, FLAVOR_CUPS, formats[kind], &failure)
                                : png_writer(sink, &failure);
    assert_non_null(writer);
    assert_ok(render_page(&draft->page, &settings, writer, &failure));
    assert_non_null(writer->encode_runs);
    assert_ok(writer->finish(writer, &failure));
    writer->free(writer);
    sink_free(sink);
    shell_write(shell, "made", bytes.items, bytes.count);
    buffer_free(&bytes);
}

static void libcups_and_libpng_read_the_runs_back(void **state)
{
    struct shell *shell = *state;
    for (int seed = 0; seed < 30; seed++) {
        const int kind = seed % 5;
        struct draft draft;
        draft_plainly(&draft, kind >= 2 && seed % 2, 100 + (uint64_t)seed);
        struct render_settings settings = draft_settings(&draft, COLOR_RGB);
        settings.band_way = BANDS_AS_PIXELS;
        struct picture painted = picture_of_page(&draft.page, settings);
        settings.band_way = BANDS_AS_RUNS;
        write_file(shell, &draft, settings, kind);
        if (kind < 4) {
            struct raster_pages pages = raster_pages_read(shell, "made");
            assert_same(pages.items[0].picture, &painted);
            free(pages.items);
        } else {
            char path[4096];
            snprintf(path, sizeof path, "%s/made", shell->folder);
            assert_same(picture_read_png(path), &painted);
        }
        picture_free(&painted);
        draft_close(&draft);
    }
}

/* A window of few rows takes the path whole, and the page takes it in pieces. */
static void a_dashed_path_is_the_same_in_pieces(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 48; seed++) {
        uint64_t random = seed;
        struct draft draft;
        draft_open(&draft, WIDTH, HEIGHT);
        draft.style.stroke.width_plu = seed % 6 == 5 ? 0 : 9;
        draft.style.stroke.cap = seed % 3 == 0 ? CAP_BUTT : seed % 3 == 1 ? CAP_SQUARE : CAP_ROUND;
        draft.style.dash.count = 4;
        draft.style.dash.is_adaptive = seed % 8 > 5;
        for (uint32_t i = 0; i < 4; i++)
            draft.style.dash.lengths_plu[i] = (double)random_between(&random, i == 2 ? 0 : 12, 90);
        for (int i = 0; i < 200; i++) {
            const double radius = (double)random_between(&random, 290, 330), turn = i * M_PI / 100;
            (i == 0 ? draft_move : draft_line)(&draft, 600 + 1.6 * radius * cos(turn),
                                               350 + radius * sin(turn));
        }
        if (seed % 2 == 0)
            draft_close_path(&draft);
        draft_stroke(&draft);
        struct render_settings settings = draft_settings(&draft, COLOR_MONO);
        struct picture page = picture_of_page(&draft.page, settings);
        assert_true(picture_ink(&page).count > 300);
        settings.width_px = WIDTH;
        for (settings.height_px = 140; settings.top_px < HEIGHT; settings.top_px += 140) {
            struct picture part = picture_of_page(&draft.page, settings);
            assert_memory_equal(part.rgb, page.rgb + (size_t)settings.top_px * WIDTH,
                                sizeof *part.rgb * WIDTH * 140);
            picture_free(&part);
        }
        picture_free(&page);
        draft_close(&draft);
    }
}

static void a_thin_curve_goes_by_runs_and_a_wide_one_of_short_steps_does_not(void **state)
{
    (void)state;
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        struct draft draft;
        draft_open(&draft, WIDTH, HEIGHT);
        draft.style.stroke.width_plu = is_wide ? 120 : 0;
        for (int y = 0; y <= HEIGHT; y += 20)
            (y == 0 ? draft_move : draft_line)(&draft, 600 + 20 * sin(y / 150.0), y);
        draft_stroke(&draft);
        picture_rows_from_runs = 0;
        struct picture picture = draft_picture(&draft, COLOR_MONO);
        assert_int_equal(picture_rows_from_runs, is_wide ? 0 : HEIGHT);
        picture_free(&picture);
        draft_close(&draft);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_have_the_pixels_of_a_painted_band),
        shell_test(libcups_and_libpng_read_the_runs_back),
        cmocka_unit_test(a_thin_curve_goes_by_runs_and_a_wide_one_of_short_steps_does_not),
        cmocka_unit_test(a_dashed_path_is_the_same_in_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
