"""Times a step from Python beside PlasmaPy's, and writes rows as boris-bench does."""

import csv
import os
import sys
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "bindings/python"), str(ROOT / "tests/support")]
os.environ["BORIS_LIBRARY"] = str(Path(sys.argv[1], "lib/libboris.so").resolve())

import peers  # noqa: E402

import libboris  # noqa: E402


def seconds(side):
    """The mean time of as many calls as fill 2 ms."""
    start, calls = time.perf_counter(), 0
    while time.perf_counter() < start + 2e-3:
        side()
        calls += 1
    return (time.perf_counter() - start) / calls


def medians(sides, rounds):
    """As in race.c, each sample follows a warm-up, in which the processor's clock settles."""
    return np.median([[(seconds(s), seconds(s))[1] for s in sides] for _ in range(rounds)], 0)


def contest(push, c, count):
    """Each side has its arrays in the order that suits it: PlasmaPy gets the better of two."""
    rows = np.random.default_rng(1).uniform(-1, 1, (4, count, 3))
    columns = [np.asfortranarray(each) for each in rows]
    x, v, E, B = (each.copy("F") for each in rows)
    solver, particles = libboris.Solver("boris", light_speed=c), libboris.Particles(x, v, 1.0)
    sides = [lambda: solver.kick_drift(particles, E, B, 0.01, 0.01)]
    sides += [lambda a=a: push(a[0], a[1], a[3], a[2], 1.0, 1.0, 0.01) for a in (rows, columns)]
    sides[0]()
    np.testing.assert_allclose([x, v], sides[1](), atol=1e-14)
    ours, *theirs = medians(sides, 41 if count < 10_000 else 5) * 1e9 / count
    workload = f"Python: a {'relativistic' if c else 'Newtonian'} step"
    return ["python", workload, "PlasmaPy", count, ours, min(theirs), "ns", "", "faster", 20]


def main():
    integrators = peers.plasmapy_integrators()
    writer = csv.writer(sys.stdout)
    print("name,workload,against,count,ours,theirs,unit,build,goal,bound")
    for count in (4096, 1_000_000):
        writer.writerow(contest(integrators.BorisIntegrator.push, 0, count))
        writer.writerow(contest(integrators.RelativisticBorisIntegrator.push, 299792458, count))


if __name__ == "__main__":
    main()
