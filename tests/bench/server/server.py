"""Times the Printer Application against `plotrip`: server.py BUILD

It runs in a network of its own, with a mock plotter and headless Chromium.
"""
import os
import random
import sys
import tempfile
import time
from pathlib import Path

import measure
import workloads
from tests.support.browser import Browser
from tests.support.ipp_client import PRINT_JOB, post, request
from tests.support.network import enter_own_network
from tests.support.programs import run
from tests.support.server import Plotter, Server

ROUNDS = 5
# From the choice of the file until its picture is on the page.
TIMER = """
document.addEventListener("change", () => { window.started = performance.now(); }, true);
new MutationObserver(() => {
    if (document.querySelector("img.whole")) window.tookMs ||= performance.now() - window.started;
}).observe(document.body, { childList: true, subtree: true });
"""
COUNT_UPLOADS = ("return performance.getEntriesByType('resource')"
                 ".filter((each) => each.name.includes('/upload')).length")


def wall_s(command):
    start_s = time.perf_counter()
    run(command)
    return time.perf_counter() - start_s


def first_preview_s(browser):
    browser.open()
    browser.driver.execute_script(TIMER)
    browser.find("#options option[value='0']:last-child")
    browser.find("#chooser").send_keys(str(Path("cad.plt").resolve()))
    time.sleep(2)  # to ask sooner would take a core from the work
    took_s = browser.driver.execute_script("return window.tookMs") / 1000
    browser.choose(rotate="Upside down")
    assert browser.driver.execute_script(COUNT_UPLOADS) == 1
    browser.forget()
    return took_s


def cpu_s(server):
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def job_cpu_s(server, plotter, name):
    plotter.received.clear()
    before_s = cpu_s(server)
    post(request(PRINT_JOB, "dj") + Path(f"{name}.plt").read_bytes())
    plotter.job(1)
    return cpu_s(server) - before_s


def row(title, pairs):
    ours_s, theirs_s = (min(times) for times in zip(*pairs))
    return [title, f"{ours_s:.2f}", f"{theirs_s:.2f}", f"{ours_s / theirs_s:.2f}"]


def main(build):
    os.environ["PATH"] = f"{Path(build).resolve()}:{os.environ['PATH']}:/usr/sbin"
    if not enter_own_network():
        sys.exit("no network namespace can be made here")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        names = ("cad", "contours", "ortho")
        for name in names:
            text = workloads.WORKLOADS[name](random.Random(1), 1)
            Path(f"{name}.plt").write_bytes(text.encode("latin-1"))
        with Plotter() as plotter, Server() as server:
            server.add("dj")
            with Browser() as browser:
                rows = [row("First preview of `cad`; `--size 1600`, wall time", [
                    (first_preview_s(browser), wall_s("plotrip cad.plt --size 1600"))
                    for _ in range(ROUNDS)])]
            for name in names:
                command = ["plotrip", f"{name}.plt", "--printer", "designjet-t790", "-o", "-"]
                rows.append(row(f"A job of `{name}`; `--printer`, CPU time", [
                    (job_cpu_s(server, plotter, name), measure.in_turns([command], 1)[0][0].cpu_s)
                    for _ in range(ROUNDS)]))
    print(measure.table(["Work; `plotrip`'s like work", "Server s", "`plotrip` s", "Ratio"], rows),
          end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
