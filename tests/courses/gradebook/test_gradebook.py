import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from django.utils.html import strip_tags

from courses.models import User
from tests.courses.conftest import Person, change, run_worker
from tests.courses.results import exported, score, set_work


def shown(teacher, course, query=""):
    rows = re.findall(r'<th scope="row">.*?</tr>', teacher.page(f"/courses/{course.pk}/gradebook/{query}"))
    return [[strip_tags(cell) for cell in re.findall("<td>.*?</td>", row)] for row in rows]


def standing(student):
    return re.search("<main.*</main>", student.page(f"/courses/{student.enrolment.course_id}/standing/"))[0]


def test_not_started_pending_zero_and_excused_differ(course, teacher, item):
    _, ill, nought, waiting = (Person(course, name, "student") for name in ("absent", "ill", "nought", "waiting"))
    course.assignments.create(title="A draft")
    nought.send(item, sigma_h=3)
    run_worker()
    for person in (ill, waiting):
        person.send(item, sigma_h=1)
    item.assignment.excusals.create(enrolment=ill.enrolment)
    change(item.assignment, closed_at=timezone.now())
    assert [row[2:] for row in exported(teacher, course)] == [
        ["Username", "Student ID", "Homework (out of 3)", "Total (out of 3)", "Section", "Course grade (%)"],
        ["absent", "", "", "0.00", "", "0.00"],
        ["ill", "", "excused", "0.00", "", ""],
        ["nought", "", "0.00", "0.00", "", "0.00"],
        ["waiting", "", "pending", "pending", "", "pending"],
    ]
    assert shown(teacher, course) == [
        ["0.00%", "Not started", "0.00"],
        ["None yet", "Excused", "0.00"],
        ["0.00%", "0.00", "0.00"],
        ["Pending", "Pending", "0.00 so far"],
    ]


def test_an_assignment_counts_once_it_has_closed_for_that_student(course, teacher, student):
    extended = Person(course, "with-extension", "student").enrolment
    first, second, still_open = (set_work(course, *row) for row in (("A", 10, -2), ("B", 30, -1), ("C", 50, 1)))
    second.extensions.create(enrolment=extended, due_at=timezone.now() + timedelta(days=1))
    for person in (student.enrolment, extended):
        score(first, person, 8)
        score(still_open, person, 50)
        score(set_work(course, "Ungraded", graded=False), person, 10)
    assert [row[-1] for row in exported(teacher, course)[1:]] == ["20.00", "80.00"]  # 8 of 40, and 8 of 10
    assert "20.00%" in standing(student)


@pytest.fixture
def term(course, student):
    """Homework is 15 of 20 after its drop, and the exam 90%: 0.4 × 75 + 0.6 × 90 = 84."""
    homework = course.categories.create(name="Homework", weight=40, drop_lowest=1)
    exams = course.categories.create(name="Exams", weight=60)
    made = {}
    for title, category, points, earned in (
        ("H1", homework, 10, 9),
        ("H2", homework, 10, 2),
        ("H3", homework, 10, 6),
        ("Exam", exams, 50, 45),
        ("Stray", None, 10, 0),
    ):
        made[title] = set_work(course, title, points, category=category)
        score(made[title], student.enrolment, earned)
    return made


def test_staff_and_student_see_the_same_weighted_grade(course, teacher, student, term):
    assert shown(teacher, course) == [
        ["84.00%", "9.00", "2.00 dropped", "6.00", "45.00", "0.00", "62.00", "75.00%", "90.00%"]
    ]
    assert exported(teacher, course)[1][-5:] == ["62.00", "", "84.00", "75.00", "90.00"]
    assert "not counted in the course grade: “Stray”." in teacher.page(f"/courses/{course.pk}/gradebook/")
    assert re.search(r"84\.00%.*H2.*Dropped.*H3.*do not count in your grade.*Stray", standing(student))
    assert f"/courses/{course.pk}/standing/" in student.page(course.get_absolute_url())


