from difflib import unified_diff

# Comparing takes time as the square of the lines, or worse where many are alike.
MAX_LINES = 600
KINDS = {"+": "added", "-": "removed", " ": "kept", "@": "gap"}


def differences(old: str, new: str) -> list[tuple[str, str]]:
    """The lines that differ and those around them, each after what happened to it."""
    before, after = old.splitlines(), new.splitlines()
    shorter = min(len(before), len(after))
    head = next((i for i in range(shorter) if before[i] != after[i]), shorter)
    tail = next((i for i in range(shorter - head) if before[-1 - i] != after[-1 - i]), shorter - head)
    before, after = (lines[max(head - 2, 0) : len(lines) - max(tail - 2, 0)] for lines in (before, after))
    if max(len(before), len(after)) > MAX_LINES:
        return [("removed", "\n".join(before)), ("added", "\n".join(after))]
    lines = list(unified_diff(before, after, n=2, lineterm=""))[3:]
    return [(KINDS[line[0]], "…" if line[0] == "@" else line[1:]) for line in lines]
