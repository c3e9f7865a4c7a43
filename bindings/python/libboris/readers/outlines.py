"""Mends the slips in a wall that was typed or digitised, so that it does not cross itself."""

import numpy as np

from .._units import Floats

_LARGEST_SLIP = 0.05  # Of the wall's size. Anything larger is left, for the polygon to refuse.


def _cross(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def distinct(points: Floats) -> Floats:
    """Without the points that repeat the one before."""
    return points[np.diff(points, axis=0, prepend=np.nan).any(1)]


def _slips(ring: Floats) -> list[int]:
    """The indices of points at which the outline doubles back or makes a small loop."""
    before, after, next_but_one = (np.roll(ring, k, 0) - ring for k in (1, -1, -2))
    back, on = np.hypot(*before.T), np.hypot(*after.T)
    largest = _LARGEST_SLIP * np.ptp(ring, axis=0).max()
    doubles_back = (np.abs(_cross(before, after)) <= 1e-9 * back * on) & (
        (before * after).sum(1) > 0
    )
    # The edge that arrives here crosses the one that leaves the next point.
    leaving = next_but_one - after
    loops = (_cross(before, after) * _cross(before, next_but_one) < 0) & (
        _cross(leaving, -after) * _cross(leaving, before - after) < 0
    )
    slips = (doubles_back & (np.minimum(back, on) < largest)) | (loops & (on < largest))
    return [int(k) for k in np.flatnonzero(slips)]


def mended(points: Floats) -> Floats:
    """The outline without the points at which it slips. A closed one stays closed."""
    points = distinct(points)
    closed = len(points) > 1 and np.array_equal(points[0], points[-1])
    ring = points[:-1] if closed else points
    for _ in range(100):
        if len(ring) < 5 or not (slips := _slips(ring)):
            break
        ring = distinct(np.delete(ring, slips[0], 0))
    return np.concatenate([ring, ring[:1]]) if closed else ring
