"""Fast ions lost to a tokamak's wall."""

from concurrent.futures import ProcessPoolExecutor

import inputs
import numpy as np
from matplotlib import pyplot

import libboris

if __name__ == "__main__":
    inputs.write_equilibrium("tokamak.geqdsk")
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(9, 4.6), layout="constrained")

    tokamak = libboris.Field.read("tokamak.geqdsk")
    run = {"species": "deuteron", "energy": 80e3, "t_end": 4e-5, "surfaces": [tokamak.limiter]}
    few = libboris.trace(tokamak, [2.15, 0, 0], pitch=np.radians([25, 125, 50]), **run)
    few.plot("Rz", left, field=tokamak, wall=tokamak.limiter, lw=0.3)

    R, pitch = np.meshgrid(np.linspace(2.1, 2.2, 11), np.linspace(0, np.pi, 37))
    x = np.outer(R, [1, 0, 0])
    with ProcessPoolExecutor(2) as pool:
        many = libboris.trace(tokamak, x, pitch=pitch.ravel(), record_every=0, executor=pool, **run)
    many.save("ions.npz")

    lost = many.status == libboris.Stop.SURFACE
    delay = np.where(lost, many.end_time * 1e6, np.nan).reshape(R.shape)
    picture = right.pcolormesh(R, np.degrees(pitch), delay, vmin=0)
    figure.colorbar(picture, label="time to the wall (µs)")
    right.set(
        xlabel="R at birth (m)", ylabel="pitch at birth (degrees)", title="First-orbit losses"
    )
    left.set(title="Passing, trapped and lost")
    figure.savefig("fast_ions.png")
    print(f"{lost.mean():.0%} are lost")
