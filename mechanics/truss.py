"""Plane pin-jointed trusses, determinate or not. x runs right, y up, and tension is positive."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, dist, sin

import numpy as np
from numpy.typing import NDArray

from mechanics.errors import MechanicsError, UnstableError
from mechanics.numerics import NOISE, denoise, require_positive

Vector = tuple[float, float]
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Member:
    start: str
    end: str
    EA: float | None = None


@dataclass(frozen=True)
class Support:
    kind: str  # pin or roller
    angle: float = 0.0  # how far it is turned anticlockwise; a roller then reacts that far from vertical

    @property
    def directions(self) -> list[Vector]:
        return [(1.0, 0.0), (0.0, 1.0)] if self.kind == "pin" else [(-sin(self.angle), cos(self.angle))]


@dataclass(frozen=True)
class Load:
    at: str
    x: float = 0.0
    y: float = 0.0


@dataclass(frozen=True)
class Truss:
    """A truss with its supports and loads, solved for forces, reactions and displacements.

    Where no member has an EA they are taken as equal, which settles forces but not displacements.
    """

    joints: Mapping[str, Vector]
    members: tuple[Member, ...]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...] = ()

    def __post_init__(self) -> None:
        if not self.members:
            raise MechanicsError("a truss needs at least one member")
        ends = [name for member in self.members for name in (member.start, member.end)]
        for name in (*ends, *self.supports, *(load.at for load in self.loads)):
            self._row(name)
        if len(self._columns) < len(self.members):
            raise MechanicsError("two members join the same pair of joints")
        if len({member.EA is None for member in self.members}) > 1:
            raise MechanicsError("give EA for every member or for none")
        longest = max(self._lengths)
        for member, length in zip(self.members, self._lengths, strict=True):
            require_positive(EA=member.EA)
            if length <= NOISE * longest:
                raise MechanicsError(f"member {member.start}-{member.end} has no length")

    def length(self, member: Member) -> float:
        return dist(self.joints[member.start], self.joints[member.end])

    @property
    def mechanisms(self) -> int:
        """How many independent ways the joints can move with no member changing length."""
        return int(self._equilibrium.shape[0]) - self._rank

    @property
    def redundancy(self) -> int:
        """How many forces equilibrium leaves open."""
        return int(self._equilibrium.shape[1]) - self._rank

    @property
    def reaction_count(self) -> int:
        return sum(len(support.directions) for support in self.supports.values())

    def member(self, start: str, end: str) -> Member:
        return self.members[self._column(start, end)]

    @cached_property
    def forces(self) -> list[float]:
        """The force in each member, in the members' order."""
        return [denoise(force, self._force_scale) for force in self._forces[: len(self.members)].tolist()]

    def force(self, start: str, end: str) -> float:
        return self.forces[self._column(start, end)]

    def elongation(self, start: str, end: str) -> float:
        return self.force(start, end) * float(self._true_flexibilities[self._column(start, end)])

    @property
    def strain_energy(self) -> float:
        return float(self._true_flexibilities @ self._forces**2) / 2

    def reaction(self, joint: str) -> Vector:
        if joint not in self.supports:
            raise MechanicsError(f"there is no support at {joint}")
        count, row = len(self.members), self._row(joint)
        x, y = (self._equilibrium[row : row + 2, count:] @ self._forces[count:]).tolist()
        return denoise(x, self._force_scale), denoise(y, self._force_scale)

    def displacement(self, joint: str) -> Vector:
        row = self._row(joint)
        return self._displacements[row], self._displacements[row + 1]

    def under(self, load: Load) -> "Truss":
        """The same truss with this load alone."""
        return replace(self, loads=(load,))

    def _column(self, start: str, end: str) -> int:
        column = self._columns.get(frozenset((start, end)))
        if column is None:
            raise MechanicsError(f"there is no member {start}-{end}")
        return column

    def _row(self, joint: str) -> int:
        if joint not in self._rows:
            raise MechanicsError(f"there is no joint {joint}")
        return self._rows[joint]

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: 2 * index for index, name in enumerate(self.joints)}

    @cached_property
    def _columns(self) -> dict[frozenset[str], int]:
        return {frozenset((member.start, member.end)): index for index, member in enumerate(self.members)}

    @cached_property
    def _lengths(self) -> list[float]:
        return [self.length(member) for member in self.members]

    @cached_property
    def _force_scale(self) -> float:
        return sum(abs(load.x) + abs(load.y) for load in self.loads)

    @cached_property
    def _equilibrium(self) -> Array:
        """The equilibrium matrix: two rows a joint, and a column for each member's tension and then each reaction."""
        reactions = [(name, way) for name, support in self.supports.items() for way in support.directions]
        matrix = np.zeros((2 * len(self.joints), len(self.members) + len(reactions)))
        for column, (member, length) in enumerate(zip(self.members, self._lengths, strict=True)):
            (x0, y0), (x1, y1) = self.joints[member.start], self.joints[member.end]
            across, up = (x1 - x0) / length, (y1 - y0) / length
            start, end = self._rows[member.start], self._rows[member.end]
            matrix[start, column], matrix[start + 1, column] = across, up
            matrix[end, column], matrix[end + 1, column] = -across, -up
        for column, (name, way) in enumerate(reactions, len(self.members)):
            matrix[self._rows[name] : self._rows[name] + 2, column] = way
        return matrix

    @cached_property
    def _svd(self) -> tuple[Array, Array, Array]:
        return np.linalg.svd(self._equilibrium)

    @cached_property
    def _inverse(self) -> Array | None:
        """The equilibrium matrix's inverse, or None unless the truss is plainly determinate and stable.

        With it, no SVD is needed.
        """
        try:
            inverse = np.asarray(np.linalg.inv(self._equilibrium), np.float64)
        except np.linalg.LinAlgError:
            return None
        return inverse if np.abs(inverse).max() < 1e5 else None

    @cached_property
    def _rank(self) -> int:
        if self._inverse is not None:
            return len(self._inverse)
        return int(np.count_nonzero(self._svd[1] > 10 * NOISE))

    @cached_property
    def _flexibilities(self) -> Array:
        members = [length / (m.EA or 1.0) for m, length in zip(self.members, self._lengths, strict=True)]
        return np.array(members + [0.0] * self.reaction_count)  # supports are rigid

    @property
    def _true_flexibilities(self) -> Array:
        if self.members[0].EA is None:
            raise MechanicsError("displacements need E and the members' areas")
        return self._flexibilities

    @cached_property
    def _forces(self) -> Array:
        """Solve for the members' forces and the reactions.

        This is the force method: any forces in equilibrium, plus the self-stress that makes the members fit.
        """
        if self.mechanisms:
            raise UnstableError("the truss is unstable: its members and supports let it move as a mechanism")
        applied = np.zeros(2 * len(self.joints))
        for load in self.loads:
            applied[self._rows[load.at]] += load.x
            applied[self._rows[load.at] + 1] += load.y
        if self._inverse is not None:
            return -(self._inverse @ applied)
        u, singular, vt = self._svd
        forces: Array = -((applied @ u) / singular) @ vt[: self._rank]
        if self.redundancy:
            self_stress = vt[self._rank :]
            misfit = self_stress * self._flexibilities
            forces -= np.linalg.solve(misfit @ self_stress.T, misfit @ forces) @ self_stress
        return forces

    @cached_property
    def _displacements(self) -> list[float]:
        elongations = self._true_flexibilities * self._forces
        if self._inverse is not None:
            moved = (-elongations @ self._inverse).tolist()
        else:
            u, singular, vt = self._svd
            moved = (-u @ ((vt[: self._rank] @ elongations) / singular)).tolist()
        scale = max(map(abs, moved))
        return [denoise(part, scale) for part in moved]
