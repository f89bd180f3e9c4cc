/* PJL, PCL pages and picture frames, the dialect that is inferred, and files that are no plots. */
#include <string.h>

#include "tests/raster/read/hpgl/transcript.h"

#define LETTER "{sheet 0,0 8636,11176} "
#define FRAME " <window 254,508 8382,10668>"
#define DOT_IMAGE ESC "*t100R" ESC "*r8S" ESC "*r1A" ESC "*b1W\xff" ESC "*rC"

static void the_dialect_is_inferred(void **state)
{
    (void)state;
    static const struct {
        const char *plot;
        const char *language;
    } files[] = {
        {"IN;SP1;PD5,5;", "hpgl"},
        {"IN;PS900,400;PD5,5;LBPW1;BP;\003", "hpgl"},
        {"IN;SP1;PU;PD5,5;SMABCDEFGHIJKLMNO;PU;PD6,6;PU;", "hpgl"},
        {"IN;PD5,5;PW1;", "hpgl2"},
        {"BPINPD5,5;", "hpgl2"},
        {ESC "%-1BPD5,5;", "hpgl2"},
        {ESC "E" ESC "%0BBP;PD5,5;", "hpgl2"},
        {ESC "E" ESC "%0BIN;PS900,400;PD5,5;", "hpgl2"},
        {UEL "@PJL enter language = hpgl2\n" ESC "%0BPD5,5;", "hpgl2"},
        {ESC "%0A" DOT_IMAGE, "hpgl2"},
        {ESC "E" ESC "%0BIN;PD5,5;", "pcl5"},
        {ESC "E" ESC "&l26A" ESC "%0BBP;PD5,5;", "pcl5"},
        {ESC "E" DOT_IMAGE, "pcl5"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const struct transcript got = transcribe(files[i].plot);
        if (got.page_count != 1 || strcmp(got.summary.language, files[i].language) != 0)
            fail_test("file %zu is %s", i, got.summary.language);
    }
    assert_string_equal(transcribe_as(DIALECT_HPGL2, ESC "E" ESC "%0BIN;PD5,5;").marks,
                        "line 0,0 L5,5");
    assert_string_equal(transcribe_as(DIALECT_PCL5, "IN;PD5,5;").marks,
                        LETTER "line 254,508 L259,513" FRAME);
}

static void the_reading_that_shows_the_drawing_is_taken(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {"IP0,0,8000,8000;SC0,100,0,100;IW0,0,50,50;PD9,9;",
         "line 0,0 L720,720 <window 0,0 4000,4000>"},
        {"IP0,0,8000,8000;SC0,100,0,100;IW0,0,500,500;PD9,9;",
         "line 0,0 L720,720 <window 0,0 500,500>"},
        {"BP;PS400,900;PD300,800;", "{sheet 0,0 400,900} line 0,0 L300,800"},
        {"BP;PS400,900;PD800,800;", "{sheet 0,0 900,400} line 0,0 L800,800"},
        {"BP;PS900,400;PD300,800;", "{sheet 0,0 900,400} line 0,0 L300,800"},
    };
    assert_examples(examples, DIALECT_AUTO);
    assert_string_equal(transcribe("IN;ZZ\"LB\";PD5,5;").marks, "line 0,0 L5,5");
}

static void a_late_sign_of_hpgl2_counts(void **state)
{
    (void)state;
    struct buffer plot = {0};
    struct failure failure = {0};
    for (int i = 0; i < 20000; i++)
        assert_ok(buffer_printf(&plot, &failure, "PU0,0;"));
    assert_ok(buffer_printf(&plot, &failure, "PW1;PD5,5;"));
    assert_string_equal(transcribe((const char *)plot.items).marks,
                        "line 0,0 L5,5 <width 40 butt miter-bevel 5>");
    buffer_free(&plot);
}

static void a_screen_dump_that_lost_its_scale_is_enlarged(void **state)
{
    (void)state;
#define DUMP "PA0,0;PD640,480;SR1,2;LB\003LB\003LB\003LB\003LB\003LB\003LB\003LB\003"
    assert_string_equal(transcribe(DUMP).marks, "line 603,521 L10603,7721");
    assert_contains(transcribe(DUMP).warnings, "was enlarged");
    assert_string_equal(transcribe_as(DIALECT_HPGL, DUMP).marks, "line 0,0 L640,480");
    assert_string_equal(transcribe("IN;" DUMP).marks, "line 0,0 L640,480");
}

