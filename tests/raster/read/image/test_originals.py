"""A kept scan has its own samples, profile and words, and a painted one is seen through them."""
import base64
import json
import random
import re
import struct
import zlib
from pathlib import Path
from xml.dom.minidom import parseString

import pytest

from tests.support.documents import BLACK_AND_WHITE, OBJECT, image
from tests.support.drawings import pdf, stream
from tests.support.pictures import picture_of
from tests.support.programs import run, write
from tests.support.scans import (SRGB_XYZ, directory, iccp, jpeg_with, level_of, packed, png,
                                 profile, tiff)

PROFILE, EXTRA = 34675, 338
LINEAR_GRAY = profile(1, 1.0)
# Linear, and its first sample is green and its second red.
SWAPPED = profile(3, 1.0, (SRGB_XYZ[1], SRGB_XYZ[0], SRGB_XYZ[2]))
GHOSTSCRIPT_PROFILES = Path("/usr/share/color/icc/ghostscript")
FORMATS = "tiff", "png", "pdf"


def press_profile():
    return (GHOSTSCRIPT_PROFILES / "default_cmyk.icc").read_bytes()


def short(value):
    return "made" if callable(value) else str(value)[:5]


def noise(count, bits, width=70, height=45):
    source = random.Random(count * bits)
    return [[tuple(source.getrandbits(bits) for _ in range(count)) for _ in range(width)]
            for _ in range(height)]


def flat(rows, bits, part=slice(None)):
    return b"".join(packed([pixel[part] for pixel in row], bits) for row in rows)


def converted(kind, *words):
    write(f"out.{kind}", run(f"plotrip --strict in --format {kind} -o -", *words).out)
    return f"out.{kind}"


def in_tiff(name):
    """Its tags and samples, once libtiff has copied them to one plain big-endian strip."""
    run("tiffcp -B -c none -r 9999", name, "plain.tif")
    data = Path("plain.tif").read_bytes()
    start, tags = int.from_bytes(data[4:8], "big"), {}
    for number in range(int.from_bytes(data[start:start + 2], "big")):
        tag, kind, count, value = struct.unpack_from(">HHL4s", data, start + 2 + 12 * number)
        size, at = count * {3: 2, 4: 4, 5: 8}.get(kind, 1), int.from_bytes(value, "big")
        tags[tag] = value[:size] if size <= 4 else data[at:at + size]
    at, size = (int.from_bytes(tags[tag], "big") for tag in (273, 279))
    return tags, data[at:at + size]


def chunks_of(name):
    run("pngcheck -q", name)
    data, at, chunks = Path(name).read_bytes(), 8, {}
    while at < len(data):
        size, kind = struct.unpack_from(">L4s", data, at)
        chunks.setdefault(kind, []).append(data[at + 8:at + 8 + size])
        at += size + 12
    return chunks


def in_png(name):
    """Its profile or None, and its samples as libpng reads them, with alpha if it has any."""
    chunks = chunks_of(name)
    pam = run("pngtopam", *["-alphapam"] * (chunks[b"IHDR"][0][9] > 3), name).out
    samples = pam[re.match(rb"P7.*?ENDHDR\n|P4\s\d+ \d+\n|P\d\s\d+ \d+\s\d+\n", pam,
                           re.S).end():]
    packed_profile = chunks.get(b"iCCP", [b""])[0].partition(b"\0\0")[2]
    return zlib.decompress(packed_profile) if packed_profile else None, samples


class Pdf:
    def __init__(self, name):
        run("qpdf --check", name)
        self.name = name
        objects = json.loads(run("qpdf --json=2 --json-key=qpdf", name).out)["qpdf"][1]
        self.streams = {key[4:]: value["stream"]["dict"] for key, value in objects.items()
                        if "stream" in value}
        self.key = [key for key, value in self.streams.items()
                    if value.get("/Subtype") == "/Image"][-1]
        self.image = self.streams[self.key]

    def data(self, reference):
        return run("qpdf --filtered-stream-data --show-object=" + reference.split()[0],
                   self.name).out

    def profile(self):
        space = self.image["/ColorSpace"]
        space = space[1] if space[0] == "/Indexed" else space
        return self.data(space[1]) if space[0] == "/ICCBased" else None


