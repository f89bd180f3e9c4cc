"""Where the ink of shapes, transforms, viewports and references lies."""
import math
import random

import pytest
from pytest import approx

from tests.support.pictures import BLACK, RED, WHITE
from tests.support.svg import SQUARE, converted, ink_of, page_of, pixels_of, svg

BOX = (10, 10, 20, 20)
UNIT = '<rect width="1" height="1"/>'


@pytest.mark.parametrize("content, ink", [
    (SQUARE, BOX),
    ('<rect x="10%" y="1e1" width="20" height="20" rx="99"/>', BOX),
    ('<circle cx="20" cy="20" r="10"/>', BOX),
    ('<ellipse cx="20" cy="20" rx="10" ry="5"/>', (10, 15, 20, 10)),
    ('<polygon points="10,10 30,10 20,30"/>', BOX),
    ('<line x1="10" x2="30" y1="20" y2="20" stroke="red" stroke-width="20"/>', BOX),
    ('<path d="M10 10H30V30z"/>', BOX),
    ('<path d="m10,10 20-0 0,.2e2z l5 5"/>', BOX),
    ('<path d="M10 30Q20 10 30 30T50 30"/>', (10, 20, 40, 20)),
    ('<path d="M10 30c0-20 20-20 20 0s20 20 20 0"/>', (10, 15, 40, 30)),
    ('<path d="M10 20a10 10 0 0120 0"/>', (10, 10, 20, 10)),
    ('<path d="M10 20A1 1 0 0 0 30 20"/>', (10, 20, 20, 10)),
    ('<path d="M20 10A10 10 0 1 1 10 20"/>', BOX),
    ('<path d="M50 30A20 10 90 0 1 50 70"/>', (50, 30, 10, 40)),
    (f'<g transform="translate(10 10),scale(20)">{UNIT}</g>', BOX),
    (f'<g transform="matrix(0 20 -20 0 30 10)">{UNIT}</g>', BOX),
    (f'<g transform="rotate(90 50 50)">{SQUARE}</g>', (70, 10, 20, 20)),
    (f'<g transform="skewX(45)">{SQUARE}</g>', (20, 10, 40, 20)),
    (f'<g style="transform:rotate(.5turn);transform-origin:center">{SQUARE}</g>', (70, 70, 20, 20)),
    (f'<g style="transform:scale(2);transform-origin:top left;transform-box:fill-box">{SQUARE}</g>',
     (10, 10, 40, 40)),
    (f'<svg x="10" y="10" width="40" height="20" viewBox="0 0 1 1">{UNIT}</svg>', (20, 10, 20, 20)),
    (f'<svg x="10" y="10" width="40" height="20" viewBox="0 0 1 1" '
     f'preserveAspectRatio="xMaxYMin slice">{UNIT}</svg>', (10, 10, 40, 20)),
    (f'<use xlink:href="#s" x="10" y="10" width="20" height="20"/>'
     f'<symbol id="s" viewBox="0 0 1 1">{UNIT}</symbol>', BOX),
    (f'<switch><foreignObject/><g systemLanguage="de">{UNIT}</g>'
     f'<g systemLanguage="fr, en-GB">{SQUARE}</g>{UNIT}</switch>', BOX),
    (f'<g display="none">{UNIT}</g>'
     f'<g visibility="hidden">{UNIT}<g visibility="visible">{SQUARE}</g></g>',
     BOX),
    ('<path d="M1 2h2" transform="scale(10)" stroke="red" stroke-width="20" '
     'vector-effect="non-scaling-stroke"/>', (10, 20 - 254 / 96, 20, 508 / 96)),
])
def test_the_ink_lies_where_the_file_says(content, ink):
    assert ink_of(content) == approx(ink, abs=0.03)


@pytest.mark.parametrize("root, size_mm", [
    ('width="96" height="192px"', (25.4, 50.8)), ('width="2in" height="72pt"', (50.8, 25.4)),
    ('width="3cm" height="6pc"', (30, 25.4)), ('width="50mm" viewBox="0 0 20 40"', (50, 100)),
    ('height="50mm" viewBox="0 0 20 40"', (25, 50)), ('viewBox="0,0,96,48"', (25.4, 12.7)),
    ('width="100%" height="100%" viewBox="0 0 96 48"', (25.4, 12.7))])
def test_the_sheet_has_real_units(root, size_mm):
    sheet = page_of(svg(SQUARE, root))["sheet"]
    assert (sheet["width_mm"], sheet["height_mm"]) == approx(size_mm, abs=0.01)


def test_a_drawing_of_no_size_keeps_all_its_ink():
    ink = page_of(svg('<rect x="-96" width="960" height="480"/>', ""))["ink"]
    assert (ink["width_mm"], ink["height_mm"]) == approx((254, 127), abs=0.01)


def test_arcs_are_as_long_as_their_circles():
    chance, data, length = random.Random(1), "", 0.0
    for _ in range(200):
        radius, start, sweep = chance.uniform(1, 40), chance.uniform(0, 7), chance.uniform(-6, 6)
        ends = [f"{50 + radius * math.cos(angle)} {50 + radius * math.sin(angle)}"
                for angle in (start, start + sweep)]
        data += (f"M{ends[0]}A{radius} {radius} {chance.uniform(0, 360)} "
                 f"{abs(sweep) > math.pi:d} {sweep > 0:d} {ends[1]}")
        length += radius * abs(sweep)
    pen, = page_of(svg(f'<path d="{data}" fill="none" stroke="red"/>'))["pens"]
    assert pen["length_mm"] == approx(length, rel=1e-4)


