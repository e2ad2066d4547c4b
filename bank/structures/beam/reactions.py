"""A beam's reactions found as a student would: from resultants, compatibility where it is needed, and equilibrium."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from bank.formulas import latex
from bank.structures.shared.balances import Action, Balances, Line, Share, Units, raised
from bank.units.quantity import Quantity
from bank.units.unit import compose
from bank.working import Argument, Derivation
from mechanics.beam import Beam, Couple, DistributedLoad, PointLoad
from mechanics.numerics import NOISE, denoise
from mechanics.redundants import Released, Restraint, release

MAX_REDUNDANTS_WORKED = 4


class Acting(NamedTuple):
    """A force or couple, and where it acts on the beam."""

    action: Action
    at: float
    upward: int  # 1 for a reaction, -1 for a load and 0 for a clockwise couple


class Equation(NamedTuple):
    reason: str
    name: str
    shares: list[Share]


class Reactions:
    def __init__(self, beam: Beam, units: Units, points: Mapping[str, float]) -> None:
        self.beam, self.units, self.points, self.balances = beam, units, points, Balances()
        self.supports = sorted(beam.supports, key=lambda support: support.at)
        self.reactions: dict[Restraint, Acting] = {}
        for number, support in enumerate(self.supports, 1):
            at, subscript = support.at, latex.letters(self._letter(support.at) or str(number))
            force = Action(beam.reaction(at), units.force, f"R_{{{subscript}}}")
            self.reactions[Restraint(support, False)] = Acting(force, at, 1)
            if support.kind == "fixed":
                couple = Action(beam.reaction_moment(at), units.moment, f"M_{{{subscript}}}")
                self.reactions[Restraint(support, True)] = Acting(couple, at, 0)
        self.acting = list(self.reactions.values())
        self.resultants: list[Line] = []
        for load in beam.loads:
            if isinstance(load, PointLoad):
                self.acting.append(Acting(Action(load.value, units.force), load.at, -1))
            elif isinstance(load, Couple):
                self.acting.append(Acting(Action(load.value, units.moment), load.at, 0))
            else:
                self._add_resultants(load)

    def derive(self) -> Derivation:
        signs = "Reactions count upward, moments and couples clockwise, and x from the left end."
        if len(self.supports) > 1 and not all(self._letter(support.at) for support in self.supports):
            signs += " The supports are numbered from the left."
        arguments = [Argument(signs)]
        if self.beam.redundancy:
            arguments += self._compatibility(release(self.beam))
        if self.resultants:
            reason = "A distributed load acts as its area, at its centroid."
            if self.beam.hinges:
                reason += " Each side of a hinge is taken separately."
            arguments.append(Argument(reason, tuple(self.resultants)))
        equations = list(self._equations())
        while equation := next((e for e in equations if len(self.balances.unknowns(e.shares)) == 1), None):
            arguments.append(Argument(equation.reason, (self.balances.write(equation.name, equation.shares),)))
        if self.balances.unknowns(Share(acting.action) for acting in self.reactions.values()):
            # One side of each hinge, the vertical forces and one sum of moments are independent.
            hinges = 2 * len(self.beam.hinges)
            chosen = [(e.name, e.shares) for e in equations[:hinges:2] + equations[hinges : hinges + 2]]
            reason = "No hinge carries a moment, and the whole beam balances. These equations are solved together."
            arguments.append(Argument(reason, self.balances.solve(chosen)))
        return Derivation("Reactions", tuple(arguments))

    def _letter(self, x: float) -> str | None:
        return next((name for name, at in self.points.items() if abs(at - x) <= NOISE * self.beam.length), None)

    def _place(self, x: float) -> str:
        return self._letter(x) or f"x = {Quantity.measured(x, self.units.length)}"

    def _add_resultants(self, load: DistributedLoad) -> None:
        """Replace a distributed load by its resultants: a rectangle and a triangle between each pair of hinges."""
        units, slack = self.units, NOISE * self.beam.length
        intensity = compose(units.force.powers + raised(units.length, -1).powers)
        cuts = sorted(x for x in self.beam.hinges if load.start + slack < x < load.end - slack)
        scale = abs(load.value) + abs(load.end_value)
        for start, end in pairwise([load.start, *cuts, load.end]):
            ends = [(denoise(load.intensity(x)[0], scale), x) for x in (start, end)]
            (least, toe), (most, heel) = sorted(ends, key=lambda pair: abs(pair[0]))
            for height, share, at in ((least, 1.0, (start + end) / 2), (most - least, 0.5, (toe + 2 * heel) / 3)):
                if not denoise(height, scale):
                    continue
                resultant = Action(share * height * (end - start), units.force)
                self.acting.append(Acting(resultant, at, -1))
                sides = (Quantity.rounded(height, intensity), Quantity.rounded(end - start, units.length))
                area = ("" if share == 1 else r"\frac{1}{2} \times ") + "".join(
                    latex.bracketed(side.latex) for side in sides
                )
                place = Quantity.rounded(at, units.length).latex
                self.resultants.append((area, f"= {{{resultant.number}}}", rf"\quad\text{{at}}\quad x = {place}"))

    def _moments(self, pivot: float, side: int = 0) -> list[Share]:
        shares = []
        for action, at, upward in self.acting:
            arm = denoise(at - pivot, self.beam.length)
            if arm * side >= 0:
                shares.append(Share(action, -upward * arm, self.units.length) if upward else Share(action))
        return shares

    def _equations(self) -> Iterator[Equation]:
        for hinge in self.beam.hinges:
            for side, word in ((-1, "left"), (1, "right")):
                reason = f"The hinge at {self._place(hinge)} carries no moment, so moments to its {word} balance."
                yield Equation(reason, rf"\Sigma M_{{\text{{{word}}}}}", self._moments(hinge, side))
        yield Equation("The vertical forces balance.", r"\Sigma F_y", [Share(a.action, a.upward) for a in self.acting])
        for support in self.supports:
            reason = f"Take moments about {self._place(support.at)} for the whole beam."
            yield Equation(reason, r"\Sigma M", self._moments(support.at))

    def _compatibility(self, released: Released) -> list[Argument]:
        degree = self.beam.redundancy
        opening = f"The beam is indeterminate to degree {degree}, so equilibrium is not enough."
        if released.beam.redundancy or degree > MAX_REDUNDANTS_WORKED:
            actions = [acting.action for acting in self.reactions.values()]
            reason = f"{opening} Its elastic curve must also fit every support, which gives:"
            values = self.balances.conclude(actions)
            checks = tuple(
                self.balances.write(e.name, e.shares) for e in [*self._equations()][2 * len(self.beam.hinges) :][:2]
            )
            return [Argument(reason, (values,)), Argument("These are in equilibrium with the loads.", checks)]
        freed = " and ".join(
            f"the {'couple' if restraint.couple else 'support'} at {self._place(restraint.support.at)}"
            for restraint in released.redundants
        )
        reason = (
            f"{opening} Remove {freed}. Find how far the released beam deflects (v, down) or turns (θ) there, under "
            "the loads and under each removed reaction, from standard cases or by integrating M/EI. Added up, these "
            "movements must be only what the support allows."
        )
        equations = [self._compatibility_equation(released, restraint) for restraint in released.redundants]
        return [Argument(reason, self.balances.solve(equations))]

    def _compatibility_equation(self, released: Released, at: Restraint) -> tuple[str, list[Share]]:
        length, power = self.units.length, 3 - at.couple
        loaded = Action(released.movement(at), compose(self.units.force.powers + raised(length, power).powers))
        shares = [Share(loaded)]
        for other in released.redundants:
            shares.append(
                Share(self.reactions[other].action, released.movement(at, other), raised(length, power - other.couple))
            )
        action = self.reactions[at].action
        name = (r"EI\,\theta" if at.couple else r"EI\,v") + action.symbol[1:]
        if not at.couple and at.support.stiffness and self.beam.EI:
            shares.append(Share(action, -self.beam.EI / at.support.stiffness, raised(length, 3)))
            name += rf" - EI\,{action.symbol}/k"
        return name, shares
