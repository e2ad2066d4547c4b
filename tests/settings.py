from kingpost.settings.base import *  # noqa: F403

ALLOWED_HOSTS = ["testserver"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # quick; the browser tests use the real one
VERDICT_WAIT = 0  # these tests run the worker themselves
