"""One paper's answers, as a member of staff types them in."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction

from bank.presentation import Part, letters, parts
from bank.units.unit import parse_unit
from courses.answering.exams import submit_expired_drafts
from courses.assignments.adjusting import write_override
from courses.errors import RefusedError
from courses.locking import (
    lock_assignment_and_scores,
    lock_score,
)
from courses.models import Assignment, Enrolment, Override, Paper, PrintedProblem, Work
from courses.paper.erasing import replace_with_fresh_work, restore_credit_floors
from courses.paper.ownership import answered_work, same_numbers, work_for_paper
from courses.paper.points import REASON, DrawingPoints, is_points, points_for, read_award
from courses.paper.scripts import Answer, PaperScript, store_scripts
from courses.paper.stored_answers import retyped
from courses.people.directory import Directory, listing
from courses.scoring.scores import Cause, log, rescore
from courses.scoring.typed_text import storable
from courses.spreadsheets.answers import with_unit
from courses.spreadsheets.people import Person, is_nothing, split_name
from grading.marking import read
from grading.models import Submission
from grading.reading.text import UnreadableError
from grading.verdicts import Judgement


@dataclass(frozen=True)
class AnswerBox:
    """A part on the paper, and what was typed for it."""

    problem: PrintedProblem
    part: Part
    text: str
    typed: str = ""  # the text with the printed unit, if it is an answer at all
    read_as: str = ""
    note: str = ""
    fault: str = ""
    award: DrawingPoints | None = None  # in place of an answer, for a drawing

    @property
    def label(self) -> str:
        return f"{self.problem.number}{self.part.letter}"

    @property
    def unit(self) -> str:
        return str(parse_unit(self.problem.units.get(self.part.name, "")))

    @property
    def worth(self) -> Decimal | None:
        return points_for(self.problem.item, self.part.name) if self.part.prompt.axes else None

    @property
    def is_filled(self) -> bool:
        return bool(self.typed or self.award)

    @property
    def has_bad_points(self) -> bool:
        """Whether the points typed for a drawing cannot be read.

        Unlike an unreadable answer, which is the student's, they cannot be saved as written.
        """
        return bool(self.fault and not self.typed)


def boxes(paper: Paper, texts: Mapping[str, str], decimal_comma: bool) -> list[AnswerBox]:
    """Returns a box for each part of the paper, with its text read. `texts` is by label, such as "2b"."""
    return [
        _box(problem, part, storable(texts.get(f"{problem.number}{part.letter}", "")).strip(), decimal_comma)
        for problem in paper.problems.all()
        for part in parts(problem.variant.instance)
    ]


def _box(problem: PrintedProblem, part: Part, text: str, decimal_comma: bool) -> AnswerBox:
    if is_nothing(text):
        return AnswerBox(problem, part, text)
    instance = problem.variant.instance
    if is_points(instance.problem.parts[part.name], text):
        try:
            award = read_award(f"{problem.number}{part.letter}", text, problem.item, part.name)
        except UnreadableError as error:
            return AnswerBox(problem, part, text, fault=str(error))
        return AnswerBox(problem, part, text, read_as=award.read_as, award=award)
    typed = with_unit(text, instance.problem.parts[part.name], problem.units.get(part.name, ""), decimal_comma)
    reading = read(instance, part.name, typed, decimal_comma)
    if isinstance(reading, Judgement):
        return AnswerBox(problem, part, text, typed, fault=reading.feedback or "It has nothing visible in it.")
    return AnswerBox(problem, part, text, typed, str(reading), reading.note)


def find_student(assignment: Assignment, typed: str) -> Enrolment:
    """Finds one student by ID, username, e-mail or name, or as the list on the page gives them."""
    students, typed = list(assignment.course.students), typed.strip()[:600]
    if not typed:
        raise RefusedError("Say whose paper this is.")
    directory, person = Directory(students), Person(student_id=typed, username=typed)
    found = (
        [student for student in students if student.listed == typed]
        or list(directory.given(person) or directory.claimed(person))
        or directory.named(Person(*split_name(typed)))
    )
    if len(found) != 1:
        raise RefusedError(
            f"That could be {listing(found)}."
            if found
            else "No student in this course has that ID, username, e-mail or name."
        )
    return found[0]


def work_of(assignment: Assignment, paper: Paper, student: Enrolment) -> dict[int, Work]:
    """Returns the student's work as it would be with this paper, or raises why it cannot be entered for them."""
    own = assignment.student_work.filter(enrolment=student).select_related("variant")
    items, answered = list(assignment.items.select_related("revision")), answered_work(assignment, enrolment=student)
    return work_for_paper(paper, student, items, {work.item_id: work for work in own}, answered)


