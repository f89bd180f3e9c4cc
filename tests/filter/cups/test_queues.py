"""Plots through a scheduler to each kind of queue, judged by what reaches the device."""
import gzip
import re
import socket
from pathlib import Path

import pytest
from pytest import approx

from tests.filter.cups.figures import (BORDERS_MM, FIGURES, assert_ell, assert_inks, document_in,
                                       page_digits)
from tests.filter.cups.ipp_printer import ipp_printer
from tests.support.pictures import drawn, pictures_of, pixels_in
from tests.support.programs import assert_ink_mm, edited, first_page, ppd, run, write
from tests.support.raster import raster_pages
from tests.support.scheduler import PDF_PPD, make_stock_ppds

pytestmark = pytest.mark.usefixtures("figures")

DPI = 100


@pytest.fixture(scope="module")
def cups(shared_scheduler):
    shared_scheduler.add_queue("rtl", ppd("designjet-750c"))
    return shared_scheduler


@pytest.fixture(scope="module")
def stock(cups):
    return make_stock_ppds(cups.folder / "stock", "sample", "cupsfilters")


class Device:
    """A printer on a socket, which holds little."""

    def __init__(self, listener):
        self.listener = listener
        self.uri = f"socket://127.0.0.1:{listener.getsockname()[1]}/?snmp=false"

    def accept(self):
        self.connection = self.listener.accept()[0]
        return self

    def receive(self):
        """The rest of the job."""
        with self.connection, self.connection.makefile("rb") as file:
            return file.read()


@pytest.fixture
def device():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(180)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        yield Device(listener)


def drawn_raster(sent):
    """The RTL or PCL raster that a driver sent, as our interpreter draws it."""
    return drawn(f"- -r {DPI} --antialias off --page crop", stdin=sent)


def shown(sent):
    """PDF or PostScript, as Ghostscript draws it."""
    write("shown", document_in(sent))
    return pictures_of(run(f"gs -q -dSAFER -r{DPI} -sDEVICE=ppmraw -o - shown").out)


def assert_one_ell(pictures, *size_and_pose):
    assert len(pictures) == 1
    assert_ell(pictures[0], DPI, *size_and_pose)


def pages_counted(cups, job):
    return cups.number(job, "job-impressions-completed")


def test_our_rtl_queue(cups):
    assert pages_counted(cups, cups.complete("-d rtl -n 2 -o collate=true pages")) == 6
    assert page_digits(drawn_raster(cups.output("rtl")), DPI) == "123123"

    write("odd", "BP;IN;SP1;ZZ1;PA0,0;RA400,400;")
    warning = cups.log(cups.complete("-d rtl odd")).partition("\nW [")[2]
    assert "ZZ" in warning and "job-media-progress=100" in warning

    run("plotrip pages --page A4 -o pages.pdf")
    job = cups.complete("-d rtl -o media=A4 -o ColorModel=Gray -P 2-3 pages.pdf")
    assert pages_counted(cups, job) == 2
    assert page_digits(drawn_raster(cups.output("rtl")), DPI) == "23"


def test_the_designjet_queue_of_cups_filters(cups, stock):
    cups.add_queue("pclx", stock / "dsgnjt750cpcl.ppd", "-o PageSize=A4")
    job = cups.complete("-d pclx -o ColorModel=Black pages")
    assert "rastertopclx) exited with no errors" in cups.log(job)
    assert pages_counted(cups, job) == 3
    assert page_digits(drawn_raster(cups.output("pclx")), DPI) == "123"

    write("inks.gz", gzip.compress(FIGURES["inks"].encode()))
    cups.complete("-d pclx -o ColorModel=rgb inks.gz")
    assert_inks(drawn_raster(cups.output("pclx"))[0])


def test_a_laserjet_queue(cups, stock):
    cups.add_queue("laser", stock / "laserjet.ppd")
    assert pages_counted(cups, cups.complete("-d laser -o landscape ell")) == 1
    assert_one_ell(drawn_raster(cups.output("laser")), 40, 80, "top left")


