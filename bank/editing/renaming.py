"""Carries a new name into every formula and text that used the old one."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from bank.editing.names import table_of
from bank.editing.shapes import Shape
from bank.errors import ProblemError
from bank.formulas.formula import Formula
from bank.problem_file import Outline, check_name

# Units, words, numbers, functions and a model's results are matched only to be passed over.
_TOKEN = re.compile(
    r"""\[[^\[\]]*\]|"[^"]*"|'[^']*'|“[^“”]*”|\d\w*|\.\s*+\w+|\w++\s*+\(|(?P<name>\w+)""",
)
_PLACEHOLDER = re.compile(r"\{\{[^{}]*\}\}")
_HOLD_NAMES = ("symbols", "catalogue", "model")


def declared(data: dict[str, Any]) -> list[str]:
    """The name of every given, model and step, as often as it is declared."""
    names = [name for key, raw in table_of(data, "given").items() for name in _columns(key, raw)]
    return [*names, *table_of(data, "model"), *(str(step.get("name", "")) for step in _tables(data.get("step")))]


def _columns(key: str, raw: Any) -> Iterator[str]:
    rows = raw.get("rows") if isinstance(raw, dict) else None
    yield from rows[0] if isinstance(rows, list) and rows and isinstance(rows[0], dict) else [key]


def _tables(entries: Any) -> list[dict[str, Any]]:
    return [one for one in entries if isinstance(one, dict)] if isinstance(entries, list) else []


def renames(old: dict[str, Any], new: dict[str, Any]) -> dict[str, str]:
    """The names that changed between two versions of a file, from old to new.

    One that would merge two things is left out: on its way to R_1 a name passes through R, which may be a step.
    """
    before, after = declared(old), declared(new)
    if before == after or len(before) != len(after):
        return {}
    taken = set(before)
    taken.update(str(one.get("name")) for step in _tables(old.get("step")) for one in _tables(step.get("symbols")))
    taken.update(re.findall(r",\s*+(\w++)\s*+(?=,)", repr(old)))  # any of which may be the unknown of a root
    found = {}
    for was, now in zip(before, after, strict=True):
        if now not in taken and was not in after and before.count(was) == after.count(now) == 1:
            with suppress(ProblemError):
                check_name(now)
                found[was] = now
    return found


def followed(data: dict[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """The file's data with the new names in every formula and text."""

    def in_formula(text: str) -> str:
        return _TOKEN.sub(lambda token: names.get(token[0], token[0]) if token["name"] else token[0], text)

    def visit(value: Any, shape: Shape, holds_names: bool = False) -> Any:
        if shape.form in ("given", "unit"):
            return value
        if isinstance(value, dict):
            keys = shape.keys(value)
            holders = keys.keys() & _HOLD_NAMES
            return {k: visit(one, keys.get(k, shape.entry or Shape()), k in holders) for k, one in value.items()}
        if isinstance(value, list):
            return [visit(one, shape.entry or Shape(), holds_names) for one in value]
        if not isinstance(value, str):
            return value
        if holds_names:
            return names.get(value, value)
        if "{{" in value:
            return _PLACEHOLDER.sub(lambda found: in_formula(found[0]), value)
        return in_formula(value) if _takes_formula(shape) and _is_formula(value) else value

    return dict(visit(data, Shape("table", tables={"": Outline}))) if names else data


def _takes_formula(shape: Shape) -> bool:
    if shape.entry:
        return _takes_formula(shape.entry)
    if shape.tables:  # in its short form, which is its first key
        return any(map(_takes_formula, [one for one in shape.keys({}).values() if one.required][:1]))
    return shape.form == "formula" and not shape.takes_name


def _is_formula(text: str) -> bool:
    """Whether text parses as a formula. A cell of a table, such as 40 m, does not."""
    with suppress(ProblemError):
        return bool(Formula.parse(text))
    return False
