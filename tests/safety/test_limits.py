"""Each limit is documented, refuses by its name, and is the environment's alone to change."""
import gzip
import os
import re
from bisect import bisect_left

import pytest

from tests.support.programs import TOP, option_table, run, run_filter, write

HEADER = (TOP / "raster/base/limits.h").read_text()
LIMITS = re.findall(r'LIMIT\((\w+), (\d+), (\d+), "(.*)"\)', HEADER)
PADDING = "".join(f"PU{x},0;\n" for x in range(1, 9001)) + " " * 1100000
# What asks, after a line and a circle, for more than 1 of each limit.
ENDINGS = {
    "MEGAPIXELS": "PD6000,6000;",
    "PAGES": "PG;CI9;",
    "COPIES": "RP1;",
    "POLYGON_POINTS": "PM0;PD9,9,0,9;PM2;FP;",
    "REPEATED_POINTS": "PM0;CI9;CI8;CI7;PM2;" + "EP" * 99,
    "STYLES": "SP2;CI9;",
    "PATTERN_DOTS": "RF1,2,1,1,0;FT11,1;RR9,9;",
    "LABEL_LENGTH": "LBab\3",
    "IMAGE_MEGAPIXELS": "\33%0A\33*r1600S\33*r1A\33*b1M" + "\33*b2W\307\1" * 999,
    "PEN_METERS": "CI900;PR9,0;" * 20,
    "WORK_MS": "RF1,2,1,1,0;FT11,1;RR4000,4000;",
    "GZIP_RATIO": PADDING,
    "INPUT_MIB": PADDING,
}
LINE = "IN;SP1;PD40,40;"


def test_the_manual_has_the_table_of_the_header():
    assert len(LIMITS) == HEADER.count("    LIMIT(") > len(ENDINGS)
    rows = "".join(f"| `PLOTRIP_MAX_{name}` | {usual} | {ceiling} | {counted} |\n"
                   for name, usual, ceiling, counted in LIMITS)
    assert f"|---|--:|--:|---|\n{rows}\n" in (TOP / "docs/limits.md").read_text()


# No plot reaches those of Ghostscript and of large scans; see tests/raster/read/image/.
@pytest.mark.parametrize("limit", [name for name, *_ in LIMITS
                                   if not re.match("GHOSTSCRIPT|IMAGE_.*_MIB", name)])
def test_each_limit_refuses_by_name_and_only_the_environment_raises_it(limit):
    name = f"PLOTRIP_MAX_{limit}"
    is_pen = limit.startswith("PEN_")
    queue = ("hpgltopen", "7475a") if is_pen else ("hpgltoraster", "raster")
    convert = "plotrip -o a.hpgl --plotter 7475a" if is_pen else "plotrip -o a.pwg --copies 2"
    plot = "BP;IN;SP1;PA0,0;PD999,999;PU;CI99;\n" + ENDINGS.get(limit, "")
    write("a.plt", gzip.compress(plot.encode("latin-1")))

    assert name in run(convert, "a.plt", status=1, **{name: 1}).err
    asked = f"{name}=999999 MAX_{limit}=999999"
    assert name in run_filter(*queue, asked, "a.plt", status=1, **{name: 1}).err
    run("plotrip info" if limit == "IMAGE_MEGAPIXELS" else convert, "a.plt", **{name: 9999})
    run_filter(*queue, "", "a.plt", **{name: 9999})


def test_a_limit_can_be_raised_past_its_default():
    write("a.plt", LINE)
    run("plotrip a.plt -r 5000 -o a.pbm", status=1)
    run("plotrip a.plt -r 5000 -o a.pbm", PLOTRIP_MAX_DPI=5000)


@pytest.mark.parametrize("value", ["", "0", "-1", "1e3", "100001", "99999999999999999999"])
def test_a_bad_value_is_refused(value):
    said = run("plotrip", write("a.plt", LINE), status=2, PLOTRIP_MAX_DPI=value).err
    assert "a whole number from 1 to 100000" in said


def test_work_is_granted_by_the_byte_and_not_asked_for_a_user_s_copies():
    def convert(plot, options="", **how):
        return run(f"plotrip -o a.pwg {options}", write("a", plot), PLOTRIP_MAX_WORK_MS=1, **how)
    one = "BP;IN;SP1;FT10,50;PA0,0;RA2000,2000;"
    assert "PLOTRIP_MAX_WORK_MS" in convert(one * 400, status=1).err
    convert(" " * 99999999 + one * 400)
    convert(one, "--copies 4000")


def test_a_file_s_copies_cost_nothing_but_its_pages_do():
    page = "BP;IN;SP1;FT10,50;PA0,0;RA2000,2000;PG;"
    for plot, status in ((f"{page}RP4000;", 0), (f"{page}\n" * 4000, 1)):
        run("plotrip --page 60x60mm -o a.pwg", write("a", plot), status=status,
            PLOTRIP_MAX_WORK_MS=1)


def test_the_count_of_work_does_not_depend_on_the_threads():
    def is_enough(work_ms, thread_count):
        ended = run(f"plotrip -j {thread_count} -o a.pwg a.plt", status=None,
                    PLOTRIP_MAX_WORK_MS=work_ms)
        assert ended.status in (0, 1), ended.err
        return ended.status == 0
    write("a.plt", "BP;IN;SP1;FT3,30,20;PA0,0;RA9000,9000;" * 99)
    least = bisect_left(range(512), True, lo=1, key=lambda work_ms: is_enough(work_ms, 1))
    assert 4 < least < 512
    assert is_enough(least, 5) and not is_enough(least - 1, 5)


def test_blank_image_rows_may_pack_tightly():
    """Deflate cannot reach the default ratio, so it is lowered."""
    rows = b"".join(b"\33*b4000W" + str(row).encode().rjust(4000, b"\0") for row in range(1, 1000))
    packed = gzip.compress(b"\33E\33*r1A\33*b1W\1" + rows)
    assert len(packed) < 20000
    run("plotrip info", write("a.plt", packed), PLOTRIP_MAX_GZIP_RATIO=50)


@pytest.mark.parametrize("program, model, file", [
    ("hpgltoraster", "raster", "a.plt"), ("hpgltopdf", "raster", "a.plt"),
    ("hpgltopen", "7475a", "a.plt"), ("rastertopen", "7475a", "a.ras"),
    ("rastertortl", "designjet-750c", "a.ras")])
def test_no_option_of_a_job_opens_a_file(program, model, file, folder):
    """A filter that opened the pipe would wait for ever."""
    os.mkfifo("pipe")
    run("plotrip --format cups -o a.ras", write("a.plt", LINE))
    names = [option.name for option in option_table()
             if option.value in ("FILE", "DIR", "MODEL", "PORT", "N=SETTINGS")]
    assert len(names) >= 7
    for name in (*names, "ppd", "PPD"):
        ended = run_filter(program, model, f"{name}={folder}/pipe", file, status=None)
        assert ended.status in (0, 1), name
