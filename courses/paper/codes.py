"""A paper's code, such as K7M-2QX, whose last character checks the rest."""

import secrets

from courses.models.people import CODE_ALPHABET, normalise_code

LENGTH = 6


class CodeError(Exception):
    """Why a code leads to no paper, in words for whoever typed it."""


def _checksum(characters: str) -> int:
    """Returns a weighted sum of the characters, which is 0 for a valid code.

    The alphabet's size is prime and the weights differ, so any one slip or any one swap changes this.
    """
    return sum(weight * CODE_ALPHABET.index(c) for weight, c in enumerate(characters, 1)) % len(CODE_ALPHABET)


def new_code() -> str:
    """Returns a random code. It starts with a letter, so that no spreadsheet takes it for a number."""
    start = secrets.choice([c for c in CODE_ALPHABET if c.isalpha()])
    body = start + "".join(secrets.choice(CODE_ALPHABET) for _ in range(LENGTH - 2))
    return read_code(next(body + check for check in CODE_ALPHABET if not _checksum(body + check)))


def read_code(typed: str) -> str:
    """Checks a typed code, and returns it as it is printed. Letter case, spaces and the hyphen do not matter."""
    code = normalise_code(typed[:100])
    if len(code) != LENGTH:
        raise CodeError(f"A paper's code has {LENGTH} letters and digits, and is at the top of each page.")
    if strange := next((c for c in code if c not in CODE_ALPHABET), None):
        raise CodeError(f"No code has the character {strange}. Check it against the paper.")
    if _checksum(code):
        raise CodeError("The code is mistyped: a character is wrong, or two are swapped.")
    return f"{code[:3]}-{code[3:]}"
