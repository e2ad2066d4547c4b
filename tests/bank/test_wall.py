import pytest

from bank.presentation import solution
from tests.problems import instance, step

DAM = """
[model.dam]
kind = "wall"
height = "6 [m]"
base = "3 [m]"
unit_weight = "24 [kN/m^3]"
retained_weight = "10 [kN/m^3]"
"""


@pytest.mark.parametrize(
    ("show", "kinds"),
    [
        ("", ["Derivation", "Tabulation", "Derivation", "Figure"]),
        ('show = ["pressure", "forces"]', ["Tabulation", "Figure"]),
        ("show = []", []),
    ],
)
def test_a_wall_shows_the_working_that_is_asked_for(show, kinds):
    drawn = instance(DAM + show, step("P", "dam.thrust", "kN/m"))
    assert [type(piece).__name__ for piece in solution(drawn).working] == kinds
