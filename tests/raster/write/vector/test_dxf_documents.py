"""The curves and the text of SVG, PDF and PostScript in DXF, as ezdxf reads them."""
import math
import random

import ezdxf
import pytest
from ezdxf.math import Bezier4P, Vec2, bulge_to_arc

from tests.support.documents import FONT, MM_PER_POINT
from tests.support.drawings import pdf
from tests.support.programs import run, write
from tests.support.svg import svg

QUARTER = math.tan(math.pi / 8)
RING = (b"80 50 m 80 66.57 66.57 80 50 80 c 33.43 80 20 66.57 20 50 c "
        b"20 33.43 33.43 20 50 20 c 66.57 20 80 33.43 80 50 c ")
POSTSCRIPT = b"%%!PS\n<</PageSize[2000 2000]>>setpagedevice %s showpage\n"


def entities_of(document):
    run("plotrip -o out.dxf", write("in", document))
    drawing = ezdxf.readfile("out.dxf")
    audit = drawing.audit()
    assert [each.message for each in audit.errors + audit.fixes] == []
    return list(drawing.modelspace())


def kinds_of(document):
    return [each.dxftype() for each in entities_of(document)]


def stroked(content):
    return svg(f'<g fill="none" stroke="red" stroke-width=".1">{content}</g>')


def near(*values):
    return pytest.approx(values, abs=0.003)


def circle_of(entity):
    return entity.dxf.center.x, entity.dxf.center.y, entity.dxf.radius


@pytest.mark.parametrize("document, unit_mm, numbers", [
    (stroked('<circle cx="50" cy="40" r="35"/>'), 1, (50, 60, 35)),
    (stroked('<circle r=".2" transform="translate(50 40)rotate(33)scale(-1 1)"/>'), 1,
     (50, 60, 0.2)),
    (stroked('<rect x="10" y="10" width="20" height="20" rx="10"/>'), 1, (20, 80, 10)),
    (stroked('<clipPath id="c"><circle cx="50" cy="50" r="31"/></clipPath>'
             '<circle cx="50" cy="50" r="30" clip-path="url(#c)"/>'), 1, (50, 50, 30)),
    (stroked('<path d="M60 50c0 5.523-4.477 10-10 10s-10-4.477-10-10s4.477-10 10-10'
             's10 4.477 10 9.997z"/>'), 1, (50, 50, 10)),
    (pdf(RING + b"s"), MM_PER_POINT, (50, 50, 30)),
    (POSTSCRIPT % b"1900.3 1000 moveto 1000 1000 900.3 0 360 arc closepath stroke", MM_PER_POINT,
     (1000, 1000, 900.3)),
], ids=["svg", "turned", "rect", "in a clip", "rounded numbers", "pdf", "postscript"])
def test_a_circle_is_a_circle(document, unit_mm, numbers):
    (circle,) = entities_of(document)
    assert circle.dxftype() == "CIRCLE"
    assert circle_of(circle) == near(*(each * unit_mm for each in numbers))


def test_an_arc_of_any_sweep_is_one_arc():
    chance = random.Random(1)
    arcs = [(chance.uniform(2, 45), chance.uniform(1, 359), chance.uniform(15, 355), i % 2)
            for i in range(60)]

    def spelled(radius, start, sweep, is_clockwise):
        ends = [Vec2(50, 50) + Vec2.from_deg_angle(-each, radius)
                for each in (start, start + sweep)][::-1 if is_clockwise else 1]
        return (f'<path d="M{ends[0].x} {ends[0].y}A{radius} {radius} 0 {int(sweep > 180)} '
                f'{is_clockwise} {ends[1].x} {ends[1].y}"/>')
    entities = entities_of(stroked("".join(spelled(*each) for each in arcs)))
    for arc, (radius, start, sweep, _) in zip(entities, arcs, strict=True):
        assert (*circle_of(arc), arc.dxf.start_angle, arc.dxf.end_angle) \
            == near(50, 50, radius, start, (start + sweep) % 360)


def test_rounded_corners_are_bulges_in_lines_and_hatches():
    hatch, line = entities_of(svg('<rect x="9" y="9" width="60" height="40" rx="5" stroke="red"/>'))
    assert line.closed
    for vertices in (line.get_points("xyb"), hatch.paths[0].vertices):
        assert sorted(abs(bulge) for _, _, bulge in vertices) == near(*[0] * 4, *[QUARTER] * 4)


