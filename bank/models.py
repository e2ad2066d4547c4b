"""The tables that store problems, their revisions and pictures, and each student's variant."""

import secrets
from functools import cached_property
from hashlib import sha256
from typing import cast

from django.db import models

from bank import pictures
from bank.errors import ProblemError
from bank.format_versions import require_known_format
from bank.instance import Instance, draw, solve
from bank.problem_file import FORMAT_VERSION, ProblemFile, load_stored
from bank.units.quantity import System

# Of a variant's givens and key. Raise it when a kind of step stores its key in another form.
VARIANT_FORMAT_VERSION = 1
READABLE_VARIANT_VERSIONS = (1,)


class Units(models.TextChoices):
    SI = "si", "SI"
    US = "us", "US customary"


class Problem(models.Model):
    """The identity that a problem keeps through its revisions."""

    slug = models.CharField(max_length=200, unique=True)

    def __str__(self) -> str:
        return self.slug


class Revision(models.Model):
    """A problem's text, stored and never changed."""

    problem = models.ForeignKey(Problem, models.PROTECT, related_name="revisions")
    text = models.TextField()
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION, db_default=1)
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["problem", "digest"], name="one_revision_per_text")]

    def __str__(self) -> str:
        return f"{self.problem} {self.digest[:8]}"

    @classmethod
    def of(cls, slug: str, file: ProblemFile) -> "Revision":
        """Finds the problem's revision that has this file's text, or stores a new one."""
        problem, _ = Problem.objects.get_or_create(slug=slug)
        digest = sha256(file.text.encode()).hexdigest()
        content = {"text": file.text, "format_version": file.format_version}
        return cls.objects.get_or_create(problem=problem, digest=digest, defaults=content)[0]

    @property
    def file(self) -> ProblemFile:
        return load_stored(self.text, self.format_version)


class StoredPicture(models.Model):
    """An author's picture. It is kept here and not on disk, so that backups carry it and every machine has it."""

    name = models.CharField(max_length=40, unique=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def keep(cls, name: str, content: bytes) -> None:
        cls.objects.get_or_create(name=name, defaults={"content": content})

    @classmethod
    def find(cls, name: str) -> bytes | None:
        found = cls.objects.filter(name=name).first() if name.isprintable() else None
        return bytes(found.content) if found else None


pictures.stores.append(StoredPicture.find)


class Variant(models.Model):
    """A revision with one student's numbers. The givens and key are stored, so no upgrade moves them."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="variants")
    seed = models.BigIntegerField()
    units = models.CharField(max_length=2, choices=Units)
    givens = models.JSONField()  # name: the text shown, such as "40 mm"
    key = models.JSONField()  # step: its value in SI, or what else its kind stores
    format_version = models.PositiveSmallIntegerField(default=VARIANT_FORMAT_VERSION, db_default=1)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.revision} seed {self.seed}"

    @classmethod
    def drawn(cls, revision: Revision, units: str) -> "Variant":
        """Draws a new variant, not yet saved. The seed is secret, because with it `problems show` prints the key."""
        instance = draw(revision.file, secrets.randbits(62), cast(System, units))
        givens = {name: g if isinstance(g, str) else g.spelling for name, g in instance.givens.items()}
        return cls(revision=revision, seed=instance.seed, units=units, givens=givens, key=instance.key)

    def require_known_format(self) -> None:
        """Raises UnknownFormatError unless this release can read its givens and key."""
        require_known_format("variant", self.format_version, READABLE_VARIANT_VERSIONS)

    def with_corrected_key(self, file: ProblemFile) -> "Variant":
        """Makes an unsaved copy with the same givens and the key of a corrected file."""
        self.require_known_format()
        if added := file.givens.types.keys() - self.givens.keys():
            raise ProblemError(f'it adds the given "{min(added)}"')
        givens = {name: file.givens.read(name, self.givens[name]) for name in file.givens.types}
        key = solve(file, self.seed, cast(System, self.units), givens).key
        revision = Revision(problem_id=self.revision.problem_id, text=file.text, format_version=file.format_version)
        return Variant(pk=self.pk, revision=revision, seed=self.seed, units=self.units, givens=self.givens, key=key)

    @cached_property
    def instance(self) -> Instance:
        """Reads the stored givens and key, for showing and marking."""
        self.require_known_format()
        problem = self.revision.file
        givens = {name: problem.givens.read(name, self.givens[name]) for name in problem.givens.types}
        # PostgreSQL gives a whole float back as an integer.
        key = {name: float(k) if isinstance(k := self.key[name], int) else k for name in problem.steps}
        return Instance(problem, self.seed, cast(System, self.units), givens, key)
