"""Commands are run in a folder of downloads, where any file may have a module's name."""

import subprocess
import sys
from importlib.metadata import packages_distributions

import pytest

from bank import catalogue
from bank.checking import WORTH_SHARING
from tests import processes

pytestmark = pytest.mark.compose


def test_no_python_file_in_the_current_folder_is_run(tmp_path):
    (downloads := tmp_path / "downloads").mkdir()
    (ran := tmp_path / "ran").touch()
    for name in {*sys.stdlib_module_names, *packages_distributions(), "celeryconfig", "grading", "courses"}:
        if name.isidentifier():
            (downloads / f"{name}.py").write_text(f"print(__name__, file=open({str(ran)!r}, 'a'), flush=True)\n")
    env, port = processes.environment(tmp_path / "data"), processes.free_port()

    def run(*arguments):
        done = subprocess.run([*processes.COMMAND, *arguments], env=env, cwd=downloads, capture_output=True, text=True)
        assert (ran.read_text(), done.returncode) == ("", 0), done.stderr

    run("roster", "read", processes.ROOT / "tests" / "courses" / "workbooks" / "class.xls")
    run("problems", "check", *catalogue.slugs()[:1] * WORTH_SHARING, "--variants", "1")  # in child processes
    with processes.running(
        [*processes.COMMAND, "serve", "--port", str(port)], "Kingpost is at", env=env, cwd=downloads
    ):
        assert processes.health(f"http://127.0.0.1:{port}/")[0] == 200
        run("backup", "site.jsonl.gz")
    with processes.redis(processes.free_port()) as url:
        worker = [*processes.COMMAND, "worker", "--pulse", "pulse"]
        with processes.running(worker, "is running", env=env | {"REDIS_URL": url}, cwd=downloads):
            processes.wait_for((downloads / "pulse").exists, "a task to be run")
    assert ran.read_text() == ""
