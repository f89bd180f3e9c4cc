"""What marks cannot express becomes pixels for that element alone."""
import math
import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.support.pictures import BLACK, BLUE, RED, WHITE, picture_of
from tests.support.programs import BUILT, run, write
from tests.support.svg import SQUARE, ink_of, page_of, pixels_of, svg

RAMP = ('<linearGradient id="g"><stop stop-color="black"/><stop offset="1" stop-color="white"/>'
        "</linearGradient>")
BAR = '<rect x="10" y="40" width="80" height="20" fill="url(#g)"/>'


def level(picture, x, y):
    return picture.at(x, y) & 0xff


def assert_ramp(picture, left=10, width=80, y=50):
    places = range(left + 2, left + width - 2, 7)
    assert [level(picture, x, y) for x in places] == approx(
        [255 * (x + 0.5 - left) / width for x in places], abs=4)
    assert picture.at(left - 1, y) == WHITE


@pytest.mark.parametrize("content", [
    BAR, f'<defs><g id="b">{BAR}</g></defs><use xlink:href="#b"/>',
    '<g transform="scale(2 1)" fill="url(#g)"><svg x="5" width="40" viewBox="0 0 10 25">'
    '<rect y="10" width="100%" height="20%"/></svg></g>',
    '<style>\n\t.a > rect { fill: url(#g) }</style><g class="a" id="same">'
    '<rect id="same" x="10" y="40" width="80" height="20" data-note="&apos;&lt;"/></g>',
    f'<switch><g systemLanguage="de">{SQUARE}</g><g systemLanguage="en">{BAR}</g></switch>'])
def test_a_gradient(content):
    picture = pixels_of(RAMP + content)
    assert_ramp(picture)
    assert (picture.ink.top, picture.ink.height) == (40, 20)


def test_a_region_keeps_its_place_among_marks_that_stay_vectors():
    content = (f'{RAMP}<rect width="30" height="99" fill="red"/><circle cx="30" cy="50" r="20" '
               'fill="url(#g)"/><rect y="48" width="99" height="4" fill="blue"/>')
    picture = pixels_of(content)
    assert [picture.at(11, 31), picture.at(30, 50), picture.at(49, 31)] == [RED, BLUE, WHITE]
    assert level(picture, 20, 45) == approx(255 * 10.5 / 40, abs=4)
    colors = {each["color"] for each in page_of(svg(content))["colors"]}
    assert {"#ff0000", "#0000ff"} <= colors


def test_the_opacity_and_clip_round_a_region_act_once():
    picture = pixels_of(f'{RAMP}<clipPath id="c" clipPathUnits="objectBoundingBox"><rect '
                        'width=".5" height="1"/></clipPath><g opacity=".5" clip-path="url(#c)">'
                        f'{BAR}<rect x="89" y="90" width="1" height="1"/></g>')
    assert level(picture, 10, 50) == approx(128, abs=3)
    assert (picture.ink.left, picture.ink.width) == (10, 40)


def test_parts_of_a_translucent_group_hide_one_another():
    picture = pixels_of(f'<g opacity=".5">{SQUARE}<rect x="20" y="20" width="20" height="20"/></g>')
    assert [level(picture, at, at) for at in (15, 25, 35)] == approx([128] * 3, abs=1)


def test_a_mask():
    picture = pixels_of(f'{RAMP}<mask id="m">{BAR}</mask>'
                        '<rect width="99" height="99" mask="url(#m)"/>')
    assert [level(picture, x, 50) for x in (5, 30, 70)] == approx([255, 190, 62], abs=4)


def test_a_blur_follows_the_normal_distribution():
    picture = pixels_of('<filter id="f" x="-1" width="3" color-interpolation-filters="sRGB">'
                        '<feGaussianBlur stdDeviation="5 1"/></filter>'
                        '<rect x="30" y="40" width="40" height="20" filter="url(#f)"/>')
    places = range(18, 44, 4)
    assert [level(picture, x, 50) for x in places] == approx(
        [255 * math.erfc((x + 0.5 - 30) / 5 / math.sqrt(2)) / 2 for x in places], abs=12)


