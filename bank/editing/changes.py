"""What was done in the forms, applied to the file. Only a field whose text changed is written."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from bank.editing import values
from bank.editing.form import Node, Path, build
from bank.editing.rewriting import rewrite
from bank.editing.shapes import Shape
from bank.errors import ProblemError
from bank.problem_file import read_toml


def changed(text: str, posted: Mapping[str, str], action: str = "") -> str:
    """`posted` holds the fields of the forms that were built from this text."""
    old = read_toml(text)
    nodes, data = list(build(old).walk()), deepcopy(old)
    for node in nodes:
        if not node.is_group:
            _edit(data, node, posted)
    for node in nodes:
        if node.key == "kind" and node.widget == "select" and _typed(node, posted):
            _drop_keys_of_old_kind(data, next(one for one in nodes if one.path == node.path[:-1]))
    # A pass for each, because a rewrite tells a new name from a new entry by its place.
    text, before = rewrite(text, old, data), deepcopy(data)
    renamed = _rename(data, nodes, posted)
    text, before = rewrite(text, before, data), deepcopy(data)
    verb, _, target = action.partition("-")
    for node in nodes:
        if node.id == target and node.path:
            path = tuple(renamed.get(node.path[: depth + 1], key) for depth, key in enumerate(node.path))
            _act(data, node, path, verb, posted.get(f"{node.id}-kind", ""))
    return rewrite(text, before, data)


def with_model(text: str, name: str, model: dict[str, Any]) -> str:
    old = read_toml(text)
    data = deepcopy(old)
    models = data.setdefault("model", {})
    if not isinstance(models, dict):
        raise ProblemError("model: must be a table")
    models[_unused(name, data, models)] = model
    return rewrite(text, old, data)


def _at(data: Any, path: Path) -> Any:
    for key in path:
        data = data.setdefault(key, {}) if isinstance(data, dict) else data[key]
    return data


def _typed(node: Node, posted: Mapping[str, str]) -> tuple[str, str] | None:
    typed = posted.get(node.id, node.texts[0]), posted.get(f"{node.id}-us", node.texts[1])
    return None if [one.strip() for one in typed] == [one.strip() for one in node.texts] else typed


def _edit(data: dict[str, Any], node: Node, posted: Mapping[str, str]) -> None:
    if not (typed := _typed(node, posted)):
        return
    was = (node.value["si"], node.value["us"]) if isinstance(node.value, dict) else (node.value, None)
    value, us = (values.read(text, node.shape, before) for text, before in zip(typed, was, strict=True))
    if us is not None:
        value = us if value is None else {"si": value, "us": us}
    holder = _at(data, node.path[:-1])
    if value is not None or node.holder != "table":
        holder[node.path[-1]] = "" if value is None else value
        return
    holder.pop(node.key, None)
    if not holder and len(node.path) > 3 and isinstance(node.path[-2], str):  # an optional table, emptied
        del _at(data, node.path[:-2])[node.path[-2]]


def _drop_keys_of_old_kind(data: dict[str, Any], table: Node) -> None:
    raw = _at(data, table.path)
    if new := table.shape.keys(raw):
        for key in table.shape.keys(table.value or {}).keys() - new.keys():
            raw.pop(key, None)


def _rename(data: dict[str, Any], nodes: list[Node], posted: Mapping[str, str]) -> dict[Path, str]:
    renamed: dict[Path, str] = {}
    for group in reversed(nodes):  # the innermost first, while the paths to them still hold
        if group.widget != "named":
            continue
        names = {one.key: posted.get(f"{one.id}-name", "").strip() or one.key for one in group.children}
        if all(old == new for old, new in names.items()):
            continue
        if twice := [name for name in names.values() if list(names.values()).count(name) > 1]:
            raise ProblemError(f'the name "{twice[0]}" is used twice')
        entries = _at(data, group.path)
        ordered = {names[key]: value for key, value in entries.items()}
        entries.clear()
        entries.update(ordered)
        renamed |= {(*group.path, old): new for old, new in names.items()}
    return renamed


def _act(data: dict[str, Any], node: Node, path: Path, verb: str, kind: str) -> None:
    holder, key = _at(data, path[:-1]), path[-1]
    if verb == "add" and node.widget in ("list", "named"):
        if isinstance(holder, dict):
            holder.setdefault(key, [] if node.widget == "list" else {})
        entries, entry = holder[key], _new_entry(node, kind if kind in node.kinds else "")
        if isinstance(entries, list):
            entries.append(entry)
        else:
            entries[_unused(kind if kind in node.kinds else "new", data, entries)] = entry
    elif verb == "remove" and node.holder != "table":
        del holder[key]
    elif verb == "up" and isinstance(key, int) and key:
        holder[key - 1], holder[key] = holder[key], holder[key - 1]


def _new_entry(group: Node, kind: str) -> Any:
    if kind:
        return {"kind": kind}
    last = group.children[-1].value if group.children else None
    if group.shape.form == "given" and isinstance(last, dict) and group.widget == "list":
        return deepcopy(last)  # every row has the same columns
    return {} if (group.shape.entry or Shape()).tables and (last is None or isinstance(last, dict)) else ""


def _unused(name: str, data: dict[str, Any], entries: Mapping[str, Any]) -> str:
    taken = {*entries, *(data["given"] if isinstance(data.get("given"), dict) else ())}
    return next(one for one in (name, *(f"{name}_{n}" for n in range(2, len(taken) + 3))) if one not in taken)
