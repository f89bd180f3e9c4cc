"""`plotrip compare`: what is a change, how sheets are lined up, and what is written."""
import os
import random
import signal
from pathlib import Path

import pytest
from pytest import approx

from tests.filter.cli.revisions import (compared, details, holds, number, page, places, plot, scan,
                                        small_page)
from tests.support.pictures import BLACK, BLUE, RED, WHITE, drawn, picture_of
from tests.support.programs import SAMPLES, assert_one_line, contents, finish, run, start, write

LINE = "PU1000,1000;PD3000,1000;"
AREA = "PU1000,800;RA3000,1200;"


@pytest.fixture
def revised(folder):
    """A line is removed at y = 25 mm, and another is added at y = 12.5 mm."""
    plot("old.plt", page("PW0.5;" + LINE))
    plot("new.plt", page("PW0.5;PU5000,500;PD7000,500;"))


def test_the_places_are_listed(revised):
    assert run("plotrip compare old.plt new.plt", status=1).text == (
        "page 1: 2 changed places\n"
        "  removed  50.0 x 0.5 mm at 25.0, 24.8\n"
        "  added    50.0 x 0.5 mm at 125.0, 12.2\n")
    assert run("plotrip compare old.plt old.plt").text == "page 1: the same\n"
    assert sorted(os.listdir()) == ["new.plt", "old.plt"]


def picture_at(words):
    result = run(f"plotrip compare old.plt new.plt -o - {words}", status=1)
    assert "2 changed places" in result.err
    return point_reader(picture_of(result.out))


def point_reader(picture):
    return lambda x_mm, y_mm: picture.at(int(x_mm * 300 / 25.4), int((150 - y_mm) * 300 / 25.4))


def test_the_picture_is_gray_red_and_blue_with_frames(revised):
    at = picture_at("--format ppm")
    assert [at(50, 25), at(150, 12.5), at(5, 75), at(100, 20)] == [RED, BLUE, 0xbbbbbb, WHITE]
    assert at(50, 27.25) == at(23, 25) == at(150, 10.25) == 0xff9900


@pytest.mark.parametrize("name", ["x.pdf", "x.svg"])
def test_a_vector_picture_keeps_the_lines_and_has_the_same_colours(revised, name):
    run(f"plotrip compare old.plt new.plt -o {name}", status=1)
    assert b"/Image" not in Path(name).read_bytes() and b"<image" not in Path(name).read_bytes()
    at = point_reader(drawn(name)[0])
    assert [at(50, 25), at(150, 12.5), at(5, 75), at(100, 20)] == [RED, BLUE, 0xbbbbbb, WHITE]
    assert at(23, 25) == 0xff9900


@pytest.mark.parametrize("words", ["--format pbm", "--format ppm --color gray"])
def test_without_colour_what_was_removed_is_hollow(revised, words):
    at = picture_at(words)
    assert [at(50, 25), at(50, 25.5), at(50, 24.5), at(150, 12.5)] == [WHITE, BLACK, BLACK, BLACK]


@pytest.mark.parametrize("words", ["-o x.pdf", "-o x.svg", "-o x.dxf", "-o x.tif --page A5 --fit",
                                   "-o x.rtl --printer designjet-750c", "-o x.pwg --stamp {file}"])
def test_any_format_and_paper(revised, words):
    for _ in range(2):
        assert run(f"plotrip compare old.plt new.plt {words}", status=1).err == ""
    assert Path(words.split()[1]).stat().st_size > 500


