"""`kingpost …`, which is the same as `python manage.py …`."""

import io
import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

USAGE = """\
Usage: {program} COMMAND [--help]

  demo        Serve a demo course, from data of its own
  serve       Serve the real site
  worker      Mark answers from the Redis queue
  instructor  Create an instructor's account
  backup      Write the whole site to one file
  restore     Load such a file
  mark        Mark an assignment's answers in bulk
  answers     Upload a sheet of answers, or write its template
  roster      Show how a roster file is understood
  problems    List, show, grade and check problems

Django's own commands, such as changepassword, work too: see "{program} help".\
"""


def program() -> str:
    """How this command was called, for messages that say what to run next."""
    return f"python {sys.argv[0]}" if sys.argv[0].endswith(".py") else sys.argv[0]


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if command in ("-h", "--help"):
        print(USAGE.format(program=os.path.basename(program())))  # noqa: PTH119
        return
    chosen = {"demo": "demo", "problems": "base", "roster": "base", "help": "base"}.get(command, "site")
    if any(argument.startswith("--settings") for argument in sys.argv):
        chosen = "base"  # Django replaces it with the module named
    os.environ["DJANGO_SETTINGS_MODULE"] = f"kingpost.settings.{chosen}"
    os.environ["PYTHONSAFEPATH"] = "1"  # or a child process would import from the current folder first
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name or a unit may be beyond the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if chosen != "base":
            settings.INSTALLED_APPS  # noqa: B018 (Django would hide a fault in the settings behind "unknown command")
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        sys.exit(f"The database cannot be used: {error}")
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        sys.exit(130)
