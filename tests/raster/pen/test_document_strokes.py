"""What a pen and a blade make of clips, alpha, masks, glyphs and backgrounds."""
import re
from math import dist, sqrt

from pytest import approx

from tests.support.documents import (BLACK_AND_WHITE, DIAMOND, FONT, MM_PER_POINT, OBJECT, STATES,
                                     image)
from tests.support.drawings import pdf
from tests.support.programs import run, write

PEN = "--plotter 7550a"
BLADE = "--plotter cutter --blade-offset 0 --overcut 0 --feed off"
SQUARE = b"20 20 40 40 re "


def strokes_of(device, *parts, **more):
    """Each is a stall and its points, in the document's units."""
    hpgl = run(f"plotrip --format hpgl --optimize off -o - {device}",
               write("in.pdf", pdf(*parts, **more))).text
    strokes, stall, at, is_down = [], 0, (0, 0), False
    for name, text in re.findall(r"(SP|PU|PD)([-\d,]*)", hpgl):
        numbers = [int(each) for each in text.split(",") if each]
        if name == "SP":
            stall = numbers[0] if numbers else 0
            continue
        points = [(x / 40 / MM_PER_POINT, y / 40 / MM_PER_POINT)
                  for x, y in zip(numbers[::2], numbers[1::2])]
        if name == "PD" and not is_down:
            strokes.append((stall, [at]))
        is_down = name == "PD"
        if is_down:
            strokes[-1][1].extend(points)
        at = points[-1] if points else at
    return strokes


def lengths(strokes):
    return [sum(map(dist, points, points[1:])) for _, points in strokes]


def inked_area(*parts, **more):
    return sum(lengths(strokes_of(PEN, *parts, **more))) * 0.3 / MM_PER_POINT


def test_a_curve_is_one_stroke_in_the_pen_of_its_colour():
    strokes = strokes_of(PEN, b"1 0 0 RG 10 10 m 10 90 90 90 90 10 c 70 40 50 10 v S "
                         b"0 0 .9 RG 5 5 m 9 9 l S")
    assert [stall for stall, _ in strokes] == [2, 5]


def test_lines_and_fills_are_cut_to_clips():
    ring = DIAMOND + b"W n 0 0 100 100 re 45 20 10 20 re W* n "
    assert lengths(strokes_of(PEN, ring + b"0 30 m 100 30 l S")) == approx([15, 15], abs=0.2)
    along_edge = strokes_of(PEN, DIAMOND + b"W n " + DIAMOND + b"S")
    assert lengths(along_edge) == approx([160 * sqrt(2)], abs=0.3)
    assert inked_area(DIAMOND + b"W n .5 g 0 0 100 100 re f") == approx(1600, rel=0.03)


def test_white_hides_only_within_its_clip_and_alpha_hides_nothing():
    line = b"0 30 m 100 30 l S "
    for white in b"1 g 0 0 100 100 re f", b"1 G 20 w 0 30 m 100 30 l S":
        strokes = strokes_of(PEN, line + DIAMOND + b"W n " + white)
        assert lengths(strokes) == approx([30, 30], abs=0.3)
    strokes = strokes_of(PEN, line + b"/Half gs 1 g " + SQUARE + b"f", STATES)
    assert lengths(strokes) == approx([100], abs=0.2)
    assert inked_area(b"/Half gs " + SQUARE + b"f", STATES) == approx(800, rel=0.05)
    assert inked_area(b"/Half gs 20 w 10 30 m 90 30 l S", STATES) == approx(800, rel=0.05)


def test_an_image_is_traced_along_its_rows_and_through_its_mask():
    place = b"48 36 -18 24 30 10 cm/I Do"
    black = image(8, 8, bytes(64), BLACK_AND_WHITE + b"/SMask 5 0 R")
    half = image(100, 2, b"\xff" * 100 + bytes(100), BLACK_AND_WHITE)
    strokes = strokes_of(PEN, place, OBJECT, [black, half])
    assert lengths(strokes) == approx([60 - 0.3 / MM_PER_POINT] * 18, abs=0.2)
    (x, y), (end_x, end_y) = strokes[0][1]
    assert (end_y - y) / (end_x - x) == approx(0.75, abs=0.01)


def test_a_blade_follows_each_contour_once():
    for marks in (SQUARE + b"B", SQUARE + b"S " + SQUARE + b"f", b"1 g " + SQUARE + b"B",
                  b"20 20 30 40 re 30 20 30 40 re f"):
        assert lengths(strokes_of(BLADE, marks)) == approx([160], abs=0.3)
    assert lengths(strokes_of(BLADE, b"10 10 m 90 10 l B")) == approx([80], abs=0.2)
    clipped = strokes_of(BLADE, DIAMOND + b"W n 0 0 100 50 re f")
    assert lengths(clipped) == approx([80 + 80 * sqrt(2)], abs=0.3)
    letters = strokes_of(BLADE, b"BT/F 40 Tf 5 20 Td(OIO)Tj ET", FONT)
    assert [points[0] == points[-1] for _, points in letters] == [True] * 5


def test_a_blade_cuts_no_white_between_shapes_and_no_slits_for_small_text():
    assert len(strokes_of(BLADE, b"5 5 9 9 re f 80 80 9 9 re f 1 g 40 40 9 9 re f")) == 2
    svg = b'<svg width="40mm" height="20mm"><text y="40" font-size="20">O</text></svg>'
    assert " 2 lifts" in run(f"plotrip - --format hpgl {BLADE}", stdin=svg).err


def test_a_blade_spares_the_background_of_every_copy():
    for ground in b"1 g 5 5 90 90 re f ", b"1 1 0 rg 0 0 100 100 re f ":
        strokes = strokes_of(BLADE + " --copies 2",
                             ground + b"0 g " + SQUARE + b"f 1 g 30 30 5 5 re f")
        assert lengths(strokes) == approx([160, 20] * 2, abs=0.3)
    assert "taken for its background" in run(f"plotrip in.pdf --format hpgl -o - {BLADE}").err
    assert lengths(strokes_of(BLADE, b"0 0 100 100 re f")) == approx([400], abs=0.5)
