"""The base class of a problem file's tables, and their validation with errors worded for an author."""

from typing import Annotated, Any, TypeVar, cast

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, model_validator

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError, suggestion
from bank.formulas.formula import Formula
from bank.stored_schema import stored_validator
from bank.text.markup import Markup

FormulaKey = Annotated[Formula, PlainValidator(Formula.parse)]
MarkupKey = Annotated[Markup, PlainValidator(Markup.parse)]


class Table(BaseModel):
    """A table of a problem file.

    Unknown keys, the constraints of a `Field` and "after" validators are checks for authors, which a stored
    revision skips.
    """

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, raw: Any) -> Any:
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in raw if isinstance(raw, dict) else ():
            if key not in keys and author_checks_apply():
                raise ProblemError(f'unknown key "{key}"{suggestion(key, keys) or "; the keys are " + ", ".join(keys)}')
        return raw


T = TypeVar("T", bound=Table)

_WORDING = {
    "missing": "is missing",
    "union_tag_not_found": 'needs a "kind"',
    "union_tag_invalid": 'kind must be one of {expected_tags}, not "{tag}"',
    "literal_error": "must be {expected}",
    "string_type": "must be text in quotes",
    "string_too_short": "must not be empty",
    "string_pattern_mismatch": "must be a name of up to 12 letters or digits",
    "tuple_type": "must be a list in square brackets",
    "dict_type": "must be a table",
    "model_type": "must be a table",
    "model_attributes_type": "must be a table",
    "too_long": "has more than {max_length} entries",
    "too_short": "needs at least {min_length}",
    "value_error": "{error}",
}


def validate(table: type[T], raw: object) -> T:
    """Builds the table from what TOML gave, or raises its first fault as a ProblemError."""
    try:
        if author_checks_apply():
            return table.model_validate(raw)
        return cast(T, stored_validator(table).validate_python(raw))
    except ValidationError as invalid:
        error = invalid.errors()[0]
    path = " ".join(str(key + 1) if isinstance(key, int) else key for key in error["loc"])
    wording = _WORDING.get(error["type"])
    cause = wording.format(**error.get("ctx", {})) if wording else error["msg"].removeprefix("Input ")
    raise ProblemError(f"{path}: {cause}" if path else cause)
