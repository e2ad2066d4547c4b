from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, LEFT, LOAD, RIGHT, UP, Canvas, Figure, Place, around
from bank.formulas.evaluation import Values
from bank.structures.base import Result, Structure
from bank.structures.labels import Labels
from bank.structures.terms import Stress, optional
from bank.units.dimension import ANGLE, STRESS
from mechanics.stress import StressState

HALF, ARROW = 48, 44


class StressModel(Structure[StressState]):
    """An element in plane stress."""

    sigma_x: Stress | None = None
    sigma_y: Stress | None = None
    tau_xy: Stress | None = None

    results = {
        "sigma_1": Result(STRESS, r"\sigma_1", lambda s: s.sigma_1),
        "sigma_2": Result(STRESS, r"\sigma_2", lambda s: s.sigma_2),
        "principal_angle": Result(ANGLE, r"\theta_p", lambda s: s.principal_angle),
        "normal": Result(STRESS, r"\sigma", StressState.normal, (ANGLE,)),
        "shear": Result(STRESS, r"\tau", StressState.shear, (ANGLE,)),
        "max_in_plane_shear": Result(STRESS, r"\tau_{\text{in-plane}}", lambda s: s.max_in_plane_shear),
        "max_shear": Result(STRESS, r"\tau_{\text{max}}", lambda s: s.max_shear),
        "tresca": Result(STRESS, r"\sigma_{\text{Tresca}}", lambda s: s.tresca),
        "von_mises": Result(STRESS, r"\sigma_{\text{von Mises}}", lambda s: s.von_mises),
    }

    def build(self, values: Values) -> StressState:
        return StressState(*(optional(term, values, 0.0) for term in (self.sigma_x, self.sigma_y, self.tau_xy)))

    def draw(self, solver: StressState, labels: Labels) -> Figure:
        canvas, told = Canvas(), []
        canvas.rectangle((LEFT + UP) * HALF, (RIGHT + DOWN) * HALF)
        for axis, term, value, way in (
            ("x", self.sigma_x, solver.sigma_x, RIGHT),
            ("y", self.sigma_y, solver.sigma_y, UP),
        ):
            symbols.arrow(canvas, -14 + 14j, -14 + 14j + way * 30, colour=DIMENSION, width=1)
            canvas.label(axis, [Place(-14 + 14j + way * 30, way)], DIMENSION)
            if term and value:
                for face in (way, -way):
                    near, far = face * (HALF + 16), face * (HALF + 16 + ARROW)
                    symbols.arrow(canvas, *((near, far) if value > 0 else (far, near)))
                canvas.label(labels.size(term), around(way * (HALF + 16 + ARROW), way), LOAD)
                told.append(f"{labels.size(term)} of {'tension' if value > 0 else 'compression'} along {axis}")
        if self.tau_xy and solver.tau_xy:
            sense = 1 if solver.tau_xy > 0 else -1
            for face, along in ((RIGHT, UP), (UP, RIGHT), (LEFT, DOWN), (DOWN, LEFT)):
                middle, run = face * (HALF + 8), along * sense * (HALF - 10)
                symbols.arrow(canvas, middle - run, middle + run, width=1.6)
            corner = RIGHT + UP * sense  # where two arrowheads meet
            canvas.label(labels.size(self.tau_xy), [Place(corner * (HALF + 2), corner)], LOAD)
            told.append(
                f"a shear of {labels.size(self.tau_xy)} that acts {'up' if sense > 0 else 'down'} on the right face"
            )
        return canvas.finish(
            f"A square element, with x to the right and y up. It carries {'; '.join(told) or 'no stress'}."
        )
