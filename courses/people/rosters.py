"""Plans and carries out the import of a roster. No account is ever touched."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from courses.errors import RefusedError
from courses.locking import (
    lock_course,
)
from courses.models import Course, Enrolment, Section, User
from courses.people.canvas_numbers import DuplicateEnrolments, MisnumberedIndex, is_misnumbered, merge
from courses.people.directory import (
    Directory,
    Hits,
    has_identifier,
    is_another_name,
    likeliest,
    listing,
    loose_id,
    loose_key,
    surname_agrees,
)
from courses.scoring.scores import Cause, rescore_after_enrolment_change, rescore_students
from courses.spreadsheets.people import FIELDS, IDENTIFIERS, Person, is_reformatted, without_fraction
from courses.spreadsheets.roster import Entry, Roster, Skipped, is_garbled
from courses.staleness import fingerprint


class Addition(NamedTuple):
    person: Person
    namesake: Enrolment | None  # already in the course, and perhaps the same student
    row: int


class Update(NamedTuple):
    place: Enrolment
    values: dict[str, str]  # only those that differ
    spare: Enrolment | None = None  # a second place of the same student, which is merged into the first

    @property
    def differences(self) -> list[tuple[str, str, str]]:
        return [(FIELDS[name], _value(self.place, name), new) for name, new in self.values.items()]


@dataclass
class RosterPlan:
    skipped: list[Skipped]
    added: list[Addition] = field(default_factory=list)
    changed: list[Update] = field(default_factory=list)
    restored: list[Update] = field(default_factory=list)
    unchanged: int = 0
    absent: list[Enrolment] = field(default_factory=list)
    left: set[Enrolment] = field(default_factory=set)  # those of the absent whose status says so

    @property
    def digest(self) -> str:
        """A fingerprint of the plan, to tell whether it has changed since the preview.

        It covers the values that would be overwritten too, so that a later edit is not undone unseen.
        """
        added = [(person, namesake and namesake.pk) for person, namesake, _ in self.added]
        updates = [[(one.place.pk, one.differences) for one in group] for group in (self.changed, self.restored)]
        spares = [one.spare.pk for one in self.changed + self.restored if one.spare]
        return fingerprint((added, updates, spares, [place.pk for place in self.absent]))


def plan_roster(course: Course, roster: Roster) -> RosterPlan:
    places = sorted(course.enrolments.select_related("user", "section"), key=lambda place: place.sort_key)
    directory, plan = Directory(places), RosterPlan(list(roster.skipped))
    misnumbered = MisnumberedIndex(course, places)
    mentioned: set[Enrolment] = set()
    for person in (one.person for one in roster.skipped if one.person):
        mentioned.update(directory.given(person), _claimed(directory, person), directory.named(person))
        mentioned.update(misnumbered.find(person))
    spares: dict[Enrolment, Enrolment] = {}
    rows: dict[Enrolment, list[Entry]] = defaultdict(list)
    new = []
    for entry in roster.entries:
        row, person = entry
        given, claimed = directory.given(person), _claimed(directory, person)
        given |= {place: given.get(place, set()) | {"canvas_id"} for place in misnumbered.find(person)}
        found = likeliest(given or claimed) or _by_name(directory, person)
        mentioned.update(given, claimed, found)
        if _are_duplicates(person, given):
            twins, active = misnumbered.twins(*given), [place for place in given if not place.dropped_at]
            if not twins and len(active) != 1:
                reason = f"{listing(list(given))} are one student, and both are in use. Drop one, and import again."
                plan.skipped.append(Skipped(row, reason))
                continue
            found = [twins.kept] if twins else active
            spares |= {twins.kept: twins.spare} if twins else {}
        if not found:
            new.append(entry)
        elif conflict := _conflict(person, found, given):
            plan.skipped.append(Skipped(row, conflict))
        else:
            rows[found[0]].append(entry)
    has_scripted_ids = roster.has_scripted_ids
    for place, entries in rows.items():
        if len(entries) > 1:
            numbers = " and ".join(str(entry.row.number) for entry in entries[:5])
            plan.skipped += [Skipped(row, f"Rows {numbers} each match {place.listed}.") for row, _ in entries]
            continue
        (row, person), spare = entries[0], spares.get(place)
        if spare in rows:  # another row is about it, so it may be someone else's after all
            spare = None
        person = _completed(person, place, spare)
        if loose_key(_value(place, "section")) in map(
            loose_key, filter(None, roster.other_sections.get(row.number, ()))
        ):
            person = person._replace(section="")
        update = Update(place, _new_values(place, person, has_scripted_ids), spare)
        if place.dropped_at:
            plan.restored.append(update)
        elif update.values or spare or not place.on_roster:
            plan.changed.append(update)
        else:
            plan.unchanged += 1
    for row, person in new:
        plan.added.append(
            Addition(person, next((p for p in directory.named(person) if p not in rows), None), row.number)
        )
    plan.absent = [place for place in places if not (place in mentioned or place.is_staff or place.dropped_at)]
    for person in roster.left:
        plan.left.update(directory.given(person), _claimed(directory, person), misnumbered.find(person))
    plan.left.intersection_update(plan.absent)
    plan.skipped.sort(key=lambda skipped: skipped.row.number)
    return plan


def _are_duplicates(person: Person, given: Hits) -> bool:
    """Says whether the row leads to two places, with its Canvas ID and no other student's name or ID."""
    own = [
        place
        for place in given
        if is_misnumbered(place, person) or (place.canvas_id == person.canvas_id and not _has_another_id(person, place))
        if person.canvas_id and not place.is_staff and not is_another_name(person, place)
    ]
    return len(own) == len(given) == 2


