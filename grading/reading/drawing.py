"""Reads a drawing, which is sent as the text of its table: cells between bars, and rows between semicolons."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from bank.drawn.circle import LABELS, PRINCIPAL, Circle
from bank.drawn.trace import MAX_POINTS, Shape, Trace, Vertex
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from grading.reading.answer import Amount, read_answer
from grading.reading.numbers import read_number
from grading.reading.text import UnreadableError, is_blank, normalise
from mechanics.effort import spend

MAX_LENGTH = 4000
# In SI. No member comes near it, and the arithmetic on a drawing stays finite below it.
MAX_SIZE = 1e30

_POINT_NAMES = {"x": "X", "y": "Y", "x'": "X'"} | {
    f"{stem}{number}": f"P{number}" for number in "12" for stem in ("p", "s", "σ", "sigma", "σ_", "sigma_")
}


def read_cell(text: str, unit: Unit, sign: str | None = None, decimal_comma: bool = False) -> Amount:
    """Read one cell of a drawing's table. A bare number is in the unit of its axis."""
    spend(50)
    try:
        amount = read_answer(text, unit, sign, decimal_comma)
    except UnreadableError as error:
        try:
            value, rest, note = read_number(normalise(text), decimal_comma)
        except UnreadableError:
            raise error from None
        if rest:
            raise
        amount = Amount(value * unit.factor, unit, note)
    if abs(amount.value) > MAX_SIZE:
        raise UnreadableError("The number is too large.")
    return amount


@dataclass
class _TableReader:
    """Splits a drawing's text into rows and reads its cells, collecting the notes for the student."""

    decimal_comma: bool
    notes: list[str] = field(default_factory=list)

    def rows(self, typed: str, most: int, columns: int, example: str) -> list[list[str]]:
        if len(typed) > MAX_LENGTH:
            raise UnreadableError(f"The drawing is longer than {MAX_LENGTH} characters.")
        rows = [
            ["" if is_blank(cell) else cell.strip() for cell in row.split("|")] for row in re.split("[;\r\n]", typed)
        ]
        rows = [row for row in rows if any(row)]
        if len(rows) > most:
            raise UnreadableError(f"The drawing has more than {most} points.")
        if not rows or any(any(row[columns:]) for row in rows) or all(len(row) == 1 for row in rows):
            raise UnreadableError(f"This is not a drawing. Typed out, one looks like this: {example}")
        return [(row + [""] * columns)[:columns] for row in rows]

    def value(self, where: str, text: str, unit: Unit, sign: str | None = None) -> float | None:
        if not text:
            return None
        try:
            amount = read_cell(text, unit, sign, self.decimal_comma)
        except UnreadableError as error:
            raise UnreadableError(f"{where}: {error}") from None
        self.notes.append(amount.note)
        return amount.value + 0.0

    @property
    def note(self) -> str:
        return " ".join(list(dict.fromkeys(filter(None, self.notes)))[:3])


def _shape(where: str, text: str) -> Shape:
    try:
        return Shape(normalise(text).lower().replace(" ", "") or Shape.STRAIGHT)
    except ValueError:
        raise UnreadableError(f"{where}: The shape must be one of {', '.join(Shape)}.") from None


def read_trace(
    typed: str, length: float, slack: float, units: tuple[Unit, Unit], sign: str | None, decimal_comma: bool
) -> Trace:
    """Read a drawn diagram, whose rows are a place, the values left and right of it, and a shape.

    `slack` is how far from an end a place may be, and still stand for it. A row that is not finished is left out, so
    that a drawing which time cut short earns what it can.
    """
    table, (along, up), rows = _TableReader(decimal_comma), units, []
    example = f"0 | | 12 {up} | constant; 2 {along} | 12 {up} | -8 {up} | straight; 5 {along} | -14 {up}"
    for place, left, right, shape in table.rows(typed, MAX_POINTS, 4, example):
        where = f"The point at {place[:30]}" if place else "A point"
        x, sides = table.value(where, place, along), [table.value(where, text, up, sign) for text in (left, right)]
        if x is None:
            table.notes.append(f"{where} has no place, so it is left out.")
        elif not -slack <= x <= length + slack:
            raise UnreadableError(
                f"{where} lies beyond the ends, which are at 0 and {Quantity.measured(length, along)}."
            )
        else:
            rows.append((min(max(x, 0.0), length), where, sides, _shape(where, shape)))

    vertices: list[Vertex] = []
    for x, where, (before, after), form in sorted(rows, key=lambda row: row[0]):
        if before is None and vertices and vertices[-1].shape is Shape.CONSTANT:
            before = vertices[-1].right
        if not (given := [value for value in (before, after) if value is not None]):
            table.notes.append(f"{where} has no value, so it is left out.")
        elif vertices and x - vertices[-1].x <= 1e-6 * length:  # a jump, drawn as two points
            vertices[-1] = replace(vertices[-1], right=given[-1], shape=form)
        else:
            vertices.append(Vertex(x, given[0], given[-1], form))
    if len(vertices) < 2:
        raise UnreadableError("A diagram needs a value at two places at least.")
    # Beyond an end there is nothing, whatever was drawn to close the diagram.
    if vertices[0].x <= slack:
        vertices[0] = replace(vertices[0], left=vertices[0].right)
    if vertices[-1].x >= length - slack:
        vertices[-1] = replace(vertices[-1], right=vertices[-1].left)
    vertices[-1] = replace(vertices[-1], shape=Shape.STRAIGHT)
    return Trace(tuple(vertices), along, up, table.note)


def read_circle(typed: str, asked: Collection[str], unit: Unit, decimal_comma: bool) -> Circle:
    """Read a drawn Mohr's circle, whose rows are a point's name and its stresses."""
    table, points, seen = _TableReader(decimal_comma), {}, set()
    example = f"X | 80 {unit} | 30 {unit}; Y | 0 | -30 {unit}; P1 | 90 {unit}; P2 | -10 {unit}"
    for written, normal, shear in table.rows(typed, len(LABELS), 3, example):
        name = _POINT_NAMES.get(normalise(written).lower().replace(" ", ""), "")
        if name not in asked or name in seen:
            raise UnreadableError(f"Each row must start with a different one of {', '.join(asked)}.")
        seen.add(name)
        sigma, tau = table.value(LABELS[name], normal, unit, "tension"), table.value(LABELS[name], shear, unit)
        if name in PRINCIPAL and tau:
            raise UnreadableError(f"{LABELS[name]}: A principal stress is one number.")
        if sigma is not None and (tau is not None or name in PRINCIPAL):
            points[name] = complex(sigma, tau or 0.0)
        elif normal or shear:
            table.notes.append(f"{LABELS[name]} needs both of its stresses, so it is left out.")
    if not points:
        raise UnreadableError("The drawing has no point with all of its stresses.")
    return Circle({name: points[name] for name in asked if name in points}, unit, table.note)
