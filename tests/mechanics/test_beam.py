from math import sqrt

import pytest

from mechanics.beam import Beam, Couple, DistributedLoad, PointLoad, Support
from mechanics.errors import MechanicsError, UnstableError


def exact(value):
    return pytest.approx(value, rel=1e-11)


def simple(length, *loads, **options):
    return Beam(length, (Support("pin", 0), Support("roller", length)), loads, **options)


def test_extremes_under_a_triangular_load_are_exact():
    w, L, EI = 9.0, 7.0, 3.0
    beam = simple(L, DistributedLoad(0, L, 0, w), EI=EI)
    assert beam.moment.greatest_size_at == exact(L / sqrt(3))
    assert beam.moment.greatest_size == exact(w * L**2 / (9 * sqrt(3)))
    x = L * sqrt(1 - sqrt(8 / 15))
    assert beam.deflection.greatest_size_at == exact(x)
    assert beam.deflection.greatest_size == exact(w * x * (7 * L**4 - 10 * L**2 * x**2 + 3 * x**4) / (360 * L * EI))


def test_signs_of_a_cantilever():
    beam = Beam(2, (Support("fixed", 0),), (PointLoad(2, 6),), EI=4)
    assert (beam.reaction(0), beam.reaction_moment(0)) == exact((6, -12))
    assert (beam.shear(0), beam.shear(2), beam.moment(0)) == exact((6, 6, -12))
    assert (beam.slope(2), beam.deflection(2)) == exact((3, 4))
    assert beam.moment(2) == 0


def test_a_beam_fixed_at_both_ends():
    beam = Beam(6, (Support("fixed", 0), Support("fixed", 6)), (DistributedLoad(0, 6, 2, 2),), EI=1)
    assert (beam.moment(0), beam.moment(3), beam.moment(6)) == exact((-6, 3, -6))
    assert beam.deflection.greatest_size == exact(2 * 6**4 / 384)
    assert beam.moment.greatest_size_at == 0
    assert beam.redundancy == 2


def test_a_hinge_carries_no_moment_and_lets_the_slope_jump():
    beam = Beam(4, (Support("fixed", 0), Support("roller", 4)), (PointLoad(2, 3),), hinges=(2,), EI=1)
    assert (beam.moment(2), beam.reaction(4)) == (0, 0)
    assert beam.deflection(2) == exact(8)
    assert (beam.slope(2, "left"), beam.slope(2, "right")) == exact((6, -4))


def test_a_jump_needs_its_side():
    beam = simple(4, Couple(1, 8))
    assert (beam.moment(1, "left"), beam.moment(1, "right")) == exact((-2, 6))
    assert beam.shear(1) == exact(-2)
    with pytest.raises(MechanicsError, match='"left" or "right"'):
        beam.moment(1)


def test_places_that_differ_by_rounding_are_one_place():
    beam = Beam(0.3, (Support("pin", 0), Support("roller", 0.1 + 0.2)), (PointLoad(0.3 - 0.2, 3),))
    assert beam.reaction(0.3) == exact(1)
    assert (beam.shear(0.1, "left"), beam.shear(0.1, "right")) == exact((2, -1))


def test_many_spans_keep_their_accuracy():
    # Far from its ends, each span of a long continuous beam acts as if fixed.
    supports = tuple(Support("pin", x) for x in range(30))
    beam = Beam(29, supports, (DistributedLoad(0, 29, 1, 1),), EI=1)
    assert (beam.moment(14), beam.deflection(14.5)) == pytest.approx((-1 / 12, 1 / 384), rel=1e-6)


@pytest.mark.parametrize(
    ("supports", "hinges"),
    [
        ((), ()),
        ((Support("pin", 1),), ()),
        ((Support("pin", 0), Support("roller", 6)), (3,)),
        ((Support("fixed", 0), Support("roller", 1), Support("roller", 2)), (3,)),
    ],
)
def test_a_mechanism_is_named_as_unstable(supports, hinges):
    with pytest.raises(UnstableError, match="unstable"):
        Beam(6, supports, (PointLoad(4, 1),), hinges).moment(1)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: simple(4, PointLoad(5, 1)), "beyond the ends"),
        (lambda: simple(4, DistributedLoad(3, 1, 1, 1)), "to the right"),
        (lambda: simple(4, Couple(2, 1), hinges=(2,)), "either side"),
        (lambda: simple(4, hinges=(4,)), "between the ends"),
        (lambda: simple(4).reaction(2), "no support"),
        (lambda: simple(4).moment(4.1), "beyond the ends"),
        (lambda: simple(4).deflection(2), "need EI"),
        (lambda: simple(-4), "greater than zero"),
    ],
)
def test_a_question_without_one_answer_is_refused(ask, message):
    with pytest.raises(MechanicsError, match=message):
        ask()
