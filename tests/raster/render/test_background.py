"""`--background`, in pixels and as Poppler and librsvg draw the vectors."""
import pytest
from pytest import approx

from tests.support.pictures import picture_of
from tests.support.programs import run, write

PLOT = ("BP;IN;PS4064,1016;SP1;PA0,0;RR500,1016;SP2;PA1016,0;RR500,1016;"
        "PC3,0,0,128;SP3;PA2032,0;RR500,1016;")


def channels(rgb):
    return list(rgb.to_bytes(3, "big"))


def bars(pnm):
    """Black, red, navy and the paper."""
    picture = picture_of(pnm)
    return [level for x in (0.05, 0.3, 0.55, 0.9)
            for level in channels(picture.at(int(x * picture.width), picture.height // 2))]


def shown(kind, words, under="white"):
    run(f"plotrip {words} -o out.{kind}", write("in", PLOT))
    if kind == "pdf":
        run("pdftocairo -transp -png -singlefile -r 50 out.pdf out")
    elif kind == "svg":
        run("rsvg-convert out.svg -o out.png")
    return bars(run(f"pngtopnm -mix -background {under} out.png").out)


def colors(*given):
    return approx([level for rgb in given for level in channels(rgb)], abs=2)


@pytest.mark.parametrize("kind, words", [("png", ""), ("png", "-r 50"), ("pdf", ""), ("svg", "")])
def test_light_paper_tints_and_dark_paper_turns_black_light(kind, words):
    assert shown(kind, f"{words} --background #ffff80") == colors(0, 0xff0000, 0x000040, 0xffff80)
    assert shown(kind, f"{words} --background black") == colors(0xffffff, 0xff0000, 0x7f7fff, 0)


@pytest.mark.parametrize("kind, words", [("png", ""), ("png", "-r 50"), ("pdf", ""), ("svg", "")])
def test_none_is_transparent(kind, words):
    assert shown(kind, f"{words} --background none", "rgb:00/ff/00") \
        == colors(0, 0xff0000, 0x000080, 0x00ff00)


@pytest.mark.parametrize("words", ["", "-r 50", "--color gray", "--color gray -r 50",
                                   "--color mono"])
def test_a_transparent_png_is_the_plain_one_when_it_lies_on_white(words):
    write("in", PLOT + "SP1;PW0.3;PU0,0;PD4064,1016;PC4,200,190,30;SP4;PD0,900;")
    plain, clear = (picture_of(run("pngtopnm -mix -background white", stdin=run(
        f"plotrip in -o - {words} {more}").out).out) for more in ("", "--background none"))
    assert max(abs(a - b) for one, other in zip(plain.rgb_planes, clear.rgb_planes)
               for a, b in zip(one, other)) <= 1


def test_a_bad_colour_and_a_format_that_cannot_are_told():
    assert "--background" in run("plotrip --background nocolour", write("in", PLOT), status=2).err
    assert "has no effect" in run("plotrip in --background none -o out.tif").err
