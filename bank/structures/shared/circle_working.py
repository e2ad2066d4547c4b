"""The working that stress and strain share: Mohr's circle, its centre and radius, and turned axes."""

from dataclasses import dataclass

from bank.drawing.canvas import ACCENT, DOWN, INK, LEFT, LOAD, RIGHT, UP, Canvas, Figure
from bank.drawing.elements import DASHED
from bank.drawing.mohr import MohrPlot
from bank.structures.shared.readout import DEGREES, Readout, Turn
from bank.text import maths
from bank.working import Argument
from mechanics.stress import StressState


@dataclass(frozen=True)
class Notation:
    noun: str
    normal: str  # LaTeX
    shear: str  # LaTeX for what is plotted, with # for its subscript
    shear_axis: str


OF_STRESS = Notation("stress", r"\sigma", r"\tau_{#}", "τ")
OF_STRAIN = Notation("strain", r"\varepsilon", r"\frac{\gamma_{#}}{2}", "γ/2")


@dataclass(frozen=True)
class CircleWorking:
    state: StressState
    n: Readout
    notation: Notation = OF_STRESS

    def principal(self) -> list[Argument]:
        s, n, e, shear = self.state, self.n, self.notation.normal, self.notation.shear.replace("#", "xy")
        x, y, R = n(s.sigma_x), n(s.sigma_y), s.max_in_plane_shear
        squared = shear + "^2" if self.notation is OF_STRESS else rf"\left({shear}\right)^2"
        arguments = [
            Argument(
                f"Plot X for the x face and Y for the y face, with {self.notation.shear_axis} positive downward and "
                "its sign reversed for Y. XY is a diameter, which gives the centre C and the radius R.",
                (
                    n.equation("C", rf"\frac{{{e}_x + {e}_y}}{{2}}", rf"\frac{{{x} + {y}}}{{2}}", gives=s.mean),
                    n.equation(
                        "R",
                        rf"\sqrt{{({e}_x - C)^2 + {squared}}}",
                        rf"\sqrt{{({x} - {n(s.mean)})^2 + {{{n(s.tau_xy)}}}^2}}",
                        gives=R,
                    ),
                ),
            ),
            Argument(
                "The principal values in the xy plane are where the circle meets the axis, and there is no shear.",
                (
                    n.equation("C + R", f"{n(s.mean)} + {n(R)}", gives=s.sigma_1),
                    n.equation("C - R", f"{n(s.mean)} - {n(R)}", gives=s.sigma_2),
                ),
            ),
        ]
        if s.tau_xy:
            doubled = DEGREES.equation(
                r"2\theta_p",
                rf"\text{{atan2}}\left({shear},\ {e}_x - C\right)",
                rf"\text{{atan2}}\left({{{n(s.tau_xy)}}},\ {x} - {n(s.mean)}\right)",
                gives=2 * s.principal_angle,
            )
            reason = (
                "The radius turns from X to the greater principal value through twice the element's angle, and the "
                f"same way. That direction is therefore {Turn.known(s.principal_angle)} from x."
            )
            arguments.append(Argument(reason, (doubled,)))
        return arguments

    def turned(self, angle: float) -> Argument:
        s, n, e, shear = self.state, self.n, self.notation.normal, self.notation.shear
        half, xy = n(s.sigma_x - s.mean), shear.replace("#", "xy")
        cos, sin = (rf"\,\{name}({{{DEGREES.latex(2 * angle)}}})" for name in ("cos", "sin"))
        return Argument(
            f"The direction x′ is {Turn.known(angle)} from x. On the circle, X′ is twice as far from X, the same way.",
            (
                n.equation(
                    f"{e}_{{x′}}",
                    rf"C + ({e}_x - C)\cos 2\theta + {xy}\,\sin 2\theta",
                    f"{n(s.mean)} + {half}{cos} + {n(s.tau_xy)}{sin}",
                    gives=s.normal(angle),
                ),
                n.equation(
                    shear.replace("#", "x′y′"),
                    rf"{xy}\,\cos 2\theta - ({e}_x - C)\sin 2\theta",
                    f"{n(s.tau_xy)}{cos} - {half}{sin}",
                    gives=s.shear(angle),
                ),
            ),
        )

    def figure(self, angle: float | None = None, names: str = "12") -> Figure:
        """Draw Mohr's circle, with the doubled angle to the point for `angle`, or else to the greater principal value.

        `names` holds the subscripts of the two principal values.
        """
        s, n, e = self.state, self.n, maths.plain(self.notation.normal)
        plot = MohrPlot(canvas := Canvas(), s.sigma_2, s.sigma_1)
        plot.circle(s.sigma_2, s.sigma_1)
        plot.axes(e, f"{self.notation.shear_axis} (positive down)", 40 if s.tau_xy else 110)
        points = {"X": (s.sigma_x, s.tau_xy), "Y": (s.sigma_y, -s.tau_xy)}
        told = f"centre C = {n.text(s.mean)} and radius R = {n.text(s.max_in_plane_shear)}"
        if s.sigma_1 == s.sigma_2:
            plot.point(s.mean, 0, f"X, Y: {e} = {n.text(s.mean)}")
            return canvas.finish(f"Mohr's circle of {self.notation.noun} shrinks to a point, with {told}.")

        name, sweep = ("2θ_p", 2 * s.principal_angle) if angle is None else ("2θ", 2 * angle)
        if angle is not None:
            points["X′"] = (s.normal(angle), s.shear(angle))
        texts = {key: f"{key} ({n.digits(normal)}, {n.digits(shear)})" for key, (normal, shear) in points.items()}
        for key, point in points.items():
            colour, dashes = (LOAD, DASHED) if key == "X′" else (INK, None)
            below_axis = None if point[1] else DOWN + (RIGHT if point[0] > s.mean else LEFT)
            plot.radius(*point, colour, dashes)
            plot.point(*point, texts[key], colour, below_axis)
        for subscript, value, side in zip(names, (s.sigma_1, s.sigma_2), (RIGHT, LEFT), strict=True):
            plot.point(value, 0, f"{e}_{subscript}", ACCENT, side + (UP if s.tau_xy * side.real >= 0 else DOWN))
        notes = [
            f"C = {n.text(s.mean)}, R = {n.text(s.max_in_plane_shear)}",
            f"{e}_{names[0]} = {n.text(s.sigma_1)}, {e}_{names[1]} = {n.text(s.sigma_2)}",
        ]
        if sweep and (s.tau_xy or angle):
            plot.angle(*points["X"], sweep, name)
            notes.append(f"{name} = {Turn.known(sweep)} from X")
        plot.point(s.mean, 0, "C", toward=LEFT + (DOWN if s.tau_xy > 0 else UP))
        plot.notes(notes)
        return canvas.finish(
            f"Mohr's circle of {self.notation.noun}, with {self.notation.shear_axis} positive downward. It passes "
            f"through {', '.join(texts.values())}. {'; '.join(notes)}."
        )


