"""Stress, strain, failure, fatigue and vessels: published examples, closed forms and independent methods."""

from math import cos, degrees, pi, radians, sin, sqrt

import numpy as np
import pytest

from mechanics.errors import MechanicsError
from mechanics.failure import THEORIES, Strength
from mechanics.fatigue import Cycle, Fatigue, SNLine
from mechanics.numerics import bisect
from mechanics.strain import Elastic, StrainState
from mechanics.stress import StressState
from mechanics.vessel import Vessel


def close(value, rel=1e-5):
    return pytest.approx(value, rel=rel)


def rosette(*readings):
    return StrainState.from_rosette([(radians(60 * i), reading * 1e-6) for i, reading in enumerate(readings)])


@pytest.mark.parametrize(
    ("stresses", "angle", "expected"),
    [
        ((100, -60), 40, (33.8919, 78.7846, 85.7652, 66.7234)),
        ((80, 40), 30, (70, 17.3205, 72.111, 13.8979)),
        ((75, 35), 20, (70.3209, 12.8558, 71.4863, 10.3602)),
    ],
)
def test_oblique_planes(stresses, angle, expected):
    s, a = StressState(*stresses), radians(angle)
    assert (s.normal(a), abs(s.shear(a)), s.resultant(a), degrees(s.obliquity(a))) == close(expected)


def test_the_plane_of_greatest_shear_carries_the_mean_stress():
    state = StressState(30, 20, 15)
    angle = state.principal_angle - pi / 4
    assert (state.normal(angle), state.shear(angle)) == close((25, 15.8114))


def test_a_turned_cube_keeps_its_principal_stresses():
    turn, _ = np.linalg.qr(np.array([[1, 2, 3], [-2, 1, 5], [4, 0, 1]]))
    s = turn @ np.diag([90, -20, 40]) @ turn.T
    state = StressState(s[0, 0], s[1, 1], s[0, 1], s[2, 2], s[1, 2], s[0, 2])
    assert state.principal == close((90, 40, -20))
    assert state.invariants == close((110, 1000, -72000))
    assert (state.max_shear, state.von_mises) == close((55, sqrt(9100)))
    with pytest.raises(MechanicsError, match="shear on the z faces"):
        state.normal(0)


def test_least_radius_in_tension_and_torsion():
    radius = bisect(lambda r: StressState(40e3 / (pi * r**2), 0, 16e6 / (pi * r**3)).sigma_1 - 400, 1, 100)
    assert radius == close(23.5814)


def test_volume_strain_under_pressure():
    assert Elastic(3000, 0.3).volume_strain(StressState(-30, -30, 0, -30)) == close(-0.012)


def test_sixty_degree_rosette():
    strain = rosette(120, 200, -80)
    circle = strain.tensor
    assert (strain.eps_y, strain.gamma_xy, circle.sigma_1, circle.sigma_2) == close(
        (40e-6, 323.316e-6, 246.533e-6, -86.5333e-6)
    )
    assert (strain.shear(circle.principal_angle - pi / 4), degrees(circle.principal_angle)) == close(
        (333.067e-6, 38.0511)
    )


def test_hibbeler_rosette_on_steel():
    strain = rosette(60, 135, 264)
    stress, circle = Elastic(200e3, 0.3).stress(strain), strain.tensor
    assert (strain.eps_y, strain.gamma_xy, circle.sigma_1) == close((246e-6, -149e-6, 272e-6), 5e-3)
    assert (circle.sigma_2, stress.sigma_1, stress.sigma_2) == close((33.8e-6, 62, 25.4), 5e-3)


def test_parallel_gauges_are_refused():
    with pytest.raises(MechanicsError, match="parallel"):
        StrainState.from_rosette([(0, 1e-4), (1, 2e-4), (pi, 1e-4)])


@pytest.mark.parametrize("restrained", [False, True])
def test_hookes_law_runs_both_ways(restrained):
    steel = Elastic(200e3, 0.3)
    stress = steel.stress(StrainState(5e-4, -2e-4, 3e-4), restrained)
    assert steel.normal_strains(stress) == close([5e-4, -2e-4, 0 if restrained else -0.3 / 0.7 * 3e-4])
    assert stress.tau_xy == close(3e-4 * 200e3 / 2.6)


@pytest.mark.parametrize(
    ("stresses", "expected"),
    [
        ((175, 105, 0), (1.2, 1.2)),
        ((105, -105, 0), (1.5, 2)),
        ((140, 0, -70), (1.1754, 1.2426)),
        ((-105, -70, -105), (2.512, 2.7173)),
        ((-84, 105, 0), (1.5789, 2)),
    ],
)
def test_brittle_theories(stresses, expected):
    iron, state = Strength(210, 630), StressState(*stresses)
    assert (iron.factor("coulomb_mohr", state), iron.factor("modified_mohr", state)) == close(expected, 1e-4)


def test_each_theory_in_pure_shear_and_simple_tension():
    steel = Strength(100, 100, 0.3)
    in_shear = [steel.factor(theory, StressState(tau_xy=100)) for theory in THEORIES]
    assert in_shear == close([0.5, 1 / sqrt(3), 1, 1 / 1.3, 0.5, 1, 1 / sqrt(2.6)])
    assert [steel.factor(theory, StressState(sigma_y=50)) for theory in THEORIES] == close([2] * 7)


