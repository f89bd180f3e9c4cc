"""A profile's job-start and job-end, by each way to a plotter."""
import re
import signal
from pathlib import Path

import pytest

from tests.support.mock_pen import write_pen_plots
from tests.support.mock_plotter import Event, MockPlotter
from tests.support.programs import finish, ppd, run, start, wait_until, write

START, END = b"\0\xff;:H # \\\t\33.(", b"\3U F @\r\n\0"
TWO_SHEETS = "IN;SP1;PD400,0;PG;PU0,0;PD0,400;"


@pytest.fixture(autouse=True)
def profile(folder):
    write_pen_plots()
    write("two.plt", TWO_SHEETS)
    write("mine.plotter", "plotrip-plotter 1\nlike = cutter\n"
                          r"job-start = \x00\xFF;:H \x23 \\\t\e.(  # wakes it" "\n"
                          r"job-end = \x03U F @\r\n\x00" "\n")


def plain(words):
    return run(f"plotrip --plotter cutter --format hpgl -o - {words}").out


def received(words):
    with MockPlotter("cutter") as mock:
        run(mock.send_command(f"--plotter mine.plotter {words}"))
        mock.settle()
    return bytes(mock.received)


def test_each_file_has_them_once():
    assert plain("--plotter mine.plotter two.plt") == START + plain("two.plt") + END
    run("plotrip --plotter mine.plotter two.plt -o sheet-%d.hpgl")
    for number in (1, 2):
        assert re.fullmatch(re.escape(START) + rb"IN;[\w,;\n]*" + re.escape(END),
                            Path(f"sheet-{number}.hpgl").read_bytes())


def test_send_has_them_once():
    assert received("two.plt") == START + plain("two.plt") + END
    assert received("two.plt --resume 2") == START + plain("two.plt --page-ranges 2") + END


def test_a_native_file_gets_them_unless_it_has_them():
    assert received("--native two.plt") == START + TWO_SHEETS.encode() + END
    run("plotrip --plotter mine.plotter two.plt -o made.hpgl")
    assert received("--native made.hpgl").replace(b"\n;", b"\n") == Path("made.hpgl").read_bytes()


def test_a_cancelled_job_is_ended_and_a_resumed_one_is_begun():
    with MockPlotter("cutter", baud=19200, units_per_second=40000, event=Event.GOES_ON,
                     event_line=60) as mock:
        sender = start(mock.send_command("--plotter mine.plotter --baud 19200 zigzag.plt"))
        wait_until(lambda: mock.had_event or sender.poll() is not None, "some lines")
        sender.send_signal(signal.SIGINT)
        said = finish(sender).err
        mock.settle()
    assert mock.received.startswith(START) and mock.received.endswith(b"PU;\n" + END)
    rest = received(f"{re.search('--resume .*', said)[0]} zigzag.plt")
    assert rest.startswith(START + b"IN;") and rest.endswith(END) and rest.count(END) == 1


def test_a_polled_plotter_gets_the_end_after_its_last_answer():
    write("polled.plotter", "plotrip-plotter 1\nlike = 7440a\njob-start = VS7;\n"
                            f"job-end = {'VS9;' * 50}\n")
    with MockPlotter("7440a") as mock:
        run(mock.send_command("--plotter polled.plotter zigzag.plt"))
        mock.settle()
    text = re.sub(rb"\x1b\..", b"", mock.received)
    assert text.startswith(b"VS7;IN;") and text.endswith(b"OA;" + b"VS9;" * 50)
    assert mock.pen.faults == []


@pytest.mark.parametrize("model, program, options, name", [
    ("cutter", "hpgltopen", "", "two.plt"), ("cutter", "hpgltopen", "native", "two.plt"),
    ("7550a", "rastertopen", "", "a.pwg")])
def test_a_queue_sends_them_once_for_all_copies(model, program, options, name):
    run("plotrip two.plt --page A4 -r 100 -o a.pwg")
    write("mine.plotter", Path("mine.plotter").read_text().replace("cutter", model))
    write("mine.ppd", Path(ppd(model)).read_text().replace(
        f'*plotripPlotter: "{model}"', f'*plotripPlotter: "{Path("mine.plotter").resolve()}"'))
    command = f"{program} 1 user title 2 'paper-wait=0.01 {options}' {name}"
    assert run(command, PPD="mine.ppd").out == START + run(command, PPD=ppd(model)).out + END


@pytest.mark.parametrize("value", ["\\", r"\x4", r"\q", "a" * 241])
def test_bad_bytes_are_refused(value):
    write("bad.plotter", f"plotrip-plotter 1\nlike = cutter\njob-end = {value}\n")
    assert "line 3: job-end takes" in run("plotrip two.plt --plotter bad.plotter", status=2).err
