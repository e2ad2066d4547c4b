from cmath import phase, rect
from collections.abc import Iterable
from math import pi, sin
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from bank.drawing import symbols
from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, LEFT, LOAD, RIGHT, UP, Canvas, Figure, Point, around
from bank.errors import ProblemError, suggestion
from bank.formulas.analysis import Kind
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.schema import MarkupKey, Table
from bank.structures.base import Result, Structure
from bank.structures.dimensioning import dimension_corners
from bank.structures.labels import Labels
from bank.structures.terms import Angle, Force, Length, PointName, Stress, Term, optional
from bank.units.dimension import AREA, FORCE, LENGTH, NUMBER
from bank.units.quantity import Quantity
from bank.working import Tabulation, Working
from mechanics import truss
from mechanics.numerics import require_positive
from mechanics.truss import Truss

WIDTH, HEIGHT, ARROW = 360, 200, 46


def _ends(member: str) -> tuple[str, str]:
    start, dash, end = member.partition("-")
    if not dash:
        raise ProblemError(f'write the member "{member}" as its two joints with a hyphen, like "A-B"')
    return start.strip(), end.strip()


def _areas(raw: object) -> Term | tuple[Term, ...] | dict[str, Term]:
    if isinstance(raw, dict):
        return {member: Term(Formula.parse(area), AREA) for member, area in raw.items()}
    if isinstance(raw, list):
        return tuple(Term(Formula.parse(area), AREA) for area in raw)
    return Term(Formula.parse(raw), AREA)


class Support(Table):
    kind: Literal["pin", "roller"]
    angle: Angle | None = None


class Load(Table):
    at: str
    x: Force | None = None
    y: Force | None = None
    label: MarkupKey | None = None


def _support(raw: Any) -> Any:
    return {"kind": raw} if isinstance(raw, str) else raw


JOINT = (Kind.WORD,)


