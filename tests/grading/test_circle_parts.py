"""σx = 80, σy = 0 and τxy = 30 MPa give a centre of 40 and a radius of 50. Turning 45° takes X to (70, −40)."""

import json
from math import cos, hypot, radians, sin

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bank.errors import ProblemError
from bank.presentation import parts, solution
from grading.marking import read
from tests.problems import instance, marked, problem, step

POINT = '[model.point]\nkind = "stress"\nsigma_x = "80 [MPa]"\ntau_xy = "30 [MPa]"\nturned_axes = "45 [deg]"\n'
RIGHT = "X | 80 | 30; Y | 0 | -30; P1 | 90; P2 | -10; X' | 70 | -40"


def circle(**keys):
    return step("C", None, ask=None, kind="circle", model="point", **keys)


@pytest.fixture(scope="module")
def drawn():
    return instance(POINT, circle())


@pytest.mark.parametrize(
    "typed",
    [
        RIGHT,
        "x′ | 70 MPa | −40 MPa; σ₂ | 10 MPa C; sigma_1 | 0.09 GPa; y | 0 | -30000 kPa; x | 80 | 30",
        "X | 81.9 | 28.1; Y | -1.9 | -31.9; P1 | 88.1; P2 | -11.9; X' | 71.9 | -38.1",
    ],
)
def test_the_right_circle_is_right(drawn, typed):
    assert marked(drawn, {"C": typed})["C"].verdict == "correct"


@pytest.mark.parametrize(
    ("old", "new", "credit", "hint"),
    [
        # The faces have three coordinates that earn, since σy is zero.
        ("Y | 0 | -30", "Y | 0 | 30", 1 - 0.4 / 3, "At Y: the shears on the two faces turn the element opposite ways"),
        ("P1 | 90; P2 | -10", "P1 | -10; P2 | 90", 0.7, "At σ₁: σ₁ is the greater"),
        ("P1 | 90", "P1 | 92.1", 0.85, "At σ₁: the principal stresses are where the circle meets"),
        ("70 | -40", "89.5 | -7.07", 0.7, "twice the element's angle"),
        ("70 | -40", "10 | 40", 0.7, "turned the wrong way"),
        ("70 | -40", "70 | -10", 0.85, "lies on the circle"),
        ("; X' | 70 | -40", "", 0.7, "At X′: this point is missing"),
        (RIGHT, "X | 80 | -30; Y | 0 | 30; P1 | 90; P2 | -10; X' | 70 | 40", 0.4 / 3 + 0.3 + 0.15, "opposite sign"),
        (RIGHT, "X | 0 | 0; Y | 0 | 0; P1 | 0; P2 | 0; X' | 0 | 0", 0, "At X: "),
        # With τ = 40, the radius is 56.57 and X′ is (80, −40), whose shear happens to be right.
        (RIGHT, "X | 80 | 40; Y | 0 | -40; P1 | 96.6; P2 | -16.6; X' | 80 | -40", 0.4 / 3 + 0.15 + 0.45 / 2, "At X: "),
    ],
)
def test_each_fault_costs_its_share_and_is_named(drawn, old, new, credit, hint):
    judged = marked(drawn, {"C": RIGHT.replace(old, new)})["C"]
    assert (judged.verdict, judged.credit) == ("incorrect", pytest.approx(credit, abs=1e-4))
    assert hint in judged.hint


@pytest.mark.parametrize(
    "typed", ["80 MPa", "Z | 1 | 2", "X | 1 | 2; X | 3 | 4", "X | 1 kN | 2", "X | 80", "P1 | 90 | 5", RIGHT + "; Y | 1"]
)
def test_a_malformed_circle_is_unreadable(drawn, typed):
    assert marked(drawn, {"C": typed})["C"].verdict == "unreadable"


def test_a_circle_that_follows_from_a_wrong_stress_is_carried():
    drawn = instance(POINT.replace('"30 [MPa]"', '"tau"'), step("tau", "30 [MPa]", "MPa"), circle(rotated=None))
    own = "X | 80 | 40; Y | 0 | -40; P1 | 96.6; P2 | -16.6; X' | 80 | -40"
    assert marked(drawn, {"tau": "40 MPa", "C": own})["C"].verdict == "carried"
    assert marked(drawn, {"tau": "30 MPa", "C": own})["C"].verdict == "incorrect"


def test_with_no_shear_on_the_faces_a_wrong_plane_is_not_taken_for_the_opposite_convention():
    drawn = instance(POINT.replace('tau_xy = "30 [MPa]"', "").replace("45 [deg]", "30 [deg]"), circle())
    hint = marked(drawn, {"C": "X | 80 | 0; Y | 0 | 0; P1 | 80; P2 | 0; X' | 20 | 34.6"})["C"].hint
    assert hint.startswith("At X′: this is the face at right angles")


def test_the_part_says_which_way_shear_is_plotted_and_marks_alike(drawn):
    upward = instance(POINT, circle(shear_positive="up") + "rotated = false")
    assert "plotted downward" in parts(drawn)[0].prompt.guide.plain
    assert "plotted upward" in parts(upward)[0].prompt.guide.plain
    assert marked(upward, {"C": RIGHT.rpartition(";")[0]})["C"].verdict == "correct"


def test_stresses_that_the_figure_hides_do_not_size_the_axes():
    def axes(stress):
        hidden = instance(POINT.replace("80 [MPa]", stress) + 'figure = "solution"', circle())
        return json.loads(parts(hidden)[0].prompt.axes.settings)

    assert axes("80 [MPa]") == axes("700 [MPa]")


@pytest.mark.parametrize(
    ("model", "fault"),
    [
        (POINT.replace('turned_axes = "45 [deg]"', 'sigma_z = "5 [MPa]"'), "not in plane stress"),
        (POINT.replace('turned_axes = "45 [deg]"', ""), "needs a plane or turned_axes"),
    ],
)
def test_an_authors_fault_is_named(model, fault):
    with pytest.raises(ProblemError, match=fault):
        problem(model, circle(rotated=True))


stresses = st.integers(-200, 200)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(stresses, stresses, stresses, st.integers(-89, 89), st.integers(0, 7))
def test_a_random_circle_is_right_until_a_coordinate_moves(x, y, tau, degrees, moved):
    radius, c, s = hypot((x - y) / 2, tau), cos(radians(degrees)), sin(radians(degrees))
    assume(radius > 15)
    turned = (x * c * c + y * s * s + 2 * tau * s * c, (y - x) * s * c + tau * (c * c - s * s))
    values = [x, tau, y, -tau, (x + y) / 2 + radius, (x + y) / 2 - radius, *turned]
    model = POINT.replace("80", str(x)).replace("30 [", f"{tau} [").replace("45 [d", f"{degrees} [d")
    drawn = instance(f'{model}sigma_y = "{y} [MPa]"', circle())
    form = "X | {:.3g} | {:.3g}; Y | {:.3g} | {:.3g}; P1 | {:.3g}; P2 | {:.3g}; X' | {:.3g} | {:.3g}"
    assert marked(drawn, {"C": form.format(*values)})["C"].verdict == "correct"
    values[moved] += 0.2 * radius
    assert marked(drawn, {"C": form.format(*values)})["C"].credit < 1
    assert (
        "As drawn" in solution(drawn, {"C": read(drawn, "C", form.format(*values), False)}).steps[0].figure.description
    )
