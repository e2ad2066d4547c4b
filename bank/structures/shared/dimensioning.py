"""Chains of dimensions that place every point of a plane figure."""

from bank.drawing import symbols
from bank.drawing.canvas import RIGHT, UP, Canvas
from bank.structures.shared.labels import Labels, Measure, in_order

Corner = tuple[Measure, Measure]


def dimension_corners(
    canvas: Canvas, corners: list[Corner], scale: float, labels: Labels, below: float, beside: float
) -> None:
    for axis, side, line in ((0, UP, below), (1, RIGHT, beside)):
        stations = in_order(corner[axis] for corner in corners)
        sources = []
        for station in stations:
            in_line = [c for c in corners if abs(c[axis].value - station.value) * scale < 1e-6]
            # Each extension line starts from the point that is nearest to the dimension line.
            x, y = max(in_line, key=lambda c: c[0].value) if axis else min(in_line, key=lambda c: c[1].value)
            sources.append(complex(x.value, -y.value) * scale)
        if len(stations) > 1:
            symbols.dimension_chain(canvas, sources, labels.gaps(stations), line, side)
