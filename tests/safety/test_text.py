"""Text stays text, and numbers stay the same, in every program and format."""
import json
import os
import re
import shlex
from contextlib import chdir
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest

from tests.filter.cli.test_listen import FIRST, Listener
from tests.safety.commands import COMMANDS, write_inputs
from tests.support.programs import contents, edited, ppd, run, write

# Tries to end a line, a string or an element, and then to give a command of each language.
FORGERY = "\r\nSTATE: +forged\n@PJL forged\33[8m\x9b8m</title><forged>)/forged("
SIGNS = ["\nSTATE: +forged", "\n@PJL forged", "\33[8m", "\x9b8m"]


def assert_nothing_forged(*outputs):
    assert [sign for sign in SIGNS for output in outputs if sign.encode() in output] == []


def outputs_of(command, name, title="", **how):
    """Its files, its stream and its messages, from a new folder."""
    os.mkdir(name)
    with chdir(name):
        ended = command.run(title, **how)
    return {**contents(name), "stream": ended.out, "messages": ended.err.encode()}


def test_a_title_forges_nothing():
    write_inputs(FORGERY.replace("\33[8m", ""))  # an escape would end the plot's own title
    assert "<forged>" in run("plotrip info in/line.plt").text
    markup = objects = b""
    for number, command in enumerate(COMMANDS):
        # Files are known by their contents, since a stream has no name.
        for data in outputs_of(command, str(number), FORGERY).values():
            assert_nothing_forged(data)
            if re.search(b"<svg|<html|<x:xmpmeta", data):
                markup += data
            if data.startswith(b"%PDF"):
                objects += run("qpdf --json", write("made.pdf", data)).out
            assert b"<forged>" not in markup and b'"/forged"' not in objects, command
    # The title did get there, as text.
    assert re.search(b"<title>.*&#60;forged&#62;", markup)
    assert re.search(rb'"/Title".*/forged\(', objects)


@pytest.mark.parametrize("source", ["in/all.pdf", "in/all.svg"])
def test_titles_layers_and_labels_of_documents_arrive_as_text(source):
    name = "a\n0\nEOF\n\"'&]]>\\" + FORGERY.replace("\33[8m", "")
    write_inputs(name)
    printable = re.sub("[\r\n\x9b]", "?", name)

    def is_the_name(text):
        return re.sub(r"[?\s]", "", text.replace("\x9b", "")) == re.sub(r"[?\s]", "", printable)

    for words in ("info", "info --labels", "--pen layer:none=off -o a.svg", "-o a.pdf", "-o a.dxf",
                  "--format rtl -o a.rtl --stamp {title}"):
        ended = run(f"plotrip {words} {source}")
        assert_nothing_forged(ended.out, ended.err.encode())
    assert_nothing_forged(*(Path(f"a.{kind}").read_bytes() for kind in ("svg", "dxf", "rtl")))
    (told,) = json.loads(run("plotrip info --json", source).out)["files"]
    assert is_the_name(told["title"]) and is_the_name(told["pages"][0]["layers"][0]["name"])
    elements = list(ElementTree.parse("a.svg").iter())
    assert not any("forged" in each.tag for each in elements)
    assert any(is_the_name(value) for each in elements for value in each.attrib.values())
    objects = json.loads(run("qpdf --json a.pdf").out)["qpdf"][1].values()
    (layer, *_) = [each["value"] for each in objects if "'/Type': '/OCG'" in str(each)
                   and "forged" in str(each)]
    assert layer.keys() == {"/Type", "/Name"} and is_the_name(layer["/Name"].removeprefix("u:"))
    drawing = ezdxf.readfile("a.dxf")
    assert not drawing.audit().has_errors
    assert any("forged" in each.dxf.layer for each in drawing.modelspace())


def test_the_names_of_compared_files_forge_nothing():
    name = FORGERY.replace("/", "") + '"\\.plt'
    write(name, "IN;SP1;PD900,500;ZQ;LBcut"), write("b.plt", "BP;IN;PS4000,4000;SP1;PD500,900;PG;")
    for words in ("", "-o a.svg", "--json"):
        ended = run(f"plotrip compare {words}", name, "b.plt", status=1)
        assert "STATE" in ended.err
        assert_nothing_forged(ended.out, ended.err.encode())
    assert json.loads(ended.out)["old"] == name.replace("\x9b", "\ufffd" * 2)
    assert_nothing_forged(Path("a.svg").read_bytes())
    assert b"<forged>" not in Path("a.svg").read_bytes()


