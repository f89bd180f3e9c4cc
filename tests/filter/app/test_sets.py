"""Uploads and their limits, sets as jobs, and the paper that jobs took."""
import csv
import io
import os
import re
import time
from pathlib import Path

import pytest

from tests.support.ipp_client import PRINT_JOB, post, request
from tests.support.programs import run, wait_until
from tests.support.server import PAUSE, Plotter, Server, outcome, pages_of
from tests.support.site import ask, layout_of, send, send_file, state, upload, visit


def square(side_mm):
    return b"BP;IN;PS8000,8000;SP1;PW0;PA400,400;ER%d,%d;PG;" % (40 * side_mm, 40 * side_mm)


def sides_mm(rtl):
    return [round(page["ink"]["width_mm"]) for page in pages_of(rtl)]


def print_set(basket, sheets, **more):
    return send("/api/print", {"basket": basket, "sheets": sheets, "printer": 1,
                               "version": state()["printers"][0]["version"], **more})


def test_a_set_keeps_its_order_through_a_crash_and_can_be_printed_again(own_network):
    with Server() as server:
        server.add("dj")
        basket = upload({"a.plt": square(10) + square(20) + square(30), "b.plt": square(40)})
        assert print_set(basket, "0:3- 1:1- 0:1-1")[0] == 200
        server.process.kill()
    with Plotter() as plotter:
        with Server():
            assert send("/api/layout", {"basket": basket, "sheets": "0:1-"})[0] == 410
            assert sides_mm(plotter.job(1)) == [30, 40, 10]
            outcome("dj", 1)
        with Server():
            ask("/api/job", {"printer": 1, "job": 1, "action": "again"})
            assert plotter.job(2) == plotter.job(1)


def test_a_file_is_kept_for_a_day(own_network):
    with Plotter(), Server() as server:
        server.add("dj")
        outcome("dj", post(request(PRINT_JOB, "dj") + square(10))[1])
    record = Path("state/printers/1/1.completed")
    record.write_text(re.sub(r"ended-s=\d+", f"ended-s={int(time.time()) - 24 * 3600 - 1}",
                             record.read_text()))
    assert "1.kept" in os.listdir(record.parent)
    with Server():
        wait_until(lambda: "1.kept" not in os.listdir(record.parent), "the file to go")
        status, answer = send("/api/job", {"printer": 1, "job": 1, "action": "again"})
        assert status == 400 and b"no longer kept" in answer


def test_nothing_is_printed_on_a_roll_that_the_page_did_not_show(server):
    server.add("dj")
    basket, version = upload({"a.plt": square(10)}), state()["printers"][0]["version"]
    server.command("modify", "-d", "dj", "-o", "media-ready=roll_current_420x0mm")
    assert b"just changed" in print_set(basket, "0:1-", version=version)[1]
    assert state()["printers"][0]["jobs"] == []


def test_a_previewed_job_is_held_when_smaller_paper_is_loaded(server):
    server.add("dj")
    print_set(upload({"a.plt": square(180)}), "0:1-")
    post(request(PRINT_JOB, "dj") + square(180))
    server.command("modify", "-d", "dj", "-o", "media-ready=roll_current_150x0mm")
    visit("/api/job-picture?printer=1&job=1")
    jobs = state()["printers"][0]["jobs"]
    assert [job["state"] for job in jobs] == ["held", "waiting"]
    assert "smaller paper" in jobs[0]["message"] and "shrunk to" in jobs[0]["warning"]


def test_the_page_s_own_list_of_sheets_overrules_defaults_and_is_printed_once(server, plotter):
    server.add("dj")
    server.command("modify", "-d", "dj", "-o", "pages=2", "-o", "page-ranges=1")
    basket = upload({"bad.tif": b"II*\0 damaged", "a.plt": square(10) + square(20)})
    assert [(page["sheets"][0]["part"], page["sheets"][0]["page"])
            for page in layout_of(basket, "0:1- 1:1-", 1)["pages"]] == [(1, 1), (1, 2)]
    assert [print_set(basket, "1:1-")[0] for _ in "12"] == [200, 410]
    assert sides_mm(plotter.job(1)) == [10, 20]


