import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.vetting import vet
from tests.problems import pinned, problem, step

# With a = 3.001, four figures make r = 1.000, and the small difference is lost.
CANCELS = [step("r", "a / 3", ask=None), step("y", "r - 1")]
COINCIDES = [step("y", "a^2", mistakes=[{"formula": "2 * a", "hint": "Square it."}])]
TIES = [step("y", None, options=[{"text": "Yes", "correct": "a > 2.5"}, {"text": "No", "correct": "a <= 2.5"}])]
ALL_RIGHT = [
    step("y", None, multiple=True, options=[{"text": "A", "correct": True}, {"text": "B", "correct": "a < 3"}])
]
CASES = [
    (CANCELS, 3.001, "keeps four figures"),
    (COINCIDES, 2, "mistake 1 would be marked right"),
    (TIES, 2.52, "near tie"),
    (ALL_RIGHT, 2, "every option is correct"),
]


@pytest.mark.parametrize(("steps", "unfair", "reason"), CASES)
def test_an_unfair_variant_is_drawn_again(steps, unfair, reason):
    file = problem(*steps, given=f"a = [{unfair}, 5]")
    assert {draw(file, seed).givens["a"].si for seed in range(20)} == {5}
    assert reason in pinned(file, a=str(unfair)).unfairness


@pytest.mark.parametrize(("steps", "unfair", "reason"), CASES)
def test_only_the_check_refuses_a_problem_with_no_fair_variant(steps, unfair, reason):
    file = problem(*steps, given=f"a = {unfair}")
    assert draw(file).givens["a"].si == unfair
    with pytest.raises(ProblemError, match=f"none of 100 variants was fair.*{reason}"):
        vet(file, 1)


def test_a_mistake_may_apply_to_some_variants_only():
    file = problem(step("y", "a^2", mistakes=[{"formula": "2 * a", "hint": "No.", "when": "a != 2"}]), given="a = 2")
    assert draw(file).unfairness is None


def test_copying_from_a_classmate_must_seldom_pay():
    assert "full marks 100.0% of the time" in vet(problem(step("y", "a"), given='a = "1000..1004 step 1"'), 1)
    two_parts = [step("y", "a"), step("z", "b")]
    assert vet(problem(*two_parts, given='a = "1..30 step 1"\nb = "1..30 step 1"'), 1) is None
