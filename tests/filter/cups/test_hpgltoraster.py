"""The filter alone: the contract, and every kind of header that a PPD can ask for."""
import gzip
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from tests.filter.cups.figures import BORDERS_MM, FIGURES, assert_ell, assert_inks
from tests.support.pictures import pixels_in
from tests.support.programs import bash, edited, finish, ppd, run, start, write
from tests.support.raster import BANDED, CHUNKED, PLANAR, Reader, Space, raster_pages

FILTER = "hpgltoraster 1 user title"
SMALL = "media=Custom.4x4in Resolution=150dpi"
CUPS, PWG = "application/vnd.cups-raster", "image/pwg-raster"


@pytest.fixture(autouse=True)
def own_ppd(figures, monkeypatch):
    write("q.ppd", ppd("raster").read_bytes())
    monkeypatch.setenv("PPD", "q.ppd")


def edit_ppd(pattern, replacement):
    write("q.ppd", edited(Path("q.ppd"), pattern, replacement))


def convert(options, *file, **how):
    return run(FILTER, 1, options, *file, **how)


def pages_from(options, plot):
    return raster_pages(write("out", convert(options, stdin=plot.encode()).out))


def test_the_paper_is_logged_in_one_line():
    assert convert(SMALL, "pages").err.count("INFO: Paper: 3 pages, 0.30 m, 0.03 m2\n") == 1


def test_a_file_and_standard_input_give_the_same():
    ended = convert(SMALL, "pages")
    assert convert(SMALL, stdin=gzip.compress(FIGURES["pages"].encode())).out == ended.out
    assert ("INFO: Printing page 3, 100% complete\nATTR: job-media-progress=100\nPAGE: 3 1\n"
            in ended.err)
    assert ended.err.count("PAGE:") == 3


def test_with_no_ppd_the_page_follows_the_plot(monkeypatch):
    monkeypatch.delenv("PPD")
    (page,) = pages_from("resolution=100", FIGURES["ell"])
    assert page.picture.width == approx(pixels_in(80 + BORDERS_MM, 100), abs=1)
    assert_ell(page.picture, 100)


@pytest.mark.parametrize("command, message", [
    (f"echo 'Dear reader,' | {FILTER} 1 '{SMALL}'", "text"),
    (f"{FILTER} 1 '{SMALL}' missing", "cannot open missing"),
    (f"{FILTER} 1 '{SMALL}' ell >/dev/full", "No space left"),
    (f"{FILTER} 1 '' ell | true", "Broken pipe"),
    (f"PPD=ell {FILTER} 1 '' ell", "check it with cupstestppd"),
    (f"{FILTER} 0 '' ell", "copies takes"),
    (f"{FILTER} 99999 '' ell", "PLOTRIP_MAX_COPIES"),
    (f"PPD=newer.ppd {FILTER} 1 '' ell", "upgrade Plotrip"),
])
def test_a_fault_gives_one_error_and_status_1(command, message):
    write("newer.ppd", edited(ppd("raster"), 'Version: "1"', 'Version: "2"'))
    said = bash(command, status=1).err
    assert said.count("ERROR: ") == 1 and message in said


def test_too_few_arguments_are_wrong_usage():
    assert "Usage: hpgltoraster job" in run("hpgltoraster ell", status=2).err


def test_nothing_in_a_job_forges_a_line():
    assert convert('scale="x\nSTATE: +jam"', "ell", status=1).err.count("\n") == 1
    assert len(convert("", " " * 2040 + "STATE: +jam", status=1).err.encode()) < 2047


def test_sigterm_stops_a_filter_that_waits_for_its_reader():
    process = start(f"{FILTER} 9999 '' pages", stdout=subprocess.PIPE)
    process.stdout.read(4000)
    process.terminate()
    ended = finish(process)
    assert ended.status == 1
    assert "INFO: The job was cancelled" in ended.err and "ERROR" not in ended.err


@pytest.mark.parametrize("space", "W K RGB RGBA RGBW CMY YMC YMCK KCMY KCMYcm".split())
@pytest.mark.parametrize("order, bits", [
    (CHUNKED, 1), (CHUNKED, 2), (CHUNKED, 4), (CHUNKED, 16), (BANDED, 1), (BANDED, 2), (BANDED, 8),
    (PLANAR, 1), (PLANAR, 8)])