@pytest.mark.parametrize("old, new, x_mm, y_mm", [
    (number("125"), number("125") + "PU4125,600;PD;PU;", 103.1, 15),
    (LINE, LINE.replace(",1000", ",1012"), 50, 25),
    (LINE, "PW0.35;" + LINE, 50, 25),
    (LINE, "SP2;" + LINE, 50, 25),
    (LINE, "LT2,3,1;" + LINE, 50, 25),
    ("", "SP4;" + LINE, 50, 25),
    ("FT10,30;" + AREA, "FT10,45;" + AREA, 50, 25),
    ("FT10,30;" + AREA, "FT10,30;" + AREA + "PW0.13;" + LINE, 50, 25),
], ids=["point", "0.3 mm", "width", "colour", "dashes", "yellow", "tint", "line on a tint"])
def test_a_small_change_between_drawings_is_found(old, new, x_mm, y_mm):
    plot("old.plt", page(old))
    plot("new.plt", page(new))
    run("plotrip old.plt -o old.pdf")
    for name in ("old.plt", "old.pdf"):
        [place] = places(name, "new.plt")
        assert holds(place, x_mm, y_mm) and place["height_mm"] < 11


def test_a_place_inside_another_is_part_of_it():
    plot("old.plt", page("PU2000,800;CI100;PU5000,800;CI100;"))
    plot("new.plt", page("PU2000,800;CI500;"))
    found = [(place["kind"], round(place["width_mm"])) for place in places("old.plt", "new.plt")]
    assert found == [("changed", 25), ("removed", 5)]


def test_the_tolerance_can_be_set():
    plot("old.plt", page(LINE))
    plot("new.plt", page(LINE.replace(",1000", ",1020")))
    assert places("old.plt", "new.plt", "--tolerance", "0.6mm") == []
    assert len(places("old.plt", "new.plt", "--tolerance", "0.3mm")) == 1


def test_the_order_of_strokes_is_no_change():
    parts = [*details(300), "SP2;PW1;" + LINE, "SP5;PW1;" + LINE, "SP3;PU5000,400;RR500,500;"]
    plot("old.plt", page(parts=parts))
    random.Random(3).shuffle(parts)
    plot("new.plt", page(parts=parts))
    plot("back.plt", page(parts=parts[::-1]))
    assert places("old.plt", "new.plt") == places("new.plt", "back.plt") == []


def test_what_is_rubbed_out_stays_so():
    plot("old.plt", page())
    plot("new.plt", page(LINE + "TR0;SP0;" + AREA))
    assert places("old.plt", "new.plt") == []


def test_pen_options_act_on_the_inputs_and_not_on_the_picture(revised):
    assert picture_at("--format ppm --all-black")(50, 25) == RED
    plot("red.plt", page("SP2;PW0.5;" + LINE))
    assert places("old.plt", "red.plt", "--all-black") == []


@pytest.mark.parametrize("sheet", ["PS5000,3000;", ""])
@pytest.mark.parametrize("words", ["x.pdf", "x.svg", "x.tif", "x.rtl", "x.tif --color mono -r 400",
                                   "x.png -r 150", "x.pdf --rotate 90", "x.pdf --page A3",
                                   "x.rtl --printer designjet-750c"])
def test_a_conversion_is_the_same_and_its_revision_is_not(words, sheet):
    more = "SP4;" + LINE + "SP1;FT10,30;PU3100,400;RR700,600;LT4,5,1;PU500,1400;PD4500,1400;LT;"
    plot("old.plt", small_page(more + number("1035"), sheet))
    plot("new.plt", small_page(more + number("1075"), sheet))
    run(f"plotrip old.plt -o {words}")
    assert places(words.split()[0], "old.plt") == []
    [place] = places(words.split()[0], "new.plt")
    assert place["width_mm"] < 4 and place["height_mm"] < 5


@pytest.mark.parametrize("name", ["x.pdf", "x.svg"])
def test_lettering_over_a_hatch_is_the_same_when_converted(name):
    run("plotrip -o", name, SAMPLES / "floor-plan.plt")
    assert places(SAMPLES / "floor-plan.plt", name) == []


