"""Marks the toy kind of part."""

from dataclasses import dataclass

from grading.parts.base import Marker
from grading.reading.text import UnreadableError
from grading.verdicts import Judgement, Verdict


@dataclass(frozen=True)
class Word:
    text: str
    latex: str = ""
    note: str = ""

    def __str__(self):
        return self.text


class WordMarker(Marker):
    def read(self, instance, step, typed, decimal_comma):
        if not typed.isalpha():
            raise UnreadableError("Use only letters.")
        return Word(typed.lower())

    def judge(self, script, step, reading):
        if reading.text == script.instance.key[step.name]["word"]:
            return Judgement(Verdict.CORRECT, 1.0, reading.text, fingerprint=reading.text)
        return Judgement(Verdict.INCORRECT, 0.0, reading.text, fingerprint=reading.text, hint="Think of chalk.")


MARKER = WordMarker()
