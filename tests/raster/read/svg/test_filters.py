"""The filter functions of CSS, and effects on what is turned."""
import math

import pytest
from pytest import approx

from tests.support.pictures import BLUE, RED, WHITE, picture_of
from tests.support.programs import run
from tests.support.svg import SQUARE, pixels_of, svg

RAMP = '<linearGradient id="g"><stop/><stop offset="1" stop-color="white"/></linearGradient>'
TURN = 'transform="translate(50 50) rotate(45)"'


def level(picture, x, y):
    return picture.at(x, y) & 0xff


def fine_levels(content, points):
    """At the centres of these millimetres. A blur needs more pixels than one for each."""
    ended = run("plotrip - --strict --format pgm --size 500 -o -", stdin=svg(content))
    picture = picture_of(ended.out)
    return [level(picture, 5 * x + 2, 5 * y + 2) for x, y in points]


def blurred(outside, deviation):
    """The level so far outside the edge of a black area."""
    return 255 * math.erfc(-outside / deviation / math.sqrt(2)) / 2


def along_the_turn(step):
    """From the origin of TURN to the centre of pixel (50 + step, 50 + step)."""
    return (step + 0.5) * math.sqrt(2)


@pytest.mark.parametrize("value", ["drop-shadow(50px 40px 3px)",
                                   "drop-shadow(#000 50px 40px 3px) opacity(1)"])
def test_a_shadow_is_whole(value):
    places = range(52, 89, 3)
    assert fine_levels(f'<g style="filter:{value}">{SQUARE}</g>',
                       [(11, 11)] + [(x, 60) for x in places]) == approx(
        [0] + [blurred(abs(x + 0.5 - 70) - 10, 3) for x in places], abs=8)


def test_a_level_line_has_a_shadow_in_the_colour_of_its_use():
    picture = pixels_of('<defs><path id="p" d="M10 20h50" stroke="red" stroke-width="10" '
                        'filter="drop-shadow(0 30px)"/></defs><use href="#p" color="blue"/>')
    assert [picture.at(30, y) for y in (17, 35, 53)] == [RED, WHITE, BLUE]


@pytest.mark.parametrize("value, parts", [
    ("invert()", (55, 155, 255)), ("brightness(50%)", (100, 50, 0)), ("grayscale(1)", [114] * 3),
    ("contrast(.5)", (164, 114, 64)), ("opacity(.5)", (227, 177, 127)),
    ("sepia(1)", (156, 138, 108)),
    ("saturate(0) invert(1)", [141] * 3), ("hue-rotate(180deg)", (28, 128, 228))])
def test_the_functions_of_colour(value, parts):
    picture = pixels_of(f'<g fill="rgb(200,100,0)" filter="{value}">{SQUARE}</g>')
    assert list(picture.at(20, 20).to_bytes(3, "big")) == approx(list(parts), abs=2)


def test_an_input_that_names_nothing_is_the_step_before():
    assert pixels_of('<filter id="f" width="9"><feOffset dx="25"/><feOffset in="no" dx="25"/>'
                     f'</filter><g filter="url(#f)">{SQUARE}</g>').ink[:4] == approx(
        (60, 10, 20, 20), abs=1)


def test_a_blur_may_be_hundreds_of_pixels_wide():
    picture = pixels_of('<filter id="f" color-interpolation-filters="sRGB"><feGaussianBlur '
                        f'stdDeviation="900"/></filter><g filter="url(#f)">{SQUARE}</g>'
                        '<rect x="90" width="9" height="9"/>')
    assert level(picture, 20, 20) >= 254


def test_a_blur_turns_with_its_element():
    content = ('<filter id="f" x="-1" width="3" color-interpolation-filters="sRGB">'
               '<feGaussianBlur stdDeviation="4 0"/></filter><rect x="-20" y="-10" '
               f'width="40" height="20" filter="url(#f)" {TURN}/>')
    steps = range(8, 21, 2)
    assert fine_levels(content, [(55, 44), (58, 41)] + [(50 + at, 50 + at) for at in steps]) == (
        approx([0, 255] + [blurred(along_the_turn(step) - 20, 4) for step in steps], abs=8))


@pytest.mark.parametrize("content", [
    f'<rect x="-40" y="-9" width="80" height="18" fill="url(#g)" {TURN}/>',
    '<defs><rect id="r" x="-40" y="-9" width="80" height="18"/></defs>'
    f'<use href="#r" fill="url(#g)" {TURN}/>',
    '<rect x="10" y="41" width="80" height="18" fill="url(#g)" transform="rotate(45)" '
    'transform-origin="center"/>'])
def test_a_gradient_spans_the_box_of_a_turned_shape(content):
    picture = pixels_of(RAMP + content)
    steps = range(-24, 25, 8)
    assert [level(picture, 50 + step, 50 + step) for step in steps] == approx(
        [255 * (along_the_turn(step) + 40) / 80 for step in steps], abs=4)


@pytest.mark.parametrize("effect, content", [
    ("mask", '<rect x="-99" y="-99" width="200" height="200" fill="white"/>'),
    ("filter", "<feFlood/>")])
def test_a_region_is_a_share_of_the_box_of_a_turned_shape(effect, content):
    picture = pixels_of(f'<{effect} id="e" x="0" y="0" width=".25" height="1">{content}</{effect}>'
                        f'<rect x="-40" y="-9" width="80" height="18" {effect}="url(#e)" {TURN}/>')
    assert [level(picture, at, at) for at in (19, 24, 33, 38)] == [255, 0, 0, 255]


def test_an_upright_gradient_is_right_beside_a_turned_filter():
    picture = pixels_of(f'{RAMP}<g opacity=".999"><rect x="10" y="40" width="80" height="20" '
                        f'fill="url(#g)"/><rect width="2" height="2" filter="blur(.1px)" '
                        f"{TURN}/></g>")
    places = (15, 30, 70, 85)
    assert [level(picture, x, 45) for x in places] == approx(
        [255 * (x + 0.5 - 10) / 80 for x in places], abs=5)


ALL_SHOWN = ('<mask id="m" maskUnits="userSpaceOnUse" x="-99" y="-99" width="300" height="300">'
             '<rect x="-99" y="-99" width="300" height="300" fill="white"/></mask>')


@pytest.mark.parametrize("drawing", [
    '<symbol id="s"><rect x="50%%" width="20" height="20"/></symbol>'
    '<use href="#s" width="40" height="40" %s/>',
    '<pattern id="p" width=".5" height=".5"><rect x="3" y="3" width="12" height="9"/></pattern>'
    f'<rect x="-25" y="-15" width="50" height="30" fill="url(#p)" {TURN} %s/>',
    '<pattern id="p" width=".5" height=".5" patternContentUnits="objectBoundingBox">'
    '<rect x=".1" y=".1" width=".25" height=".25"/></pattern>'
    f'<rect x="-25" y="-15" width="50" height="30" fill="url(#p)" {TURN} %s/>'])
def test_a_mask_that_hides_nothing_changes_nothing(drawing):
    plain = pixels_of(drawing % "")
    masked = pixels_of(ALL_SHOWN + drawing % 'mask="url(#m)"')
    assert plain.ink.count > 300
    assert plain.ink_near(masked, 1) == 1 and masked.ink_near(plain, 2) > 0.97


def test_a_turned_filter_in_a_mask_is_warned_of():
    pixels_of('<filter id="f"><feGaussianBlur stdDeviation="3 0"/></filter><mask id="m">'
              f'<rect width="30" height="30" fill="white" filter="url(#f)" {TURN}/></mask>'
              '<rect width="100" height="100" mask="url(#m)"/>', warning="turned shape in a mask")
