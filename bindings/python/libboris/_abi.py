"""boris.h for ctypes: all that is generated from it, and the library that has its functions."""

import os
import sys
from ctypes import CDLL, Structure, sizeof
from pathlib import Path
from typing import TypeVar

from ._constants import *  # noqa: F403
from ._functions import FUNCTIONS
from ._structs import *  # noqa: F403


def _load() -> CDLL:
    """The library that BORIS_LIBRARY names, or else the wheel's own, or else the system's."""
    name = {"win32": "libboris.dll", "darwin": "libboris.dylib"}.get(sys.platform, "libboris.so")
    # A system may keep a wheel's binaries in another folder of sys.path than its Python files.
    folders = [str(Path(__file__).parents[1]), *sys.path]
    bundled = (Path(folder, ".libboris.mesonpy.libs", name).absolute() for folder in folders)
    path = os.environ.get("BORIS_LIBRARY") or next(filter(os.path.exists, bundled), name)
    try:
        return CDLL(str(path))
    except OSError as error:
        raise OSError(f"{error}. Install libboris with pip, or set BORIS_LIBRARY") from None


lib = _load()
for _name, (_result, *_arguments) in FUNCTIONS.items():
    getattr(lib, _name).restype = _result
    getattr(lib, _name).argtypes = _arguments

Growable = TypeVar("Growable", bound=Structure)


def sized(kind: type[Growable], **members: object) -> Growable:
    """A struct that starts with its size."""
    return kind(struct_size=sizeof(kind), **members)
