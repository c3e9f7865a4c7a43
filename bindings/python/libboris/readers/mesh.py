"""Values on nodes, in SI, and the field that they make."""

from dataclasses import dataclass, replace

import numpy as np

from .._units import Floats
from ..fields import Field
from .numerals import Values

NO_PHASE = "it has real E and B, and does not give the phase between them"
_C = 299792458.0

Vectors = dict[str, list[Values | None]]
"""Three components of "E", of "B" or of both. None is zero."""


@dataclass(frozen=True)
class Mesh:
    """The field Re(F·exp(−iωt − i·phase)), with the axes and periods of `Field.map`."""

    axes: tuple[Floats | None, ...]
    vectors: Vectors
    periods: int | None = None
    frequency: float = 0.0
    phase: float = 0.0

    @property
    def _parts(self) -> list[Values]:
        return [part for vector in self.vectors.values() for part in vector if part is not None]

    @property
    def on_axis(self) -> bool:
        """Whether it has only Ez or Bz, along z alone."""
        across = [*self.axes[:2], *(part for each in self.vectors.values() for part in each[:2])]
        return all(each is None for each in across)

    @property
    def phaseless(self) -> bool:
        """Whether it is a map that oscillates, but has only real values."""
        return bool(self.frequency) and not (self.on_axis or any(map(np.iscomplexobj, self._parts)))

    def shares_nodes(self, other: "Mesh") -> bool:
        """Whether one mesh can hold the values of both."""
        wave = [(each.periods, each.frequency, each.phase) for each in (self, other)]
        return wave[0] == wave[1] and all(
            a is b if a is None or b is None else np.array_equal(a, b)
            for a, b in zip(self.axes, other.axes, strict=True)
        )

    @property
    def zero(self) -> bool:
        return not any(part.any() for part in self._parts)

    def joined(self, other: "Mesh") -> "Mesh":
        """With the components of another on the same nodes, where this one has none."""
        vectors = other.vectors | self.vectors
        for name in self.vectors.keys() & other.vectors.keys():
            pairs = zip(self.vectors[name], other.vectors[name], strict=True)
            vectors[name] = [theirs if ours is None else ours for ours, theirs in pairs]
        return replace(self, vectors=vectors)

    def phased(self) -> "Mesh":
        """Real E and B are a standing wave. Ampère's law along z tells whether B leads or lags."""
        if not self.phaseless or len(self.vectors) < 2:
            return self
        (u, v, _), (Bu, Bv, _), Ez = self.axes, self.vectors["B"], self.vectors["E"][2]
        if u is None or Bv is None or Ez is None:
            raise ValueError(NO_PHASE)
        radius = u.reshape(-1, *[1] * (Bv.ndim - 1)) if self.periods else np.ones(1)
        curl = np.gradient(Bv, u, axis=0) + (Bv / radius if self.periods else 0)
        if v is not None and Bu is not None:
            curl -= np.gradient(Bu, v, axis=1) / radius
        # The median is not misled by the jumps at a cavity's wall.
        ratios = curl / (2 * np.pi * self.frequency / _C**2 * Ez)
        telling = np.isfinite(ratios) & (np.abs(Ez) > 0.1 * np.nanmax(np.abs(Ez)))
        ratio = float(np.median(ratios[telling].real)) if telling.any() else 0.0
        if not 0.7 < abs(ratio) < 1.4:
            raise ValueError(
                f"{NO_PHASE}. As a standing wave, its B is {abs(ratio):.3g} times what its E "
                "drives; check the units and `frequency`"
            )
        B = [part if part is None else -1j * np.sign(ratio) * part for part in self.vectors["B"]]
        return replace(self, vectors=self.vectors | {"B": B})

    def _real_parts(self, imaginary: bool) -> dict[str, tuple[Floats | None, ...]]:
        """Vectors that are zero are left out, which makes an RF map cost one look-up."""

        def taken(part: Values | None) -> Floats | None:
            if part is None or (imaginary and not np.iscomplexobj(part)):
                return None
            values = part.imag if imaginary else part.real
            return values if values.any() else None

        parts = {name: tuple(map(taken, vector)) for name, vector in self.vectors.items()}
        return {name: each for name, each in parts.items() if any(p is not None for p in each)}

    def _map(self, parts: dict[str, tuple[Floats | None, ...]], order: int | None) -> Field:
        parts = parts or {"B": (None, None, np.zeros(self._parts[0].shape))}
        E, B = parts.get("E"), parts.get("B")
        return Field.map(axes=self.axes, periods=self.periods, E=E, B=B, order=order or 3)

    def _axial(
        self, parts: dict[str, tuple[Floats | None, ...]], order: int | None, phase: float
    ) -> Field:
        z = np.asarray(self.axes[2])
        parts = parts or {"B": (None, None, np.zeros(len(z)))}
        Ez, Bz = (parts[name][2] if name in parts else None for name in "EB")
        return Field.on_axis(
            z, Ez=Ez, Bz=Bz, radial_order=order or 1, frequency=self.frequency, phase=phase
        )

    def field(self, order: int | None, axial: bool = True) -> Field:
        """With `axial`, a table along the axis is continued off it."""
        if not any(np.isfinite(part).any() for part in self._parts):
            raise ValueError("it holds no finite value of E or B")
        real = self._real_parts(False)
        imaginary = self._real_parts(True) if self.frequency else {}
        if axial and self.on_axis:
            terms = [self._axial(real, order, self.phase)]
            if imaginary:
                terms.append(self._axial(imaginary, order, self.phase - np.pi / 2))
            return Field.sum(terms)
        if not self.frequency:
            return self._map(real, order)
        late = self._map(imaginary, order) if imaginary else None
        return self._map(real, order).oscillating(self.frequency, self.phase, late)