def test_theories_in_three_dimensions():
    steel, state = Strength(300, 300, 0.25), StressState(120, -40, 0, 60)
    factors = [steel.factor(theory, state) for theory in ("tresca", "von_mises", "normal_strain", "strain_energy")]
    assert factors == close([300 / 160, 300 / 140, 300 / 115, 300 / 140])
    with pytest.raises(MechanicsError, match="no multiple"):
        steel.factor("von_mises", StressState(-50, -50, 0, -50))


def test_envelopes_enclose_the_areas_of_their_shapes():
    def area(theory):
        points = np.array(Strength(1, 3).envelope(theory))
        return (points[:-1].conj() * points[1:]).imag.sum() / 2

    areas = [area(theory) for theory in ("tresca", "von_mises", "normal_stress", "coulomb_mohr", "modified_mohr")]
    assert areas == close([3, 2 * pi / sqrt(3), 16, 13, 14], 3e-3)


def test_reversed_bending_with_steady_torsion():
    shaft = Fatigue(Cycle(0, 172), Cycle(103, 0), 276, 413, 551)
    factors = [shaft.factor(criterion) for criterion in ("yield", "goodman", "gerber", "asme_elliptic")]
    assert factors == close([1.6666, 1.056, 1.3141, 1.3188], 1e-4)


def test_soderberg_rod():
    rod = Fatigue(Cycle.between(0, 8000 / (pi * 9.3119**2 / 4)), endurance_limit=300, yield_strength=427)
    assert rod.factor("soderberg") == close(3, 1e-4)


def test_gerber_squares_the_factor_with_the_mean():
    n = Fatigue(Cycle(150, 60), endurance_limit=200, ultimate_strength=500).factor("gerber")
    assert n * 60 / 200 + (n * 150 / 500) ** 2 == close(1)


def test_a_compressive_mean_counts_only_toward_yield():
    rod = Fatigue(Cycle(-150, 50), Cycle(), 200, 300, 500)
    assert (rod.factor("goodman"), rod.factor("gerber"), rod.factor("yield"), rod.reversed_stress) == (4, 4, 1.5, 50)


def test_an_s_n_line_holds_between_its_ends():
    line = SNLine(1e3, 400, 1e7, 100)
    assert (line.life(200), line.strength(1e5), line.life(100)) == close((1e5, 200, 1e7))
    assert Fatigue(Cycle(100, 160), ultimate_strength=500).reversed_stress == close(200)
    with pytest.raises(MechanicsError, match="beyond the ends"):
        line.life(99)


def test_pytel_vessel_grows():
    steel, drum, cap = Elastic(29e6, 0.28), Vessel("cylinder", 48, 0.25, 125), Vessel("sphere", 48, 0.25, 125)
    assert (drum.wall.sigma_y, drum.wall.sigma_x, drum.cap_stress) == close((12000, 6000, 6000))
    assert (drum.diameter_change(steel) / 2, cap.diameter_change(steel) / 2) == close((0.00854, 0.00358), 5e-3)


def test_gere_spiral_tank_strains():
    wall = Vessel("cylinder", 3600, 20, 0.8).wall
    strain = Elastic(200e3, 0.3).strain(wall)
    assert (strain.eps_y, strain.eps_x, wall.normal(radians(125))) == close((306e-6, 72e-6, 60.1564))


def test_allowable_pressure():
    assert Vessel("cylinder", 300, 3, 2).wall.sigma_y == close(100)


def test_changes_of_volume():
    steel, hoop = Elastic(200e3, 0.3), 2 * 1000 / (4 * 10 * 200e3)
    tube, ball = hoop * (5 - 4 * 0.3) * pi * 500**2 * 3000, 3 * hoop * 0.7 * 4 / 3 * pi * 500**3
    changes = [Vessel("cylinder", 1000, 10, 2, 3000, ends).volume_change(steel) for ends in ("flat", "hemispherical")]
    assert changes == close([tube, tube + ball])


@pytest.mark.parametrize(("section", "rel"), [("inside", 1e-9), ("mean", 0.03), ("exact", 0.03)])
def test_the_wall_s_stresses_add_up_to_the_loads(section, rel):
    """Integrated round a thin ring, from the stresses at its top, side and bottom."""
    loads = {"axial_load": 5e4, "torque": 2e7, "moment": 3e7, "section": section}
    side, bottom, top = (Vessel("cylinder", 1000, 10, 0, point=at, **loads).wall for at in ("side", "bottom", "top"))
    force = moment = torque = 0
    for angle in np.linspace(0, 2 * pi, 12, endpoint=False):
        y, z, area = 500 * sin(angle), 500 * cos(angle), 2 * pi * 500 * 10 / 12
        sigma = side.sigma_x + (top.sigma_x - bottom.sigma_x) / 2 * sin(angle)
        along_y, along_z = side.tau_xy * cos(angle), -side.tau_xy * sin(angle)  # the near side is at +z
        force, moment = force + sigma * area, moment - sigma * y * area
        torque += (y * along_z - z * along_y) * area
    assert (force, moment, torque) == close((5e4, 3e7, 2e7), rel)
