"""Stores answers that were written on paper, whether they come in a sheet or are typed in."""

from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from courses.answering.exams import submit_expired_drafts
from courses.assignments import bulk_marking
from courses.assignments.adjusting import write_override
from courses.errors import RefusedError
from courses.locking import (
    lock_assignment,
    lock_items,
    lock_score,
)
from courses.models import Assignment, Enrolment, Item, Paper, Score, Work
from courses.paper.ownership import assign_paper
from courses.paper.points import REASON, DrawingPoints, overrides_on, points_for
from courses.paper.stored_answers import latest_submissions, retyped
from courses.scoring.scores import Cause, log, rescore
from grading.marking import read
from grading.models import BulkJob, Submission


class Answer(NamedTuple):
    label: str
    typed: str
    read_as: str


class PaperScript(NamedTuple):
    """One student's readable answers to one problem, and the points for their drawings."""

    student: Enrolment
    work: Work  # not saved yet, if its numbers come with the paper
    answers: dict[str, Answer]  # by part
    awards: dict[str, DrawingPoints]
    decimal_comma: bool
    paper: Paper | None = None  # that they were written on, where its code was given

    @property
    def typed(self) -> dict[str, str]:
        return {part: answer.typed for part, answer in self.answers.items()}


class StoreResult(NamedTuple):
    job: BulkJob | None  # that marks the answers, if any was new
    awards: int


class AlreadyEntered(NamedTuple):
    """What staff have already stored for some scripts' problems, by work and part."""

    answers: dict[tuple[int, str], str]
    credits: dict[tuple[int, str], float]


def entered_before(assignment: Assignment, scripts: list[PaperScript]) -> AlreadyEntered:
    """The answers and overrides that storing these scripts would come after."""
    students = {script.student.pk for script in scripts}
    last = latest_submissions(
        assignment.student_submissions.filter(on_paper=True, variant__work__enrolment__in=students)
    )
    work = [script.work for script in scripts if script.work.pk]
    answers = {(one.pk, part): sent.answers[part] for one in work for part, sent in last[one.variant_id].items()}
    credits = {key: override.credit for key, override in overrides_on(work).items()}
    return AlreadyEntered(dict(sorted(answers.items())), dict(sorted(credits.items())))


def not_yet_stored(assignment: Assignment, scripts: list[PaperScript]) -> list[PaperScript]:
    """Returns the scripts without what is already stored.

    A script with one new answer is kept whole, so that the parts which follow from it are marked again.
    """
    students = {script.student.pk for script in scripts}
    last = latest_submissions(
        assignment.student_submissions.filter(on_paper=True, variant__work__enrolment__in=students)
    )

    def is_stored(script: PaperScript, part: str) -> bool:
        # Readings are compared, since Excel saves 12.50 as 12.5.
        sheet = sent.sheet if (sent := last[script.work.variant_id].get(part)) else None
        reading = sheet and read(script.work.variant.instance, part, sheet.answers[part], sheet.decimal_comma)
        answer = script.answers[part]
        return sheet is not None and (
            str(reading) == answer.read_as or (not answer.read_as and sheet.answers[part] == answer.typed)
        )

    overrides, items = (
        overrides_on(script.work for script in scripts),
        assignment.items.select_related("revision").in_bulk(),
    )

    def is_given(script: PaperScript, part: str) -> bool:
        override, item = overrides.get((script.work.pk, part)), items[script.work.item_id]
        return override is not None and points_for(item, part, override.credit) == script.awards[part].points

    news = (
        script._replace(
            answers={} if all(is_stored(script, part) for part in script.answers) else script.answers,
            awards={part: award for part, award in script.awards.items() if not is_given(script, part)},
        )
        for script in scripts
    )
    return [script for script in news if script.answers or script.awards]


def _with_earlier_answers(assignment: Assignment, scripts: list[PaperScript]) -> list[dict[str, str]]:
    """Returns each script's answers with those stored before, so that an error is carried forward from the new ones."""
    students = {script.student.pk for script in scripts}
    last = latest_submissions(assignment.student_submissions.filter(variant__work__enrolment__in=students))
    return [
        {
            part: retyped(script.work.variant.instance, part, sent.sheet, script.decimal_comma)
            for part, sent in last[script.work.variant_id].items()
            if sent.on_paper and part not in script.answers
        }
        | script.typed
        for script in scripts
    ]


def _with_saved_work(scripts: list[PaperScript], items: list[Item], cause: Cause) -> list[PaperScript]:
    """Returns the scripts with their work saved. A student who sat a lettered version gets copies of its numbers."""
    papers = {script.student: script.paper for script in scripts if script.paper and not script.work.pk}
    work = {student: assign_paper(paper, student, items, cause) for student, paper in papers.items()}
    return [s._replace(work=work[s.student][s.work.item_id]) if s.student in work else s for s in scripts]


def _give_points(scripts: list[PaperScript], items: list[Item], cause: Cause) -> None:
    by_id = {item.pk: item for item in items}
    for script in scripts:
        for part, award in script.awards.items():
            assert cause.by, "an override is always somebody's"
            write_override(
                script.work, script.student, by_id[script.work.item_id], part, award.credit, REASON, cause.by
            )


def store_scripts(
    assignment: Assignment, scripts: list[PaperScript], cause: Cause, seen: AlreadyEntered | None = None
) -> StoreResult:
    """Stores answers and points from paper, and queues the marking. Deadlines do not apply.

    It refuses if what staff have entered is no longer what `seen` says.
    """
    submit_expired_drafts(
        assignment.student_work
    )  # typing left from an exam was earlier, so it must not be stored after these
    with transaction.atomic():
        lock_assignment(assignment)
        items = lock_items(assignment.items.select_related("revision"))
        # In the order in which a worker locks them, or the two could wait for each other.
        order = dict(assignment.scores.values_list("enrolment", "pk"))
        students = sorted({script.student for script in scripts}, key=lambda student: order.get(student.pk, 2**63))
        scores = {student: lock_score(student, assignment).pk for student in students}
        if seen is not None and entered_before(assignment, scripts) != seen:
            raise RefusedError("Other marks have just been entered for these students. Nothing was stored.")
        scripts = _with_saved_work(scripts, items, cause)
        current = set(assignment.student_work.values_list("pk", "enrolment"))
        if any((script.work.pk, script.student.pk) not in current for script in scripts):
            raise RefusedError("A student has just been given new numbers. Nothing was stored.")
        scripts, now = not_yet_stored(assignment, scripts), timezone.now()
        if scripts:
            log(cause, assignment)
        if awards := sum(len(script.awards) for script in scripts):
            _give_points(scripts, items, cause)
            rescore(Score.objects.filter(pk__in={scores[script.student] for script in scripts if script.awards}), cause)
        if not (scripts := [script for script in scripts if script.answers]):
            return StoreResult(None, awards)
        submissions = [
            Submission(
                variant=script.work.variant,
                answers=answers,
                decimal_comma=script.decimal_comma,
                on_paper=True,
                received_at=now,
            )
            for script, answers in zip(scripts, _with_earlier_answers(assignment, scripts), strict=True)
        ]
        Submission.objects.bulk_create(submissions, batch_size=500)
        Score.objects.filter(pk__in={scores[script.student] for script in scripts}).update(started=True, pending=True)
        stored = assignment.student_submissions.filter(on_paper=True, received_at=now)
        Work.objects.filter(variant__in=stored.values("variant")).update(started=True, pending=True)
        return StoreResult(bulk_marking.start_run(assignment, stored, cause), awards)
