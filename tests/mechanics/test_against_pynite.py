"""PyNite is a stiffness-method solver by other people, so agreement here is independent evidence."""

import random
from itertools import pairwise

import pytest
from Pynite import FEModel3D

from mechanics import beam, truss
from mechanics.errors import UnstableError

COMBO = "Combo 1"
E = 200e9


def agree(ours, theirs):
    return ours == pytest.approx(theirs, abs=1e-7 * max(map(abs, theirs)))


def new_model():
    model = FEModel3D()
    model.add_material("steel", E, 80e9, 0.25, 0)
    return model


def random_truss(rng):
    panels = rng.randint(1, 5)
    joints = {
        f"{chord}{i}": (2 * i + rng.uniform(-0.5, 0.5), height + rng.uniform(-0.4, 0.4))
        for i in range(panels + 1)
        for chord, height in (("L", 0), ("U", 2))
    }
    pairs = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    for i in range(panels):
        pairs += [(f"L{i}", f"L{i + 1}"), (f"U{i}", f"U{i + 1}")]
        pairs += rng.sample([(f"L{i}", f"U{i + 1}"), (f"U{i}", f"L{i + 1}")], rng.choice([1, 1, 2]))
    supports = {"L0": truss.Support("pin")}
    for i in rng.sample(range(1, panels + 1), rng.randint(1, min(2, panels))):
        supports[f"L{i}"] = truss.Support(rng.choice(["pin", "roller"]))
    loads = [truss.Load(at, rng.uniform(-9e3, 9e3), rng.uniform(-9e3, 9e3)) for at in rng.sample([*joints], 3)]
    members = [truss.Member(*pair, E * rng.uniform(2e-4, 2e-3)) for pair in pairs]
    return truss.Truss(joints, tuple(members), supports, tuple(loads))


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


def random_stable_beam(rng):
    while True:
        places = [x / 2 for x in range(rng.randint(8, 24))]
        kinds = ["pin", "roller", "roller", "fixed"]
        supports = [beam.Support(rng.choice(kinds), x) for x in rng.sample(places, rng.randint(1, 4))]
        free = [x for x in places[1:-1] if beam.Support("fixed", x) not in supports]
        hinges = rng.sample(free, rng.choice([0, 0, 1, 2]))
        loads = [
            beam.PointLoad(rng.choice(places), rng.uniform(-9e3, 9e3)),
            beam.Couple(rng.choice([x for x in places if x not in hinges]), rng.uniform(-9e3, 9e3)),
        ]
        for _ in range(2):
            ends = sorted(rng.sample(places, 2))
            loads.append(beam.DistributedLoad(*ends, rng.uniform(-4e3, 4e3), rng.uniform(-4e3, 4e3)))
        drawn = beam.Beam(places[-1], tuple(supports), tuple(loads), tuple(hinges), E * 5e-5)
        try:
            drawn.moment(0)
        except UnstableError:
            continue
        return drawn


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
