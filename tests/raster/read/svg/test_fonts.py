"""The fonts that a file embeds, and how a style chooses among fonts."""
import base64
from pathlib import Path

import pytest
from pytest import approx

from tests.support.font_files import (block, layout_table, tables_of, truetype, woff, woff2, words)
from tests.support.pcl_truetype import composite
from tests.support.pictures import BLACK, WHITE
from tests.support.programs import run, write
from tests.support.svg import converted, ink_of, pixels_of, svg

BLOCKS = tables_of({"A": block(500, 700), "B": block(300, 400)}, block(900, 100))


def face(font, descriptors="", family="Own"):
    return (f'<style>@font-face {{ font-family: "{family}"; {descriptors}; src: url(own.eot), url('
            f'data:font/woff2;base64,{base64.b64encode(font).decode()}) format("woff2") }}</style>')


def of_height(height, descriptors, letters="A"):
    return face(truetype(tables_of({each: block(500, height) for each in letters})), descriptors)


def text(letters, attributes="", family="own"):
    return (f'<text x="10" y="50" font-size="20" font-family="{family}" {attributes}>'
            f"{letters}</text>")


def quiet_ink(content):
    pixels_of(content)
    return approx(ink_of(content), abs=0.03)


@pytest.mark.parametrize("pack", [truetype, woff, woff2])
def test_an_embedded_font_is_drawn_in_its_own_shapes_and_can_be_searched(pack):
    content = face(pack(BLOCKS)) + text("AB")
    assert quiet_ink(content) == (10, 36, 26, 14)
    assert [pixels_of(content).at(33, y) for y in (39, 45)] == [WHITE, BLACK]
    run("plotrip - --strict -o out.pdf", stdin=svg(content))
    assert "AB" in run("pdftotext out.pdf -").text


@pytest.mark.parametrize("family", ["DejaVu Serif", "C059:fontformat=CFF"])
def test_a_real_font_looks_the_same_embedded_as_installed(family):
    font = Path(run(f"fc-match -f '%{{file}}' '{family}'").text).read_bytes()
    assert quiet_ink(face(font) + text("AVfié")) == ink_of(text("AVfié", "", family.split(":")[0]))


def test_a_letter_comes_from_the_last_subset_that_serves_it_and_has_it():
    faces = (of_height(100, "", "ABCD") + of_height(200, "unicode-range: U+42-43, U+4E", "ABCD")
             + of_height(300, "unicode-range: u+4?", "C"))
    assert [ink_of(faces + text(each))[3] for each in "ABCD"] == approx([2, 4, 6, 2], abs=0.03)


def test_a_letter_that_a_font_lacks_comes_from_the_next_family():
    own = face(truetype(tables_of({"A": block(500, 700), "\U00100000": block(100, 200)})))
    assert quiet_ink(own + text("H", "", "Own, DejaVu Serif")) == ink_of(
        text("H", "", "DejaVu Serif"))
    assert quiet_ink(own + text("A", "", "DejaVu Serif, Own")) == ink_of(
        text("A", "", "DejaVu Serif"))
    assert quiet_ink(own + text("\U00100000", "", "DejaVu Serif, Own")) == (10, 46, 2, 4)


@pytest.mark.parametrize("style, height", [
    ("", 2), ("font-weight:300", 1), ("font-weight:500", 2), ("font-weight:bold", 3),
    ("font-weight:lighter", 1), ("font-style:italic", 4), ("font-stretch:condensed", 5)])
def test_the_face_is_the_nearest_by_the_rules_of_css(style, height):
    faces = "".join(of_height(50 * i, descriptors) for i, descriptors in enumerate(
        ["font-weight: 100 200", "font-weight: 400", "font-weight: 900", "font-style: italic",
         "font-stretch: extra-condensed"], 1))
    assert quiet_ink(faces + text("A", f'style="{style}"')) == (10, 50 - height, 10, height)


def test_a_bold_and_an_italic_that_are_lacking_are_made():
    own = face(truetype(BLOCKS))
    assert quiet_ink(own + text("A", 'font-weight="bold"')) == (9.68, 35.68, 10.64, 14.64)
    assert ink_of(own + text("A", 'font-style="italic"'))[2] == approx(13, abs=0.5)


def test_the_width_chooses_among_installed_fonts():
    assert quiet_ink(text("HHH", 'font-stretch="condensed"', "DejaVu Sans")) == ink_of(
        text("HHH", "", "DejaVu Sans Condensed"))


@pytest.mark.parametrize("own, warning", [
    (face(b"wOF2 and no more"), '"Own" is damaged'),
    (face(truetype(BLOCKS)[:90]), '"Own" is damaged'),
    (face(woff({**BLOCKS, b"cmap": words(0, 999) + bytes(9999)})), '"Own" is damaged'),
    (face(woff({**BLOCKS, b"more": bytes(100 << 20)})), "too large"),
    (face(truetype(tables_of({"A": block(5, 5)[:14]}))), "damaged glyphs"),
    (face(truetype(tables_of({"A": composite([(2, 0, 0)] * 9)},
                             *[composite([(i, 0, 0)] * 9) for i in range(3, 30)], b""))),
     "damaged glyphs"),
    ("<style>@font-face{font-family:Own;src:url(own.ttf)}</style>", '"Own" lies outside'),
    ("<style>@font-face{font-family:Own;src:url(#gone)}</style>", "not in the file")],
    ids=["junk", "cut", "maps", "large", "glyph", "parts", "outside", "gone"])
