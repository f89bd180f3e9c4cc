"""What each release offered keeps working. Add a folder for a new release; change no old one."""
import json
import shutil
from pathlib import Path

import pytest

from tests.support.programs import BUILT, bash, has_address_sanitizer, run, write
from tests.support.server import Plotter, Server, outcome, pages_of

HERE = Path(__file__).parent
PLOT, LAYERS = HERE / "everything.plt", HERE / "1.2.0/layers.svg"


def promised(name):
    """Each line of each release's list, with the release's folder."""
    lines = [(path.parent, line) for path in sorted(HERE.glob(f"*/{name}"))
             for line in path.read_text().splitlines() if line and not line.startswith("#")]
    assert lines
    return lines


def fields(value, path=""):
    """The path and the type of each."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from fields(inner, f"{path}.{name}")
    elif isinstance(value, list):
        for inner in value:
            yield from fields(inner, f"{path}[]")
    else:
        yield f"{path} {'number' if type(value) in (int, float) else type(value).__name__}"


def assert_commands_end_as_they_did(of_server):
    """They share a folder, so each may meet the files of those before it."""
    write("a.plt", "IN;SP1;PA400,400;PD1200,800;PU;")
    for release, line in promised("commands"):
        status, command = line.split(" ", 1)
        if ("plotrip-printer-app" in command) == of_server:
            bash(command, status=int(status), RELEASE=release)


def test_commands_end_as_they_did():
    assert_commands_end_as_they_did(of_server=False)


@pytest.mark.parametrize("name", [name for _, name in promised("variables")])
def test_a_variable_is_still_read(name):
    assert name in run("plotrip info -", status=None, **{name: "bad"}).err


@pytest.mark.parametrize("name, words, status", [("fields", "info --labels --roll 36in", 0),
                                                 ("comparison-fields", "compare", 1)])
def test_json_keeps_its_fields(name, words, status):
    report = json.loads(run(f"plotrip {words} --json", PLOT, LAYERS, status=status).out)
    assert {field for _, field in promised(name)} <= set(fields(report))


def test_a_program_built_against_the_header_of_1_1_0_runs():
    run("cc -o to-png", *["-fsanitize=address,undefined"] * has_address_sanitizer(),
        HERE / "1.1.0/to-png.c", "-I", HERE / "1.1.0", BUILT / "libplotrip.so.1")
    run("./to-png", PLOT, "old.png", LD_LIBRARY_PATH=BUILT)
    run("plotrip -o new.png", PLOT)
    assert run("pngtopnm old.png").out == run("pngtopnm new.png").out


def test_the_library_keeps_its_symbols():
    symbols = run("nm -D --defined-only", BUILT / "libplotrip.so.1").text.split()
    assert {name for _, name in promised("symbols")} <= set(symbols)


def test_a_stored_pen_table_keeps_its_meaning():
    told = run("plotrip info - --pens", HERE / "1.0.0/office.pens",
               stdin=b"IN;SP1;PD99,0;SP2;PD0,99;SP6;PD9,9;").text
    pens = [line.split() for line in told.splitlines() if "#" in line]
    assert [(pen[0], pen[1], pen[5]) for pen in pens] == [("1", "#000000", "0.7"),
                                                          ("2", "#000000", "0.2")]


def test_a_stored_pen_table_of_colours_and_layers_keeps_its_meaning():
    told = run("plotrip info --json --pens", HERE / "1.2.0/layers.pens", LAYERS).out
    page = json.loads(told)["files"][0]["pages"][0]
    assert sorted(each["color"] for each in page["colors"]) == ["#000080", "#ffd700"]
    assert [each["name"] for each in page["layers"]] == ["Walls"]


def test_a_stored_profile_keeps_its_first_and_last_bytes():
    job = run("plotrip --format hpgl -o - --plotter", HERE / "1.2.0/studio.plotter", LAYERS).out
    assert job.startswith(b"\33.(\3IN;") and job.endswith(b"!PG;\r\n")


def test_a_stored_output_is_still_known_as_our_own():
    before = Path(shutil.copy(HERE / "1.2.0/layers.png", ".")).read_bytes()
    run("plotrip --size 32", LAYERS)
    assert Path("layers.png").read_bytes() != before


def test_a_state_folder_of_1_2_0_opens_whole(own_network):
    shutil.copytree(HERE / "1.2.0/state", "state")
    with Plotter() as plotter, Server() as server:
        assert len(pages_of(plotter.job(1))) == 2 and "= completed\n" in outcome("Plotter", 2)
        assert [line.split()[1] for line in server.command("jobs", "-d", "Plotter").splitlines()
                ] == ["completed", "completed", "pending-held"]
        settings = server.command("options", "-d", "Plotter")
        assert 'stamp=24" roll #7\n' in settings and "roll_current_610x0mm" in settings
    assert Path("state/paper").read_text().startswith((HERE / "1.2.0/state/paper").read_text())


def test_the_server_s_commands_end_as_they_did(own_network):
    assert_commands_end_as_they_did(of_server=True)
