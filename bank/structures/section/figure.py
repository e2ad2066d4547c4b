"""A section's figure and its description."""

from cmath import rect
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Literal

from bank.drawing import symbols
from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    FAINT,
    INK,
    LEFT,
    LOAD,
    MATERIALS,
    PAPER,
    RIGHT,
    UP,
    Canvas,
    Figure,
    Place,
    Point,
    around,
    text_width,
)
from bank.schema import MarkupKey
from bank.structures.section.shapes import ZERO, Circle, Plate, Plated, Shape, Tube, point_text
from bank.structures.shared.dimensioning import Corner, dimension_corners
from bank.structures.shared.inclined import Reference, acute_angle, direction, mark_angle
from bank.structures.shared.labels import Labels, Measure, in_order
from bank.structures.shared.terms import Angle, Conditional
from mechanics import shapes
from mechanics.section import Section

SIZE = 195


class Arrow(Conditional):
    """The direction of a load or of a moment's vector, through the centroid."""

    kind: Literal["force", "moment"]
    angle: Angle
    marked_from: Reference = "horizontal"
    label: MarkupKey


class Outline:
    """A section drawn to scale on a canvas of its own."""

    def __init__(self, section: Section, size: float) -> None:
        self.section, self.canvas = section, Canvas()
        xs, ys = zip(*(point for region in section.regions for point in region.shape.points), strict=True)
        self.scale = size / max((max(xs) - min(xs)) / 1.3, max(ys) - min(ys))
        materials = list(dict.fromkeys(weight for weight in section.weights if weight > 0))
        weighed = zip(section.regions, section.weights, strict=True)
        for _, group in groupby(weighed, lambda pair: (pair[0].number, pair[1])):
            regions, weights = zip(*group, strict=True)
            fill = PAPER if regions[0].hole else MATERIALS[materials.index(weights[0]) % len(MATERIALS)]
            if isinstance(shape := regions[0].shape, shapes.Circle):
                self.canvas.circle(self.at(shape.x, shape.y), shape.diameter / 2 * self.scale, fill)
                continue
            # Painting the plates of one shape over their own thick edges leaves only its outline.
            for colour, width in ((INK, 1.5),) if len(regions) == 1 else ((INK, 3.4), (fill, 0.8)):
                for region in regions:
                    corners = (self.at(*point) for point in region.shape.points)
                    self.canvas.polygon(*corners, fill=fill, colour=colour, width=width)
        self.box = self.canvas.bounds
        self.centroid = self.at(section.properties.x, section.properties.y)

    def at(self, x: float, y: float) -> Point:
        return complex(x * self.scale, -y * self.scale)


