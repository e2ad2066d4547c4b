"""A bar's working: its reactions, the force in each length, and how materials side by side share it."""

from dataclasses import replace

from bank.drawing.diagram import diagram
from bank.formulas import latex
from bank.structures.shared.labels import Labels
from bank.structures.shared.member_working import Statics, fine_length, number, quotient, span, summed
from bank.units.dimension import AREA, FORCE, STRESS
from bank.units.unit import NO_UNIT, Unit
from bank.working import Argument, Derivation, Tabulation, Working
from mechanics.bar import Bar
from mechanics.errors import UnstableError
from mechanics.member import Stretch


def working(bar: Bar, ends: tuple[str, str], names: dict[Stretch, str], labels: Labels, length: Unit) -> list[Working]:
    unit = labels.unit(FORCE)
    try:
        forces = [bar.force_in(stretch) for stretch in names]
    except UnstableError:
        return []
    near = bar.reaction("left") if bar.fixed_left else None
    far = bar.reaction("right") if bar.fixed_right else None
    statics = Statics(bar.layout, ends, (near, far), unit, "force", "N")
    arguments = _compatibility(bar, statics, labels) if bar.fixed_left and bar.fixed_right else []
    if arguments or len(names) > 1:
        arguments += [*statics.equilibrium(f"toward the {ends[1]}"), statics.cuts(names, forces)]
    arguments += [
        _force_sharing(bar, s, name, unit) for s, name in names.items() if len(bar.segments[s.segment].parts) > 1
    ]
    if not arguments:
        return []
    shown: list[Working] = [Derivation("Forces in the bar", tuple(arguments))]
    if len(names) > 1:
        figure = diagram(bar.force, "N", unit, length)
        shown.append(replace(figure, description=figure.description.replace("left end", f"{ends[0]} end")))
    return [*shown, _table(bar, names, labels)]


def _compatibility(bar: Bar, statics: Statics, labels: Labels) -> list[Argument]:
    fine, stretches, arguments = fine_length(labels), bar.layout.stretches, []
    if not bar.has_moduli:
        reason = "The changes of length add up to zero. Each is its force times L/A, since E is the same throughout."
        per = quotient(NO_UNIT, fine)
        return [statics.compatibility(reason, [number(bar.flexibility(s, s.end), per) for s in stretches])]
    per = quotient(fine, statics.unit)
    flexibilities = [number(bar.flexibility(stretch, stretch.end), per) for stretch in stretches]
    growths = [number(growth, fine) for s in stretches if (growth := bar.expansion(s, s.end))]
    heat = ", and temperature adds αΔT L" if growths else ""
    if bar.gap is not None:
        loaded = zip(stretches, flexibilities, strict=True)
        terms = [latex.bracketed(number(s.beyond, statics.unit)) + latex.bracketed(f) for s, f in loaded if s.beyond]
        first, *others = summed([*terms, *growths])
        closes = bar.free_movement > bar.gap
        verdict = "more than the gap, so it presses on the wall" if closes else "too little to load the wall"
        total = [f"= {{{number(bar.free_movement, fine)}}}"] if others or terms else []
        arguments.append(
            Argument(
                f"Without the wall, each length stretches by its force times L/EA{heat}. "
                f"The {statics.ends[1]} end then moves {verdict}.",
                ((r"\delta_{\text{free}}", f"= {{{first}}}", *others, *total),),
            )
        )
        if not closes:
            return arguments
    if bar.support_stiffness:
        stiffness = number(bar.support_stiffness, quotient(statics.unit, fine))
        goal, allowed = "the distance that the spring gives", rf"-\frac{{{statics.reaction(1)}}}{{{stiffness}}}"
    elif distance := bar.gap or bar.support_movement:
        goal, allowed = "the gap" if bar.gap else "the movement of the support", number(distance, fine)
    else:
        goal, allowed = "zero", "0"
    reason = f"The changes of length add up to {goal}. Each is its force times L/EA{heat}."
    return [*arguments, statics.compatibility(reason, flexibilities, growths, allowed)]


def _force_sharing(bar: Bar, stretch: Stretch, name: str, unit: Unit) -> Argument:
    segment, force = bar.segments[stretch.segment], bar.force_in(stretch)
    heated = any(part.thermal_strain for part in segment.parts)
    strain = number(force / segment.rigidity + segment.thermal_strain, NO_UNIT)

    def forces(common: str) -> list[str]:
        terms = []
        for part in segment.parts:
            elastic = [common, number(-part.thermal_strain, NO_UNIT)] if part.thermal_strain else [common]
            terms.append(latex.bracketed(number(part.rigidity, unit)) + latex.bracketed(" ".join(summed(elastic))))
        return terms

    shares = (
        (f"N_{{{latex.text(part.name or str(n))}}}", f"= {term}", f"= {{{number(bar.share(stretch, part), unit)}}}")
        for n, (part, term) in enumerate(zip(segment.parts, forces(strain), strict=True), 1)
    )
    return Argument(
        f"In the length {name} the materials have one strain ε. Each carries {'EA(ε − αΔT)' if heated else 'EAε'}, "
        "and together they carry the force in that length.",
        (
            (*summed(forces(r"\varepsilon")), f"= {{{number(force, unit)}}}"),
            (r"\varepsilon", f"= {{{strain}}}"),
            *shares,
        ),
    )


def _table(bar: Bar, names: dict[Stretch, str], labels: Labels) -> Tabulation:
    rows = []
    for stretch, part in bar.pieces:
        segment = bar.segments[stretch.segment]
        areas = (part.area * segment.area_ratio(stretch.within(x)) for x in (stretch.start, stretch.end))
        cells = (
            names[stretch] + (f", {part.name}" if part.name and part.name != names[stretch] else ""),
            span([bar.share(stretch, part)], labels.unit(FORCE)),
            span(areas, labels.unit(AREA)),
            span(bar.stresses(stretch, part), labels.unit(STRESS)),
        )
        change = [span([bar.extension(stretch, stretch.end)], fine_length(labels))] if bar.has_moduli else []
        rows.append((*cells, *change))
    law = "∫N dx/EA" if any(segment.taper != 1 for segment in bar.segments) else "NL/EA"
    law += " + αΔT L" if any(part.thermal_strain for _, part in bar.pieces) else ""
    headings = ("Length", "Force, N", "Area, A", "Stress, N/A", *([f"Elongation, {law}"] if bar.has_moduli else []))
    return Tabulation("Each length of the bar, with tension positive", headings, tuple(rows))
