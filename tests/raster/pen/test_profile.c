/* Profiles, the carousel, and the setting up of a device. */
#include <stdio.h>
#include <string.h>

#include "filter/cups/filter_job.h"
#include "raster/job/options.h"
#include "raster/pen/device.h"
#include "tests/support/testing.h"

#define HEAD "plotrip-plotter 1\n"

static struct profile parsed(const char *text)
{
    struct failure failure = {0};
    struct profile profile;
    assert_ok(profile_parse("mine", text, strlen(text), &profile, &failure));
    return profile;
}

static void a_profile_reads_the_same_however_it_was_saved(void **state)
{
    (void)state;
    static const char *const texts[] = {
        HEAD
        "like = 7475a\ncarousel = #008080/0.5mm,red\npaper = A3 limits -5,0,900,800 select PS0",
        "\xef\xbb\xbf# mine\r\nPLOTRIP-PLOTTER 1 \r\n\r\nLike\xc2\xa0=7475A\r\n"
        "\tCAROUSEL = #008080/0.5MM , Red # two\r\npaper =\ta3  LIMITS -5,0,900,800 select ps0\r\n",
        "plotrip-plotter 1\rlike = 7475a\rcarousel = #008080/0.05cm,red\r"
        "paper = 420x297mm select PS0 limits -5,0,900,800\r",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const struct profile profile = parsed(texts[i]);
        assert_string_equal(profile.title, "HP 7475A");
        assert_near(profile.unit_plu, 0.02488 * 40, 1e-12);
        assert_int_equal(profile.carousel.count, 2);
        assert_int_equal(profile.carousel.stalls[0].rgb, 0x008080);
        assert_near(profile.carousel.stalls[0].width_plu, 20, 1e-9);
        assert_int_equal(profile.paper_count, 1);
        assert_near(profile.papers[0].size.width_plu, 16800, 1e-6);
        assert_near(profile.papers[0].limits.min.x, -5, 0);
        assert_string_equal(profile.papers[0].select, "PS0");
    }
}

static void a_mistake_is_given_with_its_line(void **state)
{
    (void)state;
    static const struct {
        const char *text, *message;
    } cases[] = {
        {"", "is empty"},
        {"IN;SP1;", "line 1: not a profile"},
        {"plotrip-plotter 2\nnew = 1", "newer Plotrip"},
        {HEAD "title = x", "needs a 'paper'"},
        {HEAD "roll = 600mm", "'largest' must be"},
        {HEAD "\r\ncolour = red", "line 3: there is no key 'colour'"},
        {HEAD "paper A4", "line 2: 'paper A4' is not"},
        {HEAD "title = x\nlike = dxy", "line 3: like takes"},
        {HEAD "like = ./other", "line 2: like takes"},
        {HEAD "unit = 0", "unit takes"},
        {HEAD "unit = 0,025mm", "unit takes"},
        {HEAD "buffer = -1", "buffer takes"},
        {HEAD "paper = A4\nbuffer = 8", "at least 32"},
        {HEAD "flow = or", "flow takes"},
        {HEAD "tool = laser", "pen or blade"},
        {HEAD "instructions = VS CI", "instructions takes"},
        {HEAD "carousel = none,white", "carousel takes"},
        {HEAD "carousel = red,", "carousel takes"},
        {HEAD "paper = A4 limits 0,0,0,5", "paper takes"},
        {HEAD "paper = A4 limits 0,0,5,99999999999", "paper takes"},
        {HEAD "paper = A4 select PS4;PD", "paper takes"},
        {HEAD "paper = A4 at 1,1mm", "paper takes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct failure failure = {0};
        struct profile profile;
        assert_false(
            profile_parse("mine", cases[i].text, strlen(cases[i].text), &profile, &failure));
        assert_int_equal(failure.kind, FAILURE_USAGE);
        assert_contains(failure.message, cases[i].message);
    }
}

static void hue_chooses_the_pen_and_then_width(void **state)
{
    (void)state;
    struct carousel pens;
    assert_true(carousel_parse(
        "black/0.25mm,none,#ff0000/0.3mm,#00ff00/0.3mm,#0000ff/0.3mm,black/0.7mm,black/0.25mm",
        &pens));
    static const struct {
        uint32_t rgb;
        double width_mm;
        int32_t own_number;
        uint32_t pen;
    } cases[] = {
        {0x000000, 0, 1, 1},   {0x000000, 0.25, 7, 7}, {0x000000, 0.5, 6, 1}, {0x000000, 0.7, 1, 6},
        {0x000000, 3, 1, 6},   {0xdddddd, 0, 3, 1},    {0xffd0d0, 0, 1, 3},   {0x006400, 0, 1, 4},
        {0x000080, 0.7, 1, 5}, {0x201818, 0, 3, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(carousel_choose(&pens, cases[i].rgb, cases[i].width_mm * PLU_PER_MM,
                                         cases[i].own_number),
                         cases[i].pen);
    assert_near(pen_coverage(carousel_stall(&pens, 3), 0xff8080), 0.5, 0.01);
}

static void check_ppd_paper(const struct profile *profile, const struct ppd *ppd)
{
    struct failure failure = {0};
    struct ppd_paper paper;
    assert_true(ppd_paper(ppd, &paper));
    struct options options = options_default();
    options.layout.page =
        (struct page_choice){PAGE_PAPER, {NULL, paper.width_plu, paper.length_plu}};
    struct device device;
    assert_ok(device_set_up(&device, profile, &options.plotter, &options.layout, &failure));
    if (profile->has_blade)
        return;
    const struct transform turn = {0, -1, 1, 0, paper.length_plu, 0};
    const struct transform to_device = transform_then(turn, device.page_to_device);
    const struct box printable = transform_box(&to_device, paper.printable);
    assert_true(box_contains(device.limits, printable));
    assert_true(box_contains(box_grown(printable, PLU_PER_MM), device.limits));
}

/* The PPDs' margins are written apart from the profiles, so they are held to them here. */
static void every_profile_has_a_ppd_that_keeps_to_its_limits(void **state)
{
    (void)state;
    static const char *const sizes[] = {"A0",      "A1",    "A2",    "A3",    "A4",    "Letter",
                                        "Tabloid", "AnsiC", "AnsiD", "AnsiE", "ARCHD", "ARCHE"};
    size_t count = 0;
    for (const char *name; (name = profile_builtin_name(count)) != NULL; count++) {
        struct failure failure = {0};
        struct profile profile;
        assert_ok(profile_load(name, &profile, &failure));
        char path[256];
        snprintf(path, sizeof path, BUILD_DIR "/ppd/plotrip-%s.ppd", name);
        struct ppd *ppd = ppd_open(path, (struct cups_options){0}, &failure);
        assert_ok(ppd != NULL);
        assert_string_equal(ppd_attribute(ppd, "plotripPlotter"), name);
        check_ppd_paper(&profile, ppd);
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            if (ppd_choose(ppd, "PageSize", sizes[i], "media", &(struct failure){0}))
                check_ppd_paper(&profile, ppd);
        ppd_close(ppd);
    }
    assert_int_equal(count, 13);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_profile_reads_the_same_however_it_was_saved),
        cmocka_unit_test(a_mistake_is_given_with_its_line),
        cmocka_unit_test(hue_chooses_the_pen_and_then_width),
        cmocka_unit_test(every_profile_has_a_ppd_that_keeps_to_its_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