@pytest.mark.parametrize("name", ["x.pdf", "x.svg"])
def test_arcs_and_mitres_at_their_limit_are_the_same_when_converted(name):
    r = random.Random(1)
    circles = "".join(f"PU{r.randrange(900, 7000)},{r.randrange(2000, 5000)};"
                      f"CI{r.randrange(20, 600)},1;" for _ in range(200))
    triangles = "".join(f"PA;PU{500 + 701 * i},{1000 + i};PR;PM0;PD-138.56407,-240,277.12814,0;"
                        "PM2;EP;" for i in range(10))
    plot("old.plt", page(f"PW0;{circles}PW0.3;{triangles}"))
    run("plotrip old.plt -o", name)
    assert places("old.plt", name) == []


def test_plots_with_no_sheet_keep_their_origin():
    plot("old.plt", page("", "", ""))
    plot("new.plt", page("PU100,100;CI80;", "", ""))
    run("plotrip old.plt -o old.pdf")
    for name in ("old.plt", "old.pdf"):
        [place] = places(name, "new.plt")
        assert (place["kind"], place["width_mm"]) == ("added", approx(4.25, abs=0.2))


@pytest.mark.parametrize("sheet", ["PS8000,6000;", ""])
def test_a_drawing_that_moved_as_a_whole_has_changed(sheet):
    plot("old.plt", f"IN;{sheet}SP1;{LINE}")
    plot("new.plt", f"IN;{sheet}SP1;{LINE.replace(',1000', ',1040')}")
    assert len(places("old.plt", "new.plt")) == 1


def test_sizes_that_differ_are_told():
    plot("old.plt", page())
    plot("new.plt", page(sheet="PS9000,7000;"))
    assert_one_line(run("plotrip compare old.plt new.plt").err,
                    "the old is 200 x 150 mm, and the new 225 x 175 mm")
    assert compared("old.plt", "new.plt")["pages"][0]["sizes_differ"]
    run("plotrip compare old.plt new.plt --strict -o x.png", status=2)
    assert not Path("x.png").exists()


def test_places_are_on_the_sheet_even_if_a_scan_reaches_past_it():
    plot("old.plt", small_page(LINE))
    plot("new.plt", small_page())
    scan("scan.png", "new.plt --page A5", 150, 0.5, 0)
    [place] = places("old.plt", "scan.png")
    assert (place["x_mm"], place["y_mm"]) == approx((25, 24.9), abs=0.2)


@pytest.mark.parametrize("dpi, skew_deg, shift_px, turn_deg", [
    (200, 0, 9, 0), (200, 0.7, -6, 0), (150, -1.5, 3, 90), (400, 0.3, 12, 180)])
def test_a_scan_is_the_same_but_for_a_digit(dpi, skew_deg, shift_px, turn_deg):
    plot("old.plt", small_page(number("1035")))
    plot("new.plt", small_page(number("1085")))
    for name, other in (("old", "new"), ("new", "old")):
        scan("scan.png", f"{name}.plt --rotate {turn_deg}", dpi, skew_deg, shift_px)
        [same] = compared(f"{name}.plt", "scan.png")["pages"]
        assert same["places"] == [] and not same["sizes_differ"]
        assert same["alignment"]["turn_deg"] == -turn_deg % 360
        assert same["alignment"]["skew_deg"] == approx(skew_deg, abs=0.06)
        [place] = places("scan.png", f"{other}.plt")
        assert holds(place, 108.5, 16.5, 1.5)


@pytest.mark.parametrize("words", ["x.pdf", "x.rtl", "x.png"])
@pytest.mark.parametrize("old, new", [(b"LBStudy", b"LBStore"), (b"PD620,220;AA620,300,90;", b"")])
def test_a_change_on_a_tinted_floor_is_found(old, new, words):
    plan = SAMPLES / "floor-plan.plt"
    run("plotrip -o", words, plan)
    write("new.plt", plan.read_bytes().replace(old, new))
    assert len(places(plan, "new.plt")) == len(places(words, "new.plt")) == 1
    assert places(plan, words) == []


