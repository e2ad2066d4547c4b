from collections import Counter

import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import parts
from tests.problems import marked, problem, step

METALS = [
    {"text": "Steel", "correct": True},
    {"text": "Copper", "correct": True},
    {"text": "Glass", "hint": "It shatters."},
    {"text": "Chalk"},
    {"text": "Concrete"},
]
DUCTILE = problem(step("q", None, options=METALS, multiple=True))
SIGN = [{"text": "Tension", "correct": "F > 0"}, {"text": "Compression", "correct": "F < 0"}]


def ticked(drawn, *texts):
    letters = {text.plain: letter for letter, text in parts(drawn)[0].prompt.options}
    return marked(drawn, {"q": ", ".join(letters[text] for text in texts)})["q"]


@pytest.mark.parametrize(
    ("texts", "verdict", "credit"),
    [
        (["Copper", "Steel"], "correct", 1),
        (["Steel"], "incorrect", 1 / 2),
        (["Steel", "Copper", "Glass"], "incorrect", 2 / 3),
        (["Glass"], "incorrect", 0),
        ([option["text"] for option in METALS], "incorrect", 0),
    ],
)
def test_credit_for_ticks(texts, verdict, credit):
    judgement = ticked(draw(DUCTILE, 5), *texts)
    assert (judgement.verdict, judgement.credit) == (verdict, pytest.approx(credit))
    assert ("shatters" in judgement.hint) == ("Glass" in texts)


def test_each_student_has_their_own_order():
    firsts = Counter(parts(draw(DUCTILE, seed))[0].prompt.options[0][1].plain for seed in range(200))
    assert len(firsts) == 5
    assert max(firsts.values()) < 60


def test_the_right_option_follows_the_givens():
    for force, right, wrong in (("3 kN", "Tension", "Compression"), ("-3 kN", "Compression", "Tension")):
        drawn = draw(problem(step("q", None, options=SIGN), given=f'F = "{force}"'))
        assert (ticked(drawn, right).credit, ticked(drawn, wrong).credit) == (1, 0)
        assert ticked(drawn, right, wrong).verdict == "unreadable"


@pytest.mark.parametrize("typed", ["a, c", "AC", "(c) and (a)", "C;A.", "ａ ｃ"])
def test_letters_as_people_type_them(typed):
    assert marked(draw(DUCTILE), {"q": typed}) == marked(draw(DUCTILE), {"q": "A, C"})


@pytest.mark.parametrize("typed", ["F", "bad", "1", "?", ","])
def test_anything_else_is_unreadable(typed):
    assert "from A to E" in marked(draw(DUCTILE), {"q": typed})["q"].feedback


@pytest.mark.parametrize(
    ("options", "cause"), [(METALS, "2 options are correct"), (METALS[2:], "no option is correct")]
)
def test_a_single_choice_needs_one_right_option(options, cause):
    with pytest.raises(ProblemError, match=cause):
        draw(problem(step("q", None, options=options)))
