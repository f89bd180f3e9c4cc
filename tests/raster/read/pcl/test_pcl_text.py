"""PCL round the plot: its text, found by where its labels are, and the settings of its macros."""
import pytest

from tests.support.pcl_fonts import named
from tests.support.programs import assert_ink_mm, run, write


def labels_of(job):
    lines = run("plotrip info --strict --labels", write("a.pcl", job)).text.splitlines()
    return [line.split("\t")[1:] for line in lines]


def test_the_cursor_follows_spaces_tabs_and_line_ends():
    """Letter paper: the logical page begins 6.35 mm in, and the first baseline is 15.9 mm down."""
    assert labels_of("\33E\33&l2Aone\r\n\ttwo\r\n\33&a10Lthree\fsecond") == [
        ["1", "6.3", "263.5", "one"], ["1", "26.7", "259.3", "two"],
        ["1", "31.8", "255.1", "three"], ["2", "44.4", "263.5", "second"]]


def test_pitch_height_and_symbol_set_are_followed():
    assert_ink_mm(write("a.pcl", "\33E\33(s0p5H____"), 4 * 25.4 / 5, 0.5, 0.5)
    assert_ink_mm(write("a.pcl", "\33E\33&a9R\33(s1p72v0s0b16602TH"), 14.3, 18.4, 0.4)
    assert labels_of("\33E\33(0N\304\33(8U\330\33(10U\216")[0][-1] == "ÄÄÄ"


@pytest.mark.parametrize("use, width_mm", [("\33&f3X", 25.4), ("\33&f2X", 50.8)])
def test_a_call_puts_the_settings_back_and_an_execution_does_not(use, width_mm):
    write("a.pcl", f"\33E\33&f1y0X\33*c600A\33&f1X\33*c300a300B{use}\33*c0P")
    assert_ink_mm("a.pcl", width_mm, 25.4, 0.1)


LOGO, FORM = named(4, b"Logo"), named(4, b"Form")


@pytest.mark.parametrize("use, side_mm", [
    (LOGO, 25.4), (FORM, 2.54), (b"\33&f0Y", 5.08), (b"\33&f7Y" + named(5, b"Logo"), 25.4),
    (b"\33&f0Y" + named(5, b"Logo") + named(21, b""), 5.08), (LOGO + b"\33&f10X\33E" + LOGO, 25.4),
    (FORM + b"\33&f8X" + LOGO + named(100, b"Plain"), 25.4)])
def test_macros_are_known_by_their_names(use, side_mm):
    macros = b"".join(name + b"\33&f0X\33*c%da%db0P\33&f1X" % (side, side)
                      for name, side in ((b"", 60), (LOGO, 300), (FORM, 30)))
    assert_ink_mm(write("a.pcl", b"\33E" + macros + use + b"\33&f2X"), side_mm, side_mm, 0.1)
