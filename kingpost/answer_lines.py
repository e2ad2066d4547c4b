"""The input of `problems grade`: one JSON object of answers a line."""

import codecs
import io
import json
from collections.abc import Collection, Iterator
from itertools import count
from typing import IO

from bank.errors import ProblemError, located, suggestion

MAX_LINE = 10_000_000


def read_answer_lines(stream: IO[bytes], parts: Collection[str]) -> Iterator[dict[str, str]]:
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    wide = buffered.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as PowerShell writes
    text = io.TextIOWrapper(buffered, encoding="utf-16" if wide else "utf-8-sig", errors="surrogateescape")
    for number in count(1):
        with located(f"line {number} of the answers"):
            try:
                line = text.readline(MAX_LINE)
                line.encode()
            except UnicodeError:
                raise ProblemError("is not UTF-8 text") from None
            if not line:
                return
            if len(line) == MAX_LINE:
                raise ProblemError(f"is longer than {MAX_LINE} characters")
            if line.strip():
                yield _answers(line, parts)


def _answers(line: str, parts: Collection[str]) -> dict[str, str]:
    try:
        # A bare number is kept as it was written.
        answers = json.loads(line, parse_int=str, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError):
        answers = None
    if not isinstance(answers, dict) or not all(isinstance(text, str | None) for text in answers.values()):
        example = next(iter(parts), "F")
        raise ProblemError(f'must be a JSON object of texts, like {{"{example}": "12.5 kN"}}')
    for part in answers:
        if part not in parts:
            raise ProblemError(f'there is no part "{part}"{suggestion(part, parts)}; the parts are {", ".join(parts)}')
    return {part: text or "" for part, text in answers.items()}
