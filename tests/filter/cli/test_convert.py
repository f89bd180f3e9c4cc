"""`plotrip` on one file: its command line, its formats, and the faults that it may meet."""
import os
from pathlib import Path

import pytest

from tests.filter.cli.plots import PLOTS, assert_refused, files_in
from tests.support.pictures import picture_of, pictures_of
from tests.support.programs import (BUILT, SAMPLES, assert_one_line, bash, finish, run, start,
                                    wait_until, write)
from tests.support.raster import raster_pages

pytestmark = pytest.mark.usefixtures("plots")


def test_with_no_options_a_png_appears():
    assert run("plotrip in/line.plt").err == ""
    assert files_in() == ["line.png"]
    facts = run("pngcheck -v line.png").text
    assert "1181 x 591 image, 1-bit grayscale" in facts and "(300 dpi)" in facts


def test_libcups_is_not_loaded():
    """Loading it and its TLS libraries takes longer than a small plot does."""
    libraries = run("ldd", BUILT / "plotrip").text
    assert "libz" in libraries and "libcups" not in libraries


@pytest.mark.parametrize("color, pnm", [("mono", "pbm"), ("gray", "pgm"), ("rgb", "ppm")])
def test_raster_formats_hold_the_same_pixels(color, pnm):
    for output in (f"a.pnm --format={pnm}", "a.png", "a.tif", "a.cups", "a.pwg"):
        run(f"plotrip -r 150 --antialias off --color {color} -o {output}",
            SAMPLES / "features/fills.plt")
    run("pngcheck a.png")
    expected = picture_of(Path("a.pnm").read_bytes())
    assert expected.ink.count > 1000
    for reader in ("pngtopnm a.png", "tifftopnm a.tif"):
        assert picture_of(run(reader).out) == expected
    for name in ("a.cups", "a.pwg"):
        assert [page.picture for page in raster_pages(name)] == [expected]


@pytest.mark.parametrize("form", ["png", "tiff", "pdf", "svg"])
@pytest.mark.parametrize("color", ["mono", "rgb"])
def test_bytes_depend_neither_on_threads_nor_on_pipes(form, color):
    sample = SAMPLES / "bracket.plt"
    run(f"plotrip -j1 --color {color} -o a.{form}", sample)
    piped = run(f"plotrip - -j5 --color {color} --format {form}", stdin=sample.read_bytes())
    assert piped.out == Path(f"a.{form}").read_bytes()


def test_pages_go_where_they_are_told():
    for more in ("", "-o 100%-%02d.svg", "--pages 2 -o two.png"):
        run(f"plotrip in/pages.plt {more}")
    assert run("pngtopam two.png").out == run("pngtopam pages-page2.png").out
    assert files_in() == ["100%-01.svg", "100%-02.svg", "100%-03.svg", "pages-page1.png",
                          "pages-page2.png", "pages-page3.png", "two.png"]
    stream = run("plotrip in/pages.plt --format pbm -o -").out
    assert len(pictures_of(stream)) == 3 and "3 images" in run("pamfile -count", stdin=stream).text
    run("plotrip in/pages.plt -o a.tiff")
    assert run("tiffinfo a.tiff").text.count("Group 4") == 3
    run("plotrip in/pages.plt in/line.plt -o a.pdf")
    assert "Page    4 size:  283.465 x 141.732 pts" in run("pdfinfo -l 4 a.pdf").text


def test_pages_with_nowhere_to_go_leave_no_file():
    assert_refused("plotrip in/pages.plt -o a.png", "-o page-%d.png")
    assert_refused("plotrip in/pages.plt", "PLOTRIP_MAX_PAGES", PLOTRIP_MAX_PAGES=2)
    assert files_in() == []


