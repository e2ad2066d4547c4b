"""The kinds of [model.NAME]. Each module here that defines a Structure adds the kind of its own name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from bank.errors import ProblemError, suggestion
from bank.schema import validate
from bank.structures.base import Structure


@cache
def kinds() -> dict[str, type[Structure[Any]]]:
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return {
        module.__name__.rpartition(".")[2]: member
        for module in modules
        for member in vars(module).values()
        if isinstance(member, type) and issubclass(member, Structure) and member.__module__ == module.__name__
        if "results" in vars(member)
    }


def parse_structure(raw: object) -> Structure[Any]:
    kind = raw.get("kind") if isinstance(raw, dict) else None
    if not isinstance(kind, str) or kind not in kinds():
        raise ProblemError(f"kind must be one of {', '.join(kinds())}{suggestion(str(kind), kinds())}")
    return validate(kinds()[kind], raw)
