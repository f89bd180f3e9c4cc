"""--help, the reference, the manual page and the completion script come from the option table."""
import pytest

from docs.generate.options import WRITERS, renewed
from tests.support.programs import TOP, bash, option_table, run, version, write


def completions(words):
    """What is offered for the last of these words."""
    return bash(f'. "$TOP/filter/cli/plotrip.bash"; COMP_WORDS=(plotrip {words});'
                'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _plotrip; printf "%s\\n" "${COMPREPLY[@]}"'
                ).text.splitlines()


@pytest.mark.parametrize("name", WRITERS)
def test_it_is_in_step_with_the_table(name):
    assert renewed(name, option_table()) == (TOP / name).read_text(), "run `make option-docs`"


def test_help_is_short_and_begins_with_examples():
    text = run("plotrip --help").text
    assert text.count("\n") <= 80 and max(map(len, text.expandtabs().splitlines())) < 80
    assert text.startswith("Examples:\n  plotrip ") and "-r, --resolution DPI" in text
    assert run("plotrip info -h").text == text
    send = run("plotrip send --help").text
    assert "--baud RATE" in send and "--copies N" in send and "--copies N" in text
    assert "--pause SECONDS" in run("plotrip listen --help").text
    assert "--tolerance LENGTH" in run("plotrip compare --help").text
    assert run("plotrip --version").text == f"plotrip {version()}\n"


def test_the_manual_page_has_every_option():
    shown = run("man --warnings -l", TOP / "docs/man/plotrip.1", MANWIDTH=400)
    assert shown.err == ""
    assert {f"--{option.name}" for option in option_table()} <= set(shown.text.split())


@pytest.mark.parametrize("command", ["", "info", "send", "compare", "listen"])
def test_completion_offers_what_each_command_takes(command):
    offered = completions(f"{command} --")
    for option in option_table():
        said = run(f"plotrip {command} --{option.name}=? --no-such-option", status=2).err
        assert ("does not apply" in said) == (f"--{option.name}" not in offered), said


def test_completion_finishes_a_word():
    assert completions("--format = t") == ["tiff"]
    assert completions("--rotate ''") == ["auto", "0", "90", "180", "270"]
    assert completions("--plotter 74") == ["7440a", "7470a", "7475a"]
    assert completions("--printer designjet-t") == ["designjet-t790", "designjet-t1100"]
    assert completions("inf") == ["info"]


def test_each_paper_that_is_offered_is_taken():
    write("a.plt", "IN;SP1;PD9,9;")
    papers = completions("--page ''")
    assert "A4" in papers
    for paper in papers:
        run("plotrip a.plt -r 1 --page", paper)
