"""The stress, strain, failure, fatigue and vessel models, as a problem file uses them."""

from math import radians, sqrt
from pathlib import Path

import pytest

from bank.drawing.canvas import Figure
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import load
from bank.working import Derivation

CYLINDER = 'kind = "vessel", shape = "cylinder", diameter = "3.6 [m]", thickness = "20 [mm]", pressure = "0.8 [MPa]"'
BIAXIAL = 'kind = "stress", sigma_x = "80 [MPa]", sigma_y = "40 [MPa]"'
STEEL = 'E = "200 [GPa]", nu = "0.3"'


def variant(model, formula="1 [MPa]", unit="MPa"):
    text = f"""
        title = "T"
        topic = "t"
        statement = "S"
        model.m = {{ {model} }}
        step = [{{ name = "x", formula = "{formula}", unit = "{unit}", ask = "x", explain = "Because." }}]
    """
    return draw(load(text))


@pytest.mark.parametrize("name", ["points", "cycles-and-vessels"])
@pytest.mark.parametrize("units", ["si", "us"])
def test_figures_are_clear_and_working_typesets(name, units):
    problem = load((Path(__file__).with_name("examples") / f"{name}.toml").read_text())
    for seed in range(3):
        drawn = draw(problem, seed, units)
        for shown in (*question(drawn).figures, *solution(drawn).working):
            if isinstance(shown, Figure):
                assert not shown.collisions
            if isinstance(shown, Derivation):
                assert all(argument.reason and all(argument.mathml) for argument in shown.arguments)


@pytest.mark.parametrize(
    "model",
    [
        'kind = "stress"',
        'kind = "stress", sigma_x = "5 [MPa]", sigma_y = "5 [MPa]", sigma_z = "5 [MPa]"',
        'kind = "strain", eps_x = "1e-4", eps_y = "1e-4"',
        'kind = "failure", strength = "9 [MPa]", theories = ["tresca"]',
        'kind = "fatigue", mean = "-5 [MPa]", endurance_limit = "9 [MPa]", yield_strength = "20 [MPa]", '
        'criteria = ["soderberg", "yield"]',
    ],
)
def test_a_state_with_no_circle_or_no_limit_still_has_its_working(model):
    drawn = variant(model)
    assert question(drawn).figures
    assert solution(drawn).working


@pytest.mark.parametrize(
    "model",
    [
        'kind = "failure", tau_xy = "5 [MPa]", strength = "9 [MPa]", theories = ["tresca"]',
        'kind = "failure", sigma_x = "2 [MPa]", sigma_z = "5 [MPa]", strength = "9 [MPa]", theories = ["tresca"]',
        'kind = "fatigue", amplitude = "5 [MPa]", yield_strength = "20 [MPa]", criteria = ["yield"]',
        'kind = "column", length = "2 [m]", bottom = "fixed", top = "free", I = "1 [cm^4]"',
    ],
)
def test_without_its_derivation_the_working_is_the_plot(model):
    whole = solution(variant(model)).working
    (plot,) = solution(variant(f"{model}, derivation = false")).working
    assert isinstance(plot, Figure)
    assert plot in whole
    assert any(isinstance(shown, Derivation) for shown in whole)


@pytest.mark.parametrize(("theory", "marked"), [("normal_stress", True), ("normal_strain", False)])
def test_a_compressive_strength_is_marked_only_if_an_envelope_reaches_it(theory, marked):
    strengths = 'strength = "9 [MPa]", compressive_strength = "77 [MPa]", nu = "0.3"'
    drawn = variant(f'kind = "failure", sigma_x = "5 [MPa]", {strengths}, theories = ["{theory}"]')
    assert ("77</text>" in solution(drawn).working[-1].svg) == marked


