/* Every byte that the direct encoder writes, judged by libcups' reader. */
#include <string.h>

#include "raster/write/printer/cups_raster.h"
#include "tests/raster/render/draft.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/raster_pages.h"

enum { PAGE_COUNT = 2, HEADER_BYTES = 4 + sizeof(cups_page_header2_t) };

static struct buffer encode(const struct draft *draft, struct render_settings settings,
                            enum cups_flavor flavor, struct pixel_format format, int page_count)
{
    struct buffer bytes = {0};
    struct failure failure = {0};
    struct sink *sink = sink_to_memory(&bytes, &failure);
    struct writer *writer = cups_raster_writer(sink, flavor, format, &failure);
    assert_non_null(writer);
    for (int i = 0; i < page_count; i++)
        assert_ok(render_page(&draft->page, &settings, writer, &failure));
    assert_ok(writer->finish(writer, &failure));
    writer->free(writer);
    sink_free(sink);
    return bytes;
}

/* The mode in which the renderer's own picture is just what the format holds. */
static enum color_mode mode_for(struct pixel_format format)
{
    if (pixel_format_color_count(format) > 1)
        return COLOR_RGB;
    return format.bits_per_color == 1 ? COLOR_MONO : COLOR_GRAY;
}

static void check_format(struct shell *shell, const struct draft *draft, struct pixel_format format,
                         bool antialias)
{
    const bool suits_pwg = !format.is_banded && format.bits_per_color == 8;
    const enum cups_flavor flavor = suits_pwg ? FLAVOR_PWG : FLAVOR_CUPS;
    struct render_settings settings = draft_settings(draft, mode_for(format));
    settings.antialias = antialias;
    settings.dpi_y /= 2;
    settings.band_way = BANDS_AS_PIXELS; /* a band of runs has the same pixels in other packets */
    struct buffer bytes = encode(draft, settings, flavor, format, PAGE_COUNT);
    shell_write(shell, "raster", bytes.items, bytes.count);
    struct raster_pages pages = raster_pages_read(shell, "raster");
    struct picture expected = picture_of_page(&draft->page, settings);
    assert_int_equal(pages.count, PAGE_COUNT);
    assert_int_equal(pages.items[1].header.HWResolution[1], 508);
    assert_int_equal(strcmp(pages.items[1].header.MediaClass, "PwgRaster") == 0, suits_pwg);
    if (picture_difference(&pages.items[1].picture, &expected) != 0)
        fail_test("space %d, %u bits, banded %d", format.space, format.bits_per_color,
                  format.is_banded);

    settings.band_rows = 1 + format.space * 3;
    settings.context = context_with_threads(3);
    settings.simd = level_under_test();
    struct buffer again = encode(draft, settings, flavor, format, PAGE_COUNT);
    assert_true(again.count == bytes.count && memcmp(again.items, bytes.items, bytes.count) == 0);
    buffer_free(&again);
    buffer_free(&bytes);
    picture_free(&expected);
    raster_pages_free(&pages);
}

static void every_format_reads_back_the_same_for_any_bands(void **state)
{
    level_under_test();
    static const int widths[] = {1101, 512, 640, 505};
    for (enum draft_inks inks = INKS_BLACK; inks <= INKS_ANY; inks++) {
        struct draft draft;
        draft_open(&draft, widths[inks], 700);
        draft_at_random(&draft, inks, 30, 11 + inks);
        for (enum color_space space = SPACE_GRAY; space <= SPACE_KCMY; space++)
            for (int is_banded = 0; is_banded < 2; is_banded++) {
                const struct pixel_format deep = {space, 8, is_banded};
                check_format(*state, &draft, deep, inks == INKS_BLACK && space == SPACE_GRAY);
                /* Halftoned colour equals the picture only where that is made of primaries. */
                if (inks <= INKS_RED || pixel_format_color_count(deep) == 1)
                    check_format(*state, &draft, (struct pixel_format){space, 1, is_banded}, false);
            }
        draft_close(&draft);
    }
}

