"""Which stall draws an SVG file's marks."""
import pytest

from tests.support.programs import run

LAYER = '<g inkscape:groupmode="layer" inkscape:label="{0}"><path d="M9 {0}0h50" stroke="{1}"/></g>'


@pytest.mark.parametrize("colors, stalls", [(["red"], [b"2"]), (["red", "red"], [b"1", b"2"])])
def test_each_of_several_layers_is_a_pen_and_a_single_one_goes_by_colour(colors, stalls):
    svg = ('<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99" '
           'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape">'
           + "".join(LAYER.format(*each) for each in enumerate(colors, 1)) + "</svg>")
    program = run("plotrip - --format hpgl --plotter 7475a --carousel black,red",
                  stdin=svg.encode()).out
    assert sorted(part[:1] for part in program.split(b"SP")[1:-1]) == stalls


def test_a_zero_in_a_layer_s_name_is_no_pen():
    layers = "".join(f'<g i:groupmode="layer" i:label="{name}"><path d="M1 1H9V9"/></g>'
                     for name in ("Cut", "Score 0.5mm"))
    svg = f'<svg xmlns:i="http://www.inkscape.org/namespaces/inkscape">{layers}</svg>'
    assert "\n  2  " in run("plotrip info -", stdin=svg.encode()).text


@pytest.mark.parametrize("labels, colors, more, stalls", [
    (("Frame", "Sun"), ("black", "red"), "", (1, 2)),
    (("Frame", "Sun"), ("black", "red"), "--swap-pens", (1, 2)),
    (("Frame", "Sun"), ("black", "red"), "--pen-map 3=2", (2, 2)),
    (("3 Frame", "Sun"), ("black", "red"), "", (3, 2)),
    (("Frame", "Sun"), ("black", "black"), "", (3, 1)),
    (("Frame", "Sun"), ("black", "lime"), "", (3, 1))])
def test_colours_choose_for_layers_that_nobody_numbered(labels, colors, more, stalls):
    layers = "".join(f'<g i:groupmode="layer" id="layer{number}" i:label="{label}">'
                     f'<path d="M9 {number}0h50" stroke="{color}"/></g>'
                     for number, label, color in zip((3, 1), labels, colors))
    svg = f'<svg xmlns:i="http://www.inkscape.org/namespaces/inkscape">{layers}</svg>'
    ended = run(f"plotrip - --plotter 7475a --carousel black,red,blue --size 99 -o x.png {more}",
                stdin=svg.encode())
    for label, stall in zip(labels, stalls):
        assert f"(layer '{label}') in stall {stall}" in ended.err


def test_a_blade_keeps_the_colours_of_the_first_layer_apart():
    layers = ('<g i:groupmode="layer"><path d="M0 0H50V50H0z"/><path d="M9 9H30V30z" fill="red"/>'
              '</g><g i:groupmode="layer"><path d="M60 0H90V50z"/></g>')
    svg = f'<svg xmlns:i="http://www.inkscape.org/namespaces/inkscape">{layers}</svg>'
    assert " 3 lifts" in run("plotrip - --format hpgl --plotter cutter", stdin=svg.encode()).err