def test_a_text_only_queue_still_takes_a_plot_as_text(cups, stock):
    cups.add_queue("text", stock / "textonly.ppd")
    cups.complete("-d text ell")
    assert FIGURES["ell"].encode() in cups.output("text")


def test_a_pwg_raster_queue(cups, stock):
    cups.add_queue("pwg", stock / "pwgrast.ppd", "-o Resolution=300dpi")
    assert pages_counted(cups, cups.complete("-d pwg -o media=A4 inks")) == 1
    ((header, picture),) = raster_pages(cups.output_path("pwg"))
    assert (header.MediaClass, header.cupsPageSizeName) == (b"PwgRaster", b"iso_a4_210x297mm")
    assert picture.width == approx(pixels_in(210, 300), abs=1.5)
    assert_inks(picture)


@pytest.mark.parametrize("queue, kind, opening", [
    ("everywhere", "image/pwg-raster", b"RaS2PwgRaster"), ("urf", "image/urf", b"UNIRAST")])
def test_a_driverless_printer(cups, queue, kind, opening):
    with ipp_printer(kind) as address:
        if kind == "image/urf":
            cups.add_driverless_queue(queue, address)
        else:
            # CUPS 2.4.10 makes no PPD for a printer that takes PWG raster alone.
            cups.add_queue(queue, write("pwg.ppd", run("driverless", address).out), device=address)
        assert pages_counted(cups, cups.complete(f"-d {queue} -n 2 -o print-quality=3 inks")) == 2
    assert not re.search("copies.* 2", Path("printer.log").read_text())
    sent = b"".join(path.read_bytes() for path in sorted(Path("jobs").iterdir()))
    assert sent.startswith(opening)
    _, second = raster_pages(write("sent", sent))
    assert_inks(second.picture)


def test_a_printer_that_takes_pdf_too_gets_every_copy(cups):
    """The PPD that cups-filters makes says that the printer makes copies, but none is asked."""
    with ipp_printer("application/pdf,image/urf") as address:
        cups.add_queue("both", write("both.ppd", run("driverless", address).out), device=address)
        cups.complete("-d both -n 3 pages")
    assert not re.search("copies.* 3", Path("printer.log").read_text())
    assert "Pages     9" in run("plotrip info", *Path("jobs").glob("*.urf")).text


def test_a_pdf_queue_applies_each_option_once(cups):
    cups.add_queue("pdf", PDF_PPD, "-o PageSize=A4")
    cups.complete("-d pdf ell")
    sent = cups.output("pdf")
    assert_one_ell(shown(sent))
    assert re.search(b"ENTER LANGUAGE *= *PDF", sent) and b"/Image" not in sent

    cups.complete("-d pdf -o landscape -o mirror -o natural-scaling=50 ell")
    assert_one_ell(shown(cups.output("pdf")), 20, 40)

    job = cups.complete("-d pdf -n 2 -o collate=true -o outputorder=reverse -P 2-3 pages")
    assert page_digits(shown(cups.output("pdf")), DPI) == "3232"
    assert pages_counted(cups, job) == 4

    cups.complete("-d pdf -o number-up=2 -o page=A5 pages")
    first, _ = shown(cups.output("pdf"))
    assert first.width == approx(pixels_in(148, DPI), abs=1)

    assert cups.wait(cups.submit("-d pdf -o page-ranges=9 pages")) == "failed"
    assert cups.output("pdf") == b""


def test_a_pdf_queue_with_a_roll(cups):
    cups.add_queue("pdfroll", write("roll.ppd", edited(ppd("raster"), "cups-raster", "cups-pdf")))
    roll = "-d pdfroll -o media=Roll297mm"
    cups.complete(f"{roll} -o scale=500% ell")
    (picture,) = shown(cups.output("pdfroll"))
    assert picture.size == approx((pixels_in(297, DPI), pixels_in(5 * (80 + BORDERS_MM), DPI)),
                                  abs=1)
    assert_ell(picture, DPI, 200, 400, "top left")

    cups.complete(f"{roll} -o scale=300% ell")
    assert_one_ell(shown(cups.output("pdfroll")), 240, 120)
    cups.complete(f"{roll} -o scale=300% pages")
    assert page_digits(shown(cups.output("pdfroll")), DPI) == "369"


