"""What text takes from its font: ligatures, the places of scripts, and shapes for a language."""
import math
import struct
from pathlib import Path

import pytest
from pytest import approx

from tests.support.programs import run, write
from tests.support.svg import SQUARE, converted, ink_of, page_of, pixels_of, svg


def text(content, attributes=""):
    return (f'<text x="5" y="60" font-family="DejaVu Serif" font-size="20" {attributes}>'
            f"{content}</text>")


def shapes_of(content):
    return run("plotrip - --format pgm --size 600 -o -", stdin=svg(content)).out[-600 * 600:]


@pytest.mark.parametrize("letters, joined", [("fin", "\ufb01n"), ("a fluff", "a \ufb02u\ufb00")])
def test_letters_join_as_the_font_says_and_stay_letters(letters, joined):
    assert shapes_of(text(letters)) == shapes_of(text(joined))
    assert [label["text"] for label in page_of(svg(text(letters)))["labels"]] == [letters]


@pytest.mark.parametrize("attributes", [
    'letter-spacing=".001"', 'dx="0 0"', 'rotate=".001"', 'style="font-variant-ligatures:none"',
    'style="font-variant-ligatures:contextual no-common-ligatures"'])
def test_letters_that_are_placed_or_told_to_stay_apart(attributes):
    apart, joined = ink_of(text("f<tspan>i</tspan>")), ink_of(text("\ufb01"))
    assert apart != approx(joined, abs=0.05)
    assert ink_of(text("fi", attributes)) == approx(apart, abs=0.01)


def script_offsets_em(family):
    font = Path(run(f"fc-match -f '%{{file}}' '{family}'").text).read_bytes()
    head, measures = (struct.unpack_from(">I", font, font.index(tag) + 8)[0]
                      for tag in (b"head", b"OS/2"))
    units, = struct.unpack_from(">H", font, head + 18)
    return [struct.unpack_from(">h", font, measures + at)[0] / units for at in (16, 24)]


def test_scripts_are_shifted_by_the_font_and_size_of_their_parent():
    def top(shift):
        return ink_of(text(f'<tspan font-size="50%" baseline-shift="{shift}">H</tspan>'))[1]
    down_em, up_em = script_offsets_em("DejaVu Serif")
    assert top("sub") - top("baseline") == approx(20 * down_em, abs=0.01)
    assert top("baseline") - top("super") == approx(20 * up_em, abs=0.01)
    assert top("baseline") - top("3") == approx(3, abs=0.01)


def test_a_word_spacing_in_percent_is_of_the_space():
    assert ink_of(text("H H", 'word-spacing="200%"')) == approx(
        ink_of(text("H   H", 'xml:space="preserve"')), abs=0.01)


def test_what_follows_a_fitted_span_starts_at_its_end():
    fitted = ink_of(text('<tspan textLength="60">HHH</tspan>L'))
    assert fitted == approx(ink_of(text('H<tspan x="65">L</tspan>')), abs=0.01)


@pytest.mark.parametrize("language, family", [
    ('xml:lang="ja-JP"', "DejaVu Serif"), ('lang="zh-Hant"', "DejaVu Sans Mono"),
    ('xml:lang="jam"', "DejaVu Sans")])
def test_the_language_has_a_say_in_the_font(language, family):
    def rule(tag, name):
        return (f'<match><test name="lang" compare="eq"><string>{tag}</string></test>'
                '<test name="family"><string>sans-serif</string></test><edit name="family" '
                f'mode="prepend_first" binding="strong"><string>{name}</string></edit></match>')
    write("fonts.conf", "<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir>"
          "<cachedir>cache</cachedir>" + rule("en", "DejaVu Sans") + rule("ja", "DejaVu Serif")
          + rule("zh-tw", "DejaVu Sans Mono") + "</fontconfig>")

    def pixels(attributes):
        ended = converted(svg(f'<g {attributes}><text y="60" font-size="30">Rail</text></g>'),
                          FONTCONFIG_FILE=Path("fonts.conf").resolve())
        return ended.out[-3 * 100 * 100:]
    assert pixels(f'font-family="sans-serif" {language}') == pixels(
        f'font-family="{family}, serif"')


def underline_em(family):
    """The depth of its top, and its thickness."""
    font = Path(run(f"fc-match -f '%{{file}}' '{family}'").text).read_bytes()
    head, post = (struct.unpack_from(">I", font, font.index(tag) + 8)[0]
                  for tag in (b"head", b"post"))
    top, thickness = struct.unpack_from(">hh", font, post + 8)
    units, = struct.unpack_from(">H", font, head + 18)
    return -top / units, thickness / units


UNSEEN = '<tspan fill="none">{}</tspan>'


@pytest.mark.parametrize("declared", ['text-decoration="underline"',
                                      'style="text-decoration-line:underline"'])
def test_an_underline_lies_where_the_font_says_in_the_paint_of_who_asks_for_it(declared):
    depth_em, thickness_em = underline_em("DejaVu Serif")
    line = text(UNSEEN.format("HH"), 'textLength="50"')
    assert ink_of(f"<g {declared}>{line}</g>") == approx(
        (5, 60 + 20 * depth_em, 50, 20 * thickness_em), abs=0.02)


