import pytest

from bank.presentation import solution
from bank.text import maths
from bank.text.markup import Markup
from tests.problems import instance, step


def equations(drawn):
    return [worked.equation.plain.replace("\xa0", " ") for worked in solution(drawn).steps]


def test_a_root_is_an_equation_and_then_its_solution():
    assert equations(instance(step("d", "root(x^2 - a, x, 0, 9)"), given="a = 4")) == ["d^2 = a ⇒ d^2 = 4 ⇒ d = 2"]


def test_a_percentage_does_not_swallow_what_follows():
    assert equations(instance(step("e", "a * 2", "percent"), given='a = "9 %"')) == ["e = a × 2 = 9% × 2 = 18%"]


def test_changes_and_squared_sines_are_written_as_by_hand():
    drawn = instance(step("y", "Delta_T * sin(a)^2"), given="a = 0\nDelta_T = 3")
    assert equations(drawn)[0].startswith("y = ΔT sin^2(a)")


def test_a_tables_cell_is_printed_as_the_table_has_it():
    table = '[model.m]\nkind = "table"\ntable.steel = { E = "200 GPa", nu = 0.3 }'
    drawn = instance(table, step("e", 'm.nu("steel") * 100 [MPa] / m.E("steel")', "microstrain"))
    assert equations(drawn)[0].endswith("= (0.3 × 100 MPa)/(200 GPa) = 150 µε")


def test_a_formula_that_a_later_number_uses_is_given_its_value():
    drawn = instance(step("A", "b^2", "m^2", symbols=["b"]), step("B", "2 * A", "m^2"), given='b = "3 m"')
    assert equations(drawn)[0].endswith("= 9 m²")
    assert solution(drawn).steps[0].result.plain == "b^2"


def test_a_solution_speaks_only_of_the_students_own_case():
    explain = [
        "Take moments.",
        {"when": "n == 2", "text": "There are two."},
        {"when": "n == 1", "text": "There is one."},
    ]
    drawn = instance(step("extra", "n", ask=None, when="n == 1"), step("y", "3 * n", explain=explain), given="n = 2")
    assert [worked.explain.plain for worked in solution(drawn).steps] == ["Take moments. There are two."]


def test_plain_text_keeps_the_grouping_of_maths_and_tables():
    assert maths.plain(r"\frac{4P}{\pi E} + \sqrt{d_1 d_2} + \frac{a}{b_1}") == "4P/(πE) + √(d_1d_2) + a/b_1"
    table = Markup("Given:\n\n| | E |\n|---|---|\n| Rod | $E_1$ |\n\nFind it.")
    assert table.plain({}).splitlines() == ["Given:", " | E", "Rod | E_1", "Find it."]


def test_an_angle_is_substituted_in_radians_except_under_a_sine():
    drawn = instance(step("s", "r * a + r * sin(a)", "m"), given='r = "2 m"\na = "30 deg"')
    assert "= 2 m × 0.5236 rad + 2 m × sin(30°) =" in equations(drawn)[0]


def test_aligned_maths_has_rows_and_a_mark_that_would_vanish_is_refused():
    aligned = maths.mathml(r"\begin{aligned} a &= b \\ c &= d \end{aligned}")
    assert (aligned.count("<mtr>"), aligned.count("&")) == (2, 0)
    for latex in (r"\cancel{x}", r"\boxed{x}"):
        with pytest.raises(ValueError, match="cannot be shown"):
            maths.mathml(latex)
