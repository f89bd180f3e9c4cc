"""Colours, the cascade, patterns, images and text, and a warning for what is not drawn."""
import base64
import struct
import zlib

import pytest
from pytest import approx

from tests.support.pictures import BLACK, BLUE, RED, WHITE
from tests.support.programs import run
from tests.support.svg import SQUARE, ink_of, page_of, pixels_of, svg


def channels(rgb):
    return list(rgb.to_bytes(3, "big"))


@pytest.mark.parametrize("fill, rgb", [
    ("CornflowerBlue", 0x6495ed), ("#f80", 0xff8800), ("#12aB56", 0x12ab56), ("#00f8", 0x7777ff),
    ("#00000080", 0x7f7f7f), ("rgb(1, 2, 300)", 0x0102ff), ("rgb(100% 0% 0% / 50%)", 0xff8080),
    ("rgba(0,0,0,.25)", 0xbfbfbf), ("hsl(120, 100%, 25%)", 0x008000),
    ("hsl(-120deg 100% 50%)", BLUE), ("rgb(0 100% 255)", 0x00ffff),
    ("rgba(0, 0, 255, 100%)", BLUE),
    ("light-dark(rgb(0, 0, 255), red)", BLUE), ("light-dark( #00f, red)", BLUE),
    ("currentColor", 0x008080), ("inherit", RED), ("blue icc-color(x, 1)", BLUE)])
def test_colours(fill, rgb):
    picture = pixels_of(f'<g color="teal" fill="red"><g fill="{fill}">{SQUARE}</g></g>')
    assert channels(picture.at(20, 20)) == approx(channels(rgb), abs=1)


@pytest.mark.parametrize("sheet, attributes", [
    ("rect { fill: blue }", 'fill="red"'),
    ("#r { fill: red }", 'style="/* c */ FILL : blue ;"'),
    ("#r { fill: blue } .a.b { fill: red }", ""),
    (".a { fill: red } .b { fill: blue } rect { fill: red }", ""),
    ("* { fill: blue !important }", 'style="fill:red"'),
    ("svg rect { fill: blue } svg > rect { fill: red } a rect { fill: red }", ""),
    ("circle, :root > .outer > rect.b { fill: blue } rect:hover { fill: red }", ""),
    ("<![CDATA[ /* rect { fill: red } */ g { fill: blue } ]]>", "")])
def test_the_strongest_rule_wins(sheet, attributes):
    assert pixels_of(f'<g class="outer"><rect id="r" class=" a  b" width="50" height="50" '
                     f'{attributes}/></g>'
                     f"<style>{sheet}</style>").at(20, 20) == BLUE


@pytest.mark.parametrize("order, rgb", [("normal", RED), ("stroke", BLACK),
                                        ("markers stroke fill", BLACK)])
def test_paint_order(order, rgb):
    picture = pixels_of(f'<g stroke="red" stroke-width="6" paint-order="{order}">{SQUARE}</g>')
    assert picture.at(11, 20) == rgb


def test_a_pattern_repeats_inside_its_shape():
    picture = pixels_of('<pattern id="a" width="10" height="10" patternUnits="userSpaceOnUse">'
                        '<rect width="5" height="20"/></pattern><pattern id="p" href="#a" x="5"/>'
                        '<rect width="60" height="40" fill="url(#p)"/>')
    assert picture.ink == (5, 0, 55, 40, 1200)


def png(*rgba_pixels):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I",
                                                                        zlib.crc32(kind + data))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR",
                                         struct.pack(">2I5B", len(rgba_pixels), 1, 8, 6, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"\0" + bytes.fromhex("".join(rgba_pixels))))
            + chunk(b"IEND", b""))


def image(data, attributes='width="60" height="60"'):
    digits = base64.encodebytes(data).decode()
    return f'<image {attributes} xlink:href="data:image/x;base64,{digits}"/>'


def test_a_png_image_keeps_its_shape_and_its_alpha():
    picture = pixels_of('<rect width="60" height="60" fill="blue"/>'
                        + image(png("ff0000ff", "ff000000"),
                                'width="60" height="60" image-rendering="pixelated"'))
    assert [picture.at(15, 30), picture.at(45, 30), picture.at(15, 10)] == [RED, BLUE, BLUE]


def test_an_enlarged_image_is_smoothed_and_what_is_clear_leaves_no_fringe():
    gray = pixels_of(image(png("000000ff", "ffffffff")))
    assert [gray.at(x, 30) & 0xff for x in (5, 22, 30, 37, 55)] == pytest.approx(
        [0, 64, 132, 191, 255], abs=12)
    assert pixels_of(image(png("ff0000ff", "0000ff00"))).at(30, 30) >> 16 == 255


def test_a_jpeg_image_is_upright():
    jpeg = run("pnmtojpeg", stdin=b"P5 8 16 255 " + b"\0" * 64 + b"\xff" * 64).out
    picture = pixels_of(image(jpeg, 'x="10" height="80"'))
    assert [picture.at(45, 20), picture.at(45, 60), picture.at(55, 20)] == [BLACK, WHITE, WHITE]


