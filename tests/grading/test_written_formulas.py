"""Formulas as students write and paste them. The cases are model-labelled."""

import json
from functools import cache
from pathlib import Path

import pytest

from tests.problems import instance, marked, step

SAMPLE = json.loads(Path(__file__).with_name("typed_formulas.json").read_text(encoding="utf-8"))
GIVENS = """
P = "12 kN"
L = "3 m"
a = "1 m"
A = "600 mm^2"
E = "200 GPa"
I = "8e6 mm^4"
M_0 = "5 kN*m"
theta = "25 deg"
m = -0.5
"""
X = {"name": "x", "from": "0", "to": "L"}
SYMBOLS = ["P", "L", "a", "A", "E", "I", "M_0", "theta", "m", X]
PARTS = {
    "tip": ("P * L^3 / (3 * E * I)", "mm", {}),
    "size": ("P * L / 4", "kN*m", {"sign": "any"}),
    "ramp": ("P * x - P * max(x - a, 0)", "kN*m", {}),
    "plain": ("P * (x - a)", "kN*m", {}),
    "curve": ("P * max(x - a, 0)^3 / (6 * E * I)", "mm", {}),
    "jump": ("if(x > a, P, 0)", "kN", {}),
    "normal": ("P / A * cos(theta)^2", "MPa", {}),
    "shear": ("P / A * sin(theta) * cos(theta)", "MPa", {}),
    "angle": ("atan(a / L)", "deg", {}),
    "abs": ("P * abs(m) * abs(a - L)", "kN*m", {}),
    "root": ("cbrt(M_0 / E)", "mm", {}),
    "power": ("A^(3/2)", "mm^3", {}),
    "half": ("P / 2", "kN", {}),
    "stated": ("P * x", "kN*m", {"symbols": [X]}),
}
# For each part, the texts that are right, with ¦ or a new line between them.
RIGHT = {
    "tip": r"""
        Ans:- PL^3/3EI ¦ Ans. PL^3/3EI ¦ a) PL^3/3EI ¦ (a) PL^3/3EI ¦ (b) δ = PL^3/3EI ¦ δ: PL^3/3EI ¦ PL^3/3EI Ans.
        δ = ML^2/3EI = PL^3/3EI ¦ δ = (PL)L^2/(3EI) = PL^3/(3EI) ¦ The deflection is PL^3/3EI ¦ PL^3/(3EI) (approx.)
        **PL^3/3EI** ¦ `P*L**3/(3*E*I)` ¦ P*L**3/(3*E*I**1) ¦ \(\delta = \dfrac{PL^3}{3EI}\)
        $$\boxed{\frac{P L^{3}}{3\,E I}}$$
        \frac13 \frac{PL^3}{EI} ¦ \frac{1}{3}PL^3/EI ¦ \frac{P}{3EI}\left[L\right]^3 ¦ PL<sup>3</sup>/3EI ¦ L = PL^3/3EI
    """,
    "size": "±PL/4 ¦ PL/4 (sagging) ¦ M (hogging) = -PL/4 ¦ PL/4 clockwise ¦ (a) PL^2/(4La)*a",
    "ramp": r"""
        Px - P<x-a> ¦ P<x> - P<x - a>^1 ¦ Px − P⟨x−a⟩ ¦ Px - P〈x-a〉¹ ¦ Px - P\langle x-a \rangle ¦ M(x) = P(x - <x-a>)
        For 0<x<L, M = Px - P<x-a> ¦ P[x - <x-a>]*1
    """,
    "plain": r"P(x-a) ¦ -P[a - x] ¦ \frac{x-a}{1}P ¦ P[x - ax/x]",
    "curve": "P<x-a>^3/6EI ¦ (P/6EI)<x-a>³ ¦ P<x-a>^1/6*<x-a>^2/EI",
    "jump": "P<x-a>^0 ¦ P⟨x-a⟩⁰",
    "normal": r"P cos²θ/A ¦ Pcos^2θ/A ¦ P cos^2 theta / A ¦ P(1+cos2θ)/2A ¦ \frac{P\cos^2\theta}{A} ¦ P(1 - sen²θ)/A",
    "shear": "Psinθcosθ/A ¦ P sin2θ/2A ¦ P sin 2θ/(2A) ¦ P tgθ cos²θ/A ¦ P sin²2θ/(2A sin2θ)",
    "angle": r"tan⁻¹(a/L) ¦ tan^-1(a/L) ¦ tan^(-1)(a/L) ¦ tan-1(a/L) ¦ \tan^{-1}\left(\frac{a}{L}\right) ¦ arctg(a/L)",
    "abs": r"P|m||a-L| ¦ |m|P(L-a) ¦ |Pm(a-L)| ¦ P|m(|a|-|L|)| ¦ P\left|m\right|\lvert a-L\rvert",
    "root": r"(M_0/E)^1/3 ¦ (Mo/E)^(1/3) ¦ (M_o/E)^⅓ ¦ \sqrt[3]{\frac{M_0}{E}} ¦ (E/M0)^-1/3 ¦ M0^1/3/E^1/3",
    "power": "A^3/2 ¦ A^(3/2)",
    "half": r"P sin(30^0) ¦ P sin30^o ¦ P\sin 30^\circ ¦ PL^2/2L^2 ¦ P(L+a)^3/2(L+a)^3",
    "stated": "M (N m) = 12000x ¦ M = 6x + 6x = 12x ¦ M(x) = 12<x> ¦ Ans:- 12x kNm",
}
REFUSED = {
    ("ramp", "Write <x-a> for Macaulay's, or (x-a)"): r"Px - P[x-a] ¦ Px - P{x−a} ¦ Px - P\left[x-a\right]",
    ("stated", "Macaulay's bracket or a plain"): "12x - 3[x - 1]^2",
    ("jump", "not below 0"): "M_0<x-a>^-1",
    ("tip", "one formula"): """
        PL^3/48EI = PL^3/3EI ¦ δ = PL^3/48EI = PL^3/3EI ¦ PL^3/48EI or δ = PL^3/3EI ¦ δ = PL^2/3EI = PL^3/3EI
    """,
    ("stated", "one formula"): "6x = 12x ¦ M = 12x = 0 ¦ 12x for x >= 0",
    ("stated", "more than one statement|result alone"): "M = 6x for x >= 2 ¦ M = 6x or M = 12x ¦ Rx where R = 12",
    ("stated", "no range"): "12x (0<x<3) ¦ 12x (x<3)",
    ("stated", "scale in"): "M (×10^3) = 12x",
    ("stated", "could be a fraction"): "12x^1/2",
    ("stated", "two ways"): "1.2(103)x",
    ("stated", "under the division or beside"): "x/2*10^3",
    ("tip", "minus sign"): "Ans:-PL^3/3EI ¦ Ans - PL^3/3EI",
    ("tip", "by the sign"): "PL^3/3EI (downward) ¦ δ (down) = PL^3/3EI ¦ PL^3/3EI ↓",
    ("tip", "two values|tolerance"): "±PL^3/3EI ¦ PL^3/3EI +/- a",
    ("tip", "cannot be used"): r"PL^3\3EI",
    ("half", "could be a fraction"): "P(a/L)^1/3 ¦ P(a/L)^3/2",
    ("half", "how much goes with"): "P sin θ/2 ¦ P sin πx/L ¦ P sin pi*x/L ¦ P sin x/L ¦ P ln L/a ¦ P tan⁻¹ a/L",
    ("size", "how much goes with"): "P sin θ/2 L",
    ("normal", "of the angle or of cos"): "P cosθ²/A",
    ("abs", "unfinished"): "P|m",
}


