"""What `info` says of paper is what is printed, and a stamp stays with its drawing."""
import json
import re

import pytest

from tests.support.programs import run, write

A3 = b"BP;IN;PS16800,11880;SP1;PA400,400;EA16400,11480;PG;"
BARE = b"IN;SP1;PA0,0;EA4000,2000;"
LONG = b"BP;IN;PS80000,44000;SP1;PA400,400;EA79600,43600;PG;"


def pdf_pages_mm(path):
    sizes = re.findall(r"size: +([\d.]+) x ([\d.]+)", run("pdfinfo -l 999", path).text)
    return [[float(side) * 25.4 / 72 for side in size] for size in sizes]


@pytest.mark.parametrize("words", [
    "--roll 36in", "--roll 24in --nest --copies 3", "--printer designjet-750c --stamp x",
    "--roll 36in --page A3 --pages 2", "--page A4", "--tile A4"])
def test_info_tells_the_paper_that_is_then_used(words):
    write("a.plt", A3 * 2), write("b.plt", BARE), write("c.plt", LONG)
    told = json.loads(run(f"plotrip info --json {words} a.plt - c.plt", stdin=BARE).out)["paper"]
    run(f"plotrip {words} a.plt b.plt c.plt -o out.pdf")
    pages = pdf_pages_mm("out.pdf")
    on_roll = "roll" in words or "printer" in words
    assert told == pytest.approx({
        "pages": len(pages), "area_m2": sum(width * height for width, height in pages) / 1e6,
        "length_mm": sum(page[1] if on_roll else max(page) for page in pages)}, rel=0.001)


def test_info_warns_once_of_each_thing_and_goes_on_after_a_bad_file():
    write("c.plt", LONG + b"ZQ;")
    result = run("plotrip info --roll 24in none.plt c.plt", status=1)
    assert [result.err.count(part) for part in ("shrunk to", "ZQ", "none.plt")] == [1, 1, 1]
    assert result.text.endswith("\nPaper: 1 page, 1.11 m, 0.68 m2\n")
    assert "paper" not in json.loads(run("plotrip info --json c.plt").out)


def stamps(words):
    """In millimetres from the top left."""
    run(f"plotrip {words} --stamp STAMP-{{file}} -o out.pdf")
    found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">STAMP-(\w)',
                       run("pdftotext -bbox out.pdf -").text)
    return {name: [float(each) * 25.4 / 72 for each in box] for *box, name in found}


def test_on_a_roll_a_stamp_lies_on_its_sheet_or_just_below_its_ink():
    write("a.plt", A3), write("b.plt", BARE)
    left, _, right, bottom = stamps("a.plt --roll 36in")["a"]
    assert (914.4 - 420) / 2 < left < right < (914.4 + 420) / 2
    assert bottom < 297 == pytest.approx(pdf_pages_mm("out.pdf")[0][1], abs=0.1)
    left, top, _, _ = stamps("b.plt --roll 36in")["b"]
    assert (left, top) == pytest.approx(((914.4 - 100) / 2, 55), abs=3)


def test_each_nested_drawing_has_its_own_stamp():
    write("a.plt", A3), write("b.plt", BARE), write("c.plt", A3)
    assert sorted(stamps("a.plt b.plt c.plt --roll 36in --nest")) == ["a", "b", "c"]


@pytest.mark.parametrize("form", ["pbm", "svg"])
def test_a_least_width_does_not_clog_a_stamp(form):
    command = f"plotrip - --stamp words -r 100 --format {form}"
    wide = b"BP;IN;PS4000,4000;SP1;PW2;PA2000,2000;CI500;"
    without, with_it = (re.sub(rb"recipe=.*", b"", run(command + more, stdin=wide).out)
                        for more in ("", " --min-width 1mm"))
    assert without == with_it
