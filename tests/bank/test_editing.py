import re
import tomllib

import pytest

from bank import catalogue, structures
from bank.editing import faults
from bank.editing.changes import before_action, changed
from bank.editing.form import build
from bank.editing.names import in_reach
from bank.editing.renaming import declared
from bank.errors import ProblemError
from bank.instance import draw
from bank.problem_file import load
from bank.vetting import vet
from tests.bank.editor import TEXT, act, edit, ids

FILES = {slug: catalogue.built_in(slug).text for slug in catalogue.slugs()}


@pytest.mark.parametrize(
    ("path", "suffix", "typed", "old", "new"),
    [
        (("title",), "", "Ledge", '"Shelf"', '"Ledge"'),
        (("statement",), "", r"Find $\tau$.", "A shelf carries {{ P }}.", r"Find $\tau$."),
        (("given", "L"), "-us", "9 ft, 12 ft", '"10..26 step 1 ft"', '["9 ft", "12 ft"]'),
        (("given", "P"), "", "1,5", '"10..30 step 1 kN"', '"1,5"'),
        (("model", "beam"), "-name", "shelf", "model.beam", "model.shelf"),
        (("model", "beam", "supports", 1, "at"), "", "max(L, 1 [m])", 'at = "L" }', 'at = "max(L, 1 [m])" }'),
        (("step", 1, "formula"), "", "R * L / 2", "P * L / 4", "R * L / 2"),
        (("step", 1, "formula"), "", "P * L² ÷ L \N{EN DASH} 0,5", "P * L / 4", "P * L^2 / L - 0,5"),
        (("step", 1, "tolerance"), "", "0,5 [kN*m]", '"Moment"\n', '"Moment"\ntolerance = "0,5 [kN*m]"\n'),
        (("step", 1, "points"), "", "2", 'ask = "Moment"\n', 'ask = "Moment"\npoints = 2\n'),
        (("step", 1, "ask"), "", " ", 'ask = "Moment"\n', ""),
    ],
)
def test_a_field_changes_its_own_text_and_nothing_else(path, suffix, typed, old, new):
    assert edit(path, typed, suffix) == TEXT.replace(old, new)


@pytest.mark.parametrize(
    ("path", "suffix", "old"),
    [(("given", "L"), "-name", "L"), (("given", "P"), "-name", "P"), (("step", 1, "name"), "", "M")],
)
def test_a_new_name_is_carried_into_its_uses(path, suffix, old):
    assert edit(path, "fresh", suffix) == re.sub(rf"\b{old}\b", "fresh", TEXT)


@pytest.mark.parametrize("name", ["R", "a b", "pi", "x"])
def test_a_name_that_is_taken_or_unfit_leaves_the_uses_alone(name):
    assert "P * L / 4" in edit(("given", "L"), name, "-name", TEXT.replace("P / 2", "root(x - P, x, 0, P)"))


def test_a_new_name_passes_over_joints_units_words_and_functions():
    text = """statement = "Joint m has {{ m }}."
require = ['m(2 [m]) < truss.m + truss.force("m") + m + m_2']
[given]
m = "2 m"
[model.truss]
kind = "truss"
joints = { m = ["m", "0"] }
members = ["m-B"]
loads = [{ at = "m", x = "m" }]
"""
    data = tomllib.loads(edit(("given", "m"), "s", "-name", text))
    assert data["statement"] == "Joint m has {{ s }}."
    assert data["require"] == ['m(2 [m]) < truss.m + truss.force("m") + s + m_2']
    assert list(data["model"]["truss"].values())[1:] == [{"m": ["s", "0"]}, ["m-B"], [{"at": "m", "x": "s"}]]


@pytest.mark.parametrize("slug", [*list(FILES)[5::24], "bending/curved-frame", "trusses/bridge-layouts"])
def test_a_built_in_problem_keeps_its_key_when_every_name_changes(slug):
    data = tomllib.loads(FILES[slug])
    posted = {}
    for node in build(data).walk():
        if node.key in declared(data) and node.holder == "named" and (len(node.path) == 2 or node.row == 0):
            posted[f"{node.id}-name"] = f"{node.key}_z"
        elif node.path[::2] == ("step", "name"):
            posted[node.id] = f"{node.value}_z"
    before = draw(load(FILES[slug]))
    after = draw(load(changed(FILES[slug], posted)), pinned={f"{n}_z": one for n, one in before.givens.items()})
    assert all(after.key[f"{name}_z"] == key for name, key in before.key.items() if isinstance(key, float))


