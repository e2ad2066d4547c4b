import re
from itertools import combinations

import pytest
from django.urls import reverse
from django.utils import timezone

from bank import catalogue
from bank.instance import draw
from bank.pdf import engine
from bank.problem_file import load
from courses.assignments import adjusting, building, regrading
from courses.models import Item, Paper, PrintFile, PrintRun, Work
from courses.models.people import CODE_ALPHABET
from courses.paper import printing
from courses.paper.codes import CodeError, new_code, read_code
from courses.people import enrolling
from courses.scoring.scores import Cause
from courses.spreadsheets.answers import with_unit
from grading.models import Submission
from tests.courses.conftest import Person, change, run_worker
from tests.courses.desk import (
    Desk,
    correct,
    hints,  # noqa: F401
)
from tests.courses.forms import Tab
from tests.pdfs import given, pages_of, papers_in
from tests.problems import verdicts


@pytest.fixture
def desk(teacher, student, assignment, item):
    change(assignment, on_paper=True)
    return Desk(teacher, assignment)


def hoop(text):
    return given(text, "p", "MPa") * given(text, "d", "mm") / (2 * given(text, "t", "mm"))


def right(text, times=1):
    return {label: f"{hoop(text) * share * times:.4g}" for label, share in (("1a", 1), ("1b", 0.5), ("1c", 0.5))}


def cells(text):
    return ",".join(right(text).values())


def test_a_wrong_character_or_a_swap_is_caught():
    for code in (new_code() for _ in range(20)):
        assert read_code(f" {code.lower().replace('-', ' ')} ") == code
        c = code.replace("-", "")
        slips = {c[:i] + other + c[i + 1 :] for i in range(6) for other in CODE_ALPHABET + "0O1IL"}
        slips |= {c[:i] + c[j] + c[i + 1 : j] + c[i] + c[j + 1 :] for i, j in combinations(range(6), 2)}
        for slip in (slips | {c[1:], c + "2"}) - {c}:
            with pytest.raises(CodeError):
                read_code(slip)


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_bare_number_can_be_read_in_every_unit_that_the_bank_prints(units):
    for slug in catalogue.slugs():
        drawn = draw(catalogue.built_in(slug), 0, units)
        typed = {
            name: with_unit(repr(step.record(drawn)["value"]), step, drawn.unit(name).spelling, False)
            for name, step in drawn.problem.parts.items()
            if step.takes_unit and not any(other.open_ended for other in drawn.problem.parts.values())
        }
        assert verdicts(drawn, **typed).count("correct") == len(typed), slug


def test_each_paper_has_its_students_numbers_and_its_own_sheets(desk, course, student, item, monkeypatch):
    monkeypatch.setattr(printing, "PROBLEMS_A_STEP", 2)
    course.enrolments.create(role="student", first_name="Ирина", last_name="王", student_id="007")
    course.enrolments.create(role="student", last_name="Able")
    course.enrolments.create(role="student", last_name="Gone", dropped_at=timezone.now())
    online = student.hoop(item)
    papers = desk.print(two_sided=True)
    pages = pages_of(desk.papers)
    assert len(pages) == 6
    for index, (name, code) in enumerate(zip(("Able", "Student", "007"), papers, strict=True)):
        for side in (1, 2):
            assert re.search(f"{name}.* Paper {code} Page {side} of 2", pages[2 * index + side - 1])
    own = Paper.objects.get(student=student.enrolment).code
    assert hoop(papers[own]) == online
    assert "1(a) Hoop stress MPa" in papers[own]
    key = re.search(r"1\(a\) Hoop stress ([\d.]+) MPa", papers_in(desk.keys)[own])[1]
    assert float(key) == pytest.approx(online, rel=1e-3)
    assert desk.print(two_sided=True) == papers
    assert PrintFile.objects.count() == 4


