"""Runs programs as a user would."""
import json
import os
import re
import shlex
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pytest import approx

from docs.generate.options import read_options

TOP = Path(__file__).resolve().parents[2]
BUILT = TOP / os.environ.get("BUILD_DIR", "build")
SAMPLES = TOP / "samples"


class Result(NamedTuple):
    status: int
    out: bytes
    err: str

    @property
    def text(self):
        return self.out.decode(errors="replace")


def run(command, *more, status=0, stdin=b"", **variables):
    """`command` is split as a shell would, and `more` is not. `status` may be None, for any."""
    words = [*shlex.split(command), *map(str, more)]
    settings = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    how = {"input": stdin} if isinstance(stdin, bytes) else {"stdin": stdin}
    ended = subprocess.run(words, capture_output=True, env=settings, timeout=300, **how)
    result = Result(ended.returncode, ended.stdout, ended.stderr.decode(errors="replace"))
    assert status is None or result.status == status, f"{shlex.join(words)}\n{result.err}"
    return result


def bash(script, **how):
    """For where the shell is the subject: documented commands, redirections and ulimit."""
    return run("bash -o pipefail -c", script, **how)


def start(command, *more, **how):
    """In the background. `how` is for Popen; messages go to a pipe unless it says otherwise."""
    return subprocess.Popen([*shlex.split(command), *map(str, more)],
                            **{"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, **how})


def finish(process):
    try:
        out, err = process.communicate(timeout=300)
    finally:
        process.kill()
    return Result(process.returncode, out or b"", (err or b"").decode(errors="replace"))


def side_by_side(function, *cases):
    """For cases that mostly wait. Each is a tuple of arguments."""
    with ThreadPoolExecutor(len(cases)) as pool:
        return list(pool.map(lambda case: function(*case), cases))


def assert_one_line(said, part):
    assert part in said and said.endswith("\n") and said.count("\n") == 1, said


def first_page(words, **how):
    """What `plotrip info` tells of it."""
    return json.loads(run(f"plotrip info --json {words}", **how).out)["files"][0]["pages"][0]


def assert_ink_mm(words, width_mm, height_mm, slack_mm):
    ink = first_page(words)["ink"]
    assert (ink["width_mm"], ink["height_mm"]) == approx((width_mm, height_mm), abs=slack_mm)


def version():
    return re.search(r"(?m)^VERSION := (.*)", (TOP / "Makefile").read_text())[1]


@cache
def option_table():
    return read_options(BUILT / "list-options")


@cache
def has_address_sanitizer():
    return b"__asan_init" in (BUILT / "plotrip").read_bytes()


def cups_folder(name):
    """`name` is datadir or serverbin."""
    return Path(run(f"cups-config --{name}").text.strip())


def ppd(model):
    return BUILT / "ppd" / f"plotrip-{model}.ppd"


def run_filter(program, model, options, file, **how):
    return run(program, 1, "user", "title", 1, options, file, PPD=ppd(model), **how)


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode("latin-1") if isinstance(content, str) else content)
    return path


def contents(folder):
    """Every file in it, hidden ones too."""
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in sorted(Path(folder).rglob("*")) if path.is_file()}


def edited(path, pattern, replacement):
    """Its text, in which the pattern must occur. ^ and $ are the ends of a line."""
    text, count = re.subn(pattern, replacement, path.read_text("latin-1"), flags=re.MULTILINE)
    assert count > 0, pattern
    return text


def without_provenance(data):
    return re.sub(rb"(?s)Plotrip output 1 [ -~]+ check=\w{32}.{0,4}", b"", data)


def wait_until(condition, what, pause=0.01):
    for _ in range(round(60 / pause)):
        if result := condition():
            return result
        time.sleep(pause)
    raise AssertionError(f"gave up waiting for {what}")
