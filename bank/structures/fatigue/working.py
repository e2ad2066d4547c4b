"""The working of a fatigue model: the cycle, each criterion, the Haigh diagram and the life."""

from math import isclose, log, log10

from bank.drawing import cycles
from bank.drawing.canvas import Canvas, Figure
from bank.drawing.envelopes import Envelope, envelope_chart
from bank.structures.shared.readout import PURE, Readout, filled, safety_factor
from bank.units.unit import SUPERSCRIPT
from bank.working import Argument, Derivation, Working
from mechanics.fatigue import CRITERIA, Fatigue, SNLine

NAMES = {
    "soderberg": "Soderberg",
    "goodman": "Goodman",
    "gerber": "Gerber",
    "asme_elliptic": "ASME elliptic",
    "yield": "first-cycle yield",
}
SYMBOLS = {"endurance_limit": "S_e", "yield_strength": "S_y", "ultimate_strength": "S_{ut}"}

# The reason, and LaTeX for 1/n in the amplitude @a, mean @m, peak @p, endurance limit @e and static strength @s.
STRAIGHT = r"\frac{@a}{@e} + \frac{@m}{@s}"
WORDING = {
    "soderberg": ("Soderberg's limit is a straight line from the endurance limit to the yield strength.", STRAIGHT),
    "goodman": ("Goodman's limit is a straight line from the endurance limit to the ultimate strength.", STRAIGHT),
    "gerber": (
        "Gerber's limit is a parabola to the ultimate strength. The factor n is squared along with the mean "
        "stress, so it is the root of a quadratic.",
        r"\frac{@a}{2 \cdot @e} + \sqrt{\left(\frac{@a}{2 \cdot @e}\right)^2 + \left(\frac{@m}{@s}\right)^2}",
    ),
    "asme_elliptic": (
        "The ASME limit is an ellipse from the endurance limit to the yield strength.",
        r"\sqrt{\left(\frac{@a}{@e}\right)^2 + \left(\frac{@m}{@s}\right)^2}",
    ),
    "yield": (
        "The part yields in its first cycle if the peak stress, the size of the mean plus the amplitude, "
        "reaches the yield strength.",
        r"\frac{@p}{@s}",
    ),
}


def count(life: float) -> str:
    """A number of cycles as text, with a power of ten written like 10⁶."""
    power = round(log10(life))
    return f"10{str(power).translate(SUPERSCRIPT)}" if power > 2 and isclose(life, 10**power) else PURE.text(life)


def levels_off(fatigue: Fatigue) -> bool:
    return fatigue.sn_line is not None and isclose(fatigue.sn_line.low_stress, fatigue.endurance_limit or 0)


def working(fatigue: Fatigue, n: Readout, criteria: list[str], from_extremes: bool) -> list[Working]:
    arguments = _cycle(fatigue, n, from_extremes, "yield" in criteria)
    if fatigue.mean < 0 and (set(criteria) - {"yield"} or fatigue.sn_line):
        arguments.append(Argument("A compressive mean stress does not hasten fatigue, so it is counted as zero."))
    arguments += [_criterion(fatigue, n, criterion) for criterion in criteria]
    shown: list[Working] = [Derivation("The stress cycle", tuple(arguments))] if arguments else []
    # With shear, the peak is less than the mean plus the amplitude, so yield has no line on these axes.
    if lines := [criterion for criterion in criteria if criterion != "yield" or not fatigue.shear.peak]:
        shown.append(_haigh(fatigue, n, lines))
    return shown + (_life(fatigue, fatigue.sn_line, n) if fatigue.sn_line else [])


def _cycle(fatigue: Fatigue, n: Readout, from_extremes: bool, with_peak: bool) -> list[Argument]:
    normal, shear, arguments = fatigue.normal, fatigue.shear, []
    if from_extremes:
        equations = tuple(
            n.equation(
                symbol,
                rf"\frac{{\sigma_{{\text{{max}}}} {sign} \sigma_{{\text{{min}}}}}}{{2}}",
                rf"\frac{{{n(normal.greatest)} {sign} {n(normal.least)}}}{{2}}",
                gives=value,
            )
            for symbol, sign, value in ((r"\sigma_m", "+", normal.mean), (r"\sigma_a", "-", normal.amplitude))
        )
        arguments.append(
            Argument("The mean is midway between the extremes; the amplitude is half the range.", equations)
        )
    if shear.peak:
        parts = [("a", normal.amplitude, shear.amplitude, fatigue.amplitude)]
        parts += [("m", normal.mean, shear.mean, fatigue.mean)] if shear.mean else []
        parts += [(r"\text{peak}", normal.peak, shear.peak, fatigue.peak)] if with_peak else []
        equations = tuple(
            n.equation(
                rf"\sigma′_{{{part}}}",
                rf"\sqrt{{\sigma_{{{part}}}^2 + 3\tau_{{{part}}}^2}}",
                rf"\sqrt{{{{{n(sigma)}}}^2 + 3 \cdot {{{n(tau)}}}^2}}",
                gives=value,
            )
            for part, sigma, tau, value in parts
        )
        arguments.append(Argument("Combine the normal and shear stresses by von Mises, part by part.", equations))
    return arguments