def test_every_order_and_depth_prints(space, order, bits):
    edit_ppd("Space 19/.* 8",
             f"Space {Space[space].value}/cupsColorOrder {order}/cupsBitsPerColor {bits}")
    is_gray = space in ("W", "K")
    # An odd width, so that rows and bands end within a byte.
    ((header, picture),) = pages_from("media=Custom.102x100mm Resolution=150dpi",
                                      FIGURES["ell" if is_gray else "inks"])
    assert (header.cupsColorSpace, header.cupsColorOrder, header.cupsBitsPerColor) == (
        Space[space], order, bits)
    if is_gray:
        assert_ell(picture, 150)
    else:
        assert_inks(picture)


def test_two_bits_keep_the_mean_of_a_gray():
    edit_ppd("Space 19/.* 8", "Space 3/cupsBitsPerColor 2")
    (page,) = pages_from(SMALL, "BP;IN;PC1,128,128,128;SP1;RA2000,2000;")
    assert page.picture.crop(300, 300, 64, 64).mean() == approx((128,) * 3, abs=1)


def test_a_colour_space_that_needs_a_profile_is_named():
    edit_ppd("Space 19", "Space 16")
    assert "ERROR: cannot make raster with cupsColorSpace 16" in convert(SMALL, "ell", status=1).err


def test_margins_are_left_out_and_nothing_moves():
    edit_ppd(r"^\*ImageableArea Letter.*", '*ImageableArea Letter: "18 36 576 720"')
    edit_ppd(r"HWResolution\[150 150", "HWResolution[200 100")
    ((_, picture),) = pages_from("media=Letter Resolution=150dpi ColorModel=Black",
                                 "BP;IN;PS11176,8636;RO90;SP1;PA2032,3048;RR1016,1016;")
    assert picture.size == ((576 - 18) * 200 // 72, (720 - 36) * 100 // 72)
    assert picture.ink.left == 2 * 200 - 18 * 200 // 72
    assert picture.ink.top == (11 - 4) * 100 - 100
    assert picture.ink.count == 200 * 100


@pytest.mark.parametrize("back_side, edge, empty", [
    ("Normal", "long", "top right"), ("Flipped", "long", "bottom right"),
    ("Flipped", "short", "top left"), ("Rotated", "long", "bottom left"),
    ("Rotated", "short", "top right"), ("ManualTumble", "short", "bottom left"),
    ("ManualTumble", "long", "top right")])
def test_the_back_of_a_sheet_is_turned_as_the_ppd_asks(back_side, edge, empty):
    edit_ppd(r"^\*cupsBackSide.*\n|\Z", "")
    edit_ppd(r"\Z", f"*cupsBackSide: {back_side}\n")
    front, back = pages_from(f"{SMALL} sides=two-sided-{edge}-edge", FIGURES["ell"] * 2)
    assert_ell(front.picture, 150)
    assert_ell(back.picture, 150, empty=empty)


@pytest.mark.parametrize("line, final_type, is_pwg, counts_pages", [
    (f'cupsFilter: "{CUPS} 50 driver"', CUPS, False, False),
    (f'cupsFilter: "{PWG} 50 driver"', PWG, True, False),
    (f'cupsFilter2: "{PWG} {PWG} 0 -"', PWG, True, True),
    (f'cupsFilter2: "{CUPS} {PWG} 0 -"', PWG, True, True),
    (f'cupsFilter2: "{CUPS} {PWG} 0 driver"', PWG, False, False),
    ('cupsFilter2: "image/urf image/urf 0 -"', "image/urf", False, False),
])
def test_the_ppd_tells_what_follows(line, final_type, is_pwg, counts_pages):
    edit_ppd("cupsFilter: .*", line)
    ended = convert(SMALL, "ell", FINAL_CONTENT_TYPE=final_type)
    assert ended.out.startswith(b"RaS2PwgRaster\0") == is_pwg
    assert ended.err.count("PAGE:") == counts_pages


def test_a_hundred_metres_are_exact_to_the_pixel():
    """Too large to hold as a picture, so it is read in pieces."""
    ended = convert("roll=100mm Resolution=600dpi ColorModel=Black",
                    stdin=b"BP;IN;SP1;RA4000000,400;")
    with Reader(write("out", ended.out)) as reader:
        header = reader.next_header()
        height, stride = header.cupsHeight, header.cupsBytesPerLine
        assert height == round(pixels_in(100000 + BORDERS_MM, 600))
        middle = b"".join(reader.rows(min(1000, height - top))[stride // 2 :: stride]
                          for top in range(0, height, 1000))
    assert height - middle.count(0) == approx(pixels_in(100000, 600), abs=1)
