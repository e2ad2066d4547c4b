from math import radians, sqrt

import numpy as np
import pytest

from mechanics.errors import MechanicsError
from mechanics.wall import Wall


@pytest.mark.parametrize("top_share", [0, 1])
def test_the_least_base_without_tension(top_share):
    # For both a triangle and a rectangle it is the height over the root of the relative density.
    base = 10 / sqrt(2.4)
    dam = Wall(10, base, top_share * base, 24, 10, 10)
    assert (dam.heel_pressure, dam.eccentricity) == pytest.approx((0, base / 6))
    assert dam.toe_pressure == pytest.approx(2 * dam.weight / base)


def test_a_retaining_wall_by_hand():
    # Weights of 144 and 144 kN/m act 2.5 and 4/3 m from the toe; the thrust is 18 × 36 / 6, at 2 m.
    wall = Wall(6, 3, 1, 24, 6, 18, radians(30), friction=0.6)
    assert (wall.weight, wall.thrust, wall.resisting_moment, wall.weight_at) == pytest.approx((288, 108, 552, 13 / 12))
    assert (wall.sliding_factor, wall.overturning_factor) == pytest.approx((1.6, 552 / 216))
    assert (wall.heel_pressure, wall.toe_pressure) == pytest.approx((32, 160))


def test_a_battered_face_matches_the_pressure_summed_over_it():
    dam = Wall(12, 9, 2, 23, 10, 9.81, batter=1.5)
    y = (np.arange(6000) + 0.5) * 0.002
    face, back = 1.5 * y / 12, 9 - 5.5 * y / 12
    masonry, push = 23 * (back - face) * 0.002, 9.81 * np.maximum(10 - y, 0) * 0.002
    down = masonry.sum() + (push * 1.5 / 12).sum()
    about_heel = (masonry * (face + back) / 2 + push * y + push * 1.5 / 12 * face).sum()
    assert (dam.vertical_force, dam.resultant_at) == pytest.approx((down, about_heel / down), rel=1e-6)


@pytest.mark.parametrize(("top", "depth", "message"), [(4, 5, "over its base"), (1, 7, "more than the wall's height")])
def test_impossible_walls(top, depth, message):
    with pytest.raises(MechanicsError, match=message):
        Wall(6, 3, top, 24, depth, 10)
