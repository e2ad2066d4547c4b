"""The "wall" model: its keys in a problem file, its results, its figure and its working."""

from operator import attrgetter
from typing import Annotated, Literal

from pydantic import Field

from bank.drawing import symbols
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
    WATER,
    Canvas,
    Figure,
    Place,
    around,
)
from bank.formulas import latex
from bank.formulas.evaluation import Values
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels, Measure, in_order
from bank.structures.shared.member_working import number, quotient
from bank.structures.shared.terms import Angle, Length, Ratio, Term, of, optional
from bank.units.dimension import FORCE, LENGTH, LINE_LOAD, NUMBER, STRESS
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit, parse_unit
from bank.working import Argument, Derivation, Tabulation, Working
from mechanics.wall import Wall

UnitWeight = Annotated[Term, of(FORCE / LENGTH**3)]
Shown = Literal["thrust", "forces", "resultant", "pressure"]

HEIGHT, WIDTH, RETAINED = 210, 200, 110
DEGREES = parse_unit("deg")


class WallModel(Structure[Wall]):
    height: Length
    base: Length
    top: Length | None = None
    batter: Length | None = None
    unit_weight: UnitWeight
    depth: Length | None = None
    retained_weight: UnitWeight
    friction_angle: Angle | None = None
    friction: Ratio | None = None
    show: tuple[Shown, ...] = Field(("thrust", "forces", "resultant", "pressure"), max_length=4)

    results = {
        name: Result(dimension, symbol, attrgetter(name), needs=("friction",) if name == "sliding_factor" else ())
        for name, dimension, symbol in (
            ("weight", LINE_LOAD, "W"),
            ("weight_at", LENGTH, r"\bar{x}"),
            ("vertical_force", LINE_LOAD, "V"),
            ("pressure_coefficient", NUMBER, "K_a"),
            ("thrust", LINE_LOAD, "P"),
            ("resisting_moment", FORCE, "M_R"),
            ("overturning_moment", FORCE, "M_O"),
            ("resultant_at", LENGTH, "x_R"),
            ("eccentricity", LENGTH, "e"),
            ("heel_pressure", STRESS, r"p_{\text{heel}}"),
            ("toe_pressure", STRESS, r"p_{\text{toe}}"),
            ("sliding_factor", NUMBER, r"n_{\text{sliding}}"),
            ("overturning_factor", NUMBER, r"n_{\text{overturning}}"),
        )
    }

    def build(self, values: Values) -> Wall:
        height, base, batter = self.height(values), self.base(values), optional(self.batter, values, 0.0)
        return Wall(
            height,
            base,
            optional(self.top, values, base - batter),
            self.unit_weight(values),
            optional(self.depth, values, height),
            self.retained_weight(values),
            optional(self.friction_angle, values, 0.0),
            batter,
            optional(self.friction, values),
        )

    @property
    def _retained(self) -> str:
        return "soil" if self.friction_angle else "water"

    def _crest(self, labels: Labels) -> tuple[Measure, Measure]:
        """Where the top starts and ends, from the heel."""
        base = labels.measure(self.base)
        start = labels.measure(self.batter) if self.batter else base * 0
        return start, start + labels.measure(self.top) if self.top else base

    def draw(self, solver: Wall, labels: Labels) -> Figure:
        canvas, scale = Canvas(), min(HEIGHT / solver.height, WIDTH / solver.base)
        # A width that the student must find is not drawn to scale.
        across = 0.55 * solver.height * scale / solver.base if labels.measure(self.base).symbols else scale
        crest, toe = UP * solver.height * scale, solver.base * across
        level = 0.8 if self.depth and labels.measure(self.depth).symbols else solver.depth / solver.height
        corner = crest + solver.batter * across
        surface, far = corner * level, LEFT * RETAINED
        fill = MATERIALS[1] if self.friction_angle else WATER
        canvas.polygon(0, surface, far + crest * level, far, fill=fill, colour=fill)
        canvas.line(surface, far + crest * level, colour=DIMENSION if self.friction_angle else ACCENT)
        if not self.friction_angle:
            mark = far / 2 + crest * level
            canvas.polygon(mark, mark - 6 + UP * 10, mark + 6 + UP * 10, fill=PAPER, colour=ACCENT, width=1)
        canvas.label(self._retained.capitalize(), [Place(far / 2 + crest * level / 2, 0)], DIMENSION)
        canvas.polygon(0, toe, corner + solver.top * across, corner, fill="#e3e5e8")
        symbols.ground(canvas, (far + toe + 40) / 2, DOWN, (RETAINED + toe + 40) / 2)
        canvas.label("Heel", [Place(DOWN * 8 - 2, DOWN + LEFT)])
        canvas.label("Toe", [Place(toe + DOWN * 8 + 2, DOWN + RIGHT)])

        symbols.dimension_chain(canvas, [0, toe], [labels.size(self.base)], 52, UP)
        symbols.dimension_chain(
            canvas, [corner + solver.top * across, toe], [labels.size(self.height)], toe + 56, RIGHT
        )
        depth = labels.size(self.depth or self.height)
        symbols.dimension_chain(canvas, [far + crest * level, far], [depth], far.real - 14, LEFT)
        if solver.top < solver.base and (solver.top or solver.batter):
            places = in_order([labels.measure(self.base) * 0, *self._crest(labels)])
            sources = [place.value * across + (crest if place.value or not solver.batter else 0) for place in places]
            symbols.dimension_chain(canvas, sources, labels.gaps(places), crest.imag - 22, UP)
        return canvas.finish(self._describe(solver, labels))

    def _describe(self, solver: Wall, labels: Labels) -> str:
        start, end = self._crest(labels)
        face = f"leans {labels.text(start)} toward the toe over its height" if solver.batter else "is vertical"
        return (
            f"The section of a wall {labels.size(self.height)} high, {labels.size(self.base)} wide at its base and "
            f"{labels.text(end - start)} wide at its top. On the left, at its heel, it retains {self._retained} to a "
            f"depth of {labels.size(self.depth or self.height)}, and the face on that side {face}. "
            "Its toe is on the right."
        )

    def working(self, solver: Wall, labels: Labels) -> list[Working]:
        force, length = labels.unit(LINE_LOAD), labels.unit(LENGTH, self.base, self.height)
        stress = labels.unit(STRESS)
        heading = f"Moment about the toe ({force} × {length})"

        def row(name: str, size: float, arm: float | None, turning: float) -> tuple[str, ...]:
            lever = "" if arm is None else str(Quantity.rounded(arm, length))
            return (
                name,
                str(Quantity.rounded(size, force)),
                lever,
                str(Quantity.rounded(turning / force.factor / length.factor, NO_UNIT)),
            )

        rows = []
        for weight in solver.weights:
            area, arm = Quantity.rounded(weight.area, quotient(length, length, -1)), solver.base - weight.at
            rows.append(row(f"{weight.name}, {area}", weight.force, arm, weight.force * arm))
        rows.append(row("All weights, V (resisting)", solver.vertical_force, None, solver.resisting_moment))
        rows.append(row("Thrust, P (overturning)", solver.thrust, solver.depth / 3, solver.overturning_moment))
        caption = "Forces on a unit length. Each weight is an area times its unit weight, and acts at its centroid."
        pieces: dict[Shown, Working] = {
            "thrust": Derivation("Thrust on the wall", self._thrust(solver, force, length)),
            "forces": Tabulation(caption, ("Part", "Force", "Arm", heading), tuple(rows)),
            "resultant": Derivation("The resultant on the base", _resultant(solver, force, length, stress)),
            "pressure": _base_pressure(solver, stress),
        }
        return [piece for name, piece in pieces.items() if name in self.show]

    def _thrust(self, wall: Wall, force: Unit, length: Unit) -> tuple[Argument, ...]:
        weight = number(wall.retained_weight, quotient(force, length, 2))
        K, sine = number(wall.pressure_coefficient, NO_UNIT), rf"\sin {number(wall.friction_angle, DEGREES)}"
        rankine = Argument(
            "By Rankine's theory, the soil's active pressure is a fixed share of the vertical pressure.",
            (("K_a", r"= \frac{1 - \sin\phi}{1 + \sin\phi}", rf"= \frac{{1 - {sine}}}{{1 + {sine}}}", f"= {K}"),),
        )
        symbol, factor = ("K_a ", latex.bracketed(K)) if self.friction_angle else ("", "")
        numbers = f"{factor}{latex.bracketed(weight)}{{{latex.bracketed(number(wall.depth, length))}}}^2"
        thrust = Argument(
            "Pressure grows evenly with depth, so the thrust is the area of a triangle and acts a third of the way up.",
            (
                (
                    "P",
                    rf"= \frac{{{symbol}\gamma h^2}}{{2}}",
                    rf"= \frac{{{numbers}}}{{2}}",
                    f"= {number(wall.thrust, force)}",
                ),
            ),
        )
        return (rankine, thrust) if self.friction_angle else (thrust,)


