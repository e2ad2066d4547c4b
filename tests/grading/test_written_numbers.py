"""Numbers as students write and paste them, with labels, working and remarks. The cases are model-labelled."""

from math import pi

import pytest

from bank.units.unit import parse_unit
from grading.reading.answer import read_answer
from grading.reading.text import UnreadableError
from tests.problems import instance, step, verdicts

# For each part (its unit and sign) and value in SI, the texts that mean it, with ¦ or a new line between them.
READ = {
    ("MPa", None, 72.8e6): r"""
        Ans:- 72.8 MPa ¦ Ans :- 72.8 MPa ¦ Answer:– 72.8 MPa ¦ Ans:- σ = 72.8 MPa ¦ Stress:- 72.8 N/mm2
        Ans. 72.8 MPa ¦ ANS 72.8 MPa ¦ Ans.72.8MPa ¦ Ans => 72.8 MPa ¦ Ans -> 72.8 MPa ¦ Rpta. 72,8 MPa ¦ 答：72.8 MPa
        a) 72.8 MPa ¦ (b) 72.8 MPa ¦ (c) 72.8 MPa ¦ ii. 72.8 MPa ¦ 1) 72.8 MPa ¦ 2b) 72.8 MPa ¦ Part (a): 72.8 MPa
        Q3. 72.8 MPa ¦ a) σ = 72.8 MPa ¦ Ans: a) 72.8 MPa ¦ Problem 3.2: 72.8 MPa ¦ • 72.8 MPa ¦ ∴ σ = 72.8 MPa
        The stress is 72.8 MPa ¦ Max shear stress 72.8 MPa ¦ Therefore, the stress is about 72.8 MPa.
        σ at 1000 mm = 72.8 MPa ¦ σ_1000 = 72.8 MPa ¦ 145.6x10^3/2 kPa
        Stress in bar 1 = 72.8 MPa ¦ Stress in bar = 72.8 MPa ¦ σ(x=2) = 72.8 MPa ¦ σ1:72.8 MPa ¦ σ_1,2 = 72.8 MPa
        σ [MPa] = 72.8 ¦ σ (N/mm²) = 72.8 ¦ Stress in MPa: 72.8 ¦ σ (in kPa) = 72800 ¦ σ (MPa) = 72.8 N/mm2
        σ = P/A = 72.8 MPa ¦ 50000/687 = 72.8 MPa ¦ σ = 50/687 = 72.8 MPa ¦ σ = 50 kN / 687 mm² ≈ 72.8 MPa
        σ = 4P/(πd²) = 4(50000)/(π(29.57)^2) = 72.8 MPa ¦ σ = 145.6 MPa/2 = 72.8 MPa ¦ 72.78 MPa ≈ 72.8 MPa
        σ = 100 MPa - 27.2 MPa = 72.8 MPa ¦ σ = 50×10^3/A = 72.8 MPa ¦ P/A => 72.8 MPa ¦ 10.56 ksi = 72.8 MPa
        P = 50 kN, so σ = 72.8 MPa ¦ 72.8 MPa (10.56 ksi) ¦ 72.8 MPa or 72800 kPa ¦ 72.8 N/mm2 (= 72.8 MPa)
        **72.8 MPa** ¦ **72.8** MPa ¦ 72.8 **MPa** ¦ *72.8 MPa* ¦ __72.8 MPa__ ¦ `72.8 MPa` ¦ **Answer:** 72.8 MPa
        σ = **72.8 N/mm**2** ¦ ### 72.8 MPa ¦ 72.8 N/mm<sup>2</sup> ¦ <b>72.8</b>&nbsp;MPa ¦ **σ ≈ 72.8 MPa**.
        $72.8$ MPa ¦ $$\boxed{72.8\ \text{MPa}}$$ ¦ \[ \sigma_{\text{max}} = 72{,}8~\mathrm{MPa} \]
        \SI{72.8}{\mega\pascal}
        7.28 \times 10^{7} \, \text{Pa} ¦ 72.8\,\frac{\text{N}}{\text{mm}^2} ¦ 72\,800\;\mathrm{kPa}
        \mathbf{72.8} \text{ MPa}
        \sigma = \frac{P}{A} = \frac{50000}{687} \approx 72.8\,\text{N/mm}^{2} ¦ \frac{145.6}{2} MPa
        \\(72.8\\,\\text{MPa}\\)
        72.8 N per mm square ¦ 72.8 N/mm square ¦ 72.8 Newton per millimetre square ¦ 72.8 N upon mm sq.
        72,8 N par mm carré
        72,8 Н/мм2 ¦ 72.8兆帕 ¦ 72.8_MPa ¦ 72.8_N/_mm^2 ¦ 72.8M Pa ¦ 728 lakh Pa
        72.8 MPa Ans. ¦ 72.8 MPa (Ans) ¦ 72.8 MPa (max) ¦ 72.8 MPa, maximum ¦ 72.8 MPa approx. ¦ 72.8 MPa ✓
        72.8 MPa (max) Ans ¦ 72.8 MPa at A ¦ 72.8 MPa (to 3 significant figures) ¦ 72.8 MPa --- Ans ¦ |-72.8| MPa
    """,
    (
        "kN",
        None,
        -12e3,
    ): "Ans: -12 kN ¦ Ans:- -12 kN ¦ Ans. -12 kN ¦ a) -12 kN ¦ R = - 12 kN ¦ R=-12 kN ¦ -P/2 = -12 kN",
    ("kN", None, 12e3): """
        Right reaction = 12 kN ¦ V just left of B = 12 kN ¦ R_left = 12 kN ¦ ΣF = 0 => R = 12 kN ¦ R = 0.5 wL = 12 kN
        R = 24 kN cos 60 = 12 kN ¦ (15 + -3) kN ¦ 15 + (-3) kN ¦ Tension = 12 kN ¦ 12千牛 ¦ Force in 1-2 = 12 kN
    """,
    ("kN", "tension", -5770): """
        5.77 kN (Compressive in nature) ¦ 5.77 kN compressive force ¦ 5.77 kN Compression (C) ¦ 5.77 kN (C) Ans.
        5,77 kN Druck ¦ 5,77 kN (compresión) ¦ 5,77 kN en compression ¦ 5,77 кН (сжатие) ¦ 5.77 kN（压） ¦ (C) 5.77 kN
        Druckkraft = 5,77 kN ¦ F_compression = 5.77 kN ¦ -5.77 kN = 5.77 kN (C) ¦ c) -5.77 kN ¦ c) 5.77 kN (C)
        AB is in compression: 5.77 kN ¦ F (tension positive) = -5.77 kN ¦ (C) F = 5.77 kN ¦ F_comp = -5.77 kN
    """,
    ("kN", "tension", 5770): "5.77 kN (Tensile in nature) ¦ 5,77 kN Zug ¦ 5,77 kN (tração) ¦ c) F = 5.77 kN",
    ("kN*m", "any", 1600): r"""
        1.6 kN-m C.W. ¦ 1.6 kNm (A.C.W.) ¦ 1.6 kNm in the clockwise direction ¦ ±1.6 kNm ¦ +/- 1.6 kNm ¦ \pm 1.6 kNm
        M (hogging) = 1.6 kNm ¦ 1.6 kNm ⟳ ¦ M at x = 2 m is 1.6 kNm ¦ 1.6_kN*_m ¦ M(2 m) = 1.6 kNm
    """,
    ("mm", None, 0.0381): r"""
        dia 38.1 mm ¦ Dia. 38.1mm ¦ min diameter 38.1 mm ¦ 38.1 mm (min) ¦ Increase in length = 38.1 mm
        1 1/2 in = 38.1 mm ¦ 1\,\tfrac12 in
        1\frac{1}{2} in ¦ δ at 2 m = 38.1 mm ¦ d (in) = 1.5 ¦ \varnothing 38.1\,\text{mm} ¦ δ for 20 mm rod = 38.1 mm
    """,
    (
        "mm",
        "tension",
        -0.00045,
    ): "0.45 mm shortening ¦ 0.45 mm (contraction) ¦ Shortening = 0.45 mm ¦ Elongation = -0.45 mm",
    ("mm^4", None, 3.142e-6): "3.142(10^6) mm4 ¦ 3.142e6 mm raised to 4 ¦ 3.142(10)<sup>6</sup> mm<sup>4</sup>",
    ("psi", None, 29e6 * 6894.757293168): "29,000e3 psi ¦ 29,000 x 10^3 psi ¦ 29000k psi",
    ("", None, 243e-6): r"""
        ε (µε) = 243 ¦ ε [µm/m] = 243 ¦ microstrain = 243 ¦ ε/µε = 243 ¦ Strain in % = 0.0243 ¦ ε (%) = 0.0243%
        243 \mu\varepsilon ¦ 0.0243\% ¦ 48.6/(2x10^5) ¦ 48.6/2e5 ¦ ε = 48.6/2x10^5 = 2.43e-4 ¦ 0.000243 = 243 µε
        ε (mm/mm) = 243e-6 ¦ 243 µε (0.000243) ¦ 0.000 243 ¦ ε (μ) = 243 ¦ γ (µrad) = 243
    """,
    ("", None, 2.5): r"""
        FOS:- 2.5 ¦ F.O.S 2.5 ¦ 2.5 (no unit) ¦ 2.5 unitless ¦ n = 250/100 = 2.5 ¦ 2.5 (safe) ¦ FS of bar 1 = 2.5
        6.25^(1/2) ¦ 6.25^½ ¦ \sqrt[3]{15.625} ¦ \frac52 ¦ 10/2^2 ¦ 5^2/10 ¦ 5/4*2 ¦ 2.5x10^0 ¦ 0.025(100)
    """,
    ("", None, 0.3): "Poisson's ratio (μ) = 0.3 ¦ μ = 0.3 ¦ ratio (h/s) = 0.3 ¦ n at 50% load = 0.3",
    ("%", None, 0.04): "% error = 4 ¦ Percentage increase = 4 ¦ e (%) = 4",
    ("K", None, 40): r"40^0C ¦ 40^0 C ¦ 40^oC ¦ 40^O C ¦ 40^{\circ}\text{C} ¦ 40⁰C ¦ 40'C ¦ 72^0F ¦ ΔT = 40^(0)C",
    ("K", None, 10): "10^0C ¦ 10⁰C ¦ 1x10^1 °C",
    ("K", None, 4): "4x10^0 °C ¦ 4 × 10^0 K",
    ("1/K", None, 12e-6): "12x10^-6/^0C ¦ 12e-6 /⁰C ¦ 12e-6 per ^oC",
    ("deg", None, 31.72 * pi / 180): r"""
        31.72^0 ¦ 31.72^o ¦ 31.72o ¦ 31°43°12° ¦ 31^0 43' 12" ¦ 31.72^\circ ¦ 31,72 grados ¦ 31.72度
        θ = tan⁻¹(0.618) = 31.72° ¦ tan θ = 0.618 ⇒ θ = 31.72°
    """,
}
# For each part, and the words that must name the cause, the texts that are refused.
REFUSED = {
    ("MPa", None, "could be a minus sign"): """
        Ans:-72.8 MPa ¦ Ans: - 72.8 MPa ¦ Ans - 72.8 MPa ¦ Ans-72.8 MPa ¦ σ:-72.8 MPa ¦ a) - 72.8 MPa ¦ Ans=- 72.8 MPa
        Stress - 72.8 MPa ¦ Ans.-72.8 MPa ¦ Ans:-- 72.8 MPa
    """,
    ("MPa", None, "different values"): """
        36.4 MPa = 72.8 MPa ¦ 72.8 MPa = 36.4 MPa ¦ σ = 36.4 = 72.8 MPa ¦ 50000/1374 = 72.8 MPa ¦ 72.8 kPa = 72.8 MPa
        σ1 36.4 MPa, σ2 = 72.8 MPa ¦ σ1 = 36.4 MPa σ2 = 72.8 MPa ¦ either 36.4 MPa or: 72.8 MPa ¦ -72.8 MPa = 72.8 MPa
        72.8 MPa (36.4 MPa) ¦ 72.8 MPa or 36.4 MPa ¦ 36.4 MPa => 72.8 MPa ¦ σ = 36.4 MPa so σ = 72.8 MPa
        728 = 72.8 MPa
        maybe 36 or σ = 72.8 MPa ¦ σ (36.4 MPa) = 72.8 MPa ¦ Ans 36.4 MPa Ans: 72.8 MPa
    """,
    ("MPa", "tension", "different values"): "σ1=36.4MPa(T) σ2=72.8MPa",
    ("MPa", None, "one number|one result|result alone"): """
        σ1 = 36.4 MPa, σ2 = 72.8 MPa ¦ 72.8 MPa; 36.4 MPa ¦ 72.8 MPa < 100 MPa or more ¦ σ = p/2 where p = 72.8 MPa
        σ = p/2, p = 72.8 MPa ¦ σ != 72.8 MPa ¦ 2σ = 72.8 MPa ¦ -σ = 72.8 MPa ¦ a=b=c=d=e=f=g=h=i=j=k=72.8 MPa
    """,
    ("MPa", None, "An answer here looks like"): r"""
        a) 36.4 MPa b) 72.8 MPa ¦ **36.4 MPa** **72.8 MPa** ¦ σ is not 72.8 MPa ¦ σ is less than 72.8 MPa
        72.8 MPa each
        \cancel{72.8} MPa ¦ Stress in bar = 72.8 ¦ 36.4~72.8 MPa ¦ 72.8 MPa (36.4) ¦ \frac{145.6 MPa ¦ 72.8 MPa =
        Ans.728 MPa
    """,
    ("MPa", None, "tolerance or a sum"): r"""
        72.8+-0.9 MPa ¦ 72.8 +- 0.9 MPa ¦ 72.8 +/- 0.9 MPa ¦ (72.8 ± 0.9) MPa ¦ 72.8 \pm 0.9 MPa ¦ 72.8-+0.9 MPa
        72.8 + - 0.9 MPa ¦ 72.8 MPa ± 1%
    """,
    ("MPa", None, "two values"): "±72.8 MPa ¦ +-72.8 MPa ¦ σ = +/- 72.8 MPa",
    ("MPa", None, "Give one unit"): "σ (kPa) = 72.8 MPa",
    ("MPa", None, "raised 0"): "72.8^0 MPa",
    ("", None, "under the division or beside it"): """
        48.6/2x10^5 ¦ 48.6 / 2 × 10⁵ ¦ 48.6/2*10^5 ¦ 48.6/2*(10^5) ¦ 48,6/2·10^5 ¦ 48.6/2 times ten to the 5
        48.6/2*1e5
    """,
    ("", None, "two ways"): """
        3.14(106) ¦ 3.14 (103) ¦ 243(10−6) ¦ 243(10 - 6) ¦ 243(10)-6 ¦ 3.14*106 ¦ 3.14×1012 ¦ 243 x 10 - 6 ¦ 243 x10 -6
        3.14x(106) ¦ 3.142 106 ¦ 3.14x10+6 ¦ 3.14(1012)
    """,
    (
        "",
        None,
        r"Write \d+\.\d{3} or \d{4}",
    ): "2,431e-4 ¦ 2,431E-04 ¦ 3,142·10^6 ¦ 3,142(10^6) ¦ 243,125 x 10^-6 ¦ 2,500e3",
    ("mm^4", None, "decimals or group"): "3,142 mm^4 x 10^6",
    ("", None, "could be a fraction"): "8^1/3 ¦ (2+6)^1/3 ¦ 4^-1/2 ¦ 8**1/3 ¦ 8 ^ 1 / 3 ¦ 27^2/3 ¦ 4^3/2",
    ("", None, "scale in"): "ε (×10^-6) = 243 ¦ ε x 10^6 = 243 ¦ 10^6 ε = 243 ¦ ε (10-6) = 243 ¦ N (thousands) = 243",
    ("mm^4", None, "scale in"): "I (10^6 mm^4) = 3.14 ¦ I (×10⁶) = 3.14 mm^4 ¦ I/10^6 = 3.14 mm4",
    ("", None, "label's unit"): "ε (µε) = 243e-6 ¦ ε (%) = 0.02 (max) ¦ % error = 4",
    (
        "",
        None,
        "Give one number",
    ): "1:2.5 ¦ Ratio 1:2.5 ¦ FOS 3 or FOS = 2.5 ¦ n = 2500 = 2.5 ¦ n1 = 3 n2 = 2.5 ¦ 2.5 or 3",
    ("kN", None, "unit is missing"): "Axial force (N) = 12",
    ("kN", None, "could have either sign"): """
        R_A (downward) = 12 kN ¦ R (up) = 12 kN ¦ R↓ = 12 kN ¦ Downward force: 12 kN ¦ F_down = 12 kN ¦ H (left) = 12 kN
        H to the left = 12 kN ¦ R (-ve) = 12 kN ¦ Compressive force = 12 kN ¦ The downward force is 12 kN
    """,
    (
        "mm",
        None,
        "could have either sign",
    ): "Decrease in length = 0.45 mm ¦ Contraction: 0.45 mm ¦ Reduction in d = 1 mm",
    ("kN*m", None, "could have either sign"): "M (hogging) = 2 kNm ¦ M (C.W.) = 2 kNm ¦ Anticlockwise moment = 2 kNm",
    ("kN", "tension", "part's letter"): "(c) 5 kN ¦ c) 5 kN ¦ C) 5 kN",
    ("kN", "tension", "tension or compression|both tension"): """
        F (compression negative) = 5 kN ¦ AB is in compression so BC = 5 kN ¦ Compression = 5 kN (T) ¦ -5 kN Zug
        F_comp = 5 kN ¦ F (c) = 5 kN ¦ F (strut) = 5 kN
    """,
}


