"""Typing in a timed exam: from two pages, unreadable, and caught by the end."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.answering import exams
from courses.answering.edits import milliseconds
from courses.models import SetAside
from grading.models import Submission
from tests.courses.conftest import change, run_worker
from tests.courses.forms import Tab


class Sitter:
    """Types into part (a), as a page's script reports it."""

    def __init__(self, person, item, clock):
        self.person, self.item, self.clock = person, item, clock
        self.exam, self.started_at = item.assignment, timezone.now()

    def edit(self, text, page="A", base=None, confirmed=False):
        self.clock(milliseconds=100)
        edit = {"part-sigma_h": text, "at-sigma_h": milliseconds(timezone.now()), "page-sigma_h": page}
        return edit | ({} if base is None else {"base-sigma_h": base}) | ({"confirmed-sigma_h": 1} if confirmed else {})

    def save(self, edit):
        return self.person.client.post(reverse("problem_draft", args=[self.exam.pk, self.item.pk]), edit | {"notes": 1})

    def type(self, text, **how):
        return self.save(self.edit(text, **how))

    def send(self, text, **how):
        self.person.client.post(self.item.get_absolute_url(), self.edit(text, **how))

    def wait_until(self, seconds_left):
        self.clock(seconds=3600 - seconds_left - (timezone.now() - self.started_at).total_seconds())

    def tab(self):
        return Tab(self.person, self.item.get_absolute_url())

    def ending(self):
        """The answer that counts once the time is up, and what was set aside."""
        self.wait_until(0)
        exams.submit_expired_drafts()
        run_worker()
        counted = Submission.objects.filter(marks__part="sigma_h", marks__verdict__in=("correct", "incorrect")).last()
        return counted and counted.answers["sigma_h"], dict(SetAside.objects.values_list("text", "reason"))


@pytest.fixture
def sitter(clock, student, assignment, item):
    now = timezone.now()
    change(assignment, minutes=60, verdict_release="on_close", due_at=now + timedelta(hours=2), published_at=now)
    student.client.post(assignment.get_absolute_url(), follow=True)
    return Sitter(student, item, clock)


def test_an_unreadable_draft_is_flagged_at_its_field_in_the_overview_and_on_handing_in(sitter, student):
    before = Tab(student, sitter.exam.get_absolute_url())
    assert 'class="unread"' in sitter.type("58.1").json()["notes"]["sigma_h"]
    assert 'class="unread"' in sitter.tab().text
    held_back = before.send(("action", "hand-in"))
    assert "not handed in yet" in held_back.text
    assert "Problem 1 (a)</a> cannot be read" in held_back.text
    assert "Answer 1 (a) cannot be read." in held_back.text
    assert "Your exam has ended" in held_back.send(("action", "hand-in")).text


def test_typing_that_was_offline_does_not_replace_what_came_after_it(sitter):
    offline = sitter.edit("11 MPa", base="")
    sitter.send("99 MPa", page="B", base="")
    reply = sitter.save(offline).json()
    assert reply["conflicts"] == ["sigma_h"]
    assert 'data-saved="99 MPa"' in reply["notes"]["sigma_h"]
    assert "<code>11 MPa</code>" in sitter.tab().text
    assert sitter.ending() == ("99 MPa", {"11 MPa": "older"})


def test_newer_typing_wins_and_says_what_it_replaced_unseen(sitter):
    sitter.type("99 MPa", page="B", base="")
    assert sitter.type("11 MPa", base="").json()["conflicts"] == ["sigma_h"]
    assert sitter.save({"dismiss": SetAside.objects.get().pk}).json()["conflicts"] == []
    assert sitter.ending() == ("11 MPa", {"99 MPa": "replaced"})


def test_one_page_s_requests_may_cross_or_lose_their_replies(sitter):
    first, second, third = (sitter.edit(text, base="") for text in ("7 MPa", "77 MPa", "777 MPa"))
    for edit in (first, third, second):
        sitter.save(edit)
    assert sitter.ending() == ("777 MPa", {})


@pytest.mark.parametrize("newer", ["sent", "typed"])
def test_save_answers_in_an_old_tab_does_not_send_its_old_draft(sitter, newer):
    sitter.type("11 MPa")
    old = sitter.tab()
    (sitter.send if newer == "sent" else sitter.type)("99 MPa", page="B", base="11 MPa")
    assert "<code>11 MPa</code>" in old.send("part-sigma_h").text
    assert sitter.ending() == ("99 MPa", {"11 MPa": "older"})


