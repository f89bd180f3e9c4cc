"""PDF and SVG, as poppler, MuPDF and librsvg show them, against our own raster."""
import math
import random
import re
import struct
from pathlib import Path

import pytest
from pytest import approx

from tests.support.pictures import WHITE, drawn, picture_of
from tests.support.programs import SAMPLES, run, write

CELL_PX, CELL_SLACK = 6, 90


def views():
    """Of a.pdf and a.svg."""
    run("qpdf --check a.pdf")
    svg = run("rsvg-convert --dpi-x 300 --dpi-y 300 a.svg")
    assert svg.err == ""
    return {"poppler": picture_of(run("pdftoppm -r 300 -aaVector no a.pdf").out),
            "MuPDF": picture_of(run("mutool draw -q -r 300 -F ppm -o - a.pdf").out),
            "librsvg": picture_of(run("pngtopnm", stdin=svg.out).out)}


def cell_means(picture, columns, rows):
    """For each plane. A row is added as one number, in which each pixel has two bytes."""
    row_bytes, means = 2 * columns * CELL_PX, []
    firsts = struct.Struct("<" + f"H{2 * CELL_PX - 2}x" * columns)
    for plane in picture.crop(0, 0, columns * CELL_PX, rows * CELL_PX).rgb_planes:
        wide, sums = bytearray(2 * len(plane)), []
        wide[::2] = plane
        lines = (int.from_bytes(wide[at : at + row_bytes], "little")
                 for at in range(0, len(wide), row_bytes))
        for band in map(sum, zip(*[lines] * CELL_PX)):
            cells = sum(band >> 16 * step for step in range(CELL_PX))
            sums += firsts.unpack(cells.to_bytes(row_bytes, "little"))
        means.append([total // CELL_PX**2 for total in sums])
    return means


def assert_matches_raster(words):
    """Edges may differ by a pixel, so cells of half a millimetre are compared by their mean colour.

    Leaves a.pdf and a.svg, and gives the views and the messages about the SVG.
    """
    (ours,) = drawn(words)
    inked_cells = ours.ink.count // CELL_PX**2
    assert inked_cells > 20
    grid = [-(-side // CELL_PX) for side in ours.size]
    our_means = cell_means(ours, *grid)
    run(f"plotrip {words} -o a.pdf")
    said = run(f"plotrip {words} -o a.svg").err
    seen = views()
    for viewer, theirs in seen.items():
        assert theirs.size == approx(ours.size, abs=1), viewer
        differing = {cell for planes in zip(our_means, cell_means(theirs, *grid))
                     for cell, (one, other) in enumerate(zip(*planes))
                     if abs(one - other) > CELL_SLACK}
        assert len(differing) * 50 <= inked_cells, viewer
    return seen.values(), said


def images_in_pdf():
    """The width and the height of each."""
    rows = [line.split() for line in run("pdfimages -list a.pdf").text.splitlines()[2:]]
    return [(int(row[3]), int(row[4])) for row in rows]


def svg_text():
    return Path("a.svg").read_text()


@pytest.mark.parametrize("words", [
    "arcs.plt", "beziers.plt --rotate 90", "caps-and-joins.plt", "fills.plt --mirror", "labels.plt",
    "line-types.plt", "rtl-image.plt --rotate 270",
    "arcs.plt --window 20,20,60,60mm --scale 300% --color gray --min-width 1mm"])
def test_the_feature_samples(words):
    assert_matches_raster(f"'{SAMPLES}'/features/{words}")


def test_lines_stay_vectors():
    for name in ("a.pdf", "a.svg"):
        run("plotrip -o", name, SAMPLES / "bracket.plt")
    assert "<image" not in svg_text() and images_in_pdf() == []


def test_merges_that_have_a_blend_mode_stay_vectors():
    _, said = assert_matches_raster(write(
        "a.plt", "BP;IN;PS2000,2000;NP8;PC2,255,255,0;PC3,0,255,255;SP2;PA0,0;RA1200,2000;SP3;"
        "MC1;PA600,0;RA2000,400;MC1,90;PA600,500;RA2000,900;MC1,250;PA600,1000;RA2000,1400;"
        "MC1,85;PA600,1500;RA2000,1900;PG;"))
    assert said == "" and "<image" not in svg_text()


def test_other_merges_become_an_image_of_their_region():
    """Gray is inverted twice round a black disc, which leaves the paper white but for the disc."""
    pictures, said = assert_matches_raster(write(
        "a.plt", "BP;IN;PS4064,3048;SP1;TR0;PC2,200,200,200;SP2;MC1,90;PA500,500;RA2500,2500;"
        "SP1;MC1,240;PA1500,1500;WG600,0,360;SP2;MC1,90;PA500,500;RA2500,2500;"
        "MC0;SP1;PW2;PU0,1000;PD4000,1000;PG;"))
    assert "that part of the page is an image of 300 dpi" in said
    assert {picture.at(188, 708) for picture in pictures} == {WHITE}
    assert [(width // 10, height // 10) for width, height in images_in_pdf()] == [(59, 59)]


def test_what_reaches_far_outside_the_sheet():
    assert_matches_raster(write(
        "a.plt",
        "BP;IN;PS2000,2000;SP1;PW1;LT2,5,1;PA-500000000,-499999000;PD500000000,500001000;PU;LT;"
        "PA500000500,1000;CI500000000,0.001;PA1000,0;PM0;PD900000000,900000000,900000000,0;PM2;PU;"
        "FT3,100,30;FP;IW100,100,400,400;FT1;PW100000;PA0,0;PD10,0;PD2000,0;PG;"))


def test_a_large_image_goes_by_blocks():
    """It is 3000 pixels wide, and so crosses the edges of blocks."""
    assert_matches_raster(write(
        "a.plt", "\33%0BBP;IN;PS600,10400;\33%0A\33*t300R\33*r3000S\33*r1A\33*b2M"
        + "\33*b8W\201\377\361\0\201\377\251\377" * 120 + "\33*rC\33%0BPG;"))
    assert svg_text().count("<image") == 3


def test_dashes_cost_nothing_however_many():
    write("dots.plt", "BP;IN;PS47560,33640;SP1;PW0.3;LT1,2,1;FT3,80,0;PU400,400;RA47160,33240;")
    run("plotrip --strict dots.plt -o a.pdf")
    assert Path("a.pdf").stat().st_size < 10000
    part = picture_of(run("pdftoppm -r 254 -x 200 -y 200 -W 200 -H 200 a.pdf").out)
    assert 100 * 4 <= part.ink.count <= 100 * 25
    write("pen.plt", "BP;IN;PS47560,33640;SP1;PW300;LA1,4;LT2,0.3,1;PA9000,9000;PD30000,20000;")
    run("plotrip pen.plt -o a.svg")
    assert "dasharray" not in svg_text()


ZIGZAG = "LT2,0.5,1;PU0,99;PD3200000,99,0,4000,3200000,7000,0,7900;"


def dashes_of_paths():
    """How many each path of a.svg has, given straight lines and a pattern of one dash."""
    counts = []
    for attributes, data in re.findall(r'<path ([^>]*stroke=[^>]*) d="([^"]*)"', svg_text()):
        pattern = re.search(r'dasharray="(\S+) (\S+)"', attributes)
        if not pattern:
            counts.append(data.count("m"))
            continue
        numbers = (re.findall(r"-?[\d.]+", line) for line in data.split("m")[1:])
        length = sum(math.hypot(float(x), float(y))
                     for line in numbers for x, y in zip(line[2::2], line[3::2]))
        counts.append(length / (float(pattern[1]) + float(pattern[2])))
    return counts


@pytest.mark.parametrize("plot, count", [
    ("PS48000,33000;LT2,1,1;FT3,20,0;PU0,10;RA48000,32990;", 1200 * 1650),
    ("PS3200000,8000;LT2,0.5,1;PU0,99;PD3200000,99;", 160000),
    (f"PS3200000,8000;{ZIGZAG}", 640000)])
def test_a_long_line_and_a_large_hatch_keep_their_dashes(plot, count):
    """Chromium gives up on a path with a million, and librsvg on one that spells them out."""
    write("a.plt", "BP;IN;" + plot.replace(";", ";SP1;PW0.13;", 1))
    run("plotrip --strict a.plt -o a.svg")
    counts = dashes_of_paths()
    assert sum(counts) == approx(count, rel=0.01) and max(counts) < 510000
    run("plotrip --strict a.plt -o a.pdf")
    ours, wanted = (drawn(f"{name} --window 20,0,30,5mm -r 1016")[0] for name in ("a.pdf", "a.plt"))
    assert ours.ink.count == approx(wanted.ink.count, rel=0.1) and ours.ink.count > 100


def test_dashes_that_are_too_much_work_are_refused():
    write("a.plt", f"BP;IN;PS3200000,8000;SP1;PW0.13;{ZIGZAG}")
    for name in ("a.svg", "a.pdf"):
        ended = run("plotrip a.plt -o", name, status=1, PLOTRIP_MAX_WORK_MS="20")
        assert "PLOTRIP_MAX_WORK_MS" in ended.err and not Path(name).exists()


def test_dashed_hatches_keep_their_phase():
    assert_matches_raster(write(
        "a.plt", "BP;IN;PS3000,3000;SP1;PW1;AC130,70;LT2,9,1;FT3,150,30;PA1500,1500;WG1400,0,300;"))


def pens_in_svg():
    return "".join(re.findall(r'inkscape:label="Pen (\d)"', svg_text()))


@pytest.mark.parametrize("marks, words, pens", [
    ("SP2;PU0,0;PD400,400;SP3;PU0,400;PD400,0;SP2;PU100,0;PD100,400;", "", "232"),
    ("SP2;PU0,0;PD400,400;SP3;PU0,400;PD400,0;SP2;PU0,370;PD9,370;", "--min-width 2mm", "232"),
    ("SP2;PU0,0;PD9,9;SP3;PU0,400;PD400,0;SP2;PU200,200;CI50;", "", "232"),
    ("SP2;PU0,0;PD9,9;SP3;PU100,100;RA400,400;SP2;PU200,200;CI50;", "", "232"),
    ("PC3,255,0,0;SP2;PU0,0;PD400,400;SP3;PU0,400;PD400,0;SP2;PU100,0;PD100,400;", "", "23"),
    ("SP2;PU0,0;PD400,400;SP3;PU0,30;PD400,430;SP2;PU0,60;PD400,460;", "", "23"),
    ("SP2;PU500,500;CI100;SP3;CI200;SP2;CI300;SP3;RR30,30;SP2;CI400;", "", "23")])
def test_a_pen_s_layer_is_split_only_where_the_order_shows(marks, words, pens):
    run(f"plotrip {words} -o a.svg", write("a.plt", "BP;IN;PS47560,33640;PW0.2;" + marks))
    assert pens_in_svg() == pens


@pytest.mark.parametrize("count, longest", [(300, 300), (5000, 900)])
def test_thin_lines_lie_in_svg_as_they_do_in_pdf(count, longest):
    """The second page is too crowded for each pair of lines to be tested."""
    pick = random.Random(count).randrange
    write("a.plt", "BP;IN;PS2000,2000;PW0.13;" + "".join(
        f"SP{pick(2, 6)};PA;PU{pick(1000)},{pick(500, 1500)};"
        f"PR;PD{pick(longest)},{pick(-longest, longest) // 2};" for _ in range(count)))
    run("plotrip a.plt -o a.svg")
    assert len(set(pens_in_svg())) == 4 < len(pens_in_svg()) < count * 0.75
    run("plotrip a.plt -o a.pdf")
    ours, wanted = (drawn(f"{name} -r 1016 --antialias off")[0] for name in ("a.svg", "a.pdf"))
    assert ours.ink.count > 10000 and ours.rgb_planes == wanted.rgb_planes


def test_a_title_stays_text():
    write("a.plt", 'BP1,"a) /Author (<b>\\";IN;SP1;PA0,0;PD400,400;PU;')
    run("plotrip a.plt -o a.pdf")
    facts = run("pdfinfo a.pdf").text
    assert " a) /Author (<b>\\\n" in facts and "Author:" not in facts
