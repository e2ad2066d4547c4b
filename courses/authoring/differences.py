"""Comparing two texts of a problem, and carrying a change from one to another."""

from difflib import SequenceMatcher, unified_diff

# Comparing takes time as the square of the lines, or worse where many are alike.
MAX_LINES = 600
KINDS = {"+": "added", "-": "removed", " ": "kept", "@": "gap"}


def differences(old: str, new: str) -> list[tuple[str, str]]:
    """Returns the lines that differ and those around them, each as "added", "removed", "kept" or "gap" and its text."""
    before, after = old.splitlines(), new.splitlines()
    shorter = min(len(before), len(after))
    head = next((i for i in range(shorter) if before[i] != after[i]), shorter)
    tail = next((i for i in range(shorter - head) if before[-1 - i] != after[-1 - i]), shorter - head)
    before, after = (lines[max(head - 2, 0) : len(lines) - max(tail - 2, 0)] for lines in (before, after))
    if max(len(before), len(after)) > MAX_LINES:
        return [("removed", "\n".join(before)), ("added", "\n".join(after))]
    lines = list(unified_diff(before, after, n=2, lineterm=""))[3:]
    return [(KINDS[line[0]], "…" if line[0] == "@" else line[1:]) for line in lines]


def patched(text: str, old: str, new: str) -> str | None:
    """Applies to `text` the changes that turn `old` into `new`, as a three-way merge.

    Returns None if it has changed the same lines in its own way, or is too long to compare.
    """
    base, ours, theirs = (one.splitlines() for one in (old, text, new))
    if max(map(len, (base, ours, theirs))) > MAX_LINES:
        return None
    changes = {
        (start, end, tuple(side[first:last]))
        for side in (ours, theirs)
        for kind, start, end, first, last in SequenceMatcher(None, base, side, autojunk=False).get_opcodes()
        if kind != "equal"
    }
    lines: list[str] = []
    done, previous = 0, None
    for start, end, replacement in sorted(changes):
        if start < done or start == previous:
            return None
        lines += [*base[done:start], *replacement]
        done, previous = end, start
    return "\n".join([*lines, *base[done:]]) + "\n"
