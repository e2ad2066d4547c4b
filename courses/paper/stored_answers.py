"""Answers that staff stored earlier, in a form that can be sent again."""

import re
from collections import defaultdict
from collections.abc import Iterable

from bank.instance import Instance
from grading.marking import Sheet, read
from grading.models import Submission


def latest_submissions(submissions: Iterable[Submission]) -> dict[int, dict[str, Submission]]:
    """Returns the last submission that answers each part, by variant and part."""
    last: dict[int, dict[str, Submission]] = defaultdict(dict)
    for sent in submissions:
        last[sent.variant_id].update(dict.fromkeys(sent.answers, sent))
    return last


def retyped(instance: Instance, part: str, sheet: Sheet, decimal_comma: bool) -> str:
    """The answer, written so that it means the same under this rule for commas as it did under its own."""
    text = sheet.answers[part]
    if str(read(instance, part, text, decimal_comma)) == str(read(instance, part, text, sheet.decimal_comma)):
        return text
    return re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "." if sheet.decimal_comma else "", text)
