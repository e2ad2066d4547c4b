"""The locks and sequences that backing up and restoring need on a PostgreSQL site that is running."""

import time
from collections.abc import Iterable

from django.db import OperationalError, models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

LOCK_SECONDS = 60
# Under the second after which PostgreSQL looks for a deadlock, and ends one of the two transactions.
TRY_MILLISECONDS = 400
# Cancelled by that limit or by the server's own on locks, or chosen to end a deadlock.
GAVE_WAY = ("57014", "55P03", "40P01")


def lock(connection: BaseDatabaseWrapper, tables: Iterable[str], mode: str) -> None:
    if names := ", ".join(map(connection.ops.quote_name, tables)):
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {names} IN {mode} MODE")


def lock_out_writers(connection: BaseDatabaseWrapper, tables: list[str]) -> bool:
    """Holds back writers, but not readers, until this transaction ends. Says whether that could be done in time.

    A writer that holds one table may want another that is already locked here, so each try is short and then
    gives back all that it took.
    """
    deadline = time.monotonic() + LOCK_SECONDS
    while time.monotonic() < deadline:
        try:
            with transaction.atomic(connection.alias), connection.cursor() as cursor:
                cursor.execute(f"SET LOCAL statement_timeout = {TRY_MILLISECONDS}")
                lock(connection, tables, "EXCLUSIVE")
                cursor.execute("SET LOCAL statement_timeout = 0")
        except OperationalError as fault:
            if getattr(fault.__cause__, "sqlstate", "") not in GAVE_WAY:
                raise
            time.sleep(TRY_MILLISECONDS / 1000)
        else:
            return True
    return False


def advance_sequences(connection: BaseDatabaseWrapper, tables: Iterable[type[models.Model]]) -> None:
    """Moves each table's sequence past its rows, and never back: a rollback would not undo that."""
    quoted = connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in tables:
            if key := model._meta.auto_field:
                table, column = quoted(model._meta.db_table), str(key.column)
                cursor.execute(
                    f"SELECT setval(name, greatest(nextval(name), (SELECT max({quoted(column)}) + 1 FROM {table})), "
                    "false) FROM pg_get_serial_sequence(%s, %s) AS name",
                    [table, column],
                )