def profile_in(name):
    if name.endswith("tiff"):
        return in_tiff(name)[0].get(PROFILE)
    return in_png(name)[0] if name.endswith("png") else Pdf(name).profile()


def painted(*words):
    return picture_of(run("plotrip --strict in --format ppm -r 100 -o -", *words).out)


def assert_near(rgb, levels, gap=1):
    assert tuple(rgb.to_bytes(3, "big")) == pytest.approx(levels, abs=gap)


@pytest.mark.parametrize("source", ["tiff", "tiles", "png"])
@pytest.mark.parametrize("colors, has_alpha, bits, own_profile", [
    (1, False, 16, None), (3, False, 16, None), (1, False, 8, LINEAR_GRAY), (3, False, 8, SWAPPED),
    (3, True, 8, None), (1, True, 16, LINEAR_GRAY), (3, True, 16, SWAPPED),
    (3, False, 8, profile(3, None)), (1, False, 8, profile(1, None))], ids=short)
def test_samples_and_profile_are_kept(source, colors, has_alpha, bits, own_profile):
    rows = noise(colors + has_alpha, bits)
    if source == "png":
        write("in", png(rows, bits, colors - 1 + 4 * has_alpha,
                        [iccp(own_profile)] if own_profile else []))
    else:
        write("in", tiff(rows, bits, 1 + colors // 3, {
            tag: value for tag, value in [(PROFILE, own_profile), (EXTRA, 2 * has_alpha)] if value
        }))
    if source == "tiles":
        run("tiffcp -t -w 32 -l 16 -L -c lzw", write("strips", Path("in").read_bytes()), "in")
    tags, samples = in_tiff(converted("tiff"))
    assert (tags.get(PROFILE), samples) == (own_profile, flat(rows, bits))
    assert tags.get(EXTRA) == (b"\0\2" if has_alpha else None)
    assert in_png(converted("png")) == (own_profile, flat(rows, bits))
    pdf = Pdf(converted("pdf", "--pdfa"))
    assert (pdf.profile(), pdf.data(pdf.key)) == (own_profile, flat(rows, bits, slice(colors)))
    assert pdf.image["/BitsPerComponent"] == bits
    assert not has_alpha or pdf.data(pdf.image["/SMask"]) == flat(rows, bits, slice(colors, None))


@pytest.mark.parametrize("bits", [9, 12, 14])
@pytest.mark.parametrize("photometric", [0, 1])
def test_other_depths_become_16_bits(bits, photometric):
    rows, most = noise(1, bits), (1 << bits) - 1
    write("in", tiff(rows, bits, photometric))
    levels = struct.unpack(f">{70 * 45}H", in_png(converted("png"))[1])
    assert [round(each * most / 65535) for each in levels] \
        == [level if photometric else most - level for row in rows for (level,) in row]


@pytest.mark.parametrize("orientation, flip", list(enumerate(
    ["-null", "-lr", "-r180", "-tb", "-xy", "-cw", "-xform=transpose,leftright,topbottom", "-ccw"],
    1)))
def test_deep_samples_are_set_upright(orientation, flip):
    rows = noise(3, 16)
    write("in", tiff(rows, 16, 2, {274: orientation}))
    upright = run("pamflip", flip, stdin=b"P6 70 45 65535\n" + flat(rows, 16)).out
    assert run("pngtopam", converted("png")).out == upright
    assert upright.endswith(in_tiff(converted("tiff"))[1])
    assert run("pngtopam", converted("png", "--rotate=90")).out \
        == run("pamflip -ccw", stdin=upright).out


@pytest.mark.parametrize("made, most, own_profile", [
    (lambda: tiff([[(40, 128, 200)]], 8, 2, {PROFILE: SWAPPED}), 255, SWAPPED),
    (lambda: tiff([[(40, 128, 200)]], 16, 2, {PROFILE: SWAPPED}), 65535, SWAPPED),
    (lambda: png([[(40, 128, 200, 255)]], 8, 6, [iccp(SWAPPED)]), 255, SWAPPED),
    (lambda: png([[(1,)]], 2, 3, [iccp(SWAPPED), b"PLTE\0\0\0\x28\x80\xc8"]), 255, SWAPPED),
    (lambda: tiff([[(1,)]], 1, 3, {PROFILE: SWAPPED, 320: [0, 0x2828, 0, 0x8080, 0, 0xc8c8]}),
     255, SWAPPED),
    (lambda: tiff([[(128,)]], 8, 1, {PROFILE: LINEAR_GRAY}), 255, LINEAR_GRAY),
    (lambda: png([[(128,)]], 16, 0, [iccp(LINEAR_GRAY)]), 65535, LINEAR_GRAY)], ids=short)
