/* Files as they really arrive, files that stop early, and files that ask for too much. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "raster/read/input.h"
#include "tests/raster/read/hpgl/transcript.h"
#include "tests/support/shell.h"

#define CLEAN "IN;SP2;PU10,-20;PD300,40,50,600;"
#define MARKS "line 10,-20 L300,40 L50,600 <pen 2 ff0000>"

static void every_spelling_draws_the_same(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {CLEAN, MARKS},
        {"INSP2PUPA10-20PDPA300+40 50 600PU", MARKS},
        {"in\nsp2\npU10 -20\nPd300 40\npd50 600\n", MARKS},
        {"IN\r\r\nSP 2\r\r\nPU 10 , -20\r\r\nPD 300,40,50,600\r\r\n", MARKS},
        {"IN\rSP2\rPU10,-20\rPD300,40,50,600\r", MARKS},
        {"IN,SP2,PU10,-20,PD:PA300,,40,50,600,;PUx;", MARKS},
        {"SP+2.0;PU0000000010,-  20.;PD+300.000,4.0e+01,500e-1,\t600;", MARKS},
        {"\xef\xbb\xbf" CLEAN, MARKS},
        {"?\xd5%\004\003_?%B;" CLEAN "\034\xff\032      ", MARKS},
        {"LT2;?$TLT\r\n?$TSP 2\r\n?$TPU10,-20;\r\n?$TPD300,40,50,600;\r\n", MARKS},
        {ESC ".(;" ESC ".I81;;17:" ESC ".N;19:SP2;PU10,-20;PD3" ESC ".B00,40,50,600;" ESC ".)",
         MARKS},
        {ESC ".I4;5;6:\5IN;S\5P2;P\5U10,-\0052\0050;PD3" ESC ".B0\0050,40,50,600;", MARKS},
        {"IN;" ESC ".H4;57;6:9S9P2;PU190,-20;PD3090,40,509,600;", MARKS},
        {ESC ".P2:S\5P2;PU1\0050,-20;" ESC ".I;51:" ESC ".RPD300,40,50,600;", MARKS},
        {"INP\nUS\r\nP2;PU10,-\r\n20;PD3\r\n00,40,\r\n50,60\r\n0;", MARKS},
        {"IN;SP2;PU10,-20;PD300,40\n50,600\n;", MARKS},
        {"Subject: Album for people, with the elbow drawing\n\nPU0,0;" CLEAN, MARKS},
        {CLEAN "\nRegards from the people who keep your elbow drawings", MARKS},
        {"OE;OP;CO not quoted, PD1,1;" CLEAN "!PG;", MARKS},
    };
    assert_examples(examples, DIALECT_AUTO);
}

static void enquiries_are_dropped_beyond_the_first_window_but_not_from_data(void **state)
{
    (void)state;
    static const char start[] = ESC ".I80;5;6:IN;SP2;PU1", end[] = "0,-2\0050;P\5D300,40,50,600;";
    const size_t size = (size_t)3 * INPUT_WINDOW_BYTES;
    char *bytes = malloc(size);
    assert_non_null(bytes);
    memset(bytes, 5, size);
    memcpy(bytes, start, sizeof start - 1);
    memcpy(bytes + size - sizeof end, end, sizeof end);
    assert_string_equal(transcribe(bytes).marks, MARKS);
    free(bytes);
#define IMAGE ESC "%0BIN;" ESC "%0A" ESC "*b9W\5\5\5\5\5\5\5\5\5" ESC "*rC" ESC "%0B"
    const struct transcript clean = transcribe(IMAGE "SP2;PU10,-20;PD300,40;");
    assert_int_equal(clean.mark_count, 2);
    assert_string_equal(transcribe(ESC ".I80;5;6:" IMAGE "SP2;P\5U1\0050,-20;PD300,40;").marks,
                        clean.marks);
}

static struct transcript transcribe_output(struct shell *shell, const char *command)
{
    shell_write_text(shell, "clean", CLEAN);
    shell_ok(shell, "%s", command);
    return transcribe_bytes(shell->out.items, shell->out.count);
}

static void every_packing_draws_the_same(void **state)
{
    static const char *const commands[] = {
        "gzip < clean",
        "head -c 9 clean | gzip; tail -c +10 clean | gzip; head -c 500 /dev/zero",
        "head -c 300000 /dev/zero; cat clean; head -c 500 /dev/zero",
        "sed 's/,/,\\x00/g' clean",
        "printf '\\377\\376'; iconv -t UTF-16LE clean",
        "(printf '\\376\\377'; iconv -t UTF-16BE clean) | gzip",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const struct transcript got = transcribe_output(*state, commands[i]);
        assert_string_equal(got.marks, MARKS);
        assert_string_equal(got.warnings, "");
    }
}

static void no_token_breaks_at_the_edge_of_the_window(void **state)
{
    (void)state;
    static const char plot[] = "SP2;PU10.0,-20;" ESC ".M5:PD300,40;PE7TN_BBa;CO\"x\";";
    const struct transcript whole = transcribe(plot);
    assert_contains(whole.marks, "line 10,-20 L300,40 L");
    const size_t size = INPUT_WINDOW_BYTES + sizeof plot;
    char *bytes = malloc(size);
    assert_non_null(bytes);
    for (size_t inside = 0; inside < sizeof plot; inside++) {
        memset(bytes, ';', size);
        memcpy(bytes + INPUT_WINDOW_BYTES - inside, plot, sizeof plot);
        assert_string_equal(transcribe_bytes(bytes, size).marks, whole.marks);
    }
    free(bytes);
}

static void a_pipe_may_trickle(void **state)
{
    struct shell *shell = *state;
    shell_write_text(shell, "clean", CLEAN);
    shell_ok(shell, "gzip clean");
    struct buffer packed = shell_read(shell, "clean.gz");
    int ends[2];
    /* In packet mode each write is a read of its own. */
    assert_int_equal(pipe2(ends, O_DIRECT), 0);
    for (size_t i = 0, size = 1; i < packed.count; i += size, size++) {
        size = size < packed.count - i ? size : packed.count - i;
        assert_int_equal(write(ends[1], packed.items + i, size), size);
    }
    close(ends[1]);
    assert_string_equal(transcribe_descriptor(ends[0]).marks, MARKS);
    close(ends[0]);
    buffer_free(&packed);
}

