"""The commands that download a TrueType font in PCL, from a font's file or from made-up glyphs."""
import struct
from pathlib import Path

from tests.support.pcl_fonts import ROMAN_8, with_data

PART_ONLY = 0xffff
WORDS, OFFSETS, MORE_PARTS = 1, 2, 0x20


def number(data, at, form=">H"):
    return struct.unpack_from(form, data, at)[0]


def with_checksum(data):
    return data + bytes([0, -sum(data) % 256])


def parts_of(glyph):
    at, flags = 10, MORE_PARTS * (glyph[:1] >= b"\x80")
    while flags & MORE_PARTS:
        flags = number(glyph, at)
        yield number(glyph, at + 2)
        at += 6 + 2 * (flags & WORDS) + {0: 0, 8: 2, 0x40: 4, 0x80: 8}[flags & 0xc8]


def character(code, glyph_id, glyph, block_bytes=32000):
    data = b"\2\17" + with_checksum(struct.pack(">2H", 4 + len(glyph), glyph_id) + glyph)
    return b"\33*c%dE" % code + b"".join(
        with_data(b"(s", bytes([15, at > 0]) + data[at:at + block_bytes])
        for at in range(0, len(data), block_bytes))


def symbol_set(set_id, first_code, text):
    fields = struct.pack(">2H2B2H", 18, set_id, 3, 1, first_code, first_code + len(text) - 1)
    return b"\33*c%dR" % set_id + with_data(b"(f", fields + bytes(7) + b"\1"
                                            + text.encode("utf-16-be"))


class Face:
    def __init__(self, tables, glyphs):
        self.tables, self.glyphs = tables, glyphs
        self.em = number(tables[b"head"], 18)

    def glyph_id(self, letter):
        """By the table of format 4, where that gives a difference."""
        cmap, code = self.tables[b"cmap"], ord(letter)
        starts = (number(cmap, 8 + 8 * i, ">I") for i in range(number(cmap, 2)))
        table = next(cmap[at:] for at in starts if number(cmap, at) == 4)
        size = number(table, 6)
        at = next(at for at in range(0, size, 2) if number(table, 14 + at) >= code)
        assert number(table, 16 + size + at) <= code and number(table, 16 + 3 * size + at) == 0
        return (code + number(table, 16 + 2 * size + at)) % 65536

    def global_data(self):
        tags = sorted({b"cvt ", b"fpgm", b"head", b"hhea", b"hmtx", b"maxp", b"prep"}
                      & set(self.tables) | {b"gdir"})
        directory, body = struct.pack(">I4H", 0x10000, len(tags), 0, 0, 0), b""
        for tag in tags:
            table = self.tables.get(tag, b"")
            directory += tag + struct.pack(">3I", 0, 12 + 16 * len(tags) + len(body), len(table))
            body += table + bytes(-len(table) % 4)
        return directory + body

    def header(self, form=15, kind=2, proportional=True, symbol_set=ROMAN_8, pitch_em=0.5,
               capital_em=0.0):
        fields = struct.pack(">H4B3H2B4H2Bb2B", 72, form, kind, 0, 0, 0, self.em, self.em, 0,
                             proportional, 56 if kind == 11 else symbol_set,
                             round(pitch_em * self.em), 0, 0, 0, 0, 0, 200, 0)
        fields = fields.ljust(36, b"\0") + struct.pack(">4H", 0, 255, 0, int(capital_em * self.em))
        segments = [(b"CC", bytes(7) + b"\6"), (b"GT", self.global_data()), (b"\xff\xff", b"")]
        rest = struct.pack(">HhH2B", self.em, 0, 0, 1, 0) + b"".join(
            tag + len(data).to_bytes(2 if form == 15 else 4, "big") + data
            for tag, data in segments)
        return with_data(b")s", fields.ljust(64, b"\0") + with_checksum(rest))

    def download(self, font_id, glyph_ids, block_bytes=32000, **traits):
        """`glyph_ids` is by code. Parts follow the characters that need them."""
        queue = list(glyph_ids.items())
        for _, whole in queue:
            queue += [(PART_ONLY, part) for part in dict.fromkeys(parts_of(self.glyphs[whole]))
                      if part not in [known for _, known in queue]]
        return b"\33*c%dD" % font_id + self.header(**traits) + b"".join(
            character(code, each, self.glyphs[each], block_bytes) for code, each in queue)


def face_of_file(path):
    data = Path(path).read_bytes()
    entries = (struct.unpack_from(">4s3I", data, 12 + 16 * i) for i in range(number(data, 4)))
    tables = {tag: data[at:at + size] for tag, _, at, size in entries}
    form, unit = (">I", 1) if number(tables[b"head"], 50) else (">H", 2)
    places = [unit * at for (at,) in struct.iter_unpack(form, tables[b"loca"])]
    return Face(tables, [tables[b"glyf"][at:end] for at, end in zip(places, places[1:])])


def made_face(glyphs, advance=800, bearing=0):
    """Of 1000 units to the em. Only the first glyph has an advance in the table."""
    return Face({b"head": struct.pack(">I14xH34x", 0x10000, 1000),
                 b"hhea": struct.pack(">I30xH", 0x10000, 1),
                 b"maxp": struct.pack(">IH26x", 0x10000, len(glyphs)),
                 b"hmtx": struct.pack(">H", advance) + struct.pack(">h", bearing) * len(glyphs)},
                glyphs)


def polygon(points):
    steps = [b - a for axis in zip((0, 0), *points) for a, b in zip(axis, axis[1:])]
    return (struct.pack(">h8x2H", 1, len(points) - 1, 0) + b"\1" * len(points)
            + struct.pack(f">{len(steps)}h", *steps))


def composite(parts):
    """Each part is a glyph's ID and an offset."""
    return struct.pack(">h8x", -1) + b"".join(
        struct.pack(">2H2h", WORDS | OFFSETS | MORE_PARTS * (i < len(parts)), *part)
        for i, part in enumerate(parts, 1))
