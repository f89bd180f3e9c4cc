"""What browsers, qpdf and CAD programs write in ways that MuPDF or Ghostscript takes poorly."""
import zlib

import pytest

from tests.support.documents import BLACK_AND_WHITE, FONT, OBJECT, image
from tests.support.drawings import pdf, stream
from tests.support.pictures import drawn, picture_of
from tests.support.programs import run, write


def found_in(data):
    write("in", data)
    run("plotrip in -o out.pdf")
    return run("pdftotext out.pdf -").text.split()


def test_ligatures_are_found_by_their_letters():
    font = FONT.replace(b"Helvetica",
                        b"Helvetica/Encoding<</Differences[1/fi/fl]>>/ToUnicode 4 0 R")
    codes = stream(b"begincmap 1 begincodespacerange<00><ff>endcodespacerange "
                   b"2 beginbfchar<01><fb01><02><fb02>endbfchar endcmap")
    assert found_in(pdf(b"BT/F 9 Tf 9 60 Td(\2oor \1nish)Tj ET", font, [codes])) == [
        "floor", "finish"]


@pytest.mark.parametrize("mode", [4, 7])
def test_text_that_clips_is_found_once(mode):
    content = b"BT/F 20 Tf %d Tr 9 60 Td(Pump)Tj ET 0 0 99 99 re f" % mode
    assert found_in(pdf(content, FONT)) == ["Pump"]


@pytest.mark.parametrize("content", [b"/S sh", b"/Pattern cs/P scn 0 0 100 100 re f"])
def test_stripes_that_a_function_makes_stay_stripes(content):
    function = stream(b"{pop 40 mul dup truncate sub 0.5 lt{0}{1}ifelse}",
                      b"/FunctionType 4/Domain[0 1 0 1]/Range[0 1]")
    shading = b"<</ShadingType 1/ColorSpace/DeviceGray/Matrix[100 0 0 100 0 0]/Function 4 0 R>>"
    write("in", pdf(content, b"/Shading<</S 5 0 R>>/Pattern<</P<</PatternType 2/Shading 5 0 R>>>>",
                    [function, shading]))
    page = drawn("in -r 576")[0]
    assert [page.at(5 + 10 * i, 400) & 0x80 for i in range(80)] == [0, 0x80] * 40


def test_an_empty_packed_stream_is_no_damage():
    empty = stream(b"", b"/Subtype/Form/BBox[0 0 9 9]/Filter/FlateDecode")
    write("in", pdf(b"/X Do 9 9 9 9 re f", b"/XObject<</X 4 0 R>>", [empty]))
    assert run("plotrip in -r 10 -o a.png --strict").err == ""


def test_a_font_that_nothing_can_stand_in_for_is_named():
    font = (b"/Font<</F<</Type/Font/Subtype/Type0/BaseFont/ArialMT/Encoding/Identity-H"
            b"/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/ArialMT"
            b"/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            b"/FontDescriptor<</FontName/ArialMT/Flags 32>>>>]>>>>")
    write("in", pdf(b"BT/F 9 Tf 9 60 Td<002b0048>Tj ET", font))
    said = run("plotrip in -r 10 -o a.png").err
    assert "the font ArialMT is not embedded" in said and "damaged" not in said


@pytest.mark.parametrize("name, is_missing", [("Nowhere", True), ("Helvetica", False)])
def test_postscript_names_a_font_that_courier_stands_in_for(name, is_missing):
    write("in", f"%!\n/{name} 20 selectfont 99 99 moveto(Pump)show showpage")
    assert (f"the font {name} is neither" in run("plotrip in -r 10 -o a.png").err) == is_missing


@pytest.mark.parametrize("content", [
    b"q 72 0 0 36 0 64 cm/I Do Q 72 0 0 36 0 28 cm/I Do", b"72 0 0 36 9 46 cm/I Do"])
def test_a_scan_in_strips_or_with_margins_keeps_its_pixels(content):
    stripes = image(200, 100, b"\0\xff" * 10000, BLACK_AND_WHITE)
    write("in", pdf(content, OBJECT, [stripes]))
    run("plotrip in -o out.png")
    page = picture_of(run("pngtopnm out.png").out)
    assert page.width == 278
    assert page.crop(page.ink.left, page.ink.top, 200, 100).planes[0] == b"\0\xff" * 10000


def test_a_packed_stream_that_wrongly_states_no_length_is_drawn():
    form = (b"<</Subtype/Form/BBox[0 0 99 99]/Filter/FlateDecode/Length 0>>stream\n%s\nendstream"
            % zlib.compress(b"10 10 20 20 re f"))
    write("in", pdf(b"/I Do", OBJECT, [form]))
    assert drawn("in -r 72")[0].ink.count == 400
