"""A raw queue joins the files of a job. Each must give the pages that it gives alone."""
import itertools
import struct
import tempfile

import pytest

from tests.support.drawings import pdf
from tests.support.programs import run

UEL = b"\033%-12345X"
PIXELS = b"P5 40 30 255\n" + bytes(range(200)) * 6


def jpeg():
    return run("pnmtojpeg -density 30x30dpi", stdin=PIXELS).out


def segment(marker, data):
    return bytes([0xff, marker]) + struct.pack(">H", len(data) + 2) + data


def photograph(metadata, appendix):
    return jpeg()[:20] + metadata + jpeg()[20:] + appendix


def tiff(options=""):
    with tempfile.NamedTemporaryFile() as file:
        run(f"pnmtotiff -xresolution 30 -yresolution 30 {options} -output {file.name}",
            stdin=PIXELS)
        return file.read()


def cals():
    header = b"srcdocid: NONE\nrorient: 000,270\nrpelcnt: 000064,000008\nrdensty: 0010\n"
    # A row of 2 white, 3 black and the rest white; seven like it; the end of the code.
    bits = "001" "0111" "10" "1" + "111" * 7 + "000000000001" * 2
    return header.ljust(2048) + int(bits.ljust(56, "0"), 2).to_bytes(7, "big")


def with_preview(preview):
    index = b"MPF\0MM\0*" + struct.pack(">IHHHII4x16x4xI8x", 8, 1, 0xb002, 7, 32, 26, len(preview))
    return photograph(segment(0xe2, index), preview)


XMP = b"http://ns.adobe.com/xap/1.0/\0"
FILM = b"\0\0\0\x18ftypmp42" + bytes(range(256))
FILES = {
    "pdf": lambda: pdf(),
    "pdf in pjl": lambda: UEL + b"@PJL ENTER LANGUAGE=PDF\n" + pdf() + UEL + b"@PJL EOJ\n" + UEL,
    "postscript": lambda: b"%!PS\n%%DocumentMedia: a 99 99\n9 9 50 70 rectfill showpage\n%%EOF\n",
    "hpgl": lambda: b"IN;SP1;PU0,0;PD900,500;PU;PG;\n",
    "hpgl in pcl": lambda: b"\033E\033%0BIN;SP1;PU0,0;PD500,900;\033%0A\033E",
    "png": lambda: run("pnmtopng -size '1000 1000 1'", stdin=PIXELS).out,
    "jpeg": jpeg,
    "jpeg with xmp": lambda: photograph(segment(0xe1, XMP + b"<x/>"), b""),
    "jpeg with a preview": lambda: with_preview(photograph(segment(0xe1, jpeg()), b"")),
    "jpeg with a film": lambda: photograph(
        segment(0xe1, XMP + b'<i Item:Length="%d"/>' % len(FILM)), FILM),
    "tiff": tiff,
    "our own tiff": lambda: run("plotrip - -r 30 --format tiff", stdin=pdf()).out,
    "our own png": lambda: run("plotrip - -r 30", stdin=pdf()).out,
    "our own pdf": lambda: run("plotrip - --format pdf", stdin=pdf()).out,
    "our own svg": lambda: run("plotrip - --format svg", stdin=pdf()).out,
    "cals": cals,
    "dmpl": lambda: b";: ECN A P1 U0,0 D900,700 U @",
    "svg": lambda: b'<svg width="50mm" height="40mm"><svg><path d="M9 9H99V70"/></svg></svg>\n'}
PLAIN = ["pdf", "hpgl", "jpeg", "tiff", "svg"]


def pages_of(data):
    return run("plotrip - --strict -r 10 --format pgm -o -", stdin=data).out


@pytest.mark.parametrize("first, second", [
    pair for pair in itertools.product(FILES, repeat=2)
    if " ".join(pair).count("hpgl") < 2 and (pair[0] in PLAIN or pair[1] in PLAIN)])
def test_each_file_gives_its_own_pages(first, second):
    files = FILES[first](), FILES[second]()
    assert pages_of(b"".join(files)) == b"".join(map(pages_of, files))


@pytest.mark.parametrize("litter", [b"\0" * 999, b"\n<html>Thank you</html>", b"\033E"])
def test_litter_after_a_document_is_no_file(litter):
    assert pages_of(pdf() + litter) == pages_of(pdf())


def test_the_preview_after_a_photograph_is_no_page():
    assert pages_of(FILES["jpeg with a preview"]()) == pages_of(jpeg())


def test_a_file_that_is_taken_for_a_lost_preview_earns_a_warning():
    edited = with_preview(bytes(9999))[:-9999]
    assert pages_of(edited + pdf()) == pages_of(jpeg()) + pages_of(pdf())
    assert "a camera's preview" in run("plotrip info -", stdin=edited + jpeg()).err


def test_a_file_that_lies_in_litter_is_not_left_out_in_silence():
    result = run("plotrip - -r 10 --format pgm -o -", stdin=jpeg() + FILM + pdf())
    assert result.out == pages_of(jpeg())
    assert "seems to hold another file" in result.err


@pytest.mark.parametrize("opening", [b"IN;", b"BP;IN;"])
def test_a_plot_that_selects_no_pen_is_drawn_after_one_that_put_it_away(opening):
    both = opening + b"SP1;PD400,400;PU;SP0;PG;" + b"PU0,0;PD800,400;PU;PG;"
    assert b"Pages     2" in run("plotrip info --strict -", stdin=both).out


def test_a_drawing_with_no_pen_earns_a_warning_and_a_stray_move_none():
    first = b"IN;SP1;PD400,400;PU;SP;"
    assert run("plotrip info -", stdin=first + b"PD0,0;").err == ""
    assert "put away" in run("plotrip info -", stdin=first + b"PU0,0;PD9,9,0,9;" * 20).err
