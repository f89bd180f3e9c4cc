"""What the scheduler takes a file for, with our MIME rules beside its own."""
import re

import pytest

from tests.support.programs import TOP, ppd, write

PLOT, RAW = "application/vnd.hp-hpgl", "application/vnd.cups-raw"
TEXT, UNKNOWN = "text/plain", "application/octet-stream"
UEL = "\33%-12345X"
BOX = "SP1;PU0,0;PD400,0,400,400;PU;"
# What follows it comes after all that the scheduler looks at.
GAP = " " * 9000
LONG_PJL = "application/vnd.plotrip-pjl"


def with_pjl(size, language, job):
    """The header names its language after `size` bytes."""
    lines = (f"{UEL}@PJL JOB\n" + f'@PJL SET JOBATTR="{"v" * 40}"\n' * size)[:size - 1]
    return f"{lines.rpartition('@')[0].ljust(size - 1)}\n@PJL ENTER LANGUAGE={language}\n{job}{UEL}"


PLOTS = [
    f"IN;{BOX}",
    "PU0,0;PD400,400;",
    "in;sp1;pu0,0;pd400,400;",
    "\xef\xbb\xbf\r\nIN;\r\nSP1;\r\nPD400,400;\r\n",
    "INSP1PU0 0PD400 400",
    "IN\nSP1\nPU0 0\nPD400 400\n",
    f"?\xd5\4DF;SR1,2;LBtext\3{BOX}",
    "BPINPSNP8PE<=\xbf\xbf\xc4\xc6;",
    f'BP1,"A title";CO "and a comment";IN;{BOX}',
    f"\33.(;\33.I81;;17:\33.N;19:IN;{BOX}",
    f"\33%-1BBP;IN;{BOX}",
    f"\33E\33%-1BIN;{BOX}\33%0A\33*r1A\33*b2WAB\33*rC",
    f"\33E\33%1BBP;IN;{BOX}",
    f"\33E\33%0BIN;{BOX}LBtext\3\33%0A\33E",
    f"{UEL}@PJL JOB\r\n@PJL ENTER LANGUAGE = HPGL2\r\nIN;{BOX}",
    f"{UEL}@PJL JOB\r\n\33%-1BBP;{BOX}",
    f"{UEL}@PJL enter language = hpgl2\r\nIN;{BOX}",
    f"{UEL}@PJL JOB\r\nIN;{BOX}",
    f"\0\0\0{UEL}@PJL ENTER LANGUAGE=HPGL2\r\nIN;{BOX}",
    f"{UEL}@PJL ENTER LANGUAGE=PCL\n\33E\33&l26a1O\33%0B{BOX}\33%0A\f\33E{UEL}",
    f"BeginTicket 2.0\nCopies 1\nEndTicket\n\33%-1BBP;{BOX}",
    f"\33;@:SET VELOCITY=600.END.IN;{BOX}",
    f"\33.C1:IN;{BOX}",
    f"IN;!ST1;!FS80;{BOX}",
    f"IN;DT$;{BOX}",
    f"ZP100,200;AU4;{BOX}",
    f"#800001234IN;{BOX}",
    "?$TSP 2\r\n?$TSR1,2;PA 10, 20;LBtext\3\r\n",
]

