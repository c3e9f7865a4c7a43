"""The cutoff rigidities of cosmic rays that arrive from straight above three stations."""

import numpy as np
from matplotlib import pyplot

import libboris

# Earth-fixed positions 20 km up, in metres, and their zeniths.
stations = {
    "Rome": ([4659703, 1030472, 4247381], [0.727208, 0.160819, 0.667313]),
    "Jungfraujoch": ([4365210, 611937, 4622024], [0.681062, 0.095475, 0.725975]),
    "Oulu": ([2443314, 1163831, 5778197], [0.380830, 0.181402, 0.906676]),
}
figure, (left, right) = pyplot.subplots(1, 2, figsize=(9, 3.6), layout="constrained")

RE, c, rest = 6371.2e3, 299792458, 938.272e6
earth, GV = libboris.Field.igrf(2000), np.arange(700, 50, -1) / 100
energy = np.hypot(GV * 1e9, rest) - rest
longest = 1000 * RE / c * (energy + rest) / (GV * 1e9)
ends = [libboris.Surface.sphere([0, 0, 0], radius) for radius in (25 * RE, RE)]
run = {"species": "proton", "energy": energy, "t": longest, "t_end": 0, "surfaces": ends}
for name, (x, zenith) in stations.items():
    rays = libboris.trace(earth, x, direction=np.negative(zenith), record_every=0, **run)
    allowed = rays.end_surface == 0
    print(f"{name}: {GV[allowed.argmin() - 1]:.2f} GV")
    right.plot(GV[allowed], [name] * allowed.sum(), "|", ms=30, mew=0.6)

right.set(xlabel="rigidity (GV)", title="The rigidities that arrive", ymargin=0.25)
x, zenith = stations["Rome"]
some = np.hypot([10e9, 7e9, 6.5e9], rest) - rest
run = {"species": "proton", "energy": some, "t_end": -0.2, "surfaces": ends}
libboris.trace(earth, x, direction=np.negative(zenith), **run).plot("xy", left)
left.add_patch(pyplot.Circle((0, 0), RE, color="0.85"))
left.legend(["10 GV", "7 GV", "6.5 GV"])
left.set(title="The last 0.2 s on the way to Rome")
figure.savefig("cutoffs.png")