def _resultant(wall: Wall, force: Unit, length: Unit, stress: Unit) -> tuple[Argument, ...]:
    b, e, V = number(wall.base, length), number(wall.eccentricity, length), number(wall.vertical_force, force)
    resisting, overturning = (
        number(moment / force.factor / length.factor, NO_UNIT)
        for moment in (wall.resisting_moment, wall.overturning_moment)
    )
    arm = rf"\frac{{{resisting} - {overturning}}}{{{number(wall.vertical_force / force.factor, NO_UNIT)}}}"
    inside = min(wall.heel_pressure, wall.toe_pressure) >= 0
    verdict = (
        "The resultant lies in the middle third, so the whole base is in compression."
        if inside
        else "The resultant lies outside the middle third, so this needs a base that can carry tension."
    )
    pressures = tuple(
        (
            f"p_{{{latex.text(edge)}}}",
            rf"= \frac{{V}}{{b}}\left(1 {sign} \frac{{6e}}{{b}}\right)",
            rf"= \frac{{{V}}}{{{b}}}\left(1 {sign} \frac{{6{latex.bracketed(e)}}}{{{b}}}\right)",
            f"= {{{number(pressure, stress)}}}",
        )
        for edge, sign, pressure in (("heel", "-", wall.heel_pressure), ("toe", "+", wall.toe_pressure))
    )
    return (
        Argument(
            "The net moment about the toe, divided by V, is the resultant's distance from the toe. "
            "Its eccentricity is measured from the middle of the base, toward the toe.",
            (
                (
                    "e",
                    r"= \frac{b}{2} - \frac{M_R - M_O}{V}",
                    rf"= \frac{{{b}}}{{2}} - {arm}\,{latex.text(str(length))}",
                    f"= {{{e}}}",
                ),
            ),
        ),
        Argument(f"The pressure varies linearly across the base. {verdict}", pressures),
    )


def _base_pressure(wall: Wall, unit: Unit) -> Figure:
    canvas, width = Canvas(), 260
    down = DOWN * 80 / max(abs(wall.heel_pressure), abs(wall.toe_pressure))
    heel, toe = down * wall.heel_pressure, width + down * wall.toe_pressure
    canvas.polygon(0, heel, toe, width, colour=ACCENT)
    canvas.line(0, width, width=3)
    at = wall.resultant_at / wall.base * width
    if 0 <= at <= width:
        symbols.arrow(canvas, at + UP * 44, at + UP * 2)
        canvas.label("V", around(at + UP * 44), LOAD)
    shown = [Quantity.rounded(pressure, unit) for pressure in (wall.heel_pressure, wall.toe_pressure)]
    for edge, pressure, corner, way in zip(("Heel", "Toe"), shown, (heel, toe), (LEFT, RIGHT), strict=True):
        canvas.label(f"{edge}: {pressure}", around(corner, way), DIMENSION)
    return canvas.finish(
        f"The pressure under the base runs evenly from {shown[0]} at the heel to {shown[1]} at the toe."
    )
