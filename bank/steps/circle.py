"""A part answered by drawing Mohr's circle for a state of plane stress."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from bank.drawing.canvas import Figure
from bank.drawn.axes import CircleAxes
from bank.drawn.circle import FACES, PRINCIPAL, ROTATED, Circle, points_of
from bank.drawn.circle_figure import circle_figure
from bank.errors import ProblemError, located
from bank.formulas.analysis import Namespace
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.scope import Scope
from bank.steps.base import Key, Prompt, value_range
from bank.steps.drawn import MISDRAWN, DrawnStep
from bank.steps.made_up import MadeUp, MadeUpAnswers
from bank.structures.shared.base import Structure
from bank.structures.stress.model import StressModel
from bank.text.markup import Passage
from bank.units.dimension import STRESS, Dimension
from bank.units.unit import Unit

# As shares of the greatest stress. A point is placed on axes that hold it, however small the circle.
LEAST_TOLERANCE = 0.01
LEAST_RADIUS = 0.1


class CircleStep(DrawnStep):
    kind: str = "circle"
    rotated: bool | None = None  # by default, wherever the model has a plane or turned axes
    shear_positive: Literal["down", "up"] = "down"

    drawn_from = "a circle is drawn from a stress model"
    help_heading = "Circles"
    accepting_keys = (*DrawnStep.accepting_keys, "shear_positive")

    @classmethod
    def usual_ask(cls, raw: dict[str, Any]) -> str:
        return "Draw Mohr's circle"

    @property
    def dimension(self) -> Dimension:
        return STRESS

    def suits(self, model: Structure[Any]) -> bool:
        return isinstance(model, StressModel)

    def _element(self, problem: ProblemFile) -> StressModel:
        model = problem.models[self.model]
        assert isinstance(model, StressModel)
        return model

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        super().check(problem, earlier, everything)
        element = self._element(problem)
        if element.triaxial:
            raise ProblemError(f'model: "{self.model}" is not in plane stress')
        if self.rotated and not (element.plane or element.turned_axes):
            raise ProblemError(f'rotated: "{self.model}" needs a plane or turned_axes')

    def points_asked(self, problem: ProblemFile) -> tuple[str, ...]:
        element = self._element(problem)
        rotated = self.rotated is not False and bool(element.plane or element.turned_axes)
        return (*FACES, *PRINCIPAL, *[ROTATED] * rotated)

    def angle_in(self, scope: Scope) -> float | None:
        angle: float | None = scope.solver(self.model).angle
        return None if self.rotated is False else angle

    def points_in(self, scope: Scope) -> dict[str, complex]:
        return points_of(scope.solver(self.model).state, self.angle_in(scope))

    def solve(self, scope: Scope, seed: int) -> Key:
        with located(f'step "{self.name}"'):
            return {name: [point.real, point.imag] for name, point in self.points_in(scope).items()}

    def usual_unit(self, instance: Instance) -> Unit:
        return self._element(instance.problem).readout(instance.labels).unit

    def key_drawing(self, instance: Instance) -> Circle:
        key = instance.key[self.name]
        return Circle(
            {name: complex(*key[name]) for name in self.points_asked(instance.problem)}, self.unit_in(instance)
        )

    def allowed(self, points: Mapping[str, complex]) -> float:
        """Returns how far out a stress may be, on the circle through these points."""
        high, low = points["P1"].real, points["P2"].real
        return max(self.tolerance * (high - low), min(self.tolerance, LEAST_TOLERANCE) * max(high, -low))

    def unfairness(self, instance: Instance) -> str | None:
        points = self.key_drawing(instance).points
        high, low = points["P1"].real, points["P2"].real
        return "the circle is too small to draw" if high - low <= 2 * LEAST_RADIUS * max(high, -low) else None

    def prompt(self, instance: Instance) -> Prompt:
        unit, names = self.unit_in(instance), self.points_asked(instance.problem)
        element = self._element(instance.problem)
        face = "the inclined plane" if element.plane else "the x′ face"
        guide = (
            "Place X and Y for the x and y faces, then mark the principal stresses σ₁ and σ₂"
            f"{f', and X′ for {face}' if ROTATED in names else ''}. On the circle, tension is positive, and so "
            "is a face's shear if it turns the element anticlockwise. "
            f"Positive shear is plotted {self.shear_positive}ward."
        )
        # Only from stresses that the figure prints. Among the givens, a modulus would dwarf the circle.
        terms = filter(None, element.components.values()) if element.figure is True else ()
        reach = 1.25 * max((abs(instance.labels.measure(term).known) for term in terms), default=0.0) or 100e6
        axes = CircleAxes(unit, reach, self.shear_positive == "down", names)
        return Prompt("X | σ | τ; Y | σ | τ; P1 | σ; P2 | σ", Passage.of(guide), axes=axes, field=self.kind)

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        key = self.key_drawing(instance)

        def moved(points: Mapping[str, complex]) -> MadeUp:
            return MadeUp(replace(key, points={**key.points, **points}).spelling)

        scaled = moved({name: MISDRAWN * point for name, point in key.points.items()})
        wrong_signs = [moved({name: -point.conjugate()}) for name, point in key.points.items()]
        return MadeUpAnswers(MadeUp(key.spelling), [scaled], wrong_signs)

    def key_summary(self, instances: Sequence[Instance]) -> str:
        circles = [self.key_drawing(instance) for instance in instances]
        radii = [abs(circle.points["P1"] - circle.points["P2"]) / 2 for circle in circles]
        return f"Radius {value_range(radii, circles[0].unit)}"

    def explanation(self, instance: Instance) -> Passage | None:
        turned = " X′ lies at twice the element's angle from X." if ROTATED in instance.key[self.name] else ""
        usual = f"XY is a diameter, and the principal stresses are where the circle meets the axis.{turned}"
        return super().explanation(instance) or Passage.of(usual)

    def figure(self, instance: Instance, drawing: Circle | None = None) -> Figure:
        return circle_figure(self.key_drawing(instance), drawing, self.shear_positive == "up")
