"""Drawn parts on paper. The problem is worth 8 points: 2 for the reaction, 4 for the shear and 2 for the moment."""

import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from courses.assignments import adjusting, building
from courses.authoring import own_problems
from courses.models import Change, Override, Work
from courses.paper.points import read_award
from grading.models import Submission
from tests.courses.conftest import Person, change
from tests.courses.desk import (
    Desk,
    correct,
    hints,  # noqa: F401
)
from tests.courses.plank import SHEAR, TEXT
from tests.courses.sheets import xlsx
from tests.pdfs import pages_of


@pytest.fixture
def item(course, teacher, assignment, monkeypatch):
    monkeypatch.setattr(own_problems, "VARIANTS", 1)
    own = own_problems.create(course, teacher.user, TEXT)
    own_problems.publish(own, teacher.user)
    item = building.add_problem(assignment, own.problem.slug)
    change(item, points=8)
    return item


@pytest.fixture
def desk(teacher, student, assignment, item):
    change(assignment, on_paper=True)
    return Desk(teacher, assignment)


def shown(desk, code, student=""):
    return dict(
        re.findall(r'name="(1\w)" value="([^"]*)"', desk.person.page(f"{desk.entry}?code={code}&student={student}"))
    )


@pytest.mark.parametrize("tension_side", [False, True])
def test_a_paper_has_empty_axes_and_its_key_the_drawings(desk, course, tension_side):
    change(course, tension_side=tension_side)
    (paper,) = desk.print().values()
    assert "Parts 1b, 1c are drawn" in desk.person.page(desk.url)
    assert re.search(r"1\(b\) Draw the shear force diagram For the marker: of 4 points Shear force is", paper)
    (page,) = (page for page in pages_of(desk.papers) if "1(b)" in page)
    assert re.search(r"10 kN.* V \(kN\).* 1\(c\) Draw the bending moment diagram.* M \(kN·m\)", page)
    assert "−5" not in paper
    key = pages_of(desk.keys)[0]
    assert re.search(r"V \(kN\).*−5.* M \(kN·m\)", key)
    assert ("tension side" in paper, "positive down" in key) == (tension_side, tension_side)


def test_points_are_an_override_that_can_be_corrected_and_withdrawn(desk, teacher, student, assignment):
    (code,) = desk.print()
    page = desk.type_in(code, {"1a": "5", "1b": "3"})
    assert "still needs points for 1c" in page
    assert "1 entered paper has drawings with no points" in desk.person.page(desk.url)
    assert Override.objects.values_list("part", "credit", "reason", "by").get() == (
        "V",
        0.75,
        "Marked on paper",
        teacher.user.pk,
    )
    assert Change.objects.filter(reason="Override of 75% on Plank, part (b): Marked on paper").exists()
    assert student.points == 5
    assert "Marked on paper" not in student.page(assignment.get_absolute_url())
    assert shown(desk, code) == {"1a": "5", "1b": "3", "1c": ""}
    assert "Nothing was new" in desk.type_in(code, {"1a": "5", "1b": "3.00"})
    assert "no points yet" not in desk.type_in(code, {"1a": "5", "1b": "1,5", "1c": "0"})
    assert (student.points, Submission.objects.count()) == (3.5, 1)
    assert "Erase what was stored for 1b" in desk.type_in(code, {"1a": "5", "1c": "0"})
    assert student.points == 3.5
    desk.type_in(code, {"1a": "5", "1c": "0", "erase": "1b"})
    assert (student.points, Work.including_replaced.count()) == (2, 1)
    desk.type_in(code, {"1b": "4", "1c": "0", "erase": "1a"})
    assert (student.points, shown(desk, code)) == (4, {"1a": "", "1b": "4", "1c": "0"})


def test_bad_points_are_never_saved(desk):
    (code,) = desk.print()
    for text in ("4.01", "-1", "1/2", "50%", "2 kN", "1e0", "1.00E+01", "1E+99", "nan", "9" * 50):
        page = desk.type_in(code, {"1a": "5", "1b": text, "as-written": "yes"})
        assert "from 0 to 4" in page, text
        assert "as written" not in page
    assert not Submission.objects.exists()
    assert not Override.objects.exists()


@pytest.mark.parametrize(
    ("points", "typed", "credit"), [("1.33", "0.33", 1), ("1.35", "0.34", 1), ("0", "0", 0), ("400", "10", 0.1)]
)
def test_all_of_a_rounded_worth_is_full_credit(item, points, typed, credit):
    change(item, points=Decimal(points))
    assert read_award("1c", typed, item, "M").credit == credit


