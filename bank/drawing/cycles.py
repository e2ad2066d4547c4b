"""Draws fatigue's plots: stress against time, and the S-N line."""

from collections.abc import Sequence
from math import pi, sin

from bank.drawing import symbols
from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, FAINT, LEFT, LOAD, RIGHT, UP, Canvas, Place, Point, around
from bank.drawing.elements import DASHED, axis

WIDTH, SWING, FALL = 250, 42, 120


def history(canvas: Canvas, top: float, name: str, levels: dict[float, str], zero: float | None, swing: str) -> None:
    """Draw a stress cycle as a wave below `top`.

    Heights are in amplitudes above its mean, and `swing` labels the amplitude. Without a `zero`, the time axis stands
    apart and says nothing of the stress's sign.
    """
    floor = -1.6 if zero is None else min(max(zero, -2.4), 2.4)
    middle = top + 40 + SWING * max(1, floor)

    def at(x: float, height: float) -> Point:
        return complex(x, middle - SWING * height)

    axis(canvas, at(0, min(-1.25, floor if zero is not None else 0)), at(0, max(1, floor) + 0.55), name)
    axis(canvas, at(WIDTH - 40 if zero is None else 0, floor), at(WIDTH + 20, floor), "time")
    canvas.line(*(at(WIDTH * step / 100, sin(5 * pi * step / 100)) for step in range(101)), colour=ACCENT, width=2)
    for height, text in levels.items():
        canvas.line(at(0, height), at(WIDTH, height), colour=DIMENSION, width=0.8, dashes=DASHED)
        canvas.label(text, [Place(at(-3, height), LEFT)], DIMENSION)
    if zero is not None and all(abs(floor - height) * SWING > 19 for height in levels):
        canvas.label("0", [Place(at(-3, floor), LEFT)], DIMENSION)
    if swing:
        side = -1 if floor > 0 else 1  # away from the time axis
        crest = WIDTH * (0.9 if side > 0 else 0.7)
        for start, height in ((crest, side), (WIDTH, 0)):
            canvas.line(at(start, height), at(WIDTH + 72, height), colour=FAINT, width=0.7)
        symbols.dimension(canvas, at(WIDTH + 68, 0), at(WIDTH + 68, side), swing, RIGHT, ())


def steady(canvas: Canvas, top: float, name: str, text: str, sense: int) -> None:
    """Draw a constant stress against time, below `top`."""
    origin = DOWN * (top + (20 + SWING * 1.4 if sense > 0 else 40))
    level = origin + UP * SWING * 0.8 * sense
    axis(canvas, DOWN * (top + 40 + SWING), DOWN * (top + 20), name)
    axis(canvas, origin, origin + WIDTH + 20, "time")
    canvas.line(level, level + WIDTH, colour=ACCENT, width=2)
    canvas.label(text, [Place(level - 3, LEFT)], DIMENSION)


def sn_line(
    canvas: Canvas, top: float, ends: Sequence[tuple[str, str]], levels_off: bool, mark: tuple[float, str] | None = None
) -> None:
    """Draw an S-N line below `top`.

    Each end is its cycles and its stress. `mark` is a share of the way along the line, with its text.
    """
    start = complex(50, top + 60)
    end, floor = start + complex(WIDTH - 60, FALL), top + FALL + 100
    axis(canvas, DOWN * floor, DOWN * (top + 30), "S (log scale)")
    axis(canvas, DOWN * floor, complex(WIDTH + 50, floor), "N (log scale)")
    canvas.line(start, end, *([end + 50] if levels_off else []), colour=ACCENT, width=2)
    for point, (cycles, stress) in zip((start, end), ends, strict=True):
        side, foot = DOWN * point.imag, complex(point.real, floor)
        canvas.line(side, point, foot, colour=DIMENSION, width=0.8, dashes=DASHED)
        canvas.circle(point, 3, ACCENT, ACCENT)
        canvas.label(stress, [Place(side - 3, LEFT)], DIMENSION)
        canvas.label(f"{cycles} cycles", [Place(foot + 3j, DOWN)], DIMENSION)
    if mark:
        point = start + (end - start) * mark[0]
        canvas.circle(point, 3.5, LOAD, LOAD)
        canvas.label(mark[1], around(point, (UP + RIGHT) / abs(UP + RIGHT)), LOAD)
