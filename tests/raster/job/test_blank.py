"""A job whose output would hold nothing of its input fails, and sends nothing."""
import os
import socket

import pytest

from tests.support.drawings import pdf, plot, write_scan, write_white_scan
from tests.support.programs import contents, run, run_filter, write

FRAME = "BP;IN;PS8000,8000;SP1;PA40,40;EA7960,7960;"


@pytest.fixture(autouse=True)
def inputs(folder):
    write_scan()
    write_white_scan("white.tif")
    write("frame.plt", FRAME)
    write("outside.plt", "BP;IN;PS400,400;SP1;PA900,900;PD999,999;")
    write("beside.ps", "%!PS\n<</PageSize[99 99]>>setpagedevice 200 200 9 9 rectfill showpage")
    write("circle.plt", "BP;IN;PS8000,8000;SP1;PA4000,4000;CI3900;")
    write("ring.plt", "BP;IN;PS8000,8000;SP1;PA4000,4000;PM0;CI3900;CI3800;PM2;FP;")
    write("frame.pdf", pdf(b"2 2 96 96 re S"))
    write("faint.tif", run("sh -c", "pgmmake 0.97 99 99 | pnmtotiff -xres 99 -yres 99").out)
    write("xor.plt", "BP;IN;SP1;MC1,90;PD999,999;")


@pytest.mark.parametrize("words, cause", [
    ("scan.tif --format dxf", "only images"),
    ("scan.tif --format dxf --stamp {file}", "only images"),
    ("scan.tif --format hpgl --plotter cutter", "blade"),
    ("scan.tif --format hpgl --plotter cutter --weed 2mm --copies 3", "blade"),
    ("scan.tif --format png --plotter cutter", "blade"),
    ("white.tif --format hpgl --plotter 7475a", "blank"),
    ("faint.tif --format hpgl --plotter 7475a", "too light"),
    ("xor.plt --format hpgl --plotter 7475a", "raster operation"),
    ("outside.plt --format pdf", "blank"),
    ("beside.ps --format tiff", "blank"),
    ("frame.plt --format rtl --window 50,50,90,90mm", "blank"),
    ("frame.plt --format pwg --window 50,50,90,90mm --copies 300 --collate", "blank"),
    ("frame.plt --format pwg --window 50,50,90,90mm --outputorder reverse", "blank"),
    ("frame.plt --format pdf --window 50,50,190,190mm --tile 60x60mm --skip-empty", "blank"),
    ("circle.plt --format pdf --window 50,50,90,90mm", "blank"),
    ("ring.plt --format pdf --window 50,50,90,90mm", "blank"),
    ("frame.pdf --format png --window 10,10,20,20mm", "blank"),
    ("frame.plt --format pdf --page 50x50mm --clip", "blank"),
    ("frame.plt --format pdf --pen all=white", "blank"),
    ("frame.plt --format pdf --tile 100x100mm --page-ranges 5", "pages that were chosen"),
])
def test_nothing_is_written(words, cause):
    piped = run(f"plotrip {words} -o -", status=1)
    assert cause in piped.err.splitlines()[-1] and piped.out == b""
    run(f"plotrip {words} -d o", status=1)
    assert contents("o") == {}


@pytest.mark.parametrize("words", ["scan.tif", "scan.tif --native", "white.tif --plotter 7475a"])
def test_send_does_not_even_connect(words):
    with socket.create_server(("127.0.0.1", 0)) as plotter:
        plotter.setblocking(False)
        said = run(f"plotrip send --plotter cutter {words} --flow none "
                   f"--port 127.0.0.1:{plotter.getsockname()[1]}", status=1).err
        assert "sent" not in said
        with pytest.raises(BlockingIOError):
            plotter.accept()


@pytest.mark.parametrize("program, model, options, file", [
    ("hpgltopen", "cutter", "", "scan.tif"),
    ("hpgltopen", "7475a", "", "white.tif"),
    ("rastertopen", "7475a", "", "white.ras"),
    ("hpgltoraster", "raster", "window=50,50,90,90mm", "frame.plt"),
    ("hpgltopdf", "raster", "", "outside.plt"),
    ("drawingtortl", "designjet-750c", "", "outside.plt"),
])
def test_a_filter_sends_nothing(program, model, options, file):
    run("plotrip white.tif --page A4 -r 20 -o white.ras")
    ended = run_filter(program, model, options, file, status=1)
    assert "ERROR: " in ended.err and "PAGE: " not in ended.err and ended.out == b""


def test_blank_pages_before_one_with_ink_keep_their_places():
    write("b.plt", plot())
    run("plotrip outside.plt outside.plt b.plt -r 20 --copies 2 -o %d.pgm")
    pixels = [contents(".")[f"{number}.pgm"].split(b"\n", 3)[3] for number in range(1, 7)]
    has_ink = [min(page) < 255 for page in pixels]
    assert has_ink == [False] * 4 + [True] * 2 and not os.path.exists("7.pgm")


def test_more_blank_pages_than_are_held_still_come_out():
    write("a.plt", "BP;IN;PS400,400;SP1;PA900,900;PD999,999;PG;" * 300 + "BP;" + plot())
    run("plotrip a.plt -o a.pdf")
    assert b"Pages:           301\n" in run("pdfinfo a.pdf").out


@pytest.mark.parametrize("words", [
    "circle.plt --window 0,90,9,110mm", "ring.plt --window 3,99,4,100mm",
    "frame.pdf --window 0,10,3,20mm"])
def test_a_window_on_a_little_ink_is_converted(words):
    assert min(run(f"plotrip {words} --format pgm -o -").out.split(b"\n", 3)[3]) < 128


def test_a_blank_scan_is_still_converted():
    assert run("plotrip white.tif --strict -o a.pdf").err == ""
