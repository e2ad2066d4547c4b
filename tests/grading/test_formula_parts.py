import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bank.errors import ProblemError
from bank.instance import Instance, draw
from bank.presentation import parts, solution
from tests.problems import instance, marked, problem, step, verdicts

GIVENS = """
P = "5 kN"
w = "2 kN/m"
L = "3 m"
a = "1 m"
E = "200 GPa"
I = "8e6 mm^4"
theta = "30 deg"
nu = 0.3
sigma_y = "250 MPa"
"""
ALL = ["P", "w", "L", "a", "E", "I", "theta", "nu", "sigma_y"]
X = {"name": "x", "from": "0", "to": "L"}
TIP = "P * L^3 / (3 * E * I)"


def judged(formula, unit, typed, symbols=ALL, **keys):
    return marked(instance(step("y", formula, unit, symbols=symbols, **keys), given=GIVENS), {"y": typed})["y"]


@pytest.mark.parametrize(
    ("formula", "unit", "typed"),
    [
        *(
            (TIP, "mm", typed)
            for typed in (
                "PL^3/(3EI)",
                "PL³/3EI",
                "δ = P·L**3 / [3 E I].",
                "1/3 PL^3/EI",
                "⅓PLLL/IE",
                "0,333 P x L^3/(E x I)",
                r"\frac{P L^{3}}{3 E I}",
                "P L^3 (3EI)^-1",
                "ＰＬ＾３／３ＥＩ",
            )
        ),
        (f"{TIP} + w * L^4 / (8 * E * I)", "mm", "L^3(8P+3wL)/24EI"),
        (f"{TIP} + w * L^4 / (8 * E * I)", "mm", "PL^3/3EI + wL^4/8EI"),
        ("w * L^2 / 2", "kN*m", "1/2wL^2"),
        ("2.5 * w * L", "kN", "2½wL"),
        ("P / (2 * sin(theta))", "kN", "P Cosθ/sin2θ"),
        ("P / (2 * sin(theta))", "kN", "P csc(θ)/2"),
        ("P * (L - a)", "kN*m", "−P(a–L)"),
        ("P * abs(a - L)", "kN*m", "PL - Pa"),
        ("P * L / 3 - w * L^2 * 5 / 18", "kN*m", "0.333PL - 0.278wL^2"),  # the terms cancel at the givens
        ("P * sin(theta) * cos(theta)", "kN", "½P sin 2θ"),
        ("P * sin(theta)^2", "kN", "P(1 - cos²(theta))"),
        ("P * sin(theta) * cos(theta)", "kN", "Psinθcosθ"),
        ("E / (2 * (1 + nu))", "GPa", "E/(2+2ν)"),
        ("sigma_y / sqrt(3)", "MPa", "σ_y/√3"),
        ("sigma_y / sqrt(3)", "MPa", "sigmay tan(30°)"),
        ("sigma_y / sqrt(3)", "MPa", "0.577σ_{y}"),
        ("pi^2 * E * I / L^2", "kN", "π²EI/L²"),
        ("pi^2 * E * I / L^2", "kN", "EI(pi/L)^2"),
    ],
)
def test_any_equivalent_form_is_right(formula, unit, typed):
    assert judged(formula, unit, typed).verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("PL^2/3EI", "it gives a pure number, but this part asks for a length"),
        ("PL^3/3*E*I", "wrong dimension"),
        ("PL^3/3EI + P", "cannot add a length and a force"),
        ("-PL^3/3EI", "Check the sign"),
        ("PL^3/48EI", "not the number that multiplies it"),
        ("PL^3/EI", "Integrate once more"),
        ("L sqrt(a - L)/sqrt(a)", "does not always have a value"),
        ("9Pa^3/EI", ""),  # equal for this student's numbers alone
    ],
)
def test_a_wrong_formula_is_told_why(typed, told):
    judgement = judged(TIP, "mm", typed, mistakes=[{"formula": "3 * y", "hint": "Integrate once more."}])
    assert judgement.verdict == "incorrect"
    assert told in judgement.remarks()


