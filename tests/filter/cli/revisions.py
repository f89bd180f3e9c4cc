"""Drawings to compare, and scans of them."""
import json
import math
import random
import struct
import zlib

from tests.support.pictures import drawn
from tests.support.programs import run, write

SHEET = "PS8000,6000;"
BORDER = "SP1;PW0.5;PU200,200;EA7800,5800;"


def details(count=40):
    """Lines, circles and labels in several pens. They keep above y = 1500."""
    r = random.Random(1)
    return [f"SP{r.choice((1, 2, 5))};PW{r.choice((0.18, 0.25, 0.35))};"
            f"PU{r.randrange(900, 6000)},{r.randrange(2000, 4800)};"
            + r.choice(("CI400;", "ER700,500;", "PR;PD1200,700;PU;PA;", "SI0.2,0.3;LBM8 x 25\x03"))
            for _ in range(count)]


def page(more="", sheet=SHEET, border=BORDER, parts=None):
    return f"IN;{sheet}{border}{''.join(parts or details())}SP1;PW0.25;{more}PG;"


def small_page(more="", sheet="PS5000,3000;"):
    """Pixels take long to compare. The details keep above y = 1500 here too."""
    parts = [f"SP{pen};PW{width};PU{x},{y};{shape}" for pen, width, x, y, shape in (
        (1, 0.25, 900, 2100, "CI400;"), (2, 0.35, 1100, 1900, "ER700,500;"),
        (5, 0.18, 1500, 1700, "PR;PD1200,700;PU;PA;"), (5, 0.35, 3900, 2200, "CI400;"),
        (1, 0.25, 2300, 2000, "SI0.2,0.3;LBM8 x 25\x03"), (2, 0.18, 3100, 1700, "ER700,500;"))]
    return page(more, sheet, "SP1;PW0.5;PU200,200;EA4800,2800;", parts)


def plot(name, *pages):
    return write(name, "\x1b%-1BBP;" + "".join(pages))


def number(text):
    return f"SI0.25,0.35;PU4000,600;LB{text}\x03"


def compared(old, new, *more, **how):
    """The report, which the status must agree with."""
    result = run("plotrip compare --json", old, new, *more, status=None, **how)
    assert result.status in (0, 1), result.err
    report = json.loads(result.out)
    assert report["same"] == (result.status == 0)
    return report


def places(old, new, *more):
    return [place for each in compared(old, new, *more)["pages"] for place in each["places"]]


def holds(place, x_mm, y_mm, slack_mm=0.3):
    return (-slack_mm <= x_mm - place["x_mm"] <= place["width_mm"] + slack_mm
            and -slack_mm <= y_mm - place["y_mm"] <= place["height_mm"] + slack_mm)


def gray_png(rows, dpi):
    def chunk(kind, data):
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))
    per_meter = round(dpi / 0.0254)
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 0, 0, 0, 0))
            + chunk(b"pHYs", struct.pack(">IIB", per_meter, per_meter, 1))
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows), 1))
            + chunk(b"IEND", b""))


def scan(name, words, dpi, skew_deg, shift_px):
    """Turned clockwise and shifted, on gray paper with noise and specks."""
    picture = drawn(f"{words} -r {dpi} --antialias on --color gray")[0]
    width, height, pixels = picture.width, picture.height, picture.planes[0]
    r = random.Random(2)
    slope = math.tan(math.radians(skew_deg))
    paper = bytes(35 + level * 175 // 255 for level in range(256))
    quiet = bytes(level % 20 for level in range(256))
    rows = []
    for y in range(height):
        row = bytearray()
        for x in range(0, width, 16):
            from_x = x + round(slope * (y - height / 2)) - shift_px
            from_y = y - round(slope * (x - width / 2)) - shift_px
            is_inside = 0 <= from_y < height and 0 <= from_x <= width - 16
            at = from_y * width + from_x
            row += pixels[at : at + 16] if is_inside else b"\xff" * 16
        noisy = (int.from_bytes(row[:width].translate(paper), "big")
                 + int.from_bytes(r.randbytes(width).translate(quiet), "big"))
        rows.append(bytearray(noisy.to_bytes(width, "big")))
    for _ in range(40):
        x, y = r.randrange(width - 2), r.randrange(height - 2)
        rows[y][x : x + 2] = rows[y + 1][x : x + 2] = b"\x30\x30"
    return write(name, gray_png(rows, dpi))