def stored_texts(paper: Paper, student: Enrolment, decimal_comma: bool) -> dict[str, str]:
    """What staff have stored from this paper so far, by label. Saved as it is, each means what it did."""
    problems, texts = {problem.item_id: problem for problem in paper.problems.all()}, {}
    current = Submission.objects.filter(variant__work__in=student.work.filter(item__in=problems), on_paper=True)
    for sent in current.select_related("variant__work"):
        problem = problems[sent.variant.work.item_id]
        instance = problem.variant.instance
        for part in parts(instance) if same_numbers(sent.variant, problem.variant) else ():
            if part.name in sent.answers:
                text = retyped(instance, part.name, sent.sheet, decimal_comma)
                bare = _box(problem, part, text.removesuffix(f" {problem.units.get(part.name, '')}"), decimal_comma)
                texts[bare.label] = bare.text if bare.typed == text else text
    given = Override.objects.filter(work__in=student.work.filter(item__in=problems))
    for override in given.select_related("work__variant"):
        problem = problems[override.work.item_id]
        file = problem.variant.revision.file
        step = file.parts.get(override.part)
        if step and step.drawn and same_numbers(override.work.variant, problem.variant):
            points = f"{points_for(problem.item, step.name, override.credit):f}"
            texts[f"{problem.number}{letters(file)[step.name]}"] = points.replace(".", "," if decimal_comma else ".")
    return texts


def boxes_to_erase(stored: list[AnswerBox], filled: list[AnswerBox]) -> list[AnswerBox]:
    """Returns the boxes that were emptied or made unreadable, whose earlier answers or points would go on counting."""
    return [
        now
        for was, now in zip(stored, filled, strict=True)
        if not (now.award or now.has_bad_points)
        if was.award or (was.typed and not now.typed) or (was.read_as and now.fault)
    ]


def store(assignment: Assignment, paper: Paper, student: Enrolment, filled: list[AnswerBox], cause: Cause) -> bool:
    """Stores a paper's answers and points, and returns whether any was new.

    An unreadable answer is stored too, and goes to the list for review.
    """
    work, scripts = work_of(assignment, paper, student), []
    for problem in paper.problems.all():
        own = [box for box in filled if box.problem is problem]
        answers = {box.part.name: Answer(box.label, box.typed, box.read_as) for box in own if box.typed}
        awards = {box.part.name: box.award for box in own if box.award}
        if answers or awards:
            comma = assignment.course.decimal_comma
            scripts.append(PaperScript(student, work[problem.item_id], answers, awards, comma, paper))
    return any(store_scripts(assignment, scripts, cause))


def erase_and_store(
    assignment: Assignment,
    paper: Paper,
    student: Enrolment,
    filled: list[AnswerBox],
    erased: list[AnswerBox],
    cause: Cause,
) -> None:
    """Takes back what was stored for the `erased` boxes, and stores the paper as it is now typed."""
    submit_expired_drafts(assignment.student_work)  # before any lock, since it takes other students' scores
    with transaction.atomic():
        lock_assignment_and_scores(assignment)
        score = lock_score(student, assignment)
        work = work_of(assignment, paper, student)
        affected = {}
        for box in erased:
            own, part = work[box.problem.item_id], box.part.name
            if own.pk and box.part.prompt.axes and own.overrides.filter(part=part).exists():
                assert cause.by
                write_override(own, student, box.problem.item, part, None, REASON, cause.by)
            if own.pk and own.variant.submissions.filter(on_paper=True, answers__has_key=part).exists():
                affected[own.pk] = own
        before = [replace_with_fresh_work(one) for one in affected.values()]
        store(assignment, paper, student, filled, cause)
        for record in before:
            restore_credit_floors(record)
        cause = Cause(f"Erased from paper {paper}: {', '.join(box.label for box in erased)}", cause.by)
        log(cause, assignment, student)
        rescore(assignment.scores.filter(pk=score.pk), cause)
