"""--help, the manual page and the completion script all follow the option table.

It is read from docs/options.md, which test_options.c holds to the tables of the programs.
"""
import re

import pytest

from tests.support.programs import TOP, bash, run, version, write

REFERENCE = (TOP / "docs/options.md").read_text()
ROW = re.compile(r"(?m)^\| `([-a-z0-9]+)`[^|]*\|([^|]*)\| ([CISDWL ]+) \|")
OPTIONS = ROW.findall(REFERENCE)
CHOICES = {name: re.findall("`(.*?)`", values)
           for name, values, _ in ROW.findall(REFERENCE.partition("## The standard options")[0])
           if re.fullmatch(r"( `[^`]*`)+ ", values)}


def completions(words):
    """What is offered for the last of these words."""
    return bash(f'. "$TOP/filter/cli/plotrip.bash"; COMP_WORDS=(plotrip {words});'
                'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _plotrip; printf "%s\\n" "${COMPREPLY[@]}"'
                ).text.splitlines()


def test_every_row_of_the_reference_is_read():
    assert len(OPTIONS) == REFERENCE.count("\n| `") and "dialect" in CHOICES


def test_help_is_short_and_begins_with_examples():
    text = run("plotrip --help").text
    assert text.count("\n") <= 78 and max(map(len, text.expandtabs().splitlines())) < 80
    assert text.startswith("Examples:\n  plotrip ") and "-r, --resolution DPI" in text
    assert run("plotrip info -h").text == text
    assert "--baud RATE" in run("plotrip send --help").text
    assert "--tolerance LENGTH" in run("plotrip compare --help").text
    assert run("plotrip --version").text == f"plotrip {version()}\n"


def test_the_manual_page_has_every_option():
    shown = run("man --warnings -l", TOP / "docs/man/plotrip.1", MANWIDTH=400)
    assert shown.err == ""
    words = re.split("[ ,\n]", shown.text)
    assert [name for name, _, places in OPTIONS if places != "L" and f"--{name}" not in words] == []


@pytest.mark.parametrize("command, place", [("", "C"), ("info", "I"), ("send", "S")])
def test_completion_offers_what_each_command_takes(command, place):
    assert sorted(completions(f"{command} --")) == sorted(
        f"--{name}" for name, _, places in OPTIONS if place in places)


def test_completion_offers_compare_all_but_the_options_of_batches():
    batch = {"directory", "skip-existing", "update", "contact-sheet", "with-scans"}
    assert sorted(completions("compare --")) == sorted(
        f"--{name}" for name, _, places in OPTIONS
        if {"C", "D"} & set(places) and name not in batch)


@pytest.mark.parametrize("name", CHOICES)
def test_completion_offers_every_choice(name):
    order = sorted if name == "format" else list
    assert order(completions(f"--{name} ''")) == order(CHOICES[name])


def test_completion_finishes_a_word():
    assert completions("--format = t") == ["tiff"]
    assert completions("inf") == ["info"]


def test_each_paper_that_is_offered_is_taken():
    write("a.plt", "IN;SP1;PD9,9;")
    papers = completions("--page ''")
    assert "A4" in papers
    for paper in papers:
        run("plotrip a.plt -r 1 --page", paper)