def test_only_the_courses_staff_fetch_the_files(desk, course, student):
    desk.print()
    query = f"?file={PrintFile.objects.first().pk}"
    assert Person(course, "ta", "assistant").client.get(desk.url + query)["Content-Type"] == "application/pdf"
    assert student.client.get(desk.url + query).status_code == 404
    other = course.assignments.create(title="Other")
    assert desk.person.client.get(reverse("paper", args=[other.pk]) + query).status_code == 404


def test_a_run_survives_lost_hints_dead_workers_and_double_delivery(desk, hints, clock, monkeypatch):  # noqa: F811
    desk.start()
    printing.sweep()
    printing.sweep()
    assert len(hints) == 1
    assert "being printed" in desk.start()
    with monkeypatch.context() as patch:
        patch.setattr(printing, "typeset", lambda *_: exit())
        with pytest.raises(SystemExit):
            printing.print_step(*hints.pop())
    assert "Papers: 0 of 1" in desk.person.page(desk.url)
    clock(seconds=31)
    printing.sweep()
    while hints:
        hint = hints.pop()
        printing.print_step(*hint)
        printing.print_step(*hint)
    assert [len(pages_of(bytes(file.content))) for file in PrintFile.objects.filter(keys=False)] == [1]
    assert Paper.objects.count() == 1


def test_printing_gives_way_to_answers(desk, student, assignment, item):
    change(assignment, on_paper=False)
    student.send(item, sigma_h=1)
    desk.start()
    printing.print_step(PrintRun.objects.get().pk, 0)
    assert PrintRun.objects.get().step == 0
    run_worker()
    printing.print_step(PrintRun.objects.get().pk, 0)
    assert PrintRun.objects.get().step == 1


def test_a_run_that_cannot_be_done_says_why(desk, monkeypatch):
    desk.start()
    change(run := PrintRun.objects.get(), tries=4)
    printing.print_step(run.pk, 0)
    assert "Printing stopped. The worker stopped" in desk.person.page(desk.url)
    assert "less than or equal to 26" in desk.start(kind="versions", versions=27)
    monkeypatch.setattr(engine, "find_spec", lambda _: None)
    assert "Printing is not installed" in desk.start()
    assert PrintRun.objects.count() == 1


def test_a_paper_exam_reaches_the_gradebook_unseen(desk, student, assignment, item):
    change(assignment, on_paper=False, published_at=None)
    ((code, text),) = desk.print(on_paper=True).items()
    assignment.refresh_from_db()
    building.publish(assignment)
    student.send(item, sigma_h=1)
    assert not Submission.objects.exists()
    assert "Saved 3 of 3 answers" in desk.type_in(code, right(text))
    assert student.points == 3
    page = student.page(item.get_absolute_url())
    assert "done on paper. Your problems and marks appear here once it has closed for everyone" in page
    assert "receiver" not in page
    assert "<strong>3</strong>" not in page
    building.close(assignment)
    assert "A compressor fills" in student.page(item.get_absolute_url())
    assert "<strong>3</strong>" in student.page(assignment.get_absolute_url())


def test_errors_are_carried_forward_and_a_slip_in_typing_can_be_put_right(desk, student):
    ((code, text),) = desk.print().items()
    desk.type_in(code, right(text, times=1.3))
    assert student.points == 2
    assert f'value="{right(text, 1.3)["1a"]}"' in desk.person.page(f"{desk.entry}?code={code}")
    assert "Nothing was new" in desk.type_in(code, right(text, times=1.3))
    assert "Nothing is saved yet" in desk.type_in(code, right(text) | {"1b": ""})
    assert student.points == 2
    desk.type_in(code, right(text) | {"1a": f"{hoop(text) * 1000:.0f} kPa"})
    assert student.points == 3


def test_an_unreadable_answer_is_reported_before_anything_is_saved(desk, student, course):
    ((code, text),) = desk.print().items()
    reading = f"{reverse('paper_reading', args=[desk.assignment.pk])}?code={code}"
    assert "12.5 MPa" in desk.person.page(f"{reading}&1b=12.5")
    assert "1b cannot be read" in desk.person.page(f"{reading}&1b=12 kg")
    assert "1c cannot be read" in desk.type_in(code, right(text) | {"1c": "lots"})
    assert not Submission.objects.exists()
    desk.type_in(code, right(text) | {"1c": "lots", "as-written": "yes"})
    assert student.points == 2
    assert "lots" in desk.person.page(reverse("review", args=[course.pk]))


