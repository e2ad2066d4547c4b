"""Finds the marker that reads and judges a kind of part: the `MARKER` of the module named after the kind."""

from functools import cache
from importlib import import_module
from typing import Any

from grading.parts.base import Marker


@cache
def marker(kind: str) -> Marker[Any, Any]:
    found: Marker[Any, Any] = import_module(f"{__name__}.{kind}").MARKER
    return found
