"""Each fault, at chance after chance, in each command.

A run either gives just what a sound run gives, or fails with one message, and leaves only
files that are whole.
"""
import itertools
import os
import re
import signal
import socket
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.safety.commands import COMMANDS, Command, write_inputs
from tests.support.programs import BUILT, cups_folder, ppd, wait_until

OUT, ERR, WITNESS = 1, 2, 9


@pytest.fixture(autouse=True)
def inputs(folder):
    write_inputs()
    os.mkdir("work")
    os.chdir("work")


class Trial(NamedTuple):
    status: int
    err: str
    has_struck: bool
    out: bytes
    files: dict


class Runner:
    """Runs the faulty copy of a program, in a folder that is also its temporary one.

    There are thousands of runs, so all that can be is prepared once.
    """

    def __init__(self, command):
        self.words = command.words()
        self.program = str(BUILT / "faulty" / self.words[0])
        self.variables = {**os.environ, **command.variables, "SOURCE_DATE_EPOCH": "0",
                          "TMPDIR": os.getcwd(), "PATH": f"{BUILT}/faulty:{os.environ['PATH']}"}

    def run(self, fault, *output_actions, meanwhile=lambda child, err: None):
        kept = {number: os.memfd_create("kept") for number in (OUT, ERR, WITNESS)}
        child = os.posix_spawn(
            self.program, self.words, {**self.variables, "FAULT": fault},
            setsigdef=[signal.SIGPIPE],  # which Python ignores
            file_actions=[(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
                          (os.POSIX_SPAWN_DUP2, kept[OUT], OUT), *output_actions,
                          (os.POSIX_SPAWN_DUP2, kept[ERR], ERR),
                          (os.POSIX_SPAWN_DUP2, kept[WITNESS], WITNESS)])
        meanwhile(child, kept[ERR])
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        out, err, witness = (os.pread(each, os.fstat(each).st_size, 0) for each in kept.values())
        for descriptor in kept.values():
            os.close(descriptor)
        files = {name: Path(name).read_bytes() for name in os.listdir()}
        for name in files:
            os.unlink(name)
        assert not any("plotrip-" in name for name in files), f"{self.words} with {fault}"
        return Trial(status, err.decode(errors="replace"), bool(witness), out, files)


def is_as_sound(tried, sound):
    # A PDF holds the time of its making, and is compressed to a length that depends on it.
    if sound.startswith(b"%PDF"):
        return len(tried) + 16 > len(sound) and tried.endswith(b"%%EOF\n")
    return tried == sound


def assert_one_message(command, ended, message, fault=""):
    error_count = command.is_filter and message != "cancelled"
    assert (ended.status, ended.err.count(message), ended.err.count("ERROR: "),
            ended.err.count("Sanitizer")) == (command.failed_status, 1, error_count, 0), (
                command, fault, ended.err)


@pytest.mark.parametrize("kind, stride, message", [
    ("thread", 1, None),  # work goes on without it
    ("disk", 1, "No space left on device"),
    ("input", 1, "Input/output error"),
    ("memory", 1, "out of memory"),
    ("signal", 5, "cancelled"),
])
def test_a_fault_may_come_at_any_chance(kind, stride, message):
    struck_count = 0
    for number, command in enumerate(COMMANDS):
        runner = Runner(command)
        sound = runner.run("none")
        assert sound.status == command.sound_status, (command, sound.err)
        for chance in itertools.count(1 + number % stride, stride):
            fault = f"{kind}:{chance}"
            tried = runner.run(fault)
            if not tried.has_struck:
                break
            struck_count += 1
            context = (command, fault, tried.err)
            for name, data in tried.files.items():
                # A contact sheet tells of the input that failed.
                may_differ = tried.status != 0 and name.endswith(".html")
                assert may_differ or is_as_sound(data, sound.files[name]), (name, context)
            if tried.status != sound.status and message:
                assert_one_message(command, tried, message, fault)
            else:
                assert tried.status == sound.status, context
                assert tried.files.keys() == sound.files.keys(), context
                assert is_as_sound(tried.out, sound.out), context
    assert struck_count > 0


SCREEN = b"IN;SP1;PA0,0;OP;PD900,500;PU;SP0;"


def send_a_screen_and_stop(child, err):
    def port():
        return re.search(rb"listening on 127.0.0.1:(\d+)", os.pread(err, 999, 0))

    wait_until(lambda: port() or os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT),
               "the listener", 0.001)
    if port():
        with suppress(OSError), socket.create_connection(("127.0.0.1", int(port()[1]))) as wire:
            wire.sendall(SCREEN)
            wire.shutdown(socket.SHUT_WR)
            while wire.recv(99):
                continue
    os.kill(child, signal.SIGTERM)


