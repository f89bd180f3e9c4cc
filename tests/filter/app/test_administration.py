"""Settings act, jobs go where they are sent, and only an administrator administers."""
import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.ipp_client import CANCEL_JOB, PRINT_JOB, exchange, post, request
from tests.support.programs import run, wait_until, write
from tests.support.server import (PAUSE, PLOTTER_PORT, PORT, Plotter, Server, attributes_of, ipp,
                                  outcome, pages_of)
from tests.support.site import layout_of, send, state, upload, visit

PLOT = b"BP;IN;PS4000,4000;SP1;PA100,100;RR2000,1200;PG;"
ELSEWHERE = "192.0.2.1"
NOBODY = 65534
PAUSE_PRINTER, DISABLE_PRINTER, DELETE_PRINTER, CREATE_PRINTER = 0x10, 0x23, 0x4e, 0x4c


def test_what_is_set_acts_and_outlasts_a_restart(own_network):
    write("a.plt", PLOT)
    with Server() as server:
        server.add("dj", 1)
        server.command("modify", "-d", "dj", "-v", f"socket://127.0.0.1:{PLOTTER_PORT}", "-o",
                       "printer-name=up stairs", "-o", "cut=on", "-o",
                       "orientation-requested=landscape", "-o", 'stamp=24" roll #7')
        refusal = run(
            "plotrip-printer-app modify -o state-directory=state -o min-width=0.5 -o cut=off -d",
            "up stairs", status=1)
        assert "min-width" in refusal.err and "0.5" in refusal.err
    with Plotter() as plotter, Server() as server:
        assert 'stamp=24" roll #7\n' in server.command("options", "-d", "up stairs")
        server.command("modify", "-d", "up stairs", "-o", "stamp=", "-o", "page-set=all")
        assert "page-set=all\n" in server.command("options", "-d", "up stairs")
        assert server.command("submit", "-n", "3", "a.plt") == "up_stairs-1\n"
        server.command("submit", "-o", "orientation-requested=reverse-portrait", "a.plt")
        turned, upright = pages_of(plotter.job(1)), pages_of(plotter.job(2))
        assert len(turned) == 3 and b"EC;" in plotter.job(1)
        assert turned[0]["ink"]["width_mm"] == pytest.approx(upright[0]["ink"]["height_mm"],
                                                             abs=0.3)


def test_a_job_goes_to_the_printer_that_it_names(server, plotter):
    server.add("A B", 1)
    server.add("750C")
    for name in ("a_b", "750c"):
        assert "is too similar to" in run(
            f"plotrip-printer-app add -d {name} -m designjet-430 -v socket://127.0.0.1:1 "
            "-o state-directory=state",
            status=1).err
    assert post(request(PRINT_JOB, "751C") + PLOT) == (0x406, None)
    for name in ("750C", "_750C"):
        assert "= completed\n" in outcome(name, post(request(PRINT_JOB, name) + PLOT)[1])
    assert len(plotter.jobs()) == 2 and server.command("jobs", "-d", "A B") == ""


def test_a_change_needs_the_token_and_our_own_origin(server):
    server.add("dj")
    form = {"printer": 1, "action": "pause"}
    for wrong in ({"token": "0" * 64}, {"headers": {"Referer": "http://other.example/"}},
                  {"headers": {"Referer": f"http://localhost:{PORT}0/"}},
                  {"headers": {"Content-Type": "application/x-www-form-urlencoded"}},
                  {"headers": {"Content-Type": "text/plain"}}):
        assert send("/api/printer", form, **wrong)[0] == 403, wrong
    assert visit("/api/printer?printer=1&action=pause")[0] == 404
    assert state()["printers"][0]["reason"] == "none"
    assert send("/api/printer", form, headers={"Referer": f"http://localhost:{PORT}/a"})[0] == 200
    assert state()["printers"][0]["reason"] == "paused"
    assert b"access-control" not in exchange(
        b"OPTIONS /api/printer HTTP/1.1\r\nHost: localhost\r\nOrigin: http://a\r\n\r\n").lower()
    assert b"PNG" in visit("/icon-128.png")[1][:4]
    assert b" 400 " in exchange(b"GET / HTTP/1.1\r\nHost: example.com\r\n\r\n")


@contextmanager
def as_nobody():
    try:
        os.seteuid(NOBODY)
    except OSError:
        pytest.skip("no second account can be had here")
    try:
        yield
    finally:
        os.seteuid(0)


