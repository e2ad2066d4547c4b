"""The pieces of a truss as a problem file writes them, and the standard layouts."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import cos, sin
from typing import Annotated, Any, Generic, Literal, Self

from pydantic import PlainValidator, model_validator

from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.schema import MarkupKey, Table
from bank.structures.shared.inclined import Reference
from bank.structures.shared.labels import Size
from bank.structures.shared.terms import Angle, Conditional, Force, Length, Ratio, Term, WordTerm, optional, words
from bank.units.dimension import NUMBER

MAX_PANELS = 12


class Pattern(tuple[str | Term | WordTerm, ...]):
    """The name of a joint or member. "{{ given }}" stands for a word, and after a letter for a whole number."""

    @classmethod
    def parse(cls, raw: object) -> "Pattern":
        if not isinstance(raw, str) or len(raw) > 200:
            raise ProblemError("must be a name in quotes")
        pieces: list[str | Term | WordTerm] = []
        for index, piece in enumerate(re.split(r"\{\{(.*?)\}\}", raw.strip())):
            if index % 2 == 0:
                pieces.append(piece)
            elif str(pieces[-1]).rstrip()[-1:].isalpha():
                pieces.append(Term(Formula.parse(piece), NUMBER))
            else:
                pieces.append(WordTerm.parse("{{" + piece + "}}"))
        return cls(pieces)

    @property
    def fixed(self) -> str | None:
        return str(self[0]) if len(self) == 1 else None

    def __call__(self, values: Values) -> str:
        return "".join(
            p
            if isinstance(p, str)
            else p(values)
            if isinstance(p, WordTerm)
            else str(_whole(p(values), "a name's number"))
            for p in self
        )


Name = Annotated[Pattern, PlainValidator(Pattern.parse)]


def _whole(number: float, what: str) -> int:
    if abs(number - round(number)) > 1e-9:
        raise ProblemError(f"{what} must be whole, not {number:g}")
    return round(number)


def ends(member: str) -> tuple[str, str]:
    start, dash, end = member.partition("-")
    if not dash:
        raise ProblemError(f'write the member "{member}" as its two joints with a hyphen, like "A-B"')
    return start.strip(), end.strip()


class Member(Conditional):
    joins: Name


def member_table(raw: Any) -> Any:
    return {"joins": raw} if isinstance(raw, str) else raw


class Support(Conditional):
    at: Name
    kind: Annotated[WordTerm, words("pin", "roller")]
    angle: Angle | None = None


def support_list(raw: Any) -> Any:
    if not isinstance(raw, dict):
        return raw
    return [{"at": at, **(kind if isinstance(kind, dict) else {"kind": kind})} for at, kind in raw.items()]


class Load(Conditional):
    at: Name
    x: Force | None = None
    y: Force | None = None
    value: Force | None = None
    angle: Angle | None = None
    marked_from: Reference = "horizontal"
    label: MarkupKey | None = None

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if (self.value is None) != (self.angle is None) or (self.value and (self.x or self.y)):
            raise ProblemError("give a load either x and y, or value and angle")
        return self

    def components(self, values: Values) -> tuple[float, float]:
        if self.value and self.angle:
            value, angle = self.value(values), self.angle(values)
            # Rounded, so that a load at 90° has no level part at all.
            return value * round(cos(angle), 14), value * round(sin(angle), 14)
        return optional(self.x, values, 0.0), optional(self.y, values, 0.0)


class UnitLoad(Table):
    at: Name
    direction: Annotated[WordTerm, words("down", "up", "left", "right")]


@dataclass(frozen=True)
class Plan(Generic[Size]):
    joints: dict[str, tuple[Size, Size]]
    members: dict[str, str]  # "L0-L1" by its part in the layout, "bottom 1"


class Layout(Table):
    kind: Annotated[WordTerm, words("Warren", "Pratt", "Howe")]
    panels: Ratio
    panel_length: Length
    height: Length

    def count(self, values: Values) -> int:
        count = _whole(self.panels(values), "the number of panels")
        if not 2 <= count <= MAX_PANELS:
            raise ProblemError(f"a layout has from 2 to {MAX_PANELS} panels, not {count}")
        if min(self.panel_length(values), self.height(values)) <= 0:
            raise ProblemError("a layout's panel_length and height must be greater than zero")
        return count

    def plan(self, values: Values, size: Callable[[Term], Size]) -> Plan[Size]:
        kind, n, length, height = self.kind(values), self.count(values), size(self.panel_length), size(self.height)
        joints = {f"L{i}": (length * i, height * 0) for i in range(n + 1)}
        members = {f"bottom {i}": f"L{i - 1}-L{i}" for i in range(1, n + 1)}
        if kind == "Warren":
            joints |= {f"U{i}": (length * (i - 0.5), height) for i in range(1, n + 1)}
            members |= {f"top {i}": f"U{i}-U{i + 1}" for i in range(1, n)}
            for i in range(1, n + 1):
                members |= {f"diagonal {2 * i - 1}": f"L{i - 1}-U{i}", f"diagonal {2 * i}": f"U{i}-L{i}"}
            return Plan(joints, members)
        joints |= {f"U{i}": (length * i, height) for i in range(1, n)}
        members |= {f"top {i}": f"U{i - 1}-U{i}" for i in range(2, n)}
        members |= {f"vertical {i}": f"L{i}-U{i}" for i in range(1, n)}
        for i in range(1, n + 1):
            falls = i == n or (i > 1 and (2 * i <= n + 1) == (kind == "Pratt"))
            members[f"diagonal {i}"] = f"U{i - 1}-L{i}" if falls else f"L{i - 1}-U{i}"
        return Plan(joints, members)


Shown = Literal["determinacy", "reactions", "joints", "forces"]
