"""What follows from a section's properties: moduli, principal axes, full plasticity and curved beams."""

from math import atan, atan2, hypot, isclose, pi

from mechanics.errors import MechanicsError
from mechanics.numerics import bisect, denoise, require_positive
from mechanics.section import Actions, Section


def modulus_top(section: Section) -> float:
    return section.properties.Ix / (section.extent.top - section.properties.y)


def modulus_bottom(section: Section) -> float:
    return section.properties.Ix / (section.properties.y - section.extent.bottom)


def modulus(section: Section) -> float:
    return min(modulus_top(section), modulus_bottom(section))


def modulus_y(section: Section) -> float:
    x = section.properties.x
    return section.properties.Iy / max(x - section.extent.left, section.extent.right - x)


def principal_moments(section: Section) -> tuple[float, float]:
    """The greatest second moment and the least."""
    *_, Ix, Iy, Ixy = section.properties
    radius = hypot((Ix - Iy) / 2, Ixy)
    return (Ix + Iy) / 2 + radius, (Ix + Iy) / 2 - radius


def principal_angle(section: Section) -> float:
    """The angle anticlockwise from x to the axis of the greatest second moment, in (-90°, 90°]."""
    *_, Ix, Iy, Ixy = section.properties
    return atan2(0.0 - 2 * Ixy, denoise(Ix - Iy, Ix)) / 2


def neutral_axis_angle(section: Section, Mx: float, My: float) -> float:
    """The angle anticlockwise from x to the neutral axis, in (-90°, 90°]."""
    per_x, per_y = section.gradient(Actions(0.0, Mx, My))
    if not (per_x or per_y):
        raise MechanicsError("without a bending moment there is no neutral axis")
    return atan(-per_x / per_y) if denoise(per_y, abs(per_x)) else pi / 2


def plastic_axis(section: Section) -> float:
    """The height that halves the area."""
    if not all(isclose(abs(weight), 1) for weight in section.weights):
        raise MechanicsError("plastic results need a section of one material")
    bottom, top = section.levels[0], section.levels[-1]

    def excess_above(y: float) -> float:
        # Moving the axis changes a first moment by the area times the distance.
        area = (_moment_above(section, y, bottom) - _moment_above(section, y, top)) / (top - bottom)
        return area - section.properties.area / 2

    return denoise(bisect(excess_above, bottom, top), top - bottom)


def plastic_modulus(section: Section) -> float:
    axis = plastic_axis(section)
    return 2 * _moment_above(section, axis, axis) - section.properties.area * (section.properties.y - axis)


def _moment_above(section: Section, y: float, axis: float) -> float:
    return sum(n * r.shape.first_moment_above(y, axis) for n, r in zip(section.weights, section.regions, strict=True))


def area_over_radius(section: Section, inner_radius: float) -> float:
    """The integral of dA / r for a curved beam whose lowest fibre is the inner one."""
    centre = section.extent.bottom - inner_radius
    require_positive(radius=section.levels[0] - centre)
    return sum(n * r.shape.area_over_radius(centre) for n, r in zip(section.weights, section.regions, strict=True))


def neutral_radius(section: Section, inner_radius: float) -> float:
    return section.properties.area / area_over_radius(section, inner_radius)


def curved_stress(section: Section, M: float, inner_radius: float, y: float, side: str | None = None) -> float:
    """The stress in a curved beam, by Winkler's formula.

    A positive moment straightens the beam, and so stretches the inner fibre.
    """
    centre, neutral = section.extent.bottom - inner_radius, neutral_radius(section, inner_radius)
    shift = section.properties.y - centre - neutral
    ratio = section.modular_ratio(y, side)
    return ratio * M * denoise(neutral - (y - centre), neutral) / (section.properties.area * shift * (y - centre))
