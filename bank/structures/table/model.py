"""Rows and columns of a table, which the student sees and formulas look up."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from bank import tables
from bank.errors import ProblemError, located, suggestion
from bank.formulas import latex
from bank.formulas.analysis import Kind, Signature
from bank.formulas.evaluation import Values
from bank.formulas.syntax import Word
from bank.schema import Table
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import WordTerm, words
from bank.tables import MAX_COLUMNS, MAX_ROWS, PropertyTable
from bank.units.quantity import SYSTEMS, System
from bank.working import Tabulation

Entry = TypeVar("Entry")


class BySystem(Table, Generic[Entry]):
    si: Entry
    us: Entry

    def __getitem__(self, system: System) -> Entry:
        return self.si if system == "si" else self.us


def _for_both(raw: object) -> object:
    return raw if isinstance(raw, dict) and raw.keys() & SYSTEMS else dict.fromkeys(SYSTEMS, raw)


def _tables_by_system(raw: Any) -> dict[System, PropertyTable]:
    if isinstance(raw, str):
        return {system: tables.built_in(raw, system) for system in SYSTEMS}
    if not isinstance(raw, dict) or not raw.keys() & SYSTEMS:
        return dict.fromkeys(SYSTEMS, tables.written(raw))
    if raw.keys() != set(SYSTEMS):
        raise ProblemError("must have both si and us, and nothing beside them")
    sheets = {}
    for system in SYSTEMS:
        with located(system):
            sheets[system] = tables.written(raw[system])
    si, us = ({key: column.unit.dimension for key, column in sheet.columns.items()} for sheet in sheets.values())
    if si != us:
        raise ProblemError("si and us must have the same columns, of the same dimensions")
    return sheets


Rows = Annotated[tuple[Annotated[WordTerm, words()], ...], Field(min_length=1, max_length=MAX_ROWS)]


class TableModel(Structure[PropertyTable]):
    table: Annotated[dict[System, PropertyTable], PlainValidator(_tables_by_system)]
    columns: tuple[str, ...] | None = Field(None, min_length=1, max_length=MAX_COLUMNS)
    rows: Annotated[BySystem[Rows], BeforeValidator(_for_both)] | None = None
    caption: str | None = Field(None, min_length=1, max_length=200)

    results = {}  # each table has its own: one for each column

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        known = self.table["si"].columns
        for key in self.columns or ():
            if key not in known:
                advice = suggestion(key, known) or f"; it has {', '.join(known)}"
                raise ProblemError(f'columns: the table has no column "{key}"{advice}')
        for system in SYSTEMS:
            trees = [row.formula.tree for row in self.rows[system]] if self.rows else []
            self._excerpt(system, [tree.text for tree in trees if isinstance(tree, Word)] if trees else None)
        return self

    @cached_property
    def shown_columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.columns or self.table["si"].columns))

    def result(self, name: str) -> Result:
        column = self.table["si"].columns[name]
        symbol = column.latex or latex.symbol(name)
        units = {system: sheet.columns[name].unit for system, sheet in self.table.items()}
        return Result(
            column.unit.dimension, symbol, lambda sheet, row: sheet.value(row, name), (Kind.WORD,), units=units
        )

    @property
    def signatures(self) -> dict[str, Signature]:
        return {name: Signature(self.result(name).returns, (Kind.WORD,)) for name in self.shown_columns}

    @property
    def unavailable(self) -> dict[str, str]:
        hidden = self.table["si"].columns.keys() - self.shown_columns
        return dict.fromkeys(hidden, "is not shown to the student: add it to the model's columns")

    def build(self, values: Values) -> PropertyTable:
        return self._excerpt(values.system, [row(values) for row in self.rows[values.system]] if self.rows else None)

    def _excerpt(self, system: System, entries: Iterable[str] | None) -> PropertyTable:
        """The rows and columns that the student is shown.

        They keep the table's own order, so that a row's place never marks it out as the answer.
        """
        sheet = self.table[system]
        with located(f"rows, in {system.upper()} units"):
            wanted = set(sheet.rows) if entries is None else {name for entry in entries for name in sheet.span(entry)}
            if len(wanted) > MAX_ROWS:
                raise ProblemError(f"that would show {len(wanted)} rows; choose at most {MAX_ROWS}")
        return replace(
            sheet,
            columns={key: sheet.columns[key] for key in self.shown_columns},
            rows={name: cells for name, cells in sheet.rows.items() if name in wanted},
        )

    def draw(self, solver: PropertyTable, labels: Labels) -> Tabulation:
        legend = "; ".join(f"{column.label}: {column.meaning}" for column in solver.columns.values() if column.meaning)
        return Tabulation(
            (self.caption or solver.title) + (f" ({legend})" if legend else ""),
            (solver.subject, *(column.heading for column in solver.columns.values())),
            tuple((name, *(solver.printed(name, key) for key in solver.columns)) for name in solver.names),
        )
