"""The server's pages, with a fault at chance after chance, and with names that are markup."""
import ctypes
import itertools
import json
import mmap
import os
from pathlib import Path

import pytest

from tests.safety.test_text import FORGERY, assert_nothing_forged
from tests.support.ipp_client import PRINT_JOB, post, request
from tests.support.programs import BUILT, write
from tests.support.server import Server, outcome
from tests.support.site import ask, send, state, upload, visit

PLOT = b"IN;SP1;PA0,0;PD900,500;PU;"
VERSION = 1  # of the settings of a new printer


class RefusalError(Exception):
    pass


def taken(status, answer):
    if status != 200:
        raise RefusalError(json.loads(answer)["error"])
    if b"out of memory" in answer:  # the preview tells it of the file that it has left out
        raise RefusalError(answer)
    return answer


def use_the_pages(token):
    """Gives what must be the same each time. Printing comes last."""
    def tell(path, **form):
        return taken(*send(f"/api/{path}", form, token))

    place = json.loads(tell("announce", name="a.plt", size=len(PLOT)))
    taken(*visit(f"/api/upload?token={token}&basket={place['basket']}&file=0", PLOT,
                 {"Content-Type": "application/octet-stream"}))
    order = {"basket": place["basket"], "sheets": "0:1-", "printer": 1, "version": VERSION}
    answers = [tell("layout", **order), tell("pdf", **order)[-6:]]
    answers += [taken(*visit(path)) for path in (
        f"/api/picture?basket={place['basket']}&layout=1&right=40&bottom=40&pixels=40",
        "/api/paper", "/paper.csv")]
    tell("print", **order)
    return answers


@pytest.mark.parametrize("kind, causes", [
    ("memory", ["out of memory"]), ("disk", ["No space left on device", "disk is full"])])
def test_a_page_gets_its_answer_or_the_cause_and_the_server_goes_on(own_network, kind, causes):
    with open(write("countdown", bytes(4)), "r+b") as file:
        left = ctypes.c_int.from_buffer(mmap.mmap(file.fileno(), 4))
    write("faulty", f'#!/bin/sh\nFAULT={kind}:file exec "{BUILT}/faulty/$@" 8<>countdown\n')
    os.chmod("faulty", 0o700)
    write("state/paper", "\n1700000000\t2\t500.0\t0.5\t1\t1\tann\t")
    with Server(start="./faulty") as server:
        server.add("dj")
        ask("/api/printer", {"printer": 1, "action": "pause"})
        token = state()["token"]
        sound, job_count = use_the_pages(token), 1
        for chance in itertools.count(1):
            left.value = chance
            try:
                assert use_the_pages(token) == sound, chance
                job_count += 1
            except RefusalError as refusal:
                assert any(cause in str(refusal) for cause in causes), chance
            if left.value > 0:
                break
        left.value = 0
        assert job_count < chance and state()["printers"][0]["waiting"] == job_count
    assert os.listdir("state/temporary") == []
    with Server():
        assert state()["printers"][0]["waiting"] == job_count


def test_names_forge_nothing_in_the_log_the_state_or_the_plotter_s_job(own_network, plotter):
    name = FORGERY + '"\\\nuser=root\t'
    printer = '<b>"\\&\'=1'
    with Server() as server:
        server.add("dj")
        for data in (PLOT, b"no plot"):
            outcome("dj", post(request(PRINT_JOB, "dj", name, user=name) + data)[1])
        ask("/api/print", {"basket": upload({name: PLOT}), "sheets": "0:1-", "printer": 1,
                           "version": VERSION, "user": name, "option:stamp": name})
        outcome("dj", 3)
        ask("/api/save-printer", {"printer": 1, "setting:printer-name": printer})
        assert b"cannot be printed" in send("/api/save-printer",
                                            {"printer": 1, "setting:printer-name": name})[1]
    with Server() as server:
        (told,) = state()["printers"]
        assert told["name"] == printer and len(told["jobs"]) == 3
        (total,) = json.loads(visit("/api/paper")[1])["totals"]
        (printable,) = {total["user"],
                        *(job[key] for job in told["jobs"] for key in ("name", "user"))}
        assert printable.isprintable() and printable.endswith('<forged>)/forged("\\?user=root?')
        table = visit("/paper.csv")[1]
        assert len(table.splitlines()) == 2
        assert_nothing_forged(table, Path("state/log").read_bytes(), *plotter.jobs(),
                              server.command("jobs").encode())
