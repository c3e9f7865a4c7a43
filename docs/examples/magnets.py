"""Fields from tables and coils, placed along a line."""

import numpy as np

from libboris import Field

z = np.linspace(-0.1, 0.1, 101)
r = np.linspace(0, 0.02, 11)

cavity = Field.on_axis(z, Ez=np.cos(5 * np.pi * z) ** 2, frequency=1.3e9)
solenoid = sum(Field.loop(0.05, 1000).moved([0, 0, height]) for height in z[25:76])
lens = solenoid.sampled((r, 3 * z), axisymmetric=True).zero_outside()
line = 2e7 * cavity.zero_outside() + sum(lens.moved([0, 0, at]) for at in (0.5, 1.5, 2.5))

E, B = line(0, [[0, 0, 0], [0, 0, 1], [0, 0, 1.5]])
print(f"{E[0, 2] / 1e6:.1f} MV/m, {B[1, 2]:.3f} T, {B[2, 2]:.3f} T")
