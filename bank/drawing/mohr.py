"""Mohr's circles, of stress or of strain, in the units in which they are printed.

Unless a part says otherwise, shear is plotted positive downward, so that a radius turns the same way as the element.
"""

from cmath import phase
from collections.abc import Sequence
from dataclasses import dataclass

from bank.drawing import symbols
from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, INK, MATERIALS, PAPER, RIGHT, UP, Canvas, Place, Point, around
from bank.drawing.elements import axis, mark_angle

RADIUS, LEAST_RADIUS, WIDTH = 125, 85, 290
GAPS = (4, 12, 22, 36, 52)


@dataclass(frozen=True)
class MohrPlot:
    """Axes that hold a circle between two normal values, and what may be drawn on them."""

    canvas: Canvas
    low: float
    high: float
    shear_up: bool = False

    @property
    def scale(self) -> float:
        """Pixels to a unit. The origin is kept in view unless that would make the circle too small."""
        spread, span = self.high - self.low, max(self.high, 0) - min(self.low, 0)
        if not spread:
            return RADIUS / (span or 1)
        return max(min(2 * RADIUS / spread, WIDTH / span), 2 * LEAST_RADIUS / spread)

    def at(self, normal: float, shear: float = 0) -> Point:
        return complex(normal - self.low, -shear if self.shear_up else shear) * self.scale

    def axes(self, normal: str, shear: str, overhang: float = 40) -> None:
        """Draw both axes. The level one runs `overhang` pixels past the circle, where its name must clear any label."""
        right, origin = self.at(self.high).real, self.at(0).real
        x = min(max(origin, right - WIDTH), WIDTH)
        reach = max(right / 2, 20) + 28
        axis(self.canvas, min(x, 0) - 22, max(x + 40, right + overhang), normal)
        way = UP if self.shear_up else DOWN
        axis(self.canvas, x - way * reach, x + way * reach, shear)
        if abs(x - origin) > 1:
            gap = x + (24 if x < 0 else -24)
            self.canvas.polygon(gap + 8j - 6, gap - 8j, gap - 8j + 6, gap + 8j, fill=PAPER, colour=PAPER)
            for side in (-3, 3):
                self.canvas.line(gap + side - 3 + 8j, gap + side + 3 - 8j, colour=DIMENSION, width=1)

    def circle(self, low: float, high: float, fill: str = PAPER) -> None:
        if high > low:
            self.canvas.circle(self.at((low + high) / 2), (high - low) / 2 * self.scale, fill, ACCENT)

    def three_circles(self, principal: Sequence[float]) -> None:
        """Draw the circles of three principal stresses. The stresses on every plane lie in the shaded part."""
        high, middle, low = principal
        self.circle(low, high, MATERIALS[0])
        self.circle(low, middle)
        self.circle(middle, high)

    def radius(self, normal: float, shear: float, colour: str = INK, dashes: str | None = None) -> None:
        self.canvas.line(self.centre, self.at(normal, shear), colour=colour, width=1.2, dashes=dashes)

    def angle(self, normal: float, shear: float, sweep: float, text: str, radius: float = 30) -> None:
        """Mark an angle at the centre, anticlockwise from the radius to a point."""
        mark_angle(self.canvas, self.centre, -phase(self.at(normal, shear) - self.centre), sweep, text, radius)

    def point(self, normal: float, shear: float, text: str, colour: str = INK, toward: Point | None = None) -> None:
        """Mark a point, with its label outside the circle unless `toward` says otherwise."""
        at = self.at(normal, shear)
        outward = toward or at - self.centre or UP + RIGHT
        self.canvas.polygon(*symbols.arc(at, 2.5, 0, 360)[::3], fill=colour, colour=colour)
        self.canvas.label(text, around(at, outward / abs(outward), GAPS), colour)

    def notes(self, lines: Sequence[str]) -> None:
        """Write lines of text below the plot, where long values crowd nothing."""
        left, _, right, bottom = self.canvas.bounds
        for row, line in enumerate(lines):
            self.canvas.label(line, [Place(complex((left + right) / 2, bottom + 42 + 21 * row), 0)])

    @property
    def centre(self) -> Point:
        return self.at((self.low + self.high) / 2)
