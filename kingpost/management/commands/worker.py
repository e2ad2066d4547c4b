import signal
import sys
import time
from typing import Any

from django.core.management import BaseCommand, CommandError

from kingpost import worker


class Command(BaseCommand):
    help = "Marks answers from the Redis queue. Run as many as you like, on any machines."

    def handle(self, **_: Any) -> None:
        if worker.is_embedded():
            raise CommandError("Set REDIS_URL to run separate workers. Without it, serve has a worker of its own.")
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        worker.start()
        print("The worker is running.", flush=True)
        while worker.is_running():
            time.sleep(1)
        raise CommandError("The worker has stopped.")
