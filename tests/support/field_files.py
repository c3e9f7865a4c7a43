"""Writes a small file in each format, of a field that splines reproduce or that is known."""

import itertools
import struct
from typing import NamedTuple

import numpy as np

MU0, C = 4e-7 * np.pi, 299792458.0
AXES = [-2.0, 0.0, 1.5, 4.0], [-3.0, -1.0, 1.0], [0.0, 2.5, 5.0, 7.5, 10.0]  # mm
NODES = np.array(list(itertools.product(*AXES)))
POINTS = np.array([[1.1, 0.3, 2.2], [-1.2, -0.7, 8.9], [0.0, 0.0, 10.0]]) / 1e3
RADII, HEIGHTS = np.linspace(0, 0.004, 5), np.linspace(0, 0.01, 6)
FREQUENCY, TIME = 2e9, 3.7e-11
OMEGA = 2 * np.pi * FREQUENCY


class Sample(NamedTuple):
    """`content` is text, bytes, or a function that writes to a path."""

    content: object
    options: dict
    E: object = 0.0
    B: object = 0.0
    points: object = POINTS
    rtol: float = 1e-6

    def written(self, path):
        if callable(self.content):
            self.content(path)
        else:
            path.write_bytes(self.content if type(self.content) is bytes else self.content.encode())
        return path

    def check(self, field):
        for got, expected in zip(field(TIME, self.points), (self.E, self.B), strict=True):
            assert np.abs(got - expected).max() <= self.rtol * np.abs(expected).max()


def vector(points):
    """Quadratic, with no symmetry."""
    x, y, z = 1e3 * np.moveaxis(points, -1, 0)
    return np.stack([0.5 + x * y / 8 - z / 4, x * x / 4 + z - y, y * z / 2 - 1.25 + x], -1)


def lens(r, z):
    """The r and z components of an axisymmetric field."""
    return -1e3 * r * (0.5 + 200 * z), 2 + 1e3 * z + 2e5 * z * z - 1e5 * r * r


def cartesian(points, radial=0.0, around=0.0, along=0.0):
    angle = np.arctan2(points[:, 1], points[:, 0])
    c, s = np.cos(angle), np.sin(angle)
    return np.stack([radial * c - around * s, radial * s + around * c, along + 0 * c], -1)


def rows(*columns, between=" "):
    table = np.column_stack(columns)
    return "".join(between.join(f"{value:.9e}" for value in row) + "\n" for row in table)


VALUES, WANTED = vector(NODES / 1e3), vector(POINTS)
R, Z = np.meshgrid(RADII, HEIGHTS, indexing="ij")
RHO = np.hypot(POINTS[:, 0], POINTS[:, 1])
LENS = cartesian(POINTS, lens(RHO, POINTS[:, 2])[0], 0, lens(RHO, POINTS[:, 2])[1])
# Of the values (1 + 2i)·F, where time goes as exp(+iωt).
WAVE = ((1 + 2j) * np.exp(1j * OMEGA * TIME)).real
PAIRS = np.stack([VALUES, 2 * VALUES], -1).reshape(-1, 6)
PLAIN = "x [mm] y [mm] z [mm] Bx [mT] By [mT] Bz [mT]\n" + rows(NODES, VALUES)


def ansys(name):
    x, y, z = [-2, 0, 2], [-3, -1, 1], [0, 5, 10]
    nodes = np.array(list(itertools.product(x, y, z))) / 1e3
    pairs = np.stack([vector(nodes), 2 * vector(nodes)], -1).reshape(-1, 6)
    return (
        "Grid Output Min: [-2mm -3mm 0mm] Max: [2mm 1mm 1cm] Grid Size: [2mm 2mm 5mm]\n"
        f'X, Y, Z, Complex Vector data "<{name}x,{name}y,{name}z>"\n' + rows(nodes, pairs)
    )


