"""Calling a field at given points."""

import time
from ctypes import c_void_p

import numpy as np

from ._abi import lib
from ._signals import interruptible
from ._units import Floats
from .constants import Code
from .errors import Stopped, check
from .particles import start_of

# Many points are evaluated in parts, between which signals are handled. The parts grow from this
# size until one takes this many seconds.
_FIRST_PART = 256
_PART_TIME = 0.005


def evaluate(handle: c_void_p, calls_back: bool, t: float, x: Floats) -> tuple[Floats, Floats]:
    found = E, B = np.empty(x.shape), np.empty(x.shape)
    count, starts = x.size // 3, (start_of(x), start_of(E), start_of(B))
    if count <= _FIRST_PART and not calls_back:
        check(lib.boris_field_evaluate(handle, t, count, *starts), found)
        return found
    done, size, complete = 0, _FIRST_PART, True
    while True:
        part, began = min(size, count - done), time.perf_counter()
        arguments = handle, t, part, *[start + 24 * done for start in starts]
        code = interruptible(lib.boris_field_evaluate, arguments, calls_back)
        if code == Code.STOPPED and part < count:
            complete = False
        else:
            check(code, found)
        done += part
        if done == count:
            break
        size = 2 * size if time.perf_counter() - began < _PART_TIME else size
    if not complete:
        raise _undefined(E, B)
    return found


def _undefined(E: Floats, B: Floats) -> Stopped:
    """What one call for all the points would have raised."""
    bad = np.isnan(B[:, 0])
    where = f"{np.count_nonzero(bad)} of {len(bad)} points; the first is point {bad.argmax()}"
    stopped = Stopped(Code.STOPPED, f"the field is not defined or not finite at {where}")
    stopped.result = E, B
    return stopped