CUSTOM_SIZES = """*MaxMediaWidth: "2600"
*MaxMediaHeight: "99999"
*CustomPageSize True: "pop pop pop <</PageSize[5 -2 roll]>>setpagedevice"
*ParamCustomPageSize Width: 1 points 36 2600
*ParamCustomPageSize Height: 2 points 36 99999
*ParamCustomPageSize WidthOffset: 3 points 0 0
*ParamCustomPageSize HeightOffset: 4 points 0 0
*ParamCustomPageSize Orientation: 5 int 0 0
"""


@pytest.mark.parametrize("language", ["pdf", "postscript"])
def test_each_page_on_a_roll_has_its_own_length(cups, stock, language):
    stock_ppd = Path(PDF_PPD if language == "pdf" else stock / "generic.ppd").read_text("latin-1")
    cups.add_queue("roll", write("roll.ppd", stock_ppd + CUSTOM_SIZES))
    write("set", "".join(f"IN;SP1;PD0,{mm * 40},8000,{mm * 40};PG;" for mm in (300, 600)))
    job = cups.complete("-d roll -o roll=210mm -o outputorder=reverse -o natural-scaling=50 "
                        "-o rotate=0 -t %PDF- set")
    sent = cups.output("roll")
    long, short = shown(sent)
    assert (long.width, short.width) == approx([pixels_in(210, DPI)] * 2, abs=1)
    assert long.height - short.height == approx(pixels_in(150, DPI), abs=2)
    assert pages_counted(cups, job) == 2
    if language == "pdf":
        assert re.search(b"ENTER LANGUAGE *= *PDF\\s+%PDF-1.6", sent) and b"@PJL EOJ" in sent[-99:]
    assert "may still be asked" not in cups.log(job)
    cups.complete("-d roll -o roll=600mm -o media=A5 -o fit -P 1 set")
    assert pixels_in(147, DPI) < shown(cups.output("roll"))[0].height < pixels_in(180, DPI)
    job = cups.complete("-d roll -n 2 -o collate=true -o roll=210mm -o rotate=0 set")
    assert pages_counted(cups, job) == 4


def test_job_control_names_the_longest_page_on_a_roll(cups):
    sizes = CUSTOM_SIZES.replace("pop pop pop <</PageSize[5 -2 roll]>>setpagedevice",
                                 "@PJL SET PAPERLENGTH=\\2<0A>")
    text = re.sub(r"AnySetup (\*PageSize)", r"JCLSetup \1", Path(PDF_PPD).read_text("latin-1"))
    cups.add_queue("pjl", write("pjl.ppd", text + sizes))
    write("tall", "IN;SP1;PD400,24000;")
    cups.complete("-d pjl -o roll=210mm -o rotate=0 tall")
    assert 600 < float(re.search(rb"PAPERLENGTH=([\d.]+)", cups.output("pjl"))[1]) * 25.4 / 72 < 640


def test_a_postscript_queue_applies_each_option_once(cups, stock):
    cups.add_queue("ps", stock / "generic.ppd")
    cups.complete("-d ps -o landscape -o mirror -o natural-scaling=50 ell")
    assert_one_ell(shown(cups.output("ps")), 20, 40)
    for words, digits in (("-o outputorder=reverse -P 2-3", "32"), ("-n 2 -P 2", "22")):
        cups.complete(f"-d ps {words} pages")
        assert page_digits(shown(cups.output("ps")), DPI) == digits


def test_hpgltopdf_alone_makes_the_copies():
    ended = run("hpgltopdf 1 user title 2 page-ranges=2-3 pages")
    assert "PAGE: 4 1\n" in ended.err
    assert page_digits(shown(ended.out), DPI) == "2233"


