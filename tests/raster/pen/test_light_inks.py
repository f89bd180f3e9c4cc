"""Ink that is translucent, nearly white, or lighter than what it lies on."""
import pytest
from pytest import approx

from tests.raster.pen.test_document_strokes import BLADE, PEN, SQUARE, lengths, strokes_of
from tests.support.documents import FONT, MM_PER_POINT
from tests.support.programs import run

STATES = (b"/ExtGState<</Faint<</ca .01/CA .01>>/Half<</ca .5/CA .5>>/Dense<</ca .99>>"
          b"/Solid<</ca 1/CA 1>>/Multiply<</BM/Multiply>>>>")
LEFT_HALF = b"10 10 30 60 re f"
PEN_WIDTH = 0.3 / MM_PER_POINT


def cuts(marks):
    return sorted(lengths(strokes_of(BLADE, marks, STATES)))


@pytest.mark.parametrize("over, expected", [
    (b"/Faint gs 1 g " + LEFT_HALF, [160]),
    (b"/Faint gs " + LEFT_HALF + b" 5 5 m 90 90 l S", [160]),
    (b"/Half gs 1 g " + LEFT_HALF + b" 1 G 5 w 0 30 m 99 30 l S", [160]),
    (b"/Half gs 1 1 0 rg " + LEFT_HALF, [160, 180]),
    (b"/Half gs 1 1 0 rg 10 10 60 60 re f", [160, 240]),
    (b"/Multiply gs 0 1 1 rg " + LEFT_HALF, [160, 180]),
    (b"/Multiply gs " + LEFT_HALF, [220]),
    (b"/Dense gs 1 g " + LEFT_HALF, [120]),
    (b".996 g " + LEFT_HALF, [120])])
def test_only_what_is_opaque_hides_from_a_blade(over, expected):
    assert cuts(SQUARE + b"f " + over) == approx(expected, abs=0.4)


def test_a_large_translucent_fill_hides_none_of_many_shapes():
    squares = b"".join(b"%d %d 2 2 re f " % (x, y)
                       for x in range(20, 80, 4) for y in range(20, 80, 4))
    assert cuts(squares + b"/Half gs 1 0 0 rg 5 5 90 90 re f") == approx([8] * 225 + [360], abs=0.4)


def test_an_unseen_fill_leaves_its_outline_and_a_translucent_background_its_shapes():
    assert cuts(b"/Faint gs " + SQUARE + b"f /Solid gs " + SQUARE + b"S") == approx([160], abs=0.4)
    assert cuts(b"/Half gs 0 0 100 100 re f /Solid gs " + SQUARE + b"f") == approx([160], abs=0.4)


@pytest.mark.parametrize("device", [PEN, BLADE])
def test_nearly_white_is_white(device):
    marks = b"%s g 0 0 100 100 re f 0 g " + SQUARE + b"f %s g %s G 30 30 9 9 re f 0 50 m 99 50 l S"
    assert strokes_of(device, marks % ((b".996",) * 3)) == strokes_of(device, marks % ((b"1",) * 3))


def test_nearly_white_is_reported_and_can_be_asked_for():
    line = b".996 G 10 10 m 90 10 l S 0 G 10 20 m 20 20 l S"
    assert len(strokes_of(PEN + " --pen '#fefefe=red'", line)) == 2
    assert "#fefefe" in run(f"plotrip in.pdf --format hpgl -o - {PEN}").err


def black_lines(marks):
    """How far the long, level black lines lie from the middle of the square, in pens."""
    heights = [a[1] for stall, points in strokes_of(PEN, marks) if stall == 1
               for a, b in zip(points, points[1:]) if a[1] == b[1] and abs(a[0] - b[0]) > 25]
    return sorted(abs(y - (min(heights) + max(heights)) / 2) / PEN_WIDTH for y in heights)


@pytest.mark.parametrize("ground", [SQUARE + b"f ", b"40 w 20 40 m 60 40 l S "])
@pytest.mark.parametrize("light", [b"1 1 0 RG .3 w 25 40 m 55 40 l S",
                                   b"1 0 0 rg 25 39.9 30 .2 re f"])
def test_a_dark_area_leaves_room_for_a_thin_light_mark(ground, light):
    assert black_lines(ground)[0] < 0.6
    assert 0.95 < black_lines(ground + light)[0] < 2.2


def test_a_light_line_in_the_dark_pen_has_paper_beside_it():
    line, nearest = black_lines(SQUARE + b"f .8 G .3 w 25 40 m 55 40 l S")[:2]
    assert line < 0.1 and 1.9 < nearest < 3.1


def test_lines_that_cross_and_light_fills_stay_whole():
    marks = b"1 1 0 rg " + SQUARE + b"f 0 g 70 70 9 9 re f .3 w 5 10 m 90 10 l S "
    crossed = strokes_of(PEN, marks + b"1 0 0 RG 40 5 m 40 90 l S")
    assert lengths(crossed[:-1]) == approx(lengths(strokes_of(PEN, marks)))


@pytest.mark.parametrize("dark, line, resources", [
    (SQUARE + b"f ", b"/Half gs", STATES.replace(b"/CA .5", b"/CA .55")),
    (SQUARE + b"f ", b"/Multiply gs 1 1 0 RG", STATES),
    (b"BT/F 9 Tf 30 37 Td(HH)Tj ET ", b"1 1 0 RG", FONT)])
def test_no_room_is_left_for_a_line_that_would_not_show_or_in_small_text(dark, line, resources):
    crossed = strokes_of(PEN, dark + line + b" .3 w 5 40 m 90 40 l S", resources)
    assert crossed[:-1] == strokes_of(PEN, dark, resources)


def test_a_plot_s_pale_pen_is_a_pen():
    sent = run("plotrip - --plotter 7475a --pen-map 2=3 --format hpgl -o -",
               stdin=b"BP;IN;PC2,250,250,250;SP2;PD400,400;").out
    assert b"SP3" in sent
