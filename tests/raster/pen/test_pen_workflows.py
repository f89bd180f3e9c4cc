"""Pens and blades as their owners use them, judged by the instructions that are sent."""
import pytest
from pytest import approx

from tests.support.mock_pen import Line
from tests.support.mock_plotter import MockPlotter
from tests.support.pictures import Picture, picture_of
from tests.support.programs import run, run_filter, write

SQUARES = ("IN;SP1;PU-4000,-4000;PD4000,-4000,4000,4000,-4000,4000,-4000,-4000;"
           "SP2;PU0,0;PD2000,0,2000,2000;")
DECAL = "IN;SP1;PU0,0;PD4000,0,4000,2000,0,2000,0,0;"
PLAIN_CUTTER = "cutter --blade-offset 0 --overcut 0"


def converted(plot, plotter):
    return run(f"plotrip --format hpgl -o - --plotter {plotter}", write("a.plt", plot))


def sent(plot, plotter):
    return converted(plot, plotter).text.replace("\n", "")


@pytest.mark.parametrize("plotter", ["draftmaster", "7550a --fit"])
def test_colours_plotted_in_turn_are_in_register(plotter):
    alone = sent(SQUARES, f"{plotter} --pen 1=off")
    start = alone.index("SP2;")
    assert alone[start : alone.index("PU;", start)] in sent(SQUARES, plotter)


def test_a_file_made_for_the_plotter_stays_in_place_and_a_move_is_told():
    assert "SP2;PU0,0;PD2000,0,2000,2000;" in sent(SQUARES, "draftmaster")
    assert sent("IN;PS0;SP1;PU2000,2000;PD12000,7000;", "7475a") == (
        "IN;PS0;SP1;PU2000,2000;PD12000,7000;PU;SP0;")
    assert "PU0,0;PD11040,7721;" in sent("IN;SP1;PU0,0;PD11040,7721;", "7475a")
    assert "moved by 100.0, 100.0 mm" in converted(SQUARES, "7475a --page A3").err
    assert "turned" in converted("IN;SP1;PD0,9000;", "7475a").err


def test_pens_go_to_their_stalls():
    ended = converted("IN;SP1;PD0,99;SP2;PD99,99;SP3;PD99,0;",
                      "7550a --optimize off --carousel blue,blue,pink --pen-map 1=3")
    assert ended.text == (
        "IN;SP3;PU0,0;PD0,99;PU;SP2;PU0,99;PD99,99;PU;SP3;PU99,99;PD99,0;PU;SP0;PG;")
    assert "pen 1 in stall 3, pen 2 in stall 2, pen 3 in stall 3" in ended.err
    assert "SP2;" in sent("BP;IN;PC1,255,0,0;SP1;PD0,99;", "7550a")
    assert sent("IN;SP1;PU0,0;PD2000,0;", "7550a --scale 500%") == (
        "IN;SP1;PU0,0;PD10000,0;PU;SP0;PG;")


def test_each_pen_keeps_its_speed_and_force():
    plot = "IN;SP1;VS5;FS2;PD0,99;SP2;VS2.5;FS;PD99,99;"
    assert sent(plot, "7550a --optimize off") == (
        "IN;SP1;VS5;FS2;PU0,0;PD0,99;PU;SP2;VS2.5;FS;PU0,99;PD99,99;PU;SP0;PG;")
    assert "SP1;VS20;" in sent(plot, "7550a --carousel black@20,red")
    assert "VS" not in sent(plot, "7550a --speed 9").removeprefix("IN;VS9;")


def test_decals_lie_side_by_side_and_the_vinyl_is_fed():
    text = sent(DECAL, f"{PLAIN_CUTTER} --roll 120mm --copies 3 --gap 10mm --feed 25mm")
    assert "4000,4400;" in text and "8400,2000;" in text and "PU9400,0;PU;" in text
    assert sent("IN;SP1;PD400,0;", f"{PLAIN_CUTTER} --repeat 2 --weed 1mm --feed off") == (
        "IN;SP1;PU40,40;PD440,40;PU40,40;PD440,40;PU480,0;PD480,80;PD0,80;PD0,0;PD480,0;"
        "PD480,80;PD0,80;PD0,0;PD480,0;PU;")
    assert sent("IN;SP1;PD400,0;PG;PU0,0;PD0,400;", PLAIN_CUTTER) == (
        "IN;SP1;PU0,0;PD400,0;PU800,0;PU;PU;SP1;PU800,0;PD800,400;PU1200,0;PU;")


def test_the_preview_is_what_another_program_makes_of_the_output():
    """hp2xx crops to the ink, so the two are compared at one size."""
    write("a.plt", "IN;SP1;PA0,0;EA6000,4000;PA2000,2000;CI1500;LT2;PD6000,0;PU;"
                   "SI1,1.5;PA3800,2500;LBAb\3")
    run("plotrip a.plt --plotter 7550a -o a.hpgl")
    theirs = picture_of(run("hp2xx -q -t -d 100 -m pbm -f - a.hpgl").out).cropped_to_ink()
    gray = picture_of(
        run("plotrip a.plt --plotter 7550a -r 100 --antialias off --format pgm -o -").out)
    only_dark = bytes(0 if level < 0.3 * 255 else 255 for level in range(256))
    ours = Picture(*gray.size, [gray.planes[0].translate(only_dark)]).cropped_to_ink()
    assert ours.width == approx(theirs.width, abs=2)
    assert ours.ink_near(theirs, 2) > 0.99 and theirs.ink_near(ours, 2) > 0.99


def send(model, plot, options):
    """Gives the lines and the messages."""
    with MockPlotter(model) as mock:
        said = run(mock.send_command(options), write("a.plt", plot)).err
        mock.settle()
    assert mock.pen.faults == []
    return mock.pen.lines, said


def test_send_stops_for_the_pens_that_are_missing():
    lines, said = send("7470a", "BP;IN;SP1;PD0,99;SP5;PD99,99;SP2;PD99,0;SP3;PD9,9;SP6;PD50,50;",
                       "--swap-pens --paper-wait 0.1")
    assert "load green in stall 2, blue in stall 1" in said and "load magenta in stall 1" in said
    assert len(lines) == 5 and lines[4].pen == 1 and lines[4].x0 + lines[4].x1 == 59


def test_a_native_file_loses_only_what_would_upset_the_link():
    lines, _ = send(
        "7475a", "\33.(\33.I81;;17:\33.N;19:IN;OP;PS0;SP3;PU9000,0;PD16158,11040;OA;PU;SP0;\33.)",
        "--native")
    assert lines == [Line(0, 3, 9000, 0, 16158, 11040)]
    write("a.plt", 'IN;SP1;CI50;LBOP;OA\3DT$;LBOH\3OH$OI;SMOSM;CO"OA"\5PU')
    assert run_filter("hpgltopen", "7475a", "native", "a.plt").text == (
        'IN;SP1;CI50;LBOP;OA\3DT$;LBOH\3OH$SMOSM;CO"OA"PU;')
    run("plotrip send --native --fit --plotter 7475a --port none a.plt", status=2)