def test_a_hatch_has_round_holes_only_where_the_winding_leaves_them():
    def rings(way):
        (hatch,) = entities_of(svg('<path d="M10 50a40 40 0 0 0 80 0a40 40 0 0 0 -80 0z'
                                   f'M40 50a10 10 0 0 {way} 20 0a10 10 0 0 {way} -20 0z"/>'))
        return [ring.vertices for ring in hatch.paths]
    assert tuple(bulge_to_arc(a[:2], b[:2], a[2])[3] for a, b in rings(1)) == near(40, 10)
    assert len(rings(0)) == 1


def test_only_the_subpath_that_is_cut_loses_its_arcs():
    assert kinds_of(pdf(RING + b"50 50 m 150 50 l S")) == ["CIRCLE", "LINE"]
    (cut,) = entities_of(pdf(b"0 0 m 100 0 l 0 100 l W n " + RING + b"S"))
    assert max(x + y for x, y in cut.get_points("xy")) == pytest.approx(100 * MM_PER_POINT)


def test_a_turned_ellipse_is_an_ellipse():
    (ellipse,) = entities_of(stroked(
        '<ellipse rx="10" ry="40" transform="translate(50 40)rotate(30)"/>'))
    axis = ellipse.dxf.major_axis
    assert (*ellipse.dxf.center.vec2, axis.magnitude, axis.angle_deg % 180, ellipse.dxf.ratio) \
        == near(50, 60, 40, 60, 0.25)


@pytest.mark.parametrize("controls", [
    [(5, 50), (20, 50.5), (70, 50.1), (95, 50)],  # gentle, and so near a huge circle
    [(90, 10), (90, 53), (53, 90), (10, 90)],  # nearly a quarter
    [(10, 10), (30, 10.001), (60, 10.001), (90, 10)],  # straight
    [(10, 10), (90, 90), (10, 90), (90, 10)]])
def test_other_curves_are_chords_within_the_tolerance(controls):
    (line,) = entities_of(stroked('<path d="M{} {}C{} {} {} {} {} {}"/>'.format(
        *(each for x, y in controls for each in (x, 100 - y)))))
    assert not line.has_arc
    ends = [Vec2(each) for each in line.get_points("xy")]

    def distance(at, a, b):
        return at.distance(a.lerp(b, min(max((at - a).dot(b - a) / (b - a).dot(b - a), 0), 1)))
    for at in Bezier4P([Vec2(each) for each in controls]).approximate(50):
        assert min(distance(Vec2(at), a, b) for a, b in zip(ends, ends[1:])) < 0.007


def lettered(attributes):
    return svg(f'<text x="10" y="50" font-family="serif" {attributes}>HT</text>')


@pytest.mark.parametrize("document, kinds", [
    (lettered('font-size="10"'), {"TEXT"}),
    (lettered('font-size="14"'), {"HATCH"}),
    (lettered('font-size="5" stroke="red" stroke-width=".1"'), {"HATCH", "LWPOLYLINE"}),
    (lettered('font-size="5" stroke="red" fill="none"'), {"LWPOLYLINE"}),
    (pdf(b"BT/F 31 Tf 9 9 Td(Hi)Tj ET", FONT), {"TEXT"}),
    (pdf(b"BT/F 34 Tf 9 9 Td(Hi)Tj ET", FONT), {"HATCH"}),
    (POSTSCRIPT % b"/Times-Bold 12 selectfont 9 9 moveto(Hi)show", {"TEXT"}),
    (POSTSCRIPT % b"/Times-Bold 72 selectfont 9 9 moveto(Hi)show", {"HATCH"}),
    (b"IN;PS8000,4000;SP1;SI2,3;PA400,400;LBHi\3", {"TEXT"}),
], ids=range(9))
def test_large_or_outlined_text_of_a_document_is_its_shapes(document, kinds):
    assert set(kinds_of(document)) == kinds


def test_plain_notes_stay_text_beside_outlined_lines():
    entities = entities_of(pdf(b"BT/F 9 Tf 9 80 Td(before)Tj ET "
                               b"BT 2 Tr 9 60 Td(HH)Tj 0 -20 Td(TT)Tj ET "
                               b"BT 0 Tr 9 9 Td(after)Tj ET", FONT))
    assert [each.dxf.text for each in entities if each.dxftype() == "TEXT"] == ["before", "after"]
    assert [each.dxftype() for each in entities[1:-1]] == ["HATCH"] * 2 + ["LWPOLYLINE"] * 4
