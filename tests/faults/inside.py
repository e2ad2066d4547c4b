"""What the tests do to a running site, and read from it, through its database. These run in a process of their own."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import timedelta
from decimal import Decimal
from itertools import count
from uuid import uuid4

from django.db import close_old_connections, connection
from django.test import Client
from django.utils import timezone

from bank.models import Revision, Variant
from bank.problem_file import load
from courses.answering import submitting
from courses.assignments import adjusting, building, bulk_marking, regrading
from courses.assignments.settings import PointsAndPool, set_points_and_pools
from courses.errors import NotAcceptedError
from courses.models import Course, Item, Score, User, Work
from courses.scoring.records import records
from courses.scoring.scores import Cause
from grading.models import MarkRequest, Submission
from grading.queue import ANSWERS
from grading.tasks import mark_submissions
from tests.problems import problem, step

DOUBLING = problem(step("y", "2 * a"), given='a = "100..900 step 1"', statement="Take {{ a }}.")


def call(function, arguments):
    close_old_connections()  # the database may have been restarted
    return function(*arguments)


def keyed(multiple):
    return load(DOUBLING.text.replace("2 * a", f"{multiple} * a"))


def _join(course, role):
    person = course.enrolments.create(user=User.objects.create(username=uuid4().hex), role=role)
    (client := Client()).force_login(person.user)
    return person, {"kingpost_session": client.cookies["kingpost_session"].value, "kingpost_csrf": "b" * 32}


def set_problem(size, key, settings):
    """A new course with one problem of one point. Gives its id and address, and each student's cookies and numbers."""
    course = Course.objects.create(title="Faults", time_zone="UTC")
    assignment = course.assignments.create(title="Doubling", published_at=timezone.now(), **settings)
    item = assignment.items.create(revision=Revision.of("tests/doubling", keyed(key)), position=1, points=1)
    students = []
    for _ in range(size):
        person, cookies = _join(course, "student")
        variant = submitting.work_for(person, item).variant
        students.append((cookies, variant.pk, int(variant.givens["a"])))
    return item.pk, item.get_absolute_url(), students


def review_page(item):
    course = Item.objects.get(pk=item).assignment.course
    return f"/courses/{course.pk}/review/", _join(course, "instructor")[1]


def submit(answers):
    for variant, text in answers:
        submitting.submit(Work.objects.get(variant=variant), {"y": text}, timezone.now())


def mark_in_bulk(item):
    bulk_marking.mark_in_bulk(Item.objects.get(pk=item).assignment)


def regrade(item, key):
    found = Item.objects.get(pk=item)
    regrading.apply(regrading.Correction(found.assignment, item=found, file=keyed(key)), Cause("A slip"), keep=False)


def act_as_staff(item, seconds):
    """Every kind of change by staff, and students' answers, all at once. Raises the first fault in any."""
    found = Item.objects.get(pk=item)
    students, by = list(found.assignment.course.students), _join(found.assignment.course, "instructor")[0].user
    acts = [
        lambda turn, _: regrade(item, 2 + turn % 2),
        lambda turn, one: adjusting.give_new_variant(students[turn % len(students)], one, by),
        lambda turn, one: adjusting.override(students[turn % len(students)], one, "y", 0.5, "Method", by),
        lambda turn, one: adjusting.extend(one.assignment, students[0], timezone.now() + timedelta(days=1), by),
        lambda turn, one: adjusting.set_full_marks(one, bool(turn % 2), by),
        lambda turn, one: set_points_and_pools(
            one.assignment, {item: PointsAndPool(Decimal(1 + turn % 3), "")}, {}, by
        ),
        lambda turn, one: building.publish(one.assignment),
        lambda turn, one: answer(students[turn % len(students)], one, turn),
    ]

    def answer(student, one, turn):
        with suppress(NotAcceptedError):  # for new numbers, or an override
            submitting.submit(submitting.work_for(student, one), {"y": str(turn)}, timezone.now())

    def repeat(act):
        with closing(connection):
            for turn in count(1):
                act(turn, Item.objects.get(pk=item))
                if time.monotonic() > end:
                    return turn

    end = time.monotonic() + seconds
    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(repeat, acts))


def deliver(item, times):
    ids = list(Submission.objects.filter(variant__work__item=item).values_list("pk", flat=True))
    for _ in range(times):
        mark_submissions.apply_async((ids,), queue=ANSWERS)


def store_key(variant, key):
    Variant.objects.filter(pk=variant).update(key={"y": key})


def store_kept_credit(variant, kept):
    Work.objects.filter(variant=variant).update(kept_parts=kept)


def waiting(item):
    """For each submission that is due for marking, the fault that it has met, if any."""
    return list(MarkRequest.objects.filter(submission__variant__work__item=item).values_list("fault", flat=True))


def marks(item):
    """By variant, each submission in order: its text, its verdicts, and how many marks those replaced."""
    found = {}
    for sent in Submission.objects.filter(variant__work__item=item).prefetch_related("marks"):
        verdicts = [mark.verdict for mark in sent.marks.all() if not mark.replaced_at]
        found.setdefault(sent.variant_id, []).append(
            (sent.answers["y"], verdicts, len(sent.marks.all()) - len(verdicts))
        )
    return found


def scores(item):
    """By variant: the stored points, and whether they are pending."""
    rows = Score.objects.filter(assignment__items=item).values_list("enrolment__work__variant", "points", "pending")
    return {variant: (float(points), pending) for variant, points, pending in rows}


def attempts_left(item):
    return {r.work.variant_id: r.parts["y"].attempts_left for r in records(Work.objects.filter(item=item))}


def waiting_for_locks():
    with connection.cursor() as cursor:
        cursor.execute("select count(*) from pg_stat_activity where wait_event_type = 'Lock'")
        return cursor.fetchone()[0]
