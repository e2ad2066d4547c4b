"""The "strain" model: the strain at a point, given as components or by a rosette, with its figure and working."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bank.drawing import elements
from bank.drawing.canvas import ACCENT, DIMENSION, RIGHT, UP, Canvas, Figure, Place, around
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import Table
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.circle_working import OF_STRAIN, CircleWorking, three_circles
from bank.structures.shared.element import ELASTIC, STRESS_RESULTS, material, through
from bank.structures.shared.labels import Labels, Measure, in_order
from bank.structures.shared.readout import MICROSTRAIN, PURE, Readout, Turn, filled, hidden, signed, stated
from bank.structures.shared.terms import Angle, PointName, Ratio, Stress, optional
from bank.units.dimension import ANGLE, NUMBER, STRESS
from bank.working import Argument, Derivation, Working
from mechanics.strain import Elastic, StrainState, gauge_factors
from mechanics.stress import StressState

SIDE, REACH = 110, 108

Shown = Literal["gauges", "circle", "three_circles"]


class Gauge(Table):
    angle: Angle
    strain: Ratio
    name: PointName | None = None


@dataclass(frozen=True)
class StrainedPoint:
    strain: StrainState
    material: Elastic | None
    stress: StressState | None


OF_STRESS = {name: STRESS_RESULTS[name] for name in ("sigma_1", "sigma_2", "tresca", "von_mises")} | {
    "sigma_x": Result(STRESS, r"\sigma_x", lambda s: s.sigma_x),
    "sigma_y": Result(STRESS, r"\sigma_y", lambda s: s.sigma_y),
    "sigma_z": Result(STRESS, r"\sigma_z", lambda s: s.sigma_z),
    "tau_xy": Result(STRESS, r"\tau_{xy}", lambda s: s.tau_xy),
}


class StrainModel(Structure[StrainedPoint]):
    eps_x: Ratio | None = None
    eps_y: Ratio | None = None
    gamma_xy: Ratio | None = None
    gauges: Annotated[tuple[Gauge, ...], Field(min_length=3, max_length=3)] | None = None
    turned_axes: Angle | None = None
    E: Stress | None = None
    nu: Ratio | None = None
    restrained: bool = False
    show: tuple[Shown, ...] | None = None

    results = through(lambda p: p.stress, OF_STRESS, ELASTIC) | {
        "eps_x": Result(NUMBER, r"\varepsilon_x", lambda p: p.strain.eps_x),
        "eps_y": Result(NUMBER, r"\varepsilon_y", lambda p: p.strain.eps_y),
        "eps_z": Result(NUMBER, r"\varepsilon_z", lambda p: p.material.normal_strains(p.stress)[2], needs=ELASTIC),
        "gamma_xy": Result(NUMBER, r"\gamma_{xy}", lambda p: p.strain.gamma_xy),
        "mean": Result(NUMBER, r"\varepsilon_{\text{avg}}", lambda p: p.strain.tensor.mean),
        "eps_1": Result(NUMBER, r"\varepsilon_1", lambda p: p.strain.tensor.sigma_1),
        "eps_2": Result(NUMBER, r"\varepsilon_2", lambda p: p.strain.tensor.sigma_2),
        "principal_angle": Result(ANGLE, r"\theta_p", lambda p: p.strain.tensor.principal_angle),
        "normal": Result(NUMBER, r"\varepsilon", lambda p, angle: p.strain.normal(angle), (ANGLE,)),
        "shear": Result(NUMBER, r"\gamma", lambda p, angle: p.strain.shear(angle), (ANGLE,)),
        "max_in_plane_shear": Result(
            NUMBER, r"\gamma_{\text{in-plane}}", lambda p: 2 * p.strain.tensor.max_in_plane_shear
        ),
    }

    @model_validator(mode="after")
    def _given_one_way(self) -> Self:
        if bool(self.gauges) == bool(self.eps_x or self.eps_y or self.gamma_xy):
            raise ProblemError("give either three gauges, or the strains eps_x, eps_y and gamma_xy")
        if self.gauges and (self.restrained or self.turned_axes):
            raise ProblemError("a rosette lies on a free surface, and takes neither restrained nor turned_axes")
        if "gauges" in (self.show or ()) and not self.gauges:
            raise ProblemError('only a rosette can show "gauges"')
        if "three_circles" in (self.show or ()) and not self.restrained:
            raise ProblemError('"three_circles" takes the strain along z as zero, so it needs restrained = true')
        return self

    @property
    def _named_gauges(self) -> list[tuple[str, Gauge]]:
        return [(gauge.name or letter, gauge) for letter, gauge in zip("abc", self.gauges or (), strict=False)]

    def build(self, values: Values) -> StrainedPoint:
        if self.gauges:
            strain = StrainState.from_rosette([(gauge.angle(values), gauge.strain(values)) for gauge in self.gauges])
        else:
            strain = StrainState(*(optional(term, values, 0.0) for term in (self.eps_x, self.eps_y, self.gamma_xy)))
        elastic = material(self.E, self.nu, values)
        return StrainedPoint(strain, elastic, elastic.stress(strain, self.restrained) if elastic else None)

    def draw(self, solver: StrainedPoint, labels: Labels) -> Figure:
        return self._rosette(labels) if self.gauges else self._element(labels)

    def _element(self, labels: Labels) -> Figure:
        """Draw the element and its strained shape, which shows only each strain's sign."""
        canvas, terms = Canvas(), {"ε_x": self.eps_x, "ε_y": self.eps_y, "γ_xy": self.gamma_xy}
        x, y, shear = (signed(labels, term).sense for term in terms.values())
        across, up = RIGHT * (SIDE + 18 * x) + UP * 11 * shear, UP * (SIDE + 18 * y) + RIGHT * 11 * shear
        elements.square(canvas, (RIGHT + UP) * SIDE / 2, SIDE / 2)
        elements.axes(canvas, 0, SIDE + 55)
        canvas.line(0, across, across + up, up, 0, colour=ACCENT, dashes=elements.DASHED)
        told = [f"{name} = {stated(labels, term) if term else 0}" for name, term in terms.items()]
        for row, text in enumerate([*told, "dashed: strained, not to scale"]):
            canvas.label(text, [Place(complex(SIDE * 0.7, 36 + 21 * row), 0)], ACCENT)
        description = f"A square element, with x to the right and y up, and its strained shape: {', '.join(told)}."
        if self.turned_axes:
            turn = Turn.of(labels, self.turned_axes)
            elements.turned_axes(canvas, 300 - 30j, turn.angle, turn.text)
            description += f" The axes x′ and y′ are turned {turn} from x and y."
        return canvas.finish(description)

    def _rosette(self, labels: Labels) -> Figure:
        canvas, told = Canvas(), []
        angles = [gauge.angle for _, gauge in self._named_gauges]
        if hidden(labels, *angles):
            raise ProblemError("gauges: an angle is drawn to scale, so it must come from the givens")
        elements.axes(canvas, 0, REACH + 62)
        for name, gauge in self._named_gauges:
            turn, reading = Turn.of(labels, gauge.angle), stated(labels, gauge.strain)
            way = elements.heading(turn.angle)
            canvas.line(0, way * REACH, colour=DIMENSION, width=1)
            elements.gauge(canvas, way * REACH, turn.angle)
            canvas.label(f"ε_{name} = {reading}", around(way * (REACH + 24), way, (4, 14, 26, 40)))
            told.append(f"gauge {name} lies {f'{turn} from' if turn.angle else 'along'} x and reads {reading}")
        rays = in_order([*map(labels.measure, angles), Measure(0, 0, ANGLE)])
        for (start, end), text in zip(pairwise(rays), labels.gaps(rays), strict=True):
            elements.mark_angle(canvas, 0, start.value, end.value - start.value, text, 42)
        return canvas.finish(f"A strain rosette, with x to the right and y up: {'; '.join(told)}.")

    def working(self, solver: StrainedPoint, labels: Labels) -> list[Working]:
        circle = CircleWorking(solver.strain.tensor, MICROSTRAIN, OF_STRAIN)
        angle = optional(self.turned_axes, labels.values)
        if self.show is not None:
            shown: dict[Shown, Callable[[], Working]] = {
                "gauges": lambda: self._readings(solver.strain, labels.values),
                "circle": lambda: circle.figure(angle),
                "three_circles": lambda: three_circles(solver.strain.tensor, MICROSTRAIN, False, OF_STRAIN),
            }
            return [shown[name]() for name in self.show]
        arguments = circle.principal() + ([] if angle is None else [circle.turned(angle)])
        working: list[Working] = [self._readings(solver.strain, labels.values)] if self.gauges else []
        working += [Derivation("Mohr's circle of strain, in µε", tuple(arguments)), circle.figure(angle)]
        if solver.material and solver.stress:
            working.append(self._stresses(solver.strain, solver.material, solver.stress, Readout(labels.unit(STRESS))))
        return working

    def _readings(self, strain: StrainState, values: Values) -> Derivation:
        unknowns = {r"\varepsilon_x": strain.eps_x, r"\varepsilon_y": strain.eps_y, r"\gamma_{xy}": strain.gamma_xy}
        equations = []
        for name, gauge in self._named_gauges:
            factors = zip(gauge_factors(gauge.angle(values)), unknowns, strict=True)
            terms = [("" if PURE(factor) == "1" else PURE(factor)) + symbol for factor, symbol in factors if factor]
            symbol = rf"\varepsilon_{{\text{{{name}}}}}"
            equations.append(MICROSTRAIN.equation(symbol, " + ".join(terms), gives=gauge.strain(values)))
        law = (r"\varepsilon_\theta", r"= \varepsilon_x\cos^2\theta + \varepsilon_y\sin^2\theta")
        solved = tuple(MICROSTRAIN.equation(symbol, gives=value) for symbol, value in unknowns.items())
        return Derivation(
            "From the gauges to the strains",
            (
                Argument(
                    "A gauge reads the normal strain along its own direction, θ anticlockwise from x.",
                    ((*law, r"+ \gamma_{xy}\sin\theta\cos\theta"), *equations),
                ),
                Argument("Solve these three equations together.", solved),
            ),
        )

    def _stresses(self, strain: StrainState, elastic: Elastic, stress: StressState, n: Readout) -> Derivation:
        """The working for the stresses by Hooke's law, in the principal directions, which stress and strain share."""
        if self.restrained:
            reason = "The element cannot strain along z."
            law = r"\frac{@E((1 - @v) \cdot @a + @v \cdot @b)}{(1 + @v)(1 - 2 \cdot @v)}"
        else:
            reason = "The surface is free, so it is in plane stress."
            law = r"\frac{@E(@a + @v \cdot @b)}{1 - @v^2}"

        strains = {1: strain.tensor.sigma_1, 2: strain.tensor.sigma_2}
        equations = tuple(
            n.equation(
                rf"\sigma_{i}",
                filled(law, E="E", v=r"\nu", a=rf"\varepsilon_{i}", b=rf"\varepsilon_{j}"),
                filled(law, E=n.latex(elastic.E), v=PURE(elastic.nu), a=PURE(strains[i]), b=PURE(strains[j])),
                gives=sigma,
            )
            for i, j, sigma in ((1, 2, stress.sigma_1), (2, 1, stress.sigma_2))
        )
        reason += " The principal stresses act along the principal strains."
        return Derivation("Hooke's law", (Argument(reason, equations),))
