"""Published examples, in their own consistent units. docs/validation.md lists the sources.

Books round as they go, so their figures are held to 0.5%. Recomputed course notes give six figures.
"""

from math import degrees, radians

import pytest

from mechanics import beam, shaft, truss
from mechanics.section import Region, Section
from mechanics.shapes import Circle, rectangle
from mechanics.stress import StressState
from mechanics.vessel import Vessel


def book(value):
    return pytest.approx(value, rel=5e-3)


def notes(value):
    return pytest.approx(value, rel=1e-5)


def make_truss(joints, stiffnesses, supports, loads):
    return truss.Truss(
        joints,
        tuple(truss.Member(*pair, EA) for pair, EA in stiffnesses.items()),
        {name: truss.Support(kind) for name, kind in supports.items()},
        tuple(truss.Load(name, *load) for name, load in loads.items()),
    )


TRUSSES = {
    "sympy five-bar": (
        {"1": (0, 0), "2": (6, 0), "3": (2, 2), "4": (2, 0)},
        {"1": "pin", "2": "roller"},
        {"4": (0, -10)},
        {"14": 6.6667, "24": 6.6667, "13": -9.4281, "23": -7.4536, "34": 10},
        {"1": (0, 6.6667), "2": (0, 3.3333)},
    ),
    "Beer 6.1": (
        {"A": (0, 4), "B": (6, 4), "C": (12, 4), "D": (3, 0), "E": (9, 0)},
        {"C": "pin", "E": "roller"},
        {"A": (0, -10), "B": (0, -5)},
        {"AB": 7.5, "AD": -12.5, "DB": 12.5, "DE": -15, "BE": -18.75, "BC": 26.25, "EC": -43.75},
        {},
    ),
    "triangle": (
        {"A": (1.25, 2.165064), "B": (0, 0), "C": (5, 0)},
        {"B": "pin", "C": "roller"},
        {"A": (0, -20)},
        {"AB": -17.3205, "BC": 8.66025, "AC": -10},
        {"B": (0, 15), "C": (0, 5)},
    ),
    "side load": (
        {"A": (0, 0), "C": (2, 0), "B": (4, 0), "D": (2, 1.5)},
        {"A": "pin", "B": "roller"},
        {"D": (12, 0), "C": (0, -18)},
        {"AC": 18, "CB": 18, "AD": -7.5, "CD": 18, "BD": -22.5},
        {"A": (-12, 4.5), "B": (0, 13.5)},
    ),
    "wall bracket": (
        {"A": (0, 3), "B": (2, 3), "C": (4, 3), "D": (2, 1.5), "E": (0, 0)},
        {"A": "pin", "E": "pin"},
        {"B": (0, -1), "C": (0, -1)},
        {"AB": 1.33333, "BC": 1.33333, "CD": -1.66667, "DE": -2.5, "AD": 0.833333, "BD": -1},
        {},
    ),
    "Warren": (
        {"A": (0, 0), "B": (2, 0), "C": (4, 0), "D": (6, 0)}
        | {"G": (1, 2.291288), "F": (3, 2.291288), "E": (5, 2.291288)},
        {"A": "pin", "D": "roller"},
        {"G": (0, -12), "F": (0, -20)},
        {"AB": 8.72872, "AG": -21.8218, "BC": 15.7117, "BF": -8.72872, "BG": 8.72872, "CD": 5.23723}
        | {"CE": 13.0931, "CF": -13.0931, "DE": -13.0931, "EF": -10.4745, "FG": -12.2202},
        {},
    ),
}


@pytest.mark.parametrize("case", TRUSSES)
def test_truss_forces(case):
    joints, supports, loads, forces, reactions = TRUSSES[case]
    solved = make_truss(joints, dict.fromkeys(forces), supports, loads)
    assert {pair: solved.force(*pair) for pair in forces} == notes(forces)
    for name, reaction in reactions.items():
        assert solved.reaction(name) == pytest.approx(reaction, abs=5e-5)


