"""`kingpost backup`, which writes the whole site to one file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from kingpost import backup_tables, backups


class Command(BaseCommand):
    help = "Writes the whole site to one file. The site may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="such as kingpost.jsonl.gz; it must not exist")

    def handle(self, *, file: Path, **_: Any) -> None:
        if not backup_tables.applied():
            raise CommandError("There is no site here. Use the same KINGPOST_DATA or DATABASE_URL as for serve.")
        try:
            self.stdout.write(f"Wrote {backups.back_up(file)} rows to {file}.")
        except OSError as error:
            raise CommandError(f"{file}: cannot be written: {error.strerror}.") from None
        except backups.BackupError as error:
            raise CommandError(f"The database cannot be backed up. {error}") from None
