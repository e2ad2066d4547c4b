"""Any quantity, written in any supported style, reads back to its value."""

import re
from decimal import Decimal
from math import pi
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bank.units.unit import parse_unit
from grading.reading.answer import read_answer
from grading.reading.formula import read_formula
from grading.reading.text import UnreadableError

LBF, INCH, KGF = 4.4482216152605, 0.0254, 9.80665
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}

FORCES = {"N": 1, "newtons": 1, "kN": 1e3, "KN": 1e3, "kn": 1e3, "kilonewton": 1e3, "MN": 1e6, "kgf": KGF}
FORCES |= {"lb": LBF, "lbs": LBF, "lbf": LBF, "pounds": LBF, "kip": 1e3 * LBF, "KIPS": 1e3 * LBF, "k": 1e3 * LBF}
LENGTHS = {"m": 1, "metres": 1, "meter": 1, "mm": 1e-3, "MM": 1e-3, "millimetre": 1e-3, "cm": 1e-2}
LENGTHS |= {"in": INCH, "in.": INCH, "inches": INCH, "ft": 12 * INCH, "feet": 12 * INCH}
NAMED = {
    "Pa": {"MPa": 1e6, "Mpa": 1e6, "mpa": 1e6, "GPA": 1e9, "kilopascals": 1e3, "ksi": 1e3 * LBF / INCH**2, "bar": 1e5}
    | {"PSI": LBF / INCH**2, "psf": LBF / (12 * INCH) ** 2, "kg/cm²": 1e4 * KGF, "t/m2": 1e3 * KGF},
    "rad": {"deg": pi / 180, "°": pi / 180, "º": pi / 180, "degrees": pi / 180, "rads": 1, "mrad": 1e-3},
    "rpm": {"RPM": pi / 30, "rev/min": pi / 30, "min⁻¹": pi / 30, "rad/sec": 1, "Hz": 2 * pi, "rps": 2 * pi},
    "K": {"°C": 1, "℃": 1, "deg C": 1, "kelvin": 1, "°F": 5 / 9, "degrees F": 5 / 9},
    "": {"µε": 1e-6, "μm/m": 1e-6, "µin/in": 1e-6, "micro-strain": 1e-6, "%": 1e-2, "mm/mm": 1, "in./in.": 1},
}


@st.composite
def units(draw):
    """A part's unit, what is typed, and its size in SI."""
    (force, newtons), (length, metres) = (draw(st.sampled_from(sorted(table.items()))) for table in (FORCES, LENGTHS))

    def raised(power):
        form = draw(st.sampled_from(["^{}", "**{}", "^({})", "{}", "raised"]))
        return length + (str(power).translate(RAISED) if form == "raised" else form.format(power))

    times, over = (
        draw(st.sampled_from(["*", "·", "⋅", "-", " ", ".", " x ", " × "])),
        draw(st.sampled_from(["/", " / ", " per "])),
    )
    usual = draw(st.sampled_from(sorted(NAMED)))
    return draw(
        st.sampled_from(
            [
                ("N", force, newtons),
                ("m", length, metres),
                ("m^4", raised(4), metres**4),
                ("N*m", force + times + length, newtons * metres),
                ("N*m", length + times + force, newtons * metres),
                ("N/m", force + over + length, newtons / metres),
                ("Pa", force + over + raised(2), newtons / metres**2),
                ("Pa", f"{force} {raised(-2)}", newtons / metres**2),
                (usual, *draw(st.sampled_from(sorted(NAMED[usual].items())))),
            ]
        )
    )


@st.composite
def numerals(draw, decimal_comma):
    whole, decimals = draw(st.integers(0, 10**8)), draw(st.text("0123456789", max_size=4))
    group, mark = draw(
        st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("\u202f", "."), ("’", "."), ("", ",")])
    )
    text = f"{whole:,}".replace(",", group) + (mark + decimals if decimals else "")
    # One comma or point before three digits is read by a rule of its own, tested below.
    if re.fullmatch(r"[1-9]\d*,\d{3}", text) and (mark == ",") != decimal_comma:
        text = f"{whole}.{decimals}0"
    if re.fullmatch(r"\d+\.\d{3}", text) and group == ".":
        text += ",0"
    value = Decimal(f"{whole}.{decimals}0")
    if power := draw(st.integers(-9, 9) | st.just(0)):
        # Before a power of ten, a comma that could group thousands is refused.
        if not decimal_comma and re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            text += ".0"
        forms = ["e{}", "E{:+03}", " e{}", "x10^{}", " X 10^({})", "*10**{}", "·10^{}", "(10^{})", " \\times 10^{{{}}}"]
        forms += [" times ten to the {}", "×10" + str(power).translate(RAISED)]
        text, value = text + draw(st.sampled_from(forms)).format(power), value.scaleb(power)
    return text, float(value)