def test_a_font_that_is_not_to_be_had_gets_a_warning_and_a_stand_in(own, warning):
    write("own.ttf", truetype(BLOCKS))
    content = own + text("A", "", "Own, DejaVu Serif")
    pixels_of(content, warning)
    assert ink_of(content) == ink_of(text("A", "", "DejaVu Serif"))


@pytest.mark.parametrize("tag, feature, kind", [(b"GPOS", b"kern", 2), (b"GSUB", b"liga", 4)])
def test_tables_that_ask_for_much_meet_a_limit(tag, feature, kind):
    subtable = words(1, 8, 1, 14, 1, 1, 1, 60000) + bytes(8)
    own = face(woff({**BLOCKS, tag: layout_table(feature, kind, subtable, 3000)}))
    ended = converted(svg(own + text("AB" * 999)), status=1, PLOTRIP_MAX_REPEATED_POINTS=100000)
    assert "PLOTRIP_MAX_REPEATED_POINTS" in ended.err


def test_text_that_only_librsvg_can_set_says_that_it_lacks_the_font():
    pixels_of(face(truetype(BLOCKS)) + text("AB", 'writing-mode="tb"'), "only the system's fonts")


GLYPHS = ('<glyph unicode="AB" d="M0 0h90v10h-90z"/><glyph unicode=" " horiz-adv-x="25"/>'
          '<glyph unicode="A" glyph-name="a" horiz-adv-x="60" d="M0 0h50v70h-50z"/>'
          '<glyph unicode="B"><path d="M0 0h30v40h-30z"/></glyph>'
          '<hkern u1="U+42-45" g2="a" k="15"/>')


def drawn_font(family):
    return (f'<defs><font id="f" horiz-adv-x="100"><font-face font-family="{family}" '
            f'units-per-em="100"/>{GLYPHS}</font></defs>')


@pytest.mark.parametrize("own", [
    drawn_font("Own"), drawn_font("Own embedded"),
    drawn_font("Other") + '<style>@font-face{font-family:"Own";src:url("#f") format(svg)}</style>'])
@pytest.mark.parametrize("letters, ink", [
    ("A B", (10, 36, 23, 14)), ("AB", (10, 48, 18, 2)), ("BA", (10, 36, 27, 14))])
def test_an_svg_font_has_its_glyphs_ligatures_and_kerning(own, letters, ink):
    assert quiet_ink(own + text(letters)) == ink


def test_a_pen_keeps_the_shapes_of_an_embedded_font():
    def program(content):
        return run("plotrip - --plotter 7475a --format hpgl -o -", stdin=svg(content)).out
    small = '<text x="10" y="50" font-size="5" font-family="Own">{}</text>'
    assert program(drawn_font("Own") + small.format("B")) == program(
        drawn_font("Own").replace('unicode="B"', 'unicode="S"') + small.format("S"))


@pytest.mark.parametrize("style", ["font-variant:small-caps", "font-variant-caps:small-caps",
                                   "font:small-caps 20px Own"])
def test_small_capitals_are_seven_tenths_of_capitals(style):
    own = face(truetype(tables_of({"A": block(500, 700), "É": block(1000, 1000)})))
    content = own + text("aéA", f'style="{style}"')
    assert quiet_ink(content) == (10, 36, 14 + 14 + 10, 14)
    assert "aéA" in run("plotrip info --labels -", stdin=svg(content)).text


def test_a_sharp_s_is_two_small_capitals():
    own = face(truetype(tables_of({"S": block(500, 1000)})))
    assert quiet_ink(own + text("ß", 'font-variant="small-caps"')) == (10, 36, 14 + 7, 14)


def test_a_font_s_own_small_capitals_come_first():
    tables = tables_of({"a": block(1, 1), "A": block(500, 700)}, block(400, 300))
    own = face(truetype({**tables, b"GSUB": layout_table(b"smcp", 1, words(1, 6, 2, 1, 1, 1))}))
    assert quiet_ink(own + text("a", 'font-variant="small-caps"')) == (10, 44, 8, 6)


def test_a_tref_takes_the_characters_and_none_of_the_markup():
    own = face(truetype(BLOCKS)) + '<defs><text id="t">B<tspan dy="9">B</tspan></text></defs>'
    assert quiet_ink(own + text('A<tref href="#t" dx="5"/>')) == (10, 36, 51, 14)
    pixels_of(own + '<g id="g">B</g>' + text('A<tref href="#g"/>'), "<tref>")


@pytest.mark.parametrize("name, family, style", [
    ("DejaVuSerif-Bold", "DejaVu Serif", 'font-weight="bold"'),
    ("NimbusSansNarrow-Oblique", "Nimbus Sans Narrow", 'font-style="italic"'),
    ("Arial-BoldMT", "Nimbus Sans", 'font-weight="bold"'),
    ("TimesNewRomanPS-BoldItalicMT", "Nimbus Roman", 'font-weight="bold" font-style="italic"'),
    ("CourierNewPSMT", "Nimbus Mono PS", ""), ("Times New Roman", "Nimbus Roman", "")])
def test_a_postscript_name_gives_the_family_and_the_style(name, family, style):
    like = run("fc-match -f %{family[0]}", name.split("-")[0].split("PS")[0]).text
    family = like if like.startswith("Liberation") else family
    assert quiet_ink(text("Wig", "", name)) == ink_of(text("Wig", style, family))
