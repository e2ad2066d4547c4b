"""One row for each answer, a few students at a time, so that a term's worth is never in memory."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from bank.presentation import letters
from courses.exports.sheets import Identifier, Value
from courses.exports.table import WHO, who
from courses.models import Assignment, Enrolment, Work
from courses.records import Record, records

BATCH = 200  # problems, each with all of one student's answers
SET_ASIDE = "Set aside by new numbers or an erasure."
HEADING = (
    *WHO,
    *("Section", "Assignment", "Problem", "Part", "Typed", "Read as", "Verdict", "Credit", "Counts"),
    *("Received", "Kept after lateness (%)", "Note"),
)


def answer_rows(students: Sequence[Enrolment], assignments: Sequence[Assignment]) -> Iterator[Sequence[Value]]:
    yield HEADING
    people = {student.pk: student for student in sorted(students, key=lambda student: student.sort_key)}
    place = {pk: index for index, pk in enumerate(people)}
    for assignment in assignments:
        work = Work.ever.filter(item__assignment=assignment).order_by("item__position", "item", "pk")
        owners = {pk: student for pk, student in work.values_list("pk", "enrolment") if student in people}
        ordered = sorted(owners, key=lambda pk: place[owners[pk]])
        for start in range(0, len(ordered), BATCH):
            batch = ordered[start : start + BATCH]
            found = {record.work.pk: record for record in records(Work.ever.filter(pk__in=batch))}
            for pk in filter(found.__contains__, batch):
                yield from _rows(people[owners[pk]], found[pk])


def _rows(student: Enrolment, record: Record) -> Iterator[Sequence[Value]]:
    work, item = record.work, record.work.item
    where = (*who(student), Identifier(student.section or ""), item.assignment.title, str(item))
    # A response is streamed after its request's time zone has been put back.
    zone, lettered = item.assignment.course.zone, letters(item.revision.file)
    set_aside = SET_ASIDE if work.replaced_at else "Full marks for everyone." * item.full_marks
    for part, standing in record.parts.items():
        for answer in standing.answers:
            if set_aside or part in record.overrides:
                counts = "no"
            elif record.queued or standing.pending:
                counts = "pending"
            else:
                counts = "yes" if answer is standing.counted else "no"
            adjusted = counts == "yes" or part in record.overrides
            notes = (set_aside or (record.adjustment(part) if adjusted else ""), "Entered by staff." * answer.on_paper)
            mark = answer.judgement
            yield (
                *where,
                lettered[part],
                answer.typed,
                *((mark.read_as, mark.verdict, Decimal(f"{mark.credit:.6g}")) if mark else ("", "pending", "")),
                counts,
                answer.received_at.astimezone(zone).isoformat(timespec="seconds"),
                answer.percent_kept,
                " ".join(filter(None, notes)),
            )
