"""Scans and colour profiles, built bit by bit. Rows are lists of pixels, and those are tuples."""
import struct
import zlib

ASCII, SHORT, LONG, RATIONAL, UNDEFINED = 2, 3, 4, 5, 7
WHITE_XYZ = 0.9642, 1, 0.8249
SRGB_XYZ = (0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708), (0.14307, 0.06061, 0.7141)


def field(tag, value):
    """Its type, its count and its bytes."""
    if isinstance(value, (bytes, str)):
        data = value.encode() + b"\0" if isinstance(value, str) else value
        return ASCII if isinstance(value, str) else UNDEFINED, len(data), data
    values = value if isinstance(value, list) else [value]
    kind = RATIONAL if tag in (282, 283) else LONG if tag in (273, 279) else SHORT
    return kind, len(values), b"".join(
        struct.pack(">H", each) if kind == SHORT
        else struct.pack(">L", each) + b"\0\0\0\1" * (kind == RATIONAL) for each in values)


def directory(tags, start=8):
    """A big-endian TIFF up to the end of its first directory."""
    entries, extra = b"", b""
    for tag, value in sorted(tags.items()):
        kind, count, data = field(tag, value)
        if len(data) > 4:
            data, extra = (struct.pack(">L", start + 6 + 12 * len(tags) + len(extra)),
                           extra + data + bytes(len(data) % 2))
        entries += struct.pack(">HHL", tag, kind, count) + data.ljust(4, b"\0")
    return (struct.pack(">2sHL", b"MM", 42, start).ljust(start, b"\0")
            + struct.pack(">H", len(tags)) + entries + bytes(4) + extra)


def packed(row, bits):
    digits = "".join(f"{sample:0{bits}b}" for pixel in row for sample in pixel)
    digits += "0" * (-len(digits) % 8)
    return int(digits, 2).to_bytes(len(digits) // 8, "big")


def tiff(rows, bits, photometric, more=None):
    data, count = b"".join(packed(row, bits) for row in rows), len(rows[0][0])
    data += bytes(len(data) % 2)
    head = directory({256: len(rows[0]), 257: len(rows), 258: [bits] * count, 262: photometric,
                      273: 8, 277: count, 279: len(data), 282: 100, 283: 100, **(more or {})},
                     8 + len(data))
    return head[:8] + data + head[8 + len(data):]


def chunk(body):
    return struct.pack(">L", len(body) - 4) + body + struct.pack(">L", zlib.crc32(body))


def iccp(profile_bytes):
    return b"iCCPname\0\0" + zlib.compress(profile_bytes)


def png(rows, bits, color_type, early=(), late=()):
    """At 100 dpi, with these chunks before and after its pixels."""
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, [
        b"IHDR" + struct.pack(">LLBB3x", len(rows[0]), len(rows), bits, color_type), *early,
        b"pHYs" + struct.pack(">LLB", 3937, 3937, 1),
        b"IDAT" + zlib.compress(b"".join(b"\0" + packed(row, bits) for row in rows)), *late,
        b"IEND"]))


def jpeg_with(jpeg, profile_bytes, comment=b"a comment"):
    """After its JFIF marker, or Adobe's."""
    def marker(code, data):
        return struct.pack(">BBH", 0xff, code, len(data) + 2) + data
    pieces = [profile_bytes[at:at + 60000] for at in range(0, len(profile_bytes), 60000)]
    at = 4 + int.from_bytes(jpeg[4:6], "big")
    return jpeg[:at] + b"".join(
        marker(0xe2, b"ICC_PROFILE\0" + bytes([number, len(pieces)]) + piece)
        for number, piece in enumerate(pieces, 1)) + marker(0xfe, comment) + jpeg[at:]


def profile(color_count, gamma, primaries=SRGB_XYZ):
    """Of gray or RGB. With no gamma it has the curve of sRGB."""
    def xyz(point):
        return struct.pack(">3l", *(round(each * 65536) for each in point))
    curve = (b"curv" + struct.pack(">4xLH2x", 1, round(gamma * 256)) if gamma else
             b"curv" + struct.pack(">4xL1024H", 1024, *(
                 round(65535 * light_of(step / 1023)) for step in range(1024))))
    tags = {b"wtpt": b"XYZ \0\0\0\0" + xyz(WHITE_XYZ), b"kTRC": curve}
    if color_count == 3:
        del tags[b"kTRC"]
        for name, point in zip((b"r", b"g", b"b"), primaries):
            tags |= {name + b"XYZ": b"XYZ \0\0\0\0" + xyz(point), name + b"TRC": curve}
    table, data = struct.pack(">L", len(tags)), b""
    for name, body in tags.items():
        table += name + struct.pack(">LL", 132 + 12 * len(tags) + len(data), len(body))
        data += body
    return (struct.pack(">L4xL4s4s4s12x4s28x", 128 + len(table + data), 0x02100000, b"mntr",
                        b"RGB " if color_count == 3 else b"GRAY", b"XYZ ", b"acsp")
            + xyz(WHITE_XYZ) + bytes(48) + table + data)


def light_of(level):
    """In sRGB; both run from 0 to 1."""
    return level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4


def level_of(light):
    return 12.92 * light if light <= 0.0031308 else 1.055 * light ** (1 / 2.4) - 0.055
