"""A colour of a PDF is that of its profile, whatever draws it. The truth is worked out here."""
import struct
import zlib
from pathlib import Path

import pytest

from tests.support.documents import image
from tests.support.drawings import pdf, stream
from tests.support.pictures import picture_of
from tests.support.programs import run, write
from tests.support.scans import SRGB_XYZ, level_of, profile

# Linear, and its first sample is green and its second red.
SWAPPED = profile(3, 1.0, (SRGB_XYZ[1], SRGB_XYZ[0], SRGB_XYZ[2]))
PROFILES = Path("/usr/share/color/icc/ghostscript")
ICC = b"[/ICCBased 4 0 R]"
LAB = b"[/Lab<</WhitePoint[.9642 1 .8249]%s>>]"
WIDE_LAB = LAB % b"/Range[-128 127 -128 127]"
CAL_RGB = (b"[/CalRGB<</WhitePoint[.9505 1 1.089]/Gamma[1 1 1]"
           b"/Matrix[.3576 .7152 .1192 .4124 .2126 .0193 .1805 .0722 .9505]>>]")
SQUARE = b"0 0 9 9 re f"
PLACE = b"9 0 0 9 0 0 cm"


def srgb(*lights):
    return tuple(255 * level_of(light / 255) for light in lights)


def tint(base, full):
    return b"[/Separation/Spot%s<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0]/C1[%s]>>]" % (
        base, full)


SEEN = srgb(102, 51, 204)
# L* 60, a* 40 and b* -20, as Poppler and Ghostscript show it.
SEEN_LAB = 199, 116, 181
# A space, a colour of it in words and in samples, what each sample spans, and how that looks.
SPACES = {
    "rgb": (ICC, b".2 .4 .8", [51, 102, 204], b"0 1 " * 3, SEEN),
    "indirect": (b" 5 0 R", b".2 .4 .8", [51, 102, 204], b"0 1 " * 3, SEEN),
    "gray": (b"[/ICCBased 6 0 R]", b".2", [51], b"0 1", srgb(51, 51, 51)),
    "cmyk": (b"[/ICCBased 7 0 R]", b"0 1 0 0", [0, 255, 0, 0], b"0 1 " * 4, (236, 0, 140)),
    "palette": (b"[/Indexed%s 1<0000003366cc>]" % ICC, b"1", [1], None, SEEN),
    "tint": (tint(ICC, b".2 .4 .8"), b"1", [255], b"0 1", SEEN),
    "default": (b"/DeviceRGB", b".2 .4 .8", [51, 102, 204], b"0 1 " * 3, SEEN),
    "CalRGB": (CAL_RGB, b".2 .4 .8", [51, 102, 204], b"0 1 " * 3, SEEN),
    "CalGray": (b"[/CalGray<</WhitePoint[.9505 1 1.089]/Gamma 1>>]", b".2", [51], b"0 1",
                srgb(51, 51, 51)),
    "Lab": (WIDE_LAB, b"60 40 -20", [153, 168, 108], b"0 100 -128 127 -128 127", SEEN_LAB),
    "narrow Lab": (LAB % b"", b"60 40 -20", [153, 179, 102], b"0 100 -100 100 -100 100", SEEN_LAB),
    "profile of Lab": (b"[/ICCBased 16 0 R]", b"60 40 -20", [153, 168, 108],
                       b"0 100 -128 127 -128 127", SEEN_LAB),
    "palette of Lab": (b"[/Indexed%s 0<99b366>]" % (LAB % b""), b"0", [0], None, SEEN_LAB),
    "tint of Lab": (tint(LAB % b"", b"60 40 -20"), b"1", [255], b"0 1", SEEN_LAB)}
PLACES = {
    "alone": b"%s",
    "under a soft mask": b"/Soft gs %s",
    "beside a blend": b"%s /Difference gs 0 g 0 0 100 100 re f"}


def icc(count, data):
    return stream(zlib.compress(data, 1), b"/N %d/Filter/FlateDecode" % count)


