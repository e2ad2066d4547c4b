from pathlib import Path

import pytest

from bank import catalogue
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question
from bank.problem_file import decode, load
from bank.vetting import vet
from tests.problems import answers, instance, pinned, problem, step

EXAMPLES = Path(__file__).with_name("examples")
SHAFT = (EXAMPLES / "power-shaft.toml").read_text()
ONE = step("y", "1")


@pytest.mark.parametrize(
    ("name", "givens", "expected"),
    [
        ("power-shaft", {"d": "40 mm", "P": "10 hp", "n": "100 rpm"}, {"T": 712.091, "tau": 56.6664}),
        (
            "side-loaded-truss",
            {"a": "2 m", "h": "1.5 m", "H": "12 kN", "W": "18 kN"},
            {"R_B": 13.5, "F_AD": -7.5, "F_BD": -22.5},
        ),
        (
            "timber-beam",
            {"L": "8 m", "w": "12 kN/m", "P": "10 kN", "a": "3 m", "k": "2", "sigma": "8 MPa"},
            {"M": 111.586, "b": 275.552},
        ),
    ],
)
def test_the_format_s_examples_and_their_built_in_twins_give_the_worked_answers(name, givens, expected):
    example = catalogue.read(EXAMPLES / f"{name}.toml")
    vet(example, 5)
    for file in (example, catalogue.find(f"{example.topic}/{name}")):
        found = answers(pinned(file, **givens))
        assert {part: found[part] for part in expected} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_the_same_problem(encoding):
    assert decode((SHAFT + "# µ").replace("\n", "\r\n").encode(encoding)) == SHAFT + "# µ"


def test_a_file_pasted_with_no_break_spaces_loads():
    assert load(SHAFT.replace(" = ", "\xa0=\xa0")).title == "Solid shaft transmitting power"


