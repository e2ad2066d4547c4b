"""The forms for one file: a tree of groups and fields, each of which knows its place in the file."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from typing import Any

from bank.editing import drawn, tolerances, values, wording
from bank.editing.shapes import Shape
from bank.errors import ProblemError
from bank.problem_file import Outline

MAX_NODES = 2500
MAX_DEPTH = 12

Path = tuple[str | int, ...]


@dataclass
class Node:
    """One field of the editor's forms, or a group of them."""

    path: Path
    label: str
    shape: Shape
    value: Any  # None where the file leaves the key out
    # "line", "area", "select" and "pair" are fields; "table", "list" and "named" hold other nodes.
    widget: str = "line"
    children: list["Node"] = field(default_factory=list)
    more: list["Node"] = field(default_factory=list)
    holder: str = "table"  # the widget of the node that it is in
    place: Path = ()  # the path with each named entry by its number, so that an id outlasts a new name
    in_drawn_part: bool = False
    fault: str = ""
    posted: Mapping[str, str] = field(default_factory=dict)  # typing that is not in the file, to be shown again

    @cached_property
    def id(self) -> str:
        return "f" + sha256(json.dumps(self.place).encode()).hexdigest()[:12]

    @property
    def key(self) -> str:
        return str(self.path[-1]) if self.path else ""

    @property
    def is_group(self) -> bool:
        return self.widget in ("table", "list", "named")

    @property
    def is_rows(self) -> bool:
        return self.shape.form == "given" and self.widget == "table"

    @property
    def row(self) -> int | None:
        """The index of the row, among givens drawn together, that this node is or is a cell of. Otherwise None."""
        is_row = len(self.path) in (4, 5) and self.path[0] == "given" and self.path[2] == "rows"
        return self.path[3] if is_row and isinstance(self.path[3], int) else None

    @property
    def texts(self) -> tuple[str, str]:
        """The file's value as text: for its field, and for the US field if it is a pair."""
        if self.widget == "pair" and isinstance(self.value, dict):
            return values.shown(self.value["si"]), values.shown(self.value["us"])
        return tolerances.shown(self.value) if self.shape.is_tolerance else values.shown(self.value), ""

    @property
    def typed(self) -> tuple[str, str]:
        return self.posted.get(self.id, self.texts[0]), self.posted.get(f"{self.id}-us", self.texts[1])

    @property
    def reading(self) -> str:
        """How the text in a tolerance's field is understood."""
        return tolerances.reading(self.typed[0], self.shape)

    @property
    def tolerance_fields(self) -> list["Node"]:
        return [node for node in self.walk() if node.shape.is_tolerance and not node.is_group]

    @property
    def name(self) -> str:
        return self.posted.get(f"{self.id}-name", self.key)

    @property
    def caption(self) -> str:
        """The label over its field.

        A named entry has its name beside it, and the short form of a table lists its keys.
        """
        if self.holder != "named":
            return self.label
        keys = [key for key, shape in self.shape.keys({}).items() if shape.required]
        return "x, y" if keys == ["x", "y"] else "Value"

    @property
    def is_long(self) -> bool:
        return self.key in wording.LONG or len(self.texts[0]) > 24

    @property
    def options(self) -> list[tuple[str, str]]:
        default = self.shape.default
        usual = f"Default ({values.shown(default)})" if isinstance(default, str | bool) else "Default"
        needed = "" if self.shape.choices else "No model suits"
        blank = (
            [] if self.shape.required and self.value is not None else [("", needed if self.shape.required else usual)]
        )
        words = dict.fromkeys(filter(None, map(values.shown, (*self.shape.choices, self.value))))
        told = drawn.value_labels(str(self.key)) if self.in_drawn_part else {}
        return [*blank, *((word, told.get(word, word)) for word in words)]

    @property
    def placeholder(self) -> str:
        if self.in_drawn_part and self.key in wording.DRAWN_PLACEHOLDERS:
            return wording.DRAWN_PLACEHOLDERS[self.key]
        choices = self.shape.entry.choices if self.shape.entry else ()
        default = f"{self.shape.default:g}" if type(self.shape.default) in (int, float) else ""
        listed = "With commas between" if self.shape.form == "list" and self.widget == "line" else ""
        return wording.PLACEHOLDERS.get(self.key) or self.shape.hint or values.shown(list(choices)) or default or listed

    @property
    def help(self) -> str:
        if self.is_rows:
            return wording.HELP["rows"]
        return wording.HELP.get(self.key, "") if len(self.path) == 1 else ""

    @property
    def entry(self) -> str:
        if isinstance(self.path[-1], str):
            return wording.entry(self.key)
        return "entry" if self.row is None else "given to every row"

    @property
    def kinds(self) -> list[str]:
        """The kinds that a new entry in this group may be. A picture is attached instead."""
        return [kind for kind in (self.shape.entry or Shape()).tables if kind not in ("", "picture")]

    @property
    def more_has_fault(self) -> bool:
        return any(node.fault for child in self.more for node in child.walk())

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in (*self.children, *self.more):
            yield from child.walk()


def build(data: dict[str, Any]) -> Node:
    form = _Builder(data).node((), "", Shape("table", tables={"": Outline}), data)
    for node in form.walk():
        for index, child in enumerate((*node.children, *node.more)):
            child.place = (*node.place, index if node.widget == "named" else child.path[-1])
    return form


