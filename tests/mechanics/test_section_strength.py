from math import atan, degrees, log, pi, radians, sqrt, tan

import pytest

from mechanics import section_strength as strength
from mechanics.errors import MechanicsError
from mechanics.section import Actions, Region, Section
from mechanics.shapes import Circle, Polygon, rectangle


def solid(*shapes):
    return Section(tuple(map(Region, shapes)))


RECTANGLE, CIRCLE = solid(rectangle(0, 0, 2, 6)), solid(Circle(1, 1, 4))
TRIANGLE = solid(Polygon(((0, 0), (4, 0), (2, 3))))


@pytest.mark.parametrize(
    ("section", "factor"), [(RECTANGLE, 1.5), (CIRCLE, 16 / (3 * pi)), (TRIANGLE, 4 * (2 - sqrt(2)))]
)
def test_shape_factors(section, factor):
    assert strength.plastic_modulus(section) / strength.modulus(section) == pytest.approx(factor)


def test_a_tee_s_plastic_axis_halves_its_area():
    tee = solid(rectangle(40, 0, 20, 80), rectangle(0, 80, 100, 20))
    assert strength.plastic_axis(tee) == pytest.approx(82)
    assert strength.plastic_modulus(tee) == pytest.approx(1800 * 9 + 200 * 1 + 1600 * 42)


def test_two_materials_have_no_plastic_modulus():
    with pytest.raises(MechanicsError, match="one material"):
        strength.plastic_axis(Section((Region(rectangle(0, 0, 1, 1), E=1), Region(rectangle(0, 1, 1, 1), E=2))))


def test_a_hole_that_takes_off_the_top_lowers_the_extreme_fibre():
    trimmed = Section((Region(rectangle(0, 0, 2, 8)), Region(rectangle(0, 6, 2, 2), hole=True)))
    assert strength.modulus_top(trimmed) == pytest.approx(2 * 6**2 / 6)


def test_principal_axes_of_a_turned_rectangle():
    turn = 1j ** (30 / 90)
    section = solid(Polygon(tuple(((p * turn).real, (p * turn).imag) for p in (0, 2, 2 + 6j, 6j))))
    assert strength.principal_moments(section) == pytest.approx((36, 4))
    assert degrees(strength.principal_angle(section)) == pytest.approx(30)
    assert degrees(strength.principal_angle(solid(rectangle(0, 0, 6, 2)))) == pytest.approx(90)


def test_an_inclined_moment_tilts_the_neutral_axis_by_the_ratio_of_second_moments():
    slope = tan(radians(20))
    assert strength.neutral_axis_angle(RECTANGLE, 1, -slope) == pytest.approx(atan(9 * slope))


def test_a_load_on_the_kern_leaves_one_edge_unstressed():
    for section, point in ((RECTANGLE, (1 + 2 / 12, 3 + 6 / 12)), (CIRCLE, (1 + 0.3, 1 - 0.4))):
        (lowest, _), (highest, _) = section.extreme_stresses(section.eccentric(-1, *point))
        assert (lowest, highest) == (pytest.approx(-2 / section.properties.area), 0)


def test_extreme_stresses_are_those_of_the_real_materials():
    # Two bonded woods, 50 mm wide, under a hogging moment of 200 N·m
    woods = Section((Region(rectangle(0, 0, 50, 20), E=400), Region(rectangle(0, 20, 50, 30), E=200)))
    stresses = [stress for stress, _ in woods.extreme_stresses(Actions(0, -200e3, 0))]
    assert stresses == pytest.approx([-11.5903, 8.19317], rel=1e-5)


@pytest.mark.parametrize(
    ("section", "integral"),
    [(RECTANGLE, 2 * log(11 / 5)), (CIRCLE, 2 * pi * (7 - sqrt(45))), (TRIANGLE, 4 * 8 / 3 * log(8 / 5) - 4)],
)
def test_area_over_radius(section, integral):
    assert strength.area_over_radius(section, 5) == pytest.approx(integral)


def test_a_curved_beam_s_stresses_add_up_to_its_moment_and_no_force():
    heights = [(step + 0.5) * 0.02 for step in range(300)]
    forces = [strength.curved_stress(RECTANGLE, 7, 5, y) * 2 * 0.02 for y in heights]
    assert sum(forces) == pytest.approx(0, abs=1e-4)
    assert -sum(force * y for force, y in zip(forces, heights, strict=True)) == pytest.approx(7, rel=1e-4)
