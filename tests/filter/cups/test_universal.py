"""Queues under cups-filters 2.

Its filter `universal` is stood in for by one that keeps its contract: it joins the usual types at
no cost, and refuses a job whose own type it does not know.
"""
import os
import re
from pathlib import Path

import pytest

from tests.filter.cups.figures import FIGURES, document_in
from tests.filter.cups.ipp_printer import ipp_printer
from tests.support.programs import assert_ink_mm, cups_folder, ppd, run, write
from tests.support.scheduler import PDF_PPD, Scheduler, make_stock_ppds

pytestmark = pytest.mark.usefixtures("figures")

STAND_IN = """#!/bin/sh
[ $CONTENT_TYPE = application/pdf ] || { echo 'ERROR: unsupported type' >&2; exit 1; }
filters=$(dirname $(readlink -f $CUPS_SERVERBIN/filter/pdftopdf))
case $FINAL_CONTENT_TYPE in
*pdf) exec $filters/pdftopdf "$@" ;;
*postscript) $filters/pdftopdf "$@" | $filters/pdftops "$1" "$2" "$3" "$4" "$5" ;;
*) $filters/pdftopdf "$@" | $filters/gstoraster "$1" "$2" "$3" "$4" "$5" ;;
esac
"""
JOINT = "application/vnd.universal-input"
JOINED = ["application/pdf", "application/vnd.cups-pdf", "application/vnd.cups-postscript",
          "application/postscript", "application/PCLm", "image/pwg-raster", "image/urf"]


def install_stand_in(root):
    write(f"{root}{cups_folder('serverbin')}/filter/universal", STAND_IN).chmod(0o755)
    mime = cups_folder("datadir") / "mime"
    write(f"{root}{mime}/cupsfilters.types",
          (mime / "cupsfilters.types").read_bytes() + f"{JOINT}\n".encode())
    write(f"{root}{mime}/cupsfilters-universal.convs",
          "".join(f"{kind} {JOINT} 0 -\n{JOINT} {kind} 0 universal\n" for kind in JOINED)
          + f"text/plain {JOINT} 0 -\n{JOINT} application/vnd.cups-raster 0 universal\n")
    return root


@pytest.fixture
def cups(folder, monkeypatch):
    monkeypatch.setenv("OTHER_CUPS_FILTERS",
                       os.environ.get("OTHER_CUPS_FILTERS") or str(install_stand_in(folder)))
    with Scheduler(folder / "cups") as scheduler:
        yield scheduler


def filters_of(cups, job):
    return re.findall(r"Started filter \S*/(\w+)", cups.log(job))


def pages_printed(file, copies):
    """`copies` is the match of what the printer was asked for, if it was."""
    pages = re.search(r"Pages +(\d+)", run("plotrip info", file).text)
    return int(pages[1]) * int(copies[1] if copies else 1)


def test_each_kind_of_queue_prints_every_copy_at_true_scale(cups, folder):
    stock = make_stock_ppds(folder / "stock", "sample", "cupsfilters")
    queues = {"pdf": PDF_PPD, "postscript": stock / "generic.ppd", "rtl": ppd("designjet-750c")}
    for queue, description in queues.items():
        cups.add_queue(queue, description)
        cups.complete(f"-d {queue} -n 3 -o rotate=0 ell")
        sent = cups.output(queue)
        write("sent", sent if queue == "rtl" else document_in(sent))
        assert pages_printed("sent", re.search(rb"(?:QTY=|COPIES=|NumCopies )(\d+)", sent)) == 3
        assert_ink_mm("sent", 80, 40, 0.8)
    cups.add_queue("text", stock / "textonly.ppd")
    cups.complete("-d text ell")
    assert FIGURES["ell"].encode() in cups.output("text")


@pytest.mark.parametrize("types", ["application/pdf", "image/pwg-raster",
                                   "application/pdf,image/pwg-raster"])
def test_an_ipp_printer_is_told_the_tray_the_sides_and_the_format(cups, types):
    with ipp_printer(types) as address:
        cups.add_queue("ipp", write("ipp.ppd", run("driverless", address).out), device=address)
        cups.complete("-d ipp -n 2 -o sides=two-sided-short-edge -o InputSlot=Photo "
                      "-o print-quality=3 -P 1-2 pages")
    told = Path("printer.log").read_text().partition("operation-id=Create-Job")[2]
    assert "sides (keyword) two-sided-short-edge" in told and "media-source=photo" in told
    assert re.search(r"document-format \(mimeMediaType\) (\S+)", told)[1] in types
    (sent,) = (path for path in Path("jobs").iterdir() if path.suffix != ".prn")
    assert pages_printed(sent, re.search(r"copies \(integer\) (\d+)", told)) == 4


def test_other_jobs_meet_none_of_our_filters(cups, folder):
    cups.add_queue("ps", make_stock_ppds(folder / "stock", "sample") / "generic.ppd")
    run("plotrip ell --page A4 -o ell.pdf")
    assert filters_of(cups, cups.complete("-d ps ell.pdf")) == ["universal"]
    assert filters_of(cups, cups.complete("-d ps ell")) == ["hpgltoprinter"]
