"""What a sheet of answers would store, and storing it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from courses import bulk
from courses.answering import lock_score
from courses.building import RefusedError
from courses.exams import collect
from courses.importing.directory import Directory, has_identifier, is_another_name, likeliest, listing
from courses.importing.holding import digest
from courses.importing.layout import Column, Layout, has_other_givens, read_layout, work_by_student
from courses.models import Assignment, Enrolment, Item, Score, Work
from courses.pools import dealt
from courses.scores import Cause, log
from courses.sheets.answers import as_typed, has_decimal_commas
from courses.sheets.people import Person, is_nothing, is_points_row, person_in
from courses.sheets.table import Row, Table, column_name, shortened
from grading.marking import Sheet, read
from grading.models import BulkJob, Submission
from grading.reading.text import UnreadableError
from grading.verdicts import Judgement


class Remark(NamedTuple):
    row: int
    where: str
    what: str
    reason: str


class Answer(NamedTuple):
    label: str
    typed: str
    read_as: str


class Paper(NamedTuple):
    """One student's readable answers to one problem."""

    student: Enrolment
    work: Work
    answers: dict[str, Answer]  # by part
    decimal_comma: bool

    @property
    def typed(self) -> dict[str, str]:
        return {part: answer.typed for part, answer in self.answers.items()}


@dataclass
class Plan:
    table: Table
    layout: Layout
    decimal_comma: bool
    comma_reason: str
    papers: list[Paper] = field(default_factory=list)
    already_stored: int = 0
    skipped: list[Remark] = field(default_factory=list)  # whole rows
    without_numbers: list[Remark] = field(default_factory=list)
    unreadable: list[Remark] = field(default_factory=list)
    doubtful: list[Remark] = field(default_factory=list)

    @property
    def by_student(self) -> list[tuple[Enrolment, list[Answer]]]:
        grouped: dict[Enrolment, list[Answer]] = defaultdict(list)
        for paper in self.papers:
            grouped[paper.student] += paper.answers.values()
        return list(grouped.items())

    @property
    def answer_count(self) -> int:
        return sum(len(paper.answers) for paper in self.papers)

    @property
    def commas(self) -> str:
        meaning = "is the decimal mark (1,250 is 1.25)" if self.decimal_comma else "groups thousands (1,250 is 1250)"
        exact = "" if self.table.separator else " This is for cells of text: the workbook's numbers are exact."
        return f"Where in doubt, a comma {meaning}, because {self.comma_reason}.{exact}"

    @property
    def remarks(self) -> list[tuple[str, list[Remark]]]:
        groups = {
            "Rows left out": self.skipped,
            "Students without these numbers": self.without_numbers,
            "Unreadable cells, left out": self.unreadable,
            "Cells to check": self.doubtful,
        }
        return [(title, remarks) for title, remarks in groups.items() if remarks]

    @property
    def digest(self) -> str:
        return digest([(paper.work.pk, paper.typed, paper.decimal_comma) for paper in self.papers])


def plan_answers(assignment: Assignment, table: Table, decimal_comma: bool | None = None) -> Plan:
    items = list(assignment.items.select_related("revision"))
    layout = read_layout(table, items)
    rows = [
        row
        for row in table.rows
        if row.number > layout.headings.number and row.texts != layout.headings.texts and not is_points_row(row)
        if not all(is_nothing(row.cell(column.place).text) for column in layout.parts)
    ]
    if decimal_comma is None:
        cells = (row.cell(column.place) for row in rows for column in layout.parts)
        plan = Plan(table, layout, *has_decimal_commas(table, cells, assignment.course.decimal_comma))
    else:
        plan = Plan(table, layout, decimal_comma, "you chose so")
    opened = work_by_student(assignment)
    for student, row in _students(plan, assignment, rows).items():
        own = opened[student.pk]
        theirs = dealt(assignment, items, student.pk, own)
        for item in items:
            _take(plan, row, student, item, own.get(item.pk), item in theirs)
    in_all, plan.papers = plan.answer_count, _new(assignment, plan.papers)
    plan.already_stored = in_all - plan.answer_count
    return plan


def _students(plan: Plan, assignment: Assignment, rows: Iterable[Row]) -> dict[Enrolment, Row]:
    directory = Directory(assignment.course.enrolments.select_related("user"))
    found: dict[Enrolment, list[Row]] = defaultdict(list)
    for row in rows:
        person, faults = person_in(row, plan.layout.people)
        try:
            if misfit := plan.table.misfit(row, plan.layout.headings):
                raise RefusedError(misfit)
            found[_student(directory, person, faults)].append(row)
        except RefusedError as refusal:
            who = " ".join(dict.fromkeys(filter(None, (str(person), *person.identifiers.values()))))
            plan.skipped.append(
                Remark(row.number, f"Row {row.number}", shortened(who, 80) or row.excerpt, str(refusal))
            )
    for student, own in found.items():
        if len(own) > 1:
            reason = f"The student is repeated, in rows {', '.join(str(row.number) for row in own[:5])}. Keep one."
            plan.skipped += [Remark(row.number, f"Row {row.number}", str(student), reason) for row in own]
    plan.skipped.sort()
    return {student: own[0] for student, own in found.items() if len(own) == 1}


