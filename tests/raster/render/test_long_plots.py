"""Sparse plots through the programs. PNM has no bands of runs, so the others must equal it."""
import pytest

from tests.support.pictures import drawn
from tests.support.programs import bash, run, run_filter, write
from tests.support.raster import raster_pages

# Crowded between sparse stretches, so that the writers change from runs to pixels and back.
PLOT = ("BP;IN;PS9000,3000;NP8;SP1;PW0;PU200,200;EA8800,2800;PU200,300;PD8800,2500;PW0.6;"
        "PU200,2500;PD4000,2300,8800,400;SP2;PU1500,1500;CI700;SP3;PU6500,900;WG600,10,200;SP1;"
        "PU7500,2000;LBRuns\x03PW0;" +
        "".join(f"PU4000,{y};PD4600,{y + 300};" for y in range(300, 2400, 12)))


@pytest.mark.parametrize("color", ["mono", "rgb"])
@pytest.mark.parametrize("form", ["rtl", "pwg", "tiff"])
def test_each_writer_of_runs_has_the_pixels_of_the_painted_page(form, color):
    write("a.plt", PLOT)
    options = f"-r 300 --rotate 90 --antialias off --color {color}"
    run(f"plotrip a.plt {options} -o a.{form}")
    made = (raster_pages("a.pwg")[0].picture if form == "pwg" else
            drawn(f"a.{form} -r 300 --antialias off --color {color}")[0])
    expected = drawn(f"a.plt {options}")[0]
    assert made.cropped_to_ink() == expected.cropped_to_ink()


def test_the_bytes_are_the_same_on_any_threads():
    write("a.plt", PLOT)
    for form in ("rtl", "pwg", "png"):
        command = f"plotrip a.plt -r 600 --rotate 90 --color mono --format {form} -o -"
        bash(f"cmp <({command} -j 1) <({command} -j 5)")


def test_lp_takes_a_kernel_s_name():
    write("a.plt", PLOT)
    usual = run_filter("hpgltoraster", "raster", "ColorModel=Black", "a.plt")
    named = run_filter("hpgltoraster", "raster",
                       "ColorModel=Black line-algorithm=brdc curve-algorithm=hybrid", "a.plt")
    assert named.out == usual.out
    assert "line-algorithm" in run_filter("hpgltoraster", "raster", "line-algorithm=fast",
                                          "a.plt", status=1).err


def test_thirty_metres_at_2400_dpi_are_within_the_limits():
    write("a.plt", "BP;IN;PS1200000,60000;SP1;PU400,400;PD1199600,900;")
    assert run("plotrip a.plt -r 2400 --rotate 90 --color mono --format pwg -o -").err == ""


def test_the_work_of_a_dashed_curve_follows_its_length():
    """Traced from its start for each band, this one would count about 3 s."""
    points = ",".join(f"{x},{1000 + x % 7 * 20}" for x in range(400, 1_600_000, 30))
    write("a.plt", f"BP;IN;PS1600400,2000;SP1;PW0;LT2,3,1;PU400,1000;PD{points};")
    run("plotrip a.plt -r 600 --rotate 90 --color mono --format pwg -o a.pwg",
        PLOTRIP_MAX_WORK_MS=500)