class TrussModel(Structure[Truss]):
    joints: dict[PointName, tuple[Length, Length]] = Field(min_length=2, max_length=60)
    members: tuple[str, ...] = Field(min_length=1, max_length=150)
    supports: dict[str, Annotated[Support, BeforeValidator(_support)]]
    loads: tuple[Load, ...] = Field((), max_length=60)
    E: Stress | None = None
    area: Annotated[Term | tuple[Term, ...] | dict[str, Term], PlainValidator(_areas)] | None = None

    results = {
        "force": Result(FORCE, "F_{#}", lambda t, member: t.force(*_ends(member)), (Kind.WORD,)),
        "reaction_x": Result(FORCE, "R_{#x}", lambda t, at: t.reaction(at)[0], JOINT),
        "reaction_y": Result(FORCE, "R_{#y}", lambda t, at: t.reaction(at)[1], JOINT),
        "displacement_x": Result(LENGTH, "u_{#}", lambda t, at: t.displacement(at)[0], JOINT, needs=("E", "area")),
        "displacement_y": Result(LENGTH, "v_{#}", lambda t, at: t.displacement(at)[1], JOINT, needs=("E", "area")),
        "mechanisms": Result(NUMBER, r"\text{mechanisms}", lambda t: t.mechanisms),
        "redundancy": Result(NUMBER, r"\text{redundancy}", lambda t: t.redundancy),
    }

    @model_validator(mode="after")
    def _check_joints(self) -> Self:
        ends = [name for member in self.members for name in _ends(member)]
        for key, names in (
            ("members", ends),
            ("supports", self.supports),
            ("loads", [x.at for x in self.loads]),
        ):
            for name in names:
                if name not in self.joints:
                    raise ProblemError(f'{key}: there is no joint "{name}"{suggestion(name, self.joints)}')
        self._member_areas()
        return self

    def _member_areas(self) -> list[Term | None]:
        if isinstance(self.area, dict):
            by_ends = {frozenset(_ends(member)): area for member, area in self.area.items()}
            areas = [by_ends.get(frozenset(_ends(member))) for member in self.members]
            if len(self.area) == len(areas) and all(areas):
                return areas
        elif not isinstance(self.area, tuple):
            return [self.area] * len(self.members)
        elif len(self.area) == len(self.members):
            return list(self.area)
        raise ProblemError("area: give one area, or exactly one for each member")

    def build(self, values: Values) -> Truss:
        E = optional(self.E, values, 1.0)  # one E for all members does not change their forces
        require_positive(E=E)
        return Truss(
            {name: (x(values), y(values)) for name, (x, y) in self.joints.items()},
            tuple(
                truss.Member(*_ends(member), E * area(values) if area else None)
                for member, area in zip(self.members, self._member_areas(), strict=True)
            ),
            {name: truss.Support(s.kind, optional(s.angle, values, 0.0)) for name, s in self.supports.items()},
            tuple(truss.Load(x.at, optional(x.x, values, 0.0), optional(x.y, values, 0.0)) for x in self.loads),
        )

    def working(self, solver: Truss, labels: Labels) -> list[Working]:
        if solver.mechanisms:
            return []
        unit = labels.unit(FORCE)
        reactions = tuple(
            (name, *(str(Quantity.rounded(part, unit)) for part in solver.reaction(name))) for name in self.supports
        )
        forces = {member: solver.force(*_ends(member)) for member in self.members}
        members = tuple(
            (
                member,
                str(Quantity.rounded(force, unit)),
                "tension" if force > 0 else "compression" if force else "none",
            )
            for member, force in forces.items()
        )
        return [
            Tabulation("Reactions", ("Support", "To the right", "Upward"), reactions),
            Tabulation("Member forces", ("Member", "Force", "Sense"), members),
        ]

    def draw(self, solver: Truss, labels: Labels) -> Figure:
        xs, ys = zip(*solver.joints.values(), strict=True)
        scale = 1 / max((max(xs) - min(xs)) / WIDTH, (max(ys) - min(ys)) / HEIGHT)
        at = {name: complex(x, -y) * scale for name, (x, y) in solver.joints.items()}
        canvas = Canvas()
        taken: dict[str, list[Point]] = {name: [] for name in at}  # the directions in use at each joint
        for member in solver.members:
            canvas.line(at[member.start], at[member.end], colour=ACCENT, width=3.5)
            taken[member.start].append(at[member.end] - at[member.start])
            taken[member.end].append(at[member.start] - at[member.end])
        for name, support in solver.supports.items():
            under = DOWN * rect(1, -support.angle)
            ways = [under, -under] if support.kind == "roller" else [under, LEFT, RIGHT, UP]
            way = _clearest(ways, taken[name], enough=pi / 3)
            symbols.support(canvas, support.kind, at[name], way)
            taken[name] += [way, way * rect(1, 0.5), way * rect(1, -0.5)]
            if (angle := self.supports[name].angle) and abs(sin(2 * support.angle)) > 1e-9:
                canvas.label(f"turned {labels.size(angle)}", around(at[name] + way * 34, way), DIMENSION)
        for load, applied in zip(self.loads, solver.loads, strict=True):
            for force, text in _arrows(load, applied, labels):
                heading = force / abs(force)
                way = _clearest([-heading, heading], taken[load.at], enough=pi / 2)
                near, far = at[load.at] + way * 6, at[load.at] + way * (6 + ARROW)
                symbols.arrow(canvas, *((near, far) if way == heading else (far, near)))
                canvas.label(text, around(far, way, gaps=(2, 14)), LOAD)
                taken[load.at].append(way)
        for name, point in at.items():
            canvas.circle(point, 3.5)
            way = _clearest([rect(1, -pi / 4 * eighth) for eighth in (2, 1, 3, 0, 4, 7, 5, 6)], taken[name], pi)
            canvas.label(name, around(point, way, gaps=(4, 12, 22)), bold=True)
        corners = [(labels.measure(x), labels.measure(y)) for x, y in self.joints.values()]
        _, _, right, bottom = canvas.bounds
        dimension_corners(canvas, corners, scale, labels, below=bottom + 46, beside=right + 24)
        return canvas.finish(self._describe(solver, labels))

    def _describe(self, solver: Truss, labels: Labels) -> str:
        joints = (
            f"{name} at ({labels.text(labels.measure(x))}, {labels.text(labels.measure(y))})"
            for name, (x, y) in self.joints.items()
        )
        supports = (
            f"a {s.kind} at {name}"
            + (f", turned {labels.text(labels.measure(s.angle))} anticlockwise" if s.angle else "")
            for name, s in self.supports.items()
        )
        loads = [
            f"{text} {_direction(force)} at {load.at}"
            for load, applied in zip(self.loads, solver.loads, strict=True)
            for force, text in _arrows(load, applied, labels)
        ]
        return (
            f"A pin-jointed truss. Joints, with x to the right and y up: {', '.join(joints)}. "
            f"Members: {', '.join(self.members)}. Supports: {'; '.join(supports) or 'none'}. "
            f"Loads: {'; '.join(loads) or 'none'}."
        )


def _arrows(load: Load, applied: truss.Load, labels: Labels) -> list[tuple[Point, str]]:
    """A labelled load is drawn whole, and any other as its components."""
    if load.label:
        arrows = [(complex(applied.x, -applied.y), load.label.plain(labels.givens))]
    else:
        components = ((RIGHT * applied.x, load.x), (UP * applied.y, load.y))
        arrows = [(force, labels.size(term)) for force, term in components if term]
    return [(force, text) for force, text in arrows if force]


def _direction(force: Point) -> str:
    vertical = "down" if force.imag > 0 else "up" if force.imag else ""
    level = "to the right" if force.real > 0 else "to the left" if force.real else ""
    return " and ".join(filter(None, (vertical, level)))


def _clearest(ways: Iterable[Point], taken: list[Point], enough: float) -> Point:
    """The first direction with enough of an angle free around it, or else the one with most."""
    return max(ways, key=lambda way: round(min([enough, *(abs(phase(other / way)) for other in taken)]), 3))
