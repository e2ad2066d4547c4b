"""Draws failure envelopes, with a working point and its load line. A value is complex: across + up j."""

from collections.abc import Sequence
from dataclasses import dataclass

from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, INK, LEFT, LOAD, RIGHT, UP, Canvas, Place, Point, around
from bank.drawing.elements import axis

# Each curve has dashes of its own, so that colour is never needed.
STYLES = (
    (INK, None),
    (ACCENT, "9 5"),
    ("#2e6b34", "1 4"),
    ("#7a3e9d", "11 4 1 4"),
    ("#8a5a00", "4 4"),
    ("#0b6e75", "11 4 1 4 1 4"),
    (DIMENSION, "20 6"),
)
SIZE, ROW = 320, 21


@dataclass(frozen=True)
class Envelope:
    name: str
    points: Sequence[complex]
    factor: float | None  # by which the working point reaches it, if it ever does

    @classmethod
    def of(cls, name: str, points: Sequence[complex], usage: float) -> "Envelope":
        return cls(f"{name}, n = {1 / usage:.4g}", points, 1 / usage) if usage else cls(name, points, None)


def envelope_chart(
    canvas: Canvas,
    envelopes: Sequence[Envelope],
    point: tuple[complex, str],
    names: tuple[str, str],
    ticks: Sequence[tuple[complex, str]],
) -> None:
    """Draw the envelopes and the working point, on axes of one scale. A key below names each curve."""
    working, text = point
    crossings = [working * envelope.factor for envelope in envelopes if envelope.factor]
    values = [0j, working, *(value for envelope in envelopes for value in envelope.points)]
    xs, ys = [value.real for value in values], [value.imag for value in values]
    scale = SIZE / max(max(xs) - min(xs), max(ys) - min(ys))

    def at(value: complex) -> Point:
        return value.conjugate() * scale

    left, bottom = min(xs) * scale, -min(ys) * scale
    axis(canvas, left - 14, max(xs) * scale + 34, names[0])
    axis(canvas, DOWN * (bottom + 14), UP * (max(ys) * scale + 30), names[1])
    for row, (envelope, (colour, dashes)) in enumerate(zip(envelopes, STYLES, strict=False)):
        canvas.line(*map(at, envelope.points), colour=colour, width=1.6, dashes=dashes)
        key = complex(left, bottom + 58 + ROW * row)
        canvas.line(key, key + 56, colour=colour, width=1.6, dashes=dashes)
        canvas.label(envelope.name, [Place(key + 60, RIGHT)], colour, flush_left=True)

    shown = [at(crossing) for crossing in crossings if abs(at(crossing)) < 1.5 * SIZE]
    end = max([at(working), *shown], key=abs)
    way = end / abs(end) if end else UP
    canvas.line(0, end + way * 20, colour=LOAD, width=1)
    for crossing in shown:
        canvas.circle(crossing, 2.5, colour=LOAD)
    canvas.circle(at(working), 3.5, LOAD, LOAD)
    canvas.label("P", around(at(working), way * 1j, (3, 8, 14)), LOAD, bold=True)
    key = complex(left, bottom + 58 + ROW * len(envelopes))
    canvas.circle(key + 28, 3.5, LOAD, LOAD)
    canvas.label(f"P {text}", [Place(key + 60, RIGHT)], LOAD, flush_left=True)
    for value, tick in ticks:
        outward = LEFT if value.imag else DOWN
        canvas.line(at(value) - outward * 4, at(value) + outward * 4, colour=DIMENSION, width=1)
        canvas.label(tick, around(at(value), outward, (4, 12, 22, 34, 48)), DIMENSION)
    canvas.label("load line", around(end + way * 20, way, (2, 12, 26, 44)), LOAD)
