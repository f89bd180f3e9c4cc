/* The option table, the values that it reads, and its reference page. */
#include "tests/raster/layout/outcome.h"

#include <stdio.h>
#include <string.h>

#include "filter/cli/options.h"
#include "filter/cups/filter_job.h"
#include "tests/support/shell.h"

static struct options parsed(const char *words)
{
    char copy[256];
    snprintf(copy, sizeof copy, "%s", words);
    struct options options;
    struct failure failure = {0};
    assert_ok(options_from_words(&options, copy, IN_CONVERT, &failure));
    return options;
}

static void assert_refused(const char *words, enum option_place place, const char *part)
{
    char copy[256];
    snprintf(copy, sizeof copy, "%s", words);
    struct options options;
    struct failure failure = {0};
    if (options_from_words(&options, copy, place, &failure))
        fail_test("'%s' was accepted", words);
    assert_int_equal(failure.kind, FAILURE_USAGE);
    assert_contains(failure.message, part);
}

static void lengths_take_units(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double mm;
    } cases[] = {{"10mm", 10}, {"1.5cm", 15},  {".5in", 12.7}, {"2M", 2000},
                 {"0", 0},     {"72pt", 25.4}, {"1ft", 304.8}};
    double length_plu;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(length_parse(cases[i].text, &length_plu));
        assert_near(length_plu / MM, cases[i].mm, 1e-9);
    }
    const char *bad[] = {"",      "10",    "mm",  "-1mm", "1e3mm",
                         "1,5mm", "nanmm", ".mm", "1mmm", "9999999999999999999999mm"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(length_parse(bad[i], &length_plu));
}

static void papers_have_names_and_sizes(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double width_mm, height_mm;
    } cases[] = {{"a3", 297, 420},         {"ArchD", 609.6, 914.4},   {"ansi_b", 279.4, 431.8},
                 {"600x900mm", 600, 900},  {"24X36in", 609.6, 914.4}, {"10cmx1m", 100, 1000},
                 {"LETTER", 215.9, 279.4}, {"2A0", 1189, 1682}};
    struct paper paper;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(paper_parse(cases[i].text, &paper));
        assert_near(paper.width_plu / MM, cases[i].width_mm, 1e-9);
        assert_near(paper.height_plu / MM, cases[i].height_mm, 1e-9);
    }
    const char *bad[] = {"", "A9", "600x900", "600mm", "0x10mm", "-5x10mm", "1x2x3mm"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(paper_parse(bad[i], &paper));
    assert_string_equal(paper_smallest_holding(297.2 * MM, 210 * MM)->name, "A4");
    assert_string_equal(paper_smallest_holding(215 * MM, 270 * MM)->name, "Letter");
    assert_null(paper_smallest_holding(15000 * MM, 900 * MM));
}

static void values_reach_their_fields(void **state)
{
    (void)state;
    assert_near(parsed("scale=50%").layout.scale, 0.5, 0);
    assert_near(parsed("scale=1:200").layout.scale, 0.005, 1e-15);
    assert_near(parsed("resolution=600x300dpi").layout.dpi_x_y[1], 300, 0);
    assert_near(parsed("window=-10,0,2cm,100mm").layout.window.part.min.x, -10 * MM, 0);
    assert_string_equal(parsed("format=TIFF").write.format->name, "tiff");
    assert_int_equal(parsed("marks=false").layout.marks, TOGGLE_OFF);
    assert_false(parsed("mirror mirror=No").layout.mirror);
    assert_false(parsed("optimize=off").plotter.optimize);
    const struct options options = parsed("pages=2,4-5,9-");
    for (uint32_t page = 1; page < 12; page++)
        assert_int_equal(page_ranges_include(&options.layout.pages, page),
                         page == 2 || page == 4 || page == 5 || page >= 9);
    assert_true(given_includes(&options.given, "pages") &&
                !given_includes(&options.given, "resolution"));
}

