"""Reads the [given] table, and draws each student's values from it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from random import Random

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError, located, suggestion
from bank.formulas.analysis import Kind, Type
from bank.units.quantity import DECIMAL, SYSTEMS, Quantity, System
from bank.units.unit import Unit, parse_unit

Given = Quantity | str

MAX_NESTING = 4
_RANGE = re.compile(rf"({DECIMAL})\s*\.\.\s*({DECIMAL})\s+step\s+({DECIMAL})(?![\d.,])\s*(.*)", re.ASCII)


def _pick(rng: Random, count: int) -> int:
    # random() is the one method whose sequence Python promises to keep between versions.
    return int(rng.random() * count) if count > 1 else 0


@dataclass(frozen=True)
class Range:
    low: Decimal
    step: Decimal
    count: int
    unit: Unit


@dataclass(frozen=True)
class BySystem:
    si: "Options"
    us: "Options"


Options = Given | Range | BySystem | tuple["Options", ...]
Row = Mapping[str, Options]


def _options(raw: object, depth: int = 0) -> Options:
    if author_checks_apply() and depth > MAX_NESTING:
        raise ProblemError(f"lists and tables nest more than {MAX_NESTING} deep")
    match raw:
        case bool():
            pass
        case int() | float():
            return Quantity.parse(str(raw))
        case str() if ".." in raw:
            return _range(raw)
        case str() if raw.strip():
            return Quantity.parse(raw) if re.match(r"\s*[-+−]?\.?\d", raw) else raw.strip()
        case str():
            raise ProblemError('is empty; it must be like "80 GPa" or "30..120 step 5 mm"')
        case [_, *_]:
            return tuple(_options(option, depth + 1) for option in raw)
        case {"word": str(word), **others} if not others:
            return word
        case {"si": si, "us": us, **others} if not others:
            return BySystem(_options(si, depth + 1), _options(us, depth + 1))
    raise ProblemError('must be like "80 GPa", "30..120 step 5 mm", a list of those, or { si = …, us = … } with both')


def _range(text: str) -> Range:
    match = _RANGE.fullmatch(" ".join(text.replace("−", "-").split()))
    if not match:
        raise ProblemError(f'"{text}" is not a range; write it like "30..120 step 5 mm"')
    low, high, step = map(Decimal, match.group(1, 2, 3))
    if step <= 0 or high < low:
        raise ProblemError(f'"{text}" must run from low to high, in steps greater than zero')
    if author_checks_apply() and (high - low) / step > 10**9:
        raise ProblemError(f'"{text}" has more than a billion steps')
    return Range(low, step, int((high - low) / step) + 1, parse_unit(match[4]))


def _draw(options: Options, rng: Random, system: System) -> Given:
    match options:
        case Range(low, step, count, unit):
            return Quantity.exact(low + step * _pick(rng, count), unit)
        case BySystem(si, us):
            return _draw(si if system == "si" else us, rng, system)
        case tuple():
            return _draw(options[_pick(rng, len(options))], rng, system)
    return options


def every_value(raw: object, most: int) -> dict[System, list[Quantity]]:
    """Lists every value that a given could take, in each system of units. An author may have `most` of them."""

    def values(options: Options, system: System) -> Iterator[Quantity]:
        match options:
            case Range(low, step, count, unit):
                yield from (Quantity.exact(low + step * index, unit) for index in range(count))
            case BySystem(si, us):
                yield from values(si if system == "si" else us, system)
            case tuple():
                yield from (value for option in options for value in values(option, system))
            case Quantity():
                yield options
            case _:
                raise ProblemError(f'"{options}" is not a number with a unit')

    stop = most + 1 if author_checks_apply() else None
    found = {system: list(islice(values(_options(raw), system), stop)) for system in SYSTEMS}
    if author_checks_apply() and any(len(listed) > most for listed in found.values()):
        raise ProblemError(f"has more than {most} values")
    return found


def _types(options: Options) -> Iterator[Type]:
    match options:
        case str():
            yield Kind.WORD
        case Quantity() | Range():
            yield options.unit.dimension
        case _:
            for option in (options.si, options.us) if isinstance(options, BySystem) else options:
                yield from _types(option)


def _rows(name: str, raw: object) -> tuple[Row, ...]:
    """Reads an entry of [given] as rows. A lone given is a table of one row and one column."""
    if not isinstance(raw, dict) or "rows" not in raw:
        return ({name: _options(raw)},)
    rows = raw["rows"]
    if len(raw) > 1 or not isinstance(rows, list) or not rows or not all(isinstance(row, dict) for row in rows):
        raise ProblemError('must be like { rows = [{ metal = "steel", E = "200 GPa" }, …] }')
    parsed = []
    for number, row in enumerate(rows, 1):
        with located(f"row {number}"):
            if row.keys() != rows[0].keys():
                raise ProblemError(f"must have the same names as the first row: {', '.join(rows[0])}")
            parsed.append({column: _options(row[column]) for column in rows[0]})
    return tuple(parsed)


@dataclass(frozen=True)
class Givens:
    tables: tuple[tuple[Row, ...], ...]
    types: Mapping[str, Type]

    @classmethod
    def parse(cls, raw: Mapping[str, object]) -> "Givens":
        tables: list[tuple[Row, ...]] = []
        types: dict[str, Type] = {}
        for key, entry in raw.items():
            with located(f'given "{key}"'):
                tables.append(rows := _rows(key, entry))
                for name in rows[0]:
                    first, *others = dict.fromkeys(kind for row in rows for kind in _types(row[name]))
                    if others and author_checks_apply():
                        raise ProblemError(f"the dimensions differ: {name} is both {first} and {others[0]}")
                    if name in types and author_checks_apply():
                        raise ProblemError(f'the name "{name}" is used twice')
                    types[name] = first
        return cls(tuple(tables), types)

    def draw(self, rng: Random, system: System, pinned: Mapping[str, Given]) -> dict[str, Given]:
        """Draws a value for each given. Pinning a cell, such as a material's name, brings the rest of its row."""
        drawn: dict[str, Given] = {}
        for rows in self.tables:
            matching = (pinned and [row for row in rows if any(row.get(n) == pinned[n] for n in pinned)]) or rows
            for name, options in matching[_pick(rng, len(matching))].items():
                drawn[name] = _draw(options, rng, system)
        return drawn | dict(pinned)

    def read(self, name: str, text: str) -> Given:
        """Parses a value for one given that comes from outside the file, such as a stored or pinned one."""
        if name not in self.types:
            raise ProblemError(f'there is no given "{name}"{suggestion(name, self.types)}')
        if self.types[name] is Kind.WORD:
            return text
        with located(f'given "{name}"'):
            value = Quantity.parse(text)
            if value.unit.dimension != self.types[name]:
                raise ProblemError(f'"{text}" is {value.unit.dimension}, where {self.types[name]} is needed')
        return value