def test_a_filter_reads_what_its_result_or_a_clip_leaves_out():
    moved = '<filter id="f" width="9"><feOffset dx="50"/></filter>'
    assert pixels_of(f'{moved}<g filter="url(#f)">{SQUARE}</g>').ink[:4] == approx(
        (60, 10, 20, 20), abs=1)
    picture = pixels_of('<filter id="f"><feGaussianBlur stdDeviation="3"/></filter>'
                        '<clipPath id="c"><rect x="40" y="40" width="20" height="20"/></clipPath>'
                        '<rect width="99" height="99" filter="url(#f)" clip-path="url(#c)"/>')
    assert picture.at(41, 41) == BLACK and picture.ink.width == approx(20, abs=1)


def test_a_shadow_is_soft_on_the_side_that_faces_its_shape():
    picture = pixels_of('<filter id="f" x="-1" y="-1" width="4" height="4"><feGaussianBlur '
                        'stdDeviation="3"/><feOffset dx="30" dy="30"/></filter>'
                        f'<g filter="url(#f)">{SQUARE}</g>')
    assert [level(picture, 37, 50), level(picture, 50, 37)] == approx(
        [level(picture, 62, 50)] * 2, abs=25)
    assert level(picture, 37, 50) < 235


def test_a_nested_viewport_with_effects_keeps_its_size():
    picture = pixels_of('<svg x="50" width="40" height="40" viewBox="0 0 80 80" opacity=".5">'
                        f"{SQUARE * 2}</svg>")
    assert picture.ink[:4] == approx((55, 5, 10, 10), abs=1)
    assert level(picture, 60, 10) == approx(128, abs=1)


def test_a_drop_shadow():
    picture = pixels_of('<filter id="f" width="3" height="3"><feDropShadow dx="10" dy="10" '
                        'stdDeviation="0" style="flood-color:red"/></filter>'
                        f'<g filter="url(#f)">{SQUARE}</g>')
    assert [picture.at(at, at) for at in (15, 25, 35, 45)] == [BLACK, BLACK, RED, WHITE]


def test_a_blend_mode_mixes_with_what_is_under_it():
    picture = pixels_of('<rect width="20" height="99" fill="red"/>'
                        f'<g fill="blue" style="mix-blend-mode:screen">{SQUARE}</g>')
    assert [picture.at(x, 20) for x in (5, 15, 25)] == [RED, 0xff00ff, BLUE]


@pytest.mark.parametrize("width_mm, height_mm", [(10000, 10), (600, 600)])
def test_a_large_region_has_no_seam(width_mm, height_mm):
    drawing = svg(f'{RAMP}<rect width="100%" height="100%" fill="url(#g)" opacity=".99"/>',
                  f'width="{width_mm}mm" height="{height_mm}mm"')
    picture = picture_of(run("plotrip - -r 100 --format pgm -o -", stdin=drawing).out)
    rows = list(picture.rows(picture.planes[0]))[1:-1]
    assert len(set(rows)) == 1
    assert list(rows[0][1:-1]) == approx(
        [255 - 0.99 * 255 * (1 - x / picture.width) for x in range(1, picture.width - 1)], abs=3)


def test_thousands_of_gradients():
    dots = "".join(f'<rect x="{i % 50 * 2}" y="{i // 50 * 2}" width="1" height="1" '
                   'fill="url(#g)"/>' for i in range(2500))
    assert pixels_of(RAMP + dots).mean()[0] == approx(255 * 7 / 8, abs=2)


def test_its_text_and_layer_stay():
    drawing = write("in", svg(f'{RAMP}<g inkscape:groupmode="layer" inkscape:label="Title"><text '
                              'x="10" y="50" font-size="20" fill="url(#g)">Harbour</text></g>'
                              f"{SQUARE}"))
    run("plotrip in --strict -o out.pdf")
    assert "Harbour" in run("pdftotext out.pdf -").text
    assert "Title" in [each["name"] for each in page_of(drawing.read_bytes())["layers"]]
    without = run("plotrip in --pen layer:Title=off --size 100 --format ppm -o -").out
    assert picture_of(without).ink.width == 20


def test_right_to_left_text_begins_at_the_right():
    def ink(text):
        content = f'<text x="30" y="50" font-size="50" font-family="DejaVu Sans">{text}</text>'
        return pixels_of(content).cropped_to_ink()
    alef, vav = "\u05d0", "\u05d5"
    both, narrow = ink(alef + vav), ink(vav)
    # The narrow letter, which comes second, is at the left and has a gap after it.
    gap = min(x for x in range(both.width) if both.crop(x, 0, 1, both.height).ink.count == 0)
    assert gap == approx(narrow.width, abs=1) and gap < both.width / 3


