"""The refusals that services raise. Each has a message for the person, and a code for a program."""


class RefusedError(Exception):
    """Why a change was not made, in words for the instructor."""


class NotAcceptedError(Exception):
    """Why nothing was stored, in words for the student."""


class StaleError(RefusedError):
    """What has changed since the page was drawn. Nothing was saved."""
