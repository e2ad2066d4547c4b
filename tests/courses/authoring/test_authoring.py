import html
import re
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from bank import catalogue
from bank.instance import draw
from bank.presentation import question
from bank.problem_file import load
from courses.answering.submitting import work_for
from courses.assignments import building
from courses.assignments.copying import copy_course
from courses.authoring import own_problems
from courses.errors import RefusedError
from courses.models import Course
from courses.practice import problems
from tests.courses.conftest import RECEIVER, Person, change, run_worker
from tests.courses.plank import SHEAR
from tests.courses.plank import TEXT as PLANK
from tests.courses.problem_files import TEXT, image, zipped


def post(person, own, text, action="save", **more):
    data = {"text": text, "view": "toml", "version": own.version, "tab": person.user.username, "action": action}
    return html.unescape(person.client.post(own.get_absolute_url(), data | more, follow=True).text)


def upload(person, files, **more):
    data = {"files": [SimpleUploadedFile(name, content) for name, content in files.items()], **more}
    url = reverse("upload_problems", args=[person.enrolment.course_id])
    return html.unescape(person.client.post(url, data, follow=True).text)


@pytest.fixture
def own(course, teacher):
    own = own_problems.create(course, teacher.user, TEXT)
    own_problems.publish(own, teacher.user)
    return own


@pytest.fixture
def outsider(db):
    return Person(Course.objects.create(title="Other", time_zone="UTC"), "outsider", "instructor")


def test_a_draft_with_a_fault_is_saved_but_not_published(own, teacher):
    page = post(teacher, own, broken := TEXT.replace("P / A", "P / AA"), "publish")
    own.refresh_from_db()
    assert 'Line 9</a>: step "sigma": unknown name "AA"' in page
    assert (own.draft, own.published.text) == (broken, TEXT)


def test_a_file_that_is_not_toml_opens_as_text(own, teacher):
    assert "Line 2</a>" in post(teacher, own, 'title = "x"\ntopic = ', "forms")
    assert "The forms cannot show this file" in teacher.page(own.get_absolute_url())


def test_curly_quotes_in_the_file_are_named(own, teacher):
    assert "straight quotes" in post(teacher, own, TEXT.replace('"Stress"', "“Stress”"))


def test_two_editors_never_overwrite_each_other_silently(course, own, teacher):
    colleague = Person(course, "colleague", "instructor")
    post(teacher, own, f"{TEXT}# first")
    post(teacher, own, f"{TEXT}# second")  # from the same tab, before the first reply came
    page = post(colleague, own, f"{TEXT}# other", "publish")
    assert "<del># second</del><ins># other</ins>" in page
    assert "Not saved" in post(colleague, own, f"{TEXT}# other", "mine", **{"their-version": 2})
    assert course.problems.get().draft.endswith("# second")
    post(colleague, own, f"{TEXT}# other", "mine", **{"their-version": 3})
    assert "Not saved" in post(teacher, own, f"{TEXT}# third", version=3)
    assert course.problems.get().draft.endswith("# other")


def test_the_preview_pins_givens_and_marks_an_answer(own, teacher):
    page = post(teacher, own, TEXT, **{"pin-P": "35 kN", "try-sigma": "0.35 GPa"})
    assert re.search(r"350(\.0)?\sMPa", page)
    assert 'class="badge correct"' in page
    assert "where a force is needed" in post(teacher, own, TEXT, **{"pin-P": "35 m"})


def test_the_preview_warns_of_pins_that_break_a_requirement(own, teacher):
    text = f'require = ["sigma < 250 [MPa]"]\n{TEXT}'
    assert 'These values break require "sigma < 250 [MPa]"' in post(teacher, own, text, **{"pin-P": "35 kN"})
    assert "break require" not in post(teacher, own, text, **{"pin-P": "15 kN"})


def test_publishing_shows_ranges_and_a_diff(own, teacher):
    page = post(teacher, own, TEXT.replace("100 mm", "50 mm"), "publish")
    assert re.search(r"200\sMPa to 400\sMPa", page)
    assert '<del>A = "100 mm^2"</del><ins>A = "50 mm^2"</ins>' in page
    post(teacher, own, TEXT.replace("100 mm", "50 mm"), "publish")
    assert [one.number for one in own.publications.all()] == [2, 1]


def test_correcting_a_problem_in_use_leads_to_the_regrade_preview(own, teacher, student, assignment):
    item = building.add_problem(assignment, own.problem.slug)
    load_in_kn = int(work_for(student.enrolment, item).variant.givens["P"].split()[0])
    student.send(item, sigma=f"{5 * load_in_kn} MPa")
    run_worker()
    page = post(teacher, own, corrected := TEXT.replace("P / A", "P / (2 * A)"), "publish")
    url = re.search(r'action="([^"]+/correct/)"', page)[1]
    assert "Student" in teacher.client.post(url, {"text": corrected, "reason": "Two legs"}).text
    assert student.points == 0
    teacher.client.post(url, {"text": corrected, "reason": "Two legs", "confirm": "1"})
    run_worker()
    assert student.points == 1


