"""`plotrip send`, to the mock plotter."""
import re
import signal

import pytest

from tests.support.mock_pen import retargeted, write_pen_plots
from tests.support.mock_plotter import Event, MockPlotter, Port
from tests.support.programs import finish, run, side_by_side, start, wait_until


@pytest.fixture(autouse=True)
def plots(folder):
    write_pen_plots()


def send(mock, words, **how):
    """Gives the messages."""
    with mock:
        said = run(mock.send_command(words), **how).err
        mock.settle()
    return said


def send_whole(mock, options=""):
    with mock:
        said = run(mock.send_command(f"{options} zigzag.plt")).err
        # One that can say when it has stopped must have stopped by now.
        if "is plotted" not in said:
            mock.settle()
    mock.pen.assert_same_plot(retargeted(mock.model, "zigzag.plt"))
    return said


def test_polling_fills_the_buffer_but_never_overfills_it():
    small, larger = MockPlotter("7440a"), MockPlotter("7470a")
    said, *_ = side_by_side(send_whole, (small,), (larger,), (MockPlotter("7585"),))
    assert 45 <= small.fullest_bytes <= 59 and "sheet 1 is plotted" in said
    assert larger.poll_count > 8 and larger.hold_count == 0


def test_handshakes_hold_the_data_back():
    soft, hard = MockPlotter("7440a"), MockPlotter("7440a")
    cutter = MockPlotter("cutter", event=Event.PAUSES, event_line=9)
    *_, said = side_by_side(send_whole, (soft, "--flow xonxoff"), (hard, "--flow hardware"),
                            (cutter,))
    assert soft.hold_count > 10 and hard.hold_count > 10
    assert cutter.hold_count > 0 and "sheet 1 is sent" in said


def test_tcp_works_with_and_without_replies():
    side_by_side(send_whole, (MockPlotter("7475a", Port.SERIAL_SERVER),),
                 (MockPlotter("7475a", Port.PRINT_SERVER), "--flow none"))


def test_a_paused_plotter_is_waited_for():
    first, second = (MockPlotter("7440a", event=Event.PAUSES, event_line=100) for _ in range(2))
    said, _ = side_by_side(send_whole, (first, "--reply-timeout 1"),
                           (second, "--reply-timeout 1 --flow xonxoff"))
    assert "is paused" in said


def test_faults_of_the_link_are_named():
    def refuse(mock, options, message):
        assert message in send(mock, f"{options} zigzag.plt", status=1)
    small = MockPlotter("7475a", has_small_paper=True)
    side_by_side(
        refuse,
        (MockPlotter("7475a", is_off=True), "--reply-timeout 0.2",
         "does not answer; check that it is on"),
        (MockPlotter("7440a", Port.SERIAL_SERVER), "--flow xonxoff --reply-timeout 1", "XOFF"),
        (small, "--page A3 --fit", "its limits are 0,0,11040,7721"))
    assert small.pen.lines == []


def test_a_missing_handshake_wire_is_found_out():
    """This also shows that the mock does fail when flow control does."""
    mock = MockPlotter("7440a", lacks_handshake_wire=True)
    assert "overflowed" in send(mock, "--flow hardware zigzag.plt", status=1)
    assert mock.pen.faults[0] == "buffer overflow"


def stop_and_resume(model, event, options, most_repeated):
    """Resumes on a new mock, from the place in the last message; nothing may be left out."""
    expected = retargeted(model, "zigzag.plt")
    fault = {Event.HANGS_UP: "lost the connection", Event.FALLS_SILENT: "not answer"}.get(event)
    with MockPlotter(model, baud=19200, units_per_second=40000, event=event, event_line=60) as mock:
        sender = start(mock.send_command(f"{options} zigzag.plt"))
        if not fault:
            wait_until(lambda: mock.had_event or sender.poll() is not None, "some lines")
            sender.send_signal(signal.SIGINT)
        ended = finish(sender)
        mock.settle()
    assert ended.status == 1
    if fault:
        assert fault in ended.err
    else:
        mock.pen.assert_stopped_early(expected)

    rest = MockPlotter(model, units_per_second=1e7)
    send(rest, f"{re.search('--resume .*', ended.err)[0]} zigzag.plt")
    assert 0 <= len(mock.pen.lines) + len(rest.pen.lines) - len(expected.lines) <= most_repeated
    rest.pen.assert_drew(expected.lines[-len(rest.pen.lines):], expected.held)


def test_an_interrupt_parks_the_pen_and_can_be_resumed():
    side_by_side(stop_and_resume, ("7475a", Event.STAYS_PAUSED, "--baud 19200", 24),
                 ("7440a", Event.GOES_ON, "--baud 19200 --flow xonxoff", 120),
                 ("cutter", Event.GOES_ON, "--baud 19200", 3))


def test_an_unplugged_plotter_can_be_resumed():
    side_by_side(stop_and_resume, ("7440a", Event.HANGS_UP, "--baud 19200", 40),
                 ("7440a", Event.FALLS_SILENT, "--reply-timeout 1", 40))


@pytest.mark.parametrize("place, message", [("1:50:1", "another plot"), ("2", "no sheet 2")])
def test_resuming_another_plot_is_refused(place, message):
    mock = MockPlotter("7475a")
    assert message in send(mock, f"--resume {place} zigzag.plt", status=1)
    assert mock.pen.lines == []


def test_each_sheet_waits_for_its_paper():
    by_hand, feeding = MockPlotter("7475a", has_operator=True), MockPlotter("7550a")
    assert "load the next sheet" in send(by_hand, "two-pages.plt")
    by_hand.pen.assert_two_sheets()
    assert "load the next sheet" not in send(feeding, "two-pages.plt")
    feeding.pen.assert_two_sheets()


def test_a_cutter_cannot_tell_of_new_paper():
    mock = MockPlotter("cutter")
    said = send(mock, "--feed off two-pages.plt", status=1)
    assert "no way to tell" in said and "load a new sheet and add --resume 2\n" in said
    assert len(mock.pen.lines) == 1
    for options, typed in (("", b"\n"), ("--paper-wait 0.1", b"")):
        mock = MockPlotter("cutter")
        send(mock, f"--feed off {options} two-pages.plt", stdin=typed)
        assert len(mock.pen.lines) == 2


def test_wrong_usage_is_explained(pen_plotter):
    port = pen_plotter.address
    for words, message in [
            (f"--port {port}", "name the plotter's model"),
            ("--plotter 7475a", "name the port"),
            ("--plotter 7475a --port ./zigzag.plt", "convert the plot with --format hpgl"),
            ("--plotter 7475a --port COM1", "HOST:PORT"),
            (f"--plotter 7475a --port {port} --baud 9601", "--baud takes"),
            (f"--plotter 7475a --port {port} --resume 1:2", "--resume cannot be"),
            (f"--plotter cutter --port {port} --flow poll", "cannot be polled")]:
        assert message in run(f"plotrip send {words} zigzag.plt", status=2).err
    assert "is in use" in run(f"flock {port} plotrip send --plotter 7475a --port {port} zigzag.plt",
                              status=1).err
    pen_plotter.settle()
    assert pen_plotter.fullest_bytes == 0
