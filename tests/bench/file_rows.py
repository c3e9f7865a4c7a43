"""Times Field.read on a table of ten million rows beside numpy.loadtxt, and weighs its memory."""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
# Each side runs in a process of its own, so that its peak memory is its own.
SIDE = """
import pathlib, sys, time
import numpy, libboris, libboris.readers
def peak():
    return 1024 * int(pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
path, before, start = sys.argv[1], peak(), time.perf_counter()
result = {}
print(time.perf_counter() - start, peak() - before)
assert {}
"""
OURS = SIDE.format("libboris.Field.read(path)", "abs(result(0, [0, 0, 0.001])[1][2] - 1.01) < 1e-6")
THEIRS = SIDE.format("numpy.loadtxt(path, skiprows=1)", "result.shape[1] == 6")


def write(path, planes):
    """Planes of 100,000 rows, with seven digits for each component."""
    x, y = np.meshgrid(np.arange(-200, 200) / 4, np.arange(-125, 125) / 2, indexing="ij")
    columns = zip(x.flat, y.flat, np.sin(x / 50).flat, np.cos(y / 50).flat, strict=True)
    plane = "".join(f"{x:g} {y:g} Z {Bx:.6e} {By:.6e} B\n" for x, y, Bx, By in columns)
    with path.open("w") as file:
        file.write("x [mm] y [mm] z [mm] Bx [T] By [T] Bz [T]\n")
        for z in range(planes):
            file.write(plane.replace("Z", str(z)).replace("B", f"{1 + z / 100:.6e}"))


def measured(side, path):
    paths = {
        "PYTHONPATH": str(ROOT / "bindings/python"),
    }
    output = subprocess.check_output([sys.executable, "-c", side, path], env=os.environ | paths)
    return [float(word) for word in output.split()]


def main():
    writer = csv.writer(sys.stdout)
    print("name,workload,against,count,ours,theirs,unit,build,goal,bound")
    with tempfile.TemporaryDirectory() as folder:
        for planes in (10, 100):
            write(path := Path(folder, "table"), planes)
            count = 100_000 * planes
            (ours, our_bytes), (theirs, their_bytes) = (measured(s, path) for s in (OURS, THEIRS))
            times = [1e9 * ours / count, 1e9 * theirs / count, "ns", "", "time", 3]
            sizes = [our_bytes / count, their_bytes / count, "bytes", "", "", 0]
            writer.writerow(["files", "Reading a table, a row", "numpy.loadtxt", count, *times])
            writer.writerow(["files", "Its peak memory, a row", "numpy.loadtxt", count, *sizes])


if __name__ == "__main__":
    main()
