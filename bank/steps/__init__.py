"""Finds the kinds of [[step]]. Each module here with a Step whose `kind` is the module's name adds that kind."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from bank.errors import ProblemError, suggestion
from bank.schema import validate
from bank.steps.base import Step

__all__ = ["Step", "kind_of", "kinds", "parse_step"]


@cache
def kinds() -> dict[str, type[Step]]:
    return {
        module.name: member
        for module in iter_modules(__path__)
        for member in vars(import_module(f"{__name__}.{module.name}")).values()
        if isinstance(member, type) and issubclass(member, Step) and member.model_fields["kind"].default == module.name
    }


def kind_of(raw: Mapping[str, Any]) -> Any:
    return raw.get("kind", next((name for name, kind in kinds().items() if kind.implied_by in raw), "number"))


def parse_step(raw: dict[str, Any]) -> Step:
    kind = kind_of(raw)
    if not isinstance(kind, str) or kind not in kinds():
        raise ProblemError(f"kind must be one of {', '.join(kinds())}{suggestion(str(kind), kinds())}")
    return validate(kinds()[kind], raw)
