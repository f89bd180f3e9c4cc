/*
 * Each sample against the picture that was accepted for it. `make golden` renews the pictures;
 * look at every one that changes before you commit it.
 */
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/raster_pages.h"
#include "tests/support/shell.h"

static const struct {
    const char *samples, *suffix, *options;
    bool is_printed; /* the options are then the CUPS filter's */
} views[] = {
    {"samples/*.plt", "", "-r 100 --antialias off", false},
    {"samples/features/*.plt", "", "-r 120 --antialias off", false},
    {"samples/features/fills.plt", "-mono", "-r 150 --color mono", false},
    {"samples/features/arcs.plt", "-smooth", "-r 50", false},
    {"samples/*.plt", "-600", "ColorModel=Black Resolution=600dpi media=A4", true},
    {"samples/bracket.plt", "-600-colour", "ColorModel=RGB Resolution=600dpi media=A4", true},
    {"samples/long/*.plt", "-600", "ColorModel=Black Resolution=600dpi roll=110mm", true},
};

/* Lost ink is red, new ink is blue, a changed colour is green, and the rest is pale. */
static void write_difference(const struct picture *golden, const struct picture *made,
                             const char *path)
{
    struct picture shown = picture_create(made->width, made->height);
    for (int i = 0; i < made->width * made->height; i++) {
        const uint32_t was = picture_at(golden, i % made->width, i / made->width);
        const uint32_t is = made->rgb[i];
        shown.rgb[i] = was == is          ? is | 0xe0e0e0
                       : is == RGB_WHITE  ? 0xff0000
                       : was == RGB_WHITE ? 0x0000ff
                                          : 0x00a000;
    }
    picture_write_png(&shown, path);
    picture_free(&shown);
}

#define WITH_OUR_FONTS "FONTCONFIG_FILE=\"$TOP/tests/golden/fonts.conf\" "

static struct picture converted(struct shell *shell, const char *sample, const char *options)
{
    char path[PATH_MAX];
    shell_ok(shell, WITH_OUR_FONTS "plotrip --strict %s -o made.png \"$TOP/%s\"", options, sample);
    snprintf(path, sizeof path, "%s/made.png", shell->folder);
    return picture_read_png(path);
}

/* The filter's own raster, as libcups reads it. */
static struct picture printed(struct shell *shell, const char *sample, const char *options)
{
    shell_ok(shell,
             WITH_OUR_FONTS
             "PPD=\"$(dirname \"$(command -v hpgltoraster)\")/ppd/plotrip-raster.ppd\" "
             "hpgltoraster 1 user title 1 '%s' \"$TOP/%s\" >made.ras",
             options, sample);
    struct raster_pages pages = raster_pages_read(shell, "made.ras");
    assert_int_equal(pages.count, 1);
    const struct picture picture = pages.items[0].picture;
    free(pages.items);
    return picture;
}

static bool matches(struct picture made, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "tests/golden/%s.png", name);
    if (getenv("RENEW_GOLDEN") != NULL)
        picture_write_png(&made, path);
    struct picture golden = picture_read_png(path);
    const bool is_same = made.width == golden.width && made.height == golden.height &&
                         picture_difference(&made, &golden) == 0;
    if (!is_same) {
        snprintf(path, sizeof path, BUILD_DIR "/tests/golden/%s-difference.png", name);
        write_difference(&golden, &made, path);
        print_error("%s has changed: see %s\n", name, path);
    }
    picture_free(&made);
    picture_free(&golden);
    return is_same;
}

static void the_samples_look_as_they_did(void **state)
{
    int changed = 0;
    for (size_t view = 0; view < COUNT_OF(views); view++) {
        glob_t found;
        assert_int_equal(glob(views[view].samples, 0, NULL, &found), 0);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *file = strrchr(found.gl_pathv[i], '/') + 1;
            char name[NAME_MAX];
            snprintf(name, sizeof name, "%.*s%s", (int)strcspn(file, "."), file,
                     views[view].suffix);
            changed += !matches((views[view].is_printed ? printed : converted)(
                                    *state, found.gl_pathv[i], views[view].options),
                                name);
        }
        globfree(&found);
    }
    assert_int_equal(changed, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {shell_test(the_samples_look_as_they_did)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
