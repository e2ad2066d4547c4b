"""For `make test-postgresql`. The address is of no use until conftest.py has started a server and put its own here."""

from tests.settings import *  # noqa: F403

DATABASES = {"default": {"ENGINE": "django.db.backends.postgresql", "NAME": "kingpost", "HOST": "/nonexistent"}}
