"""Fine dashes and hatching, against the share of the paper that the file's numbers cover."""
import pytest
from pytest import approx

from tests.support.pictures import picture_of
from tests.support.programs import run, write

SHEET = "BP;IN;PS1016,1016;SP1;"
AREA, LINE = "PA0,0;RA1016,1016;", "PA0,508;PD1016,508;"
COVERS = {
    "dots": ("PW0.169;LT1,0.677,1;FT3,27.1,0;" + AREA, 0.055),
    "dashed hatch": ("PW0.254;LT2,0.677,1;FT3,20.3,0;" + AREA, 0.25),
    "finely dashed hatch": ("PW1;LT2,0.02,1;FT3,80,30;" + AREA, 0.25),
    "merged hatch": ("MC1;PW1;LT2,0.02,1;FT3,80,30;" + AREA, 0.25),
    "overlapping hatch": ("PW1;UL2,20,80;LT2,3.8,1;FT3,1,0;" + AREA, 0.4),
    "fine overlapping hatch": ("PW1;UL2,20,80;LT2,0.02,1;FT3,1,0;" + AREA, 0.4),
    "close hatch": ("PW0.026;FT3,1.5,30;" + AREA, 0.69),
    "fine dashes": ("PW20;LT2,0.02,1;" + LINE, 0.5),
    "merged dashes": ("MC1;PW20;LT2,0.02,1;" + LINE, 0.5),
    "dashes of a wide pen": ("PW200;LT2,1.9,1;" + LINE, 0.5),
    "dashes that caps close": ("PW20;LA1,4;LT2,0.02,1;" + LINE, 1)}


def output(options):
    return run(f"plotrip a.plt -o - {options}").out


def antialiased():
    return run("pngtopnm", stdin=output("--format png -r 96 --antialias on")).out


def from_pdf():
    return run("mutool draw -r 1200 -F pgm -o -", write("a.pdf", output("--format pdf"))).out


def from_svg():
    return run("pngtopnm", stdin=run("rsvg-convert -b white -d 900 -p 900",
                                     stdin=output("--format svg")).out).out


WAYS = {"300 dpi": lambda: output("--format pbm -r 300"),
        "600 dpi": lambda: output("--format pgm -r 600 --antialias off"),
        "antialiased": antialiased, "pdf": from_pdf, "svg": from_svg}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", COVERS)
def test_the_tone_is_what_the_file_says(name, way):
    plot, cover = COVERS[name]
    write("a.plt", SHEET + plot)
    page = picture_of(WAYS[way]())
    middle = page.crop(*(page.width * tenths // 10 for tenths in (2, 2, 6, 6)))
    assert 1 - middle.mean()[0] / 255 == approx(cover, rel=0.1, abs=0.02)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name, count", [("overlapping hatch", 13), ("dashes of a wide pen", 13)])
def test_stripes_that_can_be_seen_are_drawn(name, count, way):
    write("a.plt", SHEET + COVERS[name][0])
    page = picture_of(WAYS[way]())
    row = page.crop(0, page.height // 2, page.width, 1).planes[0]
    assert (b"0" + row.translate(b"1" * 128 + b"0" * 128)).count(b"01") == approx(count, abs=1)


def test_a_wide_dotted_fill_has_every_dot():
    """At 254 dpi a pixel is 4 units."""
    write("a.plt", "BP;IN;PS16000,160;SP1;PW0.1;LT1,0.4,1;FT3,16,0;AC2,2;PA0,0;RA16000,160;")
    page = picture_of(output("--format pbm -r 254")).crop(4, 4, 3960, 32)
    assert page.ink.count == 990 * 8 and b"11" not in page.mask
