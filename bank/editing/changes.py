"""Applies what an author did in the editor's forms to the problem file. Only a field whose text changed is written."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from bank.editing import drawn, renaming, tolerances, values
from bank.editing.form import Node, Path, build
from bank.editing.rewriting import rewrite
from bank.editing.shapes import Shape
from bank.errors import ProblemError
from bank.toml_reading import read_toml


def changed(text: str, posted: Mapping[str, str], action: str = "") -> str:
    """The file's text with the typing in the forms applied, and then any action, such as adding or removing an entry.

    `posted` holds the fields of the forms that were built from this text.
    """
    old = read_toml(text)
    nodes, data = list(build(old).walk()), deepcopy(old)
    for node in nodes:
        if not node.is_group:
            _edit(data, node, posted)
    for node in nodes:
        if _is_kind(node) and _changed_texts(node, posted):
            _drop_keys_of_old_kind(data, next(one for one in nodes if one.path == node.path[:-1]))
    # A pass for each, because a rewrite tells a new name from a new entry by its place.
    text, before = rewrite(text, old, data), deepcopy(data)
    renamed = _rename(data, nodes, posted)
    text, before = rewrite(text, before, data), data
    data = renaming.followed(data, renaming.renames(old, data))
    text, before = rewrite(text, before, data), deepcopy(data)
    verb, _, target = action.partition("-")
    for node in nodes:
        if node.id == target and node.path:
            path = tuple(renamed.get(node.path[: depth + 1], key) for depth, key in enumerate(node.path))
            _apply_action(data, node, path, verb, posted.get(f"{node.id}-kind", ""))
    return rewrite(text, before, data)


def before_action(text: str, posted: Mapping[str, str]) -> str:
    """The file's text with the typing applied, but with no change of kind, since that drops keys."""
    kinds = {node.id for node in build(read_toml(text)).walk() if _is_kind(node)}
    return changed(text, {name: typed for name, typed in posted.items() if name not in kinds})


def has_renamed(before: str, after: str) -> bool:
    return bool(renaming.renames(read_toml(before), read_toml(after)))


def _is_kind(node: Node) -> bool:
    return node.key == "kind" and node.widget == "select"


def with_model(text: str, name: str, model: dict[str, Any]) -> str:
    """The file's text with a model added, under this name or an unused one like it."""
    old = read_toml(text)
    data = deepcopy(old)
    models = data.setdefault("model", {})
    if not isinstance(models, dict):
        raise ProblemError("model: must be a table")
    models[_unused_name(name, data, models)] = model
    return rewrite(text, old, data)


def _table_at(data: Any, path: Path) -> Any:
    for key in path:
        data = data.setdefault(key, {}) if isinstance(data, dict) else data[key]
    return data


def _changed_texts(node: Node, posted: Mapping[str, str]) -> tuple[str, str] | None:
    """What was typed in a field and in its US twin, or None if neither changed."""
    typed = posted.get(node.id, node.texts[0]), posted.get(f"{node.id}-us", node.texts[1])
    return None if [one.strip() for one in typed] == [one.strip() for one in node.texts] else typed


def _edit(data: dict[str, Any], node: Node, posted: Mapping[str, str]) -> None:
    if not (typed := _changed_texts(node, posted)):
        return
    was = (node.value["si"], node.value["us"]) if isinstance(node.value, dict) else (node.value, None)
    in_model = node.path[0] == "model"
    value, us = (values.read(text, node.shape, before, in_model) for text, before in zip(typed, was, strict=True))
    if node.shape.is_tolerance:
        value = tolerances.read(typed[0], node.shape, node.value)
    if us is not None:
        value = us if value is None else {"si": value, "us": us}
    holder = _table_at(data, node.path[:-1])
    if value is not None or node.holder != "table":
        holder[node.path[-1]] = "" if value is None else value
        return
    holder.pop(node.key, None)
    if not holder and len(node.path) > 3 and isinstance(node.path[-2], str):  # an optional table, emptied
        del _table_at(data, node.path[:-2])[node.path[-2]]


def _drop_keys_of_old_kind(data: dict[str, Any], table: Node) -> None:
    raw = _table_at(data, table.path)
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
        for entries in _tables_sharing_names(data, group, group.path):
            ordered = {names.get(key, key): value for key, value in entries.items()}
            if len(ordered) == len(entries):
                entries.clear()
                entries.update(ordered)
        renamed |= {(*group.path, old): new for old, new in names.items()}
    return renamed


def _tables_sharing_names(data: dict[str, Any], node: Node, path: Path) -> list[dict[str, Any]]:
    """The entries at this path. The first of some rows stands for them all, since they share their names."""
    if node.row == 0 and len(path) == 4:
        return [row for row in _table_at(data, path[:-1]) if isinstance(row, dict)]
    return [_table_at(data, path)]


def _apply_action(data: dict[str, Any], node: Node, path: Path, verb: str, kind: str) -> None:
    holder, key = _table_at(data, path[:-1]), path[-1]
    if verb == "rows" and path == ("given",) and node.widget == "named":
        given = _table_at(data, path)
        given[_unused_name("material", data, given)] = _new_rows(data)
    elif verb == "add" and node.row == 0 and len(path) == 4 and node.widget == "named":
        name = _unused_name("new", data, holder[key])
        for row in _tables_sharing_names(data, node, path):
            row.setdefault(name, "")
    elif verb == "remove" and node.row == 0 and len(path) == 5 and node.holder == "named":
        for row in _tables_sharing_names(data, node, path[:-1]):
            row.pop(str(key), None)
    elif verb == "add" and node.widget in ("list", "named"):
        if isinstance(holder, dict):
            holder.setdefault(key, [] if node.widget == "list" else {})
        entries, entry = holder[key], _new_entry(node, kind if kind in node.kinds else "")
        if path == ("step",) and drawn.is_drawn(kind):
            keys = drawn.first_not_asked(data, kind)
            name = "_".join([*(keys[key] for key in keys if key != "model"), kind]).replace("-", "_")
            entry = {"name": _unused_name(name, data, {}), "kind": kind} | keys
        if isinstance(entries, list):
            entries.append(entry)
        else:
            entries[_unused_name(kind if kind in node.kinds else "new", data, entries)] = entry
    elif verb == "remove" and node.holder != "table":
        del holder[key]
    elif verb == "up" and isinstance(key, int) and key:
        holder[key - 1], holder[key] = holder[key], holder[key - 1]


def _new_rows(data: dict[str, Any]) -> dict[str, Any]:
    metal, modulus = (_unused_name(name, data, {}) for name in ("metal", "E"))
    metals = [("steel", "200 GPa", "29000 ksi"), ("aluminium", "70 GPa", "10000 ksi")]
    return {"rows": [{metal: name, modulus: {"si": si, "us": us}} for name, si, us in metals]}


def _new_entry(group: Node, kind: str) -> Any:
    if kind:
        return {"kind": kind}
    last = group.children[-1].value if group.children else None
    if group.shape.form == "given" and isinstance(last, dict) and group.widget == "list":
        return deepcopy(last)  # every row has the same columns
    return {} if (group.shape.entry or Shape()).tables and (last is None or isinstance(last, dict)) else ""


def _unused_name(name: str, data: dict[str, Any], entries: Mapping[str, Any]) -> str:
    taken = {*entries, *renaming.declared(data)}
    return next(one for one in (name, *(f"{name}_{n}" for n in range(2, len(taken) + 3))) if one not in taken)
