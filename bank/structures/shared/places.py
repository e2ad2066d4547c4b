"""Places on a model that only some variants have. Each is written bare, or as a table with `when`."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator

from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.structures.shared.terms import Conditional, Length

Piece = TypeVar("Piece", bound=Conditional)


class _Station(Conditional):
    at: Length


class _Position(Conditional):
    x: Length
    y: Length


def _coordinates(raw: Any) -> Any:
    if isinstance(raw, dict):
        return raw
    if not isinstance(raw, list) or len(raw) != 2:
        raise ProblemError("must be [x, y]")
    return {"x": raw[0], "y": raw[1]}


Station = Annotated[_Station, BeforeValidator(lambda raw: raw if isinstance(raw, dict) else {"at": raw})]
Position = Annotated[_Position, BeforeValidator(_coordinates)]


def present(pieces: Iterable[Piece], values: Values) -> list[Piece]:
    return [piece for piece in pieces if piece.applies(values)]


def present_by_name(pieces: Mapping[str, Piece], values: Values) -> dict[str, Piece]:
    return {name: piece for name, piece in pieces.items() if piece.applies(values)}
