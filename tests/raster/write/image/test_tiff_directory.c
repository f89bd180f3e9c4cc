/* The directories of files near 4 GiB and past it. Their strips are a hole, which takes no room. */
#include <stdio.h>
#include <tiffio.h>
#include <unistd.h>

#include "raster/write/image/tiff/directory.h"
#include "raster/write/image/tiff/tiff.h"
#include "tests/support/testing.h"

/* Two pages, of one strip each. */
static void assert_read_back(uint64_t strip_size, bool is_big)
{
    uint64_t offsets[] = {TIFF_HEADER_BYTES, TIFF_HEADER_BYTES + strip_size};
    struct tiff_page pages[COUNT_OF(offsets)];
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        pages[i] = (struct tiff_page){
            {.width_px = 20000000, .height_px = 128, .dpi_x = 600, .dpi_y = 600, .band_rows = 128},
            TIFF_PALETTE,
            {&offsets[i], 1, 1},
            .strip_sizes = {&strip_size, 1, 1}};
    const struct tiff_contents contents = {pages, COUNT_OF(pages), offsets[1] + strip_size,
                                           TIFF_CLASSIC_BYTES_MAX};
    struct failure failure = {0};
    struct buffer made = {0};
    assert_ok(tiff_make_directories(&contents, &made, &failure));

    FILE *file = tmpfile();
    assert_non_null(file);
    const size_t rest = made.count - TIFF_HEADER_BYTES;
    assert_int_equal(pwrite(fileno(file), made.items, TIFF_HEADER_BYTES, 0), TIFF_HEADER_BYTES);
    assert_int_equal(
        pwrite(fileno(file), made.items + TIFF_HEADER_BYTES, rest, (off_t)contents.strips_end),
        rest);
    TIFF *tiff = TIFFFdOpen(fileno(file), "the file", "rm");
    assert_non_null(tiff);
    assert_int_equal(TIFFIsBigTIFF(tiff), is_big);
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        assert_int_equal(TIFFGetStrileOffset(tiff, 0), offsets[i]);
        assert_int_equal(TIFFGetStrileByteCount(tiff, 0), strip_size);
        assert_int_equal(TIFFReadDirectory(tiff), i + 1 < COUNT_OF(pages));
    }
    TIFFCleanup(tiff);
    fclose(file);
    buffer_free(&made);
}

static void test_only_a_file_that_needs_it_is_big_tiff(void **state)
{
    (void)state;
    const uint64_t half = UINT64_C(1) << 31;
    assert_read_back(half - 4096, false);
    assert_read_back(half - 1024, true); /* its directories pass the end */
    assert_read_back(half + 4096, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_only_a_file_that_needs_it_is_big_tiff)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
