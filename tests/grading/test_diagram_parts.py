"""The expected diagrams are worked by hand, from the statics in the comments."""

import json

import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import parts, solution
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings
from tests.grading.diagrams import DIAGRAMS, MOMENT, SHEAR, SPAN, drawn_step
from tests.problems import instance, marked, problem, step


@pytest.fixture(scope="module")
def span():
    return instance(SPAN, step("R_A", "7 [kN]", "kN"), step("R_B", "beam.reaction(6 [m])", "kN"), *DIAGRAMS)


def test_a_model_and_a_quantity_are_enough(span):
    assert [part.ask.plain for part in parts(span)[2:]] == [
        "Draw the shear force diagram",
        "Draw the bending moment diagram",
    ]
    judged = marked(span, {"V": SHEAR, "M": MOMENT})
    assert [(judged[part].verdict, judged[part].credit) for part in "VM"] == [("correct", 1), ("correct", 1)]
    assert judged["V"].read_as.replace("\xa0", " ") == (
        "7 kN at 0 m; straight to −1 kN at 4 m; constant to −1 kN at 5 m, jumping to −11 kN; constant to −11 kN at 6 m"
    )


@pytest.mark.parametrize(
    "typed",
    [
        "0 mm||7000 N|Straight;4000 mm|−1 kN||CONSTANT;500 cm|-1kN|-11 kN|constant;6 m|-11 kN;",
        "6 | -11; 5 | -1 | -11 | constant; 0 | | 7; 4 | -1 | | constant",  # out of order
        "0 | 0\n0 | 7\n4 | -1\n5 | -1\n5 | -11\n6 | -11\n6 | 0",  # a line through points, closed at both ends
        "0 | 0 | 7; 4 | -1 | -1 | constant; 5 | | -11 | constant; 6 | | 0",
        "0 | | 7; 4 | -1; 4.97 | -1; 5.03 | -11; 6 | -11",  # a jump as a steep line
        "0 | | 7.2; 3.95 | -0.8; 5.05 | -1.2 | -10.8; 6 | -11.2",  # just within every tolerance
        "0 | | 7; 0.05 | 6.9; 1 | 5; 3.5 | 0; 4 | -1; 4.5 | -1; 5 | -1 | -11; 6 | -11",  # extra points
        "0 | | 7,0; 4,0 | -1; 5 | -2/2 | -11; 6 | -11",
    ],
)
def test_every_way_to_draw_the_right_diagram_is_right(span, typed):
    assert marked(span, {"V": typed})["V"].verdict == "correct"


@pytest.mark.parametrize(
    ("part", "typed", "credit", "hint"),
    [
        # Values: 3 of 5, and a jump that is missing. The last stretch is level, and the lowest value is wrong.
        (
            "V",
            "0 | | 7; 4 | -1; 5 | -1; 6 | -1",
            0.4 * 3 / 5 + 0.2 + 0.2 / 2,
            "At 5 m: a jump is missing. A point load makes the shear force jump",
        ),
        ("V", SHEAR.replace("straight", "curved+"), 1 - 0.2 / 3, "From 0 m to 4 m: under a uniform load"),
        # One value in five, and one of the two extremes.
        ("V", SHEAR.replace("7", "7.3"), 1 - 0.4 / 5 - 0.2 / 2, "At 0 m: check the value. Next to an end"),
        # A jump that is 2% of the length out of place loses one more check of the values.
        ("V", SHEAR.replace("5 |", "5.12 |"), 1 - 0.4 / 6, "At 5 m: your point is near this place, but not at it"),
        # The moment has no jumps, so the other aspects share the credit.
        ("M", MOMENT.replace("curved+", "curved-"), 1 - 0.2 / 3 / 0.8, "From 0 m to 4 m: the curve bows the wrong way"),
        ("M", MOMENT.replace("3.5 | 12.25 | | curved+; ", ""), 0.6 / 0.8, "the moment peaks where the shear force"),
        (
            "M",
            MOMENT.replace("5 | 11 | ", "5 | 11 | 9"),
            0.4 / 2 + 0.2 + 0.2,
            "At 5 m: the moment jumps only at a couple",
        ),
        ("M", MOMENT.replace("6 | 0", "6 | 2"), (0.4 * 2 / 3 + 0.4) / 0.8, "free to turn carries no moment"),
        ("V", "0 | | -7; 4 | 1; 5 | 1 | 11; 6 | 11", 0.5, "opposite sign convention"),
        (
            "M",
            "0 | | 0 | curved-; 3.5 | -12.25 | | curved-; 4 | -12; 5 | -11; 6 | 0",
            0.5,
            "a sagging moment is positive",
        ),
        # Cut short: the first two values, the first shape and the highest value.
        ("V", "0 | | 7; 4 | -1; 5 | ; | 3", 0.4 * 2 / 5 + 0.2 / 3 + 0.2 / 2, "At 5 m: a jump is missing"),
        ("V", "0 | | 0 | constant; 4 | 0 | | constant; 5 | 0 | | constant; 6 | 0", 0, ""),
        ("M", "0 | | 0; 6 | 0", 0, "At 4 m: a point is missing"),
    ],
)
def test_each_fault_costs_its_share_and_is_named(span, part, typed, credit, hint):
    judged = marked(span, {part: typed})[part]
    assert (judged.verdict, judged.credit) == ("incorrect", pytest.approx(credit, abs=1e-4))
    assert hint in judged.hint.replace("\xa0", " ")
    assert not any(value in judged.remarks() for value in ("3.5", "12", "11", "7"))


