"""Brings back what was removed from a file, and keeps what has been typed since."""

from collections.abc import Mapping
from typing import Any

from bank.editing.changes import changed
from bank.editing.rewriting import rewrite
from bank.toml_reading import read_toml


def undone(earlier: str, text: str, posted: Mapping[str, str]) -> str:
    """The `earlier` text, with the typing in `posted`, which holds the fields of the forms for `text`."""
    typed = changed(text, posted)
    if typed == text:
        return earlier
    restored = read_toml(earlier)
    return rewrite(earlier, restored, _merged(read_toml(text), read_toml(typed), restored))


def _merged(base: Any, typed: Any, restored: Any) -> Any:
    """Merge the changes that `typed` and `restored` each make to `base`. None stands for a key that is absent."""
    if typed == base:
        return restored
    if isinstance(base, dict) and isinstance(typed, dict) and isinstance(restored, dict):
        merged = {key: _merged(base.get(key), typed.get(key), restored.get(key)) for key in restored | typed}
        return {key: value for key, value in merged.items() if value is not None}
    if isinstance(base, list) and isinstance(typed, list) and isinstance(restored, list) and len(typed) == len(base):
        if len(restored) == len(base) + 1:
            at = next((index for index, entry in enumerate(base) if entry != restored[index]), len(base))
            return [*typed[:at], restored[at], *typed[at:]]
        if len(restored) == len(base):
            return list(map(_merged, base, typed, restored))
    return typed
