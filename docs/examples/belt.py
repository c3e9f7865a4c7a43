"""A proton in Earth's dipole, and then a field function and a push in place."""

import numpy as np

import libboris

earth = libboris.Field.dipole([0, 0, -7.9e15])
orbit = libboris.trace(earth, [2.5e7, 0, 0], [0, 1e7, 1e7], "proton", t_end=120)
orbit.plot().figure.savefig("orbit.png")


def sheet(t, x):
    B = np.zeros_like(x)
    B[:, 0], B[:, 2] = x[:, 2], 0.1
    return None, B


midplane = libboris.Surface.plane([0, 0, 0], [0, 0, 1], record=True)
v = [[0.1, 0, 0.3], [0.2, 0, 0.25]]
found = libboris.trace(sheet, [0, 0, 0], v, 1.0, t_end=500, dt=0.1, surfaces=[midplane])
found.plot_section("xy")

x, u = np.zeros((1000, 3), np.float32), np.ones((1000, 3), np.float32)
solver = libboris.Solver("vay", light_speed=1)
electrons = libboris.Particles(x, u, -1.0)
solver.kick_drift(electrons, E=None, B=[0, 0, 1], kick_dt=0.1, drift_dt=0.1)

print(f"{orbit.reasons[0].name}, {np.ptp(orbit.kinetic_energy()) / 1e14:.6f}, {x[0, 2]:.3f}")
