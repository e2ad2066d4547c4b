"""The services of docker-compose.yml with two workers, broken in the middle of marking. All the cases share them."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from threading import Event

import pytest
from redis import Redis

from benchmarks.load import Browser
from tests import compose
from tests.faults import inside
from tests.faults.school import HOMEWORK, KINGPOST, SCRIPTS, school_at
from tests.processes import wait_for

pytestmark = pytest.mark.compose


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with compose.up(tmp_path_factory.mktemp("site"), workers=2, kingpost=KINGPOST) as running:
        yield running


@pytest.fixture(scope="module")
def shared_school(site):
    with school_at(site.url, site.env) as school:
        yield school


@pytest.fixture
def school(site, shared_school):
    """With whatever an earlier case killed started again. A case that fails shows the servers' logs."""
    before = {server: len(server.output()) for server in (site.postgres, site.redis, site.web, *site.workers)}
    for server in before:
        if not server.alive:
            server.start()
    yield shared_school
    shared_school.release()
    for server, start in before.items():
        print(server.command, server.output()[start:], sep="\n")
        assert "deadlock detected" not in server.output()[start:]


@pytest.fixture
def queue(site):
    with Redis.from_url(site.env["REDIS_URL"]) as client:
        yield client


def wait_for_both_workers(school):
    """Each is then in the middle of a batch, or waiting for the other to finish the same one."""
    wait_for(lambda: len(school.held()) + school.do(inside.waiting_for_locks) >= 2, "both workers")


def stop_both_workers(school):
    quiz = school.quiz()
    quiz.start_and_hold()
    wait_for_both_workers(school)
    return quiz


def test_a_worker_is_killed(site, school):
    homework, quiz = school.homework(), school.quiz()
    homework.send_round(0)
    pid = quiz.start_and_hold()
    homework.send_round(1)
    next(worker for worker in site.workers if worker.pid == pid).kill()
    school.release()
    homework.send_round(2)
    quiz.assert_right()
    homework.assert_right()


def test_redis_is_killed_and_comes_back_empty(site, school, queue):
    homework, quiz = school.homework(), stop_both_workers(school)
    homework.send_round(0)
    homework.send_round(1)
    wait_for(lambda: queue.llen("answers"), "hints that will be lost")
    site.redis.kill()
    site.redis.start()
    school.release()
    homework.send_round(2)
    quiz.assert_right()
    homework.assert_right()
    assert_both_workers_recover(site)


def test_students_submit_while_redis_is_down(site, school):
    homework, quiz = school.homework(), stop_both_workers(school)
    site.redis.kill()
    school.release()
    for turn in range(3):
        homework.send_round(turn)
    assert len(homework.ask(inside.waiting)) == sum(map(len, SCRIPTS))
    assert (site.is_healthy("redis"), site.is_healthy("web")) == (False, False)
    site.redis.start()
    quiz.assert_right()
    homework.assert_right()
    assert_both_workers_recover(site)


def test_students_do_not_each_wait_for_a_redis_that_hangs(site, school):
    homework, before = school.homework(), len(site.web.output())
    with site.redis.frozen():
        for turn in range(3):
            homework.send_round(turn)
        # Each of these lines is a request that waited for its time limit.
        assert site.web.output()[before:].count("The queue is out of reach") < sum(map(len, SCRIPTS))
    homework.assert_right()
    assert_both_workers_recover(site)


def test_postgresql_is_restarted(site, school):
    homework = school.homework()
    homework.send_round(0)
    quiz = stop_both_workers(school)
    homework.send_round(1)
    site.postgres.kill(signal.SIGQUIT)  # as in a crash: every transaction is cut off, and the log is replayed
    school.release()
    with pytest.raises(AssertionError, match=": 500"):
        homework.students[-1].send(2)
    assert (site.is_healthy("postgres"), site.is_healthy("web")) == (False, False)
    site.postgres.start()
    homework.send_round(2)
    quiz.assert_right()
    homework.assert_right()
    assert_both_workers_recover(site)


def test_a_task_is_delivered_to_both_workers_and_again_afterwards(school, queue):
    homework = school.homework()
    school.hold(homework.students)
    homework.send_round(0)
    homework.ask(inside.deliver, 2)
    wait_for_both_workers(school)
    school.release()
    for turn in (1, 2):
        homework.send_round(turn)
        homework.ask(inside.deliver, 3)
    wait_for(lambda: not queue.llen("answers"), "the queue to empty")
    homework.assert_right()


@pytest.mark.parametrize("where", ["grader", "scoring"])
def test_an_answer_that_raises_stays_pending_and_holds_up_no_other(school, where):
    quiz = school.quiz(10)
    unlucky = quiz.students[2]
    store, damaged, whole = {
        "grader": (inside.store_key, "damaged", 2 * unlucky.number),
        "scoring": (inside.store_kept_credit, {"y": "damaged"}, {}),
    }[where]
    school.do(store, unlucky.variant, damaged)
    quiz.ask(inside.mark_in_bulk)
    wait_for(lambda: all(quiz.ask(inside.waiting)), "the others to be marked")
    (fault,) = quiz.ask(inside.waiting)
    assert quiz.ask(inside.marks)[unlucky.variant] == [(unlucky.text(2), [], 0)]
    assert [variant for variant, (_, pending) in quiz.ask(inside.scores).items() if pending] == [unlucky.variant]
    page, cookies = quiz.ask(inside.review_page)
    shown = Browser(school.url, cookies).request(page)
    assert "The grader failed on these" in shown
    assert fault.split(":")[0] in shown
    school.do(store, unlucky.variant, whole)
    quiz.assert_right()


