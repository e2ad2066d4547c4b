"""Straight beams of constant EI on any supports.

Loads and deflections are positive down, reactions up, couples and slopes clockwise. A sagging
moment is positive, and V = dM/dx.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import factorial
from typing import NamedTuple

import numpy as np

from mechanics.errors import MechanicsError, UnstableError
from mechanics.numerics import NOISE, Polynomial, denoise, distinct, integral, require_positive, value_at
from mechanics.piecewise import Piecewise

# Each is the integral of the one before, starting from the load.
SHEAR, MOMENT, SLOPE, DEFLECTION = range(4)


@dataclass(frozen=True)
class Support:
    kind: str  # pin, roller, fixed or spring
    at: float
    stiffness: float | None = None  # a spring's


@dataclass(frozen=True)
class PointLoad:
    at: float
    value: float


@dataclass(frozen=True)
class Couple:
    at: float
    value: float


@dataclass(frozen=True)
class DistributedLoad:
    start: float
    end: float
    value: float
    end_value: float

    def intensity(self, x: float) -> Polynomial:
        """The load per length, as a polynomial in the distance from x."""
        gradient = (self.end_value - self.value) / (self.end - self.start)
        return (self.value + gradient * (x - self.start), gradient)


Load = PointLoad | Couple | DistributedLoad


class Jump(NamedTuple):
    """A place where one of the four quantities steps: a force steps the shear, a hinge the slope."""

    quantity: int
    at: float


@dataclass(frozen=True)
class Beam:
    """A beam with its supports, loads and hinges, solved for reactions, shear, moment, slope and deflection."""

    length: float
    supports: tuple[Support, ...]
    loads: tuple[Load, ...] = ()
    hinges: tuple[float, ...] = ()
    EI: float | None = None

    def __post_init__(self) -> None:
        require_positive(length=self.length, EI=self.EI)
        for spring in self._springs:
            if spring.stiffness is None or self.EI is None:
                raise MechanicsError("a spring support needs its stiffness and the beam's EI")
            require_positive(stiffness=spring.stiffness)
        slack = NOISE * self.length
        if any(not -slack <= x <= self.length + slack for x in self._places):
            raise MechanicsError("a load, support or hinge lies beyond the ends of the beam")
        if any(load.end - load.start <= slack for load in self._distributed):
            raise MechanicsError("a distributed load must end to the right of where it starts")
        if len({self._nearest_break(support.at) for support in self.supports}) < len(self.supports):
            raise MechanicsError("two supports stand at the same place")
        hinges = {self._nearest_break(x) for x in self.hinges}
        if len(hinges) < len(self.hinges) or hinges & {self.breaks[0], self.breaks[-1]}:
            raise MechanicsError("each hinge needs a place of its own between the ends")
        turning = [s.at for s in self.supports if s.kind == "fixed"]
        turning += [load.at for load in self.loads if isinstance(load, Couple)]
        if hinges & {self._nearest_break(x) for x in turning}:
            raise MechanicsError("a couple or fixed support at a hinge could act on either side of it")

    @cached_property
    def breaks(self) -> tuple[float, ...]:
        """The ends, and every place where a support, hinge or load changes something."""
        slack = NOISE * self.length
        inner = distinct((x for x in self._places if slack < x < self.length - slack), self.length)
        return (0.0, *inner, self.length)

    @property
    def redundancy(self) -> int:
        return len(self._restraints) - 2 - len(self.hinges)

    def reaction(self, x: float) -> float:
        return denoise(self._support_jump(SHEAR, x, "no support"), self._force_scale)

    def reaction_moment(self, x: float) -> float:
        """The couple that a fixed support applies to the beam."""
        return denoise(self._support_jump(MOMENT, x, "no fixed support"), self._force_scale * self.length)

    @cached_property
    def shear(self) -> Piecewise:
        return self._diagram("shear force", SHEAR, 1.0)

    @cached_property
    def moment(self) -> Piecewise:
        return self._diagram("bending moment", MOMENT, 1.0)

    @cached_property
    def slope(self) -> Piecewise:
        return self._diagram("slope", SLOPE, self._flexibility)

    @cached_property
    def deflection(self) -> Piecewise:
        return self._diagram("deflection", DEFLECTION, self._flexibility)

    def contraflexure(self, number: float) -> float:
        """The nth place from the left where the moment changes sign."""
        places = self.moment.sign_changes
        if number not in range(1, len(places) + 1):
            raise MechanicsError(f"there is no point of contraflexure number {number:g}: the beam has {len(places)}")
        return places[int(number) - 1]

    @property
    def bending_energy(self) -> float:
        return -self._flexibility * self.moment.integral_of_square / 2

    @property
    def spring_energy(self) -> float:
        return sum(self.reaction(s.at) ** 2 / (2 * s.stiffness) for s in self._springs if s.stiffness)

    def shear_energy(self, rigidity: float) -> float:
        """The strain energy of shear. `rigidity` is GA divided by the section's form factor."""
        require_positive(rigidity=rigidity)
        return self.shear.integral_of_square / (2 * rigidity)

    @property
    def stable(self) -> bool:
        try:
            return bool(self._unknowns)
        except UnstableError:
            return False

    @property
    def _springs(self) -> list[Support]:
        return [support for support in self.supports if support.kind == "spring"]

    @property
    def _flexibility(self) -> float:
        if self.EI is None:
            raise MechanicsError("slopes and deflections need EI")
        return -1 / self.EI  # a downward deflection curves against a sagging moment

    @cached_property
    def _distributed(self) -> list[DistributedLoad]:
        return [load for load in self.loads if isinstance(load, DistributedLoad)]

    @cached_property
    def _places(self) -> list[float]:
        places = [*self.hinges, *(support.at for support in self.supports)]
        for load in self.loads:
            places += [load.start, load.end] if isinstance(load, DistributedLoad) else [load.at]
        return places

    def _nearest_break(self, x: float) -> float:
        return x if x in self.breaks else min(self.breaks, key=lambda place: abs(place - x))

    @cached_property
    def _force_scale(self) -> float:
        total = 0.0
        for load in self.loads:
            if isinstance(load, DistributedLoad):
                total += (abs(load.value) + abs(load.end_value)) / 2 * (load.end - load.start)
            else:
                total += abs(load.value) / (self.length if isinstance(load, Couple) else 1.0)
        return total

    @cached_property
    def _restraints(self) -> list[Jump]:
        forces = [Jump(SHEAR, self._nearest_break(s.at)) for s in self.supports]
        return forces + [Jump(MOMENT, self._nearest_break(s.at)) for s in self.supports if s.kind == "fixed"]

    @cached_property
    def _applied_jumps(self) -> dict[Jump, float]:
        jumps: dict[Jump, float] = {}
        for load in self.loads:
            if not isinstance(load, DistributedLoad):
                quantity, sign = (MOMENT, 1) if isinstance(load, Couple) else (SHEAR, -1)
                jump = Jump(quantity, self._nearest_break(load.at))
                jumps[jump] = jumps.get(jump, 0.0) + sign * load.value
        return jumps

    def _support_jump(self, quantity: int, x: float, absent: str) -> float:
        jump = Jump(quantity, self._nearest_break(x))
        if abs(jump.at - x) > NOISE * self.length or jump not in self._restraints:
            raise MechanicsError(f"there is {absent} where the reaction is asked for")
        return self._unknowns[jump]

    @cached_property
    def _unknowns(self) -> dict[Jump, float]:
        """Solve by Macaulay's method for the reactions, the two constants of integration and each hinge's turn."""
        hinges = [self._nearest_break(x) for x in self.hinges]
        motions = [Jump(DEFLECTION, 0.0), Jump(SLOPE, 0.0), *(Jump(SLOPE, x) for x in hinges)]
        unknowns = self._restraints + motions
        # A restraining force holds the deflection at zero, and a restraining couple the slope.
        zeros = [(DEFLECTION - quantity, x) for quantity, x in self._restraints]
        zeros += [(SHEAR, self.length), (MOMENT, self.length), *((MOMENT, x) for x in hinges)]

        # Lengths are taken as shares of the span, so that conditioning does not depend on its size.
        matrix = np.zeros((len(zeros), len(unknowns)))
        for row, (quantity, x) in enumerate(zeros):
            for column, jump in enumerate(unknowns):
                if (power := quantity - jump.quantity) >= 0 and x >= jump.at:
                    matrix[row, column] = ((x - jump.at) / self.length) ** power / factorial(power)
        count = len(self._restraints)
        # Any two restraints hold a beam that has no hinges.
        if count < len(motions) or (hinges and np.linalg.matrix_rank(matrix[:count, count:], tol=NOISE) < len(motions)):
            raise UnstableError("the beam is unstable: its supports and hinges let it move as a mechanism")
        for row, support in enumerate(self.supports):
            if support.kind == "spring" and support.stiffness:
                matrix[row, row] -= 1 / (self._flexibility * support.stiffness * self.length**3)

        _, loaded = self._integrate(self._applied_jumps)
        sizes = np.linalg.solve(matrix, [-loaded[x][quantity] / self.length**quantity for quantity, x in zeros])
        return {jump: float(size) * self.length**jump.quantity for jump, size in zip(unknowns, sizes, strict=True)}

    def _integrate(self, *jumps: dict[Jump, float]) -> tuple[list[list[Polynomial]], dict[float, list[float]]]:
        """Integrate from left to right, for each quantity's polynomials and its values just right of each break."""
        pieces: list[list[Polynomial]] = [[], [], [], []]
        right_of: dict[float, list[float]] = {}
        state = [0.0] * 4
        steps = {x: [0.0] * 4 for x in self.breaks}
        for some in jumps:
            for (quantity, x), size in some.items():
                steps[x][quantity] += size
        for start, end in pairwise((*self.breaks, self.length)):
            right_of[start] = [value + step for value, step in zip(state, steps[start], strict=True)]
            if end == start:
                break
            middle = (start + end) / 2
            acting = [load.intensity(start) for load in self._distributed if load.start < middle < load.end]
            polynomial: Polynomial = (-sum(w[0] for w in acting), -sum(w[1] for w in acting))
            for quantity in range(4):
                polynomial = integral(polynomial, right_of[start][quantity])
                pieces[quantity].append(polynomial)
                state[quantity] = value_at(polynomial, end - start)
        return pieces, right_of

    @cached_property
    def _pieces(self) -> list[list[Polynomial]]:
        return self._integrate(self._applied_jumps, self._unknowns)[0]

    def _diagram(self, name: str, quantity: int, factor: float) -> Piecewise:
        pieces = tuple(tuple(factor * c for c in piece) for piece in self._pieces[quantity])
        # Over many spans the true values are far below load times length cubed, which would hide them.
        span = max(end - start for start, end in pairwise(self.breaks))
        return Piecewise(name, self.breaks, pieces, abs(factor) * self._force_scale * span**quantity)
