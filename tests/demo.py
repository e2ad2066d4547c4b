"""The demo course, built once for all the processes of a test run."""

import fcntl
import os
import shutil

from tests import processes

# The demo must ignore a real site's services, even while it is being built.
ELSEWHERE = {"DATABASE_URL": "not even an address", "REDIS_URL": "nor this"}


def demo_data(tmp_path_factory):
    """Returns a data folder of the caller's own, which holds a copy of the built demo."""
    run = tmp_path_factory.getbasetemp()
    run = run.parent if "PYTEST_XDIST_WORKER" in os.environ else run
    built = run / "built-demo"
    with (run / "built-demo.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not built.exists():
            (building := run / "building-demo").mkdir(exist_ok=True)
            with processes.site(processes.environment(building, **ELSEWHERE), "demo"):
                pass
            building.rename(built)
    return shutil.copytree(built, tmp_path_factory.mktemp("demo"), dirs_exist_ok=True)
