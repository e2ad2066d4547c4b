"""The "failure" model: factors of safety for a stressed element by each theory of failure, with their working."""

from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from bank.drawing.canvas import Canvas, Figure
from bank.drawing.envelopes import Envelope, envelope_chart
from bank.formulas.evaluation import Values
from bank.structures.shared.base import Result
from bank.structures.shared.circle_working import CircleWorking
from bank.structures.shared.element import STRESS_RESULTS, StressedElement, through
from bank.structures.shared.labels import Labels
from bank.structures.shared.readout import PURE, Readout, filled, safety_factor
from bank.structures.shared.terms import Ratio, Stress, WordTerm, optional, words
from bank.structures.stress import working as stress_working
from bank.units.dimension import NUMBER
from bank.working import Argument, Derivation, Working
from mechanics.failure import NEED_NU, THEORIES, Strength
from mechanics.stress import StressState


@dataclass(frozen=True)
class Theory:
    name: str
    reason: str
    usage: str  # LaTeX for 1/n, in which @a, @b and @c are the sorted principal stresses, and @t and @s the strengths


WORDING = {
    "tresca": Theory("Tresca", "the greatest shear stress reaches that of the tensile test", r"\frac{@a - @c}{@t}"),
    "von_mises": Theory(
        "von Mises",
        "the energy of distortion reaches that of the tensile test",
        r"\frac{\sqrt{(@a - @b)^2 + (@b - @c)^2 + (@c - @a)^2}}{\sqrt{2} \cdot @t}",
    ),
    "normal_stress": Theory(
        "greatest normal stress",
        "a principal stress reaches the strength, in tension or in compression",
        r"\max\left(\frac{@a}{@t},\ \frac{-@c}{@s}\right)",
    ),
    "normal_strain": Theory(
        "greatest normal strain",
        "a principal strain reaches that of the test, in tension or in compression",
        r"\max\left(\frac{@a - @v(@b + @c)}{@t},\ \frac{@v(@a + @b) - @c}{@s}\right)",
    ),
    "coulomb_mohr": Theory(
        "Coulomb-Mohr",
        "the largest of Mohr's circles touches the tangent to those of the tension and compression tests",
        r"\frac{@a}{@t} - \frac{@c}{@s}",
    ),
    "modified_mohr": Theory(
        "modified Mohr",
        "the tension reaches the strength, which a compression lowers only if it is the larger of the two",
        r"\max\left(\frac{@a}{@t},\ \frac{@a}{@t} - \frac{@a + @c}{@s}\right)",
    ),
    "strain_energy": Theory(
        "total strain energy",
        "the whole strain energy reaches that of the tensile test",
        r"\frac{\sqrt{{@a}^2 + {@b}^2 + {@c}^2 - 2 \cdot @v(@a \cdot @b + @b \cdot @c + @c \cdot @a)}}{@t}",
    ),
}


@dataclass(frozen=True)
class Check:
    state: StressState
    strength: Strength
    usages: dict[str, float]  # by each theory that the working shows


def _factor(theory: str) -> Result:
    return Result(
        NUMBER,
        rf"n_{{\text{{{WORDING[theory].name}}}}}",
        lambda check: check.strength.factor(theory, check.state),
        needs=("nu",) if theory in NEED_NU else (),
    )


class FailureModel(StressedElement[Check]):
    strength: Stress
    compressive_strength: Stress | None = None
    nu: Ratio | None = None
    theories: tuple[Annotated[WordTerm, words(*THEORIES)], ...] = Field(min_length=1, max_length=len(THEORIES))
    derivation: bool = True  # false leaves only the plot in the working

    results = through(lambda check: check.state, STRESS_RESULTS) | {f"n_{name}": _factor(name) for name in THEORIES}

    def build(self, values: Values) -> Check:
        state, tension = self.state(values), self.strength(values)
        strength = Strength(tension, optional(self.compressive_strength, values, tension), optional(self.nu, values))
        theories = (theory(values) for theory in self.theories)
        return Check(state, strength, {theory: strength.usage(theory, state) for theory in theories})

    def draw(self, solver: Check, labels: Labels) -> Figure:
        canvas = Canvas()
        return canvas.finish(self.draw_element(canvas, labels))

    def working(self, solver: Check, labels: Labels) -> list[Working]:
        working = self._full_working(solver, self.readout(labels))
        return working if self.derivation else [shown for shown in working if isinstance(shown, Figure)]

    def _full_working(self, solver: Check, n: Readout) -> list[Working]:
        state = solver.state
        working: list[Working] = []
        if state.tau_xy and state.z_is_principal:
            circle, ends, _ = CircleWorking(state, n).principal()
            circle = replace(circle, reason="Find the centre C and the radius R of Mohr's circle for the xy plane.")
            working.append(Derivation("Principal stresses", (circle, ends)))
        if self.triaxial:
            return [*working, *stress_working.third_stress_working(state, n, True), self._theories(solver, n)]
        return [*working, self._theories(solver, n), _envelopes(solver, n)]

    def _theories(self, check: Check, n: Readout) -> Derivation:
        strength = check.strength
        sorted_names = [rf"\sigma_{{\text{{{name}}}}}" for name in ("max", "mid", "min")]
        symbols = [*sorted_names, *(("S_t", "S_c") if self.compressive_strength else "SS"), r"\nu "]
        numbers = [*map(n, (*check.state.principal, strength.tension, strength.compression)), PURE(strength.nu or 0)]

        arguments = [
            Argument(
                f"Sort all three principal stresses{'' if self.triaxial else ', with the zero on the free faces'}. "
                "The factor of safety n multiplies them all until the material fails.",
                tuple(n.equation(name, gives=s) for name, s in zip(sorted_names, check.state.principal, strict=True)),
            )
        ]
        for name, used in check.usages.items():
            theory = WORDING[name]
            sides = (filled(theory.usage, **dict(zip("abctsv", pieces, strict=True))) for pieces in (symbols, numbers))
            arguments.append(safety_factor(f"By the {theory.name} theory, it fails when {theory.reason}.", sides, used))
        return Derivation("Theories of failure", tuple(arguments))


def _envelopes(check: Check, n: Readout) -> Figure:
    state, strength = check.state, check.strength
    envelopes = [Envelope.of(WORDING[name].name, strength.envelope(name), used) for name, used in check.usages.items()]
    point = f"({n.digits(state.sigma_1)}, {n.digits(state.sigma_2)})"
    # By the strain theory, sideways stretch may break a material in compression before it reaches its strength.
    crushes = any(strength.usage(name, StressState(-strength.compression)) < 1.001 for name in check.usages)
    marked = (strength.tension, -strength.compression) if crushes else (strength.tension,)
    ticks = [(way * value, n.digits(value)) for value in marked for way in (1, 1j)]
    names = (f"σ_1 ({n.unit})", f"σ_2 ({n.unit})")
    envelope_chart(canvas := Canvas(), envelopes, (complex(state.sigma_1, state.sigma_2), point), names, ticks)
    return canvas.finish(
        f"Failure envelopes on axes of the two principal stresses in the plane. The load line runs from the origin "
        f"through the point {point} {n.unit}, and meets each at n times that: {'; '.join(e.name for e in envelopes)}."
    )
