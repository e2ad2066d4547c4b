import json
from math import pi
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bank.units.unit import parse_unit
from grading.reading.answer import read_answer
from grading.reading.text import UnreadableError
from tests.problems import instance, marked, step

# Model-labelled: a key, what is typed, and the verdict at 1%.
SAMPLE = [
    row
    for name in ("typed_answers.json", "typed_answers_2.json")
    for row in json.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))
]
# Where the sample allows a refusal, the words with which it must name the doubt.
DOUBTS = {"division-by-power-of-ten": "under the division", "comma-in-mantissa": "decimals or group thousands"}
LBF, INCH = 4.4482216152605, 0.0254


@pytest.mark.parametrize("row", SAMPLE, ids=lambda row: ascii(row["typed"]))
def test_the_sample_of_typed_answers(row):
    unit = row["key"].partition(" ")[2]
    drawn = instance(step("x", "key", unit, sign=row.get("sign")), given=f'key = "{row["key"]}"')
    judgement = marked(drawn, {"x": row["typed"]})["x"]
    if row.get("or_refused") and judgement.verdict == "unreadable":
        assert DOUBTS[row["kind"]] in judgement.feedback
    else:
        assert judgement.verdict == row["verdict"]


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        (".5", 0.5),
        ("5.", 5),
        ("0,125", 0.125),
        ("1,25", 1.25),
        ("1,234,567.8", 1234567.8),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("1'234.5", 1234.5),
        ("1 234,567", 1234.567),
        ("0.000 243", 0.000243),
        ("0.125 10^3", 125),
        ("2.5(10^3)", 2500),
        ("2.5(10)^-3", 0.0025),
        ("2,5·10⁻³", 0.0025),
        ("2.5 X 10**(−3)", 0.0025),
        ("2.5E+03", 2500),
        ("1½", 1.5),
        ("−2¾", -2.75),
        ("1¹⁄₁₆", 1.0625),
        ("1-1/2", 1.5),
        ("3 - 1/2", 2.5),
        ("-2^2", -4),
        ("2π", 2 * pi),
        ("(1 + 2) / 4", 0.75),
        ("3√4", 6),
        ("１２．５", 12.5),
        ("n ≈ 1.5.", 1.5),
        ("about 3", 3),
        ("σ_1 = –4", -4),
        ("FS: 3.49", 3.49),
        ("1,2345,6789", 123456789),
        ("١٢٫٥", 12.5),
        ("7,28.10^3", 7280),
        ("2.5×10⁻3", 0.0025),
        ("2.5ᴇ⁻3", 0.0025),
        ("minus 2 times ten to the minus 3", -0.002),
        ("1.2 million", 1.2e6),
        ("1 and 1/2", 1.5),
        ("zero", 0),
    ],
)
def test_numbers(typed, value):
    assert read_answer(typed, parse_unit("")).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("typed", "usual", "si"),
    [
        ("2 N mm-2", "MPa", 2e6),
        ("2 N·mm⁻²", "MPa", 2e6),
        ("2 N/(mm^2)", "MPa", 2e6),
        ("2 N/sq.mm", "MPa", 2e6),
        ("2 newtons per square millimetre", "MPa", 2e6),
        ("2 Mega Pascals", "MPa", 2e6),
        ("2 (MPa)", "MPa", 2e6),
        ("2 kg/cm²", "MPa", 196133),
        ("2 lb/in.2", "MPa", 2 * LBF / INCH**2),
        ("2 p.s.i.", "MPa", 2 * LBF / INCH**2),
        ("2 K", "kN", 2000 * LBF),
        ("2 k-ft", "N*m", 24000 * LBF * INCH),
        ("2 inlbs", "N*m", 2 * LBF * INCH),
        ("2 foot-pounds", "N*m", 24 * LBF * INCH),
        ("2 klf", "kN/m", 2000 * LBF / (12 * INCH)),
        ("2 MM", "m", 0.002),
        ("2 µm", "m", 2e-6),
        ("5'-6 1/2\"", "m", 66.5 * INCH),
        ("-1 ft 6 in", "m", -18 * INCH),
        ("-10°30'36\"", "deg", -10.51 * pi / 180),
        ("60 r/min", "rad/s", 2 * pi),
        ("1 Hz", "rpm", 2 * pi),
        ("3 Hz", "1/s", 3),
        ("9 degrees Fahrenheit", "K", 5),
        ("12e-6 /°C", "1/K", 12e-6),
        ("2.500 1/K", "1/K", 2.5),
        ("2 × 10^-6 1/K", "1/K", 2e-6),
        ("0.002 rad", "", 0.002),
        ("2 mm/m", "", 0.002),
        ("243e-6", "microstrain", 243e-6),
        ("64 МПа", "MPa", 64e6),
        ("64 MPa (3 s.f.)", "MPa", 64e6),
        ("2 kg force", "N", 19.6133),
        ("30⁰", "deg", pi / 6),
        ("22°30", "deg", pi / 8),
        ("40 oC", "K", 40),
        ("64 M Pa", "MPa", 64e6),
        ("(64 MPa)", "MPa", 64e6),
        ("2 N/(mm)^2", "MPa", 2e6),
        ("2 kp/mm²", "MPa", 19613300),
        ("2 Mp·m", "N*m", 19613.3),
        ("2 kg-m", "N*m", 19.6133),
        ("2 PS", "W", 1470.9975),
        ("2'k", "N*m", 24000 * LBF * INCH),
        ("2 #/ft", "N/m", 2 * LBF / (12 * INCH)),
        ("2 kN/m run", "N/m", 2000),
        ("2 short tons", "kN", 4000 * LBF),
        ("Ø25 mm", "m", 0.025),
        ("5 cms", "m", 0.05),
        ("3 mm 4", "m^4", 3e-12),
        ("3 mm^4 x 10^6", "m^4", 3e-6),
        ("60 U/min", "rpm", 2 * pi),
    ],
)
def test_units(typed, usual, si):
    assert read_answer(typed, parse_unit(usual)).value == pytest.approx(si)


