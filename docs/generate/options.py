"""Usage: options.py LISTER. Renews the parts of three files that come from the option table."""
import re
import subprocess
import sys
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[2]
PROGRAMS = ["convert", "info", "send", "compare", "listen", "lp"]


class Option(NamedTuple):
    name: str
    letter: str
    group: str
    value: str
    help: str
    details: str
    programs: tuple[str, ...]
    choices: tuple[str, ...]
    suggestions: tuple[str, ...]


def read_options(lister: str | Path) -> list[Option]:
    listed = subprocess.run([lister], capture_output=True, check=True, text=True).stdout
    return [Option(name, letter, group, value, help, details, tuple(programs.split()),
                   tuple(choices.split()), tuple(suggestions.split()))
            for name, letter, group, value, help, details, programs, choices, suggestions
            in (line.split("\t") for line in listed.splitlines())]


def listed(words: list[str], last: str) -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]


def where(programs: tuple[str, ...]) -> str:
    def spoken(names: list[str], last: str) -> str:
        return listed(["converting" if name == "convert" else name for name in names], last)
    others = [name for name in PROGRAMS if name not in programs]
    if not others:
        return "for every command, and lp"
    if len(programs) <= len(others):
        return f"only for {spoken(list(programs), 'and')}"
    return f"not for {spoken(others, 'or')}"


def sections(options: list[Option]) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
    """Each group's title and opening, and the usage and the description of its options."""
    for title in sorted({option.group for option in options},
                        key=[option.group for option in options if "lp" in option.programs].index):
        members = [option for option in options if option.group == title]
        usual = Counter(option.programs for option in members).most_common(1)[0][0]
        yield (title, f"Unless noted, these are {where(usual)}.",
               [(usage(option), description(option, usual)) for option in members])


def usage(option: Option) -> str:
    value = "|".join(option.choices) or option.value
    return f"{f'-{option.letter}, ' if option.letter else ''}--{option.name} {value}".strip()


def description(option: Option, usual: tuple[str, ...]) -> str:
    parts = [option.help, option.details, where(option.programs) * (option.programs != usual)]
    return " ".join(part[0].upper() + part[1:].removesuffix(".") + "." for part in parts if part)


def as_markdown(options: list[Option]) -> Iterator[str]:
    for title, opening, entries in sections(options):
        yield f"\n## {title}\n\n{opening}\n"
        for used, described in entries:
            yield textwrap.fill(f"- `{used}`: {described}", 120, subsequent_indent="  ",
                                break_long_words=False, break_on_hyphens=False)
    yield ""


def as_roff(options: list[Option]) -> Iterator[str]:
    for title, opening, entries in sections(options):
        yield f".SS {title}\n{opening}"
        for used, described in entries:
            yield f".TP\n.B {used}\n{described}".replace("-", r"\-").replace("|", r"|\:")


def as_bash(options: list[Option]) -> Iterator[str]:
    def case(pattern: str, words: list[str]) -> str:
        lines = textwrap.wrap(" ".join(words), 84, break_on_hyphens=False)
        return f'    {pattern}) echo "' + "\n        ".join(lines) + '" ;;'
    yield "_plotrip_options() {\n    case $1 in"
    for program in [*PROGRAMS[1:-1], PROGRAMS[0]]:
        yield case("*" if program == PROGRAMS[0] else program,
                   [f"--{option.name}" for option in options if program in option.programs])
    yield "    esac\n}\n\n_plotrip_values() {\n    case $1 in"
    for option in options:
        if (words := option.choices + option.suggestions) and option.programs != ("lp",):
            yield case(f"--{option.name}", list(words))
    yield "    esac\n}"


WRITERS: dict[str, Callable[[list[Option]], Iterator[str]]] = {
    "docs/options.md": as_markdown,
    "docs/man/plotrip.1": as_roff,
    "filter/cli/plotrip.bash": as_bash,
}


def renewed(name: str, options: list[Option]) -> str:
    text = (TOP / name).read_text()
    found = re.search(r"(?s)From the option table[^\n]*\n(.*?)\n[^\n]*End of the options", text)
    if found is None:
        raise ValueError(f"{name} lacks the lines that mark its options")
    return text[:found.start(1)] + "\n".join(WRITERS[name](options)) + text[found.end(1):]


if __name__ == "__main__":
    for each in WRITERS:
        (TOP / each).write_text(renewed(each, read_options(sys.argv[1])))
