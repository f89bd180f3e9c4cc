"""Rasters that are wider than HP's guide allows, and as long as a roll."""
import struct

import pytest

from tests.support.pcl_fonts import with_data
from tests.support.pictures import picture_of
from tests.support.programs import assert_one_line, first_page, run, write

START = b"\33E\33%0BBP;IN;\33%0A\33*t600R"
ROW = bytes(each % 251 + 1 for each in range(12499)) + b"\1"
WIDTH_PX = 8 * len(ROW)


def bits_of(data):
    return format(int.from_bytes(data, "big"), "b").rstrip("0").encode()


def fax_block(row):
    pbm = b"P4 %d 1\n" % (8 * len(row)) + row
    tiff = write("a.tif", run("pnmtotiff -g4 -miniswhite", stdin=pbm).out)
    at, size = map(int, run("tiffinfo -s a.tif").text.split("[")[-1].split("]")[0].split(","))
    return struct.pack(">I", 8 * len(row)) + tiff.read_bytes()[at:at + size]


@pytest.mark.parametrize("width", [b"", b"\33*r%dS" % WIDTH_PX])
@pytest.mark.parametrize("method, coded", [
    (0, bytes), (4, lambda row: struct.pack(">I", WIDTH_PX) + row), (8, fax_block)])
def test_a_wide_row_is_read_whole(width, method, coded):
    write("a.rtl", START + width + b"\33*r1A\33*b%dM" % method + with_data(b"*b", coded(ROW)))
    page = picture_of(run("plotrip --strict -r 600 --format pbm -o - a.rtl").out)
    assert page.cropped_to_ink().mask == bits_of(ROW)


def test_a_row_that_is_too_wide_is_refused():
    write("a.rtl", START + b"\33*r1A\33*b1M" + with_data(b"*b", b"\xff\xaa" * 2049))
    assert_one_line(run("plotrip info a.rtl", status=1).err, "4194304 pixels wide")


@pytest.mark.parametrize("length_mm, width_mm", [(2800, 2774), (30000, 1500)])
def test_our_widest_and_long_output_is_read_back(length_mm, width_mm):
    size = b"%d,%d" % (40 * length_mm, 40 * width_mm)
    write("a.plt", b"BP;IN;PS%s;SP1;PA0,0;EA%s;" % (size, size))
    run("plotrip -r 600 --format rtl --color mono -o a.rtl a.plt")
    ink = first_page("--strict a.rtl")["ink"]
    sides_mm = sorted((ink["width_mm"], ink["height_mm"]))
    assert sides_mm == pytest.approx([width_mm, length_mm], abs=1)


def test_a_small_file_gets_fewer_pixels_unless_the_limit_is_set():
    row = with_data(b"*b", b"\1\0\x40" + b"\xff\xaa" * 32 + b"\5\xff\xff" * 5)
    write("a.rtl", START + b"\33*r1A\33*b5M" + row)
    assert_one_line(run("plotrip info a.rtl", status=1).err, "PLOTRIP_MAX_IMAGE_MEGAPIXELS")
    run("plotrip info a.rtl", PLOTRIP_MAX_IMAGE_MEGAPIXELS=22000)
