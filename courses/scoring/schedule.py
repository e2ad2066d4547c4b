"""Each student's own dates for an assignment, and what they may do and see at a given moment."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from django.utils import timezone

from courses.models import Assignment, Enrolment, Extension, Sitting
from courses.scoring.arrivals import settled_until
from courses.scoring.lateness import DUE_MINUTE


def has_happened(recorded_at: datetime | None, moment: datetime) -> bool:
    """Whether something that is on record came before a request that arrived at this moment.

    A record from the future means that the clock has been set back since, and what it records still stands.
    """
    return recorded_at is not None and not moment < recorded_at <= timezone.now()


@dataclass(frozen=True)
class Terms:
    """One student's deadlines and time limit, after any extension, extra time and added minutes."""

    deadlines: tuple[tuple[datetime, int], ...]  # the last minute for each percentage, from the due date on
    closes_at: datetime | None  # the first instant that is too late
    duration: timedelta | None
    extended: bool
    closed_by_hand_at: datetime | None = None  # where no extension or extra time outlasts that

    @property
    def due_at(self) -> datetime | None:
        """The due date, or the last minute before closing if that has been brought forward by hand."""
        last_minute = self.closes_at and self.closes_at - DUE_MINUTE
        return min(filter(None, (self.deadlines[0][0] if self.deadlines else None, last_minute)), default=None)

    def has_closed(self, now: datetime) -> bool:
        return (self.closes_at is not None and now >= self.closes_at) or has_happened(self.closed_by_hand_at, now)

    def percent_kept(self, received_at: datetime) -> int:
        """Returns the percentage of credit that an answer received at this moment keeps.

        An answer that was accepted under an extension since withdrawn is worth as much as the latest.
        """
        for last_minute, percent in self.deadlines:
            if received_at < last_minute + DUE_MINUTE:
                return percent
        return self.deadlines[-1][1] if self.deadlines else 100


