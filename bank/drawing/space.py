"""Curves and solids in space, seen obliquely: x to the right, y up and z toward the viewer."""

from collections.abc import Iterable, Sequence
from math import cos, sin, tau

import numpy as np
from numpy.typing import NDArray

from bank.drawing.canvas import Point

Vector = NDArray[np.float64]

X, Y, Z = np.eye(3)
# The line of sight, along which every point is drawn at the same place.
TO_VIEWER = np.array([0.5, 0.38, 1.0])


def project(vector: Vector) -> Point:
    x, y, _ = vector - vector[2] * TO_VIEWER
    return complex(x, -y)


def ring(
    centre: Vector, radius: float, axis: Vector = Z, start: float = 0, end: float = tau, count: int = 61
) -> list[Vector]:
    """An arc about an axis. About z, its angles run anticlockwise from x."""
    first = np.cross(Y, axis) if axis[0] or axis[2] else Z
    second = np.cross(axis, first)
    first, second = first / np.linalg.norm(first), second / np.linalg.norm(second)
    return [centre + radius * (first * cos(angle) + second * sin(angle)) for angle in np.linspace(start, end, count)]


def hull(points: Iterable[Point]) -> list[Point]:
    """The outline of a convex solid, from the points of its edges."""
    ordered = sorted(points, key=lambda point: (point.real, point.imag))
    outline: list[Point] = []
    for sweep in (ordered, ordered[::-1]):
        half: list[Point] = []
        for point in sweep:
            while len(half) > 1 and ((half[-1] - half[-2]).conjugate() * (point - half[-1])).imag <= 0:
                half.pop()
            half.append(point)
        outline += half[:-1]
    return outline


def smoothed(points: Sequence[Point]) -> list[Point]:
    """A smooth curve through the points.

    Its Bézier handles shrink with each chord, so that a short one makes no loop.
    """
    padded = [points[0], *points, points[-1]]
    curve = [points[0]]
    for before, start, end, after in zip(padded, padded[1:], padded[2:], padded[3:], strict=False):
        leave, arrive = (way / (abs(way) or 1) * abs(end - start) / 3 for way in (end - before, after - start))
        for t in (step / 10 for step in range(1, 11)):
            s = 1 - t
            curve.append(s**3 * start + 3 * s * t * (s * (start + leave) + t * (end - arrive)) + t**3 * end)
    return curve
