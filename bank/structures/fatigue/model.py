"""The "fatigue" model: its keys in a problem file, its results and its figure."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bank.drawing import cycles
from bank.drawing.canvas import Canvas, Figure
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import Table
from bank.structures.fatigue import working as fatigue_working
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.readout import Readout, hidden, signed, stated
from bank.structures.shared.terms import Ratio, Stress, Term, WordTerm, optional, words
from bank.units.dimension import NUMBER, STRESS
from bank.working import Working
from mechanics.fatigue import CRITERIA, Cycle, Fatigue, SNLine

SN = ("sn_line",)


class SNPoint(Table):
    cycles: Ratio
    stress: Stress


def _factor(criterion: str) -> Result:
    symbol = rf"n_{{\text{{{fatigue_working.NAMES[criterion]}}}}}"
    return Result(NUMBER, symbol, lambda fatigue: fatigue.factor(criterion), needs=CRITERIA[criterion])


class FatigueModel(Structure[Fatigue]):
    max_stress: Stress | None = None
    min_stress: Stress | None = None
    mean: Stress | None = None
    amplitude: Stress | None = None
    shear_mean: Stress | None = None
    shear_amplitude: Stress | None = None
    endurance_limit: Stress | None = None
    yield_strength: Stress | None = None
    ultimate_strength: Stress | None = None
    sn_line: Annotated[tuple[SNPoint, ...], Field(min_length=2, max_length=2)] | None = None
    criteria: tuple[Annotated[WordTerm, words(*CRITERIA)], ...] = Field((), max_length=len(CRITERIA))
    derivation: bool = True  # false leaves only the plots in the working

    results = {f"n_{criterion}": _factor(criterion) for criterion in CRITERIA} | {
        "max_stress": Result(STRESS, r"\sigma_{\text{max}}", lambda f: f.normal.greatest),
        "min_stress": Result(STRESS, r"\sigma_{\text{min}}", lambda f: f.normal.least),
        "mean": Result(STRESS, r"\sigma_m", lambda f: f.normal.mean),
        "amplitude": Result(STRESS, r"\sigma_a", lambda f: f.normal.amplitude),
        "range": Result(STRESS, r"\Delta\sigma", lambda f: 2 * f.normal.amplitude),
        "ratio": Result(NUMBER, "R", lambda f: f.normal.ratio),
        "equivalent_mean": Result(STRESS, r"\sigma′_m", lambda f: f.mean),
        "equivalent_amplitude": Result(STRESS, r"\sigma′_a", lambda f: f.amplitude),
        "reversed_stress": Result(STRESS, r"\sigma_{\text{rev}}", lambda f: f.reversed_stress),
        "sn_exponent": Result(NUMBER, "b", lambda f: f.sn_line.exponent, needs=SN),
        "life": Result(NUMBER, "N", lambda f: f.sn_line.life(f.reversed_stress), needs=SN),
        "life_at": Result(NUMBER, "N", lambda f, stress: f.sn_line.life(stress), (STRESS,), needs=SN),
        "strength_at": Result(STRESS, "S_f", lambda f, life: f.sn_line.strength(life), (NUMBER,), needs=SN),
    }

    @model_validator(mode="after")
    def _given_one_way(self) -> Self:
        if bool(self.max_stress) != bool(self.min_stress) or (self.max_stress and (self.mean or self.amplitude)):
            raise ProblemError("give either max_stress and min_stress, or mean and amplitude")
        if not (self._loads or self.sn_line):
            raise ProblemError("needs a stress or an sn_line")
        return self

    @property
    def _loads(self) -> list[Term]:
        terms = (self.max_stress, self.min_stress, self.mean, self.amplitude, self.shear_mean, self.shear_amplitude)
        return [term for term in terms if term]

    def build(self, values: Values) -> Fatigue:
        if self.max_stress and self.min_stress:
            normal = Cycle.between(self.min_stress(values), self.max_stress(values))
        else:
            normal = Cycle(optional(self.mean, values, 0.0), optional(self.amplitude, values, 0.0))
        ends = [term(values) for point in self.sn_line or () for term in (point.cycles, point.stress)]
        fatigue = Fatigue(
            normal,
            Cycle(optional(self.shear_mean, values, 0.0), optional(self.shear_amplitude, values, 0.0)),
            optional(self.endurance_limit, values),
            optional(self.yield_strength, values),
            optional(self.ultimate_strength, values),
            SNLine(*ends) if ends else None,
        )
        for criterion in self.criteria:
            fatigue.strengths(criterion(values))  # so that one that is missing is reported before the working
        return fatigue

    def draw(self, solver: Fatigue, labels: Labels) -> Figure:
        canvas = Canvas()
        told: list[str] = []

        def top() -> float:
            return canvas.bounds.bottom + 24 if told else 0

        if self.max_stress and self.min_stress:
            greatest, least = stated(labels, self.max_stress), stated(labels, self.min_stress)
            zero = _zero_height(solver.normal, labels, {1: self.max_stress, -1: self.min_stress})
            cycles.history(canvas, top(), "σ", {1: greatest, -1: least}, zero, "")
            told.append(f"The normal stress σ swings with time between {least} and {greatest}.")
        for name, cycle, mean, amplitude in (
            ("normal stress σ", solver.normal, self.mean, self.amplitude),
            ("shear stress τ", solver.shear, self.shear_mean, self.shear_amplitude),
        ):
            level = stated(labels, mean) if mean else "0"
            if amplitude and (cycle.amplitude or hidden(labels, amplitude)):
                zero = _zero_height(cycle, labels, {0: mean}, amplitude) if mean else 0
                cycles.history(canvas, top(), name[-1], {0: level}, zero, stated(labels, amplitude))
                told.append(f"The {name} swings with time by {stated(labels, amplitude)} either side of {level}.")
            elif mean or amplitude:
                cycles.steady(canvas, top(), name[-1], level, signed(labels, mean).sense)
                told.append(f"The {name} is steady at {level}.")
        if self.sn_line:
            ends = [(_cycles(labels, point.cycles), stated(labels, point.stress)) for point in self.sn_line]
            cycles.sn_line(canvas, top(), ends, fatigue_working.levels_off(solver))
            points = " to ".join(f"{stress} at {life} cycles" for life, stress in ends)
            told.append(f"On logarithmic axes, the S-N line runs straight from {points}.")
        return canvas.finish(" ".join(told))

    def working(self, solver: Fatigue, labels: Labels) -> list[Working]:
        n = Readout(labels.unit(STRESS, *self._loads))
        criteria = list(dict.fromkeys(criterion(labels.values) for criterion in self.criteria))
        working = fatigue_working.working(solver, n, criteria, from_extremes=bool(self.max_stress))
        return working if self.derivation else [shown for shown in working if isinstance(shown, Figure)]


def _cycles(labels: Labels, term: Term) -> str:
    return stated(labels, term) if hidden(labels, term) else fatigue_working.count(term(labels.values))


def _zero_height(cycle: Cycle, labels: Labels, levels: dict[int, Term | None], *others: Term) -> float | None:
    """The height of zero stress, in amplitudes above the mean, if that gives nothing away."""
    if cycle.amplitude and not hidden(labels, *levels.values(), *others):
        return -cycle.mean / cycle.amplitude
    known = {height: term for height, term in levels.items() if term and not hidden(labels, term)}
    return next((height for height, term in known.items() if not term(labels.values)), None)
