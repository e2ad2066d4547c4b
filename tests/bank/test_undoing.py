import pytest

from bank.editing.undoing import undone
from tests.bank.editor import TEXT, act, edit, ids

SUPPORTS = ("model", "beam", "supports")


@pytest.mark.parametrize(
    ("removed", "field", "typed", "old", "new"),
    [
        (("step", 0), ("title",), "Shelf", "", ""),
        (("step", 0), ("step", 0, "ask"), "Peak", '"Moment"', '"Peak"'),
        (("given", "L"), ("given", "P"), "9 kN", "10..30 step 1 kN", "9 kN"),
        ((*SUPPORTS, 0), (*SUPPORTS, 0, "at"), "L / 3", 'at = "L" }', 'at = "L / 3" }'),
        (("model", "beam"), ("title",), "Ledge", '"Shelf"', '"Ledge"'),
    ],
)
def test_undo_brings_an_entry_back_and_keeps_what_was_typed_since(removed, field, typed, old, new):
    text = act("remove", removed)
    assert undone(TEXT, text, {ids(text)[field]: typed}) == TEXT.replace(old, new)


def test_undo_takes_back_a_change_of_kind_and_keeps_what_was_typed_since():
    text = edit(("step", 1, "kind"), "choice")
    assert undone(TEXT, text, {ids(text)["step", 1, "ask"]: "Peak"}) == TEXT.replace('"Moment"', '"Peak"')
