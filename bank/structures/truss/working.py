"""A truss solved as a student would: reactions, then joint by joint, then a unit load."""

from collections.abc import Collection
from typing import NamedTuple

from bank.formulas import latex
from bank.structures.shared.balances import Action, Balances, Share, Units
from bank.structures.truss.variant import TrussVariant
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit
from bank.working import Argument, Derivation, Tabulation, Working
from mechanics.numerics import denoise
from mechanics.truss import Member, Truss, Vector

Equations = list[tuple[str, list[Share]]]


class Pull(NamedTuple):
    """A force on a joint, positive along `way`."""

    action: Action
    joint: str
    way: Vector


def working(variant: TrussVariant, units: Units, show: Collection[str], elastic: bool) -> list[Working]:
    truss = variant.truss
    shown: list[Working] = []
    if "determinacy" in show or (show and (truss.mechanisms or truss.redundancy)):
        shown.append(_determinacy(truss))
    if truss.mechanisms or not truss.loads:
        return shown
    statics = Statics(truss, units)
    reactions = statics.reactions()
    if "reactions" in show:
        shown.append(reactions)
    if "joints" in show:
        shown.append(statics.joints())
    if "forces" in show:
        rows = tuple(
            (_name(member), _cell(truss.length(member), units.length), _cell(force, units.force), _sense(force))
            for member, force in zip(truss.members, truss.forces, strict=True)
        )
        shown.append(Tabulation("Member forces", ("Member", "Length", "Force", "Sense"), rows))
    if variant.unit_load:
        shown.append(_unit_load(variant, *variant.unit_load, units, elastic))
    return shown


def _name(member: Member) -> str:
    return f"{member.start}-{member.end}"


def _cell(value: float, unit: Unit) -> str:
    return str(Quantity.rounded(value, unit))


def _sense(force: float) -> str:
    return "tension" if force > 0 else "compression" if force else "none"


def _determinacy(truss: Truss) -> Derivation:
    m, r, j = len(truss.members), truss.reaction_count, len(truss.joints)
    count = Argument(
        "Each member and each component of a reaction is an unknown, and each joint gives two equations.",
        ((f"m + r = {m} + {r} = {m + r},", rf"\quad 2j = 2 \times {j} = {2 * j}"),),
    )
    if truss.mechanisms and m + r < 2 * j:
        verdict = "There are fewer unknowns than equations, so the truss is deficient: it can move as a mechanism."
    elif truss.mechanisms:
        verdict = (
            f"The count is met, but only {2 * j - truss.mechanisms} of the {2 * j} equations are independent. The "
            "members or supports are badly placed: one part has more than it needs, while another can move with no "
            "member changing length. The truss is unstable."
        )
    elif truss.redundancy:
        verdict = (
            f"No part can move, and there are unknowns to spare: the truss is redundant to degree {truss.redundancy}."
        )
    else:
        verdict = "The two are equal and no part can move, so the truss is perfect: stable and statically determinate."
    return Derivation("Determinacy", (count, Argument(verdict)))


