"""What the benchmarks share: running a program into a pipe, and printing tables."""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Mapping, Optional, Sequence, Union

Command = Sequence[Union[str, Path]]

MEMORY_LIMIT_KIB = 8 * 1024 * 1024


@dataclass(frozen=True)
class Run:
    cpu_s: float
    wall_s: float
    peak_mib: float
    output_bytes: int
    timed_out: bool


def drain(descriptor: int) -> int:
    """Empties a pipe without copying, so that the reader takes next to nothing of a core."""
    size = 0
    with open(os.devnull, "wb") as nowhere:
        while moved := os.splice(descriptor, nowhere.fileno(), 1 << 20):
            size += moved
    return size


def run(command: Command, environment: Optional[Mapping[str, str]] = None,
        timeout_s: int = 60) -> Run:
    """Runs a program with its output to a pipe. Any failure but a timeout ends the benchmark."""
    with tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryFile() as errors:
        # GNU time reads the peak, as a child of this process would inherit Python's.
        guarded = ["prlimit", f"--as={MEMORY_LIMIT_KIB * 1024}", "timeout", str(timeout_s),
                   *map(str, command)]
        start = time.perf_counter()
        with subprocess.Popen(["/usr/bin/time", "-f", "%M", "-o", usage.name, *guarded],
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors,
                              env={**os.environ, **(environment or {})}) as process:
            assert process.stdout
            size = drain(process.stdout.fileno())
            _, status, used = os.wait4(process.pid, 0)
            wall_s = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 124):
            errors.seek(0)
            sys.exit(f"{command[0]} failed: {errors.read()[-500:].decode(errors='replace')}")
        return Run(used.ru_utime + used.ru_stime, wall_s, int(usage.read().split()[-1]) / 1024,
                   size, process.returncode == 124)


def repeat(measure: Callable[[], Run], count: int, budget_s: float = 20) -> list[Run]:
    """Up to `count` runs; fewer, but at least one, if they outlast the budget."""
    runs = [measure()]
    while len(runs) < count and sum(each.wall_s for each in runs) + runs[0].wall_s < budget_s:
        runs.append(measure())
    return runs


def in_turns(commands: Sequence[Command], count: int, budget_s: float = 20) -> list[list[Run]]:
    """As repeat(), for programs that take turns, so that a busy spell slows them alike."""
    rounds: list[list[Run]] = []
    start = time.perf_counter()
    while len(rounds) < count and time.perf_counter() - start < budget_s:
        rounds.append([run(command) for command in commands])
    return [list(runs) for runs in zip(*rounds)]


def median_cpu_s(runs: Iterable[Run]) -> float:
    return statistics.median(each.cpu_s for each in runs)


def median_wall_s(runs: Iterable[Run]) -> float:
    return statistics.median(each.wall_s for each in runs)


def spread(values: Sequence[float], digits: int = 3) -> str:
    """The median, with half the range as a share of it."""
    middle = statistics.median(values)
    if len(values) == 1:
        return f"{middle:.{digits}f} (1 run)"
    return f"{middle:.{digits}f} ±{(max(values) - min(values)) / 2 / middle:.0%}"


def ghostpcl() -> Optional[str]:
    """The program that GPCL6 names, if any."""
    named = os.environ.get("GPCL6")
    if named and not shutil.which(named):
        sys.exit(f"GPCL6 is {named}, which cannot be run")
    return named or None


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] + ["--:"] * (len(head) - 1), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def without_other_build(text: str) -> str:
    """The manual compares with peers and the floor, so such columns and rows are left out."""
    lines, kept = [], []
    for line in text.splitlines():
        cells = line.split("|")
        if len(cells) > 1 and not kept:
            kept = [i for i, head in enumerate(cells) if "other build" not in head]
        if len(cells) == 1:
            kept = []
            lines.append(line)
        elif "other build" not in cells[1]:
            lines.append("|".join(cells[i] for i in kept))
    return "\n".join(lines)


def renew(page: Path, name: str, text: str) -> None:
    """Replaces what stands between a page's markers for one table."""
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        sys.exit(f"{page} has no markers for {name}")
    kept = without_other_build(text).strip()
    page.write_text(before + opening + f"\n{kept}\n\n" + closing + after)


# measure.py PAGE NAME COMMAND... renews a table with a command's output, if the page has it.
if __name__ == "__main__":
    output = subprocess.run(sys.argv[3:], check=True, stdout=subprocess.PIPE, text=True).stdout
    print(output)
    if f"<!-- {sys.argv[2]} -->" in Path(sys.argv[1]).read_text():
        renew(Path(sys.argv[1]), sys.argv[2], output)