def test_text_stays_text():
    labels = page_of(svg('<text x="10" y="30">\n  Ground <tspan font-weight="bold">floor</tspan>\n'
                         '<tspan x="10" dy="20">Été &amp; 1</tspan> </text>'))["labels"]
    assert [(label["text"].strip(), label["x_mm"], label["y_mm"]) for label in labels] == [
        ("Ground floor", approx(10), approx(70)), ("Été & 1", approx(10), approx(50))]


def test_text_is_anchored_sized_and_kerned():
    def ink(style, more=""):
        return ink_of(f'<text x="50" y="50" style="font:10px sans-serif;{style}" '
                      f'{more}>HAVAH</text>')
    left, top, width, height = ink("")
    assert 50 < left < 52 and top + height == approx(50, abs=0.1) and 6.5 < height < 8
    assert ink("text-anchor:middle")[0] == approx(50 - width / 2, abs=0.3)
    assert ink("font-size:5px")[2] == approx(width / 2, abs=0.05)
    assert ink("letter-spacing:2px")[2] == approx(width + 8, abs=0.05)
    assert ink("font-kerning:none")[2] > width + 0.5
    assert ink("", 'textLength="45"')[2] == approx(45, abs=2.5)
    assert ink("dominant-baseline:central")[1] == approx(50 - height / 2, abs=1.5)


@pytest.mark.parametrize("content, warning", [
    ('<g filter="url(#f)"/>', "not in the file"), ('<g mask="url(#m)"/>', "not in the file"),
    ('<path d="M50 50h9v9z" filter="blur(-1px)"/>', "not understood"),
    ('<g opacity=".9"><g filter="blur(1px)"><path d="M50 50h9v9z" filter="blur(1px)" '
     'transform="rotate(9)"/></g></g>', "different slants"),
    ('<g opacity=".9"><path d="M50 50h1v1z" filter="blur(41px)"/><path d="M50 50h9v9z"/>'
     '</g>', "over 40 mm"),
    ('<mask id="m" mask="url(#m)"/><path d="M50 50h9v9z" mask="url(#m)"/>',
     "refers to itself"),
    ("<style>@media (x: y) { g { fill: red } }</style>", "are ignored"),
    ("<style>g { a { fill: red } }</style>", "inside another"),
    ('<g style="animation: k 1s"/>', "not run"),
    ('<image href="photo.png"/>', '"photo.png" lies outside'),
    ('<use href="b.svg#a"/>', "lies outside"),
    ('<use href="#gone"/>', "not in the file"), ('<style>@import "a.css"</style>', "lies outside"),
    ('<style>@font-face{font-family:A;src:url(a.woff)}</style><text y="70" font-family="A">a'
     "</text>", "lies outside"),
    ("<style>g:has(g) { fill: red }</style>", "selector"),
    ('<g fill="var(--ink)"/>', "no value"),
    ('<g fill="rgb(255, 20%, 0)"/>', "not understood"),
    ('<text y="70" letter-spacing="10%">ab</text>', "letter-spacing in percent"),
    ('<text y="70" word-spacing="10%">a b</text>', "word-spacing in percent"),
    ('<path d="M50 50h30v20" stroke="red" stroke-dasharray="15 0"/>', "gap of 0"),
    ("<meshgradient/>", "<meshgradient> is not drawn"),
    ("<flowRoot><flowPara>a</flowPara></flowRoot>", "other than a rectangle"),
    ('<flowRoot><flowRegion><rect width="9" height="1"/></flowRegion><flowPara>a</flowPara>'
     "</flowRoot>", "too long for its frame"),
    ("<text><textPath>a</textPath></text>", "<textPath>"),
    ('<text y="50" text-decoration="underline wavy">a</text>', "text-decoration-style"),
    ("<script/>", "not run"), (image(b"GIF89a"), "neither PNG nor JPEG"),
    (image(png("000000ff")[:40]), "damaged"), ('<path d="M1 1L2 2L3"/>', 'damaged at "L3"'),
    ('<g id="a"><use href="#a"/></g>', "refers to itself"),
    ('<clipPath id="c"><rect width="9" height="9" clip-path="url(#c)"/></clipPath>'
     '<g clip-path="url(#c)"/>',
     "refers to itself")])
def test_what_is_not_drawn_is_named_once(content, warning):
    assert pixels_of(content * 2 + SQUARE, warning).at(20, 20) == BLACK


def test_opacity_over_marks_that_lie_apart_is_exact():
    picture = pixels_of(f'<g opacity=".5">{SQUARE}<circle cx="60" cy="60" r="9" opacity=".5"/></g>')
    assert [picture.at(20, 20) & 0xff, picture.at(60, 60) & 0xff] == approx([128, 191], abs=1)


def test_the_groups_in_the_root_of_illustrator_are_layers():
    drawing = svg(f'<!-- Generator: Adobe Illustrator 27 --><g id="Cut">{SQUARE}</g>'
                  f'<g id="Ebene_2" data-name="Ebene 2"><g id="inner">{SQUARE}</g></g>')
    assert [each["name"] for each in page_of(drawing)["layers"]] == ["Cut", "Ebene 2"]