def test_neither_a_folder_nor_a_plot_forges_a_line_of_a_listener():
    with Listener(f"-d {shlex.quote(FORGERY.replace('/', ''))}", is_tcp=True) as plotter:
        with plotter.connect() as wire:
            wire.sendall(f'BP1,"{FORGERY}";ZQ;'.replace("\33", "").encode() + FIRST)
        plotter.await_pictures(1)
        assert len(plotter.names) == 1 and "STATE" in plotter.names[0]
        assert_nothing_forged(plotter.names[0].encode(), plotter.said.encode())


@pytest.mark.parametrize("line, variables", [
    ("plotrip FORGERY", {}),
    ("plotrip info FORGERY", {}),
    ("plotrip compare in/line.plt FORGERY", {}),
    (f"plotrip listen --port './{FORGERY.replace(':', '')}'", {}),
    ("plotrip listen --port 0 --plotter FORGERY", {}),
    ("plotrip --FORGERY", {}),
    ("plotrip in/line.plt --scale FORGERY", {}),
    ("plotrip in/line.plt -o FORGERY.png", {}),
    ("plotrip in/line.plt --pens FORGERY", {}),
    ("plotrip in/line.plt --pens forged.pens", {}),
    ("plotrip in/line.plt -o a.hpgl --plotter FORGERY", {}),
    (f"plotrip send in/line.plt --plotter 7475a --port './{FORGERY.replace(':', '')}'", {}),
    ("plotrip in/line.plt", {"PLOTRIP_MAX_DPI": FORGERY}),
    ("plotrip in/line.plt --format tiff -o -", {"TMPDIR": FORGERY}),
    ("""hpgltoraster 1 u t 1 "pen='FORGERY'" in/line.plt""", {}),
    ("""hpgltopdf 1 u t 1 "page='FORGERY'" in/line.plt""", {}),
    ("""hpgltopen 1 u t 1 "page='FORGERY'" in/line.plt""", {"PPD": ppd("7475a")}),
    ("""rastertopen 1 u t 1 "speed='FORGERY'" in/line.ras""", {"PPD": ppd("7475a")}),
    ("""rastertortl 1 u t 1 "MediaType='FORGERY'" in/line.ras""", {}),
    ("rastertortl 1 u t FORGERY '' in/line.ras", {}),
    ("rastertortl 1 u t 1 '' in/line.ras", {"PPD": FORGERY}),
])
def test_a_message_that_quotes_it_forges_nothing(line, variables):
    write_inputs()
    write("forged.pens", f"1 {''.join(FORGERY.split())}".encode())
    words = [word.replace("FORGERY", FORGERY) for word in shlex.split(line)]
    ended = run("", *words, status=None, **variables)
    assert "STATE" in ended.err
    assert_nothing_forged(ended.out, ended.err.encode())


def test_a_decimal_comma_changes_nothing(folder, monkeypatch):
    """libcups calls setlocale() by itself, so it is not enough that we never do."""
    def steady_part(name, data):
        if data.startswith(b"%PDF"):
            return run("pdftoppm -r 30 -", stdin=data).out
        return re.sub(rb"(?m)^(ATTR|.*% complete).*\n", b"", data) if name == "messages" else data

    write_inputs()
    write("in/line.plt", edited(Path("in/line.plt"), "CI200", "PW0.75;CI200.5"))
    os.mkdir("locales")
    run("localedef -i de_DE -f ISO-8859-1", folder / "locales/de_DE")
    monkeypatch.setenv("LOCPATH", str(folder / "locales"))
    assert run("printf %.1f 1", LC_ALL="de_DE").text == "1,0"
    for number, command in enumerate(COMMANDS):
        plain, german = (
            {name: steady_part(name, data) for name, data in
             outputs_of(command, f"{locale}{number}", LC_ALL=locale, LANG=locale).items()}
            for locale in ("C", "de_DE"))
        assert plain == german, command
