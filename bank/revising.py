"""Whether a corrected problem still asks what a student was asked."""

from bank.drawing.canvas import Figure
from bank.instance import Instance
from bank.presentation import question
from bank.working import Exhibit


def what_changes(old: Instance, new: Instance) -> str | None:
    """In words for the instructor. Formulas, tolerances, weights, hints and explanations may all differ."""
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
    """A figure that is drawn to scale may move with a corrected key, and still say the same."""
    return exhibit.description if isinstance(exhibit, Figure) else exhibit
