"""`kingpost` with its waits and batches cut down, and with a place in the middle of marking to stop at.

While the folder `hold` in the data folder has a file named for a variant, a worker that marks that variant stops with
everything written and nothing committed. It says so with a file in `held`, named for its process.
"""

import os
import time
from datetime import timedelta
from pathlib import Path

import django


def stop_before_committing(jobs, **_):
    data = Path(os.environ["KINGPOST_DATA"])

    def stop():
        sign = data / "held" / str(os.getpid())
        while any((data / "hold" / str(variant)).exists() for variant in jobs):
            sign.touch()
            time.sleep(0.05)
        sign.unlink(missing_ok=True)

    return stop


def set_up(env):
    os.environ.clear()
    os.environ.update(env, DJANGO_SETTINGS_MODULE="kingpost.settings.site")
    django.setup()
    from grading import queue, signals, tasks
    from kingpost import worker

    queue.PATIENCE, queue.BATCH = timedelta(seconds=2), 5
    tasks.RETRY_FAULT_AFTER = timedelta(seconds=1)
    worker.SWEEP_SECONDS = 0.2
    signals.marking.connect(stop_before_committing)


if __name__ == "__main__":
    set_up(dict(os.environ))
    from kingpost.cli import main

    main()
