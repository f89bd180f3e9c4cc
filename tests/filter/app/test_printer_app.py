"""The Printer Application, in a network that has only loopback."""
import os
import random
from contextlib import ExitStack
from pathlib import Path

from tests.support.programs import BUILT, run, side_by_side, wait_until
from tests.support.scheduler import Scheduler
from tests.support.server import (PAUSE, PLOTTER_PORT, PORT, Plotter, attributes_of, ipp,
                                  outcome, pages_of, submit)


def write_files():
    """An upright A3 sheet with a black block of 200 by 300 mm, in each form."""
    Path("a.plt").write_text("BP;IN;PS16800,11880;RO90;SP1;PA1000,1000;RR8000,12000;PG;")
    forms = ["a.pdf", "a.tif", "a.png", "a.pwg"]
    for form in forms:
        run("plotrip a.plt --color gray --rotate 90 -o", form)
    return ["a.plt", *forms]


def assert_block(rtl, width_mm=300, height_mm=200, roll_mm=1107.6):
    (page,) = pages_of(rtl)
    assert abs(page["ink"]["width_mm"] - width_mm) < 0.5, page
    assert abs(page["ink"]["height_mm"] - height_mm) < 0.5, page
    assert abs(page["sheet"]["width_mm"] - roll_mm) < 0.5, page
    return page


def test_there_is_a_driver_for_each_rtl_ppd(own_network):
    drivers = [line.split()[0] for line in run("plotrip-printer-app drivers").text.splitlines()]
    assert drivers and sorted(drivers) == sorted(
        path.stem.removeprefix("plotrip-") for path in BUILT.glob("ppd/*.ppd")
        if b"rastertortl" in path.read_bytes())


def test_every_kind_of_file_is_printed_at_true_scale(server, plotter):
    server.add("dj")
    for number, file in enumerate(write_files(), 1):
        assert "job-completed-successfully" in outcome("dj", submit("dj", file)), file
        assert assert_block(plotter.job(number))["sheet"]["height_mm"] < 298, file
    run(f"ipptool -t ipp://localhost:{PORT}/ipp/print/dj get-printer-attributes.test")


def test_copies_are_collated_unless_the_job_says_otherwise(server, plotter):
    server.add("dj")
    Path("two").write_text("IN;SP1;PD400,400;PG;IN;SP1;PD4000,4000;PG;")
    handling = "ATTR keyword multiple-document-handling separate-documents-uncollated-copies"
    for number, (more, order) in enumerate([("", "slsl"), (handling, "ssll")], 1):
        submit("dj", "two", f"ATTR integer copies 2 {more}")
        assert "".join("s" if page["ink"]["width_mm"] < 50 else "l"
                       for page in pages_of(plotter.job(number))) == order


def test_attributes_are_followed_and_messages_reach_the_job(server, plotter):
    write_files()
    server.add("dj")
    submit("dj", "a.plt", "ATTR text scale 50% ATTR keyword rotate 0 ATTR enum print-quality 5 "
           "ATTR keyword print-color-mode monochrome ATTR keyword cut on")
    assert_block(plotter.job(1), 100, 150)
    assert all(each in plotter.job(1) for each in (b"GRAYSCALE", b"=600", b"QL100;", b"EC;"))
    submit("dj", "a.plt", "ATTR integer copies 3 ATTR text pens /etc/passwd")
    assert len(pages_of(plotter.job(2))) == 3

    Path("odd").write_text("IN;SP1;ZZ1;PD100,100;")
    Path("letter").write_text("Dear reader, this is no plot.\n")
    for file, given, state, message in [
            ("odd", "", "completed", "unknown instruction ZZ"),
            ("letter", "", "aborted", "plain text"),
            ("a.plt", "ATTR text scale huge", "aborted", "cannot be 'huge'"),
            ("a.plt", "ATTR text scale 900% ATTR keyword shrink off", "aborted",
             "needs paper")]:
        ended = outcome("dj", submit("dj", file, given))
        assert f"= {state}\n" in ended and message in ended, ended

    server.command("modify", "-d", "dj", "-o", "media-ready=iso_a2_420x594mm")
    submit("dj", "a.plt")
    assert abs(assert_block(plotter.job(4), 200, 300, 410)["sheet"]["height_mm"] - 584) < 0.5


