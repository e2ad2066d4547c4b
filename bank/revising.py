"""Compares two versions of a problem: whether they ask the same question, and whether they mark alike."""

from functools import lru_cache
from math import isclose

from bank.author_checks import without_author_checks
from bank.budget import limited
from bank.drawing.canvas import Figure
from bank.errors import ProblemError
from bank.instance import Instance, draw, solve
from bank.presentation import question
from bank.problem_file import ProblemFile, load_stored
from bank.steps.base import Key
from bank.toml_reading import read_toml
from bank.units.quantity import System
from bank.working import Exhibit

COMPARED_VARIANTS = 6  # in each system of units
SYSTEMS: tuple[System, ...] = ("si", "us")


def what_changes(old: Instance, new: Instance) -> str | None:
    """Says how the new question differs from the old, in words for the instructor, or None if it does not.

    Formulas, tolerances, weights, hints and explanations may all differ.
    """
    before, after = question(old), question(new)
    if before.statement.plain.split() != after.statement.plain.split():
        return "it changes the statement"
    if list(map(_content, before.exhibits)) != list(map(_content, after.exhibits)):
        return "it changes a figure or a table"
    if [part.name for part in before.parts] != [part.name for part in after.parts]:
        return "it adds, removes, renames or reorders parts"
    for was, now in zip(before.parts, after.parts, strict=True):
        if was.ask.plain.split() != now.ask.plain.split():
            return f"it rewords part ({was.letter})"
        # A design's guide states only its margins, which are a tolerance.
        guide = was.prompt.guide == now.prompt.guide or old.problem.steps[was.name].open_ended
        dimension = old.unit(was.name).dimension == new.unit(now.name).dimension
        if not (guide and dimension and (was.kind, was.prompt.options) == (now.kind, now.prompt.options)):
            return f"it changes the kind of answer, or the options, of part ({was.letter})"
        if was.prompt.axes and now.prompt.axes and was.prompt.axes.units != now.prompt.axes.units:
            return f"it changes the units on the axes of part ({was.letter})"
    return None


def _content(exhibit: Exhibit) -> object:
    """Picks what to compare of an exhibit. A figure to scale may move with a corrected key, and still say the same."""
    return exhibit.description if isinstance(exhibit, Figure) else exhibit


def same_key(old: Key, new: Key) -> bool:
    """Whether two keys agree to a part in a million. Rearranging a formula moves the last digits."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(same_key(old[name], new[name]) for name in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(same_key, old, new))
    numbers = isinstance(old, int | float) and isinstance(new, int | float)
    return isclose(old, new, rel_tol=1e-6) if numbers else bool(old == new)


def marks_differently(old: ProblemFile, new: ProblemFile) -> bool:
    """Whether some part has another key for the same givens, or accepts other answers. New wording alone does not."""
    return old.text != new.text and _marks_differently(old.text, old.format_version, new.text, new.format_version)


@lru_cache(maxsize=256)
def _marks_differently(old_text: str, old_version: int, new_text: str, new_version: int) -> bool:
    old, new = load_stored(old_text, old_version), load_stored(new_text, new_version)
    with without_author_checks():
        before, after = ({step["name"]: step for step in read_toml(text)["step"]} for text in (old_text, new_text))
    # A part that has only been renamed is still in its place.
    pairs = [(name, name) for name in old.parts if name in new.parts]
    pairs += [
        (was, now)
        for was, now in zip(old.parts, new.parts, strict=False)
        if was not in new.parts and now not in old.parts
    ]
    for was, now in pairs:
        accepting = (*old.steps[was].accepting_keys, *new.steps[now].accepting_keys)
        if any(before[was].get(key) != after[now].get(key) for key in accepting):
            return True
    try:
        with limited("comparing them", COMPARED_VARIANTS):
            for units in SYSTEMS:
                for seed in range(COMPARED_VARIANTS):
                    one = draw(old, seed, units)
                    other = _with_givens_of(one, new)
                    if not all(same_key(one.key[was], other.key[now]) for was, now in pairs):
                        return True
    except ProblemError:  # it cannot even be worked for the old numbers
        return True
    return False


def _with_givens_of(instance: Instance, file: ProblemFile) -> Instance:
    texts = {name: given if isinstance(given, str) else given.spelling for name, given in instance.givens.items()}
    givens = {name: file.givens.read(name, texts[name]) for name in file.givens.types if name in texts}
    if givens.keys() == file.givens.types.keys():
        return solve(file, instance.seed, instance.units, givens)
    return draw(file, instance.seed, instance.units, givens)
