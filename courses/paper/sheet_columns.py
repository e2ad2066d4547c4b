"""How an assignment's parts are laid out as the columns of a sheet."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from bank.models import Variant
from bank.presentation import letters
from bank.steps import Step
from courses.models import Assignment, Item, Work
from courses.paper.points import points_for
from courses.spreadsheets.answers import (
    givens_heading,
    is_code_heading,
    is_heading,
    part_heading,
    says_points,
    stated_worth,
)
from courses.spreadsheets.people import IDENTIFIERS, find_columns, is_personal
from courses.spreadsheets.table import Row, SheetError, Table, column_name, shortened


class Column(NamedTuple):
    place: int
    label: str  # such as "2b"
    item: Item
    step: Step
    unit: str


@dataclass
class SheetColumns:
    headings: Row
    people: dict[str, int]
    code: int | None = None  # the column of the papers' codes
    parts: list[Column] = field(default_factory=list)
    givens: dict[Item, int] = field(default_factory=dict)
    unknown: list[tuple[str, str]] = field(default_factory=list)  # each column, and why it is left out


def work_by_student(assignment: Assignment) -> dict[int, dict[int, Work]]:
    """Returns the students' work, by enrolment and then by item."""
    found: dict[int, dict[int, Work]] = defaultdict(dict)
    for work in assignment.student_work.select_related("variant").prefetch_related("variant__revision"):
        found[work.enrolment_id][work.item_id] = work
    return found


def givens_of(variant: Variant) -> str:
    variant.require_known_format()
    givens = variant.givens  # in the file's order, which PostgreSQL does not keep
    return ", ".join(f"{name} = {givens[name]}" for name in variant.revision.file.givens.types)


def has_other_givens(work: Work, listed: str) -> bool:
    """Whether the givens that a sheet lists differ from the student's.

    Only the figures are compared, since they alone come through every encoding.
    """
    return bool(listed) and re.findall("[0-9]+", listed) != re.findall("[0-9]+", givens_of(work.variant))


def read_layout(table: Table, items: list[Item]) -> SheetColumns:
    headings = table.headings(is_heading)
    people = find_columns(table, headings) if headings else {}
    if "name" in people and not people.keys() & IDENTIFIERS:  # a column headed "Student" may hold any of them
        people["student_id"] = people["username"] = people.pop("name")
    code = next((place for place, text in enumerate(headings.texts if headings else ()) if is_code_heading(text)), None)
    if not headings or not (people.keys() & IDENTIFIERS or code is not None):
        raise SheetError('No column is headed "Student ID", "Username", "E-mail" or "Paper code".')
    layout = SheetColumns(headings, people, code)
    numbered = dict(enumerate(items, 1))
    below = [row for row in table.rows if row.number >= headings.number]
    for place in sorted({place for row in below for place, cell in enumerate(row.cells) if cell.text}):
        text = headings.cell(place).text
        if item := numbered.get(givens_heading(text) or 0):
            layout.givens[item] = place
        elif place != code and not is_personal(text) and (reason := _add_part(layout, place, text, numbered)):
            layout.unknown.append(
                (f'{column_name(place)}, "{shortened(text)}"' if text else column_name(place), reason)
            )
    layout.parts.sort(key=lambda column: (len(column.label), column.label))
    if not layout.parts:
        seen = "".join(f" Column {column}: {reason}" for column, reason in layout.unknown[:3])
        raise SheetError(f'No column is headed with a part of this assignment, like "1a" or "2(b) [kN]".{seen}')
    return layout


def _add_part(layout: SheetColumns, place: int, text: str, items: dict[int, Item]) -> str:
    """Adds a column to the layout as a part, or else returns why it is not one."""
    if not (heading := part_heading(text)):
        return "Its heading does not name a part." if text else "It has no heading."
    if not (item := items.get(heading.problem)):
        return f"The assignment has no problem {heading.problem}."
    file = item.revision.file
    names = {letter: name for name, letter in letters(file).items()}
    letter = heading.letter or ("a" if len(names) == 1 else "")
    if letter not in names:
        return f"Problem {heading.problem} has these parts: {', '.join(names)}."
    label, step = f"{heading.problem}{letter}", file.parts[names[letter]]
    if says_points(heading.unit) and not step.drawn:
        return f"Only a drawn part takes points. Part {label} takes the student's answer."
    if stated_worth(heading.unit) not in (None, worth := points_for(item, step.name)):
        return f"Part {label} is now out of {worth:f}. Check its points, and correct the heading."
    if twin := next((column for column in layout.parts if column.label == label), None):
        raise SheetError(f"Columns {column_name(twin.place)} and {column_name(place)} are both part {label}.")
    layout.parts.append(Column(place, label, item, step, heading.unit))
    return ""
