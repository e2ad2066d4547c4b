"""Backing up and restoring a PostgreSQL database on which others have transactions open."""

import gzip
import json
import signal
import subprocess
from contextlib import contextmanager

import psycopg
import pytest

from tests import processes

pytestmark = pytest.mark.compose

RELEASE = processes.ROOT / "tests" / "kingpost" / "releases" / "1" / "site.jsonl.gz"
IMPATIENT_RESTORE = """
from django.core.management import call_command
from kingpost import postgresql
postgresql.LOCK_SECONDS = 1
call_command("restore", {!r}, "--replace")
"""


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    with processes.postgresql() as url:
        env = processes.environment(tmp_path_factory.mktemp("site"), DATABASE_URL=url)
        assert processes.run(env, "restore", RELEASE).returncode == 0
        yield env


@pytest.fixture(scope="module")
def backup(env, tmp_path_factory):
    path = tmp_path_factory.mktemp("backup") / "site.jsonl.gz"
    assert processes.run(env, "backup", path).returncode == 0
    return path


@pytest.fixture
def watcher(env, backup):
    with psycopg.connect(env["DATABASE_URL"], autocommit=True) as connection:
        connection.execute("UPDATE courses_course SET title = 'Before'")
        yield connection


@pytest.fixture
def other(env, watcher):
    """A connection whose transaction stays open until it commits."""
    with psycopg.connect(env["DATABASE_URL"]) as connection:
        yield connection


def one(connection, sql):
    return connection.execute(sql).fetchone()[0]


def title(connection):
    return one(connection, "SELECT title FROM courses_course")


@contextmanager
def waiting_for_a_lock(env, watcher, *arguments):
    with subprocess.Popen([*processes.COMMAND, *arguments], env=env, stderr=subprocess.PIPE, text=True) as command:
        try:
            processes.wait_for(lambda: one(watcher, "SELECT count(*) FROM pg_locks WHERE NOT granted"), "a wait")
            yield command
        finally:
            command.kill()


def test_a_snapshot_that_is_open_keeps_its_rows_and_holds_up_no_restore(env, backup, watcher, other):
    users = one(watcher, "SELECT count(*) FROM courses_user")
    other.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
    assert one(other, "SELECT count(*) FROM courses_user") == users
    assert processes.run(env, "restore", backup, "--replace").returncode == 0
    assert (title(other), title(watcher) != "Before") == ("Before", True)


@pytest.mark.parametrize("order", [("courses_user", "bank_problem"), ("bank_problem", "courses_user")])
def test_a_restore_and_a_writer_do_not_deadlock(env, backup, watcher, other, order):
    other.execute(f"UPDATE {order[0]} SET id = id")
    with waiting_for_a_lock(env, watcher, "restore", backup, "--replace") as restore:
        other.execute(f"UPDATE {order[1]} SET id = id")
        other.execute("INSERT INTO bank_problem (slug) VALUES ('from/before')")
        other.commit()
        assert restore.wait(60) == 0, restore.stderr.read()
    assert title(watcher) != "Before"
    assert one(watcher, "SELECT count(*) FROM bank_problem WHERE slug = 'from/before'") == 0


def test_a_restore_gives_up_on_a_writer_that_never_ends(env, backup, watcher, other):
    other.execute("UPDATE courses_user SET id = id")
    refused = processes.run(env, "shell", "-c", IMPATIENT_RESTORE.format(str(backup)))
    assert (refused.returncode, "kept the database busy" in refused.stderr, title(watcher)) == (1, True, "Before")


def test_a_restore_that_fails_at_its_commit_leaves_a_site_that_can_add_rows(env, backup, watcher, tmp_path):
    with gzip.open(backup, "rt") as file:
        lines = list(map(json.loads, file))
    start = next(n for n, line in enumerate(lines) if isinstance(line, dict) and line.get("table") == "bank_problem")
    end = lines.index(None, start)
    lines[-1]["rows"] -= end - start - 1
    del lines[start + 1 : end]  # which other rows refer to
    (tmp_path / "broken.gz").write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
    assert "refused its data" in processes.run(env, "restore", tmp_path / "broken.gz", "--replace").stderr
    last = one(watcher, "SELECT max(id) FROM bank_problem")
    assert one(watcher, "INSERT INTO bank_problem (slug) VALUES ('from/after') RETURNING id") > last


def test_a_backup_that_overlaps_a_rewrite_of_a_table_has_its_rows(env, watcher, other, tmp_path):
    other.execute("CREATE TEMPORARY TABLE kept AS SELECT * FROM grading_mark")
    other.execute("TRUNCATE grading_mark; INSERT INTO grading_mark SELECT * FROM kept")
    with waiting_for_a_lock(env, watcher, "backup", tmp_path / "during.gz") as during:
        other.commit()
        assert during.wait(60) == 0
    assert processes.run(env, "backup", tmp_path / "after.gz").returncode == 0
    assert len({gzip.decompress((tmp_path / name).read_bytes()) for name in ("during.gz", "after.gz")}) == 1


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_backup_that_is_terminated_leaves_no_file(env, watcher, other, tmp_path, number):
    other.execute("LOCK TABLE courses_user")
    # A command inherits the signals that are ignored here, as they are under nohup.
    before = signal.signal(number, lambda *_: None)
    try:
        with waiting_for_a_lock(env, watcher, "backup", tmp_path / "site.gz") as backup:
            assert len(list(tmp_path.iterdir())) == 1
            backup.send_signal(number)
            assert (backup.wait(60), backup.stderr.read(), list(tmp_path.iterdir())) == (128 + number, "", [])
    finally:
        signal.signal(number, before)