def test_save_answers_after_a_reload_sends_the_draft(sitter):
    sitter.type("11 MPa")
    sitter.tab().send("part-sigma_h")
    assert Submission.objects.get().answers == {"sigma_h": "11 MPa"}


def test_typing_still_wins_after_the_clock_is_set_back(sitter, clock):
    clock(minutes=10)
    sitter.type("11 MPa")
    known = milliseconds(timezone.now())
    clock(minutes=-5)
    sitter.save(sitter.edit("99 MPa", page="B", base="11 MPa") | {"at-sigma_h": known + 1})
    assert sitter.ending() == ("99 MPa", {})


# What was done early on; what was typed in the last seconds; what then counts; and what staff are shown.
# A text that begins with > was sent, and one that ends with ! was confirmed by leaving the field.
ENDINGS = [
    (["78.750 MPa"], ["78.750 MP", "78.750 M"], "78.750 MPa", {}),
    ([], ["78.750 MPa", "78.750 M"], "78.750 MPa", {}),
    ([">105 MPa"], ["10 MPa", "1 MPa"], "105 MPa", {"1 MPa": "unconfirmed"}),
    ([">105 MPa"], ["1 MPa", " MPa"], "105 MPa", {"1 MPa": "unconfirmed"}),
    ([">105 MPa"], ["110 MPa!"], "110 MPa", {}),
    ([">105 MPa"], [">110 MPa"], "110 MPa", {}),
    ([">105 MPa"], ["1 MPa", "105 MPa"], "105 MPa", {}),
    ([">105 MPa", "110 MPa"], [], "110 MPa", {}),
    ([">105 MPa", "110 MPa"], ["1 MPa"], "110 MPa", {"1 MPa": "unconfirmed"}),
    (["105 MPa!"], ["1 MPa"], "105 MPa", {"1 MPa": "unconfirmed"}),
    (["105 MPa"], ["110 MPa"], "110 MPa", {"105 MPa": "edited"}),
    (["105 MPa"], [""], "105 MPa", {}),
    (["105 MPa"], ["", "11"], "105 MPa", {}),
    (["105 MPa"], ["!"], None, {}),
    (["105 MPa", ""], [], None, {}),
    (["105 MPa!", "!"], ["110 MPa"], "110 MPa", {}),
    (["78.750 MPa", ">78.750 M"], [], "78.750 MPa", {}),
    ([">105"], ["105 MPa"], "105 MPa", {}),
]


@pytest.mark.parametrize(("early", "last", "counts", "shown"), ENDINGS)
def test_what_counts_when_the_time_runs_out(sitter, early, last, counts, shown):
    for texts in (early, last):
        for text in texts:
            if text.startswith(">"):
                sitter.send(text[1:])
            else:
                sitter.type(text.removesuffix("!"), confirmed=text.endswith("!"))
        sitter.wait_until(3)
    assert sitter.ending() == (counts, shown)
    assert not sitter.person.enrolment.scores.get().pending


def test_handing_in_confirms_the_last_edit(sitter):
    sitter.send("105 MPa")
    sitter.type("110 MPa")
    sitter.person.client.post(sitter.exam.get_absolute_url(), {"action": "hand-in"})
    assert sitter.ending() == ("110 MPa", {})


def test_staff_see_the_unconfirmed_edit_and_typing_that_came_too_late(sitter, course, teacher, student):
    sitter.send("105 MPa")
    offline = sitter.edit("<b>77</b> MPa")
    sitter.wait_until(2)
    sitter.type("1 MPa")
    sitter.ending()
    assert sitter.save(offline).json() == {"refusal": "Your time is up.", "kept": True}
    assert sitter.ending()[0] == "105 MPa"
    assert "arrived after your time had ended" in student.page(sitter.exam.get_absolute_url())
    review = Tab(teacher, reverse("review", args=[course.pk]))
    theirs = teacher.page(reverse("student_work", args=[sitter.exam.pk, student.enrolment.pk]))
    for page in (review.text, theirs):
        assert "<code>1 MPa</code>" in page
        assert "<code>&lt;b&gt;77&lt;/b&gt; MPa</code>" in page
    assert "<code>1 MPa</code>" not in review.send("typing").text


def test_a_browser_is_not_told_to_forget_another_account_s_typing(sitter):
    assert sitter.save(sitter.edit("5 MPa") | {"work": 10**6}).json()["kept"] is False
