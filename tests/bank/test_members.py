from math import pi
from pathlib import Path

import pytest

from bank.drawing.canvas import Figure
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import load
from bank.working import Derivation
from tests.bank.figures import labels
from tests.problems import pinned

MEMBERS = (Path(__file__).with_name("examples") / "members.toml").read_text()
PROBLEM = load(MEMBERS)


def figures(instance):
    return dict(zip(PROBLEM.models, question(instance).figures, strict=True))


@pytest.mark.parametrize("units", ["si", "us"])
def test_figures_are_clear_and_working_typesets(units):
    for seed in range(5):
        instance = draw(PROBLEM, seed, units)
        working = solution(instance).working
        assert not any(f.collisions for f in (*question(instance).figures, *working) if isinstance(f, Figure))
        assert all(argument.mathml for item in working if isinstance(item, Derivation) for argument in item.arguments)


def test_a_load_that_is_a_step_shows_neither_size_nor_sign():
    stepped = figures(draw(PROBLEM))["stepped"]
    assert "F" in labels(stepped)
    assert "pointing right" in stepped.description.partition("marked F")[2].split(";")[0]


@pytest.mark.parametrize(("place", "marks"), [("a / 2", 1), ("a", 0)])
def test_a_lettered_section_inside_a_segment_is_marked(place, marks):
    lettered = 'points = { A = "0", B = "a", C = "a + b" }\nsegments = [{ length = "a", diameter = "2 * d"'
    problem = load(MEMBERS.replace(lettered, lettered.replace('B = "a"', f'B = "{place}"')))
    assert figures(draw(problem))["hanging"].svg.count('stroke-dasharray="3 3"') == marks


def test_ends_and_loads_vary():
    left, both = (figures(pinned(PROBLEM, held=held))["stepped"].description for held in ("left", "both"))
    assert (left.count("is fixed"), left.count("a load")) == (1, 3)
    assert (both.count("is fixed"), both.count("a load")) == (2, 2)


def test_results_in_the_author_s_words():
    scope = pinned(PROBLEM, a="1 m", b="0.5 m", d="20 mm", P="30 kN", dT="0 K", held="right").scope
    area = pi * 0.01**2
    assert scope.result("hanging", "reaction", ["top"]) == pytest.approx(-60e3)
    assert scope.result("hanging", "stress", [1, "above"]) == pytest.approx(60e3 / area)
    assert scope.result("hanging", "elongation", []) == pytest.approx((60e3 / 2 + 30e3 * 0.5) / (200e9 * area))
    # The sleeve has 4 − 1.96 times the core's area, and half its modulus.
    assert scope.result("post", "force_in", ["core"]) == pytest.approx(-30e3 / (1 + 2.04 / 2))
    assert scope.result("stepped", "stress_in", ["brass"]) == pytest.approx(60e3 / (0.03 * 0.02))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (', thickness = "d"', "", "segments 2: needs an area"),
        ('fixed = "top"', 'fixed = "left"', 'the ends are "top" and "bottom", not "left"'),
        ('"below"', '"right"', 'write "above" or "below"'),
        ('fixed = "both"\ngap', 'fixed = "left"\ngap', "needs both ends to be fixed"),
        (', alpha = "2 * alpha"', "", "needs alpha"),
        ('length = "a + b", parts', 'length = "a + b", E = "E", parts', "E belongs on each of them"),
        ('end_diameter = "d", G', 'end_diameter = "d", bore = "d / 2", G', "must be solid"),
    ],
)
def test_a_fault_is_named(old, new, message):
    assert old in MEMBERS
    with pytest.raises(ProblemError, match=message):
        draw(load(MEMBERS.replace(old, new, 1)), strict=True)