static void a_pcl_page_holds_the_picture_frame(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {ESC "E" ESC "%0BIN;SC0,1,0,1;PD1,1;", LETTER "line 254,508 L8382,10668" FRAME},
        {ESC "E" ESC "&l26a1O" ESC "%0BIN;PD100,0;",
         "{sheet 0,0 11880,8400} line 199.81,508 L299.81,508 <window 199.81,508 11680.19,7892>"},
        {ESC "*p300x300Y" ESC "*c720x1440y0T" ESC "%0BSC0,1,0,1;PD1,1;",
         LETTER "line 1270,7620 L2286,9652 <window 1270,7620 2286,9652>"},
        {ESC "*c720x720y2k2L" ESC "%0BPD1016,0;",
         LETTER "line 254,9652 L762,9652 <width 7 window 254,9652 1270,10668>"},
        {ESC "&a720h+90V" ESC "%1BPR;PD0,100;", LETTER "line 1270,10414 L1270,10514" FRAME},
        {ESC "%0B" ESC "%0A" ESC "%2BPU300,300;PD300,600;",
         LETTER "line 1270,9652 L1270,8636" FRAME},
        {ESC "%0BPU1016,1016;" ESC "%1A" DOT_IMAGE,
         LETTER "image 1270,1513.84 L1351.28,1513.84 L1351.28,1524 L1270,1524 Z"},
        {ESC "%0BPD9,0;PG;" ESC "%0A\f\f" ESC "%0BPD9,9;" ESC "E",
         LETTER "line 254,508 L263,508" FRAME " || " LETTER "line 263,508 L263,517" FRAME},
    };
    assert_examples(examples, DIALECT_AUTO);
}

static void a_plotter_has_its_rows_across_the_roll(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {ESC "%-1BPS900,400;PD5,5;" ESC "%0A\f" DOT_IMAGE,
         "{sheet 0,0 900,400} line 0,0 L5,5 | image 0,0 L10.16,0 L10.16,81.28 L0,81.28 Z"},
        {ESC "%-1BPS400,900;PD5,5;" ESC "%0A" DOT_IMAGE,
         "{sheet 0,0 900,400} line 0,0 L5,5 | image 818.72,0 L900,0 L900,10.16 L818.72,10.16 Z"},
        {ESC "%-1BPS900,400;" ESC "%0A" DOT_IMAGE,
         "{sheet 0,0 400,900} image 0,900 L0,889.84 L81.28,889.84 L81.28,900 Z"},
    };
    assert_examples(examples, DIALECT_AUTO);
}

static void wrappers_draw_nothing(void **state)
{
    (void)state;
    static const struct example examples[] = {
        {UEL "@PJL JOB NAME=\"PD9,9;\"\r\n" UEL "@PJL ENTER LANGUAGE=HPGL2\r\nPD5,5;" UEL
             "@PJL EOJ\r\n" UEL,
         "line 0,0 L5,5"},
        {UEL "@PJL ENTER LANGUAGE=HPGL2\r" ESC "EIN;PD5,5;" UEL, "line 0,0 L5,5"},
        {UEL "@PJL JOB\n" ESC "E@PJL ENTER LANGUAGE=HPGL2\nPD5,5;" UEL, "line 0,0 L5,5"},
        {"PD5,5;" ESC "E", "line 0,0 L5,5"},
        {ESC "EIN;PD5,5;" ESC "EIN;PD6,6;", "line 0,0 L5,5 || line 0,0 L6,6"},
        {ESC "%-1BPD5,5;" ESC "%0A" ESC "&b7WPD9,9;" ESC ESC "%0BPD6,0;",
         "line 0,0 L5,5 | line 5,5 L6,0"},
        {ESC "%1" ESC "%-1B" ESC "&l1OPD5,5;" ESC "*t90\r\n", "line 0,0 L5,5"},
        {"SP2;PD5,5;" UEL ESC "%0BPD5,0;",
         "line 0,0 L5,5 <pen 2 ff0000> || " LETTER "line 254,508 L259,508" FRAME},
    };
    assert_examples(examples, DIALECT_AUTO);
}

static void the_words_of_a_job_ticket_are_not_instructions(void **state)
{
    (void)state;
    static const char *const plots[] = {
        "BeginTicket 2.0\r\n Name \"TABLE.PLT\"\r\n Scale 100\r\nEndTicket\r\nIN;PD5,5;",
        "BEGMF \"\";\nAPPLDATA 001 \"PN=1,PW=0.25\";\nENDMF;\n" ESC "%-1BIN;PD5,5;",
        ESC ";@:SET SPECIAL_LOAD=OPOS.SET MARKER_X_SIZE=80.END.IN;PD5,5;",
        UEL "@PJL JOB\nPAPER TYPE: VELLUM\nBULB LAYOUT\nBP;PD5,5;" UEL,
    };
    for (size_t i = 0; i < COUNT_OF(plots); i++) {
        const struct transcript got = transcribe(plots[i]);
        assert_string_equal(got.marks, "line 0,0 L5,5");
        assert_string_equal(strchr(got.warnings, ':'),
                            ": a heading or job ticket before the plot was left out; give any "
                            "settings in it as options\n");
    }
    assert_contains(transcribe("no end of noise here;PD9,9;\nIN;PU0,0;PD5,5;").marks, "L9,9");
}