def test_an_assignment_takes_any_new_revision_until_a_student_opens_it(own, teacher, student, assignment):
    item = building.add_problem(assignment, own.problem.slug)
    teacher.page(item.get_absolute_url())
    for word, seen in (("tie", "A tie"), ("strap", "A tie")):
        post(teacher, own, TEXT.replace("A hanger", f"A {word}"), "publish")
        teacher.client.post(reverse("problem_revisions", args=[own.course_id, own.pk]), {"item": item.pk})
        assert seen in student.page(item.get_absolute_url())


def test_a_problem_is_private_until_it_is_shared(own, teacher, outsider):
    slug, theirs = own.problem.slug, outsider.enrolment.course.assignments.create(title="Theirs")

    def reach():
        return [
            "Hanger</a>" in outsider.page(f"/bank/?assignment={theirs.pk}"),
            outsider.client.get(reverse("preview", args=[slug])).status_code == 200,
            outsider.client.get(reverse("thumbnail", args=[slug])).status_code == 200,
            outsider.client.post(reverse("new_problem", args=[theirs.course_id]), {"slug": slug}).status_code == 302,
            outsider.client.post("/bank/add/", {"slug": slug, "assignment": theirs.pk}).status_code == 302,
        ]

    assert not any(reach())
    assert "Hanger</a>" in teacher.page("/bank/?q=hangers")
    teacher.client.post(reverse("problem_revisions", args=[own.course_id, own.pk]), {"action": "share"})
    assert all(reach())


def test_neither_an_own_problem_nor_its_original_is_practised(course, teacher, student, assignment):
    teacher.client.post(reverse("new_problem", args=[course.pk]), {"slug": RECEIVER})
    own_problems.publish(own := course.problems.get(), teacher.user)
    building.add_problem(assignment, own.problem.slug)
    assert set(problems.available_slugs(student.user)) == set(catalogue.slugs()) - {RECEIVER}


def test_a_copied_course_has_its_own_copies(course, own, teacher, assignment):
    building.add_problem(assignment, own.problem.slug)
    new = copy_course(course, teacher.user, "Next", "", None)
    copy = new.problems.get()
    assert new.assignments.get().items.get().revision == copy.published == copy.publications.get().revision
    assert (copy.published.text, copy.problem == own.problem) == (TEXT, False)


def test_a_problem_in_use_cannot_be_deleted(course, own, assignment):
    building.add_problem(assignment, own.problem.slug)
    with pytest.raises(RefusedError):
        own_problems.delete(own)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_upload_as_windows_saves_them(course, teacher, encoding):
    saved = TEXT.replace("\n", "\r\n").encode(encoding)
    assert "1 added, 1 already here" in upload(teacher, {"a.toml.txt": saved, "set.zip": zipped({"b\\A.TOML": saved})})
    assert "1 replaced" in upload(teacher, {"a.toml": f"{TEXT}#".encode()}, replace="on")
    assert course.problems.get().draft == f"{TEXT}#"


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("b.toml", "é".encode("cp1252"), "b.toml: line 1 is not UTF-8"),
        ("b.zip", b"PK", "b.zip: is not an ordinary ZIP"),
        ("b.zip", zipped({f"{n}.toml": b" " * 5_000_000 for n in range(6)}), "20 MB unpacked"),
        ("b.docx", b"x", "only .toml"),
    ],
    ids=["code page", "damaged", "bomb", "other"],
)
def test_a_bad_upload_names_its_file_and_adds_nothing(course, teacher, name, content, words):
    assert words in upload(teacher, {"a.toml": TEXT.encode(), name: content})
    assert not course.problems.exists()


def test_a_picture_reaches_the_student_and_travels_with_the_file(own, teacher, student, outsider, assignment):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "Camera maker"  # held on its side
    photo = SimpleUploadedFile("photo.jpg", image("JPEG", (3200, 1600), exif=exif))
    post(teacher, own, TEXT, "attach", picture=photo, alternative='A "hanger" <b>')
    own.refresh_from_db()
    own_problems.publish(own, teacher.user)
    page = student.page(building.add_problem(assignment, own.problem.slug).get_absolute_url())
    sent = b64decode(re.search(r'src="data:image/jpeg;base64,([^"]+)" alt="A &quot;hanger&quot; &lt;b&gt;"', page)[1])
    assert Image.open(BytesIO(sent)).size == (800, 1600)
    assert b"Camera maker" not in sent
    packed = teacher.client.get(reverse("download_problems", args=[own.course_id])).content
    assert sent in packed
    upload(outsider, {"set.zip": packed})
    assert outsider.enrolment.course.problems.get().draft == own.draft


