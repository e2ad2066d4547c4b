"""What a worked solution is made of. Pages and the terminal each print these in their own way."""

from dataclasses import dataclass

from bank.drawing.canvas import Figure


@dataclass(frozen=True)
class Tabulation:
    caption: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


Working = Tabulation | Figure