@dataclass
class Schedule:
    """An assignment with all of its extensions and extra time, from which each student's terms follow."""

    assignment: Assignment
    by_student: dict[int, datetime] = field(default_factory=dict)
    by_section: dict[int, datetime] = field(default_factory=dict)
    # Each different set of an extension, extra time and added minutes that some student has.
    allowances: set[tuple[datetime | None, int, int]] = field(default_factory=set)
    added_minutes: dict[int, int] = field(default_factory=dict)  # by student
    _terms: dict[tuple[datetime | None, int, int], Terms] = field(default_factory=dict)

    def terms(self, student: Enrolment) -> Terms:
        extension = self.extension(student.pk, student.section_id)
        return self._under(extension, student.extra_time, self.added_minutes.get(student.pk, 0))

    def extension(self, student_id: int, section_id: int | None) -> datetime | None:
        return max(filter(None, (self.by_student.get(student_id), self.by_section.get(section_id or 0))), default=None)

    def _under(self, extension: datetime | None, extra_time: int, added: int) -> Terms:
        if (extension, extra_time, added) not in self._terms:
            assignment = self.assignment
            allowed = timedelta(minutes=assignment.minutes or 0)
            # Extra time moves the end as well, or an exam that closes on the hour would take it away again.
            extra = timedelta(minutes=-(-(assignment.minutes or 0) * extra_time // 100) + added)
            usual = min(filter(None, (assignment.due_at, assignment.closed_at)), default=None)
            extended = bool(extension and usual and extension > usual)
            due_at = max(extension, assignment.due_at or extension) if extension and extended else assignment.due_at
            deadlines = assignment.deadlines(due_at + extra if due_at else None)
            ends = [deadlines[-1][0] + DUE_MINUTE] if deadlines else []
            by_hand = None
            if assignment.closed_at and not (extension and extension > assignment.closed_at):
                ends.append(assignment.closed_at + extra)
                by_hand = None if extra else assignment.closed_at
            elif assignment.closed_at and extension and extension != due_at:
                ends.append(extension + extra + DUE_MINUTE)
            terms = Terms(deadlines, min(ends, default=None), allowed + extra if allowed else None, extended, by_hand)
            self._terms[extension, extra_time, added] = terms
        return self._terms[extension, extra_time, added]

    @cached_property
    def _all_terms(self) -> list[Terms]:
        return [self._under(*allowance) for allowance in {(None, 0, 0), *self.allowances}]

    @cached_property
    def last_closes_at(self) -> datetime | None:
        ends = [terms.closes_at for terms in self._all_terms]
        return None if None in ends else max(filter(None, ends))

    def has_closed_for_all(self, now: datetime | None = None) -> bool:
        """Whether everyone's time has ended, and every answer that arrived in time has been stored."""
        now = settled_until(now or timezone.now())
        return self.assignment.has_opened(now) and all(terms.has_closed(now) for terms in self._all_terms)

    def releases(self, now: datetime | None = None) -> dict[str, bool]:
        """Whether verdicts, scores and solutions are out, for a student whose own time has ended."""
        assignment, closed = self.assignment, self.has_closed_for_all(now)
        verdicts = bool(assignment.verdicts_at_once or assignment.verdicts_released_at)
        verdicts |= closed and assignment.verdict_release != Assignment.Verdicts.BY_HAND
        scores: dict[str, bool] = {Assignment.Scores.WITH_VERDICTS: verdicts, Assignment.Scores.ON_CLOSE: closed}
        solutions = closed and verdicts and assignment.solution_release == Assignment.Solutions.ON_CLOSE
        return {
            "verdicts": verdicts,
            "scores": bool(assignment.scores_released_at) or scores.get(assignment.score_release, False),
            "solutions": bool(assignment.solutions_released_at) or solutions,
        }


def schedules(assignments: Iterable[Assignment]) -> dict[int, Schedule]:
    """Returns each assignment's schedule, by id, in three queries at most however many there are."""
    found = {assignment.pk: Schedule(assignment) for assignment in assignments}
    if not found:
        return found
    columns = ("assignment", "enrolment", "section", "due_at", "enrolment__dropped_at")
    for assignment_id, student, section, due_at, dropped in Extension.objects.filter(assignment__in=found).values_list(
        *columns
    ):
        schedule = found[assignment_id]
        (schedule.by_student if student else schedule.by_section)[student or section] = due_at
        if not dropped:
            schedule.allowances.add((due_at, 0, 0))
    timed = defaultdict(list)
    for schedule in found.values():
        if schedule.assignment.minutes:
            timed[schedule.assignment.course_id].append(schedule)
    if not timed:
        return found
    with_extra_time = Enrolment.objects.filter(course__in=timed, role="student", dropped_at=None, extra_time__gt=0)
    for course, student, section, extra_time in with_extra_time.values_list("course", "pk", "section", "extra_time"):
        for schedule in timed[course]:
            schedule.allowances.add((schedule.extension(student, section), extra_time, 0))
    lengthened = Sitting.objects.filter(assignment__in=found, added_minutes__gt=0).select_related("enrolment")
    for sitting in lengthened:
        schedule, person = found[sitting.assignment_id], sitting.enrolment
        schedule.added_minutes[person.pk] = sitting.added_minutes
        if not person.dropped_at:
            extension = schedule.extension(person.pk, person.section_id)
            schedule.allowances.add((extension, person.extra_time, sitting.added_minutes))
    return found


def schedule_of(assignment: Assignment) -> Schedule:
    return schedules([assignment])[assignment.pk]


@dataclass(frozen=True)
class Access:
    """What one person may do and see in an assignment at one moment.

    Staff are trying the assignment out, so no date binds them and nothing is hidden.
    """

    schedule: Schedule
    person: Enrolment
    sitting: Sitting | None
    now: datetime
    seen_closed_at: datetime | None = None  # the end that they have already been shown as past

    @cached_property
    def terms(self) -> Terms:
        return self.schedule.terms(self.person)

    @cached_property
    def ends_at(self) -> datetime | None:
        ends = [self.terms.closes_at]
        if self.sitting:
            ends += [
                self.sitting.handed_in_at,
                self.sitting.started_at + self.terms.duration if self.terms.duration else None,
            ]
        return None if self.person.is_staff else min(filter(None, ends), default=None)

    @property
    def opened(self) -> bool:
        return self.person.is_staff or self.schedule.assignment.has_opened(self.now)

    @property
    def closed(self) -> bool:
        return self.opened and self.had_ended(self.now)

    @property
    def settled(self) -> bool:
        """Whether their time has ended, and nothing that arrived before then is still waiting to be stored."""
        return self.closed and self.had_ended(settled_until(self.now))

    def had_ended(self, moment: datetime) -> bool:
        if self.ends_at is None:
            return False
        seen = self.seen_closed_at is not None and self.seen_closed_at >= self.ends_at
        return (
            moment >= self.ends_at
            or self.terms.has_closed(moment)
            or has_happened(self.sitting.handed_in_at if self.sitting else None, moment)
            or (seen and has_happened(self.ends_at, moment))
        )

    @property
    def must_start(self) -> bool:
        return self.schedule.assignment.must_be_started and not (self.sitting or self.person.is_staff or self.closed)

    @property
    def can_answer(self) -> bool:
        online = self.person.is_staff or not self.schedule.assignment.on_paper
        return online and self.opened and not self.closed and not self.must_start

    @property
    def clock_is_running(self) -> bool:
        return bool(self.terms.duration and self.ends_at) and self.can_answer

    @property
    def seconds_left(self) -> float:
        return (self.ends_at - self.now).total_seconds() if self.ends_at else 0

    @property
    def percent_kept(self) -> int:
        return self.terms.percent_kept(self.now)

    @property
    def shows_problems(self) -> bool:
        """Whether they may see the problems. An exam's are not left on view while others may still sit it."""
        assignment = self.schedule.assignment
        if self.can_answer or not (assignment.must_be_started or assignment.on_paper):
            return self.opened
        by_hand = bool(assignment.verdicts_released_at or assignment.solutions_released_at)
        return self.closed and (by_hand or self.schedule.has_closed_for_all(self.now))

    @cached_property
    def _releases(self) -> dict[str, bool]:
        return self.schedule.releases(self.now)

    def _released(self, what: str) -> bool:
        return self.person.is_staff or (self.settled and self._releases[what])

    @property
    def shows_verdicts(self) -> bool:
        return self.schedule.assignment.verdicts_at_once or self._released("verdicts")

    @property
    def shows_scores(self) -> bool:
        with_verdicts = self.schedule.assignment.score_release == Assignment.Scores.WITH_VERDICTS
        return (with_verdicts and self.shows_verdicts) or self._released("scores")

    @property
    def shows_solutions(self) -> bool:
        return self._released("solutions")


def accesses(person: Enrolment, assignments: Iterable[Assignment], now: datetime | None = None) -> dict[int, Access]:
    found, now = schedules(assignments), now or timezone.now()
    started = [pk for pk, schedule in found.items() if schedule.assignment.must_be_started]
    sittings = {s.assignment_id: s for s in person.sittings.filter(assignment__in=started)} if started else {}
    seen = dict(person.closures.filter(assignment__in=found).values_list("assignment", "ended_at"))
    return {pk: Access(schedule, person, sittings.get(pk), now, seen.get(pk)) for pk, schedule in found.items()}


def access_of(person: Enrolment, assignment: Assignment, now: datetime | None = None) -> Access:
    return accesses(person, [assignment], now)[assignment.pk]


def record_closure(access: Access) -> None:
    """Records that the assignment has closed for this student, if it has.

    Call this before showing a student anything that only the end of their time lets them see.
    """
    if access.closed and access.ends_at and not (access.seen_closed_at and access.seen_closed_at >= access.ends_at):
        access.person.closures.update_or_create(
            assignment=access.schedule.assignment, defaults={"ended_at": access.ends_at}
        )
