"""The beam and truss solvers beside PyNite: `python -m benchmarks.solvers`.

Each side builds the structure from scratch, solves it and reads the same results. PyNite gets its
fastest settings for models of this size: a dense linear analysis with no stability check.
"""

import sys
from collections.abc import Callable

from Pynite import FEModel3D

from benchmarks.timing import median_seconds
from mechanics import beam, truss

E, I, AREA, COMBO = 200e9, 8e-5, 1.2e-3, "Combo 1"

# Two continuous spans and an overhang, under a uniform load and two point loads.
SUPPORTS, LENGTH, LINE_LOAD, POINT_LOADS = (0.0, 5.0, 9.0), 11.0, 12e3, {2.0: 30e3, 11.0: 8e3}
STATIONS = (1.0, 3.5, 7.0, 10.0)

# A Pratt truss of six panels, loaded along its bottom chord.
JOINTS = {f"L{i}": (3.0 * i, 0.0) for i in range(7)} | {f"U{i}": (3.0 * i, 4.0) for i in range(1, 6)}
MEMBERS = [
    *((f"L{i}", f"L{i + 1}") for i in range(6)),
    *((f"U{i}", f"U{i + 1}") for i in range(1, 5)),
    *((f"L{i}", f"U{i}") for i in range(1, 6)),
    *(("L0", "U1"), ("U1", "L2"), ("U2", "L3"), ("L3", "U4"), ("L4", "U5"), ("U5", "L6")),
]
JOINT_LOADS = {f"L{i}": -10e3 * i for i in range(1, 6)}

Results = list[list[float]]  # in groups of one dimension


def our_beam() -> Results:
    loads = (beam.DistributedLoad(0, LENGTH, LINE_LOAD, LINE_LOAD), *(beam.PointLoad(*p) for p in POINT_LOADS.items()))
    solved = beam.Beam(LENGTH, tuple(beam.Support("pin", x) for x in SUPPORTS), loads, EI=E * I)
    return [
        [*map(solved.reaction, SUPPORTS), *map(solved.shear, STATIONS)],
        [*map(solved.moment, STATIONS), solved.moment.highest, solved.moment.lowest],
        [*map(solved.deflection, STATIONS)],
    ]


def their_beam() -> Results:
    model = _model()
    for x in (*SUPPORTS, LENGTH):
        model.add_node(str(x), x, 0, 0)
        model.def_support(str(x), True, x in SUPPORTS, True, True, True, False)
    model.add_member("beam", str(SUPPORTS[0]), str(LENGTH), "steel", "section")
    model.add_member_dist_load("beam", "Fy", -LINE_LOAD, -LINE_LOAD)
    for x, load in POINT_LOADS.items():
        model.add_member_pt_load("beam", "Fy", -load, x)
    model.analyze_linear(check_stability=False, sparse=False)
    member = model.members["beam"]
    return [
        [*(model.nodes[str(x)].RxnFY[COMBO] for x in SUPPORTS), *(member.shear("Fy", x) for x in STATIONS)],
        [*(-member.moment("Mz", x) for x in STATIONS), -member.min_moment("Mz"), -member.max_moment("Mz")],
        [-member.deflection("dy", x) for x in STATIONS],
    ]


def our_truss() -> Results:
    solved = truss.Truss(
        JOINTS,
        tuple(truss.Member(*ends, E * AREA) for ends in MEMBERS),
        {"L0": truss.Support("pin"), "L6": truss.Support("roller")},
        tuple(truss.Load(at, y=load) for at, load in JOINT_LOADS.items()),
    )
    return [
        [*(solved.force(*ends) for ends in MEMBERS), *(solved.reaction(at)[1] for at in ("L0", "L6"))],
        [part for at in JOINTS for part in solved.displacement(at)],
    ]


def their_truss() -> Results:
    model = _model()
    for name, (x, y) in JOINTS.items():
        model.add_node(name, x, y, 0)
        model.def_support(name, name == "L0", name in ("L0", "L6"), True, True, True, True)
    for start, end in MEMBERS:
        model.add_member(start + end, start, end, "steel", "section")
        model.def_releases(start + end, Rzi=True, Rzj=True)
    for at, load in JOINT_LOADS.items():
        model.add_node_load(at, "FY", load)
    model.analyze_linear(check_stability=False, sparse=False)
    nodes = model.nodes
    return [
        [*(-model.members[a + b].axial(0) for a, b in MEMBERS), *(nodes[at].RxnFY[COMBO] for at in ("L0", "L6"))],
        [part[COMBO] for at in JOINTS for part in (nodes[at].DX, nodes[at].DY)],
    ]


def _model() -> FEModel3D:
    model = FEModel3D()
    model.add_material("steel", E, 80e9, 0.25, 0)
    model.add_section("section", AREA, I, I, I)
    return model


def agree(ours: Results, theirs: Results) -> bool:
    return all(
        abs(a - b) <= 1e-7 * max(map(abs, other))
        for group, other in zip(ours, theirs, strict=True)
        for a, b in zip(group, other, strict=True)
    )


CASES: list[tuple[str, Callable[[], Results], Callable[[], Results], int]] = [
    ("beam", our_beam, their_beam, 5),
    ("truss", our_truss, their_truss, 20),
]


def main() -> int:
    missed = False
    for name, ours, theirs, target in CASES:
        if not agree(ours(), theirs()):
            sys.exit(f"{name}: the two solvers disagree")
        our_time, their_time = median_seconds(ours, theirs)
        print(
            f"{name}: Kingpost {our_time * 1e3:.3f} ms, PyNite {their_time * 1e3:.2f} ms, "
            f"{their_time / our_time:.1f} times as fast (target {target})"
        )
        missed |= their_time < target * our_time
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
