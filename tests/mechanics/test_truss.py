from math import radians, sqrt

import pytest

from mechanics.errors import MechanicsError, UnstableError
from mechanics.truss import Load, Member, Support, Truss

PIN, ROLLER = Support("pin"), Support("roller")
SQUARE = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)}
TRIANGLE = {"A": (0, 0), "B": (4, 0), "C": (2, 2)}


def truss(joints, members, supports, *loads, EA=None):
    return Truss(joints, tuple(Member(*pair, EA) for pair in members.split()), supports, loads)


def test_three_bars_share_a_load_by_their_stiffness():
    # The middle bar carries P / (1 + 2 cos^3 45°).
    joints = {"O": (0, 0), "A": (-1, 1), "B": (0, 1), "C": (1, 1)}
    hung = truss(joints, "OA OB OC", dict.fromkeys("ABC", PIN), Load("O", y=-100), EA=1000)
    middle = 100 / (1 + 1 / sqrt(2))
    assert hung.redundancy == 1
    assert hung.force("B", "O") == pytest.approx(middle)
    assert hung.force("O", "A") == pytest.approx(middle / 2)
    assert hung.displacement("O") == (0, pytest.approx(-middle / 1000))


def test_a_turned_roller_reacts_across_its_surface():
    supports = {"A": PIN, "B": Support("roller", radians(45))}
    turned = truss(TRIANGLE, "AB BC AC", supports, Load("C", y=-10))
    assert turned.reaction("B") == pytest.approx((-5, 5))
    assert turned.reaction("A") == pytest.approx((5, 5))
    assert turned.force("A", "B") == 0


@pytest.mark.parametrize(
    ("joints", "members", "supports"),
    [
        pytest.param(SQUARE, "AB BC CD DA", {"A": PIN, "B": ROLLER}, id="too few members"),
        pytest.param(TRIANGLE, "AB BC AC", dict.fromkeys("ABC", ROLLER), id="parallel reactions"),
        pytest.param(TRIANGLE, "AB BC AC", {"A": PIN, "B": Support("roller", radians(90))}, id="concurrent"),
        pytest.param({"A": (0, 0), "B": (0.1, 0.3), "C": (0.3, 0.9)}, "AB BC", {"A": PIN, "C": PIN}, id="in line"),
        pytest.param(
            SQUARE | {"E": (2, 0), "F": (2, 1)},
            "AB BC CD DA AC BD BE EF FC",
            {"A": PIN, "E": ROLLER},
            id="the count is right but one panel is unbraced",
        ),
    ],
)
def test_a_mechanism_is_named_as_unstable(joints, members, supports):
    loose = truss(joints, members, supports, Load("B", y=-1))
    assert loose.mechanisms == 1
    with pytest.raises(UnstableError, match="unstable"):
        loose.force("A", "B")


@pytest.mark.parametrize(
    ("joints", "members", "message"),
    [
        (TRIANGLE, "AB BZ", "no joint Z"),
        (TRIANGLE, "AB BA", "same pair"),
        (TRIANGLE | {"C": (4, 0)}, "AB BC", "B-C has no length"),
    ],
)
def test_bad_geometry_is_refused(joints, members, message):
    with pytest.raises(MechanicsError, match=message):
        truss(joints, members, {"A": PIN})


def test_displacements_need_stiffness():
    with pytest.raises(MechanicsError, match="need E"):
        truss(TRIANGLE, "AB BC AC", {"A": PIN, "B": ROLLER}).displacement("C")
