"""The plane shapes that a section is built from, each integrated exactly."""

from dataclasses import dataclass
from functools import cached_property
from math import acos, hypot, log1p, pi, sqrt
from typing import NamedTuple

from mechanics.effort import spend
from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, require_positive

Point = tuple[float, float]
Interval = tuple[float, float]


class Properties(NamedTuple):
    """A shape's area, its centroid (x, y), and its second moments about axes through the centroid."""

    area: float
    x: float
    y: float
    Ix: float
    Iy: float
    Ixy: float


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    diameter: float

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter)

    @property
    def properties(self) -> Properties:
        second_moment = pi * self.diameter**4 / 64
        return Properties(pi * self.diameter**2 / 4, self.x, self.y, second_moment, second_moment, 0.0)

    @property
    def points(self) -> tuple[Point, ...]:
        """Its leftmost, lowest, rightmost and highest points."""
        x, y, r = self.x, self.y, self.diameter / 2
        return ((x - r, y), (x, y - r), (x + r, y), (x, y + r))

    def cut(self, y: float, level: float) -> list[Interval]:
        """Where the line at height y is inside; `level`, just beside y, picks the side of an edge."""
        if abs(level - self.y) >= self.diameter / 2:
            return []
        half = self._half_chord(y)
        return [(self.x - half, self.x + half)]

    def first_moment_above(self, y: float, axis: float) -> float:
        radius, half = self.diameter / 2, self._half_chord(y)
        height = min(max(y - self.y, -radius), radius)
        area = radius**2 * acos(height / radius) - height * half
        return 2 / 3 * half**3 + area * (self.y - axis)

    def area_over_radius(self, centre: float) -> float:
        """The integral of dA / r, with r measured up from the height `centre`."""
        r, c = self.y - centre, self.diameter / 2
        return 2 * pi * c**2 / (r + sqrt(r**2 - c**2))

    def extremes(self, along_x: float, along_y: float) -> tuple[Point, ...]:
        """Candidates for the points that lie furthest in a direction and against it."""
        if not (size := hypot(along_x, along_y)):
            return self.points
        dx, dy = along_x / size * self.diameter / 2, along_y / size * self.diameter / 2
        return ((self.x + dx, self.y + dy), (self.x - dx, self.y - dy))

    def _half_chord(self, y: float) -> float:
        radius = self.diameter / 2
        square = radius**2 - (y - self.y) ** 2
        return sqrt(square) if square > NOISE * radius**2 else 0.0


@dataclass(frozen=True)
class Polygon:
    """A polygon, given by its corners in order, either way round."""

    points: tuple[Point, ...]

    def __post_init__(self) -> None:
        edges = self._edges
        if any(_edges_cross(first, second) for i, first in enumerate(edges) for second in edges[i + 2 :]):
            raise MechanicsError("a polygon's sides cross: list its corners in order")
        perimeter = sum(abs(x1 - x0) + abs(y1 - y0) for (x0, y0), (x1, y1) in edges)
        if len(edges) < 3 or sum(_twice_signed_area(self.points[0], *edge) for edge in edges) <= NOISE * perimeter**2:
            raise MechanicsError("a polygon needs three or more corners that enclose an area")

    @cached_property
    def _edges(self) -> list[tuple[Point, Point]]:
        """The sides, running anticlockwise."""
        edges = list(zip(self.points, self.points[1:] + self.points[:1], strict=True))
        if sum(_twice_signed_area(self.points[0], *edge) for edge in edges) < 0:
            return [(end, start) for start, end in reversed(edges)]
        return edges

    @cached_property
    def properties(self) -> Properties:
        # Measuring from a corner keeps the digits of a shape that lies far from the origin.
        ox, oy = self.points[0]
        area = qx = qy = ix = iy = ixy = 0.0
        for start, end in self._edges:
            x0, y0, x1, y1 = start[0] - ox, start[1] - oy, end[0] - ox, end[1] - oy
            triangle = (x0 * y1 - x1 * y0) / 2
            area += triangle
            qy += triangle * (x0 + x1) / 3
            qx += triangle * (y0 + y1) / 3
            ix += triangle * (y0 * y0 + y0 * y1 + y1 * y1) / 6
            iy += triangle * (x0 * x0 + x0 * x1 + x1 * x1) / 6
            ixy += triangle * (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 12
        x, y = qy / area, qx / area
        return Properties(area, ox + x, oy + y, ix - area * y * y, iy - area * x * x, ixy - area * x * y)

    def cut(self, y: float, level: float) -> list[Interval]:
        """Where the line at height y is inside; `level`, just beside y, picks the side of an edge."""
        spend(len(self.points) / 4)
        xs = sorted(_x_at(edge, y) for edge in self._edges if (edge[0][1] > level) != (edge[1][1] > level))
        return list(zip(xs[::2], xs[1::2], strict=True))

    def first_moment_above(self, y: float, axis: float) -> float:
        # Green's theorem, as the integral of x (y - axis) dy, to which the level cut adds nothing.
        spend(len(self.points))
        total = 0.0
        for edge in self._edges:
            y0, y1 = max(edge[0][1], y), max(edge[1][1], y)
            if y0 != y1:
                x0, x1 = _x_at(edge, y0) - self.points[0][0], _x_at(edge, y1) - self.points[0][0]
                total += (y1 - y0) * ((2 * x0 + x1) * (y0 - axis) + (x0 + 2 * x1) * (y1 - axis)) / 6
        return total

    def area_over_radius(self, centre: float) -> float:
        """The integral of dA / r, with r measured up from the height `centre`."""
        total = 0.0
        for (x0, y0), (x1, y1) in self._edges:
            if growth := (y1 - y0) / (y0 - centre):
                total += (x0 - self.points[0][0]) * log1p(growth) + (x1 - x0) * (1 - log1p(growth) / growth)
        return total

    def extremes(self, along_x: float, along_y: float) -> tuple[Point, ...]:
        return self.points

    @property
    def rectilinear(self) -> bool:
        return all(x0 == x1 or y0 == y1 for (x0, y0), (x1, y1) in self._edges)


def rectangle(x: float, y: float, width: float, height: float) -> Polygon:
    """A rectangle whose lower left corner is (x, y)."""
    require_positive(width=width, height=height)
    return Polygon(((x, y), (x + width, y), (x + width, y + height), (x, y + height)))


def _x_at(edge: tuple[Point, Point], y: float) -> float:
    (x0, y0), (x1, y1) = edge
    return x0 + (x1 - x0) * min(max((y - y0) / (y1 - y0), 0.0), 1.0)


def _twice_signed_area(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _edges_cross(first: tuple[Point, Point], second: tuple[Point, Point]) -> bool:
    return (
        _twice_signed_area(*first, second[0]) * _twice_signed_area(*first, second[1]) < 0
        and _twice_signed_area(*second, first[0]) * _twice_signed_area(*second, first[1]) < 0
    )
