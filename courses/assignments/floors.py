"""Floors: the points that a regrade would have taken away, and that the instructor let a student keep."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet

from bank.presentation import letters
from courses.locking import lock_assignment_and_scores
from courses.models import Assignment, User, Work
from courses.scoring.records import Record, records
from courses.scoring.scores import Cause, chunks, log, rescore
from courses.staleness import fingerprint, require_unchanged

HAS_FLOOR = ~Q(kept_parts={}) | Q(bonus__gt=0)


def _with_floors(record: Record, kept_parts: dict[str, float], bonus: float, kept_after: int | None = None) -> Record:
    work = copy(record.work)
    work.kept_parts, work.bonus = kept_parts, bonus
    if kept_after is not None:
        work.kept_after = kept_after
    return replace(record, work=work)


def _last_marked(record: Record) -> int:
    marked = (sent.pk for sent in record.submissions if any((sent.pk, p) in record.judgements for p in sent.answers))
    return max(marked, default=0)


def _lost_to_new_weights(before: Record, after: Record) -> float:
    return before.share(before.work.item.revision.file.parts) - before.share(after.work.item.revision.file.parts)


def keep_earlier_floors(before: Record, after: Record) -> Record:
    """Returns the work after a regrade that lets scores fall, with only the earlier floors that still hold it up."""
    kept = {
        part: one.kept for part, one in before.parts.items() if one.kept > max(one.earned, after.parts[part].earned)
    }
    bonus = max(before.work.bonus + min(_lost_to_new_weights(before, after), 0), 0)
    return _with_floors(after, kept, bonus, _last_marked(before) if kept else 0)


def set_credit_floors(before: Record, fallen: Record) -> Record:
    """Returns the regraded work with floors, so that no part earns less than it did.

    Where no points would be lost, it returns `fallen` itself.
    """
    falls = {
        part: one.credit
        for part, one in before.parts.items()
        if one.override is None and one.credit > fallen.parts[part].credit
    }
    kept = _with_floors(fallen, fallen.work.kept_parts | falls, fallen.work.bonus, _last_marked(before))
    had = min(before.share(before.work.item.revision.file.parts) + before.work.bonus, 1)
    short = had - kept.share(kept.work.item.revision.file.parts) - kept.work.bonus
    if short > 1e-9:
        kept = _with_floors(kept, kept.work.kept_parts, kept.work.bonus + short)
    return kept if kept.points > fallen.points else fallen


@dataclass(frozen=True)
class Floor:
    """The points that one student keeps on one problem, above what their answers earn since a regrade."""

    record: Record

    @property
    def lifted(self) -> Decimal:
        """The problem's points without the floor."""
        return _with_floors(self.record, {}, 0).points

    @property
    def points(self) -> Decimal:
        """The points that the floor adds."""
        return self.record.points - self.lifted

    @property
    def where(self) -> str:
        """What the floor is on, in words, such as "part (a), new weights"."""
        lettered = letters(self.record.work.item.revision.file)
        held = [part for part, one in self.record.parts.items() if one.override is None and one.kept > one.earned]
        return ", ".join([*(f"part ({lettered[part]})" for part in held), *["new weights"] * bool(self.record.bonus)])

    @property
    def seen(self) -> str:
        """A fingerprint of what the preview shows of this floor."""
        return fingerprint(self.record.work.pk, str(self.record.points), str(self.lifted))


def floors_in(work: QuerySet[Work]) -> Iterator[Floor]:
    """Yields the floors that are stored on this work.

    Some hold nothing up: the student has since earned more, or the first release stored them for every part.
    """
    for ids in chunks(list(work.filter(HAS_FLOOR).values_list("pk", flat=True))):
        yield from map(Floor, records(Work.objects.filter(pk__in=ids)))


@transaction.atomic
def lift(assignment: Assignment, chosen: Mapping[int, str | None], by: User) -> int:
    """Removes the chosen floors, rescores, and returns how many scores fell.

    `chosen` has the ids of the work, each with what its preview showed.
    """
    lock_assignment_and_scores(assignment)
    found = [floor for floor in floors_in(assignment.student_work) if floor.record.work.pk in chosen]
    for floor in found:
        require_unchanged(
            chosen[floor.record.work.pk], floor.seen, f"The score of {floor.record.work.enrolment} has changed"
        )
    for floor in found:
        work = floor.record.work
        Work.objects.filter(pk=work.pk).update(kept_parts={}, kept_after=0, bonus=0)
        if floor.points:
            log(Cause(f"Floor lifted on {work.item}, {floor.where}", by), assignment, work.enrolment)
    if idle := sum(not floor.points for floor in found):
        log(Cause(f"Floors lifted that held no score up: {idle}", by), assignment)
    for some in chunks(list({floor.record.work.enrolment_id for floor in found if floor.points})):
        rescore(assignment.scores.filter(enrolment__in=some), Cause("Floors lifted", by))
    return len({floor.record.work.enrolment_id for floor in found if floor.points})
