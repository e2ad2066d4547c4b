"""A real site for a benchmark to load: its own servers on loopback, and a class to use it."""

import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django

from tests import processes

CORE = (
    "trusses/side-loaded-truss",
    "torsion/power-shaft",
    "beam-design/timber-beam",
    "pressure-vessels/air-receiver",
    "failure/ductile-bracket",
    "torsion/stepped-shaft",
    "trusses/footbridge-sections",
    "beam-design/cast-iron-tee",
)
PASSWORD = "a long benchmark"


@dataclass
class Site:
    url: str
    output: Any  # a function that gives the web server's log
    workers: list[subprocess.Popen[bytes]]

    @property
    def worker_megabytes(self) -> float:
        """The most that any has held."""
        lines = (line for w in self.workers for line in Path(f"/proc/{w.pid}/status").read_text().splitlines())
        return max(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


@contextmanager
def site(workers: int) -> Iterator[Site]:
    """With no workers it is the embedded default. This process is set up to use the same database."""
    with ExitStack() as stack:
        more = {}
        if workers:
            more["DATABASE_URL"] = stack.enter_context(processes.postgresql(durable=True))
            more["REDIS_URL"] = stack.enter_context(processes.redis(processes.free_port()))
        env = processes.environment(stack.enter_context(TemporaryDirectory()), **more)
        url, output = stack.enter_context(processes.site(env))
        started = [
            subprocess.Popen([*processes.COMMAND, "worker"], env=env, stdout=subprocess.PIPE) for _ in range(workers)
        ]
        for worker in started:
            stack.callback(worker.wait)
            stack.callback(worker.terminate)
            assert worker.stdout
            worker.stdout.readline()
        os.environ.clear()
        os.environ.update(env, DJANGO_SETTINGS_MODULE="kingpost.settings.site")
        django.setup()
        from django.db import connection

        stack.callback(connection.close)
        yield Site(url, output, started)


def make_class(size: int, problems: int, **settings: Any) -> tuple[Any, list[Any]]:
    """A published assignment, and its students."""
    from django.contrib.auth.hashers import make_password

    from courses.assignments import building
    from courses.models import Course, Enrolment, User

    course, password = Course.objects.create(title="Benchmark", time_zone="UTC"), make_password(PASSWORD)
    users = User.objects.bulk_create(User(username=f"student{n}", password=password) for n in range(size))
    students = Enrolment.objects.bulk_create(Enrolment(course=course, user=user, role="student") for user in users)
    assignment = course.assignments.create(title="Benchmark", **settings)
    for slug in CORE[:problems]:
        building.add_problem(assignment, slug)
    building.publish(assignment)
    return assignment, students


def typed(instance: Any, slips: int) -> dict[str, str]:
    """Every part answered, the last so many of them wrongly."""
    from bank.units.quantity import Quantity

    names = list(instance.problem.parts)
    factors = dict.fromkeys(names[max(len(names) - slips, 0) :], 1.17 + slips / 10)
    return {n: Quantity.rounded(instance.key[n] * factors.get(n, 1), instance.unit(n)).spelling for n in names}


def wait_until_marked(seconds: float) -> None:
    from grading.models import MarkRequest

    deadline = time.monotonic() + seconds
    while MarkRequest.objects.exists():
        assert time.monotonic() < deadline, "marking did not finish"
        time.sleep(0.25)
