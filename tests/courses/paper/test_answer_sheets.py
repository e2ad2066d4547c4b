import csv
import io
from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from courses.answering.submitting import work_for
from courses.assignments import building
from courses.models import Work
from courses.spreadsheets.answers import part_heading
from grading.models import Submission
from tests.courses.conftest import Person, change, run_worker
from tests.courses.sheets import Preview, saved, xlsx


@pytest.fixture
def url(assignment):
    return reverse("answers_upload", args=[assignment.pk])


@pytest.fixture
def assistant(course):
    return Person(course, "assistant", "assistant")


@pytest.fixture
def preview(assistant, url):
    return lambda content, query="": Preview(assistant, url, content, query)


@pytest.fixture
def hoop(student, item):
    change(student.enrolment, student_id="0042", email="s@example.edu")
    return student.hoop(item)


def stored():
    return list(Submission.objects.values_list("answers", flat=True))


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("1a", (1, "a", "")),
        ("2(b) [kN]", (2, "b", "kN")),
        ("1a (MPa)", (1, "a", "MPa")),
        ("Q12.C（mm⁴）", (12, "c", "mm⁴")),
        ("Problem 1 part b, kN*m", (1, "b", "kN*m")),
        ("3 (kN)", (3, "", "kN")),
        ("1a (-)", (1, "a", "")),
        ("1a comment", None),
    ],
)
def test_headings(text, meaning):
    assert part_heading(text) == meaning


def test_a_sheet_is_marked_whatever_the_dates_and_only_once(assignment, student, assistant, hoop, preview):
    change(assignment, due_at=timezone.now() - timedelta(days=9), late_per_day=50)
    shown = preview(f"ID,1a (kPa),1(b) [kPa],1c\n42,{hoop * 1000:.1f},{hoop / 2:.3f} MPa,1.50 MPa")
    assert not stored()
    assert "Marked 0 of 1" in shown.confirm()
    assert (student.enrolment.scores.get().pending, Submission.objects.get().on_paper) == (True, True)
    run_worker()
    assert student.points == 2
    assert (assignment.changes.first().by, assignment.changes.first().after) == (assistant.user, 2)
    again = preview(f"E-mail,1a [kPa],1b,1c [MPa]\nS@example.edu,{hoop * 1000:.1f},{hoop / 2:.3f} MPa,1.5")
    assert "3 are stored already" in again.text
    again.confirm()
    assert len(stored()) == 1


def test_a_corrected_sheet_replaces_the_last_where_verdicts_are_hidden(assignment, student, hoop, preview):
    change(assignment, marking="bulk")
    for value, points in ((hoop, 1), (hoop * 3, 0), (hoop, 1)):
        preview(f"Student,1a [MPa]\nstudent,{value}").confirm()
        run_worker()
        assert student.points == points


def test_the_preview_says_what_is_left_out(course, item, hoop, preview):
    twice, _, dropped = (Person(course, name, "student") for name in ("twice", "unopened", "dropped"))
    work_for(twice.enrolment, item)
    change(dropped.enrolment, dropped_at=timezone.now())
    names = ("nobody", "twice", "TWICE", "unopened", "dropped", "assistant")
    rows = [["Username", "1a [MPa]", "1b", "1c [MPa]", "1d", "2a", "Notes"], ["student", 5, 6, date(2026, 3, 8)]]
    shown = preview(xlsx(rows + [[name, 1] for name in names]))
    for reason in (
        *(
            "Nobody in the course",
            "repeated, in rows 4, 5",
            "no numbers for it yet",
            "has been dropped",
            "on the staff",
        ),
        *("The unit is missing", "into a date", "has these parts: a, b, c", "no problem 2", 'G, "Notes"'),
    ):
        assert reason in shown.text
    shown.confirm()
    assert stored() == [{"sigma_h": "5 MPa"}]


@pytest.mark.parametrize("text", ["8-Mar", "08. Mrz", "Jan-50", "3/8/2026", "01.05.26", "2026-03-08", "12:30"])
def test_a_date_in_text_is_not_read_as_arithmetic(hoop, preview, text):
    assert "into a date" in preview(f"ID,1a [MPa]\n42,{text}").text


@pytest.mark.parametrize(
    ("content", "query", "value"),
    [
        ("ID;1a [MPa]\n42;1,250", "", "1.25"),
        ("ID;1a [MPa]\n42;1,250", "&commas=thousands", "1250"),
        ("ID;1a [MPa];1b [MPa]\n42;1,250;7.5", "", "1250"),
        ('ID,1a [MPa]\n42,"1,250"', "", "1250"),
        ("ID\t1a [MPa]\t1b [MPa]\n42\t1,250\t7,5", "", "1.25"),
        (xlsx([["ID", "1a [MPa]"], [42, 1.254]], B2="0.0"), "&commas=decimal", "1.254"),
    ],
    ids=range(6),
)
def test_commas(hoop, preview, content, query, value):
    preview(content, query).confirm()
    run_worker()
    assert Submission.objects.get().marks.get(part="sigma_h").read_as.split() == [value, "MPa"]


