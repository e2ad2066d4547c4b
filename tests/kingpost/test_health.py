"""/healthz, on real sites whose databases can be read but not written."""

import resource
import sqlite3
from contextlib import closing

import psycopg
import pytest

from tests import processes

pytestmark = pytest.mark.compose

WELL, DATABASE_DOWN = (200, {"database": "ok", "queue": "ok"}), (503, {"database": "down", "queue": "ok"})


def test_sqlite_is_down_when_files_cannot_grow_but_not_while_another_writes(tmp_path):
    port = processes.free_port()
    url, command = f"http://127.0.0.1:{port}/", [*processes.COMMAND, "serve", "--port", str(port)]
    with processes.Process(command, url, env=processes.environment(tmp_path)) as site:
        assert processes.health(url) == WELL
        # Writes then fail as on a full disk, which only root could make.
        soft, hard = resource.prlimit(site.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(site.pid, resource.RLIMIT_FSIZE, (100_000, hard))
        assert processes.health(url) == DATABASE_DOWN
        resource.prlimit(site.pid, resource.RLIMIT_FSIZE, (soft, hard))
        with closing(sqlite3.connect(tmp_path / "kingpost.sqlite3", timeout=30)) as other:
            other.execute("BEGIN IMMEDIATE")
            assert processes.health(url) == WELL
    assert [file.name for file in tmp_path.iterdir() if "sqlite3" not in file.name] == ["secret-key"]


def test_postgresql_is_down_when_it_is_read_only_but_needs_no_new_privilege(tmp_path):
    """Hosted servers become read-only when their disk fills."""
    with processes.postgresql() as database, psycopg.connect(database, autocommit=True) as admin:
        admin.execute("CREATE ROLE site LOGIN; GRANT ALL ON SCHEMA public TO site")
        env = processes.environment(tmp_path, DATABASE_URL=database.replace("kingpost@", "site@"))
        with processes.site(env) as (url, _):
            assert [processes.health(url) for _ in range(10)] == [WELL] * 10
            admin.execute("REVOKE TEMPORARY ON DATABASE kingpost FROM PUBLIC")
            assert processes.health(url) == WELL
            admin.execute("ALTER SYSTEM SET default_transaction_read_only = on")
            admin.execute("SELECT pg_reload_conf()")
            assert processes.wait_for(lambda: processes.health(url) == DATABASE_DOWN, "the database to be down")
