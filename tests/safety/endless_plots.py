"""Small files that ask for endless work. None is over 16 KiB, and none is larger than A0."""
import gzip
from dataclasses import dataclass

SMALL_BYTES = 16 * 1024
ESC = "\x1b"
ETX = "\x03"
A0 = "BP;IN;PS47560,33640;SP1;"
# With three colours a pixel takes a byte, and with merging it takes four.
COLORS = A0 + "SP2;PA0,0;RR9,9;SP3;RR5,5;SP1;"
MERGED = COLORS + "PC1,90,120,30;MC1;"
PAGE = "PA0,0;RA47560,33640;"
OUTLINE = "PA0,0;PM0;PD47560,9,47560,33640,9,33640;PM2;PU;"
MIDDLE = "PA23000,16000;"
ROUND = "LA1,4,2,4;"
CHECKS = "RF1,2,2,1,0,0,2;FT11,1;"
ZIGZAG = "47000,33000,0,0,"
RTL = f"{ESC}E{ESC}%0B{A0}{ESC}%0A"
WIDEST_ROW = f"{ESC}*r1A{ESC}*b9m2003W\x9f" + "\xff" * 2000 + "\0\xaa"


@dataclass(frozen=True)
class Plot:
    name: str
    contents: bytes
    options: tuple[str, ...]  # as lp takes them

    @property
    def limit(self) -> str:
        """The limit that refuses it as PWG raster; empty if it is finished."""
        return next((limit for limit, names in OUTCOMES.items() if self.name in names.split()),
                    "WORK_MS")


def plot(name: str, head: str, again: str = "", tail: str = "", options: str = "") -> Plot:
    """Repeats `again` as often as a small file has room for."""
    count = (SMALL_BYTES - len(head) - len(tail)) // len(again) if again else 0
    return Plot(name, (head + again * count + tail).encode("latin-1"), tuple(options.split()))


