"""`plotrip compare` against pixels: changes of tone and colour, and what scanning does itself."""
from pathlib import Path

import pytest

from tests.filter.cli.revisions import holds, places, plot
from tests.filter.cli.scanner import Scanner, scanned
from tests.support.programs import run

PANEL_PLU, PANELS_ACROSS = 800, 5


def pen(red, green=None, blue=None):
    """Each colour has a pen of its own."""
    rgb = (red, red, red) if green is None else (red, green, blue)
    number = 8 + (rgb[0] + 3 * rgb[1] + 7 * rgb[2]) % 241
    return f"PC{number},{rgb[0]},{rgb[1]},{rgb[2]};SP{number};"


def fill(*rgb):
    return pen(*rgb) + "PU-300,-300;RR600,600;PU300,300;"


def line(*rgb):
    return pen(*rgb) + "PW0.3;PU-200,-70;PD400,140;PU-200,-70;"


def note(text, *rgb):
    return pen(*rgb) + f"PW0.35;SI0.25,0.35;LO5;LB{text}\x03"


# What the old and the new sheet have in each panel.
CHANGES = {
    "black on a tint": (fill(128), fill(128) + line(0)),
    "gray on a tint": (fill(204), fill(204) + line(140)),
    "white on a tint": (fill(160), fill(160) + line(255)),
    "black on dark": (fill(70), fill(70) + line(0)),
    "white on black": (fill(0), fill(0) + line(255)),
    "white lettering": (fill(0) + note("A17", 255), fill(0) + note("A47", 255)),
    "black lettering": (fill(140) + note("A17", 0), fill(140) + note("A47", 0)),
    "20 to 50": (fill(204), fill(128)),
    "70 to 100": (fill(77), fill(0)),
    "new tint": ("", fill(215)),
    "yellow note": ("", note("NB", 255, 255, 0)),
    "yellow area": ("", fill(255, 255, 170)),
    "pink to blue": (fill(255, 180, 180), fill(180, 210, 255)),
    "red line to blue": (line(255, 0, 0), line(0, 0, 255)),
}
UNCHANGED = [
    fill(230) + note("M8", 0), fill(180) + line(0), fill(100) + line(255),
    fill(0) + note("B2", 255), fill(255, 255, 0) + line(255, 0, 0),
    fill(0, 160, 0) + note("Up", 0), note("R5", 0, 0, 255),
    line(0, 255, 255) + "PU0,150;" + line(255, 255, 0), fill(40) + line(0),
    pen(0) + "PW0.13;FT3,16,45;PU-300,-300;RR600,600;FT;",
    pen(0) + "PW0.25;FT4,40,0;PU-300,-300;RR600,600;FT;",
]
IN_COLOR = {"yellow note", "yellow area", "pink to blue", "red line to blue"}
LETTERING = {"white lettering", "black lettering"}


def middle_plu(index):
    return 600 + index % PANELS_ACROSS * PANEL_PLU, 600 + index // PANELS_ACROSS * PANEL_PLU


def sheet(name, panels):
    marks = "".join("PA;PU{},{};PR;".format(*middle_plu(index)) + panel
                    for index, panel in enumerate(panels))
    plot(name, f"IN;PS4400,4400;NP256;TR0;SP1;PW0.5;PU120,120;EA4280,4280;{marks}PG;")


@pytest.fixture
def sheets(folder):
    for side, name in enumerate(("old.plt", "new.plt")):
        sheet(name, [change[side] for change in CHANGES.values()] + UNCHANGED)


def changes_found(old, new):
    """A place that is in no changed panel is given as it is."""
    found = set()
    for place in places(old, new):
        found |= {name for index, name in enumerate(CHANGES)
                  if holds(place, *(plu / 40 for plu in middle_plu(index)), 7)} or {str(place)}
    return found


SCANNERS = {
    "colour": (Scanner(), set(CHANGES)),
    "light JPEG": (Scanner(gamma=1.5, skew_deg=-1.2, jpeg_quality=60), set(CHANGES)),
    "dark gray": (Scanner(200, "gray", gamma=0.7, shadow_percent=22), set(CHANGES) - IN_COLOR),
    "halftoned": (Scanner(400, "gray", "cluster3"), set(CHANGES) - IN_COLOR),
    "threshold": (Scanner(kind="threshold"), {"white on black", "gray on a tint"}),
    "diffused": (Scanner(300, "color", "fs -randomseed 1"), set(CHANGES) - IN_COLOR),
}


