"""A part answered by drawing a member's shear force, bending moment, axial force or torque."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, ClassVar, Literal, NamedTuple, cast

from bank.drawing.canvas import Figure
from bank.drawing.diagram import WIDTH, Elevation, diagram
from bank.drawn.axes import DiagramAxes
from bank.drawn.trace import MAX_POINTS, Shape, Trace
from bank.errors import ProblemError, located
from bank.formulas.analysis import Namespace
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.scope import Scope
from bank.steps.base import Key, Prompt, value_range
from bank.steps.drawn import MISDRAWN, DrawnStep, greatest_given
from bank.steps.made_up import MadeUp, MadeUpAnswers
from bank.structures.shared.balances import Units
from bank.structures.shared.base import Structure
from bank.structures.shared.member import MemberModel
from bank.text.markup import Passage
from bank.units.dimension import FORCE, LINE_LOAD, MOMENT, Dimension
from bank.units.unit import Unit
from bank.working import Working
from mechanics.piecewise import Piecewise

# As shares of the member's length.
PLACE_TOLERANCE = 0.01
LEAST_STRETCH = 0.025


class Internal(NamedTuple):
    name: str
    symbol: str
    dimension: Dimension
    convention: str
    method: str


INTERNALS = {
    "shear": Internal(
        "shear force",
        "V",
        FORCE,
        "Shear force is positive when the forces to the left of the section have an upward resultant.",
        "From the left, the shear force jumps by each reaction and point load, and falls by the area of any "
        "distributed load.",
    ),
    "moment": Internal(
        "bending moment",
        "M",
        MOMENT,
        "A sagging moment is positive.",
        "The moment changes by the area under the shear diagram. It jumps only at a couple, and peaks where the "
        "shear force changes sign.",
    ),
    "force": Internal(
        "axial force",
        "N",
        FORCE,
        "Tension is positive.",
        "The axial force is constant between the loads, and jumps by each of them.",
    ),
    "torque": Internal(
        "torque",
        "T",
        MOMENT,
        "Torque is positive when its vector points out of the cut face.",
        "The torque is constant between the applied torques, and jumps by each of them.",
    ),
}


class DiagramStep(DrawnStep):
    kind: str = "diagram"
    quantity: Literal["shear", "moment", "force", "torque"]

    implied_by = "quantity"
    drawn_from = "a beam has shear and moment, a bar has force, and a shaft has torque"
    help_heading = "Diagrams"
    subject_keys: ClassVar[Mapping[str, Mapping[str, str]]] = {
        "quantity": {quantity: internal.name.capitalize() for quantity, internal in INTERNALS.items()}
    }

    @classmethod
    def usual_ask(cls, raw: dict[str, Any]) -> str:
        internal = INTERNALS.get(str(raw.get("quantity")))
        return f"Draw the {internal.name} diagram" if internal else "Draw the diagram"

    @property
    def internal(self) -> Internal:
        return INTERNALS[self.quantity]

    @property
    def dimension(self) -> Dimension:
        return self.internal.dimension

    def suits(self, model: Structure[Any]) -> bool:
        return isinstance(model, MemberModel) and self.quantity in model.diagrams

    def member(self, problem: ProblemFile) -> MemberModel[Any]:
        model = problem.models[self.model]
        assert isinstance(model, MemberModel)
        return model

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        super().check(problem, earlier, everything)
        for name in sorted(self.member(problem).placed_by):
            if asked := problem.parts.keys() & {name, *problem.sources.get(name, ())}:
                raise ProblemError(
                    f'model: its lengths depend on the part "{min(asked)}", which the axes would give away'
                )

    def curve_in(self, scope: Scope) -> Piecewise:
        solver = scope.solver(self.model)
        with located(f'model "{self.model}"'):
            curve: Piecewise = getattr(solver, self.quantity)
        return curve.merged()

    def solve(self, scope: Scope, seed: int) -> Key:
        with located(f'step "{self.name}"'):
            curve = self.curve_in(scope)
        return {"breaks": list(curve.breaks), "pieces": [list(piece) for piece in curve.pieces]}

    def curve(self, instance: Instance) -> Piecewise:
        """Returns the stored key as a curve."""
        key = instance.key[self.name]
        curve = Piecewise(self.internal.name, tuple(key["breaks"]), tuple(map(tuple, key["pieces"])), 0.0)
        return replace(curve, scale=100 * curve.greatest_size)

    def usual_unit(self, instance: Instance) -> Unit:
        units = Units.of(instance.labels)
        return units.force if self.dimension == FORCE else units.moment

    def length(self, instance: Instance) -> float:
        """Returns the member's length. The figure shows it, so it gives nothing of the key away."""
        return float(instance.key[self.name]["breaks"][-1])

    def length_unit(self, instance: Instance) -> Unit:
        return self.member(instance.problem).length_unit(instance.labels)

    def key_drawing(self, instance: Instance) -> Trace:
        return Trace.of(self.curve(instance), self.length_unit(instance), self.unit_in(instance))

    def unfairness(self, instance: Instance) -> str | None:
        curve = self.curve(instance)
        if not curve.greatest_size:
            return "the diagram is zero throughout"
        if min(end - start for start, end in pairwise(curve.breaks)) < LEAST_STRETCH * curve.breaks[-1]:
            return f"two places on the diagram are within {LEAST_STRETCH:.1%} of its length, too near to tell apart"
        return None

    def vet(self, instance: Instance) -> None:
        if len(self.key_drawing(instance).vertices) > MAX_POINTS:
            raise ProblemError(f"the diagram needs more than the {MAX_POINTS} points that a drawing may have")

    def _elevation(self, instance: Instance) -> Elevation:
        model = self.member(instance.problem)
        with located(f'model "{self.model}"'):
            elevation = model.elevation(instance.scope.solver(self.model), instance.labels)
        if model.figure is not True:
            return replace(elevation, stations=((0.0, 0.0), (elevation.length, WIDTH)), draw=None)
        return replace(elevation, draw=elevation.draw or (lambda: cast(Figure, instance.exhibit(self.model))))

    def _down(self, instance: Instance) -> bool:
        return self.quantity == "moment" and instance.tension_side

    def _reach(self, instance: Instance, length: float) -> float:
        point, spread, couple = (greatest_given(instance, kind) for kind in (FORCE, LINE_LOAD, MOMENT))
        if self.dimension == FORCE:
            return 1.2 * max(point, 0.5 * spread * length, couple / length) or 10e3
        return 1.2 * max(couple, point * length / 4, spread * length**2 / 10) or 1e3

    def prompt(self, instance: Instance) -> Prompt:
        member, unit, internal = self._elevation(instance), self.unit_in(instance), self.internal
        turned = "" if member.origin == "left" else f" The bar is drawn with its {member.origin} end on the left."
        side = " Moments are drawn on the tension side, so positive is downward." if self._down(instance) else ""
        peaks = ", and at each peak" if self.quantity in ("shear", "moment") else ""
        guide = (
            f"{internal.convention}{side}{turned} Give the value at each end{',' if peaks else ', and'} on both sides "
            f"of each place where something changes{peaks}."
        )
        axes = DiagramAxes(
            unit, self._reach(instance, member.length), self._down(instance), internal.name, internal.symbol, member
        )
        return Prompt("place | just left | just right | shape; …", Passage.of(guide), axes=axes, field=self.kind)

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        key = self.key_drawing(instance)
        scaled = tuple(replace(v, left=MISDRAWN * v.left, right=MISDRAWN * v.right) for v in key.vertices)
        straightened = tuple(replace(v, right=v.left, shape=Shape.STRAIGHT) for v in key.vertices)
        return MadeUpAnswers(
            MadeUp(key.spelling),
            [MadeUp(replace(key, vertices=scaled).spelling)],
            [MadeUp(key.reversed.spelling), MadeUp(replace(key, vertices=straightened).spelling)],
        )

    def key_summary(self, instances: Sequence[Instance]) -> str:
        traces = [self.key_drawing(instance) for instance in instances]
        sizes = [max(max(abs(v.left), abs(v.right)) for v in trace.vertices) for trace in traces]
        return f"Greatest size {value_range(sizes, traces[0].unit)}"

    def explanation(self, instance: Instance) -> Passage | None:
        return super().explanation(instance) or Passage.of(self.internal.method)

    def figure(self, instance: Instance, drawing: Trace | None = None) -> Figure:
        curve, member = self.curve(instance), self._elevation(instance)
        crossings = [x for x in curve.sign_changes if min(abs(x - at) for at in curve.breaks) > 1e-6 * member.length]
        figure = diagram(
            curve,
            self.internal.symbol,
            self.unit_in(instance),
            member,
            sorted([*curve.peaks, *crossings]),
            down=self._down(instance),
            over=drawing.curve(curve) if drawing else None,
        )
        return replace(figure, description=f"{figure.description} As drawn: {drawing}.") if drawing else figure

    def repeats(self, model: str, working: Working) -> bool:
        return model == self.model and isinstance(working, Figure) and working.plots == self.internal.name
