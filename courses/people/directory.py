"""Finds the enrolments ("places") in a course that a row of a sheet may be about."""

import re
from collections import defaultdict
from collections.abc import Iterable

from courses.models import Enrolment
from courses.spreadsheets.people import IDENTIFIERS, Person, folded, is_reformatted, without_fraction
from courses.spreadsheets.roster import is_garbled

# Each place, with the row's identifiers that lead to it.
Hits = dict[Enrolment, set[str]]


def loose_key(identifier: str) -> str:
    """Returns an identifier for comparing: in lower case, or as it would be after Excel had taken it for a number."""
    number = without_fraction(identifier)
    return number.lstrip("0") or "0" if number.isdecimal() else identifier.casefold()


def loose_id(student_id: str) -> str:
    """Returns a student ID's loose key, ignoring too how digits are grouped or set: 604-417-702, 604,417,702."""
    if is_reformatted(student_id) or re.fullmatch(r"\d{2,}(?:[- ]\d{2,})+", student_id):
        student_id = "".join(str(int(digit)) for digit in student_id if digit.isdecimal())
    return loose_key(student_id)


def _key(field: str, value: str) -> tuple[str, str]:
    """Returns the key under which an identifier is indexed.

    A login is often an address, so either may stand in the other's column.
    """
    if field == "student_id":
        return field, loose_id(value)
    return "address" if field in ("username", "email") else field, loose_key(value)


def _as_self_typed(field: str, value: str) -> tuple[str, str]:
    return _key(field, folded(without_fraction(value)).lstrip("0") if field == "student_id" else value)


def _whole_name(person: Person | Enrolment) -> str:
    return folded(person.first_name + person.last_name)


def _words(person: Person | Enrolment) -> set[str]:
    words = re.split(r"[ ,-]", f"{person.first_name} {person.last_name}")
    return {folded(word) for word in words if not is_garbled(word)} - {""}


def is_another_name(person: Person, place: Enrolment) -> bool:
    """Whether both have names, and the names have no word in common."""
    ours, theirs = _words(person), _words(place)
    return bool(ours and theirs) and ours.isdisjoint(theirs) and _whole_name(person) != _whole_name(place)


def surname_agrees(person: Person, place: Enrolment) -> bool:
    surnames = {folded(place.last_name), folded(place.user.last_name) if place.user else ""} - {""}
    return folded(person.last_name) in surnames


def has_identifier(place: Enrolment) -> bool:
    return bool(place.user_id) or any(getattr(place, field) for field in IDENTIFIERS)


def likeliest(hits: Hits) -> list[Enrolment]:
    """Returns the enrolment to which every identifier leads, if there is just one, and otherwise all of them."""
    every = set().union(*hits.values())
    complete = [place for place, fields in hits.items() if fields == every]
    return complete if len(complete) == 1 else sorted(hits, key=lambda place: place.sort_key)


def listing(places: list[Enrolment]) -> str:
    return " and ".join(place.listed for place in places[:3]) + (" and others" if len(places) > 3 else "")


class Directory:
    """An index of enrolments, by identifier and by name."""

    def __init__(self, places: Iterable[Enrolment]) -> None:
        self._given: dict[tuple[str, str], list[tuple[Enrolment, str]]] = defaultdict(list)
        self._claimed: dict[tuple[str, str], list[Enrolment]] = defaultdict(list)
        self._named: dict[str, list[Enrolment]] = defaultdict(list)
        for place in places:
            self._named[_whole_name(place)].append(place)
            self_typed = place.user is not None and not place.on_roster and not place.is_staff
            for field in IDENTIFIERS:
                if (value := getattr(place, field)) and self_typed:
                    self._claimed[_as_self_typed(field, value)].append(place)
                elif value:
                    self._given[_key(field, value)].append((place, value))
            for address in filter(None, (place.user.username, place.user.email) if place.user else ()):
                self._claimed[_key("username", address)].append(place)

    def given(self, person: Person) -> Hits:
        """Looks a person up by identifiers that came from a roster or from staff."""
        hits: Hits = {}
        for field, value in person.identifiers.items():
            found = self._given.get(_key(field, value), [])
            for place, _ in [pair for pair in found if pair[1] == value] or found:
                hits.setdefault(place, set()).add(field)
        return hits

    def claimed(self, person: Person) -> Hits:
        """Looks a person up by identifiers that people typed themselves. A mistyped number is often a classmate's."""
        hits: Hits = {}
        for field, value in person.identifiers.items():
            for place in self._claimed.get(_as_self_typed(field, value), []):
                hits.setdefault(place, set()).add(field)
        return hits

    def named(self, person: Person) -> list[Enrolment]:
        return self._named.get(name, []) if (name := _whole_name(person)) else []