@pytest.mark.parametrize(
    ("model", "formula", "expected"),
    [
        (BIAXIAL + ', plane = { angle = "30 [deg]", from = "x", to = "normal" }', "m.normal(m.plane_angle)", 70e6),
        (BIAXIAL + ', plane = { angle = "30 [deg]", from = "x", to = "plane" }', "m.normal(m.plane_angle)", 50e6),
        (BIAXIAL + ', plane = { angle = "30 [deg]", from = "y", to = "plane" }', "m.shear(m.plane_angle)", -17.3205e6),
        (BIAXIAL, "m.sigma_2 + m.sigma_min", 40e6),
        (BIAXIAL + ', sigma_z = "60 [MPa]"', "m.sigma_mid", 60e6),
        (f"{BIAXIAL}, {STEEL}", "m.eps_z * 1 [Pa]", -180e-6),
        (CYLINDER + ', weld = { angle = "55 [deg]" }', "m.weld_normal", 47.8436e6),
        (CYLINDER + ', weld = { angle = "30 [deg]", from = "circumference" }', "m.weld_normal", 45e6),
        (CYLINDER + ', weld = { angle = "30 [deg]" }', "m.weld_shear", 9e6 * sqrt(3)),
        (f'{CYLINDER}, {STEEL}, gauge = {{ angle = "60 [deg]" }}', "m.gauge_strain * 1 [Pa]", 247.5e-6),
        (
            'kind = "strain", gauges = [{ angle = "-45 [deg]", strain = "1e-4" }, { angle = 0, strain = "2e-4" }, '
            '{ angle = "45 [deg]", strain = "5e-4" }]',
            "m.gamma_xy * 1 [Pa]",
            4e-4,
        ),
        (BIAXIAL, "m.obliquity(30 [deg]) * 1 [Pa]", radians(13.8979)),
    ],
)
def test_results(model, formula, expected):
    assert variant(model, formula).key["x"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("model", "unit"),
    [
        ('kind = "stress", sigma_x = "x", tau_xy = "-x"', "MPa"),
        ('kind = "stress", sigma_z = "x", tau_yz = "x"', "MPa"),
        (BIAXIAL + ', turned_axes = "x"', "deg"),
        (BIAXIAL + ', plane = { angle = "x", from = "x", to = "normal" }', "deg"),
        ('kind = "strain", eps_x = "x", gamma_xy = "x"', "microstrain"),
        ('kind = "fatigue", mean = "x", amplitude = "9 [MPa]", shear_mean = "x"', "MPa"),
        (CYLINDER + ', torque = "x", moment = "x", point = "top"', "kN*m"),
        (CYLINDER + ', weld = { angle = "x" }', "deg"),
    ],
)
def test_a_figure_does_not_depend_on_what_is_asked(model, unit):
    first, *others = (question(variant(model, f"{value} [{unit}]", unit)).figures for value in (20, -50, 0))
    assert others == [first, first]


@pytest.mark.parametrize(
    ("model", "shown"),
    [
        (
            BIAXIAL + ', tau_xy = "15 [MPa]"',
            {
                "shear_element": "60 MPa along x′, 60 MPa along y′ and a shear of 25 MPa",
                "element": "85 MPa along x′, 35 MPa along y′",
                "circle": "C = 60 MPa, R = 25 MPa",
                "three_circles": "σ_2 = 35 MPa, σ_z = 0 MPa",
            },
        ),
        (BIAXIAL + ', turned_axes = "30 [deg]"', {"element": "70 MPa along x′"}),
        (
            CYLINDER + ', weld = { angle = "30 [deg]" }',
            {"halves": "Two free bodies", "wall": "36 MPa along x,", "circle": "X′ (63,", "element": "63 MPa along x′"},
        ),
        (CYLINDER, {"three_circles": "τ_max = 36 MPa"}),
        (
            'kind = "strain", eps_x = "3e-4", eps_y = "1e-4", restrained = true',
            {"three_circles": "γ_max / 2 = 150 µε", "circle": "R = 100 µε"},
        ),
    ],
)
def test_show_picks_the_figures_of_the_working(model, shown):
    working = solution(variant(f"{model}, show = {list(shown)}")).working
    for figure, text in zip(working, shown.values(), strict=True):
        assert text.replace("_", "") in " ".join(figure.description.replace("_", "").split())


@pytest.mark.parametrize(
    ("model", "formula", "message"),
    [
        (BIAXIAL + ', sigma_z = "1 [MPa]"', "m.sigma_1", "a triaxial state has sigma_max"),
        (BIAXIAL, "m.eps_x * 1 [MPa]", "needs the model's E and nu"),
        (BIAXIAL + ', E = "1 [GPa]", nu = "0.6"', "1 [MPa]", "nu must be above -1 and at most 0.5"),
        ('kind = "strain"', "1 [MPa]", "either three gauges"),
        ('kind = "failure", strength = "1 [MPa]", theories = ["rankine"]', "1 [MPa]", "must be one of tresca"),
        ('kind = "failure", strength = "1 [MPa]", theories = ["strain_energy"]', "1 [MPa]", "needs nu"),
        ('kind = "fatigue", max_stress = "1 [MPa]"', "1 [MPa]", "either max_stress and min_stress"),
        ('kind = "fatigue", mean = "1 [MPa]", criteria = ["yield"]', "1 [MPa]", "needs yield_strength"),
        (CYLINDER.replace("cylinder", "sphere") + ', torque = "1 [N*m]"', "1 [MPa]", "only a cylinder takes torque"),
        (CYLINDER + ', moment = "1 [N*m]"', "1 [MPa]", "which point"),
        (BIAXIAL + ', tau_yz = "1 [MPa]", show = ["circle"]', "1 [MPa]", 'only "three_circles" can be shown'),
        ('kind = "strain", eps_x = "1e-4", show = ["gauges"]', "1 [MPa]", "only a rosette"),
        ('kind = "strain", eps_x = "1e-4", show = ["three_circles"]', "1 [MPa]", "needs restrained"),
    ],
)
def test_faults_are_named(model, formula, message):
    with pytest.raises(ProblemError, match=message):
        variant(model, formula)
