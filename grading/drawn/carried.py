"""The diagrams that follow from a student's own earlier answers."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise, product
from math import isclose
from typing import TYPE_CHECKING

from bank.drawn.trace import Trace, Vertex
from bank.errors import ProblemError
from bank.scope import Scope
from bank.steps.diagram import PLACE_TOLERANCE, DiagramStep
from bank.structures.shared.member import Reaction
from bank.units.dimension import MOMENT
from mechanics.effort import spend
from mechanics.numerics import added, distinct, integral, shifted, value_at
from mechanics.piecewise import Piecewise

if TYPE_CHECKING:
    from grading.script import Script

# Of reading a student's answers as the reactions. There are several only where reactions are equal.
MOST_WAYS = 16

# A shear diagram that earned less than this may have been drawn to leave little work, so it carries less.
HONEST_CREDIT = 0.4

# Curves with the same breaks, of which the first is the one to be drawn.
Family = list[Piecewise]
# A reaction, and by how much the student's own exceeds it.
Error = tuple[Reaction, float]


def families(script: "Script", step: DiagramStep, parts: Sequence[str]) -> Iterator[tuple[Family, float]]:
    """The families of curves that a drawing may match, each with the credit that it is worth.

    The key's comes first. `parts` are the earlier answers that may be followed.
    """
    instance, problem = script.instance, script.instance.problem
    key, own = step.curve(instance), script.own(list(parts), instance.scope)
    scopes = [(instance.scope, key)]
    if loads := {name: value for name, value in own.items() if name in problem.ancestors[step.name]}:
        with suppress(ProblemError):
            scope = instance.scope.assuming(loads)
            if (curve := step.curve_in(scope)).greatest_size:
                scopes.append((scope, curve))
    for scope, curve in scopes:
        yield _with_own_reactions(curve, _reaction_errors(script, step, scope, own)), 1.0

    for name in parts if step.quantity == "moment" else ():
        earlier, drawn = problem.steps[name], script.readings[name]
        if not (isinstance(earlier, DiagramStep) and (earlier.model, earlier.quantity) == (step.model, "shear")):
            continue
        assert isinstance(drawn, Trace)
        worth = min(script.judgement(name).credit / HONEST_CREDIT, 1.0)
        if worth and (shear := _shear_curve(drawn, earlier.curve(instance), step.tolerance)):
            yield _moments_from_shear(shear, key, _reaction_errors(script, step, instance.scope, own)), worth


def _reaction_errors(
    script: "Script", step: DiagramStep, scope: Scope, own: Mapping[str, float | str]
) -> list[list[Error]]:
    """Each way to take the student's answers as the reactions, as the errors that they then have.

    A part counts as a reaction if its key equals one in size, however its formula was written.
    """
    instance, choices = script.instance, []
    reactions = step.member(instance.problem).reactions
    for true, followed in zip(
        reactions(instance.scope.solver(step.model), step.quantity),
        reactions(scope.solver(step.model), step.quantity),
        strict=False,
    ):
        values = [
            float(value) * true.value / key
            for name, value in own.items()
            if isinstance(key := instance.key[name], float) and key and isclose(abs(key), abs(true.value), rel_tol=1e-6)
            if instance.unit(name).dimension == true.dimension
        ]
        if values:
            choices.append([(followed, value - followed.value) for value in dict.fromkeys(values)])
    return [list(way) for way in islice(product(*choices), MOST_WAYS) if way]


def _with_own_reactions(curve: Piecewise, ways: list[list[Error]]) -> Family:
    return [curve, *(_worked_from_end(curve, errors, side) for errors in ways for side in (1, -1))]


def _worked_from_end(curve: Piecewise, errors: list[Error], side: int) -> Piecewise:
    """The diagram that wrong reactions give, worked from the left end if `side` is 1 and from the right if -1.

    Only the reactions passed on the way count.
    """
    spend(5 * len(curve.pieces) * len(errors))
    pieces = []
    for start, end, piece in curve.spans:
        for reaction, excess in errors:
            if side * ((start + end) / 2 - reaction.at) > 0:
                piece = added(piece, shifted(reaction.effect, start - reaction.at), side * excess)
        pieces.append(piece)
    return replace(curve, pieces=tuple(pieces))


def _shear_curve(drawn: Trace, key: Piecewise, tolerance: float) -> Piecewise | None:
    """The student's drawn shear as a curve, or None if it stops short of an end.

    It has a break only where their shear changes, since only there must their moment have one.
    """
    length, allowed = key.breaks[-1], tolerance * max(abs(v) for one in drawn.vertices for v in (one.left, one.right))
    placed: list[Vertex] = []
    for vertex in drawn.vertices:
        nearest = min(key.breaks, key=lambda x: abs(x - vertex.x))
        x = nearest if abs(nearest - vertex.x) <= PLACE_TOLERANCE * length else vertex.x
        if placed and x - placed[-1].x <= PLACE_TOLERANCE * length:
            placed[-1] = replace(placed[-1], right=vertex.right, shape=vertex.shape)
        else:
            placed.append(replace(vertex, x=x))
    if (placed[0].x, placed[-1].x) != (0, length):
        return None
    kept = [placed[0]]
    for vertex, far in pairwise(placed[1:]):
        near = kept[-1]
        on_chord = near.right + (far.left - near.right) * (vertex.x - near.x) / (far.x - near.x)
        goes_on = vertex.x not in key.breaks if vertex.shape.bow else abs(vertex.left - on_chord) <= allowed
        if abs(vertex.right - vertex.left) > allowed or vertex.shape.bow != near.shape.bow or not goes_on:
            kept.append(vertex)
    kept.append(placed[-1])
    for index, near in enumerate(kept[:-1]):
        # Or a level stretch drawn by an unsteady hand would call for a curved moment.
        if not near.shape.bow and abs(kept[index + 1].left - near.right) <= allowed / 2:
            kept[index + 1] = replace(kept[index + 1], left=near.right)
    return replace(drawn, vertices=tuple(kept)).curve(key)


def _moments_from_shear(shear: Piecewise, key: Piecewise, ways: list[list[Error]]) -> Family:
    """The moment diagrams that follow from the area under the student's shear, with the beam's own couples.

    Such a diagram need not close, so it is worked from each end.
    """
    length = key.breaks[-1]
    couples = {
        x: step for x in key.breaks[1:-1] if abs(step := key(x, "right") - key(x, "left")) > 1e-6 * key.greatest_size
    }
    breaks = distinct([*shear.breaks, *couples], length)
    moment, pieces = key(0.0), []
    for start, end in pairwise(breaks):
        index = shear.piece_at((start + end) / 2)
        pieces.append(
            integral(shifted(shear.pieces[index], start - shear.breaks[index]), moment + couples.get(start, 0.0))
        )
        moment = value_at(pieces[-1], end - start)
    from_left = replace(key, breaks=tuple(breaks), pieces=tuple(pieces))
    from_right = replace(from_left, pieces=tuple(added(piece, (key(length) - moment,)) for piece in pieces))
    own_couples = [[error for error in errors if error[0].dimension == MOMENT] for errors in ways]
    lefts = [from_left, *(_worked_from_end(from_left, errors, 1) for errors in own_couples if errors)]
    rights = [from_right, *(_worked_from_end(from_right, errors, -1) for errors in own_couples if errors)]
    return lefts + rights
