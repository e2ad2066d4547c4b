"""Rounding noise, roots and polynomials, as the solvers share them."""

from collections.abc import Callable, Iterable
from itertools import pairwise, zip_longest
from math import factorial

from mechanics.errors import MechanicsError

# Two results of one calculation that differ by less than this share of its scale are the same.
NOISE = 1e-10

# Coefficients from the constant term up.
Polynomial = tuple[float, ...]


def denoise(value: float, scale: float) -> float:
    """The value, or exactly zero if it is only rounding noise beside `scale`."""
    return 0.0 if abs(value) <= NOISE * scale else float(value)


def require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not value > 0:
            raise MechanicsError(f"{name} must be greater than zero")


def distinct(values: Iterable[float], scale: float) -> list[float]:
    """Sort the values, and merge those that differ only by noise: 0.1 + 0.2 is the same place as 0.3."""
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > NOISE * scale:
            kept.append(value)
    return kept


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """The root between two points where the function's signs differ, to the last digit."""
    negative_at_low = function(low) < 0
    for _ in range(200):
        middle = (low + high) / 2
        if middle in (low, high) or (value := function(middle)) == 0:
            break
        if (value < 0) == negative_at_low:
            low = middle
        else:
            high = middle
    return middle


def value_at(polynomial: Polynomial, x: float) -> float:
    total = 0.0
    for coefficient in reversed(polynomial):
        total = total * x + coefficient
    return total


def integral(polynomial: Polynomial, constant: float) -> Polynomial:
    return (constant, *(c / (power + 1) for power, c in enumerate(polynomial)))


def derivative(polynomial: Polynomial) -> Polynomial:
    return tuple([power * c for power, c in enumerate(polynomial)][1:])


def shifted(polynomial: Polynomial, origin: float) -> Polynomial:
    """The same curve, as a polynomial in the distance from `origin`."""
    terms = []
    for power in range(len(polynomial)):
        terms.append(value_at(polynomial, origin) / factorial(power))
        polynomial = derivative(polynomial)
    return tuple(terms)


def added(first: Polynomial, second: Polynomial, factor: float = 1.0) -> Polynomial:
    return tuple(a + factor * b for a, b in zip_longest(first, second, fillvalue=0.0))


def root_between(polynomial: Polynomial, low: float, high: float) -> float:
    """Find a root by Newton's method, kept between two points where the polynomial's signs differ."""
    slope, negative_at_low = derivative(polynomial), value_at(polynomial, low) < 0
    x, enough = (low + high) / 2, 1e-15 * max(abs(low), abs(high))
    for _ in range(100):
        value, gradient = value_at(polynomial, x), value_at(slope, x)
        if abs(value) <= enough * abs(gradient) or high - low <= enough:
            break
        low, high = (x, high) if (value < 0) == negative_at_low else (low, x)
        x = x - value / gradient if gradient and low < x - value / gradient < high else (low + high) / 2
    return x


def turning_points(polynomial: Polynomial, length: float) -> list[float]:
    """Where the slope changes sign in (0, length).

    Each derivative's roots bracket those of the one before. Unlike a companion matrix, this stays
    accurate when a leading coefficient is only noise.
    """
    if not any(polynomial[2:]):
        return []
    slope = derivative(polynomial)
    edges = [(x, value_at(slope, x)) for x in (0.0, *turning_points(slope, length), length)]
    return [root_between(slope, low, high) for (low, before), (high, after) in pairwise(edges) if before * after < 0]
