"""A scan stays the scan it was, however it is saved. The files are built here, bit by bit."""
import random
import re
import struct
import zlib
from pathlib import Path

import pytest

from tests.support import scans
from tests.support.drawings import pdf, stream
from tests.support.pictures import picture_of
from tests.support.programs import assert_ink_mm, run, write
from tests.support.scans import chunk, directory

WIDTH, HEIGHT = 203, 131
NOISE = random.Random(1).randbytes(3 * WIDTH * HEIGHT)
ORIGINALS = {
    "pbm": b"P4 %d %d\n" % (WIDTH, HEIGHT) + NOISE[:(WIDTH + 7) // 8 * HEIGHT],
    "pgm": b"P5 %d %d 255\n" % (WIDTH, HEIGHT) + NOISE[:WIDTH * HEIGHT],
    "ppm": b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + NOISE}
SETS = "--copies=2", "--collate"


def tiff(pixels, *how):
    return scans.tiff([pixels], *how)


def as_png(name, *words):
    return picture_of(run("pngtopnm", stdin=run("plotrip -o -", name, *words).out).out)


def colors_of(data):
    picture = picture_of(run("plotrip --strict -r 100 --format ppm -o -", write("in", data)).out)
    return [picture.at(x, 0) for x in range(picture.width)]


def images_in(name):
    """Width, height, bits, coding and resolution of each."""
    rows = [line.split() for line in run("pdfimages -list", name).text.splitlines()[2:]]
    return [(int(row[3]), int(row[4]), int(row[6]) * int(row[7]), row[8], int(row[12]),
             int(row[13])) for row in rows]


@pytest.mark.parametrize("dpi", [(400, 400), (204, 98)])
@pytest.mark.parametrize("kind, saving", [
    ("pbm", "-c g4"), ("pbm", "-t -w 32 -l 48 -c g4"),
    ("pgm", "-c lzw"), ("pgm", "-t"), ("ppm", "-c zip"), ("ppm", "-t -w 16 -p separate")])
def test_a_scan_keeps_its_pixels_and_resolution(kind, saving, dpi):
    original = picture_of(ORIGINALS[kind])
    write("plain", run("pnmtotiff -truecolor -xresolution %d -yresolution %d" % dpi,
                       stdin=ORIGINALS[kind]).out)
    run(f"tiffcp {saving} plain in")
    for name in "out.tif", "out.pdf":
        run("plotrip --strict in -o", name)
    facts = run("tiffinfo out.tif").text
    assert "Resolution: %d, %d pixels/inch" % dpi in facts
    assert ("Group 4" in facts) == (kind == "pbm")
    assert picture_of(run("tifftopnm out.tif").out) == as_png("in") == original
    assert images_in("out.pdf") == [(WIDTH, HEIGHT, {"pbm": 1, "pgm": 8, "ppm": 24}[kind],
                                     "ccitt" if kind == "pbm" else "image", *dpi)]
    run("pdfimages out.pdf taken")
    assert picture_of(next(Path().glob("taken*")).read_bytes()) == original
    assert as_png("out.pdf") == original


@pytest.mark.parametrize("option, flip", [("--rotate=90", "-ccw"), ("--mirror", "-lr")])
def test_turning_it_changes_no_pixel(option, flip):
    write("in", run("pnmtotiff -xresolution 204 -yresolution 98", stdin=ORIGINALS["pbm"]).out)
    assert as_png("in", option) == picture_of(run("pamflip", flip, stdin=ORIGINALS["pbm"]).out)


@pytest.mark.parametrize("option, width", [("-r300", 609), ("--scale=200%", 1218),
                                           ("--size=50", 50)])
def test_an_option_still_chooses_the_pixels(option, width):
    write("in", run("pnmtotiff -xresolution 100 -yresolution 100", stdin=ORIGINALS["pbm"]).out)
    assert as_png("in", option).width == width


@pytest.mark.parametrize("kind, how", [("ppm", ""), ("pgm", ""), ("ppm", "-progressive"),
                                       ("ppm", "-rgb")])
def test_a_jpeg_goes_into_a_pdf_as_it_is_and_on_into_the_next(kind, how):
    jpeg = run(f"pnmtojpeg -quality 99 {how}", stdin=ORIGINALS[kind]).out
    run("plotrip -o a.pdf --rotate 90", write("in", jpeg))
    assert jpeg in Path("a.pdf").read_bytes()
    assert as_png("a.pdf") == as_png("in", "--rotate=90")
    run("qpdf --check a.pdf")
    if how != "-rgb":
        assert jpeg in run("plotrip a.pdf --format pdf -o -").out


@pytest.mark.parametrize("option", ["--color=gray", "--gamma=1500", "--window=0,0,5,5mm"])
def test_a_jpeg_that_is_changed_or_cut_does_not(option):
    write("in", run("pnmtojpeg", stdin=ORIGINALS["ppm"]).out)
    assert b"DCTDecode" not in run("plotrip in --format pdf -o -", option).out


@pytest.mark.parametrize("bits", range(1, 17))
def test_every_depth_of_gray_rgb_cmyk_and_palette(bits):
    most = (1 << bits) - 1
    middle = round(most // 2 * 255 / most)
    assert colors_of(tiff([(0,), (most // 2,), (most,)], bits, 1)) \
        == [0, middle * 0x10101, 0xffffff]
    assert colors_of(tiff([(0,), (most,)], bits, 0)) == [0xffffff, 0]
    assert colors_of(tiff([(most, 0, 0), (0, most // 2, most)], bits, 2)) \
        == [0xff0000, middle << 8 | 0xff]
    assert colors_of(tiff([(most, 0, 0, 0), (0, 0, 0, most), (0, most, most, 0)], bits, 5)) \
        == [0x00ffff, 0, 0xff0000]
    color_map = [0x1212] * most + [0xffff] + [0x3434] * (most + 1) + [0] * (most + 1)
    assert colors_of(tiff([(0,), (most,)], bits, 3, {320: color_map})) == [0x123400, 0xff3400]


def test_floating_point_and_alpha():
    assert colors_of(tiff([(0,), (0x3400,), (0x3c00,), (0xbc00,)], 16, 1, {339: 3})) \
        == [0, 0x404040, 0xffffff, 0]
    assert colors_of(tiff([(0x3e800000,)], 32, 1, {339: 3})) == [0x404040]
    assert colors_of(tiff([(255, 0, 0, 51)], 8, 2, {338: 2})) == [0xffcccc]
    assert colors_of(tiff([(51, 0, 0, 51)], 8, 2, {338: 1})) == [0xffcccc]
    assert colors_of(tiff([(51, 0, 0, 0)], 8, 2, {338: 0})) == [0x330000]


def test_cmyk_jpeg():
    run("gs -q -r100 -sDEVICE=jpegcmyk -o in", write("a.ps", "%!PS\n<</PageSize [72 72]>> "
        "setpagedevice 0 1 1 0 setcmykcolor 0 0 36 72 rectfill showpage"))
    picture = as_png("in")
    # Ghostscript gives it the profile of SWOP, and this is the red of that.
    assert tuple(picture.at(5, 5).to_bytes(3, "big")) == pytest.approx((237, 28, 36), abs=2)
    assert picture.at(picture.width - 5, 5) == 0xffffff
    run("plotrip in -o a.pdf")
    assert Path("in").read_bytes() in Path("a.pdf").read_bytes()
    shown = picture_of(run("pdftoppm -r 100 a.pdf").out)
    assert shown.at(5, 5) >> 16 > 200 > shown.at(5, 5) & 0xff
    assert shown.at(shown.width - 5, 5) & 0xff > 250
    assert b"DeviceCMYK" not in run("plotrip in --pdfa -o -").out


def with_exif(place, tags):
    """A black image of 300 x 150 pixels that says nothing else of its size."""
    black, exif = b"P5 300 150 255\n" + bytes(300 * 150), directory(tags, start=26)
    if place == "jpeg":
        jpeg = run("pnmtojpeg", stdin=black).out
        return jpeg[:2] + struct.pack(">HH6s", 0xffe1, len(exif) + 8, b"Exif") + exif + jpeg[2:]
    png = run("pnmtopng", stdin=black).out
    at = png.index(place) - 4
    return png[:at] + chunk(b"eXIf" + exif) + png[at:]


@pytest.mark.parametrize("place", ["jpeg", b"IDAT", b"IEND"])
def test_exif_gives_orientation_and_resolution(place):
    assert_ink_mm(write("in", with_exif(place, {274: 6, 282: 150, 283: 75})), 50.8, 50.8, 0.1)
    assert_ink_mm(write("in", with_exif(place, {274: 8, 282: 100, 296: 3})), 15, 30, 0.1)
    edited = with_exif("jpeg", {282: 150}).replace(b"\0\0\1\0\1\0\0\xff", b"\1\0H\0H\0\0\xff", 1)
    assert_ink_mm(write("in", edited), 50.8, 25.4, 0.1)
    camera = write("in", with_exif(place, {282: 72, 283: 72}))
    assert "300 dpi is assumed" in run("plotrip info --json", camera).err


def jpeg_with(old, new):
    return run("pnmtojpeg", stdin=ORIGINALS["pgm"]).out.replace(old, new, 1)


@pytest.mark.parametrize("made, words", [
    (lambda: tiff([(0, 0)], 8, 5, {332: 2}), "separate inks"),
    (lambda: tiff([(0,)], 32, 1, {339: 6}), "complex numbers"),
    (lambda: tiff([(0,)], 8, 1, {259: 34712}), "JPEG 2000"),
    (lambda: jpeg_with(b"\xff\xc0\0\x0b\x08", b"\xff\xc1\0\x0b\x0c"), "more than 8 bits"),
    (lambda: jpeg_with(b"\xff\xc0", b"\xff\xc3"), "lossless"),
    (lambda: b"\0\0\0\x0cjP  \r\n\x87\n" + bytes(99), "JPEG 2000"),
    (lambda: b"RIFF\x20\0\0\0WEBPVP8 " + bytes(99), "WebP"),
    (lambda: b"\0\0\0\x18ftypheic" + bytes(99), "HEIF"),
    (lambda: run("ppmtobmp", stdin=ORIGINALS["ppm"]).out, "BMP"),
    (lambda: ORIGINALS["ppm"], "PNM"),
])
def test_a_valid_file_that_is_not_read_is_named_and_not_called_damaged(made, words):
    message = run("plotrip -o out.png", write("in", made()), status=1).err
    assert words in message and "damaged" not in message


def test_a_png_of_over_a_million_rows():
    write("in", b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">LLB4x", 6, 1200000, 1))
          + chunk(b"IDAT" + zlib.compress(bytes(2 * 1200000))) + chunk(b"IEND"))
    assert_ink_mm("in", 0.5, 101600, 0.1)


@pytest.mark.parametrize("saving", ["pnmtojpeg -scans=scans", "pnmtopng -force -interlace"])
def test_an_image_that_is_decoded_whole_names_its_limit(saving):
    # Progressive. Debian 13's pnmtojpeg ignores its option for that.
    write("scans", "0: 0 0 0 0; 0: 1 63 0 0;")
    write("in", run(saving, stdin=b"P5 2000 2000 255\n" + bytes(4000000)).out)
    name = "PLOTRIP_MAX_IMAGE_DECODING_MIB"
    message = run("plotrip in -o out.pbm", status=1, **{name: 1}).err
    assert name in message and "damaged" not in message
    run("plotrip in -o out.pbm", **{name: 99})


def test_held_pages_wait_in_a_file_and_come_back_whole():
    for number in range(4):
        noise = random.Random(number).randbytes(1999)
        write(f"{number}.tif", run("pnmtotiff -xresolution 300 -yresolution 300", stdin=(
            b"P5 5000 5000 255\n" + (noise * 12600)[:25000000])).out)
    names, limit = [f"{number}.tif" for number in range(4)], "PLOTRIP_MAX_IMAGE_FILE_MIB"
    command = "plotrip --format pbm -o -"
    assert run(command, *SETS, *names).out == 2 * run(command, *names).out
    assert limit in run(command, *SETS, *names, status=1, **{limit: 1}).err
    assert "TMPDIR" in run(command, *SETS, *names, status=1, TMPDIR="none").err


def test_few_colours_of_an_rgb_raster_get_a_palette_in_pdf():
    rows = [b"\xff\0\0" * y + b"\0\0\xff" * 9 + b"\xff\xff\xff" * (141 - y) for y in range(99)]
    write("in", b"\33E\33*t300R\33*r150S\33*v6W\0\3\10\10\10\10\33*r1A"
          + b"".join(b"\33*b450W" + row for row in rows for _ in range(3)) + b"\33*rC\33E")
    run("plotrip in -o a.pdf")
    assert [each[2] for each in images_in("a.pdf")] == [2]
    assert re.search(rb"/Indexed/DeviceRGB 2<", Path("a.pdf").read_bytes())
    assert as_png("a.pdf", "-r300").cropped_to_ink() == as_png("in").cropped_to_ink()


@pytest.mark.parametrize("saving", ["pnmtotiff -xresolution 200 -yresolution 200 -truecolor",
                                    "pnmtopng -force -size '7874 7874 1'"])
@pytest.mark.parametrize("deeper", ["pamdepth 255", "ppmtoppm"])
def test_black_and_white_in_more_bits_becomes_group_4(deeper, saving):
    write("in", run(saving, stdin=run(deeper, stdin=ORIGINALS["pbm"]).out).out)
    run("plotrip in -o out.tif")
    assert "Group 4" in run("tiffinfo out.tif").text
    assert picture_of(run("tifftopnm out.tif").out) == picture_of(ORIGINALS["pbm"])


@pytest.mark.parametrize("beneath, kind", [
    (b"", b"/ImageMask true"),
    (b"BT/F 9 Tf 9 50 Td(Found)Tj ET ", b"/ColorSpace/DeviceGray")])
def test_a_scanners_pdf_is_its_scan_as_a_stencil_or_over_its_text(beneath, kind):
    bits = NOISE[:25 * 200]
    write("in", pdf(
        beneath + b"100 0 0 100 0 0 cm/I Do",
        b"/XObject<</I 4 0 R>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>",
        [stream(bits, b"/Subtype/Image/Width 200/Height 200/BitsPerComponent 1" + kind)]))
    assert as_png("in") == picture_of(b"P4 200 200\n" + bytes(255 - each for each in bits))
    run("plotrip in -o out.pdf")
    assert images_in("out.pdf") == [(200, 200, 1, "ccitt", 144, 144)]
    assert (b"Found" in run("pdftotext out.pdf -").out) == bool(beneath)


def test_a_tiff_that_is_cut_short_keeps_its_whole_pages():
    write("a.tif", run("pnmtotiff -xresolution 99 -yresolution 99", stdin=ORIGINALS["pgm"]).out)
    run("tiffcp a.tif a.tif a.tif b.tif")
    write("in", Path("b.tif").read_bytes()[:-9000])
    assert "cut short after page 2" in run("plotrip in -o out.pdf").err
    assert len(images_in("out.pdf")) == 2


def test_a_colour_scan_that_is_made_gray_takes_a_byte_for_each_pixel():
    write("in", run("pnmtotiff -truecolor -xresolution 200 -yresolution 200",
                    stdin=ORIGINALS["ppm"]).out)
    run("plotrip --strict --color gray in -o out.pdf")
    assert images_in("out.pdf") == [(WIDTH, HEIGHT, 8, "image", 200, 200)]
    assert as_png("out.pdf") == as_png("in", "--color=gray")
