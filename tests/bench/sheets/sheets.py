#!/usr/bin/env python3
"""Times large sheets at 600 dpi, as PWG raster to a pipe. docs/performance.md has the method."""
import argparse
import os
import random
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Callable

import chart
import likeness
import measure
from long_plots import LONG_PLOTS, METRE
from measure import Command, Run, median_cpu_s, median_wall_s, spread, table
from workloads import MM, WORKLOADS, page

RUNS = int(os.environ.get("RUNS", "9"))
PEER_RUNS = 3
PEER_TIMEOUT_S = int(os.environ.get("PEER_TIMEOUT", "90"))
NAMES = ["long-lines", "wide-lines", "curves", "cad", "roll", "grid", "fills", "hatch", "contours",
         "notes", "ortho", "halftone"]
DRAWINGS = NAMES[:-2]
TITLES = {"mono": "1-bit", "rgb": "sRGB"}
PEER_COLORS = {"mono": ["-dcupsColorSpace=3", "-dcupsBitsPerColor=1"],
               "rgb": ["-dcupsColorSpace=19", "-dcupsBitsPerColor=8"]}
PEER_MEMORIES = [["-dMaxBitmap=2000000000"], []]
NO_GHOSTPCL = "GhostPCL is missing: set GPCL6 to its `gpcl6` program to compare with it.\n\n"


def cpu(runs: list[Run]) -> str:
    return f"over {runs[0].cpu_s:.0f}" if runs[0].timed_out else spread([r.cpu_s for r in runs])


def least_cpu_s(runs: list[Run]) -> float:
    """For commands that ran equally often: a busy host only ever adds time."""
    return min(run.cpu_s for run in runs)


def ratio(theirs: list[Run], our_s: float, of: Callable[[list[Run]], float] = median_cpu_s) -> str:
    return ("over " if theirs[0].timed_out else "") + f"{of(theirs) / our_s:.1f}"


def paired_ratio(others: list[list[Run]], ours: list[Run]) -> str:
    """The median over runs that took turns with the other build, if there is one."""
    return f"{statistics.median(a.cpu_s / b.cpu_s for a, b in zip(others[0], ours)):.1f}" if others else "-"


