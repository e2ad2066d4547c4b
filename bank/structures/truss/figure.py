"""A truss's figure and its description."""

from cmath import phase, rect
from collections.abc import Iterable, Mapping, Sequence
from math import pi, sin

from bank.drawing import symbols
from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    INK,
    LEFT,
    LOAD,
    RIGHT,
    UP,
    Canvas,
    Figure,
    Place,
    Point,
    around,
)
from bank.structures.shared.dimensioning import Corner, dimension_corners
from bank.structures.shared.inclined import acute_angle, direction, mark_angle
from bank.structures.shared.labels import Labels
from bank.structures.truss.parts import Layout, Load
from bank.structures.truss.variant import TrussVariant
from mechanics import truss

WIDTH, LONG_WIDTH, HEIGHT, ARROW = 320, 380, 200, 46
HIGHLIGHT = "#c77700"


class TrussFigure:
    def __init__(
        self,
        variant: TrussVariant,
        labels: Labels,
        corners: Mapping[str, Corner],
        layout: Layout | None,
        marks: Mapping[truss.Member, str],  # the highlighted members, with their letters if any
        cut: Sequence[truss.Member],
    ) -> None:
        self.variant, self.truss, self.labels, self.corners = variant, variant.truss, labels, corners
        self.layout, self.marks, self.cut = layout, marks, cut
        xs, ys = zip(*self.truss.joints.values(), strict=True)
        width = LONG_WIDTH if layout or len(set(xs)) > 5 else WIDTH  # a long chain of dimensions needs room
        self.scale = 1 / max((max(xs) - min(xs)) / width, (max(ys) - min(ys)) / HEIGHT)
        self.at = {name: complex(x, -y) * self.scale for name, (x, y) in self.truss.joints.items()}
        self.taken: dict[str, list[Point]] = {name: [] for name in self.at}  # the directions in use at each joint
        self.canvas = Canvas()

    def draw(self) -> Figure:
        self._members()
        self._supports()
        if self.cut:
            self._draw_cut()
        for load, applied in zip(self.variant.loads, self.truss.loads, strict=True):
            for force, text in self._arrows(load, applied):
                self._load(load, applied.at, force / abs(force), text)
        for name, point in self.at.items():
            self.canvas.circle(point, 3.5)
            way = _clearest([rect(1, -pi / 4 * eighth) for eighth in (2, 1, 3, 0, 4, 7, 5, 6)], self.taken[name], pi)
            if self.layout and name not in self.truss.supports:
                way = UP if name[0] == "U" else DOWN
            text = f"{name[0]}_{name[1:]}" if self.layout else name
            self.canvas.label(text, around(point, way, gaps=(4, 12, 22)), bold=True)
        self._dimensions()
        return self.canvas.finish(self._describe())

    def _members(self) -> None:
        for member in self.truss.members:
            start, end = self.at[member.start], self.at[member.end]
            marked = member in self.marks
            self.canvas.line(start, end, colour=HIGHLIGHT if marked else ACCENT, width=5.5 if marked else 3.5)
            self.taken[member.start].append(end - start)
            self.taken[member.end].append(start - end)
            side = (end - start) / abs(end - start) * -1j
            places = [
                Place(start + (end - start) * share + way * gap, way)
                for gap in (3, 8)
                for share in (0.5, 0.3, 0.7)
                for way in (side, -side)
            ]
            self.canvas.label(self.marks.get(member, ""), places, HIGHLIGHT, bold=True)

    def _supports(self) -> None:
        for name, support in self.truss.supports.items():
            under = DOWN * rect(1, -support.angle)
            ways = [under, -under] if support.kind == "roller" else [under, LEFT, RIGHT, UP]
            way = _clearest(ways, self.taken[name], enough=pi / 3)
            if support.kind == "pin" and not support.angle:
                way = self._wall_side(name) or way
            symbols.support(self.canvas, support.kind, self.at[name], way)
            self.taken[name] += [way, way * rect(1, 0.5), way * rect(1, -0.5)]
            if abs(sin(2 * support.angle)) > 1e-9 and (angle := self.variant.supports[name].angle):
                self.canvas.label(f"turned {self.labels.size(angle)}", around(self.at[name] + way * 34, way), DIMENSION)

    def _wall_side(self, name: str) -> Point | None:
        """The side on which the supports stand in one upright line, as a cantilever's do."""
        x, supports = self.at[name].real, self.truss.supports
        if len(supports) > 1 and all(abs(self.at[other].real - x) < 1 for other in supports):
            for side in (LEFT, RIGHT):
                if all((point.real - x) * side.real < 1 for point in self.at.values()):
                    return side
        return None

    def _draw_cut(self) -> None:
        """Draw the section's line across the members that it cuts.

        It is upright or level if one such line can cross them all, and otherwise runs through their middles.
        """
        spans = [(self.at[member.start], self.at[member.end]) for member in self.cut]
        path = [(start + end) / 2 for start, end in spans]
        for across in (RIGHT, DOWN):
            reaches = [sorted((point / across).real for point in span) for span in spans]
            low, high = max(reach[0] for reach in reaches), min(reach[1] for reach in reaches)
            if high - low > 8:
                line = low + (high - low) * (0.62 if self.marks else 0.5)
                path = [a + (b - a) * (line - (a / across).real) / ((b - a) / across).real for a, b in spans]
                break
        run = max((a - b for a in path for b in path), key=abs) or (spans[0][1] - spans[0][0]) * 1j
        way = run / abs(run)
        path.sort(key=lambda point: (point / way).real)
        self.canvas.line(path[0] - way * 22, *path, path[-1] + way * 22, colour=INK, width=1.3, dashes="7 4")

    def _load(self, load: Load, joint: str, heading: Point, text: str) -> None:
        way = _clearest([-heading, heading], self.taken[joint], enough=pi / 2)
        angle = acute_angle(load.angle, load.marked_from, self.labels) if load.angle else ""
        near, far = self.at[joint] + way * 6, self.at[joint] + way * (6 + ARROW + 20 * bool(angle))
        symbols.arrow(self.canvas, *((near, far) if way == heading else (far, near)))
        beyond = [Place(far + way * gap, way) for gap in (2, 22)]
        self.canvas.label(text, beyond + around(far, way, gaps=(2, 14)), LOAD)
        self.taken[joint].append(way)
        if angle:
            self.taken[joint].append(mark_angle(self.canvas, self.at[joint], way, angle, load.marked_from, 34))

    def _dimensions(self) -> None:
        _, _, right, bottom = self.canvas.bounds
        labels = self.labels
        if not self.layout:
            dimension_corners(self.canvas, [*self.corners.values()], self.scale, labels, bottom + 46, right + 24)
            return
        count = self.layout.count(labels.values)
        first, last, top = self.at["L0"], self.at[f"L{count}"], [*self.at.values()][-1]
        panels = f"{count} panels of {labels.size(self.layout.panel_length)}"
        symbols.dimension_chain(self.canvas, [first, last], [panels], bottom + 62, UP)
        symbols.dimension_chain(self.canvas, [last, top], [labels.size(self.layout.height)], right + 18, RIGHT)

    def _arrows(self, load: Load, applied: truss.Load) -> list[tuple[Point, str]]:
        """A load's arrows and their texts.

        One with a label or an angle is drawn whole, and any other as its components.
        """
        whole = complex(applied.x, -applied.y)
        if load.value:
            arrows = [(whole, self.labels.size(load.value, load.label))]
        elif load.label:
            arrows = [(whole, load.label.plain(self.labels.givens))]
        else:
            components = ((RIGHT * applied.x, load.x), (UP * applied.y, load.y))
            arrows = [(force, self.labels.size(term)) for force, term in components if term]
        return [(force, text) for force, text in arrows if force]

    def _describe(self) -> str:
        labels = self.labels
        joints = (f"{name} at ({labels.text(x)}, {labels.text(y)})" for name, (x, y) in self.corners.items())
        supports = []
        for name, support in self.truss.supports.items():
            turn = self.variant.supports[name].angle if support.angle else None
            turned = f", turned {labels.text(labels.measure(turn))} anticlockwise" if turn else ""
            supports.append(f"a {support.kind} at {name}{turned}")
        loads = []
        for load, applied in zip(self.variant.loads, self.truss.loads, strict=True):
            angle = acute_angle(load.angle, load.marked_from, labels) if load.angle else ""
            slope = f", at {angle} to the {load.marked_from}," if angle else ""
            loads += [
                f"{text} {direction(force)}{slope} at {applied.at}" for force, text in self._arrows(load, applied)
            ]
        marks = [_listed([member]) + (f", marked {letter}" if letter else "") for member, letter in self.marks.items()]
        return (
            f"A pin-jointed truss. Joints, with x to the right and y up: {', '.join(joints)}. "
            f"Members: {_listed(self.truss.members)}. Supports: {'; '.join(supports) or 'none'}. "
            f"Loads: {'; '.join(loads) or 'none'}."
            + (f" Highlighted: {'; '.join(marks)}." if marks else "")
            + (f" A section cuts {_listed(self.cut)}." if self.cut else "")
        )


def _listed(members: Iterable[truss.Member]) -> str:
    return ", ".join(f"{member.start}-{member.end}" for member in members)


def _clearest(ways: Iterable[Point], taken: list[Point], enough: float) -> Point:
    """The first direction with enough of an angle free around it, or else the one with most."""
    return max(ways, key=lambda way: round(min([enough, *(abs(phase(other / way)) for other in taken)]), 3))
