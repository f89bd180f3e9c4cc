"""--swap-pens, with an operator who loads what is asked for; and the names of colours."""
import re
from pathlib import Path

import pytest

from tests.support.mock_plotter import MockPlotter
from tests.support.programs import run, write

STEP = 100
SVG = ('<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="100mm" viewBox="0 0 200 100" '
       'xmlns:i="http://www.inkscape.org/namespaces/inkscape">{}</svg>')


def lines_of(pens):
    """One upright line for each pen, from left to right."""
    return "".join(f"SP{pen};PU{STEP * i},0;PD{STEP * i},99;PU;" for i, pen in enumerate(pens, 1))


def swapped(model, plot, options="", name="a.plt"):
    """Gives the pen that drew each line, from left to right, and the requests.

    A request is obeyed when the pen is put away, and a loaded pen is known by its stall.
    """
    with MockPlotter(model) as mock:
        said = run(mock.send_command(f"--swap-pens --paper-wait 0.01 {options}"),
                   write(name, plot)).err
    assert mock.pen.faults == []
    requests = re.findall(r"load (.* in stall \d+)", said)
    waiting, stalls, drawn, held = list(requests), {}, {}, 0
    text = re.sub(r"\x1b\..", "", mock.received.decode())
    for mnemonic, number in re.findall(r"(SP|PD)(\d+)", text):
        if mnemonic == "PD":
            drawn[int(number)] = stalls.get(held, held)
            continue
        held = int(number)
        if held == 0 and waiting:
            for pen, stall in re.findall(r"(.+?) in stall (\d+)(?:, )?", waiting.pop(0)):
                stalls[int(stall)] = pen
    return [drawn[x] for x in sorted(drawn)], requests


def test_pens_past_the_stalls_are_swapped_in():
    pens, requests = swapped("7475a", "IN;" + lines_of(range(1, 11)))
    assert pens == [1, 2, 3, 4, 5, 6, "cyan for pen 7", "black for pen 8", "red for pen 9",
                    "green for pen 10"]
    assert len(requests) == 1


@pytest.mark.parametrize("model, stall_count", [("7470a", 2), ("7475a", 6), ("7550a", 8)])
def test_thirty_pens_are_thirty_pens(model, stall_count):
    pens, requests = swapped(model, "IN;" + lines_of(range(1, 31)))
    assert [int(str(pen).split()[-1]) for pen in pens] == list(range(1, 31))
    assert len(requests) == 29 // stall_count


def test_stated_colours_that_are_near_have_a_pen_each():
    colors = "PC1,0,0,128;PC2,0,0,255;PC3,0,0,250;PC4,255,215,0;PC5,255,255,0;PC9,0,0,255;"
    pens, _ = swapped("7475a", f"BP;IN;NP16;{colors}" + lines_of([1, 2, 3, 4, 5, 9]))
    assert pens == ["navy", 5, "#0000fa", "gold", 4, 5]


def test_one_pen_that_changes_colour_is_a_pen_for_each():
    plot = "BP;IN;SP1;PC1,0,128,128;PU100,0;PD100,99;PC1,255,0,0;PU200,0;PD200,99;"
    assert swapped("7470a", plot)[0] == ["teal", 2]


def test_pens_of_one_colour_differ_by_width():
    plot = "BP;IN;PC1,0,0,0;PC2,0,0,0;PW0.7,1;PW0.25,2;" + lines_of([1, 2])
    assert swapped("7475a", plot)[0] == ["black 0.7 mm", 1]
    assert swapped("7475a", plot, "--carousel black/0.25mm,black/0.7mm") == ([2, 1], [])


def test_each_layer_is_a_pen():
    layers = "".join(f'<g i:groupmode="layer" i:label="{n}"><path d="M{9 * n} 9v9" stroke="red" '
                     'stroke-width=".3"/></g>' for n in range(1, 5))
    assert swapped("7470a", SVG.format(layers), name="a.svg")[0] == [
        1, 2, "red for pen 3", "red for pen 4"]


def test_colours_without_numbers_share_a_pen_only_if_they_look_alike():
    paths = "".join(f'<path d="M{9 * n} 9v9" stroke="{color}" stroke-width=".3"/>'
                    for n, color in enumerate(["navy", "blue", "#000084", "#111"], 1))
    assert swapped("7475a", SVG.format(paths), name="a.svg")[0] == ["navy", 5, "navy", 1]


def test_the_next_sheet_gets_the_first_pens_back_and_so_does_a_resumed_one():
    plot = f"IN;{lines_of([1, 15])}PG;{lines_of([1])}"
    assert swapped("7550a", plot)[1] == ["black for pen 15 in stall 1", "black in stall 1"]
    assert swapped("7550a", plot, "--resume 2")[1] == ["black in stall 1"]


@pytest.mark.parametrize("count, is_warned", [(101, False), (102, True), (255, True)])
def test_more_pens_than_can_be_held_are_warned_of(count, is_warned):
    said = run("plotrip - --plotter 7475a --swap-pens --fit -o a.svg",
               stdin=f"IN;{lines_of(range(1, count + 1))}".encode()).err
    assert ("more than 95 pens" in said) == is_warned


def colors_after(options, plot=b"IN;SP1;PD99,0;"):
    return re.findall("#[0-9a-f]{6}", run(f"plotrip info - {options}", stdin=plot).text)


@pytest.mark.parametrize("name, rgb", [
    ("Navy", "#000080"), ("gold", "#ffd700"), ("lightgoldenrodyellow", "#fafad2"),
    ("green", "#00ff00"), ("orange", "#ff8000"), ("brown", "#804000"), ("violet", "#8000ff"),
    ("pink", "#ff80c0")])
def test_css_names_are_taken_and_the_basic_names_keep_their_colours(name, rgb):
    assert colors_after(f"--pen 1={name}") == [rgb]
    write("a.pens", f"version 1\n1 {name}\n")
    assert colors_after("--pens a.pens") == [rgb]
    run(f"plotrip - --plotter 7475a --carousel {name} -o a.svg", stdin=b"IN;SP1;PD99,0;")
    assert f'"{rgb}"' in Path("a.svg").read_text()


def test_a_css_name_chooses_its_own_shade():
    plot = ("BP;IN;PC1,0,128,0;PC2,0,255,0;PC3,0,0,126;PC4,0,0,139;"
            + lines_of(range(1, 5))).encode()
    assert colors_after("--pen lime=off,navy=off", plot) == ["#008000", "#00008b"]
    assert colors_after("--pen green=off", plot) == ["#00007e", "#00008b"]
    assert "no effect" in run("plotrip - --pen teal=off -o a.svg", stdin=plot).err


@pytest.mark.parametrize("pens, word", [("navy,glod", "'glod' is not a colour"),
                                        ("navy/5", "'5' is not a width"),
                                        ("red@fast", "'fast' is not a speed")])
def test_a_bad_word_is_named(pens, word):
    write("a.plotter", f"plotrip-plotter 1\nlike = 7475a\ncarousel = {pens}\n")
    assert word in run(f"plotrip - --plotter 7475a --carousel {pens} -o a.svg", status=2).err
    assert f"line 3: {word}" in run("plotrip - --plotter a.plotter -o a.svg", status=2).err
