"""Runs the benchmarks, and prints one table with each ratio beside its goal."""

import argparse
import csv
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
COLUMNS = ["Workload", "Particles", "Ours", "Against", "Theirs", "Result", "Goal"]


def figure(value, unit):
    if unit == "ns" and value >= 1000:
        value, unit = (value / 1e6, "ms") if value >= 1e6 else (value / 1e3, "µs")
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}".strip()


def verdict(row):
    """The result and the goal, as text."""
    ours, theirs, bound = (float(row[key]) for key in ("ours", "theirs", "bound"))
    if row["goal"] == "limit":
        return "", f"≤ {bound:,.0f}" + " **missed**" * (ours > bound)
    if row["unit"] != "ns":
        return "", ""
    if row["goal"] == "time":
        return f"{ours / theirs:.2f}× its time", f"≤ {bound:g}" + " **missed**" * (
            ours > bound * theirs
        )
    speed = theirs / ours
    goal = f"≥ {bound:g}" + " **missed**" * (speed < bound) if row["goal"] else ""
    return f"{speed:.2f}× as fast" if speed < 10 else f"{speed:,.1f}× as fast", goal


def cells(row):
    against = row["against"] + (f" ({row['build'].split()[0]})" if row["build"] else "")
    theirs = figure(float(row["theirs"]), row["unit"]) if row["against"] else ""
    ours = figure(float(row["ours"]), row["unit"])
    return [row["workload"], f"{int(row['count']):,}", ours, against, theirs, *verdict(row)]


def install(build):
    """Installs the library within the build folder, and has the rows load that copy."""
    root = build.resolve() / "installed"
    only = ["--no-rebuild", "--quiet", "--tags", "runtime"]
    subprocess.run(["meson", "install", "-C", build, "--destdir", root, *only], check=True)
    (library,) = root.rglob("libboris.so.1")
    os.environ["BORIS_LIBRARY"] = str(library)
    os.environ["LD_LIBRARY_PATH"] = str(library.parent)


def measured(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        yield from csv.DictReader(process.stdout)
    if process.returncode:
        sys.exit(process.returncode)


def main():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("words", nargs="*", help="run only the rows whose name holds one of these")
    parser.add_argument("--csv", type=Path, help="also write the rows to this file")
    parser.add_argument("--curves", type=Path, help="write the data of the figures to this folder")
    options = parser.parse_intermixed_args()

    install(options.build)
    curves = ["--curves", options.curves] if options.curves else []
    commands = [[options.build / "tests/bench/boris-bench", *curves, *options.words]]
    if not options.words or any(word in "python" for word in options.words):
        commands.append([sys.executable, HERE / "python_rows.py"])
    if not options.words or any(word in "files" for word in options.words):
        commands.append([sys.executable, HERE / "file_rows.py"])
    rows = []
    print("| " + " | ".join(COLUMNS) + " |\n| --- | --: | --: | --- | --: | --- | --- |")
    for command in commands:
        for row in measured(command):
            rows.append(row)
            print("| " + " | ".join(cells(row)) + " |", flush=True)
    if not rows:
        sys.exit("No row's name holds any of those words.")
    if options.csv:
        with options.csv.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    main()
