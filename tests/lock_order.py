"""Fails any transaction that takes its row locks out of the order in courses/locking.py, on either database."""

from django.db import connection, transaction
from django.db.models.sql import compiler

# Updating or deleting a row locks it too.
RANKS = {
    "courses_course": 0,
    "courses_ownproblem": 1,
    "courses_assignment": 2,
    "courses_item": 3,
    "courses_score": 4,
    "courses_work": 5,
    "grading_markrequest": 5,
}


class LockOrderError(AssertionError):
    pass


def _in_a_transaction():
    return any(not block._from_testcase for block in connection.atomic_blocks)


def _note(model):
    """A table may be come back to, since its rows were locked on the first visit."""
    table = model._meta.db_table
    if table not in RANKS or not _in_a_transaction():
        return
    held = _held()
    if table not in held:
        if later := [other for other in held if RANKS[other] > RANKS[table]]:
            raise LockOrderError(f"{table} is locked after {later[0]}")
        held.append(table)


def _held():
    if not hasattr(connection, "locked_tables"):
        connection.locked_tables = []
    return connection.locked_tables


def install():
    execute, leave = compiler.SQLCompiler.execute_sql, transaction.Atomic.__exit__

    def noting(self, *arguments, **options):
        writes = isinstance(self, compiler.SQLUpdateCompiler | compiler.SQLDeleteCompiler)
        if writes or self.query.select_for_update:
            _note(self.query.model)
        return execute(self, *arguments, **options)

    def forgetting(self, *exception):
        # Before the commit, whose callbacks begin transactions of their own.
        if sum(not block._from_testcase for block in connection.atomic_blocks) <= 1:
            _held().clear()
        return leave(self, *exception)

    compiler.SQLCompiler.execute_sql, transaction.Atomic.__exit__ = noting, forgetting
