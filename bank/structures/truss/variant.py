"""One variant's truss: its solver, with the author's pieces and names that lie behind it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from bank.errors import ProblemError
from bank.structures.truss.parts import Load, Support, ends
from mechanics.truss import Load as JointLoad
from mechanics.truss import Member, Truss

HEADINGS = {"down": (0.0, -1.0), "up": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}


@dataclass(frozen=True)
class TrussVariant:
    truss: Truss
    aliases: Mapping[str, str]  # other names for joints and members
    supports: Mapping[str, Support]  # those that the author wrote, by joint
    loads: tuple[Load, ...]  # one for each of the solver's
    unit_load: tuple[str, str] | None  # its joint and direction

    def joint(self, name: str) -> str:
        return self.aliases.get(name, name)

    def ends(self, name: str) -> tuple[str, str]:
        if self.aliases and "-" not in self.aliases.get(name, name):
            raise ProblemError(f'there is no member "{name}"')
        start, end = ends(self.aliases.get(name, name))
        return self.joint(start), self.joint(end)

    def member(self, name: str) -> Member:
        return self.truss.member(*self.ends(name))

    def force(self, name: str) -> float:
        return self.truss.force(*self.ends(name))

    def length(self, name: str) -> float:
        return self.truss.length(self.member(name))

    @cached_property
    def virtual(self) -> Truss:
        """The truss under the unit load alone."""
        if self.unit_load is None:
            raise ProblemError("needs the model's unit_load")
        at, direction = self.unit_load
        return self.truss.under(JointLoad(at, *HEADINGS[direction]))