def cases(table):
    return [
        pytest.param(*key, typed.strip(), id=ascii(typed.strip()))
        for key, texts in table.items()
        for line in texts.strip().splitlines()
        for typed in line.split("¦")
    ]


@pytest.mark.parametrize(("usual", "sign", "si", "typed"), cases(READ))
def test_an_ordinary_form_is_read(usual, sign, si, typed):
    assert read_answer(typed, parse_unit(usual), sign).value == pytest.approx(si)


@pytest.mark.parametrize(("usual", "sign", "cause", "typed"), cases(REFUSED))
def test_a_form_with_two_meanings_is_refused_with_its_cause(usual, sign, cause, typed):
    with pytest.raises(UnreadableError, match=cause):
        read_answer(typed, parse_unit(usual), sign)


@pytest.mark.parametrize(
    ("ask", "verdict"),
    [
        ("Downward deflection of B", "correct"),
        ("Deflection of B, with downward positive", "correct"),
        ("Deflection of B, with upward positive", "unreadable"),
        ("Downward deflection of B, as a negative number", "unreadable"),
        ("Deflection under the downward load", "unreadable"),
    ],
)
def test_a_label_may_repeat_the_direction_that_the_part_asks_for(ask, verdict):
    assert verdicts(instance(step("x", "5 [mm]", "mm", ask=ask)), x="δ (down) = 5 mm") == [verdict]


def test_a_dash_that_was_not_taken_as_a_sign_is_reported():
    assert "not taken as a minus sign" in read_answer("R:- 12 kN", parse_unit("kN")).note


def test_a_course_with_decimal_commas_has_no_doubt_before_a_power_of_ten():
    assert read_answer("2,431e-4", parse_unit(""), decimal_comma=True).value == pytest.approx(2.431e-4)