@cache
def part(name):
    formula, unit, keys = PARTS[name]
    return instance(step("y", formula, unit, **{"symbols": SYMBOLS} | keys), given=GIVENS)


def texts(block):
    return [typed.strip() for line in block.strip().splitlines() for typed in line.split("¦")]


@pytest.mark.parametrize("row", SAMPLE, ids=lambda row: ascii(row["typed"]))
def test_the_sample_of_typed_formulas(row):
    given = "\n".join(f'{name} = "{value}"' for name, value in row["given"].items())
    drawn = instance(step("y", row["key"], row["unit"], symbols=row["symbols"]), given=given)
    judgement = marked(drawn, {"y": row["typed"]})["y"]
    if row.get("or_refused") and judgement.verdict == "unreadable":
        assert "Macaulay's bracket or a plain one" in judgement.feedback
    else:
        assert judgement.verdict == row["verdict"]


@pytest.mark.parametrize(("name", "typed"), [(n, t) for n, block in RIGHT.items() for t in texts(block)], ids=ascii)
def test_an_ordinary_form_is_right(name, typed):
    judgement = marked(part(name), {"y": typed})["y"]
    assert judgement.verdict == "correct", judgement


@pytest.mark.parametrize(
    ("name", "cause", "typed"), [(*key, typed) for key, block in REFUSED.items() for typed in texts(block)], ids=ascii
)
def test_a_form_with_two_meanings_is_refused_with_its_cause(name, cause, typed):
    judgement = marked(part(name), {"y": typed})["y"]
    assert judgement.verdict == "unreadable", judgement
    assert any(words in judgement.feedback for words in cause.split("|")), judgement


@pytest.mark.parametrize(("name", "typed"), [("ramp", "Px - P(x-a)"), ("plain", "P<x-a>"), ("jump", "P(x-a)^0")])
def test_macaulays_bracket_and_a_plain_one_differ(name, typed):
    assert marked(part(name), {"y": typed})["y"].verdict == "incorrect"