def _completed(person: Person, place: Enrolment, spare: Enrolment | None) -> Person:
    """Adds to a row what only the student's spare place knows."""
    if not spare:
        return person
    known = {name: _value(spare, name) for name in Person._fields if not (getattr(person, name) or _value(place, name))}
    if is_misnumbered(spare, person):
        known.pop("student_id", None)
    elif is_misnumbered(place, person) and not person.student_id:
        known["student_id"] = spare.student_id
    return person._replace(**known)


def _claimed(directory: Directory, person: Person) -> Hits:
    """Looks a row up by identifiers that people typed for themselves.

    As when joining by the code, the surname must agree. Where the row has none, an ID alone is too little.
    """
    return {
        place: fields
        for place, fields in directory.claimed(person).items()
        if surname_agrees(person, place)
        or (not person.last_name and fields != {"student_id"})
        or (place.is_staff and "email" in fields)
        # A roster has already said that this place is someone else's.
        if not (place.on_roster and _has_another_id(person, place))
    }


def _by_name(directory: Directory, person: Person) -> list[Enrolment]:
    """Looks a row up by name, but only where the row or the enrolment has no identifier."""
    return [place for place in directory.named(person) if not (person.identifiers and has_identifier(place))]


def _has_another_id(person: Person, place: Enrolment) -> bool:
    if not (person.student_id and place.student_id) or is_misnumbered(place, person):
        return False
    return loose_id(person.student_id) != loose_id(place.student_id)


def _conflict(person: Person, found: list[Enrolment], given: Hits) -> str:
    place = found[0]
    if len(found) > 1:
        return f"It matches more than one person: {listing(found)}."
    if place.is_staff:
        return f"{place} is on the course's staff."
    if place not in given:
        return ""
    shared = FIELDS[next(name for name in IDENTIFIERS if name in given[place])]
    if _has_another_id(person, place):
        return f"Its {shared} is that of {place.listed}, whose student ID differs. Correct the file, or their page."
    differs = any(_value(place, name) not in ("", value) for name, value in person.identifiers.items())
    if len(given[place]) == 1 and differs and is_another_name(person, place):
        return f"Its {shared} is that of {place.listed}, but the rest is someone else's."
    return ""


def _value(place: Enrolment, name: str) -> str:
    return str(getattr(place, name) or "")


def _new_values(place: Enrolment, person: Person, has_scripted_ids: bool) -> dict[str, str]:
    values = {
        name: new
        for name, new in person._asdict().items()
        if new and new != (old := _value(place, name)) and not (old and _is_no_better(name, old, new))
    }
    if is_misnumbered(place, person):  # even if the file has no campus ID, or an export would repeat the mistake
        values["student_id"] = person.student_id
    elif has_scripted_ids and loose_id(person.student_id) == loose_id(place.student_id):
        values.pop("student_id", None)
    return values


def _is_no_better(name: str, old: str, new: str) -> bool:
    """Whether a new value is only a damaged or reformatted form of the old one."""
    if is_garbled(new):
        return True
    if name == "section":
        # Canvas joins the names of a student's sections into a phrase.
        joined = new.replace(", and ", " and ").replace(", ", " and ").split(" and ")
        return loose_key(old) == loose_key(new) or old in joined
    if name == "student_id" and is_reformatted(new) and loose_id(old) == loose_id(new):
        return True
    if name not in IDENTIFIERS or loose_key(old) != loose_key(new):
        return False
    # Excel takes off leading zeros, and the end of 1234.0.
    return (len(without_fraction(new)), len(new)) < (len(without_fraction(old)), len(old))


@transaction.atomic
def import_roster(
    course: Course, roster: Roster, previewed: str, drop_absent: bool, by: User, left_out: Collection[int] = ()
) -> RosterPlan:
    """Carries out the plan whose digest is `previewed`, but adds nobody from the rows that are `left_out`."""
    lock_course(course)  # joining by the code waits for this too
    plan = plan_roster(course, roster)
    if plan.digest != previewed:
        raise RefusedError("The course's students have changed since that preview. Check this one, and confirm again.")
    plan.added = [one for one in plan.added if one.row not in left_out]
    for place, _, spare in plan.changed + plan.restored:
        if spare:
            merge(DuplicateEnrolments(place, spare), by)
    updates = [(place, values) for place, values, _ in plan.changed + plan.restored]
    added = [(Enrolment(course=course, role=Enrolment.Role.STUDENT), one.person._asdict()) for one in plan.added]
    sections = _sections(course, [values.get("section", "") for _, values in updates + added])
    for place, values in updates + added:
        place.on_roster, place.dropped_at = True, None
        for name, value in values.items():
            setattr(place, name, sections.get(loose_key(value)) if name == "section" else value)
    Enrolment.objects.bulk_create([place for place, _ in added], batch_size=200)
    written = sorted({"on_roster", "dropped_at"}.union(*(values for _, values in updates)))
    Enrolment.objects.bulk_update([place for place, _ in updates], written, batch_size=100)
    if drop_absent:
        course.enrolments.filter(pk__in=[place.pk for place in plan.absent]).update(dropped_at=timezone.now())
    cause = Cause("Roster imported", by)
    if plan.restored:
        rescore_students([one.place for one in plan.restored], course.assignments.exclude(published_at=None), cause)
    moved = [one.place for one in plan.changed if "section" in one.values]
    rescore_after_enrolment_change([*moved, *(place for place, _ in added)], cause)
    return plan


def _sections(course: Course, names: list[str]) -> dict[str, Section]:
    sections = {loose_key(section.name): section for section in course.sections.all()}
    for name in filter(None, names):
        sections.setdefault(loose_key(name), Section(course=course, name=name))
    Section.objects.bulk_create([section for section in sections.values() if not section.pk], batch_size=200)
    return sections
