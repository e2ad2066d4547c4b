"""A kind of part needs only its step, its marker and its field, and each real kind supplies all that is needed."""

from copy import deepcopy
from pathlib import Path
from random import Random

import pytest
from django.contrib.staticfiles import finders
from django.template.loader import get_template
from django.urls import reverse

import bank.steps
import grading.parts
from bank import catalogue
from bank.editing.shapes import keys_of
from bank.instance import draw
from bank.problem_file import load
from bank.revising import marks_differently
from courses.assignments import building
from courses.authoring import own_problems
from grading.models import Mark
from kingpost.demo.answers import worked
from tests.courses.conftest import Person, change, run_worker
from tests.courses.desk import (
    Desk,
    hints,  # noqa: F401
)
from tests.problems import HEAD, verdicts

TOY = Path(__file__).parent / "toy_kind"
TEXT = f"""{HEAD}statement = "A stick of chalk is twisted until it breaks."
[[step]]
name = "manner"
kind = "word"
word = "brittle"
ask = "Manner of failure"
"""


@pytest.fixture
def toy_kind(monkeypatch, settings):
    """Makes the four files in `toy_kind` look as if they had been put in the project's own folders."""
    monkeypatch.setattr(bank.steps, "__path__", [*bank.steps.__path__, str(TOY / "steps")])
    monkeypatch.setattr(grading.parts, "__path__", [*grading.parts.__path__, str(TOY / "parts")])
    (engine,) = deepcopy(settings.TEMPLATES)
    settings.TEMPLATES = [engine | {"DIRS": [*engine["DIRS"], TOY / "templates"]}]
    settings.STATICFILES_DIRS = [*settings.STATICFILES_DIRS, TOY / "static"]
    caches = (bank.steps.kinds, grading.parts.marker, keys_of)
    for cached in caches:
        cached.cache_clear()
    yield
    for cached in caches:
        cached.cache_clear()


@pytest.fixture
def item(toy_kind, course, teacher, assignment, monkeypatch):
    monkeypatch.setattr(own_problems, "VARIANTS", 1)
    own = own_problems.create(course, teacher.user, TEXT)
    assert own_problems.publish(own, teacher.user).ranges == [["a", "Manner of failure", "brittle", "brittle"]]
    return building.add_problem(assignment, own.problem.slug)


def test_a_new_kind_is_edited_answered_marked_and_reported(item, course, teacher, student):
    assert 'value="brittle"' in teacher.page(course.problems.get().get_absolute_url())
    page = student.page(item.get_absolute_url())
    assert 'class="word" name="part-manner"' in page
    assert 'src="/static/fields/word.js"' in page
    assert "brittle" not in page
    student.send(item, manner="ductile")
    run_worker()
    assert student.points == 0
    student.send(item, **worked(draw(load(TEXT), 0), 1, Random(0)))
    run_worker()
    assert student.points == item.points
    assert "Think of chalk." in teacher.page(reverse("insights", args=[item.assignment_id]))
    assert marks_differently(load(TEXT), load(TEXT.replace("brittle", "sudden")))


def test_a_new_kind_is_printed_and_entered_from_paper_and_from_a_sheet(item, course, teacher, student, assignment):
    change(assignment, on_paper=True)
    desk = Desk(teacher, assignment)
    ((code, paper),) = desk.print().items()
    assert "1(a) Manner of failure Give one word." in paper
    assert "Use only letters." in desk.type_in(code, {"1a": "42"})
    desk.type_in(code, {"1a": "Brittle"})
    assert student.points == item.points
    other = Person(course, "other", "student")
    assert "1a" in desk.template()[0]
    desk.upload("Username,1a\nother,ductile\n")
    assert other.points == 0
    assert sorted(Mark.objects.values_list("read_as", "verdict")) == [("brittle", "correct"), ("ductile", "incorrect")]


@pytest.mark.parametrize("kind", bank.steps.kinds())
def test_every_kind_supplies_all_that_is_needed(kind, client, db):
    files = map(catalogue.built_in, catalogue.slugs())
    file, step = next((file, step) for file in files for step in file.parts.values() if step.kind == kind)
    instance = draw(file, 0)
    assert f'<h2 id="{kind}">' in client.get(reverse("answers_help")).text
    assert set(step.accepting_keys) <= type(step).model_fields.keys()
    assert ("tolerance" in step.accepting_keys) == ("tolerance" in type(step).model_fields)
    assert step.key_summary([instance])

    prompt = step.prompt(instance)
    assert get_template(f"answering/fields/{prompt.field}.html")
    assert bool(prompt.axes) == step.drawn
    assert prompt.short or not step.takes_unit, "only a short box has a unit printed beside it"
    if step.drawn:
        assert f'boards.set("{prompt.field}", ' in Path(finders.find(f"fields/{prompt.field}.js")).read_text("utf-8")

    made_up = step.made_up_answers(instance, {})
    for answer, verdict in ((made_up.right, "correct"), (made_up.wrong[0], "incorrect")):
        assert verdicts(instance, **{step.name: answer.text}) == [verdict]
    for answer in (*made_up.wrong, *made_up.slips):
        assert verdicts(instance, **{step.name: answer.text}) != ["unreadable"]
