#!/usr/bin/env python3
"""Measures the ordering of pen strokes: pen.py PLOTRIP FOLDER

Travel is added up here from the HP-GL that was written, and not taken from the program's report.
The peer is the same program with --optimize off. The status is 1 if a target on travel is missed.
"""
import math
import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

import measure
import workloads

UNITS_PER_METRE = 40_000
STROKE_COUNT = 1_000_000
LEAST_CAD_SAVING = 0.9
PLOTTER = ["--format", "hpgl", "--plotter", "7585", "--page", "A0", "--fit"]
CUTTER = ["--format", "hpgl", "--plotter", "cutter", "--roll", "1m", "--blade-offset", "0"]


@dataclass
class Cost:
    travel_m: float = 0
    lifts: int = 0
    changes: int = 0

    def add_sheet(self, text: str) -> None:
        position = (0, 0)
        for mnemonic, parameters in re.findall(r"(PU|PD|SP)([-\d,]+);", text):
            if mnemonic == "SP":
                self.changes += parameters != "0"
                continue
            x, y = map(int, parameters.split(",")[-2:])
            if mnemonic == "PU":
                self.travel_m += math.dist(position, (x, y)) / UNITS_PER_METRE
                self.lifts += 1
            position = (x, y)


def cost_of(plotrip: str, plot: Path, optimize: str) -> Cost | None:
    """None for a file that is refused."""
    with tempfile.TemporaryDirectory() as folder:
        command = [plotrip, *PLOTTER, "--optimize", optimize, "-o", f"{folder}/%d", str(plot)]
        if subprocess.run(command, stderr=subprocess.DEVNULL, check=False).returncode != 0:
            return None
        cost = Cost()
        for sheet in Path(folder).iterdir():
            cost.add_sheet(sheet.read_text())
        return cost


def saving(before: Cost, after: Cost) -> float:
    return 1 - after.travel_m / before.travel_m if before.travel_m else 0


def row(name: str, before: Cost, after: Cost) -> list[str]:
    return [name, f"{before.travel_m:,.1f}", f"{after.travel_m:,.1f}",
            f"{saving(before, after):.1%}", f"{before.lifts:,} to {after.lifts:,}",
            f"{before.changes:,} to {after.changes:,}"]


def total(costs: list[Cost]) -> Cost:
    return Cost(sum(cost.travel_m for cost in costs), sum(cost.lifts for cost in costs),
                sum(cost.changes for cost in costs))


def report_travel(plotrip: str, cad: Path, folder: Path) -> bool:
    pairs: dict[Path, tuple[Cost, Cost]] = {}
    for plot in [cad, *sorted(path for path in folder.rglob("*") if path.is_file())]:
        before = cost_of(plotrip, plot, "off")
        if before is not None:
            pairs[plot] = (before, cost_of(plotrip, plot, "on") or sys.exit(f"{plot} failed"))
    cad_pair = pairs.pop(cad)
    befores, afters = [pair[0] for pair in pairs.values()], [pair[1] for pair in pairs.values()]
    print(measure.table(
        ["Plot", "Travel before, m", "After, m", "Saved", "Lifts", "Pen changes"],
        [row("cad", *cad_pair), row(f"{len(pairs)} other plots", total(befores),
                                    total(afters))]))
    worse = [row(plot.name, *pair) for plot, pair in pairs.items() if saving(*pair) < -1e-9]
    print(f"Plots whose travel grew: {len(worse)}\n")
    if worse:
        print(measure.table(["Plot", "Before, m", "After, m", "Saved", "Lifts", "Changes"], worse))
    return saving(*cad_pair) >= LEAST_CAD_SAVING and not worse


def scattered(r: random.Random) -> Iterator[str]:
    while True:
        x, y = workloads.point(r, workloads.A0)
        yield f"PU{x},{y};PD{x + r.randrange(1, 60)},{y + r.randrange(-60, 60)};"


def clustered(r: random.Random) -> Iterator[str]:
    centres = [workloads.point(r, workloads.A0, 4000) for _ in range(20)]
    while True:
        x, y = (round(r.gauss(middle, 500)) for middle in r.choice(centres))
        yield f"PU{x},{y};PD{x + r.randrange(1, 60)},{y + r.randrange(-60, 60)};"


def contours(r: random.Random) -> Iterator[str]:
    while True:
        x, y = workloads.point(r, workloads.A0)
        yield f"PU{x},{y};ER{r.randrange(8, 90)},{r.randrange(8, 90)};"


def time_row(plotrip: str, plot: Path, strokes: Callable[[random.Random], Iterator[str]],
             device: list[str]) -> list[str]:
    made = strokes(random.Random(1))
    plot.write_text(workloads.page(workloads.A0, (next(made) for _ in range(STROKE_COUNT))))

    def runs(optimize: str) -> list[measure.Run]:
        command: measure.Command = [plotrip, *device, "--optimize", optimize, "-o", "-", plot]
        return measure.repeat(lambda: measure.run(command), 3)

    ordered, given = runs("on"), runs("off")
    return [f"{strokes.__name__}, {device[3]}", measure.spread([run.wall_s for run in ordered], 2),
            measure.spread([run.wall_s for run in given], 2),
            f"{measure.median_wall_s(ordered) / measure.median_wall_s(given):.1f}",
            f"{max(run.peak_mib for run in ordered):.0f}"]


def weld_row(plotrip: str, plot: Path, name: str, pitch: tuple[int, int], plate: bool) -> list[str]:
    """Letters of 24 points, about 8 mm high, in a block."""
    def seconds(count: int) -> float:
        across = round(math.sqrt(count))
        letters = "".join(
            f"SP{0 if plate else 1};PU{400 + i % across * pitch[0]},{400 + i // across * pitch[1]};"
            "PM0;CI160,23;CI70,45;PM2;FP;" for i in range(count))
        side = 800 + across * max(pitch)
        plot.write_text(f"BP;IN;TR0;{f'SP1;PU0,0;RA{side},{side};' * plate}{letters}")
        return measure.median_cpu_s(measure.repeat(
            lambda: measure.run([plotrip, *CUTTER, "-o", "-", plot]), 7))
    few, many = seconds(1000), seconds(10000)
    return [name, f"{few:.3f}", f"{many:.3f}", f"{many / few:.1f}"]


def main() -> int:
    plotrip, folder = sys.argv[1], Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as scratch:
        plot = Path(scratch, "plot.plt")
        plot.write_text(workloads.cad(random.Random(1), 1))
        print("Pen-up travel, on a 7585 with A0:\n")
        is_met = report_travel(plotrip, plot, folder)
        print("A million strokes, from reading to the last byte written. The "
              "cutter has no blade offset:\n")
        print(measure.table(
            ["Strokes", "Ordered, s", "Not ordered, s", "Ratio", "Peak MiB"],
            [time_row(plotrip, plot, scattered, PLOTTER),
             time_row(plotrip, plot, clustered, PLOTTER),
             time_row(plotrip, plot, contours, CUTTER)]))
        print("Filled letters for a blade, in CPU seconds:\n")
        print(measure.table(
            ["Letters", "1,000", "10,000", "Ratio"],
            [weld_row(plotrip, plot, "overlapping in rows", (270, 350), False),
             weld_row(plotrip, plot, "overlapping all round", (270, 270), False),
             weld_row(plotrip, plot, "knocked out of a plate", (350, 350), True)]))
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
