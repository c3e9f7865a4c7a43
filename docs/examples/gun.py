"""Electrons from an RF gun, focused by a solenoid onto a screen."""

import inputs
import numpy as np
from matplotlib import pyplot

import libboris

inputs.write_beam_line("gun.txt", "solenoid.txt")
figure, (top, middle, bottom) = pyplot.subplots(
    3, figsize=(9, 6), sharex=True, layout="constrained"
)

f = 2.856e9
gun = -1e8 * libboris.Field.read("gun.txt", frequency=f)
solenoid = 0.165 * libboris.Field.read("solenoid.txt").moved([0, 0, 0.3])
line = gun.zero_outside() + solenoid.zero_outside()
screen = libboris.Surface.plane([0, 0, 1], [0, 0, 1])
x = np.outer(np.linspace(0, 1e-3, 6), [1, 0, 0])
births = np.radians(np.linspace(-60, -58, 6)) / (2 * np.pi * f)
run = {"species": "electron", "t_end": 4e-9, "surfaces": [screen]}
bunch = libboris.trace(line, x, energy=0, t=births, **run)
print(f"{bunch.end_energy.mean() / 1e6:.3f} MeV")

line.plot("Bz", z=(0, 1), x=(-2e-3, 2e-3), ax=top)
z, radius = bunch.x[..., 2], np.hypot(bunch.x[..., 0], bunch.x[..., 1])
middle.plot(z, radius * 1e3)
middle.set(ylabel="radius (mm)")
bottom.plot(z, bunch.energy / 1e6)
bottom.set(xlabel="z (m)", ylabel="energy (MeV)")
figure.savefig("gun.png")