@pytest.mark.parametrize(
    ("typed", "usual", "cause"),
    [
        ("5 mm", "mm^2", "read as mm, which measures a length, but this part asks for an area"),
        ("5 MM2", "mm^3", "measures an area"),
        ("5 MN", "N*m", "MN, which measures a force"),
        ("5 kNs m s", "kN", "could not be read as the unit of a force"),
        ("5 mn", "kN", "could mean"),
        ("5 kg", "kN", "measures a mass"),
        ("5 tons", "kN", "could be short, long or metric"),
        ("5 bananas", "kN", '"bananas" is not a unit'),
        ("5 N/", "kN", "could not be read"),
        ("5 kN up", "kN", "direction by the sign"),
        ("5 kN (C)", "kN", "takes a sign"),
        ("5 6 kN", "kN", "one number"),
        ("5 kN = 500 N", "kN", "one number"),
        ("7.28x107 Pa", "MPa", "two ways"),
        ("7.28*10e7 Pa", "MPa", "two ways"),
        ("5.10^3 Pa", "MPa", "two ways"),
        ("37.8 kN (-)", "kN", "sign before the number"),
        ("1 - 3/8 in", "m", "mixed number or arithmetic"),
        ("1.3/8 in", "m", "mixed number or arithmetic"),
        ("1' - 5 - 7/8\"", "m", "mixed number or arithmetic"),
        ("3.8 t", "kN", "is a mass"),
        ("72-73 MPa", "MPa", "range"),
        ("20 cos(30) kN", "kN", 'value of "cos"'),
        ("25 1/s", "rpm", "radians or revolutions"),
        ("1'200", "m", "unit is missing"),
        ("72·8 MPa", "MPa", "raised dot"),
        ("1234,567 N", "kN", "could group thousands"),
        ("1/2pi", "", "add brackets"),
        ("5 ft 13 in", "m", "below 12"),
        ("243", "microstrain", "add the unit"),
        ("0.35", "%", "add the unit"),
        ("(" * 11 + "1" + ")" * 11, "", "nests"),
        ("1" * 201, "", "longer than 200"),
    ],
)
def test_a_doubtful_answer_is_unreadable_and_says_why(typed, usual, cause):
    with pytest.raises(UnreadableError, match=cause) as refusal:
        read_answer(typed, parse_unit(usual))
    assert "looks like 12.5" in str(refusal.value)


@pytest.mark.parametrize(
    "typed", ["5kNC", "5 (C) kN", "compression = 5 kN", "F (C): 5 kN", "5 kN in compression", "5 kN - comp.", "-5 kN C"]
)
def test_compression_is_negative(typed):
    assert read_answer(typed, parse_unit("kN"), "tension").value == -5000


def test_a_guessed_comma_is_reported():
    assert "group thousands" in read_answer("1,500 N", parse_unit("kN")).note


PIECES = [
    *"0123456789.,eE+-*/^() '\"°%²⁻½×√π=",
    "10",
    "kN",
    "m",
    "Pa",
    "ft",
    "in",
    "T",
    "C",
    "per",
    "sq",
    "sqrt",
]


@settings(max_examples=1500, derandomize=True, deadline=None)
@given(
    st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join),
    st.sampled_from(["", "kN*m", "m", "deg"]),
)
def test_any_text_is_read_or_refused(typed, usual):
    drawn = instance(step("x", f"1 [{usual}]", usual, sign="tension"))
    judgement = marked(drawn, {"x": typed})["x"]
    assert judgement.verdict in ("blank", "unreadable") or judgement.read_as
