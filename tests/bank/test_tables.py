from itertools import combinations
from math import sqrt

import pytest

from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.tables import TITLES, built_in
from tests.problems import answers, problem, step

STEEL = '[model.steel]\nkind = "table"\ntable = "wide-flange"\ncolumns = ["weight", "Sx"]\n'
METALS = '[model.metals]\nkind = "table"\ntable = "materials"\n'
OWN = '[model.own]\nkind = "table"\n'
SHAPE = 'shape = { si = "W310x38.7", us = "W12x26" }'
ANY = step("x", "1")


def cells(table, system):
    sheet = built_in(table, system)
    return {name: {key: sheet.value(name, key) for key in row} for name, row in sheet.rows.items()}


@pytest.mark.parametrize("system", ["si", "us"])
def test_each_shape_agrees_with_its_own_dimensions(system):
    for name, s in cells("wide-flange", system).items():
        d, b, tf, tw = s["depth"], s["flange_width"], s["flange_thickness"], s["web_thickness"]
        web = d - 2 * tf
        plates = {
            "area": 2 * b * tf + web * tw,
            "Ix": (b * d**3 - (b - tw) * web**3) / 12,
            "Iy": (2 * tf * b**3 + web * tw**3) / 12,
            "Zx": b * tf * (d - tf) + tw * web**2 / 4,
        }
        for key, value in plates.items():
            assert 0.98 < s[key] / value < 1.04, (name, key)  # dimensions are rounded, and fillets add a little
        derived = {
            "Sx": 2 * s["Ix"] / d,
            "Sy": 2 * s["Iy"] / b,
            "rx": sqrt(s["Ix"] / s["area"]),
            "ry": sqrt(s["Iy"] / s["area"]),
        }
        assert {key: s[key] for key in derived} == pytest.approx(derived, rel=0.015), name
        assert s["weight"] == pytest.approx(77e3 * s["area"], rel=0.025), name


@pytest.mark.parametrize("system", ["si", "us"])
def test_weights_rank_as_designations_do(system):
    weights = [(float(name.partition("x")[2]), s["weight"]) for name, s in cells("wide-flange", system).items()]
    for (a, first), (b, second) in combinations(weights, 2):
        assert (a < b, a == b) == (first < second, first == second)


@pytest.mark.parametrize("system", ["si", "us"])
def test_each_material_agrees_with_itself(system):
    for name, m in cells("materials", system).items():
        if "G" in m:
            assert m["G"] == pytest.approx(m["E"] / 2 / (1 + m["nu"]), rel=0.017), name
        if "yield_strength" in m:
            assert m["yield_strength"] < m["ultimate_strength"] < m["E"] / 100, name


@pytest.mark.parametrize("table", TITLES)
def test_the_two_systems_agree(table):
    for (name, si), us in zip(cells(table, "si").items(), cells(table, "us").values(), strict=True):
        assert si == pytest.approx(us, rel=0.033), name


@pytest.mark.parametrize(
    ("units", "unit", "headings", "row", "value"),
    [
        ("si", "mm^3", ("w (kN/m)", "Sx (10³ mm³)"), ("W310x38.7", "0.380", "547"), 547e3),
        ("us", "in^3", ("w (lb/ft)", "Sx (in³)"), ("W12x26", "26", "33.4"), 33.4),
    ],
)
def test_what_is_printed_is_what_is_used(units, unit, headings, row, value):
    file = problem(STEEL + 'rows = ["{{ shape }}"]', step("S", "steel.Sx(shape)", unit), given=SHAPE)
    drawn = draw(file, 0, units)
    (table,) = question(drawn).exhibits
    assert (table.headings[1:], table.rows) == (headings, (row,))
    assert answers(drawn) == pytest.approx({"S": value}, rel=1e-12)
    assert solution(drawn)


def test_rows_keep_the_table_s_order_and_appear_once():
    rows = 'rows.si = ["W100x19.3"]\nrows.us = ["{{ shape }}", "W12x22..W12x30", "W10x30"]'
    drawn = draw(problem(STEEL + rows, ANY, given=SHAPE), 0, "us")
    assert drawn.scope.solver("steel").names == ("W10x30", "W12x22", "W12x26", "W12x30")


def test_a_material_s_row():
    keys = 'columns = ["nu", "alpha", "yield_strength"]\nrows = ["concrete"]'
    drawn = draw(problem(METALS + keys, step("e", 'metals.alpha("concrete") * 30 [degC]')))
    (table,) = question(drawn).exhibits
    assert table.headings == ("Material", "ν", "α (10⁻⁶/°C)", "Yield strength (MPa)")
    assert table.rows == (("concrete", "0.20", "10", "—"),)
    assert answers(drawn) == pytest.approx({"e": 300e-6})


def test_an_instructor_s_own_table():
    own = 'table.si = { A = { d = "20 mm" } }\ntable.us = { A = { d = "3/4 in" }, B = { d = "1 in" } }'
    drawn = draw(problem(OWN + own, step("d", 'own.d("A")', "mm")), 0, "us")
    assert question(drawn).exhibits[0].rows == (("A", "3/4"), ("B", "1"))
    assert answers(drawn) == pytest.approx({"d": 19.05})


@pytest.mark.parametrize(
    ("model", "formula", "message"),
    [
        (STEEL, "1", "choose at most 40"),
        (STEEL + 'rows = ["W12x26"]', "1", 'in SI units: the table has no row "W12x26"'),
        (METALS + 'rows = ["bras"]', "1", 'did you mean "brass"'),
        (METALS + 'rows = "brass"', "1", "must be a list"),
        (METALS + 'rows = ["{{ metal }}"]', "1", 'unknown name "metal"'),
        (METALS + 'columns = ["cost"]', "1", 'no column "cost"'),
        (METALS + 'columns = ["E"]', 'metals.nu("brass")', "not shown to the student"),
        (METALS + 'rows = ["oak"]', 'metals.nu("brass")', 'shows no row "brass"'),
        (METALS, 'metals.nu("oak")', 'gives no nu for "oak"'),
        (OWN + 'table = "material"', "1", 'did you mean "materials"'),
        (OWN + "table = 3", "1", "must name a built-in table"),
        (OWN + 'table = { A = { d = "1 m" }, B = { d = "2 mm" } }', "1", "B d: must be in the same unit"),
        (OWN + 'table.si = { A = { d = "1 m" } }', "1", "both si and us"),
        (OWN + 'table.si = { A = { d = "1 m" } }\ntable.us = { A = { d = "1 lb" } }', "1", "same dimensions"),
    ],
)
def test_faults_are_explained(model, formula, message):
    with pytest.raises(ProblemError, match=message):
        draw(problem(model, step("x", formula)))
