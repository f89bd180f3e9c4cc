"""Plots whose size, pose and page number can be read off the pixels."""
import re

from pytest import approx

from tests.support.pictures import BLACK, BLUE, GREEN, RED, WHITE, pixels_in
from tests.support.programs import write

# What a page adds to the size of a plot that gives no sheet.
BORDERS_MM = 2 * 2.54

FIGURES = {
    # A black L, 80 mm wide, 40 mm high and 10 mm thick.
    "ell": "BP;IN;SP1;PA0,0;RA3200,400;RA400,1600;",
    # Each is a black square of 10 mm times its number.
    "pages": "BP;IN;SP1;PA0,0;RA400,400;PG;PA0,0;RA800,800;PG;PA0,0;RA1200,1200;PG;",
    # Squares of 10 mm side by side.
    "inks": "BP;IN;SP1;PA0,0;RR400,400;SP2;PA400,0;RR400,400;"
            "SP3;PA800,0;RR400,400;SP5;PA1200,0;RR400,400;",
}


def write_figures():
    for name, plot in FIGURES.items():
        write(name, plot)


def assert_ell(picture, dpi, width_mm=80, height_mm=40, empty="top right"):
    """`empty` is the corner of its bounding box that the L leaves white."""
    ink = picture.ink
    assert ink.width == approx(pixels_in(width_mm, dpi), abs=1.5 + ink.width / 400)
    assert ink.height == approx(pixels_in(height_mm, dpi), abs=1.5 + ink.height / 400)
    corners = {f"{end} {side}": picture.at(x, y)
               for end, y in (("top", ink.top + 3), ("bottom", ink.bottom - 3))
               for side, x in (("left", ink.left + 3), ("right", ink.right - 3))}
    assert corners == {**dict.fromkeys(corners, BLACK), empty: WHITE}


def assert_inks(picture):
    ink = picture.ink
    assert ink.width == approx(4 * ink.height, abs=8)
    assert [picture.at(ink.left + ink.width * eighths // 8, ink.top + ink.height // 2)
            for eighths in (1, 3, 5, 7)] == [BLACK, RED, GREEN, BLUE]


def page_digits(pictures, dpi):
    """Which of `pages` each is; - if it is blank."""
    return "".join(str(round(each.ink.width / pixels_in(10, dpi)) or "-") for each in pictures)


def document_in(sent):
    """The PDF or PostScript, without the PJL before it."""
    return sent[re.search(rb"(?m)^%PDF-|%!PS", sent).start():]
