"""The data folder, which holds the secret key and the embedded database."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path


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
        if not path.exists():
            # A link appears whole or not at all, so two processes that start together agree on one key.
            with NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
                print(secrets.token_urlsafe(50), file=draft, flush=True)
                os.link(draft.name, path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"{path}: {error.strerror}. Set KINGPOST_DATA to a folder for the data.") from None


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