def test_what_a_number_format_may_have_written_is_not_guessed_at(hoop, preview):
    shown = preview("ID;1c [kPa];1b [MPa];1a [MPa]\n42;40.000;(116,7);1.250,5")
    assert "could group thousands" in shown.text
    assert "can mean a negative number" in shown.text
    shown.confirm()
    assert stored() == [{"sigma_h": "1.250,5 MPa"}]


def test_a_row_split_by_a_decimal_comma_is_left_out(hoop, preview):
    assert "4 cells under 3 headings" in preview("ID,1a [MPa],1b [MPa]\n42,12,5,6").text


def test_a_classmate_s_id_is_caught_by_the_name_or_the_username(course, student, hoop, preview):
    change(student.enrolment, on_roster=True)
    Person(course, "other", "student")
    assert "but the name is not" in preview("ID,Surname,1a\n42,Other,1 MPa").text
    assert "more than one person" in preview("ID,Username,1a\n42,other,1 MPa").text


def test_two_columns_for_one_part_are_refused(hoop, preview):
    assert "Columns B and C are both part 1a" in preview("ID,1a,1(a)\n42,1,2").text


def test_the_workbook_template_uploads_as_it_is(course, student, assistant, item, url, preview):
    change(student.enrolment, student_id="0042", first_name="=1+1")
    course.enrolments.create(role="student", last_name="Unnumbered")
    assistant.page(url)
    assert not Work.objects.exists()
    book = load_workbook(io.BytesIO(assistant.client.post(url, {"template": "xlsx"}).content))
    sheet = book.active
    assert [cell.value for cell in sheet[1]][6:9] == ["1a [MPa]", "1b [MPa]", "1c [MPa]"]
    assert (sheet["B2"].data_type, sheet["C2"].value, sheet["G2"].number_format) == ("s", "0042", "@")
    assert f"p = {work_for(student.enrolment, item).variant.givens['p']}" in sheet["J2"].value
    sheet["G2"], sheet["G3"] = f"{student.hoop(item):.2f}", 1
    shown = preview(saved(book))
    assert "left out" not in shown.text
    shown.confirm()
    run_worker()
    assert (student.points, len(stored())) == (1, 2)


def test_the_csv_template_survives_excel_but_not_new_numbers(student, assistant, item, hoop, url, preview):
    change(student.enrolment, first_name="=Łuk")
    rows = list(csv.reader(io.StringIO(assistant.client.post(url, {"template": "csv"}).content.decode("utf-8-sig"))))
    assert rows[1][1] == "'=Łuk"
    rows[1][2], rows[1][6] = "42", f"{hoop:.2f}".replace(".", ",")
    csv.writer(file := io.StringIO(), delimiter=";").writerows(rows)
    content = file.getvalue().encode("cp1252", "replace")
    preview(content).confirm()
    run_worker()
    assert student.points == 1
    variant = work_for(student.enrolment, item).variant
    change(variant, givens=variant.givens | {"d": "1234 mm"})
    assert "givens are not theirs" in preview(content).text


def test_the_template_draws_only_what_a_pool_deals(assignment, student, assistant, item, url, preview):
    other = building.add_problem(assignment, "pressure-vessels/welded-sphere")
    assignment.items.update(pool="A")
    headings, row = csv.reader(io.StringIO(assistant.client.post(url, {"template": "csv"}).text))
    undealt = "1a" if Work.objects.get().item == other else "2a"
    assert {heading[0] for heading, cell in zip(headings, row, strict=True) if cell == "n/a"} == {undealt[0]}
    assert "given another problem" in preview(f"Username,{undealt}\nstudent,1 MPa").text


def test_a_bare_force_keeps_its_sense(assignment, student, preview):
    work_for(student.enrolment, building.add_problem(assignment, "trusses/footbridge-sections"))
    preview("Username,1b [kN],1c [kN]\nstudent,12 C,13 (T)").confirm()
    assert sorted(stored()[0].values()) == ["12 kN C", "13 kN (T)"]


def test_a_stale_preview_is_not_stored(student, hoop, preview):
    shown = preview("ID,1a\n42,1 MPa")
    Work.objects.update(replaced_at=timezone.now())
    assert "changed since that preview" in shown.confirm()
    assert not stored()


def test_the_command_previews_unless_confirmed(assignment, student, hoop, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("kingpost.worker.start", run_worker)
    (file := tmp_path / "answers.csv").write_text(f"ID,1a [MPa]\n42,{hoop}\n43,1")
    call_command("answers", "upload", assignment.pk, file)
    assert "Row 3, 43. Nobody" in capsys.readouterr().err
    assert not stored()
    call_command("answers", "upload", assignment.pk, file, "--confirm")
    assert "Marked 1 of 1" in capsys.readouterr().out
    assert student.points == 1
