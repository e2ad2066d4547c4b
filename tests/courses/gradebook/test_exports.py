import csv
import io
import re
from datetime import UTC, datetime
from html import unescape

import pytest
import time_machine
from django.utils.html import strip_tags
from python_calamine import CalamineWorkbook

from courses.assignments import adjusting
from courses.gradebook.exports import lms_formats
from tests.courses.conftest import change, run_worker
from tests.courses.results import exported, score, set_work


def enrol(course, last_name, **fields):
    return course.enrolments.create(**{"role": "student", "last_name": last_name, "on_roster": True, **fields})


@pytest.fixture
def one(course):
    keys = {"student_id": "0001001", "username": "SOne", "email": "sone@example.edu", "canvas_id": "5101"}
    return enrol(course, "One", first_name="Student", section=course.sections.create(name="Section 01"), **keys)


@pytest.fixture
def homework(course, one):
    assignment = set_work(course, "Homework 1")
    score(assignment, one, "9.5")
    return assignment


@pytest.fixture
def export(course, teacher):
    """Checks a file and follows the link to it, for the page's text and the file's."""

    def run(lms, *assignments, **more):
        url = f"/courses/{course.pk}/exports/lms/"
        data = {"lms": lms, "step": "check", "assignments": [a.pk for a in assignments], "key": "email", **more}
        page = teacher.client.get(url, data).text
        link = re.search(r'href="([^"]*)">Download', page)
        file = link and teacher.client.get(url + unescape(link[1])).content.decode()
        return " ".join(unescape(strip_tags(page)).split()), file

    return run


def cells(file):
    return list(csv.reader(io.StringIO(file)))


def test_names_stay_text_in_a_csv(course, teacher, student, assignment):
    change(student.enrolment, last_name='=HYPERLINK("x")', first_name="Zoë, Jr.", student_id="+1")
    change(assignment, title="@SUM(A1)")
    heading, row = exported(teacher, course)
    assert (heading[4], *row[:4]) == ("'@SUM(A1) (out of 0)", '\'=HYPERLINK("x")', "Zoë, Jr.", "student", "'+1")


def test_the_csv_for_excel_keeps_zeros_and_follows_the_decimal_comma(course, teacher, one, homework):
    assert exported(teacher, course, "gradebook.csv?excel=1")[1][2:5] == ["SOne", '="0001001"', "9.50"]
    change(course, decimal_comma=True)
    change(one, student_id='1"&A1&"')
    assert exported(teacher, course, "gradebook.csv?excel=1", ";")[1][3:5] == ['1"&A1&"', "9,50"]
    assert exported(teacher, course)[1][4] == "9.50"


def test_the_workbook_has_text_as_text_and_scores_as_numbers(course, teacher, one, homework):
    change(one, last_name="=1+1", first_name="Zo\x07ë")
    content = teacher.client.get(f"/courses/{course.pk}/gradebook.xlsx").content
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert rows[1] == ["=1+1", "Zo\ufffdë", "SOne", "0001001", 9.5, 9.5, "Section 01", 95]


FILES = {
    "canvas": [
        "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1",
        "Points Possible,,,,,10.00",
        '"One, Student",5101,0001001,SOne,Section 01,9.50',
    ],
    "moodle": ["Email address,ID number,Username,Homework 1", "sone@example.edu,0001001,SOne,9.50"],
    "brightspace": [
        "OrgDefinedId,Username,Homework 1 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator",
        "#0001001,#SOne,9.50,#",
    ],
    "blackboard": [
        '"Last Name","First Name","Username","Homework 1 [Total Pts: 10 Score] |900001"',
        '"One","Student","SOne","9.50"',
    ],
}


@pytest.mark.parametrize("lms", FILES)
def test_each_lms_gets_its_layout_with_only_the_roster_and_what_is_ticked(course, student, homework, export, lms):
    set_work(course, "Not ticked")
    page, file = export(lms, homework, **{f"header-{homework.pk}": "Homework 1 [Total Pts: 10 Score] |900001"})
    assert file == "\r\n".join([*FILES[lms], ""])
    assert "not on the roster: Student (student)" in page