def test_markers_turn_with_the_path_and_stand_only_on_its_vertices():
    picture = pixels_of(
        '<marker id="m" orient="auto" overflow="visible"><path d="M0 -1h4v2h-4z" '
        'fill="context-stroke"/>'
        '</marker><path d="M10 50A20 20 0 0 1 50 50v30" fill="none" stroke="red" stroke-width="3" '
        'stroke-opacity="0" style="marker:url(#m)"/>')
    assert [picture.at(10, 40), picture.at(50, 60), picture.at(50, 90)] == [RED] * 3
    assert picture.ink.count == 3 * 12 * 6


def marked(path, place):
    """The marker is a bar that reaches 10 ahead of its vertex."""
    return pixels_of('<marker id="m" orient="auto" overflow="visible"><path d="M0 -2h10v4h-10z"/>'
                     f'</marker><path d="{path}" fill="none" marker-{place}="url(#m)"/>')


@pytest.mark.parametrize("place", ["start", "end"])
def test_a_marker_halves_the_corner_where_a_path_closes(place):
    picture = marked("M20 20h50v50h-50z", place)
    assert [picture.at(25, 14), picture.at(27, 20), picture.at(20, 12)] == [BLACK, WHITE, WHITE]


def test_each_close_of_a_path_is_a_vertex():
    assert marked("M20 20h50v50h-50z", "mid").at(20, 12) == WHITE
    assert marked("M20 20h50v50h-50zz", "mid").at(20, 12) == BLACK


@pytest.mark.parametrize("dashes", ['"7 0"', '"0 15"', '"0 0"',
                                    '"15 0" stroke-linecap="round" stroke-linejoin="round"'])
def test_empty_dashes_and_gaps_that_change_no_corner_do_not_warn(dashes):
    pixels_of(f'{SQUARE}<path d="M50 50h30v20" stroke="red" stroke-dasharray={dashes}/>')


@pytest.mark.parametrize("clip, area", [
    ('><circle cx="50" cy="50" r="30"/>', math.pi * 900),
    (f'>{SQUARE}<rect x="20" y="20" width="20" height="20"/>', 700),
    (' clipPathUnits="objectBoundingBox"><rect width=".5" height=".25"/>', 1250),
    (' clip-rule="evenodd"><path d="M0 0h50v50h-50zM10 10h10v10h-10z"/>', 2400),
    (f' clip-path="url(#half)">{SQUARE}', 200)])
def test_a_clip_path_leaves_its_area(clip, area):
    picture = pixels_of(f'<clipPath id="c"{clip}</clipPath><clipPath id="half"><rect width="20" '
                        'height="99"/>'
                        '</clipPath><g clip-path="url(#c)"><rect width="100" height="100"/></g>')
    assert picture.ink.count == approx(area, rel=0.02)


def test_dashes_follow_their_offset_and_the_stated_length():
    picture = pixels_of('<g stroke="black" stroke-width="4"><path d="M0 10h100" '
                        'stroke-dasharray="10" '
                        'stroke-dashoffset="10"/><path d="M0 20h100" stroke-dasharray="1 3" '
                        'pathLength="4"/>'
                        '<path d="M0 30h100" stroke-dasharray="0 5"/></g>')
    assert [picture.at(x, y) for x in (5, 35) for y in (10, 20)] == [WHITE, BLACK, BLACK, WHITE]
    assert picture.ink.bottom < 25


ILLUSTRATOR = "<!-- Generator: Adobe Illustrator 24.0.0, SVG Export Plug-In -->"
OLD_INKSCAPE = 'inkscape:version="0.48.4 r9939" '
BAR = '<rect width="360" height="180"/>'


@pytest.mark.parametrize("before, root, content, sheet_in, bar_in, note", [
    (ILLUSTRATOR, 'viewBox="0 0 720 360"', BAR, 10, 5, "Adobe Illustrator, so 72"),
    (ILLUSTRATOR, 'width="720px" height="360px" viewBox="0 0 720 360"', BAR, 10, 5, "so 72"),
    ("", 'viewBox="0 0 720 360"', ILLUSTRATOR + BAR, 10, 5, "so 72"),
    (ILLUSTRATOR, 'width="20in" height="10in" viewBox="0 0 720 360"', BAR, 20, 10, None),
    ("", OLD_INKSCAPE + 'width="720" height="360"', BAR, 8, 4, "Inkscape before 0.92, so 90"),
    ("", OLD_INKSCAPE + 'width="254mm" height="5in"', BAR, 10, 4, "so 90"),
    ("", OLD_INKSCAPE + 'width="10in" height="5in" viewBox="0 0 720 360"', BAR, 10, 5, None),
    (ILLUSTRATOR, 'inkscape:version="0.91 r13725" width="720" height="360"', BAR, 8, 4, "so 90"),
    (ILLUSTRATOR, 'inkscape:version="0.92.4" width="720" height="360"', BAR, 7.5, 3.75, None),
    ("", 'inkscape:version="1.3" width="720" height="360"', ILLUSTRATOR + BAR, 7.5, 3.75, None),
    ("", 'width="720" height="360"', f"{ILLUSTRATOR}<svg>{BAR}</svg>", 7.5, 3.75, None)])
def test_a_pixel_is_as_large_as_the_file_s_maker_counts_it(before, root, content, sheet_in, bar_in,
                                                           note):
    drawing = before.encode() + svg(content, root)
    page = page_of(drawing)
    assert page["sheet"]["width_mm"] == approx(25.4 * sheet_in, abs=0.05)
    assert page["ink"]["width_mm"] == approx(25.4 * bar_in, abs=0.05)
    said = converted(drawing).err
    assert note in said if note else said == ""
