"""MAKEGRID's mgrid in netCDF: B of each coil group on one period, indexed [φ, z, R]."""

import io
from collections.abc import Callable

import numpy as np

from .._units import Floats
from . import hdf5
from .mesh import Mesh
from .numerals import counts
from .options import Options, library
from .source import Source

_Variables = Callable[[str], Floats | None]


def matches(source: Source) -> bool:
    return source.kind == "netcdf" or hdf5.root_has(source, "nextcur")


def _mesh(variables: _Variables, options: Options) -> Mesh:
    def variable(name: str, *shape: int) -> Floats:
        values = variables(name)
        if values is None:
            raise ValueError(f"it lacks {name}, which an mgrid file has")
        if values.shape != shape and (shape or values.size != 1):
            raise ValueError(f"{name} has the shape {values.shape}, but the header claims {shape}")
        return values.reshape(shape)

    header = "kp", "jz", "ir", "nfp", "nextcur"
    sizes = counts([float(variable(name)) for name in header], 1)
    if not sizes or max(sizes) >= 2**31:
        raise ValueError(f"not all of {', '.join(header)} are counts")
    *shape, periods, groups = sizes
    variable(f"br_{groups:03}", *shape)  # Before memory is taken for what the header claims.
    B = np.zeros((3, *shape))
    for group, factor in enumerate(options.factors(groups), 1):
        for total, component in zip(B, "rpz", strict=True):
            total += factor * variable(f"b{component}_{group:03}", *shape)
    r = np.linspace(float(variable("rmin")), float(variable("rmax")), shape[2])
    z = np.linspace(float(variable("zmin")), float(variable("zmax")), shape[1])
    phi = np.linspace(0, 2 * np.pi / periods, shape[0], endpoint=False) if shape[0] > 1 else None
    B = B[:, 0].transpose(0, 2, 1) if phi is None else B.transpose(0, 3, 1, 2)
    return Mesh((r, phi, z), {"B": list(B)}, periods)


def read(source: Source, options: Options) -> Mesh:
    if source.kind == "hdf5":  # As netCDF 4 is.
        with hdf5.opened(source) as file:
            return _mesh(lambda x: hdf5.array(file[x]).real if x in file else None, options)
    netcdf_file = library("scipy.io", "a netCDF file").netcdf_file
    try:
        # From memory, a read takes no more than the file holds, whatever its header claims.
        with netcdf_file(io.BytesIO(source.path.read_bytes())) as netcdf:
            arrays = {name: np.asarray(each.data) for name, each in netcdf.variables.items()}
    except (ValueError, TypeError, LookupError, OverflowError, AttributeError) as error:
        raise ValueError(f"it is damaged or cut short, at {source.size} bytes: {error}") from error
    return _mesh(lambda name: arrays[name].astype(float) if name in arrays else None, options)
