"""Whatever Field.read is given, it gives a field or a ValueError of its own, in little memory.

BORIS_FUZZ_ROUNDS makes the run longer.
"""

import contextlib
import os
import random
import re
import traceback
import tracemalloc
import warnings

import h5py
import numpy as np
import pytest
from field_files import SAMPLES, TEXTS

ROUNDS = int(os.environ.get("BORIS_FUZZ_ROUNDS", "40"))
WORDS = (
    "0 -0 1 2 -1 0.5 1e308 -1e308 1e-320 1e999 nan inf 99999999999 1e18 "
    '1+2i 1,5 x Bz r end [m] % " ;'
)
VALUES = [0, -1, 1, 3, 1e308, 1e-320, np.nan, 2**62, "", "r", "%T", "/", 1j, h5py.Empty("f")]
VALUES += [
    [],
    [0, 0],
    [0, 0, 0],
    [1, 1, 1],
    [-1, 2, 1e300],
    [10**9] * 3,
    ["z", "z"],
    np.ones((2, 2)),
]


def spoil_bytes(data, rng):
    at, other = sorted(rng.randrange(len(data) + 1) for _ in range(2))
    at = rng.choice([at, at % 400])
    return rng.choice(
        [
            data[:at],
            data[:at] + data[other:],
            data[:other] + data[at:],
            data[:at] + rng.randbytes(1) + data[at + 1 :],
            data[:at] + rng.choice([b"\xff" * 4, b"\x7f\xff\xff\xff", bytes(4)]) + data[at + 4 :],
        ]
    )


def spoil_text(data, rng):
    lines = data.splitlines(keepends=True) or [b""]
    k = rng.randrange(min(len(lines), rng.choice([3, 12, 1000])))
    parts = re.split(rb"(\s+|(?<=\d)(?=-))", lines[k])
    parts[2 * rng.randrange(len(parts) // 2 + 1)] = rng.choice(WORDS.split()).encode()
    foreign = rng.choice(rng.choice(list(TEXTS.values())).content.splitlines(True)[:6]).encode()
    lines[k] = rng.choice([b"".join(parts)] * 4 + [b"", lines[k] * 2, foreign])
    return b"".join(lines)


def spoil_hdf5(path, rng):
    """Changes what the file says. Its bytes are the HDF5 library's business."""
    with h5py.File(path, "a") as file:
        names = ["/"]
        file.visit(names.append)
        name = rng.choice(names)
        keys, value = list(file[name].attrs), rng.choice(VALUES)
        if keys and rng.random() < 0.7:
            key = rng.choice(keys)
            del file[name].attrs[key]
            if rng.random() < 0.9:
                file[name].attrs[key] = value
        elif name != "/":
            attributes, shape = dict(file[name].attrs), getattr(file[name], "shape", None)
            del file[name]
            if rng.random() < 0.8:
                shapes = [shape or (), (0, 2, 2), (1, 1, 1), (2, 5, 6), (3, 1, 6), (5,)]
                filled = np.full(rng.choice(shapes), rng.choice([0, 1e308, np.nan, np.inf, 1j]))
                file[name] = rng.choice([value, filled, filled])
                file[name].attrs.update(attributes)


def spoil(path, name, rng):
    if h5py.is_hdf5(path) and rng.random() < 0.97:
        spoil_hdf5(path, rng)
    elif h5py.is_hdf5(path):
        os.truncate(path, rng.randrange(path.stat().st_size))
    else:
        change = spoil_text if name in TEXTS and rng.random() < 0.7 else spoil_bytes
        path.write_bytes(change(path.read_bytes(), rng))


def is_deliberate(error):
    """Whether a `raise` of the package made it, and not a slip into NumPy's or Python's own."""
    while error.__context__ and isinstance(error.__context__, ValueError) and not error.__cause__:
        error = error.__context__
    last = traceback.extract_tb(error.__traceback__)[-1]
    return "libboris" in last.filename and last.line.startswith("raise")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_field_or_a_clear_error(libboris, tmp_path, name):
    sample, refused = SAMPLES[name], 0
    clean = sample.written(tmp_path / "clean").read_bytes()
    libboris.Field.read(tmp_path / "clean", **sample.options)
    for seed in range(ROUNDS):
        rng, path = random.Random(f"{name} {seed}"), tmp_path / "spoilt"
        path.write_bytes(clean)
        for _ in range(rng.choice([1, 1, 2, 4])):
            with contextlib.suppress(OSError):  # An HDF5 file that is already cut short.
                spoil(path, name, rng)
        tracemalloc.start()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                warnings.simplefilter("ignore", UserWarning)
                field = libboris.Field.read(path, **sample.options if seed % 8 else {})
            with contextlib.suppress(libboris.Stopped):
                field(0, sample.points)
        except ValueError as error:
            refused += 1
            if not (str(error).startswith(str(path)) and is_deliberate(error)):
                raise AssertionError(f"seed {seed}") from error.__context__ or error
        finally:
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert peak < 2e7, f"seed {seed}"
    assert refused > ROUNDS / 10