def comsol():
    lines = (
        " ".join([*map(str, node), *(f"{v}{2 * v:+}i" for v in value)]) + "\n"
        for node, value in zip(NODES.tolist(), VALUES.tolist(), strict=True)
    )
    names = "   ".join(f"emw.E{a} (kV/m) @ freq=2" for a in "xyz")
    head = f"% Model: gun.mph\n% Dimension: 3\n% Nodes: {len(NODES)}\n% Length unit: mm\n"
    return f"{head}% x   y   z   {names}\n" + "".join(lines)


def opera():
    names = "X [LENGU]", "Y [LENGU]", "Z [LENGU]", "BX [GAUSS]", "BY [GAUSS]", "BZ [GAUSS]", "BMOD"
    listed = "".join(f" {k} {name}\n" for k, name in enumerate(names, 1))
    return f"\n 5 3 4 2\n{listed} 0 [CM]\n" + rows(NODES / 10, VALUES, np.ones(len(NODES)))


def gdf(**columns):
    blocks = (
        struct.pack("<16sII", name.encode(), 0x803, 8 * each.size) + each.astype("<f8").tobytes()
        for name, each in columns.items()
    )
    return struct.pack("<I44x", 94325877) + b"".join(blocks)


def pillbox(sign):
    """Ez = cos ωt drives Bφ = −(ωr/2c²) sin ωt, whichever sign the file gives it."""
    Bphi = sign * OMEGA * R / (2 * C * C)
    options = {"length_unit": "m", "E_unit": "V/m", "B_unit": "T", "frequency": FREQUENCY}
    E = cartesian(POINTS, along=np.cos(OMEGA * TIME))
    B = cartesian(POINTS, around=-OMEGA * RHO / (2 * C * C) * np.sin(OMEGA * TIME))
    return Sample(gdf(R=R, Z=Z, Er=0 * R, Ez=1 + 0 * R, Bphi=Bphi), options, E, B)


def superfish():
    Er, Ez = lens(R.ravel(), Z.ravel())
    text = "0 1 5\n2000.0\n0.0 0.4 4\n" + rows(Ez, Er, np.hypot(Er, Ez), 1e4 * R.ravel())
    B = cartesian(POINTS, around=-MU0 * 1e4 * RHO * np.sin(OMEGA * TIME))
    return Sample(text, {}, 1e6 * LENS * np.cos(OMEGA * TIME), B)


def tokamak(sign=1, turn=1, flux=1, swapped=False):
    """Circular surfaces, ψ = −k·ρ²/2, round a counter-clockwise current. F rises to the axis."""
    k, R0, a, n = 0.4, 3.0, 0.6, 9
    radii, heights = np.linspace(2, 4, n), np.linspace(-1, 1.2, 11)
    psi = -k / 2 * ((radii[:, None] - R0) ** 2 + heights**2)
    s = np.linspace(0, 1, n)
    F, rho = 6 - 0.5 * s, a * np.sqrt(s)
    ends = sign * flux * np.array([0, -k * a * a / 2])[:: -1 if swapped else 1]
    return {
        "rdim": 2.0, "zdim": 2.2, "rcentr": R0, "rleft": 2.0, "zmid": 0.1,
        "rmagx": R0, "zmagx": 0.0, "simagx": ends[0], "sibdry": ends[1], "bcentr": turn * 5.5 / R0,
        "cpasma": turn * 2 * np.pi * k * a * a / np.sqrt(R0**2 - a * a) / MU0,
        "fpol": turn * F, "pres": 1 - s, "ffprime": 0 * s, "pprime": 0 * s,
        "psi": sign * flux * psi, "qpsi": F / (k * np.sqrt(R0**2 - rho**2)),
        "rbdry": R0 + a * np.cos(6 * s), "zbdry": a * np.sin(6 * s),
        "rlim": np.array([2.2, 3.8, 3.8, 3.8, 3.8, 3.8, 2.2, 2.2]),
        "zlim": np.array([-0.8, -0.8, 0.02, 0.01, 0.8, 0.8, 0.8, -0.8]),  # With two slips.
    }  # fmt: skip


