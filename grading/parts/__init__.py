"""How each kind of part is read and judged. The module named after a step's kind has its `MARKER`."""

from functools import cache
from importlib import import_module
from typing import Any

from grading.parts.base import Marker


@cache
def marker(kind: str) -> Marker[Any, Any]:
    found: Marker[Any, Any] = import_module(f"{__name__}.{kind}").MARKER
    return found
