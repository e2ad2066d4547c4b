"""Finds the field or line of a problem file that a fault is about, from the keys with which its message begins."""

import re
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from bank.editing.form import Node, Path, build
from bank.errors import ProblemError
from bank.toml_reading import read_toml

_MARK = "the fault is here"
_NAMED = re.compile(r'(step|model|given|require) "(.*?)": ')
_SEED = r"^(seed \d+ in \w+ units: )?"
_ADVICE = {
    r'unexpected "," .*\d,\d|\d,\d.*is not a range': "write decimals with a point",
    r'^given .*"(to|[-–…]) ?\d.*is not a unit': 'a range is written like "2..6 step 0.5 m"',
    r"^given .* both a pure number and": "each value needs its unit",
}


def advised(fault: str, text: str) -> str:
    """A fault's message with advice on the likely slip, since the file's parser can name only what it met."""
    if broken := re.search(r"^not valid TOML.*\(at line (\d+)", fault):
        line = "".join(text.split("\n")[int(broken[1]) - 1 :][:1])
        return f'{fault}; a value needs straight quotes ("), not curly ones' if re.search("[“”‘’]", line) else fault
    return next((f"{fault}; {advice}" for slip, advice in _ADVICE.items() if re.search(slip, fault[:300])), fault)


def path_of(fault: str, data: dict[str, Any]) -> Path:
    """The keys and indexes that lead to the value that a fault is about."""
    fault = re.sub(_SEED + r"(none of \d+ variants was fair; in \d+ of them, )?", "", fault)
    path: Path = ()
    # A step's fault may really be that of an earlier step or a model, which is then named after it.
    while (named := _NAMED.match(fault)) and (found := _entry(data, named[1], named[2])):
        path, fault = found, fault[named.end() :]
    if fault.startswith("require: ") and isinstance(data.get("require"), list):
        return next((("require", i) for i, one in enumerate(data["require"]) if f'"{one}"' in fault), ("require",))
    if name := re.match(r'the name "(.*?)" is used twice|"(.*?)" cannot be a name', fault):
        entries = (_entry(data, key, name[1] or name[2], last=True) for key in ("step", "model", "given"))
        path = next(filter(None, entries), path)
        return (*path, "name") if path[:1] == ("step",) else path
    path = _descend(data, path, fault)
    if unknown := re.search(r'unknown key "(.*?)"', fault):
        return (*path, unknown[1])
    return (*path, "formula") if len(path) == 2 and path[0] == "step" and "variants" not in fault else path


def _entry(data: dict[str, Any], key: str, name: str, last: bool = False) -> Path:
    entries = data.get(key)
    if not isinstance(entries, list):
        return (key, name) if isinstance(entries, dict) and name in entries else ()
    names = [one.get("name") if isinstance(one, dict) else one for one in entries]
    places = [index for index, one in enumerate(names) if str(one) == name]
    return (key, places[-1 if last else 0]) if places else ()


def _descend(data: Any, path: Path, fault: str) -> Path:
    for key in path:
        data = data[key]
    *places, cause = fault.split(": ")
    words = re.sub(r"^row (?=\d)", "rows ", " ".join(places)).split()
    for count, word in enumerate(words, 1):
        if isinstance(data, list) and word.isdecimal() and 0 < int(word) <= len(data):
            path, data = (*path, int(word) - 1), data[int(word) - 1]
        elif isinstance(data, dict) and word == data.get("kind") and count < len(words):
            continue  # pydantic names the kind on its way in
        elif isinstance(data, dict) and word in data:
            path, data = (*path, word), data[word]
        else:
            return (*path, word) if cause == "is missing" else path
    return path


def attach(form: Node, fault: str, path: Path) -> Node:
    """Put a fault on the node of the forms that is nearest to its path, and return that node."""
    nearest = form
    for key in path:
        if not (found := [node for node in (*nearest.children, *nearest.more) if node.name.strip() == str(key)]):
            break
        nearest = found[0]
    nearest.fault = _cause(fault, nearest.path)
    return nearest


def _cause(fault: str, path: Path) -> str:
    """A fault's message without the keys that lead to it, which its place on the page shows."""
    fault = re.sub(_SEED, "", fault)
    if path and (named := _NAMED.match(fault)):
        fault = fault[named.end() :]
    keys = {str(key + 1) if isinstance(key, int) else key for key in path}
    while (place := re.match(r"(?:\w+ )*+(\w+): ", fault)) and place[1] in keys:
        fault = fault[place.end() :]
    return f"this {fault}" if re.match(r"(is|must|has|needs|holds) ", fault) else fault


def line_of(fault: str, text: str) -> int | None:
    """The number of the line that a fault is about, or None if it cannot be found."""
    if stated := re.search(r"^not valid TOML.*\(at (?:line (\d+)|end of document)", fault):
        return int(stated[1] or text.rstrip().count("\n") + 1)
    with suppress(ProblemError, TOMLKitError, LookupError, ValueError):
        data = read_toml(text)
        nodes = list(build(data).walk())  # which also refuses a file on which tomlkit would be slow
        path = path_of(fault, data)
        while path:
            if there := [
                n for n in nodes if n.path[: len(path)] == path and not n.is_group and _has_path(data, n.path)
            ]:
                return _line_of_value(text, there[0].path)
            path = path[:-1]
    return None


def _has_path(data: Any, path: Path) -> bool:
    with suppress(LookupError):
        for key in path:
            data = data[key]
        return True
    return False


def _line_of_value(text: str, path: Path) -> int:
    """The number of the line that holds a value.

    tomlkit keeps no line numbers, so the value is replaced by a mark, and the mark is looked for.
    """
    holder: Any = (document := tomlkit.parse(text))
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = _MARK
    marked = tomlkit.dumps(document)
    return marked.count("\n", 0, marked.index(_MARK)) + 1
