"""The data folder, which holds the secret key and the embedded database."""

import os
import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

from kingpost.files import new_file


def data_folder(*below: str) -> Path:
    root = Path(os.environ.get("KINGPOST_DATA") or user_data_path("kingpost", appauthor=False)).expanduser()
    folder = root.absolute().joinpath(*below)
    try:
        for private in (root, folder):
            private.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"{folder}: {error.strerror}. Set KINGPOST_DATA to a folder for the data.") from None
    return folder


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    try:
        with suppress(FileExistsError), new_file(path) as file:  # of two processes that start together, one wins
            file.write(f"{secrets.token_urlsafe(50)}\n".encode())
        for _ in range(20):  # on a drive without hard links, the winner's file is empty for an instant
            if key := path.read_text().strip():
                return key
            time.sleep(0.05)
    except OSError as error:
        raise ImproperlyConfigured(f"{path}: {error.strerror}. Set KINGPOST_DATA to a folder for the data.") from None
    raise ImproperlyConfigured(f"{path} is empty. Delete it, and a new key is made.")


def sqlite(path: Path | str) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # FULL: an answer that was acknowledged survives a power cut.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            # Writers queue for the lock at the start, where they can wait, rather than fail midway.
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
        },
    }
