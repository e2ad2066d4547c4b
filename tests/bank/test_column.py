import re

import pytest

from bank.errors import ProblemError
from bank.presentation import question, solution
from mechanics.column import MODES
from tests.problems import answers, instance, step

ANY = step("x", "1")
SECTION = 'E = "200 [GPa]"\nI = "4e6 [mm^4]"\narea = "2500 [mm^2]"\n'
TWO = """E = "70 [GPa]"
area = "7500 [mm^2]"
about_x = { I = "61.3e6 [mm^4]" }
about_y = { I = "23.2e6 [mm^4]", top = "pinned", braces = [{ at = "2 [m]", when = "braced == 1" }] }
"""


def column(keys="", bottom="fixed", top="free"):
    return f'[model.c]\nkind = "column"\nlength = "5 [m]"\nbottom = "{bottom}"\ntop = "{top}"\n{keys}\n'


@pytest.mark.parametrize(("braced", "weak"), [(0, 1308.4), (1, 1780.9)])
def test_results_by_axis(braced, weak):
    # By hand: π²EI / (KL)², with KL = 10 m about x, and 3.5 m about y, or 3 m above the brace.
    steps = step("P", "c.critical_load", "kN"), step("Py", 'c.critical_load("y")', "kN"), step("s", "c.slenderness")
    drawn = instance(column(TWO), *steps, given=f"braced = {braced}")
    assert answers(drawn) == pytest.approx({"P": 423.5, "Py": weak, "s": 110.61}, rel=1e-4)
    assert "buckles about the x axis" in solution(drawn).working[1].arguments[-2].reason
    assert "about the y axis, it is" in question(drawn).figures[0].description


def test_ends_and_factor_may_come_from_the_author():
    steps = step("Le", "c.effective_length", "m")
    assert answers(instance(column(top="{{ end }}"), steps, given='end = "pinned"')) == {"Le": 3.5}
    assert answers(instance(column('K = "2.1"'), steps)) == {"Le": 10.5}


@pytest.mark.parametrize(
    "model",
    [
        *(column(SECTION, *ends) for ends in MODES),
        column(TWO),
        column(SECTION + 'held = true\nK = "0.65"', top="fixed"),
        column('eccentricity = "20 [mm]"', "pinned", "pinned"),
        *(column(f'width = "0.3 [m]"\neccentricity = "{e} [mm]"') for e in (0, 2, -90, 5000)),
    ],
)
def test_figures_are_clear_and_working_typesets(model):
    drawn = instance(model, ANY, given="braced = 1")
    working = solution(drawn).working
    for figure in (*question(drawn).figures, *working[:1]):
        assert not figure.collisions
        assert int(re.search(r'width="(\d+)"', figure.svg)[1]) <= 520
    assert all(argument.mathml for derivation in working[1:] for argument in derivation.arguments)


@pytest.mark.parametrize(
    "model",
    [column('width = "4 [m]"\neccentricity = "a"'), column('braces = [{ at = "a" }]', top="pinned")],
)
def test_an_unknown_place_is_not_drawn_to_scale(model):
    first, second = (question(instance(model, step("a", f"{a} [m]", "m"))).figures for a in (1, 1.7))
    assert first == second


@pytest.mark.parametrize(
    ("model", "formula", "message"),
    [
        (column(top="hinged"), "1", "must be one of pinned, fixed, free, guided"),
        (column().replace('top = "free"', ""), "1", "top: is missing"),
        (column(), "c.slenderness", "needs the model's I and area"),
        (column(SECTION), 'c.K("x")', "only one I"),
        (column(TWO), 'c.K("z")', 'must be "x" or "y"'),
        (column(TWO + 'K = "1"'), "1", "go inside about_x"),
        (column('about_x = { I = "1 [m^4]" }'), "1", "go together"),
        (column("held = true"), "1", "must be pinned or fixed"),
        (column('width = "1 [m]"', top="pinned"), "1", "short post"),
        (column('eccentricity = "1 [m]"', top="fixed"), "1", "needs a free top"),
        (column('load = "-1 [kN]"'), "1", "load must be greater than zero"),
    ],
)
def test_faults_are_explained(model, formula, message):
    with pytest.raises(ProblemError, match=message):
        instance(model, step("x", formula), given="braced = 0")
