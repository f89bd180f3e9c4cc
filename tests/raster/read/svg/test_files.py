"""Whole files: as people save them, damaged, made to multiply, for pens, and our own."""
import gzip
import json
import re
from pathlib import Path

import pytest
from pytest import approx

from tests.support.pictures import BLACK, drawn, picture_of
from tests.support.programs import assert_one_line, run, write
from tests.support.svg import SPACES, SQUARE, converted, page_of, svg

PLAIN = svg(SQUARE + '\n<text x="10" y="60">План</text>').decode()


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{PLAIN}'


FORMS = {
    "bom": declared("UTF-8").encode("utf-8-sig"),
    "utf-16": declared("UTF-8").encode("utf-16"),
    "big-endian": ("\ufeff" + PLAIN).encode("utf-16-be"),
    "no longer utf-16": declared("utf-16").encode(),
    "windows": declared("windows-1251").replace("\n", "\r\n").encode("cp1251"),
    "shift-jis": declared("Shift_JIS").encode("shift_jis"),
    "svgz": gzip.compress(PLAIN.encode()),
    "blank lines": ("\n\n" + declared("UTF-8")).encode(),
    "long comment": f"<!--{'licence ' * 50000}-->{PLAIN}".encode(),
    "no namespace": PLAIN.replace(SPACES, "").encode(),
    "prefix": re.sub("<(/?)", r"<\1s:", PLAIN).replace("xmlns=", "xmlns:s=").encode(),
    "entities": ('<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" '
                 '[<!ENTITY ns_svg "http://www.w3.org/2000/svg">]>'
                 + PLAIN.replace("http://www.w3.org/2000/svg", "&ns_svg;")).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_reads_the_same_however_it_was_saved(form):
    assert page_of(FORMS[form]) == page_of(PLAIN.encode())
    assert converted(FORMS[form]).err == ""


def test_the_language_and_the_title_are_told():
    told = json.loads(run("plotrip info --json -",
                          stdin=svg(f"<title> A\n plan </title>{SQUARE}")).out)
    assert (told["files"][0]["dialect"], told["files"][0]["title"]) == ("svg", "A plan")


@pytest.mark.parametrize("rest, words", [(b"\n<g><rect", "line 2, column 4: it is cut short"),
                                         (b"\n</g></svg>", "line 2, column 3: mismatched tag")])
def test_what_comes_before_damage_is_drawn(rest, words):
    ended = converted(svg(SQUARE).replace(b"</svg>", rest))
    assert_one_line(ended.err, words)
    assert picture_of(ended.out).at(20, 20) == BLACK


@pytest.mark.parametrize("data, words", [
    (svg("<defs/>"), "is blank"), (svg(SQUARE)[:30], "cut short"),
    (svg(SQUARE, 'width="0"'), "width"),
    (b'<svg xmlns="urn:other"/>', "not SVG"), (b"<html><svg/></html>", "a web page"),
    (b"  0\nSECTION\n  2\nHEADER\n", "plot it to PDF"), (b"AC1027\0\0\0", "plot it to PDF")])
def test_what_cannot_be_drawn_is_refused(data, words):
    assert_one_line(converted(data, status=1).err, words)


def test_an_outside_entity_is_not_read():
    write("other.txt", "secret")
    data = b'<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>' + svg('<text y="50">a&e;</text>')
    assert "is not fetched" in converted(data).err
    assert [label["text"] for label in page_of(data)["labels"]] == ["a"]


def levels(template):
    return "".join(template.format(this=level, lower=level - 1) for level in range(1, 40))


MULTIPLIERS = {
    "use": svg('<defs><g id="a0"/>' + levels('<g id="a{this}">' + '<use href="#a{lower}"/>' * 3
                                             + "</g>")
               + '</defs><use href="#a39"/>'),
    "markers": svg('<marker id="a0"/>' + levels(
        '<marker id="a{this}" overflow="visible"><path d="M0 0h1h1h1h1" '
        'marker-mid="url(#a{lower})"/></marker>')
        + '<path d="M0 0h1" marker-end="url(#a39)"/>'),
    "clips": svg('<clipPath id="a0"/>' + levels(
        '<clipPath id="a{this}">' + '<rect clip-path="url(#a{lower})" transform="scale(1.1)"/>'
        '<rect clip-path="url(#a{lower})"/>' + "</clipPath>") + '<g clip-path="url(#a39)"/>'),
    "entities": ('<!DOCTYPE svg [<!ENTITY a0 "<g/>">'
                 + levels('<!ENTITY a{this} "&a{lower};&a{lower};">')
                 + "]>").encode() + svg("&a39;"),
    "selectors": svg(f"<style>a {'g ' * 30}{{ fill: red }}</style>{'<g>' * 90}{'</g>' * 90}"),
    "siblings": svg(f"<style>{':not(a ~ * ' * 8}{')' * 8}, {':is(' * 7}a {'g ' * 30}{')' * 7} "
                    f"{{ fill: red }}</style>{'<g><g/>' * 90}{'</g>' * 90}"),
}


@pytest.mark.parametrize("kind", MULTIPLIERS)
def test_a_small_file_cannot_multiply_past_the_limit(kind):
    # Expat's own bound on entities must come first, whatever its release.
    limit = {} if kind == "entities" else {"PLOTRIP_MAX_REPEATED_POINTS": 50000}
    ended = converted(MULTIPLIERS[kind], status=None, **limit)
    assert ended.status > 0
    assert_one_line(ended.err, "entities" if kind == "entities" else "PLOTRIP_MAX_REPEATED_POINTS")


@pytest.mark.parametrize("content", [
    "<g>" * 50000 + "</g>" * 50000,
    "<defs>" + "".join(f'<use id="a{i}" href="#a{i + 1}"/>' for i in range(5000))
    + '</defs><use href="#a0"/>',
], ids=["groups", "references"])
def test_depth_is_bounded(content):
    assert_one_line(converted(svg(content + SQUARE)).err, "deep")


def layer(attributes, *colors):
    lines = "".join(f'<path d="M10 {10 + 9 * i}h50" stroke="{color}" stroke-width=".3"/>'
                    for i, color in enumerate(colors))
    return f'<g inkscape:groupmode="layer" {attributes}>{lines}</g>' if attributes else lines


def for_pens(content):
    return run("plotrip - --plotter 7475a --carousel black,red,green,blue,black,black "
               "--format hpgl -o -", stdin=svg(content)).text


@pytest.mark.parametrize("content, pens", [
    (layer("", "blue", "red"), "24"),
    (layer('inkscape:label="Layer 1"', "blue", "red"), "24"),
    (layer('inkscape:label="pen 5 of 6" id="layer1"', "red") + layer('id="layer3"', "red"), "35"),
    (layer('display="none"', "red") + layer('id="a"', "black") + layer('id="b"', "black"), "23")])
def test_layers_or_else_colours_choose_the_pens(content, pens):
    assert "".join(sorted(re.findall(r"SP([1-9])", for_pens(content)))) == pens


ILLUSTRATOR = "<!-- Generator: Adobe Illustrator 24.0.0, SVG Export Plug-In -->"


@pytest.mark.parametrize("wrapper, mark", [
    (ILLUSTRATOR + "{}", ""),
    (ILLUSTRATOR + '<switch><foreignObject requiredExtensions="ai"><a/></foreignObject>'
     "<g>{}</g></switch>", ""),
    ("{}", '<metadata id="CorelCorpID_0Corel-Layer"/>')])
def test_the_layers_of_other_editors_have_their_names(wrapper, mark):
    groups = "".join(f'<g id="{name}">{mark}<g id="in{name}">{SQUARE}</g></g>'
                     for name in ("_x31_st_x0020_cut", "Caf_xE9__x2013__x_x00_"))
    layers = page_of(svg(wrapper.format(groups)))["layers"]
    assert [each["name"] for each in layers] == ["1st cut", "Café–_x_x00_"]


def test_lines_of_no_width_are_named_as_the_cause():
    lines = '<path d="M9 9H50" stroke="red" stroke-width="0"/>' * 2
    assert_one_line(converted(svg(lines), status=1).err, "stroke-width of 0")
    assert_one_line(converted(svg(lines + SQUARE)).err, "stroke-width of 0")
    assert converted(svg(f'<g stroke="red" stroke-width="0">{SQUARE}</g>')).err == ""


def test_a_pen_writes_small_text_with_strokes():
    program = for_pens('<text x="10" y="50" font-size="6" font-family="sans-serif">I</text>')
    assert program.count("PD") == 1


def test_a_folder_is_searched_for_svg_only_with_scans():
    write("in/a.svg", svg(SQUARE))
    write("in/b.plt", "IN;SP1;PD400,400;")
    assert "a.svg" not in run("plotrip info in").text
    assert "a.svg" in run("plotrip info --with-scans in").text


def test_our_own_svg_keeps_the_labels_that_are_on_its_page():
    write("a.plt", "BP;IN;PS4000,3000;SP1;PA400,400;LBOn\3PA400,-900;LBOff\3PG;")
    for options, labels in (("", ["On"]), ("--page crop", ["On", "Off"])):
        drawing = run(f"plotrip a.plt {options} --format svg -o -").out
        assert [label["text"] for label in page_of(drawing)["labels"]] == labels


def test_our_own_svg_reads_back():
    write("a.plt", "BP;IN;PS8000,6000;SP1;PW0.5;PA400,400;EA7600,5600;SP2;PW1;PA4000,3000;CI1500;"
          "LT2,4;PA600,600;PD7000,900;PU;LT;SP5;PA600,4000;RR900,900;"
          "RF1,2,2,1,0,0,0;FT11,1;PA6000,4000;RR900,900;SP1;PA800,2000;LBRoom 12\3PG;")
    run("plotrip a.plt -o a.svg")
    first, second = (page_of(Path(name).read_bytes()) for name in ("a.plt", "a.svg"))
    assert second["sheet"] == first["sheet"] and second["ink"] == approx(first["ink"], abs=0.01)
    assert [label["text"] for label in second["labels"]] == ["Room 12"]
    for pen in first["pens"]:
        twin, = (each for each in second["pens"]
                 if (each["number"], each["color"]) == (pen["number"], pen["color"]))
        assert set(pen["widths_mm"]) <= set(twin["widths_mm"])
    (before,), (after,) = drawn("a.plt -r 100"), drawn("a.svg -r 100")
    assert after.ink_near(before, 1) > 0.999 and after.mean() == approx(before.mean(), abs=0.3)
    assert run("plotrip a.svg --format png -o -").err == ""
