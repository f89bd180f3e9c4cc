/* DM/PL, the language of Houston Instrument's plotters and of many cutters. */
#include "tests/raster/read/hpgl/transcript.h"

static void frames_are_pages_and_the_unknown_is_named(void **state)
{
    (void)state;
    const struct transcript got = transcribe(";: ECN A D40,0 U F100 P2 U0,0 D0,40 K5 @");
    assert_int_equal(got.page_count, 2);
    assert_string_equal(got.summary.language, "dmpl");
    assert_contains(got.marks, "pen 2");
    assert_contains(got.warnings, "command K is not supported");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_pages_and_the_unknown_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
