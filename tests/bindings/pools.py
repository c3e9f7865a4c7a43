"""Traces on a real pool of the kind named, all on this machine: `python pools.py KIND`."""

import contextlib
import dataclasses
import multiprocessing
import sys
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import libboris


@contextlib.contextmanager
def dask():
    from distributed import Client

    local = {"host": "127.0.0.1", "dashboard_address": None}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **local) as client:
        yield client.get_executor()


def mpi():
    from mpi4py.futures import MPIPoolExecutor

    return MPIPoolExecutor()


POOLS = {
    "threads": lambda: ThreadPoolExecutor(2),
    "processes": lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    "dask": dask,
    "mpi": mpi,
}


class Counting(Executor):
    def __init__(self, pool):
        self.pool, self.fields = pool, 0

    def submit(self, function, task):
        self.fields += task.field is not None
        return self.pool.submit(function, task)


def faulty(t, x):
    if x[:, 0].max() > 0.9:
        raise ZeroDivisionError("in the field")
    return None, [0, 0, 1]


def assert_same(found, want):
    for member in dataclasses.fields(want):
        ours, theirs = getattr(found, member.name), getattr(want, member.name)
        np.testing.assert_array_equal(ours, theirs, member.name, strict=True)


def check(pool):
    nodes = np.linspace(-2, 2, 16)
    field = libboris.Field.mirror(1, 2).sampled((nodes, nodes, nodes))
    x = np.random.default_rng(1).uniform(-1, 1, (203, 3))
    surfaces = [
        libboris.Surface.plane([0, 0, 0], [1, 0, 0], record=True),
        libboris.Surface.sphere([0, 0, 0], 1.9),
    ]
    run = {"t_end": 3e-7, "surfaces": surfaces, "charge": 1 + x[:, 1] / 2}
    start = {"species": "proton", "energy": 1e6 * (2 + x[:, 0]), "pitch": 1.5 + x[:, 1]}
    counting = Counting(pool)
    for how in ({"t": 1e-7 * x[:, 2], "times": [0, 2e-7]}, {"dt": 1e-8}):
        fractions, options = [], start | run | how
        found = libboris.trace(
            field, x, **options, executor=counting, chunk_size=7, progress=fractions.append
        )
        assert_same(found, libboris.trace(field, x, **options))
        assert fractions == [k / 29 for k in range(30)]
        assert len(found.crossings) > 20 and 0 < np.count_nonzero(found.status) < len(x)
    # Once for each worker, or a little more if a copy lands on one that has the field.
    assert counting.fields <= 58 // 4, counting.fields
    print(f"The field was sent {counting.fields} times for 58 chunks")

    with pytest.raises(ZeroDivisionError, match="in the field"):
        libboris.trace(faulty, x, [0, 0, 0], 1, t_end=1, dt=1, executor=pool)


if __name__ == "__main__":
    with POOLS[sys.argv[1]]() as made:
        check(made)
