"""Finds students who have Canvas's own number as their student ID.

Release 1 read Canvas's class list so. Given the same class's gradebook, it then added each of them again.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from courses.errors import RefusedError
from courses.models import Course, Enrolment, User
from courses.people import enrolling
from courses.people.directory import is_another_name
from courses.spreadsheets.people import Person


class DuplicateEnrolments(NamedTuple):
    """Two enrolments of one student: the one to keep, and the one to merge into it."""

    kept: Enrolment
    spare: Enrolment


def is_misnumbered(place: Enrolment, person: Person) -> bool:
    """Says whether the place's student ID is this person's Canvas ID. The name must agree: numbers can coincide."""
    if place.canvas_id or not place.on_roster or place.is_staff or is_another_name(person, place):
        return False
    other_login = person.username and place.username and person.username.casefold() != place.username.casefold()
    return bool(place.student_id) and place.student_id == person.canvas_id != person.student_id and not other_login


class MisnumberedIndex:
    """Finds the enrolments whose student ID is a row's Canvas ID."""

    def __init__(self, course: Course, places: Iterable[Enrolment]) -> None:
        self._by_id: dict[str, list[Enrolment]] = defaultdict(list)
        for place in places:
            self._by_id[place.student_id].append(place)
        self._started = set(course.enrolments.filter(scores__started=True).values_list("pk", flat=True))

    def find(self, person: Person) -> list[Enrolment]:
        places = self._by_id.get(person.canvas_id, []) if person.canvas_id else []
        return [place for place in places if is_misnumbered(place, person)]

    def twins(self, one: Enrolment, other: Enrolment) -> DuplicateEnrolments | None:
        """Chooses which place stays. It is for the instructor to choose if each has an account, or each has work."""
        if (one.user_id and other.user_id) or {one.pk, other.pk} <= self._started:
            return None
        return DuplicateEnrolments(
            *sorted((one, other), key=lambda place: (not place.user_id, bool(place.dropped_at), place.pk))
        )


def merge(twins: DuplicateEnrolments, by: User) -> None:
    """Moves the spare place's work to the kept one, and deletes it."""
    kept, spare = twins
    # Matching copies the spare's details, and only those that were previewed may change.
    for name in enrolling.ROSTER_FIELDS:
        setattr(spare, name, getattr(kept, name))
    try:
        enrolling.match(kept, spare, by)
    except RefusedError as refusal:
        raise RefusedError(f"{kept} is in the course twice, and the two entries cannot be merged. {refusal}") from None
