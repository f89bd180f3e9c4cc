"""Writes each fuzz target's seeds to FOLDER/<target>/ and its dictionary to FOLDER/<target>.dict.

Both come from the samples, the tests and the source's own tables, so they keep up with them.
"""

import ast
import base64
import codecs
import gzip
import itertools
import re
import struct
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from tests.fuzz import server_seeds
from tests.support import font_files, pcl_fonts, pcl_truetype

C_STRING = rb'"(?:[^"\\\n]|\\.)*"'

CONVERSIONS = [
    b"--format ppm --antialias off",
    b"--format pbm --size 300",
    b"--format png",
    b"--format hpgl --plotter 7550a --fit",
    b"--format pgm --rotate 90 --mirror",
    b"--format pdf",
    b"--format tiff --color mono -r 20x30",
    b"--format rtl --color mono --page crop",
    b"--format svg --color gray",
    b"--format hpgl --plotter cutter",
    b"--format cups --page A4 --fit --number-up 2",
    b"--format pwg --color gray --window 0,0,20,10mm",
    b"--format tiff --roll 24in --nest --copies 2",
    b"--format rtl --tile A3 --size 40",
    b"--format png --color gray --antialias off --min-width 1mm --dialect hpgl",
    b"--format ppm --pen 1=red,5mm,50% --dialect hpgl2",
    b"--format pbm --scale 2000% --page 50x50mm --clip -r 100",
    b"--format pbm -r 4800 --window 0,0,3,3mm --line-algorithm period",
    b"--format dxf --stamp {file}{scale} --scale 100%,80%",
    b"--format pdf --pdfa --tile A3 --skip-empty --tile-map",
    b"--format pgm --plotter cutter --weed 1mm --repeat 2 --copies 2 --show-travel",
    b"--format svg --plotter 7470a --swap-pens --fit --encoding SHIFT_JIS",
    b"--format pgm -r 4800x2 --page 100x100mm --clip --antialias on",
]

JOB_OPTIONS = [
    b"media=A4 fit-to-page number-up=4 number-up-layout=btlr",
    b"media=Custom.300x500mm scaling=50 landscape mirror",
    b"page=crop pen=2=red,0.5mm margin=1cm page-ranges=1,3-5 outputorder=reverse",
    b"tile=A4 overlap=5mm scale=2:1 marks=on sides=two-sided-long-edge",
    b"roll=24in nest gap=3mm window=0,0,50,50mm resolution=300x300dpi",
    b"carousel=black,red/0.5mm,none speed=10 penwidth=500 natural-scaling=200",
]

NUMBERS = b"0 -1 0.0001 0.5 90 360 255 256 32767 -32768 65535 65536 8388607 1073741823".split()
NUMBERS += b"-1073741824 2147483648 99999999999999999999 1e308 nan inf".split()

RTL_COMMANDS = b"""*t300R *r8S *r8T *t720H *t720V *r1A *r3A *rC *rB *r3F *b2M *b1V *b2W *b3Y *b1L
    *r-4U *r3U *v6W *v18W *v9A *v1I *p0P *p1P *v1S *v4T *p0R *v1N *v1O *l90O *c1G *c9W *c1Q *c9A
    *c9B *c9H *c9V *c2P *p9X *p9Y &a9H &a9V &a1N &l1O &l26A &u600D %0A %1A %0B %1B %-1B E
    %-12345X""".split()

PCL_COMMANDS = b"""(s1p12v1s3b4148T (s0p16.67H (8U (0N )10U &a90P &a9L &a70M &l8D &l2E &l1L &k2G &k9H
    &d0D &d@ &f0S &f1S &p2X &s0C &f2y0X &f10X &f8X 9 = &a9r9C *c1D *c65E *c0F *c2F *c3F *c5F *c6F (1X )1X
    (3@ (s20W )s64W &n2W &t21P &y0A &u75D &l9W !m2N !v2V""".split()

# The colour space, its count of colours, and the bits of one.
RASTER_KINDS = [(3, 1, 1), (0, 1, 1), (3, 1, 8), (18, 1, 8), (1, 3, 8), (19, 3, 16), (1, 3, 1),
                (4, 3, 1), (6, 4, 1), (8, 4, 1), (6, 4, 8)]


def files(*patterns: str) -> list[bytes]:
    return [path.read_bytes() for pattern in patterns for path in sorted(Path().glob(pattern))]