static void pe_that_became_utf8_is_mended(void **state)
{
    (void)state;
    const struct transcript got = transcribe("PEyG\xc3\x84\xc2\xbf;");
    assert_string_equal(got.marks, "line 0,0 L10525,0");
    assert_contains(got.warnings, "UTF-8");
}

static void unknown_instructions_are_counted(void **state)
{
    (void)state;
    const struct transcript got = transcribe("IN;ZZ1,2;!MC1;" CLEAN "zzPU;");
    assert_string_equal(got.marks, MARKS);
    assert_string_equal(got.warnings, "3: unknown instruction ZZ was ignored (2 times)\n"
                                      "9: unknown instruction !MC was ignored (1 time)\n");
    assert_int_equal(got.summary.unknown_count, 2);
}

static void a_file_cut_short_gives_what_was_drawn(void **state)
{
    static const char *const endings[] = {"PU12,3", "PD12,",      "PD12,-", "PA ",
                                          "FT3,",   "PD",         "P",      "PE<a",
                                          "LB ",    "PM0;PD1,1;", "\033*",  "\033%0A\033&b9Wab"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char plot[128];
        snprintf(plot, sizeof plot, "BP;" CLEAN "PU;%s", endings[i]);
        const struct transcript got = transcribe(plot);
        assert_string_equal(got.marks, MARKS);
        assert_contains(got.warnings, "cut short");
    }
    const struct transcript got = transcribe_output(*state, "gzip < clean | head -c -8");
    assert_string_equal(got.marks, MARKS);
    assert_contains(got.warnings, "gzip");
}

static void assert_refused(const char *head, const char *repeated, int count, enum limit limit,
                           uint64_t most, const char *variable)
{
    struct buffer plot = {0};
    struct failure failure = {0};
    assert_ok(buffer_printf(&plot, &failure, "%s", head));
    for (int i = 0; i < count; i++)
        assert_ok(buffer_append(&plot, repeated, strlen(repeated), &failure));
    struct context context = context_default();
    context.limits.most[limit] = most;

    assert_contains(
        transcribe_with(plot.items, plot.count, (struct read_options){0}, &context).failure.message,
        variable);
    buffer_free(&plot);
}