def test_hpgltopdf_needs_a_temporary_folder(cups):
    assert "needs a temporary file" in run(
        "hpgltopdf 1 user title 1 '' ell", status=1, TMPDIR="missing", PPD=PDF_PPD,
        CUPS_SERVERBIN=cups.folder / "bin").err


def test_raw_jobs_and_pcl_text_pass_byte_for_byte(cups, stock, device):
    """A queue with no filter writes to no file, so the device is a socket."""
    cups.add_queue("native", None, device=device.uri)
    cups.add_queue("driven", ppd("rtl-mono-24"), device=device.uri)
    cups.add_queue("pcl", stock / "laserjet.ppd", device=device.uri)
    write("letter", "\33E\33%0BIN;SP1;PD400,400;LBx\3\33%0ADear reader,\f\33E")
    for queue, file in (("native", "pages"), ("driven -o raw", "pages"), ("pcl", "letter")):
        job = cups.submit(f"-d {queue} {file}")
        assert device.accept().receive() == Path(file).read_bytes()
        assert cups.wait(job) == "completed"


def test_a_cancel_in_mid_page_ends_it_and_the_next_job_prints(cups, device):
    cups.add_queue("slow", ppd("rtl-mono-24"), device=device.uri)
    # The device takes nothing until the cancel, and no buffers hold 50 m of hatching.
    write("long", "BP;IN;SP1;FT3,70,37;PA0,0;RA20000,2000000;")
    job = cups.submit("-d slow long")
    device.accept()
    run(f"cancel {job}")
    end = device.receive()[-200:]
    assert cups.wait(job) == "cancelled" and "job-media-progress=100" not in cups.log(job)
    assert b"\33*rC" in end and b"@PJL EOJ" in end

    job = cups.submit("-d slow pages")
    sent = device.accept().receive()
    assert cups.wait(job) == "completed"
    assert page_digits(drawn_raster(sent), DPI) == "123"


def test_a_class_gives_a_plot_to_the_member_that_is_free(cups, device):
    cups.add_queue("north", ppd("rtl-mono-24"), device=device.uri)
    cups.add_queue("south", ppd("rtl-mono-36"))
    for command in ("lpadmin -p north -c plotters", "lpadmin -p south -c plotters",
                    "cupsenable plotters", "cupsaccept plotters", "cupsdisable south"):
        run(command)

    # A socket job lasts until the device hangs up, which keeps the first member busy.
    first = cups.submit("-d plotters -P 1 pages")
    device.accept()
    run("cupsenable south")
    cups.complete("-d plotters -P 2-3 pages")
    sent = device.receive()
    assert cups.wait(first) == "completed"
    assert page_digits(drawn_raster(sent), DPI) == "1"
    assert page_digits(drawn_raster(cups.output("south")), DPI) == "23"


def test_scans_and_documents_keep_their_scale_and_waste_no_roll(cups):
    write("a3", "BP;IN;PS16800,11880;SP1;PA400,400;RR16000,11000;")
    run("plotrip a3 -o a3.pdf")
    run("plotrip a3 -r 100 --color mono -o a3.tif")
    cups.add_queue("released",
                   write("released.ppd", edited(ppd("designjet-750c"), ".*drawingtortl.*\n", "")))
    for queue, words in [
            ("rtl", "a3.pdf"), ("rtl", "a3.tif"),
            ("released", "-o print-scaling=none -o ColorModel=Gray -o nopdfAutoRotate a3.pdf")]:
        assert pages_counted(cups, cups.complete(f"-d {queue} {words}")) == 1
        assert_ink_mm(cups.output_path(queue), 400, 275, 0.5)
        assert first_page(cups.output_path(queue))["sheet"]["height_mm"] < 298


def test_what_the_scheduler_adds_fails_no_job(cups):
    lacking = edited(ppd("designjet-430"), r"^\*cupsPrintQuality High.*\n", "")
    cups.add_queue("lacking", write("lacking.ppd", lacking))
    cups.complete("-d lacking -o cupsPrintQuality=High -o orientation-requested=0 "
                  "-o ColorModel=RGB ell")
    assert_ink_mm(cups.output_path("lacking"), 80, 40, 0.2)
