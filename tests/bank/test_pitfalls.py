import json
from io import StringIO

import pytest
from django.core.management import call_command

from bank import catalogue, checking
from bank.vetting import vet, warnings_for
from tests.problems import problem, step

GIVEN = 'L = "3..8 step 0.25 m"\nP = "10..60 step 1 kN"\nS = "900000 mm^3"\na = "1..3 step 0.01"\nb = "-9..9 step 0.1"'
BEAM = """[model.beam]
kind = "beam"
length = "L"
supports = [{ kind = "pin", at = "0" }, { kind = "roller", at = "0.75 * L" }]
loads = [{ kind = "point", at = "L", value = "P" }]
"""
PEAK = step("peak", "beam.max_moment", "kN*m", ask=None)


def warnings(formula, unit=None, **keys):
    return warnings_for(problem(BEAM, PEAK, step("y", formula, unit, **keys), given=GIVEN))


@pytest.mark.parametrize(
    ("formula", "unit", "keys"),
    [
        ("beam.max_moment", "kN*m", {}),
        ("beam.max_hogging_moment", "kN*m", {}),
        ("beam.max_shear", "kN", {}),
        ("2 * peak", "kN*m", {}),
        ("max(peak, abs(P * L))", "kN*m", {}),
        ("abs(beam.reaction(0))", "kN", {}),
        ("peak", "kN*m", {"sign": "any", "ask": "Greatest moment, with sagging positive"}),
        ("peak", "kN*m", {"ask": "Moment at a distance $L$ from the left end"}),
        ("peak / S", "MPa", {"sign": "tension", "ask": "Stress at the bottom face"}),
        ("abs(P * b)", "kN", {"symbols": ["P", "b"]}),
    ],
)
def test_a_size_that_is_asked_for_with_a_sign_is_warned_of(formula, unit, keys):
    (warning,) = warnings(formula, unit, **keys)
    assert warning.startswith('step "y": its formula gives a size')


@pytest.mark.parametrize(
    ("formula", "unit", "keys"),
    [
        ("peak", "kN*m", {"sign": "any"}),
        ("peak", "kN*m", {"ask": "Magnitude of the greatest moment"}),
        ("peak", "kN*m", {"ask": "Greatest moment, as a positive number"}),
        ("-beam.max_hogging_moment", "kN*m", {"ask": "Least moment, with sagging positive"}),
        ("abs(L - beam.max_moment_at)", "m", {"ask": "Distance from the right end to the greatest moment"}),
        ("beam.moment(L / 2)", "kN*m", {}),
        ("peak / 150 [MPa]", "mm^3", {}),
        ("peak / S", "MPa", {"sign": "tension", "ask": "Greatest tensile stress"}),
        ("b * peak / S", "MPa", {"sign": "tension"}),
        ("sign(a) * peak / S", "MPa", {"sign": "tension"}),
        ("a", None, {"tolerance": "10%"}),
        ("a", None, {"tolerance": 0.05}),
        ("b * 5 [deg]", "deg", {"tolerance": ["1%", "1 [deg]"]}),
        ("0 * a", None, {"tolerance": 0.5}),
    ],
)
def test_a_sound_part_has_no_warning(formula, unit, keys):
    assert warnings(formula, unit, **keys) == []


@pytest.mark.parametrize(
    ("formula", "unit", "keys", "words"),
    [
        ("2", None, {"tolerance": 2}, "typically 100% of the key"),
        ("30 [deg]", "deg", {"tolerance": "2"}, "typically 382% of the key"),  # 2 rad is 114.6°
        ("8 [kN]", "kN", {"tolerance": ["1%", "2 [kN]"]}, "typically 25% of the key"),
        ("a", None, {"tolerance": "25%"}, "is 25% of the key"),
        ("a^2", None, {"tolerance": 5, "symbols": ["a"]}, "a fixed amount"),
    ],
)
def test_a_wide_tolerance_is_warned_of(formula, unit, keys, words):
    (warning,) = warnings(formula, unit, **keys)
    assert words in warning


def test_a_file_whose_numbers_cannot_be_drawn_still_has_its_warnings():
    assert len(warnings_for(problem(step("y", "abs(sqrt(-a))", tolerance="30%"), given=GIVEN))) == 2


THRICE = problem(step("y", "abs(a)", tolerance=2), given='a = "2"')


def test_the_command_passes_an_authors_file_and_prints_every_warning(tmp_path):
    (path := tmp_path / "own.toml").write_text(THRICE.text, encoding="utf-8")
    out, err = StringIO(), StringIO()
    call_command("problems", "check", str(path), "--json", "--variants", "1", stdout=out, stderr=err)
    record = json.loads(out.getvalue())
    lines = record.pop("warning").splitlines()
    assert record == {"slug": str(path), "ok": True, "fault": None}
    assert all(words in line for words, line in zip(("a size", "tolerance", "classmate"), lines, strict=True))
    assert err.getvalue().splitlines() == [f"{path}: warning: {line}" for line in lines]
    assert vet(THRICE, 1).splitlines() == lines


def test_a_built_in_problem_fails_for_every_warning(monkeypatch):
    monkeypatch.setattr(catalogue, "find", lambda _: THRICE)
    fault = checking.check(next(iter(catalogue.slugs())), 1).fault
    assert all(words in fault for words in ("a size", "tolerance", "classmate"))