def test_another_account_may_only_print_and_cancel_its_own(server):
    server.add("dj")
    os.chmod("state", 0o755)
    assert Path("state/catalog").stat().st_mode & 0o077 == 0
    _, job = post(request(PRINT_JOB, "dj") + PLOT)
    password, token = Path("state/admin-password").read_text().strip(), state()["token"]
    basket = upload({"a.plt": PLOT})
    picture = (f"/api/picture?basket={basket}&layout={layout_of(basket, '0:1-')['layout']}"
               "&right=50&bottom=50&pixels=50")
    assert visit(picture)[0] == visit(f"/api/job-picture?printer=1&job={job}")[0] == 200
    "localhost".encode("idna")  # which loads a module
    with as_nobody():
        assert state()["token"] != token and not state()["printers"][0]["jobs"][0]["is_own"]
        assert visit(picture)[0] == send("/api/pdf", {"basket": basket, "sheets": "0:1-"})[0] == 410
        assert visit(f"/api/job-picture?printer=1&job={job}&user=someone")[0] == 403
        for action in ("cancel", "hold", "again"):
            assert send("/api/job", {"printer": 1, "job": job, "action": action})[0] == 403
        for operation in (PAUSE_PRINTER, DISABLE_PRINTER, DELETE_PRINTER, CREATE_PRINTER,
                          CANCEL_JOB):
            assert post(request(operation, "dj", job=job))[0] == 401
        assert post(request(CANCEL_JOB, "dj", job=post(request(PRINT_JOB, "dj") + PLOT)[1]))[0] == 0
        assert visit("/dj/")[0] == visit("/api/log", password=password)[0] == 200
        for path in ("/api/printer", "/api/save-printer", "/api/check-printer"):
            assert send(path, {"printer": 1, "action": "pause"})[0] == 401
    assert "= pending\n" in attributes_of("dj", job)


def test_what_a_printer_holds_is_apart_from_a_job_s_own_hold(server):
    server.add("dj")
    ipp("dj", "Hold-New-Jobs")
    jobs = [post(request(PRINT_JOB, "dj") + PLOT)[1] for _ in "12"]
    server.command("hold", "-d", "dj", "-j", "dj-1")
    server.command("hold", "-d", "dj", "-j", "2", "-o", "job-hold-until=no-hold")
    run("plotrip-printer-app cancel -d dj -j other-2 -o state-directory=state", status=1)
    assert "= pending-held\n" in attributes_of("dj", 2)
    ipp("dj", "Release-Held-New-Jobs")
    assert ["= pending-held\n" in attributes_of("dj", job) for job in jobs] == [True, False]


def test_it_does_not_start_where_another_program_has_its_port(own_network):
    with Plotter(PORT):
        assert "in use" in run(
            f"plotrip-printer-app server -o server-port={PORT} -o state-directory=state",
            status=1).err


@contextmanager
def second_machine():
    """Gives the words that run a command there."""
    with subprocess.Popen(["unshare", "-n", "sh", "-c", "echo; read line"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        there = f"nsenter -n -t {other.pid}"
        run(f"ip link add near type veth peer name far netns {other.pid}")
        for start, link, address in (("env", "near", ELSEWHERE), (there, "far", "192.0.2.2")):
            run(f"{start} ip address add {address}/24 dev {link}")
            run(f"{start} ip link set {link} up")
        yield there


def test_only_loopback_until_shared_and_then_a_password(own_network):
    write("a.plt", PLOT)
    with Server() as server:
        server.add("dj")
        places = [line.split()[3] for line in run("ss -ltnH").text.splitlines()]
        assert set(places) <= {f"127.0.0.1:{PORT}", f"[::1]:{PORT}"}, places
    with Server("listen-hostname=*"), second_machine() as there:
        command = f"{there} setsid -w plotrip-printer-app -u ipp://{ELSEWHERE}:{PORT}/ipp/print/dj"
        assert run(f"{command} submit a.plt").text == "1\n"
        run(f"{command} cancel -j 1")
        post(request(PRINT_JOB, "dj", user="root") + PLOT)
        run(f"{command} cancel -a")
        for words in ("pause", "disable", "delete", "modify -o cut=on", "cancel -j 2"):
            assert "administrator" in run(f"{command} {words}", status=1).err, words
        wait_until(lambda: "= offline-report\n" in ipp("dj", "Get-Printer-Attributes"), "a try",
                   PAUSE)
        password, site = Path(
            "state/admin-password").read_text().strip(), f"https://{ELSEWHERE}:{PORT}"
        for page in ("/admin", "/api/settings", "/api/log", "/api/paper", "/paper.csv"):
            assert [visit(page, password=each, site=site)[0]
                    for each in (None, "guess", password)] == [401, 401, 200]
        assert send("/api/printer", {"printer": 1, "action": "test-page"}, site=site)[0] == 401
        assert b"Location: https://" in exchange(b"GET /admin HTTP/1.1\r\nHost: localhost\r\n\r\n",
                                                 ELSEWHERE)


def test_with_one_address_it_has_loopback_too_and_may_have_an_alias(own_network):
    with Server("listen-hostname=127.0.0.2", "server-hostname=plots.example") as server:
        wait_until(lambda: f"127.0.0.1:{PORT} " in run("ss -ltn").text, "loopback", PAUSE)
        assert b" 200 " in exchange(b"GET / HTTP/1.1\r\nHost: plots.example\r\n\r\n")
        server.add("dj")
        assert "raw port: 9100" in server.command("status")
        assert "Driver" not in Path("state/log").read_text()


def test_it_passes_ipp_s_own_tests(server, plotter):
    write("a.plt", PLOT)
    server.add("dj")
    run("plotrip a.plt -o a.pdf")
    run(f"ipptool -t -f a.pdf ipp://localhost:{PORT}/ipp/print/dj ipp-1.1.test")
    assert re.search(r"pdf-k-octets-supported .* = 0-[1-9]", ipp("dj", "Get-Printer-Attributes"))