def geqdsk(data, **options):
    def block(*values):
        words = [f"{value:16.9E}" for value in np.concatenate([np.ravel(v) for v in values])]
        return "".join("".join(words[k : k + 5]) + "\n" for k in range(0, len(words), 5))

    names = "rdim zdim rcentr rleft zmid rmagx zmagx simagx sibdry bcentr cpasma simagx"
    text = f"{'  TEST  01/01/2000':48}   0   9  11\n"
    text += block([data[name] for name in names.split()], np.zeros(8))
    text += "".join(block(data[name]) for name in ("fpol", "pres", "ffprime", "pprime"))
    text += block(data["psi"].T) + block(data["qpsi"]) + f"    9{len(data['rlim']):5}\n"
    text += "".join(block(np.c_[data["r" + x], data["z" + x]]) for x in ("bdry", "lim"))
    points = np.array([[3.3, 0.4, 0.2], [-1.0, 2.5, -0.3], [0, -3.8, 0.5]])
    r, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
    F = 6 - 0.5 * np.minimum(((r - 3) ** 2 + z * z) / 0.36, 1)
    return Sample(
        text, options, B=cartesian(points, 0.4 * z / r, F / r, -0.4 * (r - 3) / r), points=points
    )


def coils():
    """A square of side 2 in group 1, and a circle of radius 0.5 at z = 1 in group 7."""
    text = (
        "&MGRID_NLI\n RMIN = 0.45\n/\nperiods 5\nbegin filament\nmirror NIL\n"
        + rows([1, -1, -1, 1], [1, 1, -1, -1], np.zeros(4), np.full(4, 10))
        + "1.0 1.0 0.0 0.0 1 square\n0.5 0.0 1.0 -4.0 7 ring\nend\n"
    )
    z = np.array([0.0, 0.4])
    square = 2 * MU0 * 30 / (np.pi * (1 + z * z) * np.sqrt(2 + z * z))
    ring = MU0 * -8 * 0.25 / (2 * (0.25 + (z - 1) ** 2) ** 1.5)
    along = np.array([0, 0, 1])
    return Sample(
        text, {"currents": [3, 2]}, B=np.outer(square + ring, along), points=np.outer(z, along)
    )


def dipole(text, year, g10, g11, h11):
    points = np.array([[7e6, 1e6, -2e6], [0, 0, 8e6]])
    m, r = 1e-9 * 6371.2e3**3 * np.array([g11, h11, g10]), np.linalg.norm(points, axis=1)[:, None]
    B = 3 * (points @ m)[:, None] * points / r**5 - m / r**3
    return Sample(text, {"year": year}, B=B, points=points)


def fieldmesh(path):
    import h5py

    with h5py.File(path, "w") as file:
        file.attrs["externalFieldPath"] = np.bytes_("/maps/%T/")
        group = file.create_group("maps/1")
        group.attrs.update(
            gridGeometry="cylindrical", gridSize=[5, 1, 6], gridSpacing=[0.001, 0, 0.002],
            gridLowerBound=[0, 1, -2], gridOriginOffset=[0, 0, 0.004], fieldScale=3.0,
            harmonic=2, fundamentalFrequency=FREQUENCY / 2, RFphase=0.125,
        )  # fmt: skip
        for name, values in zip("rz", lens(R, Z), strict=True):
            group[f"electricField/{name}"] = (1 + 2j) * values[:, None]
            group[f"electricField/{name}"].attrs["unitSI"] = 1e3


