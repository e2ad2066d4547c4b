"""Reads a problem file's text as TOML, within its limits."""

import re
import tomllib
from typing import Any

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError

MAX_BYTES = 100_000
MAX_MODELS = 10
# The TOML reader's time and memory grow as the square of a dotted key's length.
_LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){20}""")


def read_toml(text: str) -> dict[str, Any]:
    if author_checks_apply() and len(text) > MAX_BYTES:
        raise ProblemError(f"the file is larger than {MAX_BYTES // 1000} kB")
    if author_checks_apply() and _LONG_KEY.search(text):
        raise ProblemError("a key has more than 20 parts joined by dots")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ProblemError("the file's brackets nest too deeply") from None
    except ValueError as error:
        if "\N{NO-BREAK SPACE}" in text:  # as pasted from a web page, and invisible to the author
            return read_toml(text.replace("\N{NO-BREAK SPACE}", " "))
        advice = "; inside double quotes a LaTeX backslash must be doubled" if "\\" in str(error) else ""
        raise ProblemError(f"not valid TOML: {error}{advice}") from None
