"""Print runs. A worker typesets a few papers at a time, and gives way to students' answers between steps."""

import logging
from collections.abc import Iterable, Sequence
from datetime import timedelta
from functools import partial

from celery import shared_task
from django.db import DatabaseError, transaction
from django.db.models import F
from django.utils import timezone

from bank.errors import ProblemError
from bank.pdf import engine
from bank.pdf.booklets import Booklet, Style, Task, typeset
from courses.assignments.settings_rules import can_be_moved_to_paper
from courses.errors import RefusedError
from courses.locking import (
    lock_assignment,
    lock_print_run,
)
from courses.models import Assignment, Course, Item, Paper, PrintRun, User
from courses.paper.issuing import own_paper, version_paper, with_current_key, with_problems
from courses.paper.points import drawn_part_points
from courses.scoring.drawings import as_drawn_in
from courses.spreadsheets.table import shortened
from grading.models import MarkRequest
from grading.queue import BULK, PATIENCE

log = logging.getLogger(__name__)

MAX_PROBLEMS = 10_000  # on all the papers of a run
PROBLEMS_A_STEP = 30  # about half a second's work
KEPT_RUNS = 10  # of each assignment
MAX_TRIES = 4  # so that a step which kills its worker is not tried for ever
# How long a step may take before its worker is presumed dead.
LEASE = timedelta(seconds=30)


@transaction.atomic
def start(
    assignment: Assignment, holders: Sequence[int | str], by: User, on_paper: bool = False, **layout: object
) -> PrintRun:
    """Queues a run of papers. With `on_paper`, the assignment is also closed to answers online."""
    current = lock_assignment(assignment)
    if on_paper and not current.on_paper:
        if not can_be_moved_to_paper(current):
            raise RefusedError("Students have begun it, so it cannot be given only on paper from here.")
        assignment.on_paper = True
        assignment.save(update_fields=["on_paper"])
    if not engine.is_installed():
        raise RefusedError(engine.NOT_INSTALLED)
    if not (count := assignment.problem_count * len(holders)):
        raise RefusedError("Add a problem before you print." if holders else "There are no students to print for.")
    if count > MAX_PROBLEMS:
        raise RefusedError(f"That is {count:,} problems in all, and a run holds {MAX_PROBLEMS:,}. Print by section.")
    if assignment.print_runs.exclude(queue_after=None).exists():
        raise RefusedError("This assignment is being printed. Wait for that to finish, or stop it.")
    run = assignment.print_runs.create(holders=list(holders), by=by, revisions=_revisions(assignment), **layout)
    assignment.print_runs.filter(pk__in=[old.pk for old in assignment.print_runs.only("pk")[KEPT_RUNS:]]).delete()
    transaction.on_commit(partial(_enqueue_step, run.pk, run.step))
    return run


def _revisions(assignment: Assignment) -> dict[str, int]:
    return {str(item): revision for item, revision in assignment.items.values_list("pk", "revision")}


def corrected_since(run: PrintRun, items: Iterable[Item]) -> list[Item]:
    """The problems whose keys in this run may be wrong."""
    if not run.revisions:  # the first release kept no record
        return [item for item in items if item.revision.created_at > run.at]
    return [item for item in items if run.revisions.get(str(item.pk), item.revision_id) != item.revision_id]


@transaction.atomic
def reprint_keys(assignment: Assignment, run_id: int) -> None:
    """Queues a run's keys to be typeset again, for the same papers, if a problem has been corrected since."""
    lock_assignment(assignment)
    run = lock_print_run(assignment, run_id)
    if not (run and run.files.filter(keys=False, whole=True).exists()):
        raise RefusedError("Those papers are not there any more. Print again.")
    if not corrected_since(run, assignment.items.select_related("revision")):
        return
    run.files.filter(keys=True).only("pk").delete()
    # A new step, so that a worker who is still setting the old keys writes nothing.
    run.revisions, run.keys_set, run.step, run.tries = _revisions(assignment), 0, run.step + 1, 0
    run.fault, run.queue_after = "", timezone.now()
    run.save()
    transaction.on_commit(partial(_enqueue_step, run.pk, run.step))


def sweep() -> None:
    """Queues each run that has no message on the queue and no worker at it."""
    for run_id, step in PrintRun.objects.filter(queue_after__lte=timezone.now()).values_list("pk", "step"):
        _enqueue_step(run_id, step)