def bomb(name: str, head: str, again: str, size: int = 3_000_000) -> Plot:
    """The same, to a size before gzip."""
    text = head + again * (size // len(again))
    return Plot(name, gzip.compress(text.encode("latin-1"), mtime=0), ())


def star(point_count: int) -> str:
    """A polygon whose sides all cross the page, and each other."""
    corners = (f"{i * 7919 % 47000},{i % 2 * 33000}" for i in range(point_count))
    return f"PA0,0;PM0;PD{','.join(corners)};PM2;PU;"


PLOTS = [
    plot("fine-dashes", A0 + "LT2,0.00001,1;PD" + ZIGZAG + "9,9;"),
    plot("fine-dashes-repeated", A0 + "LT2,0.2,1;PD", ZIGZAG, "9,9;"),
    plot("fine-dots-repeated", A0 + "UL1" + ",0,1" * 10 + ";LT1,2,1;PW0;PD", ZIGZAG, "9,9;"),
    plot("fine-adaptive-dashes", A0 + "LT-2,0.00001,1;" + MIDDLE, "CI16000,0.5;"),
    plot("fine-hatching", A0 + "FT4,0.0001,30;" + PAGE),
    plot("close-hatching", A0 + "PW0;FT4,4,30;" + PAGE),
    plot("dashed-hatching", A0 + "PW0;LT2,0.7,1;FT4,30,30;" + PAGE),
    plot("hatching-repeated", A0 + "FT4,20,30;" + OUTLINE, "FP"),
    plot("hatched-sliver", A0 + "PW0;FT4,4,30;PM0;PD47560,33640,47560,33639;PM2;", "FP"),
    plot("hatching-with-a-vast-pen", A0 + ROUND + "PW300;LT2,5,1;FT4,6100,30;" + PAGE),
    plot("far-circle", A0 + "PA-999980000,0;", "CI1000000000;"),
    plot("far-dashed-circle", A0 + "LT2,0.3,1;PA-999980000,0;", "CI1000000000,0.5;"),
    plot("far-dashed-line", A0 + "LT2,0.3,1;PD", "-1000000000,9,1000000000,9,", "9,9;"),
    plot("far-curves", A0 + "PD;", "BZ1000000000,9,-1000000000,999999,9,9;"),
    plot("unseen-dashed-curves-again", A0 + "LT2,9,1;PM0;PD9,9,-9,33000;"
         + "BZ-300000,0,-300000,300000,-9,0;" * 200 + "PM2;", "EP"),
    plot("unseen-dashed-lines-again", A0 + "LT2,9,1;PM0;PD9,9,-999,33000,"
         + "-999,0,-999,9," * 500 + "0,0;PM2;", "EP"),
    plot("unseen-curves-filled-again", A0 + "PM0;PD9,9,-9,33000;"
         + "BZ-30000,0,-30000,30000,-9,0;" * 200 + "PM2;", "FP"),
    plot("far-hatching", A0 + "FT3,40,30;PA-1000000000,-1000000000;RA1000000000,1000000000;"),
    plot("far-hatching-with-no-sheet", "IN;SP1;FT3,1,30;RA1000000000,1000000000;"),
    plot("far-dashes-with-no-sheet", "IN;SP1;LT2,0.1,1;PD1000000000,1000000000;"),
    plot("vast-pen", A0 + "PW99999999;PD" + ZIGZAG + "9,9;"),
    plot("vast-round-pen-on-a-polyline", COLORS + ROUND + "PW2000;PD", "9,9,0,0,", "9,9;"),
    plot("vast-mitred-pen", COLORS + "LA2,1,3,9999;PW2000;PD", "9,9,0,1,", "9,9;"),
    plot("vast-pen-on-circles", COLORS + "PW2000;" + MIDDLE, "CI9;"),
    plot("vast-pen-on-arcs", COLORS + ROUND + "PW2000;" + MIDDLE + "PD;", "AR9999,0,359;"),
    plot("vast-pen-on-labels", COLORS + "SD6,9999;PW2000;" + MIDDLE + "LB", "@\b", ETX),
    plot("vast-dashed-pen", COLORS + ROUND + "PW500;LT2,8,1;PD" + ZIGZAG + "9,9;"),
    plot("vast-dashed-pen-repeated", COLORS + ROUND + "PW50;LT2,1,1;PD", ZIGZAG, "9,9;"),
    plot("vast-patterned-pen", A0 + CHECKS + "SV2,1;PW2000;", "PD9,9;PU0,0;"),
    plot("vast-glyph", COLORS + "SI9999999,9999999;LB@" + ETX),
    plot("page-sized-glyphs", COLORS + "SI80,80;LB", "@\b", ETX),
    plot("page-sized-bold-glyphs", COLORS + "SD2,1,4,2400,6,7,7,52;LB", "@\b", ETX),
    plot("vast-symbols", COLORS + "SI80,80;SM@;PA", "9,9,", "9,9;"),
    plot("label-buffer-repeated", A0 + "BL" + "@\b" * 70 + ETX, "PB"),
    plot("flat-scaling", A0 + "IP0,0,0,0;SC0,0,0,0;PD9,9;CI9;LT2;FT3;RA99,99;"),
    plot("steep-scaling", A0 + "PD9,9;SC0,0.0000001,0,1000000000;"
         "LT2;FT3;PD9,9;CI9;RA99,99;WG9,0,99;"),
    plot("tiny-frame", A0 + "IP0,0,1,1;LT2;FT4;" + PAGE + "PD0,0;"),
    plot("rectangles-repeated", COLORS, "RR47560,33640"),
    plot("polygon-filled-again", COLORS + OUTLINE, "FP"),
    plot("polygon-edged-again", COLORS + OUTLINE, "EP"),
    plot("star-filled", A0 + star(1600) + "FP"),
    plot("star-filled-again", A0 + star(800), "FP"),
    plot("star-edged-again", A0 + star(800), "EP"),
    plot("circles-filled-again", A0 + MIDDLE + "PM0;" + "CI16000;" * 900 + "PM2;", "FP"),
    plot("wedges-repeated", COLORS + MIDDLE, "WG30000,0,359"),
    plot("merged-page", MERGED + PAGE),
    plot("merged-pages", MERGED + OUTLINE, "FP"),
    plot("inverted-pages", COLORS + "MC1,85;" + OUTLINE, "FP"),
    plot("shaded-pages", COLORS + "FT10,50;" + OUTLINE, "FP"),
    plot("patterned-page", A0 + CHECKS + PAGE),
    plot("patterned-pages", A0 + CHECKS + OUTLINE, "FP"),
    plot("huge-pattern", A0 + "RF1,99999999,99999999,1;FT11,1;RR999,999;"),
    plot("patterns-repeated", A0 + "FT11,1;", "RF1,255,255,1;RR9,9;"),
    plot("pattern-anchored-again", A0 + "RF1,255,255,1,2,3;FT11,1;"
         + "".join(f"AC{i},0RR9,9" for i in range(1200))),
    plot("user-hatching-repeated", A0 + "UF1" + ",1" * 20 + ";FT5,400,30;" + OUTLINE, "FP"),
    plot("thick-pen-plotter-lines", "IN;SP1;PT0.1;FT1;PA0,0;", "RR47000,33000"),
    plot("huge-palette", A0, "NP999999999;NP2;", "PD9,9;"),
    plot("all-pens-changed", A0 + "NP32768;", "PW1PC", "PD9,9;"),
    plot("resets", A0, "IN", "SP1;PD9,9;"),
    plot("blank-pages", A0 + "PD9,9;", "PG1"),
    plot("pages", A0, "CI9PG"),
    plot("full-pages", COLORS, "RR47560,33640PG"),
    plot("hatched-pages", COLORS + "FT3,400,45;", "RR47560,33640PG"),
    plot("star-on-each-page", A0 + star(1200), "FPPG"),
    plot("fill-on-each-page", A0 + "PM0;" + MIDDLE + "CI16000;PM2;", "FPPG"),
    plot("dashes-on-each-page", A0 + "LT2,2,1;FT4,90,30;" + OUTLINE, "FPPG"),
    plot("wide-pen-on-each-page", A0 + ROUND + "PW200;" + star(99), "EPPG"),
    plot("image-on-each-page", RTL + f"{ESC}*r16000s20000T", f"{ESC}*r1A{ESC}*b1m16W"
         + "\xfa\xaa" * 8 + f"{ESC}*b5m3W\x05\x4e\x00{ESC}*rC\f"),
    plot("huge-replot", A0 + "PD9,9;RP999999999;"),
    plot("many-replots", A0 + "PD47000,33000;RP9000;"),
    plot("replots-repeated", A0 + "PD9,9;", "RP99"),
    plot("huge-copies", A0 + "PD9,9;", options="copies=999999999"),
    plot("million-tiles", "IN;SP1;PD12000000,12000000;", options="tile=A4"),
    plot("tiles-by-overlap", A0 + PAGE, options="tile=A4 overlap=140mm"),
    plot("many-nested", "IN;SP1;", "CI99PG", options="nest page=A1"),
    plot("rtl-huge-size", RTL + f"{ESC}*r999999999s999999999T{ESC}*r1A{ESC}*b1W\xff{ESC}*rC"),
    plot("rtl-huge-skips", RTL + f"{ESC}*r1A", f"{ESC}*b1W\xff{ESC}*b999999999Y"),
    plot("rtl-rows-repeated", RTL + f"{ESC}*r65535S{ESC}*r1A{ESC}*b5M{ESC}*b4W\0\0\x01\xaa",
         f"{ESC}*b3W\x05\xff\xff"),
    plot("rtl-wide-rows", RTL + f"{ESC}*v6W\0\x03\x08\x08\x08\x08{ESC}*r65535S{ESC}*r1A{ESC}*b3m",
         "2w\0\x01" + "2w\0\x02", "0W"),
    plot("rtl-widest-repeated", RTL + f"{ESC}*r1A{ESC}*b5m7003W\x01\x0f\xa0" + "\xff\xaa" * 2000
         + "\x05\xff\xff" * 1000),
    plot("rtl-widest-rows-apart", RTL + WIDEST_ROW + f"{ESC}*b", "1l0w0l0w", "0W"),
    plot("rtl-widest-fax-rows", RTL + f"{ESC}*r8S{ESC}*r1A{ESC}*b8m16004W\0\x40\0\0"
         + "\xff" * 16000),
    plot("rtl-widest-fax-blocks", RTL + f"{ESC}*r8S{ESC}*r1A{ESC}*b8m", "5w\0\x40\0\0\xff",
         "0W"),
    plot("rtl-dots-enlarged", RTL + f"{ESC}*r2s2T{ESC}*t33000h23000V",
         f"{ESC}*p0x0Y{ESC}*r3A{ESC}*b1w\x801W\x40{ESC}*rC"),
    plot("rtl-huge-count", RTL + f"{ESC}*r1A{ESC}*b2000000000W\xff"),
    plot("rtl-palettes", RTL + f"{ESC}*v6W\0\x01\x08\x08\x08\x08{ESC}*p", "0p", f"0P{ESC}*b1W\x01"),
    plot("pcl-form-feeds", f"{ESC}E{ESC}%0BIN;SP1;PD9,9;{ESC}%0A", "\f"),
    plot("rtl-rows-enlarged", RTL + f"{ESC}*r16000s2T{ESC}*t33000h23000V{ESC}*r3A{ESC}*b1M"
         f"{ESC}*b16W" + "\xfa\xaa" * 8 + f"{ESC}*b16W" + "\xfa\x55" * 8),
    bomb("gzip-of-spaces", A0 + "PD9,9;", " "),
    bomb("gzip-of-circles", A0, "CI9"),
    bomb("gzip-of-resets", A0 + "PD9,9;", "IN"),
    bomb("gzip-of-labels", A0, "LB" + "@\b" * 40 + ETX),
    bomb("short-gzip-of-circles", A0, "CI9", 1_000_000),
    bomb("short-gzip-of-labels", A0, "LB" + "@\b" * 40 + ETX, 1_000_000),
    bomb("short-gzip-of-pages", A0, "CI9PG", 1_000_000),
    bomb("short-gzip-of-long-lines", A0 + "PD", ZIGZAG, 1_000_000),
    bomb("short-gzip-of-patterns", A0 + "FT11,1;", "RF1,255,255,1;RR9,9;", 1_000_000),
    bomb("gzip-of-long-lines", A0 + "PD", ZIGZAG),
]

# With little work allowed, that limit refuses every file that is not named here.
OUTCOMES = {
    "": """fine-dashes fine-hatching vast-pen vast-glyph flat-scaling steep-scaling
        huge-pattern patterns-repeated huge-palette all-pens-changed resets blank-pages pages
        image-on-each-page many-replots replots-repeated tiles-by-overlap many-nested
        rtl-huge-size rtl-huge-skips rtl-rows-repeated rtl-huge-count rtl-palettes pcl-form-feeds
        gzip-of-spaces gzip-of-resets full-pages""",
    "REPEATED_POINTS": """unseen-dashed-lines-again page-sized-glyphs page-sized-bold-glyphs
        vast-symbols label-buffer-repeated circles-filled-again gzip-of-circles gzip-of-labels
        short-gzip-of-labels short-gzip-of-patterns rtl-widest-fax-rows rtl-widest-fax-blocks""",
    "IMAGE_MEGAPIXELS": """rtl-widest-repeated rtl-widest-rows-apart""",
    "PAGE_MM": """far-hatching-with-no-sheet far-dashes-with-no-sheet""",
    "COPIES": """huge-replot huge-copies""",
    "PAGES": """million-tiles short-gzip-of-pages""",
}

# For the other outputs, enough outcomes that neither to refuse all nor to count nothing can pass.
LANDMARKS = {
    "pdf": {"fine-dashes": "", "star-filled": "", "pages": "", "hatching-repeated": "WORK_MS",
            "far-dashed-circle": "WORK_MS", "star-filled-again": "WORK_MS"},
    "hpgl": {"fine-dashes": "", "close-hatching": "", "pages": "", "dashed-hatching": "WORK_MS",
             "full-pages": "WORK_MS", "rectangles-repeated": "PEN_METERS",
             "hatched-sliver": "PEN_POINTS"},
}
