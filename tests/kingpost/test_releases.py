"""Holds today's code to what each release recorded. Nothing in `releases/` is ever rewritten."""

import csv
import gzip
import io
import json
from datetime import datetime

import pytest
from django.urls import reverse

from bank.models import Variant
from courses.models import Item, Score, Work
from courses.scoring.records import records
from courses.scoring.scores import Cause, rescore
from grading.marking import mark
from kingpost.backups import restore
from tests import processes
from tests.kingpost.commands import succeeds
from tests.kingpost.promises import (
    RELEASES,
    gradebook,
    promises,
    signed_in,
)


def rows_by_table(backup):
    found = {}
    with gzip.open(backup, "rt", encoding="utf-8") as file:
        for line in map(json.loads, file):
            if isinstance(line, dict) and "table" in line:
                columns, rows = line["columns"], found.setdefault(line["table"], [])
            elif isinstance(line, list):
                rows.append(dict(zip(columns, line, strict=True)))
    return found


def holds(now, then):
    """Later releases may add columns."""
    return len(now) == len(then) and all(old.items() <= new.items() for new, old in zip(now, then, strict=True))


def leaves(key):
    if isinstance(key, dict):
        return leaves([key[name] for name in sorted(key)])
    return [one for part in key for one in leaves(part)] if isinstance(key, list | tuple) else [key]


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def recorded(release):
    return json.loads((release / "promises.json").read_text())


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """The release's backup, restored onto a new site and backed up again."""
    env = processes.environment(folder := tmp_path_factory.mktemp("upgraded"))
    succeeds(env, "restore", release / "site.jsonl.gz")
    succeeds(env, "backup", folder / "now.gz")
    return folder / "now.gz"


@pytest.fixture
def site(db, upgraded, recorded, time_machine):
    time_machine.move_to(datetime.fromisoformat(recorded["at"]), tick=False)
    restore(upgraded)


def test_nothing_public_has_gone_or_changed(recorded):
    for kind, now in promises().items():
        assert recorded[kind]
        assert set(recorded[kind]) - set(now) == set(), kind


def test_all_that_was_stored_is_still_there(release, upgraded):
    now = rows_by_table(upgraded)
    assert [
        table for table, then in rows_by_table(release / "site.jsonl.gz").items() if not holds(now[table], then)
    ] == []


def test_stored_problems_have_the_same_keys(site):
    for variant in Variant.objects.select_related("revision__problem"):
        key = variant.with_corrected_key(variant.revision.file).key
        stored = [k if isinstance(k, str) else pytest.approx(k, rel=1e-6, abs=1e-7) for k in leaves(variant.key)]
        assert leaves(key) == stored, variant


def test_stored_answers_earn_the_same(site):
    for record in records(Work.objects.all()):
        sheets, settings = [sent.sheet for sent in record.submissions], record.work.item.assignment.marking_settings
        for index, sent in enumerate(record.submissions):
            for part, now in mark(record.work.variant.instance, sheets[index], settings, sheets[:index]).items():
                if then := record.judgements.get((sent.pk, part)):
                    assert (now.verdict, now.credit) == (then.verdict, pytest.approx(then.credit)), sent.answers[part]


def test_the_gradebook_is_the_same_and_the_pages_open(site, release):
    rescore(Score.objects.all(), Cause("Worked out again"))
    now, then = (
        list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
        for content in (gradebook(), (release / "gradebook.csv").read_bytes())
    )
    assert holds(now, then)
    staff = signed_in("instructor")
    for item in Item.objects.all():
        assert staff.get(item.get_absolute_url()).status_code == 200
    for work in Work.objects.filter(enrolment__user__username="sitter"):
        assert staff.get(reverse("student_work", args=[work.item.assignment_id, work.enrolment_id])).status_code == 200
