"""hpgltopen and rastertopen under a private scheduler, through its own backends to the mock."""
import itertools
import tempfile
from pathlib import Path

import pytest
from pytest import approx

from tests.support.mock_pen import pen_after, retargeted, write_pen_plots
from tests.support.mock_plotter import Event, MockPlotter, Port
from tests.support.programs import TOP, ppd, run, side_by_side, wait_until, write

POLLED, SOFT, HARD = (f"baud=115200+flow={flow}" for flow in ("none", "soft", "hard"))
UNIT_MM = 0.02488

queue_numbers = itertools.count()


@pytest.fixture
def cups(shared_scheduler):
    write_pen_plots()
    return shared_scheduler


def queue_for(cups, mock, settings):
    """Each job has a queue of its own, as a backend that fails may stop it."""
    name = f"plotter{next(queue_numbers)}"
    device = (f"serial:{mock.address}?{settings}" if mock.port == Port.SERIAL
              else f"socket://{mock.address}/?{settings}")
    cups.add_queue(name, ppd(mock.model), "-o printer-error-policy=abort-job", device)
    return name


def print_whole(cups, mock, settings, words=""):
    """Gives the job's log."""
    with mock:
        job = cups.complete(f"-d {queue_for(cups, mock, settings)} {words} zigzag.plt")
        mock.settle()
    mock.pen.assert_same_plot(retargeted(mock.model, "zigzag.plt"))
    assert settings != SOFT or mock.hold_count > 10
    assert cups.number(job, "job-media-sheets-completed") == 1
    return cups.log(job)


def test_the_serial_backend_carries_each_flow(cups):
    polled, *_ = side_by_side(print_whole, (cups, MockPlotter("7440a"), POLLED),
                              (cups, MockPlotter("7440a"), SOFT),
                              (cups, MockPlotter("cutter"), HARD))
    assert "pen-up travel" in polled


def test_the_socket_backend_works_with_and_without_replies(cups):
    side_by_side(print_whole, (cups, MockPlotter("7475a", Port.SERIAL_SERVER), "snmp=false"),
                 (cups, MockPlotter("7475a", Port.PRINT_SERVER), "snmp=false", "-o flow=none"))


def test_a_paused_plotter_is_waited_for(cups):
    first, second = (MockPlotter("7440a", event=Event.PAUSES, event_line=100) for _ in range(2))
    polled, _ = side_by_side(print_whole, (cups, first, POLLED),
                             (cups, second, SOFT, "-o reply-timeout=1"))
    assert "is paused" in polled


def test_a_cancelled_job_parks_the_pen(cups):
    def cancel_midway(event, flow):
        with MockPlotter("7440a", baud=19200, units_per_second=20000, event=event,
                         event_line=20) as mock:
            job = cups.submit(f"-d {queue_for(cups, mock, f'baud=19200+flow={flow}')} zigzag.plt")
            wait_until(lambda: mock.had_event, "some lines")
            run(f"cancel {job}")
            assert cups.wait(job) == "cancelled"
            mock.settle()
        mock.pen.assert_stopped_early(retargeted("7440a", "zigzag.plt"))
    side_by_side(cancel_midway, (Event.STAYS_PAUSED, "none"), (Event.GOES_ON, "soft"))


def test_a_cancelled_job_gets_the_profile_s_last_bytes(cups):
    with tempfile.TemporaryDirectory() as folder, MockPlotter(
            "7440a", baud=19200, units_per_second=20000, event=Event.GOES_ON,
            event_line=20) as mock:
        Path(folder).chmod(0o755)  # the filter may run as another user
        profile = Path(folder, "mine.plotter")
        profile.write_text("plotrip-plotter 1\nlike = 7440a\njob-start = VS7;\njob-end = VS9;\n")
        write("mine.ppd", Path(ppd("7440a")).read_text().replace('"7440a"', f'"{profile}"'))
        cups.add_queue("mine", "mine.ppd", "", f"serial:{mock.address}?baud=19200+flow=none")
        job = cups.submit("-d mine -o media=A5 -o fit zigzag.plt")
        wait_until(lambda: mock.had_event, "some lines")
        run(f"cancel {job}")
        assert cups.wait(job) == "cancelled"
        mock.settle()
    assert mock.received.count(b"VS7;") == 1 and mock.received.endswith(b"PU;SP0;VS9;")
    assert max(line.x1 for line in mock.pen.lines) < 210 * 40


