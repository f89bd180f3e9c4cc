/* Each name runs its own kernel. The linker sends the calls through here; see tests/rules.mk. */
#include <stdio.h>
#include <string.h>

#include "core/conic/passes.h"
#include "core/line/kernel/displacement_code.h"

#include "tests/raster/api/calls.h"

static char entered[256];

static void enter(const char *kernel)
{
    const size_t used = strlen(entered);
    char word[64];
    snprintf(word, sizeof word, " %s", kernel);
    if (strstr(entered, word) == NULL)
        snprintf(entered + used, sizeof entered - used, "%s", word);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names */
#define WATCH(type, kernel, parameters, arguments)                                                 \
    type __real_##kernel parameters;                                                               \
    type __wrap_##kernel parameters                                                                \
    {                                                                                              \
        enter(#kernel);                                                                            \
        return __real_##kernel arguments;                                                          \
    }
#define WATCH_LINE(kernel)                                                                         \
    WATCH(int32_t, kernel, (struct line_piece piece, int32_t * out), (piece, out))
#define WATCH_CIRCLE(kernel) WATCH(int32_t, kernel, (int32_t radius, int32_t * out), (radius, out))
#define WATCH_ELLIPSE(kernel)                                                                      \
    WATCH(void, kernel, (int32_t a, int32_t b, struct ellipse_slices * out), (a, b, out))

WATCH_LINE(bresenham_jumps)
WATCH_LINE(double_step_jumps)
WATCH_LINE(triple_step_jumps)
WATCH_LINE(run_length_jumps)
WATCH_LINE(double_step_run_length_jumps)
WATCH_LINE(bidirectional_jumps)
WATCH_LINE(brdc_jumps)
WATCH_LINE(period_jumps)
WATCH(int32_t, displacement_code, (struct line_piece piece, uint8_t *out), (piece, out))
WATCH_CIRCLE(run_length_circle)
WATCH_CIRCLE(hybrid_circle)
WATCH_ELLIPSE(run_length_ellipse)
WATCH_ELLIPSE(double_step_ellipse)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

static int drop_band(void *user, const plotrip_band *band)
{
    (void)user, (void)band;
    return 0;
}

static const char *kernels_of(const char *option, const char *name)
{
    static const char plot[] = "IN;SP1;PW0;PD4000,1511;PU2000,2000;CI900,0.5;"
                               "IP0,0,4000,2000;SC0,1,0,1;PU0.5,0.5;CI0.3,0.5;";
    entered[0] = '\0';
    plotrip_job *job = plotrip_new();
    assert_int_equal(plotrip_set_option(job, "threads", "1"), PLOTRIP_OK);
    assert_int_equal(plotrip_set_option(job, option, name), PLOTRIP_OK);
    assert_int_equal(plotrip_add_memory(job, plot, sizeof plot - 1), PLOTRIP_OK);
    assert_int_equal(plotrip_render(job, drop_band, NULL), PLOTRIP_OK);
    plotrip_free(job);
    return entered;
}

static void each_name_enters_its_kernels(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"line-algorithm", "auto", " run_length_jumps"},
        {"line-algorithm", "bresenham", " bresenham_jumps"},
        {"line-algorithm", "double-step", " double_step_jumps"},
        {"line-algorithm", "triple-step", " triple_step_jumps"},
        {"line-algorithm", "run-length", " run_length_jumps"},
        {"line-algorithm", "double-step-run-length", " double_step_run_length_jumps"},
        {"line-algorithm", "bidirectional", " bidirectional_jumps"},
        {"line-algorithm", "brdc", " brdc_jumps displacement_code"},
        /* A band holds less than this line's period, which leaves the paper's double step. */
        {"line-algorithm", "period", " period_jumps double_step_run_length_jumps"},
        {"curve-algorithm", "run-length", " run_length_circle run_length_ellipse run_length_jumps"},
        {"curve-algorithm", "hybrid", " hybrid_circle double_step_ellipse run_length_jumps"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(kernels_of(cases[i][0], cases[i][1]), cases[i][2]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_name_enters_its_kernels)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