def test_wrong_uploads_are_refused_with_their_reason(server):
    basket = upload({"a.plt": square(10)})
    for size, reason in ((0, b"empty"), (5 << 30, b"4096 MiB"), (-1, b"4096 MiB")):
        assert reason in send("/api/announce", {"basket": basket, "size": size})[1]
    for data in (b"short", b"far too long"):
        place = ask("/api/announce", {"basket": basket, "size": 9})
        assert b"only in part" in send_file(place, data)[1]
        assert send("/api/layout", {"basket": basket, "sheets": f"{place['file']}:1-"})[0] == 400
    assert send_file({"basket": basket, "file": 0}, square(20))[0] == 400
    for sheets in ("", "0", "0:", "0:x", "7:1-", "-1:1-"):
        assert send("/api/layout", {"basket": basket, "sheets": sheets})[0] == 400, sheets
    assert b"no option" in send("/api/layout", {
        "basket": basket, "sheets": "0:1-", "option:is-test-page": "1"})[1]
    number = layout_of(basket, "0:1-")["layout"]
    for part in ("page=9&right=9&bottom=9&pixels=9", "right=nan&bottom=9&pixels=9", "pixels=0"):
        assert visit(f"/api/picture?basket={basket}&layout={number}&{part}")[0] == 400
    run("pngcheck -q", stdin=visit(f"/api/picture?basket={basket}&layout={number}&right=1e300"
                                   "&bottom=1e-9&pixels=4000000000")[1])


def test_uploads_that_are_left_behind_give_way(server):
    # A server that has only just started has yet to open some of what it keeps open.
    first = upload({"a.plt": square(10)})
    ask("/api/layout", {"basket": first, "sheets": "0:1-"})
    ask("/api/discard", {"basket": first})
    before = server.descriptor_count()
    baskets = [upload({"a.plt": square(10)}) for _ in range(25)]
    assert [send("/api/layout", {"basket": basket, "sheets": "0:1-"})[0] for basket in baskets] \
        == [410] * 5 + [200] * 20
    for basket in baskets[5:]:
        ask("/api/discard", {"basket": basket})
    wait_until(lambda: server.descriptor_count() <= before, "the files to be closed", PAUSE)


def test_paper_is_added_up_by_person_and_month_and_no_cell_is_a_formula(server, plotter):
    server.add("dj")
    Path("state/paper").write_text("\n1700000000\t2\t500.0\t0.5\t1\t1\tann\t\n1700000000\t9\t9")
    users = ["ann", "ann", '=1+1', ' @x;+2,"-3', "\uff1d1"]
    for user in users:
        outcome("dj", post(request(PRINT_JOB, "dj", user=user) + square(10) * 2)[1])
    outcome("dj", post(request(PRINT_JOB, "dj", user="bob") + b"no plot")[1])
    text = visit("/paper.csv")[1].decode("utf-8-sig")
    rows = {(row["month"], row["person"]): row for row in csv.DictReader(io.StringIO(text))}
    assert len(rows) == 5 and rows["2023-11", "ann"]["length_m"] == "0.500"
    row = rows[time.strftime("%Y-%m"), "ann"]
    # Each page is 200 mm and two margins of 5, on a roll of 44 inches.
    assert list(row.values())[2:] == ["2", "4", "0.840", f"{0.84 * 1.1176:.3f}"]
    assert not re.search(r'(^|[,;])[ "]*[=+@\uff1d-]', text, re.M)


def test_the_test_page_is_at_true_scale_whatever_the_defaults(server, plotter):
    server.add("dj")
    ask("/api/printer", {"printer": 1, "action": "test-page"})
    plain = plotter.job(1)
    for default in ("scale=50%", "print-scaling=fit", "media=A5", "copies=3", "mirror=on"):
        server.command("modify", "-d", "dj", "-o", default)
    ask("/api/printer", {"printer": 1, "action": "test-page"})
    assert plotter.job(2) == plain
    assert pages_of(plain)[0]["ink"]["width_mm"] == pytest.approx(250, abs=0.5)