class Statics:
    def __init__(self, truss: Truss, units: Units) -> None:
        self.truss, self.units, self.balances = truss, units, Balances()
        self.loads = [
            Pull(Action(part, units.force), load.at, way)
            for load in truss.loads
            for part, way in ((load.x, (1.0, 0.0)), (load.y, (0.0, 1.0)))
        ]
        self.supports = []
        for joint, support in truss.supports.items():
            x, y = truss.reaction(joint)
            for way in support.directions:
                across, up = (denoise(part, 1.0) for part in way)
                # A level or upright reaction is counted along +x or +y, however its roller is turned.
                way, axis = ((across, up), "") if across and up else ((1.0, 0.0), "x") if across else ((0.0, 1.0), "y")
                symbol = f"R_{{{latex.letters(joint)}{axis}}}"
                self.supports.append(Pull(Action(x * way[0] + y * way[1], units.force, symbol), joint, way))
        self.members = []
        for member, force in zip(truss.members, truss.forces, strict=True):
            action = Action(force, units.force, f"F_{{{latex.letters(member.start + member.end)}}}")
            (x0, y0), (x1, y1) = truss.joints[member.start], truss.joints[member.end]
            across, up = (denoise(run / truss.length(member), 1.0) for run in (x1 - x0, y1 - y0))
            self.members += [Pull(action, member.start, (across, up)), Pull(action, member.end, (-across, -up))]

    def reactions(self) -> Derivation:
        truss, pulls = self.truss, self.supports + self.loads
        pivot = max(truss.supports, key=lambda joint: len(truss.supports[joint].directions))
        px, py = truss.joints[pivot]
        size = max(map(truss.length, truss.members))
        moments = []
        for action, joint, (across, up) in pulls:
            x, y = truss.joints[joint]
            moments.append(Share(action, denoise((x - px) * up - (y - py) * across, size), self.units.length))
        equations = [(rf"\Sigma M_{{{latex.letters(pivot)}}}", moments), *_force_balances(pulls)]
        reason = (
            f"Take the whole truss as a free body, with x to the right, y up, and moments about {pivot} anticlockwise."
        )
        if any(all(pull.way) for pull in self.supports):
            reason += " A turned roller reacts at right angles to its track."
        if len(self.supports) == 3:
            return Derivation("Reactions", (Argument(reason, self.balances.solve(equations)),))
        lines = tuple(self.balances.write(*equation) for equation in equations)
        source = "the members' changes of length as well" if truss.redundancy else "the joints' equations as well"
        rest = f"Three equations cannot settle {len(self.supports)} components. With {source}, they are:"
        values = Balances().conclude([pull.action for pull in self.supports])
        return Derivation("Reactions", (Argument(reason, lines), Argument(rest, (values,))))

    def joints(self) -> Derivation:
        waiting: dict[str, list[Pull]] = {joint: [] for joint in self.truss.joints}
        for pull in self.members + self.supports + self.loads:
            waiting[pull.joint].append(pull)
        arguments = [
            Argument(
                "Take every member to be in tension, pulling away from the joint, so that a negative result is a "
                "compression. A sloping member's force is resolved by its run and its rise, each over its length."
            )
        ]
        while joint := next((joint for joint, pulls in waiting.items() if self._solvable(pulls)), None):
            pulls = waiting.pop(joint)
            unknowns = ("one unknown", "two unknowns")[len(self._unknown(pulls)) - 1]
            equations = [equation for equation in _force_balances(pulls) if self.balances.unknowns(equation[1])]
            arguments.append(Argument(f"Joint {joint} has {unknowns}.", self.balances.solve(equations)))
        if stuck := {joint: pulls for joint, pulls in waiting.items() if self._unknown(pulls)}:
            arguments += self._simultaneous_equations(stuck)
        return Derivation("Joint by joint", tuple(arguments))

    def _unknown(self, pulls: list[Pull]) -> list[Pull]:
        return [pull for pull in pulls if self.balances.unknowns([Share(pull.action)])]

    def _solvable(self, pulls: list[Pull]) -> bool:
        match [pull.way for pull in self._unknown(pulls)]:
            case [_]:
                return True
            case [(x0, y0), (x1, y1)]:
                return abs(x0 * y1 - x1 * y0) > 1e-9
        return False

    def _simultaneous_equations(self, stuck: dict[str, list[Pull]]) -> list[Argument]:
        arguments = [Argument("No joint that is left can be solved by itself, so write the equations of them all.")]
        for joint, pulls in stuck.items():
            equations = [equation for equation in _force_balances(pulls) if self.balances.unknowns(equation[1])]
            arguments.append(Argument(f"Joint {joint}:", tuple(self.balances.write(*e) for e in equations)))
        if self.truss.redundancy:
            reason = (
                "The members must also still fit together once they have stretched. So for each set of forces f that "
                "the truss could hold with no load on it, virtual work adds one equation."
            )
            arguments.append(Argument(reason, ((r"\sum \frac{F f L}{E A} = 0",),)))
        if rest := self.balances.unknowns(Share(pull.action) for pulls in stuck.values() for pull in pulls):
            arguments.append(Argument("Solved together, these give:", (self.balances.conclude(rest),)))
        return arguments


def _force_balances(pulls: list[Pull]) -> Equations:
    return [
        (rf"\Sigma F_{name}", [Share(pull.action, pull.way[axis]) for pull in pulls]) for axis, name in enumerate("xy")
    ]


def _unit_load(variant: TrussVariant, joint: str, direction: str, units: Units, elastic: bool) -> Tabulation:
    truss, rows, shares = variant.truss, [], []
    for member, force, unit_force in zip(truss.members, truss.forces, variant.virtual.forces, strict=True):
        length = truss.length(member)
        row = [_name(member), _cell(force, units.force), _cell(unit_force, NO_UNIT), _cell(length, units.length)]
        shares.append(force * unit_force * length / (member.EA if elastic and member.EA else 1.0))
        if elastic and member.EA:
            row.append(_cell(member.EA, units.force))
        rows.append((*row, _cell(shares[-1], units.movement if elastic else units.moment)))
    total = _cell(denoise(sum(shares), max(map(abs, shares))), units.movement if elastic else units.moment)
    headings = ("Member", "F", "f", "L", *(("EA", "F f L / (EA)") if elastic else ("F f L",)))
    rows.append(("Sum", *[""] * (len(headings) - 2), total))
    way = direction if direction in ("up", "down") else f"to the {direction}"
    caption = (
        f"Unit load: F is the force under the real loads, and f under a load of 1 {way} at {joint}. "
        f"The sum{'' if elastic else ', divided by EA,'} is how far {joint} moves {way}."
    )
    return Tabulation(caption, headings, tuple(rows))
