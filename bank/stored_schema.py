"""Builds a table's reader for stored revisions: its pydantic schema, without the checks for authors.

Those are the constraints of a `Field` and every "after" validator. So a validator that converts a value must be a
"before" or a "plain" one.
"""

from functools import cache, partial
from typing import Any

from pydantic import BaseModel
from pydantic_core import SchemaValidator, core_schema

CONSTRAINTS = frozenset({"min_length", "max_length", "pattern", "gt", "ge", "lt", "le", "multiple_of"})
# The keys of a core schema that hold one schema or a list of them, and those that may hold them by name.
NESTED = ("schema", "items_schema", "keys_schema", "values_schema", "definitions", "steps")
NESTED_BY_NAME = ("fields", "choices")


@cache
def stored_validator(table: type[BaseModel]) -> SchemaValidator:
    return SchemaValidator(_without_checks(table.__pydantic_core_schema__))


def _without_checks(schema: Any) -> Any:
    if isinstance(schema, list | tuple):
        return type(schema)(map(_without_checks, schema))
    if isinstance(schema, str):  # the name of a dataclass's field, or the label of a union's choice
        return schema
    kept = {key: value for key, value in schema.items() if key not in CONSTRAINTS}
    for key in kept.keys() & {*NESTED, *NESTED_BY_NAME}:
        if key in NESTED_BY_NAME and isinstance(kept[key], dict):
            kept[key] = {name: _without_checks(one) for name, one in kept[key].items()}
        else:
            kept[key] = _without_checks(kept[key])
    reference = {"ref": kept["ref"]} if "ref" in kept else {}
    if kept["type"] == "function-after":
        return kept["schema"] | reference
    if kept["type"] == "model":
        # Given a model's schema, pydantic would use the class's own validator, with its checks.
        build = partial(_build, kept["cls"])
        return core_schema.no_info_after_validator_function(build, kept["schema"], ref=kept.get("ref"))
    return kept


def _build(table: type[BaseModel], read: tuple[dict[str, Any], object, set[str]]) -> BaseModel:
    values, _, written = read
    return table.model_construct(written, **values)
