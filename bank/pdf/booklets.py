"""What is on a paper and on its key, as the data that `paper.typ` sets."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from hashlib import sha256
from html import escape
from typing import Any

from bank.drawing.canvas import Figure
from bank.instance import Instance
from bank.pdf import engine
from bank.pdf.nodes import Node, nodes
from bank.presentation import Part, WorkedStep, question, solution
from bank.units.unit import parse_unit
from bank.working import Derivation, Picture, Working

SIZES = {"a4": "a4", "letter": "us-letter"}
POINTS_PER_PIXEL = 0.66  # which sets a figure's labels at 10 points
MAX_WIDTH, MAX_HEIGHT = 465, 600  # in points, inside the margins of either size


@dataclass(frozen=True)
class Task:
    number: int
    points: Decimal
    instance: Instance
    units: Mapping[str, str]  # by part: what to print beside its box


@dataclass(frozen=True)
class Booklet:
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


def _part(task: Task, part: Part) -> dict[str, Any]:
    unit, prompt = str(parse_unit(task.units.get(part.name, ""))), part.prompt
    return {
        "label": _label(task, part),
        "ask": nodes(part.ask.html),
        "guide": prompt.guide and nodes(prompt.guide.html),
        "options": [(letter, nodes(words.html)) for letter, words in prompt.options],
        "wide": part.kind not in ("number", "design"),
        "unit": "degrees" if unit == "°" else unit,
    }


def _displayed(pieces: Sequence[str]) -> Node:
    return ["display", [node for piece in pieces for node in (*nodes(piece), " ")]]


def _result(task: Task, step: WorkedStep) -> list[Node]:
    """A choice is entered by its letters, so its key gives them."""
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


@dataclass
class _Writer:
    pictures: dict[str, bytes] = field(default_factory=dict)

    def paper(self, booklet: Booklet) -> dict[str, Any]:
        problems = []
        for task in booklet.tasks:
            asked = question(task.instance)
            content = {
                "statement": nodes(asked.statement.html),
                "exhibits": [self._exhibit(exhibit) for exhibit in asked.exhibits],
                "parts": [_part(task, part) for part in asked.parts],
            }
            problems.append(_heading(task) | content)
        return _cover(booklet) | {"problems": problems}

    def key(self, booklet: Booklet) -> dict[str, Any]:
        problems, key = [], []
        for task in booklet.tasks:
            worked = solution(task.instance)
            key += [(_label(task, s.part), nodes(s.part.ask.html), _result(task, s)) for s in worked.steps if s.part]
            content = {
                "givens": ", ".join(f"{name} = {given}" for name, given in task.instance.givens.items()),
                "steps": [_step(task, step) for step in worked.steps],
                "working": [self._exhibit(exhibit) for exhibit in worked.working],
            }
            problems.append(_heading(task) | content)
        return _cover(booklet) | {"problems": problems, "key": key}

    def _exhibit(self, exhibit: Working) -> dict[str, Any]:
        if isinstance(exhibit, Figure):
            return _figure(exhibit)
        if isinstance(exhibit, Picture):
            name = f"{sha256(exhibit.data).hexdigest()}.{'png' if exhibit.media_type == 'image/png' else 'jpg'}"
            self.pictures[name] = exhibit.data
            return {"kind": "picture", "file": name}
        if isinstance(exhibit, Derivation):
            arguments = [(one.reason, list(map(_displayed, one.mathml))) for one in exhibit.arguments]
            return {"kind": "derivation", "caption": exhibit.caption, "arguments": arguments}
        return {"kind": "table", "caption": exhibit.caption, "rows": [exhibit.headings, *exhibit.rows]}


def _figure(figure: Figure) -> dict[str, Any]:
    size = re.search(r'width="(\d+)" height="(\d+)"', figure.svg)
    assert size
    width, height = int(size[1]), int(size[2])
    # In a font that typst carries, and that is no wider than the one for which the labels were placed.
    svg = re.sub('font-family="[^"]*"', 'font-family="Libertinus Serif"', figure.svg, count=1)
    scale = min(POINTS_PER_PIXEL, MAX_WIDTH / width, MAX_HEIGHT / height)
    return {"kind": "figure", "svg": svg, "width": width * scale}