@dataclass
class _Builder:
    """Builds the nodes for a file.

    Where a value is not what its table expects, such as a short form, the node follows what the file holds.
    """

    data: dict[str, Any]
    count: int = 0

    def node(self, path: Path, label: str, shape: Shape, value: Any, holder: str = "table") -> Node:
        self.count += 1 + (len(value) if isinstance(value, list) else 0)
        self.count += sum(len(one) for one in value.values() if isinstance(one, list)) if isinstance(value, dict) else 0
        if self.count > MAX_NODES or len(path) > MAX_DEPTH:
            raise ProblemError("the file is too large for the forms")
        node = Node(path, label, shape, value, holder=holder)
        if shape.form in ("unit", "given") and (values.is_pair(value) or values.fits_a_line(value)):
            node.widget = "pair"
        elif len(path) == 2 and shape.form == "given" and _is_rows(value):
            node.widget, node.label = "table", "Givens drawn together"
            node.children = [self.node((*path, "rows"), "Rows", shape, value["rows"])]
        elif shape.tables and (isinstance(value, dict) or (value is None and holder == "table")):
            self._table(node, value or {})
        elif isinstance(value, dict) or (value is None and shape.form == "named"):
            node.widget = "named"
            entry = shape if shape.form == "given" else shape.entry or Shape()
            node.children = [self.node((*path, k), k, entry, one, "named") for k, one in (value or {}).items()]
        elif self._is_list(node):
            node.widget = "list"
            entry = shape if shape.form == "given" else shape.entry or Shape()
            for index, one in enumerate(value or ()):
                title = f"{node.entry.capitalize()} {index + 1}"
                node.children.append(self.node((*path, index), title, entry, one, "list"))
            if path[0] == "model" and "" in entry.tables:
                _show_keys_in_use(node.children)
        else:
            self._field(node)
        return node

    def _is_list(self, node: Node) -> bool:
        shape, value, entry = node.shape, node.value, node.shape.entry or Shape()
        if shape.form == "list" and (value == [] or (value is None and not shape.takes_one)):
            return entry.form in ("table", "list", "prose") or node.path == ("require",)
        in_words = entry.form == "prose" or _is_prose(entry) or node.path == ("require",)
        return isinstance(value, list) and (in_words or not values.fits_a_line(value))

    def _field(self, node: Node) -> None:
        shape = node.shape
        if _is_prose(shape) or (shape.takes_one and shape.entry and _is_prose(shape.entry)):
            node.shape = shape = Shape("prose")
        long = shape.form == "prose" and node.key not in ("label", "ask")
        node.widget = "select" if shape.form == "choice" else "area" if long else "line"
        if "\n" in node.texts[0]:  # a one-line field would drop the breaks
            node.widget = "area"

    def _table(self, node: Node, raw: dict[str, Any]) -> None:
        shape, node.widget = node.shape, "table"
        keys, kind = dict(shape.keys(raw)), shape.kind_of(raw)
        if is_drawn := node.path[:1] == ("step",) and len(node.path) == 2 and drawn.is_drawn(kind):
            keys = drawn.narrowed(keys, drawn.drawings(self.data, kind), raw)
        keys |= {key: Shape() for key in raw if key not in keys}
        shown = dict(raw)
        if "" not in shape.tables:
            keys["kind"] = Shape("choice", choices=tuple(shape.tables), required=True)
            shown["kind"] = raw.get("kind", shape.kind_of(raw) or None)
            if node.path[0] == "model" and len(node.path) == 2 and shape.keys(raw):
                node.label = f"{shape.kind_of(raw).capitalize()} model"
                del keys["kind"]  # no two kinds of model share enough for a change to keep anything
        for key in sorted(keys, key=lambda key: (*wording.FIRST, key).index(key)):
            # The keys of a table that is left out are needed only once one of them is filled in.
            kept = keys[key] if node.value is not None else replace(keys[key], required=False)
            child = self.node((*node.path, key), wording.label(key), kept, shown.get(key))
            if is_drawn:
                child.label, child.in_drawn_part = wording.DRAWN_LABELS.get(key, child.label), True
            at_once = key in raw or keys[key].required or key in wording.USUAL
            (node.children if at_once else node.more).append(child)


def _is_rows(value: Any) -> bool:
    rows = value.get("rows") if isinstance(value, dict) and len(value) == 1 else None
    return isinstance(rows, list) and bool(rows) and all(isinstance(row, dict) for row in rows)


def _show_keys_in_use(entries: list[Node]) -> None:
    """Show on every entry the keys that any of them uses.

    If one segment has a modulus, the next will need one, so it does not wait under "More".
    """
    used = {child.key for entry in entries for child in entry.children} - {"when", "label"}
    for entry in entries:
        entry.children += [child for child in entry.more if child.key in used]
        entry.more = [child for child in entry.more if child.key not in used]


def _is_prose(shape: Shape) -> bool:
    """Whether a shape is prose, or a table whose short form is its text."""
    return shape.form == "prose" or (shape.form == "table" and shape.keys({}).get("text", Shape()).form == "prose")