@pytest.mark.parametrize(("cell", "points"), [("2.50E+00", 2.5), ("5,00E-01", 0.5), ("4E+00", 4)])
def test_a_sheet_in_scientific_format_gives_the_same_points(desk, student, cell, points):
    desk.template()
    desk.upload(f"Username;1b [points]\nstudent;{cell}")
    assert student.points == points


def test_points_alone_hand_a_version_over_and_can_be_taken_back(desk, course, teacher, student, item):
    other = Person(course, "other", "student")
    first, second = desk.print(versions=2)
    assert "1 of 2 students still to enter" in desk.type_in(first, {"1b": "4", "1c": "1"}, "student")
    assert shown(desk, first, "other")["1b"] == ""
    assert "numbers that are not on paper" in desk.type_in(second, {"1b": "1"}, "student")
    desk.type_in(first, {"erase": "1b, 1c"}, "student")
    desk.type_in(second, {"1b": "1"}, "student")
    desk.type_in(second, {"1b": "2"}, "other")
    assert (student.points, other.points) == (1, 2)
    correct(item, teacher, "points = 2", "points = 6")
    assert (other.points, shown(desk, second, "other")["1b"]) == (3, "3")


def test_an_extension_keeps_the_numbers_of_a_paper_that_has_only_points(desk, teacher, student, assignment, item):
    second = building.add_problem(assignment, "axial/stepped-bar")
    change(assignment, due_at=timezone.now() - timedelta(days=1))
    (code,) = desk.print()
    desk.type_in(code, {"1b": "4"})
    adjusting.extend(assignment, student.enrolment, timezone.now() + timedelta(days=1), teacher.user)
    assert Work.objects.filter(item=second).exists()


def test_only_the_drawings_that_a_pool_dealt_are_asked_for(desk, assignment, item):
    for one in (item, building.add_problem(assignment, "axial/stepped-bar")):
        change(one, pool="A")
    ((code, paper),) = desk.print(versions=1).items()
    given, left = ("1b", "1c") if "Plank" in paper else ("2a", "2c")
    assert f"still needs points for {left}." in desk.type_in(code, {given: "1" if given == "1b" else "1 kN"}, "student")


def test_a_drawing_under_points_is_erased_with_them(desk, student):
    (code,) = desk.print()
    desk.type_in(code, {"1b": SHEAR})
    assert student.points == 4
    desk.type_in(code, {"1b": "1"})
    assert student.points == 1
    desk.type_in(code, {"erase": "1b"})
    assert student.points == 0


def test_a_sheet_gives_points_or_a_drawing(desk, student):
    (row,) = desk.template()
    assert list(row)[6:9] == ["1a [kN]", "1b [points out of 4]", "1c [points out of 2]"]
    sheet = xlsx([["Username", *list(row)[6:9]], ["student", 5, SHEAR, 0.5]])
    assert "0.5 of 2 points" in desk.preview(sheet).text
    desk.upload(sheet)
    assert student.points == 6.5
    assert "3 are stored already" in desk.preview(sheet).text
    preview = desk.preview("Username,1c (Points)\nstudent,2")
    assert "It replaces the 0.5 given before" in preview.text
    assert "The points for 1 drawing are stored" in preview.confirm()
    assert student.points == 8


@pytest.mark.parametrize(
    ("heading", "cell", "reason"),
    [
        ("1b", "2", 'head its column "1b [points]"'),
        ("1b [points]", "5", "more than the drawing is worth"),
        ("1b [points]", "01-May", "into a date"),
        ("1b [points out of 5]", "2", "is now out of 4"),
        ("1a [points]", "2", "Only a drawn part takes points"),
    ],
)
def test_what_may_not_be_points_is_left_out(desk, heading, cell, reason):
    desk.template()
    text = desk.preview(f"Username,{heading},1c [points]\nstudent,{cell},").text
    assert reason in text
    assert "nothing new to store" in text


def test_the_command_asks_who_gave_the_points(desk, student, assignment, tmp_path):
    desk.template()
    (file := tmp_path / "quiz.csv").write_text("Username,1b [points]\nstudent,3")
    for by, refusal in (((), "Say who gave them"), (("--by", "student"), "not on the staff")):
        with pytest.raises(CommandError, match=refusal):
            call_command("answers", "upload", assignment.pk, file, "--confirm", *by)
    call_command("answers", "upload", assignment.pk, file, "--confirm", "--by", "teacher")
    assert student.points == 3
    assert "(student)</a>: 1c" in desk.person.page(reverse("answers_upload", args=[assignment.pk]))
