"""Settings, URLs, the Celery app and the `kingpost` command."""