static void a_bad_value_names_the_option_and_what_it_takes(void **state)
{
    (void)state;
    assert_refused("rotate=45", IN_CONVERT, "--rotate cannot be '45'; it takes one of auto, 0, 90");
    assert_refused("number-up=3", IN_FILTER, "-o number-up cannot be '3'; it takes one of 1, 2, 4");
    assert_refused("scale=50", IN_CONVERT, "as 50% or 1:2");
    assert_refused("scale=1:0", IN_CONVERT, "--scale");
    assert_refused("margin=10", IN_CONVERT, "with its unit");
    assert_refused("pages=5-2", IN_CONVERT, "as 1,3-5");
    assert_refused("pages=0", IN_CONVERT, "--pages");
    assert_refused("copies=1.5", IN_FILTER, "a whole number");
    assert_refused("window=10,10,5,20mm", IN_CONVERT, "lower left and upper right");
    assert_refused("page", IN_CONVERT, "--page needs a value");
    assert_refused("sides=one-sided", IN_CONVERT, "--sides does not apply");
    assert_refused("format=gif", IN_CONVERT, "it takes one of png, tiff, pdf");
}

static void no_option_accepts_nonsense(void **state)
{
    (void)state;
    const struct option_row *row;
    for (size_t i = 0, offset; (row = command_line_row(i, &offset)) != NULL; i++) {
        for (size_t before = 0; before < i; before++) {
            const struct option_row *other = command_line_row(before, NULL);
            assert_string_not_equal(other->name, row->name);
            assert_true(!row->short_flag || other->short_flag != row->short_flag);
        }
        if (row->kind == OPTION_TEXT || row->kind == OPTION_PEN_FILE)
            continue;
        const char *values[] = {"", "nonsense", "-1-", "nan"};
        for (size_t j = 0; j < COUNT_OF(values); j++) {
            struct command_line options = command_line_default();
            struct failure failure = {0};
            assert_false(option_set((char *)&options + offset, row, values[j],
                                    (enum option_place)(row->places & -row->places), &failure));
            assert_int_equal(failure.kind, FAILURE_USAGE);
            assert_contains(failure.message, row->name);
        }
    }
}

static void contradictions_are_refused(void **state)
{
    (void)state;
    assert_refused("page=A4 fit scale=50%", IN_CONVERT, "--fit and --scale");
    assert_refused("fitplot tile=auto", IN_FILTER, "-o fit and -o tile");
    assert_refused("tile=A4 nest", IN_CONVERT, "--tile and --nest");
    assert_refused("size=100 resolution=50", IN_CONVERT, "--size and --resolution");
    assert_refused("nest", IN_CONVERT, "--nest needs paper");
    assert_refused("fit", IN_CONVERT, "--fit needs paper");
}

static void a_job_cannot_name_a_file(void **state)
{
    (void)state;
    struct filter_options options = {options_default(), link_options_default()};
    struct failure failure = {0};
    const char *names[] = {"output", "directory", "contact-sheet", "plotter", "port", "job-uuid"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_ok(filter_option_set(&options, names[i], "/some/file", &failure));
    assert_true(!options.job.plotter.model && !options.link.port);
    assert_false(filter_option_set(&options, "pens", "office.pens", &failure));
    assert_contains(failure.message, "cannot name a file");
}

static void names_match_those_of_the_stages(void **state)
{
    (void)state;
    static const char *const names[LINE_ALGORITHM_COUNT] = {
        "auto",          "bresenham",  "double-step",
        "triple-step",   "run-length", "double-step-run-length",
        "bidirectional", "brdc",       "period"};
    for (int i = 0; i < LINE_ALGORITHM_COUNT; i++)
        assert_string_equal(option_choice_name(option_find(&library_options, "line-algorithm"), i),
                            names[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_take_units),
        cmocka_unit_test(papers_have_names_and_sizes),
        cmocka_unit_test(values_reach_their_fields),
        cmocka_unit_test(a_bad_value_names_the_option_and_what_it_takes),
        cmocka_unit_test(no_option_accepts_nonsense),
        cmocka_unit_test(contradictions_are_refused),
        cmocka_unit_test(a_job_cannot_name_a_file),
        cmocka_unit_test(names_match_those_of_the_stages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
