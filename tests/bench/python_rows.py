"""Times the Python package beside PlasmaPy and the C calls, in rows as boris-bench writes them."""

import csv
import sys
import time
from ctypes import byref
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "bindings/python"), str(ROOT / "tests/support")]

import peers  # noqa: E402

import libboris  # noqa: E402
from libboris import _abi  # noqa: E402
from libboris.particles import field_arrays  # noqa: E402

FEW_MICROSECONDS = 5000  # In nanoseconds.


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


def small_calls():
    """What each call for one particle takes beyond its C function, called by ctypes alone."""
    lib, (x, v, E, B) = _abi.lib, np.full((4, 1, 3), 0.1)
    mesh, current = np.zeros((2, 8, 8, 8, 3))
    field = libboris.Field.uniform(B=[0, 0, 1])
    grid = libboris.Field.grid(B=mesh, spacing=1, periodic=True)
    solver, pic = libboris.Solver("EB2B", field), libboris.Solver("boris/leapfrog", grid)
    one = libboris.Particles(x, v, 1.0)
    still = libboris.Particles(np.full((1, 3), 0.1), np.zeros((1, 3)), 1.0)
    J = tuple(np.moveaxis(current, -1, 0))
    gathered = [field_arrays(each, "", "", 1)[0] for each in (E, B)]
    weight = np.ones(1)
    step = _abi.sized(_abi.boris_pic, weight=(weight.ctypes.data, 0, _abi.BORIS_F64))
    step.current = type(step.current).from_buffer_copy(grid._layout.current(J, None))
    point = [each.ctypes.data for each in (x, E, B)]
    start = solver._handle, byref(one._raw)
    traced = lib.boris_trace, *start, 0.0, 0.1, 0.1, None
    calls = {
        "kick": (lambda: solver.kick(one, E, B, 0.1), lib.boris_kick, *start, *gathered, 0.1),
        "advance": (lambda: solver.advance(one, 0.0, 0.1), lib.boris_advance, *start, 0.0, 0.1, 1),
        "push": (
            lambda: pic.push(still, 0.1, J, 1.0),
            *(lib.boris_push, pic._handle, byref(still._raw), 0.1, byref(step)),
        ),
        "a field": (lambda: field(0.0, x), lib.boris_field_evaluate, field._handle, 0.0, 1, *point),
        "Solver.trace": (lambda: solver.trace(one, 0.0, 0.1, 0.1), *traced),
        "trace": (lambda: libboris.trace(field, x, v, 1.0, t_end=0.1, dt=0.1), *traced),
    }
    for name, (ours, function, *arguments) in calls.items():
        assert function(*arguments) == 0, lib.boris_last_error()
        sides = [ours, lambda f=function, a=arguments: f(*a)]
        extra = -np.diff(medians(sides, 21))[0] * 1e9
        workload = f"Python: {name}, beyond the C call"
        yield ["python-call", workload, "", 1, extra, 0, "ns", "", "limit", FEW_MICROSECONDS]


def dipole(t, x):
    square = np.einsum("ij,ij->i", x, x)[:, None]
    return None, (3 * x[:, 2:] * x - square * [0, 0, 1]) * (-100 / square**2.5)


def field_function(how, field, **steps):
    """An evaluation within a trace, against the function alone on a full batch and on all."""
    count, batch = 4096, 128
    x = np.random.default_rng(1).uniform(0.8, 1.2, (count, 3))
    some = x[:batch]

    def traced():
        return libboris.trace(field, x, [0, 0.1, 0], 1.0, t_end=0.1, record_every=0, **steps)

    points = [traced().evaluations.sum(), batch, count]
    sides = [traced, lambda: dipole(0, some), lambda: dipole(0, x)]
    ours, *alone = medians(sides, 5) * 1e9 / points
    workload = f"Python: a field function, {how}"
    for n, theirs in zip(points[1:], alone, strict=True):
        against = f"it alone on {n} points"
        yield ["python-field", workload, against, count, ours, theirs, "ns", "", "time", 2]


def main():
    integrators = peers.plasmapy_integrators()
    writer = csv.writer(sys.stdout)
    print("name,workload,against,count,ours,theirs,unit,build,goal,bound")
    for count in (4096, 1_000_000):
        writer.writerow(contest(integrators.BorisIntegrator.push, 0, count))
        writer.writerow(contest(integrators.RelativisticBorisIntegrator.push, 299792458, count))
    writer.writerows(small_calls())
    writer.writerows(field_function("at fixed steps", dipole, dt=0.002))
    writer.writerows(field_function("to a tolerance", dipole, tolerance=1e-9))
    timed = libboris.Field(dipole, each_time=True)
    writer.writerows(field_function("of t, to a tolerance", timed, tolerance=1e-9))


if __name__ == "__main__":
    main()