@pytest.mark.parametrize("words, message", [
    ("", "no plot file"),
    ("info", "no plot file"),
    ("--colour rgb in/line.plt", "did you mean --color?"),
    ("-z in/line.plt", "no option -z"),
    ("in/line.plt -r", "-r needs a value"),
    ("in/line.plt -r fine", "resolution"),
    ("in/line.plt -o a.jpg", "--format"),
    ("in/line.plt -o a.png -d out", "-d"),
    ("in/line.plt --json", "json"),
    ("in/line.plt in/odd.plt -o a.png", "-d DIR"),
    ("in/line.plt in/odd.plt -o a.pdf --contact-sheet a.html", "--contact-sheet"),
])
def test_wrong_usage_is_status_2(words, message):
    assert_refused(f"plotrip {words}", message, status=2)
    assert files_in() == []


def test_a_terminal_is_no_output():
    assert "terminal" in run("script -qec 'plotrip in/line.plt -o -' /dev/null", status=2).text
    assert files_in() == []


def test_options_take_the_usual_spellings():
    write("-x", PLOTS["line"])
    run("plotrip -r 50 -o a.png in/line.plt")
    run("plotrip -r50 -ob.png -- -x")
    run("plotrip in/line.plt --resolution=50 --output c.PNG")
    assert len({Path(name).read_bytes() for name in ("a.png", "b.png", "c.PNG")}) == 1


def test_a_warning_fails_only_if_strict():
    assert "--strict" in run("plotrip --strict in/odd.plt", status=1).err
    assert files_in() == []
    assert_one_line(run("plotrip in/odd.plt").err, "in/odd.plt: byte 23: ")
    assert files_in() == ["odd.png"]


def test_a_tiny_drawing_reaches_the_size_that_is_asked():
    write("in/tiny.plt", "IN;PD40,40;")
    run("plotrip in/tiny.plt --size 1600")
    assert "1600x1600" in run("pngcheck tiny.png").text
    assert_refused("plotrip in/tiny.plt --size 1600", "4800 dots", PLOTRIP_MAX_DPI=4800)


def test_a_page_too_large_names_the_way_out():
    write("in/long.plt", "IN;SP1;PA0,0;PD600000,100;PU;")
    assert_refused("plotrip in/long.plt -r 2400", "--format tiff")
    assert files_in() == []
    for output in ("a.svg", "a.tiff -r 2400", "a.pdf", "a.rtl"):
        run(f"plotrip in/long.plt -o {output}")


@pytest.mark.parametrize("form", ["png", "tiff", "pdf", "svg", "ppm", "pwg"])
@pytest.mark.parametrize("before, output, message", [
    ("", "/dev/full", "No space left"),
    ("ulimit -f 2;", "old", "File too large"),
    ("exec 3> >(:); wait $!;", "- >&3", "Broken pipe"),
    ("", "nowhere/a", "cannot create nowhere/a"),
])
def test_a_failed_write_leaves_one_message_and_no_file(form, before, output, message):
    old = write("old", "kept")
    assert_refused(f'{before} plotrip "$TOP/samples/bracket.plt" --format {form} -o {output}',
                   message, by=bash)
    assert files_in() == ["old"] and old.read_text() == "kept"


def test_other_faults_do_likewise():
    old = write("old", "kept")
    assert_refused("plotrip in/line.plt --format tiff -o -", "set TMPDIR", TMPDIR="/nowhere")
    assert_refused("plotrip --help >/dev/full", "No space left", by=bash)
    assert_refused("plotrip in/none.plt", "in/none.plt: cannot open it: No such file")
    assert_refused("plotrip in/bad.plt -o old", "in/bad.plt: ")
    assert files_in() == ["old"] and old.read_text() == "kept"
    run("plotrip in/line.plt -o a.tiff", TMPDIR="/nowhere")


@pytest.mark.parametrize("output", ["a.pdf", "a.tiff", "%d.png"])
def test_sigterm_leaves_no_file(output):
    """The input stays open, so the signal finds the first page written and the job unfinished."""
    os.mkfifo("in/fifo")
    process = start(f"plotrip in/fifo -o {output}")
    with open("in/fifo", "w") as fifo:
        print(PLOTS["pages"], " " * 300000, file=fifo, flush=True)
        wait_until(lambda: any(name.endswith("part") for name in os.listdir()), "a page")
        process.terminate()
        ended = finish(process)
    assert ended.status == 1 and files_in() == []
    assert_one_line(ended.err, "plotrip: cancelled")
