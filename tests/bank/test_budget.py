from cProfile import Profile

import pytest

from bank import budget, toml_reading
from bank.errors import ProblemError
from bank.instance import draw
from bank.problem_file import load
from bank.text import maths
from bank.vetting import vet
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings
from mechanics import effort
from tests.bank.heavy import HEAVY, ROOT, file, step

# A few seconds' worth. Calls are counted apart from the budget, so that work which it fails to count shows too.
MOST_CALLS = 3_000_000


@pytest.mark.parametrize("name", [name for name in HEAVY if name != "dotted key"])
def test_the_worst_files_are_refused_within_the_limit(name, monkeypatch):
    monkeypatch.setattr(budget, "OPERATIONS", budget.OPERATIONS // 4)  # to keep the suite quick
    monkeypatch.setattr(effort, "thread_time", lambda: 0)  # so that only the count can stop it
    problem, profile = load(HEAVY[name]), Profile(subcalls=False, builtins=False)
    with pytest.raises(ProblemError, match="more work than is allowed"):
        profile.runcall(vet, problem, 1)
    assert 0 < sum(function.callcount for function in profile.getstats()) < MOST_CALLS


def test_a_long_dotted_key_is_refused_before_the_toml_is_parsed(monkeypatch):
    monkeypatch.delattr(toml_reading, "tomllib")
    with pytest.raises(ProblemError, match="more than 20 parts"):
        load(HEAVY["dotted key"])


def test_a_student_has_more_room_than_the_author():
    problem = load(file(*(step(f"s{n}", ROOT) for n in range(15))))
    with pytest.raises(ProblemError, match="more work"):
        vet(problem, 1)
    assert draw(problem).key["s0"] == pytest.approx(2 ** (1 / 3))


def test_the_count_does_not_depend_on_the_clock(monkeypatch):
    monkeypatch.setattr(effort, "thread_time", lambda: 0)
    with pytest.raises(ProblemError, match=r'step "s\d+": drawing the numbers takes more work'):
        draw(load(HEAVY["roots"]))


def test_running_out_never_becomes_a_verdict(monkeypatch):
    instance = draw(load(file(step("r", "2"), step("s", f"r * {ROOT}"))))
    monkeypatch.setattr(budget, "OPERATIONS", 1000)
    with pytest.raises(ProblemError, match="marking one set of answers"):
        mark(instance, Sheet({"r": "3", "s": "3.78"}), MarkingSettings())


def test_nested_fractions_do_not_double_the_work_at_each_level():
    assert maths.plain(r"\frac{1}{" * 40 + "x" + "}" * 40).count("/") == 40
