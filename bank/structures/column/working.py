"""Euler's formula applied to a column, in the student's numbers."""

from collections.abc import Iterator
from dataclasses import dataclass

from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Term
from bank.units.dimension import AREA, FORCE, SECOND_MOMENT, STRESS
from bank.units.quantity import Quantity, usual_unit
from bank.units.unit import NO_UNIT, Unit, parse_unit
from bank.working import Argument, Derivation
from mechanics.column import Column, Plane


def _number(value: float, unit: Unit = NO_UNIT) -> str:
    return Quantity.rounded(value, unit).latex


def _chain(first: str, *others: str) -> tuple[str, ...]:
    return (first, *(f"= {other}" for other in others))


@dataclass(frozen=True)
class EulerWorking:
    column: Column
    labels: Labels
    unit: Unit  # of the column's length
    E: Term | None

    def derivation(self) -> Derivation:
        arguments = [argument for axis in self.column.planes for argument in self._about_axis(axis)]
        return Derivation("Buckling of the column", (*arguments, *self._outcome()))

    def _about_axis(self, axis: str) -> Iterator[Argument]:
        column, plane = self.column, self.column.planes[axis]
        bay, sub = plane.weakest, f"_{axis}" if axis else ""
        effective = _number(bay.effective_length, self.unit)
        product = rf"{_number(bay.K)} \times {_number(bay.length, self.unit)}"
        opening = f"For buckling about the {axis} axis, the column" if axis else "The column"
        yield Argument(f"{opening} {self._restraint(plane)}", (_chain("L_e", "K L", product, effective),))
        if plane.I is None:
            return
        second_moment = _number(plane.I, self.labels.unit(SECOND_MOMENT))
        if column.area:
            small = parse_unit("mm" if self.labels.system == "si" else "in")
            radius = _number(column.radius_of_gyration(axis), small)
            root = rf"\sqrt{{\frac{{{second_moment}}}{{{self._area(column.area)}}}}}"
            ratio = rf"\frac{{{_number(bay.effective_length, small)}}}{{{radius}}}"
            yield Argument(
                "The slenderness ratio compares that length with the radius of gyration.",
                (
                    _chain(f"r{sub}", rf"\sqrt{{\frac{{I{sub}}}{{A}}}}", root, radius),
                    _chain(rf"\frac{{L_e}}{{r{sub}}}", ratio, _number(column.slenderness(axis))),
                ),
            )
        if column.E and self.E:
            modulus = _number(column.E, self.labels.unit(STRESS, self.E))
            formula = rf"\frac{{\pi^2 E I{sub}}}{{L_e^2}}"
            numbers = rf"\frac{{\pi^2 \times {modulus} \times {second_moment}}}{{({effective})^2}}"
            symbol = rf"P_{{\text{{cr}}{',' if axis else ''}{axis}}}"
            yield Argument(
                "It buckles at the same load as a pin-ended column of the effective length.",
                (_chain(symbol, formula, numbers, self._load(axis)),),
            )

    def _restraint(self, plane: Plane) -> str:
        ends = f"is {plane.bottom} at the bottom and {plane.top} at the top"
        if not plane.braces:
            return f"{ends}, {'and K is taken as' if plane.K else 'so K ='} {plane.weakest.K:.4g}."
        bays = "; ".join(
            f"{Quantity.rounded(bay.length, self.unit)}, {'–'.join(bay.ends)}, K = {bay.K:g}" for bay in plane.bays
        )
        return (
            f"{ends}. A brace stops sway but not turning, so it is taken as a pin. From the bottom up, the "
            f"unbraced lengths are: {bays}. The greatest KL governs."
        )

    def _outcome(self) -> Iterator[Argument]:
        column, axis = self.column, self.column.governing_axis
        if axis and column.E:
            yield Argument(
                f"The smaller load governs, so the column buckles about the {axis} axis.",
                (_chain(r"P_{\text{cr}}", self._load(axis)),),
            )
        if column.E and column.area:
            ratio = rf"\frac{{{self._load(axis)}}}{{{self._area(column.area)}}}"
            stress = _number(column.critical_stress(), usual_unit(STRESS, self.labels.system))
            yield Argument(
                "Euler's formula holds only if the stress at that load is within the material's elastic range.",
                (_chain(r"\sigma_{\text{cr}}", r"\frac{P_{\text{cr}}}{A}", ratio, stress),),
            )

    def _area(self, area: float) -> str:
        return _number(area, self.labels.unit(AREA))

    def _load(self, axis: str) -> str:
        return _number(self.column.critical_load(axis), self.labels.unit(FORCE))
