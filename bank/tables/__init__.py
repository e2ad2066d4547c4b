"""Tables of named rows: the built-in ones, each a CSV file for each unit system, and an instructor's own.

A file's first line names the columns, and its second gives their units, after any power of ten.
docs/models/table.md gives the sources, whose notices are in licences/.

Stored problems look their values up here, so a file is never edited. Other values go in a table with a new name.
"""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError, located, suggestion
from bank.units.quantity import Quantity, System
from bank.units.unit import NO_UNIT, SUPERSCRIPT, Unit, parse_unit

MAX_ROWS, MAX_COLUMNS = 40, 13
TITLES = {"materials": "Typical properties of materials", "wide-flange": "Wide-flange steel shapes"}

# Each built-in column's symbol, in LaTeX and as a heading prints it, and what it means.
_GLOSSARY = {
    "weight": ("w", "w", "weight per length"),
    "area": ("A", "A", "area"),
    "depth": ("d", "d", "depth"),
    "flange_width": ("b_f", "bf", "flange width"),
    "flange_thickness": ("t_f", "tf", "flange thickness"),
    "web_thickness": ("t_w", "tw", "web thickness"),
    "Ix": ("I_x", "Ix", "second moment of area, strong axis"),
    "Sx": ("S_x", "Sx", "elastic section modulus, strong axis"),
    "Zx": ("Z_x", "Zx", "plastic section modulus, strong axis"),
    "rx": ("r_x", "rx", "radius of gyration, strong axis"),
    "Iy": ("I_y", "Iy", "second moment of area, weak axis"),
    "Sy": ("S_y", "Sy", "elastic section modulus, weak axis"),
    "ry": ("r_y", "ry", "radius of gyration, weak axis"),
    "E": ("E", "E", "modulus of elasticity"),
    "G": ("G", "G", "shear modulus"),
    "nu": (r"\nu ", "ν", "Poisson's ratio"),
    "alpha": (r"\alpha ", "α", "coefficient of thermal expansion"),
    "unit_weight": (r"\gamma ", "γ", "weight per volume"),
    "yield_strength": (r"\sigma_Y", "Yield strength", ""),
    "ultimate_strength": (r"\sigma_U", "Tensile strength", ""),
    "compressive_strength": (r"\sigma_C", "Compressive strength", ""),
}


@dataclass(frozen=True)
class Column:
    unit: Unit
    power: int  # of ten, by which each cell is multiplied
    latex: str | None
    label: str
    meaning: str = ""

    @property
    def heading(self) -> str:
        scale = f"10{str(self.power).translate(SUPERSCRIPT)}" if self.power else ""
        unit = str(self.unit)
        measure = (scale or "1") + unit if unit.startswith("/") else f"{scale} {unit}".strip()
        return f"{self.label} ({measure})" if measure else self.label


@dataclass(frozen=True)
class PropertyTable:
    """A table of named rows. A cell is kept as its digits, so that what is printed is what is used."""

    title: str
    subject: str  # the heading over the names
    columns: Mapping[str, Column]
    rows: Mapping[str, Mapping[str, str]]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.rows)

    def value(self, name: str, column: str) -> float:
        """A cell's value, in SI."""
        if name not in self.rows:
            raise ProblemError(f'the table shows no row "{name}"{suggestion(name, self.rows)}')
        if column not in self.rows[name]:
            raise ProblemError(f'the table gives no {column} for "{name}"')
        scale = Fraction(10) ** self.columns[column].power
        return float(Fraction(self.rows[name][column]) * scale) * self.columns[column].unit.factor

    def printed(self, name: str, column: str) -> str:
        return str(Quantity(self.rows[name][column], NO_UNIT)) if column in self.rows[name] else "—"

    def span(self, entry: str) -> tuple[str, ...]:
        """The names of the rows that an entry stands for: one row, or with "first..last" those two and all between."""
        ends = [entry] if entry in self.rows else [end.strip() for end in entry.split("..", 1)]
        for end in ends:
            if end not in self.rows:
                raise ProblemError(f'the table has no row "{end}"{suggestion(end, self.rows)}')
        first, last = sorted(self.names.index(end) for end in (ends[0], ends[-1]))
        return self.names[first : last + 1]


@cache
def built_in(name: str, system: System) -> PropertyTable:
    if name not in TITLES:
        raise ProblemError(f"must be one of {', '.join(TITLES)}, or rows of your own{suggestion(name, TITLES)}")
    text = Path(__file__).with_name(f"{name}.{system}.csv").read_text(encoding="utf-8")
    (subject, *keys), (_, *units), *lines = csv.reader(text.splitlines())
    columns = {}
    for key, measure in zip(keys, units, strict=True):
        power, _, unit = measure.removeprefix("10^").rpartition(" ")
        columns[key] = Column(parse_unit(unit), int(power or 0), *_GLOSSARY[key])
    rows = {row: {key: cell for key, cell in zip(keys, cells, strict=True) if cell} for row, *cells in lines}
    return PropertyTable(TITLES[name], subject, columns, rows)


def written(raw: object) -> PropertyTable:
    """Read a table that a problem file writes out: each row's name, with a table of its cells."""
    if not isinstance(raw, dict) or not raw or not all(isinstance(row, dict) and row for row in raw.values()):
        raise ProblemError('must name a built-in table, or be rows like { "No. 1" = { d = "20 mm" }, … }')
    columns: dict[str, Column] = {}
    rows: dict[str, dict[str, str]] = {name: {} for name in raw}
    for name, cells in raw.items():
        if author_checks_apply() and (not name.strip() or len(name) > 40):
            raise ProblemError("a row's name must have 1 to 40 characters")
        for key, text in cells.items():
            with located(f"{name} {key}"):
                if author_checks_apply() and not re.fullmatch(r"[^\W\d_]\w{0,39}", key):
                    raise ProblemError("a column's name must be a letter and then up to 39 letters, digits or _")
                cell = Quantity.parse(str(text))
                unit = columns.setdefault(key, Column(cell.unit, 0, None, key.replace("_", " "))).unit
                if cell.unit.powers != unit.powers:
                    raise ProblemError(
                        f"must be in the same unit as the rest of its column ({unit.spelling or 'none'})"
                    )
                rows[name][key] = cell.digits
    if author_checks_apply() and (len(rows) > MAX_ROWS or len(columns) > MAX_COLUMNS):
        raise ProblemError(f"may have {MAX_ROWS} rows and {MAX_COLUMNS} columns at most")
    return PropertyTable("Data", "Name", columns, rows)
