"""The password hasher."""

from django.contrib.auth.hashers import Argon2PasswordHasher


class Argon2(Argon2PasswordHasher):
    """Argon2id at OWASP's least cost. Django's own is too slow for a class that signs in together."""

    memory_cost = 19 * 1024
    time_cost = 2
    parallelism = 1
