"""What a tokamak's equilibrium file holds besides its field."""

from typing import NamedTuple

from ._units import Floats


class Equilibrium(NamedTuple):
    """Plain arrays in SI. ψ is in Wb/rad, with the sign for which B = ∇ψ×∇φ + F∇φ."""

    R: Floats
    z: Floats
    psi: Floats
    """Indexed [R, z]."""
    psi_axis: float
    psi_boundary: float
    axis: tuple[float, float]
    """R and z of the magnetic axis."""
    boundary: Floats
    """(n, 2): R and z along the last closed flux surface. It may be empty."""
    limiter: Floats
    """(n, 2): R and z along the wall. It may be empty."""

    def __repr__(self) -> str:
        grid, (R, z) = f"{len(self.R)} × {len(self.z)} nodes", self.axis
        return f"<Equilibrium of {grid}, with its axis at R = {R:.4g} m, z = {z:.4g} m>"