@pytest.mark.parametrize("old, new", [("98", "96"), ("R3", "R8"), ("0.05", "0.06")])
def test_a_small_digit_is_found_on_a_scan_that_fits_well(old, new):
    plot("old.plt", small_page(f"SI0.17,0.25;PU4000,600;LB{old}\x03"))
    plot("new.plt", small_page(f"SI0.17,0.25;PU4000,600;LB{new}\x03"))
    scan("scan.png", "old.plt", 300, 0, 7)
    assert places("old.plt", "scan.png") == [] and len(places("new.plt", "scan.png")) == 1


def bracket(name, more, old=b"", new=b""):
    text = (SAMPLES / "bracket.plt").read_bytes().replace(old, new)
    return write(name, text.replace(b"PG;", f"SP1;PW0.25,1;LT;{more}PG;".encode()))


def soft_scan(name):
    """Drawn by Poppler, and blurred."""
    run("plotrip -o scan.pdf", name)
    pixels = run("pdftoppm -r 300 -gray scan.pdf").out
    for step in ("pnmconvol -matrix=1,2,1;2,4,2;1,2,1 -normalize", "pamfunc -multiplier 0.86",
                 "pamfunc -adder 20", "pnmtojpeg -quality 80 -density 300x300dpi"):
        pixels = run(step, stdin=pixels).out
    write("scan.jpg", pixels)


@pytest.mark.parametrize("old, new, count", [
    ("FT10,20;PU160,180;RR30,15;", "FT10,50;PU160,180;RR30.25,15;", 2),
    ("PU160,88;PD190,88;", "PU160,88.2;PD190,88.2;", 1)], ids=["tint", "0.2 mm"])
def test_another_change_hides_no_digit_on_a_scan(old, new, count):
    bracket("old.plt", old)
    soft_scan(bracket("new.plt", new, b"R3.~", b"R8.~"))
    [found] = compared("old.plt", "scan.jpg")["pages"]
    assert found["tolerance_mm"] == 0.25
    assert len(found["places"]) == count
    assert holds(found["places"][-1], 257.6, 70.9)


def test_a_digit_on_a_tint_is_found():
    soft_scan(bracket("new.plt", "", b"0.05~", b"0.06~"))
    assert places("new.plt", "scan.jpg") == []
    [place] = places(bracket("old.plt", ""), "scan.jpg")
    assert holds(place, 165.7, 128)


@pytest.mark.parametrize("dpi, words, is_told", [
    (100, "", True), (100, "--tolerance 0.5mm", False), (300, "", False)])
def test_a_wide_tolerance_for_a_scan_is_told(dpi, words, is_told):
    plot("old.plt", small_page())
    scan("scan.png", "old.plt", dpi, 0, 7)
    said = run(f"plotrip compare old.plt scan.png {words}").err
    assert ("may be missed" in said) == ("to within 0.38 mm" in said) == is_told


def test_pens_that_lie_on_each_other_at_the_edge_are_the_same_in_a_pdf():
    grids = "".join(f"PW{width};FT4,{step},0;PA0,0;RR50000,50000;"
                    for width, step in ((0, 63.5), (0.25, 508), (0.5, 1016)))
    write("old.pcl", f"\x1bE\x1b%0BIN;SP1;{grids}\x1b%1A\x1bE")
    run("plotrip old.pcl -o old.pdf")
    assert places("old.pcl", "old.pdf") == []


PATTERN = "RF1,4,4,1,1,0,0,1,0,0,0,0,0,1,0,0,0,0,0;FT11,1;PU6500,400;WG300,0,200;FT1;"


@pytest.mark.parametrize("more", ["PW0.5;" + LINE, LINE + "PU6420,450;PD6600,600;",
                                  LINE + "FT10,50;PU6400,450;RR200,150;"],
                         ids=["width", "line", "tint"])
def test_regions_of_a_pdf_that_become_pixels_are_the_same_and_hide_no_change(more):
    plot("old.plt", page(PATTERN + LINE))
    plot("new.plt", page(PATTERN + more))
    run("plotrip old.plt -o old.pdf")
    assert places("old.plt", "old.pdf") == places("old.pdf", "old.plt") == []
    assert len(places("old.pdf", "new.plt")) == 1


