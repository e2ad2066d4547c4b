"""`kingpost restore`, which loads a backup."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from courses.models import User
from kingpost import backups
from kingpost.migrating import migrate


class Command(BaseCommand):
    help = "Loads a backup into this site's database, whether that is SQLite or PostgreSQL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="replace a site that has data, after backing it up")

    def handle(self, *, file: Path, replace: bool, **_: Any) -> None:
        try:
            file.open("rb").close()
            migrate()
            if User.objects.exists():
                if not replace:
                    raise CommandError("This site already has data. Add --replace to put the backup in its place.")
                self.stdout.write(
                    f"What it had is in {backups.back_up_beside(settings.DATA_FOLDER, 'before-restoring')}."
                )
            self.stdout.write(f"Restored {backups.restore(file)} rows. Everyone must sign in again.")
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}.") from None
        except backups.BackupError as error:
            raise CommandError(f"{file}: nothing was restored. {error}") from None
