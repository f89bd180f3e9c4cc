"""Downloaded PCL fonts, dot for dot against the bitmaps that went in."""
import random
from pathlib import Path

import pytest

from tests.support.pcl_fonts import block, character, font, header, named
from tests.support.pictures import pictures_of
from tests.support.programs import assert_one_line, run, write

CHANCE = random.Random(1)
NOISE = ["#" * 13, *("#" + "".join(CHANCE.choices(".#", k=11)) + "#" for _ in range(15)), "#" * 13]
# On Letter paper, this is 100 dots from the left and 200 from the top.
AT = b"\33*p25x50Y"
SQUARE, BAR = character(65, block(10, 10), advance=20), character(65, block(3, 20), advance=7)


def convert(job, options="-r 300"):
    return run(f"plotrip --format pbm -o - {options}", write("a.pcl", b"\33E" + job + b"\f\33E"))


def page_of(job, dpi=300):
    (page,) = pictures_of(convert(job, f"-r {dpi} --strict").out)
    return page


def dots_of(job, dpi=300):
    ink = page_of(job, dpi).cropped_to_ink()
    return ["".join("#" if ink.at(x, y) == 0 else "." for x in range(ink.width))
            for y in range(ink.height)]


def runs_of(job):
    """Where each run of ink begins along the baseline, from the first, and how long it is."""
    row = "." + dots_of(job)[-1] + "."
    return [(x, row.index(".", x + 1) - x - 1) for x in range(len(row) - 1) if row[x:x + 2] == ".#"]


def turned(rows, turns):
    """Anticlockwise."""
    for _ in range(turns):
        rows = ["".join(column) for column in zip(*rows)][::-1]
    return rows


@pytest.mark.parametrize("form", [1, 2])
@pytest.mark.parametrize("block_bytes", [1, 7, 999])
def test_each_dot_is_drawn_in_any_coding_and_any_blocks(form, block_bytes):
    glyph = character(65, NOISE, form=form, block_bytes=block_bytes)
    assert dots_of(font(1, [glyph]) + b"\33(1X" + AT + b"A") == NOISE


def test_long_runs_and_many_repeats_are_followed():
    rows = ["#" * 300 + "." * 300 + "#" * 9] * 290
    assert dots_of(font(1, [character(65, rows, top=0, form=2)]) + b"\33(1X" + AT + b"A") == rows


def test_offsets_count_from_the_cursor():
    ink = page_of(font(1, [character(65, NOISE, left=-3, top=5)]) + b"\33(1X" + AT + b"A").ink
    assert (ink.left, ink.top) == (97, 195)


@pytest.mark.parametrize("form, dpi, across, down", [
    (0, (300, 300), 2, 2), (20, (600, 600), 1, 1), (20, (600, 200), 1, 3), (16, (150, 150), 4, 4)])
def test_dots_have_the_size_that_the_header_gives(form, dpi, across, down):
    job = font(1, [character(65, NOISE)], form=form, dpi=dpi) + b"\33(1X" + AT + b"A"
    assert dots_of(job, 600) == ["".join(dot * across for dot in row)
                                 for row in NOISE for _ in range(down)]


@pytest.mark.parametrize("turns", range(4))
def test_fonts_of_any_orientation_stand_on_the_line(turns):
    glyph = character(65, turned(NOISE, turns), turns=turns)
    for page in b"", b"\33&l1O":
        assert dots_of(page + font(1, [glyph], turns=turns) + b"\33(1X" + AT + b"A") == NOISE
    job = font(1, [character(65, NOISE)]) + b"\33(1X\33&a%dP" % (90 * turns) + AT + b"A"
    assert dots_of(job) == turned(NOISE, turns)


@pytest.mark.parametrize("traits, text, places", [
    ({}, b"AA AZA", [0, 30, 90, 150]),
    ({"pitch": 25.25}, b"AAAAA", [0, 25, 50, 75, 100]),
    ({}, b"\33&k20HAA", [0, 50]),
    ({"proportional": True}, b"AA AZA", [0, 20, 70, 120]),
    ({"proportional": True}, b"\33&k4HAA A", [0, 20, 50]),
    ({"proportional": True}, b"AZ\bAA", [0, 25, 50]),
    ({"kind": 1}, b"A\1\x80A", [0, 30]),
    ({"kind": 2}, b"A\1\7\x80A", [0, 30, 60, 90]),
    ({"kind": 0}, b"\33&p3X\1\r\x80", [0, 30, 60]),
    ({}, b";A", [0, 30])])
def test_spacing_and_font_type_move_the_cursor(traits, text, places):
    squares = [character(code, block(10, 10), advance=20) for code in b"A;\1\7\r\x80"]
    job = font(1, squares, **traits) + b"\33(1X" + AT + text
    assert runs_of(job) == [(place, 10) for place in places]


TWO = font(1, [SQUARE], proportional=True) + font(2, [BAR], proportional=True, weight=3)


