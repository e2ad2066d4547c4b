from typing import Literal

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, LOAD, PAPER, RIGHT, UP, Canvas, Figure, Place, Point
from bank.formulas.evaluation import Values
from bank.structures.base import Result, Structure
from bank.structures.labels import Labels
from bank.structures.terms import Length, Stress
from bank.units.dimension import STRESS
from mechanics.vessel import Vessel

WALL, STEEL = 7, "#9fb0c2"


class VesselModel(Structure[Vessel]):
    shape: Literal["cylinder", "sphere"]
    diameter: Length
    thickness: Length
    pressure: Stress

    results = {
        "hoop_stress": Result(STRESS, r"\sigma_h", lambda v: v.wall.sigma_y),
        "axial_stress": Result(STRESS, r"\sigma_a", lambda v: v.wall.sigma_x),
        "max_in_plane_shear": Result(STRESS, r"\tau_{\text{in-plane}}", lambda v: v.wall.max_in_plane_shear),
        "max_shear": Result(STRESS, r"\tau_{\text{max}}", lambda v: v.wall.max_shear),
    }

    def build(self, values: Values) -> Vessel:
        return Vessel(self.shape, self.diameter(values), self.thickness(values), self.pressure(values))

    def draw(self, solver: Vessel, labels: Labels) -> Figure:
        """Cut along its axis, and not to scale: a thin wall would vanish."""
        radius, half = (64, 95) if self.shape == "cylinder" else (92, 0)
        diameter, thickness, pressure = map(labels.size, (self.diameter, self.thickness, self.pressure))
        canvas = Canvas()
        for size, fill in ((radius + WALL, STEEL), (radius, PAPER)):
            canvas.polygon(*symbols.arc(half, size, -90, 90), *symbols.arc(-half, size, 90, 270), fill=fill)

        normals: list[tuple[Point, Point]] = [(x, way) for x in range(-half, half + 1, 38) for way in (UP, DOWN)]
        normals += [(side * half, side * 1j ** (third / 3)) for side in (1, -1) for third in range(-2, 3)]
        for centre, way in normals:
            ends = (centre + way * (radius - 22), centre + way * (radius - 1))
            symbols.arrow(canvas, *ends[:: 1 if solver.pressure > 0 else -1], width=1.2)
        canvas.label(pressure, [Place(0, 0)], LOAD)

        inside = [half + UP * radius, half + DOWN * radius]
        symbols.dimension_chain(canvas, inside, [f"{diameter} inside"], half + radius + WALL + 18, RIGHT)
        way = UP if half else (UP - 0.7) / abs(UP - 0.7)
        outer = -half / 2 + way * (radius + WALL)
        symbols.arrow(canvas, outer + way * 26, outer, colour=DIMENSION, width=1)
        canvas.label(f"wall {thickness}", [Place(outer + way * 26, UP)], DIMENSION)
        kind = "A closed cylindrical vessel" if self.shape == "cylinder" else "A spherical vessel"
        return canvas.finish(
            f"{kind}, cut through its centre. Its inside diameter is {diameter}, its wall thickness is "
            f"{thickness}, and it holds a {'pressure' if solver.pressure >= 0 else 'vacuum'} of {pressure}."
        )
