"""A clip path is the union of its shapes, in every output."""
import re

import pytest
from pytest import approx

from tests.support.pictures import WHITE, picture_of
from tests.support.programs import run, write
from tests.support.svg import pixels_of, svg

# Two L shapes that run opposite ways round. They share two corners of a frame round a hole.
FRAME = '<path d="M10 10h60v20h-40v40h-20z"/><path d="M70 70v-60h-20v40h-40v20z"/>'
HALF = '<clipPath id="half"><path d="M0 0h100l-100 100z"/></clipPath>'
RAMP = '<linearGradient id="g"><stop/><stop offset="1" stop-color="red"/></linearGradient>'
AREAS = {
    FRAME: 3600 - 400,
    '<path clip-rule="evenodd" d="M0 0h50v50h-50zM10 10h30v30h-30z"/>'
    '<path d="M20 20h50v10h-50zM20 20h50v10h-50z"/>': 2500 - 900 + 400,
    '<rect width="60" height="60" clip-path="url(#half)"/><rect x="50" y="50" width="20" '
    'height="20"/>': 3600 - 200 + 400,
    '<circle cx="40" cy="50" r="20"/><circle cx="-60" cy="50" r="20" transform="scale(-1 1)"/>':
    2022}


def clipped(shapes, content):
    return f'{HALF}{RAMP}<clipPath id="c">{shapes}</clipPath><g clip-path="url(#c)">{content}</g>'


@pytest.mark.parametrize("shapes", AREAS)
@pytest.mark.parametrize("paint", ["", 'fill="url(#g)" clip-path="url(#c)"'])
def test_the_area_is_that_of_the_union(shapes, paint):
    picture = pixels_of(clipped(shapes, f'<rect width="100" height="100" {paint}/>'))
    assert picture.ink.count == approx(AREAS[shapes], rel=0.015)


@pytest.mark.parametrize("kind, peer", [("pdf", "pdftoppm -scale-to 100 -aaVector no out"),
                                        ("svg", "plotrip out --size 100 --format ppm -o -")])
def test_a_vector_output_has_the_union(kind, peer):
    drawing = svg(clipped(FRAME, '<rect width="100" height="100"/>'))
    write("out", run(f"plotrip - --strict --format {kind} -o -", stdin=drawing).out)
    picture = picture_of(run(peer).out)
    assert [picture.at(x, y) != WHITE for x, y in [(60, 20), (20, 60), (40, 40), (80, 20)]] == [
        True, True, False, False]


def test_a_pen_draws_a_line_through_the_union_once():
    drawing = svg(clipped(FRAME, '<path d="M0 20h100" stroke="black" stroke-width=".3"/>'))
    text = run("plotrip - --strict --plotter 7475a --format hpgl -o -", stdin=drawing).text
    (ends,) = re.findall(r"PU(\d+),(\d+);\s*PD(\d+),(\d+);", text)
    x1, y1, x2, y2 = map(int, ends)
    assert abs(x2 - x1) + abs(y2 - y1) == approx(60 * 40, abs=15)