def test_padding_a_wrong_drawing_with_right_points_earns_nothing(span):
    wrong = SHEAR.replace("-11", "-5")
    padded = wrong + "".join(f"; {x} | {7 - 2 * x}" for x in (0.5, 1, 1.5, 2, 2.5, 3))
    assert marked(span, {"V": padded})["V"].credit == marked(span, {"V": wrong})["V"].credit < 1


def test_a_rounded_place_on_a_steep_stretch_excuses_a_value_but_not_a_jump():
    # 40 kN/m from 5 m to 5.25 m of a cantilever, so the shear at 5.125 m is 5 kN.
    loads = '[{ kind = "distributed", from = "5 [m]", to = "5.25 [m]", value = "40 [kN/m]" }]'
    beam = (
        f'[model.beam]\nkind = "beam"\nlength = "6 [m]"\nsupports = [{{ kind = "fixed", at = "0" }}]\nloads = {loads}'
    )
    drawn, shear = instance(beam, *DIAGRAMS), "0 | | 10; 5 | 10; 5.25 | 0; 6 | 0; 5.14 | 5 | "
    assert [marked(drawn, {"V": shear + right})["V"].verdict for right in ("5", "4.3")] == ["correct", "incorrect"]


def test_a_spike_between_two_close_points_is_seen(span):
    assert marked(span, {"V": SHEAR + "; 3.96 | -1; 3.98 | 40"})["V"].verdict == "incorrect"


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ("12 kN", "This is not a drawing"),
        ('{"points": [[0, 7]]}', "This is not a drawing"),
        ("|;|", "This is not a drawing"),
        ("0 | 1 | 2 | straight | 5; 6 | 1", "This is not a drawing"),
        ("0 | | 7", "two places"),
        ("0 | | 7; 7 | 1", "The point at 7 lies beyond the ends"),
        ("0 | | 7 kN*m; 6 | 1", "The point at 0: "),
        ("0 | | nan; 6 | 1", "The point at 0: "),
        ("0 | | 1e90; 6 | 1", "too large"),
        ("0 | | 7 | curved; 6 | 1", "The shape must be one of"),
        ("; ".join(f"{n / 10} | 1" for n in range(41)), "more than 40 points"),
        (SHEAR + " " * 4000, "longer than 4000"),
    ],
    ids=range(12),
)
def test_a_malformed_or_oversized_drawing_is_unreadable(span, typed, why):
    judged = marked(span, {"V": typed})["V"]
    assert judged.verdict == "unreadable"
    assert why in judged.feedback


def test_commas_are_read_as_the_course_reads_them(span):
    typed = {"V": SHEAR.replace("7", "7,000")}
    assert mark(span, Sheet(typed, True), MarkingSettings())["V"].verdict == "correct"
    assert "thousand" in mark(span, Sheet(typed), MarkingSettings())["V"].feedback


def test_the_same_drawing_in_another_spelling_is_the_same_attempt(span):
    same = "0 m | | 7000 N | straight; 4 | -1 | -1 | constant; 5 | | -11 | constant; 6 |"
    one, other, third = (marked(span, {"V": text})["V"] for text in (SHEAR, same, SHEAR.replace("7", "8")))
    assert one.fingerprint == other.fingerprint != third.fingerprint


# With R_A = 6 kN, the shear from the left is 6, −2, −12, and the moment peaks at 3 m.
OWN_SHEAR = "0 | | 6; 4 | -2; 5 | -2 | -12; 6 | -12"
OWN_MOMENT = "0 | | 0 | curved+; 3 | 9 | | curved+; 4 | 8; 5 | 6; 6 | {}"


