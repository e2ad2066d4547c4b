"""Seeded damage to ordinary answers gives a reading or a refusal, and never a fault."""

from math import isfinite
from random import Random

import pytest

from bank.text.maths import mathml
from bank.units.unit import parse_unit
from grading.reading.answer import read_answer
from grading.reading.formula import read_formula
from grading.reading.text import UnreadableError

NUMBERS = [
    "a) σ (MPa) = P/A = 50000/687 = 72.8",
    r"\(\sigma \approx \frac{145.6}{2}\,\text{MPa}\)",
    "Ans:- **1.6 kN-m** C.W.",
    "ΣF = 0 => R = 17.32 kN (Tensile in nature)",
    "ε (µε) = 243",
    "31°43°12°",
    "2,43 x 10^-4 (0.000243)",
]
FORMULAS = [
    "M(x) = P(L-a)x/L - P<x-a>^1",
    r"\frac{P\cos^2\theta}{\sqrt[3]{L}}",
    "(a) tan⁻¹(a/L) Ans.",
    "M = P|a-x| = P(L^2)^1/2",
    "Psinθcosθ/2L",
]
PIECES = [
    *"0123456789.,:;=≈~eE+-±*/^()[]{}<>|\\$`_ '\"°%²⁻½×√πθxLP↓\n\0\ud800",
    *r"10 10^ 1e99 ^0 ^1/3 ** :- => kN MPa (C) Ans sin \frac \sqrt[ \text{ \SI <sup>".split(),
    *(" or ", " is ", " so ", " at "),
]
SYMBOLS = {name: parse_unit(unit) for name, unit in {"P": "kN", "L": "m", "a": "m", "x": "m", "theta": "deg"}.items()}
UNITS = [parse_unit(unit) for unit in ("MPa", "kN", "kN*m", "", "deg", "K")]
NESTED = ["(", "{", "|", "<", "\\frac", "\\sqrt", "\\text{", "\\text", "\\sqrt[", "√", "sin", "1^", "1=", "*", "1 m "]


def damaged(rng, texts):
    text = rng.choice(texts)
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(text))
        text = text[:start] + rng.choice(["", rng.choice(PIECES)]) + text[start + rng.choice([0, 0, 1, 2, 8]) :]
    return text


def outcome(read, *arguments, **keys):
    """The reading, which must be fit to show, or None for a refusal, which must say what to type."""
    try:
        reading = read(*arguments, **keys)
    except UnreadableError as refusal:
        reading, told = None, str(refusal)
    else:
        told = f"{reading} {reading.latex}"
    assert reading or "looks like" in told
    return reading


def test_a_damaged_number_is_read_or_refused():
    rng = Random(1)
    found = [
        outcome(read_answer, damaged(rng, NUMBERS), rng.choice(UNITS), rng.choice([None, "any", "tension"]), n % 2 == 0)
        for n in range(1500)
    ]
    assert all(isfinite(amount.value) for amount in found if amount)
    assert 50 < sum(map(bool, found)) < len(found)


def test_a_damaged_formula_is_read_or_refused():
    rng = Random(2)
    found = [
        outcome(
            read_formula, damaged(rng, FORMULAS), SYMBOLS, rng.choice(UNITS), n % 3 == 0, sign=rng.choice([None, "any"])
        )
        for n in range(1000)
    ]
    readings = list(filter(None, found))
    assert 50 < len(readings) < len(found)
    assert all("<math" in mathml(reading.latex, True) for reading in readings[:50])


@pytest.mark.parametrize("piece", NESTED)
@pytest.mark.parametrize("length", [199, 100_000])
def test_long_and_nested_text_is_refused(piece, length):
    typed = piece * (length // len(piece))
    assert not outcome(read_answer, typed, UNITS[0])
    assert not outcome(read_formula, typed, SYMBOLS, UNITS[0], False)