LISTEN = Command("plotrip listen --port 0 -j 2 -r 20 --format ppm")


@pytest.mark.parametrize("kind, message", [
    ("thread", "out of memory"), ("disk", "No space left on device"), ("input", "was lost"),
    ("memory", "out of memory"), ("signal", None)])
def test_a_listener_keeps_the_bytes_and_the_picture_or_says_why_not(kind, message):
    def outcome(fault):
        tried = Runner(LISTEN).run(fault, meanwhile=send_a_screen_and_stop)
        return tried, {Path(name).suffix: data for name, data in tried.files.items()}

    sound = outcome("none")[1]
    assert sound[".plt"] == SCREEN and ".ppm" in sound
    for chance in itertools.count(1):
        tried, files = outcome(f"{kind}:{chance}")
        if not tried.has_struck:
            break
        context = (chance, tried)
        assert tried.status in (0, 1) and "Sanitizer" not in tried.err, context
        assert SCREEN.startswith(files.get(".plt", b"")), context
        if files.get(".plt") == SCREEN and ".ppm" in files:
            assert files == sound, context
        elif message:
            assert tried.err.count(message) == 1, context
            assert tried.status == 1 or files.get(".plt") == SCREEN or kind == "input", context
        else:
            assert files == {} and "hung up" not in tried.err, context
    assert chance > 1


def test_a_listener_goes_on_when_no_one_reads_its_names():
    unread, pipe = os.pipe()
    os.close(unread)
    tried = Runner(LISTEN).run("none", (os.POSIX_SPAWN_DUP2, pipe, OUT),
                               meanwhile=send_a_screen_and_stop)
    os.close(pipe)
    assert (tried.status, len(tried.files), tried.err.count("Broken pipe")) == (0, 2, 1)


@pytest.mark.parametrize("command", [each for each in COMMANDS if each.streams],
                         ids=lambda command: command.line)
def test_a_stream_may_be_closed_or_full(command):
    unread, pipe = os.pipe()
    os.close(unread)
    for action, message in [
            ((os.POSIX_SPAWN_DUP2, pipe, OUT),
             "lost the connection" if "topen" in command.line else "Broken pipe"),
            ((os.POSIX_SPAWN_OPEN, OUT, "/dev/full", os.O_WRONLY, 0), "No space left"),
            ((os.POSIX_SPAWN_CLOSE, OUT), "Bad file descriptor")]:
        assert_one_message(command, Runner(command).run("none", action), message)
    os.close(pipe)


def test_only_what_must_seek_needs_a_temporary_folder():
    for command in COMMANDS:
        if re.search("--format tiff|line.tif|deep.tif|line.ps|all.pdf|scans.prn|effects.svg",
                     command.line):
            assert_one_message(command, command.run("", status=1, TMPDIR="none"), "set TMPDIR")
        else:
            command.run("", TMPDIR="none")
        for name in os.listdir():
            os.unlink(name)
    finished = Command("hpgltopdf 1 user title 1 '' ../in/line.plt", is_filter=True,
                       variables={"PPD": ppd("raster"), "CUPS_SERVERBIN": cups_folder("serverbin")})
    assert_one_message(finished, finished.run(status=1, TMPDIR="none"), "TMPDIR")