def test_a_version_gives_each_student_copies_that_a_regrade_reaches(desk, course, teacher, student, item):
    other, versions = Person(course, "other", "student"), desk.print(versions=2)
    assert desk.print(versions=3).items() > versions.items()
    assert not Work.objects.exists()
    (a, text), (b, _) = versions.items()
    assert "Version A" in text
    assert "Say whose" in desk.type_in(a, right(text))
    desk.type_in(a, right(text), "student")
    assert student.points == 3
    assert "has answered" in desk.type_in(b, right(text), "student")
    correct(item, teacher, '"p * d / (2 * t)"', '"1.3 * p * d / (2 * t)"')
    assert student.points == 2
    desk.type_in(a, right(text, times=1.3), "other")
    assert other.points == 3
    assert len({work.variant_id for work in Work.objects.all()}) == 2


def test_a_bare_number_keeps_the_printed_unit_after_a_correction(desk, teacher, student, item):
    ((code, text),) = desk.print().items()
    correct(item, teacher, 'si = "MPa", us', 'si = "kPa", us')
    assert desk.template()[0].keys() >= {"1a", "Paper code"}
    desk.upload(f"Username,1a,1b,1c\nstudent,{cells(text)}")
    assert student.points == 3
    assert code not in desk.print()


def test_keys_that_were_printed_before_a_correction_are_withheld_until_they_are_set_again(desk, teacher, item):
    ((code, text),) = desk.print().items()
    old_link = f"{desk.url}?file={PrintFile.objects.get(keys=True).pk}"
    correct(item, teacher, '"p * d / (2 * t)"\ncross_check = "vessel.hoop_stress"', '"3 * p * d / (2 * t)"')
    page = Tab(teacher, old_link)
    assert ("was corrected after this was printed" in page.text, "Keys and solutions (PDF)" in page.text) == (
        True,
        False,
    )
    page.send(("set-keys", str(PrintRun.objects.get().pk)))
    while run := PrintRun.objects.exclude(queue_after=None).first():
        printing.print_step(run.pk, run.step)
    keys = " ".join(pages_of(teacher.client.get(f"{desk.url}?file={PrintFile.objects.get(keys=True).pk}").content))
    assert code in keys
    assert f"{3 * hoop(text):.4g}" in keys
    assert "was corrected" not in teacher.page(desk.url)


def test_a_paper_that_someone_else_has_entered_meanwhile_is_not_overwritten_unseen(desk, teacher, student):
    ((code, text),) = desk.print().items()
    old = Tab(teacher, f"{desk.entry}?code={code}")
    desk.type_in(code, right(text))
    refused = old.send("1a", **right(text, 2))
    run_worker()
    assert ("Since you opened it" in refused.text, student.points) == (True, 3)
    assert "Saved 3 of 3" in refused.send("1a").text


def test_a_sheet_by_code(desk, course, student):
    other = Person(course, "other", "student")
    (theirs, their_text), (code, text) = desk.print().items()
    mistyped = code[:-1] + ("2" if code[-1] != "2" else "3")
    faults = desk.preview(f"Paper code,Username,1a\n{mistyped},,1\n{theirs},student,1\n{new_code()},,1").text
    for fault in ("is mistyped", "was printed for Other", "No paper of this assignment"):
        assert fault in faults
    desk.upload(f"Code,1a,1b,1c\n{code.lower()},{cells(text)}\n{theirs},{right(their_text)['1a']},,")
    assert (student.points, other.points) == (3, 1)


