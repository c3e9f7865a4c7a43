"""Both of the library's jobs, with a picture of each. Usage: demo.py PICTURE.png"""

import sys
import time

import numpy as np
from matplotlib import pyplot

import libboris


def two_streams(ax, cells=32, count=2**17, dt=0.1, steps=330):
    """A whole 1-D PIC code, with ω_p = 1. The box is one wavelength of the fastest wave."""
    length = 2 * np.pi / np.sqrt(3 / 8)
    dx, weight = length / cells, -length / count
    x, v = (np.arange(count) // 2 + 0.5) * 2 * length / count, np.resize([1.0, -1.0], count)
    v += 1e-4 * np.sin(2 * np.pi * x / length)
    E, J, rho = np.zeros(cells), np.zeros(cells), np.ones(cells)
    grid = libboris.Field.grid(
        spacing=dx, E=(E, None, None), order=2, periodic=True, cells=cells, stagger=[[0.5]] * 6
    )
    solver = libboris.Solver("boris", grid)
    electrons = libboris.Particles((x, None, None), (v, None, None), -1.0)

    start, amplitude = time.perf_counter(), []
    for _ in range(steps):
        solver.push(electrons, dt, current=(J, None, None), weight=weight)
        E -= dt * J
        J[:] = 0
        amplitude.append(np.linalg.norm(E))
    seconds = time.perf_counter() - start

    solver.deposit_charge(electrons, rho, weight)
    gauss = np.abs((E - np.roll(E, 1)) / dx - rho).max()
    growth = np.polyfit(dt * np.arange(140, 220), np.log(amplitude[140:220]), 1)[0]
    print(f"For a PIC code: the two-stream instability, {count:,} electrons, {steps} steps")
    print(f"  growth rate   {growth:.4f}, where theory has {8**-0.5:.4f}")
    print(f"  Gauss's law   holds to {gauss:.0e}")
    print(f"  time          {1e9 * seconds / (count * steps):.1f} ns a particle and step")
    for beam in (0, 1):
        ax.plot(x[beam::16] % length, v[beam::16], ".", ms=1)
    ax.set(title="Two streams of electrons", xlabel="x (v₀/ω_p)", ylabel="v (v₀)")
    return abs(growth * 8**0.5 - 1) < 0.01 and gauss < 1e-11


def fast_ions(ax, count=500):
    """Deuterons of 80 keV in a tokamak, until they reach its wall. No step is chosen."""
    tokamak = libboris.Field.tokamak(2.0, 1.7, 2.0)
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    wall = libboris.Surface.polygon(1.7 + 0.6 * np.cos(angles), 0.7 * np.sin(angles))
    run = {"species": "deuteron", "energy": 80e3, "t_end": 4e-5, "surfaces": [wall]}

    start, pitch = time.perf_counter(), np.arccos(np.linspace(-1, 1, count))
    ions = libboris.trace(tokamak, [2.2, 0, 0], pitch=pitch, record_every=0, **run)
    seconds = time.perf_counter() - start

    lost = np.mean(ions.status == libboris.Stop.SURFACE)
    error = np.abs(ions.end_energy / 80e3 - 1).max()
    print(f"For a physicist: {count:,} deuterons of 80 keV in a tokamak, for 40 µs")
    print(f"  lost          {lost:.1%} reach the wall")
    print(f"  energy        kept to {error:.0e}")
    print(f"  time          {1e3 * seconds / count:.2f} ms an orbit")
    few = libboris.trace(tokamak, [2.2, 0, 0], pitch=np.radians([65, 115, 160]), **run)
    few.plot("Rz", ax, wall=wall, lw=0.3)
    ax.set(title="Three of the deuterons")
    return error < 1e-10


if __name__ == "__main__":
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
    right_answers = [two_streams(left), fast_ions(right)]
    figure.savefig(sys.argv[1])
    print(f"Drew {sys.argv[1]}")
    if not all(right_answers):
        sys.exit("A result is further from theory than it should be.")
