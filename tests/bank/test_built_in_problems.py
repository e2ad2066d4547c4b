import json
from pathlib import Path

import pytest

from bank import catalogue
from bank.instance import draw
from bank.presentation import question, solution
from bank.units.quantity import Quantity
from tests.problems import marked, pinned

# Worked by a language model from a picture of each statement and figure, without sight of the formulas.
SOLVED = json.loads(Path(__file__).with_name("solved_blind.json").read_text())


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: case["slug"])
def test_the_key_agrees_with_an_independent_solution(case):
    drawn = pinned(catalogue.find(case["slug"]), case["units"], **case["given"])
    theirs = {part: Quantity.parse(text).si for part, text in case["answers"].items()}
    assert {part: drawn.key[part] for part in drawn.problem.parts} == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("slug", catalogue.slugs())
@pytest.mark.parametrize("units", ["si", "us"])
def test_each_problem_is_whole_and_marks_fairly(slug, units):
    assert slug in {case["slug"] for case in SOLVED if case["units"] == units}
    for seed in range(10):
        drawn = draw(catalogue.find(slug), seed, units)

        def verdicts(write, drawn=drawn):
            typed = {part: write(drawn.key[part], drawn.unit(part)) for part in drawn.problem.parts}
            return {judgement.verdict for judgement in marked(drawn, typed).values()}

        assert verdicts(lambda key, unit: str(Quantity.rounded(key, unit, 3))) == {"correct"}
        assert "correct" not in verdicts(lambda key, unit: str(Quantity.rounded(1.1 * key, unit)))
        assert verdicts(lambda key, unit: "12 bananas") == {"unreadable"}
    assert drawn.problem.topic == slug.split("/")[0]
    assert question(drawn).figures
    assert all(step.explain for step in solution(drawn).steps)
