"""What a model shows, beside a statement or in a solution. Pages and the terminal each print these in their own way."""

from dataclasses import dataclass

from bank.drawing.canvas import Figure
from bank.text import maths


@dataclass(frozen=True)
class Tabulation:
    caption: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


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


Exhibit = Figure | Tabulation
Working = Exhibit | Derivation
