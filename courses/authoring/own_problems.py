"""A course's own problems: starting one, saving its draft, and publishing it."""

import secrets
from contextlib import suppress

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from bank.budget import limited, with_headroom
from bank.errors import ProblemError, located
from bank.instance import Instance
from bank.models import Problem, Revision
from bank.presentation import parts
from bank.problem_file import load
from bank.toml_reading import read_toml
from bank.vetting import VARIANTS, examine
from courses.authoring import library
from courses.errors import RefusedError
from courses.locking import (
    lock_own_problems,
)
from courses.models import Course, Item, OwnProblem, Publication, User
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings

MAX_PROBLEMS = 1000
# A draft may be past a file's limit, so that an author who pastes too much can cut it down.
MAX_DRAFT = 300_000
CHECK_VARIANTS, CHECK_SECONDS = 25, 30
MARKED_VARIANTS = 3


class ConflictError(Exception):
    """Someone else has saved the draft since this editor read it."""


def clean_draft_text(text: str) -> str:
    """Returns the text with Unix line ends and no NUL, which PostgreSQL cannot store."""
    return text.replace("\r\n", "\n").replace("\0", "\N{REPLACEMENT CHARACTER}")


def title_of(text: str, otherwise: str = "Untitled") -> str:
    with suppress(ProblemError):
        if isinstance(title := read_toml(text).get("title"), str) and title.strip():
            return clean_draft_text(title.strip())[:200]
    return otherwise[:200]


def new_problem() -> Problem:
    return Problem.objects.create(slug=f"own/{secrets.token_hex(8)}")


@transaction.atomic
def create(course: Course, by: User, text: str, copied_from: str = "", name: str = "Untitled") -> OwnProblem:
    if course.problems.count() >= MAX_PROBLEMS:
        raise RefusedError(f"A course holds at most {MAX_PROBLEMS:,} problems of its own.")
    return course.problems.create(
        problem=new_problem(),
        title=title_of(text, name),
        draft=text,
        saved_by=by,
        saved_at=timezone.now(),
        copied_from=copied_from,
    )


def save(own: OwnProblem, by: User, text: str, version: int, tab: str = "") -> None:
    """Saves the draft, or raises ConflictError if someone else has saved it meanwhile.

    `version` is the one that the text was made from. The test and the write are one statement.
    """
    if len(text) > MAX_DRAFT:
        raise RefusedError(f"The text is longer than {MAX_DRAFT:,} characters, so it was not saved.")
    if text == own.draft:
        return
    unseen = Q(version=version) | Q(saved_in=tab, saved_by=by) if tab else Q(version=version)
    changes = {"draft": text, "title": title_of(text, own.title), "saved_by": by, "saved_at": timezone.now()}
    with transaction.atomic():
        saved = OwnProblem.objects.filter(unseen, pk=own.pk).update(version=F("version") + 1, saved_in=tab, **changes)
        own.refresh_from_db()
    if not saved:
        raise ConflictError


def publish(own: OwnProblem, by: User, text: str | None = None) -> Publication:
    """Publishes the draft, or else `text`. Raises the fault, if the check finds one."""
    file = load(own.draft if text is None else text)
    with limited("the check", CHECK_VARIANTS, CHECK_SECONDS):
        warning, drawn = examine(file, VARIANTS)
        for instances in drawn.values():
            for instance in instances[:MARKED_VARIANTS]:
                try_marking(instance)
        ranges = [
            [
                part.letter,
                clean_draft_text(part.ask.plain),
                *(_range(part.name, instances) for instances in drawn.values()),
            ]
            for part in parts(drawn["si"][0])
        ]
    with transaction.atomic():
        (current,) = lock_own_problems(OwnProblem.objects.filter(pk=own.pk))
        if text is not None and current.published_id != own.published_id:
            raise ProblemError("another revision was published while this one was being checked")
        if text is None and current.draft != own.draft:
            raise ProblemError(f"{current.saved_by} changed the draft while it was being checked; reload the page")
        revision, last = Revision.of(own.problem.slug, file), own.publications.first()
        if last and last.revision == revision:
            return last
        own.published, own.listing = revision, {k: _listed(v) for k, v in library.listing(file).items()}
        own.save(update_fields=["published", "listing"])
        number = last.number + 1 if last else 1
        return own.publications.create(
            number=number, revision=revision, by=by, at=timezone.now(), ranges=ranges, warning=warning or ""
        )


def _listed(value: object) -> object:
    return clean_draft_text(value) if isinstance(value, str) else value


@with_headroom()
def try_marking(instance: Instance) -> None:
    """Marks made-up wrong answers to a variant, so that a fault in marking shows before students meet it.

    Wrong answers are the most work: each is carried forward and tried against every slip.
    """
    answers = {}
    for name, step in instance.problem.parts.items():
        made_up = step.made_up_answers(instance, {})
        answers[name] = (made_up.wrong[0] if made_up.wrong else made_up.right).text
    with located(f"seed {instance.seed} in {instance.units.upper()} units"):
        mark(instance, Sheet(answers), MarkingSettings())


def _range(name: str, instances: list[Instance]) -> str:
    return clean_draft_text(instances[0].problem.steps[name].key_summary(instances))


@transaction.atomic
def delete(own: OwnProblem) -> None:
    if Item.objects.filter(revision__problem=own.problem).exists():
        raise RefusedError("An assignment uses this problem, so it cannot be deleted.")
    own.delete()
