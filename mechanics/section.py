"""Cross-sections built from shapes, with holes and several materials.

y runs up in the shapes' own coordinates, and a sagging moment compresses the top. Properties are
those of the section transformed to the first shape's material; stresses are the real ones.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from math import isclose
from typing import NamedTuple

from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, denoise, distinct, require_positive
from mechanics.shapes import Circle, Polygon, Properties

# Heights between each pair of levels at which overlaps and the greatest shear stress are looked for.
PROBES = 16


@dataclass(frozen=True)
class Region:
    """A hole needs no E: it takes that of the material it is cut from."""

    shape: Circle | Polygon
    hole: bool = False
    E: float | None = None


class Strip(NamedTuple):
    """A stretch of a horizontal line, and the regions that cover it."""

    start: float
    end: float
    regions: tuple[int, ...]


@dataclass(frozen=True)
class Section:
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
        for low, high in pairwise(self._levels):
            for probe in range(PROBES):
                y = low + (high - low) * (probe + 0.5) / PROBES
                for strip in self._strips(y, y):
                    self._weigh_holes(strip, weights)
        return tuple(weights.get(index, 0.0) for index in range(len(self.regions)))

    def _weigh_holes(self, strip: Strip, weights: dict[int, float]) -> None:
        solids = [i for i in strip.regions if not self.regions[i].hole]
        holes = [i for i in strip.regions if self.regions[i].hole]
        for count, hole in enumerate(holes):
            if count >= len(solids) or solids[count] > hole:
                raise MechanicsError(f"shape {hole + 1} is a hole where the shapes before it have no material to cut")
        if len(solids) > len(holes) + 1:
            raise MechanicsError(f"shapes {solids[-2] + 1} and {solids[-1] + 1} overlap")
        # In order, so that a filled tube can be written as a solid, a hole and a core.
        for hole, solid in zip(holes, solids, strict=False):
            if not isclose(weights.setdefault(hole, -weights[solid]), -weights[solid]):
                raise MechanicsError(f"shape {hole + 1} is a hole through two materials: give one for each")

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
        """-M y / I, which takes the beam to bend about x alone."""
        ratio = self._at_level(y, side, "material", self._modular_ratio)
        return self._first_material_stress(M, y) * ratio

    def stress_in(self, number: int, M: float, y: float) -> float:
        """In the material of one region, counted from 1, for materials that stand side by side."""
        if not 1 <= number <= len(self.regions) or self.regions[number - 1].hole:
            raise MechanicsError(f"there is no solid shape {number}")
        heights = [height for _, height in self.regions[number - 1].shape.points]
        if not min(heights) - self._slack <= y <= max(heights) + self._slack:
            raise MechanicsError(f"shape {number} does not reach that height")
        return self._first_material_stress(M, y) * self.weights[number - 1]

    def stress_at(self, Mx: float, My: float, x: float, y: float, side: str | None = None) -> float:
        """Unsymmetric bending. Mx compresses the +y side, and My the +x side."""
        ratio = self._at_level(y, side, "material", partial(self._modular_ratio, x=x))
        _, cx, cy, Ix, Iy, Ixy = self.properties
        per_y, per_x = Mx * Iy - My * Ixy, My * Ix - Mx * Ixy
        bending = denoise(per_y * (y - cy) + per_x * (x - cx), (abs(per_y) + abs(per_x)) * self._size)
        return -ratio * bending / (Ix * Iy - Ixy**2)

    def first_moment(self, y: float) -> float:
        """Q of the area above y, about the neutral axis."""
        moment = sum(
            weight * region.shape.first_moment_above(y, self.properties.y)
            for weight, region in zip(self.weights, self.regions, strict=True)
        )
        return denoise(moment, self.properties.area * self._size)

    def shear_stress(self, V: float, y: float, side: str | None = None) -> float:
        """V Q / (I b), the mean across the width."""
        return V / self.properties.Ix * self._at_level(y, side, "width", self._shear_factor)

    def max_shear_stress(self, V: float) -> float:
        return abs(V) / self.properties.Ix * self._greatest_shear_factor

    @cached_property
    def _size(self) -> float:
        xs, ys = zip(*(point for region in self.regions for point in region.shape.points), strict=True)
        return float(max(max(xs) - min(xs), max(ys) - min(ys)))

    @property
    def _slack(self) -> float:
        return 10 * NOISE * self._size

    @cached_property
    def _levels(self) -> list[float]:
        return distinct((y for region in self.regions for _, y in region.shape.points), self._size)

    def _strips(self, y: float, level: float) -> list[Strip]:
        cuts = [(i, *cut) for i, region in enumerate(self.regions) for cut in region.shape.cut(y, level)]
        edges = distinct((x for _, start, end in cuts for x in (start, end)), self._size)
        return [
            Strip(left, right, tuple(i for i, start, end in cuts if start < (left + right) / 2 < end))
            for left, right in pairwise(edges)
        ]

    def _material(self, y: float, level: float) -> list[Strip]:
        return [s for s in self._strips(y, level) if sum(self.weights[i] for i in s.regions) > NOISE]

    def _at_level(
        self, y: float, side: str | None, what: str, measure: Callable[[float, float], float | None]
    ) -> float:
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
        strips = self._material(level, level)
        if x is not None:
            reach = 1e-4 * self._size  # a circle's edge moves this far sideways within the slack
            strips = [strip for strip in strips if strip.start - reach <= x <= strip.end + reach]
        ratios = [sum(self.weights[i] for i in strip.regions) for strip in strips]
        if ratios and not isclose(min(ratios), max(ratios)):
            raise MechanicsError("two materials stand side by side there: use stress_in(shape, M, y)")
        return ratios[0] if ratios else None

    def _shear_factor(self, y: float, level: float) -> float | None:
        """Q / b."""
        width = sum(strip.end - strip.start for strip in self._material(y, level))
        moment = self.first_moment(y)
        if width:
            return moment / width
        if moment:
            raise MechanicsError("the section is not joined across that height, so it cannot carry shear")
        return 0.0 if self._material(level, level) else None

    @cached_property
    def _greatest_shear_factor(self) -> float:
        levels = distinct([*self._levels, self.properties.y], self._size)
        return max(self._greatest_between(low, high) for low, high in pairwise(levels))

    def _greatest_between(self, low: float, high: float) -> float:
        """Q / b is smooth between levels, but where the width varies it peaks off the neutral axis."""
        level = (low + high) / 2

        def factor(y: float) -> float:
            return self._shear_factor(y, level) or 0.0

        step = (high - low) / PROBES
        best = max((low + step * probe for probe in range(PROBES + 1)), key=factor)
        for _ in range(24):
            step /= 2
            best = max(best, max(best - step, low), min(best + step, high), key=factor)
        return factor(best)
