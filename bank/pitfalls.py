"""Warns of parts that pass the check but would not mark students as their author means."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from statistics import median_high, median_low
from typing import Literal

from bank.errors import ProblemError
from bank.formulas.syntax import Call, ModelResult, Name, Node, Number, Operation, walk
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.steps.calculation import EDGE, Calculation

WIDEST_TOLERANCE = 0.1

_ASKS_FOR_SIZE = re.compile(
    r"\b(size|magnitude|absolute|^(the )?(distance|difference)|how (far|much)|a positive (number|value)|"
    r"(without|ignor\w+) (its |the |a )?sign)",
    re.IGNORECASE,
)
_ASKS_FOR_SIGN = re.compile(r"\b(positive|negative|sign|signed)\b", re.IGNORECASE)
_ASKS_FOR_TENSION = re.compile(r"\btensile\b|\b(greatest|largest|maximum) tension\b", re.IGNORECASE)

# "scaled" is a size times other quantities. That may have no sign to lose, as a section modulus has none.
Size = Literal["size", "scaled"] | None


def pitfalls(problem: ProblemFile, variants: Sequence[Instance]) -> list[str]:
    """A warning for each pitfall in the parts, in their order. The variants show how large the keys are."""
    sizes = _sizes(problem)
    found = []
    for name, step in problem.parts.items():
        if isinstance(step, Calculation):
            warnings = (_size_as_signed(step, sizes[name], variants), _wide_tolerance(step, variants))
            found += [f'step "{name}": {warning}' for warning in warnings if warning]
    return found


def _size_as_signed(step: Calculation, size: Size, variants: Sequence[Instance]) -> str | None:
    if not size or any(value < 0 for variant in variants for value in step.key_values(variant)):
        return None
    ask = step.ask.source if step.ask else ""
    if step.sign == "tension":
        as_signed = not _ASKS_FOR_TENSION.search(ask)
    elif _ASKS_FOR_SIZE.search(ask):
        as_signed = False
    else:
        as_signed = bool(_ASKS_FOR_SIGN.search(ask)) or (size == "size" and step.sign != "any")
    if not as_signed:
        return None
    return (
        "its formula gives a size, which is never negative, but it is asked for as if it had a sign: "
        'ask for the size and set its sign to "any", or use a formula that keeps the sign'
    )


def _sizes(problem: ProblemFile) -> dict[str, Size]:
    """Whether each step's formula gives a value whose sign has been dropped."""
    sizes: dict[str, Size] = {}

    def size_of(node: Node) -> Size:
        match node:
            case Call("abs"):
                return "size"
            case ModelResult(model, result):
                return "size" if problem.models[model].result(result).is_size else None
            case Name(name):
                return sizes.get(name)
            case Call("if", (_, *choices)) | Call("min" | "max", (*choices,)):
                found = set(map(size_of, choices))
                return None if None in found else "scaled" if "scaled" in found else "size"
            case Operation("*" | "/" as operator, (left, right)):
                for factor, other in [(left, right), (right, left)][: 2 if operator == "*" else 1]:
                    if not _sets_sign(other) and (size := size_of(factor)):
                        return size if isinstance(other, Number) and not other.quantity.unit.powers else "scaled"
        return None

    for name, step in problem.steps.items():
        sizes[name] = size_of(step.formula.tree) if isinstance(step, Calculation) else None
    return sizes


def _sets_sign(factor: Node) -> bool:
    """Whether the author gives a product its sign through this factor."""
    return any(
        (isinstance(node, Call) and node.function == "sign")
        or (isinstance(node, Operation) and node.operator == "-" and len(node.operands) == 1)
        for node in walk(factor)
    )


def _wide_tolerance(step: Calculation, variants: Sequence[Instance]) -> str | None:
    # The median, because a fixed amount is meant to be wide for the few keys that come near zero.
    share = max(step.tolerance.share, median_low(list(_shares(step, variants)) or [0.0]))
    if share <= WIDEST_TOLERANCE * EDGE:
        return None
    if share == step.tolerance.share:
        return f"its tolerance is {100 * share:g}% of the key, so wrong answers may be marked right"
    return (
        f"its tolerance is a fixed amount, typically {share:.0%} of the key, so wrong answers may be marked right: "
        'for a percentage, write it like "2%"'
    )


def _shares(step: Calculation, variants: Sequence[Instance]) -> Iterator[float]:
    """The widest fixed amount in the tolerance, as a share of each key that is not zero."""
    for variant in variants if step.tolerance.amounts else ():
        if key := median_high(map(abs, step.key_values(variant))):
            with suppress(ProblemError):
                yield max(abs(amount.value(variant.scope)) for amount in step.tolerance.amounts) / key
