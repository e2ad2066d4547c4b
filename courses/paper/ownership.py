"""Whose paper it is, and making its numbers that student's own."""

from collections.abc import Collection, Mapping, Sequence

from django.utils import timezone

from bank.errors import ProblemError
from bank.models import Variant
from courses.errors import RefusedError
from courses.models import Assignment, Enrolment, Item, Paper, Work
from courses.paper.codes import CodeError, read_code
from courses.paper.issuing import with_current_key, with_problems
from courses.scoring.pools import assigned_items
from courses.scoring.scores import Cause, log

NO_SUCH_PAPER = "No paper of this assignment has that code. It may be from another assignment."


def paper_by_code(assignment: Assignment, typed: str) -> Paper:
    if not (paper := with_problems(assignment.papers.filter(code=read_code(typed))).first()):
        raise CodeError(NO_SUCH_PAPER)
    return paper


def answered_work(assignment: Assignment, **filters: object) -> set[int]:
    return set(assignment.student_work.filter(Work.IS_USED, **filters).values_list("pk", flat=True))


def same_numbers(one: Variant, other: Variant) -> bool:
    return (one.seed, one.givens) == (other.seed, other.givens)


def work_for_paper(
    paper: Paper, student: Enrolment, items: Sequence[Item], own: Mapping[int, Work], answered: Collection[int]
) -> dict[int, Work]:
    """The student's work as it would be with this paper, by item. What they do not have yet is not saved.

    `own` is their work now, and `answered` has the ids of any that must not be set aside.
    """
    if paper.student and paper.student != student:
        raise RefusedError(f"Paper {paper} was printed for {paper.student.listed}.")
    if student.is_staff or student.dropped_at:
        raise RefusedError(f"{student} {'is on the staff' if student.is_staff else 'has been dropped'}.")
    current, found = {item.pk: item for item in items}, {}
    for printed in paper.problems.all():
        item, work = current[printed.item_id], own.get(printed.item_id)
        if not work or not same_numbers(work.variant, printed.variant):
            work = Work(item=item, enrolment=student, variant=_copy(printed.variant, item))
        found[item.pk] = work
    if not found.keys() <= {item.pk for item in assigned_items(items[0].assignment, items, student.pk, found)}:
        raise RefusedError(f"The pools have changed since paper {paper} was printed. Put them back as they were.")
    if lost := next((work for work in _displaced(found, own, items) if work.pk in answered), None):
        raise RefusedError(
            f'{student} has answered "{current[lost.item_id]}" with numbers that are not on paper {paper}. '
            "If this paper is to count instead, first erase the other one's answers by entering it with its boxes "
            "emptied, or give them new numbers for that problem on their page."
        )
    return found


def _copy(variant: Variant, item: Item) -> Variant:
    try:
        current = with_current_key(variant, item)
    except ProblemError as change:
        raise RefusedError(
            f'"{item}" was corrected after this paper was printed, and {change}. Put its wording back as it was.'
        ) from None
    return Variant(
        revision=item.revision,
        seed=variant.seed,
        units=variant.units,
        givens=variant.givens,
        key=current.key,
        format_version=current.format_version,
    )


def _displaced(found: Mapping[int, Work], own: Mapping[int, Work], items: Sequence[Item]) -> list[Work]:
    """Returns the work that a paper replaces: other numbers for its problems, and other problems from its pools."""
    pools = {item.pool for item in items if item.pk in found} - {""}
    rivals = (item.pk for item in items if item.pk in found or item.pool in pools)
    return [own[pk] for pk in rivals if pk in own and found.get(pk) is not own[pk]]


def assign_paper(paper: Paper, student: Enrolment, items: Sequence[Item], cause: Cause) -> dict[int, Work]:
    """Gives the student the paper's numbers, and returns their work by item.

    Call it with the assignment, its items and the student's score locked.
    """
    assignment = items[0].assignment
    own = {work.item_id: work for work in student.work.filter(item__in=items).select_related("variant")}
    found = work_for_paper(paper, student, items, own, answered_work(assignment, enrolment=student))
    displaced, new = _displaced(found, own, items), [work for work in found.values() if not work.pk]
    if displaced or new:
        Work.objects.filter(pk__in=[work.pk for work in displaced]).update(replaced_at=timezone.now())
        Variant.objects.bulk_create(work.variant for work in new)
        Work.objects.bulk_create(new)
        log(Cause(f"Given the numbers of paper {paper}", cause.by), assignment, student)
    return found
