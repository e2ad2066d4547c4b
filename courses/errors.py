"""The refusals that services raise. Each has a message for the person, and a code for a program."""

from collections.abc import Mapping


class CourseError(Exception):
    code = "refused"

    def __init__(self, message: str = "", code: str = "") -> None:
        super().__init__(message)
        self.code = code or self.code


class RefusedError(CourseError):
    """A change by staff was not made."""


class InvalidError(RefusedError):
    """Some values break a rule. `faults` has a message for each, by the name of its field."""

    code = "invalid"

    def __init__(self, faults: Mapping[str, str]) -> None:
        super().__init__(" ".join(faults.values()))
        self.faults = faults


class StaleError(RefusedError):
    """Something has changed since the page was drawn, so nothing was saved."""

    code = "stale"


class NotAcceptedError(CourseError):
    """What a student sent was not stored."""

    code = "not-accepted"


class NotFoundError(CourseError):
    """Something does not exist, or is not this person's to see. The two look alike, so that ids reveal nothing."""

    code = "not-found"


def require_valid(faults: Mapping[str, str]) -> None:
    if faults:
        raise InvalidError(faults)
