"""Draws the correct Mohr's circle, with the student's own over it."""

from bank.drawing import symbols
from bank.drawing.canvas import ACCENT, DOWN, LEFT, LOAD, RIGHT, UP, Canvas, Figure, Point, around
from bank.drawing.diagram import STUDENTS, legend
from bank.drawing.mohr import GAPS, MohrPlot
from bank.drawn.circle import LABELS, PRINCIPAL, Circle
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT

# In radii from the right centre. A point beyond this is drawn at that distance, to keep the right circle in view.
FARTHEST = 2.2
SUBSCRIPTED = LABELS | {"P1": "σ_1", "P2": "σ_2"}


def circle_figure(key: Circle, drawing: Circle | None, shear_up: bool) -> Figure:
    high, low = key.points["P1"].real, key.points["P2"].real
    plot, way = MohrPlot(canvas := Canvas(), low, high, shear_up), "up" if shear_up else "down"
    plot.circle(low, high)
    plot.axes(f"σ ({key.unit})", f"τ ({key.unit}), positive {way}", 95)

    def digits(stress: float) -> str:
        return str(Quantity.rounded(stress / key.unit.factor, NO_UNIT))

    for name, point in key.points.items():
        side = RIGHT if point.real > (high + low) / 2 else LEFT
        if name in PRINCIPAL:
            plot.point(point.real, 0, f"{SUBSCRIPTED[name]} = {digits(point.real)}", ACCENT, side + UP)
        else:
            plot.radius(point.real, point.imag, ACCENT)
            text = f"{LABELS[name]} ({digits(point.real)}, {digits(point.imag)})"
            plot.point(point.real, point.imag, text, ACCENT, None if point.imag else side + DOWN)
    told = f"Mohr's circle, with shear positive {way}ward: {key}."
    if drawing:
        _draw_over(plot, drawing)
        legend(canvas, complex(0, canvas.bounds.bottom + 50))
        told += f" As drawn: {drawing}."
    return canvas.finish(told)


def _draw_over(plot: MohrPlot, drawing: Circle) -> None:
    canvas, farthest = plot.canvas, FARTHEST * max(plot.centre.real, 40)

    def in_view(point: complex) -> Point:
        offset = plot.at(point.real, point.imag) - plot.centre
        return plot.centre + offset * min(1, farthest / (abs(offset) or 1))

    places = {name: in_view(point) for name, point in drawing.points.items()}
    if "X" in places and "Y" in places:
        x, y = places["X"], places["Y"]
        rim = [
            point for start in (0, 120, 240) for point in symbols.arc((x + y) / 2, abs(x - y) / 2, start, start + 120)
        ]
        canvas.line(*rim, colour=LOAD, width=1.6, dashes=STUDENTS)
        canvas.line(x, y, colour=LOAD, width=1.2, dashes=STUDENTS)
    for name, at in places.items():
        for arm in (5 + 5j, 5 - 5j):
            canvas.line(at - arm, at + arm, colour=LOAD, width=2)
        inward = plot.centre - at or UP
        canvas.label(SUBSCRIPTED[name], around(at, inward / abs(inward), GAPS), LOAD)
