"""`kingpost instructor add`, which creates an instructor's account."""

import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connection

from courses.models import User


class Command(BaseCommand):
    help = "Creates an instructor's account. The password is asked for, or read from standard input."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", choices=["add"])
        parser.add_argument("username")
        parser.add_argument("--first-name", default="")
        parser.add_argument("--last-name", default="")
        parser.add_argument("--existing", action="store_true", help="make an account that already exists an instructor")

    def handle(self, *, username: str, first_name: str, last_name: str, existing: bool, **_: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names():
            call_command("migrate", verbosity=0)
        user = User.objects.filter(username=User.normalize_username(username)).first()
        # Students choose their own usernames, so one that is taken may not be the instructor's.
        if user and not existing:
            raise CommandError(
                f'"{user.username}" is the account of {user}. If that is the instructor, add --existing.'
            )
        if existing and not user:
            raise CommandError(f'There is no account "{username}".')
        try:
            user = user or self._new_user(User(username=username, first_name=first_name, last_name=last_name))
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        user.is_instructor = True
        user.save()
        self.stdout.write(f'"{user.username}" can now sign in and create courses.')

    def _new_user(self, user: User) -> User:
        user.full_clean(exclude=["password"])
        if sys.stdin.isatty():
            password = getpass()
            if getpass("Password again: ") != password:
                raise ValidationError("The two passwords differ.")
        else:
            password = sys.stdin.readline().rstrip("\r\n")
        validate_password(password, user)
        user.set_password(password)
        return user