def every_mark(name, place):
    """The page, and the names of its marks, each of which fills a cell of the bottom row."""
    space, color, samples, spans, _ = SPACES[name]
    entries = b"/BitsPerComponent 8/ColorSpace" + space
    paint = b"/C cs %s scn " % color
    marks = {"fill": paint + SQUARE,
             "stroke": b"/C CS %s SCN 9 w 0 4.5 m 9 4.5 l S" % color,
             "text": paint + b"BT/F 12 Tf(n)Tj ET",
             "glyph with a colour": b"BT/G 9 Tf(a)Tj ET",
             "stencil": paint + PLACE + b" BI/W 1/H 1/IM true ID \0 EI",
             "image": PLACE + b"/I Do",
             "inline image": PLACE + b" BI/W 1/H 1/BPC 8/CS/C ID %s EI" % bytes(samples),
             "masked image": PLACE + b"/M Do",
             "keyed image": PLACE + b"/K Do",
             "pattern": b"/Pattern cs/P scn " + SQUARE}
    shadings = b""
    if spans is not None:
        marks |= {"ramp": b"0 0 9 9 re W n/R sh", "mesh": b"0 0 9 9 re W n/T sh"}
        shadings = (b"/Shading<</T 13 0 R/R<</ShadingType 2/ColorSpace%s/Coords[0 0 9 0]/Function"
                    b"<</FunctionType 2/Domain[0 1]/N 1/C0[%s]/C1[%s]>>>>>>"
                    % (space, color, color))
    own = b"/ColorSpace<</C%s%s>>" % (space, (b"/DefaultRGB" + ICC) * (name == "default"))
    content = b" ".join(b"q .8 0 0 .8 %d 0 cm %s Q" % (8 * i, mark)
                        for i, mark in enumerate(marks.values()))
    return pdf(
        PLACES[place] % content,
        own + shadings + b"/XObject<</I 8 0 R/M 9 0 R/K 11 0 R>>/Pattern<</P 12 0 R>>"
        b"/ExtGState<</Difference<</BM/Difference>>/Soft<</SMask<</S/Luminosity/G 14 0 R>>>>>>"
        b"/Font<</F<</Type/Font/Subtype/Type1/BaseFont/ZapfDingbats>>/G<</Type/Font/Subtype/Type3"
        b"/FontBBox[0 0 9 9]/FontMatrix[.111 0 0 .111 0 0]/FirstChar 97/LastChar 97/Widths[9]"
        b"/Encoding<</Differences[97/a]>>/CharProcs<</a 15 0 R>>/Resources<<%s>>>>>>" % own,
        [icc(3, SWAPPED), ICC, icc(1, profile(1, 1.0)),
         icc(4, (PROFILES / "default_cmyk.icc").read_bytes() if name == "cmyk" else b""),
         image(1, 1, bytes(samples), entries),
         image(1, 1, bytes(samples), entries + b"/SMask 10 0 R"),
         image(2, 1, b"\xff\xff", b"/BitsPerComponent 8/ColorSpace/DeviceGray"),
         image(1, 1, bytes(samples), entries + b"/Mask[%s]" % (b"7 7 " * len(samples))),
         stream(paint + SQUARE, b"/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 4 4]/XStep 4"
                b"/YStep 4/Resources<<%s>>" % own),
         stream(b"".join(bytes([0, x, y, *samples]) for x, y in ((0, 0), (30, 0), (0, 30))),
                b"/ShadingType 4/ColorSpace%s/BitsPerCoordinate 8/BitsPerComponent 8"
                b"/BitsPerFlag 8/Decode[0 255 0 255 %s]" % (space, spans or b"")),
         stream(b"1 g 0 0 100 100 re f",
                b"/Subtype/Form/BBox[0 0 100 100]/Group<</S/Transparency/CS/DeviceGray>>"),
         stream(b"9 0 d0 " + paint + SQUARE),
         stream((PROFILES / "lab.icc").read_bytes(),
                b"/N 3/Range[0 100 -128 127 -128 127]/Alternate" + WIDE_LAB)]), list(marks)


def painted(data):
    return picture_of(run("plotrip --strict --format ppm -r 288 -o -", write("in.pdf", data)).out)


def color_at(picture, x, y):
    return tuple(picture.at(round(4 * x), round(400 - 4 * y)).to_bytes(3, "big"))


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", SPACES)
def test_every_mark_has_the_colour_of_its_profile(name, place):
    data, marks = every_mark(name, place)
    picture = painted(data)
    colors = {mark: color_at(picture, 8 * i + 3, 3) for i, mark in enumerate(marks)}
    assert {mark: color for mark, color in colors.items()
            if color != pytest.approx(SPACES[name][4], abs=3)} == {}


def encrypted(data):
    return run("qpdf --encrypt", "", "owner", "256", "--", write("open.pdf", data), "-").out


def test_lab_is_read_in_an_encrypted_document():
    locked = encrypted(every_mark("narrow Lab", "alone")[0])
    assert color_at(painted(locked), 43, 3) == pytest.approx(SEEN_LAB, abs=2)


def form(content, resources):
    return stream(content, b"/Subtype/Form/BBox[0 0 100 100]/Resources<<%s>>" % resources)


def flat_image(side, profile_number=4):
    return image(side, side, bytes([51, 102, 204]) * side * side,
                 b"/BitsPerComponent 8/ColorSpace[/ICCBased %d 0 R]" % profile_number)


