"""Loads a problem file: an author's with every check (`load`), or a stored revision's with none (`load_stored`)."""

import codecs
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from pydantic import Field

from bank.author_checks import author_checks_apply, without_author_checks
from bank.errors import ProblemError, located, suggestion
from bank.format_versions import require_known_format
from bank.formulas.analysis import Kind, Namespace
from bank.formulas.formula import Formula
from bank.givens import Givens
from bank.schema import MarkupKey, Table, validate
from bank.steps import Step, parse_step
from bank.structures import parse_structure
from bank.structures.shared.base import Structure
from bank.text.markup import Markup
from bank.toml_reading import MAX_BYTES, MAX_MODELS, read_toml
from bank.units.dimension import Dimension

__all__ = [
    "MAX_BYTES",
    "MAX_MODELS",
    "ProblemFile",
    "check_name",
    "decode",
    "load",
    "load_stored",
    "read_toml",
    "texts",
]

# Raise it when a release stores text that the one before would misread, as it would by ignoring a new key.
FORMAT_VERSION = 1
READABLE_VERSIONS = (1,)

MAX_GIVENS = 100
RESERVED = frozenset({"pi", "and", "or", "not"})


class Outline(Table):
    title: str = Field(min_length=1, max_length=200)
    topic: str = Field(min_length=1, max_length=100)
    statement: MarkupKey
    require: tuple[str, ...] = Field((), max_length=50)
    given: dict[str, Any] = Field({}, max_length=MAX_GIVENS)
    model: dict[str, Any] = Field({}, max_length=MAX_MODELS)
    step: tuple[dict[str, Any], ...] = Field(max_length=100)


@dataclass(frozen=True, eq=False)
class ProblemFile:
    text: str
    title: str
    topic: str
    statement: Markup
    requirements: Mapping[str, Formula]  # by their text
    givens: Givens
    models: Mapping[str, Structure[Any]]
    steps: Mapping[str, Step]
    format_version: int

    @cached_property
    def parts(self) -> Mapping[str, Step]:
        return {name: step for name, step in self.steps.items() if step.ask}

    @cached_property
    def sources(self) -> Mapping[str, frozenset[str]]:
        """Maps each step and model to every given, step and model that it is worked from, however indirectly."""
        found: dict[str, frozenset[str]] = {}

        def add(name: str, direct: tuple[str, ...]) -> None:
            for model in self.models.keys() & set(direct) - found.keys():
                add(model, self.models[model].names)
            found[name] = frozenset(direct).union(*(found.get(used, ()) for used in direct))

        for name, step in self.steps.items():
            add(name, step.names)
        for name, model in self.models.items():
            add(name, model.names)
        return found

    @cached_property
    def ancestors(self) -> Mapping[str, tuple[str, ...]]:
        """Maps each step to the earlier steps that it is worked from, in order."""
        return {name: tuple(step for step in self.steps if step in self.sources[name]) for name in self.steps}

    def chain(self, step: str) -> list[Formula]:
        """Lists the formulas of a step and of its ancestors."""
        steps = (self.steps[name] for name in (*self.ancestors[step], step))
        return [formula for one in steps if (formula := one.worked_by)]


def decode(data: bytes) -> str:
    """Decodes a file as UTF-8, or as its byte-order mark declares, and normalises its line endings."""
    if len(data) > MAX_BYTES:
        raise ProblemError(f"the file is larger than {MAX_BYTES // 1000} kB")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = (
        "utf-32" if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)) else "utf-16" if wide else "utf-8-sig"
    )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise ProblemError(f"line {line} is not UTF-8 text; save the file as UTF-8") from None
    if "\0" in text:
        raise ProblemError("the file is not UTF-8 text; save it as UTF-8")
    return re.sub(r"\r+\n?", "\n", text)


@lru_cache(maxsize=512)
def load(text: str) -> ProblemFile:
    """Reads an author's file and checks it. Raises the first fault as a ProblemError."""
    problem = _parse(text, FORMAT_VERSION)
    _check_formulas(problem)
    _check_texts(problem)
    return problem


@lru_cache(maxsize=512)
def load_stored(text: str, format_version: int) -> ProblemFile:
    """Reads a stored revision's text, without the checks for authors, which may since have become stricter."""
    require_known_format("problem", format_version, READABLE_VERSIONS)
    with without_author_checks():
        return _parse(text, format_version)


