/* Pen tables, and the other options that change pens. */
#include "tests/raster/layout/outcome.h"

#include <stdio.h>
#include <string.h>

#include "raster/layout/pen_choice.h"
#include "tests/support/shell.h"

#define TWO_PENS "BP;IN;SP2;PW1;PU0,0;PD400,0;SP3;PU0,400;PD400,400;"

static struct pen_rule looked_up(const char *text, int32_t pen)
{
    struct pen_table table = {0};
    struct failure failure = {0};
    assert_ok(pen_table_add_text(&table, "office.pens", text, strlen(text), &failure));
    struct pen_rule rule = {0};
    pen_table_look_up(&table, &(struct pen_subject){.pen = pen}, &rule);
    return rule;
}

static void a_table_reads_the_same_however_it_was_saved(void **state)
{
    (void)state;
    const char *tables[] = {
        "version 1\n# pens\nall 0.25mm\n\n2-3 #ff8000 50% # walls\n3 0.5mm\n",
        "\xef\xbb\xbfVERSION 1\r\n#pens\r\nALL\t0.25MM\r\n2-3  50%  #FF8000  #walls\r\n3 .05cm",
        "all=0.25mm\r2-3=#ff8000,50%\r3=0.5mm\r",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        const struct pen_rule rule = looked_up(tables[i], 3);
        assert_int_equal(rule.sets, PEN_SETS_COLOR | PEN_SETS_WIDTH | PEN_SETS_SCREEN);
        assert_true(rule.rgb == 0xff8000 && rule.screen_percent == 50);
        assert_near(rule.width_plu, 20, 1e-9);
        assert_int_equal(looked_up(tables[i], 4).sets, PEN_SETS_WIDTH);
        assert_int_equal(looked_up(tables[i], 0).sets, 0);
    }
    assert_false(looked_up("all off\n2 on\n", 2).is_off);
}

static void a_mistake_gets_its_line_number(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"1 red\r\n\r\n2 rde\r\n", "office.pens: line 3: 'rde' is not a pen setting"},
        {"1 0.5", "line 1: '0.5' is not"},
        {"1 0,5mm", "line 1: '5mm' is the pen's second"},
        {"1 1mm #ff800", "line 1: '#ff800' is not"},
        {"1 101%", "line 1: '101%' is not"},
        {"\nrde 1", "line 2: 'rde' is not a pen;"},
        {"red 1", "line 1: '1' is not a pen setting"},
        {"red", "line 1: red has no setting"},
        {"layer:Walls", "line 1: layer 'Walls' has no setting"},
        {"layer:Title block off", "put that in quotes"},
        {"layer:\"Title off", "lacks its closing quote"},
        {"layer:=off", "the layer has no name"},
        {"4-2 red", "'4-2' is not a pen;"},
        {"99999999999 red", "is not a pen;"},
        {"7 # nothing", "line 1: pen 7 has no setting"},
        {"", "the pen table is empty"},
        {"version 2\n", "line 1: version '2' is not known"},
        {"\xff\xfe"
         "1",
         "UTF-16"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct pen_table table = {0};
        struct failure failure = {0};
        assert_false(
            pen_table_add_text(&table, "office.pens", cases[i][0], strlen(cases[i][0]), &failure));
        assert_contains(failure.message, cases[i][1]);
    }
}

static bool is_off(bool is_file, const char *text, uint32_t rgb, const char *layer)
{
    struct pen_table table = {0};
    struct failure failure = {0};
    assert_ok(is_file ? pen_table_add_text(&table, "office.pens", text, strlen(text), &failure)
                      : pen_table_add_option(&table, text, &failure));
    struct pen_rule rule = {0};
    struct layer only = {0};
    snprintf(only.name, sizeof only.name, "%s", layer != NULL ? layer : "");
    pen_table_look_up(&table, &(struct pen_subject){NO_PEN, rgb, &only, layer != NULL, false, true},
                      &rule);
    return rule.is_off;
}

static void a_rule_chooses_a_layer_by_its_name(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"layer:Title block=off", "Title block"},
        {"LAYER: title BLOCK = off", "Title block"},
        {"layer:'Title block' off", "Title block"},
        {"layer:Walls off", "Walls"},
        {"layer:Walls, north=off", "Walls, north"},
        {"layer:\"a=\"\"b\"\" #2\"=off", "a=\"b\" #2"},
        {"layer:A-*-dim*=off", "A-WALL-A-DIMS"},
        {"layer:T?r=off", "Tür"},
        {"layer:TÜR=off", "Tür"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        assert_true(is_off(i % 2, cases[i / 2][0], RGB_BLACK, cases[i / 2][1]));
        assert_false(is_off(i % 2, cases[i / 2][0], RGB_BLACK, "Title blocks"));
        assert_false(is_off(i % 2, cases[i / 2][0], RGB_BLACK, NULL));
    }
    assert_true(is_off(false, "all=off,layer:a, b=on,red=1mm,layer:c d=on", RGB_BLACK, "c"));
    assert_false(is_off(false, "all=off,layer:a, b=on,red=1mm,layer:c d=on", RGB_BLACK, "c d"));
    assert_true(is_off(true, "layer:Walls off # scale=2", RGB_BLACK, "Walls"));
}

