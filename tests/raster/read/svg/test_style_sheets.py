"""Selectors, media and variables, for marks and for what becomes pixels."""
import pytest
from pytest import approx

from tests.support.pictures import BLACK, BLUE, RED, WHITE
from tests.support.svg import SQUARE, ink_of, pixels_of

# The mask changes nothing, but has librsvg paint the group.
AS_MARKS_AND_PIXELS = pytest.mark.parametrize("group", ["<g>", '<g mask="url(#m)">'])
MASK = '<mask id="m"><path d="M0 0h100v100h-100z" style="fill:white !important"/></mask>'
ROW = ('<rect width="9" height="9" class="a" data-k="One two"/>'
       '<rect x="10" width="9" height="9" data-k="en-GB" id="2:b"/>'
       '<circle cx="25" cy="5" r="4" data-k=""/>'
       '<rect x="30" width="9" height="9" class="a b"/>'
       '<rect x="40" width="9" height="9" data-k="a,{]b"/>')
SELECTED = {
    "[data-k]": "1235", '[data-k=""]': "3", "[data-k~=two]": "1", "[data-k|='en']": "2",
    '[data-k^="one" i]': "1", '[data-k^="one"]': "", "[data-k$=GB]": "2", '[data-k*=",{]"]': "5",
    '[x="30"]': "4", r"#\32 \:b": "2", ".a + rect": "25", "circle ~ rect": "45",
    ".b ~ *, #no ~ *": "5", "g > :first-child": "1", "g > :last-child": "5",
    "g > :nth-child(odd)": "135", "g > :nth-child(-n + 2)": "12", "g > :nth-child(3n-1)": "25",
    "g > :nth-last-child(2)": "4", "rect:nth-of-type(3)": "4", "g > :only-of-type": "3",
    "g > :not(.a, circle)": "25", ":root > g :is(.b, circle):not(:hover)": "34",
    "rect:hover, rect::before, div": ""}


@AS_MARKS_AND_PIXELS
@pytest.mark.parametrize("selector", SELECTED)
def test_what_a_selector_selects(selector, group):
    picture = pixels_of(f"<style>{selector} {{ fill: blue }}</style>{MASK}{group}{ROW}</g>")
    assert [picture.at(x, 5) for x in range(5, 50, 10)] == [
        BLUE if place in SELECTED[selector] else BLACK for place in "12345"]


def test_an_editors_own_element_counts_as_a_sibling():
    assert pixels_of(f"<g><inkscape:x/>{SQUARE}</g><style>rect:nth-child(2) {{ fill: blue }}"
                     "</style>").at(20, 20) == BLUE


def test_a_long_row_of_siblings_is_gone_through_once():
    assert pixels_of(f"<style>a ~ *, :nth-of-type(9999) {{ fill: red }}</style>{'<g/>' * 20000}"
                     + SQUARE).at(20, 20) == BLACK


@pytest.mark.parametrize("rule, applies", [
    ("@media print", True), ("@media screen, all", True), ("@media only screen", False),
    ("@media not screen", True), ("@media (prefers-color-scheme: dark)", False),
    ("@media print and (prefers-color-scheme:light)", True), ("@media (min-width: 9cm)", True),
    ("@media (max-width: 9cm) or (hover)", False), ("@media screen and (x: y)", False),
    ("@supports (color: light-dark(#000, #fff))", True), ("@supports not (fill: red)", False),
    ("@keyframes k", False)])
def test_the_medium_is_light_paper(rule, applies):
    picture = pixels_of(f"<style>{rule} {{ rect {{ fill: blue }} }}</style>{SQUARE}")
    assert picture.at(20, 20) == (BLUE if applies else BLACK)


@AS_MARKS_AND_PIXELS
@pytest.mark.parametrize("sheet", [
    ":root { --a: blue } rect { fill: var(--a, red) }",
    "rect { fill: var(--no, var(--No, rgb(0, 0, 255))) }",
    "rect { fill: rgb(var(--a)); --a: 0 0 var(--b); --b: 255 !important; --b: 0 }",
    ":root { --a: var(--b); --b: blue } g { --b: red } rect { fill: var(--a) }",
    "rect { --a: var(--b); --b: var(--a, red); fill: var(--a, blue) }",
    ":root { --a: light-dark(#00f, var(--no, red)) } g { fill: var(--a) }",
    "g { fill: blue } rect { fill: red; fill: unset }",
    "rect { fill: color(display-p3 0 0 1) }"])
def test_variables_and_newer_values(sheet, group):
    assert pixels_of(f"<style>{sheet}</style>{MASK}{group}{SQUARE}</g>").at(20, 20) == BLUE


def test_display_p3_is_converted():
    """CSS Color 4 gives sRGB's red in Display P3 as this."""
    assert pixels_of(f'<g fill="color(display-p3 .9175 .2003 .1386)">{SQUARE}</g>').at(
        20, 20) == RED


@AS_MARKS_AND_PIXELS
def test_each_use_gives_its_own_variables(group):
    picture = pixels_of(f'{MASK}<symbol id="s"><g fill="var(--a, black)">{SQUARE}</g></symbol>'
                        f'{group}<use href="#s" style="--a:red"/><use href="#s" x="30"/>'
                        '<use href="#s" x="60" style="--a:blue"/></g>')
    assert [picture.at(x, 20) for x in (20, 50, 80)] == [RED, BLACK, BLUE]


def test_a_variable_with_no_value_gives_the_inherited_one():
    assert pixels_of(f'<style>rect {{ fill: red; fill: var(--no) }}</style><g fill="blue">{SQUARE}'
                     "</g>", "no value").at(20, 20) == BLUE


@pytest.mark.parametrize("value", ["var(--a{0})var(--a{0})", "var(--a{0})"])
def test_variables_neither_multiply_nor_nest_without_end(value):
    chain = "".join(f"--a{i + 1}:{value.format(i)};" for i in range(9999))
    assert pixels_of(f'<g style="--a0:red;{chain}fill:var(--a9999, var(--a50)) x">{SQUARE}</g>',
                     "is ignored").at(20, 20) == BLACK


@AS_MARKS_AND_PIXELS
def test_a_style_sets_the_geometry_of_a_shape(group):
    content = f"<style>g rect {{ rx: 10px; width: 40px }}</style>{MASK}{group}{SQUARE}</g>"
    assert ink_of(content) == approx((10, 10, 40, 20), abs=0.5)
    assert pixels_of(content).at(11, 11) == WHITE