@pytest.mark.parametrize(("lms", "excused"), [("canvas", "EX"), ("moodle", ""), ("blackboard", "")])
def test_excused_pending_missed_and_open(course, teacher, one, export, lms, excused):
    made = [*(set_work(course, title) for title in ("Ill", "Waiting", "Missed")), set_work(course, "Open", 10, 1)]
    score(made[0], one, 3)
    made[0].excusals.create(enrolment=one)
    score(made[1], one, 4, pending=True)
    page, file = export(lms, *made)
    assert cells(file)[-1][-4:] == [excused, "", "0.00", ""]
    assert re.search("Marking is pending[^:]*: Student One: Waiting", page)
    assert ("Student One: Ill" in page) == (not excused)
    assert "pending in “Waiting”" in teacher.page(f"/courses/{course.pk}/exports/")
    ticked = re.findall(r'value="(\d+)"[^>]* checked', teacher.page(f"/courses/{course.pk}/exports/lms/?lms={lms}"))
    assert ticked == [str(made[0].pk), str(made[2].pk)]


def test_marking_that_begins_after_the_check_stops_the_download(course, teacher, one, homework):
    url = f"/courses/{course.pk}/exports/lms/"
    link = re.search(r'href="([^"]*)">Download', teacher.page(f"{url}?step=check&assignments={homework.pk}"))[1]
    score(homework, one, 4, pending=True)
    assert re.search("warnings have changed.*Marking is pending", teacher.page(url + unescape(link)))


def test_those_whom_the_lms_could_not_tell_apart_are_named_and_left_out(course, student, homework, export):
    change(student.enrolment, on_roster=True, student_id="77")  # the account's username is not the campus's
    for name in ("Twin", "Twain"):
        enrol(course, name, username="twin")
    page, file = export("blackboard", homework)
    assert [row[0] for row in cells(file)[1:]] == ["One"]
    assert "no campus username: Student (77)" in page
    assert "same campus username: Twain (twin)Twin (twin)" in page
    assert "text column worth 0 points" in page
    page, file = export("moodle", homework, key="student_id")
    assert [row[1] for row in cells(file)[1:]] == ["0001001", "77"]
    assert "by the column “ID number”" in page


def test_two_students_with_one_name_are_named_for_canvas_alone(course, homework, export):
    enrol(course, "ONE", first_name="Student", student_id="0001002", email="other@example.edu")
    page, file = export("canvas", homework)
    assert re.search(r"They share a name[^:]*: One, Student \(0001001\)ONE, Student \(0001002\)", page)
    assert [row[2] for row in cells(file)[2:]] == ["0001001", "0001002"]
    assert "share a name" not in export("moodle", homework)[0]


def test_with_no_roster_accounts_are_used_and_nothing_typed_can_run(course, student, export):
    change(student.enrolment, last_name="Points Possible", student_id="=1+1")
    page, file = export("canvas", set_work(course, "A"))
    assert cells(file)[2] == ["Points-Possible", "", "'=1+1", "student", "", "0.00"]
    assert "There is no roster" in page


def test_canvas_warnings_about_keys(course, homework, export):
    enrol(course, "Dotted", student_id="12.34.56")
    enrol(course, "Keyless")
    page, file = export("canvas", homework)
    assert [row[:3] for row in cells(file)[2:4]] == [["Dotted", "", "12.34.56"], ["Keyless", "", ""]]
    assert re.search("as a number: Dotted.*only by name: Keyless", page)


@pytest.mark.parametrize(
    ("lms", "titles"),
    [
        ("canvas", {"Quiz (2)": "Quiz [2]", "My Final Score": "My Final-Score", "Section": "Section assignment"}),
        ("canvas", {"Quiz": "Quiz", "quiz": "quiz [2]", "=A1": "'=A1", "1.2.3": "Assignment 1.2.3"}),
        ("moodle", {"Last downloaded from this course": "Last downloaded from this course assignment"}),
        ("brightspace", {"<a> Text Grade": "(a) Text-Grade Points Grade <Numeric MaxPoints:10>"}),
        ("blackboard", {"Quiz |12": "Quiz /12", "Username": "Username assignment"}),
    ],
)
def test_titles_that_would_be_misread_are_changed(course, one, export, lms, titles):
    page, file = export(lms, *(set_work(course, title) for title in titles))
    assert set(titles.values()) <= set(cells(file)[0])
    assert "Renamed" in page