def test_an_unplugged_plotter_fails_the_job(cups):
    def unplug(event):
        with MockPlotter("7440a", event=event, event_line=20) as mock:
            job = cups.submit(f"-d {queue_for(cups, mock, POLLED)} -o reply-timeout=1 zigzag.plt")
            assert cups.wait(job) != "completed"
        assert "; check th" in cups.log(job)
    side_by_side(unplug, (Event.FALLS_SILENT,), (Event.HANGS_UP,))


def test_the_queue_asks_for_paper_between_sheets(cups):
    with MockPlotter("7475a", has_operator=True) as mock:
        job = cups.complete(f"-d {queue_for(cups, mock, POLLED)} two-pages.plt")
    mock.pen.assert_two_sheets()
    assert "+media-needed" in cups.log(job)
    assert cups.number(job, "job-media-sheets-completed") == 2


def test_a_job_cannot_choose_the_profile_or_overrun_the_paper(cups):
    cups.add_queue("file", ppd("7475a"))
    cups.complete(f"-d file -o 'plotter={TOP}/raster/pen/profiles/7585.plotter' zigzag.plt")
    assert cups.output("file").startswith(b"IN;PS4;")

    job = cups.submit("-d file -o scale=200% zigzag.plt")
    assert cups.wait(job) == "failed" and "too large" in cups.log(job)
    cups.complete("-d file -o scale=200% -o media=A3 -o speed=7 zigzag.plt")
    assert b"IN;PS0;VS7;SP" in cups.output("file")


def test_postscript_is_filled_at_true_size(cups):
    """A red bar of 100 x 10 mm, 20 mm from the left of an upright A4 and 30 mm from its top."""
    write("bar.ps", "%!PS\n<</PageSize [595 842]>> setpagedevice 72 25.4 div dup scale\n"
                    "1 0 0 setrgbcolor 20 257 100 10 rectfill showpage\n")
    cups.add_queue("raster", ppd("7475a"))
    cups.complete("-d raster -o print-scaling=none bar.ps")
    lines = pen_after("7475a", cups.output("raster")).lines
    long_lines = [line for line in lines if line.length * UNIT_MM > 11]
    assert {line.pen for line in lines} == {2} and len(long_lines) <= 40
    places = sorted(line.x0 * UNIT_MM for line in long_lines)
    assert places[-1] - places[0] == approx(10.0, abs=0.1)
    assert all(other - one <= 0.301 for one, other in itertools.pairwise(places))
    for line in long_lines:
        assert line.x0 == line.x1
        assert line.x0 * UNIT_MM + 10 == approx(35, abs=5.3)
        assert (line.y0 + line.y1) * UNIT_MM / 2 + 4 == approx(70, abs=0.4)
        assert line.length * UNIT_MM == approx(99.7, abs=0.6)


@pytest.mark.parametrize("color", ["mono", "gray", "rgb"])
def test_every_kind_of_raster_gives_the_same_square(color):
    """With no backend. An A4 page of PWG raster holds a black square of 30 mm."""
    raster = run(f"plotrip - --format pwg --page A4 --color {color} -o -",
                 stdin=b"IN;SP1;PU0,0;RA1200,1200;").out
    hpgl = run("rastertopen 1 user title 1 ''", stdin=raster, PPD=ppd("7550a")).out
    lines = pen_after("7550a", hpgl).lines
    assert 100 <= len(lines) <= 102
    assert [abs(line.y1 - line.y0) for line in lines] == approx([1200] * len(lines), abs=20)
