"""What is on a paper and on its key, as the data that `paper.typ` sets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from hashlib import sha256
from html import escape
from typing import Any

from bank.drawing.canvas import Figure
from bank.instance import Instance
from bank.pdf import engine
from bank.pdf.figures import empty_axes, fitted
from bank.pdf.nodes import Node, nodes
from bank.presentation import Part, WorkedStep, question, solution
from bank.units.unit import parse_unit
from bank.working import Derivation, Picture, Working

SIZES = {"a4": "a4", "letter": "us-letter"}


@dataclass(frozen=True)
class Task:
    """One problem on a paper: its number, its points and its variant."""

    number: int
    points: Decimal
    instance: Instance
    units: Mapping[str, str]  # by part: what to print beside its box
    worths: Mapping[str, Decimal] = field(default_factory=dict)  # by drawn part: the most that a marker can give


@dataclass(frozen=True)
class Booklet:
    """One student's paper, or one version of it."""

    holder: str  # a student, or a version
    unnamed: bool  # so it has a line for the name
    code: str
    tasks: Sequence[Task]


@dataclass(frozen=True)
class Style:
    title: str
    course: str = ""
    instructions: str = ""
    size: str = "a4"
    two_sided: bool = False
    roomy: bool = False  # a page for each problem


def typeset(booklets: Sequence[Booklet], style: Style, keys: bool = False) -> bytes:
    """A PDF of the booklets' questions or, with `keys`, of their answers and solutions."""
    writer = _Writer()
    data = vars(style) | {
        "size": SIZES[style.size],
        "instructions": [line for line in style.instructions.splitlines() if line.strip()],
        "keys": keys,
        "papers": [writer.key(booklet) if keys else writer.paper(booklet) for booklet in booklets],
    }
    return engine.compiled(data, writer.pictures)


def _points(points: Decimal) -> str:
    return f"{points.normalize():f} point{'' if points == 1 else 's'}"


def _heading(task: Task) -> dict[str, Any]:
    return {"title": f"Problem {task.number}. {task.instance.problem.title}", "points": _points(task.points)}


def _cover(booklet: Booklet) -> dict[str, Any]:
    points = _points(sum((task.points for task in booklet.tasks), Decimal(0)))
    return {"holder": booklet.holder, "unnamed": booklet.unnamed, "code": booklet.code, "points": points}


def _label(task: Task, part: Part) -> str:
    return f"{task.number}({part.letter})"


def _worth(task: Task, part: Part) -> str | None:
    return _points(task.worths[part.name]) if part.name in task.worths else None


def _part(task: Task, part: Part, axes: dict[str, Any] | None) -> dict[str, Any]:
    unit, prompt = str(parse_unit(task.units.get(part.name, ""))), part.prompt
    return {
        "label": _label(task, part),
        "ask": nodes(part.ask.html),
        "guide": prompt.guide and nodes(prompt.guide.html),
        "options": [(letter, nodes(words.html)) for letter, words in prompt.options],
        "axes": axes,
        "worth": _worth(task, part),
        "wide": not prompt.short,
        "unit": "degrees" if unit == "°" else unit,
    }


def _displayed(pieces: Sequence[str]) -> Node:
    return ["display", [node for piece in pieces for node in (*nodes(piece), " ")]]


def _result(task: Task, step: WorkedStep) -> list[Node]:
    """A step's result as the key prints it. A choice is entered by its letters, so its key gives them."""
    if step.figure:
        return ["Drawn under the table of answers"]
    if step.part and step.part.prompt.options:
        letters = task.instance.problem.steps[step.name].record(task.instance)["value"]
        return nodes(f"{escape(str(letters))}: {step.result.html}")
    return nodes(step.result.html)


def _step(task: Task, step: WorkedStep) -> dict[str, Any]:
    working = list(nodes(step.explain.html)) if step.explain else []
    if step.equation and step.equation.conditions:
        working += nodes(f"<p>Here {' and '.join(step.equation.conditions_mathml)}, so:</p>")
    if step.equation:
        working.append(_displayed(step.equation.mathml))
    return {"working": working, "label": step.part and _label(task, step.part), "result": _result(task, step)}


def _drawing(task: Task, part: Part, figure: Figure) -> dict[str, Any]:
    return {
        "label": _label(task, part),
        "ask": nodes(part.ask.html),
        "worth": _worth(task, part),
        "figure": fitted(figure),
    }


@dataclass
class _Writer:
    pictures: dict[str, bytes] = field(default_factory=dict)

    def paper(self, booklet: Booklet) -> dict[str, Any]:
        problems = []
        for task in booklet.tasks:
            asked = question(task.instance)
            axes = empty_axes(asked.parts)
            content = {
                "statement": nodes(asked.statement.html),
                "exhibits": [self._exhibit(exhibit) for exhibit in asked.exhibits],
                "parts": [_part(task, part, axes.get(part.name)) for part in asked.parts],
            }
            problems.append(_heading(task) | content)
        return _cover(booklet) | {"problems": problems}

    def key(self, booklet: Booklet) -> dict[str, Any]:
        problems, key, drawings = [], [], []
        for task in booklet.tasks:
            worked = solution(task.instance)
            key += [(_label(task, s.part), nodes(s.part.ask.html), _result(task, s)) for s in worked.steps if s.part]
            drawings += [_drawing(task, s.part, s.figure) for s in worked.steps if s.part and s.figure]
            content = {
                "givens": ", ".join(f"{name} = {given}" for name, given in task.instance.givens.items()),
                "steps": [_step(task, step) for step in worked.steps],
                "working": [self._exhibit(exhibit) for exhibit in worked.working],
            }
            problems.append(_heading(task) | content)
        return _cover(booklet) | {"problems": problems, "key": key, "drawings": drawings}

    def _exhibit(self, exhibit: Working) -> dict[str, Any]:
        if isinstance(exhibit, Figure):
            return fitted(exhibit)
        if isinstance(exhibit, Picture):
            name = f"{sha256(exhibit.data).hexdigest()}.{'png' if exhibit.media_type == 'image/png' else 'jpg'}"
            self.pictures[name] = exhibit.data
            return {"kind": "picture", "file": name}
        if isinstance(exhibit, Derivation):
            arguments = [(one.reason, list(map(_displayed, one.mathml))) for one in exhibit.arguments]
            return {"kind": "derivation", "caption": exhibit.caption, "arguments": arguments}
        return {"kind": "table", "caption": exhibit.caption, "rows": [exhibit.headings, *exhibit.rows]}