def test_a_term_that_is_small_for_these_numbers_still_counts():
    assert judged(f"{TIP} + P * L / (E * a^2) * 500", "mm", "PL^3/3EI").verdict == "incorrect"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("QL^3/3EI", "not one of the symbols here, which are P, w, L"),
        ("pL^3/3EI", "did you mean P"),
        ("PL3/3EI", "power or a factor"),
        ("PL^3/(3EI", "unfinished"),
        ("PL^3)", "closed too soon"),
        ("L/2(1+nu)", r"It could be L/(2·(1 + nu)) or (L/2)·(1 + nu)"),
        ("3E-2L", "power of ten"),
        ("L sin(30)", "degrees or radians"),
        ("L sin(90-θ)", "degrees or radians"),
        ("sqrt L a", "add brackets"),
        ("L/0", "divides by zero"),
        ("L^9^9^9", "exponent"),
        ("L = a = P", "one formula"),
        ("__import__('os')", "cannot be used"),
        ("(" * 11 + "L" + ")" * 11, "nests"),
        ("L+" * 100 + "L", "longer than"),
        ("+".join(["L/2(1+nu)"] * 8), "add brackets"),
    ],
)
def test_a_doubtful_formula_costs_nothing(typed, cause):
    judgement = judged(TIP, "mm", typed)
    assert judgement.verdict == "unreadable"
    assert cause in judgement.feedback
    assert "looks like" in judgement.feedback


@pytest.fixture
def span():
    """R = 3 kN, and M = 3x − x² in kN·m."""
    return instance(
        step("R", "w * L / 2", "kN"),
        step("V", "R - w * x", "kN", symbols=[X]),
        step("M", "V * x + w * x^2 / 2", "kN*m", symbols=[X]),
        given=GIVENS,
    )


def test_a_formula_along_a_beam_is_in_the_stated_units(span):
    assert parts(span)[2].prompt.guide.plain == "Give a formula in x in m, whose value is in kN·m."
    for typed in ("M(x) = 3x - x^2", "x(3 − x) kN·m", "3000x - 1000x² Nm"):
        assert verdicts(span, M=typed) == ["correct"]
    assert verdicts(span, M="3x - 1.1x^2") + verdicts(span, M="3x - w x^2") == ["incorrect", "unreadable"]


def test_errors_carry_into_and_between_formulas(span):
    assert verdicts(span, R="4 kN", V="4 - 2x", M="4x - x^2") == ["incorrect", "carried", "carried"]
    assert verdicts(span, V="5 - 2x", M="5x - x^2") == ["incorrect", "carried"]
    assert verdicts(span, M="4x - x^2") == ["incorrect"]


def test_a_wrong_formula_carries_into_a_number():
    drawn = instance(step("M", "w * L^2 / 8", "kN*m", symbols=["w", "L"]), step("F", "M / a * 3", "kN"), given=GIVENS)
    assert verdicts(drawn, M="wL^2/2", F="27 kN") == ["incorrect", "carried"]


def test_the_solution_ends_in_the_symbols():
    drawn = instance(step("R", "w * L / 2", "kN"), step("M", "R * x", "kN*m", symbols=["w", "L", X]), given=GIVENS)
    assert solution(drawn).steps[1].equation.plain == "M = R x = (w L)/2 x"


def test_the_key_survives_being_stored(span):
    stored = Instance(span.problem, span.seed, span.units, span.givens, json.loads(json.dumps(span.key)))
    assert verdicts(stored, M="3x - x^2") == ["correct"]


def test_a_rearranged_formula_is_the_same_attempt():
    prints = [judged(TIP, "mm", typed).fingerprint for typed in ("PL^3/2EI", "0.5 L^3 P/(IE)", "PL^3/4EI")]
    assert prints[0] == prints[1] != prints[2]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([step("y", "P", "kN", symbols=["Q"])], '"Q" is not a given number'),
        ([step("y", "P", "kN", symbols=[X | {"name": "L"}])], "used twice"),
        ([step("y", "w * x", "kN", symbols=[X]), step("z", "y", "kN")], '"y" has no one value'),
        ([step("y", "w * x", "kN", symbols=[X | {"to": "0"}])], "from low to high"),
    ],
)
def test_an_authors_slip_is_named(steps, cause):
    with pytest.raises(ProblemError, match=cause):
        draw(problem(*steps, given=GIVENS))


PIECES = [*"PLEIwx()^*/+-.,2309 θ²√=_e", "sin", "sqrt", "pi", "nu", "ln", "frac", "99", "°", "kN"]
TEXTS = st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
BOTH = instance(step("y", TIP, "mm", symbols=ALL), step("z", "w * x", "kN", symbols=["P", X]), given=GIVENS)


@settings(max_examples=800, derandomize=True, deadline=None)
@given(TEXTS)
def test_any_text_is_read_or_refused(typed):
    for judgement in marked(BOTH, {"y": typed, "z": typed}).values():
        assert judgement.verdict in ("blank", "unreadable") or judgement.read_as


@settings(derandomize=True, deadline=None)
@given(st.integers(-300, 300))
def test_exactly_the_coefficients_within_one_percent_pass(parts_in_10000):
    expected = "correct" if abs(parts_in_10000) <= 100 else "incorrect"
    assert verdicts(BOTH, y=f"{10000 + parts_in_10000}PL^3/(30000EI)") == [expected]