@pytest.mark.parametrize("end", ["-6", "0"], ids=["left open", "closed"])
def test_diagrams_that_follow_from_wrong_reactions_are_carried(span, end):
    typed = {"V": OWN_SHEAR, "M": OWN_MOMENT.format(end)}
    judged = marked(span, typed, earlier=[{"R_A": "6 kN"}])
    # Its shapes and its jump are right anyway, and the rest earns half.
    assert (judged["V"].verdict, judged["V"].credit) == ("carried", pytest.approx(0.4 + 0.6 / 2))
    assert judged["M"].verdict == "carried"
    assert marked(span, typed | {"R_A": "6 kN"}, carried_credit=0)["V"].credit == pytest.approx(0.4)
    for reaction in ("7 kN", "5 kN", "0"):
        assert marked(span, {"R_A": reaction, "V": OWN_SHEAR})["V"].verdict == "incorrect"
    assert marked(span, {"R_A": "6 kN", "V": SHEAR})["V"].verdict == "correct"


def test_a_student_may_work_from_the_right_or_from_both_ends(span):
    for typed in ("0 | | 5; 4 | -3; 5 | -3 | -13; 6 | -13", "0 | | 6; 4 | -2; 5 | -2 | -13; 6 | -13"):
        assert marked(span, {"R_A": "6 kN", "R_B": "13 kN", "V": typed})["V"].verdict == "carried"


def test_a_diagram_that_follows_from_an_accepted_reaction_is_correct(span):
    typed = {"M": "0 | | 0 | curved+; 3.53 | 12.46 | | curved+; 4 | 12.24; 5 | 11.3; 6 | 0"}
    assert marked(span, typed)["M"].verdict == "incorrect"
    assert marked(span, typed | {"R_A": "7.06 kN"})["M"].verdict == "correct"


@pytest.mark.parametrize(
    ("shear", "moment"),
    [
        # The point load is forgotten.
        ("0 | | 7; 2 | 3; 4 | -1; 6 | -1", "0 | | 0 | curved+; 3.5 | 12.25 | | curved+; 4 | 12; 6 | 10"),
        # The uniform load is drawn as its resultant.
        ("0 | | 7 | constant; 2 | | -1 | constant; 5 | | -11 | constant; 6 |", "0 | | 0; 2 | 14; 5 | 11; 6 | 0"),
        # Both are in the opposite convention.
        ("0 | | -7; 4 | 1; 5 | 1 | 11; 6 | 11", "0 | | 0 | curved-; 3.5 | -12.25 | | curved-; 4 | -12; 5 | -11; 6 | 0"),
    ],
)
def test_a_moment_diagram_that_follows_from_the_students_shear_is_carried(span, shear, moment):
    judged = marked(span, {"V": shear, "M": moment})["M"]
    assert judged.verdict == "carried"
    assert 0.5 <= judged.credit < 1
    assert marked(span, {"V": SHEAR, "M": moment})["M"].verdict == "incorrect"


def test_nothing_carries_from_a_shear_diagram_that_earned_nothing(span):
    judged = marked(span, {"V": "0 | | 1; 6 | 1", "M": "0 | | 0; 6 | 6"})
    assert [(judged[part].verdict, judged[part].credit) for part in "VM"] == [("incorrect", 0)] * 2


def test_little_carries_from_a_shear_diagram_that_earned_little(span):
    # One value of five and one extreme of two make 0.18, which is that share of 0.4 of the carried half.
    judged = marked(span, {"V": "0 | | 7; 6 | 7", "M": "0 | | 0; 6 | 42"})
    assert (judged["V"].credit, judged["M"].credit) == pytest.approx((0.18, 0.18 / 0.4 / 2))


def test_a_wrong_shear_diagram_never_makes_a_right_stretch_a_fault(span):
    shear = "0 | | 6; 4 | -2; 5 | -2 | -12; 6 | -9"
    hint = marked(span, {"V": shear, "M": OWN_MOMENT.format(-4.5).replace("3 | 9", "3 | 8.2")})["M"].hint
    assert "peaks" in hint
    assert "curved" not in hint


def test_a_wall_s_couple_and_an_applied_one_carry_too():
    # Fixed at the left, with 8 kN·m clockwise at 1 m and 5 kN at 3 m: M runs −23, −18 | −10, 0.
    beam = """
    [model.beam]
    kind = "beam"
    length = "3 [m]"
    supports = [{ kind = "fixed", at = "0" }]
    loads = [{ kind = "couple", at = "1 [m]", value = "8 [kN*m]" }, { kind = "point", at = "3 [m]", value = "5 [kN]" }]
    """
    drawn = instance(beam, step("M_A", "23 [kN*m]", "kN*m", sign="any"), *DIAGRAMS)

    def moment(text, **earlier):
        return marked(drawn, earlier | {"M": text})["M"]

    assert marked(drawn, {"V": "0 | | 5 | constant; 3 |"})["V"].verdict == "correct"  # no point at the couple
    assert moment("0 | | -23; 1 | -18 | -10; 3 | 0").verdict == "correct"
    assert moment("0 | | -15; 1 | -10 | -2; 3 | 8", M_A="15 kN*m").verdict == "carried"
    assert moment("0 | | -15; 1 | -11 | -3; 3 | 5", M_A="15 kN*m", V="0 | | 4; 3 | 4").verdict == "carried"
    assert "A couple makes the moment jump" in moment("0 | | -23; 1 | -18; 3 | 0").hint


