"""Finds patterns of answers which suggest that the key is wrong, rather than the class."""

from bisect import bisect_right
from collections import Counter
from math import sqrt
from statistics import median

from courses.insights.parts import PartResult
from courses.insights.responses import Response
from grading.parts import marker
from grading.verdicts import Verdict

FEWEST = 8
HARDLY_ANYONE = 0.1
FEW = 0.25
ALIKE = 0.02  # two answers that are each within 1% of the same value


def key_warning(part: PartResult) -> str:
    """Returns why the key should be checked, if it should. An error carried forward says nothing of this part's key."""
    right = sum(one.verdict(one.unaided) is Verdict.CORRECT for one in part.responses)
    judged = right + len(part.stumbled)
    if judged >= FEWEST and right <= FEW * judged:
        agreeing, answer = _commonest(part.stumbled)
        if 2 * agreeing >= judged:
            return f"{agreeing} of {judged} students gave {answer}, and {right or 'none'} agreed with the key."
    finished = part.right_finally + part.wrong_finally
    if finished >= FEWEST and part.right_finally <= HARDLY_ANYONE * finished:
        return f"Even in the end, {part.right_finally or 'none'} of {finished} students agreed with the key."
    # Two standard errors, so that chance seldom raises the flag.
    if part.discrimination is not None and part.discrimination < -2 / sqrt(len(part.against_rest)):
        return "Students who did well on the other parts did worse on this one."
    return ""


def _commonest(wrong: list[Response]) -> tuple[int, str]:
    """Returns how many students gave the commonest wrong answer, and that answer in words.

    Students have different numbers, so theirs agree when they are the same multiple of their own keys.
    """
    ratios = []
    others: Counter[object] = Counter()
    for one in wrong:
        if not (reading := one.reading(one.unaided)):
            continue
        if (ratio := marker(one.step.kind).ratio_to_key(one.instance, one.step, reading)) is not None:
            ratios.append(ratio)
        else:
            others[marker(one.step.kind).comparable(reading)] += 1
    ratios.sort()
    runs = ((start, bisect_right(ratios, low + ALIKE * abs(low))) for start, low in enumerate(ratios))
    start, end = max(runs, key=lambda run: run[1] - run[0], default=(0, 0))
    same = max(others.values(), default=0)
    if end - start > same:
        return end - start, f"about {median(ratios[start:end]):.3g} times the key".replace("-", "−")
    return same, "the same other answer"
