"""Taking back answers that staff entered by mistake.

No submission is ever changed. The work is set aside with its answers, and begins again on a copy of its numbers.
"""

from collections.abc import Mapping

from django.utils import timezone

from bank.models import Variant
from courses.errors import RefusedError
from courses.models import Work
from courses.scoring.records import Record, record_of


def replace_with_fresh_work(work: Work) -> Record:
    """Replaces the work with one that has the same numbers and no answers, and returns its record as it was.

    Call it with the assignment and the student's score locked.
    """
    before = record_of(work)
    if work.draft or not all(sent.on_paper for sent in before.submissions):
        raise RefusedError(
            f'{work.enrolment} has also answered "{work.item}" online, so nothing in it can be erased. '
            "Put the answer back, and override that part's credit on their page."
        )
    Work.objects.filter(pk=work.pk).update(replaced_at=timezone.now())
    variant = Variant.objects.get(pk=work.variant_id)
    variant.pk = None
    variant.save()
    fresh = Work.objects.create(item=work.item, enrolment=work.enrolment, variant=variant)
    work.overrides.update(work=fresh)
    work.queries.update(work=fresh)
    return before


def restore_credit_floors(before: Record) -> None:
    """Carries a regrade's floors over to the fresh work, where the same answer has been stored again."""
    fresh = Work.objects.get(item=before.work.item, enrolment=before.work.enrolment)
    if sent := fresh.variant.submissions.last():
        fresh.kept_parts, fresh.kept_after = _kept(before, sent.answers), sent.pk
        fresh.bonus = before.work.bonus if _still_stand(before, sent.answers) else 0
        fresh.save(update_fields=["kept_parts", "kept_after", "bonus"])


def _still_stand(before: Record, answers: Mapping[str, str]) -> bool:
    """Whether every answer that had credit has been stored again unchanged."""
    return all(one.counted.typed == answers.get(p) for p, one in before.parts.items() if one.credit and one.counted)


def _kept(before: Record, answers: Mapping[str, str]) -> dict[str, float]:
    return {
        part: one.kept
        for part, one in before.parts.items()
        if one.kept and one.counted and one.counted.typed == answers.get(part)
    }
