"""PyNite is a stiffness-method solver by other people, so agreement here is independent evidence."""

import random
from itertools import pairwise

import pytest
from Pynite import FEModel3D

from tests.mechanics.random_structures import E, random_stable_beam, random_truss

COMBO = "Combo 1"


def agree(ours, theirs):
    return ours == pytest.approx(theirs, abs=1e-7 * max(map(abs, theirs)))


def new_model():
    model = FEModel3D()
    model.add_material("steel", E, 80e9, 0.25, 0)
    return model


@pytest.mark.parametrize("seed", range(40))
def test_trusses_agree(seed):
    ours, model = random_truss(random.Random(seed)), new_model()
    for name, (x, y) in ours.joints.items():
        kind = ours.supports[name].kind if name in ours.supports else None
        model.add_node(name, x, y, 0)
        model.def_support(name, kind == "pin", kind is not None, True, True, True, True)
    for member in ours.members:
        name = member.start + member.end
        model.add_section(name, member.EA / E, 1e-6, 1e-6, 1e-6)
        model.add_member(name, member.start, member.end, "steel", name)
        model.def_releases(name, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    for load in ours.loads:
        model.add_node_load(load.at, "FX", load.x)
        model.add_node_load(load.at, "FY", load.y)
    model.analyze_linear()

    nodes = model.nodes
    assert agree(
        [ours.force(m.start, m.end) for m in ours.members],
        [-model.members[m.start + m.end].axial(0) for m in ours.members],
    )
    assert agree(
        [part for name in ours.supports for part in ours.reaction(name)],
        [part[COMBO] for name in ours.supports for part in (nodes[name].RxnFX, nodes[name].RxnFY)],
    )
    assert agree(
        [part for name in ours.joints for part in ours.displacement(name)],
        [part[COMBO] for name in ours.joints for part in (nodes[name].DX, nodes[name].DY)],
    )


@pytest.mark.parametrize("seed", range(60))
def test_beams_agree(seed):
    ours, model = random_stable_beam(random.Random(seed)), new_model()
    model.add_section("section", 1e-2, 5e-5, 5e-5, 1e-5)
    node = {x: f"N{i}" for i, x in enumerate(ours.breaks)}
    kinds = {support.at: support.kind for support in ours.supports}
    for x, name in node.items():
        model.add_node(name, x, 0, 0)
        model.def_support(name, True, x in kinds, True, True, True, kinds.get(x) == "fixed")
    point, couple, *distributed = ours.loads
    model.add_node_load(node[point.at], "FY", -point.value)
    model.add_node_load(node[couple.at], "MZ", -couple.value)
    for start, end in pairwise(ours.breaks):
        model.add_member(node[start], node[start], node[end], "steel", "section")
        model.def_releases(node[start], Rzj=end in ours.hinges)
        for load in distributed:
            if load.start <= start < load.end:
                rise = (load.end_value - load.value) / (load.end - load.start)
                down = [load.value + rise * (x - load.start) for x in (start, end)]
                model.add_member_dist_load(node[start], "Fy", -down[0], -down[1])
    model.analyze_linear()

    inside = [
        (start + s, model.members[node[start]], s)
        for start, end in pairwise(ours.breaks)
        for s in (0.3 * (end - start), 0.8 * (end - start))
    ]
    assert agree([ours.reaction(x) for x in kinds], [model.nodes[node[x]].RxnFY[COMBO] for x in kinds])
    assert agree([ours.shear(x) for x, _, _ in inside], [m.shear("Fy", s) for _, m, s in inside])
    assert agree([ours.moment(x) for x, _, _ in inside], [-m.moment("Mz", s) for _, m, s in inside])
    assert agree([ours.deflection(x) for x, _, _ in inside], [-m.deflection("dy", s) for _, m, s in inside])
    assert agree([ours.slope(x, "right") for x in node], [-model.nodes[n].RZ[COMBO] for n in node.values()])
    members = model.members.values()
    assert agree(
        [ours.moment.highest, ours.moment.lowest],
        [-min(m.min_moment("Mz") for m in members), -max(m.max_moment("Mz") for m in members)],
    )
