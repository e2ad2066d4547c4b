"""A term, played through the site's own pages from the roster to the LMS's file, with its grades worked by hand."""

import csv
import html
import re
from datetime import datetime
from types import SimpleNamespace
from zoneinfo import ZoneInfo

from django.test import Client
from django.urls import reverse

from bank import catalogue
from courses.answering import exams
from courses.models import Assignment, Course, User
from tests.courses.conftest import RECEIVER, run_worker
from tests.courses.sheets import Preview

ROSTER = """\
Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"Arch, Ada",11,00701,ada,Morning
"Bolt, Ben",12,00702,ben,Morning
"Cable, Cy",13,00703,cy,Evening
"Dowel, Dee",14,00704,dee,Evening
"""
PASSWORDS = {"password1": "a long shaft", "password2": "a long shaft"}
ZONE = "America/New_York"  # whose clocks go forward on 14 March 2027


def answers(client, assignment, **multiples):
    """As multiples of the hoop stress that the student's page leads to. The other two parts are half of it."""
    url = assignment.items.get().get_absolute_url()
    statement = re.sub(r"<.*?>", "", client.get(url).text)
    p, d, t = (float(re.search(rf"{name} = ([\d.]+)", statement)[1]) for name in "pdt")
    return url, {f"part-{part}": f"{multiple * p * d / (2 * t):.4g} MPa" for part, multiple in multiples.items()}


def send(client, assignment, **multiples):
    assert client.post(*answers(client, assignment, **multiples)).status_code == 302
    run_worker()


