"""`kingpost worker`, which marks answers from the Redis queue."""

import os
import signal
import sys
import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from kingpost import worker
from kingpost.time_zones import warn_of_newer_rules
from kingpost.web.health import certificate_fault


class Command(BaseCommand):
    help = "Marks answers from the Redis queue. Run as many as you like, on any machines."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--pulse", type=Path, metavar="FILE", help="touched every few seconds while the worker sweeps and marks"
        )

    def handle(self, *, pulse: Path | None, **_: Any) -> None:
        if worker.is_embedded():
            raise CommandError("Set REDIS_URL to run separate workers. Without it, serve has a worker of its own.")
        if pulse and (pulse.is_dir() or not os.access(pulse if pulse.exists() else pulse.parent, os.W_OK)):
            raise CommandError(f"{pulse} cannot be written. Give --pulse a file in a folder that exists.")
        if fault := certificate_fault():
            raise CommandError(fault)
        warn_of_newer_rules()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        worker.start(pulse)
        print("The worker is running.", flush=True)
        while worker.is_running():
            time.sleep(1)
        raise CommandError("The worker has stopped.")
