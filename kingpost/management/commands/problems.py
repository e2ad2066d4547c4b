"""`kingpost problems`, which lists, shows, grades and checks problems."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bank import catalogue
from bank.checking import check_all
from bank.errors import ProblemError, located
from bank.instance import Instance, draw, requirement_warnings
from bank.problem_file import ProblemFile
from bank.units.quantity import SYSTEMS
from bank.vetting import VARIANTS
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings
from kingpost import printing
from kingpost.answer_lines import read_answer_lines


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 100_000:
        raise ArgumentTypeError("must be a whole number from 1 to 100000")
    return int(text)


class Command(BaseCommand):
    help = "Lists, shows, grades and checks problems. PROBLEM is a built-in slug or a file's path."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        listing = actions.add_parser("list", help="list the bank")
        listing.add_argument("--markdown", action="store_true", help="print the catalogue that is in the docs")
        show = actions.add_parser("show", help="print variants, with key and solution")
        show.add_argument("problems", nargs="+", metavar="PROBLEM")
        show.add_argument("--count", type=_count, default=1, help="variants of each, from consecutive seeds")
        show.add_argument("--html", type=Path, metavar="FILE", help="write them as a student would see them")
        grade = actions.add_parser("grade", help='mark answers from standard input, one {"PART": "TEXT"} a line')
        grade.add_argument("problems", nargs=1, metavar="PROBLEM")
        grade.add_argument("--decimal-comma", action="store_true", help="read 1,500 as one and a half")
        check = actions.add_parser("check", help="vet problems, by default the whole bank")
        check.add_argument("problems", nargs="*", metavar="PROBLEM")
        check.add_argument("--variants", type=_count, default=VARIANTS, help="how many in each unit system")
        for drawing in (show, grade):
            drawing.add_argument("--seed", type=int, default=0)
            drawing.add_argument("--units", choices=SYSTEMS, type=str.lower, default="si")
            drawing.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="pin a given")
        for action in (listing, show, grade, check):
            action.add_argument("--json", action="store_true", help="print one JSON object a line")

    def handle(self, *, action: str, **options: Any) -> None:
        try:
            for line in getattr(self, f"_{action}")(options):
                self.stdout.write(line if isinstance(line, str) else json.dumps(line))
                self.stdout.flush()  # a program may be waiting for this line before it sends the next
        except ProblemError as error:
            raise CommandError(str(error)) from None

    def _list(self, options: dict[str, Any]) -> Iterator[object]:
        if options["markdown"]:
            yield printing.catalogue_page()
            return
        width = max(map(len, catalogue.slugs()))
        for slug in catalogue.slugs():
            problem = catalogue.find(slug)
            entry = {"slug": slug, "title": problem.title, "topic": problem.topic}
            yield entry if options["json"] else f"{slug:{width}}  {problem.title}"

    def _show(self, options: dict[str, Any]) -> Iterator[object]:
        pages = []
        for name in options["problems"]:
            problem = catalogue.find(name)
            for seed in range(options["seed"], options["seed"] + options["count"]):
                with located(name):
                    instance = self._instance(name, problem, seed, options)
                    if options["html"]:
                        pages.append(printing.as_page(name, instance))
                    if options["json"]:
                        yield printing.as_record(name, instance)
                    elif not options["html"]:
                        yield printing.as_text(name, instance)
        if options["html"]:
            try:
                options["html"].write_text(printing.as_html(pages), encoding="utf-8")
            except OSError as error:
                raise CommandError(f"{options['html']}: cannot be written: {error.strerror}") from None

    def _grade(self, options: dict[str, Any]) -> Iterator[object]:
        (name,) = options["problems"]
        problem = catalogue.find(name)
        with located(name):
            instance = self._instance(name, problem, options["seed"], options)
            for answers in read_answer_lines(sys.stdin.buffer, problem.parts):
                judged = mark(instance, Sheet(answers, options["decimal_comma"]), MarkingSettings())
                yield printing.marks_record(judged) if options["json"] else printing.marks_text(judged)

    def _instance(self, name: str, problem: ProblemFile, seed: int, options: dict[str, Any]) -> Instance:
        """Draws a variant, and warns of any requirement that --set has made it break."""
        instance = _draw(problem, seed, options)
        for warning in requirement_warnings(instance) if options["set"] else ():
            self.stderr.write(f"{name}: warning: seed {seed}: {warning}")
        return instance

    def _check(self, options: dict[str, Any]) -> Iterator[object]:
        names, failures = options["problems"] or catalogue.slugs(), 0
        for name, (fault, warning) in zip(names, check_all(names, options["variants"]), strict=True):
            failures += bool(fault)
            if fault:
                self.stderr.write(fault)
            for line in (warning or "").splitlines():
                self.stderr.write(f"{name}: warning: {line}")
            if options["json"]:
                yield {"slug": name, "ok": fault is None, "fault": fault, "warning": warning}
            elif fault is None:
                yield f"{name}: ok"
        if failures:
            raise CommandError(f"{failures} of {len(names)} failed.")


def _draw(problem: ProblemFile, seed: int, options: dict[str, Any]) -> Instance:
    pinned = {}
    for setting in options["set"]:
        name, equals, value = setting.partition("=")
        with located("--set"):
            if not equals:
                raise ProblemError(f'write "{setting}" as NAME=VALUE, such as "d=40 mm"')
            pinned[name.strip()] = problem.givens.read(name.strip(), value.strip())
    return draw(problem, seed, options["units"], pinned)
