"""A print of a plot and a seeded scan of it, made with Netpbm."""
import random
import re
from pathlib import Path
from typing import NamedTuple

from tests.support.programs import bash, write


class Scanner(NamedTuple):
    dpi: int = 300
    kind: str = "color"  # or gray, or threshold
    screen: str = ""  # how pamditherbw halftones the print, which is then in black
    skew_deg: float = 0.4
    gamma: float = 1  # more is lighter
    paper: tuple = (236, 228, 208)
    black: int = 28
    shadow_percent: int = 12  # of the light, which is lost from one corner to the other
    jpeg_quality: int = 0


def dusted(name, r):
    """Adds dark and light specks of up to 3 pixels. One that touched a line would be a stroke."""
    data = bytearray(Path(name).read_bytes())
    header = re.match(rb"P6\s(\d+)\s(\d+)\s255\s", data)
    width, height = map(int, header.groups())
    for _ in range(60):
        x, y, side = r.randrange(9, width - 12), r.randrange(9, height - 12), r.randint(1, 3)
        level = bytes([r.choice((0, 0, 255))])
        starts = (header.end() + 3 * (row * width + x - 9) for row in range(y - 9, y + 12))
        around = b"".join(data[at : at + 3 * 21] for at in starts)
        for row in range(y, y + side if max(around) - min(around) < 9 else y):
            at = header.end() + 3 * (row * width + x)
            data[at : at + 3 * side] = level * 3 * side
    write(name, bytes(data))
    return width, height


def scanned(plot, scanner, seed=1):
    """The name of the scan."""
    r = random.Random(seed)
    screen = (f"| ppmtopgm | pnmgamma 1.7 | pamditherbw -{scanner.screen} "
              "| pamdepth -quiet 255 | pamtopnm")
    bash(f"""plotrip {plot} -r {scanner.dpi} --antialias on --format ppm -o - \
               {screen if scanner.screen else ""} | ppmtoppm \
             | pnmpad -white -left {r.randrange(9)} -top {r.randrange(9)} \
             | pnmrotate -background=white {scanner.skew_deg} >print.ppm""")
    width, height = dusted("print.ppm", r)
    lit = [level - scanner.black for level in scanner.paper]
    dim = [level * (100 - scanner.shadow_percent) // 100 for level in lit]
    lit, dim = ("rgb:" + "/".join(f"{level:02x}" for level in each) for each in (lit, dim))
    noise = bytes(scanner.black - 6 + level % 13 for level in range(256))
    write("noise.ppm", b"P6 %d %d 255\n" % (width, height)
          + r.randbytes(3 * width * height).translate(noise))
    per_meter = round(scanner.dpi / 0.0254)
    kind = {"color": "cat", "gray": "ppmtopgm",
            "threshold": "ppmtopgm | pamditherbw -threshold -value 0.58 | pamtopnm"}[scanner.kind]
    name, save = (("scan.jpg", f"pnmtojpeg -quality {scanner.jpeg_quality} "
                               f"-density {scanner.dpi}x{scanner.dpi}dpi")
                  if scanner.jpeg_quality else
                  ("scan.png", f"pnmtopng -force -compression 1 -size '{per_meter} {per_meter} 1'"))
    bash(f"""pamgradient {lit} {lit} {lit} {dim} {width} {height} >light.pam
             pnmconvol -quiet -matrix='1,2,1;2,8,2;1,2,1' -normalize print.ppm \
             | pnmgamma {scanner.gamma} | pamarith -multiply - light.pam \
             | pamarith -add - noise.ppm | pamtopnm | {kind} | {save} >{name}""")
    return name
