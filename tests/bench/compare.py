"""compare.py BUILD: `plotrip compare` of the workload cad and a changed copy, and a conversion."""
import random
import sys
import tempfile
from pathlib import Path

from measure import Command, in_turns, median_cpu_s, table
from workloads import cad

# The changes make the status 1, which the shell turns into a success.
DIFFERENT = ["sh", "-c", '"$@"; test $? = 1', "sh"]


def main() -> None:
    plotrip = Path(sys.argv[1]) / "plotrip"
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old.plt"), Path(folder, "new.plt")
        text = cad(random.Random(1), 1)
        old.write_text(text, "latin-1")
        new.write_text(text.replace(" x ", " + ", 20).replace("CI", "CI1", 20), "latin-1")
        compare: Command = [*DIFFERENT, plotrip, "compare", "-j1", old, new]
        rows = []
        for name in ("", "png", "tiff", "rtl", "pdf"):
            output = ["--format", name or "png", "-o", "-"]
            converted, compared = in_turns(
                [[plotrip, "-j1", old, *output], [*compare, *(output if name else [])]], 5)
            rows.append([name or "the list alone, beside png", f"{median_cpu_s(converted):.2f}",
                         f"{median_cpu_s(compared):.2f}",
                         f"{median_cpu_s(compared) / median_cpu_s(converted):.1f}",
                         f"{max(each.peak_mib for each in compared):.0f}"])
    print(table(["Output", "Conversion, s", "Comparison, s", "Ratio", "Peak, MiB"], rows))


if __name__ == "__main__":
    main()
