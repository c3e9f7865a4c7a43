"""An executor gives the same bits as one process, or else an error."""

import multiprocessing
import os
import pickle
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

POOLS = Path(__file__).with_name("pools.py")
X = np.random.default_rng(1).uniform(-1, 1, (40, 3))


@pytest.mark.parametrize("kind", ["threads", "processes", "dask", "mpi"])
def test_a_real_pool(libboris, tmp_path, kind, request):
    if kind == "mpi":
        request.getfixturevalue("mpich")
    # mpi4py's wheel asks for MPICH's library by a name that Debian does not give it.
    mpich = subprocess.check_output(["cc", "-print-file-name=libmpich.so.12"], text=True)
    (tmp_path / "libmpi.so.12").symlink_to(mpich.strip())
    ranks = ["mpiexec.mpich", "-launcher", "fork", "-iface", "lo", "-hosts", "127.0.0.1", "-n", "3"]
    python = [*ranks, sys.executable, "-m", "mpi4py.futures"] if kind == "mpi" else [sys.executable]
    done = subprocess.run(
        [*python, POOLS, kind],
        cwd=tmp_path,
        env=os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "UCX_TLS": "self,sm"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0 and "The field was sent" in done.stdout, done.stdout + done.stderr
    print(done.stdout)


def dies(t, x):
    if x[:, 0].max() == X[:, 0].max():
        os._exit(1)
    return None, None


@pytest.fixture
def forked():
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        pool.submit(int).result()
        yield pool


def meets(t, x):
    """Returns only once two processes have been here, so they must work at the same time."""
    Path(str(os.getpid())).touch()
    deadline = time.monotonic() + 60
    while len(os.listdir()) < 2:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return None, None


def test_a_worker_that_comes_late_works_before_any_chunk_is_done(libboris, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        pool.submit(time.sleep, 0.3)
        found = libboris.trace(meets, X, X, 1, t_end=1, dt=1, executor=pool)
    np.testing.assert_allclose(found.end_x, 2 * X)


def test_a_worker_that_dies_gives_an_error(libboris, forked):
    with pytest.raises(BrokenProcessPool):
        libboris.trace(dies, X, [0, 0, 0], 1, t_end=1, dt=1, executor=forked)


def test_a_field_that_cannot_be_sent_gives_an_error(libboris, forked):
    with pytest.raises((pickle.PicklingError, AttributeError), match="lambda"):
        libboris.trace(lambda t, x: (x, x), X, X, 1, t_end=1, dt=1, executor=forked)


def test_workers_see_a_grid_as_it_is_at_each_call(libboris, forked):
    E = np.zeros((4, 3))
    field = libboris.Field.grid(E=E, spacing=1, periodic=True)
    for strength in (1, 2):
        E[:] = strength
        found = libboris.trace(field, X, [0, 0, 0], 1, t_end=1, dt=1, executor=forked)
        np.testing.assert_allclose(found.end_v, strength)


def test_warnings_are_given_once_and_count_all_the_particles(libboris, forked):
    v = np.zeros_like(X)
    v[[21, 30]], v[33, 0] = np.nan, 6e7
    with pytest.warns(RuntimeWarning) as told:
        libboris.trace(libboris.Field.uniform(), X, v, "proton", t_end=1, dt=1, executor=forked)
    stops, speed = (str(each.message) for each in told)
    assert stops.startswith("2 of 40 particles") and "particle 21" in stops
    assert speed.startswith("proton 33 reaches 0.2c")


@pytest.mark.parametrize("x", [X, X[0], X[:0]], ids=["many", "lone", "none"])
@pytest.mark.parametrize("solver", ["EB2B", "guiding-centre-4"])
def test_shapes_and_centres_are_as_in_one_process(libboris, x, solver):
    run = libboris.Field.mirror(1e3, 2), x, [0.3, 0, 0.1], 1
    want = libboris.trace(*run, t_end=1, dt=0.1, solver=solver)
    with ThreadPoolExecutor(2) as pool:
        found = libboris.trace(*run, t_end=1, dt=0.1, solver=solver, executor=pool)
    assert_array_equal(found.x, want.x, strict=True)
    assert_array_equal(found.end_v, want.end_v, strict=True)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"observer": print}, "observer"), ({"chunk_size": 0}, "chunk_size"), ({"solver": "?"}, "?")],
)
def test_bad_arguments_are_refused_before_any_work_is_sent(libboris, options, words):
    with pytest.raises((TypeError, ValueError, libboris.Error)) as error:
        libboris.trace(libboris.Field.uniform(), X, X, 1, t_end=1, executor=object(), **options)
    assert words in str(error.value)
