from math import sqrt

import pytest

from mechanics.beam import Beam, DistributedLoad, PointLoad, Support
from mechanics.errors import MechanicsError

L, W, P, EI, K = 6.0, 5.0, 11.0, 900.0, 40.0
UNIFORM = (DistributedLoad(0, L, W, W),)


def test_points_of_contraflexure():
    built_in = Beam(L, (Support("fixed", 0), Support("fixed", L)), UNIFORM)
    assert built_in.moment.sign_changes == pytest.approx([L / 2 - L / sqrt(12), L / 2 + L / sqrt(12)])
    hinged = Beam(L, (Support("fixed", 0), Support("roller", L)), UNIFORM, hinges=(2.0,))
    assert hinged.moment.sign_changes == (2.0,)
    with pytest.raises(MechanicsError, match="the beam has 0"):
        Beam(L, (Support("pin", 0), Support("roller", L)), UNIFORM).contraflexure(1)


def test_a_cantilever_s_energies():
    cantilever = Beam(L, (Support("fixed", 0),), UNIFORM, EI=EI)
    assert cantilever.bending_energy == pytest.approx(W**2 * L**5 / (40 * EI))
    assert cantilever.shear_energy(70) == pytest.approx(W**2 * L**3 / (6 * 70))


def test_a_spring_prop_takes_less_than_a_rigid_one():
    propped = Beam(L, (Support("fixed", 0), Support("spring", L, K)), UNIFORM, EI=EI)
    assert propped.reaction(L) == pytest.approx(3 * W * L / 8 / (1 + 3 * EI / (K * L**3)))


def test_a_beam_on_springs_stores_the_work_of_its_load():
    sprung = Beam(L, (Support("spring", 0, K), Support("spring", L, K)), (PointLoad(L / 2, P),), EI=EI)
    sag = P * L**3 / (48 * EI) + P / (2 * K)
    assert sprung.deflection(L / 2) == pytest.approx(sag)
    assert sprung.bending_energy + sprung.spring_energy == pytest.approx(P * sag / 2)


def test_a_spring_needs_a_flexible_beam():
    with pytest.raises(MechanicsError, match="needs its stiffness and the beam's EI"):
        Beam(L, (Support("pin", 0), Support("spring", L, K)))