static void limits_are_named(void **state)
{
    (void)state;
    assert_refused("PD;", "PR1,1;", 200000, LIMIT_INPUT_MIB, 1, "PLOTRIP_MAX_INPUT_MIB");
    assert_refused("PD;", "PR1,1;", 200, LIMIT_POINTS, 100, "PLOTRIP_MAX_POINTS");
    assert_refused("PM0;", "PR1,1;", 200, LIMIT_POLYGON_POINTS, 100, "PLOTRIP_MAX_POLYGON_POINTS");
    assert_refused("", "PD1,1;PG;", 3, LIMIT_PAGES, 2, "PLOTRIP_MAX_PAGES");
    assert_refused("PD1,1;", "RP30000;", 1, LIMIT_COPIES, 9999, "PLOTRIP_MAX_COPIES");
    assert_refused("BP2,30000;", "PD1,1;", 1, LIMIT_COPIES, 9999, "PLOTRIP_MAX_COPIES");
    assert_refused("LT0;", "CI9,0;", 9, LIMIT_REPEATED_POINTS, 999, "PLOTRIP_MAX_REPEATED_POINTS");
    assert_refused("PM0;CI1;CI2;CI3;CI4;PM2;", "FP", 200, LIMIT_REPEATED_POINTS, 999,
                   "PLOTRIP_MAX_REPEATED_POINTS");
}

static void reading_can_fail_or_be_cancelled(void **state)
{
    (void)state;
    const int folder = open(".", O_RDONLY);
    assert_contains(transcribe_descriptor(folder).failure.message, "cannot read");
    close(folder);
    const atomic_bool cancel = true;
    struct context context = context_default();
    context.cancel = &cancel;
    const struct transcript got =
        transcribe_with(CLEAN, strlen(CLEAN), (struct read_options){0}, &context);
    assert_int_equal(got.failure.kind, FAILURE_CANCELLED);
}

/* The transcript checks that every point is in range. */
static void extreme_numbers_stay_in_range(void **state)
{
    (void)state;
    static const char *const names[] = {"IP", "IR", "SC", "IW", "RO", "PS", "PD", "PR", "PA", "AA",
                                        "AR", "AT", "RT", "CI", "CT", "BR", "WG", "RR", "PM", "FP",
                                        "EP", "LT", "PW", "WU", "FT", "AC", "TL", "XT", "FR"};
    static const char *const numbers[] = {"0",  "1",     "2",     "90",
                                          "-1", "1e-11", "1e+30", "-1073741823"};
    uint64_t seed = 4;
    for (int round = 0; round < 2000; round++) {
        struct buffer plot = {0};
        struct failure failure = {0};
        assert_ok(buffer_printf(&plot, &failure, round % 4 ? "BP;" : ESC "*c1k9L" ESC "%%0B"));
        for (int i = 0; i < 12; i++) {
            assert_ok(
                buffer_printf(&plot, &failure, "%s", names[random_next(&seed) % COUNT_OF(names)]));
            for (int64_t count = random_between(&seed, 0, 6); count > 0; count--)
                assert_ok(buffer_printf(&plot, &failure, "%s,",
                                        numbers[random_next(&seed) % COUNT_OF(numbers)]));
        }
        assert_null(strstr(transcribe((const char *)plot.items).marks, "nan"));
        buffer_free(&plot);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_draws_the_same),
        cmocka_unit_test(enquiries_are_dropped_beyond_the_first_window_but_not_from_data),
        shell_test(every_packing_draws_the_same),
        cmocka_unit_test(no_token_breaks_at_the_edge_of_the_window),
        shell_test(a_pipe_may_trickle),
        cmocka_unit_test(pe_that_became_utf8_is_mended),
        cmocka_unit_test(unknown_instructions_are_counted),
        shell_test(a_file_cut_short_gives_what_was_drawn),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(reading_can_fail_or_be_cancelled),
        cmocka_unit_test(extreme_numbers_stay_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