def test_racing_submissions_gain_no_attempt(school):
    problem, multiples = school.problem(4, **HOMEWORK), (3, 4, 5, 2, 6, 7, 8, 9)
    with ThreadPoolExecutor(len(multiples)) as pool:
        for student in problem.students:
            list(pool.map(student.send, multiples))
    problem.wait_until_marked()
    marks, scores, left = (problem.ask(what) for what in (inside.marks, inside.scores, inside.attempts_left))
    for student in problem.students:
        stored = marks[student.variant]
        assert sorted(stored) == sorted(
            (student.text(m), ["correct" if m == 2 else "incorrect"], 0) for m in student.acknowledged
        )
        place = next((n for n, (text, *_) in enumerate(stored[:3]) if text == student.text(2)), None)
        points, attempts = {0: (1, 2), 1: (0.75, 1), 2: (0.5, 0), None: (0, 0)}[place]
        assert (scores[student.variant], left[student.variant]) == ((points, False), attempts)


def test_regrades_that_race_with_students_and_workers_leave_only_marks_under_the_last_key(school):
    problem, done = school.problem(6, key=3, attempts=None), Event()

    def keep_sending(student):
        """Their answers pass through each small key, but the first student never sends the last one."""
        for multiple in count(3 if student is problem.students[0] else 2):
            if done.wait(0 if student.send(multiple) else 0.1):
                return

    with ThreadPoolExecutor(len(problem.students)) as pool:
        sending = [pool.submit(keep_sending, student) for student in problem.students]
        try:
            for key in (1000, 3, 2000, 4, 3000, 5, 4000, 2):
                sent = sum(len(student.acknowledged) for student in problem.students)
                problem.ask(inside.regrade, key)
                if key >= 1000:  # nobody has that right, so every part is open again
                    wait_for(lambda sent=sent: sum(len(s.acknowledged) for s in problem.students) > sent + 3, "answers")
        finally:
            done.set()
    for future in sending:
        future.result()
    problem.wait_until_marked()
    marks = problem.ask(inside.marks)
    for student in problem.students:
        assert [(text, verdicts) for text, verdicts, _ in marks[student.variant]] == [
            (student.text(m), ["correct" if m == 2 else "incorrect"]) for m in student.acknowledged
        ]
    assert problem.ask(inside.scores) == {s.variant: (float(2 in s.acknowledged), False) for s in problem.students}


def test_changes_by_staff_at_the_same_time_do_not_deadlock(site, school):
    problem, before = school.problem(3, attempts=None), site.postgres.output().count("deadlock detected")
    assert all(student.send(5) for student in problem.students)
    assert min(problem.ask(inside.act_as_staff, 3)) >= 1
    problem.wait_until_marked()
    assert site.postgres.output().count("deadlock detected") == before


def test_a_students_answer_does_not_wait_for_a_long_bulk_job(school):
    problem, quiz = school.problem(1), school.quiz(80)
    school.hold(quiz.students)
    quiz.ask(inside.mark_in_bulk)
    school.wait_until_held()
    assert problem.students[0].send(2)
    school.release(quiz.students[:50])  # a worker that came to the rest first would never reach the answer
    problem.assert_marked_once()
    assert len(quiz.ask(inside.waiting)) >= 30
    school.release()
    quiz.assert_right()


def age_pulses(site):
    for number in range(len(site.workers)):
        *_, file = site.for_worker(number, site.services["worker"]["command"])
        wait_for(Path(file).exists, "a first pulse")
        os.utime(file, (time.time() - 61,) * 2)


def assert_both_workers_recover(site):
    age_pulses(site)
    wait_for(lambda: site.is_healthy("worker", 0) and site.is_healthy("worker", 1), "both workers to be healthy")


def test_a_worker_that_has_stopped_consuming_is_unhealthy(site, school, queue):
    assert all(map(site.is_healthy, ("web", "postgres", "redis")))
    quiz = stop_both_workers(school)
    age_pulses(site)
    wait_for(lambda: sum(queue.llen(key) > 1 for key in queue.keys("pulse-*")) >= 2, "more sweeps")
    assert (site.is_healthy("worker", 0), site.is_healthy("worker", 1)) == (False, False)
    school.release()
    quiz.assert_right()
    assert_both_workers_recover(site)


def test_a_worker_that_has_stopped_sweeping_is_unhealthy(site, school):
    def let_sweeps_fail(times):
        for worker, before in [(worker, len(worker.output())) for worker in site.workers]:
            wait_for(lambda w=worker, n=before: w.output()[n:].count("The sweep failed") >= times, "failed sweeps")

    site.postgres.kill(signal.SIGINT)
    let_sweeps_fail(2)
    age_pulses(site)
    let_sweeps_fail(6)
    assert (site.is_healthy("worker", 0), site.is_healthy("worker", 1)) == (False, False)
    site.postgres.start()
    assert_both_workers_recover(site)
