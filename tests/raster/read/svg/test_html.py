"""Labels in foreignObject. An A is 5 wide and 7 high, and every letter advances by 10."""
import base64

import pytest
from pytest import approx

from tests.support.font_files import block, tables_of, truetype
from tests.support.pictures import BLACK, WHITE
from tests.support.programs import assert_one_line, run
from tests.support.svg import SQUARE, converted, ink_of, pixels_of, svg

FONT = base64.b64encode(truetype(tables_of({"A": block(500, 700), " ": b""}))).decode()
SHEET = (f"<style>@font-face {{ font-family: Own; src: url(data:font/ttf;base64,{FONT}) }}"
         "svg { font: 10px/1 Own } .tight p { margin: 0 } font.big { font-size: 2em }</style>")
RED = 0xff0000


def label(html, style="", box='x="10" y="20" width="60" height="50"'):
    return (f'<foreignObject {box}><div xmlns="http://www.w3.org/1999/xhtml" style="{style}">'
            f"{html}</div></foreignObject>")


def from_drawio(html, place="center", style=""):
    return SHEET + "<switch>" + label(
        '<div style="font-size: 0"><div style="display: inline-block; font-size: 10px; '
        f'{style}">{html}</div></div>',
        f"display: flex; align-items: unsafe {place}; justify-content: unsafe {place}; "
        "width: 60px; height: 0; padding-top: 50px; margin-left: 20px",
        'width="100%" height="100%"') + f"{SQUARE}</switch>"


@pytest.mark.parametrize("content, ink", [
    (from_drawio("AA"), (40, 46, 15, 7)),
    (from_drawio("AA", "flex-start"), (20, 51, 15, 7)),
    (from_drawio("AA", "flex-end"), (60, 41, 15, 7)),
    (from_drawio("AAAA AAAA", style="text-align: center"), (30, 41, 35, 17)),
    (from_drawio("AAAA AAA", style="white-space: nowrap"), (10, 46, 75, 7)),
    (from_drawio("\n A <br/><br/> A<br/>"), (45, 36, 5, 27)),
    (SHEET + label("A<div>A</div>A", "line-height: 2; text-align: right"), (60, 26, 5, 47)),
    (SHEET + label("<p>A</p><p>A</p>"), (10, 31, 5, 27)),
    (SHEET + label('<span class="tight"><p>A</p><p>A</p></span>'), (10, 21, 5, 17)),
    (SHEET + label('<font class="big">A</font>'), (10, 22, 10, 14)),
    (SHEET + label(" A\nA", "white-space: pre"), (10, 21, 15, 17)),
    (SHEET + label("AAAAAAA", "display: table-cell; text-align: center"), (5, 21, 65, 7)),
    (SHEET + label('<div style="display: table-cell; vertical-align: middle">A</div>',
                   "display: table; width: 100%; height: 100%"), (10, 41, 5, 7))],
    ids=lambda value: "")
def test_a_label_is_wrapped_and_placed(content, ink):
    pixels_of(content)
    assert ink_of(content) == approx(ink, abs=0.03)


@pytest.mark.parametrize("effect", ["", 'style="filter: drop-shadow(0 30px 0 blue)"'])
def test_a_label_has_its_colours_and_can_be_searched(effect):
    content = f"<g {effect}>" + from_drawio(
        'A<font color="white">A</font>', style="background-color: red") + "</g>"
    picture = pixels_of(content)
    assert [picture.at(x, 50) for x in (38, 42, 47, 52, 57)] == [WHITE, BLACK, RED, WHITE, RED]
    run("plotrip - -o out.pdf", stdin=svg(content))
    assert run("pdftotext out.pdf -").text.split() == ["AA"]


def test_the_background_of_a_span_follows_its_lines():
    picture = pixels_of(SHEET + label('AAA <span style="background: red">A AA</span>'))
    assert [picture.at(*at) for at in ((17, 25), (57, 25), (27, 35), (37, 35))] == [
        WHITE, RED, RED, WHITE]


def test_elements_choose_the_weight_and_slant():
    style = "font: 20px/1 DejaVu Serif"
    plain = ink_of(f'<text y="50" style="{style}; font-weight: bold; font-style: italic">Wi</text>')
    assert ink_of(label("<b><i>Wi</i></b>", style))[2:] == approx(plain[2:], abs=0.03)


@pytest.mark.parametrize("html", ["<table><tr><td>A</td></tr></table>", "A<img/>", "<input/>",
                                  '<math xmlns="urn:math">A</math>', "שלום"])
def test_more_than_plain_text_gives_way_to_the_stand_in_with_a_warning(html):
    assert pixels_of(from_drawio(html), "stand-in").at(20, 20) == BLACK
    assert pixels_of(label(html) + SQUARE, "is not drawn").at(12, 35) == WHITE


@pytest.mark.parametrize("style", ["border: 1px solid red", "position: absolute", "float: left"])
def test_a_style_that_is_not_drawn_gets_a_warning(style):
    pixels_of(SHEET + label("A", style), "without its " + style.split(":")[0])


def test_boxes_that_are_measured_over_and_over_count_towards_the_limit():
    html = '<div style="display: flex">' * 200 + "A " * 500 + "</div>" * 200
    ended = converted(svg(label(html)), status=None, PLOTRIP_MAX_REPEATED_POINTS=50000)
    assert ended.status != 0
    assert_one_line(ended.err, "PLOTRIP_MAX_REPEATED_POINTS")
