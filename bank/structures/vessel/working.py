"""The working of a vessel: the equilibrium of its cut halves, its wall element and its strains."""

from dataclasses import dataclass, replace
from typing import Literal

from bank.drawing import vessels
from bank.drawing.canvas import Canvas, Figure
from bank.structures.shared.circle_working import CircleWorking, three_circles
from bank.structures.shared.readout import DEGREES, MICROSTRAIN, PURE, Readout, filled
from bank.structures.stress import working as stress_working
from bank.units.dimension import STRESS
from bank.units.quantity import System, usual_unit
from bank.units.unit import parse_unit
from bank.working import Argument, Derivation, Working
from mechanics.strain import Elastic
from mechanics.vessel import POINTS, Vessel

# Of length and force. With MPa or ksi they need no factors.
UNITS = {"si": ("mm", "N"), "us": ("in", "kip")}
SECTIONS = {
    "inside": ("a thin ring of the inside radius", r"2\pi r t", r"\pi r^3 t"),
    "mean": ("a thin ring of the mean radius", r"2\pi r t", r"\pi r^3 t"),
    "exact": ("a hollow circle of outer radius r", r"\pi(r^2 - r_i^2)", r"\frac{\pi}{4}(r^4 - r_i^4)"),
}
WELD_FACE = "The element whose x′ face is the weld"

Shown = Literal["halves", "wall", "circle", "element", "three_circles"]