@pytest.mark.parametrize("hidden_by", ["score_release", "verdict_release"])
def test_the_standing_is_the_same_whatever_a_hidden_score_is(student, term, hidden_by):
    change(term["H3"], **{hidden_by: "by_hand"})
    pages = set()
    for points, pending in ((0, False), (10, False), (4, True)):
        score(term["H3"], student.enrolment, points, pending)
        pages.add(standing(student))
    term["H3"].scores.all().delete()
    assert pages == {standing(student)}
    assert "<strong>90.00%</strong> so far" in standing(student)  # H1 alone after the drop, and the exam


def test_the_standing_leaves_out_what_is_unmarked_and_says_so(student, term):
    score(term["Exam"], student.enrolment, 20, pending=True)
    assert re.search(r"<strong>75\.00%</strong> so far.*are left out.*Not yet marked", standing(student))


def test_a_section_can_be_chosen_and_dropped_students_are_left_out(course, teacher, student):
    section, work = course.sections.create(name="01"), set_work(course, "A")
    for points, dropped_at in ((4, None), (5, timezone.now())):
        person = course.enrolments.create(role="student", last_name="Tie", section=section, dropped_at=dropped_at)
        score(work, person, points)
    assert len(shown(teacher, course)) == 2
    assert shown(teacher, course, f"?section={section.pk}") == [["40.00%", "4.00", "4.00"]]
    assert [row[0] for row in exported(teacher, course, f"gradebook.csv?section={section.pk}")[1:]] == ["Tie"]
    assert teacher.client.get(f"/courses/{course.pk}/gradebook/?section=x").status_code == 404


def test_names_stay_text_on_the_page(course, teacher, student, assignment):
    change(student.enrolment, last_name="<b>Bold", section=course.sections.create(name="<b>One"))
    assert "<b>" not in teacher.page(f"/courses/{course.pk}/gradebook/")


def test_categories_are_added_filled_and_removed(course, teacher, assignment):
    url = f"/courses/{course.pk}/categories/"
    teacher.client.post(url, {"new-0-name": "Quizzes", "new-0-weight": "30", "new-1-name": "", "new-1-weight": ""})
    quizzes = course.categories.get()
    assert re.search("add up to 30%.*not counted in the course grade: “Homework”", teacher.page(url))
    row = {f"category-{quizzes.pk}-{k}": v for k, v in (("name", "Quizzes"), ("weight", 100), ("drop_lowest", 2))}
    teacher.client.post(url, {**row, f"assignment-{assignment.pk}": quizzes.pk})
    assert list(course.assignments.values_list("category__weight", "category__drop_lowest")) == [(100, 2)]
    teacher.client.post(url, {**row, f"category-{quizzes.pk}-remove": "on", f"assignment-{assignment.pk}": quizzes.pk})
    assert (course.categories.count(), course.assignments.get().category) == (0, None)


@pytest.mark.parametrize(
    ("name", "weight", "error"),
    [("exams ", "10", "Another category"), ("Labs", "-1", "or equal to 0"), ("Labs", "", "required")],
)
def test_a_bad_category_saves_nothing_and_keeps_the_typing(course, teacher, name, weight, error):
    course.categories.create(name="Exams", weight=50)
    data = {"new-0-name": "Good", "new-0-weight": "5", "new-1-name": name, "new-1-weight": weight}
    page = teacher.client.post(f"/courses/{course.pk}/categories/", data).text
    assert (error in page, 'value="Good"' in page, course.categories.count()) == (True, True, 1)


@pytest.mark.parametrize("page", ["gradebook/", "gradebook.csv", "exports/lms/", "standing/"])
def test_the_number_of_queries_does_not_grow_with_the_class(course, teacher, student, term, page):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            (student if page == "standing/" else teacher).page(f"/courses/{course.pk}/{page}")
        return len(captured)

    few = queries()
    for n in range(5):
        user, section = User.objects.create(username=f"s{n}"), course.sections.create(name=n)
        person = course.enrolments.create(user=user, role="student", section=section)
        score(set_work(course, f"More {n}", category=course.categories.create(name=n, weight=1)), person, 1)
    assert queries() == few


def test_a_student_id_that_is_used_twice_is_flagged(course, teacher, student):
    twin = Person(course, "twin", "student")
    assert "ID used twice" not in teacher.page(f"/courses/{course.pk}/students/")
    for person in (student, twin):
        change(person.enrolment, student_id="007")
    assert teacher.page(f"/courses/{course.pk}/students/").count("Used twice") == 2
