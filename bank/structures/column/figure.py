"""A column as it stands, and as it buckles. Its foot is at height 0 on the page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import copysign

from bank.drawing import symbols
from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    FAINT,
    LEFT,
    LOAD,
    MATERIALS,
    RIGHT,
    UP,
    Canvas,
    Figure,
    Place,
    Point,
    text_width,
)
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.column import Column, Plane

HEIGHT, HALF, SWAY, ARROW = 230, 5, 22, 44
STOCKY_HEIGHT, STOCKY_HALF = 170, 50
LEFT_ROOM = 90  # for a support and its name
CAP = MATERIALS[1]
MEANINGS = {"guided": "guided (free to sway, but not to turn)"}


@dataclass(frozen=True)
class View:
    axis: str
    bottom: str
    top: str
    braces: tuple[float, ...]  # shares of the height
    gaps: tuple[str, ...]


@dataclass(frozen=True)
class Loading:
    force: str
    width: str = ""
    eccentricity: str = ""
    offset: float = 0  # in half widths, to the right


def standing(views: Sequence[View], loading: Loading | None) -> Figure:
    """Draw the column before it buckles. Without a loading, it is held between supports that cannot move."""
    if all(replace(view, axis=views[0].axis) == views[0] for view in views):
        views = [replace(views[0], axis="")]
    stocky = bool(loading and loading.width)
    height, half = (STOCKY_HEIGHT, STOCKY_HALF) if stocky else (HEIGHT, HALF)
    canvas, foot = Canvas(), 0j
    for view in views:
        head = foot + UP * height
        braces = [foot + UP * height * share for share in view.braces]
        canvas.rectangle(foot - half, head + half)
        seat = _draw_supports(canvas, view.bottom, view.top, foot, head, half, held=not loading)
        for brace in braces:
            _brace(canvas, brace - half)
        reach = max(half + 14, 30, _draw_load(canvas, loading, seat, half) if loading else 0)
        sources = [point + half for point in (foot, *braces, head)]
        symbols.dimension_chain(canvas, sources, view.gaps, foot.real + reach + 18, RIGHT)
        if loading and stocky:
            symbols.dimension_chain(canvas, [foot - half, foot + half], [loading.width], 52, UP)
        _title(canvas, view.axis, foot + DOWN * 36)
        foot += reach + 30 + max(map(text_width, view.gaps)) + LEFT_ROOM
    return canvas.finish(" ".join(["A vertical column.", *map(_describe, views), _describe_loading(loading)]))


def _describe(view: View) -> str:
    opening = f"For buckling about the {view.axis} axis, it" if view.axis else "It"
    ends = f"{view.bottom} at the bottom and {MEANINGS.get(view.top, view.top)} at the top"
    if not view.braces:
        return f"{opening} is {view.gaps[0]} long, {ends}."
    return f"{opening} is {ends}, and braced sideways into lengths of {', '.join(view.gaps)}, from the bottom up."


def _describe_loading(loading: Loading | None) -> str:
    if not loading:
        return "Its supports stop it from growing longer."
    side = "right" if loading.offset > 0 else "left"
    line = f"{loading.eccentricity} to the {side} of its axis" if loading.eccentricity else "along its axis"
    width = f"It is {loading.width} wide. " if loading.width else ""
    return f"{width}A load of {loading.force} acts down at the top, {line}."


def _title(canvas: Canvas, axis: str, at: Point) -> None:
    if axis:
        canvas.label(f"Buckling about {axis}", [Place(at, DOWN)], bold=True)


def _draw_supports(canvas: Canvas, bottom: str, top: str, foot: Point, head: Point, half: float, held: bool) -> Point:
    """Draw the supports at both ends, and return the point on which a load bears."""
    _draw_held_end(canvas, bottom, foot, DOWN, half)
    if held:
        _draw_held_end(canvas, top, head, UP, half)
        return head
    seat, edge = head, half + 4.0
    if top == "pinned":
        symbols.support(canvas, "roller", head, LEFT)
        canvas.circle(head, 4)
        seat, edge = head + UP * 4, 32
    elif top == "fixed":  # a block that slides between walls
        canvas.rectangle(head - 12, head + 12 + UP * 20, CAP)
        for side in (LEFT, RIGHT):
            symbols.ground(canvas, head + side * 15 + UP * 14, side, 18)
        seat, edge = head + UP * 20, 25
    elif top == "guided":  # a cap that rolls under a level plate
        canvas.rectangle(head - 18, head + 18 + UP * 8, CAP)
        for x in (-11, 11):
            canvas.circle(head + x + UP * 12, 4)
        canvas.rectangle(head - 28 + UP * 16, head + 28 + UP * 21, CAP)
        seat, edge = head + UP * 21, 30
    canvas.label(top, [Place(head - edge - shift, LEFT) for shift in range(0, 160, 10)], DIMENSION)
    return seat


def _draw_held_end(canvas: Canvas, kind: str, at: Point, inward: Point, half: float) -> None:
    edge = max(half + 14, 22)
    if kind == "pinned":
        symbols.support(canvas, "pin", at, inward)
        canvas.circle(at, 4)
    else:
        symbols.ground(canvas, at, inward, edge)
    canvas.label(kind, [Place(at - edge - 2, LEFT)], DIMENSION)


def _brace(canvas: Canvas, at: Point) -> None:
    canvas.line(at, at - 34, width=2.5)
    symbols.ground(canvas, at - 37, LEFT, 12)
    for end in (at, at - 34):
        canvas.circle(end, 3)


def _draw_load(canvas: Canvas, loading: Loading, seat: Point, half: float) -> float:
    """Draw the load, and return how far it reaches to the right of the axis."""
    # Kept where its dimension can be read, and the page is not too wide.
    shift = copysign(min(max(abs(loading.offset) * STOCKY_HALF, 12), 130), loading.offset) if loading.offset else 0
    if shift and not loading.width:
        shift = copysign(46, shift)
    if abs(shift) > half:  # a bracket carries it
        way = copysign(1, shift)
        canvas.rectangle(seat - way * half, seat + shift + way * 7 + UP * 8, CAP)
        seat += UP * 8
    tail = seat + shift + UP * (ARROW + (14 if shift else 0))
    symbols.arrow(canvas, tail, seat + shift)
    canvas.label(loading.force, [Place(tail, UP)], LOAD)
    if shift:
        level = seat + UP * 34
        canvas.line(level + UP * 8, complex(seat.real, 0), colour=FAINT, width=1, dashes="10 4 2 4")
        left, right = sorted((level, level + shift), key=lambda point: point.real)
        symbols.dimension(canvas, left, right, "", UP, [])
        outward = LEFT if shift > 0 else RIGHT
        above = [Place(level + shift / 2 + UP * 2, UP)] if text_width(loading.eccentricity) + 10 < abs(shift) else []
        canvas.label(loading.eccentricity, [*above, Place(level + outward * 3, outward)], DIMENSION)
    return shift + 7


def buckled(column: Column, unit: Unit, held: bool) -> Figure:
    canvas, foot, sentences = Canvas(), 0j, []
    spans = [_half_wave(plane) for plane in column.planes.values()]
    lowest, highest = min(0, *(low for low, _ in spans)), max(1, *(high for _, high in spans))
    height = min(HEIGHT, 320 / (highest - lowest))
    for axis, plane in column.planes.items():
        length = Quantity.rounded(plane.weakest.effective_length, unit)
        _draw_buckled_shape(canvas, plane, foot, height, f"L_e = {length}", held)
        _title(canvas, axis, foot + DOWN * max(36, 10 - lowest * height))
        foot += 70 + text_width(f"L_e = {length}") + LEFT_ROOM
        about = f" about the {axis} axis" if axis else ""
        sentences.append(f"The buckled shape{about}, with an effective length of {length}.")
    return canvas.finish(" ".join(sentences))


def _half_wave(plane: Plane) -> tuple[float, float]:
    """The points of zero moment on each side of the weakest bay's bow, as shares of the column's length."""
    bay = plane.weakest
    low = bay.start + bay.mode.inflection * bay.length
    return low / plane.length, (low + bay.mode.K * bay.length) / plane.length


def _draw_buckled_shape(canvas: Canvas, plane: Plane, foot: Point, height: float, text: str, held: bool) -> None:
    size = SWAY / max(abs(plane.sway(plane.length * step / 96)) for step in range(97))

    def at(share: float) -> Point:
        return foot + UP * height * share + size * plane.sway(plane.length * share)

    def curve(start: float, end: float) -> list[Point]:
        return [at(start + (end - start) * step / 96) for step in range(97)]

    low, high = _half_wave(plane)
    canvas.line(foot, foot + UP * height, colour=FAINT, width=1, dashes="4 4")
    for start, end in ((low, 0), (1, high)):
        if end - start > 0.01:  # the mirror image that completes the half wave
            canvas.line(*curve(start, end), colour=ACCENT, width=1.2, dashes="5 5")
    canvas.line(*curve(0, 1), colour=ACCENT, width=3)
    seat = _draw_supports(canvas, plane.bottom, plane.top, foot, at(1), HALF, held)
    if not held:
        symbols.arrow(canvas, seat + UP * 34, seat)
        canvas.label("P_cr", [Place(seat + UP * 28 - 5, LEFT)], LOAD)
    for brace in plane.braces:
        _brace(canvas, at(brace / plane.length))
    if abs(plane.weakest.K - plane.weakest.mode.K) > 0.01:  # the author's K is not that of the ideal shape
        canvas.label(text, [Place(foot + UP * height / 2 + SWAY + 8, RIGHT)], DIMENSION)
    else:
        symbols.dimension_chain(canvas, [at(low), at(high)], [text], foot.real + SWAY + 36, RIGHT)
