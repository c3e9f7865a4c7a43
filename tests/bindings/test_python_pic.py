"""Solver.push and Solver.deposit_charge, against conservation laws and closed forms."""

import ctypes
import gc

import numpy as np
import pytest

N, DT = 40, 0.1
CELLS, SPACING = (8, 6, 5), np.array([0.5, 0.25, 0.4])
YEE = np.vstack([np.eye(3), 1 - np.eye(3)]) / 2


def make_grid(libboris, rank=2, dtype=float, **changes):
    E, B = np.random.default_rng(1).uniform(-1, 1, (2, *CELLS[:rank], 3)).astype(dtype)
    layout = {"spacing": SPACING[:rank], "cells": CELLS[:rank], "stagger": YEE[:, :rank]}
    return libboris.Field.grid(**{"E": E, "B": B, "periodic": True, "order": 2} | layout | changes)


def plasma(dtype=float):
    return np.random.default_rng(2).uniform(-1, 1, (2, N, 3)).astype(dtype)


def divergence(J):
    return sum((J[a] - np.roll(J[a], 1, a)) / SPACING[a] for a in range(J[0].ndim))


def totals(J):
    return np.array([part.sum(dtype=float) for part in J]) * SPACING[: J[0].ndim].prod()


LAYOUTS = {
    "separate": lambda shape, dtype: tuple(np.zeros((3, *shape), dtype)),
    "one-array": lambda shape, dtype: np.zeros((*shape, 3), dtype),
    "mixed": lambda shape, dtype: [
        np.zeros(shape, dtype, order="F"),
        np.zeros(shape)[::-1],
        np.zeros((*shape, 2), dtype)[..., 1],
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("rank", [1, 2, 3])
def test_continuity_and_total_current(libboris, rank, dtype, layout):
    solver = libboris.Solver("boris", make_grid(libboris, rank, dtype), light_speed=2)
    x, u = plasma(dtype)
    w, particles = np.linspace(1, 2, N), libboris.Particles(x, u, -1)
    current = LAYOUTS[layout](CELLS[:rank], dtype)
    before, after = np.zeros((2, *CELLS[:rank]))
    solver.deposit_charge(particles, before, w)
    solver.push(particles, DT, current=current, weight=w)
    solver.deposit_charge(particles, after, w)
    J = np.moveaxis(current, -1, 0) if layout == "one-array" else current
    rounding = 100 * float(np.finfo(dtype).eps)
    assert np.abs((after - before) / DT + divergence(J)).max() < rounding * before.max() / DT
    assert totals([after]) == pytest.approx(1.5 * N, rel=rounding)
    v = u / np.sqrt(1 + (u**2).sum(axis=1, keepdims=True) / 4)
    assert totals(J) == pytest.approx(w @ v, abs=rounding * N)


@pytest.mark.parametrize("stagger", [None, YEE[:, :2], -YEE[:, :2]])
def test_a_grid_with_only_B(libboris, stagger):
    solver = libboris.Solver("boris", make_grid(libboris, E=None, stagger=stagger))
    particles = libboris.Particles(*plasma(), 1)
    J, (before, after) = tuple(np.zeros((3, 8, 6))), np.zeros((2, 8, 6))
    solver.deposit_charge(particles, before, 3)
    solver.push(particles, DT, current=(J[0], J[1], None), weight=3)
    solver.deposit_charge(particles, after, 3)
    if stagger is not None and stagger[0, 0] < 0:
        J = [np.roll(J[a], -1, a) for a in range(2)]
    assert np.abs((after - before) / DT + divergence(J)).max() < 1e-11


def test_patches_with_guards_share_a_solver(libboris):
    solver = libboris.Solver("boris", libboris.Field.uniform(E=(9, 9, 9)))
    for origin, strength in [(0, 1), (10, -2)]:
        E = np.full(8, strength, float), None, None
        patch = libboris.Field.grid(
            E=E, spacing=1, origin=origin, cells=4, guards=2, stagger=YEE[:, :1]
        )
        del E
        gc.collect()
        x, v, Jx, Jy = np.array([origin + 1.25]), np.array([[0, 2.0, 0]]), np.zeros(8), np.zeros(9)
        solver.push(libboris.Particles((x,), v, 1), DT, (Jx, Jy, None), 5.0, grid=patch)
        assert v[0, 0] == pytest.approx(strength * DT)
        assert Jx == pytest.approx(5 * strength * DT * (np.arange(8) == 3))
        mean = 0.25 + strength * DT**2 / 2
        assert Jy == pytest.approx([0, 0, 0, 10 * (1 - mean), 10 * mean, 0, 0, 0, 0])


@pytest.mark.parametrize("weight", [2, 2.0, np.float32(2), [2] * N, np.full(N, 2, np.int16)])
@pytest.mark.parametrize("scale", [-0.5, 0])
def test_weights(libboris, weight, scale):
    solver = libboris.Solver("boris", make_grid(libboris))
    (x, v), charge = plasma(), np.arange(N) % 3
    particles = libboris.Particles(x, v, 1, charge=charge)
    J, rho = tuple(np.zeros((3, 8, 6))), np.zeros((8, 6))
    solver.push(particles, DT, J, weight, weight_scale=scale, weight_by_charge=True)
    solver.deposit_charge(particles, rho, weight, weight_scale=scale, weight_by_charge=True)
    assert totals(J) == pytest.approx(2 * scale * charge @ v, abs=1e-12)
    assert totals([rho]) == pytest.approx(2 * scale * charge.sum(), abs=1e-12)


@pytest.mark.parametrize(
    ("options", "field"),
    [({}, 1.75), ({"gather": "energy"}, 2), ({"ordering": "half-drifts"}, 1.8)],
)
def test_the_gather_the_scheme_and_the_diagnostics(libboris, options, field):
    # Ex = x − ½ at its own points. The lower shape takes the nearest of them.
    grid = make_grid(libboris, 1, E=(np.arange(8.0), None, None), B=None, spacing=1, order=1)
    x, v = np.array([2.25]), np.array([1.0])
    middle, energy = np.zeros((1, 1)), np.zeros(1, np.float32)
    libboris.Solver("boris", grid).push(
        libboris.Particles((x,), (v,), 1), DT, mid_position=middle, mid_energy=energy, **options
    )
    assert v[0] == pytest.approx(1 + field * DT)
    assert energy[0] == pytest.approx((1 + field * DT / 2) ** 2 / 2)
    assert middle[0, 0] == pytest.approx(2.25 + DT / 2 * (1 if "ordering" in options else v[0]))


def test_cell_numbers_and_other_staggers(libboris):
    solver = libboris.Solver("boris", make_grid(libboris, 1, order=1), light_speed=1)
    x, cell, inverse_gamma = np.array([0.95]), np.array([[3]], np.int32), np.zeros(1)
    particles = libboris.Particles((x,), np.array([[0.75, 0, 0]]), 0)
    Jx, rho = np.zeros((2, 8))
    options = {"cell": cell, "inverse_gamma": inverse_gamma, "current_stagger": -YEE[:3, :1]}
    solver.push(particles, DT, (Jx, None, None), 1, **options)
    assert [cell[0, 0], x[0], inverse_gamma[0]] == pytest.approx([4, 0.07, 0.8])
    assert Jx == pytest.approx([0, 0, 0, 0, 0.5, 0.7, 0, 0])
    solver.deposit_charge(particles, rho, 1, cell=(cell[:, 0].astype(np.int64),), stagger=[0.5])
    assert rho == pytest.approx([0, 0, 0, 0.86, 1.14, 0, 0, 0])


def test_synchrotron_cooling(libboris):
    grid = make_grid(libboris, E=None, B=(None, None, np.ones((8, 6))))
    solver = libboris.Solver("boris", grid, light_speed=1, radiation_time=0.01)
    u = np.array([np.sqrt(8), 0, 0])
    particles = libboris.Particles(np.zeros(3), u, -1)
    for _ in range(1000):
        solver.push(particles, 0.02)
    assert np.sqrt(1 + u @ u) == pytest.approx(1 / np.tanh(0.2 + np.arctanh(1 / 3)), rel=1e-3)


def only_Jy(array):
    return {"current": (None, array, None)}


@pytest.mark.parametrize("changes", [{}, {"E": None}])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        (only_Jy(np.zeros((6, 8))), r"current\[1\] has shape \(6, 8\); expected \(8, 6\)"),
        (only_Jy(np.zeros((9, 6))), r"current\[1\] has shape \(9, 6\); expected \(8, 6\)"),
        (only_Jy(np.zeros(48)), r"current\[1\] has shape \(48,\)"),
        (only_Jy(np.zeros((8, 6), int)), "dtype int64"),
        (only_Jy(np.broadcast_to(0.0, (8, 6))), "read-only"),
        (only_Jy([[0.0] * 6] * 8), "is a list"),
        ({"current": np.zeros((3, 8, 6))}, "a last one for the 3 components"),
        ({"current": (None, None)}, "2 components"),
        ({"current": (np.zeros((8, 6)),) * 3}, "overlap"),
        ({"current_stagger": np.zeros((3, 2))}, "Yee"),
        ({"weight": None}, "weight is absent"),
        ({"weight": np.ones(N - 1)}, "weight has shape"),
        ({"gather": "nearest"}, "gather is 'nearest'"),
        ({"ordering": "2B"}, "ordering is '2B'"),
        ({"cell": np.zeros((N, 2))}, "cell has dtype float64"),
        ({"mid_position": np.zeros((N, 4))}, "mid_position has 4 components"),
        ({"mid_energy": np.zeros(N + 1)}, "mid_energy has shape"),
        ({"grid": "mine"}, "grid is a str"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(libboris, changes, options, message):
    solver = libboris.Solver("boris", make_grid(libboris, **changes))
    state, J = plasma(), np.zeros((8, 6, 3))
    with pytest.raises((ValueError, TypeError, libboris.Error), match=message):
        solver.push(libboris.Particles(*state, 1), DT, **{"current": J, "weight": 1} | options)
    assert (state == plasma()).all() and not J.any()


def test_other_refusals(libboris):
    particles, grid = libboris.Particles(*plasma(), 1), make_grid(libboris)
    for field, message in [(None, "no field"), (grid + grid, "not a grid")]:
        with pytest.raises(libboris.Error, match=message):
            libboris.Solver("boris", field).push(particles, DT)
    with pytest.raises(ValueError, match=r"density has shape \(6, 8\); expected \(8, 6\)"):
        libboris.Solver("boris", grid).deposit_charge(particles, np.zeros((6, 8)), 1)


def test_a_stopped_particle_deposits_nothing(libboris):
    (x, v), status, J = plasma(), np.zeros(N, np.int32), tuple(np.zeros((3, 8, 6)))
    v[0, 0] = 100
    with pytest.raises(libboris.Stopped):
        solver = libboris.Solver("boris", make_grid(libboris))
        solver.push(libboris.Particles(x, v, 1, status=status), DT, J, 1)
    assert status.tolist() == [libboris.Stop.STEP_LIMIT] + [0] * (N - 1)
    assert totals(J) == pytest.approx(v[1:].sum(axis=0))


def test_the_packed_struct_has_every_member(libboris):
    assert libboris.pic._PIC.size == ctypes.sizeof(libboris._abi.boris_pic)


def test_stagger_starts_a_leapfrog(libboris):
    """In a uniform E, a leapfrog that is started rightly lies on the parabola."""
    grid = make_grid(libboris, E=np.full((*CELLS[:2], 3), 0.5), B=None)
    solver = libboris.Solver("boris/leapfrog", field=grid)
    x, v = plasma()
    expected = x + v * 5 * DT + 0.5 * (5 * DT) ** 2 / 2
    particles = libboris.Particles(x, v, 1)
    solver.stagger(particles, 0, DT)
    for _ in range(5):
        solver.push(particles, DT)
    assert x == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("ordering", ["leapfrog", "half-drifts"])
@pytest.mark.parametrize("stagger", [-0.5, 0.5])
@pytest.mark.parametrize(("order", "guards"), [(1, 2), (2, 2), (3, 3)])
def test_the_promised_guards_serve_the_whole_domain(libboris, order, guards, stagger, ordering):
    count = 4 + 1 + 2 * guards
    layout = {"spacing": [1], "cells": [4], "guards": guards, "stagger": 2 * stagger * YEE[:, :1]}
    grid = libboris.Field.grid(E=(np.zeros(count), None, None), order=order, **layout)
    x, v, J = np.array([0.0, 4, 0, 4]), np.array([-0.999, 0.999, 0.9, -0.5]), np.zeros(count)
    expected = v.sum()
    libboris.Solver("boris", field=grid).push(
        libboris.Particles((x,), (v,), 1), 1, (J, None, None), 1.0, ordering=ordering
    )
    assert J.sum() == pytest.approx(expected)