@settings(max_examples=1200, derandomize=True, deadline=None)
@given(st.data(), st.booleans(), units())
def test_a_quantity_in_any_style_reads_back(data, decimal_comma, unit):
    def one_of(*options):
        return data.draw(st.sampled_from(options))

    (digits, value), (usual, spelled, size) = data.draw(numerals(decimal_comma)), unit
    if one_of(False, False, True):
        digits = digits.translate(WIDE)
    minus, sense = one_of(("", ""), ("", " (T)"), ("", " compression"), *((dash, "") for dash in "-−–—‑－"))
    lead, gap = one_of("", "σ_1 = ", "≈", "F2 ≈ ", "about ", "\u200e"), one_of(" ", "", "\xa0", "\u200b ")
    typed = lead + minus + digits + gap + spelled + sense + one_of("", ".", " ", "\u202c")
    negative = minus or "comp" in sense
    read = read_answer(typed, parse_unit(usual), "tension", decimal_comma)
    assert read.value == pytest.approx(value * size * (-1 if negative else 1), rel=1e-12, abs=0)


@settings(derandomize=True, deadline=None)
@given(st.integers(0, 99), st.integers(0, 11), st.sampled_from([(1, 2, "½"), (3, 4, "¾"), (5, 8, "⅝")]), st.data())
def test_feet_and_inches_read_back(feet, inches, fraction, data):
    above, below, character = fraction
    part = data.draw(st.sampled_from([f" {above}/{below}", f"-{above}/{below}", character, f" {character}"]))
    form = data.draw(
        st.sampled_from(["{}'-{}\"", "{}′ {}″", "{} ft {} in", "{} feet and {} inches", "{}'{}''", "{}'{}"])
    )
    read = read_answer(form.format(feet, f"{inches}{part}"), parse_unit("m"))
    assert read.value == pytest.approx((12 * feet + inches + above / below) * INCH)


@pytest.mark.parametrize(
    ("typed", "decimal_comma", "value", "note"),
    [
        ("2,728", False, 2728, "comma was taken to group thousands"),
        ("0,728", False, 0.728, "comma was taken as the decimal mark"),
        ("2,728", True, 2.728, "comma was taken as the decimal mark"),
        ("2.728", True, 2.728, "point was taken as the decimal mark"),
        ("1234,567", True, 1234.567, "comma was taken as the decimal mark"),
    ],
)
def test_a_guess_at_a_comma_is_always_told(typed, decimal_comma, value, note):
    read = read_answer(typed, parse_unit(""), decimal_comma=decimal_comma)
    assert (read.value, note in read.note) == (value, True)


PAGE = (Path(__file__).parents[2] / "docs" / "answers.md").read_text(encoding="utf-8")
NUMBERS, FORMULAS = (
    [(typed, shown) for row, shown in re.findall(r"\| (`.*`) \| (.*) \|", part) for typed in re.findall("`(.*?)`", row)]
    for part in re.sub(r"(?s)\| Instead of.*?\n\n", "", PAGE).split("## Formulas")
)


@pytest.mark.parametrize(("typed", "shown"), NUMBERS)
def test_the_numbers_on_the_students_page(typed, shown):
    unit = "deg" if shown.endswith("°") else shown.split()[-1]
    assert str(read_answer(typed, parse_unit(unit), "tension")).replace("\xa0", " ") == shown


@pytest.mark.parametrize(
    ("doubtful", "clear"), re.findall(r"\| (`.*) \| (`.*`) \|\n", PAGE.split("| Instead of")[1].split("\n\n")[0] + "\n")
)
def test_the_doubts_on_the_students_page(doubtful, clear):
    unit = parse_unit(next((name for name in ("kN", "MPa") if name in clear), ""))
    for typed in re.findall("`(.*?)`", doubtful):
        with pytest.raises(UnreadableError):
            read_answer(typed, unit)
    assert all(read_answer(typed, unit).value for typed in re.findall("`(.*?)`", clear))


@pytest.mark.parametrize(("typed", "shown"), FORMULAS)
def test_the_formulas_on_the_students_page(typed, shown):
    symbols = {"P": "N", "L": "m", "E": "Pa", "I": "m^4", "theta": "deg", "w_0": "N/m", "x": "m"}
    symbols = {name: parse_unit(unit) for name, unit in symbols.items()}
    assert str(read_formula(typed, symbols, parse_unit("m"), in_units=False)) == shown
