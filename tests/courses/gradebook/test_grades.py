from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from courses.gradebook.grades import CategoryRule, CountedScore, course_grade


def grade(*categories):
    """Each is a weight, a number of drops, and pairs of points earned and possible."""
    scores = [(pk, pair) for pk, (_, _, pairs) in enumerate(categories) for pair in pairs]
    return course_grade(
        (CountedScore(n, pk, *map(Decimal, pair)) for n, (pk, pair) in enumerate(scores)),
        {pk: CategoryRule(Decimal(weight), drop) for pk, (weight, drop, _) in enumerate(categories)},
    )


@pytest.mark.parametrize(
    ("categories", "percent"),
    [
        pytest.param([(40, 0, [(10, 10), (20, 40)]), (60, 0, [(90, 100)])], "78.00", id="0.4 of 60 and 0.6 of 90"),
        pytest.param([(20, 0, [(5, 10)]), (30, 0, [(10, 10)]), (50, 0, [])], "80.00", id="an empty one is shared out"),
        pytest.param([(100, 1, [(10, 10), (0, 2), (50, 100)])], "83.33", id="the drop is not the lowest percentage"),
        pytest.param([(100, 5, [(3, 10), (7, 10)])], "70.00", id="one is kept"),
        pytest.param([(100, 1, [(0, 0), (3, 10), (7, 10)])], "70.00", id="no drop is spent on no points"),
        pytest.param([(100, 1, [(0, 0), (3, 10)])], "30.00", id="one of no points is not the one kept"),
        pytest.param([(100, 0, [(1, 32)])], "3.13", id="3.125 rounds up"),
        pytest.param([(0, 0, [(5, 10)]), (100, 0, [])], "None", id="only no weight"),
        pytest.param([(100, 0, [])], "None", id="nothing"),
    ],
)
def test_grades_worked_by_hand(categories, percent):
    assert str(grade(*categories).percent) == percent


@settings(deadline=None)
@given(st.lists(st.tuples(st.integers(0, 60), st.integers(1, 60)), min_size=1, max_size=7), st.integers(0, 7))
def test_the_drops_are_the_best_of_every_possible_choice(pairs, drop):
    keep = max(len(pairs) - drop, 1)
    best = max(Fraction(*map(sum, zip(*kept, strict=True))) for kept in combinations(pairs, keep))
    subtotal = grade((100, drop, pairs)).subtotals[0]
    assert (subtotal.ratio, len(subtotal.dropped)) == (best, len(pairs) - keep)