def test_a_profile_is_applied_where_the_scan_is_painted(made, most, own_profile):
    write("in", made())
    light = (128, 40, 200) if own_profile == SWAPPED else (128,) * 3
    levels = [255 * level_of(each / most) for each in light]
    assert_near(painted().at(0, 0), levels, 1.5)
    for kind in FORMATS:
        assert profile_in(converted(kind)) == own_profile
    if most == 255:
        assert_near(picture_of(run("pdftoppm -r 400 out.pdf").out).at(1, 1), levels, 2)
    for option in "--scale=300%", "-r300":
        assert profile_in(converted("png", option)) is None
        assert_near(picture_of(run("ppmtoppm", stdin=run("pngtopam out.png").out).out).at(1, 1),
                    levels, 1.5)


@pytest.mark.parametrize("option", ["--color=gray", "--gamma=1500", "--window=0,0,5,5mm",
                                    "--background=yellow"])
@pytest.mark.parametrize("kind", FORMATS)
def test_an_option_that_changes_it_is_obeyed(kind, option):
    write("in", tiff(noise(3, 16), 16, 2, {PROFILE: SWAPPED}))
    assert profile_in(converted(kind, option)) is None


def test_an_image_in_svg_is_seen_through_its_profile():
    data = base64.b64encode(png([[(64, 128)]], 8, 4, [iccp(LINEAR_GRAY)])).decode()
    write("in", '<svg xmlns="http://www.w3.org/2000/svg" width="9mm" height="9mm"><image '
          f'width="30" height="30" href="data:image/png;base64,{data}"/></svg>')
    assert_near(painted().at(9, 9), [(255 * level_of(64 / 255) + 255) / 2] * 3, 1.5)


def test_a_gamma_in_png_is_a_profile_unless_it_is_that_of_srgb():
    write("in", png([[(64, 64, 64)]], 8, 2, [b"gAMA" + struct.pack(">L", 100000)]))
    first = Path(converted("tiff")).read_bytes()
    assert_near(painted().at(0, 0), [255 * level_of(64 / 255)] * 3)
    assert in_tiff("out.tiff")[1] == b"@@@" and profile_in("out.tiff")[24:26] == b"\x07\xd0"
    write("in", first)
    assert_near(painted().at(0, 0), [255 * level_of(64 / 255)] * 3)
    write("in", png([[(64, 64, 64)]], 8, 2, [b"gAMA" + struct.pack(">L", 45455)]))
    assert painted().at(0, 0) == 0x404040 and profile_in(converted("png")) is None


def test_srgb_changes_no_pixel_and_needs_no_second_copy():
    rows = noise(3, 8)
    for name in "srgb.icc", "default_rgb.icc":
        srgb = (GHOSTSCRIPT_PROFILES / name).read_bytes()
        write("in", tiff(rows, 8, 2, {PROFILE: srgb}))
        assert painted() == picture_of(b"P6 70 45 255\n" + flat(rows, 8))
        assert "Predictor" not in run("tiffinfo", converted("tiff")).text
    write("in", tiff(noise(1, 8), 8, 1, {PROFILE: srgb}))
    assert profile_in(converted("tiff")) is None


