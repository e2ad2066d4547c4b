import secrets
from functools import cached_property
from hashlib import sha256
from typing import cast

from django.db import models

from bank import pictures
from bank.errors import ProblemError
from bank.instance import Instance, draw, solve
from bank.problem_file import ProblemFile, load
from bank.units.quantity import System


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
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["problem", "digest"], name="one_revision_per_text")]

    def __str__(self) -> str:
        return f"{self.problem} {self.digest[:8]}"

    @classmethod
    def of(cls, slug: str, file: ProblemFile) -> "Revision":
        problem, _ = Problem.objects.get_or_create(slug=slug)
        digest = sha256(file.text.encode()).hexdigest()
        return cls.objects.get_or_create(problem=problem, digest=digest, defaults={"text": file.text})[0]

    @property
    def file(self) -> ProblemFile:
        return load(self.text)


class StoredPicture(models.Model):
    """Kept here and not on disk, so that backups carry it and every machine has it."""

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
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.revision} seed {self.seed}"

    @classmethod
    def drawn(cls, revision: Revision, units: str) -> "Variant":
        """Not yet saved. The seed is secret, because with it `problems show` prints the key."""
        instance = draw(revision.file, secrets.randbits(62), cast(System, units))
        givens = {name: g if isinstance(g, str) else g.spelling for name, g in instance.givens.items()}
        return cls(revision=revision, seed=instance.seed, units=units, givens=givens, key=instance.key)

    def with_corrected_key(self, file: ProblemFile) -> "Variant":
        """A copy, not saved, with the same givens and the key of a corrected file."""
        if added := file.givens.types.keys() - self.givens.keys():
            raise ProblemError(f'it adds the given "{min(added)}"')
        givens = {name: file.givens.read(name, self.givens[name]) for name in file.givens.types}
        key = solve(file, self.seed, cast(System, self.units), givens).key
        revision = Revision(problem_id=self.revision.problem_id, text=file.text)
        return Variant(pk=self.pk, revision=revision, seed=self.seed, units=self.units, givens=self.givens, key=key)

    @cached_property
    def instance(self) -> Instance:
        problem = self.revision.file
        givens = {name: problem.givens.read(name, self.givens[name]) for name in problem.givens.types}
        # PostgreSQL gives a whole float back as an integer.
        key = {name: float(k) if isinstance(k := self.key[name], int) else k for name in problem.steps}
        return Instance(problem, self.seed, cast(System, self.units), givens, key)
