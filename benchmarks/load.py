"""A deadline rush and the start of an exam, over HTTP. `python -m benchmarks.load rush|deadline|exam`"""

import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from random import Random
from typing import Any
from urllib.parse import urlencode, urlsplit

from benchmarks.site import PASSWORD, make_class, site, typed, wait_until_marked

STUDENTS, SECONDS = 300, 60


class Browser:
    def __init__(self, url: str, cookies: dict[str, str] | None = None) -> None:
        self.host, self.cookies = urlsplit(url).netloc, cookies or {}

    def request(self, path: str, form: dict[str, str] | None = None, **headers: str) -> str:
        """Follows redirects."""
        headers |= {"Cookie": "; ".join(map("=".join, self.cookies.items()))}
        body = None
        if form is not None:
            body = urlencode(form | {"csrfmiddlewaretoken": self.cookies["kingpost_csrf"]})
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection = HTTPConnection(self.host, timeout=120)
        connection.request("GET" if form is None else "POST", path, body, headers)
        response = connection.getresponse()
        page = response.read().decode()
        connection.close()
        for header in response.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: morsel.coded_value for name, morsel in SimpleCookie(header).items()}
        assert response.status in (200, 302), f"{path}: {response.status}"
        return self.request(response.headers["Location"]) if response.status == 302 else page


def _with_problems_open(url: str, assignment: Any, students: list[Any], rng: Random) -> list[tuple[Browser, Any, Any]]:
    """In a random order, each student's browser with each problem and their numbers for it."""
    from django.test import Client

    from courses.answering.submitting import work_for

    sends, items = [], list(assignment.items.all())
    for student in students:
        (client := Client()).force_login(student.user)
        cookies = {"kingpost_session": client.cookies["kingpost_session"].value, "kingpost_csrf": "b" * 32}
        sends += [(Browser(url, cookies), item, work_for(student, item).variant.instance) for item in items]
    rng.shuffle(sends)
    for browser, item, _ in sends[:30]:  # students have their problems open before they answer
        browser.request(item.get_absolute_url())
    return sends


def rush(rate: int, workers: int) -> str:
    """Submissions arrive at random moments, whether or not the earlier ones have been answered."""
    with site(workers) as running:
        from grading.models import Submission

        assignment, students = make_class(STUDENTS, 3)
        sends = _with_problems_open(running.url, assignment, students, rng := Random(0))
        plan = [(*send, slips) for slips in (2, 0) for send in sends][: rate * SECONDS]

        def submit(due: float, index: int) -> float:
            browser, item, instance, slips = plan[index]
            form = {f"part-{part}": text for part, text in typed(instance, slips).items()}
            page = browser.request(item.get_absolute_url(), form, **{"HX-Request": "true"})
            while poll := re.search(r'hx-get="(.*?)" hx-trigger="every (\d+)ms"', page):
                time.sleep(int(poll[2]) / 1000)
                page = browser.request(poll[1])
            assert re.search("badge (correct|incorrect)", page)
            return time.monotonic() - due

        with ThreadPoolExecutor(400) as pool:
            start, sent = time.monotonic(), []
            for index, moment in enumerate(sorted(rng.uniform(0, SECONDS) for _ in plan)):
                time.sleep(max(start + moment - time.monotonic(), 0))
                sent.append(pool.submit(submit, start + moment, index))
        waits = sorted(future.result() * 1000 for future in sent)
        wait_until_marked(60)
        lost = len(plan) - Submission.objects.filter(marks__isnull=False).distinct().count()
        return (
            f"{rate} a second for {SECONDS} s on {'PostgreSQL and Redis' if workers else 'the embedded default'}: "
            f"half show their verdict in {waits[len(waits) // 2]:.0f} ms "
            f"and 95% in {waits[len(waits) * 95 // 100]:.0f} ms; "
            f"{lost} lost; {running.output().count('database is locked')} locked"
        )


def deadline(rate: int, workers: int) -> str:
    """More submissions than the site can take, sent until a second before it closes."""
    with site(workers) as running:
        from django.utils import timezone

        from courses.scoring.lateness import DUE_MINUTE

        assignment, students = make_class(STUDENTS, 3)
        sends = _with_problems_open(running.url, assignment, students, Random(0))
        lasts = len(sends) / rate
        assignment.due_at = timezone.now() + timedelta(seconds=lasts + 1) - DUE_MINUTE
        assignment.save()

        def submit(browser: Browser, item: Any, instance: Any) -> bool:
            form = {f"part-{part}": text for part, text in typed(instance, 0).items()}
            return "not accepted" in browser.request(item.get_absolute_url(), form, **{"HX-Request": "true"})

        with ThreadPoolExecutor(len(sends)) as pool:
            start, sent = time.monotonic(), []
            for index, send in enumerate(sends):
                time.sleep(max(start + index / rate - time.monotonic(), 0))
                sent.append(pool.submit(submit, *send))
        return (
            f"{len(sends)} at {rate} a second up to a deadline: {sum(future.result() for future in sent)} refused as "
            f"late; the last was answered {time.monotonic() - start - lasts - 1:.0f} s after it"
        )


def exam(workers: int) -> str:
    with site(workers) as running:
        assignment, students = make_class(STUDENTS, 5, minutes=60, verdict_release="on_close")

        def sit(username: str) -> None:
            browser = Browser(running.url)
            browser.request("/sign-in/")
            browser.request("/sign-in/", {"username": username, "password": PASSWORD})
            browser.request(assignment.course.get_absolute_url())
            browser.request(assignment.get_absolute_url())
            assert "<svg" in browser.request(assignment.get_absolute_url(), {})

        start = time.monotonic()
        with ThreadPoolExecutor(STUDENTS) as pool:
            list(pool.map(sit, [student.user.username for student in students]))
        where = "PostgreSQL and Redis" if workers else "the embedded default"
        return f"{STUDENTS} sign in at once and open their first problem, on {where}: {time.monotonic() - start:.1f} s"


if __name__ == "__main__":
    runs = {
        "rush": lambda: rush(30, 1),
        "embedded-rush": lambda: rush(10, 0),
        "deadline": lambda: deadline(60, 1),
        "exam": lambda: exam(1),
        "embedded-exam": lambda: exam(0),
    }
    print(runs[sys.argv[1]]())
