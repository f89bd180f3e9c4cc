/* Which glyphs a label gets, and in what pen. */
#include "tests/raster/read/hpgl/text/label_probe.h"

static struct labels hpgl2_labels(const char *text)
{
    return labels_of(DIALECT_HPGL2, text);
}

static void sets_reach_the_same_letter(void **state)
{
    (void)state;
    static const char *const ways_to_a_umlaut[] = {
        "LB\330" ETX,           "SD1,14;LB\304" ETX,
        "SD1,14;SD;LB\330" ETX, "SD1,341;LB\216" ETX,
        "AD1,14;SA;LB\304" ETX, "AD1,14;SA;SS;LB\330" ETX,
        "AD1,39;LB\016[" ETX,   "AD1,14;SA;LB\017\330" ETX,
        "CS33;LB[" ETX,         "CS53;LB[" ETX,
        "CS7;LBX" ETX,          "CA30;SA;LB[" ETX,
        "DS2,33;IV2;LB[" ETX,   "DS3,33;IV3,1;LB\333" ETX,
        "CA33;CM1;LB\333" ETX,  "LBÄ" ETX,
        "SD1,590;LBÄ" ETX,
    };
    const struct labels plain = hpgl2_labels("LBA" ETX), wanted = hpgl2_labels("LB\330" ETX);
    assert_true(wanted.box.max.y > 240 && wanted.point_count > plain.point_count);
    for (size_t i = 0; i < COUNT_OF(ways_to_a_umlaut); i++) {
        const struct labels got = hpgl2_labels(ways_to_a_umlaut[i]);
        if (!labels_match(&got, &wanted) || got.warning[0])
            fail_test("%s is not Ä: %s", ways_to_a_umlaut[i], got.warning);
    }

    static const char two_bytes[] = "LM1;SD1,590;LB\0\304\0\003LM;";
    const struct labels wide = labels_of_bytes(DIALECT_HPGL2, two_bytes, sizeof two_bytes - 1);
    assert_true(labels_match(&wide, &wanted));
}

static void well_formed_utf8_is_read_as_that(void **state)
{
    (void)state;
    const struct labels polish = hpgl2_labels("LBŻółć" ETX), turkish = hpgl2_labels("LBışğİ" ETX);
    const struct labels plain = hpgl2_labels("LBZolc" ETX);
    assert_near(polish.pen.x, plain.pen.x, 0.01);
    assert_near(turkish.pen.x, plain.pen.x, 0.01);
    assert_string_equal(polish.warning, "");
    assert_string_equal(turkish.warning, "");
}

static void an_accent_goes_back_over_its_letter(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {{"CS2;LBe'" ETX, "LBé" ETX},
                                           {"CS4;LBN{" ETX, "LBÑ" ETX}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const struct labels got = labels_of(DIALECT_HPGL, pairs[i][0]);
        const struct labels wanted = labels_of(DIALECT_HPGL, pairs[i][1]);
        assert_near(got.pen.x, 150, 0.01);
        assert_near(point_distance(got.box.max, wanted.box.max), 0, 2);
        assert_int_equal(got.point_count, wanted.point_count);
    }
}

static void proportional_text_is_as_wide_as_the_printers(void **state)
{
    (void)state;
#define PHRASE "LBThe quick brown fox jumps over the lazy dog" ETX
    const double em = 10 * PLU_PER_POINT;
    /* The widths in Helvetica and Times are from Ghostscript's stringwidth. */
    assert_near(hpgl2_labels("SI;SD2,1,4,10,7,4;" PHRASE).pen.x / em, 19.74, 0.6);
    assert_near(hpgl2_labels("SI;SD2,1,4,10,7,4101;" PHRASE).pen.x / em, 18.25, 0.6);
    assert_near(hpgl2_labels("SI;SD2,1,4,10,7,4;LBH" ETX).box.max.y / em, 0.72, 0.015);
    assert_true(hpgl2_labels("CS10;LBii" ETX).pen.x < hpgl2_labels("CS10;LBW" ETX).pen.x);
    assert_near(hpgl2_labels("SD2,1;ES1;LBiW" ETX).pen.x, 2 * hpgl2_labels("SD2,1;LBiW" ETX).pen.x,
                0.01);
}

