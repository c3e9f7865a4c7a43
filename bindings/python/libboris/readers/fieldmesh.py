"""External field meshes of openPMD's BeamPhysics extension, as Bmad and its kin write them."""

import math

import numpy as np

from ..fields import Field
from . import hdf5
from .hdf5 import Node
from .mesh import Mesh, Vectors
from .numerals import Values, counts
from .options import Options
from .source import Source

_LABELS = {"rectangular": ["x", "y", "z"], "cylindrical": ["r", "theta", "z"]}
_RECORDS = {"E": "electricField", "B": "magneticField"}


def matches(source: Source) -> bool:
    return hdf5.root_has(source, "externalFieldPath")


def _component(node: Node, size: tuple[int, ...], backwards: bool) -> Values:
    values, shape = hdf5.component(node)
    if backwards or hdf5.text(node, "gridDataOrder", "C") == "F":
        values, shape = values.T, shape[::-1]
    if values.ndim and shape != size:
        raise ValueError(f"{node.name} has the shape {shape}, but gridSize is {size}")
    return values


def _vectors(group: Node, labels: list[str], size: tuple[int, ...]) -> Vectors:
    backwards = hdf5.texts(group, "axisLabels", labels) == labels[::-1]
    vectors: Vectors = {}
    for name, record in _RECORDS.items():
        if record in group:
            parts = group[record]
            if hdf5.is_dataset(parts) or not set(parts) <= set(labels):
                raise ValueError(f"{parts.name} has other components than {', '.join(labels)}")
            vectors[name] = [
                _component(parts[a], size, backwards) if a in parts else None for a in labels
            ]
    return vectors


def _mesh(group: Node, options: Options) -> Field | Mesh:
    geometry = hdf5.text(group, "gridGeometry")
    if geometry not in _LABELS or hdf5.number(group, "gridCurvatureRadius", 0.0):
        raise ValueError(f"{group.name} is neither a straight rectangular grid nor cylindrical")
    size = tuple(counts(hdf5.numbers(group, "gridSize", 3), 1))
    if not size:
        raise ValueError(f"the gridSize of {group.name} is not three counts")
    vectors = _vectors(group, _LABELS[geometry], size)
    # Without a dataset, nothing bounds the counts, and the corners are enough.
    stored = any(part is not None and part.ndim for each in vectors.values() for part in each)
    shape = size if stored else tuple(min(count, 2) for count in size)
    spacing, low = (
        hdf5.numbers(group, "gridSpacing", 3),
        hdf5.numbers(group, "gridLowerBound", 3, 0),
    )
    origin, periods = hdf5.numbers(group, "gridOriginOffset", 3), None
    shift = np.zeros(3)
    if geometry == "cylindrical":  # The offset is Cartesian even so.
        shift[:2], origin[:2], periods = origin[:2], 0, 1
        if size[1] > 1:
            turns = 2 * math.pi / (size[1] * spacing[1])
            if not (0.5 < turns < 1e6 and abs(turns - round(turns)) < 1e-6):
                raise ValueError(f"the {size[1]} nodes in theta of {group.name} span no period")
            periods = round(turns)
    axes = tuple(
        origin[a] + spacing[a] * (low[a] + np.linspace(0, size[a] - 1, shape[a]))
        if size[a] > 1
        else None
        for a in range(3)
    )
    scale = hdf5.number(group, "fieldScale", 1.0)
    vectors = {
        name: [None if p is None else np.broadcast_to(scale * p, shape).squeeze() for p in each]
        for name, each in vectors.items()
    }
    harmonic = hdf5.number(group, "harmonic")
    frequency = harmonic and harmonic * hdf5.number(group, "fundamentalFrequency")
    phase = 2 * math.pi * hdf5.number(group, "RFphase", 0.0) if frequency else 0.0
    mesh = Mesh(axes, vectors, periods, options.stated_frequency(frequency), phase)
    return mesh.field(options.order).moved(shift) if shift.any() else mesh


def read(source: Source, options: Options) -> Field | Mesh:
    with hdf5.opened(source) as file:
        groups = hdf5.numbered(file, hdf5.text(file, "externalFieldPath"))
        meshes = [_mesh(group, options) for group in groups.values()]
    if len(meshes) == 1:
        return meshes[0]
    return Field.sum(x.field(options.order) if isinstance(x, Mesh) else x for x in meshes)
