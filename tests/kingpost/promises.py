"""What a release makes public, and its gradebook."""

import re
from argparse import PARSER
from hashlib import sha256
from pathlib import Path

from django.core.management import BaseCommand, get_commands, load_command_class
from django.test import Client
from django.urls import URLResolver, reverse

from bank import catalogue, tables
from courses.models import Course, User
from kingpost import urls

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
        if app in ("kingpost", "courses", "grading", "bank"):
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