@pytest.mark.parametrize("shares", [True, False])
def test_every_tile_of_a_mosaic_has_its_profile(shares):
    count = 20 * 20
    profiles = [icc(3, SWAPPED[:80] + b"%4d" % i + SWAPPED[84:]) for i in range(count)]
    tiles = [flat_image(20, 4 + (0 if shares else i)) for i in range(count)]
    content = b" ".join(b"q 5 0 0 5 %d %d cm/I%d Do Q" % (i % 20 * 5, i // 20 * 5, i)
                        for i in range(count))
    names = b"".join(b"/I%d %d 0 R" % (i, 4 + count + i) for i in range(count))
    picture = painted(pdf(content, b"/XObject<<%s>>" % names, profiles + tiles))
    for color in {color_at(picture, i % 20 * 5 + 2, i // 20 * 5 + 2) for i in range(count)}:
        assert color == pytest.approx(SEEN, abs=1)


@pytest.mark.parametrize("state", [b"", b"/Difference gs 0 g 0 0 100 100 re f"])
def test_a_large_image_deep_in_an_annotation_has_its_profile(state):
    forms = [form(b"/I Do", b"/XObject<</I %d 0 R>>" % number) for number in range(6, 15)]
    picture = painted(pdf(
        state, b"/ExtGState<</Difference<</BM/Difference>>>>",
        [icc(3, SWAPPED), *forms, form(b"50 0 0 50 0 0 cm/I Do", b"/XObject<</I 15 0 R>>"),
         flat_image(1100)],
        page=b"/Annots[<</Subtype/Stamp/F 4/Rect[0 0 100 100]/AP<</N 5 0 R>>>>]"))
    assert color_at(picture, 25, 25) == pytest.approx(SEEN, abs=1)


@pytest.mark.parametrize("space", [b"/ColorSpace" + ICC, b""])
def test_jpeg_2000_has_the_profile_that_is_named_or_else_its_own(space):
    def box(kind, data):
        return struct.pack(">L4s", 8 + len(data), kind) + data
    code = run("pamtojpeg2k", stdin=b"P6 8 8 255\n" + bytes([51, 102, 204]) * 64).out
    head = (box(b"ihdr", struct.pack(">LLH4B", 8, 8, 3, 7, 7, 0, 0))
            + box(b"colr", b"\2\0\0" + (profile(3, 2.2) if space else SWAPPED)))
    data = (box(b"jP  ", b"\r\n\x87\n") + box(b"ftyp", b"jp2 \0\0\0\0jp2 ") + box(b"jp2h", head)
            + box(b"jp2c", code))
    entries = b"/Subtype/Image/Width 8/Height 8/Filter/JPXDecode" + space
    page = pdf(PLACE + b"/I Do", b"/XObject<</I 5 0 R>>", [icc(3, SWAPPED), stream(data, entries)])
    for document in page, encrypted(page):
        assert color_at(painted(document), 3, 3) == pytest.approx(SEEN, abs=1)


def test_a_scan_in_a_form_keeps_its_profile():
    write("in.pdf", pdf(b"/F Do", b"/XObject<</F 5 0 R>>", [
        icc(3, SWAPPED), form(b"100 0 0 100 0 0 cm/I Do", b"/XObject<</I 6 0 R>>"),
        flat_image(100)]))
    assert SWAPPED in run("plotrip --strict in.pdf --format tiff -o -").out


def test_the_levels_of_a_soft_mask_are_alpha():
    space = b"/ColorSpace<</C%s>>" % ICC
    mask = stream(b"/C cs .2 scn 0 0 100 100 re f", b"/Subtype/Form/BBox[0 0 100 100]"
                  b"/Group<</S/Transparency/CS%s>>/Resources<<%s>>" % (ICC, space))
    picture = painted(pdf(b"/Soft gs 0 0 50 100 re f",
                          space + b"/ExtGState<</Soft<</SMask<</S/Luminosity/G 5 0 R>>>>>>",
                          [icc(1, profile(1, 1.0)), mask]))
    assert color_at(picture, 25, 50) == pytest.approx((204, 204, 204), abs=1)


def filled(own_profile):
    return pdf(b"/C cs .2 .4 .8 scn " + SQUARE, b"/ColorSpace<</C%s>>" % ICC, [icc(3, own_profile)])


def test_srgb_changes_no_level():
    assert color_at(painted(filled((PROFILES / "srgb.icc").read_bytes())), 3, 3) == (51, 102, 204)


@pytest.mark.parametrize("bad", [b"", SWAPPED[:200], profile(1, 1.0)], ids=len)
def test_a_bad_profile_is_told_of(bad):
    result = run("plotrip --format ppm -r 288 -o -", write("in.pdf", filled(bad)))
    assert "cannot load a colour profile" in result.err
    assert color_at(picture_of(result.out), 3, 3) == (51, 102, 204)
