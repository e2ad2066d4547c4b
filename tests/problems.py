"""Small problem files, written in the test that needs them."""

import json

from bank.instance import draw
from bank.problem_file import load
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings

HEAD = 'title = "Test"\ntopic = "tests"\n'


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(entry)}" for key, entry in value.items()) + " }"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


def step(name, formula, unit=None, **keys):
    keys = {"name": name, "formula": formula, "unit": unit, "ask": f"Find {name}"} | keys
    return "[[step]]\n" + "".join(f"{key} = {toml(value)}\n" for key, value in keys.items() if value)


def problem(*tables, given="", statement="A test.", require=()):
    top = f"statement = {json.dumps(statement)}\nrequire = {json.dumps(list(require))}\n"
    return load(f"{HEAD}{top}[given]\n{given}\n" + "\n".join(tables))


def instance(*tables, **keys):
    return draw(problem(*tables, **keys))


def pinned(file, units="si", **givens):
    return draw(file, 0, units, {name: file.givens.read(name, text) for name, text in givens.items()})


def answers(drawn):
    """Each part's key, in the part's own unit."""
    return {name: drawn.key[name] / drawn.unit(name).factor for name in drawn.problem.parts}


def marked(drawn, typed, earlier=(), carried_credit=0.5):
    return mark(drawn, Sheet(typed), MarkingSettings(carried_credit), [Sheet(sent) for sent in earlier])


def verdicts(drawn, earlier=(), **typed):
    judged = marked(drawn, typed, earlier)
    return [judged[part].verdict for part in typed]
