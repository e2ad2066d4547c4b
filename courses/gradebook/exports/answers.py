"""Exports one row for each answer. It reads a few students at a time, so that a term's worth is never in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from bank.presentation import letters
from courses.gradebook.exports.table import WHO, who
from courses.models import Assignment, Enrolment, Item, Work
from courses.scoring.pools import assigned_items
from courses.scoring.records import Record, records
from courses.spreadsheets.writing import Identifier, Value
from grading.verdicts import Verdict

BATCH = 200  # problems, each with all of one student's answers
SET_ASIDE = "Set aside by new numbers or an erasure."
FULL_MARKS = "Full marks for everyone."
HEADING = (
    *WHO,
    *("Section", "Assignment", "Problem", "Part", "Typed", "Read as", "Verdict", "Credit", "Counts"),
    *("Received", "Kept after lateness (%)", "Note", "Points"),
)


def answer_rows(students: Sequence[Enrolment], assignments: Sequence[Assignment]) -> Iterator[Sequence[Value]]:
    yield HEADING
    people = {student.pk: student for student in sorted(students, key=lambda student: student.sort_key)}
    place = {pk: index for index, pk in enumerate(people)}
    for assignment in assignments:
        work = Work.including_replaced.filter(item__assignment=assignment).order_by("item__position", "item", "pk")
        owners = {pk: student for pk, student in work.values_list("pk", "enrolment") if student in people}
        ordered = sorted(owners, key=lambda pk: place[owners[pk]])
        for start in range(0, len(ordered), BATCH):
            batch = ordered[start : start + BATCH]
            found = {record.work.pk: record for record in records(Work.including_replaced.filter(pk__in=batch))}
            for pk in filter(found.__contains__, batch):
                yield from _rows(people[owners[pk]], found[pk])
        yield from _full_marks(people.values(), assignment)


def _where(student: Enrolment, item: Item) -> Sequence[Value]:
    return (*who(student), Identifier(student.section or ""), item.assignment.title, str(item))


def _unanswered(student: Enrolment, item: Item, letter: str, note: str, points: Decimal) -> Sequence[Value]:
    """Returns a row for points that were given without an answer."""
    return (*_where(student, item), letter, "", "", Verdict.BLANK, Decimal(0), "no", "", "", note, points)


def _full_marks(students: Iterable[Enrolment], assignment: Assignment) -> Iterator[Sequence[Value]]:
    items = list(assignment.items.all())
    if not any(item.full_marks for item in items):
        return
    opened = defaultdict(set)
    for student_id, item_id in assignment.student_work.values_list("enrolment", "item"):
        opened[student_id].add(item_id)
    for student in students:
        for item in assigned_items(assignment, items, student.pk, opened[student.pk]):
            if item.full_marks:
                yield _unanswered(student, item, "", FULL_MARKS, item.points)


def _rows(student: Enrolment, record: Record) -> Iterator[Sequence[Value]]:
    """Yields a student's rows for one problem. A part's points are on one row, so that they add up to the score."""
    work, item = record.work, record.work.item
    # A response is streamed after its request's time zone has been put back.
    zone, lettered = item.assignment.course.zone, letters(item.revision.file)
    set_aside = SET_ASIDE if work.replaced_at else FULL_MARKS * item.full_marks
    for part, standing in record.parts.items():
        overridden, pending = part in record.overrides, record.queued or standing.pending
        points = record.worth(part, standing.credit)
        if overridden and not (standing.answers or set_aside):
            yield _unanswered(student, item, lettered[part], record.adjustment(part), points)
        for answer in standing.answers:
            if set_aside or overridden:
                counts = "no"
            elif pending:
                counts = "pending"
            else:
                counts = "yes" if answer is standing.counted else "no"
            has_points = not set_aside and counts != "pending" and answer is (standing.counted or standing.answers[-1])
            why = set_aside or (record.adjustment(part) if has_points or overridden else "")
            mark = answer.judgement
            yield (
                *_where(student, item),
                lettered[part],
                answer.typed,
                *((mark.read_as, mark.verdict, Decimal(f"{mark.credit:.6g}")) if mark else ("", "pending", "")),
                counts,
                answer.received_at.astimezone(zone).isoformat(timespec="seconds"),
                answer.percent_kept,
                " ".join(filter(None, (why, "Entered by staff." * answer.on_paper))),
                points if has_points else "",
            )
    if not work.replaced_at and record.bonus:
        yield _unanswered(student, item, "", record.bonus_note, record.bonus)
