"""Units as a problem file spells them."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import pint

from bank.errors import ProblemError, suggestion
from bank.units.dimension import NUMBER, Dimension

BASES = ("[force]", "[length]", "[time]", "[temperature]", "[angle]")
SIGNS = {"deg": "°", "degC": "°C", "degF": "°F", "um": "µm", "microstrain": "µε", "percent": "%"}
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NAME_OF_SIGN = {sign: name for name, sign in SIGNS.items()}
_FACTOR = re.compile(r"([A-Za-z°µε%]+)(?:\^\(?(-?[1-9])\)?)?")

# Each unit's name with its power, in the order written.
Powers = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Unit:
    spelling: str
    powers: Powers
    factor: float  # to SI
    dimension: Dimension

    def __str__(self) -> str:
        """The unit as it is printed: N·m, mm⁴."""
        above = "·".join(_printed(name, power) for name, power in self.powers if power > 0)
        below = [_printed(name, -power) for name, power in self.powers if power < 0]
        if not below:
            return above
        return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({'·'.join(below)})"


def _printed(name: str, power: int) -> str:
    return SIGNS.get(name, name) + ("" if power == 1 else str(power).translate(SUPERSCRIPT))


@cache
def _registry() -> "pint.UnitRegistry[float]":
    return pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


@cache
def unit_names() -> frozenset[str]:
    return frozenset(_registry())


@cache
def _resolve(name: str) -> tuple[float, Dimension]:
    # Pint would also take a plural, and so read "Ns" as newtons.
    if name not in unit_names():
        halves = ((name[:at], name[at:]) for at in range(min(len(name), 10) - 1, 0, -1))
        joined = next((f"{a}*{b}" for a, b in halves if b in ("m", "mm", "in", "ft") and a in unit_names()), None)
        advice = f' (did you mean "{joined}"?)' if joined else suggestion(name, unit_names())
        raise ProblemError(f'"{name}" is not a unit{advice}; write a product as N*m')
    quantity = _registry().Quantity(1.0, _registry().UnitsContainer({_registry().get_name(name): 1}))
    exponents = (round(float(quantity.dimensionality[base].real)) for base in BASES)
    return float(quantity.to_root_units().magnitude), Dimension(*exponents)


def compose(powers: Powers, spelling: str = "") -> Unit:
    factor, dimension = 1.0, NUMBER
    for name, power in powers:
        size, kind = _resolve(name)
        factor, dimension = factor * size**power, dimension * kind**power
    return Unit(spelling, powers, factor, dimension)


@lru_cache(maxsize=1024)
def parse_unit(spelling: str) -> Unit:
    """Read a unit: names joined by * and /, with powers after ^. Empty text is the unit of a pure number."""
    text = spelling.strip().replace("**", "^").replace("μ", "µ")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate({v: k for k, v in SUPERSCRIPT.items()}), text)
    powers: list[tuple[str, int]] = []
    for index, group in enumerate(part.strip() for part in text.split("/")):
        if index == 0 and group in ("", "1"):
            continue
        bracketed = group.startswith("(") and group.endswith(")")
        factors = re.split(r"\s*[*·]\s*|\s+", group[1:-1].strip() if bracketed else group)
        if index and len(factors) > 1 and not bracketed:
            raise ProblemError(f'the unit "{spelling}" can be read two ways: put brackets round what it divides by')
        for factor in factors:
            match = _FACTOR.fullmatch(factor)
            if not match or len(powers) == 6:
                raise ProblemError(f'"{spelling}" is not a unit; write it like kN*m, mm^4 or N/mm^2')
            powers.append((_NAME_OF_SIGN.get(match[1], match[1]), int(match[2] or 1) * (-1 if index else 1)))
    return compose(tuple(powers), spelling.strip())


NO_UNIT = compose(())
