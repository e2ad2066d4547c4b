import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from bank import catalogue
from tests import processes

SHAFT = ["torsion/power-shaft", "--set", "d=40 mm", "--set", "P=10 hp", "--set", "n = 100 rpm"]
EXAMPLE = Path(__file__).parents[1] / "bank" / "examples" / "power-shaft.toml"


@pytest.fixture
def problems(capsys, monkeypatch):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        call_command("problems", *arguments)
        output = capsys.readouterr().out
        return [json.loads(line) for line in output.splitlines()] if "--json" in arguments else output

    return run


def test_list(problems):
    entry = {"slug": "torsion/power-shaft", "title": "Solid shaft transmitting power", "topic": "torsion"}
    assert entry in problems("list", "--json")
    assert len(problems("list").splitlines()) == len(list(catalogue.FOLDER.glob("*/*.toml")))


def test_show_gives_values_in_the_file_s_own_units(problems):
    (shown,) = problems("show", *SHAFT, "--units", "us", "--json")
    assert (shown["slug"], shown["seed"]) == ("torsion/power-shaft", 0)
    assert shown["given"]["d"] == {"value": 40, "unit": "mm"}
    assert shown["given"]["G"] == {"value": 11500, "unit": "ksi"}
    assert shown["parts"]["T"] == {"kind": "number", "value": pytest.approx(525.2113), "unit": "lbf*ft"}


@pytest.mark.parametrize("action", ["show", "grade"])
def test_set_values_that_break_requirements_are_warned_of(capsys, monkeypatch, action):
    def warnings(diameter):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"{}")))
        call_command("problems", action, *SHAFT, "--set", "L=1 m", "--set", f"d={diameter}", "--json")
        printed = capsys.readouterr()
        assert len(json.loads(printed.out)) >= 3
        return printed.err.splitlines()

    assert warnings("40 mm") == []
    assert warnings("10 mm") == [
        f'torsion/power-shaft: warning: seed 0: these values break require "{broken}", so no student would get them'
        for broken in ("tau < 100 [MPa]", "phi < 6 [deg]")
    ]


def test_a_requirement_that_set_values_leave_without_a_value_is_warned_of(capsys, tmp_path):
    (path := tmp_path / "shaft.toml").write_text(EXAMPLE.read_text().replace('"phi < 6 [deg]"', '"d / (L - d) < 1"'))
    call_command("problems", "show", str(path), "--set", "d=1 m", "--set", "L=1 m")
    assert 'require "d / (L - d) < 1" cannot be tested' in capsys.readouterr().err


def test_show_counts_up_from_the_seed(problems):
    shown = problems("show", str(EXAMPLE), "failure/ductile-bracket", "--seed", "7", "--count", "2", "--json")
    assert [variant["seed"] for variant in shown] == [7, 8, 7, 8]
    assert shown[1:2] == problems("show", str(EXAMPLE), "--seed", "8", "--json")


def test_show_prints_the_key_and_solution(problems):
    assert "T = P/ω = (10 hp)/(10.47 rad/s) = 712.1 N·m" in problems("show", *SHAFT)


def test_show_writes_a_page_that_stands_alone(problems, tmp_path):
    problems("show", *SHAFT, "--html", str(tmp_path / "page.html"))
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("<svg", "<math", "712.1", "data:font/ttf"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_grade(problems, encoding):
    lines = '{"T": "712 N·m", "tau": 56.7}\r\n\r\n{"T": "1 kNm", "tau": "79.6 MPa"}'
    first, second = problems("grade", *SHAFT, "--json", stdin=lines.encode(encoding))
    assert first["T"] == {"verdict": "correct", "credit": 1, "read_as": "712\xa0N·m", "feedback": ""}
    assert (first["tau"]["verdict"], first["phi"]["verdict"]) == ("unreadable", "blank")
    assert (second["tau"]["verdict"], second["tau"]["credit"]) == ("carried", 0.5)


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["show", "torsion/power-shat"], b"", 'did you mean "torsion/power-shaft"'),
        (["show", *SHAFT, "--set", "D=1 m"], b"", 'no given "D"'),
        (["show", *SHAFT, "--set", "d=40"], b"", "where a length is needed"),
        (["show", *SHAFT, "--set", "d"], b"", "NAME=VALUE"),
        (["show", *SHAFT, "--set", "d=0 mm"], b"", 'step "tau": .*divides by zero'),
        (["grade", *SHAFT], b'{}\n{"Tau": "1"}', 'line 2 of the answers: there is no part "Tau"'),
        (["grade", *SHAFT], b"T=1", "must be a JSON object"),
        (["grade", *SHAFT], b'{"T": "1 N\xb7m"}', "not UTF-8"),
    ],
)
def test_faults(problems, arguments, stdin, message):
    with pytest.raises(CommandError, match=message):
        problems(*arguments, stdin=stdin)


@pytest.mark.slow
def test_many_problems_are_checked_at_once_and_reported_in_order(problems):
    """.ci/run checks the whole bank, which takes minutes."""
    slugs = catalogue.slugs()[::8]
    assert problems("check", *slugs, "--variants", "2").splitlines() == [f"{slug}: ok" for slug in slugs]


def test_the_catalogue_in_the_docs_is_up_to_date(problems):
    assert problems("list", "--markdown") == (Path(__file__).parents[2] / "docs" / "bank.md").read_text(
        encoding="utf-8"
    )


def test_a_failed_check_is_one_line_and_needs_no_database(tmp_path):
    broken = tmp_path / "broken.toml"
    broken.write_text(EXAMPLE.read_text().replace("P / n", "P / speed"))
    env = processes.environment(tmp_path / "data", DATABASE_URL="not even an address")
    done = processes.run(env, "problems", "check", str(broken), str(EXAMPLE), "--variants", "2")
    assert (done.returncode, done.stdout) == (1, f"{EXAMPLE}: ok\n")
    assert done.stderr.splitlines()[0] == f'{broken}: step "T": unknown name "speed"'
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "data").exists()
