"""`kingpost demo`, which builds and serves the demo course."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from courses.models import Course
from kingpost.demo.course import ASSISTANT, STUDENTS, build_demo_course
from kingpost.web import server


class Command(BaseCommand):
    help = "Serves a demo course on 127.0.0.1, from data of its own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--reset", action="store_true", help="discard what was done in the demo, and start afresh")

    def handle(self, *, port: int, reset: bool, **_: Any) -> None:
        sign_ins = settings.DEMO_SIGN_INS
        if not sign_ins:
            raise CommandError("The demo runs only with its own settings, because its passwords are public.")
        listener = server.listen("127.0.0.1", port)
        if reset:
            for file in settings.DATA_FOLDER.glob("demo.sqlite3*"):
                file.unlink()
        call_command("migrate", verbosity=0)
        if not Course.objects.exists():
            print("Building the demo course and marking its answers…", flush=True)
            build_demo_course(sign_ins["password"])
        banner = (
            f"\nThe Kingpost demo is at {server.address(listener)}\n\n"
            f"  Instructor  {sign_ins['instructor']}\n"
            f"  Assistant   {ASSISTANT}\n"
            f"  Students    {sign_ins['student']} to student{len(STUDENTS)}\n"
            f"  Password    {sign_ins['password']}\n\n"
            "Everyone in it is invented. Press Ctrl+C to stop."
        )
        server.run(listener, banner)
