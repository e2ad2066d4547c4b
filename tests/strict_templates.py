"""Makes an undefined template variable an error. Run as a module, it is `kingpost` with that rule.

Django's `string_if_invalid`, on which pytest-django's `--fail-on-template-vars` rests, is not consulted by `for`, `if`,
`firstof` or `regroup`, and `if` also hides a filter's undefined argument. So the lookup itself is replaced.
"""

from collections.abc import Callable
from typing import Any

from django.template import Context, Variable, VariableDoesNotExist
from django.template.defaulttags import TemplateLiteral
from django.template.smartif import OPERATORS, Literal

_resolve, _evaluate = Variable.resolve, TemplateLiteral.eval

# Django's own turn any exception into False.
_LOGIC: dict[str, Callable[[Any, Context], object]] = {
    "and": lambda operator, context: operator.first.eval(context) and operator.second.eval(context),
    "or": lambda operator, context: operator.first.eval(context) or operator.second.eval(context),
    "not": lambda operator, context: not operator.first.eval(context),
}
_COMPARISONS = {kind: kind.eval for name, kind in OPERATORS.items() if name not in _LOGIC}


class UndefinedVariableError(Exception):
    """Not a kind of `VariableDoesNotExist`, which tags catch."""


def _resolve_or_fail(variable: Variable, context: Context) -> object:
    try:
        return _resolve(variable, context)
    except VariableDoesNotExist as error:
        name = context.render_context.template.name or "a template"
        if name.startswith("django/"):  # its widgets rely on the usual rule
            raise
        raise UndefinedVariableError(f"{variable} is undefined in {name}") from error


def _test_optional(literal: TemplateLiteral, context: Context) -> object:
    """Lets a condition ask whether a name is there, unless a filter is applied to it."""
    try:
        return _evaluate(literal, context)
    except UndefinedVariableError:
        if literal.value.filters:
            raise
        return None


def _compare(operator: Any, context: Context) -> object:
    """Looks up both sides first, where Django cannot hide a failure."""
    resolved = type(operator)()
    resolved.first, resolved.second = (
        Literal(_evaluate(side, context) if isinstance(side, TemplateLiteral) else side.eval(context))
        for side in (operator.first, operator.second)
    )
    return _COMPARISONS[type(operator)](resolved, context)


def install() -> None:
    """Applies the rule to every template that this process renders."""
    Variable.resolve, TemplateLiteral.eval = _resolve_or_fail, _test_optional
    for name, kind in OPERATORS.items():
        kind.eval = _LOGIC.get(name, _compare)


if __name__ == "__main__":
    from kingpost.cli import main

    install()
    main()