def test_givens_drawn_together_share_their_names():
    rows = ("given", "material", "rows")
    text = act("rows", ("given",)).replace("{{ P }}", "{{ E }}")
    text = edit((*rows, 0, "E"), "modulus", "-name", act("add", (*rows, 0), text=act("add", rows, text=text)))
    text = act("remove", (*rows, 0, "metal"), text=text)
    assert [list(row) for row in tomllib.loads(text)["given"]["material"]["rows"]] == [["modulus", "new"]] * 3
    assert "{{ modulus }}" in text
    assert "# the span" in text


def test_a_new_segment_is_offered_what_the_others_have():
    text = act("add", path := ("model", "shaft", "segments"), text=catalogue.starters()["shaft"].text)
    added = next(node for node in build(tomllib.loads(text)).walk() if node.path == (*path, 1))
    assert [node.key for node in added.children] == ["length", "diameter", "G"]


def test_a_change_of_kind_can_be_taken_back_without_the_typing():
    posted = {ids(TEXT)["step", 1, "kind"]: "choice", ids(TEXT)["title",]: "Ledge"}
    assert "P * L / 4" not in changed(TEXT, posted)
    assert before_action(TEXT, posted) == TEXT.replace("Shelf", "Ledge")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (', value = "P"', "", "^this is missing$"),
        ("P * L / 4", "0,25 * P * L", '^unexpected ",".*; write decimals with a point$'),
        ("10..30 step 1 kN", "10 to 30 kN", '^"to 30 kN".*a range is written like'),
    ],
)
def test_a_fault_at_its_field_gives_the_cause_without_the_way_there(old, new, said):
    text = TEXT.replace(old, new)
    with pytest.raises(ProblemError) as raised:
        load(text)
    fault, data = faults.advised(str(raised.value), text), tomllib.loads(text)
    assert re.search(said, faults.attach(build(data), fault, faults.path_of(fault, data)).fault)


def test_a_step_takes_its_own_comment_with_it():
    head, first, second = re.split("(?=# First|# Then)", TEXT)
    assert act("remove", ("step", 0)) == head + second
    assert act("up", ("step", 1)) == f"{head}{second}\n{first.strip()}\n"
    assert "# First the reaction." in act("remove", ("model", "beam"))


def test_a_new_kind_of_load_keeps_the_keys_that_it_shares():
    text = edit(("model", "beam", "loads", 0, "kind"), "distributed")
    assert tomllib.loads(text)["model"]["beam"]["loads"] == [{"kind": "distributed", "value": "P"}]
    assert ("model", "beam", "loads", 0, "end_value") in ids(text)


def test_two_givens_cannot_be_merged_by_a_name():
    with pytest.raises(ProblemError, match='"P" is used twice'):
        edit(("given", "L"), "P", "-name")


@pytest.mark.parametrize("kind", sorted(structures.kinds().keys() - {"picture"}))
def test_every_kind_of_model_has_a_form_and_a_starter_that_passes(kind):
    assert f'[model.{kind}{"_2" * (kind == "beam")}]\nkind = "{kind}"' in act("add", ("model",), kind)
    assert vet(catalogue.starters()[kind], 2) is None


def test_the_forms_of_every_built_in_problem_post_back_as_the_same_text():
    for text in FILES.values():
        fields = [node for node in build(tomllib.loads(text)).walk() if not node.is_group]
        posted = {name: t for node in fields for name, t in zip((node.id, f"{node.id}-us"), node.texts, strict=True)}
        assert changed(text, posted) == text


@pytest.mark.parametrize("slug", list(FILES)[::12])
def test_every_field_of_a_built_in_problem_can_be_changed_at_once(slug):
    nodes = [node for node in build(tomllib.loads(FILES[slug])).walk() if node.key != "kind"]
    posted = {node.id: f"typed{node.id}" for node in nodes if not node.is_group}
    posted |= {f"{node.id}-name": f"named{node.id}" for node in nodes if node.holder == "named"}
    written = changed(FILES[slug], posted)
    assert all(typed in written for typed in posted.values())


