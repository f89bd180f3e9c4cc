"""Text has the same letters in the same places with an effect as without."""
import pytest
from pytest import approx

from tests.support.pictures import BLACK, BLUE, RED, WHITE
from tests.support.svg import converted, ink_of, pixels_of, svg

# A letter fills its cell, which is an em square.
DEFS = ('<defs><font horiz-adv-x="10"><font-face font-family="Own" units-per-em="10" ascent="10" '
        'descent="0"/><glyph unicode="A" d="M0 0h10v10h-10z"/><glyph unicode=" "/><glyph '
        'unicode="i" d="M4 0h2v4h-2z"/></font><path id="p" d="M20 10V90"/>'
        '<linearGradient id="g"><stop stop-color="black"/><stop offset="1" stop-color="white"/>'
        '</linearGradient><linearGradient id="dark"><stop stop-color="#000"/><stop offset="1" '
        'stop-color="#000001"/></linearGradient><filter id="f"><feOffset/></filter><mask id="m">'
        '<rect width="100" height="100" fill="white"/></mask></defs>')


def own(content, attributes=""):
    return f'{DEFS}<g font-family="Own" font-size="10" {attributes}>{content}</g>'


def inked(content):
    """At the middles of squares of 10 mm."""
    picture = pixels_of(content)
    return [(x, y) for y in range(5, 100, 10) for x in range(5, 100, 10)
            if picture.at(x, y) != WHITE]


@pytest.mark.parametrize("effect", ['fill="url(#dark)"', 'filter="url(#f)"', 'mask="url(#m)"'])
@pytest.mark.parametrize("content, ink", [
    ('<text><textPath href="#p">A A</textPath></text>', (20, 10, 10, 30)),
    ('<text x="10 50" y="20 60">AA</text>', (10, 10, 50, 50)),
    ('<text x="10" y="20" word-spacing="7" dominant-baseline="text-before-edge">A A</text>',
     (10, 20, 37, 10)),
    ('<flowRoot style="line-height:1"><flowRegion><rect x="10" y="10" width="25" height="50"/>'
     "</flowRegion><flowPara>AA A</flowPara></flowRoot>", (10, 10, 20, 20)),
    ('<defs><text id="t" y="1em">A</text><symbol id="s"><use href="#t" x="30"/></symbol></defs>'
     '<use href="#t" x="10" y="10"/><use href="#s" y="30" font-size="20"/>',
     (10, 10, 40, 40))], ids=["path", "places", "baseline", "flow", "use"])
def test_an_effect_keeps_the_letters_where_they_are(content, ink, effect):
    assert ink_of(own(content)) == approx(ink, abs=0.02)
    assert ink_of(own(content, effect)) == approx(ink, abs=0.5)
    assert inked(own(content, effect)) == inked(own(content))


def test_a_gradient_spans_the_cells_of_the_whole_text():
    picture = pixels_of(own('<text x="10" y="50" font-size="20">i<tspan fill="url(#g)">AA</tspan>i'
                            "</text>"))
    assert [picture.at(x, 40) & 0xff for x in (32, 50, 67)] == approx(
        [255 * (x + 0.5 - 10) / 80 for x in (32, 50, 67)], abs=3)


def test_a_pattern_and_a_clip_go_by_those_cells_too():
    content = ('<pattern id="h" width="1" height="1" patternContentUnits="objectBoundingBox"><rect '
               'width=".5" height="1" fill="red"/><rect x=".5" width=".5" height="1" fill="blue"/>'
               '</pattern><clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".7" '
               'height="1"/></clipPath><text x="10" y="50" font-size="20" clip-path="url(#c)">'
               'i<tspan fill="url(#h)">AA</tspan><tspan fill="none">i</tspan></text>')
    for effect in ("", 'filter="url(#f)"'):
        picture = pixels_of(own(content, effect))
        assert [picture.at(x, 40) for x in (48, 51, 64, 67)] == [RED, BLUE, BLUE, WHITE]


@pytest.mark.parametrize("holder, name", [("mask", "mask"), ("clipPath", "clip-path")])
@pytest.mark.parametrize("letters", ['<text x="10 50" y="20" fill="white">AA</text>',
                                     '<use href="#t" fill="white"/>'])
def test_text_in_a_mask_or_a_clip_has_its_own_font(holder, name, letters):
    picture = pixels_of(own(
        f'<defs><text id="t" x="10 50" y="20">AA</text></defs><{holder} id="k">{letters}</{holder}>'
        f'<rect width="99" height="99" fill="url(#dark)" {name}="url(#k)"/>'))
    assert picture.ink == (10, 10, 50, 10, 200)


def test_a_sheet_styles_the_text_and_not_the_paths_that_stand_for_it():
    picture = pixels_of(own('<style>text { fill: red; filter: url(#f) } g path { stroke: blue }'
                            '</style><text x="10" y="20">A<tspan fill="black">A</tspan></text>'))
    assert [picture.at(x, 15) for x in (8, 11, 28, 31)] == [WHITE, RED, BLACK, WHITE]


SHOWN = ('<filter id="red"><feColorMatrix values="0 0 0 0 1 0 0 0 0 0 0 0 0 0 0 0 0 0 1 0"/>'
         '</filter><mask id="left"><rect width="35" height="99" fill="white"/></mask>'
         '<clipPath id="half" clipPathUnits="objectBoundingBox"><rect width=".625" height="1"/>'
         "</clipPath>")


@pytest.mark.parametrize("effect, whole, span", [
    ('filter="url(#red)"', [RED] * 4, [BLACK, RED, RED, BLACK]),
    ('mask="url(#left)"', [BLACK, BLACK, WHITE, WHITE], [BLACK, BLACK, WHITE, BLACK]),
    ('clip-path="url(#half)" fill="url(#dark)"', [BLACK, BLACK, WHITE, WHITE],
     [BLACK, BLACK, WHITE, BLACK])])
def test_an_effect_acts_on_a_text_or_on_one_span(effect, whole, span):
    def colours(letters, attributes):
        picture = pixels_of(own(f'{SHOWN}<text x="10 20" y="20" {attributes}>{letters}</text>'))
        return [picture.at(x, 15) & ~1 for x in (15, 25, 37, 45)]
    assert colours("AAAA", effect) == [each & ~1 for each in whole]
    assert colours(f"A<tspan {effect}>A<tspan>A</tspan></tspan>A", "") == [
        each & ~1 for each in span]


def test_the_stroke_of_text_with_an_effect_keeps_its_style():
    content = ('<text x="20" y="70" font-size="50" fill="blue" stroke="red" stroke-width="8" '
               'stroke-dasharray="20 10" paint-order="stroke">A</text>')
    picture = pixels_of(own(content, 'filter="url(#f)"'))
    assert [picture.at(*at) for at in ((30, 72), (45, 72), (30, 67))] == [RED, WHITE, BLUE]


def test_copies_of_text_in_a_mask_meet_a_limit():
    uses = "".join(f'<g id="u{i}">' + f'<use href="#u{i + 1}"/>' * 9 + "</g>" for i in range(9))
    content = own(f'<defs>{uses}<text id="u9">A</text></defs><mask id="k"><use href="#u0"/></mask>'
                  '<rect width="9" height="9" mask="url(#k)"/>')
    ended = converted(svg(content), status=1, PLOTRIP_MAX_REPEATED_POINTS=100000)
    assert "PLOTRIP_MAX_REPEATED_POINTS" in ended.err
