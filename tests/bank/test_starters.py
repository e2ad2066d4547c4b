"""Each starter after an author's ordinary edits, against values worked by hand in SI."""

import re
from math import pi, sqrt

import pytest

from bank import catalogue
from bank.problem_file import load
from bank.vetting import warnings_for
from tests.problems import pinned, verdicts

GIVENS = {
    "beam": {"L": "6 m", "P": "40 kN"},
    "bar": {"L": "4 m", "d": "40 mm", "P": "20 kN"},
    "shaft": {"L": "1 m", "d": "40 mm", "T": "200 N*m"},
    "column": {"L": "3 m", "d": "40 mm"},
    "section": {"b": "100 mm", "h": "200 mm", "M": "4 kN*m"},
    "table": {"shape": "W310x38.7", "L": "2 m", "P": "20 kN"},
    "truss": {"L": "8 m", "h": "3 m", "P": "30 kN"},
    "vessel": {"d": "1000 mm", "t": "10 mm", "p": "1 MPa"},
    "wall": {"H": "6 m", "b": "4 m"},
    "stress": {"sigma_x": "60 MPa", "sigma_y": "-20 MPa", "tau_xy": "30 MPa"},
    "strain": {"eps_x": "600 microstrain", "eps_y": "-200 microstrain", "gamma_xy": "600 microstrain"},
    "failure": {"sigma_x": "80 MPa", "tau_xy": "30 MPa", "S_y": "300 MPa"},
    "fatigue": {"sigma_max": "200 MPa", "sigma_min": "40 MPa", "S_e": "200 MPa"},
    "sketch": {"F": "20 kN", "d": "20 mm"},
}
A, J = pi * 0.04**2 / 4, pi * 0.04**4 / 32
OVERHANG = {'"roller", at = "L"': '"roller", at = "0.75 * L"', 'at = "L / 2"': 'at = "L"'}
RECTANGLE = 'kind = "rectangle", width = "b", height = "h"'
TRIANGLE = 'kind = "polygon", points = [[0, 0], ["b", 0], ["b / 2", "h"]]'
EDITS = [
    ("beam", {}, {"R": 20e3, "M": 60e3}),
    ("beam", OVERHANG, {"R": -40e3 * 1.5 / 4.5, "M": 40e3 * 1.5}),
    ("beam", {'at = "0"': 'at = "L / 4"'}, {"R": 40e3 * 3 / 4.5, "M": 40e3 * 3 / 4.5 * 1.5}),
    ("beam", {'value = "P"': 'value = "-P"'}, {"R": -20e3, "M": 60e3}),
    ("beam", {'"pin"': '"fixed"'}, {"R": 11 / 16 * 40e3, "M": 3 / 16 * 40e3 * 6}),
    ("bar", {'at = "L", value = "P"': 'at = "L / 2", value = "-P"'}, {"sigma": 20e3 / A, "delta": -40e3 / 200e9 / A}),
    ("bar", {'diameter = "d"': 'width = "d", thickness = "d / 2"'}, {"sigma": 25e6, "delta": 5e-4}),
    ("bar", {'"left"': '"both"', 'at = "L"': 'at = "L / 4"'}, {"sigma": 15e3 / A, "delta": 0}),
    ("shaft", {'"d", G': '"d", bore = "d / 2", G'}, {"tau": 4 / (J * 15 / 16), "phi": 200 / (80e9 * J * 15 / 16)}),
    ("shaft", {'"left"': '"right"', 'at = "L"': 'at = "L / 4"'}, {"tau": 4 / J, "phi": 150 / (80e9 * J)}),
    (
        "shaft",
        {'"T" }': '"T" }, { at = "L / 2", value = "-4 * T" }'},
        {"tau": 600 * 0.02 / J, "phi": (300 - 100) / (80e9 * J)},
    ),
    (
        "shaft",
        {'"G" }]': '"G" }, { length = "L", diameter = "d", G = "G" }]', 'at = "L"': 'at = "2 * L"'},
        {"tau": 4 / J, "phi": 400 / (80e9 * J)},
    ),
    (
        "column",
        {'bottom = "pinned"': 'bottom = "fixed"', 'top = "pinned"': 'top = "free"'},
        {"I": J / 2, "P_cr": pi**2 * 200e9 * J / 2 / 6**2},
    ),
    (
        "column",
        {'"circle", diameter = "d"': '"rectangle", width = "d", height = "2 * d"'},
        {"I": 0.08 * 0.04**3 / 12, "P_cr": pi**2 * 200e9 * 0.08 * 0.04**3 / 12 / 3**2},
    ),
    (
        "section",
        {RECTANGLE: 'kind = "circle", diameter = "h"'},
        {"I": pi * 0.2**4 / 64, "sigma": 32 * 4e3 / (pi * 0.2**3)},
    ),
    ("section", {RECTANGLE: f'{RECTANGLE}, y = "-h / 2"'}, {"I": 0.1 * 0.2**3 / 12, "sigma": 6e6}),
    (
        "section",  # a triangle, whose base is a third of its height below the centroid
        {RECTANGLE: TRIANGLE},
        {"I": 0.1 * 0.2**3 / 36, "sigma": 12 * 4e3 / (0.1 * 0.2**2)},
    ),
    ("table", {'at = "L"': 'at = "L / 2"'}, {"sigma": 20e3 / 547e-6}),
    ("truss", {'y = "-P"': 'x = "P"'}, {"F_AC": 30e3 * 3 / 8 * 5 / 3, "F_AB": 15e3}),
    ("truss", {'y = "-P"': 'y = "P"'}, {"F_AC": 25e3, "F_AB": -20e3}),
    ("vessel", {'"cylinder"': '"sphere"'}, {"sigma_h": 25e6, "sigma_a": 25e6}),
    (
        "vessel",
        {'pressure = "p"': 'pressure = "p"\naxial_load = "-1000 [kN]"'},
        {"sigma_h": 50e6, "sigma_a": 25e6 - 1e6 / (pi * 0.01)},
    ),
    (
        "wall",  # 1 m and 3 m wide: a rectangle at the heel, and a triangle at the toe
        {'base = "b"': 'base = "b"\ntop = "b / 4"\ndepth = "H / 2"'},
        {"F": 9810 * 3**2 / 2, "n": 24e3 * (6 * 3.5 + 9 * 2) / (9810 * 3**3 / 6)},
    ),
    ("stress", {'sigma_x = "sigma_x"': 'sigma_x = "-5 * sigma_x / 3"'}, {"R": 50e6, "sigma_1": -10e6}),
    ("strain", {'eps_y = "eps_y"\n': ""}, {"gamma": 600e-6 * sqrt(2), "eps_1": 300e-6 * (1 + sqrt(2))}),
    (
        "failure",
        {'tau_xy = "tau_xy"': 'sigma_y = "-sigma_x"'},
        {"sigma_e": 80e6 * sqrt(3), "n": 300 / (80 * sqrt(3))},
    ),
    (
        "fatigue",
        {'min_stress = "sigma_min"': 'min_stress = "-sigma_min"'},
        {"sigma_a": 120e6, "n": 1 / (0.6 + 80 / 600)},
    ),
    ("fatigue", {'min_stress = "sigma_min"': 'min_stress = "-2 * sigma_max"'}, {"sigma_a": 300e6, "n": 200 / 300}),
    ("sketch", {"middle = [3, 0]": "middle = [2, 0]"}, {"sigma": 200e6 / pi, "eps": 1e-3 / pi}),
]


