"""The working of a state of stress: principal stresses, turned elements and Hooke's law."""

from math import pi, remainder

from bank.drawing import elements
from bank.drawing.canvas import DIMENSION, Canvas, Figure, Place
from bank.structures.shared.circle_working import CircleWorking, three_circles
from bank.structures.shared.readout import MICROSTRAIN, PURE, Readout, Turn
from bank.working import Argument, Derivation, Working
from mechanics.strain import Elastic
from mechanics.stress import StressState


def turned_element(state: StressState, n: Readout, angle: float, title: str) -> Figure:
    stresses = (state.normal(angle), state.normal(angle + pi / 2), state.shear(angle))
    x, y, shear = map(n.signed, stresses)
    elements.element(canvas := Canvas(), 0, 42, x, y, shear, angle)
    if angle:
        elements.turned_axes(canvas, 215 + 80j, angle, Turn.known(angle).text)
    else:
        elements.axes(canvas, -14 + 14j)
    left, _, right, bottom = canvas.bounds
    canvas.label(title, [Place(complex((left + right) / 2, bottom + 40), 0)], DIMENSION)
    along, across, shearing = map(n.text, stresses)
    turned, prime = (f" Its axis x′ is {Turn.known(angle)} from x.", "′") if angle else ("", "")
    return canvas.finish(
        f"{title}.{turned} It carries {along} along x{prime}, {across} along y{prime} and a shear of {shearing}."
    )


def principal_element(state: StressState, n: Readout) -> Figure:
    return turned_element(state, n, state.principal_angle, "The principal element")


def shear_element(state: StressState, n: Readout) -> Figure:
    """Draw the element of greatest in-plane shear: of the two at 45° to the principal element, the one turned less."""
    angle = remainder(state.principal_angle - pi / 4, pi / 2)
    return turned_element(state, n, angle, "The element of greatest in-plane shear")


def plane_working(state: StressState, n: Readout, angle: float | None, face: str, names: str = "12") -> list[Working]:
    """Mohr's circle in the xy plane, and the element at `angle` or else the principal one."""
    circle = CircleWorking(state, n)
    arguments = circle.principal() + ([] if angle is None else [circle.turned(angle)])
    working: list[Working] = [Derivation("Mohr's circle", tuple(arguments)), circle.figure(angle, names)]
    if angle is not None:
        working.append(turned_element(state, n, angle, face))
    elif state.tau_xy:
        working.append(principal_element(state, n))
    return working


def third_stress_working(state: StressState, n: Readout, triaxial: bool) -> list[Working]:
    high, _, low = state.principal
    arguments = [] if state.z_is_principal else [_cubic(state, n)]
    if triaxial:
        reason = "Number the three principal stresses from the greatest down."
        if state.z_is_principal:
            reason = "The z faces carry no shear, so their stress is a principal stress too. " + reason
    else:
        reason = "The free faces give a third principal stress, of zero, which must be sorted with the other two."
    shear = n.equation(
        r"\tau_{\text{max}}",
        r"\frac{\sigma_{\text{max}} - \sigma_{\text{min}}}{2}",
        rf"\frac{{{n(high)} - {n(low)}}}{{2}}",
        gives=state.max_shear,
    )
    arguments.append(Argument(f"{reason} The greatest shear on any plane is the largest circle's radius.", (shear,)))
    return [Derivation("The three principal stresses", tuple(arguments)), three_circles(state, n, triaxial)]


def _cubic(state: StressState, n: Readout) -> Argument:
    first, second, third = (value / n.unit.factor**power for power, value in enumerate(state.invariants, 1))
    return Argument(
        f"The principal stresses are the roots of a cubic whose coefficients are the invariants, here in {n.unit}.",
        (
            PURE.equation("I_1", r"\sigma_x + \sigma_y + \sigma_z", gives=first),
            PURE.equation(
                "I_2",
                r"\sigma_x\sigma_y + \sigma_y\sigma_z + \sigma_z\sigma_x - \tau_{xy}^2 - \tau_{yz}^2 - \tau_{xz}^2",
                gives=second,
            ),
            PURE.equation(
                "I_3",
                r"\sigma_x\sigma_y\sigma_z + 2\tau_{xy}\tau_{yz}\tau_{xz}"
                r" - \sigma_x\tau_{yz}^2 - \sigma_y\tau_{xz}^2 - \sigma_z\tau_{xy}^2",
                gives=third,
            ),
            (rf"\sigma^3 - {PURE(first)}\sigma^2 + {PURE(second)}\sigma - {PURE(third)}", "= 0"),
            tuple(rf"\sigma_{i} = {n.latex(root)}\quad" for i, root in enumerate(state.principal, 1)),
        ),
    )


def normal_strains(state: StressState, material: Elastic, n: Readout, axes: str = "xyz") -> Argument:
    stresses = {"x": state.sigma_x, "y": state.sigma_y, "z": state.sigma_z}
    equations = []
    for axis, strain in zip(axes, material.normal_strains(state), strict=False):
        u, v = (other for other in stresses if other != axis)
        sideways = f"{PURE(material.nu)}({n(stresses[u])} + {n(stresses[v])})"
        equations.append(
            MICROSTRAIN.equation(
                rf"\varepsilon_{axis}",
                rf"\frac{{\sigma_{axis} - \nu(\sigma_{u} + \sigma_{v})}}{{E}}",
                rf"\frac{{{n(stresses[axis])} - {sideways}}}{{{n(material.E)}}}",
                gives=strain,
            )
        )
    reason = f"Each stress stretches its own direction and shrinks the other two. Stresses and E are in {n.unit}."
    return Argument(reason, tuple(equations))


def hookes_law(state: StressState, material: Elastic, n: Readout) -> Derivation:
    volume = MICROSTRAIN.equation(
        r"\frac{\Delta V}{V}",
        r"\varepsilon_x + \varepsilon_y + \varepsilon_z",
        " + ".join(map(MICROSTRAIN, material.normal_strains(state))),
        gives=material.volume_strain(state),
    )
    arguments = [normal_strains(state, material, n), Argument("Small strains add up to the volume strain.", (volume,))]
    shears = tuple(
        MICROSTRAIN.equation(
            rf"\gamma_{{{pair}}}",
            rf"\frac{{2(1 + \nu)\tau_{{{pair}}}}}{{E}}",
            rf"\frac{{2(1 + {PURE(material.nu)}) \times {n(tau)}}}{{{n(material.E)}}}",
            gives=tau / material.G,
        )
        for pair, tau in (("xy", state.tau_xy), ("yz", state.tau_yz), ("xz", state.tau_xz))
        if tau
    )
    if shears:
        arguments.append(Argument("A shear stress changes only the right angle in its own plane.", shears))
    return Derivation("Hooke's law", tuple(arguments))
