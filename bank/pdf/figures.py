"""Figures and empty axes, sized for the page."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bank.drawing.canvas import Figure
from bank.drawn.axes import Axes
from bank.presentation import Part

POINTS_PER_PIXEL = 0.66  # which sets a figure's labels at 10 points
FOR_A_PENCIL = 0.78  # which rules empty axes every 5.5 mm
MAX_WIDTH, MAX_HEIGHT = 465, 600  # in points, inside the margins of either size
ASK_HEIGHT = 30  # what each ask may take from that, with its guide
# Round each label. It is stored letter by letter as outlines, and here the statement's figure has it already.
_HALO = re.compile(r' stroke="#ffffff" stroke-width="3" paint-order="stroke"(?=[^<>]*>)')


def fitted(figure: Figure) -> dict[str, Any]:
    left, top, right, bottom = figure.frame
    return _scaled(figure, min(POINTS_PER_PIXEL, MAX_WIDTH / (right - left), MAX_HEIGHT / (bottom - top)))


def _scaled(figure: Figure, scale: float) -> dict[str, Any]:
    # In a font that typst carries, and that is no wider than the one for which the labels were placed.
    svg = re.sub('font-family="[^"]*"', 'font-family="Libertinus Serif"', figure.svg, count=1)
    return {"kind": "figure", "svg": svg, "width": (figure.frame.right - figure.frame.left) * scale}


def empty_axes(parts: Sequence[Part]) -> dict[str, dict[str, Any]]:
    """The empty axes of each drawn part, by its name.

    Two diagrams in a row of one member line up under one figure of it, as in a textbook.
    """
    stacks: list[dict[str, Figure]] = []
    above: Axes | None = None
    for part in parts:
        axes = part.prompt.axes
        if axes and above and (stacked := axes.blank_under(above)):
            stacks[-1][part.name] = stacked
            above = None  # a third would not fit on the page
        else:
            stacks += [{part.name: axes.blank}] if axes else []
            above = axes
    return {name: placed for stack in stacks for name, placed in _lined_up(stack).items()}


def _lined_up(stack: dict[str, Figure]) -> dict[str, dict[str, Any]]:
    frames = [figure.frame for figure in stack.values()]
    left, right = min(frame.left for frame in frames), max(frame.right for frame in frames)
    height, room = sum(frame.bottom - frame.top for frame in frames), MAX_HEIGHT - ASK_HEIGHT * len(stack)
    scale = min(FOR_A_PENCIL, MAX_WIDTH / (right - left), room / height)
    return {
        name: _scaled(replace(figure, svg=_HALO.sub("", figure.svg)), scale)
        | {
            "before": (figure.frame.left - left) * scale,
            "after": (right - figure.frame.right) * scale,
            "continued": count < len(stack),
        }
        for count, (name, figure) in enumerate(stack.items(), 1)
    }
