"""Printing papers and entering their answers, as staff do."""

import csv
import io
import re

import pytest
from django.urls import reverse

from bank.problem_file import load
from courses.assignments import regrading
from courses.models import Item, PrintRun
from courses.paper import printing
from courses.scoring.scores import Cause
from tests.courses.conftest import run_worker
from tests.courses.sheets import Preview
from tests.pdfs import papers_in


@pytest.fixture(autouse=True)
def hints(monkeypatch):
    sent = []
    monkeypatch.setattr(printing.print_step, "apply_async", lambda arguments, **_: sent.append(arguments))
    return sent


class Desk:
    """What staff do with one assignment's papers."""

    def __init__(self, person, assignment):
        self.person, self.assignment = person, assignment
        self.url, self.entry = (reverse(name, args=[assignment.pk]) for name in ("paper", "paper_entry"))

    def start(self, **form):
        return self.person.client.post(self.url, {"kind": "students", "size": "a4"} | form, follow=True).text

    def print(self, versions=0, **form):
        self.start(**form | ({"kind": "versions", "versions": versions} if versions else {}))
        while run := PrintRun.objects.exclude(queue_after=None).first():
            printing.print_step(run.pk, run.step)
        links = re.findall(r'href="(\?file=\d+)"', self.person.page(self.url))
        self.papers, self.keys = (self.person.client.get(self.url + link).content for link in links[:2])
        return papers_in(self.papers)

    def type_in(self, code, answers, student=""):
        page = self.person.client.post(f"{self.entry}?code={code}&student={student}", answers, follow=True).text
        run_worker()
        return " ".join(page.split())

    def preview(self, sheet):
        return Preview(self.person, reverse("answers_upload", args=[self.assignment.pk]), sheet)

    def upload(self, sheet):
        self.preview(sheet).confirm()
        run_worker()

    def template(self):
        sheet = self.person.client.post(reverse("answers_upload", args=[self.assignment.pk]), {"template": "csv"})
        return list(csv.DictReader(io.StringIO(sheet.content.decode("utf-8-sig"))))


def correct(item, teacher, old, new):
    item = Item.objects.get(pk=item.pk)
    assert old in item.revision.text
    file = load(item.revision.text.replace(old, new))
    regrading.apply(regrading.Correction(item.assignment, (), item, file), Cause("Fix", teacher.user), keep=False)
    run_worker()
