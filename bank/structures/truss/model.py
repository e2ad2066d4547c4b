"""The "truss" model: its keys in a problem file, its results, and how its solver is built."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from bank.drawing.canvas import Figure
from bank.errors import ProblemError, suggestion
from bank.formulas.analysis import Kind
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.structures.shared.balances import Units
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.places import Position, present, present_by_name
from bank.structures.shared.terms import PointName, Stress, Term, optional
from bank.structures.truss import working as truss_working
from bank.structures.truss.figure import TrussFigure
from bank.structures.truss.parts import (
    Layout,
    Load,
    Member,
    Name,
    Shown,
    Support,
    UnitLoad,
    ends,
    member_table,
    support_list,
)
from bank.structures.truss.variant import TrussVariant
from bank.units.dimension import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER
from bank.working import Working
from mechanics import truss
from mechanics.numerics import require_positive
from mechanics.truss import Truss


def _areas(raw: object) -> Term | tuple[Term, ...] | dict[str, Term]:
    if isinstance(raw, dict):
        return {member: Term(Formula.parse(area), AREA) for member, area in raw.items()}
    if isinstance(raw, list):
        return tuple(Term(Formula.parse(area), AREA) for area in raw)
    return Term(Formula.parse(raw), AREA)


NAME, ELASTIC = (Kind.WORD,), ("E", "area")


class TrussModel(Structure[TrussVariant]):
    layout: Layout | None = None
    joints: dict[PointName, Position] = Field({}, max_length=60)
    members: tuple[Annotated[Member, BeforeValidator(member_table)], ...] = Field((), max_length=150)
    supports: Annotated[tuple[Support, ...], Field(max_length=60), BeforeValidator(support_list)] | None = None
    loads: tuple[Load, ...] = Field((), max_length=60)
    E: Stress | None = None
    area: Annotated[Term | tuple[Term, ...] | dict[str, Term], PlainValidator(_areas)] | None = None
    tags: dict[PointName, Name] = Field({}, max_length=12, alias="names")
    highlight: tuple[Name, ...] = Field((), max_length=12)
    cut: tuple[Name, ...] = Field((), max_length=6)
    unit_load: UnitLoad | None = None
    show: tuple[Shown, ...] = Field(("reactions", "joints", "forces"), max_length=4)

    results = {
        "force": Result(FORCE, "F_{#}", TrussVariant.force, NAME),
        "length": Result(LENGTH, "L_{#}", TrussVariant.length, NAME),
        "tension_coefficient": Result(LINE_LOAD, "t_{#}", lambda v, m: v.force(m) / v.length(m), NAME),
        "unit_force": Result(NUMBER, "f_{#}", lambda v, m: v.virtual.force(*v.ends(m)), NAME, needs=("unit_load",)),
        "elongation": Result(LENGTH, r"\delta_{#}", lambda v, m: v.truss.elongation(*v.ends(m)), NAME, needs=ELASTIC),
        "reaction_x": Result(FORCE, "R_{#x}", lambda v, at: v.truss.reaction(v.joint(at))[0], NAME),
        "reaction_y": Result(FORCE, "R_{#y}", lambda v, at: v.truss.reaction(v.joint(at))[1], NAME),
        "displacement_x": Result(
            LENGTH, "u_{#}", lambda v, at: v.truss.displacement(v.joint(at))[0], NAME, needs=ELASTIC
        ),
        "displacement_y": Result(
            LENGTH, "v_{#}", lambda v, at: v.truss.displacement(v.joint(at))[1], NAME, needs=ELASTIC
        ),
        "max_tension": Result(FORCE, r"T_{\text{max}}", lambda v: max(0.0, *v.truss.forces)),
        "max_compression": Result(FORCE, r"C_{\text{max}}", lambda v: -min(0.0, *v.truss.forces), is_size=True),
        "max_force": Result(FORCE, r"F_{\text{max}}", lambda v: max(map(abs, v.truss.forces)), is_size=True),
        "strain_energy": Result(MOMENT, "U", lambda v: v.truss.strain_energy, needs=ELASTIC),
        "member_count": Result(NUMBER, r"\text{members}", lambda v: len(v.truss.members)),
        "joint_count": Result(NUMBER, r"\text{joints}", lambda v: len(v.truss.joints)),
        "reaction_count": Result(NUMBER, r"\text{reactions}", lambda v: v.truss.reaction_count),
        "zero_force_count": Result(NUMBER, r"\text{zero-force members}", lambda v: v.truss.forces.count(0)),
        "mechanisms": Result(NUMBER, r"\text{mechanisms}", lambda v: v.truss.mechanisms),
        "redundancy": Result(NUMBER, r"\text{redundancy}", lambda v: v.truss.redundancy),
    }

    @model_validator(mode="after")
    def _check_pieces(self) -> Self:
        if self.unit_load and not self.E and isinstance(self.area, tuple | dict):
            raise ProblemError("unit_load needs E as well, where the members' areas differ")
        if self.layout:
            if self.joints or isinstance(self.area, tuple | dict):
                raise ProblemError("a layout makes its own joints, and takes one area for all members")
            return self
        if len(self.joints) < 2 or not self.members or self.supports is None:
            raise ProblemError("a truss needs joints, members and supports, or else a layout")
        known = [*self.joints, *self.tags]
        for key, names in (
            ("members", [name for member in self.members if member.joins.fixed for name in ends(member.joins.fixed)]),
            ("supports", [support.at.fixed for support in self.supports]),
            ("loads", [load.at.fixed for load in self.loads]),
        ):
            for name in names:
                if name is not None and name not in known:
                    raise ProblemError(f'{key}: there is no joint "{name}"{suggestion(name, known)}')
        self._member_areas()
        return self

    def _member_areas(self) -> list[Term | None]:
        if isinstance(self.area, dict):
            by_ends = {frozenset(ends(member)): area for member, area in self.area.items()}
            areas = [by_ends.get(frozenset(ends(member.joins.fixed or "-"))) for member in self.members]
            if len(self.area) == len(areas) and all(areas):
                return areas
        elif not isinstance(self.area, tuple):
            return [self.area] * len(self.members)
        elif len(self.area) == len(self.members):
            return list(self.area)
        raise ProblemError("area: give one area, or exactly one for each member")

    def build(self, values: Values) -> TrussVariant:
        joints = {name: (at.x(values), at.y(values)) for name, at in present_by_name(self.joints, values).items()}
        bars = [
            (m.joins(values), area)
            for m, area in zip(self.members, self._member_areas(), strict=True)
            if m.applies(values)
        ]
        aliases: dict[str, str] = {}
        supports: dict[str, truss.Support] = {}
        chords: dict[str, list[str]] = {}
        if self.layout:
            plan, count = self.layout.plan(values, lambda term: term(values)), self.layout.count(values)
            joints, aliases = plan.joints, {**plan.members, "Ln": f"L{count}"}
            bars = [(bar, self.area if isinstance(self.area, Term) else None) for bar in plan.members.values()] + bars
            chords = {"top chord": [*joints][count + 1 :], "bottom chord": [*joints][1:count]}
            if self.supports is None:
                supports = {"L0": truss.Support("pin"), f"L{count}": truss.Support("roller")}
        for name, pattern in self.tags.items():
            if name in joints:
                raise ProblemError(f'names: "{name}" is already a joint')
            aliases[name] = aliases.get(meaning := pattern(values), meaning)

        def joint(name: str) -> str:
            return aliases.get(name, name)

        standing = present(self.supports or (), values)
        written = {joint(support.at(values)): support for support in standing}
        if len(written) < len(standing):
            raise ProblemError("two supports stand at the same joint")
        supports |= {at: truss.Support(s.kind(values), optional(s.angle, values, 0.0)) for at, s in written.items()}
        loads = [
            (load, truss.Load(at, *load.components(values)))
            for load in present(self.loads, values)
            for at in chords.get(load.at(values), [joint(load.at(values))])
        ]
        E = optional(self.E, values, 1.0)  # one E for all members does not change their forces
        require_positive(E=E)
        absent = self.joints.keys() - joints.keys()
        members = tuple(
            truss.Member(joint(start), joint(end), E * area(values) if area else None)
            for (start, end), area in ((ends(bar), area) for bar, area in bars)
            if not absent & {start, end}
        )
        solver = Truss(joints, members, supports, tuple(applied for _, applied in loads))
        unit_load = (joint(self.unit_load.at(values)), self.unit_load.direction(values)) if self.unit_load else None
        return TrussVariant(solver, aliases, written, tuple(load for load, _ in loads), unit_load)

    def working(self, solver: TrussVariant, labels: Labels) -> list[Working]:
        lengths = (
            [self.layout.panel_length] if self.layout else [p.x for p in present(self.joints.values(), labels.values)]
        )
        return truss_working.working(solver, Units.of(labels, *lengths), self.show, elastic=bool(self.E and self.area))

    def draw(self, solver: TrussVariant, labels: Labels) -> Figure:
        values = labels.values
        if self.layout:
            corners = self.layout.plan(values, labels.measure).joints
        else:
            joints = present_by_name(self.joints, values)
            corners = {name: (labels.measure(at.x), labels.measure(at.y)) for name, at in joints.items()}
        marks = {}
        for name in (pattern(values) for pattern in self.highlight):
            marks[solver.member(name)] = name if name in self.tags else ""
        cut = [solver.member(pattern(values)) for pattern in self.cut]
        return TrussFigure(solver, labels, corners, self.layout, marks, cut).draw()
