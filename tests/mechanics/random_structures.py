"""Random beams and trusses."""

from mechanics import beam, truss
from mechanics.errors import UnstableError

E = 200e9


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
