"""
Every option, where it acts and where it cannot. The output is the judge: it changes just where
there is no warning. The options are those of the manual, which test_options.c holds to the tables.
"""
import re
import socket
import threading
from pathlib import Path

import pytest

from tests.support.drawings import pdf, plot, write_scan
from tests.support.programs import option_table, run, run_filter, without_provenance, write

PROGRAMS = {option.name: option.programs for option in option_table()}

PIXELS = "a.plt -r 40 --format ppm"
PAPER = f"{PIXELS} --page 60x30mm"
TILES = f"{PIXELS} --tile 60x60mm --scale 300%"
SCAN = "scan.tif -r 40 --format ppm"
PDF = "a.plt --format pdf"
PENS = "a.plt --format hpgl --plotter 7475a"
BLADE = "a.plt --format hpgl --plotter cutter"
PREVIEW = f"{PIXELS} --plotter 7475a"

# The option, the jobs that it acts on, and those that it cannot act on.
CONVERSIONS = [
    ("format pgm", [PIXELS], []),
    ("printer designjet-430", [PIXELS], []),
    ("resolution 50", ["a.plt", "shaded.pdf --format svg"],
     [PDF, PENS, "a.pdf --format svg", "scan.tif --format pdf"]),
    ("size 50", ["a.plt"], ["a.plt --format dxf", "a.plt --format rtl"]),
    ("color gray", [PIXELS, PDF], [PENS, "a.plt --format pbm"]),
    ("gamma 2000", [PIXELS, PDF], [PENS]),
    ("brightness 150", [PIXELS], [PENS]),
    ("negative", [PIXELS, PDF], [PENS]),
    ("antialias on", ["a.plt"], [PDF, f"{PIXELS} --color mono"]),
    ("pdfa", [PDF, "a.plt"], [PIXELS]),
    ("page A5", [PIXELS], []),
    ("fit", [f"{PIXELS} --page A5"], []),
    ("clip", [PAPER], []),
    ("shrink off", [PAPER], [PIXELS]),
    ("background red", [PIXELS, PDF], [PENS]),
    ("width 30mm", [PIXELS, SCAN], []),
    ("height 30mm", [PIXELS, PENS], []),
    ("scale 50%", [PIXELS, SCAN], []),
    ("rotate 90", [PIXELS], []),
    ("mirror", [PIXELS], []),
    ("margin 9mm", [PIXELS], []),
    ("window 0,0,9,9mm", [PIXELS], []),
    ("pages 1", [PIXELS], []),
    ("tile 50x50mm", [PIXELS], []),
    ("overlap 2mm", [TILES], [PIXELS, PAPER]),
    ("skip-empty", [TILES], [PAPER]),
    ("tile-map", [TILES], [PIXELS, f"{PIXELS} --tile A4"]),
    ("roll 99mm", [PIXELS], []),
    ("nest", [f"{PIXELS} --page A4"], []),
    ("gap 30mm", [f"{PIXELS} --roll 70mm --nest", f"{BLADE} --copies 2"], [PAPER, PENS]),
    ("marks off", [TILES, f"{PIXELS} --page A4 --nest"], [PAPER]),
    ("stamp text", [PIXELS, SCAN], []),
    ("pens red.pens", [PIXELS], [SCAN, "seven.plt"]),
    ("pen 1=red", [PIXELS, "a.dmpl"], [SCAN, "seven.plt", "a.pdf"]),
    ("min-width 2mm", [PIXELS, PDF, PENS, "a.pdf"], [SCAN, "image.rtl", BLADE]),
    ("all-black", [PIXELS], [SCAN]),
    ("plotter 7475a", [PIXELS], []),
    ("carousel blue", [PENS, PREVIEW], [PIXELS]),
    ("pen-map 1=4", [PENS], [PIXELS, "scan.tif --format hpgl --plotter 7475a"]),
    ("swap-pens", [f"{PREVIEW} --pen 1=#00b0b0"], [PIXELS, f"{PIXELS} --plotter cutter"]),
    ("show-travel", [PREVIEW], [PIXELS, PENS]),
    ("optimize off", [PENS], [PDF]),
    ("speed 5", [PENS], [PIXELS]),
    ("force 50", [BLADE], [PIXELS]),
    ("blade-offset 1mm", [BLADE], [PIXELS]),
    ("overcut 3mm", [BLADE], [PIXELS]),
    ("repeat 2", [BLADE], [PIXELS]),
    ("weed 3mm", [BLADE], [PIXELS]),
    ("feed 50mm", [BLADE], [PIXELS]),
    ("dialect hpgl2", [PIXELS], [SCAN]),
    ("encoding CP1251", [PIXELS], [SCAN, "seven.plt"]),
    ("p1p2 0,0,900,900", ["scaled.plt"], [SCAN, "a.dmpl"]),
    ("palette pure", [PIXELS], [SCAN, f"{PIXELS} --dialect hpgl2"]),
    ("repair off", ["doubled.plt"], [SCAN]),
    ("copies 2", [PIXELS], []),
    ("collate", [f"{PIXELS} --copies 2"], [PIXELS]),
    ("page-ranges 2", [PIXELS], []),
    ("page-set odd", [PIXELS], []),
    ("outputorder reverse", [PIXELS], []),
    ("orientation-requested 6", [PIXELS], [f"{PIXELS} --rotate 0"]),
    ("landscape", [PIXELS], [f"{PIXELS} --rotate 0"]),
    ("number-up 2", [PAPER], []),
    ("number-up-layout rlbt", [f"{PAPER} --number-up 4"], [PAPER]),
    ("scaling 50", [PAPER], []),
    ("natural-scaling 50", [PIXELS], []),
    ("print-scaling fit", [f"{PIXELS} --page A5"], [PIXELS, f"{PAPER} --scale 20%"]),
    ("fitplot", [f"{PIXELS} --page A5"], []),
    ("fit-to-page", [f"{PIXELS} --page A5"], []),
    ("blackplot", [PIXELS], [SCAN]),
    ("penwidth 2000", [PIXELS], [SCAN, BLADE, "wide.plt"]),
]

