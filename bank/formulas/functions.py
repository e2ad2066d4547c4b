"""The functions that a formula may call, besides `if` and `root`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

# Far above a float's rounding and far below any difference that an author means.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Function:
    """A function that a formula may call.

    Its arguments share one dimension, and its result has that dimension to the given power.
    """

    compute: Callable[..., float]
    power: Fraction | None = None  # None: it takes and gives pure numbers only
    least: int = 1
    most: int = 1


def _circular(function: Callable[[float], float]) -> Function:
    """Wrap sin, cos or tan to drop rounding noise, so that cos(90 [deg]) is exactly zero."""
    return Function(lambda x: 0.0 if abs(value := function(x)) < ROUNDING * abs(x) else value)


def _inverse(function: Callable[[float], float]) -> Function:
    """Wrap asin or acos, so that an argument that misses ±1 only by rounding counts as ±1."""
    return Function(lambda x: function(math.copysign(1, x) if abs(abs(x) - 1) < ROUNDING else x))


def _to_multiple(whole: Callable[[float], int]) -> Function:
    """Wrap floor, ceil or round to work in multiples of a step.

    Rounding noise is dropped first, so that ceil(30 [mm], 5 [mm]) does not go up a size on the last digit.
    """
    return Function(lambda x, step=1.0: whole(float(f"{x / step:.12g}")) * step, Fraction(1), most=2)


FUNCTIONS = {
    "sqrt": Function(math.sqrt, Fraction(1, 2)),
    "cbrt": Function(math.cbrt, Fraction(1, 3)),
    "abs": Function(abs, Fraction(1)),
    "sign": Function(lambda x: float((x > 0) - (x < 0)), Fraction(0)),
    "min": Function(min, Fraction(1), least=2, most=20),
    "max": Function(max, Fraction(1), least=2, most=20),
    "hypot": Function(math.hypot, Fraction(1), least=2, most=3),
    "floor": _to_multiple(math.floor),
    "ceil": _to_multiple(math.ceil),
    "round": _to_multiple(lambda x: int(math.copysign(math.floor(abs(x) + 0.5), x))),
    "sin": _circular(math.sin),
    "cos": _circular(math.cos),
    "tan": _circular(math.tan),
    "asin": _inverse(math.asin),
    "acos": _inverse(math.acos),
    "atan": Function(math.atan),
    "atan2": Function(lambda y, x: math.atan2(y + 0.0, x + 0.0), Fraction(0), least=2, most=2),
    "sinh": Function(math.sinh),
    "cosh": Function(math.cosh),
    "tanh": Function(math.tanh),
    "exp": Function(math.exp),
    "ln": Function(math.log),
    "log10": Function(math.log10),
}
