"""Starting a sitting, saving typing as it goes, and sending what was saved when the time ends."""

from collections.abc import Mapping
from hmac import compare_digest
from unicodedata import normalize

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from courses import throttling
from courses.answering import NotAcceptedError, lock_score, mark_as_pending, require_open, storable, store
from courses.models import Assignment, Enrolment, Score, Sitting, Work
from courses.records import records
from courses.schedule import Access, schedules
from courses.scores import MARKED, rescore
from grading.marking import is_readable
from grading.reading.text import is_blank


def _as_spoken(code: str) -> bytes:
    """A code is read off a board or said aloud, so its case and spaces do not count."""
    return "".join(normalize("NFKC", code).casefold().split()).encode(errors="replace")


def start(access: Access, code: str) -> None:
    assignment = access.schedule.assignment
    if not access.must_start:
        return
    if assignment.access_code:
        with throttling.limited({f"access codes by {access.person.pk}": throttling.TRIES}) as attempt:
            attempt.right = compare_digest(_as_spoken(code), _as_spoken(assignment.access_code))
        if not attempt.right:
            raise NotAcceptedError("That is not the access code.")
    Sitting.objects.get_or_create(assignment=assignment, enrolment=access.person, defaults={"started_at": access.now})


def hand_in(access: Access) -> None:
    if access.sitting and access.clock_is_running:
        Sitting.objects.filter(pk=access.sitting.pk, handed_in_at=None).update(handed_in_at=access.now)
    collect(access.person.work.filter(item__assignment=access.schedule.assignment))


@transaction.atomic
def save_draft(work: Work, typed: Mapping[str, str], access: Access) -> None:
    """Only the parts named change. An empty text takes back what was typed, but not an answer already sent."""
    require_open(access)
    score = lock_score(work.enrolment, work.item.assignment)
    current = Work.objects.filter(pk=work.pk)
    found = current.values_list("draft", "sketches").first()
    if found is None:
        raise NotAcceptedError("You have been given new numbers for this problem. Reload the page.")
    saved, sketches = found
    # One half-typed cell must not cost a whole drawing when the time ends, so the last readable one stays.
    broken = {part: storable(text) for part, text in typed.items() if part in saved and _is_broken(work, part, text)}
    whole = {part: text for part, text in typed.items() if part not in broken}
    draft = {part: storable(text) for part, text in {**saved, **whole}.items() if not is_blank(storable(text))}
    sketches = {part: text for part, text in sketches.items() if part not in typed} | broken
    current.update(draft=draft, sketches=sketches, draft_at=access.now if draft else None)
    if draft:
        mark_as_pending(score, work)
    else:
        rescore(Score.objects.filter(pk=score.pk), MARKED)


def _is_broken(work: Work, part: str, typed: str) -> bool:
    if not work.item.revision.file.parts[part].drawn or is_blank(typed):
        return False
    return not is_readable(work.variant.instance, part, typed, work.item.assignment.course.decimal_comma)


def collect(work: QuerySet[Work] | None = None) -> None:
    """Sends the saved typing of everyone whose time has ended. The sweep calls this, so it needs no browser."""
    drafts = (Work.objects.all() if work is None else work).exclude(draft_at=None)
    rows = list(drafts.values_list("pk", "enrolment", "item__assignment"))
    if not rows:
        return
    now, found = timezone.now(), schedules(Assignment.objects.filter(pk__in={row[2] for row in rows}))
    people = Enrolment.objects.in_bulk({row[1] for row in rows})
    sittings = {(s.enrolment_id, s.assignment_id): s for s in Sitting.objects.filter(assignment__in=found)}
    for work_id, person, assignment in rows:
        if Access(found[assignment], people[person], sittings.get((person, assignment)), now).closed:
            send_draft(Work(pk=work_id), people[person], found[assignment].assignment)


@transaction.atomic
def send_draft(work: Work, person: Enrolment, assignment: Assignment) -> None:
    score = lock_score(person, assignment)
    (record,) = records(Work.ever.filter(pk=work.pk))
    if record.work.draft_at:
        # With the answers that stand, as the page would send them, so that errors carry forward alike.
        standing = {part: latest.typed for part, one in record.parts.items() if (latest := one.latest)}
        store(record, score, standing | record.work.draft, record.work.draft_at, {})