# These change no output, or not that alone. Each is quiet in its first command only.
SEND = "send a.plt --plotter cutter --flow none --paper-wait 0 --port"
COMMANDS = [
    ("output b.png", "seven.plt"),
    ("directory o", "a.plt"),
    ("contact-sheet c.html", "a.plt"),
    ("skip-existing", "a.plt", "seven.plt -o -", "a.plt --update"),
    ("update", "a.plt", "seven.plt -o -", "a.plt --contact-sheet c.html"),
    ("overwrite", "a.plt", "seven.plt -o -"),
    ("with-scans", "info in", "info a.plt", "a.plt"),
    ("line-algorithm period", "a.plt", f"{PDF} -d o", "scan.tif"),
    ("curve-algorithm hybrid", "a.plt", f"{PDF} -d o"),
    ("threads 1", "a.plt"),
    ("strict", "seven.plt"),
    ("json", "info a.plt"),
    ("labels", "info a.plt"),
    ("help", ""),
    ("version", ""),
    ("native", f"{SEND} /dev/null"),
    ("port /dev/null", f"{SEND} /dev/zero"),
    ("baud 1200", f"{SEND} /dev/null", f"{SEND} SOCKET"),
    ("framing 7e1", f"{SEND} /dev/null", f"{SEND} SOCKET"),
    ("flow none", f"{SEND} /dev/null"),
    ("resume 2", f"{SEND} /dev/null"),
    ("paper-wait 0", f"{SEND} /dev/null"),
    ("reply-timeout 1", f"{SEND} /dev/null"),
    ("margin 9mm", f"{SEND} /dev/null", f"{SEND} /dev/null --native"),
    ("optimize off", f"{SEND} /dev/null", f"{SEND} /dev/null --native"),
    ("min-width 1mm", f"{SEND} /dev/null --plotter 7475a --pages 1", f"{SEND} /dev/null",
     f"{SEND.replace('a.plt', 'scan.tif')} /dev/null "
     "--plotter 7475a"),
    ("tolerance 1mm", "compare a.plt a.plt"),
    ("all-black", "info a.plt", "info scan.tif"),
    ("negative", "a.plt --contact-sheet c.html -d o", "a.plt --contact-sheet c.html"),
]
ONLY_IN_PRINT_JOBS = ["multiple-document-handling", "sides"]


@pytest.fixture(autouse=True)
def inputs(folder):
    write("wide.plt", "BP;IN;PW1;SP1;PD900,900;")
    write("a.plt", "IN;SP1;PA0,0;PD2000,1600;PU;SP3;PA2000,200;CI150;PA100,1200;LB\xc4b\3"
          "SP1;PA0,900;PD99,900;PG;SP4;PA0,0;PD900,0,0,400,0,0;PG;")
    write("seven.plt", "IN;SP7;PD400,400;")
    write("scaled.plt", "IN;SP1;SC0,9,0,9;PD1,1;")
    write("doubled.plt", "IN;SP1;PA0,0;PD400..5,400,900,0;")
    write("a.dmpl", ";:H A L0 ECN U0,0 D400,400 @")
    write("image.rtl", "\033E\033*r1A\033*b1W\xff\033*rC")
    write("a.pdf", pdf())
    write("shaded.pdf", pdf(b"/S sh", b"/Shading<</S<</ShadingType 2/ColorSpace/DeviceGray"
                            b"/Coords[0 0 99 0]/Function<</FunctionType 2/Domain[0 1]/N 1>>>>>>"))
    write("red.pens", "1 red")
    write("in/a.plt", plot())
    write_scan()