def test_a_sheet_for_versions_needs_the_code_and_the_student(desk, student, item):
    code, text = desk.print(versions=2).popitem()
    assert [desk.template()[0][column] for column in ("Paper code", "1a [MPa]")] == ["", ""]
    assert not Work.objects.exists()
    student.hoop(item)  # other numbers, not answered
    assert "which version" in desk.preview("Username,1a\nstudent,1").text
    assert "must also name its student" in desk.preview(f"Paper code,1a\n{code},1").text
    desk.upload(sheet := f"Username,Paper code,1a,1b,1c\nstudent,{code},{cells(text)}")
    assert student.points == 3
    assert "nothing new" in desk.preview(sheet).text
    assert desk.template()[0]["Paper code"] == code


def test_a_paper_is_marked_against_what_it_printed(desk, teacher, student, item):
    building.add_problem(desk.assignment, "torsion/power-shaft")
    ((code, text),) = desk.print().items()
    adjusting.give_new_variant(student.enrolment, item, teacher.user)
    assert "numbers have changed" in desk.preview(f"Username,1a,1b,1c\nstudent,{cells(text)}").text
    building.move(item, 1)
    assert "It is problem 2 on paper" in desk.preview(f"Paper code,1a\n{code},1").text
    desk.type_in(code, right(text))
    assert student.points == 3


@pytest.mark.parametrize("versions", [0, 1])
def test_pools(desk, student, item, versions):
    rival = building.add_problem(desk.assignment, "torsion/power-shaft")
    Item.objects.update(pool="A")
    ((code, text),) = desk.print(versions).items()
    dealt, other, label = (item, rival, "1a") if "Problem 1." in text else (rival, item, "2a")
    assert str(dealt) in text
    assert str(other) not in text
    if versions:
        adjusting.work_for(student.enrolment, other)
    desk.type_in(code, {label: "1"}, "student")
    assert [work.item for work in Work.objects.all()] == [dealt]


def test_a_paper_follows_its_student_when_they_are_matched_to_the_roster(desk, course, teacher):
    place = course.enrolments.create(role="student", last_name="Able", on_roster=True)
    code, text = next(iter(desk.print().items()))
    late = Person(course, "late", "student")
    enrolling.match(late.enrolment, place, teacher.user)
    desk.type_in(code, right(text))
    assert late.points == 3


def test_an_erased_answer_stops_counting_and_the_rest_stay_as_they_were(desk, teacher, student, item):
    ((code, text),) = desk.print().items()
    desk.type_in(code, right(text) | {"1c": "1"})
    adjusting.override(student.enrolment, item, list(item.revision.file.parts)[2], 0.5, "Method", teacher.user)
    file = load(item.revision.text.replace('"p * d / (2 * t)"', '"1.3 * p * d / (2 * t)"'))
    regrading.apply(regrading.Correction(item.assignment, (), item, file), Cause("Fix", teacher.user))
    run_worker()
    assert student.points == 2.5  # 1a keeps its point
    first, rest = Submission.objects.values().get(), right(text) | {"1b": "", "1c": "1"}
    assert "Erase what was stored for 1b" in desk.type_in(code, rest | {"erase": "1a"})
    assert "Erased 1 and saved 2" in desk.type_in(code, rest | {"erase": "1b"})
    assert student.points == 1.5
    assert Submission.objects.values().first() == first
    assert "Nothing was new" in desk.type_in(code, rest)
    assert list(desk.print()) == [code]


def test_an_answer_that_is_corrected_to_an_unreadable_one_stops_counting(desk, student):
    ((code, text),) = desk.print().items()
    desk.type_in(code, right(text))
    desk.type_in(code, right(text) | {"1c": "lots", "as-written": "yes", "erase": "1c"})
    assert student.points == 2


def test_a_version_that_went_to_the_wrong_student_can_be_taken_back(desk, student):
    (a, text), (b, their_text) = desk.print(versions=2).items()
    desk.type_in(a, right(text), "student")
    desk.type_in(a, {"erase": "1a, 1b, 1c"}, "student")
    assert student.enrolment.scores.values_list("points", "started", "pending").get() == (0, False, False)
    assert "which version" in desk.preview("Username,1a\nstudent,1").text
    desk.type_in(b, right(their_text), "student")
    assert student.points == 3