def three_circles(state: StressState, n: Readout, triaxial: bool, notation: Notation = OF_STRESS) -> Figure:
    """Draw Mohr's three circles.

    A triaxial state is numbered from the greatest down. A plane one keeps 1 and 2 for its plane, and adds z.
    """
    high, _, low = state.principal
    e, top = maths.plain(notation.normal), "τ_max" if notation is OF_STRESS else "γ_max / 2"
    names = [f"{e}_{name}" for name in ("123" if triaxial else "12z" if low == 0 else "z12" if high == 0 else "1z2")]
    plot = MohrPlot(canvas := Canvas(), low, high)
    plot.three_circles(state.principal)
    plot.axes(e, f"{notation.shear_axis} (positive down)")
    for name, value, side in zip(names, state.principal, (RIGHT, RIGHT, LEFT), strict=True):
        plot.point(value, 0, name, toward=side + UP)
    if state.max_shear:
        plot.point((high + low) / 2, -state.max_shear, top, LOAD)
    notes = [
        ", ".join(f"{name} = {n.text(value)}" for name, value in zip(names, state.principal, strict=True)),
        f"{top} = {n.text(state.max_shear)}, the greatest radius",
    ]
    plot.notes(notes)
    return canvas.finish(f"Mohr's three circles, one through each pair of principal values. {'; '.join(notes)}.")