def test_mccormac_roof_truss_deflection():
    feet = [(0, 0), (15, 0), (30, 0), (45, 0), (60, 0), (15, 7.5), (30, 15), (45, 7.5)]
    areas = {"26": 1, "34": 1, "48": 1, "45": 1, "12": 2, "23": 2, "36": 1.5, "38": 1.5}
    areas |= {"37": 3, "16": 3, "58": 3, "67": 4, "78": 4}
    roof = make_truss(
        {str(n): (12 * x, 12 * y) for n, (x, y) in enumerate(feet, 1)},
        {pair: 30000 * area for pair, area in areas.items()},
        {"1": "pin", "3": "roller"},
        dict.fromkeys("245", (0, -20)),
    )
    assert roof.displacement("5")[1] == book(-2.63)


def test_two_bar_bracket_deflection():
    joints = {"A": (0, 0), "B": (500, 0), "C": (0, 500)}
    bracket = make_truss(joints, {"AB": 42e6, "CB": 42e6}, {"A": "pin", "C": "pin"}, {"B": (0, -20e3)})
    assert bracket.displacement("B")[1] == notes(-0.91153)


def simple(length, *loads, EI=None):
    return beam.Beam(length, (beam.Support("pin", 0), beam.Support("roller", length)), loads, EI=EI)


def uniform(start, end, w):
    return beam.DistributedLoad(start, end, w, w)


def test_propped_cantilever():
    supports = (beam.Support("fixed", 0), beam.Support("roller", 3))
    propped = beam.Beam(3, supports, (beam.PointLoad(1.5, 8000), uniform(0, 3, 6000)))
    assert propped.reaction(3) == notes(9250)
    assert (propped.shear.greatest_size, propped.moment.greatest_size) == notes((16750, 11250))


def test_couple_and_trapezoidal_load():
    span = simple(6, beam.Couple(3, 1.5), beam.DistributedLoad(3, 6, 3, 6), EI=1)
    assert (span.reaction(0), span.reaction(6), span.slope(0)) == notes((2.75, 10.75, 15.6))


def test_three_continuous_spans():
    supports = tuple(beam.Support("pin", x) for x in (0, 5, 10, 15))
    spans = beam.Beam(15, supports, (uniform(0, 5, 70), uniform(10, 15, 70)), EI=15000)
    assert (spans.reaction(0), spans.reaction(10), spans.shear(5, "left")) == notes((157.5, 192.5, -192.5))
    assert (spans.moment.highest, spans.moment(5)) == notes((177.1875, -87.5))
    assert spans.deflection.highest == book(0.028926)


def test_pytel_off_centre_load():
    span = simple(3, beam.PointLoad(2, 300), EI=20480)
    assert (span.reaction(0), span.reaction(3), degrees(span.slope(0))) == book((100, 200, 0.373))
    assert (span.deflection.highest, span.deflection(1)) == book((7.09e-3, 5.7e-3))


def test_greatest_moment_away_from_the_point_load():
    span = simple(8, uniform(0, 8, 12), beam.PointLoad(3, 10))
    assert span.reaction(0) == notes(54.25)
    assert (span.moment.greatest_size, span.moment.greatest_size_at) == notes((111.586, 3.6875))


def stack(*layers):
    """Rectangles of (width, height), centred, from the bottom up."""
    regions, y = [], 0
    for width, height, *E in layers:
        regions.append(Region(rectangle(-width / 2, y, width, height), False, *E))
        y += height
    return Section(tuple(regions))


def test_peery_i_section():
    section = stack((3, 1), (1, 4), (3, 1))
    assert (section.properties.Ix, section.stress(800000, 0)) == book((43.3, 55427.3))


def test_gere_channel():
    plates = [(0, 0, 12, 80), (12, 68, 276, 12), (288, 0, 12, 80)]
    channel = Section(tuple(Region(rectangle(*plate)) for plate in plates))
    stresses = [channel.stress(M, y) for M in (2025e3, -3600e3) for y in (0, 80)]
    assert stresses == book([50.4685, -15.1571, -89.7218, 26.946])


def test_gere_tee_in_shear():
    tee = stack((1, 7), (4, 1))
    assert (tee.max_shear_stress(10000), tee.shear_stress(10000, 7, "below")) == book((1762, 1462))


def test_i_beam_under_a_uniform_load():
    section, M = stack((200, 20), (10, 360), (200, 20)), simple(10e3, uniform(0, 10e3, 40)).moment.highest
    assert (section.properties.Ix, section.stress(M, 0)) == notes((3.27947e8, 304.928))


