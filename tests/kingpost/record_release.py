"""Records what a release promises. `pytest tests/kingpost/record_release.py` writes the next folder in `releases/`."""

import json
from io import BytesIO

import pytest
from django.utils import timezone
from PIL import Image

from bank import catalogue, pictures, steps
from bank.models import Revision, StoredPicture, Variant
from courses.assignments import adjusting, building
from courses.authoring import own_problems
from courses.models import Course, Work
from grading.models import Mark
from kingpost.backups import back_up
from kingpost.demo.course import build_demo_course
from tests.courses.conftest import Person, change
from tests.courses.desk import (
    Desk,
    correct,
    hints,  # noqa: F401
)
from tests.courses.drawings import keep
from tests.courses.plank import TEXT
from tests.kingpost.promises import FOLDER, RELEASES, gradebook, promises


def add_what_the_demo_lacks(course):
    teacher, student = Person(course, "author", "instructor"), Person(course, "sitter", "student")
    Image.new("RGB", (8, 8), "teal").save(photo := BytesIO(), "PNG")
    name, content = pictures.accept(photo.getvalue())
    StoredPicture.keep(name, content)
    picture = f'[model.photo]\nkind = "picture"\nfile = "{name}"\ndescription = "A teal square"\n'
    own = own_problems.create(course, teacher.user, TEXT.replace("P / 2", "P / 3") + picture)
    own_problems.publish(own, teacher.user)

    exam = course.assignments.create(title="On paper", due_at=timezone.now(), published_at=timezone.now())
    item = building.add_problem(exam, own.problem.slug)
    change(exam, on_paper=True)
    desk = Desk(teacher, exam)
    (code,) = desk.print(versions=1)
    assert "Saved" in desk.type_in(code, {"1a": "5", "1b": "1.5", "1c": "1"}, "sitter")
    correct(item, teacher, "P / 3", "P / 2")
    adjusting.excuse(course.assignments.earliest("pk"), student.enrolment, True, teacher.user)

    drawn = course.assignments.get(title__startswith="Homework 4").items.earliest("position")
    student.page(drawn.get_absolute_url())
    keep(student, drawn, **dict.fromkeys(drawn.revision.file.parts, "0 | | 7"))
    assert Work.objects.get(item=drawn, enrolment=student.enrolment).sketches


@pytest.mark.django_db(transaction=True)
def test_record():
    build_demo_course("kingpost-demo")
    add_what_the_demo_lacks(Course.objects.get())
    for slug in catalogue.slugs():
        for units in ("si", "us"):
            Variant.drawn(Revision.of(slug, catalogue.built_in(slug)), units).save()
    marked = {m.submission.variant.revision.file.steps[m.part].kind for m in Mark.objects.filter(verdict="correct")}
    assert marked == steps.kinds().keys()

    (folder := FOLDER / str(len(RELEASES) + 1)).mkdir(parents=True)
    back_up(folder / "site.jsonl.gz")
    recorded = {"at": timezone.now().isoformat()} | promises()
    (folder / "promises.json").write_text(json.dumps(recorded, indent=1) + "\n")
    (folder / "gradebook.csv").write_bytes(gradebook())
