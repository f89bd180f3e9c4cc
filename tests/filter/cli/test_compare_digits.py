"""`plotrip compare` against scans and other formats: a stroke of a digit, and a decimal point."""
from pathlib import Path

import pytest

from tests.filter.cli.revisions import compared, holds, places, plot
from tests.filter.cli.scanner import Scanner, scanned
from tests.support.programs import run, write

CHANGED = [("8", "6"), ("6", "8"), ("8", "3"), ("5", "6"), ("0", "8"), ("3", "9"), (".", " ")]
DARK = "TR0;SP1;PU60,60;RA2540,1540;SP0;"


def corner_mm(index):
    return 6 + index % 4 * 14, 7 + index // 4 * 10


def sheet(name, side, ground=""):
    """The digits are 2 mm high."""
    middles = [pair[side] for pair in CHANGED] + list("86390")
    labels = "".join("PU{},{};".format(*(40 * mm for mm in corner_mm(index))) + f"LB4{middle}2\x03"
                     for index, middle in enumerate(middles))
    return plot(name, f"IN;PS2600,1600;SP1;{ground}PW0.35;PU120,120;EA2480,1480;"
                      f"PW0.25;SI0.13,0.2;{labels}PG;")


def assert_all_found(old, new):
    """A point that is on a scan alone is no larger than its dust."""
    found = places(old, new)
    changed = {index for index, (x_mm, y_mm) in enumerate(map(corner_mm, range(len(CHANGED))))
               if any(holds(place, x_mm + 2.6, y_mm + 1, 2.5) for place in found)}
    assert len(found) == len(changed)
    assert changed >= set(range(len(CHANGED) - (not str(old).endswith(".plt"))))


@pytest.mark.parametrize("scanner, ground", [
    (Scanner(300, "gray"), ""), (Scanner(200, "gray", gamma=1.3, jpeg_quality=60), ""),
    (Scanner(400, "threshold", skew_deg=-1), ""), (Scanner(300, "gray", gamma=0.7), DARK),
], ids=["gray", "light JPEG", "threshold", "dark ground"])
def test_each_digit_is_found_against_a_plot_and_against_a_scan(scanner, ground):
    old, new = sheet("old.plt", 0, ground), sheet("new.plt", 1, ground)
    first = Path(scanned(old, Scanner(300, "gray", skew_deg=-0.3), seed=2)).rename("first.png")
    scan = scanned(old, scanner)
    assert places(old, scan) == places(first, scan) == []
    scan = scanned(new, scanner)
    assert_all_found(old, scan)
    assert_all_found(first, scan)


@pytest.mark.parametrize("words", ["x.pdf", "x.svg", "x.pdf --rotate 90"])
@pytest.mark.parametrize("font", ["PW0.25;SI0.12,0.18;", "SD1,277,2,1,4,7.1,7,4148;SS;"])
def test_an_8_that_became_a_6_is_found_in_another_format(words, font):
    """The digits are 1.8 mm high, and each lies differently on the pixels."""
    for name, digit in (("old.plt", "8"), ("new.plt", "6")):
        labels = "".join(f"PU{300 + i % 4 * 501},{300 + i // 4 * 401};LB0.{digit}\x03"
                         for i in range(12))
        plot(name, f"IN;PS2600,1600;SP1;PU120,120;EA2480,1480;{font}{labels}PG;")
    run(f"plotrip new.plt -o {words}")
    for dpi in ("300", "600"):
        assert places("new.plt", words.split()[0], "-r", dpi) == []
        assert len(places("old.plt", words.split()[0], "-r", dpi)) == 12


def test_changed_digits_do_not_hide_each_other():
    grid = "PW0.25;FT4,100,0;PU1200,100;RA2500,1500;"
    for name, digit in (("old.plt", "8"), ("new.plt", "6")):
        rows = "\r\n".join([digit * 6] * 3)
        plot(name, f"IN;PS2600,1600;SP1;{grid}SI0.13,0.2;PU300,900;LB{rows}\x03PG;")
    [place] = places("old.plt", scanned("new.plt", Scanner(300, "gray")))
    assert place["width_mm"] > 9 and place["height_mm"] > 8


def blueprint(name, source, seed):
    pixels = run("pngtopnm", scanned(source, Scanner(300, "gray"), seed)).out
    for step in ("pamcut -left 16 -top 16 -right -17 -bottom -17", "pnminvert",
                 "pgmtoppm rgb:10/30/80-rgb:f0/f0/ff", "pnmtojpeg -density 300x300dpi"):
        pixels = run(step, stdin=pixels).out
    return write(name, pixels)


def test_a_blueprint_is_read_as_a_negative():
    old = sheet("old.plt", 0)
    first, second = blueprint("old.jpg", old, 1), blueprint("new.jpg", sheet("new.plt", 1), 2)
    assert "old.jpg: page 1 was read as a negative" in run("plotrip compare", old, first).err
    assert_all_found(old, second)
    assert_all_found(first, second)


def test_a_tint_that_a_scanner_made_dark_is_no_negative():
    old = sheet("old.plt", 0, "PC2,135,135,135;SP2;PU60,60;RA2540,1540;SP1;")
    scan = scanned(old, Scanner(200, "gray", gamma=0.7))
    assert "negative" not in run("plotrip compare", old, scan, status=None).err


def test_a_limit_on_the_resolution_hides_no_digit():
    old, scan = sheet("old.plt", 0), scanned(sheet("new.plt", 1), Scanner(300, "gray"))
    [page] = compared(old, scan, PLOTRIP_MAX_DPI="300")["pages"]
    assert len(page["places"]) == len(CHANGED)
