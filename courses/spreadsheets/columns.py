"""What a roster's columns hold, judged by their content as well as their headings."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from courses.spreadsheets.people import (
    FIELDS,
    field_headed,
    find_columns,
    folded,
    is_about_others,
    is_nothing,
    is_points_row,
    words_of,
)
from courses.spreadsheets.statuses import is_flag_heading, read_status, says_left
from courses.spreadsheets.table import Cell, Row, Table, column_name, shortened

SAMPLED_ROWS = 60
_ADDRESS = re.compile(r"(?:.*<)?[^@\s]+@[^@\s]+\.[^@\s]+")
_ID = re.compile(r"#?[A-Za-z]{0,4}-?\d(?:[- ]?\d){4,}[A-Za-z]?(?:\.0)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?-\d\d?-\d{4}")
_LOGIN = re.compile(r"[a-z][a-z._-]+\d{0,4}")
_SECTION = re.compile(r"\b(?:sec|sect|sections?|groups?|labs?|tut|tutorials?|recitation|discussion|crn|cohort|batch)\b")
_SECTION_NAME = re.compile(r"(?:sec|section|group|lab|tut|tutorial|rec|recitation|dis|discussion) \w{1,4}")
_NOT_AN_ID = re.compile(r"\b(?:phone|tel|telephone|mobile|cell|zip|postal|date|time|downloaded|birth|dob)\b")
_SCORE = re.compile(r"\d|\b(?:score|points|grade|total|real|percentage)\b")


@dataclass(frozen=True)
class _Column:
    place: int
    heading: str
    values: list[str]  # without the empty ones

    def __str__(self) -> str:
        return f"Column {column_name(self.place)}" + (f', "{shortened(self.heading)}",' if self.heading else "")

    @property
    def words(self) -> str:
        return " ".join(words_of(self.heading))

    def mostly(self, pattern: re.Pattern[str]) -> bool:
        sample = self.values[:SAMPLED_ROWS]
        return 2 * sum(bool(pattern.fullmatch(text)) for text in sample if len(text) < 300) > len(sample)

    @property
    def is_distinct(self) -> bool:
        """Whether most of its values differ.

        An adviser's address or a course's number is told from a student's own by being repeated.
        """
        return 2 * len(set(self.values)) > len(self.values)

    @property
    def has_addresses(self) -> bool:
        return self.mostly(_ADDRESS)

    @property
    def has_ids(self) -> bool:
        return self.mostly(_ID) and self.is_distinct and not (self.mostly(_DATE) or _NOT_AN_ID.search(self.words))

    @property
    def has_sections(self) -> bool:
        if _SECTION.search(self.words) and not _SCORE.search(self.words):
            return bool(self.values) and not self.mostly(re.compile(r"\d+[.,]\d+"))
        return any(_SECTION_NAME.fullmatch(" ".join(words_of(text))) for text in self.values[:3])

    @property
    def has_leavers(self) -> bool:
        """Whether some value says that a student has left.

        A name such as Baja is in a column that is taken already, and a comment is longer than a status.
        """
        if is_flag_heading(self.heading):
            return not all(read_status(self.heading, Cell(text))[1] for text in set(self.values))
        return any(len(text) < 30 and says_left(text) for text in set(self.values))


def choose_columns(table: Table, headings: Row | None) -> tuple[dict[str, int], list[str]]:
    """Returns the column for each field, and a warning for each that its content alone has decided."""
    columns = _columns(table, headings)
    taken = find_columns(table, headings) if headings else {}
    _correct_by_content(taken, columns)
    warnings = []

    def take(name: str, candidates: Iterator[_Column]) -> None:
        free = (one for one in candidates if one.place not in taken.values() and not is_about_others(one.heading))
        if found := next(free, None):
            taken[name] = found.place
            if field_headed(found.heading) != name and not is_flag_heading(found.heading):
                warnings.append(f'{found} was taken for "{FIELDS[name]}" because of what it holds.')

    if "email" not in taken or not columns[taken["email"]].has_addresses:
        take("email", (one for one in columns if one.has_addresses and one.is_distinct))
    if "status" not in taken or not columns[taken["status"]].has_leavers:
        named = (one for one in columns if "status" in one.words or is_flag_heading(one.heading))
        take("status", (one for one in named if one.has_leavers))
    if "status" not in taken:
        take("status", (one for one in columns if one.heading and one.has_leavers and _has_plain_statuses(one)))
    return taken, warnings


def unused_columns(table: Table, headings: Row | None, taken: Mapping[str, int]) -> Iterator[str]:
    """Yields a warning for each column that is left out but looks as if it matters."""
    for column in _columns(table, headings):
        if column.place in taken.values():
            continue
        if column.has_addresses:
            yield f"{column} looks like e-mail addresses, and is not used."
        elif column.has_ids:
            yield f"{column} looks like IDs, and is not used."
        elif column.has_sections:
            yield f"{column} looks like sections, and is not used."
        elif column.has_leavers and not field_headed(column.heading).endswith("name"):
            yield f"{column} may say who has left, and is not used."


def _columns(table: Table, headings: Row | None) -> list[_Column]:
    rows = [row for row in table.rows if not headings or row.number > headings.number]
    values: list[list[str]] = [[] for _ in range(max(len(row.cells) for row in table.rows))]
    for row in rows:
        if not is_points_row(row) and not (headings and row.cells == headings.cells):
            for place, cell in enumerate(row.cells):
                if not is_nothing(cell.text):
                    values[place].append(cell.text)
    return [_Column(place, headings.cell(place).text if headings else "", own) for place, own in enumerate(values)]


def _correct_by_content(taken: dict[str, int], columns: list[_Column]) -> None:
    """Moves a field off a column that is empty, or whose loose heading, such as "UID", means something else."""
    for name, place in list(taken.items()):
        column = columns[place]
        heading = folded(column.heading)
        others = (one for one in columns if one.values and one is not column and one.place not in taken.values())
        if not column.values:
            # Beside Canvas's empty column of campus IDs there are only Canvas's own numbers.
            twins = (one.place for one in others if field_headed(one.heading) == name and "canvas_id" not in taken)
            taken[name] = next(twins, place)
        elif name in ("name", "student_id") and column.has_addresses and heading in ("student", "id", "uid"):
            _move(taken, name, "email")
        elif name == "name" and column.has_ids:
            _move(taken, name, "student_id")
        elif name == "student_id" and heading == "uid" and column.mostly(_LOGIN) and not column.has_ids:
            _move(taken, name, "username")
        elif name == "student_id" and heading == "id" and _counts_rows(column):
            taken[name] = next((one.place for one in others if field_headed(one.heading) == name), place)
        elif name == "student_id" and re.match("(?:seq|rec|ser|line|item|list)", heading) and _counts_rows(column):
            del taken[name]
        if name not in taken and (other := next((one for one in others if field_headed(one.heading) == name), None)):
            taken[name] = other.place


def _move(taken: dict[str, int], old: str, new: str) -> None:
    if new not in taken:
        taken[new] = taken.pop(old)


def _counts_rows(column: _Column) -> bool:
    return column.values == [str(number) for number in range(1, len(column.values) + 1)]


def _has_plain_statuses(column: _Column) -> bool:
    """Whether every value that speaks of leaving is a status and nothing more.

    Under a heading such as "Notes", "Left-handed" and "Dropped quiz 2" are not statuses.
    """
    plain = re.compile(r"(?:web )?(?:dropped|withdrawn|withdrew|wait ?listed|suspended|inactive)(?: \d+)*")
    return all(plain.fullmatch(" ".join(words_of(text))) for text in set(column.values) if says_left(text))