def _criterion(fatigue: Fatigue, n: Readout, criterion: str) -> Argument:
    reason, usage = WORDING[criterion]
    strengths, sigma = fatigue.strengths(criterion), r"\sigma′" if fatigue.shear.peak else r"\sigma"
    peak = rf"{sigma}_{{\text{{peak}}}}"
    symbols = filled(usage, a=f"{sigma}_a", m=f"{sigma}_m", p=peak, e="S_e", s=SYMBOLS[CRITERIA[criterion][-1]])
    values = (fatigue.amplitude, max(fatigue.mean, 0), fatigue.peak, strengths[0], strengths[-1])
    numbers = filled(usage, **dict(zip("ampes", map(n, values), strict=True)))
    return safety_factor(reason, (symbols, numbers), fatigue.usage(criterion))


def _haigh(fatigue: Fatigue, n: Readout, criteria: list[str]) -> Figure:
    point, envelopes = complex(fatigue.mean, fatigue.amplitude), []
    ticks: set[complex] = set()
    for criterion in criteria:
        limit, used = fatigue.limit(criterion), fatigue.usage(criterion)
        start, end = limit[0], limit[-1]
        if fatigue.mean < 0:
            reach = min(-1.1 * fatigue.mean / used, 2 * end.real) if used else end.real
            limit.insert(0, -end if criterion == "yield" else start - reach)
        envelopes.append(Envelope.of(NAMES[criterion], limit, used))
        ticks |= {fatigue.strengths(criterion)[0] * 1j, fatigue.strengths(criterion)[-1]}
    text = f"({n.digits(fatigue.mean)}, {n.digits(fatigue.amplitude)})"
    names = (f"mean ({n.unit})", f"amplitude ({n.unit})")
    envelope_chart(
        canvas := Canvas(),
        envelopes,
        (point, text),
        names,
        [(tick, n.digits(abs(tick))) for tick in sorted(ticks, key=lambda t: (t.real, t.imag))],
    )
    return canvas.finish(
        f"The Haigh diagram, of amplitude against mean stress. The load line runs from the origin through the point "
        f"{text} {n.unit}, and meets each limit at n times that: {'; '.join(e.name for e in envelopes)}."
    )


def _life(fatigue: Fatigue, line: SNLine, n: Readout) -> list[Working]:
    slope = PURE.equation(
        "b",
        r"\frac{\log(S_2/S_1)}{\log(N_2/N_1)}",
        rf"\frac{{\log({n(line.low_stress)}/{n(line.high_stress)})}}"
        rf"{{\log({PURE(line.long_life)}/{PURE(line.short_life)})}}",
        gives=line.exponent,
    )
    arguments = [Argument("The line is straight on logarithmic axes, so its two end points give its slope.", (slope,))]
    figures = []
    if fatigue.amplitude and (fatigue.mean <= 0 or fatigue.mean < (fatigue.ultimate_strength or 0)):
        stress = fatigue.reversed_stress
        if fatigue.mean > 0:
            reversed_ = n.equation(
                "S",
                r"\frac{\sigma_a}{1 - \sigma_m/S_{ut}}",
                rf"\frac{{{n(fatigue.amplitude)}}}{{1 - {n(fatigue.mean)}/{n(fatigue.ultimate_strength or 0)}}}",
                gives=stress,
            )
            arguments.append(Argument("Goodman's line gives the fully reversed stress of equal harm.", (reversed_,)))
        if line.covers(stress):
            life = line.life(stress)
            along = PURE.equation(
                "N",
                r"N_1\left(\frac{S}{S_1}\right)^{1/b}",
                rf"{PURE(line.short_life)}\left(\frac{{{n(stress)}}}{{{n(line.high_stress)}}}\right)"
                f"^{{1/{PURE(line.exponent)}}}",
                gives=life,
            )
            arguments.append(Argument("Follow the line from its first point down to the reversed stress.", (along,)))
            ends = [
                (count(line.short_life), n.text(line.high_stress)),
                (count(line.long_life), n.text(line.low_stress)),
            ]
            share = log(life / line.short_life, line.long_life / line.short_life)
            text = f"{n.text(stress)}, {count(life)} cycles"
            cycles.sn_line(canvas := Canvas(), 0, ends, levels_off(fatigue), (share, text))
            figures.append(canvas.finish(f"The S-N line, with the working point at {text}."))
        else:
            arguments.append(Argument(f"The reversed stress of {n.text(stress)} lies beyond the ends of the line."))
    return [Derivation("The S-N line", tuple(arguments)), *figures]
