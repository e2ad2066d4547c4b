"""What each key of a problem file may hold, read off the pydantic tables so that a new kind needs no form."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator, PlainValidator
from pydantic.fields import FieldInfo

from bank import steps, structures
from bank.errors import ProblemError
from bank.formulas.formula import Formula
from bank.problem_file import Outline
from bank.schema import Table
from bank.steps.calculation import Tolerance, parse_share
from bank.structures.shared.terms import Term, WordTerm
from bank.structures.truss.parts import Pattern
from bank.text.markup import Markup
from bank.units.quantity import System
from bank.units.unit import Unit

# "prose" and "text" are kept as typed. In a "formula", commas outside brackets make a list.
Form = Literal["prose", "text", "formula", "number", "choice", "unit", "given", "list", "named", "table"]


@dataclass(frozen=True)
class Shape:
    """What one key may hold, from which the editor chooses its field."""

    form: Form = "formula"
    entry: "Shape | None" = None  # of a list, or of named entries
    tables: Mapping[str, type[Table]] = field(default_factory=dict)  # by kind; a table of no kind is under ""
    choices: tuple[object, ...] = ()
    takes_truth: bool = False  # true and false are not formulas here
    takes_one: bool = False  # a list that may be written as its only entry
    takes_name: bool = False  # a bare word here is a joint, a point or a direction, and not a given
    is_single: bool = False  # one formula, whatever commas it holds
    is_tolerance: bool = False  # a bare number typed here is a percentage
    hint: str = ""
    required: bool = False
    default: object = None

    def kind_of(self, raw: Mapping[str, Any]) -> str:
        if "" in self.tables:
            return ""
        return str(steps.kind_of(raw) if self.tables == steps.kinds() else raw.get("kind", ""))

    def keys(self, raw: Mapping[str, Any]) -> Mapping[str, "Shape"]:
        table = self.tables.get(self.kind_of(raw))
        return keys_of(table) if table else {}


@cache
def keys_of(table: type[Table]) -> Mapping[str, Shape]:
    keys = {
        info.alias or name: replace(
            _shape(info.annotation, info.metadata), required=info.is_required(), default=info.default
        )
        for name, info in table.model_fields.items()
    }
    if table is Outline:
        keys["require"] = Shape("list", Shape(is_single=True))
        keys["given"] = Shape("named", Shape("given"))
        keys["model"] = Shape("named", Shape("table", tables=structures.kinds()))
        keys["step"] = Shape("list", Shape("table", tables=steps.kinds()))
    return keys


def _shape(annotation: Any, notes: list[Any]) -> Shape:
    origin, arguments = get_origin(annotation), [one for one in get_args(annotation) if one is not NoneType]
    if origin is Annotated:
        inner = [note for one in arguments[1:] for note in (one.metadata if isinstance(one, FieldInfo) else [one])]
        return _shape(arguments[0], [*notes, *inner])
    if origin in (Union, UnionType) and len(arguments) == 1:
        return _shape(arguments[0], notes)
    if readers := [note.func for note in notes if isinstance(note, PlainValidator)]:
        return _shape_from_parser(readers[0], annotation)
    if origin in (Union, UnionType):
        if all(map(_is_table, arguments)):
            kinds = {kind: one for one in arguments for kind in get_args(one.model_fields["kind"].annotation)}
            return Shape("table", tables=kinds)
        return next((shape for one in arguments if (shape := _shape(one, [])).tables), Shape())
    if origin is Literal:
        return Shape("choice", choices=get_args(annotation))
    if origin is tuple:
        one = any(isinstance(made, list) for made in _validator_outputs(notes, "x"))
        return Shape("list", _shape(arguments[0], []), takes_one=one)
    if origin is dict:
        return Shape("named", _shape(arguments[1], []))
    if _is_table(annotation):
        return Shape("table", tables={"": annotation})
    if annotation is bool:
        return Shape("choice", choices=(True, False))
    return Shape("number" if annotation in (int, float) else "text" if annotation is str else "formula")


def _is_table(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Table)


def _validator_outputs(notes: list[Any], raw: object) -> Iterator[object]:
    for note in notes:
        if isinstance(note, BeforeValidator):
            read: Callable[..., object] = note.func
            with suppress(ProblemError):
                yield read(raw)


def _shape_from_parser(read: Callable[..., Any], annotation: Any) -> Shape:
    """The shape of a key that has a parser of its own.

    A term's dimension and a word's choices are known only to that parser, which is therefore tried.
    """
    if annotation is Markup:
        return Shape("prose")
    if annotation is Tolerance or read is parse_share:
        return Shape(entry=Shape(is_tolerance=True), is_tolerance=True)
    if annotation is Term:
        return Shape(is_single=True, hint=str(read("0").dimension))
    if annotation is WordTerm:
        allowed = read("{{ given }}").allowed
        return Shape("choice", choices=allowed) if allowed else Shape("text")
    if annotation == dict[System, Unit]:
        return Shape("unit")
    either = get_args(annotation)
    takes_name = annotation is Pattern or str in either or WordTerm in either
    return Shape(takes_truth=bool in either, takes_name=takes_name, is_single=annotation is Formula)
