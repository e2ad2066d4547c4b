"""Writes changed data back into a TOML file, and leaves its comments, order and layout as they were."""

import re
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, String, Table

from bank.errors import ProblemError
from bank.toml_reading import read_toml

# A table's heading, with the comments directly above it.
_HEADING = re.compile(r"^(?:[ \t]*#.*\n){0,50}+[ \t]*\[\[?[ \t]*([\w.-]+)[ \t]*\]\]?[ \t]*(?:#.*)?$", re.MULTILINE)


def rewrite(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Edit the text of `old` so that it reads as `new`.

    Each attempt is read back, so that a layout which defeats one can never change the file's meaning.
    """
    if _same(old, new):
        return text
    for attempt in (_rewrite_blocks, _rewrite_items):
        with suppress(TOMLKitError, ProblemError, LookupError, ValueError, TypeError, AttributeError):
            written = attempt(text if text.endswith("\n") else f"{text}\n", old, new)
            if _same(read_toml(written), new, ordered=False):
                return written
    raise ProblemError("the forms cannot make that change to this file; make it in the TOML")


def _same(a: Any, b: Any, ordered: bool = True) -> bool:
    """Whether two values are equal.

    Unlike ==, it tells true from 1, takes nan for itself, and may see the order of keys.
    """
    if isinstance(a, dict) and isinstance(b, dict):
        return (list(a) == list(b) if ordered else a.keys() == b.keys()) and all(_same(a[k], b[k], ordered) for k in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(_same(x, y, ordered) for x, y in zip(a, b, strict=True))
    return repr(a) == repr(b)


def _rewrite_blocks(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Removes or moves whole steps and models. To tomlkit, the comment above one belongs to the one before."""
    if len(old.get("model", ())) == len(new.get("model", ())) and _same(old.get("step"), new.get("step")):
        return text
    blocks: list[list[str]] = [["", ""]]
    headings = list(_HEADING.finditer(text))
    blocks[0][1] = text[: headings[0].start()]
    for heading, end in zip(headings, [*(one.start() for one in headings[1:]), len(text)], strict=True):
        if not heading[1].startswith(f"{blocks[-1][0]}.") or blocks[-1][0] == "model":
            blocks.append([heading[1], ""])
        blocks[-1][1] += text[heading.start() : end]
    places = [block for block in blocks if block[0] == "step"]
    spare = [(raw, block[1]) for raw, block in zip(old.get("step", ()), places, strict=True)]
    for index, block in enumerate(places):
        block[1] = ""
        if index < len(new.get("step", ())):
            found = [_same(raw, new["step"][index]) for raw, _ in spare].index(True)
            block[1] = spare.pop(found)[1].rstrip("\n") + "\n\n"
    gone = {f"model.{name}" for name in old.get("model", {}).keys() - new.get("model", {}).keys()}
    written = "".join(block for name, block in blocks if name not in gone).rstrip("\n") + "\n"
    return _rewrite_items(written, read_toml(written), new) if gone or spare else written


def _rewrite_items(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    document = tomlkit.parse(text)
    _patch_table(document, old, new, 0)
    return tomlkit.dumps(document)


def _patch_table(table: Any, old: dict[str, Any], new: dict[str, Any], depth: int) -> None:
    if len(old) == len(new) and list(old) != list(new) and _same(list(old.values()), list(new.values())):
        pairs = [(was, now) for was, now in zip(old, new, strict=True) if was != now]
        # By way of spare names, since two may have been exchanged.
        for index, (was, _) in enumerate(pairs):
            _rename(table, was, f"renamed-{index}")
        for index, (_, now) in enumerate(pairs):
            _rename(table, f"renamed-{index}", now)
        return
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        if key not in old or not _patched(table[key], old[key], value, depth + 1):
            was = table.get(key)
            if isinstance(value, str) and isinstance(was, String):
                table[key] = _string(value, literal=was.as_string().startswith("'"))
                continue
            table[key] = _item(value, -1 if isinstance(table, InlineTable) else _heading_levels(depth, key, value))


def _heading_levels(depth: int, key: str, value: Any) -> int:
    """How many levels of a new value get headings of their own, as in the bank's files."""
    if depth == 0:
        return {"model": 2, "given": 1, "step": 1}.get(key, 0)
    return int(depth == 1 and isinstance(value, dict) and "kind" in value)


def _rename(table: Any, was: str, now: str) -> None:
    container: Any = table.value if isinstance(table, Table | InlineTable) else None
    if container is None or not isinstance(container._map[tomlkit.key(was)], int):
        table[now] = table.pop(was)
        return
    # tomlkit has no public way to rename a key where it stands.
    index = container._map.pop(tomlkit.key(was))
    key, item = container.body[index]
    renamed = tomlkit.key(now)
    renamed.sep, renamed._dotted = key.sep, key.is_dotted()
    renamed._original += key.as_string()[len(key.as_string().rstrip()) :]
    if hasattr(item, "invalidate_display_name"):
        item.invalidate_display_name()
    container.body[index], container._map[renamed] = (renamed, item), index


def _patched(item: Any, old: Any, new: Any, depth: int) -> bool:
    """Change an item in place from `old` to `new`. Returns False if it must be replaced whole."""
    if _same(old, new):
        return True
    if isinstance(old, dict) and isinstance(new, dict) and (new or isinstance(item, InlineTable)):
        _patch_table(item, old, new, depth)
        return True
    if not (isinstance(old, list) and isinstance(new, list) and old and new):
        return False
    if len(new) < len(old):
        gone = next((i for i, pair in enumerate(zip(old, new, strict=False)) if not _same(*pair)), len(new))
        for _ in range(len(old) - len(new)):
            del item[gone]
        old = old[:gone] + old[gone + len(old) - len(new) :]
    for index, value in enumerate(new):
        levels = int(isinstance(item, AoT))
        if index >= len(old):
            item.append(_item(value, levels))
        elif not _patched(item[index], old[index], value, depth + 1):
            item[index] = _item(value, levels)
    if isinstance(item, Array) and len(new) > len(old) and isinstance(new[-1], dict) and "#" not in item.as_string():
        item.multiline(True)
    return True


def _item(value: Any, headings: int = 0) -> Any:
    if isinstance(value, dict):
        table = tomlkit.table(headings > 1 and bool(value)) if headings > 0 else tomlkit.inline_table()
        table.update({key: _item(one, headings - 1) for key, one in value.items()})
        if headings == 1 and "kind" in value:
            table.add(tomlkit.nl())
        return table
    if isinstance(value, list):
        tables = headings > 0 and value and all(isinstance(one, dict) for one in value)
        entries: Any = tomlkit.aot() if tables else tomlkit.array()
        for one in value:
            entries.append(_item(one, 1 if tables else 0))
        return entries
    return _string(value) if isinstance(value, str) else tomlkit.item(value)


def _string(text: str, literal: bool = False) -> Any:
    """A TOML string for the text: in single quotes where that suits, since LaTeX needs no doubled backslashes there."""
    if "\n" in text and "'''" not in text and not text.endswith("'") and text.replace("\n", "").isprintable():
        return tomlkit.value(f"'''\n{text}'''")
    if (literal or re.search(r'[\\"]', text)) and "'" not in text and text.isprintable():
        return tomlkit.string(text, literal=True)
    return tomlkit.value('"' + re.sub(r'[\x00-\x1f\x7f"\\]', lambda c: _escaped(c[0]), text) + '"')


def _escaped(character: str) -> str:
    return {"\n": "\\n", '"': '\\"', "\\": "\\\\"}.get(character) or f"\\u{ord(character):04x}"
