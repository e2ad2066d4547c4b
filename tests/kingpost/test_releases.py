"""Holds today's code to what each release recorded. Nothing in `releases/` is ever rewritten."""

import csv
import gzip
import io
import json
import re
from argparse import PARSER
from datetime import datetime
from hashlib import sha256
from pathlib import Path

import pytest
from django.core.management import BaseCommand, get_commands, load_command_class
from django.test import Client
from django.urls import URLResolver, reverse

from bank import catalogue, tables
from bank.models import Variant
from courses.models import Course, Item, Score, User, Work
from courses.records import records
from courses.scores import Cause, rescore
from grading.marking import mark
from kingpost import urls
from kingpost.backups import APPS, restore
from tests import processes
from tests.kingpost.test_backups import succeeds

FOLDER = Path(__file__).parent / "releases"
RELEASES = sorted(FOLDER.glob("*/"))
# Pages fetch these for themselves.
PRIVATE = set(
    "assignment_clock paper_reading practice_reading problem_draft problem_reading problem_sketches "
    "problem_status".split()
)


def addresses(patterns=urls.urlpatterns, start="/"):
    for route in patterns:
        address = start + re.sub("<[^>]+>", "*", str(route.pattern))
        if isinstance(route, URLResolver):
            yield from addresses(route.url_patterns, address)
        elif route.name not in PRIVATE:
            yield address


def flags(words, parser):
    yield words
    for action in parser._actions:
        yield from (f"{words} {flag}" for flag in action.option_strings)
        for name, inner in action.choices.items() if action.nargs == PARSER else ():
            yield from flags(f"{words} {name}", inner)


def commands():
    for name, app in get_commands().items():
        if app in ("kingpost", *APPS):
            command = load_command_class(app, name)
            djangos = set(flags(name, BaseCommand().create_parser("kingpost", name))) - {name}
            yield from set(flags(name, command.create_parser("kingpost", name))) - djangos


def digests(files):
    """Git may check a file out with either kind of line ending."""
    return [f"{file.name} {sha256(file.read_text(encoding='utf-8').encode()).hexdigest()}" for file in files]


def promises():
    return {
        "addresses": sorted(addresses()),
        "commands": sorted(commands()),
        "slugs": sorted(catalogue.slugs()),
        "tables": sorted(digests(Path(tables.__file__).parent.glob("*.csv"))),
    }


def signed_in(username):
    client = Client()
    client.force_login(User.objects.get(username=username))
    return client


def gradebook():
    return signed_in("instructor").get(reverse("gradebook_csv", args=[Course.objects.get().pk])).getvalue()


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
        key = variant.under(variant.revision.file).key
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
