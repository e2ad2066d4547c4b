import re
import secrets
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse

# Without the characters that are mistaken for each other when read off a screen: 0 O 1 I L.
CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


def new_join_code() -> str:
    return "".join(secrets.choice(CODE_ALPHABET) for _ in range(8))


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))


class User(AbstractBaseUser):
    """Known by a username, because many rosters have no e-mail addresses."""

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
    is_instructor = models.BooleanField(default=False)  # may create courses and see the bank's keys

    USERNAME_FIELD = "username"
    objects: ClassVar[UserManager] = UserManager()

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip() or self.username

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Lower case, since a phone capitalises the first letter by itself."""
        return super().normalize_username(username).strip().lower()


class Course(models.Model):
    title = models.CharField(max_length=200)
    term = models.CharField(max_length=100, blank=True)
    time_zone = models.CharField(max_length=64)
    join_code = models.CharField(max_length=8, unique=True, default=new_join_code)
    open_to_join = models.BooleanField(default=True)
    decimal_comma = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.pk])

    @classmethod
    def joined_by(cls, typed: str) -> "Course | None":
        code = re.sub("[^A-Z0-9]", "", typed.upper())
        return cls.objects.filter(join_code=code, open_to_join=True).first()

    @property
    def spaced_code(self) -> str:
        return f"{self.join_code[:4]}-{self.join_code[4:]}"

    @property
    def students(self) -> "models.QuerySet[Enrolment]":
        return self.enrolments.filter(role=Enrolment.Role.STUDENT).select_related("user")


class Enrolment(models.Model):
    """A person's place in a course. Work and scores hang from this, not from the account."""

    class Role(models.TextChoices):
        INSTRUCTOR = "instructor"
        STUDENT = "student"

    course = models.ForeignKey(Course, models.PROTECT, related_name="enrolments")
    user = models.ForeignKey(User, models.PROTECT, related_name="enrolments")
    role = models.CharField(max_length=10, choices=Role)
    student_id = models.CharField("student ID", max_length=64, blank=True)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_enrolment_per_course")]

    def __str__(self) -> str:
        return str(self.user)

    @property
    def is_staff(self) -> bool:
        return self.role != self.Role.STUDENT
