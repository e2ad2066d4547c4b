"""A problem with a wrong key, for the tests of corrections."""

import html
import re

from django.urls import reverse

from courses.answering.submitting import work_for
from tests.courses.conftest import run_worker
from tests.courses.forms import Tab
from tests.problems import problem, step

RIGHT = problem(step("y", "2 * a"), step("z", "a + 1"), given='a = "100..900 step 1"', statement="Take {{ a }}.")
WRONG_KEY = RIGHT.text.replace("2 * a", "3 * a")


def answer(person, item, **multiples):
    a = float(work_for(person.enrolment, item).variant.givens["a"])
    page = person.send(item, **{part: str(multiple * a) for part, multiple in multiples.items()})
    run_worker()
    return page


def put_right(teacher, item, query=""):
    return Tab(teacher, reverse("correct", args=[item.assignment_id, item.pk]) + query)


def preview(teacher, item, **changes):
    return put_right(teacher, item).send("reason", reason="A slip", **changes)


def regrade(tab, **choices):
    """From its preview."""
    after = tab.send(("confirm", "yes"), **choices)
    run_worker()
    return after


def correct(teacher, item, text=RIGHT.text, **more):
    url = reverse("correct", args=[item.assignment_id, item.pk])
    return teacher.client.post(url, {"reason": "A slip", "text": text.replace("\n", "\r\n")} | more)


def confirm(teacher, preview, **choices):
    """As the page's own form would."""
    hidden = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', preview.text)
    form = {name: html.unescape(value) for name, value in hidden} | {"confirm": "yes", "refund": "on"} | choices
    assert teacher.client.post(preview.request["PATH_INFO"], form).status_code == 302
    run_worker()
