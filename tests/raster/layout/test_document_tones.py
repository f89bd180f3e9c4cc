"""What is legible in a document stays so in black and white. A point is four pixels here."""
import pytest

from tests.support.documents import FONT
from tests.support.drawings import pdf
from tests.support.pictures import BLACK, WHITE, picture_of
from tests.support.programs import run, write

MULTIPLY = b"/ExtGState<</M<</BM/Multiply>>>>"
PANEL = b"10 10 80 80 re f "
LINE = b"1 w 20 50 m 80 50 l S "
TEXT = b"BT/F 5 Tf 20 48 Td(Pump house)Tj ET "


def picture(content, options="--format pbm"):
    write("in", pdf(content, FONT + MULTIPLY))
    return picture_of(run(f"plotrip in -r 288 {options} -o -").out)


@pytest.mark.parametrize("mark", [LINE, TEXT])
@pytest.mark.parametrize("color", [b"1 1 0", b"0.8 0.8 0.8", b"1 0 0"])
@pytest.mark.parametrize("ground", [b"0 g ", b"0 0 0.2 rg "])
def test_light_marks_on_a_dark_area_are_white(ground, color, mark):
    drawn = picture(ground + PANEL + b"%s rg %s RG " % (color, color) + mark)
    assert drawn == picture(ground + PANEL + b"1 g 1 G " + mark) != picture(ground + PANEL)


@pytest.mark.parametrize("under", [b"", PANEL + b"1 g 15 15 70 70 re f ", b"0.7 g " + PANEL,
                                   PANEL + b"1 G 12 w 12 50 m 88 50 l S ",
                                   PANEL[:-2] + b"15 15 70 70 re f* "])
def test_elsewhere_they_are_black(under):
    assert picture(under + b"1 1 0 RG " + LINE) == picture(under + b"0 G " + LINE)


@pytest.mark.parametrize("highlight", [b"15 40 70 20 re f", b"20 w 15 50 m 85 50 l S"])
def test_a_highlight_hides_nothing_when_all_is_black(highlight):
    drawn = picture(LINE + b"/M gs 1 1 0 rg 1 1 0 RG " + highlight, "--format pgm --all-black")
    assert drawn.at(200, 200) == BLACK
    assert 0xd0d0d0 < drawn.at(200, 180) < WHITE


def test_a_line_of_no_width_is_a_whole_pixel_in_a_preview():
    write("in", pdf(b"0 w 0 50.5 m 100 50.5 l S"))
    drawn = picture_of(run("plotrip in --size 50 --antialias on --format pgm -o -").out)
    assert sum(255 - (drawn.at(25, y) & 255) for y in range(50)) == pytest.approx(255, abs=8)


@pytest.mark.parametrize("colors", [b"%s rg 0 G", b"0 g %s RG"])
def test_the_light_one_of_a_letter_s_fill_and_outline_is_white(colors):
    letters = b" BT/F 30 Tf 2 Tr 9 40 Td(SALE)Tj ET"
    assert picture(colors % b"1 1 0" + letters) == picture(colors % b"1 1 1" + letters)


def test_a_line_is_white_on_the_dark_area_and_black_beside_it():
    content = (b"40 10 20 80 re f 1 0.5 0 RG 10 30 m 90 30 l 45 60 m 55 60 l 5 70 m 30 70 l S "
               b"1 g 48 25 4 10 re f 0 g 49 25 2 10 re f BT/F 5 Tf 65 50 Td(Pump)Tj ET")
    drawn = picture(content)
    places = [(20, 30), (44, 30), (50, 30), (56, 30), (80, 30), (50, 60), (20, 70)]
    assert [drawn.at(4 * x, 400 - 4 * y) for x, y in places] == [
        BLACK, WHITE, BLACK, WHITE, BLACK, WHITE, BLACK]
    run("plotrip in --color mono -o out.pdf")
    assert run("pdftotext out.pdf -").text.split() == ["Pump"]