@dataclass(frozen=True)
class VesselWorking:
    vessel: Vessel
    system: System

    @property
    def _stress_readout(self) -> Readout:
        return Readout(usual_unit(STRESS, self.system))

    def _readout(self, unit: str) -> Readout:
        """A readout in a unit written with L for length and F for force."""
        length, force = UNITS[self.system]
        return Readout(parse_unit(unit.replace("L", length).replace("F", force)))

    def stresses(self, weld_normal: float | None, with_circles: bool) -> list[Working]:
        wall, n = self.vessel.wall, self._stress_readout
        working: list[Working] = [self._halves("σ_y", "σ_x")] if self.vessel.pressure > 0 else []
        working.append(Derivation("Equilibrium of the cut vessel", (*self._pressure(), *self._loads())))
        working.append(self._wall())
        if weld_normal is not None or wall.tau_xy:
            working += stress_working.plane_working(wall, n, weld_normal, WELD_FACE)
        if with_circles and weld_normal is None:
            working += stress_working.third_stress_working(wall, n, triaxial=False)
        return working

    def shown(self, name: Shown, weld_normal: float | None) -> Figure:
        """One figure, for a solution whose own steps do the arithmetic."""
        wall, n = self.vessel.wall, self._stress_readout
        if name == "halves":
            return self._halves("σ_h", "σ_a")
        if name == "wall":
            return self._wall()
        if name == "circle":
            return CircleWorking(wall, n).figure(weld_normal)
        if name == "three_circles":
            return three_circles(wall, n, triaxial=False)
        if weld_normal is None:
            return stress_working.principal_element(wall, n)
        return stress_working.turned_element(wall, n, weld_normal, WELD_FACE)

    def _wall(self) -> Figure:
        title = "The wall, seen from outside" + ("" if self.vessel.shape == "sphere" else ", with x along the axis")
        return stress_working.turned_element(self.vessel.wall, self._stress_readout, 0, title)

    def _halves(self, hoop: str, axial: str) -> Figure:
        canvas = Canvas()
        if self.vessel.shape == "sphere":
            vessels.half_vessel(canvas, 0, "σ", "cut through the centre", ring=True)
            return canvas.finish("Half the sphere. The stress in the cut wall balances the pressure on the cut.")
        vessels.half_vessel(canvas, 0, hoop, "cut along the axis", ring=True)
        vessels.half_vessel(canvas, 240, axial, "cut across the axis", ring=False)
        return canvas.finish(
            "Two free bodies under pressure. Cut along its axis, the cylinder is held by the hoop stress in two "
            "walls. Cut across, it is held by the axial stress in a ring."
        )

    def _pressure(self) -> list[Argument]:
        vessel, n, size = self.vessel, self._stress_readout, self._readout("L")

        def stress(symbol: str, divisor: int) -> tuple[str, ...]:
            numbers = {"p": n.latex(vessel.pressure), "d": size.latex(vessel.diameter)}
            formula = rf"\frac{{@p \times @d}}{{{divisor} \times @t}}"
            worked = filled(formula, t=size.latex(vessel.thickness), **numbers)
            return n.equation(symbol, rf"\frac{{p d}}{{{divisor} t}}", worked, gives=vessel.cap_stress * 4 / divisor)

        def across(symbol: str, cut: str) -> Argument:
            balance = (rf"{symbol}\,\pi d t", r"= p\,\frac{\pi d^2}{4}")
            return Argument(f"{cut} A ring of wall holds the pressure on the circle.", (balance, stress(symbol, 4)))

        if vessel.shape == "sphere":
            return [across(r"\sigma", "Every cut through the centre is alike.")]
        hoop = Argument(
            "Cut a length L along the axis. The hoop stress in two walls holds the pressure on the rectangle between.",
            ((r"2\sigma_y t L", "= p d L"), stress(r"\sigma_y", 2)),
        )
        return [
            hoop,
            across(r"\sigma_p" if vessel.axial_load or vessel.moment else r"\sigma_x", "Cut across the axis."),
        ]

    def _loads(self) -> list[Argument]:
        vessel, tube, n = self.vessel, self.vessel.tube, self._stress_readout
        if not (vessel.axial_load or vessel.torque or vessel.moment):
            return []
        ring, area, second = SECTIONS[vessel.section]
        size, couple, fourth = self._readout("L"), self._readout("F*L"), self._readout("L^4")
        properties = [size.equation("r", gives=tube.radius)]
        terms = [(r"\sigma_p", n(vessel.cap_stress))]
        if vessel.axial_load:
            properties.append(self._readout("L^2").equation("A", area, gives=tube.area))
            force = (
                rf"\frac{{{self._readout('F').latex(vessel.axial_load)}}}{{{self._readout('L^2').latex(tube.area)}}}"
            )
            terms.append((r"+ \frac{P}{A}", f"+ {force}"))
        if vessel.torque or vessel.moment:
            properties.append(fourth.equation("I", second, gives=tube.I))

        def lever(moment: float, divisor: float) -> str:
            return rf"\frac{{{couple.latex(moment)} \times {size.latex(tube.radius)}}}{{{fourth.latex(divisor)}}}"

        if vessel.moment and (share := POINTS[vessel.point]):
            sign = "+" if share > 0 else "-"
            terms.append((rf"{sign} \frac{{M r}}{{I}}", f"{sign} {lever(vessel.moment, tube.I)}"))
        arguments = [Argument(f"The applied loads are carried by {ring}.", tuple(properties))]
        if vessel.axial_load or vessel.moment:
            sides = (" ".join(side) for side in zip(*terms, strict=True))
            reason = "The stresses along the axis add up, with tension positive."
            if vessel.moment:
                reason += " A sagging moment M stretches the bottom, shortens the top and leaves the sides alone."
            arguments.append(Argument(reason, (n.equation(r"\sigma_x", *sides, gives=vessel.wall.sigma_x),)))
        if vessel.torque:
            shear = vessel.wall.tau_xy
            equation = n.equation(
                r"|\tau_{xy}|", r"\frac{T r}{2I}", lever(abs(vessel.torque), 2 * tube.I), gives=abs(shear)
            )
            reason = f"The torque shears the wall, {'up' if shear > 0 else 'down'}ward on the element's right face."
            arguments.append(Argument(f"{reason} The polar moment is 2I.", (equation,)))
        return arguments

    def strains(self, material: Elastic, gauge: float | None) -> Derivation:
        vessel, size = self.vessel, self._readout("L")
        arguments = [stress_working.normal_strains(vessel.wall, material, self._stress_readout, "xy")]
        if gauge is not None:
            strain, angle = material.strain(vessel.wall), f"({DEGREES.latex(gauge)})"
            law = r"@x\cos^2 @a + @y\sin^2 @a" + (r" + @g\sin @a\cos @a" if strain.gamma_xy else "")
            x, y, g = map(MICROSTRAIN, (strain.eps_x, strain.eps_y, strain.gamma_xy))
            reading = MICROSTRAIN.equation(
                r"\varepsilon_g",
                filled(law, x=r"\varepsilon_x", y=r"\varepsilon_y", g=r"\frac{\tau_{xy}}{G}", a=r"\theta"),
                filled(law, x=x, y=y, g=g, a=angle),
                gives=strain.normal(gauge),
            )
            arguments.append(Argument("The gauge reads the strain along itself, at θ from x.", (reading,)))
        elif not vessel.moment:
            strain = vessel.mean_strain(material)
            grown = rf"{PURE(strain.eps_y)} \times {size.latex(vessel.diameter)}"
            changes = [size.equation(r"\Delta d", r"\varepsilon_y d", grown, gives=vessel.diameter_change(material))]
            if vessel.length:
                grown = rf"{PURE(strain.eps_x)} \times {size.latex(vessel.length)}"
                changes.append(
                    size.equation(r"\Delta L", r"\varepsilon_x L", grown, gives=vessel.length_change(material))
                )
            arguments.append(Argument("The diameter grows in step with the circumference.", tuple(changes)))
            if vessel.length or vessel.shape == "sphere":
                arguments.append(self._volume(material))
        return Derivation("Strains of the wall", tuple(arguments))

    def _volume(self, material: Elastic) -> Argument:
        vessel, size, volume = self.vessel, self._readout("L"), self._readout("L^3")
        strain, ball = vessel.mean_strain(material), replace(vessel, shape="sphere").mean_strain(material).eps_y
        tube, sphere = r"(2 \cdot @y + @x)\frac{\pi \cdot @d^2 \cdot @L}{4}", r"3 \cdot @s\frac{\pi \cdot @d^3}{6}"
        reason = "The strain of a volume is the sum of the strains of its three sizes."
        if vessel.shape == "sphere":
            law, ends = sphere, r"\varepsilon_y"
        elif vessel.ends == "flat":
            law, ends = tube, ""
        else:
            law, ends = f"{tube} + {sphere}", r"\frac{(1 - \nu) p d}{4 t E}"
            reason += " The two ends together swell as a sphere."
        symbols = filled(law, x=r"\varepsilon_x", y=r"\varepsilon_y", s=ends, d="d", L="L")
        x, y, s = map(PURE, (strain.eps_x, strain.eps_y, ball))
        numbers = filled(law, x=x, y=y, s=s, d=size(vessel.diameter), L=size(vessel.length or 0))
        return Argument(reason, (volume.equation(r"\Delta V", symbols, numbers, gives=vessel.volume_change(material)),))
