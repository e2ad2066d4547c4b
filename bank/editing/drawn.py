"""Finds the models and quantities that a drawn part can ask for, even while the file has faults."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from bank import steps, structures
from bank.editing.names import table_of
from bank.editing.shapes import Shape
from bank.steps.drawn import DrawnStep
from bank.toml_reading import MAX_MODELS


def value_labels(key: str) -> dict[str, str]:
    """Returns the editor's words for the values of a drawn part's key, such as "Shear force" for "shear"."""
    drawn = (step for step in steps.kinds().values() if issubclass(step, DrawnStep))
    return {value: label for step in drawn for value, label in step.subject_keys.get(key, {}).items()}


def is_drawn(kind: str) -> bool:
    return kind in steps.kinds() and steps.kinds()[kind].drawn


def drawings(data: dict[str, Any], kind: str) -> list[dict[str, str]]:
    """The keys of each part of this kind that the file's models allow."""
    step = steps.kinds()[kind]
    assert issubclass(step, DrawnStep)
    found = []
    each: list[dict[str, Any]] = [
        dict(zip(step.subject_keys, values, strict=True)) for values in product(*step.subject_keys.values())
    ]
    for name, raw in list(table_of(data, "model").items())[:MAX_MODELS]:
        if isinstance(raw, dict) and (model := structures.kinds().get(str(raw.get("kind")))):
            bare = model.model_construct(kind=raw["kind"])
            found += [{"model": name} | keys for keys in each if step.model_construct(**keys).suits(bare)]
    return found


def narrowed(keys: Mapping[str, Shape], possible: list[dict[str, str]], raw: Mapping[str, Any]) -> dict[str, Shape]:
    """A drawn part's keys, with only the choices that this file allows.

    `symbol` is left out unless the file has it, since a drawing has no value to give a symbol to.
    """
    shapes = {key: shape for key, shape in keys.items() if key != "symbol" or key in raw}
    for key in shapes.keys() & {"model"}.union(*possible):
        choices = tuple(dict.fromkeys(one[key] for one in possible)) or shapes[key].choices
        shapes[key] = replace(shapes[key], form="choice", choices=choices)
    return shapes


def first_not_asked(data: dict[str, Any], kind: str) -> dict[str, str]:
    """The keys of the first drawing that no part asks for yet, so that a new part works at once."""
    asked = [step for step in data.get("step", ()) if isinstance(step, dict)]
    possible = drawings(data, kind)
    free = [keys for keys in possible if not any(all(step.get(k) == keys[k] for k in keys) for step in asked)]
    return next(iter(free or possible), {})
