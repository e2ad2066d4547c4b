"""Saves a course's grade categories, and which assignments are in each."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction

from courses.errors import InvalidError, RefusedError
from courses.locking import lock_course
from courses.models import Category, Course

MAX_CATEGORIES = 30
SAME_NAME = "Another category has this name."


def repeated_names(names: Iterable[str]) -> list[bool]:
    """Says of each name whether another is the same, but for case and surrounding spaces."""
    folded = [name.strip().casefold() for name in names]
    uses = Counter(folded)
    return [bool(name) and uses[name] > 1 for name in folded]


@transaction.atomic
def save_categories(
    course: Course, saved: Sequence[Category], removed: Sequence[Category], placements: Mapping[int, int | None]
) -> None:
    """Saves and removes categories. `placements` has the category of each assignment that moves, both by id."""
    lock_course(course)
    known = set(course.categories.values_list("pk", flat=True))
    if not {one.pk for one in (*saved, *removed)} | set(placements.values()) <= known | {None}:
        raise RefusedError("A category has just been removed. Nothing was saved.")
    for assignment_id, category_id in sorted(placements.items()):
        course.assignments.filter(pk=assignment_id).update(category=category_id)
    course.categories.filter(pk__in=[category.pk for category in removed]).delete()
    for category in saved:
        category.course = course
        try:
            category.full_clean()
        except ValidationError as error:
            raise InvalidError({name: " ".join(faults) for name, faults in error.message_dict.items()}) from None
        category.save()
    names = list(course.categories.values_list("name", flat=True))
    if len(names) > MAX_CATEGORIES:
        raise RefusedError(f"A course has at most {MAX_CATEGORIES} categories.")
    if any(repeated_names(names)):
        raise InvalidError({"name": SAME_NAME})