@pytest.mark.parametrize("job, widths", [
    (TWO + b"\33(1X\33)2XA\16A\17A", [10, 3, 10]),
    (TWO + b"\33(8U\33(s1p12v0s0b200TA\33(s3BA\33(s1BA", [10, 3, 10]),
    (TWO + b"\33(1XA\33(s3BA", [10, 3]),
    (font(1, [SQUARE], symbol_set=273) + font(2, [BAR], symbol_set=273, pitch=20)
     + b"\33(8QA\33(s15HA", [10, 3]),
    (font(1, [SQUARE], symbol_set=273) + font(2, [BAR], symbol_set=273, height=100)
     + b"\33(8Q\33(s20VA\33(s9VA", [3, 10]),
    (TWO + b"\33(1XA\33*c1D" + BAR + b"A", [10, 3]),
    (font(1, [SQUARE]) + font(2, [BAR]) + b"\33(2XA\33*c2FA", [3, 10]),
    (TWO + b"\33(1X\33*c9d6F\33*c1d65e3FA\33(9XA", [10]),
    (TWO + b"\33*c5F\33*c1F\33E\33%-12345X\33E\33(2XA", [3]),
    (b"\33&f0X" + TWO + b"\33(2XA\33&f1X\33&f3X\33(1XA\33&f3XA", [3, 10, 3, 10]),
    (named(0, b"Bar") + header() + BAR + named(0, b"Square") + header() + SQUARE
     + named(2, b"Bar") + named(3, b"Square") + b"A\16A\17\33*c7D" + named(1, b"Square")
     + b"\33(7XA", [3, 10, 10])], ids=lambda each: "")
def test_fonts_are_selected_and_kept_as_the_job_asks(job, widths):
    assert [width for _, width in runs_of(job)] == widths


@pytest.mark.parametrize("loss", [b"\33E", b"\33*c0F", b"\33*c1F", b"\33*c2F", b"\33*c5f4F\33E"])
def test_a_font_that_is_gone_is_reported(loss):
    assert_one_line(convert(font(1, [SQUARE]) + loss + b"\33(1XA").err, "PCL font 1 is not in")


@pytest.mark.parametrize("method, text", [
    (21, b"\x93\x41"), (31, b"\x93\x41"), (38, b"\33&p2X\x93\x41"), (83, "\u9341".encode())])
def test_codes_may_have_two_bytes(method, text):
    glyphs = [SQUARE, character(0x9341, block(3, 20))]
    job = font(1, glyphs, form=16, kind=3) + b"\33(1X\33&t%dP" % method + text * 2 + b"\33&t0PA"
    assert runs_of(job) == [(0, 3), (30, 3), (60, 10)]


def test_labels_take_fonts_by_number():
    job = TWO + AT + b"\33%1BSP1;FI1;FN2;LBA\16A\17A\3\33%0A"
    assert runs_of(job) == [(0, 10), (20, 3), (27, 10)]


def test_an_overlay_may_replace_the_font_of_text_that_wraps():
    job = b"\33&f0X" + font(1, [SQUARE]) + b"\33&f1x2x4X\33(1X\33&s0C\33&a58R" + b"A" * 200
    assert [page.ink.count for page in pictures_of(convert(job).out)] == [16000, 4000]


@pytest.mark.parametrize("symbol_set, options, warning, text", [
    (277, "", "is substituted", "Plan"), (273, "", "as a box", "\ufffd" * 4),
    (277, "--repair off", "as a box", "\ufffd" * 4)])
def test_a_page_in_a_scalable_font_is_still_a_page(symbol_set, options, warning, text):
    job = font(1, [], form=15, proportional=True, symbol_set=symbol_set) + b"\33(1XPlan\fPlan"
    ended = convert(job, f"-r 50 {options}")
    assert [page.ink.count > 0 for page in pictures_of(ended.out)] == [True, True]
    assert_one_line(ended.err, warning)
    assert text in run(f"plotrip info --labels {options} a.pcl").text


@pytest.mark.parametrize("damage, warning", [
    (b"\33*c2D\33)s2Wab", "header of PCL font 2"), (header(form=20, dpi=(0, 0)), "header of"),
    (b"\33*c66E\33(s3W\4\1a", "a character of"), (b"\33(s3W\4\0a", "a character of")])
def test_damaged_downloads_are_reported(damage, warning):
    ended = convert(font(1, [SQUARE]) + damage + b"\33(1XA")
    assert_one_line(ended.err, warning)
    assert pictures_of(ended.out)[0].ink.count == 100


def test_a_glyph_is_written_once_in_a_pdf():
    lines = (bytes(CHANCE.choices(b"A ", k=70)) + b"\r\n" for _ in range(60))
    job = b"\33E" + font(1, [character(65, NOISE)]) + b"\33(1X" + b"".join(lines)
    run("plotrip -o a.pdf", write("a.pcl", job))
    assert Path("a.pdf").stat().st_size < 20000