@pytest.mark.parametrize(
    ("old", "new", "path", "line", "words"),
    [
        ("P * L / 4", "P * Ll / 4", ("step", 1, "formula"), 31, 'unknown name "Ll" (did you mean "L"?)'),
        ('unit = "kN"', 'unit = "MPa"', ("step", 0, "formula"), 25, 'gives a force, but its unit "MPa" is a stress'),
        ('unit = "kN"', 'unit = "kNN"', ("step", 0, "unit"), 26, "is not a unit"),
        ("M < 90", "M < 1", ("require", 0), 5, '"M < 1 [kN*m]" rejected'),
        ('value = "P"', 'value = "L"', ("model", "beam", "loads", 0, "value"), 20, "where a force is needed"),
        (', value = "P"', "", ("model", "beam", "loads", 0, "value"), 20, "is missing"),
        ("10..30 step 1", "10..30", ("given", "P"), 10, "is not a range"),
        ("{{ P }}", "{{ Q }}", ("statement",), 4, 'unknown name "Q"'),
        ('name = "M"', 'name = "R"', ("step", 1, "name"), 30, "used twice"),
        ('ask = "', 'aks = "', ("step", 1, "aks"), 33, 'did you mean "ask"'),
    ],
)
def test_a_fault_is_found_at_its_field_and_its_line(old, new, path, line, words):
    text = TEXT.replace(old, new)
    with pytest.raises(ProblemError, match=re.escape(words)) as raised:
        draw(load(text))
    fault, data = str(raised.value), tomllib.loads(text)
    assert faults.attach(build(data), fault, faults.path_of(fault, data)).path == path
    assert faults.line_of(fault, text) == line


def test_names_are_listed_while_the_file_has_a_fault():
    names = in_reach(tomllib.loads(TEXT.replace('length = "L"', "")))
    assert ("P", "a force") in names["Givens"]
    assert ("beam.reaction(a length)", "a force") in names["Results of beam"]


def fields_of_last_step(text):
    steps = next(node for node in build(tomllib.loads(text)).children if node.key == "step")
    return {node.key: node for node in steps.children[-1].walk()}


def test_a_new_diagram_works_at_once_and_follows_its_models_name():
    text = act("add", ("step",), "diagram", act("add", ("step",), "diagram"))
    text = edit(("model", "beam"), "shelf", "-name", text)
    drawn = [(step.name, step.model, step.quantity) for step in load(text).parts.values() if step.drawn]
    assert drawn == [("shear_diagram", "shelf", "shear"), ("moment_diagram", "shelf", "moment")]


def test_a_drawn_part_offers_only_what_suits():
    text = TEXT + '[model.point]\nkind = "stress"\n[model.odd]\nkind = []\n'
    fields = fields_of_last_step(act("add", ("step",), "diagram", text))
    assert (fields["model"].label, fields["model"].options) == ("Drawn for the model", [("beam", "beam")])
    assert fields["quantity"].options == [("shear", "Shear force"), ("moment", "Bending moment")]
    assert (fields["tolerance"].placeholder, fields["ask"].placeholder) == ("2%", "Empty for the usual words")
    assert fields_of_last_step(act("add", ("step",), "circle", text))["model"].options == [("point", "point")]
    assert fields_of_last_step(act("add", ("step",), "circle"))["model"].options == [("", "No model suits")]


@pytest.mark.parametrize(
    ("key", "typed", "at"),
    [
        ("model", "gone", "model"),
        ("model", "", "model"),
        ("quantity", "torque", "model"),
        ("quantity", "", "quantity"),
        ("tolerance", "40%", "tolerance"),
        ("unit", "m", "unit"),
    ],
)
def test_a_drawn_parts_fault_is_at_its_field(key, typed, at):
    text = edit(("step", 2, key), typed, text=act("add", ("step",), "diagram"))
    with pytest.raises(ProblemError) as fault:
        load(text)
    data = tomllib.loads(text)
    assert faults.attach(build(data), str(fault.value), faults.path_of(str(fault.value), data)).path == ("step", 2, at)
