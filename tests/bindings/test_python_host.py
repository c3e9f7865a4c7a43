"""The Python package in a host's process: its arrays, its cores, its children and its fields."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal


def run(script, **env):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | env, text=True, timeout=120)


@pytest.mark.parametrize("dtype", [*"dflqihbLB", ">i8", "e"])
def test_a_change_of_charge_is_seen(libboris, dtype):
    v, charge = np.zeros((2, 3)), np.ones(4, dtype)[::-2]
    particles = libboris.Particles(None, v, 1, charge=charge)
    charge[1] = 3
    libboris.Solver("boris").kick(particles, [1, 0, 0], None, 1)
    assert list(v[:, 0]) == [1, 3]


def test_an_int64_charge_is_viewed_in_place(libboris):
    x, v, charge = np.zeros((2, 3)), np.zeros((2, 3)), np.array([-(2**40), 2**33 + 1])
    particles = libboris.Particles(x, v, 1, charge=charge)
    libboris.Solver("EB2B", libboris.Field.uniform(E=[1, 0, 0])).advance(particles, 0, 1)
    assert particles._raw.charge.data == charge.ctypes.data and list(v[:, 0]) == list(charge)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("place", ["field", "surface", "observer", "progress"])
def test_an_inner_stop_is_not_the_outer_calls(libboris, place, threads):
    def inner(*_):
        return libboris.Field.dipole([0, 0, 1])(0, [0, 0, 0])

    options = {"field": libboris.Field.uniform(), "t_end": 1, "dt": 1, "threads": threads}
    options |= (
        {"surfaces": [libboris.Surface.zero_of(inner)]} if place == "surface" else {place: inner}
    )
    with pytest.raises(libboris.Error, match="not defined") as caught:
        libboris.trace(x=np.ones((999, 3)), v=[1, 0, 0], species=1, **options)
    assert type(caught.value) is libboris.Error and caught.value.code == libboris.Code.CALLBACK
    assert isinstance(caught.value.__cause__, libboris.Stopped)


def test_an_inner_stop_is_not_the_outer_calls_in_another_thread(libboris):
    dipole = libboris.Field.dipole([0, 0, 1])
    outer = libboris.Field(lambda t, x: dipole(t, x))
    with ThreadPoolExecutor(1) as pool:
        assert type(pool.submit(outer, 0, [0, 0, 0]).exception()) is libboris.Error


def test_a_field_at_many_points_reports_them_as_one_call(libboris):
    x = np.random.default_rng(1).uniform(size=(5000, 3))
    x[[700, 4999]] = np.nan
    with pytest.raises(libboris.Stopped, match="at 2 of 5000 points; the first is point 700") as e:
        libboris.Field.gradient([0, 0, 0], np.eye(3))(0, x)
    assert_array_equal(e.value.result[1], x)
    assert libboris.Field.uniform()(0, np.empty((0, 3)))[1].shape == (0, 3)


def test_importing_keeps_the_cores(libboris):
    if len(os.sched_getaffinity(0)) < 2:
        pytest.skip("one core cannot be narrowed")
    script = """
import os, numpy
before = os.sched_getaffinity(0)
import libboris
print(before == os.sched_getaffinity(0))
"""
    assert run(script, OMP_PROC_BIND="true") == "True\n"


def test_a_forked_child_can_use_threads(libboris):
    script = """
import multiprocessing, numpy as np, libboris

solver = libboris.Solver("EB2B", libboris.Field.uniform(E=[1, 0, 0]), threads=2)

def speed(steps):
    x, v = np.zeros((2, 20000, 3))
    solver.advance(libboris.Particles(x, v, 1), 0, 1, steps)
    return float(v[:, 0].mean())

speed(100)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(speed, [100, 200]).get(60))
"""
    assert run(script) == "[100.0, 200.0]\n"


def test_the_process_can_end_while_a_thread_advances(libboris):
    script = """
import threading, time, numpy as np, libboris

solver = libboris.Solver("EB2B", libboris.Field.uniform())
particles = libboris.Particles(*np.zeros((2, 8, 3)), 1)
threading.Thread(target=solver.advance, args=(particles, 0, 1, 10**15), daemon=True).start()
time.sleep(0.1)
print("done")
"""
    assert run(script) == "done\n"