@pytest.mark.parametrize("name", SCANNERS)
def test_a_scan_shows_each_change_and_nothing_else(sheets, name):
    scanner, expected = SCANNERS[name]
    for own, other in (("old.plt", "new.plt"), ("new.plt", "old.plt")):
        scan = scanned(own, scanner)
        assert places(own, scan) == []
        assert expected <= changes_found(other, scan) <= set(CHANGES)


@pytest.mark.parametrize("words, unseen", [
    ("x.rtl", set()), ("x.png -r 150", set()), ("x.rtl --printer designjet-750c", set()),
    ("x.tif --color gray", IN_COLOR), ("x.rtl --color mono", IN_COLOR),
    ("x.tif --color mono -r 400", IN_COLOR | LETTERING)])
def test_raster_data_shows_each_change_and_nothing_else(sheets, words, unseen):
    for own, other in (("old.plt", "new.plt"), ("new.plt", "old.plt")):
        run(f"plotrip {own} -o {words} --overwrite")
        assert places(own, words.split()[0]) == []
        assert set(CHANGES) - unseen <= changes_found(other, words.split()[0]) <= set(CHANGES)


# With no other tint or colour on the sheet, a tone curve could explain the change away.
@pytest.mark.parametrize("old, new, scanner", [
    (fill(204), fill(128), Scanner(200, gamma=1.2)),
    (fill(204), fill(128), Scanner(300, "gray", "cluster3")),
    (fill(204), fill(128), Scanner(300, "threshold", "cluster4", shadow_percent=0)),
    (fill(128), fill(128) + line(0), Scanner(300, "threshold", "cluster4", shadow_percent=0)),
    ("", note("NB", 255, 255, 0), Scanner(200, jpeg_quality=75)),
], ids=["tint", "halftone", "halftone in black", "line in black", "yellow"])
def test_a_change_that_is_alone_on_its_sheet(old, new, scanner):
    sheet("old.plt", [old, note("M8", 0), line(0)])
    sheet("new.plt", [new, note("M8", 0), line(0)])
    for own, other in (("old.plt", "new.plt"), ("new.plt", "old.plt")):
        scan = scanned(own, scanner)
        assert places(own, scan) == []
        [place] = places(other, scan)
        assert holds(place, 15, 15)


def test_two_scans(sheets):
    first = Path(scanned("old.plt", Scanner(200, gamma=1.2))).rename("first.png")
    second = Scanner(200, skew_deg=-0.5, gamma=0.85, paper=(244, 244, 240), black=15)
    assert places(first, scanned("old.plt", second, seed=2)) == []
    assert changes_found(first, scanned("new.plt", second, seed=2)) == set(CHANGES)


@pytest.mark.parametrize("level", [234, 226])
def test_a_light_tint_with_a_skewed_edge_is_not_taken_for_paper_on_one_of_two_scans(level):
    panel = "PA;PU400,{0};RA4000,{1};SP1;EA4000,{1};"
    sheet("old.plt", [pen(level) + panel.format(400 + 730 * i, 900 + 730 * i) for i in range(5)])
    first = Path(scanned("old.plt", Scanner(200, "gray", skew_deg=0))).rename("first.png")
    second = scanned("old.plt", Scanner(200, "gray", skew_deg=0.6, shadow_percent=0), seed=2)
    assert places(first, second) == places(second, first) == []


def test_uneven_light_on_a_tint_that_covers_the_sheet():
    ground = pen(190) + "PA;PU300,300;RA4100,4100;PU600,600;PR;"
    sheet("old.plt", [ground + line(0), note("M8", 0)])
    sheet("new.plt", [ground + line(0), note("M8", 0), fill(150)])
    scan = scanned("old.plt", Scanner(200, shadow_percent=25))
    assert places("old.plt", scan) == []
    [place] = places("new.plt", scan)
    assert holds(place, 55, 15) and place["width_mm"] < 16


def test_a_wide_tolerance_lets_a_line_on_a_tint_move_but_not_vanish():
    sheet("old.plt", [fill(128) + line(255), fill(128) + line(255), note("M8", 0)])
    sheet("new.plt", [fill(128) + "PU0,28;" + line(255), fill(128), note("M8", 0)])
    run("plotrip old.plt -o old.rtl")
    assert len(places("old.rtl", "new.plt")) == 2
    [place] = places("old.rtl", "new.plt", "--tolerance", "0.75mm")
    assert holds(place, 35, 15)


def test_cracks_of_one_pixel_between_strokes_are_no_change():
    cracks = pen(255) + "PW0;PU-16,-200;PD0,400;PU32,0;PD0,-400;PU;"
    sheet("old.plt", [fill(0) + cracks, note("M8", 0)])
    sheet("new.plt", [fill(0), note("M8", 0)])
    run("plotrip old.plt -o old.rtl")
    assert places("old.rtl", "new.plt") == []
