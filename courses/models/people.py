"""Accounts, courses, sections, enrolments and invitations."""

import re
import secrets
import unicodedata
from functools import cached_property
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

# Without the characters that are mistaken for each other when read off a screen: 0 O 1 I L.
CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


def new_join_code() -> str:
    return "".join(secrets.choice(CODE_ALPHABET) for _ in range(8))


def new_invitation_code() -> str:
    return "".join(secrets.choice(CODE_ALPHABET) for _ in range(12))


def normalise_code(typed: str) -> str:
    """Returns a typed code in upper case, with only its letters and digits."""
    return re.sub("[^A-Z0-9]", "", typed.upper())


def hyphenated(code: str) -> str:
    return "-".join(re.findall("....", code))


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))


class User(AbstractBaseUser):
    """An account. It is known by a username, because many rosters have no e-mail addresses."""

    username = models.CharField(
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": "That username is taken. If it is yours, sign in instead."},
    )
    first_name = models.CharField(max_length=150, blank=True)
    last_name = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True)
    is_active = models.BooleanField(default=True)
    is_instructor = models.BooleanField(default=False)  # may create courses

    USERNAME_FIELD = "username"
    objects: ClassVar[UserManager] = UserManager()

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip() or self.username

    @cached_property
    def teaches(self) -> bool:
        return self.is_instructor or self.enrolments.filter(role=Enrolment.Role.INSTRUCTOR, dropped_at=None).exists()

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Returns the username trimmed and in lower case, since a phone capitalises the first letter by itself."""
        return super().normalize_username(username).strip().lower()


class Course(models.Model):
    title = models.CharField(max_length=200)
    term = models.CharField(max_length=100, blank=True)
    time_zone = models.CharField(max_length=64)
    join_code = models.CharField(max_length=8, unique=True, default=new_join_code)
    open_to_join = models.BooleanField(default=True)
    practice = models.BooleanField(default=True)
    decimal_comma = models.BooleanField(default=False)
    tension_side = models.BooleanField(default=False)  # where moments are drawn; otherwise sagging is up
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.pk])

    @classmethod
    def joined_by(cls, typed: str) -> "Course | None":
        """Returns the course that has this join code, if it is open to join."""
        return cls.objects.filter(join_code=normalise_code(typed), open_to_join=True).first()

    @property
    def spaced_code(self) -> str:
        return hyphenated(self.join_code)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def students(self) -> "models.QuerySet[Enrolment]":
        """The students' enrolments, without those who were dropped."""
        return self.enrolments.filter(role=Enrolment.Role.STUDENT, dropped_at=None).select_related("user", "section")

    @property
    def has_roster(self) -> bool:
        return self.students.filter(on_roster=True).exists()


class Section(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="sections")
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["course", "name"], name="one_section_per_name")]

    def __str__(self) -> str:
        return self.name


class Enrolment(models.Model):
    """A person's place in a course. Work and scores hang from this, so a place may wait for its account."""

    class Role(models.TextChoices):
        INSTRUCTOR = "instructor"
        ASSISTANT = "assistant", "Teaching assistant"
        STUDENT = "student"

    course = models.ForeignKey(Course, models.PROTECT, related_name="enrolments")
    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="enrolments")
    role = models.CharField(max_length=10, choices=Role)
    section = models.ForeignKey(Section, models.SET_NULL, null=True, blank=True, related_name="enrolments")
    first_name = models.CharField(max_length=150, blank=True)
    last_name = models.CharField(max_length=150, blank=True)
    # The campus's identifiers, exactly as its roster gave them, so that an export can write them back.
    student_id = models.CharField("student ID", max_length=64, blank=True)
    username = models.CharField("campus username", max_length=254, blank=True)
    email = models.CharField("e-mail address", max_length=254, blank=True)
    canvas_id = models.CharField(max_length=64, blank=True)
    on_roster = models.BooleanField(default=False)  # if not, the student typed those themselves
    extra_time = models.PositiveSmallIntegerField(default=0, validators=[MaxValueValidator(500)])  # in percent
    joined_at = models.DateTimeField(auto_now_add=True)
    dropped_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_enrolment_per_course")]

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip() or self.login or self.email or self.student_id

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding and self.user and not (self.first_name or self.last_name):
            self.first_name, self.last_name = self.user.first_name, self.user.last_name
        super().save(*args, **kwargs)

    @property
    def is_staff(self) -> bool:
        return self.role != self.Role.STUDENT

    @property
    def is_instructor(self) -> bool:
        return self.role == self.Role.INSTRUCTOR

    @property
    def login(self) -> str:
        """The campus's username, or else the account's."""
        return self.username or (self.user.username if self.user else "")

    @property
    def listed(self) -> str:
        """The name and an identifier, for a list to choose from, where two may share a name."""
        name = ", ".join(filter(None, (self.last_name, self.first_name))) or str(self)
        return f"{name} ({known})" if (known := self.student_id or self.login or self.email) else name

    @property
    def sort_key(self) -> tuple[str, str, int]:
        """Orders people by name. They are sorted in Python, because databases disagree on letter case and accents."""
        last, first = (unicodedata.normalize("NFKD", name).casefold() for name in (self.last_name, self.first_name))
        return last, first, self.pk


class Invitation(models.Model):
    """A one-time code that claims a place or, if the place has an account, sets that account's password."""

    enrolment = models.OneToOneField(Enrolment, models.CASCADE, related_name="invitation")
    code = models.CharField(max_length=12, unique=True, default=new_invitation_code)
    resets = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+")
    by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()
    mailed_at = models.DateTimeField(null=True, blank=True)
    mailed_to = models.CharField(max_length=254, blank=True)

    def __str__(self) -> str:
        return hyphenated(self.code)

    @property
    def is_live(self) -> bool:
        """Whether the code still works: it has not expired, nor been mailed to another address.

        A code that went to an address which has since been corrected may be in a stranger's hands.
        """
        is_misdirected = self.mailed_to and self.mailed_to.casefold() != self.enrolment.email.casefold()
        return self.expires_at > timezone.now() and not is_misdirected
