"""`plotrip --format hpgl`: the strokes must look like the plot, and keep to the model."""
import itertools
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from pytest import approx

from tests.support.mock_pen import MockPen, pen_after, write_pen_plots
from tests.support.pictures import drawn, picture_of
from tests.support.programs import run, write

GL2 = "BP;IN;SP1;"
STAR = "PU500,500;PM0;PD2000,3500,3500,500,300,2500,3700,2500;PM2;"


class Strokes(NamedTuple):
    text: str
    said: str
    pen: MockPen

    @property
    def length(self):
        return length_of(self.pen.lines)


def length_of(lines):
    return sum(line.length for line in lines)


def strokes_of(model, options, plot):
    ended = run(f"plotrip --format hpgl --plotter {model} -o - {options}", write("in.plt", plot))
    return Strokes(ended.text, ended.err, pen_after(model, ended.out))


@pytest.mark.parametrize("marks", [
    "PU500,500;PD;BZ1000,3500,3000,3500,3500,500;PU2000,1500;CI700;CI500,60;",
    "PE<=O\xcdO\xcdO\xcd\xbf\xbfO\xcd;",
    "LT4,12,1;PU300,300;PD3500,700,3000,3500;PU1500,2000;CI900;LT1,4,1;PU0,3800;PD3900,3800;",
    "PU300,2000;SI0.5,0.8;SL0.3;LBPlot 42 &g\3",
    f"{STAR}FP;",
    f"{STAR}FP1;",
    f"FT4,60,10;PU200,200;RA3800,3800;FT1;TR0;SP0;{STAR}FP;SP1;EP;",
    f"PU200,200;RA3800,3800;TR0;SP0;IW0,0,2500,4000;{STAR}FP1;IW;PW4;PU0,3000;PD3000,3700;",
    f"FT4,150,30;{STAR}FP;",
    "LT2,6,1;FT3,200,100;PU2000,2000;WG1500,20,300;",
    "PW4;LA1,1,2,1;PU500,500;PD1500,3000,2500,500,3500,900;"
    "LA1,4,2,4;PU400,3600;PD3500,3600,3500,2000;",
    "PW3;LA1,2,2,5;PU500,500;EA2000,2000;PU500,3000;PD2000,3400;LA1,3;PU3000,500;PD3400,3400;",
    "PW5;PU2000,2000;CI1200;LT2,20,1;PU200,300;PD3800,300;",
    "IW1000,1000,3000,2500;PU2000,2000;CI900;WG1200,0,90;PW6;PU0,0;PD4000,2600;",
])
def test_every_kind_of_mark_looks_as_it_did(marks):
    write("out.plt", strokes_of("7550a", "", GL2 + marks).text)
    (original,), (redrawn,) = (drawn(f"{name} --window 0,0,100,100mm -r 300 --antialias off")
                               for name in ("in.plt", "out.plt"))
    assert original.size == redrawn.size == (1181, 1181) and original.ink.count >= 1000
    assert original.ink_near(redrawn, 3) >= 0.998 and redrawn.ink_near(original, 3) >= 0.998


def test_hp2xx_sees_the_same_drawing():
    """A 7470A has no circles or rectangles. hp2xx draws them from the original, and reads ours."""
    write("out.plt", strokes_of(
        "7470a", "", "IN;SP1;PU200,200;EA7000,5000;PU3000,2500;CI1500,1;PU5000,1000;PD;"
                     "AA5000,2000,200,1;PU1000,4000;PD2000,4800,6500,4100;PU;").text)
    original, ours = (picture_of(run("hp2xx -q -t -m pbm -d 100 -f -", name).out)
                      for name in ("in.plt", "out.plt"))
    assert ours.ink.width == approx(6800 / 10.16, abs=3)
    assert original.ink_near(ours, 1) > 0.999 and ours.ink_near(original, 1) > 0.999