@pytest.mark.parametrize("text", [
    'fill="url(#g)">HHH', ">\u05d0\u05d1\u05d2", 'writing-mode="tb">HHH',
    'filter="url(#f)">HHH', 'direction="rtl">\u05d0\u05d1\u05d2'])
def test_a_region_of_text_is_as_large_as_its_ink(text):
    content = (RAMP.replace("white", "red") + '<filter id="f" x="-9" y="-9" width="19" height="19">'
               f'<feDropShadow dx="5"/></filter><text x="50" y="30" font-size="15" {text}</text>')
    assert ink_of(content) == approx(pixels_of(content).ink[:4], abs=3)


def test_a_search_finds_right_to_left_text():
    phrase = "\u05e9\u05dc\u05d5\u05dd \u05e2\u05d5\u05dc\u05dd"
    write("in", svg(f'<text x="10" y="50" font-size="9">{phrase}</text>'))
    run("plotrip in --strict -o out.pdf")
    assert phrase in run("pdftotext out.pdf -").text
    assert phrase in run("plotrip info --labels in").text


def test_a_search_finds_vertical_text_where_it_shows():
    write("in", svg('<text x="90" y="10" font-size="9" writing-mode="tb">Vertical words</text>'))
    run("plotrip in --strict -o out.pdf")
    assert run("pdftotext out.pdf -").text.split() == ["Vertical", "words"]


@pytest.mark.parametrize("content", [
    '<rect x="50" width="120" height="9" fill="url(#g)"/>',
    '<text x="90" y="50" font-size="20">\u05d0\u05d1\u05d2\u05d3</text>'])
def test_what_lies_beyond_the_sheet_is_told_of_and_can_be_had(content):
    write("in", svg(RAMP.replace("white", "red") + content))
    assert "outside" in run("plotrip in -r 25.4 -o a.ppm").err
    whole = picture_of(run("plotrip in --strict -r 25.4 --page crop --format ppm -o -").out)
    assert whole.ink.width == approx(page_of(Path("in").read_bytes())["all_ink"]["width_mm"], abs=2)
    assert whole.ink.width > (115 if "rect" in content else 30)


def test_thin_lines_stay_lines():
    """In a translucent group, and round a gradient."""
    line = 'stroke="red" stroke-width=".2"'
    for content in (f'<g opacity=".9"><path d="M10 40h80v20h-80z" fill="none" {line}/>'
                    f'<path d="M10 40v20" {line}/></g>', BAR.replace("<rect", f"<rect {line}")):
        write("in", svg(RAMP + content))
        picture = picture_of(run("plotrip in -r 25.4 --antialias off --pen red=blue,4mm "
                                 "--format ppm -o -").out)
        assert picture.ink.height == approx(24, abs=1)


def test_what_librsvg_would_lose_stays_marks_with_a_warning():
    for content in (RAMP.replace('id="g"', 'id="g" spreadMethod="no"') + BAR,
                    RAMP.replace('id="g"', 'id="g" href="#g"') + BAR,
                    RAMP + BAR.replace("<rect", '<rect vector-effect="non-scaling-stroke"')):
        assert level(pixels_of(content, "mean colour"), 12, 50) == 128
    invalid = '<filter id="f"><feOffset dx="5%"/></filter>'
    assert pixels_of(f'{invalid}<g filter="url(#f)">{SQUARE}</g>', "filter").at(20, 20) == BLACK


def test_a_pen_draws_a_gradient_in_its_mean_colour():
    ended = run("plotrip - --plotter 7475a --format hpgl -o -", stdin=svg(RAMP + BAR))
    assert "mean colour" in ended.err and b"PD" in ended.out


def test_a_region_shows_no_other_file():
    write("secret.svg", svg('<rect width="100" height="100"/>'))
    picture = pixels_of('<mask id="m"><rect width="100" height="100" fill="white"/><image '
                        f'width="100" height="100" href="{Path("secret.svg").resolve().as_uri()}"/>'
                        f'</mask><g mask="url(#m)">{SQUARE}</g>')
    assert picture.at(20, 20) == BLACK


def test_a_painter_that_fails_fails_the_job():
    shutil.copy(BUILT / "plotrip", "plotrip")
    write("plotrip-svg-painter", "#!/bin/sh\nexit 3").chmod(0o755)
    write("in", svg(RAMP + BAR))
    assert "plotrip-svg-painter failed" in run("./plotrip in", status=1).err
    assert not Path("in.png").exists()