static void a_label_with_no_terminator_does_not_swallow_the_plot(void **state)
{
    (void)state;
    const struct transcript clean = transcribe("IN;LBab\003PU0,0;PD5,5;PU;LBc\003PU0,0;PD9,0;");
    const struct transcript got = transcribe("IN;LBab;PU0,0;PD5,5;PU;LBc\r\nPU0,0;PD9,0;");
    assert_string_equal(got.marks, clean.marks);
    assert_int_equal(got.mark_count, clean.mark_count);
    assert_contains(got.warnings, "lost their terminators");
    assert_contains(transcribe("IN;LBab\003LBc;PD5,5;").warnings, "ends inside a label");
}

static void the_title_is_printable(void **state)
{
    (void)state;
    assert_string_equal(transcribe("BP1,\"a \"\"b\"\"\n\";PD5,5;").summary.title, "a \"b\"?");
    assert_string_equal(transcribe("@PJL JOB NAME = \"plan\"\nIN;PD5,5;").summary.title, "plan");
}

static void what_is_left_out_is_named_once(void **state)
{
    (void)state;

    assert_contains(transcribe("IN;PD5,5;" UEL "%!PS\nPD6,6;").warnings, "to be PostScript");
    assert_contains(transcribe(ESC "%0BPD99999,5;").warnings, "--dialect hpgl2");
    assert_contains(transcribe(ESC "%0BPD5,5;PG;PD9,0;").warnings, "PG does not end a page");
    assert_contains(transcribe("IN;PD5,5;\n7,7;PU;").warnings, "10: coordinates with no");
    assert_contains(transcribe("PD5,5,7;").warnings, "odd number");
    const struct transcript got = transcribe("IN;SP0;PD5,5;");
    assert_string_equal(got.marks, "line 0,0 L5,5");
    assert_contains(got.warnings, "pen 1 was used");
}

static void other_files_are_refused_by_name(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"", "empty"},
        {"Please pad 10,20 in the album; CI 5 is up.\n", "plain text"},
        {"PA2750X monitor: the stand is in the drawer.\n", "plain text"},
        {"1,2,3\n4,5,6\n", "plain text"},
        {"ECN A L0 U0,0 D400,0 U @", "DM/PL"},
        {"FN0\003M0,0\003D400,0\003", "GP-GL"},
        {"%PDF-1.7\nPD5,5;", "PDF"},
        {"\004%!PS-Adobe-3.0\n", "PostScript"},
        {UEL "@PJL ENTER LANGUAGE=POSTSCRIPT\nnewpath" UEL, "PostScript"},
        {UEL "@PJL ENTER LANGUAGE=PCLXL\n) HP-PCL XL;2;0", "PCL XL"},
        {"G04 board*\n%FSLAX24Y24*%\n", "Gerber"},
        {"G75*\n%FSLAX24Y24*%\nX10Y10D02*\n", "Gerber"},
        {"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF"},
        {"<?xml version=\"1.0\"?>\n<svg width=\"1\">", "SVG"},
        {"\x89PNG\r\n", "PNG"},
        {"\001\xfe\002\xfd\003\xfc\004", "binary"},

        {"IN;SP1;PU5,5;PG;", "nothing in it draws"},
        {"BP;SP0;PD5,5;", "blank"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const struct transcript got = transcribe(files[i][0]);
        assert_int_equal(got.page_count, 0);
        assert_int_equal(got.failure.kind, FAILURE_JOB);
        assert_contains(got.failure.message, files[i][1]);
        assert_string_equal(got.warnings, "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_dialect_is_inferred),
        cmocka_unit_test(the_reading_that_shows_the_drawing_is_taken),
        cmocka_unit_test(a_late_sign_of_hpgl2_counts),
        cmocka_unit_test(a_screen_dump_that_lost_its_scale_is_enlarged),
        cmocka_unit_test(a_pcl_page_holds_the_picture_frame),
        cmocka_unit_test(a_plotter_has_its_rows_across_the_roll),
        cmocka_unit_test(wrappers_draw_nothing),
        cmocka_unit_test(the_words_of_a_job_ticket_are_not_instructions),
        cmocka_unit_test(a_label_with_no_terminator_does_not_swallow_the_plot),
        cmocka_unit_test(the_title_is_printable),
        cmocka_unit_test(what_is_left_out_is_named_once),
        cmocka_unit_test(other_files_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
