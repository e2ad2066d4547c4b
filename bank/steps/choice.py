"""A part answered by picking one option, or every option that applies."""

from collections.abc import Iterator, Mapping
from hashlib import sha256
from string import ascii_uppercase
from typing import Annotated

from pydantic import Field, PlainValidator

from bank.errors import ProblemError, located
from bank.formulas.analysis import Kind, Namespace
from bank.formulas.branches import near_tie
from bank.formulas.formula import Formula
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.schema import MarkupKey, Table
from bank.scope import Scope
from bank.steps.base import Prompt, Step
from bank.steps.made_up import MadeUp, MadeUpAnswers
from bank.text.markup import Markup, Passage


def _condition(raw: object) -> Formula | bool:
    return raw if isinstance(raw, bool) else Formula.parse(raw)


class Option(Table):
    text: MarkupKey
    correct: Annotated[Formula | bool, PlainValidator(_condition)] = False
    hint: MarkupKey | None = None  # for a student who picks it wrongly

    def holds(self, scope: Scope) -> bool:
        return self.correct if isinstance(self.correct, bool) else self.correct.holds(scope)


class ChoiceStep(Step):
    kind: str = "choice"
    ask: MarkupKey
    options: tuple[Option, ...] = Field(min_length=2, max_length=len(ascii_uppercase))
    multiple: bool = False

    implied_by = "options"
    help_heading = "Choices"
    one_attempt = True  # with a second, trying the options in turn would pay

    @property
    def _conditions(self) -> list[tuple[int, Formula]]:
        return [(n, option.correct) for n, option in enumerate(self.options, 1) if isinstance(option.correct, Formula)]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for _, condition in self._conditions for name in condition.names)

    @property
    def texts(self) -> Iterator[tuple[str, Markup]]:
        for number, option in enumerate(self.options, 1):
            yield f"options {number} text", option.text
            if option.hint:
                yield f"options {number} hint", option.hint

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        for number, condition in self._conditions:
            with located(f"options {number} correct"):
                earlier.expect(condition.tree, Kind.CONDITION)

    def solve(self, scope: Scope, seed: int) -> list[int]:
        """Returns the places of the right options in the file."""
        with located(f'step "{self.name}"'):
            right = [index for index, option in enumerate(self.options) if option.holds(scope)]
            if not right:
                raise ProblemError("no option is correct")
            if len(right) > 1 and not self.multiple:
                raise ProblemError(f"{len(right)} options are correct, but the part lacks multiple = true")
        return right

    def lettered(self, instance: Instance) -> dict[str, int]:
        """Maps this student's letters to places in the file. It shuffles by a hash, which no Python upgrade moves."""
        order = sorted(
            range(len(self.options)), key=lambda index: sha256(f"{instance.seed} {self.name} {index}".encode()).digest()
        )
        return dict(zip(ascii_uppercase, order, strict=False))

    def unfairness(self, instance: Instance) -> str | None:
        right = instance.key[self.name]
        if len(right) == len(self.options):
            return "every option is correct, so ticking them all would pay"
        if len({option.text.plain(instance.givens) for option in self.options}) < len(self.options):
            return "two options read the same"
        for number, condition in self._conditions:
            if near_tie(condition.tree, instance.scope) or condition.holds(instance.by_hand) != (number - 1 in right):
                return f"option {number} hangs on a near tie"
        return None

    def prompt(self, instance: Instance) -> Prompt:
        options = tuple(
            (letter, self.options[index].text.passage(instance.givens))
            for letter, index in self.lettered(instance).items()
        )
        guide = "Tick all that apply. A wrong tick takes away credit." if self.multiple else "Choose one."
        return Prompt(guide=Passage.of(guide), options=options, multiple=self.multiple, field="options")

    def _right(self, instance: Instance) -> dict[str, Option]:
        lettered = self.lettered(instance).items()
        return {letter: self.options[index] for letter, index in lettered if index in instance.key[self.name]}

    def result(self, instance: Instance) -> Passage:
        texts = [option.text.passage(instance.givens) for option in self._right(instance).values()]
        return Passage(" · ".join(text.html for text in texts), " · ".join(text.plain for text in texts))

    def record(self, instance: Instance) -> dict[str, object]:
        letters = ", ".join(self._right(instance))
        options = {letter: text.plain for letter, text in self.prompt(instance).options}
        return {"value": letters, "options": options}

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        right, lettered = self._right(instance), self.lettered(instance)
        # In the file's order, so that a class favours one option whatever its letter.
        wrong = [MadeUp(letter) for letter in sorted(lettered, key=lettered.__getitem__) if letter not in right]
        return MadeUpAnswers(MadeUp(", ".join(right)), wrong[-1:], wrong[:-1])