def test_lines_over_and_through_keep_to_their_span():
    def ink(line):
        return ink_of(text(f'{UNSEEN.format("H")}<tspan x="40" textLength="40" '
                           f'text-decoration="{line}">{UNSEEN.format("HH")}</tspan>'
                           + UNSEEN.format(" H")))
    over, through = ink("overline"), ink("line-through")
    assert over[::2] == through[::2] == approx((40, 40), abs=0.5)
    assert over[1] < ink_of(text("H"))[1] and 53 < through[1] < 56


def test_a_line_through_lies_where_the_font_says():
    font = Path(run("fc-match -f '%{file}' 'DejaVu Serif'").text).read_bytes()
    head, measures = (struct.unpack_from(">I", font, font.index(tag) + 8)[0]
                      for tag in (b"head", b"OS/2"))
    thickness, top = struct.unpack_from(">hh", font, measures + 26)
    units, = struct.unpack_from(">H", font, head + 18)
    assert ink_of(text(UNSEEN.format("HH"), 'text-decoration="line-through"'))[1::2] == approx(
        (60 - 20 * top / units, 20 * thickness / units), abs=0.02)


def test_an_underline_moves_with_the_baseline_of_its_letters():
    def top(shift):
        return ink_of(text(f'<tspan fill="none" baseline-shift="{shift}">H</tspan>',
                           'text-decoration="underline"'))[1]
    assert top(0) - top(7) == approx(7, abs=0.01)


def test_a_pen_underlines_small_text_with_one_stroke():
    def strokes(attributes):
        drawing = svg(f'<text x="5" y="60" font-size="5" {attributes}>HH</text>')
        return run("plotrip - --plotter 7475a --format hpgl -o -", stdin=drawing).out.count(b"PD")
    assert strokes('text-decoration="underline"') == strokes("") + 1


def on_path(shape, attributes, letters="HLH"):
    return (f'<defs>{shape}</defs><text font-family="DejaVu Serif" font-size="10">'
            f'<textPath href="#p" {attributes}>{letters}</textPath></text>')


def straight(transform, attributes="", letters="HLH"):
    return (f'<text font-family="DejaVu Serif" font-size="10" transform="{transform}" {attributes}>'
            f"{letters}</text>")


@pytest.mark.parametrize("bent, same", [
    (on_path('<path id="p" d="M20 10V90"/>', 'startOffset="5"'),
     straight("translate(20 15) rotate(90)")),
    (on_path('<path id="p" d="M0 0H80" transform="translate(10 50)"/>',
             'startOffset="50%" text-anchor="middle"'),
     straight("translate(50 50)", 'text-anchor="middle"')),
    (on_path('<path id="p" d="M10 50H90" pathLength="8"/>', 'startOffset="1" side="right"'),
     straight("translate(80 50) rotate(180)")),
    (on_path('<path id="p" d="M10 50H90"/>', 'x="20" dx="5" dy="5" rotate="30"'),
     straight("translate(10 50)")),
    (on_path('<path id="p" d="M10 40H90" transform="rotate(90)" transform-origin="center"/>', ""),
     straight("translate(60 10) rotate(90)")),
    (on_path('<path id="p" d="M10 40H50" transform="rotate(90)" transform-origin="center" '
             'style="transform-box:fill-box"/>', ""), straight("translate(30 20) rotate(90)")),
    (on_path('<path id="p" d="M10 50H25"/>', ""), straight("translate(10 50)", letters="HL")),
    (on_path('<circle id="p" cx="50" cy="50" r="30"/>', 'startOffset="62.5%" text-anchor="middle"',
             '<tspan dy="-3">L</tspan>'),
     straight("rotate(-45 50 50) translate(50 17)", 'text-anchor="middle"', "L"))])
def test_text_follows_its_path(bent, same):
    assert ink_of(bent) == approx(ink_of(same), abs=0.03)
    assert converted(svg(bent)).err == ""


ARCH = '<path id="p" d="M10 80Q50 -20 90 80"/>'


@pytest.mark.parametrize("x", [20, 45, 70])
def test_a_letter_stands_at_its_distance_along_a_curve(x):
    """The arch is y = 30 + (x - 50)^2 / 32."""
    def from_top(slope):
        return 8 * (slope * math.hypot(1, slope) + math.asinh(slope))
    slope = (x - 50) / 16
    bent = on_path(ARCH, f'startOffset="{from_top(slope) - from_top(-2.5)}" text-anchor="middle"',
                   "L")
    pose = f"translate({x} {30 + 8 * slope ** 2}) rotate({math.degrees(math.atan(slope))})"
    assert ink_of(bent) == approx(ink_of(straight(pose, 'text-anchor="middle"', "L")), abs=0.03)


def test_the_text_of_each_path_is_one_label():
    content = on_path(ARCH, "", 'Over <tspan fill="red">the</tspan> hill</textPath>'
                      '<textPath href="#p" startOffset="70%">a b c')
    assert [label["text"] for label in page_of(svg(content))["labels"]] == [
        "Over the hill", "a b c"]


