from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from courses.scoring import lateness
from courses.scoring.policy import Answer, best_counts, last_counts
from grading.verdicts import Judgement, Verdict


def sent(*answers):
    """Each is a value, its credit, and the percentage that its lateness keeps."""
    return [
        Answer(
            value,
            datetime.now(UTC),
            Judgement(Verdict.CORRECT if credit == 1 else Verdict.INCORRECT, credit, fingerprint=value),
            number=number,
            percent_kept=kept[0] if kept else 100,
        )
        for number, (value, credit, *kept) in enumerate(answers, 1)
    ]


def test_each_different_wrong_value_costs_the_penalty_once():
    standing = best_counts(sent(("a", 0), ("a", 0), ("b", 0), ("a", 0), ("c", 1)), 5, penalty=10)
    assert (standing.credit, standing.attempts_left, standing.penalised) == (0.8, 2, True)


def test_a_penalty_never_takes_away_what_was_earned():
    assert best_counts(sent(("a", 0.5), ("b", 0), ("c", 1)), None, penalty=40).credit == 0.5


@pytest.mark.parametrize("counts", [last_counts, lambda answers: best_counts(answers, None)])
def test_only_the_points_gained_late_are_reduced(counts):
    assert counts(sent(("a", 0.5), ("b", 1, 60))).credit == 0.8
    assert counts(sent(("a", 0), ("b", 0.5, 80), ("c", 1, 40))).credit == 0.6
    assert counts(sent(("a", 1), ("a", 1, 50))).credit == 1


def test_with_hidden_verdicts_a_late_change_for_the_worse_counts():
    assert last_counts(sent(("a", 1), ("b", 0.5, 50))).credit == 0.5


def test_attempts_and_their_penalties_come_back_after_a_refund():
    spent = sent(("a", 0), ("b", 0), ("c", 1))
    assert best_counts(spent[:2], 2, refunds=[2]).attempts_left == 2
    assert best_counts(spent, 2, penalty=25, refunds=[2]).credit == 1
    assert best_counts(spent, 2, refunds=[3]).credit == 0  # the third was past the limit when it was sent


def test_a_late_day_ends_at_the_same_hour_when_the_clocks_change():
    zone = ZoneInfo("Europe/Berlin")  # they go forward on 28 March 2027
    due = datetime(2027, 3, 27, 23, 59, tzinfo=zone).astimezone(UTC)
    found = lateness.deadlines(due, lateness.parse_steps("1 day 75%; 2h: 90"), zone)
    assert [(f"{at.astimezone(zone):%d %H:%M}", percent) for at, percent in found] == [
        ("27 23:59", 100),
        ("28 01:59", 90),
        ("28 23:59", 75),
    ]
    assert (found[2][0] - due).total_seconds() == 23 * 3600


def test_credit_by_the_day_runs_out():
    assert lateness.by_the_day(30, None) == [(24, 70), (48, 40), (72, 10)]
    assert lateness.by_the_day(0, 2) == [(24, 100), (48, 100)]


@pytest.mark.parametrize("text", ["soon", "1 day 50%, 2 days 80%", "1 day 120%", "0 h 90%", "1 d 5%, 24 h 5%"])
def test_steps_that_make_no_sense_are_refused(text):
    with pytest.raises(ValueError, match=r"Write|Each step"):
        lateness.parse_steps(text)
