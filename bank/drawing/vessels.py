"""Draws thin-walled vessels: cut open, or from outside with their loads. None is to scale: the wall would vanish."""

from math import pi, sin, tan

from bank.drawing import elements, symbols
from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    LEFT,
    LOAD,
    MATERIALS,
    PAPER,
    RIGHT,
    UP,
    Canvas,
    Place,
    Point,
    around,
)
from bank.drawing.elements import Signed

WALL, STEEL, SKIN = 7, "#9fb0c2", MATERIALS[0]
RADIUS, HALF = 56, 112  # of the view from outside


def outline(canvas: Canvas, centre: Point, half: float, radius: float, flat: bool, fill: str) -> None:
    if flat:
        canvas.rectangle(centre - half + UP * radius, centre + half + DOWN * radius, fill)
    else:
        ends = symbols.arc(centre + half, radius, -90, 90) + symbols.arc(centre - half, radius, 90, 270)
        canvas.polygon(*ends, fill=fill)


def cut(
    canvas: Canvas, centre: Point, half: int, radius: int, flat: bool, sizes: tuple[str, str], pressure: Signed
) -> None:
    """Draw a vessel cut through its centre, with its inside diameter and its wall. With no length it is a ring."""
    outline(canvas, centre, half + WALL * flat, radius + WALL, flat, STEEL)
    outline(canvas, centre, half, radius, flat, PAPER)
    length = min(22, radius - 36)
    inset = 38 if flat else 0
    walls = [(x + way * radius, way) for x in range(inset - half, half - inset + 1, 38) for way in (UP, DOWN)]
    for side in (RIGHT, LEFT):
        if flat:
            walls += [(side * half + UP * y, side) for y in (-36, 0, 36)]
        else:
            walls += [(side * half + way * radius, way) for way in (side * 1j ** (n / 3) for n in range(-2, 3))]
    for at, way in walls if pressure.sense else ():
        symbols.arrow(canvas, *(centre + at - way * gap for gap in (length, 1)[:: pressure.sense]), width=1.2)
    canvas.label(pressure.text, [Place(centre, 0)], LOAD)

    inside = [centre + half + way * radius for way in (UP, DOWN)]
    line = centre.real + half + (0 if flat else radius) + WALL + 18
    symbols.dimension_chain(canvas, inside, [f"{sizes[0]} inside"], line, RIGHT)
    way = UP if half else (UP - 1.6) / abs(UP - 1.6)
    outer = centre - half / 2 + way * (radius + WALL)
    symbols.arrow(canvas, outer + way * 26, outer, colour=DIMENSION, width=1)
    canvas.label(f"wall {sizes[1]}", [Place(outer + way * 26, UP if half else LEFT)], DIMENSION)


def outside(canvas: Canvas, flat: bool) -> None:
    outline(canvas, 0, HALF, RADIUS, flat, SKIN)
    for x in () if flat else (-HALF, HALF):
        canvas.line(x + UP * RADIUS, x + DOWN * RADIUS, colour=DIMENSION, width=0.8)


def weld(canvas: Canvas, x: float, origin: float, sweep: float, text: str, alone: bool) -> None:
    """Draw a helical weld: the near half of each turn, which crosses the axis at the angle `origin + sweep`."""
    slope = tan(origin + sweep)
    if abs(slope) < 0.02:
        canvas.line(-HALF, HALF, colour=ACCENT, width=2.5)
    else:
        pitch = max(2 * pi * RADIUS / abs(slope), 95)
        for centre in (x, x - pitch, x + pitch) if alone else (x,):
            turns = (pi * step / 96 for step in range(-48, 49))
            path = [complex(centre + RADIUS * turn / slope, -RADIUS * sin(turn)) for turn in turns]
            if len(path := [point for point in path if abs(point.real) <= HALF]) > 1:
                canvas.line(*path, colour=ACCENT, width=2.5)
    direction(canvas, x, origin, sweep, text)
    tail = x - elements.heading(origin + sweep) * 26
    canvas.label("weld", around(tail, LEFT, (6, 12)), ACCENT)


def direction(canvas: Canvas, at: Point, origin: float, sweep: float, text: str) -> None:
    """Mark an angle on the wall, from a dashed line along the axis or around the girth."""
    way = elements.heading(origin)
    canvas.line(at - way * 12, at + way * 52, colour=DIMENSION, width=1, dashes=elements.DASHED)
    if sweep:
        canvas.line(at, at + elements.heading(origin + sweep) * 44, colour=DIMENSION, width=1)
        elements.mark_angle(canvas, at, origin, sweep, text, 30)


def end_loads(canvas: Canvas, flat: bool, force: Signed, torque: Signed, moment: Signed) -> None:
    """Draw the force, torque and moment. Each acts on both ends, and is labelled on one."""
    tip = HALF + (0 if flat else RADIUS)
    for side in (-1, 1):
        if torque.sense:
            # It wraps over the near side and goes behind the wall, so that its sense has one reading.
            x, reach = side * (HALF - 26) + 8 if flat else side * (HALF - 4), RADIUS + 13
            ring = symbols.arc(x, reach, 56, 304, 0.22)[:: -torque.sense * side]
            canvas.line(*ring, colour=LOAD, width=2)
            symbols.arrowhead(canvas, ring[14], ring[14] - ring[12], LOAD, 13)
            if side > 0:
                canvas.label(torque.text, [Place(complex(x, -reach - 2), UP)], LOAD)
        if moment.sense:
            bow = [complex(side * point.real, point.imag) for point in symbols.arc(tip - 26, 52, 48, -48)]
            symbols.curved_arrow(canvas, bow[:: moment.sense])
            if side < 0:
                canvas.label(moment.text, [Place(complex(-tip - gap, -48), UP) for gap in (8, 18, 30, 44)], LOAD)
        if force.sense:
            far = tip + 58
            symbols.arrow(canvas, *(side * reach for reach in (tip + 1, far)[:: force.sense]))
            if side > 0:
                canvas.label(force.text, [Place(complex(far + 6 * step, 6), DOWN) for step in range(-3, 8)], LOAD)


def half_vessel(canvas: Canvas, centre: Point, stress: str, title: str, ring: bool) -> None:
    """Draw the free body to the left of a cut: half a ring, or one end."""
    radius, back = 46, 0 if ring else 40
    outer, inner = (symbols.arc(centre - back, size, 90, 270) for size in (radius + WALL, radius))
    cuts = [centre + way * size for way, size in ((UP, radius + WALL), (UP, radius), (DOWN, radius))]
    canvas.polygon(*outer, *cuts[:2], *inner[::-1], cuts[2], centre + DOWN * (radius + WALL), fill=STEEL)
    canvas.line(cuts[1], cuts[2], colour=DIMENSION, width=1, dashes=elements.DASHED)
    for y in (-30, -10, 10, 30):
        symbols.arrow(canvas, centre + complex(26, y), centre + complex(1, y), width=1.2)
    for way in (UP, DOWN):
        edge = centre + way * (radius + WALL / 2)
        symbols.arrow(canvas, edge, edge + 42, colour=ACCENT)
        canvas.label(stress, [Place(edge + 42, RIGHT)], ACCENT)
    canvas.label("p", [Place(centre + 28, RIGHT)], LOAD)
    canvas.label(title, [Place(centre + DOWN * (radius + 18) - back / 2, DOWN)], DIMENSION)
