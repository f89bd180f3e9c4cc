"""scans.py BUILD [OTHER]: time and memory for large scans, beside another build."""
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Run, run, table

A3_MM, A0_MM = (297, 420), (841, 1189)
# Paper with a grain, as a scanner gives it.
PAPER = bytes(224 + level % 24 for level in range(256))


def write_scan(path: Path, size_mm: tuple[int, int], dpi: int) -> Path:
    """A colour JPEG of ruled paper."""
    width, height = (round(side * dpi / 25.4) for side in size_mm)
    chance = random.Random(1)
    grain = bytearray(chance.randbytes(6 * width + 300000).translate(PAPER))
    with path.open("wb") as out, subprocess.Popen(
            ["pnmtojpeg", "-quality", "85", "-density", f"{dpi}x{dpi}dpi"],
            stdin=subprocess.PIPE, stdout=out) as coder:
        assert coder.stdin
        coder.stdin.write(b"P6 %d %d 255\n" % (width, height))
        for y in range(height):
            start = chance.randrange(len(grain) - 3 * width)
            row = grain[start:start + 3 * width]
            for x in range(y % 400, width - 4, 400):
                row[3 * x:3 * x + 12] = b"\x30\x30\x90" * 4
            coder.stdin.write(row)
    return path


def write_driver_job(path: Path, build: Path) -> Path:
    """Thirty A1 sheets of a few lines, as a driver sends them: RTL in 24 bits."""
    sheet = "BP;IN;PS33640,23761;SP1;PW0.5;" + "".join(
        f"PA{inset},{inset};EA{33640 - inset},{23761 - inset};" for inset in range(400, 9000, 1500))
    subprocess.run([build / "plotrip", "-", "--format", "rtl", "-o", path], check=True,
                   input=(sheet + "SP2;PA900,900;RR2000,900;PG;").encode() * 30)
    return path


def best(build: Path, words: list[str]) -> Run:
    command = [str(build / "plotrip"), "-j1", "-o", "-", *words]
    runs = [run(command, timeout_s=300)]
    while sum(each.wall_s for each in runs) < 6 and len(runs) < 5:
        runs.append(run(command, timeout_s=300))
    return min(runs, key=lambda each: each.cpu_s)


def main() -> None:
    builds = [Path(name) for name in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        a3, a0, fine = (str(write_scan(folder / f"{number}.jpg", size, dpi)) for number, (size, dpi)
                        in enumerate([(A3_MM, 300), (A0_MM, 300), (A0_MM, 600)]))
        sheets = str(write_driver_job(folder / "set.rtl", builds[0]))
        jobs = {"30 sheets of RGB RTL to PDF": ["--format=pdf", sheets]}
        for kind in "tiff", "rtl", "pdf":
            jobs[f"A3 at 300 dpi to {kind.upper()}"] = [f"--format={kind}", a3]
            jobs[f"A0 at 300 dpi to {kind.upper()}"] = [f"--format={kind}", a0]
        jobs["A0 at 600 dpi to RTL"] = ["--format=rtl", "-r600", fine]
        jobs["60 of A3 to 1-bit RTL, two collated copies"] = [
            "--format=rtl", "--color=mono", "--copies=2", "--collate", *[a3] * 60]
        rows = []
        for job, words in jobs.items():
            own, *others = (best(build, words) for build in builds)
            rows.append([job, f"{own.cpu_s:.2f}", f"{own.peak_mib:.0f}", *(
                cell for other in others
                for cell in (f"{other.cpu_s / own.cpu_s:.1f}", f"{other.peak_mib:.0f}"))])
    print(table(["Job", "CPU s", "Peak MiB",
                 *["Times as fast as the other build", "Its peak MiB"] * (len(builds) - 1)], rows))


if __name__ == "__main__":
    main()
