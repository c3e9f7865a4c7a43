"""E and B among the meshes of an openPMD series in HDF5, Cartesian or in azimuthal modes."""

from typing import NamedTuple

import numpy as np

from .._units import Floats
from ..fields import Field
from . import hdf5
from .hdf5 import Node
from .mesh import Mesh, Vectors
from .options import Options
from .source import Source

# Powers of length, mass, time and current.
_DIMENSIONS = {"E": [1, 1, -3, -1], "B": [0, 1, -2, -1]}
_COMPONENTS = {"cartesian": ("x", "y", "z"), "thetaMode": ("r", "t", "z")}
_NODES_A_WAVE = 24  # In φ, for the highest mode. A cubic spline is then right to 1e-5.
_MOST_MODES = 32


class _Part(NamedTuple):
    """One component on its own nodes. With modes, the first index is the mode's."""

    axes: list[Floats | None]
    values: Floats


def matches(source: Source) -> bool:
    """Any HDF5 file that no other format has taken, so that its refusal names what it lacks."""
    return source.kind == "hdf5"


def _record(meshes: Node, name: str) -> Node | None:
    """The record of that name, or else the only vector that has its dimension."""
    if name in meshes:
        return meshes[name]
    alike = [
        record
        for record in (meshes[each] for each in meshes)
        if not hdf5.is_dataset(record)
        and hdf5.numbers(record, "unitDimension", 7, 0)[:4].tolist() == _DIMENSIONS[name]
    ]
    if len(alike) > 1:
        raise ValueError(f"both {alike[0].name} and {alike[1].name} could be {name}")
    return alike[0] if alike else None


def _part(record: Node, node: Node, frame: tuple[str, ...]) -> _Part:
    labels = hdf5.texts(record, "axisLabels")
    count, modal = len(labels), frame[0] == "r"
    values, shape = hdf5.component(node)
    fits = len(set(labels) & {*frame} - {"t"}) == count and len(shape) == count + modal
    if not fits or min(shape, default=0) < 1 or (modal and count != 2) or np.iscomplexobj(values):
        raise ValueError(f"{node.name} is no real array of shape {shape} on the axes {labels}")
    unit = hdf5.numbers(record, "gridUnitSI", None)
    spacing, offset = (hdf5.numbers(record, x, count) for x in ("gridSpacing", "gridGlobalOffset"))
    position = hdf5.numbers(node, "position", None, 0.0)[-count:]  # Some list the modes' too.
    if {len(unit), len(position)} - {1, count}:
        raise ValueError(f"the position or gridUnitSI of {node.name} does not fit its axes")
    start, step = (offset + position * spacing) * unit, spacing * unit
    if hdf5.text(record, "dataOrder", "C") == "F":
        labels, start, step = labels[::-1], start[::-1], step[::-1]
    if not values.ndim:  # The corners are enough for a constant.
        values = np.full([1] * modal + [min(n, 2) for n in shape[modal:]], values)
    axes = {
        label: start[k] + step[k] * np.linspace(0, shape[modal + k] - 1, values.shape[modal + k])
        for k, label in enumerate(labels)
    }
    order = [modal + labels.index(label) for label in frame if label in labels]
    values = values.real.transpose([0] * modal + order)
    single = tuple(k for k, n in enumerate(values.shape) if n == 1 and k >= modal)
    nodes = [axes[a] if len(axes.get(a, ())) > 1 else None for a in frame]
    return _Part(nodes, np.asarray(values.squeeze(single), float))


def _revolved(part: _Part, along_z: bool, sign: float, modes: int) -> _Part:
    """Sums the modes at nodes in φ. Nodes that start half a cell out get one on the axis."""
    (r, _, z), values = part
    if r is None or z is None or not len(values) % 2 or modes > _MOST_MODES:
        raise ValueError(f"a mesh of {len(values)} modes has the shape {values.shape}")
    m = (np.arange(len(values)) + 1) // 2
    if 0 < r[0] < 0.75 * (r[1] - r[0]):
        # A mode is even or odd in r: a + b·r² or zero near the axis.
        even = (r[1] ** 2 * values[:, 0] - r[0] ** 2 * values[:, 1]) / (r[1] ** 2 - r[0] ** 2)
        on_axis = np.where((m == (0 if along_z else 1))[:, None], even, 0)
        r, values = np.r_[0, r], np.concatenate([on_axis[:, None], values], 1)
    if not modes:
        return _Part([r, None, z], values[0])
    phi = np.linspace(0, 2 * np.pi, _NODES_A_WAVE * modes, endpoint=False)
    waves = np.cos(np.outer(m, phi))
    waves[2::2] = sign * np.sin(np.outer(m[2::2], phi))
    return _Part([r, phi, z], np.einsum("mp,mrz->rpz", waves, values))