def test_what_a_student_sent_online_is_not_erased(desk, student, item):
    change(desk.assignment, on_paper=False)
    student.send(item, sigma_h=1)
    run_worker()
    ((code, text),) = desk.print().items()
    desk.type_in(code, {"1b": right(text)["1b"]})
    assert "has also answered" in desk.type_in(code, {"erase": "1b"})
    assert student.points == 2


def test_a_sheet_that_corrects_one_cell_carries_the_error_forward_afresh(desk, student):
    ((code, text),) = desk.print().items()
    written = right(text, times=1.3)
    desk.type_in(code, written | {"1a": "1"})
    assert student.points < 2
    desk.upload(f"Code,1a\n{code},{written['1a']}")
    assert student.points == 2


@pytest.mark.parametrize(("in_course", "separator", "shown"), [(False, ";", "1.250"), (True, ",", "1250")])
def test_the_typing_page_keeps_the_meaning_of_an_uploaded_comma(desk, course, in_course, separator, shown):
    change(course, decimal_comma=in_course)
    (code,) = desk.print()
    desk.upload(f'Code|1a|1b\n{code}|"1,250"|{"2.5" if in_course else "2"}'.replace("|", separator))
    assert f'name="1a" value="{shown}"' in desk.person.page(f"{desk.entry}?code={code}")


def test_nobody_is_assumed_to_have_had_their_own_paper_where_there_are_versions(desk, student):
    desk.print()
    ((code, text),) = desk.print(versions=1).items()
    assert desk.template()[0]["Paper code"] == ""
    assert "their own paper or a version" in desk.preview(f"Username,1a,1b,1c\nstudent,{cells(text)}").text
    desk.type_in(code, right(text), "student")
    assert desk.template()[0]["Paper code"] == code


def test_a_template_from_before_the_versions_does_not_vouch_for_their_numbers(desk):
    heading, givens = desk.template()[0].popitem()
    desk.print(versions=1)
    assert "which version" in desk.preview(f'Username,1a,{heading}\nstudent,1,"{givens}"').text


def test_a_sheet_after_new_numbers_or_a_second_printing(desk, teacher, student, item):
    (old,) = desk.print()
    before = desk.template()
    adjusting.give_new_variant(student.enrolment, item, teacher.user)
    assert desk.template() == before
    (new,) = desk.print()
    assert f"from paper {new}. If it is from {old}" in desk.preview("Username,1a\nstudent,1").text


@pytest.mark.parametrize("on_paper", [True, False])
@pytest.mark.parametrize("versions", [0, 1])
@pytest.mark.parametrize("entered_first", [True, False])
def test_an_extension_does_not_cost_a_late_paper_its_marks(desk, teacher, student, on_paper, versions, entered_first):
    building.add_problem(desk.assignment, "torsion/power-shaft")
    change(desk.assignment, on_paper=on_paper, closed_at=timezone.now())
    ((code, text),) = desk.print(versions).items()
    text = text.partition("Problem 2.")[0]
    if entered_first:  # and not yet marked
        teacher.client.post(f"{desk.entry}?code={code}&student=student", right(text))
    adjusting.extend(desk.assignment, student.enrolment, desk.assignment.due_at, teacher.user)
    if not entered_first:
        desk.type_in(code, right(text), "student")
    run_worker()
    assert student.points == 3
    # Where it can be answered online, the problem left blank needs numbers whose solution they have not seen.
    assert Work.objects.count() == (1 if entered_first and not on_paper else 2)


def test_a_problem_that_was_added_after_printing_is_pointed_out(desk):
    desk.print()
    assert "added after printing" not in desk.person.page(desk.url)
    building.add_problem(desk.assignment, "torsion/power-shaft")
    assert "transmitting power” was added after printing" in desk.person.page(desk.url)