def test_lengths_are_true_and_the_origin_is_the_model_s():
    line = "IN;SP1;PU0,0;PD4000,0;"
    strokes = strokes_of("7475a", "--speed 10", line)
    assert strokes.length == approx(100 / 0.02488, abs=0.5)
    assert strokes.text == "IN;PS4;VS10;SP1;PU0,0;PD4019,0;PU;SP0;"
    assert strokes_of("7550a", "--force 3", line).text == "IN;FS3;SP1;PU0,0;PD4000,0;PU;SP0;PG;"
    assert "PU-15740,-11280;PD-11740,-11280;" in strokes_of("7585", "--optimize off", line).text
    assert strokes_of("cutter", "--blade-offset 0 --force 80", line).text == (
        "IN;\nFS80;\nSP1;\nPU0,0;\nPD4000,0;\nPU4400,0;\nPU;\n")


def test_a_large_plot_is_refused_unless_fitted_tiled_or_clipped():
    frame = "IN;SP1;PU0,0;EA15000,10000;"
    assert strokes_of("7475a", "--page A3", frame).length == approx(50000 / 0.9952, abs=4)
    assert "too large" in run("plotrip --plotter 7475a -o out.hpgl in.plt", status=1).err
    assert strokes_of("7475a", "--fit", frame).length == approx(11040 * 50 / 15, abs=700)
    clipped = strokes_of("7475a", "--clip", frame)
    assert clipped.length < 2 * (11040 + 7721) and "clipped" in clipped.said
    assert "over the first" in run("plotrip --plotter 7475a --tile auto -o out.hpgl in.plt",
                                   status=1).err
    run("plotrip --plotter 7550a --tile A4 --marks off --overlap 0 -o t%d.hpgl in.plt")
    assert not os.path.exists("out.hpgl")
    tiles = b"".join(path.read_bytes() for path in sorted(Path().glob("t?.hpgl")))
    assert length_of(pen_after("7550a", tiles).lines) == approx(50000, abs=20)


