from pathlib import Path
from xml.etree import ElementTree

import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question
from bank.problem_file import load
from tests.bank.figures import labels

SKETCHES = (Path(__file__).with_name("examples") / "sketches.toml").read_text()


def figures(text=SKETCHES):
    problem = load(text)
    return dict(zip(problem.models, question(draw(problem)).figures, strict=True))


def test_every_sketch_is_clear_and_fits_a_page():
    for figure in figures().values():
        assert not figure.collisions
        assert float(ElementTree.fromstring(figure.svg).get("width")) <= 520


def test_dimensions_label_themselves_and_hide_a_step():
    hangers = figures()["hangers"]
    expected = ["A", "B", "C", "Steel", "k1", "12 kN", "x", "400 mm − x", "400 mm", "0.3 m"]
    assert labels(hangers) == sorted(expected)
    assert hangers.description.replace("\xa0", " ") == "A rigid beam on rods 400 mm apart."


def test_a_dimension_measures_square_to_its_side_or_else_straight():
    level = '["a / 2", "b / 4"]], side = "down"'
    assert "200 mm" in labels(figures()["plate"])
    assert "500 mm" in labels(figures(SKETCHES.replace(level, '["a", "b"]]'))["plate"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('at = "load"', 'at = "laod"', 'items 7: there is no point "laod"'),
        ("to_scale = true", "", r"without to_scale = true.*a length, where a pure number is needed"),
        ('toward = "down"', 'toward = "south"', "must be one of right, left"),
        ("B = [6, 0, 0]", "B = [6]", r"must be \[x, y\] or"),
        (', offset = 70, label = "{{ a }}"', "", "items 7: needs one label for each gap"),
        ('side = "down"', 'side = "left"', "items 9: measures nothing"),
        ("diameter = 0.5, bore = 0.3", "diameter = 0.5, bore = 0.6", "items 3: the diameter must be greater"),
        ("to = [6.3, 0, 0]", 'to = "A"', "items 2: has no length"),
        ('label = "Steel"', 'label = "{{ x }}"', "would give away"),
    ],
)
def test_a_fault_is_named(old, new, message):
    assert old in SKETCHES
    with pytest.raises(ProblemError, match=message):
        figures(SKETCHES.replace(old, new, 1))
