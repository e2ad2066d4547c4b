"""A toy kind of part, answered with one word."""

from bank.steps.base import Prompt, Step
from bank.steps.made_up import MadeUp, MadeUpAnswers
from bank.text.markup import Passage


class WordStep(Step):
    kind: str = "word"
    word: str

    def check(self, problem, earlier, everything):
        pass

    def solve(self, scope, seed):
        return {"word": self.word}

    def prompt(self, instance):
        return Prompt("one word", Passage.of("Give one word."), field="word")

    def result(self, instance):
        return Passage.of(instance.key[self.name]["word"])

    def record(self, instance):
        return {"value": instance.key[self.name]["word"]}

    def made_up_answers(self, instance, own):
        return MadeUpAnswers(MadeUp(self.word), [MadeUp(f"un{self.word}")])