def mesh_record(file, path, geometry, labels, spacing, offset, components, **attributes):
    """Each component is its values, or one value, and its position."""
    file.attrs.update(openPMD="1.1.0", basePath="/data/%T/", meshesPath="fields/")
    record = file.create_group(path)
    record.attrs.update(geometry=geometry, axisLabels=np.array(labels, "S"), gridUnitSI=1e-3)
    record.attrs.update(gridSpacing=spacing, gridGlobalOffset=offset, **attributes)
    for name, (values, position) in components.items():
        if np.ndim(values):
            record[name] = values
        else:
            record.create_group(name).attrs.update(value=values, shape=[9, 9, 9])
        record[name].attrs.update(position=position, unitSI=2.0)


def yee_series(path, order="C"):
    """E on a Yee grid stored as [z, y, x], at two times. B is constant."""
    import h5py

    spacing, offset = np.array([2.0, 1.5, 4.0]), np.array([-4.0, -2.0, -2.0])
    way = -1 if order == "C" else 1
    grid = "cartesian", list("xyz")[::way], spacing[::way], offset[::way]
    indices = np.moveaxis(np.indices((4, 3, 4)), 0, -1)
    with h5py.File(path, "w") as file:
        for step, factor in (0, 1), (100, 3):
            E = {}
            for k, (name, shift) in enumerate(zip("xyz", np.eye(3) / 2, strict=True)):
                values = vector((offset + (indices + shift) * spacing) / 1e3)[..., k]
                E[name] = factor * values.T, shift[::way]
            mesh_record(file, f"data/{step}/fields/E", *grid, E, dataOrder=order)
            B = {"z": (0.25, [0, 0, 0])}
            mesh_record(file, f"data/{step}/fields/B", *grid, B, dataOrder=order)
            file[f"data/{step}"].attrs.update(time=step / 25, timeUnitSI=TIME)


def azimuthal_modes(path):
    """A lens and the uniform field (0.5, −1.5, 0), on nodes that start half a cell out."""
    import h5py

    r, z = np.meshgrid(RADII + 0.0005, HEIGHTS, indexing="ij")
    one, (radial, along) = np.ones_like(r), lens(r, z)
    modes = {
        "r": [radial, 0.5 * one, -1.5 * one],
        "t": [0 * one, -1.5 * one, -0.5 * one],
        "z": [along, 0 * one, 0 * one],
    }
    with h5py.File(path, "w") as file:
        components = {name: (np.array(each), [0.5, 0]) for name, each in modes.items()}
        grid = "thetaMode", ["r", "z"], [1.0, 2.0], [0.0, 0.0]
        mesh_record(file, "data/7/fields/B", *grid, components, geometryParameters="m=2;imag=+")


def mgrid(path, netcdf4=False):
    """Group 1 is Bφ = R − z, and group 2 is Bz = 1 + cos 3φ + sin 3φ."""
    import h5py
    from scipy.io import netcdf_file

    phi, z, r = np.meshgrid(np.arange(24) * np.pi / 36, [-1, 0, 1], [1, 1.5, 2, 2.5], indexing="ij")
    variables = {"ir": 4, "jz": 3, "kp": 24, "nfp": 3, "nextcur": 2}
    variables |= {"rmin": 1.0, "rmax": 2.5, "zmin": -1.0, "zmax": 1.0}
    variables |= {f"b{c}_00{k}": 0 * r for c in "rpz" for k in (1, 2)}
    variables |= {"bp_001": r - z, "bz_002": 1 + np.cos(3 * phi) + np.sin(3 * phi)}
    if netcdf4:
        with h5py.File(path, "w") as file:
            file.update(variables)
        return
    with netcdf_file(path, "w") as file:
        dimensions = "phi", "zee", "rad"
        for name, size in zip(dimensions, r.shape, strict=True):
            file.createDimension(name, size)
        for name, value in variables.items():
            kind = "i" if type(value) is int else "d"
            file.createVariable(name, kind, dimensions[: np.ndim(value)])[...] = value


