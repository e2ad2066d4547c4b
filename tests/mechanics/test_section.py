from math import pi

import pytest
from pytest import approx  # noqa: PT013

from mechanics.errors import MechanicsError
from mechanics.section import Region, Section
from mechanics.shapes import Circle, Polygon, rectangle


def box(*sizes, **options):
    return Region(rectangle(*sizes), **options)


def section(*regions):
    return Section(regions)


@pytest.mark.parametrize("order", [1, -1])
def test_a_right_triangle_either_way_round(order):
    triangle = section(Region(Polygon(((0, 0), (6, 0), (0, 9))[::order])))
    assert triangle.properties == approx((27, 2, 3, 6 * 9**3 / 36, 9 * 6**3 / 36, -(6**2) * 9**2 / 72))
    # The greatest shear stress is at mid-height, not at the neutral axis.
    assert triangle.max_shear_stress(27) == approx(1.5, rel=1e-10)
    assert triangle.shear_stress(27, 3) == approx(4 / 3)
    assert triangle.shear_stress(27, 9) == 0


def test_a_circle():
    rod = section(Region(Circle(5, 7, 2)))
    assert rod.properties == approx((pi, 5, 7, pi / 4, pi / 4, 0))
    assert rod.stress(pi, 8) == approx(-4)
    assert rod.stress_at(0, pi, 6, 7) == approx(-4)
    assert rod.max_shear_stress(-pi) == approx(4 / 3)
    assert rod.shear_stress(pi, 7.5) == approx(1)
    assert rod.shear_stress(pi, 6) == 0


def test_a_tube():
    tube = section(Region(Circle(0, 0, 4)), Region(Circle(0, 0, 2), hole=True))
    assert tube.max_shear_stress(3 * pi) == approx(4 / 3 * (4 + 2 + 1) / (4 + 1))
    assert tube.stress(15 * pi / 4, 1) == approx(-1)


def test_a_filled_tube_is_a_solid_a_hole_and_a_core():
    filled = section(Region(Circle(0, 0, 4), E=200), Region(Circle(0, 0, 2), hole=True), Region(Circle(0, 0, 2), E=20))
    assert filled.properties.area == approx(3.1 * pi)
    assert filled.stress_at(15.1 * pi / 4, 0, 0, 0.5) == approx(-0.05)


def test_an_angle_bends_about_both_axes():
    # Worked by hand: centroid (1, 1.5), Ix = 8.5, Iy = 4 and Ixy = -3.
    angle = section(box(0, 0, 1, 4), box(1, 0, 2, 1))
    assert angle.properties == approx((6, 1, 1.5, 8.5, 4, -3))
    assert angle.stress_at(25, 0, 1, 4) == approx(-10)
    assert angle.stress_at(25, 0, 0, 0) == approx(9)
    assert angle.stress_at(0, 25, 3, 1) == approx(-15.5)


def test_a_junction_needs_its_side():
    layers = section(box(0, 0, 2, 1, E=1), box(0.5, 1, 1, 1, E=4))
    assert layers.stress(1, 1, "above") == approx(4 * layers.stress(1, 1, "below"))
    assert layers.shear_stress(1, 1, "above") == approx(2 * layers.shear_stress(1, 1, "below"))
    for ask in (layers.stress, layers.shear_stress):
        with pytest.raises(MechanicsError, match='"above" or "below"'):
            ask(1, 1)


def test_materials_side_by_side_are_told_apart():
    flitched = section(box(0, 0, 2, 6, E=1), box(2, 0, 0.1, 6, E=20))
    assert (flitched.stress_in(1, 72, 0), flitched.stress_in(2, 72, 0)) == approx((3, 60))
    with pytest.raises(MechanicsError, match="side by side"):
        flitched.stress(72, 0)


def test_a_hole_may_cut_across_shapes_and_reach_an_edge():
    notched = section(box(0, 0, 4, 2), box(0, 2, 4, 2), box(0, 1, 3, 2, hole=True))
    assert notched.properties.Ix == approx((4 * 4**3 - 3 * 2**3) / 12)
    assert notched.max_shear_stress(1) == approx(6.5 / (232 / 12))


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: section(box(0, 0, 2, 2), box(1, 1, 2, 2)), "1 and 2 overlap"),
        (lambda: section(box(0, 0, 2, 2), Region(Circle(1.8, 1, 1), hole=True)), "no material to cut"),
        (lambda: section(box(0, 0, 2, 2), box(0, 0, 2, 2, hole=True)), "leave nothing"),
        (lambda: section(box(0, 0, 2, 2, E=1), box(0, 2, 2, 2)), "every solid shape"),
        (
            lambda: section(box(0, 0, 2, 2, E=1), box(0, 2, 2, 2, E=2), box(0, 1, 1, 2, hole=True)),
            "two materials",
        ),
        (lambda: section(box(0, 0, 2, 2)).stress(1, 3), "no material there"),
        (lambda: section(box(0, 0, 2, 1), box(0, 2, 2, 1)).max_shear_stress(1), "not joined"),
        (lambda: Polygon(((0, 0), (2, 2), (2, 0), (0, 3))), "sides cross"),
        (lambda: Polygon(((0, 0), (1, 1), (2, 2))), "enclose an area"),
    ],
)
def test_an_impossible_section_is_refused(ask, message):
    with pytest.raises(MechanicsError, match=message):
        ask()
