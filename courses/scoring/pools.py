"""Which of an assignment's problems each student gets."""

from collections.abc import Collection, Iterable
from hashlib import sha256

from courses.models import Assignment, Enrolment, Item

LETTERS = "ABCDE"


def assigned_items(
    assignment: Assignment, items: Iterable[Item], student_id: int, opened: Collection[int]
) -> list[Item]:
    """Returns the items that a student gets: all that are in no pool, and their own draw from each pool.

    `opened` are the items for which the student has numbers already, and which therefore stay theirs.
    """
    items = list(items)
    if not any(item.pool for item in items):
        return items
    shuffled = sorted(items, key=lambda i: (i.pk not in opened, sha256(f"{student_id} {i.pk}".encode()).digest()))
    drawn = assignment.drawn_from(shuffled)
    return [item for item in items if item in drawn]


def items_for(person: Enrolment, assignment: Assignment) -> list[Item]:
    """Returns a person's problems in an assignment. Staff get them all, so that a trial covers every one."""
    items = list(assignment.items.select_related("revision"))
    if person.is_staff or not any(item.pool for item in items):
        return items
    opened = set(person.work.filter(item__assignment=assignment).values_list("item", flat=True))
    return assigned_items(assignment, items, person.pk, opened)
