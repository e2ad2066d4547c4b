from math import pi

import pytest

from mechanics.shaft import Segment, Shaft, Torque


def test_a_taper_matches_its_closed_form():
    shaft = Shaft((Segment(900, 60, G=80e3, end_diameter=30),), (Torque(900, 4e5),), fixed_left=True)
    twist = 32 * 4e5 * 900 / (3 * pi * 80e3 * (60 - 30)) * (1 / 30**3 - 1 / 60**3)
    assert (shaft.twist(900), shaft.strain_energy) == pytest.approx((twist, 4e5 * twist / 2))
    assert (shaft.shear_stress(300), shaft.shear_stress.greatest_size) == pytest.approx(
        (16 * 4e5 / (pi * 50**3), 16 * 4e5 / (pi * 30**3))
    )


def test_a_taper_between_walls_matches_many_short_steps():
    steps = tuple(Segment(2, 60 - 30 * (n + 0.5) / 450, G=80e3) for n in range(450))
    smooth, stepped = (
        Shaft(segments, (Torque(300, 4e5),), True, True)
        for segments in ((Segment(900, 60, G=80e3, end_diameter=30),), steps)
    )
    assert smooth.reaction("left") == pytest.approx(stepped.reaction("left"), rel=1e-4)
    assert smooth.twist(555) == pytest.approx(stepped.twist(555), rel=1e-4)


def test_strain_energy_of_a_tube_fixed_at_the_right():
    shaft = Shaft((Segment(1000, 40, 20, 80e3),), (Torque(0, 3e5),), fixed_right=True)
    GJ = 80e3 * pi * (40**4 - 20**4) / 32
    assert (shaft.torque(1), shaft.twist(0), shaft.strain_energy) == pytest.approx(
        (-3e5, 3e5 * 1000 / GJ, 3e5**2 * 1000 / (2 * GJ))
    )