def test_a_picture_may_lie_beside_its_file(course, teacher, tmp_path):
    files = {"a.toml": f'{TEXT}[model.p]\nkind = "picture"\nfile = "a.png"\ndescription = "Teal"'.encode()}
    files["a.png"] = image()
    upload(teacher, files)
    assert question(draw(load(course.problems.get().draft))).exhibits[0].media_type == "image/png"
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    assert question(draw(catalogue.read(tmp_path / "a.toml"))).exhibits[0].description == "Teal"


@pytest.mark.parametrize(
    ("content", "alternative", "words"),
    [(b"<svg/>", "x", "not a PNG or JPEG"), (image()[:60], "x", "damaged"), (image(), " ", "say what it shows")],
    ids=["svg", "cut short", "no alternative"],
)
def test_a_bad_picture_is_refused_and_the_typing_kept(course, own, teacher, content, alternative, words):
    picture = SimpleUploadedFile("a.png", content)
    assert words in post(teacher, own, f"{TEXT}#", "attach", picture=picture, alternative=alternative)
    assert course.problems.get().draft == f"{TEXT}#"


def test_an_author_s_text_stays_text(course, own, teacher):
    tag = "</textarea><img src=x>"
    text = TEXT.replace("Hanger", tag).replace("A hanger", tag).replace("Stress", tag).replace("axial", tag)
    data = {"text": f"{text}# {tag}", "view": "toml", "version": 1, "try-sigma": tag, "pin-P": tag}
    url = own.get_absolute_url()
    pages = [teacher.client.post(url, data | {"action": one}, follow=True).text for one in ("save", "forms", "publish")]
    pages += [teacher.page(one) for one in ("/bank/", reverse("own_problems", args=[course.pk]))]
    assert all("&lt;img src=x&gt;" in page and "<img src=x" not in page for page in pages)


def test_the_tutorial_s_problem_publishes_with_the_answers_that_it_states(course, teacher):
    page = (Path(__file__).parents[3] / "docs" / "authoring.md").read_text(encoding="utf-8")
    text = ""
    for block in re.findall(r"```toml\n(.*?)```", page, re.DOTALL):
        text += block
        assert not own_problems.publish(own := own_problems.create(course, teacher.user, text), teacher.user).warning
    pins = {f"pin-{name}": value for name, value in re.findall(r"`(\w+)` to `([^`]+)`", page)}
    # R = 40/2 + 10 × 6/2, M = 40 × 6/4 + 10 × 6²/8, and S = M / 150 MPa.
    tried = {"try-R": "50 kN", "try-M": "105 kN m", "try-S": "700000 mm^3"}
    assert post(teacher, own, text, **pins, **tried).count('class="badge correct"') == 3
    assert "50 kN and 105 kN·m" in page


CIRCLE = """[[step]]
name = "circle"
kind = "circle"
model = "point"
[model.point]
kind = "stress"
sigma_x = "80 [MPa]"
tau_xy = "30 [MPa]"
"""


def test_the_preview_draws_a_key_as_the_course_does_and_offers_its_text(own, teacher, course):
    change(course, tension_side=True)
    page = post(teacher, own, PLANK, **{"try-V": SHEAR})
    assert "positive down" in page
    assert "<code>0 m |  | 5 kN | constant; 2 m | 5 kN | -5 kN | constant; 4 m | -5 kN</code>" in page
    assert 'class="badge correct"' in page
    assert "As drawn" in page


def test_publishing_gives_a_drawings_range_and_marks_a_wrong_one(course, teacher, monkeypatch):
    marked, mark = [], own_problems.mark
    monkeypatch.setattr(own_problems, "VARIANTS", 10)
    monkeypatch.setattr(own_problems, "mark", lambda *arguments: marked.append(mark(*arguments)))
    own = own_problems.create(course, teacher.user, PLANK.replace('"10 kN"', '["10 kN", "30 kN"]') + CIRCLE)
    ranges = [" ".join(row[2].split()) for row in own_problems.publish(own, teacher.user).ranges[1:]]
    assert ranges == ["Greatest size 5 kN to 15 kN", "Greatest size 10 kN·m to 30 kN·m", "Radius 50 MPa"]
    for judged in (marks[part] for marks in marked for part in ("V", "M", "circle")):
        assert judged.verdict.uses_attempt
        assert judged.credit < 1
