"""A value of the file as the text of a form's field, and back."""

import re
from collections.abc import Mapping
from contextlib import suppress
from math import isfinite
from typing import Any

from bank.editing.shapes import Shape

# What a word processor makes of the signs in a formula.
_SIGNS = str.maketrans({"\N{EN DASH}": "-", "÷": "/", "²": "^2", "³": "^3"})
_QUOTES = str.maketrans("“”‘’", "\"\"''")


def is_plain(value: object) -> bool:
    return not isinstance(value, list | dict)


def shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def split(text: str, in_numbers: bool = True) -> list[str]:
    """Split text at the commas outside brackets and quotes.

    Unless `in_numbers`, 1,5 is left whole, to be refused later.
    """
    pieces, depth, start = [], 0, 0
    for found in re.finditer(r""""[^"]*"|[(\[{]|[)\]}]|""" + ("," if in_numbers else r"(?<!\d),|,(?!\d)"), text):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if found[0] == "," and depth <= 0:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [piece.strip() for piece in (*pieces, text[start:])]


def fits_a_line(value: object) -> bool:
    """Whether it reads back the same from one field, with commas between its entries."""
    if not isinstance(value, list):
        return is_plain(value)
    return all(is_plain(one) and split(shown(one)) == [shown(one)] and shown(one) for one in value)


def is_pair(value: object) -> bool:
    return isinstance(value, Mapping) and value.keys() == {"si", "us"} and all(map(fits_a_line, value.values()))


def _straightened(formula: str) -> str:
    """A formula with a word processor's signs and quotes made plain.

    A word in quotes is left, since it must match its given letter for letter.
    """
    return re.sub(
        r"""("[^"]*")|“([^“”]*)”|.""",
        lambda found: found[1] or (f'"{found[2]}"' if found[2] else found[0].translate(_SIGNS).translate(_QUOTES)),
        formula,
    )


def read(typed: str, shape: Shape, was: Any, in_model: bool = False) -> Any:
    """What the file should hold for a field's text, or None for an empty field.

    Only in a model is 0,5 a list: as a tolerance it would silently mean 5.
    """
    if not typed.strip():
        return None
    if shape.form == "prose":
        return typed
    typed = typed.strip()
    if shape.form == "choice":
        return next((choice for choice in shape.choices if shown(choice) == typed), typed)
    if shape.form == "number":
        with suppress(ValueError):
            if isfinite(number := float(typed)):
                return int(number) if number.is_integer() and abs(number) < 1e15 else number
    if shape.takes_truth and typed.lower() in ("true", "false"):
        return typed.lower() == "true"
    if (shape.entry or shape).form in ("formula", "table"):
        typed = _straightened(typed)
    if shape.form in ("text", "number", "unit") or shape.is_single:
        return typed
    if isinstance(was, str) and len(split(was, in_model)) > 1:
        return typed
    pieces = [piece for piece in split(typed, in_model) if piece]
    if len(pieces) < 2 and (shape.form != "list" or shape.takes_one):
        return pieces[0] if pieces else None
    # An entry that was not touched keeps its type, so that 0 does not become "0".
    before = {shown(one): one for one in was} if isinstance(was, list) else {}
    return [before.get(piece, piece) for piece in pieces]
