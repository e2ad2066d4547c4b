"""Finds the tables that a backup holds: every app's, except those that are named here."""

from django.apps import apps
from django.apps.registry import Apps
from django.db import connections, models
from django.db.migrations.loader import MigrationLoader

# Each table that no backup holds, and why.
LEFT_OUT = {
    "django_session": "A session would let whoever reads the backup sign in.",
    "django_migrations": "The backup's heading lists the migrations, and the database restored into has its own.",
    "django_content_type": "Migrating fills it, with ids that differ from one database to another.",
    "auth_permission": "Migrating fills it, and Kingpost uses roles in place of Django's permissions.",
    "auth_group": "Kingpost uses roles in place of Django's groups, so it is empty.",
    "auth_group_permissions": "It joins two tables that are left out.",
}

Migration = tuple[str, str]  # its app and its name
Tables = dict[str, type[models.Model]]


def applied(database: str = "default") -> list[Migration]:
    """Lists the database's migrations, except those of apps whose tables are all left out."""
    left_out = {
        app.label
        for app in apps.get_app_configs()
        if (names := {model._meta.db_table for model in app.get_models(include_auto_created=True)})
        and names <= LEFT_OUT.keys()
    }
    return sorted(key for key in MigrationLoader(connections[database]).applied_migrations if key[0] not in left_out)


def latest(migrations: list[Migration]) -> list[Migration]:
    """Picks the last of each app. Django takes an earlier one among its targets as an order to migrate backwards."""
    nodes = MigrationLoader(None).graph.node_map
    earlier = {parent.key for key in migrations for parent in nodes[key].parents if parent.key[0] == key[0]}
    return [key for key in migrations if key not in earlier]


def tables_in(registry: Apps) -> Tables:
    """Finds the model of each table to back up, automatic many-to-many tables included."""
    return {
        model._meta.db_table: model
        for model in registry.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy and model._meta.db_table not in LEFT_OUT
    }


def stored_fields(model: type[models.Model]) -> "dict[str, models.Field[object, object]]":
    """Finds the fields that are written to the model's own table, by their names in a backup."""
    return {field.attname: field for field in model._meta.local_concrete_fields if not field.generated}