def _meshes(name: str, record: Node) -> list[Mesh]:
    """A mesh for each component that is not zero, since each may have its own stagger."""
    geometry = hdf5.text(record, "geometry")
    if geometry not in _COMPONENTS:
        raise ValueError(f"{record.name} has the geometry {geometry}, not cartesian or thetaMode")
    frame = _COMPONENTS[geometry]
    if hdf5.is_dataset(record) or not set(record) or not set(record) <= set(frame):
        raise ValueError(f"{record.name} has not the components {', '.join(frame)}")
    if hdf5.numbers(record, "unitDimension", 7, 0)[:4].tolist() not in (_DIMENSIONS[name], [0] * 4):
        raise ValueError(f"{record.name} has not the dimension of {name}")
    parts = {k: _part(record, record[c], frame) for k, c in enumerate(frame) if c in record}
    if geometry == "thetaMode":
        sign = -1 if "imag=-" in hdf5.text(record, "geometryParameters", "") else 1
        modes = max(len(part.values) for part in parts.values()) // 2
        parts = {k: _revolved(part, k == 2, sign, modes) for k, part in parts.items()}
    meshes = []
    for k, part in parts.items():
        vectors: Vectors = {name: [part.values if j == k else None for j in range(3)]}
        meshes.append(Mesh(tuple(part.axes), vectors, 1 if geometry == "thetaMode" else None))
    return meshes


def _summed(meshes: list[Mesh], order: int | None) -> Field:
    """Components on the same nodes share one map."""
    merged: list[Mesh] = []
    for mesh in [each for each in meshes if not each.zero] or meshes[:1]:
        twin = next((k for k, other in enumerate(merged) if other.shares_nodes(mesh)), None)
        if twin is None:
            merged.append(mesh)
        else:
            merged[twin] = merged[twin].joined(mesh)
    return Field.sum(mesh.field(order, axial=False) for mesh in merged)


def read(source: Source, options: Options) -> Field:
    with hdf5.opened(source) as file:
        if "meshesPath" not in file.attrs:
            raise ValueError("it is an HDF5 file, but has no openPMD meshes and is no mgrid file")
        steps = hdf5.numbered(file, hdf5.text(file, "basePath"))
        if options.iteration is not None:
            if options.iteration not in steps:
                raise ValueError(f"`iteration` is {options.iteration}, but it has {list(steps)}")
            steps = {options.iteration: steps[options.iteration]}
        # For each offset in time that a record has, the meshes at each time.
        series: dict[float, dict[float, list[Mesh]]] = {}
        path = hdf5.text(file, "meshesPath")
        for step in (each for each in steps.values() if path in each):
            time, unit = hdf5.number(step, "time", 0.0), hdf5.number(step, "timeUnitSI", 1.0)
            for name in "EB":
                if (record := _record(hdf5.group(step, path), name)) is not None:
                    offset = hdf5.number(record, "timeOffset", 0.0) if len(steps) > 1 else 0.0
                    meshes = series.setdefault(offset, {}).setdefault((time + offset) * unit, [])
                    if any(name in mesh.vectors for mesh in meshes):
                        raise ValueError("two iterations have one time; give `iteration`")
                    meshes += _meshes(name, record)
    if not series:
        raise ValueError("it has no mesh of E or B")
    terms = []
    for timed in series.values():
        fields = [_summed(meshes, options.order) for meshes in timed.values()]
        if len(fields) == 1 and len(steps) > 1:
            raise ValueError(f"not all of {list(steps)} have the same meshes; give `iteration`")
        terms.append(Field.snapshots(list(timed), fields) if fields[1:] else fields[0])
    return Field.sum(terms)