def stellarator(write):
    points = np.array([[1.2, 0.5, 0.3], [-1.0, -1.4, -0.6]])
    r, phi = np.hypot(points[:, 0], points[:, 1]), np.arctan2(points[:, 1], points[:, 0])
    B = cartesian(points, 0, 2 * (r - points[:, 2]), -1 - np.cos(3 * phi) - np.sin(3 * phi))
    return Sample(write, {"currents": [2, -1]}, B=B, points=points, rtol=1e-4)


CST_NAMES = " ".join(f"H{axis}{part} [A/m]" for axis in "xyz" for part in ("Re", "Im"))
IN_SI = {"length_unit": "m", "B_unit": "T"}
TEXTS = {
    "plain": Sample(PLAIN, {}, B=WANTED / 1e3),
    "bare": Sample(
        rows(NODES[:, ::-1], np.arange(len(NODES)), VALUES),
        {"columns": ["z", "y", "x", None, "Ex", "Ey", "Ez"], "length_unit": "mm", "E_unit": "MV/m"},
        E=1e6 * WANTED,
    ),
    "gpt": Sample(
        "R Z Br Bz\n" + rows(R.ravel(), Z.ravel(), *lens(R.ravel(), Z.ravel())), IN_SI, B=LENS
    ),
    "on-axis": Sample(
        rows(HEIGHTS, lens(0, HEIGHTS)[1]),
        {"columns": ["z", "Bz"], **IN_SI},
        B=cartesian(POINTS, lens(RHO, POINTS[:, 2])[0], 0, lens(0, POINTS[:, 2])[1]),
    ),
    "cst": Sample(
        f"x [mm] y [mm] z [mm] {CST_NAMES}\n{'-' * 80}\n" + rows(NODES, PAIRS),
        {"frequency": FREQUENCY},
        B=MU0 * WAVE * WANTED,
    ),
    "comsol": Sample(comsol(), {"frequency": FREQUENCY}, E=1e3 * WAVE * WANTED),
    "opera": Sample(opera(), {}, B=WANTED / 1e4),
    "ansys": Sample(ansys("E"), {"frequency": FREQUENCY}, E=WAVE * WANTED),
    "poisson": Sample(
        "0.0 0.4 4\n0 1 5\n" + rows(*lens(R.T.ravel(), Z.T.ravel())),
        {"E_unit": "V/cm"},
        E=100 * LENS,
    ),
    "superfish": superfish(),
    "geqdsk": geqdsk(tokamak()),
    "coils": coils(),
    "shc": dipole(
        "# A dipole\n1 1 2 2 1\n2000.0 2010.0\n"
        + "1 0 -30000.5 -29000.5\n1 1 -2000.0 -1000.0\n1 -1 5000.0 4000.0\n",
        2002.5,
        -29750.5,
        -1750,
        4750,
    ),
    "igrf": dipole(
        "c/s deg ord DGRF IGRF SV\ng/h n m 2015.0 2020.0 2020-25\n"
        + "g 1 0 -1.0 -29000.5 10.0\ng 1 1 -1.0 -1500.0 5.0\nh 1 1 1.0 4600.0 -25.5\n",
        2022,
        -28980.5,
        -1490,
        4549,
    ),
}
MESH_WAVE = ((1 + 2j) * np.exp(-1j * (OMEGA * TIME + np.pi / 4))).real
BINARIES = {
    "gdf": pillbox(1),
    "fieldmesh": Sample(fieldmesh, {}, E=3e3 * MESH_WAVE * LENS),
    "openpmd": Sample(yee_series, {}, E=3 * WANTED, B=np.array([0, 0, 0.5])),
    "modes": Sample(azimuthal_modes, {}, B=2 * (LENS + np.array([0.5, -1.5, 0])), rtol=1e-5),
    "mgrid": stellarator(mgrid),
    "mgrid4": stellarator(lambda path: mgrid(path, netcdf4=True)),
}
SAMPLES = TEXTS | BINARIES