class Bench:
    def __init__(self, build: Path, folder: Path, corpus: Path | None, other: Path | None) -> None:
        self.build, self.folder, self.corpus, self.other = build, folder, corpus, other
        self.gpcl6 = measure.ghostpcl()
        self.ratios: dict[str, dict[str, float]] = {}

    @cache
    def plot(self, name: str, seed: int = 1, times: int = 1) -> Path:
        path = self.folder / f"{name}-{seed}-{times}.plt"
        path.write_text(WORKLOADS[name](random.Random(seed), times), encoding="latin-1", newline="")
        return path

    @cache
    def long_plot(self, name: str, metres: int = 0) -> Path:
        path = self.folder / f"{name}-{metres}m.plt"
        path.write_text(LONG_PLOTS[name](random.Random(1), *([metres * METRE] if metres else [])),
                        encoding="latin-1", newline="")
        return path

    def command(self, plot: Path, color: str = "mono", threads: int = 1, *extra: str) -> Command:
        return [self.build / "plotrip", "-j", str(threads), "-r", "600", "--format", "pwg",
                "--color", color, *extra, "-o", "-", plot]

    @cache
    def ours(self, plot: Path, color: str = "mono") -> list[Run]:
        return measure.in_turns([self.command(plot, color)], RUNS)[0]

    @cache
    def ghostpcl(self, plot: Path, color: str = "mono") -> list[Run]:
        """At the better of its memory settings. The second may take no longer than the first."""
        def once(memory: list[str], timeout_s: int) -> Run:
            return measure.run([str(self.gpcl6), "-lRTL", "-dNOPAUSE", "-sDEVICE=pwgraster",
                                "-r600", *PEER_COLORS[color], *memory, "-o", "-", plot],
                               timeout_s=timeout_s)
        tries = [once(PEER_MEMORIES[0], PEER_TIMEOUT_S)]
        tries.append(once(PEER_MEMORIES[1], min(PEER_TIMEOUT_S, int(tries[0].wall_s) + 1)))
        best = min((0, 1), key=lambda i: (tries[i].timed_out, tries[i].cpu_s))
        more = PEER_RUNS - 1 if tries[best].wall_s < 4 else 0
        return [tries[best]] + [once(PEER_MEMORIES[best], PEER_TIMEOUT_S) for _ in range(more)]

    def filter_command(self, plot: Path, options: str) -> Command:
        return ["env", f"PPD={self.build}/ppd/plotrip-raster.ppd", self.build / "hpgltoraster",
                "1", "user", "title", "1", f"ColorModel=Black roll=36in {options}", plot]

    def beside_other(self, *commands: Command) -> tuple[list[list[Run]], str]:
        """Their runs, and how many times faster the first is than with the other build."""
        others = [[self.other / "plotrip", *commands[0][1:]]] if self.other else []
        runs = measure.in_turns([*commands, *others], RUNS, budget_s=10)
        gain = ratio(runs[-1], least_cpu_s(runs[0]), least_cpu_s) if others else "-"
        return runs[:len(commands)], gain

    def speed(self, color: str) -> str:
        rows = []
        for name in NAMES:
            plot = self.plot(name)
            (one, two), gain = self.beside_other(*(self.command(plot, color, j) for j in (1, 2)))
            against = ["-"] * 2
            if self.gpcl6:
                peer = self.ghostpcl(plot, color)
                against = [ratio(peer, median_cpu_s(one)),
                           ratio(peer, median_wall_s(two), median_wall_s)]
                self.ratios.setdefault(TITLES[color], {})[name] = (median_cpu_s(peer) /
                                                                   median_cpu_s(one))
            rows.append([name, cpu(one), f"**{against[0]}**", against[1], gain,
                         f"{median_wall_s(one) / median_wall_s(two):.2f}",
                         f"{median_cpu_s(one) / self.pipe_s(one[0].output_bytes):.0f}",
                         f"{max(r.peak_mib for r in one + two):.0f}"])
        return ("" if self.gpcl6 else NO_GHOSTPCL) + table(
            [TITLES[color], "CPU s", "Times GhostPCL", "The same in wall time, two threads",
             "Times the other build", "Two threads over one", "Over the floor", "Peak MiB"], rows)

    def long(self) -> str:
        """Down the roll, except beside GhostPCL, which lays every sheet with its long side across."""
        jobs: list[tuple[str, int, str, list[str]]] = [(name, 0, "", []) for name in LONG_PLOTS]
        jobs += [("well-log", metres, f", {metres} m", []) for metres in (8, 80)]
        jobs += [(name, 0, title, options) for name in ("lofting", "marker") for title, options in (
            (", 1200 dpi", ["-r", "1200"]), (", RTL", ["--format", "rtl"]), (", sRGB", ["--color", "rgb"]),
            (", PNG", ["--format", "png"]), (", TIFF", ["--format", "tiff"]))]
        rows = []
        for name, metres, title, options in jobs:
            plot = self.long_plot(name, metres)
            arguments = self.command(plot, "mono", 1, "--rotate", "90", *options)[1:]
            ours, *other = measure.in_turns([[build / "plotrip", *arguments]
                                             for build in (self.build, self.other) if build], RUNS)
            against = (ratio(self.ghostpcl(plot), median_cpu_s(self.ours(plot)))
                       if self.gpcl6 and not title else "-")
            rows.append([name + title, cpu(ours), against, paired_ratio(other, ours),
                         f"{max(r.peak_mib for r in ours):.0f}"])
        return table(["Long plot", "CPU s", "Times GhostPCL, both unturned", "Times the other build", "Peak MiB"], rows)

    def portable(self) -> str:
        """Both builds' probes, held to portable code."""
        rows = []
        for name in ("lofting", "marker"):
            commands = [["env", "PROBE_SIMD=1", build / "bench-probe",
                         *self.command(self.long_plot(name), "mono", 1, "--rotate", "90")[1:]]
                        for build in (self.build, self.other) if build and (build / "bench-probe").exists()]
            ours, *other = measure.in_turns(commands, RUNS, budget_s=10)
            rows.append([name, cpu(ours), paired_ratio(other, ours)])
        return table(["In portable code", "CPU s", "Times the other build"], rows)

    def documents(self) -> str:
        rows = []
        for name in ("cad", "contours", "ortho"):
            plot = self.plot(name)
            peer = [measure.run([self.gpcl6, "-lRTL", "-dNOPAUSE", "-sDEVICE=pdfwrite", "-o", "-",
                                 plot], timeout_s=PEER_TIMEOUT_S)] if self.gpcl6 else None
            for form, *options in ["pdf"], ["svg"], ["png", "-r", "150", "--antialias", "on"]:
                (ours,), gain = self.beside_other(
                    [self.build / "plotrip", "-j", "1", "--format", form, *options, "-o", "-", plot])
                rows.append([f"{name} to {form.upper()}", cpu(ours),
                             f"{ours[0].output_bytes / 1e6:.1f}",
                             ratio(peer, median_cpu_s(ours)) if peer and form != "png" else "-", gain])
        return table(["Job", "CPU s", "MB", "Times GhostPCL's `pdfwrite`", "Times the other build"],
                     rows)

    def levels(self) -> str:
        """An instruction set that the processor lacks gives the one below it."""
        rows = []
        for name in DRAWINGS:
            commands = [["env", f"PROBE_SIMD={level}", self.build / "bench-probe",
                         *self.command(self.plot(name))[1:]] for level in (3, 2, 1)]
            best, *others = map(least_cpu_s, measure.in_turns(commands, RUNS, budget_s=10))
            rows.append([f"{other / best:.2f}" for other in others])
        return table(["Time over that of AVX-512, 1-bit", *DRAWINGS],
                     [[title, *row] for title, row in zip(("AVX2", "Portable"), zip(*rows))])

    def probe(self, plot: Path, word: bytes, *extra: str) -> list[int]:
        command = [self.build / "bench-probe", *self.command(plot, "mono", 1, *extra)[1:]]
        notes = subprocess.run(command, env={**os.environ, "PROBE_WAYS": "1"},
                               stdout=subprocess.DEVNULL, stderr=subprocess.PIPE).stderr
        return [int(n) for n in re.findall(rb"^%s (\d+)$" % word, notes, re.MULTILINE)]

    def shares(self) -> str:
        groups = {name: [self.probe(self.long_plot(name), b"bands", "--rotate", "90")] for name in LONG_PLOTS}
        real = [c for path in (self.corpus.iterdir() if self.corpus else ()) if (c := self.probe(path, b"bands"))]
        rows = []
        for name, counts in {f"{len(real)} real files": real, **groups}.items():
            if counts:
                all_rows, run_rows, runs, replayed = map(sum, zip(*counts))
                rows.append([name, f"{100 * run_rows / all_rows:.1f}", f"{100 * replayed / max(runs, 1):.1f}"])
        return table(["Plots", "% of rows in bands of runs", "% of their edges' runs replayed"], rows)

    def ways(self) -> str:
        groups = {name: [self.plot(name)] for name in ("long-lines", "cad", "hatch", "notes")}
        rows = []
        for name, plots in {"real files": sorted(self.corpus.iterdir()) if self.corpus else [],
                            **groups}.items():
            counts = [c for plot in plots if (c := self.probe(plot, b"runs"))]
            sums = [sum(way) for way in zip(*counts)]
            if sums:
                rows.append([f"{len(counts)} {name}" if len(plots) > 1 else name,
                             *(f"{100 * n / sum(sums):.1f}" for n in sums)])
        return table(["% of runs", "Packed edge", "Quads", "Period masks", "Conic walk", "Sprites",
                      "Boxes", "Spans"], rows)

    def hp2xx(self) -> str:
        if not shutil.which("hp2xx"):
            return "hp2xx is missing: `make deps` installs it.\n"
        rows = []
        for name in NAMES[:4]:
            command: Command = ["hp2xx", "-q", "-t", "-m", "pbm", "-d", "600", "-s",
                                self.folder / "swap", "-f", "-", self.plot(name)]
            peer = measure.repeat(lambda: measure.run(command), PEER_RUNS, budget_s=8)
            ours = self.ours(self.plot(name))
            rows.append([name, cpu(peer), ratio(peer, median_cpu_s(ours))])
        return table(["1-bit", "hp2xx to PBM, CPU s", "Ratio"], rows)

    def pictures(self) -> str:
        if not self.gpcl6 and not shutil.which("hp2xx"):
            return NO_GHOSTPCL
        rows = [[name, *(f"{share:.2%}" for share in
                         likeness.compare(self.build / "plotrip", self.gpcl6, self.plot(name)))]
                for name in (NAMES[:7] if self.gpcl6 else NAMES[:2])]
        return table(["GhostPCL" if self.gpcl6 else "hp2xx", "Our ink near its ink",
                      "Its ink near ours", "Our ink, of its"], rows)

    def growth(self) -> str:
        rows = []
        for name in DRAWINGS:
            row = [name]
            for color in TITLES:
                small, large = measure.in_turns(
                    [self.command(self.plot(name, 1, times), color) for times in (1, 10)], 3)
                row += [f"{median_cpu_s(large) / median_cpu_s(small):.1f}",
                        f"{max(r.peak_mib for r in large):.0f}"]
            rows.append(row)
        return table(["Ten times the marks", "1-bit, times the time", "Peak MiB",
                      "sRGB, times the time", "Peak MiB"], rows)

    def first_ink_s(self) -> float:
        """Blank rows take little room, so ink is on its way once more has come than they could."""
        start = time.perf_counter()
        with subprocess.Popen(list(map(str, self.filter_command(self.plot("roll"),
                                                                "Resolution=600dpi"))),
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            assert process.stdout
            process.stdout.read(16384)
            elapsed = time.perf_counter() - start
            process.stdout.read()
        return elapsed

    def latency(self) -> str:
        rows = []
        for name in ("roll", "grid"):
            runs, ours = measure.in_turns([self.filter_command(self.plot(name), "Resolution=600dpi"),
                                           self.command(self.plot(name), "mono", 2)], RUNS)
            rows.append([f"`{name}` down a 36 inch roll through `hpgltoraster`, over `plotrip`",
                         f"{median_cpu_s(runs) / median_cpu_s(ours):.2f} in CPU time, "
                         f"{median_wall_s(runs) / median_wall_s(ours):.2f} in wall time, for "
                         f"{runs[0].output_bytes / ours[0].output_bytes:.1f} times the bytes"])
        rows.append(["`roll` through the filter, to its first inked rows, ms",
                     spread([1000 * self.first_ink_s() for _ in range(RUNS)], 0)])
        empty = self.folder / "empty.plt"
        empty.write_text(page((30_000 * MM, 914 * MM), iter(
            ["PU400,400;EA1199600,36160;PU4000,4000;LBThirty metres\x03PU600000,18000;CI4000;"])))
        runs = measure.repeat(lambda: measure.run(self.filter_command(empty, "Resolution=1200dpi")),
                              RUNS)
        rows.append(["a frame, a label and a circle on 36 inches by 30 m at 1200 dpi, wall s",
                     spread([r.wall_s for r in runs])])
        for form in ("pwg", "png"):
            rows.append([f"`samples/bracket.plt` (A4) to {form.upper()} at 300 dpi, whole process, ms",
                         spread([1000 * self.small_s(form) for _ in range(31)], 1)])
        return table(["Case", "Measured"], rows)

    def small_s(self, form: str) -> float:
        start = time.perf_counter()
        subprocess.run([self.build / "plotrip", "--format", form, "-o", "-", "samples/bracket.plt"],
                       stdout=subprocess.PIPE, check=True)
        return time.perf_counter() - start

    def algorithms(self) -> str:
        names = ["bresenham", "run-length", "brdc", "period", "auto"]
        rows = []
        for plot in ("lofting", "marker", "rails"):
            commands = [self.command(self.long_plot(plot), "mono", 1, "--line-algorithm", name,
                                     "--rotate", "90") for name in names]
            rows.append([plot, *map(cpu, measure.in_turns(commands, RUNS, budget_s=10))])
        return table(["Whole job, 1-bit, CPU s", *(f"`{name}`" for name in names)], rows)

    def stages(self) -> str:
        return table(["CPU ms", "Read", "Paint 1-bit", "Encode 1-bit",
                      "Paint sRGB", "Encode sRGB"],
                     [[name, *subprocess.run([self.build / "bench-stages", self.plot(name)], check=True,
                                             stdout=subprocess.PIPE, text=True).stdout.split()]
                      for name in DRAWINGS])

    @staticmethod
    def pipe_s(size: int) -> float:
        """What it takes only to write so many bytes to the same pipe."""
        command = ["python3", "-c", "import os,fcntl,sys,time\n"
                   "fcntl.fcntl(1,fcntl.F_SETPIPE_SZ,1<<20);b=bytes(1)*(1<<19);t=time.process_time()\n"
                   f"for _ in range({size}>>19):os.write(1,b)\n"
                   "print(time.process_time()-t,file=sys.stderr)"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            assert process.stdout and process.stderr
            measure.drain(process.stdout.fileno())
            return float(process.stderr.read())

    def others(self) -> str:
        """Another seed, and the largest real files that GhostPCL reads."""
        plots = [(f"{name}, seed 2", self.plot(name, 2)) for name in DRAWINGS]
        if self.corpus:
            files = sorted(self.corpus.iterdir(), key=lambda path: -path.stat().st_size)
            plots += [(path.name, path) for path in files[:12]
                      if re.search(rb"BP[^\x03]{0,200}PS\d{5}", path.read_bytes()[:2000])]
        rows = []
        for title, plot in plots:
            (ours,), gain = self.beside_other(self.command(plot))
            peer = self.ghostpcl(plot) if self.gpcl6 else None
            # A peer that runs so long on a small real file has hung, which is no measure of speed.
            rows.append([title, cpu(ours), cpu(peer) if peer else "-",
                         ratio(peer, median_cpu_s(ours)) if peer and not peer[0].timed_out else "-",
                         gain])
        return table(["1-bit", "Plotrip, CPU s", "GhostPCL, CPU s", "Ratio", "Times the other build"],
                     rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("only", nargs="*")
    parser.add_argument("--update", type=Path, help="the page whose tables are renewed")
    parser.add_argument("--corpus", type=Path)
    parser.add_argument("--other", type=Path, help="the folder of another build's programs")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.build, Path(folder), args.corpus, args.other)
        tables: dict[str, Callable[[], str]] = {
            "mono": lambda: bench.speed("mono"), "rgb": lambda: bench.speed("rgb"),
            "documents": bench.documents, "levels": bench.levels, "ways": bench.ways,
            "long": bench.long, "portable": bench.portable, "shares": bench.shares, "hp2xx": bench.hp2xx,
            "pictures": bench.pictures, "growth": bench.growth,
            "latency": bench.latency, "algorithms": bench.algorithms, "stages": bench.stages,
            "others": bench.others}
        for name in args.only or tables:
            text = tables[name]()
            print(f"## {name}\n\n{text}", flush=True)
            for doc in (args.update, args.update.with_name("algorithms.md")) if args.update else ():
                if f"<!-- {name} -->" in doc.read_text():
                    measure.renew(doc, name, text)
        if args.update and len(bench.ratios) == len(TITLES):
            (args.update.parent / "images" / "speed.svg").write_text(chart.bars(bench.ratios))


if __name__ == "__main__":
    main()
