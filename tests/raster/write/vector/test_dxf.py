"""DXF, as ezdxf reads it."""
import re
from pathlib import Path

import ezdxf

from tests.support.programs import run, write

NAMES = {"LINE": "start end", "CIRCLE": "center radius",
         "ARC": "center radius start_angle end_angle", "ELLIPSE": "center major_axis ratio",
         "TEXT": "insert height rotation", "POINT": "location", "HATCH": "pattern_name",
         "LWPOLYLINE": "count const_width"}


def short(value):
    if isinstance(value, ezdxf.math.Vec3):
        return f"{short(value.x)},{short(value.y)}"
    return f"{round(value, 3) + 0:g}" if isinstance(value, float) else str(value)


def described(entity):
    kind, facts = entity.dxftype(), entity.dxf
    words = [kind, *(getattr(facts, name) for name in NAMES[kind].split())]
    if kind == "TEXT":
        words.append(entity.plain_text())
    if kind == "LWPOLYLINE":
        words += [float(bulge) for (bulge,) in entity.get_points("b")] + ["closed"] * entity.closed
    rgb = entity.rgb or entity.doc.layers.get(facts.layer).rgb or (0, 0, 0)
    words += ["|", facts.layer, bytes(rgb).hex(), facts.lineweight, facts.linetype]
    return " ".join(map(short, words))


def convert(instructions):
    """Gives a line for each entity, and the messages."""
    plot = instructions if isinstance(instructions, bytes) else instructions.encode()
    said = run("plotrip -o a.dxf", write("a.plt", b"BP;IN;PS8000,4000;SP1;" + plot)).err
    drawing = ezdxf.readfile("a.dxf")
    audit = drawing.audit()
    assert [each.message for each in audit.errors + audit.fixes] == []
    assert drawing.units == ezdxf.units.MM
    return [described(entity) for entity in drawing.modelspace()], said


def entities_of(instructions):
    return convert(instructions)[0]


def test_shapes_stay_what_they_are():
    assert entities_of("PA400,400;PD800,400;PU2000,2000;CI400;PD;AA2000,1600,-90;PU;"
                       "PA4000,400;PD4400,400;AR0,400,90;PD4800,2000;PU;PA40,40;EA80,80;"
                       "IP0,0,2,1;SC0,1,0,1;PA3000,3000;CI200;") == [
        "LINE 10,10 20,10 | Pen 1 000000 35 BYLAYER",
        "CIRCLE 50,50 10 | Pen 1 000000 35 BYLAYER",
        "ARC 50,40 10 0 90 | Pen 1 000000 35 BYLAYER",
        "LWPOLYLINE 4 0 0 0.414 0 0 | Pen 1 000000 35 BYLAYER",
        "LWPOLYLINE 4 0 0 0 0 0 closed | Pen 1 000000 35 BYLAYER",
        "ELLIPSE 150,75 10,0 0.5 | Pen 1 000000 35 BYLAYER"]


def test_pens_keep_colour_width_and_dashes():
    assert entities_of("SP2;PC2,10,120,200;PW0.5;LT2,4,1;PD400,0;PU;LT;PW5;PD400,400;PU;"
                       "SP3;PW0.18;RR400,400;FT3,40,45;RR800,800;") == [
        "LINE 0,0 10,0 | Pen 2 0a78c8 50 Dashes1",
        "LWPOLYLINE 2 5 0 0 | Pen 2 0a78c8 0 BYLAYER",
        "HATCH SOLID | Pen 3 00ff00 0 BYLAYER",
        "HATCH LINES | Pen 3 00ff00 18 BYLAYER"]


def test_labels_stay_text():
    text = 'Ø5 "a" {b} ^A 0 図'
    (label,) = entities_of(f"SI0.3,0.5;DI0,1;PA400,400;LB{text}\3")
    assert label.startswith(f"TEXT 10,10 5 90 {text} | Pen 1")
    convert("PA400,400;LB%%c \\U+0041\3")
    assert b"\n%%%%%%c \\U+005CU+0041\n" in Path("a.dxf").read_bytes()


def test_a_window_cuts_and_what_is_left_out_is_named():
    assert entities_of("IW0,0,400,400;PD800,400;") == ["LINE 0,0 10,5 | Pen 1 000000 35 BYLAYER"]
    _, said = convert(b"PD800,400;\33%0A\33*r1A\33*b1W\377\33*rC")
    assert "DXF holds no images" in said


def test_autocad_finds_its_dimension_style_and_classes():
    """In the text, since ezdxf adds what a file lacks."""
    convert("PD400,400;")
    text = Path("a.dxf").read_text()
    assert re.search(r"\n0\nDIMSTYLE\n105\n\w+\n(.*\n){6}2\nStandard\n", text)
    assert re.findall(r"\n0\nCLASS\n1\n(\w+)", text) == ["ACDBDICTIONARYWDFLT", "ACDBPLACEHOLDER"]