@pytest.mark.parametrize("model, options, pens", [
    ("7475a", "", [5, 2, 3]),
    ("7475a", "--carousel green,none,blue,red", [3, 4, 1]),
    ("7475a", "--pen 1=yellow --pen 3=black", [4, 2, 1]),
    ("7470a", "", [1, 2, 1]),
])
def test_colours_find_their_pens(model, options, pens):
    strokes = strokes_of(model, options, f"{GL2}PC1,0,0,200;PU0,0;PD100,0;SP2;PD200,0;SP3;PD300,0;")
    assert sorted(((line.x0 + line.x1) // 200, line.pen) for line in strokes.pen.lines) == list(
        enumerate(pens))
    assert ("no pen has the colour" in strokes.said) == (model == "7470a")


@pytest.mark.parametrize("model, options, marks, length, slack", [
    ("7550a", "", "FT10,25;PU100,100;RR2400,1200;", 25 * 2400, 5),
    ("7550a", "--carousel black/0.6mm", "FT10,25;PU100,100;RR2400,1200;", 12.5 * 2400, 1205),
    ("7550a", "", "RF1,2,2,1,0,0,1;FT11,1;PU100,100;RR2400,1200;", 50 * 2400, 5),
    ("cutter", "--blade-offset 0 --overcut 2mm", "PW3;PU100,100;RR2400,1200;EP;", 7200 + 80, 1),
])
def test_tones_become_spaced_lines_and_a_blade_takes_outlines(model, options, marks, length, slack):
    assert strokes_of(model, options, GL2 + marks).length == approx(length, abs=slack)


def test_a_solid_area_takes_one_stroke_inside_and_one_for_its_edge():
    assert " 2 lifts" in strokes_of("7550a", "", f"{GL2}PU0,0;RR500,500;").said


def test_an_image_becomes_runs_and_keeps_its_thin_lines():
    """An inch square at 300 dpi: its left half is black, and a fine line runs down the rest."""
    image = ("\33E\33%0BBP;IN;PS4000,4000;\33%0A\33*t300R\33*r304S\33*r0A\33*b1M"
             + "\33*b6W\22\377\11\0\0\20" * 300 + "\33*rC\33E")
    lengths = sorted(line.length for line in strokes_of("7550a", "", image).pen.lines)
    assert lengths[:85] == [0] * 85
    assert lengths[85:] == approx([152 / 300 * 1016 - 12] * 85, abs=12.9)
    write("both.plt", f"{GL2}PD9,9;{image}")
    assert "cannot be cut" in run("plotrip both.plt --plotter cutter -o image.hpgl").err


def test_an_opaque_area_hides_what_is_under_it_but_not_along_it():
    lines = strokes_of("7550a", "",
                       f"{GL2}PU0,500;PD3000,500;PU1000,0;PD1000,1000;SP2;RA2000,0;").pen.lines
    assert length_of(itertools.dropwhile(lambda line: line.pen == 2, lines)) == 2000 + 1000
    merged = strokes_of("7550a", "", f"{GL2}PD100,0;PU;MC1,90;RR500,500;")
    assert merged.length == 100 and "raster operation 90" in merged.said


def test_ordering_is_reported_and_can_be_turned_off():
    plot = "IN;SP1;PU4000,0;PD8000,0;PU0,0;PD2000,0;"
    strokes = strokes_of("7550a", "", plot)
    assert strokes.pen.travel_units == 2000
    assert "pen-up travel 0.05 m (was 0.30 m), 2 lifts (2)" in strokes.said
    assert strokes_of("7550a", "--optimize off", plot).pen.travel_units == 12000


@pytest.mark.parametrize("marks, is_refused", [
    ("PU-9000000,-9000000;RA9000000,9000000;", False),
    ("FT4,0.001,30;PU0,0;RA40000,30000;", False),
    ("LT2,0.0001,1;PU-8000000,500;PD8000000,900;", False),
    ("LT2,3,1;PU-8000000,500;CI8001000;", False),
    ("PW30000;PU-8000000,500;PD8000000,900;", False),
    ("PW0;LT1,0.35,1;FT4,13,45;PU0,0;RA40000,30000;", True),
    ("PW30000;LT1,0.4,1;LA1,4;PU0,500;PD30000,900;", True),
])
def test_endless_strokes_finish_or_are_refused(marks, is_refused):
    """The limit on processor time is generous: these would take hours if work outran the pen."""
    said = run("prlimit --cpu=30 plotrip --plotter 7585 --page A0 --clip -o out.hpgl -",
               stdin=f"BP;PS47000,33000;SP1;{marks}".encode(), status=int(is_refused)).err
    assert ("PLOTRIP_MAX_PEN_" if is_refused else "sheet 1") in said


@pytest.mark.parametrize("options, message", [
    ("", "name the plotter's model"),
    ("--plotter 7475a --swap-pens", "cannot pause for pen changes"),
    ("--plotter 7475a --pen-map 1=7", "stall 7, which holds no pen"),
    ("--plotter 7475a --pen-map 1:2", "as 1=3,2=1"),
    ("--plotter 7475a --feed 5mm", "feed applies only"),
    ("--plotter 7475", "7475a, 7550a"),
    ("--plotter 7470a --page A3", "it takes A4, Letter"),
    ("--plotter 7585 --page 2x1m", "up to 1230 x 927 mm"),
    ("--plotter 7475a --roll 24in", "takes no roll"),
    ("--plotter 7475a --force 2", "that sets the force"),
    ("--plotter 7475a --speed 50", "1 to 38"),
    ("--plotter 7475a --overcut 1mm", "has no blade"),
    ("--plotter 7470a --carousel red,green,blue", "holds 2"),
    ("--plotter bad.plotter", "bad.plotter: line 2: unit takes"),
])
def test_options_that_the_model_cannot_follow_are_refused(options, message):
    write_pen_plots()
    write("bad.plotter", "plotrip-plotter 1\nunit = fine\n")
    assert message in run(f"plotrip --format hpgl {options} zigzag.plt", status=2).err


def test_a_user_can_add_a_profile():
    write("mine.plotter", "plotrip-plotter 1\nunit = 0.1mm\npaper = A4 limits 100,50,2800,2000\n")
    assert run("plotrip --plotter mine.plotter --format hpgl -o - -",
               stdin=b"IN;SP1;PU0,0;PD4000,400;").text == "IN;SP1;PU100,50;PD1100,150;PU;SP0;"


def test_swapping_is_refused_when_the_name_chooses_hpgl_too():
    said = run("plotrip - --plotter 7475a --swap-pens -o a.hpgl", stdin=b"SP7;PD9,9;", status=2).err
    assert "cannot pause for pen changes" in said
