"""A tolerance as the text of a form's field, and back.

In a file a bare 2 is a fixed amount. In a form it is 2%, and the fixed amount is written ±2.
"""

import re
from decimal import Decimal
from typing import Any

from bank.editing import values
from bank.editing.shapes import Shape
from bank.errors import ProblemError
from bank.formulas.syntax import Number
from bank.steps.calculation import Tolerance

_BARE = re.compile(r"\+?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_PLUS_OR_MINUS = re.compile(r"^(±|\+/?-)\s*")


def shown(value: object) -> str:
    """The field's text for a tolerance in a file."""
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    text = values.shown(value)
    return f"±{text.strip()}" if _BARE.fullmatch(text.strip()) else text


def read(typed: str, shape: Shape, was: Any) -> Any:
    """What a file holds for the field's text, or None for an empty field."""
    value = values.read(typed, shape, None)
    # An entry that was not touched keeps its type, so that 2 does not become "2".
    before = {shown(one): one for one in (was if isinstance(was, list) else [was])}
    entries = [before.get(one, _entry(one)) for one in _listed(value)]
    return entries if isinstance(value, list) else next(iter(entries), None)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _entry(typed: str) -> str:
    return f"{Decimal(typed):f}%" if _BARE.fullmatch(typed) else _PLUS_OR_MINUS.sub("", typed) or typed


def reading(typed: str, shape: Shape) -> str:
    """Tells the author how the field's text is understood. It is empty where the text is, or has a fault."""
    try:
        said = [_in_words(entry) for entry in _listed(read(typed, shape, None))]
    except ProblemError:
        return ""
    if len(said) > 1:
        return f"Read as the {'wider' if len(said) == 2 else 'widest'} of {' and '.join(said)}."
    return f"Read as {said[0]}." if said else ""


def _in_words(entry: str) -> str:
    tolerance = Tolerance.parse(entry)
    if not tolerance.amounts:
        return f"{100 * tolerance.share:g}%"
    amount = tolerance.amounts[0].tree
    if not isinstance(amount, Number):
        return f"a fixed ±({entry})"
    return f"a fixed ±{amount.quantity}" + ("" if amount.quantity.unit.powers else " (radians, for an angle)")