def test_axial_force_in_an_upright_bar_with_a_shoulder():
    # Hung from the top: 30 kN down at the foot and 50 kN up at 1 m, so −20 kN above that and 30 kN below.
    bar = """
    [model.bar]
    kind = "bar"
    runs = "down"
    fixed = "top"
    segments = [{ length = "2 [m]", diameter = "40 [mm]" }, { length = "1 [m]", diameter = "30 [mm]" }]
    loads = [{ at = "1 [m]", value = "-50 [kN]" }, { at = "3 [m]", value = "30 [kN]" }]
    """
    drawn = instance(bar, step("R", "20 [kN]", "kN"), drawn_step("N", "bar", "force"))
    assert "top end on the left" in parts(drawn)[1].prompt.guide.plain
    assert marked(drawn, {"N": "0 | | 20 kN C | constant; 1 | | 30 kN T | constant; 3 |"})["N"].verdict == "correct"
    assert marked(drawn, {"R": "25 kN", "N": "0 | | -25; 1 | -25 | 25; 3 | 25"})["N"].verdict == "carried"
    stepped = marked(drawn, {"N": "0 | | -20; 1 | -20 | 30; 2 | 30 | 53; 3 | 53"})["N"]
    assert "A change of section makes no difference" in stepped.hint


def test_torque_follows_the_students_own_applied_torque():
    shaft = """
    [model.shaft]
    kind = "shaft"
    fixed = "left"
    segments = [{ length = "2 [m]", diameter = "40 [mm]" }]
    torques = [{ at = "1 [m]", value = "T_B" }, { at = "2 [m]", value = "-100 [N*m]" }]
    """
    drawn = instance(shaft, step("T_B", "400 [N*m]", "N*m"), drawn_step("T", "shaft", "torque"))
    assert marked(drawn, {"T": "0 | | 300; 1 | 300 | -100; 2 | -100"})["T"].verdict == "correct"
    assert marked(drawn, {"T_B": "600 N*m", "T": "0 | | 500; 1 | 500 | -100; 2 | -100"})["T"].verdict == "carried"


def test_the_axes_are_the_same_whatever_the_key():
    def axes(supports):
        beam = f"""
        [model.beam]
        kind = "beam"
        length = "6 [m]"
        supports = {supports}
        loads = [{{ kind = "point", at = "2 [m]", value = "P" }}]
        figure = false
        """
        drawn = instance(beam, *DIAGRAMS, given='P = "37 kN"')
        return [json.loads(part.prompt.axes.settings) for part in parts(drawn)]

    assert axes('[{ kind = "fixed", at = "0" }]') == axes(
        '[{ kind = "pin", at = "4 [m]" }, { kind = "pin", at = "5 [m]" }]'
    )


def test_a_solution_draws_each_diagram_once(span):
    worked = solution(span)
    assert [step.figure.plots for step in worked.steps if step.figure] == ["shear force", "bending moment"]
    assert [type(shown).__name__ for shown in worked.working] == ["Derivation"]


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ((SPAN, drawn_step("V", "bean", "shear")), 'no model "bean" .did you mean "beam"'),
        ((SPAN, drawn_step("V", "beam", "torque")), "a shaft has torque"),
        ((SPAN, drawn_step("V", "beam", "slope")), "quantity: must be"),
        ((SPAN, drawn_step("V", "beam", "shear", unit="MPa")), "unit: must be a force"),
        ((SPAN, drawn_step("V", "beam", "shear", tolerance="0%")), "tolerance: must be from"),
        ((SPAN, *DIAGRAMS, step("y", "2 * V", "kN")), "has no one value"),
        ((SPAN.replace("5 [m]", "a"), step("a", "5 [m]", "m"), *DIAGRAMS), "which the axes would give away"),
        ((SPAN.replace("10 [kN]", "P"), *DIAGRAMS, step("P", "5 [kN]", "kN")), "not worked out yet"),
    ],
)
def test_an_authors_fault_is_named(tables, fault):
    with pytest.raises(ProblemError, match=fault):
        problem(*tables)


def test_places_too_near_to_tell_apart_are_drawn_again():
    file = problem(SPAN.replace("5 [m]", "a"), *DIAGRAMS, given='a = ["4.05 m", "5 m"]')
    assert {str(draw(file, seed).givens["a"].digits) for seed in range(8)} == {"5"}
