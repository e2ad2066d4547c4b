"""The rules of docs/teaching.md, in the plainest form and with none of Kingpost's code. Times are in seconds.

There is a homework with late credit and a timed exam. Each has two parts of one point, whose keys are multiples of a
student's number.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

DUE, MINUTES, ATTEMPTS, LATE_PERCENT = 3600, 40, 2, 50
DUE_MINUTE, LATE_FOR = 60, 3600


class Text(NamedTuple):
    typed: str
    multiple: int | None  # none if it cannot be read


@dataclass
class Part:
    answers: list[tuple[Text, float]] = field(default_factory=list)  # the readable ones, each with its time
    attempts_used: int = 0
    draft: Text | None = None
    edits: int = 0
    override: float | None = None
    floor: float = 0
    floor_for: Text | None = None  # in an exam, the answer that earned it


class Task:
    def __init__(self, names, timed):
        self.timed, self.keys, self.closed_at = timed, {"y": 2, "z": 5}, None
        self.late_for = 0 if timed else LATE_FOR
        self.runs_out_at = DUE + DUE_MINUTE + self.late_for
        self.students = {name: Student(self) for name in names}

    def correct(self, keys, keep):
        """Returns whether anyone stood to lose."""
        old, losses = self.keys, False
        for student in self.students.values():
            for name, part in student.parts.items():
                self.keys = old
                before, floor = student.earned(name), student.floor(name)
                self.keys = keys
                after = student.earned(name)
                part.floor = floor if floor > max(before, after) else 0
                if part.override is None and max(before, floor) > max(after, part.floor):
                    losses = True
                    part.floor = max(before, floor) if keep else part.floor
                part.floor_for = part.answers[-1][0] if part.answers else None
                if keys[name] != old[name]:
                    part.attempts_used = 0
        return losses


class Student:
    def __init__(self, task):
        self.task, self.parts = task, {"y": Part(), "z": Part()}
        self.started_at = self.extension = self.end_seen = None
        self.handed_in, self.added = False, 0

    @property
    def due(self):
        return (self.extension or DUE) + DUE_MINUTE

    @property
    def is_closed_by_hand(self):
        closed_at = self.task.closed_at
        return closed_at is not None and not (self.extension and self.extension > closed_at)

    @property
    def ends_at(self):
        ends = [self.due + self.task.late_for]
        if self.is_closed_by_hand:
            ends.append(self.task.closed_at)
        if self.started_at is not None:
            ends.append(self.started_at + MINUTES * 60)
        return min(ends) + self.added

    def has_ended(self, now):
        final = self.handed_in or (self.is_closed_by_hand and not self.added)
        return final or now >= self.ends_at or (self.end_seen is not None and self.end_seen >= self.ends_at)

    def can_answer(self, now):
        return not self.has_ended(now) and (self.started_at is not None or not self.task.timed)

    def look(self, now):
        if self.has_ended(now):
            self.end_seen = max(self.ends_at, self.end_seen or 0)

    def start(self, now):
        self.look(now)
        if self.started_at is None and not self.has_ended(now):
            self.started_at = now

    def send(self, name, text, now):
        """Returns whether it is accepted."""
        self.look(now)
        part, tried = self.parts[name], [answer.multiple for answer, _ in self.parts[name].answers]
        finished = self.task.keys[name] in tried or part.attempts_used >= ATTEMPTS or part.override is not None
        if not self.can_answer(now) or (finished and not self.task.timed):
            return False
        part.draft, part.edits = None if text.multiple else part.draft, part.edits + 1
        if text.multiple:
            part.attempts_used += text.multiple not in tried
            part.answers.append((text, now))
        return True

    def type(self, name, text, now):
        self.look(now)
        if self.can_answer(now):
            part = self.parts[name]
            part.draft, part.edits = text if text.multiple else part.draft, part.edits + 1
        return self.can_answer(now)

    def be_caught(self, name, text, now):
        """An edit in the last seconds counts only if there is nothing else."""
        part = self.parts[name]
        self.type(name, Text(text.typed, None) if part.answers or part.draft else text, now)

    def collect(self, now):
        """Returns the texts that were sent for them."""
        sent = set()
        for part in self.parts.values():
            if part.draft and self.has_ended(now):
                part.answers.append((part.draft, now))
                sent.add(part.draft.typed)
                part.draft = None
        return sent

    def earned(self, name):
        answers, key = self.parts[name].answers, self.task.keys[name]
        if self.task.timed:
            return float(bool(answers) and answers[-1][0].multiple == key)
        first_right_at = next((at for text, at in answers if text.multiple == key), None)
        return 0 if first_right_at is None else 1 if first_right_at < self.due else LATE_PERCENT / 100

    def floor(self, name):
        part = self.parts[name]
        return part.floor if part.floor and (not self.task.timed or part.answers[-1][0] == part.floor_for) else 0

    @property
    def is_held_up(self):
        return any(part.override is None and self.floor(name) > self.earned(name) for name, part in self.parts.items())

    def lift_floors(self):
        for part in self.parts.values():
            part.floor = 0

    @property
    def points(self):
        return sum(
            max(self.earned(name), self.floor(name)) if part.override is None else part.override
            for name, part in self.parts.items()
        )
