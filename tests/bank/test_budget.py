from time import thread_time

import pytest

from bank import budget
from bank.errors import ProblemError
from bank.instance import draw
from bank.problem_file import load
from bank.text import maths
from bank.vetting import vet
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings
from mechanics import effort
from tests.bank.heavy import HEAVY, ROOT, file, step


@pytest.mark.parametrize("name", HEAVY)
def test_the_worst_files_are_refused_within_the_limit(name, monkeypatch):
    monkeypatch.setattr(budget, "OPERATIONS", budget.OPERATIONS // 4)  # to keep the suite quick
    started = thread_time()
    with pytest.raises(ProblemError, match=r"more work than is allowed|more than 20 parts"):
        vet(load(HEAVY[name]), 1)
    assert thread_time() - started < 5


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
