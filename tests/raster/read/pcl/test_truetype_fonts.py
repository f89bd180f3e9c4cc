"""Downloaded TrueType fonts, against their own numbers and against what librsvg makes of them."""
from functools import cache

import pytest

from tests.support.pcl_fonts import with_data
from tests.support.pcl_truetype import (PART_ONLY, character, composite, face_of_file, made_face,
                                        parts_of, polygon, symbol_set)
from tests.support.pictures import picture_of, pictures_of
from tests.support.programs import assert_one_line, run, write

SQUARE = polygon([(0, 0), (0, 400), (400, 400), (400, 0)])
BAR = polygon([(0, 0), (0, 700), (100, 700), (100, 0)])
SHAPES = made_face([SQUARE, BAR, composite([(0, 0, 0), (1, 500, 0)]), composite([(2, 100, 0)])])
# At 24 points and 300 dpi a dot is ten of their units. The cursor is 100 dots from the left.
USE = b"\33(s24V\33(1X\33*p25x250Y"
LATIN_1, UNICODE = 14, 590
WORDS = "Åg%éR@ñ"


@cache
def serif():
    return face_of_file(run("fc-match -f %{file} 'DejaVu Serif:style=Book'").text)


def convert(job, options="", **how):
    return run(f"plotrip --format pbm -r 300 -o - {options}",
               write("a.pcl", b"\33E" + job + b"\f\33E"), **how)


def page_of(job):
    (page,) = pictures_of(convert(job, "--strict").out)
    return page


def runs_of(job):
    """Where each run of ink begins along the baseline, from the cursor, and how long it is."""
    page = page_of(job)
    row = "." + "".join(".#"[page.at(x, page.ink.bottom) == 0] for x in range(100, 900)) + "."
    return [(x, row.index(".", x + 1) - x - 1) for x in range(len(row) - 1) if row[x:x + 2] == ".#"]


@pytest.mark.parametrize("traits, choice, codec", [
    ({"symbol_set": LATIN_1}, b"", "latin-1"),
    ({"symbol_set": LATIN_1, "form": 16, "block_bytes": 33}, b"", "latin-1"),
    ({"kind": 11}, b"\33(10U", "cp437"),
    ({"kind": 11}, b"\33(18N\33&t83P", "utf-8"),
    ({"kind": 3, "form": 16, "symbol_set": UNICODE}, b"\33&t83P", "utf-8")])
def test_letters_are_those_of_the_font_and_can_be_found(traits, choice, codec):
    face = serif()
    ids = {ord(letter): face.glyph_id(letter) for letter in WORDS}
    assert list(parts_of(face.glyphs[face.glyph_id("é")]))
    ours = page_of(face.download(1, ids, **traits) + choice + b"\33&u7200D\33(s72V\33(1X\n\n\n"
                   + WORDS.encode(codec)).cropped_to_ink()
    write("a.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="2000" height="500"><text y="350"'
          f' font-family="DejaVu Serif" font-size="300">{WORDS}</text></svg>'.encode())
    png = run("rsvg-convert -b white a.svg").out
    gray = run("ppmtopgm", stdin=run("pngtopnm", stdin=png).out).out
    theirs = picture_of(run("pgmtopbm -threshold", stdin=gray).out).cropped_to_ink()
    assert ours.ink_near(theirs, 3) == theirs.ink_near(ours, 3) == 1
    run("plotrip -o a.pdf a.pcl")
    assert run("pdftotext a.pdf -").text.strip() == WORDS


