"""Whole font files of made-up glyphs, bare or packed as web fonts are. An em is 1000 units."""
import struct
import zlib

from tests.support.pcl_truetype import polygon

ASCENT, DESCENT = 800, 200


def block(width, height):
    return polygon([(0, 0), (0, height), (width, height), (width, 0)])


def words(*numbers):
    return b"".join(struct.pack(">H", number % 65536) for number in numbers)


def padded(data):
    return data + bytes(-len(data) % 4)


def tables_of(letters, *more_glyphs):
    """`letters` gives each one's glyph. They are numbered from 1, and all advance by an em."""
    glyphs = [padded(glyph) for glyph in (b"", *letters.values(), *more_glyphs)]
    ends = [sum(map(len, glyphs[:i])) for i in range(len(glyphs) + 1)]
    groups = sorted((ord(letter), ord(letter), i) for i, letter in enumerate(letters, 1))
    return {
        b"cmap": words(0, 1, 3, 10, 0, 12, 12, 0, 0, 16 + 12 * len(groups), 0, 0, 0, len(groups))
        + b"".join(struct.pack(">3I", *group) for group in groups),
        b"glyf": b"".join(glyphs), b"loca": struct.pack(f">{len(ends)}I", *ends),
        b"head": struct.pack(">I8xI2xH30xH2x", 0x10000, 0x5f0f3cf5, 1000, 1),
        b"hhea": struct.pack(">I2h26xH", 0x10000, ASCENT, -DESCENT, 1),
        b"hmtx": words(1000) + bytes(2 * len(glyphs)),
        b"maxp": struct.pack(">IH26x", 0x10000, len(glyphs))}


def layout_table(feature, kind, subtable, repeats=1):
    """GSUB or GPOS, with one lookup. Each of its lists names the next so many times over."""
    size = 2 + 6 * repeats
    features = (words(repeats) + (feature + words(size)) * repeats
                + words(0, repeats, *[0] * repeats))
    return (words(1, 0, 0, 10, 10 + len(features)) + features
            + words(1, 4, kind, 0, repeats, *[6 + 2 * repeats] * repeats) + subtable)


def truetype(tables):
    directory, body = struct.pack(">I4H", 0x10000, len(tables), 0, 0, 0), b""
    for tag, table in sorted(tables.items()):
        directory += tag + struct.pack(">3I", 0, 12 + 16 * len(tables) + len(body), len(table))
        body += padded(table)
    return directory + body


def woff(tables):
    start, directory, body = 44 + 20 * len(tables), b"", b""
    for tag, table in sorted(tables.items()):
        packed = min(table, zlib.compress(table), key=len)
        directory += tag + struct.pack(">4I", start + len(body), len(packed), len(table), 0)
        body += padded(packed)
    return struct.pack(">4s2IH2xI24x", b"wOFF", 0x10000, start + len(body), len(tables),
                       len(truetype(tables))) + directory + body


def woff2(tables):
    """Of tables under 128 bytes, with no transforms, in one stored block of Brotli."""
    directory = b"".join(bytes([0xff if tag in (b"glyf", b"loca") else 0x3f]) + tag
                         + bytes([len(table)]) for tag, table in tables.items())
    data = b"".join(tables.values())
    packed = ((len(data) - 1) << 4 | 1 << 20).to_bytes(3, "little") + data + b"\3"
    rest = padded(directory + packed)
    return struct.pack(">4s2IH2x2I24x", b"wOF2", 0x10000, 48 + len(rest), len(tables),
                       len(truetype(tables)), len(packed)) + rest
