"""The app's configuration, which loads the Celery app and the system checks."""

from importlib import import_module

from django.apps import AppConfig


class KingpostConfig(AppConfig):
    name = "kingpost"

    def ready(self) -> None:
        import_module("kingpost.celery")  # so that tasks are sent to this site's queue
        import_module("kingpost.checks")
