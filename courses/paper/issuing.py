"""Creates the paper of each student or version, and finds the same one when it is printed again."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Prefetch, QuerySet

from bank.errors import ProblemError, located
from bank.models import Variant
from bank.revising import what_changes
from courses.answering.submitting import work_for
from courses.locking import lock_assignment
from courses.models import Assignment, Enrolment, Item, Paper, PrintedProblem
from courses.paper.codes import new_code
from courses.scoring.pools import assigned_items

# Some problems have few variants, or only one.
DRAWS_FOR_A_NEW_ONE = 5


def with_problems(papers: QuerySet[Paper]) -> QuerySet[Paper]:
    problems = Prefetch("problems", PrintedProblem.objects.select_related("variant"))
    return papers.select_related("student__user").prefetch_related(
        problems, "problems__item__revision", "problems__variant__revision"
    )


def units_of(item: Item, system: str) -> dict[str, str]:
    parts = item.revision.file.parts.items()
    return {name: step.unit["us" if system == "us" else "si"].spelling for name, step in parts if step.takes_unit}


def with_current_key(variant: Variant, item: Item) -> Variant:
    """Returns the variant with the key of any correction that came after it was printed."""
    if variant.revision_id == item.revision_id:
        return variant
    revised = variant.with_corrected_key(item.revision.file)
    if change := what_changes(variant.instance, revised.instance):
        raise ProblemError(change)
    revised.revision = item.revision
    return revised


def own_paper(assignment: Assignment, items: Sequence[Item], student: Enrolment) -> Paper:
    opened = set(student.work.filter(item__in=items).values_list("item", flat=True))
    variants = {}
    for item in assigned_items(assignment, items, student.pk, opened):
        with located(str(item)):
            variants[item] = work_for(student, item).variant
    return _get_or_create_paper(assignment, items, variants, student, "")


@transaction.atomic
def version_paper(assignment: Assignment, items: Sequence[Item], letter: str) -> Paper:
    lock_assignment(assignment)  # or two runs at once could each draw a version A
    printed = PrintedProblem.objects.filter(paper__assignment=assignment, paper__student=None)
    earlier = list(printed.select_related("variant__revision", "paper").order_by("pk"))
    own = {one.item_id: one.variant for one in earlier if one.paper.version == letter}
    variants = {}
    for item in assigned_items(assignment, items, -ord(letter), own):
        with located(str(item)):
            others = [one.variant.givens for one in earlier if one.item_id == item.pk]
            variants[item] = _reusable_variant(own.get(item.pk), item, assignment) or _draw_different_variant(
                others, item, assignment
            )
    return _get_or_create_paper(assignment, items, variants, None, letter)


def _reusable_variant(variant: Variant | None, item: Item, assignment: Assignment) -> Variant | None:
    if not variant or variant.units != assignment.units:
        return None
    try:
        with_current_key(variant, item)
    except ProblemError:  # it now asks something else
        return None
    return variant


def _draw_different_variant(others: list[object], item: Item, assignment: Assignment) -> Variant:
    for _ in range(DRAWS_FOR_A_NEW_ONE):
        variant = Variant.drawn(item.revision, assignment.units)
        if variant.givens not in others:
            break
    variant.save()
    return variant


@transaction.atomic
def _get_or_create_paper(
    assignment: Assignment, items: Sequence[Item], variants: dict[Item, Variant], student: Enrolment | None, letter: str
) -> Paper:
    """Returns the latest paper if it has these variants, or else creates one.

    Problems are numbered through the whole assignment, as a sheet of answers numbers them.
    """
    lock_assignment(assignment)
    problems = [
        PrintedProblem(item=item, number=number, variant=variants[item], units=units_of(item, variants[item].units))
        for number, item in enumerate(items, 1)
        if item in variants
    ]

    def content(some: Sequence[PrintedProblem]) -> list[object]:
        return [(one.item_id, one.number, one.variant.seed, one.variant.givens, one.units) for one in some]

    # Only the latest, since answers that come with no code are taken to be from that one.
    latest = assignment.papers.filter(student=student, version=letter).last()
    if latest and content(list(latest.problems.select_related("variant"))) == content(problems):
        return latest
    while Paper.objects.filter(code=(code := new_code())).exists():
        pass
    paper = assignment.papers.create(code=code, student=student, version=letter)
    for problem in problems:
        problem.paper = paper
    PrintedProblem.objects.bulk_create(problems)
    return paper