def edited(kind, edits):
    text = catalogue.starters()[kind].text
    for old, new in edits.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return load(text)


@pytest.mark.parametrize(("kind", "edits", "expected"), EDITS)
def test_an_edited_starter_keeps_the_right_key(kind, edits, expected):
    file = edited(kind, edits)
    drawn = pinned(file, **GIVENS[kind])
    assert {name: drawn.key[name] for name in file.parts} == pytest.approx(expected)
    for step in file.steps.values():
        step.vet(drawn)
    assert warnings_for(file) == []


def test_a_reversed_moment_stretches_the_other_face_of_a_section():
    triangle = edited("section", {RECTANGLE: TRIANGLE})
    drawn = pinned(triangle, **GIVENS["section"] | {"M": "-4 kN*m"})
    assert drawn.key["sigma"] == pytest.approx(24 * 4e3 / (0.1 * 0.2**2))


def test_every_starter_is_tried_with_an_edit():
    assert {kind for kind, edits, _ in EDITS if edits} == catalogue.starters().keys()


@pytest.mark.parametrize(
    ("typed", "verdict"), [("-60 kN*m", "correct"), ("60 kN*m", "correct"), ("40 kN*m", "incorrect")]
)
def test_a_hogging_moment_is_right_with_or_without_its_sign(typed, verdict):
    assert verdicts(pinned(edited("beam", OVERHANG), **GIVENS["beam"]), M=typed) == [verdict]


@pytest.mark.parametrize("kind", GIVENS)
def test_a_starter_leaves_the_layout_to_its_figure(kind):
    file = catalogue.starters()[kind]
    words = " ".join([file.title, file.statement.source, *(step.ask.source for step in file.parts.values())])
    assert not re.search(
        r"(?i)midspan|simpl|fixed|pinned|cantilever|free end|apex|pulled|solid|rectang|cylinder", words
    )
