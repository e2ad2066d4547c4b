"""Cross-sections built from shapes, with holes and several materials.

y runs up in the shapes' own coordinates, and a sagging moment compresses the top. Properties are
those of the section transformed to the first shape's material; stresses are the real ones.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from math import copysign, isclose
from typing import NamedTuple

from mechanics.effort import spend
from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, denoise, distinct, require_positive
from mechanics.shapes import Circle, Point, Polygon, Properties

# Heights between each pair of levels at which overlaps and the greatest shear stress are looked for.
PROBES = 16


@dataclass(frozen=True)
class Region:
    """One shape of a section, solid or a hole. A hole needs no E: it takes that of the material it is cut from."""

    shape: Circle | Polygon
    hole: bool = False
    E: float | None = None
    number: int | None = None  # of the shape that it is part of, where that is not its own place in the list
    name: str = ""


class Strip(NamedTuple):
    """A stretch of a horizontal line, and the regions that cover it."""

    start: float
    end: float
    regions: tuple[int, ...]


class Actions(NamedTuple):
    """The axial force and moments at the centroid. N is a tension; Mx compresses the +y side, and My the +x side."""

    N: float
    Mx: float
    My: float


class Extent(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True)
class Section:
    """A cross-section, with its properties and the stresses in it."""

    regions: tuple[Region, ...]

    def __post_init__(self) -> None:
        if not self.regions or self.regions[0].hole:
            raise MechanicsError("a section must start with a shape that is not a hole")
        if len({region.E is None for region in self.regions if not region.hole}) > 1:
            raise MechanicsError("give E for every solid shape or for none")
        for region in self.regions:
            require_positive(E=region.E)
        areas = [region.shape.properties.area for region in self.regions]
        if sum(weight * area for weight, area in zip(self.weights, areas, strict=True)) <= NOISE * sum(areas):
            raise MechanicsError("the holes leave nothing of the section")

    @cached_property
    def weights(self) -> tuple[float, ...]:
        """Each region's modular ratio, negative for a hole."""
        reference = self.regions[0].E or 1.0
        weights = {i: (r.E or 1.0) / reference for i, r in enumerate(self.regions) if not r.hole}
        probes = 1 if self._rectilinear or len(self.regions) == 1 else PROBES
        for low, high in pairwise(self.levels):
            for probe in range(probes):
                y = low + (high - low) * (probe + 0.5) / probes
                for strip in self._strips(y, y):
                    self._weigh_holes(strip, weights)
        return tuple(weights.get(index, 0.0) for index in range(len(self.regions)))

    def _weigh_holes(self, strip: Strip, weights: dict[int, float]) -> None:
        solids = [i for i in strip.regions if not self.regions[i].hole]
        holes = [i for i in strip.regions if self.regions[i].hole]
        for count, hole in enumerate(holes):
            if count >= len(solids) or solids[count] > hole:
                raise MechanicsError(
                    f"shape {self._shape_number(hole)} is a hole where the shapes before it have no material to cut"
                )
        if len(solids) > len(holes) + 1:
            raise MechanicsError(
                f"shapes {self._shape_number(solids[-2])} and {self._shape_number(solids[-1])} overlap"
            )
        # In order, so that a filled tube can be written as a solid, a hole and a core.
        for hole, solid in zip(holes, solids, strict=False):
            if not isclose(weights.setdefault(hole, -weights[solid]), -weights[solid]):
                raise MechanicsError(
                    f"shape {self._shape_number(hole)} is a hole through two materials: give one for each"
                )

    @cached_property
    def properties(self) -> Properties:
        parts = [(n, region.shape.properties) for n, region in zip(self.weights, self.regions, strict=True)]
        area = sum(n * p.area for n, p in parts)
        x = denoise(sum(n * p.area * p.x for n, p in parts) / area, self._size)
        y = denoise(sum(n * p.area * p.y for n, p in parts) / area, self._size)
        Ix = sum(n * (p.Ix + p.area * (p.y - y) ** 2) for n, p in parts)
        Iy = sum(n * (p.Iy + p.area * (p.x - x) ** 2) for n, p in parts)
        Ixy = sum(n * (p.Ixy + p.area * (p.x - x) * (p.y - y)) for n, p in parts)
        return Properties(area, x, y, Ix, Iy, denoise(Ixy, Ix + Iy))

    def stress(self, M: float, y: float, side: str | None = None) -> float:
        """The bending stress -M y / I, which takes the beam to bend about x alone."""
        return self._first_material_stress(M, y) * self.modular_ratio(y, side)

    def modular_ratio(self, y: float, side: str | None = None) -> float:
        return self._at_level(y, side, "material", self._modular_ratio)

    def stress_in(self, number: float, M: float, y: float) -> float:
        """The bending stress in one shape, counted from 1, for materials that stand side by side."""
        parts = self._parts_of(number)
        heights = [height for index in parts for _, height in self.regions[index].shape.points]
        if not min(heights) - self._slack <= y <= max(heights) + self._slack:
            raise MechanicsError(f"shape {number:g} does not reach that height")
        return self._first_material_stress(M, y) * self.weights[parts[0]]

    def stress_at(self, Mx: float, My: float, x: float, y: float, side: str | None = None) -> float:
        """The stress at a point in unsymmetric bending. Mx compresses the +y side, and My the +x side."""
        return self.stress_under(Actions(0.0, Mx, My), x, y, side)

    def stress_under(self, actions: Actions, x: float, y: float, side: str | None = None) -> float:
        ratio = self._at_level(y, side, "material", partial(self._modular_ratio, x=x))
        return ratio * self._linear_stress(actions, x, y)

    def eccentric(self, force: float, x: float, y: float) -> Actions:
        """The actions at the centroid that equal a tension at the point (x, y)."""
        return Actions(force, force * (self.properties.y - y), force * (self.properties.x - x))

    def gradient(self, actions: Actions) -> Point:
        """How fast the first material's stress grows with x and with y."""
        _, Mx, My = actions
        *_, Ix, Iy, Ixy = self.properties
        return (Mx * Ixy - My * Ix) / (Ix * Iy - Ixy**2), (My * Ixy - Mx * Iy) / (Ix * Iy - Ixy**2)

    def extreme_stresses(self, actions: Actions) -> tuple[tuple[float, Point], tuple[float, Point]]:
        """The lowest stress and the highest, each with a point where it acts."""
        found = [
            (ratio * self._linear_stress(actions, *point), point)
            for point, ratio in self._outermost(*self.gradient(actions))
        ]
        return min(found), max(found)

    @cached_property
    def extent(self) -> Extent:
        """The bounding box of the material, which a notch may make smaller than that of the shapes."""
        if any(region.hole for region in self.regions):
            points = [point for point, _ in self._outermost(0.0, 0.0)]
        else:
            points = [point for region in self.regions for point in region.shape.points]
        xs, ys = zip(*points, strict=True)
        return Extent(min(xs), min(ys), max(xs), max(ys))

    def width(self, y: float, side: str | None = None) -> float:
        return self._at_level(
            y, side, "width", lambda y, level: self._width(y, level) if self._solid_strips(level, level) else None
        )

    def first_moment_of(self, number: float) -> float:
        """The size of Q for one whole shape, which gives the shear flow in the joints that hold it."""
        parts = [(self.weights[i], self.regions[i].shape.properties) for i in self._parts_of(number)]
        moment = sum(weight * part.area * (part.y - self.properties.y) for weight, part in parts)
        return abs(denoise(moment, self.properties.area * self._size))

    def _profile(self, measure: Callable[[float, float], float | None], steps: int) -> list[Point]:
        """Sample a quantity as (value, y) from the bottom up, on both sides of every level."""
        levels = distinct([*self.levels, self.properties.y], self._size)
        return [
            (measure(y, min(max(y, low + self._slack), high - self._slack)) or 0.0, y)
            for low, high in pairwise(levels)
            for y in (low + (high - low) * step / steps for step in range(steps + 1))
        ]

    def stress_profile(self, N: float, M: float) -> list[Point]:
        """The normal stress as (value, y) from the bottom up.

        Where materials stand side by side, it follows the stiffest.
        """

        def stress(y: float, level: float) -> float:
            ratio = max((self._strip_ratio(strip) for strip in self._solid_strips(level, level)), default=0.0)
            direct = N / self.properties.area
            return ratio * denoise(direct + self._first_material_stress(M, y), abs(direct))

        return self._profile(stress, 1)

    def shear_profile(self, V: float) -> list[Point]:
        def stress(y: float, level: float) -> float | None:
            width = self._width(y, level)
            return V * self.first_moment(y) / (self.properties.Ix * width) if width else None

        points = self._profile(stress, 24)
        # Where the width varies, the true peak lies between two of the points.
        peak = max(range(len(points)), key=lambda index: abs(points[index][0]))
        if points[peak][0] and all(self._width(y, y) for y in (sum(pair) / 2 for pair in pairwise(self.levels))):
            points[peak] = (copysign(self.max_shear_stress(V), V), points[peak][1])
        return points

    def first_moment(self, y: float) -> float:
        """Q of the area above y, about the neutral axis."""
        moment = sum(
            weight * region.shape.first_moment_above(y, self.properties.y)
            for weight, region in zip(self.weights, self.regions, strict=True)
        )
        return denoise(moment, self.properties.area * self._size)

    def shear_stress(self, V: float, y: float, side: str | None = None) -> float:
        """The shear stress V Q / (I b), which is the mean across the width."""
        return V / self.properties.Ix * self._at_level(y, side, "width", self._shear_factor)

    def max_shear_stress(self, V: float) -> float:
        return abs(V) / self.properties.Ix * self._greatest_shear_factor

    def _shape_number(self, index: int) -> int:
        return self.regions[index].number or index + 1

    def _parts_of(self, number: float) -> list[int]:
        parts = [index for index in range(len(self.regions)) if self._shape_number(index) == number]
        if not parts or self.regions[parts[0]].hole:
            raise MechanicsError(f"there is no solid shape {number:g}")
        return parts

    def _linear_stress(self, actions: Actions, x: float, y: float) -> float:
        (per_x, per_y), direct = self.gradient(actions), actions.N / self.properties.area
        stress = direct + per_x * (x - self.properties.x) + per_y * (y - self.properties.y)
        return denoise(stress, abs(direct) + (abs(per_x) + abs(per_y)) * self._size)

    def _outermost(self, along_x: float, along_y: float) -> list[tuple[Point, float]]:
        """Points of the material where a linear stress can peak, with each modular ratio that is found there."""
        return [
            ((x, y), self._strip_ratio(strip))
            for x, y in dict.fromkeys(p for region in self.regions for p in region.shape.extremes(along_x, along_y))
            for level in (y - self._slack, y + self._slack)
            for strip in self._solid_strips(level, level, x)
        ]

    def _strip_ratio(self, strip: Strip) -> float:
        return sum(self.weights[i] for i in strip.regions)

    def _width(self, y: float, level: float) -> float:
        return sum(strip.end - strip.start for strip in self._solid_strips(y, level))

    @cached_property
    def _rectilinear(self) -> bool:
        return all(isinstance(region.shape, Polygon) and region.shape.rectilinear for region in self.regions)

    @cached_property
    def _size(self) -> float:
        xs, ys = zip(*(point for region in self.regions for point in region.shape.points), strict=True)
        return float(max(max(xs) - min(xs), max(ys) - min(ys)))

    @property
    def _slack(self) -> float:
        return 10 * NOISE * self._size

    @cached_property
    def levels(self) -> list[float]:
        """The heights of the shapes' corners, and of each circle's bottom, centre and top."""
        return distinct((y for region in self.regions for _, y in region.shape.points), self._size)

    def _strips(self, y: float, level: float) -> list[Strip]:
        cuts = [(i, *cut) for i, region in enumerate(self.regions) for cut in region.shape.cut(y, level)]
        spend(5 + len(cuts) * (3 + len(cuts) // 4))
        edges = distinct((x for _, start, end in cuts for x in (start, end)), self._size)
        return [
            Strip(left, right, tuple(i for i, start, end in cuts if start < (left + right) / 2 < end))
            for left, right in pairwise(edges)
        ]

    def _solid_strips(self, y: float, level: float, x: float | None = None) -> list[Strip]:
        strips = [strip for strip in self._strips(y, level) if self._strip_ratio(strip) > NOISE]
        reach = 1e-4 * self._size  # a circle's edge moves this far sideways within the slack
        return strips if x is None else [strip for strip in strips if strip.start - reach <= x <= strip.end + reach]

    def _at_level(
        self, y: float, side: str | None, what: str, measure: Callable[[float, float], float | None]
    ) -> float:
        """Measure something just above and just below a height. If the two differ, `side` must choose."""
        if side not in (None, "above", "below"):
            raise MechanicsError(f'the side must be "above" or "below", not "{side}"')
        above, below = measure(y, y + self._slack), measure(y, y - self._slack)
        found = [value for value in (above, below) if value is not None]
        if not found:
            raise MechanicsError("the section has no material there")
        if side is None and not isclose(found[0], found[-1], rel_tol=1e-6):
            raise MechanicsError(f'the {what} changes at that height: add "above" or "below"')
        return found[-1] if side == "below" else found[0]

    def _first_material_stress(self, M: float, y: float) -> float:
        return M * denoise(self.properties.y - y, self._size) / self.properties.Ix

    def _modular_ratio(self, y: float, level: float, x: float | None = None) -> float | None:
        # Cut at the level itself, because the very top of a circle has no width.
        ratios = [self._strip_ratio(strip) for strip in self._solid_strips(level, level, x)]
        if ratios and not isclose(min(ratios), max(ratios)):
            raise MechanicsError("two materials stand side by side there: use stress_in(shape, M, y)")
        return ratios[0] if ratios else None

    def _shear_factor(self, y: float, level: float) -> float | None:
        """Q / b."""
        width = self._width(y, level)
        moment = self.first_moment(y)
        if width:
            return moment / width
        if moment:
            raise MechanicsError("the section is not joined across that height, so it cannot carry shear")
        return 0.0 if self._solid_strips(level, level) else None

    @cached_property
    def _greatest_shear_factor(self) -> float:
        levels = distinct([*self.levels, self.properties.y], self._size)
        return max(self._greatest_between(low, high) for low, high in pairwise(levels))

    def _greatest_between(self, low: float, high: float) -> float:
        """The greatest Q / b between two levels.

        It is smooth there, but where the width varies it peaks off the neutral axis.
        """
        level = (low + high) / 2

        def factor(y: float) -> float:
            return self._shear_factor(y, level) or 0.0

        if self._rectilinear:
            return max(factor(low), factor(high))
        step = (high - low) / PROBES
        best = max((low + step * probe for probe in range(PROBES + 1)), key=factor)
        for _ in range(24):
            step /= 2
            best = max(best, max(best - step, low), min(best + step, high), key=factor)
        return factor(best)