static void each_kind_of_typeface_has_its_own_face(void **state)
{
    (void)state;
    static const char *const faces[] = {
        "LBag" ETX,           "SD7,4099;LBag" ETX,  "SD2,1,7,52;LBag" ETX,
        "SD2,1,7,5;LBag" ETX, "SD2,1,7,7;LBag" ETX, "SD2,1,5,1,7,5;LBag" ETX};
    for (size_t i = 0; i < COUNT_OF(faces); i++)
        for (size_t k = 0; k < i; k++)
            assert_true(hpgl2_labels(faces[i]).length_plu != hpgl2_labels(faces[k]).length_plu);
}

static void stroke_width_follows_size_and_weight(void **state)
{
    (void)state;
    assert_near(hpgl2_labels("PW2;LBH" ETX).style.stroke.width_plu, 15, 0.01);
    assert_near(hpgl2_labels("SI1,0.5;LBH" ETX).style.stroke.width_plu, 20, 0.01);
    assert_near(hpgl2_labels("SD6,3;LBH" ETX).style.stroke.width_plu, 15 * pow(1.13, 3), 0.01);
    assert_near(hpgl2_labels("PW2;SD6,9999;LBH" ETX).style.stroke.width_plu, 80, 0.01);
    assert_int_equal(hpgl2_labels("AD6,3;LBH\016H" ETX).mark_count, 2);
    assert_near(labels_of(DIALECT_HPGL, "SI3,3;LBH" ETX).style.stroke.width_plu, 14, 0.01);
    assert_near(labels_of(DIALECT_HPGL, "SI1,0.1;LBH" ETX).style.stroke.width_plu, 6, 0.01);
}

static void character_fill_changes_the_ink(void **state)
{
    (void)state;
    assert_int_equal(hpgl2_labels("FT10,30;LBH" ETX).style.ink.tint_percent, 100);
    assert_int_equal(hpgl2_labels("FT10,30;CF2;LBH" ETX).style.ink.tint_percent, 30);
    assert_int_equal(hpgl2_labels("CF1,2;LBH" ETX).style.ink.rgb, 0xff0000);
    assert_near(hpgl2_labels("SD2,1,7,52;SI1,1;CF1;LBH" ETX).style.stroke.width_plu, 12, 0.01);
}

static void what_cannot_be_drawn_earns_a_warning(void **state)
{
    (void)state;
    assert_contains(hpgl2_labels("SD1,1611;LBH" ETX).warning, "symbol set 1611");
    assert_contains(hpgl2_labels("SD1,563;LBH" ETX).warning, "symbol set 563");
    assert_contains(hpgl2_labels("CS99;LBH" ETX).warning, "character set 99");
    assert_contains(hpgl2_labels("CS101;LBH" ETX).warning, "character set 101");
    assert_contains(hpgl2_labels("SD1,590;LBH\U0010FFF0" ETX).warning, "0x10FFF0");
    assert_contains(hpgl2_labels("FI3;LBH" ETX).warning, "PCL font 3 is not in the file");
    assert_contains(hpgl2_labels("FN3;LBH" ETX).warning, "PCL font 3 is not in the file");
    const struct labels partly = hpgl2_labels("SD3,-1,6,9999;LBH" ETX);
    assert_contains(partly.warning, "cannot be -1");
    assert_near(partly.style.stroke.width_plu, 14, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sets_reach_the_same_letter),
        cmocka_unit_test(well_formed_utf8_is_read_as_that),
        cmocka_unit_test(an_accent_goes_back_over_its_letter),
        cmocka_unit_test(proportional_text_is_as_wide_as_the_printers),
        cmocka_unit_test(each_kind_of_typeface_has_its_own_face),
        cmocka_unit_test(stroke_width_follows_size_and_weight),
        cmocka_unit_test(character_fill_changes_the_ink),
        cmocka_unit_test(what_cannot_be_drawn_earns_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
