"""Which of two pieces of typing is the newer, and which version counts when an exam ends. Pure functions.

Times here are milliseconds since 1970. A page says when its text was typed, by its own reckoning of the server's clock.
That only orders one student's typing: whether it was in time is decided by when it arrived.
"""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

LAST_SECONDS = 15  # an edit that is younger than this when the time ends may have been caught half done


def milliseconds(moment: datetime) -> int:
    return int(moment.timestamp() * 1000)


@dataclass(frozen=True)
class EditOrigin:
    """When and on which page a text was typed, as that page reports it.

    A text that comes with no time is taken to have been typed just now.
    """

    at: int | None = None
    page: str = ""
    base: str | None = None  # the text that the page last had from the server
    confirmed: bool = False  # the student has left the field


class Version(NamedTuple):
    """One state of a field that could count at the end: a readable text, or an empty one."""

    text: str
    at: int
    confirmed: bool = False
    lasted: bool = False  # it stood for LAST_SECONDS before the next edit

    @property
    def is_steady(self) -> bool:
        return self.confirmed or self.lasted


@dataclass(frozen=True)
class AnswerField:
    """One part's answer field, as the server knows it."""

    sent: str = ""
    draft: str = ""  # to be sent when the time ends
    sketch: str = ""  # kept, but never sent
    at: int = 0
    page: str = ""
    versions: tuple[Version, ...] = ()  # since the last answer was sent, oldest first

    @property
    def text(self) -> str:
        return self.sketch or self.draft or self.sent

    def is_newer_than(self, origin: EditOrigin) -> bool:
        return origin.at is not None and origin.at <= self.at

    def is_unseen_by(self, origin: EditOrigin) -> bool:
        """Whether the edit comes from another page, which had not seen the field's present text."""
        return origin.page != self.page and origin.base not in (None, self.text)

    def stamped(self, origin: EditOrigin, now: int) -> "AnswerField":
        """Returns the field with the edit's time and page.

        The time is never earlier than before, even if the clock is set back, and no later than the clock requires.
        """
        at = max(min(now if origin.at is None else origin.at, now), self.at + 1)
        return replace(self, at=at, page=origin.page)

    def as_sent(self, text: str) -> "AnswerField":
        """Returns the field as it is once the text has been submitted, with no draft left."""
        return replace(self, sent=text or self.sent, draft="", sketch="", versions=())

    def as_drafted(self, text: str, readable: bool, at: int, confirmed: bool) -> "AnswerField":
        """Returns the field with the text saved but not submitted.

        Text that cannot be read leaves the last version that could as the draft.
        """
        if self.versions and self.versions[-1].text == text:
            last = self.versions[-1]
            versions = (*self.versions[:-1], last._replace(confirmed=last.confirmed or confirmed))
        else:
            versions = _versions_to_keep(self.versions, at)
            if readable or not text:
                versions = (*versions, Version(text, at, confirmed))
        standing = versions[-1].text if versions else ""
        if readable or not text or not standing:
            return replace(self, draft=text, sketch="", versions=versions)
        return replace(self, draft=standing, sketch=text, versions=versions)

    @property
    def has_unsent_typing(self) -> bool:
        """Whether there is typing to deal with when the time ends.

        A field that has only just been emptied has some, since it may be caught between two answers.
        """
        if self.draft:
            return True
        return any(version.text for version in self.versions) and not self.versions[-1].confirmed


def _versions_to_keep(versions: tuple[Version, ...], at: int) -> tuple[Version, ...]:
    """Returns the versions that could still count once there is a newer edit. There are never more than three."""
    if not versions:
        return ()
    *earlier, last = versions
    last = last._replace(lasted=last.lasted or at - last.at >= LAST_SECONDS * 1000)
    if last.confirmed:
        return (last,)
    if last.lasted:
        return (*(version for version in earlier if version.confirmed), last)
    if not last.text:
        return tuple(earlier)
    return (*(version for version in earlier if version.is_steady), last)


class FinalAnswer(NamedTuple):
    """What is submitted for a field when an exam ends, and what is set aside."""

    text: str  # to be sent; empty if the answer already sent stands
    unconfirmed: str = ""  # a last edit that does not count
    edited: str = ""  # what stood before a last edit that does


def final_answer(field: AnswerField, ended_at: int | None, sent_is_readable: bool) -> FinalAnswer:
    """Chooses which version of a field to submit when an exam ends.

    With no `ended_at` the student has handed in, which confirms everything.
    """

    def is_caught(version: Version) -> bool:
        return ended_at is not None and not version.confirmed and ended_at - version.at < LAST_SECONDS * 1000

    versions = list(field.versions)
    if versions and not versions[-1].text and is_caught(versions[-1]):
        versions.pop()
    if not versions or not versions[-1].text:
        return FinalAnswer(field.draft)
    *earlier, last = versions
    if not is_caught(last):
        return FinalAnswer(last.text)
    steady = next((version.text for version in reversed(earlier) if version.is_steady), "")
    if sent_is_readable or (steady and any(version.confirmed and version.text for version in earlier)):
        return FinalAnswer(steady, unconfirmed="" if last.text == (steady or field.sent) else last.text)
    return FinalAnswer(last.text, edited="" if steady == last.text else steady)
