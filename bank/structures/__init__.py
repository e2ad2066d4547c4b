"""The kinds of [model.NAME]. Each folder here that names a Structure as its `MODEL` adds the kind of its own name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from bank.errors import ProblemError, suggestion
from bank.schema import validate
from bank.structures.shared.base import Structure


@cache
def kinds() -> dict[str, type[Structure[Any]]]:
    folders = {one.name: import_module(f"{__name__}.{one.name}") for one in iter_modules(__path__)}
    return {name: folder.MODEL for name, folder in folders.items() if name != "shared"}


def parse_structure(raw: object) -> Structure[Any]:
    kind = raw.get("kind") if isinstance(raw, dict) else None
    if not isinstance(kind, str) or kind not in kinds():
        raise ProblemError(f"kind must be one of {', '.join(kinds())}{suggestion(str(kind), kinds())}")
    return validate(kinds()[kind], raw)