@pytest.mark.parametrize("bits", [8, 16])
def test_inks_are_kept_and_in_png_go_through_their_profile(bits):
    most, press = (1 << bits) - 1, press_profile()
    rows = [[(most, 0, 0, 0), (0, 0, 0, 0), *noise(4, bits)[0]]] * 5
    write("in", tiff(rows, bits, 5, {PROFILE: press}))
    tags, samples = in_tiff(converted("tiff"))
    assert (tags[262], tags[PROFILE], samples) == (b"\0\5", press, flat(rows, bits))
    pdf = Pdf(converted("pdf", "--pdfa"))
    assert (pdf.profile(), pdf.data(pdf.key)) == (press, flat(rows, bits))
    # The cyan of SWOP, as other programs show it.
    assert_near(painted().at(0, 0), (0, 174, 239), 2)
    assert painted().at(1, 0) == 0xffffff
    own_profile, samples = in_png(converted("png"))
    assert own_profile is None and len(samples) == 5 * 72 * 3 * bits // 8
    assert tuple(samples[::bits // 8][:3]) == pytest.approx((0, 174, 239), abs=2)
    write("in", tiff(rows, bits, 5))
    assert Pdf(converted("pdf")).image["/ColorSpace"] == "/DeviceCMYK"
    pdf = Pdf(converted("pdf", "--pdfa"))
    assert pdf.image["/ColorSpace"] == "/DeviceRGB"
    assert pdf.data(pdf.key).startswith(packed([(0, most, most)], bits))


def test_a_jpeg_takes_its_profile_along():
    jpeg = jpeg_with(run("pnmtojpeg -quality 100 -density 100x100dpi",
                         stdin=b"P6 8 8 255\n" + b"\x28\x80\xc8" * 64).out, SWAPPED)
    write("in", jpeg)
    assert_near(painted().at(4, 4), [255 * level_of(each / 255) for each in (128, 40, 200)], 3)
    assert [profile_in(converted(kind)) for kind in FORMATS] == [SWAPPED] * 3
    assert jpeg in Path("out.pdf").read_bytes()
    assert tuple(in_png("out.png")[1][:3]) == pytest.approx((40, 128, 200), abs=1)
    run("gs -q -r100 -sDEVICE=jpegcmyk -o inks", write("a.ps", "%!PS\n<</PageSize [9 9]>> "
        "setpagedevice 1 0 0 0 setcmykcolor 0 0 9 9 rectfill showpage"))
    jpeg = Path("inks").read_bytes()  # Ghostscript gives it that profile, in several pieces
    document = run("plotrip --pdfa -o -", write("in", jpeg)).out
    assert jpeg in document and Pdf(write("a.pdf", document)).profile() == press_profile()
    assert_near(picture_of(run("plotrip in --format ppm -o -").out).at(4, 4), (0, 174, 239), 3)


@pytest.mark.parametrize("count, bits, photometric, own_profile", [
    (1, 16, 1, LINEAR_GRAY), (3, 8, 2, SWAPPED), (3, 16, 2, SWAPPED), (4, 8, 5, None)], ids=short)
def test_a_scan_comes_back_out_of_a_pdf(count, bits, photometric, own_profile):
    rows, own_profile = noise(count, bits), own_profile or press_profile()
    write("in", tiff(rows, bits, photometric, {PROFILE: own_profile}))
    sheet = painted()
    Path(converted("pdf")).rename("in")
    assert painted() == sheet
    tags, samples = in_tiff(converted("tiff"))
    assert (tags[PROFILE], samples) == (own_profile, flat(rows, bits))
    assert profile_in(converted("pdf")) == own_profile


@pytest.mark.parametrize("bits", [8, 16])
def test_inks_without_a_profile_come_back_out_of_a_pdf(bits):
    rows = noise(4, bits)
    write("in", tiff(rows, bits, 5))
    sheet = painted()
    Path(converted("pdf")).rename("in")
    assert painted() == sheet
    tags, samples = in_tiff(converted("tiff"))
    assert (tags[262], samples) == (b"\0\5", flat(rows, bits))
    assert Pdf(converted("pdf")).image["/ColorSpace"] == "/DeviceCMYK"


def test_multiplied_alpha_stays_in_tiff_and_is_undone_in_png():
    write("in", tiff([[(51, 17, 0, 51), (255, 255, 255, 0)]], 8, 2, {EXTRA: 1}))
    tags, samples = in_tiff(converted("tiff"))
    assert (tags[EXTRA], samples[:4]) == (b"\0\1", bytes([51, 17, 0, 51]))
    assert in_png(converted("png"))[1][:4] == bytes([255, 85, 0, 51])


def test_white_lines_on_nothing_are_no_blank_page():
    rows = [[(255, 255), (255, 0)]]
    write("in", png(rows, 8, 4))
    for kind in FORMATS:
        run("plotrip in -o", f"out.{kind}")
    assert in_png("out.png")[1] == in_tiff("out.tiff")[1] == flat(rows, 8)
    pdf = Pdf("out.pdf")
    assert pdf.data(pdf.image["/SMask"]) == b"\xff\0"


@pytest.mark.parametrize("bits", [1, 8, 16])
def test_black_and_white_is_group_4_with_its_profile_and_words(bits):
    rows = [[(level * ((1 << bits) - 1),) for (level,) in row] for row in noise(1, 1)]
    write("in", tiff(rows, bits, 1, {PROFILE: LINEAR_GRAY, 270: "Pump house"}))
    facts = run("tiffinfo", converted("tiff")).text
    assert "Group 4" in facts and "Pump house" in facts
    assert [profile_in(converted(kind)) for kind in FORMATS] == [LINEAR_GRAY] * 3
    assert Pdf("out.pdf").image["/Filter"] == "/CCITTFaxDecode"


def test_what_only_looks_black_and_white_keeps_its_depth():
    write("in", tiff([[(0,), (99,), (65535,)]], 16, 1))
    assert in_png(converted("png"))[1] == b"\0\0\0\x63\xff\xff"


def test_pages_share_a_profile_and_keep_their_own_depth():
    write("a", tiff(noise(3, 16), 16, 2, {PROFILE: SWAPPED}))
    write("b", tiff(noise(1, 8), 8, 1))
    run("tiffcp a a b in")
    assert Path(converted("tiff")).read_bytes().count(SWAPPED) == 1
    facts = run("tiffinfo -D out.tiff").text
    assert re.findall(r"Bits/Sample: (\d+)", facts) == ["16", "16", "8"]
    assert facts.count(f"ICC Profile: <present>, {len(SWAPPED)} bytes") == 2
    assert sum("/N" in each for each in Pdf(converted("pdf")).streams.values()) == 1


@pytest.mark.parametrize("bad, words", [
    (SWAPPED[:200], "is damaged"), (b"no profile" * 30, "is damaged"),
    (SWAPPED.replace(b"gTRC", b"gone"), "is damaged"), (LINEAR_GRAY, "another kind")],
    ids=["short", "other", "tag", "gray"])
@pytest.mark.parametrize("source", ["tiff", "png", "jpeg"])
def test_a_bad_profile_is_told_of_and_the_scan_is_read(source, bad, words):
    rows = [[(128, 128, 128)]]
    write("in", tiff(rows, 8, 2, {PROFILE: bad}) if source == "tiff" else
          png(rows, 8, 2, [iccp(bad)]) if source == "png" else
          jpeg_with(run("pnmtojpeg", stdin=b"P6 1 1 255\n\x80\x80\x80").out, bad))
    assert words in run("plotrip in -o out.pdf").err and profile_in("out.pdf") is None
    assert (b"DCTDecode" in Path("out.pdf").read_bytes()) == (source == "jpeg")
    assert picture_of(run("plotrip in --format ppm -o -").out).at(0, 0) == 0x808080


def test_a_profile_whose_wrapping_is_damaged_is_told_of_too():
    jpeg = jpeg_with(run("pnmtojpeg", stdin=b"P6 1 1 255\nabc").out, SWAPPED)
    for data in (png([[(1, 2, 3)]], 8, 2, [iccp(SWAPPED)[:-9]]),
                 jpeg.replace(b"ICC_PROFILE\0\1\1", b"ICC_PROFILE\0\1\2")):
        assert "profile is damaged" in run("plotrip --format pdf -o -", write("in", data)).err


WORDS = "Pump <house> & Söhne\n(sheet 7)"


def jpeg_with_words():
    jpeg = run("pnmtojpeg -density 99x99dpi", stdin=b"P5 8 8 255\n" + bytes(64)).out
    exif = directory({270: WORDS, 315: "Ada"})
    return jpeg[:2] + struct.pack(">HH6s", 0xffe1, len(exif) + 8, b"Exif") + exif + jpeg[2:]


@pytest.mark.parametrize("made", [
    lambda: tiff(noise(1, 1), 1, 0, {270: WORDS, 315: "Ada", 306: "1999:12:31 23:59:00"}),
    lambda: png(noise(1, 16), 16, 0, [b"tEXtDescription\0" + WORDS.encode("latin-1")],
                [b"zTXtAuthor\0\0" + zlib.compress(b"Ada")]),
    lambda: png(noise(1, 8), 8, 0, [b"tEXtAuthor\0Ada"],
                [b"iTXtDescription\0\1\0de\0Text\0" + zlib.compress(WORDS.encode())]),
    jpeg_with_words])
def test_words_are_kept(made):
    write("in", made())
    tags = in_tiff(converted("tiff"))[0]
    assert (tags[270], tags[315]) == (WORDS.encode() + b"\0", b"Ada\0")
    chunks = chunks_of(converted("png"))
    assert chunks[b"iTXt"] == [b"Description" + bytes(5) + WORDS.encode()]
    assert b"Author\0Ada" in chunks[b"tEXt"]
    line, document = WORDS.replace("\n", " "), Pdf(converted("pdf", "--pdfa"))
    assert re.search(f"Subject: +{re.escape(line)}\nAuthor: +Ada\n", run("pdfinfo out.pdf").text)
    for xmp in document.data(document.image["/Metadata"]), run("pdfinfo -meta out.pdf").out:
        (description,) = parseString(xmp.strip()).getElementsByTagName("dc:description")
        assert description.firstChild.firstChild.firstChild.data == line
    assert (306 in tags) == (b">1999-12-31T23:59:00<" in document.data(document.image["/Metadata"]))


@pytest.mark.parametrize("bits", [1, 8])
def test_words_come_back_out_of_a_pdf(bits):
    words = {269: "A-17", 270: "Pump <house> & Söhne", 271: "Acme", 272: "S 9", 285: "Plan",
             306: "1999:12:31 23:59:00", 315: "Ada"}
    write("in", tiff(noise(1, bits), bits, 1, {**words, 33432: "© Ada"}))
    for _ in range(2):
        Path(converted("pdf")).rename("in")
    tags = in_tiff(converted("tiff"))[0]
    assert {tag: tags[tag].decode().rstrip("\0") for tag in words} == words
    assert "Copyright: © Ada" in run("tiffinfo out.tiff").text
    assert b"Author\0Ada" in chunks_of(converted("png"))[b"tEXt"]


def scan_in_pdf(entries, more=()):
    return pdf(b"100 0 0 100 0 0 cm/I Do", OBJECT,
               [image(100, 100, bytes(range(100)) * 100, entries), *more])


@pytest.mark.parametrize("entries", [BLACK_AND_WHITE, b"/ImageMask true"])
def test_a_scan_gets_the_words_of_its_document(entries):
    write("in", scan_in_pdf(entries).replace(
        b"/Root", b"/Info<</Title(A-17)/Subject<feff03a9>/Author(S\xf6hne)>>/Root"))
    tags = in_tiff(converted("tiff"))[0]
    assert [tags[tag].decode() for tag in (269, 270, 315)] == ["A-17\0", "Ω\0", "Söhne\0"]


def test_a_scan_with_damaged_xmp_is_still_drawn():
    write("in", scan_in_pdf(BLACK_AND_WHITE + b"/Metadata 5 0 R", [stream(b"<a <")]))
    assert "damaged" in run("plotrip in -o out.tiff").err
    assert in_tiff("out.tiff")[1] == bytes(range(100)) * 100


def test_too_many_words_are_told_of():
    write("in", png([[(9,)]], 8, 0, [b"zTXtComment\0\0" + zlib.compress(b"a" * 9999999),
                                     b"tEXtDrawing\0A-17"]))
    assert "descriptions, and some are left out" in run("plotrip in -o out.png").err
    assert b"Drawing\0A-17" in chunks_of("out.png")[b"tEXt"]


def test_deep_samples_wait_in_a_file_within_its_limit():
    samples = (random.Random(1).randbytes(1999) * 36100)[:2 * 6000 * 6000]
    write("in", run("pnmtotiff -xresolution 300 -yresolution 300",
                    stdin=b"P5 6000 6000 65535\n" + samples).out)
    assert in_tiff(converted("tiff", "--rotate=0"))[1] == samples
    limit = "PLOTRIP_MAX_IMAGE_FILE_MIB"
    assert limit in run("plotrip in -o a.tif", status=1, **{limit: 1}).err
    run("plotrip in -o a.pbm", **{limit: 1})