def _parse(text: str, format_version: int) -> ProblemFile:
    outline = validate(Outline, read_toml(text))
    givens = Givens.parse(outline.given)
    if author_checks_apply() and len(givens.types) > MAX_GIVENS:
        raise ProblemError(f"given: has more than {MAX_GIVENS} entries")
    models, requirements, steps = {}, {}, []
    for name, raw in outline.model.items():
        with located(f'model "{name}"'):
            models[name] = parse_structure(raw)
    for source in outline.require:
        with located("require"):
            requirements[source] = Formula.parse(source)
    for number, raw in enumerate(outline.step, 1):
        with located(f'step "{raw["name"]}"' if "name" in raw else f"step {number}"):
            steps.append(parse_step(raw))
    if author_checks_apply():  # here, since a name that is used twice is lost once the steps are keyed by name
        _check_names([*givens.types, *models, *(step.name for step in steps)])
    return ProblemFile(
        text,
        outline.title,
        outline.topic,
        outline.statement,
        requirements,
        givens,
        models,
        {s.name: s for s in steps},
        format_version,
    )


def check_name(name: str) -> None:
    if not re.fullmatch(r"[^\W\d_]\w{0,39}", name) or name in RESERVED:
        raise ProblemError(
            f'"{name}" cannot be a name: use a letter and then up to 39 letters, digits or _, '
            f"and none of {', '.join(sorted(RESERVED))}"
        )


def _check_names(names: list[str]) -> None:
    for index, name in enumerate(names):
        check_name(name)
        if name in names[:index]:
            raise ProblemError(f'the name "{name}" is used twice')


def _namespace(problem: ProblemFile, before: str | None = None) -> Namespace:
    """Builds the names that a formula may use: all of the file's, or only those known before one step."""
    names = {n: t.without_angle if isinstance(t, Dimension) else t for n, t in problem.givens.types.items()}
    names |= {name: step.gives for name, step in problem.steps.items() if step.gives and not step.coordinates}
    order = list(problem.steps)
    later = order[order.index(before) :] if before else []
    withheld = {name: f'"{name}" is not worked out until this step or a later one' for name in later}
    for name, model in problem.models.items():
        withheld |= {f"{name}.{result}": f"{name}.{result} {why}" for result, why in model.unavailable.items()}
        for step in set(model.names).intersection(later):
            withheld[name] = f'model "{name}" is built from "{step}", which is not worked out yet'
    valueless = {name: f'"{name}" has no one value, so it cannot be used here' for name in order if name not in names}
    return Namespace(names, {name: model.signatures for name, model in problem.models.items()}, withheld, valueless)


def _check_formulas(problem: ProblemFile) -> None:
    everything = _namespace(problem)
    without_models = replace(everything, withheld=dict.fromkeys(problem.models, "a model cannot use a model"))
    for name, model in problem.models.items():
        for key, term in model.expressions:
            with located(f'model "{name}": {key}'):
                without_models.expect(term.formula.tree, term.gives)
    for name, step in problem.steps.items():
        with located(f'step "{name}"'):
            step.check(problem, _namespace(problem, before=name), everything)
            if step.when and step.ask:
                raise ProblemError("when: every student has every part, so only a step with no ask may have this")
            for condition in filter(None, (step.when, *(reason.when for reason in step.explain))):
                with located("when"):
                    everything.expect(condition.tree, Kind.CONDITION)
    for source, formula in problem.requirements.items():
        with located(f'require "{source}"'):
            everything.expect(formula.tree, Kind.CONDITION)


def texts(problem: ProblemFile) -> Iterable[tuple[str, Markup, bool]]:
    """Yields each of the author's texts, with where it is and whether students see it before the solution."""
    yield "statement", problem.statement, True
    for name, model in problem.models.items():
        for key, label in model.texts:
            yield f'model "{name}": {key}', label, True
    for name, step in problem.steps.items():
        for reason in step.explain:
            yield f'step "{name}": explain', reason.text, False
        if step.ask:
            yield f'step "{name}": ask', step.ask, True
        for key, text in step.texts:
            yield f'step "{name}": {key}', text, True


def _check_texts(problem: ProblemFile) -> None:
    valueless = _namespace(problem).valueless
    for where, markup, before_solution in texts(problem):
        for name in markup.names:
            if name in problem.steps and before_solution:
                raise ProblemError(f'{where}: "{name}" is a step, and printing it would give away part of the key')
            if name in valueless:
                raise ProblemError(f"{where}: {valueless[name]}")
            if name not in problem.steps and name not in problem.givens.types:
                raise ProblemError(f'{where}: unknown name "{name}"{suggestion(name, problem.givens.types)}')
