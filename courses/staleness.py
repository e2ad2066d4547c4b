"""Noticing that a form was filled in on a page which is no longer true."""

from hashlib import sha256

from courses.errors import StaleError


def fingerprint(*state: object) -> str:
    """Returns a short hash, for a form's hidden `seen` field, of all that its page showed and its change depends on."""
    return sha256(repr(state).encode()).hexdigest()[:16]


def require_unchanged(seen: str | None, present: str, what: str) -> None:
    """Raises StaleError if what the page showed is no longer so.

    A request that says nothing of what it saw, such as a script's, is taken at its word.
    """
    if seen is not None and seen != present:
        raise StaleError(f"{what} since you opened the page, so nothing was saved. Look again, and try again.")
