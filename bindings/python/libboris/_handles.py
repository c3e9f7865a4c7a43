"""Frees the library's objects with their owners, and runs no Python code to do so.

A signal's handler could run in such code, as it could in `weakref.finalize`. Python would then drop
its exception, and the call that Ctrl-C was to end would go on.
"""

import atexit
import weakref
from collections.abc import Callable
from ctypes import c_void_p


class _Watch(weakref.ref[object]):
    """A weak reference that equals only itself, and that ctypes takes for a handle."""

    __slots__ = ("_as_parameter_",)
    _as_parameter_: c_void_p
    __hash__ = object.__hash__
    __eq__ = object.__eq__


_watches: dict[_Watch, _Watch] = {}
atexit.register(_watches.clear)  # A daemon thread may still be in a call.


def destroy_with(owner: object, destroy: Callable[..., object], handle: c_void_p) -> None:
    watch = _Watch(owner, destroy)
    watch._as_parameter_ = handle
    _watches[_Watch(owner, _watches.pop)] = watch