static void a_name_takes_near_colours_and_a_number_only_its_own(void **state)
{
    (void)state;
    assert_true(is_off(false, "red=off", 0xfe0101, NULL) &&
                is_off(false, "red=off", 0xed1c24, NULL));
    assert_true(is_off(false, "black=off", 0x231f20, NULL) &&
                is_off(false, "green=off", 0x008000, NULL));
    assert_true(is_off(false, "gray=off", 0xc0c0c0, NULL));
    assert_false(is_off(false, "red=off", 0xff8000, NULL) ||
                 is_off(false, "white=off", 0xffffe0, NULL));
    assert_false(is_off(false, "#ff0000=off", 0xfe0000, NULL));
    assert_false(is_off(false, "all=off", RGB_WHITE, NULL));
    assert_true(is_off(true, "#FF0000 off # walls", 0xff0000, NULL));
    assert_true(is_off(true, "version 1\ncolor:#ff0000 off", 0xff0000, NULL));
    assert_false(is_off(true, "version 1\n#ff0000 off", 0xff0000, NULL));
    assert_false(is_off(true, "#ff0000 off would hide the walls", 0xff0000, NULL));
}

static void colours_are_chosen_as_the_file_has_them(void **state)
{
    (void)state;
    const struct outcome *seen = run_job(image_file, "all-black pen=green=off", TWO_PENS);
    assert_true(seen->plots[0].mark_count == 1 && seen->plots[0].pen == 2);
    seen = run_job(image_file, "pen=red=green,green=off", TWO_PENS);
    assert_true(seen->plots[0].mark_count == 1 && seen->plots[0].style.ink.rgb == 0x00ff00);
}

static void a_full_table_is_refused(void **state)
{
    (void)state;
    struct pen_table table = {0};
    struct failure failure = {0};
    for (int i = 0; i < PEN_RULES_MAX; i++)
        assert_ok(pen_table_add_option(&table, "1=red", &failure));
    assert_false(pen_table_add_option(&table, "1=red", &failure));
    assert_contains(failure.message, "more than 512 rules");
}

static void rules_change_colour_width_and_screen(void **state)
{
    (void)state;
    const struct outcome *seen = run_job(image_file, "pen=2=blue,0.5mm,40%", TWO_PENS);
    assert_int_equal(ink_tinted_rgb(&seen->plots[0].style.ink), 0x9999ff);
    assert_near(seen->plots[0].style.stroke.width_plu, 20, 1e-9);

    seen = run_job(a4_printer, "pen=3=2mm,2=off", TWO_PENS);
    assert_true(seen->plots[0].mark_count == 1 && seen->plots[0].pen == 3);
    assert_near(box_height(seen->plots[0].ink_mm), 2, 1e-9);

    assert_int_equal(run_job(a4_printer, "pen=2=off", numbered_pages(3, false))->page_count, 2);
}

static void the_option_overrides_the_file_in_either_order(void **state)
{
    struct shell *shell = *state;
    shell_write_text(shell, "office.pens", "2 green 3mm\n");
    struct buffer options = {0};
    struct failure failure = {0};
    assert_ok(buffer_printf(&options, &failure, "pen=2=blue pens=%s/office.pens", shell->folder));
    const struct style style =
        run_job(image_file, (const char *)options.items, TWO_PENS)->plots[0].style;
    assert_true(style.ink.rgb == 0x0000ff && style.stroke.width_plu == 120);
    buffer_free(&options);
    assert_contains(try_job(image_file, "pens=missing.pens", TWO_PENS)->failure.message,
                    "missing.pens: cannot open the pen table");
    assert_contains(try_job(image_file, "pens=.", TWO_PENS)->failure.message, "cannot read");
}

static void all_black_spares_white_and_yields_to_a_table(void **state)
{
    (void)state;
    assert_int_equal(run_job(a4_printer, "", TWO_PENS)->plots[0].style.ink.rgb, 0xff0000);
    assert_int_equal(run_job(a4_printer, "all-black", TWO_PENS)->plots[0].style.ink.rgb, 0);
    assert_int_equal(run_job(a4_printer, "blackplot", TWO_PENS)->plots[0].style.ink.rgb, 0);
    assert_int_equal(run_job(a4_printer, "all-black pen=2=blue", TWO_PENS)->plots[0].style.ink.rgb,
                     0x0000ff);
    const char *erasing = "BP;IN;TR0;SP0;PU0,0;RA99,99;SP2;PD400,400;";
    assert_int_equal(run_job(a4_printer, "all-black", erasing)->plots[0].style.ink.rgb, RGB_WHITE);
}

static void penwidth_is_for_pens_that_the_file_gives_no_width(void **state)
{
    (void)state;
    const char *plain = "IN;SP1;PU0,0;PD400,0;";
    assert_near(run_job(a4_printer, "penwidth=2000", plain)->plots[0].style.stroke.width_plu, 80,
                0);
    assert_near(run_job(a4_printer, "penwidth=0", plain)->plots[0].style.stroke.width_plu, 0, 0);
    assert_near(run_job(a4_printer, "penwidth=2000", TWO_PENS)->plots[0].style.stroke.width_plu, 40,
                0);
    assert_near(run_job(a4_printer, "min-width=0.3mm", plain)->pages[0].min_line_width_mm, 0.3,
                1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_reads_the_same_however_it_was_saved),
        cmocka_unit_test(a_mistake_gets_its_line_number),
        cmocka_unit_test(a_rule_chooses_a_layer_by_its_name),
        cmocka_unit_test(a_name_takes_near_colours_and_a_number_only_its_own),
        cmocka_unit_test(colours_are_chosen_as_the_file_has_them),
        cmocka_unit_test(a_full_table_is_refused),
        cmocka_unit_test(rules_change_colour_width_and_screen),
        shell_test(the_option_overrides_the_file_in_either_order),
        cmocka_unit_test(all_black_spares_white_and_yields_to_a_table),
        cmocka_unit_test(penwidth_is_for_pens_that_the_file_gives_no_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
