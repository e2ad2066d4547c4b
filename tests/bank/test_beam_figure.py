from xml.etree import ElementTree

import pytest

from bank import catalogue
from bank.presentation import question
from tests.bank.figures import labels
from tests.problems import pinned


def figure(slug, **givens):
    return question(pinned(catalogue.find(slug), **givens)).figures[0]


def across(drawing):
    texts = ElementTree.fromstring(drawing.svg).iter("{http://www.w3.org/2000/svg}text")
    return {"".join(text.itertext()).replace("\xa0", " "): float(text.attrib["x"]) for text in texts}


@pytest.mark.parametrize(("layout", "overhang"), [("cantilever", []), ("overhang", ["0.25L"])])
def test_a_figure_in_symbols_has_no_values(layout, overhang):
    drawing = figure("shear-moment/formulas", layout=layout, shape="rising")
    assert labels(drawing) == [*overhang, "A", "B", "L", "P", "w", "x"]
    assert "to w down at L" in drawing.description


def test_a_uniform_load_is_labelled_in_the_widest_gap_between_point_loads():
    at = across(figure("deflection/propped-cantilever", support="roller", L="5 m", a="2 m", w="6 kN/m", P="20 kN"))
    assert at["6 kN/m"] > at["20 kN"] + 80


def test_a_couple_is_labelled_on_the_side_that_has_no_distributed_load():
    at = across(figure("shear-moment/applied-couple", a="3 m", b="3 m", M_0="20 kN*m", w_B="3 kN/m", w_C="9 kN/m"))
    assert at["20 kN·m"] < at["3 kN/m"] - 30
