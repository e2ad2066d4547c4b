"""`kingpost serve`, which migrates and serves the real site."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from courses.models import User
from kingpost import worker
from kingpost.cli import program
from kingpost.migrating import migrate
from kingpost.time_zones import warn_of_newer_rules
from kingpost.web import server
from kingpost.web.health import certificate_fault


class Command(BaseCommand):
    help = "Migrates, then serves the real site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *, host: str, port: int, **_: Any) -> None:
        if settings.SETTINGS_MODULE in ("kingpost.settings.demo", "kingpost.settings.base"):
            raise CommandError("Those settings are not a real site's.")
        listener = server.listen(host, port)
        migrate()
        warn_of_newer_rules()
        if fault := certificate_fault():  # students can still send answers, so the site starts
            self.stderr.write(fault)
        lines = [f"Kingpost is at {server.address(listener)}", f"Its data folder is {settings.DATA_FOLDER}"]
        if not worker.is_embedded():
            lines.append(f"Answers are marked by separate workers. Start one with: {program()} worker")
        if not User.objects.filter(is_instructor=True).exists():
            lines += [
                "\nThere is no instructor yet. Create the first one in another terminal, with the same environment:",
                f"\n    {program()} instructor add USERNAME --first-name FIRST --last-name LAST\n",
            ]
        server.run(listener, "\n".join(lines))
