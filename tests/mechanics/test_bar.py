from math import log, pi

import pytest

from mechanics.bar import Bar, Part, Segment
from mechanics.errors import MechanicsError
from mechanics.member import Load

BOTH = {"fixed_left": True, "fixed_right": True}


def rod(length, diameter, E, thermal_strain=0.0):
    return Segment(length, (Part(pi * diameter**2 / 4, E, thermal_strain),))


def test_pytel_stepped_bar():
    bar = Bar((rod(60, 0.5, 29e6), rod(96, 0.75, 29e6)), (Load(0, -2000), Load(108, 6000), Load(156, -4000)))
    assert [bar.force(x) for x in (30, 80, 130)] == [2000, 2000, -4000]
    assert bar.elongation == pytest.approx(0.01358, rel=1e-3)


def test_hibbeler_bolt_and_sleeve_heated():
    parts = (Part(400, 200e3, 12e-6 * 65, "bolt"), Part(600, 73.1e3, 23e-6 * 65, "sleeve"))
    bar = Bar((Segment(150, parts),))
    assert (bar.part_force("bolt"), bar.part_force("sleeve")) == pytest.approx((20.3e3, -20.3e3), rel=3e-3)
    assert bar.strain_energy == pytest.approx(20.26e3**2 * 150 / 2 * (1 / (400 * 200e3) + 1 / (600 * 73.1e3)), rel=1e-3)


def test_hibbeler_rod_that_closes_a_gap():
    bar = Bar((rod(1200, 5, 200e3),), (Load(400, 20e3),), **BOTH, gap=1)
    assert (bar.reaction("left"), bar.reaction("right")) == pytest.approx((-16.61e3, -3.39e3), rel=2e-3)
    assert bar.displacement(1200) == pytest.approx(1)


def test_elastic_unloading_leaves_the_residual_stress():
    # Both parts have yielded at 20 ksi, the far one only just, and the load is taken off.
    unloading = Bar((rod(60, 2, 20000),), (Load(24, 125.664),), **BOTH)
    assert (-20 + unloading.stress(10), 20 + unloading.stress(40)) == pytest.approx((4, 4), rel=1e-4)
    assert (-20 * 36 / 20000 + unloading.displacement(24)) / 12 == pytest.approx(-0.0006, rel=1e-4)


@pytest.mark.parametrize(
    ("strain", "support", "stress"),
    [
        (6e-4, {}, -120),
        (6e-4, {"gap": 0.2}, -80),
        (6e-4, {"gap": 0.7}, 0),
        (-6e-4, {"gap": 0}, 0),
        (-6e-4, {"support_movement": -0.2}, 80),
        (6e-4, {"support_stiffness": 200e3 * 25 * pi / 1000}, -60),
    ],
)
def test_restrained_expansion(strain, support, stress):
    assert Bar((rod(1000, 10, 200e3, strain),), **BOTH, **support).stress(500) == pytest.approx(stress)


def test_tapers_match_their_closed_forms():
    pull = (Load(400, 0), Load(1000, 5e3))
    cone = Bar((Segment(1000, (Part(pi * 100, 200e3),), 0.5, round=True),), pull, fixed_left=True)
    assert cone.elongation == pytest.approx(4 * 5e3 * 1000 / (pi * 200e3 * 20 * 10))
    assert (cone.stress(500), cone.max_stress) == pytest.approx((5e3 / (pi * 7.5**2), 5e3 / (pi * 25)))
    assert cone.strain_energy == pytest.approx(5e3 * cone.elongation / 2)
    plate = Bar((Segment(1000, (Part(30 * 5, 200e3),), 2.5),), pull, fixed_left=True)
    assert plate.elongation == pytest.approx(5e3 * 1000 * log(75 / 30) / (200e3 * 5 * (75 - 30)))


def test_displacement_is_measured_from_the_fixed_end():
    bar = Bar((Segment(2, (Part(1, 10),)),), (Load(0, -5),), fixed_right=True)
    assert (bar.displacement(0), bar.displacement(2), bar.elongation, bar.reaction("right")) == (-1, 0, 1, 5)


def test_a_question_with_two_answers_is_refused():
    bar = Bar((Segment(2, (Part(1, 10, name="a"), Part(1, 30, name="b"))),), (Load(1, 8),), fixed_left=True)
    assert bar.max_stress == pytest.approx(6)
    with pytest.raises(MechanicsError, match="more than one material"):
        bar.stress(0.5)
    with pytest.raises(MechanicsError, match="changes along the bar"):
        bar.part_stress("a")
