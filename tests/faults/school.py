"""A class that uses a running site, and what its marks must come to."""

import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from multiprocessing import get_context
from pathlib import Path

from benchmarks.load import Browser
from tests.faults import hurried, inside
from tests.processes import wait_for

KINGPOST = [sys.executable, "-m", hurried.__name__]

# The key is twice the student's number. There are three attempts, and each wrong one costs a quarter.
HOMEWORK = {"attempts": 3, "attempt_penalty": 25}
# The multiples of their number that a student sends: the points that they earn, and the attempts that they have left.
SCRIPTS = {(2,): (1, 2), (5, 2): (0.75, 1), (5, 7): (0, 1), (5, 7, 2): (0.5, 0)}


@dataclass
class Student:
    browser: Browser
    page: str
    variant: int
    number: int
    acknowledged: list[int] = field(default_factory=list)

    def text(self, multiple):
        return str(multiple * self.number)

    def send(self, multiple):
        """Says whether the site took it."""
        reply = self.browser.request(self.page, {"part-y": self.text(multiple)}, **{"HX-Request": "true"})
        if taken := "Received" in reply and "notice error" not in reply:
            self.acknowledged.append(multiple)
        return taken


@dataclass
class Problem:
    school: "School"
    item: int
    students: list[Student]

    def ask(self, function, *arguments):
        return self.school.do(function, self.item, *arguments)

    def wait_until_marked(self):
        wait_for(lambda: not self.ask(inside.waiting), "the marks")

    def assert_marked_once(self):
        self.wait_until_marked()
        assert self.ask(inside.marks) == {
            s.variant: [(s.text(m), ["correct" if m == 2 else "incorrect"], 0) for m in s.acknowledged]
            for s in self.students
        }


class Homework(Problem):
    def send_round(self, turn):
        for student, script in zip(self.students, SCRIPTS, strict=True):
            assert turn >= len(script) or student.send(script[turn])

    def assert_right(self):
        self.assert_marked_once()
        scores, left = self.ask(inside.scores), self.ask(inside.attempts_left)
        found = {tuple(s.acknowledged): (scores[s.variant], left[s.variant]) for s in self.students}
        assert found == {script: ((points, False), attempts) for script, (points, attempts) in SCRIPTS.items()}


class Quiz(Problem):
    def start_and_hold(self):
        """Returns a process that is in the middle of marking, with the job's first batch done and its end not."""
        self.school.hold(self.students[len(self.students) // 2 :])
        self.ask(inside.mark_in_bulk)
        wait_for(lambda: len(self.ask(inside.waiting)) < len(self.students), "the first batch")
        return self.school.wait_until_held()

    def assert_right(self):
        self.assert_marked_once()
        assert self.ask(inside.scores) == {s.variant: (float(s.acknowledged == [2]), False) for s in self.students}


@dataclass
class School:
    url: str
    data: Path
    helper: ProcessPoolExecutor

    def do(self, function, *arguments):
        return self.helper.submit(inside.call, function, arguments).result(120)

    def problem(self, size, key=2, kind=Problem, **settings):
        item, page, students = self.do(inside.set_problem, size, key, settings)
        return kind(self, item, [Student(Browser(self.url, cookies), page, *more) for cookies, *more in students])

    def homework(self):
        return self.problem(len(SCRIPTS), kind=Homework, **HOMEWORK)

    def quiz(self, size=20):
        """Answered, with every other student wrong, and waiting to be marked in bulk."""
        quiz = self.problem(size, kind=Quiz, marking="bulk")
        for index, student in enumerate(quiz.students):
            student.acknowledged.append(2 + index % 2)
        self.do(inside.submit, [(s.variant, s.text(s.acknowledged[0])) for s in quiz.students])
        return quiz

    def hold(self, students):
        for student in students:
            (self.data / "hold" / str(student.variant)).touch()

    def held(self):
        return [int(file.name) for file in (self.data / "held").iterdir()]

    def wait_until_held(self):
        return wait_for(self.held, "a worker to be in the middle of marking")[0]

    def release(self, students=None):
        for file in (self.data / "hold").iterdir():
            if students is None or int(file.name) in [student.variant for student in students]:
                file.unlink()
        for file in (self.data / "held").iterdir():  # one that was killed leaves its own behind
            file.unlink(missing_ok=True)


@contextmanager
def school_at(url, env):
    data = Path(env["KINGPOST_DATA"])
    for name in ("hold", "held"):
        (data / name).mkdir()
    with ProcessPoolExecutor(1, get_context("spawn"), hurried.set_up, (env,)) as helper:
        yield School(url, data, helper)
