"""What instruments and laser cutters put round a plot, and the guesses that it calls for."""
import gzip
import random
import struct

import pytest

from tests.support.pictures import drawn
from tests.support.programs import assert_ink_mm, first_page, run, write

UEL = "\33%-12345X"
INSTRUCTIONS = ["DF", "SP1", "PA800,800", "LB10 dB", "PA0,0", "PD", "PA4000,0,4000,2000", "PU",
                "LBx"]
RECORDS = b"".join(struct.pack("<2H", 8, len(text)) + text.encode()
                   for text in [" ", *INSTRUCTIONS])
PLAIN = "".join(text + ";\3"[text.startswith("LB")] for text in INSTRUCTIONS)
ARRAY = b"\x0c\x20\1\0\x08\0\0\0\0\0\0\0"


@pytest.mark.parametrize("data", [
    *(random.Random(size).randbytes(size) + RECORDS for size in (1, 2, 7, 24, 513, 60000)),
    ARRAY * 2 + RECORDS, b"Saved by Capture 2.1\r\n" + RECORDS, b"\x08\0\x20\0\0" + RECORDS,
    b"\33E\0\1LB" + RECORDS, RECORDS + ARRAY + RECORDS, gzip.compress(ARRAY + RECORDS),
    f"{UEL}@PJL JOB\n".encode() + RECORDS + b"\x08\0\2\0PU" + UEL.encode(),
    PLAIN.encode() + ARRAY + RECORDS],
    ids=lambda data: len(data))
def test_counted_records_are_found_behind_any_header(data):
    assert drawn(f"-r 50 --antialias off --strict {write('a', data)}") == drawn(
        f"-r 50 --antialias off {write('b', PLAIN)}")


def screen_dump(arcs):
    return write("a.plt", f"DF;SC0,490,0,436;SP1;PU425,218;PD;{arcs}PU;")


@pytest.mark.parametrize("arcs", [
    "AA245,218,90;" * 4, "AA245,218,-5;" * 72, "AR-180,0,180;AR180,0,180;",
    "AT245,398,65,218;AT245,38,425,218;", "RT-180,-180,-360,0;RT180,180,360,0;",
    "AT65,218,425,218;",
    "AA245,218,90;PU65,218;PD;AA245,218,90;AA245,218,90;PU65,218;PD;AA245,218,-90;",
    "AA245,218,180;PU;PR360,0;PD;AR-90,0,180;PU;PR180,0;PD;AR-180,0,-180;",
    "AA245,218,45;PU372,345;PD;AA245,218,315;", "PU245,218;EW180,0,180;EW180,180,180;"])
def test_arcs_that_make_a_large_circle_give_square_units(arcs):
    assert_ink_mm(screen_dump(arcs), 149, 149, 0.4)
    assert "square-units" in run("plotrip info --strict a.plt").text
    assert_ink_mm("--repair off a.plt", 184, 149, 0.8)


@pytest.mark.parametrize("arcs", [
    "AA245,218,270;", "AA245,218,180;AA245,218,-180;", "AA245,218,180;PU;AA245,218,180;",
    "AA245,218,180;PU165,218;PD;AA345,218,180;", "AA405,218,180;" * 2, "AT300,218,65,218;"])
def test_other_arcs_do_not(arcs):
    assert "square-units" not in run("plotrip info", screen_dump(arcs)).text


def epilog(dpi, settings, left):
    """A cut of 4 by 2 inches, on a bed of 12 by 8."""
    x, y = left * dpi, dpi
    return write("a.prn", f"{UEL}@PJL JOB\r\n\33E@PJL ENTER LANGUAGE=PCL\r\n{settings}\33&u{dpi}D"
                 f"\33*t{dpi}R\33*r{8 * dpi}T\33*r{12 * dpi}S\33%1BIN;YP050;ZS050;PU{x},{y};"
                 f"PD{x + 4 * dpi},{y},{x},{y + 2 * dpi};\33%0B\33%1BPU\33E{UEL}")


@pytest.mark.parametrize("dpi", [50, 75, 100, 250, 1200])
@pytest.mark.parametrize("settings", ["", "\33&y0A", "\33&l900w900V\33&y1Z\33&l9000U\33&l5000Z"])
def test_an_epilog_cut_keeps_its_size_and_place(dpi, settings):
    usual = first_page(epilog(600, "\33&y0A", 1))
    assert first_page(f"--strict {epilog(dpi, settings, 1)}") == usual
    assert_ink_mm("a.prn", 101.8, 51.1, 0.3)


@pytest.mark.parametrize("left", [-2, 11])
def test_a_cut_outside_the_stated_bed_is_whole(left):
    ink = drawn(f"-r 50 --strict {epilog(500, '', left)}")[0].ink
    assert (ink.width, ink.height) == pytest.approx((201, 101), abs=1)


@pytest.mark.parametrize("start", ["", "\33*p+3000x+1000Y", "\33*p16000x11000Y", "\33*p-900x-900Y"])
def test_the_settings_of_a_gcc_laser_are_no_text(start):
    write("a.prn", f"{UEL}\33E\33!r0A\33!m7NLBa\33E\fb\33!v16R{'1' * 16}\33!v64V{'0300' * 16}"
          f"\33!v16D{chr(2) * 16}\33*t508R\33&u508D\33!r0N\33%1A{start}\33*r1A\33*rC"
          f"\33%1B;PR;SP2;PD-2032,0;PD0,1016;PD2032,0;PD0,-1016;PU;\33%1A\33E{UEL}")
    assert run("plotrip info --strict --labels a.prn").text == ""
    (page,) = drawn("-r 50 --strict a.prn")
    assert (page.ink.width, page.ink.height) == pytest.approx((101, 51), abs=1)


def test_a_last_record_that_is_cut_short_is_told():
    write("a", RECORDS + struct.pack("<2H", 8, 8))
    assert "cut short" in run("plotrip a --strict", status=1).err
