"""Backs a whole site up to one file, which any later release can restore onto SQLite or PostgreSQL.

It is gzipped JSON lines: a heading with the migrations that were applied, then each table's name and
columns followed by its rows, and a last line with their count.
"""

import gzip
import json
import signal
import sys
import threading
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import islice, takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from kingpost import postgresql
from kingpost.backup_tables import Migration, Tables, applied, latest, stored_fields, tables_in
from kingpost.files import new_file

FORMAT = "kingpost backup 1"
BATCH = 1000


class BackupError(Exception):
    pass


def _tables(migrations: list[Migration]) -> Tables:
    """Finds the tables to back up as they stood at those migrations, which may be behind this release's."""
    loader = MigrationLoader(None)
    if unknown := set(migrations) - loader.graph.nodes.keys():
        raise BackupError(f"It comes from a newer Kingpost, which has the migration {'.'.join(min(unknown))}.")
    return tables_in(loader.project_state(migrations).apps)


@contextmanager
def _tidy_when_terminated() -> Iterator[None]:
    """Turns the signals that would end the process at once into an exit, which removes temporary files."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    on_main_thread = threading.current_thread() is threading.main_thread()  # no other may set a handler
    fatal = [number for number in numbers if on_main_thread and signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def _snapshot(database: str) -> Iterator[None]:
    """Opens a transaction that sees every table as it was at one moment, without holding up those who write."""
    connection = connections[database]
    # Found before the transaction, whose first query fixes the moment that it sees.
    tables = _tables(applied(database)) if connection.vendor == "postgresql" else {}
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            if connection.vendor == "postgresql":
                # A table that is truncated, or rewritten by a migration, looks empty to a snapshot from before.
                postgresql.lock(connection, tables, "ACCESS SHARE")
            yield
        finally:
            cursor.execute("ROLLBACK")


def _rows(model: type[models.Model], columns: list[str], database: str) -> Iterator[tuple[Any, ...]]:
    """Yields a table's rows in the order of its primary key, whatever its type, reading a batch at a time."""
    remaining = rows = model._base_manager.using(database).order_by("pk").values_list("pk", *columns)
    while batch := list(remaining[:BATCH]):
        yield from (row[1:] for row in batch)
        remaining = rows.filter(pk__gt=batch[-1][0])


def _as_json(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, datetime) else str(value)


def back_up(path: Path, database: str = "default") -> int:
    """Writes a backup and counts its rows. The file appears whole or not at all, readable only by its owner."""
    count = 0
    with _tidy_when_terminated(), new_file(path) as draft, _snapshot(database):
        migrations = applied(database)
        with gzip.open(draft, "wt", compresslevel=3, encoding="utf-8") as file:
            print(json.dumps({"format": FORMAT, "migrations": migrations}), file=file)
            for table, model in _tables(migrations).items():
                columns = list(stored_fields(model))
                print(json.dumps({"table": table, "columns": columns}), file=file)
                for row in _rows(model, columns, database):
                    print(json.dumps(row, default=_as_json), file=file)
                    count += 1
                print("null", file=file)
            print(json.dumps({"rows": count}), file=file)
    return count


def back_up_beside(folder: Path, occasion: str) -> Path:
    (folder / "backups").mkdir(mode=0o700, exist_ok=True)
    back_up(path := folder / "backups" / f"{timezone.now():%Y-%m-%d-%H%M%S-%f}-{occasion}.jsonl.gz")
    return path


def restore(path: Path) -> int:
    """Replaces a migrated database's rows with a backup's, and returns their number.

    It is one transaction, so a site that is running sees the old data or the new.
    """
    try:
        with _tidy_when_terminated(), gzip.open(path, "rt", encoding="utf-8") as file:
            lines = map(json.loads, file)
            heading = next(lines)
            if heading["format"] != FORMAT:
                raise BackupError(f'Its format is "{heading["format"]}", which this Kingpost does not know.')
            migrations = sorted((app, name) for app, name in heading["migrations"])
            tables = _tables(migrations)
            if migrations == applied():
                return _load(lines, tables, "default")
            with _staging() as (database, newer):
                MigrationExecutor(connections[database]).migrate(latest(migrations))
                _load(lines, tables, database)
                MigrationExecutor(connections[database]).migrate(latest(applied()))
                back_up(newer, database)
                return restore(newer)
    except (gzip.BadGzipFile, zlib.error, EOFError, StopIteration, ValueError, LookupError, TypeError, ValidationError):
        raise BackupError("It is not a Kingpost backup, or it is damaged or cut short.") from None
    except (DataError, IntegrityError) as fault:
        raise BackupError(f"The database refused its data: {fault}") from None


@contextmanager
def _staging() -> Iterator[tuple[str, Path]]:
    """Opens a temporary database in which an older backup is migrated, so that the real one never goes back."""
    with TemporaryDirectory() as folder:
        settings = {"ENGINE": "django.db.backends.sqlite3", "NAME": Path(folder) / "staging.sqlite3", "OPTIONS": {}}
        connections.settings["staging"] = connections.settings["default"] | settings
        try:
            yield "staging", Path(folder) / "migrated.jsonl.gz"
        finally:
            connections["staging"].close()
            del connections["staging"], connections.settings["staging"]


def _load(lines: Iterator[Any], tables: Tables, database: str) -> int:
    connection, count = connections[database], 0
    quoted = connection.ops.quote_name
    # Sessions name accounts by their numbers, which may be other people's in the restored data.
    emptied = [name for name in connection.introspection.table_names() if name in (*tables, "django_session")]
    with transaction.atomic(database), connection.cursor() as cursor:
        if connection.vendor == "postgresql" and not postgresql.lock_out_writers(connection, emptied):
            raise BackupError(
                "Another transaction kept the database busy. Stop the site and its workers, and try again."
            )
        for table in emptied:
            # Not TRUNCATE, which waits for every reader, and hides the old rows from a snapshot that is open.
            cursor.execute(f"DELETE FROM {quoted(table)}")
        while "table" in (line := next(lines)):
            by_name = stored_fields(tables[line["table"]])
            fields = [by_name[name] for name in line["columns"]]
            # Not through the models, which would stamp some dates with the present time.
            columns, places = ", ".join(quoted(str(field.column)) for field in fields), ", ".join(["%s"] * len(fields))
            rows = takewhile(lambda row: row is not None, lines)
            while batch := list(islice(rows, BATCH)):
                values = [
                    [f.get_db_prep_save(f.to_python(value), connection) for f, value in zip(fields, row, strict=True)]
                    for row in batch
                ]
                cursor.executemany(f"INSERT INTO {quoted(line['table'])} ({columns}) VALUES ({places})", values)
                count += len(batch)
        if line["rows"] != count or next(lines, None):  # reading to the end is what checks the gzip's sum
            raise EOFError
        if connection.vendor == "postgresql":
            postgresql.advance_sequences(connection, tables.values())
    return count