def test_a_legacy_code_page_is_named_not_guessed():
    with pytest.raises(ProblemError, match="line 2 is not UTF-8"):
        decode("\n# 30°".encode("cp1252"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('topic = "torsion"', "", "topic: is missing"),
        ('topic = "torsion"', "topic = torsion", "not valid TOML.*line 2"),
        ("explain =", "explian =", 'step "T": unknown key "explian" .did you mean "explain"'),
        ('"P / n"', '"P"', 'step "T": .*formula gives a power, but its unit "N.m" is a moment'),
        ('unit = "deg"', 'unit = { si = "deg", us = "in" }', 'step "phi": unit: .*different dimensions'),
        ('"T * d / J"', '"T / J"', 'step "tau": mistakes 1: the formula gives'),
        ('unit = "deg"', 'unit = "deg"\ntolerance = "1 [mm]"', 'step "phi": tolerance'),
        ('unit = "deg"', 'unit = "deg"\npoints = 0', 'step "phi": points'),
        ('name = "J"', 'name = "d"', '"d" is used twice'),
        ('name = "J"', 'name = "pi"', '"pi" cannot be a name'),
        ("{{ L }}", "{{ Length }}", 'statement: unknown name "Length"'),
        ("{{ L }}", "{{ tau }}", "statement: .*give away"),
        ("$G$", r"$\tau$", "statement: .*backslash must be doubled"),
        ('"phi < 6 [deg]"', '"phi"', 'require "phi": .*a condition is needed'),
        ("100..1500 step 50 rpm", "100..1500 rpm", 'given "n": .*not a range'),
        ("100..1500 step 50 rpm", "1500..100 step 50 rpm", 'given "n": .*low to high'),
        ("80 GPa", "80 Gpa", 'given "G": "Gpa" is not a unit .did you mean "GPa"'),
        ("80 GPa", "80,5 GPa", 'given "G": .*with a point'),
        ("80 GPa", "80 kN", 'given "G": the dimensions differ'),
        ("[given]", "[model.m]\nkind = 'trus'\n[given]", 'model "m": .*did you mean "truss"'),
        ("[given]", "x = " + "[" * 5000 + "\n[given]", "nest too deeply"),
        ("[given]", "#" * 100_000 + "\n[given]", "larger than 100 kB"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_names_its_place_and_cause(old, new, message):
    with pytest.raises(ProblemError, match=message):
        load(SHAFT.replace(old, new, 1))


def test_a_range_gives_exactly_its_decimal_steps():
    file = problem(ONE, given='t = { si = "0.1..0.45 step 0.1 m", us = ["3/8 in", "12e-6 ft"] }')
    assert {draw(file, seed).givens["t"].spelling for seed in range(60)} == {"0.1 m", "0.2 m", "0.3 m", "0.4 m"}
    assert {draw(file, seed, "us").givens["t"].magnitude for seed in range(20)} == {0.375, 12e-6}


def test_rows_are_drawn_together_and_a_pinned_cell_brings_its_row():
    rows = '[{ metal = "steel", E = "200 GPa" }, { metal = { word = "6061 alloy" }, E = "69 GPa" }]'
    file = problem(ONE, given=f"material.rows = {rows}", statement="{{ metal }}, {{ E }}")
    assert {question(draw(file, seed)).statement.plain for seed in range(20)} == {
        "steel, 200\xa0GPa",
        "6061 alloy, 69\xa0GPa",
    }
    assert {draw(file, seed, "si", {"metal": "steel"}).givens["E"].magnitude for seed in range(20)} == {200}


def test_a_seed_always_gives_the_same_variant():
    # random.Random(1).random() is 0.134..., which Python promises not to change.
    assert draw(problem(ONE, given='x = "0..999 step 1"'), 1).givens["x"].digits == "134"


def test_requirements_hold_unless_a_given_is_pinned():
    file = problem(step("y", "sqrt(x)"), given='x = "-5..9 step 1"', require=["y > 2", "x >= 0"])
    assert {draw(file, seed, strict=True).givens["x"].magnitude for seed in range(60)} == {5, 6, 7, 8, 9}
    assert answers(pinned(file, x="1")) == {"y": 1}


def test_an_impossible_requirement_is_named():
    with pytest.raises(ProblemError, match='"x > 9" rejected'):
        instance(ONE, given='x = "1..9 step 1"', require=["x > 1", "x > 9"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"formula": "1 / x"}, "divides by zero"),
        ({"formula": "x", "ask": None}, "nothing to answer"),
        ({"formula": "x", "cross_check": "x * 1.001"}, "cross_check: gives"),
        ({"formula": "x", "explain": r"$\sigmaa$"}, "explain: .*unknown command"),
        ({"formula": "x", "explain": "$x^$"}, "explain: .*malformed"),
        ({"formula": "x", "explain": r"\sigma"}, "printed as it stands"),
    ],
)
def test_only_vetting_refuses_a_problem_for_its_quality(keys, message):
    file = problem(step("y", **keys), given="x = [0, 1]")
    assert all(draw(file, seed).key for seed in range(10))
    with pytest.raises(ProblemError, match=message):
        vet(file, 10)


def test_an_author_s_text_stays_text():
    attack = "<img src=x onerror=alert(1)>"
    statement = (
        f"{attack} {{{{ w }}}} $\\text{{{attack}}} {{{{ w }}}}$ $\\href{{javascript:x}}{{y}}$ [a](javascript:x) ![b](c)"
    )
    html = question(instance(ONE, given=f'w = "{attack}"', statement=statement)).statement.html
    assert html.count("&lt;img") == 4
    assert "<img" not in html
    assert 'href="javascript' not in html


def test_the_example_in_the_docs_works():
    page = (Path(__file__).parents[2] / "docs" / "problem-file.md").read_text(encoding="utf-8")
    file = load("".join(block.split("```")[0] for block in page.split("```toml")[1:]))
    vet(file, 10)
    drawn = pinned(file, d="40 mm", L="1 m", P="500 N")
    assert (drawn.key["M"], drawn.key["sigma"], drawn.key["face"]) == (500, pytest.approx(79.57747e6), [0])
