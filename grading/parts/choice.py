"""Marks a choice, which is sent as the letters of the options in this student's order."""

import re
from dataclasses import dataclass

from bank.instance import Instance
from bank.steps.choice import ChoiceStep
from bank.text.markup import Markup
from grading.parts.base import Marker
from grading.reading.text import UnreadableError, normalise
from grading.script import Script
from grading.verdicts import Judgement, Verdict


@dataclass(frozen=True)
class Picked:
    places: tuple[int, ...]  # in the file
    text: str
    latex: str = ""
    note: str = ""

    def __str__(self) -> str:
        return self.text


class ChoiceMarker(Marker[ChoiceStep, Picked]):
    counts_items = True

    def read(self, instance: Instance, step: ChoiceStep, typed: str, decimal_comma: bool) -> Picked:
        lettered = step.lettered(instance)
        words = [word for word in re.split(r"[ ,;/&+.()]+", normalise(typed)) if word and word != "and"]
        # Letters run together only in alphabetical order, so that a word such as "bad" is not three ticks.
        letters = {letter for word in words for letter in word.upper()}
        if not letters or letters - lettered.keys() or any(list(word) != sorted(set(word)) for word in words):
            example = "A, B" if step.multiple else "B"
            raise UnreadableError(f"Give the option by its letter, from A to {max(lettered)}, like this: {example}.")
        if len(letters) > 1 and not step.multiple:
            raise UnreadableError("Choose only one option, like this: B.")
        places = tuple(place for letter, place in lettered.items() if letter in letters)
        return Picked(places, " · ".join(step.options[place].text.plain(instance.givens) for place in places))

    def judge(self, script: Script, step: ChoiceStep, reading: Picked) -> Judgement:
        """Credits the share of the right options ticked, less that of the wrong ones: ticking all earns nothing."""
        instance = script.instance
        right, picked = set(instance.key[step.name]), set(reading.places)
        same = format(sum(1 << place for place in picked), "x")
        if picked == right:
            return Judgement(Verdict.CORRECT, 1.0, str(reading), fingerprint=same)
        credit = len(picked & right) / len(right) - len(picked - right) / (len(step.options) - len(right) or 1)
        hints = (hint for place in reading.places if place not in right and (hint := step.options[place].hint))
        told = " ".join(hint.plain(instance.givens) for hint in hints)
        return Judgement(Verdict.INCORRECT, max(credit, 0.0), str(reading), fingerprint=same, hint=told)

    def wrong_items(self, instance: Instance, step: ChoiceStep, reading: Picked) -> list[tuple[str, Markup]]:
        right, picked = set(instance.key[step.name]), set(reading.places)
        faults = {"Picked wrongly": picked - right, "Left out": right - picked if step.multiple else set()}
        return [(label, step.options[place].text) for label, places in faults.items() for place in sorted(places)]

    def comparable(self, reading: Picked) -> tuple[int, ...]:
        # Each student has their own letters, and an option's text may hold their own numbers.
        return reading.places


MARKER = ChoiceMarker()
