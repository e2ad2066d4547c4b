"""An instance as a student sees it: the question, which holds no key, and the worked solution."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_lowercase

from bank.budget import limited
from bank.drawing.canvas import Figure
from bank.equation import Equation
from bank.errors import located
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.steps.base import Prompt
from bank.text import maths
from bank.text.markup import Passage
from bank.working import Derivation, Exhibit, Working
from mechanics.effort import spend


@dataclass(frozen=True)
class Part:
    name: str
    letter: str
    ask: Passage
    kind: str
    prompt: Prompt

    @property
    def colon(self) -> str:
        """What goes between the ask and its answer."""
        return "" if self.ask.plain.endswith(("?", ".", ":")) else ":"


@dataclass(frozen=True)
class Question:
    title: str
    statement: Passage
    exhibits: tuple[Exhibit, ...]
    parts: tuple[Part, ...]

    @property
    def has_drawing(self) -> bool:
        return any(part.prompt.axes for part in self.parts)

    @property
    def figures(self) -> list[Figure]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Figure)]


@dataclass(frozen=True)
class WorkedStep:
    name: str
    part: Part | None
    explain: Passage | None
    equation: Equation | None
    result: Passage
    figure: Figure | None


@dataclass(frozen=True)
class Solution:
    steps: tuple[WorkedStep, ...]
    working: tuple[Working, ...]


def letters(problem: ProblemFile) -> dict[str, str]:
    return {name: ascii_lowercase[i % 26] * (i // 26 + 1) for i, name in enumerate(problem.parts)}


@limited("writing the parts")
def parts(instance: Instance) -> tuple[Part, ...]:
    lettered = letters(instance.problem)
    return tuple(
        Part(name, lettered[name], step.ask.passage(instance.givens), step.kind, step.prompt(instance))
        for name, step in instance.problem.parts.items()
        if step.ask
    )


@limited("showing the problem")
def question(instance: Instance) -> Question:
    problem = instance.problem
    shown = (name for name, model in problem.models.items() if model.figure is True and model.applies(instance.scope))
    figures = [instance.exhibit(name) for name in shown]
    statement = problem.statement.passage(instance.givens, inline=False)
    return Question(problem.title, statement, tuple(figures), parts(instance))


@limited("writing the solution")
def solution(instance: Instance, drawings: Mapping[str, object] | None = None) -> Solution:
    """`drawings` are a student's own, as they were read, to be shown over the right ones."""
    asked = {part.name: part for part in parts(instance)}
    steps = []
    working: list[Working] = []
    for name, step in instance.problem.steps.items():
        with located(f'step "{name}"'):
            if step.when and not step.when.holds(instance.scope):
                continue
            explain, figure = step.explanation(instance), step.figure(instance, (drawings or {}).get(name))
            equation, result = step.equation(instance), step.result(instance)
            steps.append(WorkedStep(name, asked.get(name), explain, equation, result, figure))
            working += step.working(instance)
    for name, model in instance.problem.models.items():
        with located(f'model "{name}"'):
            if model.applies(instance.scope) and model.figure == "solution":
                working.append(model.draw(instance.scope.solver(name), instance.labels))
            if model.applies(instance.scope) and model.shows_working:
                own = model.working(instance.scope.solver(name), instance.labels)
                working += [
                    one for one in own if not any(s.repeats(name, one) for s in instance.problem.parts.values())
                ]
    # A page typesets these later, outside the limit.
    arguments = [one for shown in working if isinstance(shown, Derivation) for one in shown.arguments]
    spend(maths.COST * sum(len(piece) for one in arguments for pieces in one.equations for piece in pieces))
    return Solution(tuple(steps), tuple(working))
