import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bank import catalogue
from tests.problems import instance, marked, pinned, step, verdicts


@pytest.fixture
def shaft():
    """10 kW at 100 rpm in 40 mm: T = 954.9 N·m, tau = 75.99 MPa and phi = 2.721°."""
    file = catalogue.find("torsion/power-shaft")
    return pinned(file, d="40 mm", L="1 m", P="10 kW", n="100 rpm", G="80 GPa")


def test_right_answers_in_any_units(shaft):
    assert verdicts(shaft, T="704.3 lb-ft", tau="76 N/mm²", phi="-0.0475 rad") == ["correct"] * 3


def test_a_part_left_out_is_blank(shaft):
    assert marked(shaft, {})["phi"].verdict == "blank"


def test_an_error_is_carried_forward(shaft):
    judged = marked(shaft, {"T": "6000 Nm", "tau": "477.5 MPa", "phi": "9 deg"}, carried_credit=0.75)
    assert [(j.verdict, j.credit) for j in judged.values()] == [
        ("incorrect", 0),
        ("carried", 0.75),
        ("incorrect", 0),
    ]
    assert "radians per second" in judged["T"].hint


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
    prints = [marked(shaft, {"T": T})["T"].fingerprint for T in ("1.1 kNm", "1100 N m", "1101 Nm")]
    assert prints[0] == prints[1] != prints[2]


@settings(derandomize=True, deadline=None)
@given(st.integers(-9999, 9999).filter(bool), st.integers(-300, 300))
def test_exactly_the_answers_within_one_percent_pass(key, parts_in_10000):
    drawn = instance(step("x", f"{key} [kN]", "kN"))
    typed = f"{key * (10000 + parts_in_10000)}e-1 N"
    assert verdicts(drawn, x=typed) == ["correct" if abs(parts_in_10000) <= 100 else "incorrect"]


def test_a_chain_of_accepted_answers_stays_correct():
    drawn = instance(step("a", "10"), step("b", "a^3"), step("c", "b^3"))
    assert verdicts(drawn, a="10.09", b="1036", c="1.112e9") == ["correct"] * 3


@pytest.mark.parametrize(
    ("later", "unit", "first", "second"),
    [
        ("k * P", "kN", "1", "7 kN"),  # a factor of one leaves a given to copy
        ("P - k * 1 [kN]", "kN", "1e-6", "7 kN"),
        ("8 / k", None, "8", "1"),
        ("(k - 2) * P", "kN", "2", "0"),
        ("k + 0.4", None, "1e9", "1e9"),  # so large that the rest does not matter
        ("atan(k)", "deg", "1e9", "90 deg"),
    ],
)
def test_nothing_carries_from_an_answer_that_leaves_no_work(later, unit, first, second):
    drawn = instance(step("k", "3"), step("y", later, unit), given='P = "7 kN"')
    assert verdicts(drawn, k=first, y=second) == ["incorrect"] * 2


def test_an_honest_error_carries_even_where_it_ends_on_a_like_value():
    reactions = instance(step("A", "0.7 * P", "kN"), step("B", "P - A", "kN"), given='P = "10 kN"')
    assert verdicts(reactions, A="5 kN", B="5 kN") == ["incorrect", "carried"]
    circle = instance(
        step("c", "(x + y) / 2"), step("R", "hypot(x - c, 40)"), step("s", "c + R"), given="x = 80\ny = 20"
    )
    assert verdicts(circle, c="30", R="50", s="80") == ["incorrect", "correct", "carried"]
    governs = instance(step("a", "3"), step("b", "4"), step("c", "min(a, b)"))
    assert verdicts(governs, a="6", b="4", c="4") == ["incorrect", "correct", "carried"]


def test_a_wild_answer_does_not_block_what_follows_from_a_later_one():
    drawn = instance(step("a", "4"), step("r", "sqrt(a)", ask=None), step("b", "3 * r"), step("c", "b^2"))
    assert verdicts(drawn, a="-4", b="5", c="25") == ["incorrect", "incorrect", "carried"]


@pytest.mark.parametrize(
    ("part", "typed", "hint"),
    [
        ("s", "-72.8 MPa", "sign"),
        ("s", "72.8 kPa", "prefix"),
        ("s", "7.28 MPa", "power of ten"),
        ("s", "72.8 ksi", "Check the unit"),
        ("s", "31.1 MPa", "swapped"),
        ("s", "74 MPa", "rounding early"),
        ("s", "36.4 MPa", "That is the radius."),
        ("s", "100 MPa", ""),
        ("t", "0.5536 deg", "degrees against radians"),
        ("t", "31.72 rad", "degrees against radians"),
        ("F", "-9.88 kN", "calculator"),
        ("d", "0.0144 mm", "rounding early"),  # from 1.1 − 0.98
    ],
)
def test_slips_are_named_without_the_key(part, typed, hint):
    drawn = instance(
        step("s", "72.8 [MPa]", "MPa", mistakes=[{"formula": "s / 2", "hint": "That is the radius."}]),
        step("other", "31.1 [MPa]", "MPa"),
        step("t", "31.72 [deg]", "deg"),
        step("F", "10 [kN] * sin(30 [deg])", "kN"),
        step("u", "1.14", ask=None),
        step("d", "(u - 0.98)^2 * 1 [mm]", "mm"),
    )
    judgement = marked(drawn, {part: typed})[part]
    assert judgement.verdict == "incorrect"
    assert hint in judgement.hint if hint else not judgement.hint
    assert not any(character.isdigit() for character in judgement.remarks())


def test_a_size_may_come_with_its_direction():
    drawn = instance(step("R", "32 [kN]", "kN", sign="any"))
    assert [verdicts(drawn, R=typed) for typed in ("32 kN up", "32 kN (↑)", "32 kN, downward")] == [["correct"]] * 3


def test_a_direction_may_be_a_rounded_equivalent_of_a_small_key():
    drawn = instance(step("x", "-1.23 [deg]", "deg", period="180 [deg]"))
    found = [verdicts(drawn, x=typed)[0] for typed in ("178.8°", "179°", "3.12 rad", "178.9°", "178°")]
    assert found == ["correct"] * 3 + ["incorrect"] * 2


def test_a_period_does_not_make_every_angle_look_like_a_slip():
    drawn = instance(step("x", "26.57 [deg]", "deg", period="180 [deg]"))
    assert {marked(drawn, {"x": f"{angle} deg"})["x"].hint for angle in range(67, 98)} == {""}