def _student(directory: Directory, person: Person, faults: list[str]) -> Enrolment:
    hits = directory.given(person)
    for place, fields in directory.claimed(person).items():
        if len(fields) > 1 or not is_another_name(person, place):
            hits.setdefault(place, set()).update(fields)
    # A second account that was dropped must not stand in the way of the one in use.
    found = likeliest(hits)
    if len(found) > 1:
        found = likeliest({place: fields for place, fields in hits.items() if not place.dropped_at}) or found
    if not person.identifiers:  # the template lists those who were added by name alone
        found = [place for place in directory.named(person) if not has_identifier(place)]
    if not found:
        unknown = (
            "Nobody in the course is known by that." if person.identifiers else "It has no ID, username or e-mail."
        )
        raise RefusedError(faults[0] if faults else unknown)
    if len(found) > 1:
        raise RefusedError(f"It matches more than one person: {listing(found)}.")
    place = found[0]
    if place.is_staff or place.dropped_at:
        raise RefusedError(f"{place} {'is on the staff' if place.is_staff else 'has been dropped'}.")
    if len(hits.get(place, ())) == 1 and is_another_name(person, place):
        raise RefusedError(f"The identifier is that of {place.listed}, but the name is not.")
    return place


def _take(plan: Plan, row: Row, student: Enrolment, item: Item, work: Work | None, is_dealt: bool) -> None:
    columns = [c for c in plan.layout.parts if c.item is item and not is_nothing(row.cell(c.place).text)]
    if not columns:
        return
    if not is_dealt:
        reason = "They were dealt another problem of this pool. Problems are numbered as in the template."
    elif not work:
        reason = "They have no numbers for it yet, so there is no key. Downloading the template draws them."
    elif has_other_givens(work, row.cell(plan.layout.givens.get(item)).text):
        reason = "The sheet's givens are not theirs. They have new numbers, or it is for other problems."
    else:
        answers = {c.step.name: answer for c in columns if (answer := _answer(plan, row, student, work, c))}
        # Without a comma the setting changes no value, and would only put a needless note on 1.250.
        decimal_comma = plan.decimal_comma and any("," in answer.typed for answer in answers.values())
        if answers:
            plan.papers.append(Paper(student, work, answers, decimal_comma))
        return
    plan.without_numbers.append(Remark(row.number, f"Row {row.number}", f"{student}: {item}", reason))


def _answer(plan: Plan, row: Row, student: Enrolment, work: Work, column: Column) -> Answer | None:
    cell = row.cell(column.place)

    def remark(reason: str) -> Remark:
        where = f"Cell {column_name(column.place)}{row.number}"
        return Remark(row.number, where, f'{student}, {column.label}: "{shortened(cell.text)}"', reason)

    try:
        typed = as_typed(cell, column.step, column.unit, plan.decimal_comma)
    except UnreadableError as error:
        plan.unreadable.append(remark(str(error)))
        return None
    reading = read(work.variant.instance, column.step.name, typed, plan.decimal_comma)
    if isinstance(reading, Judgement):
        with_unit = (
            f'With the heading\'s unit it is "{shortened(typed)}". ' if typed.startswith(f"{cell.text} ") else ""
        )
        plan.unreadable.append(remark(with_unit + (reading.feedback or "It has nothing visible in it.")))
        return None
    if reading.note and not cell.number:
        plan.doubtful.append(remark(f"{reading.note} It is {reading}."))
    return Answer(column.label, typed, str(reading))


def _new(assignment: Assignment, papers: list[Paper]) -> list[Paper]:
    """A paper with one new answer is kept whole, so that the parts which follow from it are marked again."""
    last: dict[tuple[int, str], Sheet] = {}
    for sent in assignment.student_submissions.filter(on_paper=True):
        last.update({(sent.variant_id, part): sent.sheet for part in sent.answers})

    def is_stored(paper: Paper, part: str) -> bool:
        # Readings are compared, since Excel saves 12.50 as 12.5.
        sheet = last.get((paper.work.variant_id, part))
        reading = sheet and read(paper.work.variant.instance, part, sheet.answers[part], sheet.decimal_comma)
        return sheet is not None and str(reading) == paper.answers[part].read_as

    return [paper for paper in papers if not all(is_stored(paper, part) for part in paper.answers)]


def store_answers(assignment: Assignment, plan: Plan, cause: Cause) -> BulkJob | None:
    """Whatever the dates. There is no job if nothing was new."""
    collect(assignment.student_work)  # typing left from an exam was earlier, so it must not be stored after these
    with transaction.atomic():
        bulk.lock(assignment)
        # In the order in which a worker locks them, or the two could wait for each other.
        order = dict(assignment.scores.values_list("enrolment", "pk"))
        students = sorted({paper.student for paper in plan.papers}, key=lambda student: order.get(student.pk, 2**63))
        scores = {student: lock_score(student, assignment).pk for student in students}
        current = set(assignment.student_work.values_list("pk", "enrolment"))
        if any((paper.work.pk, paper.student.pk) not in current for paper in plan.papers):
            raise RefusedError("A student has just been given new numbers. Nothing was stored.")
        papers, now = _new(assignment, plan.papers), timezone.now()
        if not papers:
            return None
        submissions = [
            Submission(
                variant=paper.work.variant,
                answers=paper.typed,
                decimal_comma=paper.decimal_comma,
                on_paper=True,
                received_at=now,
            )
            for paper in papers
        ]
        Submission.objects.bulk_create(submissions, batch_size=500)
        Score.objects.filter(pk__in={scores[paper.student] for paper in papers}).update(started=True, pending=True)
        log(cause, assignment)
        return bulk.start_run(assignment, assignment.student_submissions.filter(on_paper=True, received_at=now), cause)
