"""Lists the names that a formula in a file may use, even while the file has faults."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bank import structures
from bank.errors import ProblemError
from bank.formulas.analysis import Signature
from bank.formulas.functions import FUNCTIONS
from bank.givens import Givens
from bank.problem_file import MAX_GIVENS
from bank.toml_reading import MAX_MODELS
from bank.units.unit import unit_names

# Each name as it is typed, with what it is.
Names = list[tuple[str, str]]


def in_reach(data: dict[str, Any]) -> dict[str, Names]:
    """The givens, steps, results, functions and units that a formula may use, by heading."""
    steps = data["step"][:MAX_GIVENS] if isinstance(data.get("step"), list) else []
    found = {
        "Givens": list(_givens(table_of(data, "given"))),
        "Steps": [(str(step["name"]), "") for step in steps if isinstance(step, dict) and "name" in step],
    }
    for name, raw in list(table_of(data, "model").items())[:MAX_MODELS]:
        found[f"Results of {name}"] = [_result(f"{name}.{key}", one) for key, one in _signatures(raw).items()]
    found["Functions"] = [(f"{name}()", "") for name in FUNCTIONS]
    found["Functions"] += [("pi", ""), ("if(condition, then, otherwise)", ""), ("root(expression, x, low, high)", "")]
    found["Units, as in 20 [MPa]"] = [(name, "") for name in sorted(unit_names(), key=str.casefold)]
    return {heading: names for heading, names in found.items() if names}


def table_of(data: dict[str, Any], key: str) -> dict[str, Any]:
    return data[key] if isinstance(data.get(key), dict) else {}


def _givens(given: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, raw in list(given.items())[:MAX_GIVENS]:
        try:
            yield from ((name, str(kind)) for name, kind in Givens.parse({key: raw}).types.items())
        except ProblemError:
            yield key, ""


def _signatures(raw: Any) -> dict[str, Signature]:
    with suppress(ProblemError):
        return structures.parse_structure(raw).signatures
    kind = structures.kinds().get(str(raw.get("kind"))) if isinstance(raw, dict) else None
    return {name: Signature(one.returns, one.parameters) for name, one in kind.results.items()} if kind else {}


def _result(name: str, signature: Signature) -> tuple[str, str]:
    arguments = ", ".join(map(str, signature.parameters))
    return f"{name}({arguments})" if arguments else name, str(signature.returns)