@pytest.mark.parametrize("traits, text, runs", [
    ({}, b"AB AZA", [(0, 40), (80, 10), (210, 40), (340, 40)]),
    ({}, b"\33&k4HA A", [(0, 40), (90, 40)]),
    ({}, b"CD", [(0, 40), (50, 10), (90, 40), (140, 10)]),
    ({}, b"\33(s1p12v200TAA", [(0, 20), (40, 20)]),
    ({"proportional": False}, b"\33(s6H\33(1XA A", [(0, 40), (100, 40)]),
    ({"proportional": False}, b"\33(s3H\33(1XAA", [(0, 80), (100, 80)]),
    ({"kind": 1}, b"A\1\x80A", [(0, 40), (80, 40)]),
    ({}, b"\33*c9d6F\33*c1d2F\33(9XC", [(0, 40), (50, 10)]),
    ({}, b"A\33*c65e3FAC", [(0, 40), (130, 40), (180, 10)]),
    ({}, b"C" + character(PART_ONLY, 0, BAR) + b"C", [(0, 40), (50, 10), (80, 10), (130, 10)]),
    ({}, b"\33%1BSP1;SD4,24;FI1;LBAB A\3\33%0A", [(0, 40), (80, 10), (210, 40)]),
    ({}, b"\33%1BSP1;FN1;SA;SI1.27,1;LBAB\3\33%0A", [(0, 120), (240, 30)]),
    ({"proportional": False}, b"\33%1BSP1;SD3,6;FI1;LBA A\3\33%0A", [(0, 40), (100, 40)])],
    ids=lambda each: "")
def test_sizes_and_steps_follow_the_font_and_the_job(traits, text, runs):
    assert runs_of(SHAPES.download(1, dict(zip(b"ABCD", range(4))), **traits) + USE + text) == runs


OWN_SET = symbol_set(561, 65, "Жя\uffff")


@pytest.mark.parametrize("keeping", [b"", b"\33*c5S\33E", b"\33*c9r2S"])
def test_a_job_may_define_what_its_codes_mean(keeping):
    font = SHAPES.download(1, {ord("Ж"): 1, ord("я"): 0, 65: 2}, kind=11)
    assert runs_of(OWN_SET + keeping + font + b"\33(17Q" + USE + b"AB") == [(0, 10), (80, 40)]
    assert "Жя" in run("plotrip info --labels a.pcl").text
    write("a.pcl", b"\33E" + OWN_SET + keeping + b"\33(17Q\33(s1p4101TBA\f")
    assert "яЖ" in run("plotrip info --strict --labels a.pcl").text


@pytest.mark.parametrize("loss", [b"\33E", b"\33*c0S", b"\33*c1S", b"\33*c2S", b"\33*c5s4S\33E"])
def test_a_symbol_set_that_is_gone_is_reported(loss):
    job = OWN_SET + loss + SHAPES.download(1, {65: 0}, kind=11) + b"\33(17Q" + USE + b"A"
    assert_one_line(convert(job).err, "symbol set 561")


def test_a_glyph_stands_on_the_line_at_its_bearing():
    ink = page_of(made_face([SQUARE, BAR], bearing=-70).download(1, {65: 1}) + USE + b"A").ink
    assert ink == (93, 330, 10, 70, 700)


def test_a_label_has_capitals_of_the_height_that_it_asks_for():
    job = made_face([SQUARE]).download(1, {65: 0}, capital_em=0.8) + USE
    assert page_of(job + b"\33%1BSP1;FI1;SI1,2.54;LBA\3\33%0A").ink.height == 150


@pytest.mark.parametrize("damage", [
    character(66, 1, BAR[:-3]), character(66, 1, composite([(9, 0, 0)])),
    character(66, 1, composite([(1, 0, 0)])), b"\33*c66E" + with_data(b"(s", b"\17\0\77\17abcd"),
    b"".join(character(66, i + 1, composite([(i, 0, 0)] * 2)) for i in range(40)),
    b"".join(character(66, i + 1, composite([(i, 0, 0)])) for i in range(30000))],
    ids=["cut", "part", "loop", "descriptor", "doubling", "deep"])
def test_a_damaged_character_is_reported_and_the_rest_is_drawn(damage):
    ended = convert(SHAPES.download(1, {65: 0}) + damage + USE + b"AB")
    assert_one_line(ended.err, "is damaged")
    assert picture_of(ended.out).ink.count == 1600


def test_tracing_again_and_again_meets_a_limit():
    dots = b"\0\1" + bytes(8) + b"\x7e\xff\0\0" + b"\x39\xff" * 127
    job = SHAPES.download(1, {65: 0}) + USE + b"\33&f0X" + character(65, 0, dots) + b"A\r\33&f1X"
    assert "REPEATED_POINTS" in convert(job + b"\33&f2X" * 999, status=1).err
