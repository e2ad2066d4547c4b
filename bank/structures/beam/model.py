"""The "beam" model: its keys in a problem file, its results and its working."""

from typing import Annotated, Literal

from pydantic import Field

from bank.drawing.canvas import Figure
from bank.drawing.diagram import WIDTH, Elevation, diagram
from bank.formulas.evaluation import Values
from bank.structures.beam.figure import BeamFigure, Symbols
from bank.structures.beam.parts import Load, Pieces, Support
from bank.structures.beam.reactions import Reactions
from bank.structures.shared.balances import Units
from bank.structures.shared.base import Result
from bank.structures.shared.labels import Labels
from bank.structures.shared.member import Action, MemberModel, Reaction
from bank.structures.shared.places import Station, present, present_by_name
from bank.structures.shared.terms import Length, PointName, Rigidity, optional
from bank.units.dimension import ANGLE, FORCE, LENGTH, MOMENT, NUMBER
from bank.units.unit import Unit
from bank.working import Working
from mechanics.beam import Beam, Couple, PointLoad

AT = (LENGTH,)
Shown = Literal["reactions", "shear", "moment", "deflection"]


def _leftmost_reaction(beam: Beam) -> float:
    return beam.reaction(min((support.at for support in beam.supports), default=0.0))


class BeamModel(MemberModel[Beam]):
    length: Length
    supports: tuple[Support, ...] = Field(max_length=30)
    hinges: tuple[Station, ...] = Field((), max_length=30)
    loads: tuple[Annotated[Load, Field(discriminator="kind")], ...] = Field((), max_length=40)
    EI: Rigidity | None = None
    points: dict[PointName, Station] = Field({}, max_length=30)
    axis: bool = False
    in_symbols: bool = False
    show: tuple[Shown, ...] = Field(("reactions", "shear", "moment", "deflection"), max_length=4)

    diagrams = ("shear", "moment")
    results = {
        "reaction": Result(FORCE, "R", Beam.reaction, AT),
        "leftmost_reaction": Result(FORCE, r"R_{\text{left}}", _leftmost_reaction),
        "reaction_moment": Result(MOMENT, "M_R", Beam.reaction_moment, AT),
        "shear": Result(FORCE, "V", lambda b, *at: b.shear(*at), AT, sided=True),
        "moment": Result(MOMENT, "M", lambda b, *at: b.moment(*at), AT, sided=True),
        "slope": Result(ANGLE, r"\theta", lambda b, *at: b.slope(*at), AT, sided=True, needs=("EI",)),
        "deflection": Result(LENGTH, "v", lambda b, *at: b.deflection(*at), AT, sided=True, needs=("EI",)),
        "redundancy": Result(NUMBER, r"\text{redundancy}", lambda b: b.redundancy),
        "max_shear": Result(FORCE, r"V_{\text{max}}", lambda b: b.shear.greatest_size, is_size=True),
        "max_moment": Result(MOMENT, r"M_{\text{max}}", lambda b: b.moment.greatest_size, is_size=True),
        "max_moment_at": Result(LENGTH, r"x(M_{\text{max}})", lambda b: b.moment.greatest_size_at),
        "max_sagging_moment": Result(MOMENT, r"M_{\text{sag}}", lambda b: max(b.moment.highest, 0)),
        "max_hogging_moment": Result(MOMENT, r"M_{\text{hog}}", lambda b: max(-b.moment.lowest, 0), is_size=True),
        "max_deflection": Result(
            LENGTH, r"v_{\text{max}}", lambda b: b.deflection.greatest_size, needs=("EI",), is_size=True
        ),
        "max_deflection_at": Result(
            LENGTH, r"x(v_{\text{max}})", lambda b: b.deflection.greatest_size_at, needs=("EI",)
        ),
        "max_sagging_moment_at": Result(LENGTH, r"x(M_{\text{sag}})", lambda b: b.moment.highest_at),
        "max_slope": Result(
            ANGLE, r"\theta_{\text{max}}", lambda b: b.slope.greatest_size, needs=("EI",), is_size=True
        ),
        "contraflexure": Result(LENGTH, r"x_{\text{contraflexure}}", Beam.contraflexure, (NUMBER,)),
        "contraflexure_count": Result(NUMBER, r"\text{points of contraflexure}", lambda b: len(b.moment.sign_changes)),
        "bending_energy": Result(MOMENT, "U_b", lambda b: b.bending_energy, needs=("EI",)),
        "spring_energy": Result(MOMENT, "U_k", lambda b: b.spring_energy),
        "shear_energy": Result(MOMENT, "U_s", Beam.shear_energy, (FORCE,)),
    }

    def _pieces(self, values: Values) -> Pieces:
        return Pieces(
            self.length,
            present(self.supports, values),
            [hinge.at for hinge in present(self.hinges, values)],
            present(self.loads, values),
            {name: point.at for name, point in present_by_name(self.points, values).items()},
        )

    def build(self, values: Values) -> Beam:
        pieces = self._pieces(values)
        return Beam(
            self.length(values),
            tuple(support.build(values) for support in pieces.supports),
            tuple(load.build(values) for load in pieces.loads),
            tuple(hinge(values) for hinge in pieces.hinges),
            optional(self.EI, values),
        )

    def draw(self, solver: Beam, labels: Labels) -> Figure:
        if self.in_symbols:
            labels = Symbols(labels.values, labels.givens, labels.steps, labels.system)
        return BeamFigure(self._pieces(labels.values), solver, labels).draw(self.axis)

    def length_unit(self, labels: Labels) -> Unit:
        return labels.unit(LENGTH, self.length)

    def elevation(self, solver: Beam, labels: Labels) -> Elevation:
        stations = ((0.0, 0.0), (solver.length, WIDTH))
        return Elevation(stations, self.length_unit(labels))

    def reactions(self, solver: Beam, quantity: str) -> list[Reaction]:
        effect = (1.0,) if quantity == "shear" else (0.0, 1.0)
        found = [Reaction(s.at, solver.reaction(s.at), FORCE, effect) for s in solver.supports]
        fixed = [s.at for s in solver.supports if s.kind == "fixed" and quantity == "moment"]
        return found + [Reaction(at, solver.reaction_moment(at), MOMENT, (1.0,)) for at in fixed]

    def actions(self, solver: Beam) -> list[Action]:
        found = [Action(s.at, "fixed support" if s.kind == "fixed" else "support") for s in solver.supports]
        found += [Action(load.at, "load") for load in solver.loads if isinstance(load, PointLoad) and load.value]
        found += [Action(load.at, "couple") for load in solver.loads if isinstance(load, Couple) and load.value]
        return found + [Action(at, "hinge") for at in solver.hinges]

    def working(self, solver: Beam, labels: Labels) -> list[Working]:
        if not solver.stable or not solver.loads:
            return []
        units = Units.of(labels, self.length)
        shown: list[Working] = []
        if "reactions" in self.show:
            points = {name: at(labels.values) for name, at in self._pieces(labels.values).points.items()}
            shown.append(Reactions(solver, units, points).derive())
        if "shear" in self.show:
            shown.append(diagram(solver.shear, "V", units.force, units.length, solver.moment.peaks))
        if "moment" in self.show:
            marks = sorted([*solver.moment.peaks, *solver.moment.sign_changes])
            shown.append(diagram(solver.moment, "M", units.moment, units.length, marks, down=labels.tension_side))
        if "deflection" in self.show and self.EI:
            shown.append(
                diagram(solver.deflection, "v", units.movement, units.length, solver.deflection.peaks, sag=True)
            )
        return shown