def after_path(letters, attributes='href="#p"'):
    return (f'<defs><path id="p" d="M10 50H60"/></defs><text x="10" y="20" font-size="10">'
            f"<textPath {attributes}>H</textPath>{letters}</text>")


@pytest.mark.parametrize("content, warning", [
    (on_path(ARCH, 'method="stretch"'), "not stretched"),
    (on_path(ARCH, 'path="M10 50H90"'), "path attribute"),
    (after_path(" L"), "after a <textPath>"),
    (after_path('<tspan x="70">L</tspan>'), "after a <textPath>"),
    (after_path(' <tspan x="70" y="70">L</tspan> '), None),
    (SQUARE + on_path('<text id="p" points="0 0 9 9" style="transform-box:fill-box">'
                      '<textPath href="#p">H</textPath></text>', ""), "names no path")])
def test_what_is_lacking_or_in_doubt_on_a_path_gets_a_warning(content, warning):
    pixels_of(content, warning)


def test_a_text_path_in_another_is_left_out():
    nested = on_path(ARCH, "", 'HL<textPath href="#p" startOffset="50%">H</textPath>')
    pixels_of(nested, "in another")
    assert ink_of(nested) == ink_of(on_path(ARCH, "", "HL"))


def test_a_text_path_with_no_path_does_not_move_the_text_after_it():
    assert ink_of(after_path("L", "").replace("<textPath", "H<textPath")) == approx(
        ink_of('<text x="10" y="20" font-size="10">HL</text>'), abs=0.01)


def test_a_long_path_is_charged_for_each_text_on_it():
    content = on_path(f'<path id="p" d="M0 0{"l1 1-1 0" * 2000}"/>', "",
                      'H</textPath><textPath href="#p">' * 200)
    ended = converted(svg(content), status=1, PLOTRIP_MAX_REPEATED_POINTS=100000)
    assert "PLOTRIP_MAX_REPEATED_POINTS" in ended.err and "names no path" not in ended.err


def flowed(paragraphs, style=""):
    return (f'<flowRoot font-family="DejaVu Sans Mono" font-size="10" style="{style}"><flowRegion>'
            f'<rect x="10" y="10" width="50" height="80"/></flowRegion>{paragraphs}</flowRoot>')


def test_flowed_text_breaks_into_lines_that_fit():
    """A letter is 6.02 mm wide."""
    content = flowed("<flowPara>HH <flowSpan>HHHHH</flowSpan> HH HH-HHHH</flowPara><flowPara/>"
                     "<flowPara>H</flowPara>", "line-height:150%")
    lines = {}
    for label in page_of(svg(content))["labels"]:
        lines[label["y_mm"]] = lines.get(label["y_mm"], "") + label["text"]
    assert list(lines.values()) == ["HH HHHHH", "HH HH-", "HHHH", "H"]
    assert [100 - y for y in lines] == approx([20.5, 35.5, 50.5, 80.5], abs=0.5)
    assert converted(svg(content + flowed("<flowPara/>"))).err == ""


@pytest.mark.parametrize("style, left, right", [
    ("", 0, 5), ("text-align:center", 1.65, 6.65), ("text-anchor:end", 3.3, 8.3),
    ("text-align:justify", 0, 8.3)])
def test_flowed_lines_are_aligned(style, left, right):
    """In letters, of which the frame holds 8.3."""
    x, _, width, _ = ink_of(flowed(f"<flowPara>HH HH {UNSEEN.format('HHHH')}</flowPara>", style))
    assert (x - 0.67, x + width + 0.67) == approx((10 + 6.02 * left, 10 + 6.02 * right), abs=0.1)


@pytest.mark.parametrize("style", [f"line-height:1.{'0' * 2000}", f"text-align:end{' ' * 2000}x"],
                         ids=["line-height", "text-align"])
def test_a_long_value_is_charged_for_each_flowed_line(style):
    lines = f"<flowPara>{'HHHHH ' * 1000}</flowPara>"
    converted(svg(flowed(lines)), PLOTRIP_MAX_REPEATED_POINTS=100000)
    ended = converted(svg(flowed(lines, style)), status=1, PLOTRIP_MAX_REPEATED_POINTS=100000)
    assert "PLOTRIP_MAX_REPEATED_POINTS" in ended.err


def test_words_on_a_path_can_be_searched_and_stay_bent():
    drawing = svg('<path id="p" d="M20 50a30 30 0 0 1 60 0" fill="none"/><text font-size="9">'
                  '<textPath href="#p">Makerspace Club</textPath></text>')
    run("plotrip - -o out.pdf", stdin=drawing)
    assert sorted(run("pdftotext out.pdf -").text.split()) == ["Club", "Makerspace"]
    assert "Club" not in run("plotrip - --format dxf -o -", stdin=drawing).text


def test_a_text_shadow_gets_a_warning():
    pixels_of('<text y="20" style="text-shadow: 1px 1px red">A</text>', "text-shadow")