def test_a_term(db, time_machine):
    def at(day, hour, minute=0):
        time_machine.move_to(datetime(2027, 3, day, hour, minute, tzinfo=ZoneInfo(ZONE)).timestamp(), tick=False)

    at(10, 9)
    staff = Client()
    staff.force_login(User.objects.create(username="teacher", is_instructor=True))
    home = staff.post("/courses/new/", {"title": "Strength", "time_zone": ZONE}).url
    course = Course.objects.get()
    teacher = SimpleNamespace(client=staff, page=lambda url: staff.get(url).text)
    Preview(teacher, reverse("roster_upload", args=[course.pk]), ROSTER).confirm()
    codes = re.findall(
        r"<strong>\w+, (\w+).*?class=\"code\">([\w-]+)",
        staff.post(f"{home}students/invitations/", follow=True).text,
        re.S,
    )
    browsers = {name: Client() for name, _ in codes}
    for name, code in codes:
        browsers[name].post(f"/claim/{code}/", {"username": name, "last_name": name} | PASSWORDS)
    ada, ben, cy, dee = (browsers[name] for name in ("Ada", "Ben", "Cy", "Dee"))
    place = {student.first_name: student.pk for student in course.students}
    cy_details = {"first_name": "Cy", "last_name": "Cable", "role": "student", "student_id": "00703", "username": "cy"}
    staff.post(f"{home}students/{place['Cy']}/", cy_details | {"section_name": "Evening", "extra_time": 50})
    weights = {"new-0-name": "Homework", "new-0-weight": 40, "new-1-name": "Exam", "new-1-weight": 60}
    staff.post(f"{home}categories/", weights)

    def set_work(title, category, points, **settings):
        usual = {"title": title, "units": "si", "marking": "on_submission", "attempts": 3}
        builder = staff.post(
            f"{home}assignments/new/", usual | {"category": course.categories.get(name=category).pk} | settings
        ).url
        assignment = Assignment.objects.get(title=title)
        staff.post("/bank/add/", {"assignment": assignment.pk, "slug": RECEIVER})
        staff.post(builder, {f"points-{assignment.items.get().pk}": points, "action": "publish"})
        return assignment

    first = set_work("First", "Homework", 6, due_at="2027-03-13T23:59", late_per_day=20)
    second = set_work("Second", "Homework", 9, due_at="2027-03-17T23:59", attempt_penalty=10)
    window = {"opens_at": "2027-03-19T09:00", "due_at": "2027-03-19T10:00", "minutes": 60, "access_code": "girder"}
    exam = set_work("Exam", "Exam", 30, verdict_release="on_close", **window)
    correct, right = f"{exam.items.get().get_absolute_url()}correct/", catalogue.built_in(RECEIVER).text
    wrong = 'formula = "sigma_h / 4"\ncross'.join(right.rsplit('formula = "sigma_h / 2"\ncross', 1))
    assert staff.post(correct, {"reason": "A slip of the pen", "text": wrong, "confirm": "yes"}).status_code == 302
    everything = {"sigma_h": 1, "sigma_a": 0.5, "tau_max": 0.5}

    # First, out of 6. Ada 6. Ben has 2 on time and 4 a day late, at 80%: 5.2. Cy 6, by an extension. Dee is excused.
    at(13, 23, 59)
    send(ada, first, **everything)
    send(ben, first, sigma_h=1)
    at(14, 23, 30)
    send(ben, first, **everything)
    staff.post(
        f"{first.get_absolute_url()}extensions/", {"whom": f"student-{place['Cy']}", "due_at": "2027-03-16T12:00"}
    )
    staff.post(f"{first.get_absolute_url()}students/{place['Dee']}/", {"action": "excuse"})
    at(16, 11)
    send(cy, first, **everything)

    # Second, out of 9. Ada 6. Ben 9. Cy has one part at the second attempt, at 90%: 2.7. Dee 9.
    send(ada, second, sigma_h=1, sigma_a=0.5)
    send(ben, second, **everything)
    for multiple in (2, 2, 1):
        send(cy, second, sigma_h=multiple)
    send(dee, second, **everything)

    # The exam, out of 30. Ada has 20 under the wrong key, then 30. Ben matches the wrong key, and keeps his 20.
    # Cy types one part in extra time and never sends it: 10. Dee does not come: 0.
    at(19, 9)
    for browser in (ada, ben, cy):
        browser.post(exam.get_absolute_url(), {"code": "girder"})
    send(ada, exam, **everything)
    send(ben, exam, sigma_h=1, sigma_a=0.9, tau_max=0.25)
    at(19, 10, 20)
    url, typed = answers(cy, exam, sigma_h=1)
    assert cy.post(f"{url}draft/", typed).status_code == 200
    at(19, 10, 31)
    exams.submit_expired_drafts()
    run_worker()
    assert "<strong>20</strong> / 30" in ada.get(exam.get_absolute_url()).text
    staff.post(correct, {"reason": "The key was wrong", "text": right, "confirm": "yes"})
    run_worker()

    # Homework is 40% and the exam 60%: 32 + 60, 37.87 + 40, 23.2 + 20, and 40 + 0.
    at(21, 9)  # when Cy's days for late work on First are over too
    book = list(csv.DictReader(staff.get(f"{home}gradebook.csv").getvalue().decode("utf-8-sig").splitlines()))
    assert [row["Course grade (%)"] for row in book] == ["92.00", "77.87", "43.20", "40.00"]
    chosen = {"lms": "canvas", "step": "check", "assignments": [first.pk, second.pk, exam.pk]}
    link = re.search(r'href="([^"]*)">Download', staff.get(f"{home}exports/lms/", chosen).text)[1]
    assert staff.get(f"{home}exports/lms/{html.unescape(link)}").content.decode().splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,First,Second,Exam",
        "Points Possible,,,,,6.00,9.00,30.00",
        '"Arch, Ada",11,00701,ada,Morning,6.00,6.00,30.00',
        '"Bolt, Ben",12,00702,ben,Morning,5.20,9.00,20.00',
        '"Cable, Cy",13,00703,cy,Evening,6.00,2.70,10.00',
        '"Dowel, Dee",14,00704,dee,Evening,EX,9.00,0.00',
    ]
