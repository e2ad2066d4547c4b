import json
from pathlib import Path

import pytest

from bank import catalogue
from bank.instance import draw
from bank.presentation import parts
from bank.units.quantity import Quantity
from tests.problems import marked, pinned


def cases(folder):
    paths = sorted(Path(__file__).with_name(folder).glob("*.json"))
    return [case for path in paths for case in json.loads(path.read_text(encoding="utf-8"))]


# Worked by a language model from each statement and figure, without sight of the formulas.
SOLVED = cases("solved_blind")
PUBLISHED = cases("published")


def typed(drawn, answers):
    """A choice is recorded by its options' texts, which unlike their letters do not depend on the seed."""
    letters = {part.name: {text.plain: letter for letter, text in part.prompt.options} for part in parts(drawn)}
    return {
        part: ", ".join(letters[part][text] for text in answer) if isinstance(answer, list) else answer
        for part, answer in answers.items()
    }


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: f"{case['slug']}-{case['units']}")
def test_the_key_agrees_with_an_independent_solution(case):
    drawn = pinned(catalogue.find(case["slug"]), case["units"], **case["given"])
    judged = marked(drawn, typed(drawn, case["answers"]))
    assert {part: judgement.verdict for part, judgement in judged.items()} == dict.fromkeys(judged, "correct")
    # Marking allows 1%, which could hide a wrong term.
    design = {name: case["answers"][name] for name, step in drawn.problem.parts.items() if step.open_ended}
    scope = drawn.scope.assuming(
        {n: text if isinstance(drawn.key[n], str) else Quantity.parse(text).si for n, text in design.items()}
    )
    for part, step in drawn.problem.parts.items():
        if step.kind == "number":
            assert step.accepts(drawn, Quantity.parse(case["answers"][part]).si, scope[part], widened=0.02), part


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["id"])
def test_a_published_case_is_reproduced(case):
    """Books are held to the 0.5% of their rounding. Course notes were recomputed to six figures."""
    drawn = pinned(catalogue.find(case["slug"]), case.get("units", "si"), **case["given"])
    expected = {step: Quantity.parse(text).si for step, text in case["answers"].items()}
    within = 1e-5 if case["source"] == "course notes" else 5e-3
    assert {step: drawn.key[step] for step in expected} == pytest.approx(expected, rel=within)


@pytest.mark.parametrize("slug", catalogue.slugs())
def test_each_problem_is_whole(slug):
    problem = catalogue.find(slug)
    assert problem.topic == slug.split("/")[0]
    assert all(step.explain for step in problem.steps.values())
    numbers = [name for name, step in problem.parts.items() if step.kind == "number"]
    assert not numbers or any(problem.steps[name].mistakes for name in numbers)
    for units in ("si", "us"):
        drawn = draw(problem, 1, units)
        assert all(
            judgement.verdict == "unreadable"
            for judgement in marked(drawn, dict.fromkeys(problem.parts, "12 @")).values()
        )


def test_every_problem_was_solved_independently_in_both_systems():
    solved = {(case["slug"], case["units"]) for case in SOLVED}
    assert solved == {(slug, units) for slug in catalogue.slugs() for units in ("si", "us")}
