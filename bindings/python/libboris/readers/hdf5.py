"""HDF5 files through h5py, and the records that both kinds of openPMD file share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol

import numpy as np

from .._units import Floats
from .numerals import Values
from .options import library
from .source import Source

_MOST_COMPRESSION = 2000  # Deflate reaches 1032.


class _Storage(Protocol):
    def get_storage_size(self) -> int: ...
    def get_filesize(self) -> int: ...


class Node(Protocol):
    """What is used of h5py's groups and datasets."""

    name: str
    attrs: Mapping[str, object]
    file: "Node"
    id: _Storage
    nbytes: int
    chunks: tuple[int, ...] | None
    external: object

    def __getitem__(self, name: str) -> "Node": ...
    def __contains__(self, name: str) -> bool: ...
    def __iter__(self) -> Iterator[str]: ...


@contextmanager
def opened(source: Source) -> Iterator[Node]:
    h5py = library("h5py", "an HDF5 file")
    try:
        with h5py.File(source.path, "r") as file:
            yield file
    except (OSError, KeyError, RuntimeError, TypeError, OverflowError) as error:
        raise ValueError(f"it is damaged, cut short or lacks a part: {error}") from error


def root_has(source: Source, *names: str) -> bool:
    """Whether this is an HDF5 file with these attributes or members at its root."""
    if source.kind != "hdf5":
        return False
    with opened(source) as file:
        return all(name in file.attrs or name in file for name in names)


def _attribute(node: Node, name: str, default: object) -> object:
    if name not in node.attrs and default is None:
        raise ValueError(f"{node.name} lacks the attribute {name}")
    return node.attrs.get(name, default)


def texts(node: Node, name: str, default: list[str] | None = None) -> list[str]:
    items = np.ravel(np.asarray(_attribute(node, name, default))).tolist()
    return [(x.decode(errors="replace") if isinstance(x, bytes) else str(x)).strip() for x in items]


def text(node: Node, name: str, default: str | None = None) -> str:
    return "".join(texts(node, name, None if default is None else [default]))


def numbers(node: Node, name: str, count: int | None, default: float | None = None) -> Floats:
    """An attribute of `count` finite numbers, or of any number of them."""
    fallback = None if default is None else [default] * (count or 1)
    given = np.ravel(np.asarray(_attribute(node, name, fallback)))
    if given.dtype.kind not in "iuf" or count not in (None, given.size):
        raise ValueError(f"{name} of {node.name} is {given}; expected {count or 'some'} numbers")
    if not np.isfinite(values := given.astype(float)).all():
        raise ValueError(f"{name} of {node.name} is {given}, which is not finite")
    return values


def number(node: Node, name: str, default: float | None = None) -> float:
    return float(numbers(node, name, 1, default)[0])


def is_dataset(node: Node) -> bool:
    return hasattr(node, "dtype")


def group(parent: Node, path: str) -> Node:
    if path not in parent or is_dataset(parent[path]):
        raise ValueError(f"it has no group {path!r} in {parent.name}")
    return parent[path]


def array(node: Node) -> Values:
    """A dataset, unless it claims more than the file holds."""
    if not is_dataset(node):
        raise ValueError(f"{node.name} is not a dataset")
    stored = 0 if node.external else node.id.get_storage_size()
    room = min(stored, node.file.id.get_filesize())
    if node.nbytes > room * (_MOST_COMPRESSION if node.chunks else 1):
        raise ValueError(f"{node.name} claims {node.nbytes} bytes, but the file holds only {room}")
    values = np.asarray(node)
    if values.dtype.kind not in "iufc":
        raise ValueError(f"{node.name} holds {values.dtype}; expected numbers")
    return values.astype(complex if values.dtype.kind == "c" else float, copy=False)


def component(node: Node) -> tuple[Values, tuple[int, ...]]:
    """An openPMD component in SI, and its shape. One that is constant has a single value."""
    unit = number(node, "unitSI", 1.0)
    if is_dataset(node):
        values = array(node)
        return values * unit, values.shape
    if "r" in node and "i" in node:  # Complex values as two components.
        (real, shape), (imaginary, other) = (_part(node[name]) for name in "ri")
        if shape != other:
            raise ValueError(f"the parts of {node.name} have the shapes {shape} and {other}")
        return (real + 1j * imaginary) * unit, shape
    value = np.ravel(np.asarray(_attribute(node, "value", None)))
    if value.size != 1 or value.dtype.kind not in "iufc":
        raise ValueError(f"the value of {node.name} is {value}; expected a number")
    shape = tuple(int(count) for count in numbers(node, "shape", None))
    return np.asarray(value[0] * unit, complex if value.dtype.kind == "c" else float), shape


def _part(node: Node) -> tuple[Values, tuple[int, ...]]:
    if not is_dataset(node) and "r" in node:
        raise ValueError(f"{node.name} is part of a complex number, but has parts itself")
    return component(node)


def numbered(file: Node, pattern: str) -> dict[int, Node]:
    """The groups at a path such as /data/%T/, by their number."""
    parent, marked, rest = pattern.partition("%T")
    if not marked:
        return {0: group(file, pattern)}
    names = sorted((int(name), name) for name in group(file, parent) if str(name).isdecimal())
    if not names:
        raise ValueError(f"it has nothing at {pattern}")
    return {index: group(file, parent + name + rest) for index, name in names}
