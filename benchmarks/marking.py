"""Marking beside stock Pint and sympy. Every call gets a text that it has not just seen."""

from collections.abc import Callable
from itertools import cycle

import pint
import sympy
from sympy.parsing import sympy_parser

from bank.instance import draw
from bank.problem_file import load
from benchmarks.timing import median_seconds
from grading.marking import Sheet, mark
from grading.reading.units import read_unit
from grading.verdicts import MarkingSettings, Verdict

HEAD = 'title = "Benchmark"\ntopic = "benchmarks"\nstatement = "None."\n'
NUMBER = '[[step]]\nname = "x"\nask = "x"\nformula = "72.8 [MPa]"\nunit = "MPa"'
FORMULA = """
[given]
P = "5 kN"
w = "2 kN/m"
L = "3 m"
E = "200 GPa"
I = "8e6 mm^4"
[[step]]
name = "x"
ask = "x"
formula = "P * L^3 / (3 * E * I) + w * L^4 / (8 * E * I)"
unit = "mm"
symbols = ["P", "w", "L", "E", "I"]
"""
REFUSED = ["1" * 10**6, "µ" * 10**6, "(" * 90 + "1" + ")" * 90, "9^9^9^9 MPa", "1e999 MPa", "5 " + "mnm " * 5]


def marking(step: str, texts: list[str], verdict: Verdict = Verdict.CORRECT) -> Callable[[], object]:
    instance, settings = draw(load(HEAD + step)), MarkingSettings()
    assert all(mark(instance, Sheet({"x": text}), settings)["x"].verdict is verdict for text in texts)
    stream = cycle(texts)
    return lambda: mark(instance, Sheet({"x": next(stream)}), settings)


def numbers() -> tuple[float, float]:
    forms = {"MPa": 72.8, "N/mm^2": 72.8, "kPa": 72800, "ksi": 10.56, "Pa": 7.28e7}
    texts = [f"{value * (1 + n / 1e5):.6g} {unit}" for n in range(400) for unit, value in forms.items()]
    registry, stream = pint.UnitRegistry(), cycle(texts)
    ours, theirs = median_seconds(marking(NUMBER, texts), lambda: registry.Quantity(next(stream)).to("MPa"))
    return ours, theirs


def formulas() -> tuple[float, float]:
    texts = [f"L^3*({8 * n}*P + {3 * n}*w*L)/({24 * n}*E*I)" for n in range(1, 2001)]
    names = {name: sympy.Symbol(name, positive=True) for name in "PwLEI"}
    rules = (*sympy_parser.standard_transformations, sympy_parser.convert_xor)
    key, stream = sympy.parse_expr("P*L^3/(3*E*I) + w*L^4/(8*E*I)", names, rules), cycle(texts)

    def by_sympy() -> None:
        assert sympy.simplify(sympy.parse_expr(next(stream), names, rules) - key) == 0

    ours, theirs = median_seconds(marking(FORMULA, texts), by_sympy)
    return ours, theirs


def slowest_refusal() -> float:
    def uncached(job: Callable[[], object]) -> Callable[[], object]:
        return lambda: (read_unit.cache_clear(), job())

    jobs = (uncached(marking(step, [text], Verdict.UNREADABLE)) for step in (NUMBER, FORMULA) for text in REFUSED)
    return max(median_seconds(*jobs))


if __name__ == "__main__":
    for what, other, (ours, theirs) in (("A number", "Pint", numbers()), ("A formula", "sympy", formulas())):
        print(
            f"{what}: {ours * 1e6:.0f} µs, against {theirs * 1e6:.0f} µs for {other}: {theirs / ours:.1f} times as fast"
        )
    print(f"The slowest refusal: {slowest_refusal() * 1e3:.2f} ms")
