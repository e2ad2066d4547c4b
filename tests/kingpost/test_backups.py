"""On real sites: one on SQLite that is serving, and one on PostgreSQL."""

import gzip
import json
import sqlite3
from contextlib import closing

import pytest

from tests import processes
from tests.demo import demo_data
from tests.kingpost.commands import succeeds


def contents(path):
    """Its lines after the heading. PostgreSQL sorts the keys of JSON, which changes nothing."""
    with gzip.open(path, "rt") as file:
        return [json.loads(line) for line in file][1:]


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    """Of the demo, taken while it is serving."""
    folder = demo_data(tmp_path_factory)
    env = processes.environment(folder)
    with processes.site(env, "demo"):
        succeeds(env, "backup", folder / "site.jsonl.gz", "--settings", "kingpost.settings.demo")
    return folder / "site.jsonl.gz"


@pytest.mark.compose
def test_a_site_moves_from_sqlite_to_postgresql_whole(backup, tmp_path):
    with processes.postgresql() as url:
        env = processes.environment(tmp_path, DATABASE_URL=url)
        succeeds(env, "restore", backup)
        succeeds(env, "backup", tmp_path / "again.gz")
        assert processes.run(env, "instructor", "add", "second", stdin="a long password\n").returncode == 0
    assert contents(tmp_path / "again.gz") == contents(backup)
    assert contents(backup)[-1]["rows"] > 1000
    assert backup.stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_a_live_site_is_replaced_only_on_request_and_never_by_half_a_file(backup, tmp_path):
    env, cut = processes.environment(tmp_path), tmp_path / "cut.gz"
    cut.write_bytes(backup.read_bytes()[:-2000])

    def usernames():
        with closing(sqlite3.connect(tmp_path / "kingpost.sqlite3")) as database:
            return [name for (name,) in database.execute("SELECT username FROM courses_user ORDER BY id")]

    with processes.site(env) as (url, _):
        processes.run(env, "instructor", "add", "first", stdin="a long password\n")
        assert "already has data" in processes.run(env, "restore", backup).stderr
        assert "damaged or cut short" in processes.run(env, "restore", cut, "--replace").stderr
        assert usernames() == ["first"]
        succeeds(env, "restore", backup, "--replace")
        assert usernames()[:2] == ["instructor", "student01"]
        assert "ok" in processes.fetch(f"{url}healthz")[1]
    assert "first" in str(contents(max((tmp_path / "backups").iterdir())))


@pytest.mark.slow
def test_an_older_site_is_backed_up_before_migrating_and_that_backup_restores(tmp_path):
    env = processes.environment(tmp_path / "old")
    succeeds(env, "migrate", "bank")
    with closing(sqlite3.connect(tmp_path / "old" / "kingpost.sqlite3")) as database, database:
        database.execute("INSERT INTO bank_problem (slug) VALUES ('kept/from-before')")
    with processes.site(env):
        (older,) = (tmp_path / "old" / "backups").iterdir()
    env = processes.environment(tmp_path / "new")
    succeeds(env, "restore", older)
    succeeds(env, "backup", tmp_path / "new.gz")
    assert [1, "kept/from-before"] in contents(tmp_path / "new.gz")
