import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import solution
from bank.vetting import vet
from tests.problems import instance, marked, problem, step, verdicts

GIVENS = 'M = "8 kN*m"\nb = "100 mm"\nV = "20 kN"'
BENDING = {"name": "bending stress", "value": "sigma", "at_most": "12 [MPa]"}
SHEAR = {"name": "shear stress", "value": "1.5 * V / (b * h)", "at_most": "2 [MPa]"}
STRESS = step("sigma", "6 * M / (b * h^2)", "MPa")


def depth(**keys):
    return step(
        "h", None, "mm", **{"sizes": "100..400 step 10 mm", "weight": "b * h", "limits": [BENDING, SHEAR]} | keys
    )


@pytest.fixture
def joist():
    """Bending needs h = 200 mm, and shear 150 mm."""
    return instance(depth(), STRESS, given=GIVENS)


@pytest.mark.parametrize(
    ("typed", "verdict", "credit", "told"),
    [
        ("200 mm", "correct", 1, ""),
        ("8 in", "correct", 1, ""),
        ("220 mm", "correct", 1, ""),
        ("221 mm", "incorrect", 0.5, "over 10% heavier"),
        ("301 mm", "incorrect", 0, "over 50% heavier"),
        ("199 mm", "incorrect", 0, "limit on bending stress."),
        ("140 mm", "incorrect", 0, "bending stress and on shear stress"),
        ("0", "incorrect", 0, "cannot be built"),
        ("200", "unreadable", 0, "unit is missing"),
    ],
)
def test_a_size_is_checked_against_every_limit(joist, typed, verdict, credit, told):
    judgement = marked(joist, {"h": typed})["h"]
    assert (judgement.verdict, judgement.credit) == (verdict, credit)
    assert told in judgement.feedback


def test_the_stress_is_that_of_the_students_own_design(joist):
    assert verdicts(joist, h="220 mm", sigma="9.92 MPa") == ["correct", "correct"]
    assert verdicts(joist, h="220 mm", sigma="12 MPa") == ["correct", "incorrect"]
    assert verdicts(joist, h="250 mm", sigma="7.68 MPa") == ["incorrect", "correct"]
    assert verdicts(joist, sigma="12 MPa") == ["unreadable"]
    assert verdicts(joist, [{"h": "220 mm"}], sigma="9.92 MPa") == ["correct"]


@pytest.mark.parametrize(("h", "sigma"), [("100 mm", "48 MPa"), ("400 mm", "3 MPa")])
def test_an_unsafe_or_oversized_design_earns_nothing_for_its_stress(joist, h, sigma):
    assert [judgement.credit for judgement in marked(joist, {"h": h, "sigma": sigma}).values()] == [0, 0]


def test_the_solution_checks_the_lightest(joist):
    reasons = [argument.reason for argument in solution(joist).working[0].arguments]
    assert reasons == [
        "It uses 100.0% of the limit on bending stress.",
        "It uses 75.0% of the limit on shear stress.",
        "The next lighter, 190\xa0mm, would use 110.8% of the limit on bending stress.",
    ]


@pytest.fixture
def girder():
    """S must be 30 in³. W12x22 has 25.4, W14x22 29.0, W12x26 33.4, W14x26 35.3 and W12x30 38.6."""
    table = '[model.steel]\nkind = "table"\ntable = "wide-flange"\nrows.us = ["W12x22..W12x30", "W14x22..W14x26"]\n'
    table += 'rows.si = ["W310x21..W310x52"]'
    limits = [BENDING | {"at_most": "24 [ksi]"}]
    design = step("shape", None, catalogue="steel", weight="steel.weight(shape)", limits=limits)
    return draw(problem(table, design, step("sigma", "60 [kip*ft] / steel.Sx(shape)", "ksi")), units="us")


def test_a_section_from_a_catalogue(girder):
    assert verdicts(girder, shape="w 14 × 26", sigma="20.4 ksi") == ["correct", "correct"]
    assert verdicts(girder, shape="W12X26.0.", sigma="21.6 ksi") == ["correct", "correct"]
    credits = [marked(girder, {"shape": name})["shape"].credit for name in ("W14x22", "W12x30")]
    assert credits == [0, 0.5]
    assert "not in the table" in marked(girder, {"shape": "W12x2"})["shape"].feedback


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([depth(sizes="100..150 step 10 mm"), STRESS], "nothing on offer meets every limit"),
        ([depth(sizes="250..400 step 10 mm"), STRESS], "nothing to work out"),
        ([depth(sizes="1..9 step 1 kN"), STRESS], "dimension of the step's unit"),
        ([depth(sizes="1..400 step 1 mm"), STRESS], "more than 200"),
        ([depth(limits=[SHEAR])], "must ask for the governing stress"),
        ([depth(limits=[SHEAR | {"at_most": "2 [kN]"}])], "cannot compare"),
    ],
)
def test_an_authors_slip_is_named(steps, cause):
    with pytest.raises(ProblemError, match=cause):
        vet(problem(*steps, given=GIVENS), 1)