def idle_options(said):
    return re.findall(r"(?:--|-o )([-a-z0-9]+) has no effect", said)


def test_every_option_is_tried():
    """But for those that only listen takes, which its own tests try."""
    tried = {row[0].split()[0] for row in CONVERSIONS + COMMANDS} | set(ONLY_IN_PRINT_JOBS)
    assert tried == {name for name, programs in PROGRAMS.items() if programs != ("listen",)}


def convert(job):
    """Where the output holds one page, it is the first."""
    is_paged = re.search("format (ppm|pdf|pbm|hpgl --plotter cutter)", job)
    ended = run(f"plotrip {job} -o - {'' if is_paged else '--page-ranges 1'}", status=None)
    return ended.status, without_provenance(ended.out), ended.err


@pytest.mark.parametrize("option, acts_on, idle_on", CONVERSIONS,
                         ids=[row[0] for row in CONVERSIONS])
def test_an_option_changes_the_output_or_is_warned_of(option, acts_on, idle_on):
    for job in acts_on + idle_on:
        *before, said_before = convert(job)
        *after, said = convert(f"{job} --{option}")
        assert before[0] == 0 and idle_options(said_before) == [], said_before
        assert after[0] == 0 or option == "shrink off", said
        assert idle_options(said) == ([option.split()[0]] if job in idle_on else []), job
        assert (before == after) == (job in idle_on), job


@pytest.fixture
def listener():
    """The address of a plotter that takes everything."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        def take():
            with server.accept()[0] as connection:
                while connection.recv(9999):
                    pass
        threading.Thread(target=take, daemon=True).start()
        yield f"127.0.0.1:{server.getsockname()[1]}"
        socket.create_connection(server.getsockname()).close()


@pytest.mark.parametrize("row", COMMANDS, ids=[row[0] for row in COMMANDS])
def test_an_option_of_a_command(row, listener):
    option, quiet, *idle = row
    assert idle_options(run(f"plotrip {quiet} --{option}").err) == []
    for command in idle:
        said = run(f"plotrip {command.replace('SOCKET', listener)} --{option}").err
        assert idle_options(said) == [option.split()[0]], command


@pytest.mark.parametrize("name", [name for name in PROGRAMS if name not in (
    "output", "directory", "contact-sheet", "stamp")])
def test_a_wrong_value_is_an_error_whatever_the_output(name):
    commands = {"convert": "a.plt", "info": "info a.plt", "compare": "compare a.plt a.plt",
                "send": f"{SEND} /dev/null", "listen": "listen"}
    if command := commands.get(PROGRAMS[name][0]):
        said = run(f"plotrip {command} --{name}=nonsense", status=None)
        assert said.status != 0 and "nonsense" in said.err and not Path("a-page1.png").exists()
    only_in_commands = ("skip-existing update overwrite with-scans strict json labels help version "
                        "plotter resolution tolerance pause pause-only").split()
    for program in ("hpgltoraster", "rastertortl") if name not in only_in_commands else ():
        said = run_filter(program, "designjet-750c", f"{name}=nonsense", "a.plt", status=1)
        assert re.search(f"ERROR: .*{name}", said.err) and said.out == b"", program


def test_a_flag_that_is_off_asks_for_nothing():
    assert run("plotrip seven.plt --tile-map --tile-map=off --strict").err == ""


def test_strict_makes_a_failure_and_leaves_no_output():
    for words in ("seven.plt --weed 1mm", "scan.tif --min-width 1mm", "in --weed 1mm"):
        assert "--strict" in run(f"plotrip {words} -d o --strict", status=1).err
        assert not list(Path(".").glob("o/*"))


def test_a_batch_tells_once():
    said = run("plotrip a.plt seven.plt scan.tif image.rtl -d o -r 20 --weed 1mm --all-black").err
    assert idle_options(said) == ["weed", "all-black"]
    assert "--all-black has no effect on scan.tif and 1 more: the input has only pixels" in said
    run("plotrip a.plt scan.tif -d o -r 20 --all-black --strict")
    run("plotrip image.rtl scan.tif -d o -r 20 --all-black --strict", status=1)


def test_pdfa_implies_pdf():
    for words, name in (("-d o", "o/seven.pdf"), ("-o plain", "plain")):
        run(f"plotrip seven.plt --pdfa --strict {words}")
        assert re.search(rb"(?s)^%PDF.*pdfaid:part", Path(name).read_bytes())


def test_a_picture_too_large_for_viewers_is_told_of():
    write("long.plt", "IN;SP1;PD120000,400;")
    assert re.search("35\\d+ x .*--size.*PDF", run("plotrip long.plt --strict").err)
    assert run("plotrip long.plt -r 200").err == run("plotrip long.plt --format tiff").err == ""
