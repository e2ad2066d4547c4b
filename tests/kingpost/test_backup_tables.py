"""Every table is in a backup and comes back from it, unless it is named as left out."""

from uuid import uuid4

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from django.utils import timezone

from kingpost import backups
from kingpost.backup_tables import LEFT_OUT, latest, tables_in

SAMPLES = {
    "BinaryField": b"\0\xff",
    "BooleanField": True,
    "CharField": "é",
    "DateTimeField": timezone.now(),
    "JSONField": {"a": [1.5, None]},
    "TextField": "two\nlines",
}
# Where a row with every column filled would break a constraint.
EXCEPTIONS = {"courses_extension": {"section_id": None}}


def add_a_row(model):
    """Every number is 1, so each foreign key finds the row of its own table."""
    values = {field.attname: SAMPLES.get(field.get_internal_type(), 1) for field in model._meta.concrete_fields}
    model._base_manager.bulk_create([model(**values | EXCEPTIONS.get(model._meta.db_table, {}))])


def contents():
    """Asks the database which tables it has, so that it does not share a mistake with the backup."""
    with connection.cursor() as cursor:
        found = {}
        for table in set(connection.introspection.table_names()) - LEFT_OUT.keys():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)} ORDER BY 1")
            found[table] = cursor.fetchall()
    return found


@pytest.fixture
def later_app(transactional_db, settings):
    settings.INSTALLED_APPS = [*settings.INSTALLED_APPS, "tests.kingpost.later_app"]
    executor = MigrationExecutor(connection)
    migration, empty = executor.loader.get_migration("later_app", "0001_initial"), ProjectState()
    yield executor.apply_migration(empty.clone(), migration).apps
    executor.unapply_migration(empty, migration)


def test_every_table_with_rows_comes_back(later_app, tmp_path, monkeypatch):
    monkeypatch.setattr(backups, "BATCH", 2)
    with transaction.atomic():
        for model in tables_in(apps).values():
            add_a_row(model)
    tag, token, offset = (later_app.get_model("later_app", name) for name in ("Tag", "Token", "Offset"))
    tags = tag.objects.bulk_create(tag(name=name) for name in ("b", "", "A", "-2", "a"))
    for _ in range(3):
        token.objects.create(id=uuid4()).tags.set(tags)
    offset.objects.bulk_create(offset(hours=hours) for hours in (-5, -1, 0, 3))
    before = contents()
    assert [table for table, rows in before.items() if not rows] == []
    assert len(before["later_app_token_tags"]) == 15

    backups.back_up(tmp_path / "site.gz")
    with transaction.atomic(), connection.cursor() as cursor:
        for table in before:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
    backups.restore(tmp_path / "site.gz")
    assert contents() == before


def test_the_tables_left_out_exist_and_nothing_in_a_backup_refers_to_them(db):
    assert LEFT_OUT.keys() <= set(connection.introspection.table_names())
    fields = [field for model in tables_in(apps).values() for field in model._meta.concrete_fields]
    assert [one for one in fields if one.is_relation and one.related_model._meta.db_table in LEFT_OUT] == []


def test_an_older_backup_is_migrated_from_the_last_migration_of_each_app():
    older = [("bank", "0001_initial"), ("courses", "0001_initial"), ("courses", "0002_typing_and_corrections")]
    assert latest(older) == [older[0], older[2]]
