"""What a model shows, beside a statement or in a solution. Pages and the terminal each print these in their own way."""

from base64 import b64encode
from dataclasses import dataclass, field

from bank.drawing.canvas import Figure
from bank.text import maths


@dataclass(frozen=True)
class Tabulation:
    caption: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Picture:
    """An author's own PNG or JPEG."""

    data: bytes = field(repr=False)
    media_type: str  # "image/png" or "image/jpeg"
    description: str  # its text alternative

    @property
    def url(self) -> str:
        """The picture as a data URL. It travels inside the page, so exactly those who may see the problem get it."""
        return f"data:{self.media_type};base64,{b64encode(self.data).decode()}"


@dataclass(frozen=True)
class Argument:
    """A sentence of plain text, and the equations that follow from it."""

    reason: str
    # Each is LaTeX in pieces, between which a narrow page may break the line.
    equations: tuple[tuple[str, ...], ...] = ()

    @property
    def mathml(self) -> list[list[str]]:
        return [[maths.mathml(piece, True) for piece in equation] for equation in self.equations]

    @property
    def plain(self) -> list[str]:
        return [maths.plain(" ".join(equation)) for equation in self.equations]


@dataclass(frozen=True)
class Derivation:
    caption: str
    arguments: tuple[Argument, ...]


Exhibit = Figure | Tabulation | Picture
Working = Exhibit | Derivation