def _enqueue_step(run_id: int, step: int) -> None:
    now = timezone.now()
    if PrintRun.objects.filter(pk=run_id, step=step, queue_after__lte=now).update(queue_after=now + PATIENCE):
        try:
            print_step.apply_async((run_id, step), queue=BULK, retry=False)
        except Exception as fault:  # a later sweep will queue it
            log.warning("The queue is out of reach, so printing will wait: %s", fault)


@shared_task(name="courses.print_step")
def print_step(run_id: int, step: int) -> None:
    """Does one step of a run, and queues the next. A message for a step that is done already does nothing."""
    due, now = PrintRun.objects.filter(pk=run_id, step=step).exclude(queue_after=None), timezone.now()
    if MarkRequest.objects.filter(job=None, fault="", requested_at__gt=now - PATIENCE).exists():
        due.update(queue_after=now)  # students are waiting for verdicts; the next sweep brings this back
        return
    due.update(tries=F("tries") + 1, queue_after=now + LEASE)
    if not (run := due.select_related("assignment__course").first()):
        return
    try:
        if run.tries > MAX_TRIES:
            raise RefusedError(f"The worker stopped at the same place {MAX_TRIES} times. The site's log may say why.")
        _advance(run)
    except (ProblemError, RefusedError) as fault:
        due.update(fault=str(fault), queue_after=None)
    except DatabaseError:
        raise  # it may be restarting, and the sweep will try again
    except Exception as fault:
        log.exception("Print run %s failed", run_id)
        due.update(fault=f"{type(fault).__name__}: {fault}", queue_after=None)
    else:
        _enqueue_step(run_id, step + 1)


def _advance(run: PrintRun) -> None:
    """Typesets the next few papers or keys, or joins them into one PDF.

    The papers come first, and can be fetched while the keys are typeset.
    """
    keys = run.files.filter(keys=False, whole=True).exists()
    done = run.keys_set if keys else len(run.papers)
    pieces, whole = run.files.filter(keys=keys), done == len(run.holders)
    if whole:
        content = engine.joined([bytes(pdf) for pdf in pieces.order_by("pk").values_list("content", flat=True)])
    else:
        end = done + max(PROBLEMS_A_STEP // max(run.assignment.problem_count, 1), 1)
        ids = (
            run.papers[done:end] if keys else [paper.pk for paper in _papers_for(run.assignment, run.holders[done:end])]
        )
        papers = with_problems(Paper.objects.all()).in_bulk(ids)
        content = typeset([_booklet(papers[pk], run.assignment.course) for pk in ids], _style(run), keys)
        run.papers, run.keys_set = (run.papers, done + len(ids)) if keys else (run.papers + ids, 0)
    with transaction.atomic():
        progress = {"papers": run.papers, "keys_set": run.keys_set, "step": run.step + 1, "tries": 0}
        same_step = PrintRun.objects.filter(pk=run.pk, step=run.step)
        # Of two workers at one step, only the first keeps its work.
        if same_step.update(**progress, queue_after=None if whole and keys else timezone.now()):
            if whole:
                pieces.only("pk").delete()
            run.files.create(keys=keys, whole=whole, content=content)


def _papers_for(assignment: Assignment, holders: list[int | str]) -> list[Paper]:
    items = list(assignment.items.select_related("revision"))
    students = assignment.course.enrolments.in_bulk([one for one in holders if isinstance(one, int)])
    if any(isinstance(one, int) and one not in students for one in holders):
        raise RefusedError("The roster changed during the run. Print again.")
    return [
        version_paper(assignment, items, one) if isinstance(one, str) else own_paper(assignment, items, students[one])
        for one in holders
    ]


def _booklet(paper: Paper, course: Course) -> Booklet:
    tasks = []
    for one in paper.problems.all():
        instance = as_drawn_in(course, with_current_key(one.variant, one.item).instance)
        tasks.append(Task(one.number, one.item.points, instance, one.units, drawn_part_points(one.item)))
    if not (student := paper.student):
        return Booklet(f"Version {paper.version}", True, paper.code, tasks)
    # The identifier still says whose it is where no font has the name's letters.
    names = dict.fromkeys(filter(None, (str(student), student.student_id or student.login or student.email)))
    return Booklet(" · ".join(shortened(name, 50) for name in names), False, paper.code, tasks)


def _style(run: PrintRun) -> Style:
    assignment, course = run.assignment, run.assignment.course
    where = f"{course.title} {course.term}".strip()
    return Style(assignment.title, where, assignment.instructions, run.size, run.two_sided, run.roomy)
