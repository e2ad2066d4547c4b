import random
from math import hypot
from pathlib import Path

import pytest

from bank.drawing.canvas import Figure
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import load
from bank.structures.beam.reactions import Reactions
from bank.structures.shared.balances import Balances, Units
from bank.structures.truss import working as truss_working
from bank.structures.truss.variant import TrussVariant
from bank.units.unit import parse_unit
from bank.working import Derivation
from tests.bank.figures import labels
from tests.mechanics.random_structures import random_stable_beam, random_truss
from tests.problems import answers, instance, pinned, step

UNITS = Units(*map(parse_unit, ("kN", "m", "kN*m", "mm")))


def example(name):
    return Path(__file__).with_name("examples").joinpath(f"{name}.toml").read_text()


def results(model, given="", **formulas):
    steps = [step(name, formula, unit) for name, (formula, unit) in formulas.items()]
    return answers(instance(f"[model.m]\n{model}", *steps, given=given))


def lines(working):
    derivations = [item for item in working if isinstance(item, Derivation)]
    return [line.replace("\xa0", " ") for item in derivations for part in item.arguments for line in part.plain]


@pytest.fixture
def balanced(monkeypatch):
    """Every equation that is written must hold for the solver's values."""
    write = Balances.write

    def checked(self, name, shares):
        terms = [share.action.value * share.factor for share in shares]
        assert sum(terms) == pytest.approx(0, abs=1e-7 * max(map(abs, terms)) + 1e-6), name
        return write(self, name, shares)

    monkeypatch.setattr(Balances, "write", checked)


@pytest.mark.usefixtures("balanced")
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", ["trusses", "beams", "sections"])
def test_figures_are_clear_and_working_typesets(name, units):
    for seed in range(6):
        drawn = draw(load(example(name)), seed, units)
        working = solution(drawn).working
        for figure in (*question(drawn).figures, *(item for item in working if isinstance(item, Figure))):
            assert not figure.collisions
        assert lines(working)


@pytest.mark.usefixtures("balanced")
def test_the_working_reaches_every_unknown_by_true_equations():
    for seed in range(60):
        beam = random_stable_beam(random.Random(seed))
        reactions = Reactions(beam, UNITS, {})
        reactions.derive()
        assert len(reactions.balances.found) == beam.redundancy + 2 + len(beam.hinges)
        truss = random_truss(random.Random(seed))
        statics = truss_working.Statics(truss, UNITS)
        statics.reactions()
        statics.joints()
        assert len(statics.balances.found) == len(truss.members) + truss.reaction_count


def test_a_propped_cantilever_is_solved_by_compatibility():
    drawn = instance(
        '[model.m]\nkind = "beam"\nlength = "4 [m]"\npoints = { A = "0", B = "4 [m]" }\n'
        'supports = [{ kind = "fixed", at = "0" }, { kind = "roller", at = "4 [m]" }]\n'
        'loads = [{ kind = "distributed", from = "0", to = "4 [m]", value = "6 [kN/m]" }]',
        step("R", "m.reaction(0)", "kN"),
    )
    # wL⁴/8 against L³/3 gives 3wL/8.
    first = lines(solution(drawn).working)[0]
    assert all(piece in first for piece in ("192 kN·m³", "(21.33 m³) R_B", "R_B = 9 kN"))


@pytest.mark.parametrize(
    ("style", "top", "bottom", "diagonal"),
    # Six panels of 3 m, 4 m high, with 10 kN at each inner joint: M is 75 and 120 kN·m at L1 and L2.
    [("Pratt", -30, 18.75, 18.75), ("Howe", -18.75, 30, -18.75), ("Warren", -30, 24.375, 25 * hypot(1.5, 4) / 4)],
)
def test_layouts_name_their_members(style, top, bottom, diagonal):
    found = results(
        'kind = "truss"\nlayout = { kind = "{{ style }}", panels = 6, panel_length = "3 [m]", height = "4 [m]" }\n'
        'loads = [{ at = "bottom chord", y = "-10 [kN]" }]\n'
        'names = { a = "top {{ k }}", b = "L{{ k - 1 }}-L{{ k }}", c = "diagonal {{ k }}" }',
        f'style = "{style}"\nk = 2',
        **{f"F_{name}": (f'm.force("{name}")', "kN") for name in "abc"},
        R=('m.reaction_y("Ln")', "kN"),
    )
    assert found == pytest.approx({"F_a": top, "F_b": bottom, "F_c": diagonal, "R": 25})


def test_the_unit_load_table_sums_to_the_published_deflection():
    drawn = instance(
        '[model.m]\nkind = "truss"\njoints = { A = [0, 0], B = ["0.5 [m]", 0], C = [0, "0.5 [m]"] }\n'
        'members = ["A-B", "B-C"]\nsupports = { A = "pin", C = "pin" }\nE = "210 [GPa]"\narea = "200 [mm^2]"\n'
        'loads = [{ at = "B", value = "20 [kN]", angle = "-90 [deg]" }]\nunit_load = { at = "B", direction = "down" }',
        step("U", "m.strain_energy", "J"),
    )
    assert answers(drawn)["U"] == pytest.approx(20 * 0.91153 / 2, rel=1e-5)
    assert solution(drawn).working[-1].rows[-1][-1] == "0.9115\xa0mm"