CASES = [
    *((PLOT, "a", plot) for plot in PLOTS),
    *((PLOT, "a", with_pjl(size, "HPGL2", BOX)) for size in (2000, 4080, 7990, 19000)),
    (LONG_PJL, "a", with_pjl(30000, "HPGL2", BOX)),
    (LONG_PJL, "a", with_pjl(9000, "PCLXL", ") HP-PCL XL")),
    (RAW, "a", with_pjl(2000, "PCL", "A letter")),
    ("application/postscript", "a", with_pjl(2000, "POSTSCRIPT", "%!PS")),
    (PLOT, "a.txt", f"IN;{BOX}"),
    (PLOT, "a.plt", f"Plot of the first floor\nIN;{BOX}"),
    (TEXT, "a", "PA2750X monitor: in the second drawer.\n"),
    (TEXT, "a", "INSPECTION 12, 13 and 14 May\n"),
    (TEXT, "a", "IN; OUT; shake it all about\n"),
    (TEXT, "a", "CA\nCO\nIN\nPA\nSC\n"),
    (TEXT, "a", f"A plot begins like this:\nIN;{BOX}"),
    (TEXT, "a.plt", "set terminal hpgl\nplot sin(x)\n"),
    (TEXT, "a", "BeginTicket 2.0\nEndTicket\nA letter\n"),
    (TEXT, "a", "CA;CO;IN;PA;SC;\n1;2;3;4;5;\n"),
    ("application/postscript", "a.plt", f"%!PS\n(IN;{BOX}) show"),
    ("application/postscript", "a", f"{UEL}@PJL ENTER LANGUAGE=POSTSCRIPT\n%!PS\n"),
    ("application/pdf", "a.hpgl", f"%PDF-1.4\n{BOX}"),
    ("image/svg+xml", "a", '<?xml version="1.0"?>\n<!-- A plan -->\n<svg width="9"/>'),
    ("image/svg+xml", "a", '\xef\xbb\xbf<svg width="9"/>'),
    (TEXT, "a", "A drawing begins with <svg>\n"),
    ("image/x-cals", "a", "srcdocid: x rpelcnt: 9,9".ljust(2048)),
    (RAW, "a", "\33E\33&l0OA letter\f\33E"),
    (RAW, "a", f"\33E\33&l0O\33%0BIN;{BOX}\33%0AA letter with a box\f\33E"),
    (RAW, "a", f"\33E\33%1BIN;{BOX}\33%0A\33*p300x300YA letter with a box\f\33E"),
    (RAW, "a", f"{UEL}@PJL ENTER LANGUAGE=PCL\n\33E\33%0BIN;{BOX}\33%0AText\33E{UEL}"),
    (RAW, "a", f"\33E\33&l0OA letter\33%0BIN;{BOX}\33%0A\33E"),
    (RAW, "a", f"\33E\33&l0O\33%0BIN;{BOX}\33EA letter\33E"),
    (RAW, "a", f"\33E\33&f1y4X\33%0BIN;{BOX}\33%0A\33E"),
    (RAW, "a", f"\33E\33&l0O\33%0BIN;{BOX}{GAP}\33%0AA letter\33E"),
    (UNKNOWN, "a", f"\33E\33%0BIN;{BOX}LBx\3\33%0A\33(s3BText\33E"),
    (UNKNOWN, "a", f"\33E\33%0BIN;{BOX}LBx\3{GAP}\33%0AText\33E"),
]


@pytest.fixture(scope="module")
def type_of(shared_scheduler):
    shared_scheduler.add_queue("held", ppd("raster"))

    def ask(file):
        job = shared_scheduler.submit(f"-d held -H hold '{file}'")
        return re.search(r"Request file type is (\S+)\.", shared_scheduler.log(job))[1]
    return ask


@pytest.mark.parametrize("kind, name, text", CASES, ids=lambda text: ascii(text)[1:-1][:40])
def test_plots_are_known_by_their_content_and_other_files_keep_their_type(type_of, kind, name,
                                                                          text):
    assert type_of(write(name, text)) == kind


def test_drivers_that_begin_oddly_are_known(type_of):
    files = list(TOP.glob("tests/raster/read/cases/typing-*"))
    assert len(files) >= 2 and {type_of(file) for file in files} == {PLOT}


@pytest.mark.parametrize("model", ["raster", "designjet-750c", "7475a"])
def test_our_queues_draw_a_plot_behind_any_length_of_pjl(shared_scheduler, model):
    shared_scheduler.add_queue(model, ppd(model))
    outputs = []
    for size in 100, 5000, 90000:
        shared_scheduler.complete(f"-d {model} {write('a', with_pjl(size, 'HPGL2', BOX))}")
        outputs.append(shared_scheduler.output(model))
    assert outputs[0] and outputs == outputs[:1] * 3


def test_other_queues_get_a_job_of_unseen_language_as_it_is(shared_scheduler):
    other = re.sub(r".*plotrip-pjl.*\n", "", ppd("designjet-750c").read_text())
    shared_scheduler.add_queue("other", write("other.ppd", other))
    job = shared_scheduler.complete(f"-d other {write('a', with_pjl(9000, 'PCL', 'A letter'))}")
    assert re.findall(r"Started filter \S*/(\S+)", shared_scheduler.log(job)) in ([], ["gziptoany"])
