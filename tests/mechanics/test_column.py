from math import pi

import numpy as np
import pytest

from mechanics.column import MODES, Column, Plane
from mechanics.errors import MechanicsError

PIECES = 24
HELD = {"pinned": [0], "fixed": [0, 1], "guided": [1], "free": []}


def by_finite_elements(bottom, top, braces=()):
    """The critical load and sway of a column with L = EI = 1. Turns are multiplied by a piece's length."""
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * PIECES**3
    leaning = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) * PIECES / 30
    size = 2 * PIECES + 2
    elastic, geometric = np.zeros((2, size, size))
    for first in range(0, size - 2, 2):
        elastic[first : first + 4, first : first + 4] += bending
        geometric[first : first + 4, first : first + 4] += leaning
    held = [*HELD[bottom], *(size - 2 + i for i in HELD[top]), *(2 * round(at * PIECES) for at in braces)]
    free = [i for i in range(size) if i not in held]
    values, vectors = np.linalg.eig(np.linalg.solve(elastic[np.ix_(free, free)], geometric[np.ix_(free, free)]))
    shape = np.zeros(size)
    shape[free] = vectors[:, values.real.argmax()].real
    return 1 / values.real.max(), shape[::2]


@pytest.mark.parametrize(
    ("bottom", "top", "braces"), [*((*ends, ()) for ends in MODES), ("pinned", "pinned", (1 / 3, 2 / 3))]
)
def test_load_and_shape_match_finite_elements(bottom, top, braces):
    plane = Plane(1, bottom, top, braces, I=1)
    load, shape = by_finite_elements(bottom, top, braces)
    assert Column({"": plane}, E=1).critical_load() == pytest.approx(load, rel=0.003)
    sway = np.array([plane.sway(step / PIECES) for step in range(PIECES + 1)])
    assert sway / sway[4] == pytest.approx(shape / shape[4], abs=1e-3)


@pytest.mark.parametrize("ends", [ends for ends in MODES if "free" not in ends])
@pytest.mark.parametrize("at", [0.25, 0.5, 0.75])
def test_a_brace_taken_as_a_pin_is_safe(ends, at):
    assert Plane(1, *ends, (at,), I=1).stiffness <= by_finite_elements(*ends, (at,))[0]


@pytest.mark.parametrize("mode", MODES.values())
def test_the_effective_length_joins_points_of_no_curvature(mode):
    for s in (mode.inflection, mode.inflection + mode.K):
        assert (mode.sway(s - 1e-3) - 2 * mode.sway(s) + mode.sway(s + 1e-3)) / 1e-6 == pytest.approx(0, abs=0.4)


def test_the_strong_axis_may_govern():
    # A published example: 141 kN is allowed with a factor of safety of 3.
    planes = {"x": Plane(5, "fixed", "free", I=61.3e-6), "y": Plane(5, "fixed", "pinned", I=23.2e-6)}
    column = Column(planes, 70e9, 7500e-6)
    assert column.governing_axis == "x"
    assert column.critical_load() / 3 == pytest.approx(141e3, rel=0.002)
    assert column.critical_stress("y") == pytest.approx(pi**2 * 70e9 / column.slenderness("y") ** 2)


def test_a_heated_rail():
    rail = Column({"": Plane(10, "pinned", "pinned", I=400e-8)}, 200e9, 73e-4)
    assert rail.critical_stress() / (200e9 * 12e-6) == pytest.approx(4.50667, rel=1e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1, "pinned", "free"), "falls over"),
        ((0, "fixed", "free"), "length must be greater"),
        ((1, "fixed", "free", (0.5,)), "free top"),
        ((1, "pinned", "pinned", (1,)), "between the column's ends"),
        ((1, "pinned", "pinned", (0.5, 0.5)), "different heights"),
        ((1, "pinned", "pinned", (0.5,), 1, 0.8), "K cannot be given"),
    ],
)
def test_impossible_columns(arguments, message):
    with pytest.raises(MechanicsError, match=message):
        Plane(*arguments)
