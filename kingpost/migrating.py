"""Migrates the database when a command starts."""

import logging

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from kingpost import backup_tables, backups

log = logging.getLogger(__name__)


def migrate() -> None:
    """Applies any pending migrations, and refuses a database from a newer release.

    A SQLite site seldom has other backups, so it gets one first.
    """
    executor = MigrationExecutor(connection)
    applied = backup_tables.applied()
    if set(applied) - executor.loader.graph.nodes.keys():
        raise CommandError("This database was last used by a newer Kingpost. Upgrade, or restore an older backup.")
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if applied and connection.vendor == "sqlite":
        log.warning(
            "Migrating. The site as it was is in %s", backups.back_up_beside(settings.DATA_FOLDER, "before-migrating")
        )
    call_command("migrate", verbosity=0)
