"""The "picture" model, which shows an author's own PNG or JPEG. It has no results."""

from pydantic import Field, field_validator

from bank import pictures
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey
from bank.structures.shared.base import Structure
from bank.structures.shared.labels import Labels
from bank.text.markup import Markup
from bank.working import Picture


class PictureModel(Structure[None]):
    file: str = Field(min_length=1, max_length=200)
    description: MarkupKey

    results = {}

    @field_validator("description")
    @classmethod
    def _says_something(cls, description: Markup) -> Markup:
        if not description.source:
            raise ProblemError("must say what the picture shows, for those who cannot see it")
        return description

    def build(self, values: Values) -> None:
        return None

    def draw(self, solver: None, labels: Labels) -> Picture:
        media_type = "image/png" if self.file.endswith(".png") else "image/jpeg"
        return Picture(pictures.find(self.file), media_type, self.description.plain(labels.givens))