def test_unequal_flanges():
    section = stack((130, 50), (50, 200), (200, 50))
    assert (section.properties.y, section.properties.Ix) == notes((166.509, 2.8736e8))
    assert section.stress(40e6, 0) == notes(23.1778)


def test_tee_beam():
    tee, M = stack((20, 80), (100, 20)), simple(8e3, uniform(0, 8e3, 1.5)).moment.highest
    assert (tee.properties.Ix, tee.stress(M, 0), tee.stress(M, 100)) == notes((3.14222e6, 258.84, -123.055))


def test_section_with_a_hole():
    section = Section((Region(rectangle(0, 0, 100, 150)), Region(rectangle(25, 50, 50, 75), hole=True)))
    assert (section.stress(6e6, 0), section.stress(6e6, 150)) == notes((16.6107, -18.5649))


def test_two_woods():
    section = stack((50, 20, 400), (50, 30, 200))
    assert section.properties.y == notes(20.7143)
    assert (section.stress(-200e3, 50), section.stress(-200e3, 0)) == notes((8.19317, -11.5903))


def test_glue_line():
    assert stack((50, 50)).shear_stress(750, 20) == notes(0.432)


def test_pipes():
    def tube(outside, inside):
        return Section((Region(Circle(0, 0, outside)), Region(Circle(0, 0, inside), hole=True)))

    assert tube(40, 20).stress(simple(4000, beam.PointLoad(2000, 80)).moment.highest, -20) == notes(13.5812)
    main, water = tube(540, 500), Circle(0, 0, 500)
    weight = 72e-6 * main.properties.area + 10e-6 * water.properties.area
    assert main.stress(simple(10e3, uniform(0, 10e3, weight)).moment.highest, -270) == notes(13.1706)


def test_gere_solid_shaft():
    bar = shaft.Shaft((shaft.Segment(54, 1.5, G=11.5e6),), (shaft.Torque(54, 3000),), fixed_left=True)
    assert (bar.shear_stress(1), degrees(bar.twist(54))) == book((4527, 1.62))


def test_pytel_shaft_fixed_at_both_ends():
    segments = (shaft.Segment(72, 3, G=4e6), shaft.Segment(36, 2, G=12e6))
    bar = shaft.Shaft(segments, (shaft.Torque(72, 10000),), fixed_left=True, fixed_right=True)
    assert (bar.shear_stress(72, "left"), bar.shear_stress(72, "right")) == book((863, -3453))
    assert bar.twist(108) == 0


def test_shaft_with_three_torques():
    torques = (shaft.Torque(0, 275e3), shaft.Torque(500, -450e3), shaft.Torque(900, 175e3))
    bar = shaft.Shaft((shaft.Segment(900, 30, G=80e3),), torques)
    assert (bar.shear_stress(1), bar.shear_stress(899), bar.twist(900)) == notes((-51.8727, 33.0099, -0.0106103))


@pytest.mark.parametrize(
    ("stresses", "expected"),
    [
        ((70, -35, 17.5), (72.8399, -37.8399, 55.3399, 9.21747)),
        ((110, 47, 63), (148.936, 8.06386, 70.4361, 31.7175)),
        ((-30, 20, 25), (30.3553, -40.3553, 35.3553, 67.5)),
    ],
)
def test_principal_stresses(stresses, expected):
    state = StressState(*stresses)
    assert (state.sigma_1, state.sigma_2, state.max_in_plane_shear, degrees(state.principal_angle)) == notes(expected)


def test_hibbeler_turned_element():
    state = StressState(-80, 50, -25)
    assert (state.normal(radians(-30)), state.shear(radians(-30))) == book((-25.8, -68.8))


def test_yield_criteria():
    unlike, like = StressState(80, -40, 25), StressState(50, 30, 25)
    assert (250 / unlike.tresca, 250 / unlike.von_mises) == book((1.923, 2.19))
    assert (70 / like.tresca, 70 / like.von_mises) == notes((1.04593, 1.1393))


def test_vessels():
    wall = Vessel("cylinder", 3600, 20, 0.8).wall
    assert (wall.sigma_y, wall.sigma_x, wall.max_in_plane_shear, wall.max_shear) == notes((72, 36, 18, 36))
    assert wall.normal(radians(35)) == notes(47.8436)
    assert Vessel("sphere", 48, 0.25, 125).wall.sigma_y == notes(6000)