def c_strings(*patterns: str) -> Iterator[bytes]:
    """The string literals of C files, with neighbours joined."""
    for source in files(*patterns):
        for run in re.findall(rb"(?:%s\s*)+" % C_STRING, source):
            parts = re.findall(C_STRING, run)
            if not re.search(rb"\\[uU?]", run):  # escapes that Python does not have
                yield b"".join(codecs.escape_decode(part[1:-1])[0] for part in parts)


def words(*patterns: str) -> list[bytes]:
    return [text for text in c_strings(*patterns) if re.fullmatch(rb"[-\w%@ ]{2,26}", text)]


def with_conversions(plots: Iterable[bytes]) -> list[bytes]:
    return [line + b"\n" + plot for plot, line in zip(plots, itertools.cycle(CONVERSIONS))]


def rtl_images() -> Iterator[bytes]:
    """Rows in every compression method, under each kind of colour."""
    group4 = b"\x2f\x7f\x00\x10\x01"
    rows = [b"\x0f\xf0\x55", b"\x02\xf0", b"\xfe\x0f\x00\x01", b"\x21\xf0\x0f",
            b"\0\0\0\x08\x0f\xf0\x55", b"\0\0\x01\xf0\x05\0\x02\x04\0\x01", b"\x00\x1b\x7b",
            b"\x00\x1d\xbd\x80\x0b\xc0", group4, b"\x81\xf0\x09\x01\x02"]
    colors = [b"", b"\033*r-4U", b"\033*v6W\0\3\0\10\10\10", b"\033*v6W\0\1\4\10\10\10",
              b"\033*v6W\0\4\1\1\1\1"]
    starts = itertools.cycle([b"\033E\033%0BIN;\033%0A", b"\033E\033&l1O\033*v0n1O\033*l90O",
                              b"\033%0BBP;PS900,900;SP1;PD99,99;\033%1A"])
    for (method, row), color in itertools.product(enumerate(rows), colors):
        transfer = b"\033*b%dW%s" % (len(row), row)
        yield (next(starts) + color + b"\033*t75R\033*r24s9T\033*r1A\033*b%dM" % method
               + transfer * 2 + b"\033*b2Y" + transfer + b"\033*rC")


def downloaded_fonts() -> Iterator[bytes]:
    """Each format of header and character, and then a use of the font."""
    uses = itertools.cycle([
        b"\033(1XAB A\bB", b"\033(s0p10h12v0s0b200TAB", b"\033)1X\016A\033&p2X\1B", b"\033%0BFI1;DI1,1;LBAB\3",
        b"\033(1X\033*c2d6F\033*c1d2F\033(2XA", b"\033*c5F\033E\033&t83P\033(1X\033&a90P\033&s0CAB",
        pcl_fonts.named(0, b"F") + b"\033*c6F" + pcl_fonts.named(2, b"F") + b"\033*v2TA"])
    for form, coding, turns in itertools.product((0, 15, 16, 20), (1, 2), (0, 1)):
        characters = [pcl_fonts.character(code, ["#.##.", "#.##.", ".#..#"], form=coding, block_bytes=size)
                      for code, size in ((65, 99), (66, 2), (0x4142, 99))]
        font = pcl_fonts.font(1, characters, form=form, turns=turns, kind=coding, proportional=turns)
        yield b"\033E" + font + next(uses)
        yield b"\033E\033&f0X" + font + b"\033(1XA\033&f1x2x4X" + next(uses)
    glyphs = [pcl_truetype.polygon([(0, 0), (600, 0), (300, 700)]), pcl_truetype.composite([(0, 0, 0), (0, 90, 90)]),
              pcl_truetype.composite([(1, 0, 0), (0, 300, 0)])]
    for form, kind, is_proportional in itertools.product((15, 16), (1, 11), (False, True)):
        face = pcl_truetype.made_face(glyphs)
        font = face.download(1, {65: 0, 66: 2}, form=form, kind=kind, proportional=is_proportional,
                             block_bytes=20)
        yield b"\033E" + pcl_truetype.symbol_set(277, 65, "BA") + font + next(uses)