class SectionFigure(Outline):
    def __init__(self, section: Section, written: Mapping[int, Shape], labels: Labels) -> None:
        super().__init__(section, SIZE)
        self.written, self.labels = written, labels
        self.corners = [corner for shape in written.values() for corner in shape.corners(labels)]

    def draw(
        self, points: Mapping[str, Corner], levels: Mapping[str, Measure], arrows: Sequence[Arrow], axes: bool
    ) -> Figure:
        canvas, box = self.canvas, self.box
        offsets = [
            self._unplaced([x for x, _ in points.values()], 0),
            self._unplaced([*(y for _, y in points.values()), *levels.values()], 1),
        ]
        self._callouts()
        if axes:
            for way, name, start, end in (
                (RIGHT, "x", box.left - 10, box.right + 30),
                (UP, "y", DOWN * (box.bottom + 10), DOWN * (box.top - 30)),
            ):
                canvas.line(start, end, colour=FAINT, width=0.9, dashes="9 3 2 3")
                symbols.arrowhead(canvas, end, way, DIMENSION, 7)
                canvas.label(name, around(end, way, gaps=(1, 10)))
                canvas.reserve(end + way * 12)
        elif any(offsets):
            self._datum(offsets)
        for name, level in levels.items():
            y = DOWN * self.at(0, level.value).imag
            canvas.line(y + box.left - 6, y + box.right + 8, colour=ACCENT, dashes="6 4")
            canvas.label(name, around(y + box.right + 8, RIGHT, gaps=(1, 10)), ACCENT)
            canvas.reserve(y + box.right + 6 + text_width(name))
        for name, corner in points.items():
            point = self._point(corner)
            canvas.circle(point, 2.6, LOAD, LOAD)
            outward = complex(
                1 if point.real >= self.centroid.real else -1, 1 if point.imag > self.centroid.imag else -1
            )
            canvas.label(name, around(point, outward / abs(outward), gaps=(3, 10, 20)), bold=True)
            canvas.reserve(point + outward * 10)
        for arrow in arrows:
            self._arrow(arrow)
        self._dimensions(offsets, [*points.values()], axes or bool(arrows))
        return canvas.finish(self._describe(points, levels, arrows))

    def _point(self, corner: Corner) -> Point:
        return self.at(corner[0].value, corner[1].value)

    def _unplaced(self, places: list[Measure], axis: int) -> list[Measure]:
        """The coordinates that neither the origin, an edge nor a line of symmetry makes plain."""
        low, high = (self.section.extent[axis + end] for end in (0, 2))
        plain = [0.0, low, high, *(corner[axis].value for corner in self.corners)]
        if axis == 0:
            plain.append((low + high) / 2)
        return [place for place in places if all(abs(place.value - known) * self.scale > 1e-6 for known in plain)]

    def _datum(self, offsets: list[list[Measure]]) -> None:
        """Draw the centre lines from which points are dimensioned."""
        box = self.box
        if offsets[0] and box.left + 1 < 0 < box.right - 1:
            self.canvas.line(DOWN * (box.top - 8), DOWN * (box.bottom + 8), colour=FAINT, width=0.9, dashes="9 3 2 3")
        if offsets[1] and box.top + 1 < 0 < box.bottom - 1:
            self.canvas.line(box.left - 8, box.right + 8, colour=FAINT, width=0.9, dashes="9 3 2 3")

    def _callouts(self) -> None:
        labels, leaders = self.labels, 0
        for number, shape in self.written.items():
            regions = [region for region in self.section.regions if region.number == number]
            part = max((region.shape.properties for region in regions), key=lambda properties: properties.area)
            centre = self.at(part.x, part.y)
            if isinstance(shape, Circle | Tube):
                texts = [f"Ø {labels.size(shape.diameter)}"]
                if isinstance(shape, Tube):
                    texts.append(
                        f"Ø {labels.size(shape.bore)}" if shape.bore else f"wall {labels.size(shape.thickness or ZERO)}"
                    )
                for region, text in zip(regions, texts, strict=True):
                    way, leaders = LEFT * 1j ** (0.45 - 0.9 * (leaders % 2) + 0.25 * (leaders // 2)), leaders + 1
                    radius = abs(self.at(*region.shape.points[0]) - centre)
                    tail = centre + way * (centre.real - self.box.left + 14) / max(abs(way.real), 0.7)
                    symbols.arrow(self.canvas, tail, centre + way * radius, colour=DIMENSION, width=1)
                    self.canvas.label(text, around(tail, LEFT, gaps=(1, 14)), DIMENSION)
            if shape.label:
                places = [Place(centre, 0), *around(complex(self.box.left, centre.imag), LEFT)]
                self.canvas.label(shape.label.plain(labels.givens), places)

    def _arrow(self, arrow: Arrow) -> None:
        canvas, box, centre = self.canvas, self.box, self.centroid
        heading = rect(1, -arrow.angle(self.labels.values))
        way = -heading if arrow.kind == "force" else heading
        runs = (
            (box.right if way.real > 0 else box.left) - centre.real,
            (box.bottom if way.imag > 0 else box.top) - centre.imag,
        )
        edge = min(run / part for run, part in zip(runs, (way.real, way.imag), strict=True) if abs(part) > 1e-9)
        far = centre + way * (edge + 56)
        if arrow.kind == "force":
            canvas.line(centre, centre + way * edge, colour=LOAD, width=1, dashes="4 3")
            symbols.arrow(canvas, far, centre + way * (edge + 2))
        else:
            symbols.arrow(canvas, centre, far)
            symbols.arrowhead(canvas, far - way * 9, way, LOAD, 10)
        canvas.circle(centre, 1.5, INK)
        text = arrow.label.plain(self.labels.givens)
        canvas.label(text, around(far, way, gaps=(2, 14)), LOAD)
        left, top, right, bottom = Place(far + way * 2, way).box(text)
        canvas.reserve(complex(left, top), complex(right, bottom))
        if angle := acute_angle(arrow.angle, arrow.marked_from, self.labels):
            mark_angle(canvas, centre, way, angle, arrow.marked_from, min(edge + 22, 125))

    def _dimensions(self, offsets: list[list[Measure]], points: list[Corner], crowded: bool) -> None:
        canvas, labels, box = self.canvas, self.labels, self.box
        left, top, right, bottom = canvas.bounds
        shape, *others = self.written.values()
        if isinstance(shape, Plated) and not others:
            left -= self._dimension_plates(shape, left - 14, top - 18, right + 20, bottom + 30, crowded)
        elif plates := self._stacked_plates():
            left -= self._dimension_stack(plates, left - 14, top - 18, right + 20, bottom + 30)
        else:
            dimension_corners(canvas, self.corners, self.scale, labels, below=bottom + 30, beside=right + 20)
            if len(across := in_order(x for x, _ in self.corners)) > 2:
                ends = [complex(x.value * self.scale, bottom + 24) for x in (across[0], across[-1])]
                symbols.dimension_chain(canvas, ends, [labels.text(across[-1] - across[0])], bottom + 80, UP)
        for axis, places in enumerate(offsets):
            if not places:
                continue
            stations, sources = in_order([labels.measure(ZERO), *places]), []
            for station in stations:
                marked = [self._point(point) for point in points if point[axis].value == station.value]
                edge = (
                    complex(box.left, -station.value * self.scale)
                    if axis
                    else complex(station.value * self.scale, box.bottom)
                )
                sources.append(marked[0] if marked else edge)
            line, side = (left - 18, LEFT) if axis else (canvas.bounds.bottom + 32, UP)
            symbols.dimension_chain(canvas, sources, labels.gaps(stations), line, side)

    def _dimension_plates(
        self, shape: Plated, left: float, top: float, right: float, bottom: float, crowded: bool
    ) -> float:
        """Dimension overall sizes and thicknesses, as a catalogue does. Returns the room that they take on the left."""
        canvas, labels, room = self.canvas, self.labels, 0.0
        plates = shape.measured(labels)
        heights = in_order(y for _, y in self.corners)

        def face(y: Measure) -> list[Measure]:
            xs = in_order(x for x, level in self.corners if abs(level.value - y.value) * self.scale < 1e-6)
            return [xs[0], xs[-1]]

        lower, upper = face(heights[0]), face(heights[-1])
        excess = ((upper[1] - upper[0]).value - (lower[1] - lower[0]).value) * self.scale
        both = abs(excess) > 1e-6 and len(plates) == 3
        for xs, y, line, wanted in (
            (lower, heights[0], bottom, excess < 1e-6),
            (upper, heights[-1], top, excess > 1e-6),
        ):
            if wanted or both:
                symbols.dimension_chain(canvas, [self._point((x, y)) for x in xs], labels.gaps(xs), line, UP)
        ends = [self._point((lower[1], heights[0])), self._point((upper[1], heights[-1]))]
        symbols.dimension_chain(canvas, ends, [labels.text(heights[-1] - heights[0])], right, RIGHT)

        for plate in plates:
            start, end = self._point((plate.x, plate.y)), self._point((plate.x + plate.width, plate.y + plate.height))
            if plate.thickness_shown == "height":
                text = labels.text(plate.height)
                symbols.dimension_chain(canvas, [start, complex(start.real, end.imag)], [text], left, LEFT)
                room = max(room, text_width(text) + 20)
            elif plate.thickness_shown == "width":
                self._dimension_thickness(plate, 0.25 if crowded else 0.38)
        return room

    def _stacked_plates(self) -> list[Plate[Measure]]:
        """The plates from the bottom up, if the section is a pile of them on one centre line."""
        plated = [shape for shape in self.written.values() if isinstance(shape, Plated) and not shape.hole]
        plates = sorted((p for shape in plated for p in shape.measured(self.labels)), key=lambda p: p.y.value)
        for a, b in pairwise(plates):
            steps = (a.y + a.height - b.y, a.x - b.x + (a.width - b.width) * 0.5)
            if any(abs(step.value) * self.scale > 1e-6 for step in steps):
                return []
        return plates if len(plated) == len(self.written) else []

    def _dimension_stack(
        self, plates: list[Plate[Measure]], left: float, top: float, right: float, bottom: float
    ) -> float:
        """Dimension each plate's width and height, and return the room that they take on the left."""
        canvas, labels, room, side = self.canvas, self.labels, 0.0, RIGHT
        for before, plate in zip([None, *plates], plates, strict=False):
            tight = before is not None and (before.height + plate.height).value * self.scale < 40
            side = -side if tight else RIGHT
            x, text = plate.x + plate.width if side == RIGHT else plate.x, labels.text(plate.height)
            ends = [self._point((x, y)) for y in (plate.y, plate.y + plate.height)]
            symbols.dimension_chain(canvas, ends, [text], right if side == RIGHT else left, side)
            room = max(room, text_width(text) + 20 if side == LEFT else 0)
        told: set[str] = set()
        for plate in sorted(plates, key=lambda p: p.width.value):
            text, middle = labels.text(plate.width), self._point((plate.x, plate.y + plate.height * 0.5))
            if text in told:
                continue
            told.add(text)
            if (
                plate.width.value < plate.height.value / 2
                and plate.width.value * self.scale < self.box.right - self.box.left - 32
            ):
                self._dimension_thickness(plate, 0.38)
                continue
            above = middle.imag < (self.box.top + self.box.bottom) / 2 - 1
            ends = [
                self._point((x, plate.y + plate.height if above else plate.y)) for x in (plate.x, plate.x + plate.width)
            ]
            symbols.dimension_chain(canvas, ends, [text], top if above else bottom, UP)
            top, bottom = (top - 28, bottom) if above else (top, bottom + 28)
        return room

    def _dimension_thickness(self, plate: Plate[Measure], share: float) -> None:
        """Dimension an upright plate's thickness by two arrows that meet it, a share of the way up."""
        start, end = (self._point((x, plate.y + plate.height * share)) for x in (plate.x, plate.x + plate.width))
        tips = [(end, RIGHT), (start, LEFT)]
        for tip, way in tips:
            symbols.arrow(self.canvas, tip + way * 16, tip + way, colour=DIMENSION, width=1)
        places = [Place(tip + way * 16, way) for tip, way in (tips[::-1] if start.real > self.centroid.real else tips)]
        self.canvas.label(self.labels.text(plate.width), places + around(*places[0]), DIMENSION)

    def _describe(self, points: Mapping[str, Corner], levels: Mapping[str, Measure], arrows: Sequence[Arrow]) -> str:
        labels = self.labels
        parts = [
            ("a hole that is " if shape.hole else "")
            + shape.describe(labels)
            + (f", labelled {shape.label.plain(labels.givens)}" if shape.label else "")
            for shape in self.written.values()
        ]
        parts += [f"point {name} at {point_text(corner, labels)}" for name, corner in points.items()]
        parts += [f"a line marked {name} at y = {labels.text(level)}" for name, level in levels.items()]
        for arrow in arrows:
            angle = acute_angle(arrow.angle, arrow.marked_from, labels)
            parts.append(
                f"a {'force' if arrow.kind == 'force' else 'moment vector'} {arrow.label.plain(labels.givens)} through "
                f"the centroid, pointing {direction(rect(1, -arrow.angle(labels.values)))}"
                + (f" at {angle} to the {arrow.marked_from}" if angle else "")
            )
        return f"A cross-section, with x to the right and y up: {'; '.join(parts)}."
