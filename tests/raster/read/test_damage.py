"""A document that is damaged or cut short earns a warning, and a whole one earns none."""
import gzip
import zlib

import pytest

from tests.support.drawings import pdf, plot, stream
from tests.support.programs import run, run_filter, write

LINES = b"".join(b"%d 10 m %d 90 l S\n" % (i, i * 7 % 90) for i in range(90))
IMAGE = b"/Subtype/Image/Width 50/Height 50/BitsPerComponent 8/ColorSpace/DeviceGray"
PAGE = "%%Page: {0} {0}\n9 9 moveto 90 90 lineto stroke\nshowpage\n"
PAGES = "".join(PAGE.format(number) for number in (1, 2, 3))
HEAD = "%!PS-Adobe-3.0\n%%Pages: 3\n%%EndComments\n"
INCLUDED = "%%BeginDocument: a.eps\n%!PS-Adobe-3.0 EPSF-3.0\n%%Pages: 9\n%%EOF\n%%EndDocument\n"
UEL = "\033%-12345X"
PJL = f'{UEL}@PJL JOB NAME="a"\r\n@PJL ENTER LANGUAGE=HPGL2\r\nBP;'
PJL_END = f"{UEL}@PJL EOJ\r\n{UEL}"


def with_image(image):
    return pdf(LINES + b"99 0 0 99 0 0 cm/I Do", b"/XObject<</I 4 0 R>>", [image])


DAMAGED = {
    "plot that ends in zeros": "IN;SP1;PD0,400,400,4" + "\0" * 4096,
    "plot with a hole of zeros": "IN;SP1;PD0,400," + "\0" * 4096 + "400,0;SP0;",
    "plot with a hole after an instruction": "IN;SP1;PD0,400;PU;" + "\0" * 4096 + "00,0;SP0;",
    "plot with a hole in encoded points": "IN;SP1;PE7O`O`" + "\0" * 4096 + "O_O`;SP0;",
    "plot with a hole in a label": "IN;SP1;LBPump" + "\0" * 4096 + "house\3SP0;",
    "postscript that ends as its last page begins": HEAD + PAGE.format(1) + PAGE.format(2)
    + "%%Page: 3",
    "pdf without its table": pdf(LINES)[:-150],
    "pdf without an image": pdf(LINES + b"/I Do"),
    "pdf with half an image": with_image(stream(b"a" * 99, IMAGE)),
    "pdf with a bad JPEG": with_image(stream(b"a" * 99, IMAGE + b"/Filter/DCTDecode")),
    "pdf with half a stream": pdf(b"/F Do", b"/XObject<</F 4 0 R>>", [stream(
        zlib.compress(LINES)[:200], b"/Subtype/Form/BBox[0 0 99 99]/Filter/FlateDecode")]),
    "pdf whose report follows 900 pages": pdf(page_count=900)[:-150],
    "postscript without its last page": HEAD + PAGES[:-len(PAGE.format(3))],
    "postscript cut in its last page": HEAD + PAGES[:-len("showpage\n")],
    "postscript with CR for line ends": (HEAD + PAGES[:-len("showpage\n")]).replace("\n", "\r"),
    "postscript without the trailer that it promises": HEAD.replace(": 3", ": (atend)") + PAGES,
    "postscript cut after an included file": HEAD + PAGE.format(1) + INCLUDED,
    "postscript in gzip that is cut": gzip.compress(b"%!\n9 9 9 9 rectfill showpage\n")[:-4],
    "pjl job with no end": PJL + plot(),
    "pjl job with no end, after a whole one": PJL + plot() + PJL_END + PJL + plot(),
    "pcl in pjl with no end": f"{UEL}@PJL ENTER LANGUAGE=PCL\n\033E\033%0B{plot()}\033%0A",
}

WHOLE = {
    **{f"plot padded to a block after {end!r}": f"IN;SP1;PD0,400{end}" + "\0" * 4096
       for end in (";", "\r\n", ";SP0", ";PU")},
    "two plots, the first padded": "IN;SP1;PD0,400;PG;" + "\0" * 4096 + "IN;SP1;PD400,0;",
    "pdf": pdf(LINES),
    "pdf with a slip that costs nothing": pdf(b"q q " + LINES),
    "pdf with a font named Error": pdf(b"BT/F 9 Tf 9 9 Td(a)Tj ET", b"/Font<</F<</Type/Font"
                                       b"/Subtype/TrueType/BaseFont/Error>>>>"),
    "postscript": HEAD + PAGES + "%%Trailer\n%%EOF\n\4",
    "postscript that speaks of errors": "%!\n(Loading error handler) = 9 9 9 9 rectfill showpage",
    "postscript with no trailer": HEAD + PAGES,
    "postscript with an included file": HEAD + INCLUDED + PAGES + "%%EOF",
    "postscript with no comments": "%!\n/page {showpage} def 9 9 9 9 rectfill page",
    "eps whose box is at its end": "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: (atend)\n"
                                   "9 9 9 9 rectfill showpage\n%%Trailer\n%%BoundingBox: 0 0 99 99",
    "pjl job": PJL + plot() + PJL_END,
    "pjl job with no EOJ": PJL + plot() + UEL,
    "pjl job with padding": PJL + plot() + PJL_END + "\0" * 99 + "\r\n",
}


@pytest.mark.parametrize("name", DAMAGED)
def test_damage_is_told(name):
    write("in", DAMAGED[name])
    assert "cut short" in run("plotrip in -r 10 -o a.tif").err
    assert "cut short" in run("plotrip info --strict in", status=1).err


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_document_earns_no_word(name):
    write("in", WHOLE[name])
    assert run("plotrip in -r 10 -o a.tif --strict").err == ""


@pytest.mark.parametrize("pages", ["--pages 1", "--page-ranges 1"])
def test_damage_is_told_when_only_the_first_pages_are_wanted(pages):
    write("damaged", pdf(LINES + b"/I Do", page_count=3))
    write("whole", pdf(LINES, page_count=3))
    assert "damaged" in run(f"plotrip damaged {pages} -o a.png --strict", status=1).err
    run(f"plotrip whole {pages} -o a.png --strict")


def test_a_filter_tells_the_scheduler():
    write("in", DAMAGED["pdf without its table"])
    assert "WARNING: the document is damaged" in run_filter("drawingtortl", "designjet-430", "",
                                                            "in").err


@pytest.mark.parametrize("form", ["png", "tiff", "pdf", "pwg", "cups", "rtl"])
def test_our_own_outputs_are_not_taken_for_whole_wherever_they_are_cut(form):
    whole = run(f"plotrip - -r 30 --format {form}" if form != "pdf" else "plotrip - --format pdf",
                stdin=plot(size=2000).encode()).out
    # After this come only the provenance and the words that close the file.
    end = min(whole.rfind(each) % len(whole) for each in (b"Plotrip output", b"@PJL EOJ")) - 40
    for size in range(1, end, end // 12):
        assert run("plotrip info --strict -", stdin=whole[:size], status=1).err, size