static void narrow_and_solid_pages_read_back(void **state)
{
    level_under_test();
    for (int width = 1; width < 1100; width += width < 26 ? 1 : 497) {
        struct draft draft;
        draft_open(&draft, width, 1200);
        draft_box(&draft, (struct box){{0, 20}, {width, 1100}});
        draft_box(&draft, (struct box){{9, 100}, {width - 8, 300}});
        draft_fill(&draft);
        check_format(*state, &draft, (struct pixel_format){SPACE_K, 1, false}, false);
        check_format(*state, &draft, (struct pixel_format){SPACE_GRAY, 1, false}, false);
        check_format(*state, &draft, (struct pixel_format){SPACE_RGB, 8, false}, false);
        draft_close(&draft);
    }
}

/* The picture that it is compared with is painted whole. */
static void a_page_painted_in_slices_reads_back(void **state)
{
    level_under_test();
    static const int widths[] = {163840, 131073, 20001, 5120};
    for (enum draft_inks inks = INKS_BLACK; inks <= INKS_ANY; inks++) {
        struct draft draft;
        draft_open(&draft, widths[inks], inks < INKS_PENS ? 12 : 60);
        draft_at_random(&draft, inks, widths[inks] / (inks < INKS_PENS ? 200 : 60), 21 + inks);
        check_format(*state, &draft, (struct pixel_format){SPACE_RGB, 8, false}, false);
        if (inks <= INKS_RED)
            check_format(
                *state, &draft,
                (struct pixel_format){inks == INKS_RED ? SPACE_CMYK : SPACE_GRAY, 1, false}, false);
        draft_close(&draft);
    }
}

static void halftoned_colour_has_the_right_mean(void **state)
{
    struct draft draft;
    draft_open(&draft, 64, 64);
    draft.style.ink.rgb = 0x4080ff;
    draft_box(&draft, (struct box){{0, 0}, {64, 64}});
    draft_fill(&draft);
    struct buffer bytes = encode(&draft, draft_settings(&draft, COLOR_PRIMARIES), FLAVOR_CUPS,
                                 (struct pixel_format){SPACE_KCMY, 1, true}, 1);
    shell_write(*state, "raster", bytes.items, bytes.count);
    struct raster_pages pages = raster_pages_read(*state, "raster");
    for (int shift = 0; shift < 24; shift += 8) {
        double sum = 0;
        for (int i = 0; i < 64 * 64; i++)
            sum += pages.items[0].picture.rgb[i] >> shift & 0xff;
        assert_near(sum / (64 * 64), 0x4080ff >> shift & 0xff, 3);
    }
    raster_pages_free(&pages);
    buffer_free(&bytes);
    draft_close(&draft);
}

static void equal_rows_and_bytes_are_packed(void **state)
{
    (void)state;
    static const uint8_t expected[] = {0x02, 0x03, 0x00, 0xff, 0x0f, 0xf0};
    struct draft draft;
    draft_open(&draft, 48, 3);
    draft_box(&draft, (struct box){{36, 0}, {44, 3}});
    draft_fill(&draft);
    struct buffer bytes = encode(&draft, draft_settings(&draft, COLOR_MONO), FLAVOR_PWG,
                                 (struct pixel_format){SPACE_K, 1, false}, 1);
    assert_int_equal(bytes.count, HEADER_BYTES + sizeof expected);
    assert_memory_equal(bytes.items + HEADER_BYTES, expected, sizeof expected);
    buffer_free(&bytes);
    draft_close(&draft);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        simd_tests(every_format_reads_back_the_same_for_any_bands),
        simd_tests(narrow_and_solid_pages_read_back),
        simd_tests(a_page_painted_in_slices_reads_back),
        shell_test(halftoned_colour_has_the_right_mean),
        cmocka_unit_test(equal_rows_and_bytes_are_packed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
