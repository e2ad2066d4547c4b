import tomllib

import pytest

from bank.editing.changes import changed
from bank.editing.form import build
from tests.bank.editor import TEXT, act, edit, ids
from tests.problems import instance, step, verdicts

FIELD = ("step", 1, "tolerance")


def field(text):
    return next(node for node in build(tomllib.loads(text)).walk() if node.path == FIELD)


@pytest.mark.parametrize(
    ("typed", "stored", "reading"),
    [
        ("2", "2%", "Read as 2%."),
        (" .5 ", "0.5%", "Read as 0.5%."),
        ("2.", "2%", "Read as 2%."),
        ("1e-1", "0.1%", "Read as 0.1%."),
        ("2 %", "2 %", "Read as 2%."),
        ("±2", "2", "Read as a fixed ±2 (radians, for an angle)."),
        ("+/- 2", "2", "Read as a fixed ±2 (radians, for an angle)."),
        ("+-3 [kN]", "3 [kN]", "Read as a fixed ±3 kN."),
        ("P * L / 100", "P * L / 100", "Read as a fixed ±(P * L / 100)."),
        ("1, 3 [kN]", ["1%", "3 [kN]"], "Read as the wider of 1% and a fixed ±3 kN."),
        ("0,5", "0,5", ""),
        ("200", "200%", ""),
    ],
)
def test_a_typed_tolerance_is_stored_and_said_back(typed, stored, reading):
    node = field(edit(FIELD, typed))
    assert (node.value, node.reading.replace("\N{NO-BREAK SPACE}", " ")) == (stored, reading)


@pytest.mark.parametrize(
    ("written", "shown"), [("2", "±2"), ('"2"', "±2"), ("1e-5", "±1e-05"), ('["1%", 0.004]', "1%, ±0.004")]
)
def test_a_files_bare_tolerance_is_shown_as_an_amount_and_saved_unchanged(written, shown):
    text = f"{TEXT}tolerance = {written}\n"
    assert field(text).texts[0] == shown
    assert changed(text, {ids(text)[FIELD]: shown, ids(text)["title",]: "Ledge"}) == text.replace("Shelf", "Ledge")
    assert field(edit(FIELD, "2", text=text)).value == "2%"
    assert edit(FIELD, "", text=text) == TEXT


def test_an_amount_outlasts_a_change_to_the_percentage_beside_it():
    assert field(edit(FIELD, "3, ±0.004", text=f'{TEXT}tolerance = ["1%", 0.004]\n')).value == ["3%", 0.004]


@pytest.mark.parametrize(
    ("kind", "key"),
    [
        ("diagram", "tolerance"),
        ("circle", "tolerance"),
        ("formula", "tolerance"),
        ("design", "margin"),
        ("design", "oversized"),
    ],
)
def test_every_kind_of_part_takes_a_bare_number_as_a_percentage(kind, key):
    assert tomllib.loads(edit(("step", 2, key), "5", text=act("add", ("step",), kind)))["step"][2][key] == "5%"


def test_a_bare_number_in_a_file_is_still_an_amount():
    assert verdicts(instance(step("y", "2", tolerance=2)), y="0.1") == ["correct"]
