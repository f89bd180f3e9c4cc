"""Content that depends on several layers. The right results are those of ISO 32000, 8.11.2."""
import json

import pytest

from tests.support.drawings import pdf, stream
from tests.support.pictures import BLACK, drawn
from tests.support.programs import run, write

ON, OTHER, OFF = b"4 0 R ", b"5 0 R ", b"6 0 R "
LAYERS = [b"<</Type/OCG/Name(%s)>>" % name for name in (b"Notes", b"Walls", b"Hidden")]
CATALOG = b"/OCProperties<</OCGs[%s]/D<</OFF[%s]>>>>" % (ON + OTHER + OFF, OFF)
SQUARE = b" 40 40 20 20 re f "
FRAME = b" 5 5 90 90 re S "


def document(membership, is_form=False):
    form = stream(SQUARE, b"/Subtype/Form/BBox[0 0 99 99]/OC 7 0 R")
    return pdf(FRAME + (b"/X Do" if is_form else b"/OC/M BDC%sEMC" % SQUARE),
               b"/Properties<</M 7 0 R>>/XObject<</X 8 0 R>>",
               [*LAYERS, b"<</Type/OCMD%s>>" % membership, form], catalog=CATALOG)


def has_square(data, words=""):
    return drawn(f"{write('in', data)} -r 72 {words}")[0].at(50, 50) == BLACK


@pytest.mark.parametrize("is_form", [False, True])
@pytest.mark.parametrize("membership, shows", [
    *[(b"/P/%s/OCGs[%s]" % (policy, members), rule(states))
      for policy, rule in [(b"AnyOn", any), (b"AllOn", all), (b"AnyOff", lambda on: not all(on)),
                           (b"AllOff", lambda on: not any(on))]
      for members, states in [(ON + OTHER, [1, 1]), (ON + OFF, [1, 0]), (OFF, [0])]],
    (b"/OCGs " + OFF, False), (b"/P/AllOff/OCGs[]", True),
    (b"/OCGs[%s]/VE[/Not %s]" % (ON, ON), False), (b"/VE[/And %s[/Not %s]]" % (ON, OFF), True),
    (b"/VE[/Or %s[/And %s]]" % (OFF, ON + OFF), False)])
def test_a_membership_decides_what_prints(membership, shows, is_form):
    assert has_square(document(membership, is_form)) == shows


@pytest.mark.parametrize("is_form", [False, True])
def test_a_rule_reaches_what_a_layer_lets_show(is_form):
    assert not has_square(document(b"/OCGs[%s]" % (OFF + ON), is_form), "--pen layer:Notes=off")


def test_a_rule_reaches_the_layers_in_a_layer():
    data = pdf(FRAME + b"/OC/N BDC/OC/W BDC%sEMC EMC/OC/W BDC 10 10 9 9 re f EMC" % SQUARE,
               b"/Properties<</N %s/W %s>>" % (ON, OTHER), LAYERS, catalog=CATALOG)
    assert has_square(data)
    assert not has_square(data, "--pen layer:Walls=off")
    assert not has_square(data, "--pen layer:Notes=off --strict")
    assert drawn("in -r 72 --pen layer:Notes=off")[0].at(15, 85) == BLACK
    assert json.loads(run("plotrip info --json in").out)["files"][0]["pages"][0]["layers"] == [
        {"name": "Notes", "marks": 1}, {"name": "Walls", "marks": 2}]


@pytest.mark.parametrize("before", [
    b"/OC/H BDC%sEMC" % FRAME, b"/OC/N BDC EMC", b"/OC/N BDC/OC/H BDC%sEMC EMC" % FRAME,
    b"/Hidden Do", b"/Empty Do"])
def test_a_layer_that_shows_nothing_ends_too(before):
    form = b"/Subtype/Form/BBox[0 0 99 99]/OC "
    write("in", pdf(before + SQUARE,
                    b"/Properties<</N %s/H %s>>/XObject<</Hidden 7 0 R/Empty 8 0 R>>" % (ON, OFF),
                    [*LAYERS, stream(FRAME, form + OFF), stream(b" ", form + ON)], catalog=CATALOG))
    assert json.loads(run("plotrip info --json in").out)["files"][0]["pages"][0]["layers"] == []
