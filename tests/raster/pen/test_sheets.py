"""Wide rolls, and sheets that a profile does not list."""
import re

import pytest
from pytest import approx

from tests.support.mock_pen import pen_after
from tests.support.programs import run, run_filter, write

FRAME = "IN;SP1;PU0,0;PD{0},0,{0},{1},0,{1},0,0;"


def extent(text):
    numbers = [int(each) for motion in re.findall(r"PD([-\d,]+)", text)
               for each in motion.split(",")]
    return min(numbers[::2]), min(numbers[1::2]), max(numbers[::2]), max(numbers[1::2])


@pytest.mark.parametrize("model, size_mm, unit_mm, origin_mm, least_mm", [
    ("7475a", (210, 148), 0.02488, (10, 4), (187, 129)),
    ("7475a", (305, 230), 0.02488, (9, 11.1), (286, 207)),
    ("7470a", (148, 105), 0.025, (12.2, 9.3), (123, 86)),
    ("dxy", (305, 230), 0.025, (0, 0), (304, 229)),
    ("dxy", (296, 209), 0.025, (0, 0), (295, 208)),
    ("sketchmate", (210, 148), 0.025, (0, 0), (189, 127)),
    ("dmp-161", (500, 350), 0.02488, (250, 175), (463, 318))])
def test_the_pen_keeps_to_a_smaller_sheet(model, size_mm, unit_mm, origin_mm, least_mm):
    """`origin_mm` is where the plotter's 0,0 lies on the sheet."""
    write("a.plt", FRAME.format(40 * least_mm[0], 40 * least_mm[1]))
    for way in (run(f"plotrip a.plt --format hpgl -o - --plotter {model} --fit --page "
                    f"{size_mm[1]}x{size_mm[0]}mm"),
                run_filter("hpgltopen", model, f"fit media=Custom.{size_mm[1]}x{size_mm[0]}mm",
                           "a.plt")):
        box = extent(way.text)
        for axis in (0, 1):
            low, high = (origin_mm[axis] + unit_mm * box[axis + i] for i in (0, 2))
            assert 0 <= low and high <= size_mm[axis] + 0.2 and high - low >= least_mm[axis] - 1


def test_a_smaller_sheet_chooses_the_paper_that_holds_it_and_says_where_it_lies():
    write("a.plt", FRAME.format(4000, 4000))
    ended = run("plotrip a.plt --format hpgl -o - --plotter 7475a --page A5")
    assert ended.text.startswith("IN;PS4;")
    assert "297 x 210 mm, and lay this sheet in the corner at the origin" in ended.err
    for options in ("media=A5", "page=A5", "media=iso_a5_148x210mm", "media=Custom.210x148mm"):
        text = run_filter("hpgltopen", "7475a", f"fit {options}", "a.plt").text
        assert extent(text) == approx((1166, 9, 6377, 5220), abs=12)


@pytest.mark.parametrize("options, status, message", [
    ("7475a --page A5", 1, "too large"), ("dxy --page 300x300mm", 2, "or a smaller sheet"),
    ("7475a --page 15x15mm", 2, "leave no room"), ("cutter --roll 73in", 2, "up to 1829 mm")])
def test_what_does_not_fit_is_refused(options, status, message):
    write("a.plt", "IN;PS4;SP1;PU0,0;PD10000,7000;")
    assert message in run(f"plotrip a.plt -o a.hpgl --plotter {options}", status=status).err


@pytest.mark.parametrize("model, options, in_queue", [
    ("marker", "", ""), ("cutter", "--roll 72in", "media=Roll72in"),
    ("cutter", "--roll 72in", "roll=72in")])
def test_a_garment_marker_fits_a_wide_roll(model, options, in_queue):
    write("a.plt", FRAME.format(600000, 72000) + "SP4;PU99,99;PD999,99;")
    for way in (run(f"plotrip a.plt --strict --format hpgl -o - --plotter {model} {options}"),
                run_filter("hpgltopen", model, in_queue, "a.plt")):
        left, bottom, right, top = extent(way.text)
        assert (right - left, top - bottom) == approx((600000, 72000), abs=21)
        assert pen_after("marker", way.out).faults == []
