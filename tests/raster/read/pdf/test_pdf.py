"""PDF and PostScript are read as drawings. Poppler is the peer for how they look."""
import json
import re
import shutil
import zlib
from pathlib import Path

import pytest

from tests.support.drawings import pdf, stream
from tests.support.programs import BUILT, run, write

MM_PER_POINT = 25.4 / 72
UEL = b"\033%-12345X"
FONT = b"/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
RAMP = b"<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0 1]>>"
SHADING = (b"/Shading<</S<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 100 0]/Function%s>>>>"
           % RAMP)
STATES = (
    b"/ExtGState<</Half<</ca 0.5/CA 0.5>>/Multiply<</BM/Multiply>>/Difference<</BM/Difference>>"
    b"/Soft<</SMask<</S/Luminosity/G 4 0 R>>>>>>")
UNDER = b"1 1 0 rg 10 10 60 60 re f "
TRIANGLE = b"10 10 m 90 20 l 50 90 l h "
CHECKS = bytes(255 * ((x // 8 + y // 8) % 2) for y in range(32) for x in range(32))
COLORS = b"".join(bytes([8 * x, 8 * y, 128]) for y in range(32) for x in range(32))
BITS = b"".join(b"\xff\xff\0\0" if y < 16 else b"\xff\0\0\0" for y in range(32))
PLACE = b"60 0 0 60 30 30 cm/I Do"
OBJECT = b"/XObject<</I 4 0 R>>"


def image(data, entries):
    return stream(zlib.compress(data),
                  b"/Subtype/Image/Width 32/Height 32/Filter/FlateDecode" + entries)


def rgb_image(entries=b""):
    return image(COLORS, b"/BitsPerComponent 8/ColorSpace/DeviceRGB" + entries)


def group(content, resources=b""):
    return stream(content, b"/Subtype/Form/BBox[0 0 100 100]/Group<</S/Transparency/CS/DeviceRGB>>"
                  b"/Resources<<%s>>" % resources)


def pattern(step):
    return stream(
        b"1 0 0 rg 0 0 6 6 re f",
        b"/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep %d/YStep %d/Resources<<>>" %
        (step, step))


TYPE_3 = (
    b"/Font<</F<</Type/Font/Subtype/Type3/FontBBox[0 0 9 9]/FontMatrix[0.1 0 0 0.1 0 0]"
    b"/FirstChar 97"
    b"/LastChar 97/Widths[10]/Encoding<</Differences[97/a]>>/CharProcs<</a 4 0 R>>>>>>")

# Each stays lines and areas, unless it is among IMAGES or REGIONS.
VECTORS = {
    "caps":
    pdf(b"12 w 0 J 20 20 m 80 20 l S 1 J 20 50 m 80 50 l S 2 J 20 80 m 80 80 l S"),
    "joins":
    pdf(b"10 w 0 j 10 10 m 25 70 l 40 10 l S 1 j 40 10 m 55 70 l 70 10 l S "
        b"2 j 60 10 m 75 70 l 90 10 l S"
        ),
    "dashes":
    pdf(b"6 w [12 5 3]4 d 10 10 m 90 90 l S [0 14]0 d 1 J 10 90 m 90 90 l S"),
    "curves":
    pdf(b"0 .5 0 RG 4 w 10 10 m 10 90 90 90 90 10 c 70 40 50 10 v S"),
    "winding":
    pdf(b"5 5 50 50 re 15 15 30 30 re f* 45 45 50 50 re 55 55 30 30 re f"),
    "elliptical pen":
    pdf(b"4 0 0 1 0 0 cm 4 w 1 j 4 20 16 60 re S"),
    "clips":
    pdf(TRIANGLE + b"W n 0 0 100 100 re 40 30 20 20 re W* n 0 0 1 rg 0 0 100 60 re f"),
    "alpha":
    pdf(UNDER + b"/Half gs 0 0 1 rg 40 40 50 50 re f 9 w 5 30 m 95 30 l 50 5 l 50 95 l S", STATES),
    "multiply":
    pdf(UNDER + b"/Multiply gs 0 1 1 rg 40 40 50 50 re f", STATES),
    "group of one":
    pdf(UNDER + b"/Half gs/I Do", STATES + OBJECT, [group(TRIANGLE + b"f")]),
    "group of marks that lie apart":
    pdf(UNDER + b"/Half gs/I Do", STATES + OBJECT,
        [group(b"4 w 1 j 5 20 m 95 20 l S 5 50 m 95 50 l S BT/F 9 Tf 9 80 Td(Ag)Tj ET", FONT)]),
    "no colorant":
    pdf(UNDER + b"/N cs 1 scn 40 40 50 50 re f",
        b"/ColorSpace<</N[/Separation/None/DeviceRGB%s]>>" % RAMP),
    "pattern":
    pdf(b"/Pattern cs/P scn " + TRIANGLE + b"f", b"/Pattern<</P 4 0 R>>", [pattern(12)]),
    "text":
    pdf(b"BT/F 50 Tf .9 .3 -.3 .9 15 20 Tm(Ag)Tj ET", FONT),
    "stroked text":
    pdf(b"BT/F 70 Tf 2 w 1 Tr 5 20 Td(Ag)Tj ET", FONT),
    "text as a clip":
    pdf(b"BT/F 70 Tf 7 Tr 5 20 Td(Ag)Tj ET 1 0 0 rg 0 0 100 50 re f", FONT),
    "type 3":
    pdf(b"1 0 0 rg BT/F 40 Tf 5 20 Td(aa)Tj ET", TYPE_3,
        [stream(b"10 0 0 0 9 9 d1 0 0 m 9 0 l 0 9 l f")]), }
IMAGES = {
    "image":
    pdf(UNDER + PLACE, OBJECT, [rgb_image()]),
    "turned image":
    pdf(b"50 20 -10 50 30 10 cm/I Do", OBJECT, [rgb_image()]),
    "soft mask":
    pdf(UNDER + PLACE, OBJECT,
        [rgb_image(b"/SMask 5 0 R"),
         image(CHECKS, b"/BitsPerComponent 8/ColorSpace/DeviceGray")]),
    "stencil mask":
    pdf(UNDER + PLACE, OBJECT,
        [rgb_image(b"/Mask 5 0 R"), image(BITS, b"/ImageMask true")]),
    "colour key":
    pdf(UNDER + PLACE, OBJECT, [rgb_image(b"/Mask[0 127 0 255 0 255]")]),
    "stencil":
    pdf(UNDER + b"1 0 0 rg " + PLACE, OBJECT, [image(BITS, b"/ImageMask true")]),
    "inverse stencil":
    pdf(UNDER + b"1 0 0 rg " + PLACE, OBJECT, [image(BITS, b"/ImageMask true/Decode[1 0]")]),
    "inverse bits":
    pdf(UNDER + PLACE, OBJECT,
        [image(BITS, b"/BitsPerComponent 1/ColorSpace/DeviceGray/Decode[1 0]")]),
    "palette":
    pdf(PLACE, OBJECT,
        [image(BITS, b"/BitsPerComponent 1/ColorSpace[/Indexed/DeviceRGB 1<ff00000000ff>]")]), }
REGIONS = {
    "shading":
    pdf(UNDER + b"q " + TRIANGLE + b"W n/S sh Q 5 w 0 40 m 100 40 l S", SHADING),
    "group with alpha":
    pdf(UNDER + b"/Half gs/I Do", STATES + OBJECT,
        [group(TRIANGLE + b"f 1 0 0 rg 40 40 50 50 re f")]),
    "soft-masked mark":
    pdf(UNDER + b"/Soft gs 0 0 1 rg 0 0 100 50 re f", STATES, [group(b"1 g " + TRIANGLE + b"f")]),
    "difference":
    pdf(UNDER + b"/Difference gs 0 1 1 rg 40 40 50 50 re f", STATES),
    "pattern of images":
    pdf(b"/Pattern cs/P scn " + TRIANGLE + b"f", b"/Pattern<</P 4 0 R>>", [
        stream(
            b"20 0 0 20 0 0 cm/I Do",
            b"/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 20 20]/XStep 20/YStep 20"
            b"/Resources<</XObject<</I 5 0 R>>>>"),
        rgb_image()]), }
PAGES = {**VECTORS, **IMAGES, **REGIONS}


def report(words="in"):
    return json.loads(run(f"plotrip info --json --strict {words}").out)["files"][0]


def ink_of(page):
    return pytest.approx([page["ink"][side] for side in ("width_mm", "height_mm")], abs=0.3)


def share_that_differs(ours, theirs):
    """Of two PPM files of 200 pixels square."""
    size = 3 * 200 * 200
    return sum(abs(a - b) > 90 for a, b in zip(ours[-size:], theirs[-size:])) / size


@pytest.mark.parametrize("name", PAGES)
def test_a_page_looks_as_poppler_draws_it(name):
    write("in", PAGES[name])
    theirs = run("pdftoppm -r 144 in").out
    assert share_that_differs(b"\xff" * len(theirs), theirs) > 0.03
    assert share_that_differs(run("plotrip in --strict -r 144 --format ppm -o -").out,
                              theirs) < 0.012
    run("plotrip in --strict -o again.pdf")
    assert share_that_differs(run("pdftoppm -r 144 again.pdf").out, theirs) < 0.012
    assert len(report()["pages"][0]["images"]) == (name not in VECTORS)


@pytest.mark.parametrize("words, dpi", [("", 300), ("-r 600", 600), ("--page A4 --fit", 300)])
def test_a_region_has_the_final_resolution(words, dpi):
    write("in", pdf(b"10 10 80 80 re W n/S sh", SHADING))
    run(f"plotrip in {words} -o out.pdf")
    assert int(run("pdfimages -list out.pdf").out.splitlines()[2].split()[12]) == pytest.approx(
        dpi, abs=2)


def test_a_pen_draws_strokes_and_warns_of_a_region():
    write("in",
          pdf(b"10 10 m 10 90 90 90 90 10 c S 20 10 m 80 10 l S 40 20 9 9 re W n/S sh", SHADING))
    ended = run("plotrip in --format hpgl --plotter 7475a -o -")
    assert "2 lifts" in ended.err and "a pen or blade cannot follow" in ended.err


def test_an_image_of_inks_has_the_colour_of_an_area_beside_it():
    inks = image(b"\xff\0\0\0" * 32 * 32, b"/BitsPerComponent 8/ColorSpace/DeviceCMYK")
    write("in", pdf(b"q 100 0 0 100 0 0 cm/I Do Q 1 0 0 0 k 0 0 50 100 re f", OBJECT, [inks]))
    row = run("plotrip in -r 72 --format ppm -o -").out[-3 * 100 * 50:]
    assert list(row[3 * 75:][:3]) == pytest.approx(list(row[3 * 25:][:3]), abs=2)


def test_a_shrunk_line_stays_whole():
    write("in", pdf(b"0.1 w 0 50 m 100 50 l S"))
    rows = run("plotrip in --scale 20% -r 360 --format pbm -o -").out.split(b"\n", 2)[2]
    assert sum(bin(byte).count("1") for byte in rows) == pytest.approx(100, abs=1)


def test_text_stays_text_and_is_black_on_a_mono_device():
    write(
        "in",
        pdf(
            b"1 1 0 rg 1 1 0 RG BT/F 9 Tf 9 60 Td[(See)-400(de)9(tail)]TJ 0 -20 Td 2 Tr(Both)Tj "
            b"0 -20 Td 3 Tr(Unseen)Tj ET",
            FONT))
    labels = run("plotrip info --labels in").out.decode()
    assert [labels.count(words) for words in ("See detail", "Both", "Unseen")] == [1, 1, 1]
    run("plotrip in -o out.pdf")
    assert run("pdftotext out.pdf -").out.split() == [b"See", b"detail", b"Both", b"Unseen"]
    yellow = run("plotrip in --format pbm -o -").out
    assert yellow == run("plotrip in --all-black --format pbm -o -").out


def test_text_that_is_wholly_clear_stays_searchable():
    write("in", pdf(b"9 9 9 9 re f/C gs BT/F 9 Tf 9 60 Td(Clear)Tj ET",
                    FONT + b"/ExtGState<</C<</ca 0>>>>"))
    run("plotrip in -o out.pdf")
    assert run("pdftotext out.pdf -").out.split() == [b"Clear"]


@pytest.mark.parametrize("direction", ["1,0", "0,1", "3,1"])
def test_a_line_that_is_set_word_by_word_is_one_label(direction):
    plot = f"IN;SP1;DI{direction};PA900,900;LBBracket, rev B\r\nSheet 1\3PA4000,900;LBApart\3"
    run("plotrip - -o in.pdf", stdin=plot.encode())
    lines = run("plotrip info --labels in.pdf").text.splitlines()
    assert [line.split("\t")[-1] for line in lines] == ["Bracket, rev B", "Sheet 1", "Apart"]


def test_lines_of_a_group_with_alpha_are_no_darker_where_they_cross():
    write("in", pdf(b"/Half gs/I Do", STATES + OBJECT, [
        group(b"2 w 5 50 m 95 50 l S 50 5 m 50 95 l S BT/F 9 Tf 9 80 Td(Found)Tj ET", FONT)]))
    grays = run("plotrip in --strict -r 360 --format pgm -o -").out[-500 * 500:]
    assert grays[250 * 500 + 250] == grays[250 * 500 + 100] == pytest.approx(128, abs=2)
    assert "Found" in run("plotrip info --labels in").text


@pytest.mark.parametrize("place", [b"80 0 0 .1 10 50.2", b"0 80 .1 0 50.2 10", b"60 60 -.1 .1 9 9"])
@pytest.mark.parametrize("kind", [b"/ImageMask true", b"/BitsPerComponent 1/ColorSpace/DeviceGray"])
def test_an_image_thinner_than_a_pixel_stays(place, kind):
    write("in", pdf(place + b" cm/I Do", OBJECT,
                    [stream(b"\0", b"/Subtype/Image/Width 8/Height 1" + kind)]))
    grays = run("plotrip in -r 72 --antialias off --format pgm -o -").out[-100 * 100:]
    assert 59 <= grays.count(0) <= 125


@pytest.mark.parametrize("state, mask", [(b"/Half gs", b""), (b"", b"/SMask 5 0 R")])
def test_a_large_translucent_image_is_one_image(state, mask):
    size = b"/Subtype/Image/Width 3200/Height 3001/BitsPerComponent 8/Filter/FlateDecode"
    ramp = b"".join(bytes([y // 12]) * 3200 for y in range(3001))
    write("in", pdf(UNDER + state + b" 90 0 0 90 5 5 cm/I Do", STATES + OBJECT, [
        stream(zlib.compress(ramp), size + b"/ColorSpace/DeviceGray" + mask),
        stream(zlib.compress(ramp[::-1]), size + b"/ColorSpace/DeviceGray")]))
    run("plotrip in --strict -o out.pdf")
    assert len(re.findall(r"\d image +3200", run("pdfimages -list out.pdf").text)) == 1
    pictures = [run("pdftoppm -r 144", name).out for name in ("in", "out.pdf")]
    assert share_that_differs(*pictures) < 0.012


def test_a_large_translucent_image_has_no_seams_in_svg():
    size = b"/Subtype/Image/Width 3200/Height 3001/BitsPerComponent 8/Filter/FlateDecode"
    image = [stream(zlib.compress(bytes([level]) * 3200 * 3001), size + b"/ColorSpace/DeviceGray"
                    + mask) for level, mask in ((0, b"/SMask 5 0 R"), (128, b""))]
    write("in", pdf(b"100 0 0 100 0 0 cm/I Do", OBJECT, image))
    run("plotrip in --strict -o out.svg")
    run("rsvg-convert -w 333 -b white out.svg -o out.png")
    pixels = run("pamcut 5 5 320 320", stdin=run("pngtopnm out.png").out).out[-320 * 320 * 3:]
    assert 126 <= min(pixels) <= max(pixels) <= 129


def test_a_label_that_runs_far_off_the_page_is_still_found():
    write("in", pdf(b"BT/F 9 Tf 9 50 Td(Found" + b"x" * 200 + b")Tj ET", FONT))
    run("plotrip in -o out.pdf")
    assert b"Found" in run("pdftotext out.pdf -").out


@pytest.mark.parametrize("words, color", [
    ("--all-black", b"0 0 0"), ("--pen red=blue", b"0 0 1"), ("--pen red=off", b"1 1 1")])
def test_pen_rules_take_a_stencil_for_a_fill(words, color):
    def page(rgb):
        return pdf(b"0 0 5 5 re f " + rgb + b" rg " + PLACE, OBJECT,
                   [image(BITS, b"/ImageMask true")])
    command = "plotrip - --strict -r 72 --format ppm "
    assert run(command + words, stdin=page(b"1 0 0")).out == run(command, stdin=page(color)).out


def test_dxf_takes_the_marks_of_a_translucent_group():
    write("in", REGIONS["group with alpha"])
    assert run("plotrip in --strict --format dxf -o -").text.count("\nHATCH\n") == 3
    assert "become images of 300 dpi" in run("plotrip in --strict -o out.pdf").err


def test_a_space_leaves_no_dot():
    command = "plotrip - --format pbm"
    assert run(command, stdin=pdf(b"BT/F 30 Tf 9 9 Td(a   )Tj ET", FONT)).out \
        == run(command, stdin=pdf(b"BT/F 30 Tf 9 9 Td(a)Tj ET", FONT)).out


def test_layers_keep_their_names_and_follow_their_state_for_printing():
    layers = [b"<</Type/OCG/Name(%s)%s>>" % pair for pair in [
        (b"Walls", b""), (b"Off", b""), (b"Screen", b"/Usage<</Print<</PrintState/OFF>>>>"),
        (b"Paper", b"/Usage<</Print<</PrintState/ON>>>>")]]
    content = b"".join(b"/OC/L%d BDC/Span BMC BT/F 9 Tf 9 %d Td(text%d)Tj ET EMC EMC " %
                       (i, 9 + 20 * i, i) for i in range(4))
    write(
        "in",
        pdf(content, FONT + b"/Properties<</L0 4 0 R/L1 5 0 R/L2 6 0 R/L3 7 0 R>>", layers,
            catalog=b"/OCProperties<</OCGs[4 0 R 5 0 R 6 0 R 7 0 R]/D<</OFF[5 0 R 7 0 R]>>>>"))
    svg = run("plotrip in --format svg -o -").out.decode()
    assert re.findall(r"text\d", svg) == ["text0", "text3"]
    assert re.findall(r'inkscape:label="(.*?)"', svg) == ["Walls", "Paper"]


def test_forms_images_and_annotations_lie_in_their_layers():
    form = b"/Subtype/Form/BBox[0 0 10 10]/Matrix[2 0 0 2 0 0]"
    layers = [b"<</Type/OCG/Name(%s)>>" % name for name in (b"Form", b"Image", b"Note", b"Off")]
    write("in", pdf(
        b"/A Do/H Do 20 0 0 20 30 0 cm/I Do", FONT + b"/XObject<</A 8 0 R/I 9 0 R/H 11 0 R>>",
        [*layers, stream(b"BT/F 9 Tf 0 1 Td(A)Tj ET", form + b"/OC 4 0 R"), rgb_image(b"/OC 5 0 R"),
         stream(b"0 0 10 10 re f", form), stream(b"0 0 10 10 re f", form + b"/OC 7 0 R")],
        page=b"/Annots[<</Subtype/Stamp/F 4/Rect[60 60 90 90]/AP<</N 10 0 R>>"
        b"/OC<</Type/OCMD/OCGs[6 0 R]>>>>]", page_count=2,
        catalog=b"/OCProperties<</OCGs[4 0 R 5 0 R 6 0 R 7 0 R]/D<</OFF[7 0 R]>>>>"))
    for page in report()["pages"]:
        assert [layer["name"] for layer in page["layers"]] == ["Form", "Image", "Note"]
    ours = run("plotrip in --strict -r 144 --pages 2 --format ppm -o -").out
    assert share_that_differs(ours, run("pdftoppm -r 144 -f 2 in").out) < 0.012


def test_pen_options_say_that_they_do_not_reach_a_region():
    write("in", REGIONS["shading"])
    assert "do not apply" in run("plotrip in --all-black").err
    write("in", pdf(UNDER + b"/OC/L BDC/S sh EMC", SHADING + b"/Properties<</L 4 0 R>>",
                    [b"<</Type/OCG/Name(Mark)>>"], catalog=b"/OCProperties<</OCGs[4 0 R]/D<<>>>>"))
    assert run("plotrip in --pen layer:Mark=off -o out.pdf").err == ""


def test_postscript_that_names_no_paper_keeps_all_its_ink():
    write("in", b"%!PS\n36 36 2000 1000 rectfill showpage\n")
    page, = report()["pages"]
    assert page["sheet"]["width_mm"] == pytest.approx(2072 * MM_PER_POINT, abs=1)
    assert page["ink"]["width_mm"] == pytest.approx(2000 * MM_PER_POINT, abs=0.1)


def test_postscript_that_lies_on_its_side_is_turned_upright():
    write("in", b"%!PS-Adobe-3.0\n%%DocumentMedia: A4 595 842 0 () ()\n%%Orientation: Landscape\n"
          b"%%EndComments\n90 rotate/Helvetica 30 selectfont 99 -99 moveto(Plan)show showpage\n")
    page, = report()["pages"]
    assert page["sheet"]["width_mm"] == pytest.approx(297, abs=0.2)
    assert page["ink"]["width_mm"] > page["ink"]["height_mm"]


@pytest.mark.parametrize("entries, sheet_pt, ink_pt", [
    (b"/CropBox[20 20 60 100]", (40, 80), (40, 30)), (b"/Rotate 90", (100, 100), (40, 80)),
    (b"/UserUnit 100", (10000, 10000), (8000, 4000))])
def test_the_page_s_own_geometry(entries, sheet_pt, ink_pt):
    write("in", pdf(b"10 10 80 40 re f", page=entries))
    page, = report()["pages"]
    assert [page["sheet"]["width_mm"],
            page["sheet"]["height_mm"]] == pytest.approx([side * MM_PER_POINT for side in sheet_pt],
                                                         abs=0.1)
    assert [side * MM_PER_POINT for side in ink_pt] == ink_of(page)


@pytest.mark.parametrize("flags, width_pt", [(4, 80), (0, 10)])
def test_only_annotations_that_print_are_drawn(flags, width_pt):
    look = stream(b"0 0 9 9 re f", b"/Subtype/Form/BBox[0 0 9 9]")
    write(
        "in",
        pdf(b"10 10 10 10 re f", more=[look],
            page=b"/Annots[<</Subtype/Stamp/F %d/Rect[80 10 90 20]/AP<</N 4 0 R>>>>]" % flags))
    assert [width_pt * MM_PER_POINT, 10 * MM_PER_POINT] == ink_of(report()["pages"][0])


def test_a_page_that_is_one_scan_keeps_its_pixels():
    write(
        "in",
        pdf(b"100 0 0 100 0 0 cm/I Do", OBJECT,
            [image(BITS, b"/BitsPerComponent 1/ColorSpace/DeviceGray")]))
    scan, = report()["pages"][0]["images"]
    assert (scan["width_px"], scan["height_px"]) == (32, 32)


def test_a_blank_page_keeps_its_number():
    write("in", "%!PS\n9 9 9 9 rectfill showpage showpage 9 9 50 9 rectfill showpage")
    assert len(report()["pages"]) == 3


BOX = "200 200 1000 500 rectfill showpage\n"


@pytest.mark.parametrize("text, sheet_pt", [
    ("%!PS-Adobe-3.0\n%%DocumentMedia: (a roll) 2592 1728 0 () ()\n"
     f"%%BoundingBox: 200 200 1200 700\n{BOX}",
     (2592, 1728)), (f"%!PS-Adobe-3.0\r%%BoundingBox: 0 0 1684 1191\r{BOX}", (1684, 1191)),
    (f"%!PS-Adobe-3.0\n%%BoundingBox: (atend)\n{BOX}%%Trailer\n%%BoundingBox: 200 200 1200 700\n",
     (1400, 900)),
    (f"%!PS-Adobe-3.0\n%%DocumentMedia: a 9 9 0 () ()\n<</PageSize[1500 800]>>setpagedevice {BOX}",
     (1500, 800)),
    (f"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 200 200 1200 700\n{BOX}", (1000, 500)),
    ("%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: (atend)\n200 200 1000 500 rectfill\n"
     "%%Trailer\n%%BoundingBox: 200 200 1200 700\n",
     (1000, 500)), ])
def test_postscript_has_the_size_that_it_states(text, sheet_pt):
    write("in", text)
    page, = report()["pages"]
    assert [page["sheet"]["width_mm"],
            page["sheet"]["height_mm"]] == pytest.approx([side * MM_PER_POINT for side in sheet_pt],
                                                         abs=0.1)
    assert [1000 * MM_PER_POINT, 500 * MM_PER_POINT] == ink_of(page)


@pytest.mark.parametrize("before, after", [
    (b"\xef\xbb\xbf", b""), (b"\4\r\n", b"\4"),
    (b"Content-Type: application/pdf; name=a\r\n\r\n", b""),
    (UEL + b"@PJL JOB\r\n@PJL ENTER LANGUAGE=PDF\r\n", UEL + b"@PJL EOJ\r\n" + UEL),
    (UEL + b"@PJL COMMENT " + b"x" * 5000 + b"\n", UEL)])
@pytest.mark.parametrize("document", [VECTORS["curves"], b"%!PS\n9 9 90 90 rectfill showpage\n"],
                         ids=["pdf", "ps"])
def test_what_is_round_a_document_changes_nothing(document, before, after):
    command = "plotrip - --strict -r 30 --format ppm"
    assert run(command, stdin=before + document + after).out == run(command, stdin=document).out


def test_a_document_in_pjl_tells_of_a_missing_end():
    job = UEL + b"@PJL ENTER LANGUAGE=PDF\n" + VECTORS["curves"]
    assert "cut short" in run("plotrip info -", stdin=job).err


def test_forms_cannot_multiply_past_the_limit():
    forms = [
        stream(b"/I Do " * 10,
               b"/Subtype/Form/BBox[0 0 9 9]/Resources<</XObject<</I %d 0 R>>>>" % number)
        for number in range(5, 17)]
    write("in", pdf(b"/I Do", OBJECT, [*forms, group(TRIANGLE * 99 + b"f")]))
    assert "REPEATED_POINTS" in run("plotrip in", status=1).err


def test_a_jpeg_is_decoded_row_by_row():
    jpeg = run("pnmtojpeg -quality 100", stdin=b"P6 32 32 255\n" + COLORS).out
    entries = b"/Subtype/Image/Width 32/Height 32/BitsPerComponent 8/ColorSpace/DeviceRGB"
    write("in", pdf(PLACE, OBJECT, [stream(jpeg, entries + b"/Filter/DCTDecode")]))
    ours = run("plotrip in --strict -r 144 --format ppm -o -").out
    assert share_that_differs(ours, run("pdftoppm -r 144 in").out) < 0.012


def test_a_plot_that_speaks_of_pdf_is_a_plot():
    write("in", "IN;SP1;LB%PDF-1.4\3")
    assert report()["dialect"] == "hpgl"


def test_without_the_reader_the_message_names_its_package():
    if any(Path(prefix, "libexec/plotrip").exists() for prefix in ("/usr", "/usr/local")):
        pytest.skip("a reader is installed")
    write("in", VECTORS["curves"])
    shutil.copy(BUILT / "plotrip", "plotrip")
    assert "install the package plotrip-pdf-reader" in run("./plotrip in", status=1).err


@pytest.mark.parametrize("code, words", [
    ("os.write(1, bytes(range(256)))", "invalid output"), ("os.abort()", "signal 6"),
    ("os.write(1, struct.pack('2I', 12, 2**32 - 1))", "POLYGON_POINTS")])
def test_the_reader_is_not_trusted(code, words):
    write("in", VECTORS["curves"])
    shutil.copy(BUILT / "plotrip", "plotrip")
    write("plotrip-pdf-reader", f"#!/usr/bin/python3\nimport os, struct\n{code}").chmod(0o755)
    assert words in run("./plotrip in", status=1).err