@pytest.mark.parametrize(("braces", "verdict"), [("0", "deficient"), ("1", "perfect"), ("2", "redundant to degree 1")])
def test_members_that_come_and_go_change_the_determinacy(braces, verdict):
    variant: TrussVariant = pinned(load(example("trusses")), braces=braces, end="roller").scope.solver("panel")
    (derivation,) = truss_working.working(variant, UNITS, ["determinacy"], elastic=False)
    assert verdict in derivation.arguments[-1].reason


def test_an_inclined_load_shows_its_acute_angle_and_hides_what_is_asked():
    model = (
        '[model.m]\nkind = "truss"\njoints = { A = [0, 0], B = ["4 [m]", 0], C = ["2 [m]", "3 [m]"] }\n'
        'members = ["A-B", "B-C", "A-C"]\nsupports = { A = "pin", B = "roller" }\n'
        'loads = [{ at = "C", value = "P", angle = "180 [deg] + theta" }]'
    )
    (figure,) = question(instance(model, step("P", "7 [kN]", "kN"), given='theta = "35 deg"')).figures
    assert {"P", "35°"} <= set(labels(figure))
    assert "P down and to the left, at 35° to the horizontal, at C" in figure.description


def section(**keys):
    sizes = ", ".join(f'{key} = "{v}"' if isinstance(v, str) else f'{key} = "{v} [mm]"' for key, v in keys.items())
    return f'kind = "section"\nshapes = [{{ {sizes} }}]'


@pytest.mark.parametrize(
    ("model", "centroid", "Ix"),
    [
        (section(kind="I", width=200, height=400, flange_thickness=20, web_thickness=10), 200, 3.27947e8),
        (
            section(kind="I", width=200, height=300, flange_thickness=50, web_thickness=50, bottom_width=130),
            166.509,
            2.8736e8,
        ),
        (section(kind="T", width=100, height=100, flange_thickness=20, web_thickness=20), 67.7778, 3.14222e6),
        (
            section(kind="T", width=100, height=100, flange_thickness=20, web_thickness=20, flange="bottom"),
            32.2222,
            3.14222e6,
        ),
        (
            section(kind="channel", width=100, height=100, flange_thickness=10, web_thickness=20, opening="down"),
            67.7778,
            3.14222e6,
        ),
        (
            section(kind="channel", width=200, height=400, flange_thickness=20, web_thickness=10, opening="left"),
            200,
            3.27947e8,
        ),
        (section(kind="angle", width=100, height=100, thickness=20, heel="upper right"), 67.7778, 3.14222e6),
        (section(kind="box", width=200, height=400, thickness=20, web_thickness=5), 200, 3.27947e8),
        (section(kind="tube", diameter=40, thickness=10), 0, 117810),
    ],
)
def test_ready_made_shapes_match_published_sections(model, centroid, Ix):
    found = results(model, y=("m.centroid_y", "mm"), I=("m.Ix", "mm^4"))
    assert found == pytest.approx({"y": centroid, "I": Ix}, rel=1e-5)


def test_eccentric_and_shear_results_reach_the_steps():
    found = results(
        section(kind="rectangle", width=50, height=50),
        near=("m.eccentric_stress(-5 [kN], 35 [mm], 30 [mm], 50 [mm], 50 [mm])", "MPa"),
        far=("m.max_eccentric_stress(-5 [kN], 35 [mm], 30 [mm])", "MPa"),
        tau=("m.shear_flow(750 [N], 20 [mm]) / m.width(20 [mm])", "MPa"),
    )
    assert found == pytest.approx({"near": -2 * (1 + 1.2 + 0.6), "far": -2 * (1 - 1.2 - 0.6), "tau": 0.432})


def test_a_named_shape_heads_its_row_in_the_table_of_parts():
    model = """kind = "section"
    shapes = [
      { kind = "rectangle", name = "cover plate", width = "90 [mm]", height = "10 [mm]" },
      { kind = "rectangle", y = "10 [mm]", width = "20 [mm]", height = "80 [mm]" },
    ]"""
    drawn = instance(f"[model.m]\n{model}", step("A", "m.area", "mm^2"))
    table, *_ = drawn.problem.models["m"].working(drawn.scope.solver("m"), drawn.labels)
    assert [row[0] for row in table.rows] == ["Cover plate", "Shape 2", "Sum"]


def test_a_thickness_that_is_asked_for_is_drawn_as_its_symbol():
    model = section(kind="T", width=100, height=120, flange_thickness=20, web_thickness="t")
    (figure,) = question(instance(f"[model.m]\n{model}", step("t", "14 [mm]", "mm"))).figures
    assert labels(figure) == ["100 mm", "120 mm", "20 mm", "t"]
    assert "14" not in figure.description


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("trusses", "n = [4, 5, 6, 8]", "n = 4.5", "the number of panels must be whole"),
        ("trusses", "n = [4, 5, 6, 8]", "n = 40", "from 2 to 12 panels"),
        ("trusses", 'a = "top {{ k }}"', 'a = "top {{ k + 20 }}"', 'there is no member "a"'),
        ("trusses", 'value = "P", angle = "-theta"', 'value = "P"', "either x and y, or value and angle"),
        ("beams", '["roller", "fixed", "spring"]', '"glued"', 'must be one of pin, roller, fixed, spring, not "glued"'),
        ("sections", 'bottom_width = "b / 2"', 'bottom_thickness = "h"', "fit within its width and height"),
        ("sections", 'diameter = "b", thickness = "t"', 'diameter = "b", bore = "b"', "less than its diameter"),
    ],
)
def test_a_fault_is_named(name, old, new, message):
    assert old in example(name)
    with pytest.raises(ProblemError, match=message):
        draw(load(example(name).replace(old, new, 1)))
