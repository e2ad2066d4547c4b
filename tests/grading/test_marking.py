import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bank import catalogue
from grading.marking import mark
from grading.verdicts import MarkingSettings
from tests.problems import instance, pinned, step


def verdicts(drawn, earlier=(), **answers):
    judged = mark(drawn, answers, MarkingSettings(), earlier)
    return [judged[part].verdict for part in answers]


@pytest.fixture
def shaft():
    """10 kW at 100 rpm in 40 mm: T = 954.9 N·m, tau = 75.99 MPa and phi = 2.721°."""
    file = catalogue.find("torsion/power-shaft")
    return pinned(file, d="40 mm", L="1 m", P="10 kW", n="100 rpm", G="80 GPa")


def test_right_answers_in_any_units(shaft):
    assert verdicts(shaft, T="704.3 lb-ft", tau="76 N/mm²", phi="-0.0475 rad") == ["correct"] * 3


def test_a_part_left_out_is_blank(shaft):
    assert mark(shaft, {}, MarkingSettings())["phi"].verdict == "blank"


def test_an_error_is_carried_forward(shaft):
    judged = mark(shaft, {"T": "6000 Nm", "tau": "477.5 MPa", "phi": "9 deg"}, MarkingSettings(0.75))
    assert [(j.verdict, j.credit) for j in judged.values()] == [
        ("incorrect", 0),
        ("carried", 0.75),
        ("incorrect", 0),
    ]
    assert "radians per second" in judged["T"].feedback


def test_it_is_carried_from_the_latest_readable_answer(shaft):
    earlier = [{"T": "500 Nm"}, {"T": "6000 Nm"}, {"T": "nonsense"}]
    assert verdicts(shaft, earlier, tau="477.5 MPa") == ["carried"]
    assert verdicts(shaft, earlier, tau="39.79 MPa") == ["incorrect"]


def test_nothing_is_carried_from_zero(shaft):
    assert verdicts(shaft, T="0", tau="0", phi="0") == ["incorrect"] * 3


def test_what_follows_from_an_accepted_answer_is_correct():
    cube = instance(step("a", "10"), step("b", "a^3"))
    assert verdicts(cube, a="10.09", b="1027") == ["correct", "correct"]
    assert verdicts(cube, b="1027") == ["incorrect"]


def test_an_error_is_carried_through_a_model():
    beam = """[model.beam]
        kind = "beam"
        length = "2 [m]"
        supports = [{ kind = "fixed", at = 0 }]
        loads = [{ kind = "point", at = "2 [m]", value = "P" }]"""
    drawn = instance(beam, step("P", "3 [kN]", "kN"), step("M", "beam.max_moment", "kN*m"))
    assert verdicts(drawn, P="4 kN", M="8 kNm") == ["incorrect", "carried"]


def test_a_wrong_answer_that_leads_nowhere_is_just_wrong():
    assert verdicts(instance(step("a", "4"), step("b", "sqrt(a)")), a="-4", b="3") == ["incorrect"] * 2


def test_the_widest_tolerance_counts():
    drawn = instance(step("x", "10 [deg]", "deg", tolerance=["1%", "0.5 [deg]"]))
    assert verdicts(drawn, x="10.5 deg") + verdicts(drawn, x="10.51 deg") == ["correct", "incorrect"]


def test_directions_repeat_with_their_period():
    drawn = instance(step("x", "67.5 [deg]", "deg", period="180 [deg]"))
    assert verdicts(drawn, x="-112.5°") + verdicts(drawn, x="-22.5°") == ["correct", "incorrect"]


def test_a_key_of_zero_allows_only_rounding():
    drawn = instance(step("x", "P * cos(90 [deg])", "kN"), given='P = "10 kN"')
    assert verdicts(drawn, x="0.002 kN") + verdicts(drawn, x="0.1 kN") == ["correct", "incorrect"]


def test_the_same_value_has_the_same_fingerprint(shaft):
    prints = [mark(shaft, {"T": T}, MarkingSettings())["T"].fingerprint for T in ("1.1 kNm", "1100 N m", "1101 Nm")]
    assert prints[0] == prints[1] != prints[2]


@settings(derandomize=True, deadline=None)
@given(st.integers(-9999, 9999).filter(bool), st.integers(-300, 300))
def test_exactly_the_answers_within_one_percent_pass(key, parts_in_10000):
    drawn = instance(step("x", f"{key} [kN]", "kN"))
    typed = f"{key * (10000 + parts_in_10000)}e-1 N"
    assert verdicts(drawn, x=typed) == ["correct" if abs(parts_in_10000) <= 100 else "incorrect"]