@pytest.mark.parametrize(
    ("header", "said", "downloads"),
    [
        ("Quiz", "Paste one whole header", False),
        ("Q |7", "column 7 too", False),
        ("Q [Total Pts: 5] |8", "5 there", True),
    ],
)
def test_blackboard_headers_are_checked(course, homework, export, header, said, downloads):
    quiz = set_work(course, "Quiz")
    page, file = export("blackboard", homework, quiz, **{f"header-{homework.pk}": "H |7", f"header-{quiz.pk}": header})
    assert (said in page, bool(file)) == (True, downloads)


def test_a_file_needs_an_assignment_and_warns_of_unreleased_scores(homework, export):
    assert "Tick at least one" in export("canvas")[0]
    change(homework, score_release="by_hand")
    assert "cannot see these scores here yet" in export("canvas", homework)[0]


def test_a_row_for_each_answer(course, teacher, student, item):
    with time_machine.travel(datetime(2020, 7, 1, 10, tzinfo=UTC), tick=False):
        change(item.assignment, published_at=datetime(2020, 1, 1, tzinfo=UTC))
        for typed in ("=1+1", "-7.5", "-7.5 MPa", 1):
            student.send(item, sigma_h=typed)
            run_worker()
    teacher.send(item, sigma_h=1)
    assert teacher.client.get(f"/courses/{course.pk}/answers.csv").streaming

    def answers(*columns):
        heading, *rows = exported(teacher, course, "answers.csv")
        return [tuple(row[heading.index(column)] for column in columns) for row in rows]

    assert answers("Typed")[:3] == [("'=1+1",), ("-7.5",), ("'-7.5 MPa",)]
    assert answers("Verdict", "Credit", "Counts") == [
        *[("unreadable", "0", "no")] * 2,
        ("incorrect", "0", "no"),
        ("correct", "1", "yes"),
    ]
    assert set(answers("Username", "Part", "Received")) == {("student", "a", "2020-07-01T12:00:00+02:00")}
    assert answers("Read as")[2][0].split() == ["−7.5", "MPa"]
    adjusting.override(student.enrolment, item, "sigma_h", 0.5, "Copied", teacher.user)
    assert answers("Counts", "Note")[3] == ("no", "Set by staff: Copied")
    adjusting.give_new_variant(student.enrolment, item, teacher.user)
    student.send(item, sigma_h="1/2")
    assert answers("Verdict", "Counts", "Note")[3:] == [
        ("correct", "no", "Set aside by new numbers or an erasure."),
        ("pending", "pending", ""),
    ]
    assert '="1/2"' in exported(teacher, course, "answers.csv?excel=1")[-1]


NEW_LMS = """
from courses.gradebook.exports.lms_formats.base import LmsFormat

class Abacus(LmsFormat):
    name, advice, keys, leading = "Abacus", "Slide the beads.", ("email",), ("Learner",)

    def identify(self, who):
        return [who.email]

FORMAT = Abacus()
"""


def test_one_module_adds_an_lms(course, teacher, homework, export, tmp_path, monkeypatch, request):
    (tmp_path / "abacus.py").write_text(NEW_LMS)
    monkeypatch.setattr(lms_formats, "__path__", [*lms_formats.__path__, str(tmp_path)])
    lms_formats.lms_formats.cache_clear()
    request.addfinalizer(lms_formats.lms_formats.cache_clear)
    offered = re.findall(r"lms=(\w+)", teacher.page(f"/courses/{course.pk}/exports/"))
    assert offered == ["canvas", "moodle", "brightspace", "blackboard", "abacus"]
    assert "Export to Canvas" in teacher.page(f"/courses/{course.pk}/exports/lms/")
    page, file = export("abacus", homework)
    assert "Slide the beads." in page
    assert cells(file) == [["Learner", "Homework 1"], ["sone@example.edu", "9.50"]]