def test_pages_are_paired_by_number():
    plot("old.plt", page(), page(LINE))
    plot("new.plt", page(), page(), page())
    report = compared("old.plt", "new.plt", "-o", "x-%d.png", "-r", 30)
    assert [(each["same"], each["old"] is None) for each in report["pages"]] == [
        (True, False), (False, False), (False, True)]
    assert {place["kind"] for place in report["pages"][2]["places"]} == {"added"}
    assert len(list(Path().glob("x-*.png"))) == 3
    assert "page 3: only in the old file" in run("plotrip compare new.plt old.plt", status=1).text
    assert compared("old.plt", "new.plt", "--pages", 1)["same"]


def test_many_places_are_cut_short_in_the_list_alone():
    plot("old.plt", "IN;PS20000,20000;SP1;PU9,9;PD;PU;")
    plot("new.plt", "IN;PS20000,20000;SP1;PU9,9;PD;PU;",
         *(f"PU{x},{y};CI9;" for x in range(400, 20000, 400) for y in range(400, 20000, 400)))
    assert len(places("old.plt", "new.plt")) == 49 * 49
    assert run("plotrip compare old.plt new.plt", status=1).text.endswith(
        "and 2301 more; --json lists them all\n")


def test_a_long_roll():
    roll = "IN;PS1200000,24000;SP1;PU100,100;EA1199900,23900;"
    plot("old.plt", roll)
    plot("new.plt", roll + "PU1100000,12000;CI40;")
    [place] = places("old.plt", "new.plt")
    assert holds(place, 27500, 300) and place["width_mm"] < 3


def test_standard_input(revised):
    report = compared("old.plt", "-", stdin=Path("new.plt").read_bytes())
    assert (report["new"], len(report["pages"][0]["places"])) == ("standard input", 2)


@pytest.mark.parametrize("words, said", [
    ("", "two files"), ("old.plt", "two files"), ("old.plt new.plt old.plt", "two files"),
    ("old.plt .", "no folder"), ("- -", "only one"), ("old.plt none.plt", "none.plt: cannot open"),
    ("text.plt new.plt -o x.pdf", "text.plt: "), ("old.plt new.plt --wrong", "no option"),
    ("old.plt new.plt --tolerance 1", "--tolerance"), ("old.plt new.plt -d x", "does not apply"),
    ("old.plt new.plt --labels", "plotrip compare"), ("old.plt new.plt --pages 2", "no page"),
    ("old.plt new.plt -o old.plt --format pdf --overwrite", "input"),
    ("old.plt new.plt -o none/x.pdf", "none"), ("old.plt new.plt --json -o -", "both"),
    ("old.plt new.plt -o x.hpgl", "pen plotter"),
    ("old.plt new.plt -o x.png --plotter 7475a", "does not apply"),
])
def test_trouble_has_status_2_and_changes_nothing(revised, words, said):
    write("text.plt", "Dear reader, this is no plot.\n")
    before = contents(".")
    result = run(f"plotrip compare {words}", status=2)
    assert_one_line(result.err, said)
    assert result.out == b"" and contents(".") == before


@pytest.mark.parametrize("words", ["--page A3", "--format pdf", "--overwrite", "--palette pure",
                                   "--pdfa -o x.png", "--pen 7=red -o x.png"])
def test_an_idle_option_is_warned_of(revised, words):
    assert_one_line(run(f"plotrip compare old.plt new.plt {words}", status=1).err,
                    f"{words.split()[0]} has no effect")


def test_a_signal_is_trouble_and_leaves_no_picture(revised):
    os.mkfifo("pipe")
    process = start("plotrip compare old.plt pipe -o x.pdf")
    with open("pipe", "wb"):
        process.send_signal(signal.SIGTERM)
        assert finish(process).status == 2
    assert sorted(os.listdir()) == ["new.plt", "old.plt", "pipe"]
