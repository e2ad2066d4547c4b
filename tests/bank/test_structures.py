from math import pi
from pathlib import Path

import pytest

from bank import catalogue
from bank.drawing.canvas import RIGHT, UP, Canvas, Place
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import load
from bank.vetting import vet
from tests.bank.figures import labels
from tests.problems import answers, pinned

EVERY = (Path(__file__).with_name("examples") / "every-model.toml").read_text()


def test_results_reach_the_steps():
    # By hand: BC carries 22 kN on 800 mm², and AB the same on 400 mm²; moments about A give R_E.
    assert answers(draw(load(EVERY))) == pytest.approx(
        {"u_C": 0.825, "R_E": 24, "R": -14, "jump": 24, "A": 2400 + (7200 - 400 * pi) / 2, "T": -180, "sigma_1": 10}
    )
    vet(load(EVERY), 1)


def test_a_figure_carries_the_student_s_own_numbers():
    drawn = pinned(catalogue.find("trusses/side-loaded-truss"), a="7 ft", h="5 ft", H="1.25 kip", W="9 kip")
    (figure,) = question(drawn).figures
    assert labels(figure) == ["1.25 kip", "5 ft", "7 ft", "7 ft", "9 kip", "A", "B", "C", "D"]
    assert "D at (7 ft, 5 ft)" in figure.description.replace("\xa0", " ")
    assert "1.25 kip to the right at D; 9 kip down at C" in figure.description.replace("\xa0", " ")


def test_what_a_student_must_find_is_drawn_as_its_symbol():
    section = question(pinned(catalogue.find("beam-design/timber-beam"), k="2.5")).figures[1]
    assert labels(section) == ["2.5b", "b"]
    assert "b wide and 2.5b high" in section.description


def test_a_beam_s_working_has_its_diagrams():
    givens = {"L": "8 m", "w": "12 kN/m", "P": "10 kN", "a": "3 m"}
    _, shear, moment = solution(pinned(catalogue.find("beam-design/timber-beam"), **givens)).working
    assert labels(shear) == sorted(["V (kN)", "54.25", "18.25", "8.25", "−51.75", "x = 3.6875 m"])
    assert labels(moment) == sorted(["M (kN·m)", "108.8", "111.6", "x = 3.6875 m"])


def test_a_label_stays_text():
    figure = question(draw(load(EVERY.replace('"steel"', "'</text><script>'")))).figures[2]
    assert "</text><script>" in labels(figure)


def test_labels_move_aside_or_are_reported():
    canvas = Canvas()
    for text, places in (("one", [0]), ("two", [0, 100]), ("three", [0])):
        canvas.label(text, [Place(x, UP) for x in places])
    assert canvas.finish("").collisions == ('"three" overlaps "one"',)


def test_labels_set_flush_left_start_together():
    canvas = Canvas()
    for row, text in enumerate(("Tresca", "greatest normal stress")):
        canvas.label(text, [Place(30j * row, RIGHT)], flush_left=True)
    svg = canvas.finish("").svg
    assert svg.count('<text x="4.0"') == svg.count('text-anchor="start"') == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"A-D", "B-D"', '"A-D", "B-Z"', 'model "truss": members: there is no joint "Z"'),
        ('C-B = "2 * t^2", ', "", "exactly one for each member"),
        ('y = "-P" }, {', 'y = "-a" }, {', 'model "truss": loads 1 y: .*a length, where a force is needed'),
        ('E = "E"\narea', "area", "truss.displacement_x needs the model's E and area"),
        ('angle = "-90 [deg]"', "angle = 0", 'step "u_C": .*the truss is unstable'),
        ('kind = "couple"', 'kind = "moment"', 'model "beam": loads 2: kind must be one of'),
        ('hinges = ["a"]', 'hinges = ["a", "2 * a"]', "the beam is unstable"),
        ('hinges = ["a"]', 'hinges = ["u_C * R / P"]', 'step "R": model "beam" is built from "R"'),
        (', "right")', ")", 'step "jump": beam.moment: .*add "left" or "right"'),
        ("section.area", "section.aera", 'did you mean "section.area"'),
        ('y = "3 * t", diameter', 'y = "6 * t", diameter', 'model "section": shape 3 is a hole where'),
    ],
)
def test_a_fault_in_a_model_is_named(old, new, message):
    assert old in EVERY
    with pytest.raises(ProblemError, match=message):
        draw(load(EVERY.replace(old, new, 1)))
