"""boris.h for ctypes: all that is generated from it, and the library that has its functions."""

import os
from ctypes import CDLL, Structure, sizeof
from pathlib import Path
from typing import TypeVar

from ._constants import *  # noqa: F403
from ._functions import FUNCTIONS
from ._structs import *  # noqa: F403

lib = CDLL(os.environ.get("BORIS_LIBRARY") or str(Path(__file__).with_name("libboris.so")))
for _name, (_result, *_arguments) in FUNCTIONS.items():
    getattr(lib, _name).restype = _result
    getattr(lib, _name).argtypes = _arguments

Growable = TypeVar("Growable", bound=Structure)


def sized(kind: type[Growable], **members: object) -> Growable:
    """A struct that starts with its size."""
    return kind(struct_size=sizeof(kind), **members)
