"""The error for a stored row whose format this release cannot read."""

from collections.abc import Collection


class UnknownFormatError(Exception):
    """Not a ProblemError or a ValueError, which callers take for an author's fault or a student's slip."""


def require_known_format(what: str, version: int, known: Collection[int]) -> None:
    if version not in known:
        raise UnknownFormatError(
            f"This {what} is stored in format version {version}, which this release of Kingpost cannot read "
            f"(it reads {', '.join(map(str, sorted(known)))}). Upgrade Kingpost."
        )
