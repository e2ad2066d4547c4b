"""The commands that an operator runs, as real processes."""

import json
import sqlite3
from contextlib import closing
from urllib.error import HTTPError

import pytest

from tests import processes
from tests.demo import ELSEWHERE, demo_data

SUBMIT = """
from django.utils import timezone
from courses.answering import submitting
from courses.assignments import building
course = Course.objects.create(title="Strength", time_zone="UTC")
student = course.enrolments.create(user=User.objects.create(username="student"), role="student")
assignment = course.assignments.create(title="Homework", published_at=timezone.now())
work = submitting.work_for(student, building.add_problem(assignment, "torsion/power-shaft"))
submitting.submit(work, {"T": "1 N m"}, timezone.now())
MarkRequest.objects.update(queue_after=timezone.now())
"""

SHOWN_OFF = [
    *(f"courses_{table}" for table in ("category", "section", "extension", "sitting")),
    "courses_enrolment where role = 'assistant'",
    "courses_markquery where replied_at is null",
    "courses_assignment where minutes and due_at > datetime('now')",
    "courses_assignment where id = 8 and not graded",
    "grading_submission join courses_work using (variant_id) "
    "where item_id = 1 and received_at > (select due_at from courses_assignment where id = 1)",
    *(f"grading_mark where verdict = 'correct' and part = '{part}'" for part in ("V", "fibre", "d")),
]


def query(path, sql):
    with closing(sqlite3.connect(path, timeout=30)) as database:
        return database.execute(sql).fetchall()


@pytest.mark.slow
def test_the_demo_keeps_to_itself_and_the_real_site_starts_empty(tmp_path_factory):
    env = processes.environment(tmp_path := demo_data(tmp_path_factory))
    with processes.site(env | ELSEWHERE, "demo") as (url, output):
        assert all(word in output() for word in ("instructor", "student01", "kingpost-demo"))
        demo = tmp_path / "demo" / "demo.sqlite3"
        assert query(demo, "select count(*) from courses_enrolment where role = 'student'") == [(30,)]
        assert {"correct", "carried", "incorrect"} <= {v for (v,) in query(demo, "select verdict from grading_mark")}
        assert [rows for rows in SHOWN_OFF if query(demo, f"select count(*) from {rows}") == [(0,)]] == []

        # Quiz 2 is left for the visitor to mark. A command in another process does it here.
        marking = processes.run(env, "mark", "3", "--settings", "kingpost.settings.demo")
        (count,) = query(demo, "select max(total) from grading_bulkjob where id = 2")[0]
        assert marking.stdout.endswith(f"Marked {count} of {count} submissions.\n")
        assert count > 40
        assert query(demo, "select count(*) from courses_score where pending") == [(0,)]

    with processes.site(env) as (url, output):
        assert json.loads(processes.fetch(f"{url}healthz")[1]) == {"database": "ok", "queue": "ok"}
        landed, page = processes.fetch(url)
        assert "/sign-in/" in landed
        assert "kingpost-demo" not in page
        assert query(tmp_path / "kingpost.sqlite3", "select count(*) from courses_user") == [(0,)]
        assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0

        busy = processes.run(env, "serve", "--port", url.split(":")[2].strip("/"))
        assert (busy.returncode, "Choose another port" in busy.stderr) == (1, True)
        assert "too short" in processes.run(env, "instructor", "add", "ann", stdin="short").stderr


@pytest.mark.slow
def test_an_answer_sent_while_redis_is_down_is_marked_when_it_returns(tmp_path):
    port = processes.free_port()
    env = processes.environment(tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}/0")
    with processes.site(env) as (url, _):
        with pytest.raises(HTTPError) as unwell:
            processes.fetch(f"{url}healthz")
        assert (unwell.value.code, json.load(unwell.value)) == (503, {"database": "ok", "queue": "down"})
        submitting = processes.run(env, "shell", "-c", SUBMIT)
        assert (submitting.returncode, "The queue is out of reach" in submitting.stderr) == (0, True)

        with processes.redis(port), processes.running([*processes.COMMAND, "worker"], "is running", env=env):
            marks = "select verdict from grading_mark where part = 'T'"
            assert processes.wait_for(lambda: query(tmp_path / "kingpost.sqlite3", marks), "marks") == [("incorrect",)]
            assert json.loads(processes.fetch(f"{url}healthz")[1])["queue"] == "ok"


def test_the_first_instructor_can_be_created_before_the_first_start(tmp_path):
    assert "There is no site here" in processes.run(processes.environment(tmp_path), "mark").stderr
    done = processes.run(processes.environment(tmp_path), "instructor", "add", "ann", stdin="a long shaft")
    assert (done.returncode, done.stdout) == (0, '"ann" can now sign in and create courses.\n')
