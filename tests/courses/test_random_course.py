"""A course driven at random through its pages, and held after every step to the rules as `rules.py` has them.

Set KINGPOST_RANDOM_COURSES to try more of them.
"""

import os
from datetime import timedelta
from random import Random

import pytest
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision
from courses.answering import exams
from courses.answering.edits import milliseconds
from courses.answering.submitting import work_for
from courses.models import Score, SetAside
from grading.models import Submission
from tests.courses import rules
from tests.courses.conftest import Person, run_worker
from tests.courses.forms import Tab
from tests.problems import problem, step

STEPS = 90
MULTIPLES = (2, 3, 5, 7)


def file_with(keys):
    steps = (step(part, f"{multiple} * a") for part, multiple in keys.items())
    return problem(*steps, given='a = "100..900 step 1"', statement="Take {{ a }}.")


class Driver:
    """Each method does one thing on the site, and the same thing to the model."""

    def __init__(self, rng, course, teacher, clock):
        self.rng, self.teacher, self.clock, self.origin = rng, teacher, clock, timezone.now()
        self.people = {name: Person(course, name, "student") for name in ("ann", "bo")}
        self.old_forms, self.offline, self.must_be_kept, self.serial = [], {}, set(), 0
        self.tasks, self.items = [rules.Task(self.people, timed) for timed in (False, True)], {}
        homework = {"attempts": rules.ATTEMPTS, "late_steps": [[1, rules.LATE_PERCENT]]}
        exam = {"minutes": rules.MINUTES, "verdict_release": "on_close"}
        for task in self.tasks:
            dates = {"due_at": self.moment(rules.DUE), "published_at": self.origin - timedelta(days=1)}
            assignment = course.assignments.create(title="Set", **dates, **exam if task.timed else homework)
            revision = Revision.of("tests/random", file_with(task.keys))
            self.items[task] = assignment.items.create(revision=revision, position=1, points=2)

    @property
    def now(self):
        return (timezone.now() - self.origin).total_seconds()

    def moment(self, seconds):
        return self.origin + timedelta(seconds=seconds)

    def pick(self, timed=None):
        task = self.rng.choice(self.tasks) if timed is None else self.tasks[timed]
        name = self.rng.choice(list(self.people))
        return task, task.students[name], self.people[name], self.items[task], self.rng.choice("yz")

    def text(self, task, person, item, part):
        """Often right, and sometimes unreadable. In an exam no two are alike, so that each can be traced."""
        self.serial += 1
        multiple = self.rng.choice([*MULTIPLES, task.keys[part], task.keys[part], None])
        if multiple is None:
            return rules.Text(f"?{self.serial}", None)
        value = multiple * int(work_for(person.enrolment, item).variant.givens["a"])
        return rules.Text(f"{value}.000{self.serial:04}" if task.timed else str(value), multiple)

    def origin_of(self, person, item, part, page):
        """As a page that has just been loaded would report its typing."""
        known = work_for(person.enrolment, item).edits.get(part, {"at": 0})["at"]
        return {f"at-{part}": max(milliseconds(timezone.now()), known + 1), f"page-{part}": page}

    def draft(self, person, item, data):
        return person.client.post(reverse("problem_draft", args=[item.assignment_id, item.pk]), data).status_code == 200

    def their_page(self, person, item):
        return Tab(self.teacher, reverse("student_work", args=[item.assignment_id, person.enrolment.pk]))

    def start(self):
        _, student, person, item, _ = self.pick(timed=True)
        person.client.post(item.assignment.get_absolute_url())
        student.start(self.now)

    def send(self):
        task, student, person, item, part = self.pick()
        text = self.text(task, person, item, part)
        accepted = "notice error" not in person.send(item, **{part: text.typed})
        assert accepted == student.send(part, text, self.now)
        if accepted and not student.parts[part].draft:  # over a draft, unreadable text is only more typing
            self.must_be_kept.add(text.typed)

    def type(self):
        task, student, person, item, part = self.pick(timed=True)
        text = self.text(task, person, item, part)
        data = {f"part-{part}": text.typed, f"confirmed-{part}": 1} | self.origin_of(person, item, part, "live")
        assert self.draft(person, item, data) == student.type(part, text, self.now)

    def be_caught_typing(self):
        task, student, person, item, part = self.pick(timed=True)
        if student.can_answer(self.now) and self.now < student.ends_at - 5 and self.rng.random() < 0.3:
            self.pass_time(student.ends_at - 5 - self.now)
            text = self.text(task, person, item, part)
            assert self.draft(person, item, {f"part-{part}": text.typed})
            student.be_caught(part, text, self.now)
            if text.multiple:
                self.must_be_kept.add(text.typed)
            self.pass_time(5)

    def type_offline(self):
        task, student, person, item, part = self.pick(timed=True)
        if student.can_answer(self.now) and (student, part) not in self.offline:
            text = self.text(task, person, item, part)
            data = {f"part-{part}": text.typed, f"confirmed-{part}": 1} | self.origin_of(person, item, part, "offline")
            self.offline[student, part] = (person, item, data, text, student.parts[part].edits)

    def reconnect(self):
        for (student, part), (person, item, data, text, edits) in self.offline.items():
            is_newest, is_open = student.parts[part].edits == edits, student.can_answer(self.now)
            assert self.draft(person, item, data) == is_open
            if is_newest and is_open:
                student.type(part, text, self.now)
            else:
                self.must_be_kept.add(text.typed)
        self.offline.clear()

    def hand_in(self):
        _, student, person, item, _ = self.pick(timed=True)
        if student.can_answer(self.now):
            person.client.post(item.assignment.get_absolute_url(), {"action": "hand-in"})
            student.handed_in = True

    def pass_time(self, seconds=None):
        self.clock(seconds=self.rng.choice([60, 300, 1200]) if seconds is None else seconds)
        self.sweep()

    def set_the_clock_back(self):
        self.reconnect()
        for name, person in self.people.items():
            person.page(person.enrolment.course.get_absolute_url())
            for task in self.tasks:
                task.students[name].look(self.now)
        self.clock(seconds=-self.rng.choice([30, 120, 900]))

    def close(self):
        task, _, _, item, _ = self.pick()
        if self.now > rules.DUE / 2 and task.closed_at is None and self.now < task.runs_out_at:
            self.teacher.client.post(reverse("builder", args=[item.assignment_id]), {"action": "close"})
            task.closed_at = self.now

    def extend(self):
        _, student, person, item, _ = self.pick()
        until = max(self.now, rules.DUE) // 60 * 60 + self.rng.choice([1200, 3000])
        if student.task.closed_at is None or until > student.task.closed_at:
            local = self.moment(until).astimezone(item.assignment.course.zone)
            url = reverse("student_work", args=[item.assignment_id, person.enrolment.pk])
            self.teacher.client.post(url, {"action": "extend", "due_at": f"{local:%Y-%m-%dT%H:%M}"})
            student.extension = until

    def add_minutes(self):
        _, student, person, item, _ = self.pick(timed=True)
        if student.can_answer(self.now):
            self.their_page(person, item).send(("action", "add-minutes"), minutes=10)
            student.added += 600

    def open_an_override(self):
        _, student, person, item, part = self.pick()
        work_for(person.enrolment, item)
        page, shown = self.their_page(person, item), student.parts[part].override
        percent = self.rng.choice([0, 40, 100, None, None])

        def send(is_fresh):
            after = page.send(("part", part), action="override", percent="" if percent is None else percent, reason="A")
            saved = "othing was saved" not in after.text
            assert saved or not is_fresh
            assert not saved or student.parts[part].override == shown
            if saved:
                student.parts[part].override = None if percent is None else percent / 100

        self.now_or_later(send)

    def open_put_right(self):
        task, _, _, item, part = self.pick()
        page, shown = Tab(self.teacher, reverse("correct", args=[item.assignment_id, item.pk])), task.keys
        keys = shown | {part: self.rng.choice([m for m in MULTIPLES if m != shown[part]])}
        keep = self.rng.random() < 0.6

        def send(_):
            preview = page.send("reason", reason="A slip", text=file_with(keys).text)
            assert ("othing was saved" in preview.text) == (task.keys != shown)
            if task.keys == shown:
                offered = "Let scores fall" in preview.text
                preview.send(("confirm", "yes"), **{"allow_losses": "on"} if offered and not keep else {})
                assert offered == task.correct(keys, keep)

        self.now_or_later(send)

    def now_or_later(self, send):
        if self.rng.random() < 0.6:
            send(True)
        else:
            self.old_forms.append(send)

    def send_an_old_form(self):
        if self.old_forms:
            self.old_forms.pop(0)(False)

    def lift_floors(self):
        task, _, _, item, _ = self.pick()
        if holding := [student for student in task.students.values() if student.is_held_up]:
            Tab(self.teacher, reverse("floors", args=[item.assignment_id])).send(("action", "all")).send(
                ("action", "lift")
            )
            for student in holding:
                student.lift_floors()

    def sweep(self):
        exams.submit_expired_drafts()
        run_worker()
        for student in self.tasks[True].students.values():
            self.must_be_kept |= student.collect(self.now)

    def check(self):
        stored = {(s.assignment_id, s.enrolment_id): s.points for s in Score.objects.all()}
        for task, item in self.items.items():
            for name, person in self.people.items():
                points = float(stored.get((item.assignment_id, person.enrolment.pk), 0))
                assert points == pytest.approx(task.students[name].points), (name, task.timed)
        kept = {text for answers in Submission.objects.values_list("answers", flat=True) for text in answers.values()}
        assert self.must_be_kept <= kept | set(SetAside.objects.values_list("text", flat=True))


ACTIONS = {
    Driver.start: 3,
    Driver.send: 12,
    Driver.type: 5,
    Driver.type_offline: 3,
    Driver.reconnect: 2,
    Driver.be_caught_typing: 2,
    Driver.hand_in: 0.3,
    Driver.pass_time: 3,
    Driver.set_the_clock_back: 1.5,
    Driver.close: 0.7,
    Driver.extend: 1,
    Driver.add_minutes: 1,
    Driver.open_an_override: 1.5,
    Driver.open_put_right: 4,
    Driver.send_an_old_form: 2,
    Driver.lift_floors: 1,
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("KINGPOST_RANDOM_COURSES", "3"))))
def test_every_score_follows_the_rules_and_no_acknowledged_answer_is_lost(seed, clock, course, teacher):
    rng = Random(seed)
    driver = Driver(rng, course, teacher, clock)
    for action in rng.choices(list(ACTIONS), list(ACTIONS.values()), k=STEPS):
        print(f"{driver.now:.0f} s: {action.__name__}")
        driver.pass_time(1)
        action(driver)
        driver.sweep()
        driver.check()
    driver.pass_time(24 * 3600)
    driver.check()