def raster(sync: bytes, space: int, count: int, bits: int, is_banded: bool) -> bytes:
    """A CUPS raster of one small page on A4."""
    width, height = 16, 6
    pixel_bits = bits * (1 if is_banded else 4 if count == 3 and bits < 8 else count)
    row_bytes = width * pixel_bits // 8 * (count if is_banded else 1)
    header = bytearray(1796)
    order = ">" if sync.startswith(b"R") else "<"
    struct.pack_into(order + "2I", header, 276, 50, 50)
    struct.pack_into(order + "4I", header, 284, 72, 72, 500, 700)
    struct.pack_into(order + "2I", header, 352, 595, 842)
    struct.pack_into(order + "8I", header, 372, width, height, 0, bits, pixel_bits, row_bytes,
                     is_banded, space)
    row = bytes(itertools.islice(itertools.cycle(b"\0\0\0\xff\xff\xff\xf0\x0f"), row_bytes))
    if b"3" in sync:
        return sync + header + row * height
    unit = max(pixel_bits // 8, 1)
    literal = bytes([257 - row_bytes // unit]) + row
    repeated = bytes([row_bytes // unit - 1]) + row[:unit]
    return sync + header + b"\2" + literal + b"\1" + repeated + b"\0\x80"


def pdf_pages() -> list[bytes]:
    """Pages as plotrip-pdf-reader writes them, each after a byte for the format."""
    kinds = re.findall(rb"^    RECORD_(\w+),", files("raster/read/pdf/records.h")[0], re.M)

    def record(kind: bytes, form: str = "", *values: float, more: bytes = b"") -> bytes:
        body = struct.pack("=" + form, *values) + more
        return struct.pack("=2I", kinds.index(kind), len(body)) + body

    def path(kind: bytes) -> bytes:
        return record(kind, "2I12f", 0, 6, 9, 9, 80, 9, 90, 50, 60, 90, 9, 60, 9, 9, more=b"\0\1\3\2")

    def image(kind: bytes, bits: int) -> bytes:
        jpeg = b"\xff\xd8\xff\xd9" * (bits == 24)
        return record(kind, "6I", 8, 2, bits, len(jpeg), 0, 0) + bytes(range(0, 4 * bits, 2)) + jpeg
    turned = record(b"MATRIX", "6f", 50, 20, -10, 30, 30, 9)
    parts = [path(b"FILL"), record(b"LINE", "3f3I32f", 3, 9, 1, 1, 1, 2, 5, 2, *[0] * 30) + path(b"STROKE"),
             record(b"LAYER", more=b"walls") + path(b"CLIP") + path(b"FILL") + record(b"POP_CLIP"),
             path(b"GLYPH") + record(b"TEXT", "6fI3f2I", .2, 0, 0, .2, 0, 0, 0, 9, 9, 1, 1, 65) + record(b"TEXT_END"),
             turned + image(b"MASK", 8) + image(b"IMAGE", 24), turned + image(b"STENCIL", 1),
             record(b"MATRIX", "6f", 50, 0, 0, 30, 30, 9) + image(b"IMAGE", 32), record(b"REGION", "4f", 9, 9, 50, 50)]
    return [bytes([form]) + record(b"PAGE", "4f", 0, 0, 99, 99) + record(b"MATRIX", "6f", 1, 0, 0, 1, 0, 0)
            + record(b"PAINT", "If2I", 0xff8000, alpha, form % 2, 0) + part + record(b"PAGE_END")
            for form in range(6) for alpha in (1, .5) for part in [*parts, b"".join(parts)]]


def tiffs_of_any_depth() -> Iterator[bytes]:
    """Of 16 x 2 pixels: gray, RGB with alpha and CMYK, in a strip and in a tile."""
    for bits, (photometric, count), is_tiled in itertools.product(
            (1, 3, 12, 16), ((1, 1), (2, 4), (5, 4)), (False, True)):
        size = 4 * bits * count
        tags = {256: 16, 257: 2, 258: bits, 262: photometric, 277: count, 284: 1, 339: 1,
                **({322: 16, 323: 2, 324: 8, 325: size} if is_tiled else {273: 8, 279: size}),
                **({338: 2} if photometric == 2 else {})}
        entries = b"".join(struct.pack("<HHII", tag, 3, 1, tags[tag]) for tag in sorted(tags))
        yield (struct.pack("<2sHI", b"II", 42, 8 + size) + bytes(range(size))
               + struct.pack("<H", len(tags)) + entries + bytes(4))


def made_by(*commands: str) -> list[bytes]:
    """Small images, from netpbm's converters."""
    sources = ["pbmmake -gray 24 9", "pgmramp -lr 9 5", "ppmrainbow -width 9 -height 4 red blue"]
    results = [(command, subprocess.run(f"{source} | {command}", shell=True, capture_output=True,
                                        check=False)) for source in sources for command in commands]
    # A converter may refuse some kinds of image, but one that takes none is missing or broken.
    idle = set(commands) - {command for command, result in results if result.returncode == 0}
    if idle:
        sys.exit(f"no seed came from: {', '.join(sorted(idle))}")
    return [result.stdout for _, result in results if result.returncode == 0]


def svg_drawings() -> Iterator[bytes]:
    """The tests' markup. What is not well formed is drawn as far as it goes."""
    for source in files("tests/raster/read/svg/*.py"):
        for node in ast.walk(ast.parse(source)):
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            text = "".join(part.value if isinstance(part, ast.Constant) and isinstance(part.value, str)
                           else '<circle cx="20" cy="20" r="9"/>' for part in parts)
            if isinstance(node, (ast.JoinedStr, ast.Constant)) and re.match(r"<\w.*>$", text, re.S):
                yield (b'<svg xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 99 99">'
                       b'<style>g > .a, #b { stroke: red }</style>%s<path class="a" d="M1 1h9v9z"/></svg>'
                       % text.encode())


def svg_lettering() -> Iterator[bytes]:
    """Each kind of embedded font, named by a variable, in text and in labels of HTML."""
    tables = font_files.tables_of({"A": font_files.block(500, 700), "B": font_files.block(99, 99)})
    fonts = [b"<style>@font-face { font-family: Own; unicode-range: U+4?; "
             b"src: url(data:font/ttf;base64,%s) }</style>" % base64.b64encode(pack(tables))
             for pack in (font_files.truetype, font_files.woff, font_files.woff2)]
    fonts.append(b'<font horiz-adv-x="9"><font-face font-family="Own" units-per-em="9"/>'
                 b'<missing-glyph d="M0 0h3v3z"/><glyph unicode="A" d="M0 0h5v7z"/>'
                 b'<glyph unicode="AB" d="M0 0h9v7z"/><hkern u1="A" u2="A" k="2"/></font>')
    label = (b'<foreignObject width="90" height="100%%"><div xmlns="http://www.w3.org/1999/xhtml" '
             b'style="%s">%s</div></foreignObject>')
    texts = [b'<text y="50" fill="var(--no, var(--ink))">AAB <tspan dy="2">BC</tspan></text>',
             b"<switch>%s<text>A</text></switch>" % (label % (
                 b"display: flex; align-items: unsafe center; justify-content: center; "
                 b"width: 50px; height: 1px; padding-top: 40px; margin: 0 9px",
                 b'<div style="display: inline-block; background: var(--ink)">A <b>AB</b><br/>'
                 b'<font size="2" face="Arial-BoldMT" color="red">A-B</font></div>')),
             label % (b"display: table-cell; white-space: pre; max-width: 50px; opacity: .5",
                      b'<span style="background-color: red">A\nB</span><p align="right">A</p>')]
    for font, text in itertools.product(fonts, texts):
        yield (b'<svg viewBox="0 0 99 99" style="--ink: blue; --font: 9px/1.2 Own, serif">%s'
               b'<g style="font: var(--font)">%s</g></svg>' % (font, text))


def joined_files(scans: list[bytes]) -> Iterator[bytes]:
    """Each kind of file in PJL and bare, and before and after others."""
    uel = b"\033%-12345X"
    jpeg = made_by("pnmtojpeg -optimize")[0]
    index = b"\xff\xe2\0\x3cMPF\0MM\0*" + struct.pack(">IHHHII4x16x4xI8x", 8, 1, 0xb002, 7, 32, 26, len(jpeg))
    xmp = b'http://ns.adobe.com/xap/1.0/\0<i Item:Length="12"/>'
    kinds = [(b"PDF", b"%PDF-1.4\n1 0 obj\n%%EOF\n2 0 obj\n%%EOF\n"),
             (b"POSTSCRIPT", b"\4%!PS-Adobe-3.0\n%%Pages: 2\n%%DocumentMedia: (a) 99 99\n%%Page: 1\n"
                             b"%%BeginDocument\n%%EOF\n%%EndDocument\nshowpage\n%%Trailer\n%%EOF\n"),
             (b"POSTSCRIPT", b"%!PS EPSF-3.0\n%%BoundingBox: 0 0 9.5 99\n%%Orientation: Landscape\n"),
             (b"POSTSCRIPT", b"%!\n%%BoundingBox: (atend)\n%%EOF\n"),
             (b"HPGL2", b"IN;SP1;PD900,500;PG;"), (b"PCL", b"\033Ea\033%0BIN;SP1;PD9,9;\033%0A\033E"),
             (b"AUTO", b";: ECN A P1 U0,0 D900,700 U @"),
             (b"SVG", b'<svg viewBox="0 0 9 9"><path d="M1 1H9V7"/></svg>\n'),
             (b"JPEG", jpeg[:20] + index + jpeg[20:] + jpeg),
             (b"JPEG", jpeg[:20] + struct.pack(">2H", 0xffe1, len(xmp) + 2) + xmp + jpeg[20:] + b"\0\0\0\14ftypmp42"),
             *((b"AUTO", scan) for scan in scans)]
    gaps = itertools.cycle([b"", b"\0\0\r\n", b"", b"\033E", b"<html>litter", b"\32", b"Plotrip output 1 a\n"])
    for number, (language, data) in enumerate(kinds):
        wrapped = (uel + b'@PJL JOB NAME="a b"\r\n@PJL SET RESOLUTION=600\n@PJL ENTER LANGUAGE=%s\n' % language
                   + data + uel + b"@PJL EOJ\n" + uel)
        yield from (wrapped, b"\0\033E" + wrapped * 2, gzip.compress(wrapped + data, mtime=0))
        for _, other in kinds[number % 2::2]:
            yield from (data + next(gaps) + other, wrapped + other)


def targets() -> dict[str, tuple[list[bytes], list[bytes]]]:
    """The seeds and the dictionary of each."""
    tested = list(dict.fromkeys(c_strings("tests/raster/read/**/*.c", "tests/raster/layout/*.c", "tests/raster/pen/*.c", "tests/filter/**/*.c")))
    samples = files("samples/**/*.plt", "tests/raster/read/cases/*.plt")
    plots = samples * 2 + [gzip.compress(samples[-1], mtime=0)]
    plots += [b"IN;SP1;" + text + b";PD900,700;" for text in tested
              if re.search(rb"\b[A-Z]{2}[-\d,.]*;", text) and b"\033" not in text]
    plots += [text for text in tested if b"\033" in text and b"\033*" not in text]
    images = [plot for plot in samples if b"\033*" in plot] * len(CONVERSIONS) + list(rtl_images())
    images += [b"\033E" + text + b"\033*b1W\xff" for text in tested if b"\033*" in text]
    rasters = [raster(sync, *kind, is_banded) for sync in (b"RaS2", b"2SaR", b"3SaR")
               for kind in RASTER_KINDS for is_banded in {False, kind[1] > 1}]

    pcl = files("tests/raster/read/cases/*.p[cr][ln]")
    pcl += [b"\033E\033&f1y0X\033" + command + b"a\tb\033&f1X\033&f2x3x4Xc\r\n" for command in PCL_COMMANDS]
    pcl += downloaded_fonts()
    cals = (b"srcdocid: rtype: 1 rorient: 090,270 rpelcnt: 000008,000002 rdensty: 0200".ljust(2048)
            + b"\x2f\x7f\x00\x10\x01")
    tiffs = made_by(*(f"pnmtotiff {way}" for way in (
        "", "-g4", "-g3 -2d", "-lzw -truecolor", "-packbits -rowsperstrip 2", "-flate -xresolution 9")))
    tiffs += list(tiffs_of_any_depth())
    apple = b"UNIRAST\0\0\0\0\1\10" + bytes(11) + struct.pack(">3I", 4, 2, 50) + bytes(8) + b"\1\3\7"
    pictures = [apple, *rasters, *made_by("pnmtopng", "pnmtopng -force -interlace -transparent red",
                                          "pnmtojpeg", "pnmtojpeg -progressive -density 9x9dpi")]

    svg_names = re.findall(rb'ROW\(\w+, "(.*?)"', files("raster/read/svg/names.h")[0])
    mnemonics = re.findall(rb"AT\('(.)', '(.)'\)", files("raster/read/hpgl/instruction.c")[0])
    instructions = [b";" + a + b + end for a, b in mnemonics for end in (b"", b"1;", b"2,900,70;")]
    escapes = [b"\033" + command for command in RTL_COMMANDS]
    numbers = NUMBERS + [b"," + number for number in NUMBERS]
    units = numbers + b"mm cm in pt % x : = # - /".split()
    options = words("raster/job/options/*.c", "filter/*/options.c", "raster/write/image/pnm.c",
                    "raster/layout/paper.c")
    server_words = [server_seeds.SEPARATOR, *options, *words("filter/app/*/*.c")]
    return {
        "plot": (with_conversions(plots),
                 instructions + numbers + escapes[-8:] + words("raster/read/pcl/pjl.c")),
        "rtl": (with_conversions(images), escapes + NUMBERS),
        "pcl": (with_conversions(pcl), escapes + NUMBERS + [b"\033" + each for each in PCL_COMMANDS]),
        "pjl": (with_conversions(joined_files([cals, tiffs[0], apple, rasters[0], made_by("pnmtopng")[0]])),
                [b"\033%-12345X", b"%%EOF", *words("raster/read/pcl/pjl.c"),
                 *(text for text in c_strings("raster/read/joined.c", "raster/read/pdf/p[do]*.c")
                   if 1 < len(text) < 20)]),
        "dmpl": (with_conversions([text for text in tested if b";:" in text] * 3),
                 words("raster/read/dmpl/*.c") + numbers),
        "svg": (with_conversions(dict.fromkeys([*svg_drawings(), *svg_lettering()])),
                [b" " + word + b'="9"' for word in svg_names] + words("raster/read/svg/*.c") + units),
        "cals": (with_conversions([cals] * len(CONVERSIONS)), words("raster/read/image/cals.c") + numbers),
        "tiff": (with_conversions(tiffs), [struct.pack("<HH", tag, 3) for tag in range(254, 340)]),
        "images": (with_conversions(pictures), [b"UNIRAST", b"tRNS", b"pHYs", b"iCCP", b"zTXt", b"Exif",
                                                b"ICC_PROFILE", b"\xff\xe1"]),
        "pdf-records": (pdf_pages(), [struct.pack("=f", each) for each in (0, 1e-30, 1e30, -3, 9999, float("nan"))]),
        "library": ([line.replace(b" --", b"\t").replace(b" ", b"=").replace(b"\t", b" ")[2:]
                     + b"\n" + plot for line, plot in zip(itertools.cycle(CONVERSIONS), plots[:200])],
                    instructions + [b" " + word + b"=" for word in options] + units),
        "native": (plots[:200], instructions + [b"\033.I81;;17:", b"\033.(", b"\3"]),
        "listen": ([bytes([number]) + b"\033.I80;5;6:\033.M9;63;10:IN;OP;?\xfd\5" * (number % 2) + plot[:900]
                    + b"OS;\xfd\033.B\xfe\xfeSP0;IN;PD9,9;\xff" for number, plot in enumerate(plots[:256])],
                   instructions + escapes + [b"\033." + bytes([letter]) for letter in b"@ABEHIJKLMNOPRS()"]),
        "rastertortl": (rasters, [b"RaS2", b"RaS3", b"PwgRaster"]),
        "rastertopen": (rasters, [struct.pack("<f", size) for size in (595, 842, 1e30, -1e30)]),
        "options": (CONVERSIONS + [line + b" " * pad for line in JOB_OPTIONS for pad in range(3)],
                    options + [b" --" + word + b"=" for word in options] + units),
        "pen-table": (files("samples/*.pens") + [b"1-3,7 #ff8000 0.5mm 50%\r\n2 off\n"],
                      words("raster/layout/pen_table.c") + units),
        "profile": (files("raster/pen/profiles/*"), words("raster/pen/profile.c") + units),
        "server-state": (list(server_seeds.state_folders()), server_words + numbers),
        "server-requests": (list(server_seeds.conversations()), server_words + units),
    }


def main() -> None:
    folder = Path(sys.argv[1])
    for name, (seeds, dictionary) in targets().items():
        (folder / name).mkdir(parents=True)
        for number, seed in enumerate(seeds):
            (folder / name / f"{number:04}").write_bytes(seed)
        lines = ('"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n' for word in dictionary)
        (folder / f"{name}.dict").write_text("".join(lines))


if __name__ == "__main__":
    main()
