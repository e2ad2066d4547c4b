from math import log, pi

import pytest

from bank.errors import ProblemError
from bank.presentation import solution
from tests.problems import answers, instance, problem, step

GIVEN = """
a = "3 m"
b = "4000 mm"
P = "10 kN"
E = "200 GPa"
N = 2
n = "60 rpm"
side = "left"
"""


@pytest.mark.parametrize(
    ("formula", "unit", "value"),
    [
        ("1 + 2 * 3 - 8 / 4 / 2", "", 6),
        ("-2^2", "", -4),
        ("2^3^2", "", 512),
        ("2 ** -1", "", 0.5),
        ("hypot(a, b) + sqrt(a^2 + b^2)", "m", 10),
        ("(a^2 * 9 [m])^(1/2) / a^0.5", "m", 27**0.5),
        ("cbrt(-a^3)", "m", -3),
        ("P * a / (E * 100 [mm^2])", "mm", 1.5),
        ("N * max(0, -P) + min(P, 0) + 0", "kN", 0),
        ("1 [kW] / n", "N*m", 1000 / (2 * pi)),
        ("1 [Hz]", "rpm", 60),
        ("atan2(-a, -a)", "deg", -135),
        ("sin(30 [deg]) + cos(pi / 2)", "", 0.5),
        ("ln(2) + log10(1000) + exp(0)", "", log(2) + 4),
        ("9 [degF]", "K", 5),
        ("1 [hp]", "W", 745.69987158227),
        ("1 [ksi]", "MPa", 6.894757293168),
        ("ceil(0.1 [m] + 0.2 [m], 5 [mm]) + floor(7 [mm], 5 [mm])", "mm", 305),
        ("round(2.5) * sign(-P)", "", -3),
        ("if(2 [m] < a < b and not side == 'right', a, 0)", "m", 3),
        ("if(0.1 + 0.2 > 0.3 or a != 3000 [mm], 1, 2)", "", 2),
        ("if(N > 2, 1 / (N - 2), 7)", "", 7),
        ("root(x^3 - a^2 * x - 7 [m^2] * b, x, a, 10 [m])", "m", 4),
    ],
)
def test_values(formula, unit, value):
    assert answers(instance(step("y", formula, unit), given=GIVEN))["y"] == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("a + P", "cannot add a length and a force"),
        ("if(a > 2, 1, 2)", "square brackets"),
        ("sin(a)", "gives a length, where a pure number is needed"),
        ("a^N / a", "fixed power"),
        ("if(a > b, a, P)", "branches of if differ"),
        ("ceil(a) / a", "needs a step"),
        ("p / P", 'unknown name "p" .did you mean "P"'),
        ("y + 1", "not worked out until"),
        ("side * 2", '"side" is a word'),
        ("log(2)", "ln or log10"),
        ("sqrt(1, 2)", "takes 1 argument, not 2"),
        ("2 N", "a product needs"),
        ("(1 + 2", "unfinished"),
        ("1 [Nm]", '"Nm" is not a unit'),
        ("1 [kNmm]", 'did you mean "kN.mm"'),
        ("1 [N/m*s]", "two ways"),
        ("__import__('os')", "unexpected"),
        ("a.real", 'unknown model "a"'),
        ("-" * 60 + "1", "nests more than"),
        ("1+" * 600 + "1", "longer than"),
        ("root(root(x - z, x, 0, 1), z, 0, 1)", "inside another"),
    ],
)
def test_faults_found_on_loading(formula, cause):
    with pytest.raises(ProblemError, match=f'step "y": .*{cause}'):
        problem(step("y", formula), given=GIVEN)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 / (N - 2)", "divides by zero"),
        ("sqrt(-N)", "sqrt has no value at -2"),
        ("(-N)^0.5", "fractional power"),
        ("9^9^9^9", "too large"),
        ("root(x^2 + 1, x, 0, 1)", "opposite signs"),
        ("root(tan(x), x, 1, 2)", "jumps across zero"),
    ],
)
def test_faults_found_on_drawing(formula, cause):
    with pytest.raises(ProblemError, match=f'step "y": .*{cause}.*N = 2'):
        instance(step("y", formula), given=GIVEN)


@pytest.mark.parametrize(
    ("formula", "unit", "written"),
    [
        ("a - (b - a)", "m", "y = a − (b − a) = 3 m − (4000 mm − 3 m) = 2 m"),
        ("-(a + b) * N", "m", "y = −(a + b) N = −(3 m + 4000 mm) × 2 = −14 m"),
        ("a * -N", "m", "y = a (−N) = 3 m × (−2) = −6 m"),
        ("(-N)^2 * 3", "", "y = (−N)^2 × 3 = (−2)^2 × 3 = 12"),
        ("P / a^2", "Pa", "y = P/a^2 = (10 kN)/((3 m)^2) = 1111 Pa"),
        ("if(a > b, a, b)", "m", "Since a ≤ b: y = b = 4000 mm = 4 m"),
    ],
)
def test_a_solution_writes_the_formula_then_its_numbers(formula, unit, written):
    assert solution(instance(step("y", formula, unit), given=GIVEN)).steps[0].equation.plain == written
