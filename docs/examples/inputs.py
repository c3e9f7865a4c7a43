"""Writes the files that the worked examples read, in place of yours."""

import numpy as np

MU0 = 4e-7 * np.pi
R0, B0, ELONGATION, Q0, EDGE = 1.7, 2.0, 1.5, 1.2, 2.2


def psi(R, z):
    """Solov'ev's equilibrium, in Wb/rad."""
    shape = (R * z / ELONGATION) ** 2 + (R**2 - R0**2) ** 2 / 4
    return ELONGATION * B0 / (2 * R0**2 * Q0) * shape


def flux_surface(outermost, count):
    angles = np.linspace(0, 2 * np.pi, count)
    R = np.sqrt(R0**2 + (outermost**2 - R0**2) * np.cos(angles))
    return R, ELONGATION * (outermost**2 - R0**2) * np.sin(angles) / (2 * R)


def write_equilibrium(path, n=65):
    """A G-EQDSK file, whose limiter lies a little outside the last flux surface."""
    R, z = np.linspace(0.6, 2.5, n), np.linspace(-1.4, 1.4, n)
    boundary, limiter = flux_surface(EDGE, 201), flux_surface(EDGE + 0.04, 33)
    area = np.sum(np.diff(boundary[1]) * (boundary[0][1:] ** 2 + boundary[0][:-1] ** 2)) / 4
    current = -B0 * (ELONGATION + 1 / ELONGATION) / (R0**2 * Q0) * area / MU0
    rings = [
        flux_surface(r, 201)[0][1:]
        for r in np.sqrt(R0**2 + np.linspace(0, 1, n) ** 0.5 * (EDGE**2 - R0**2))
    ]
    q = [Q0 * np.mean((R0 / ring) ** 3) for ring in rings]
    edge, pressure_slope = psi(EDGE, 0), -B0 * (ELONGATION + 1 / ELONGATION) / (R0**2 * Q0 * MU0)
    header = [np.ptp(R), np.ptp(z), R0, R[0], 0, R0, 0, 0, edge, B0, current, 0, 0, R0, 0]
    profiles = [R0 * B0, pressure_slope * np.linspace(-edge, 0, n), 0, pressure_slope]
    blocks = [[*header, 0, 0, edge, 0, 0], *(np.broadcast_to(each, n) for each in profiles)]

    def lines(values):
        texts = [f"{value:16.9e}" for value in np.ravel(values)]
        return ["".join(texts[k : k + 5]) for k in range(0, len(texts), 5)]

    text = [f"{'Solovev':48}{0:4}{n:4}{n:4}"]
    text += [line for block in [*blocks, psi(R, z[:, None]), q] for line in lines(block)]
    text += [f"{len(boundary[0]):5}{len(limiter[0]):5}"]
    text += lines(np.transpose(boundary)) + lines(np.transpose(limiter))
    with open(path, "w", encoding="ascii") as file:
        print(*text, sep="\n", file=file)


def gun_on_axis(z):
    """A half cell and a full one in the π mode, with a peak of 1 on the cathode."""
    return np.cos(np.pi * z / 0.0525) / (1 + np.exp((z - 0.078) / 0.004))


def solenoid_on_axis(z):
    """A coil 0.16 m long and 0.02 m in radius, with a peak of nearly 1."""
    return sum(s * (z + s * 0.08) / np.hypot(z + s * 0.08, 0.02) for s in (1, -1)) / 2


def write_beam_line(gun, solenoid):
    """Two tables of the field on the axis."""
    z = np.linspace(0, 0.14, 281)
    np.savetxt(gun, np.transpose([z, gun_on_axis(z)]), header="z[m] Ez[V/m]")
    z = np.linspace(-0.25, 0.25, 501)
    np.savetxt(solenoid, np.transpose([z, solenoid_on_axis(z)]), header="z[m] Bz[T]")
