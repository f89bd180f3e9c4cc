"""The commands that download PCL fonts. A bitmap is a list of rows, with # for ink."""
import itertools
import struct

ROMAN_8 = 277


def with_data(command, data):
    return b"\33%s%dW%s" % (command, len(data), data)


def header(form=0, dpi=(300, 300), kind=1, turns=0, proportional=False, symbol_set=ROMAN_8,
           pitch=30, height=50, style=0, weight=0, typeface=200):
    """Pitch and height are in dots. The font gets the ID that was last named."""
    more = {0: b"", 20: struct.pack(">2H", *dpi), 16: struct.pack(">HhH2B", 0, 0, 0, 254, 0)}
    tail = more.get(form, struct.pack(">HhH2B", 2048, 0, 0, 1, 0))
    fields = struct.pack(">H4B3H2B4H2Bb2B", 64 + len(tail), form, kind, 0, 0, 40, 64, 64, turns,
                         proportional, symbol_set, int(4 * pitch), 4 * height, 0, 0, style, weight,
                         typeface & 255, typeface >> 8)
    fields = (fields.ljust(36, b"\0") + struct.pack(">2H", 0, 255)).ljust(64, b"\0") + tail
    if form == 16:
        fields += b"BR" + struct.pack(">I2H", 4, *dpi) + b"\xff\xff\0\0\0\0\0"
        fields += bytes([-sum(fields[64:]) % 256])
    return with_data(b")s", fields)


def plain(rows):
    size = (len(rows[0]) + 7) // 8
    return b"".join(int("".join("01"[dot == "#"] for dot in row).ljust(8 * size, "0"), 2)
                    .to_bytes(size, "big") for row in rows)


def compressed(rows):
    data = b""
    for row, same in itertools.groupby(rows):
        runs = b"\0" * row.startswith("#")
        for _, run in itertools.groupby(row):
            whole, rest = divmod(len(list(run)) - 1, 255)
            runs += b"\xff\0" * whole + bytes([rest + 1])
        whole, rest = divmod(len(list(same)) - 1, 256)
        data += (b"\xff" + runs) * whole + bytes([rest]) + runs
    return data


def character(code, rows, left=0, top=None, advance=30, form=1, turns=0, block_bytes=32000):
    """`top` is how far its first row is above the cursor's; by default it stands on that."""
    data = plain(rows) if form == 1 else compressed(rows)
    descriptor = struct.pack(">6B2h2Hh", 4, 0, 14, form, turns, 0, left,
                             len(rows) if top is None else top, len(rows[0]), len(rows),
                             int(4 * advance))
    blocks = [data[at:at + block_bytes] for at in range(0, len(data), block_bytes)]
    return (b"\33*c%dE" % code + with_data(b"(s", descriptor + blocks[0])
            + b"".join(with_data(b"(s", b"\4\1" + block) for block in blocks[1:]))


def block(width, height):
    return ["#" * width] * height


def font(number, characters, **traits):
    return b"\33*c%dD" % number + header(**traits) + b"".join(characters)


def named(operation, name):
    return with_data(b"&n", bytes([operation]) + name)
