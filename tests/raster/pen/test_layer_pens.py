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