def test_options_that_dialogs_are_not_offered_are_followed_too(server, plotter):
    write_files()
    server.add("dj")
    submit("dj", "a.plt", "ATTR integer natural-scaling 50 ATTR keyword rotate 0")
    assert_block(plotter.job(1), 100, 150)


def test_a_cups_queue_needs_no_driver(server, plotter, folder):
    write_files()
    server.add("dj")
    with Scheduler(folder / "cups", has_plotrip=False) as scheduler:
        scheduler.add_driverless_queue("dj", f"ipp://localhost:{PORT}/ipp/print/dj")
        run("lp -d dj -o media=A3 -o print-scaling=none a.pdf")
        assert_block(plotter.job(1))
        run("lp -d dj a.pdf")
        page = pages_of(plotter.job(2))[0]
        assert abs(page["ink"]["width_mm"] + page["ink"]["height_mm"] - 500) < 1, page
        assert page["sheet"]["height_mm"] < 430, page


def test_a_queue_that_was_made_for_another_roll_wastes_no_paper(server, plotter, folder):
    write_files()
    server.add("dj")
    server.command("modify", "-d", "dj", "-o", "media-ready=oe_roll-24in_24x48in")
    with Scheduler(folder / "cups", has_plotrip=False) as scheduler:
        scheduler.add_driverless_queue("dj", f"ipp://localhost:{PORT}/ipp/print/dj")
        server.command("modify", "-d", "dj", "-o", "media-ready=roll_current_900x0mm")
        run("lp -d dj a.pdf")
        assert assert_block(plotter.job(1), roll_mm=890)["sheet"]["height_mm"] < 298


def write_noise():
    """Its RTL is far more than a socket holds."""
    numbers = random.Random(1)
    Path("noise").write_text("BP;IN;SP1;PW0;PD" + ",".join(
        str(numbers.randrange(40000)) for _ in range(8000)) + ";")


def cancel_in_mid_page(printer, plotter):
    plotter.going.clear()
    job = submit(printer, "noise")
    wait_until(lambda: "= processing\n" in attributes_of(printer, job), "the job's start", PAUSE)
    wait_until(lambda: any(int(line.split()[1]) > 0 for line in run(
        "ss -tnH sport", plotter.port).text.splitlines()), "some bytes", PAUSE)
    assert "successful-ok" in ipp(printer, "Cancel-Job", f"ATTR integer job-id {job}")
    plotter.going.set()
    assert "= canceled\n" in outcome(printer, job)


def test_a_cancelled_job_ends_cleanly_and_alone(server, plotter):
    write_files()
    write_noise()
    server.add("dj")
    cancel_in_mid_page("dj", plotter)
    submit("dj", "a.plt")
    assert_block(plotter.job(2))
    assert 0 < pages_of(plotter.job(1))[0]["ink"]["height_mm"] < 900


def test_mixed_jobs_on_four_printers_arrive_whole(server):
    files = [file for file in write_files() if file != "a.pdf"] * 3 + ["a.pdf"]
    write_noise()
    Path("bad").write_bytes(b"II*\0" + bytes(range(99)))
    count = int(os.environ.get("JOBS_FOR_EACH", "5"))

    def print_on(i):
        for k in range(count):
            ended = outcome(f"p{i}", submit(f"p{i}", files[(3 * i + k) % len(files)]))
            assert "job-completed-successfully" in ended, ended
        if i == 0:
            assert "= aborted\n" in outcome("p0", submit("p0", "bad"))
        if i == 1:
            cancel_in_mid_page("p1", plotters[1])

    with ExitStack() as stack:
        plotters = [stack.enter_context(Plotter(PLOTTER_PORT + i)) for i in range(4)]
        for i, plotter in enumerate(plotters):
            server.add(f"p{i}", plotter.port)
        for _ in range(int(os.environ.get("ROUNDS", "1"))):
            for plotter in plotters:
                plotter.received.clear()
            side_by_side(print_on, *[(i,) for i in range(4)])
            for plotter in plotters:
                for number in range(1, count + 1):
                    assert_block(plotter.job(number))
            plotters[1].job(count + 1)
            print(f"{4 * count} jobs have left the server with {server.memory_mib():.1f} MiB "
                  f"and {server.descriptor_count()} descriptors")
