"""A section's table of parts, its neutral axis and its stress distributions."""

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
    RIGHT,
    UP,
    Figure,
    Place,
    around,
)
from bank.formulas import latex
from bank.structures.section.figure import Outline
from bank.structures.shared.balances import raised
from bank.structures.shared.inclined import direction
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from bank.working import Argument, Derivation, Tabulation, Working
from mechanics.numerics import denoise
from mechanics.section import Actions, Section
from mechanics.shapes import Point

SIZE, PLOT_WIDTH = 150, 130


def parts(section: Section, length: Unit, axis: str) -> list[Working]:
    """The table of a section's parts and the working for its centroid and second moment, about x or y.

    The one about y brings the product of area, where there is one.
    """

    def size(value: float, power: int) -> Quantity:
        return Quantity.rounded(value, raised(length, power))

    whole, across = section.properties, "y" if axis == "x" else "x"
    centroid, product = getattr(whole, across), axis == "y" and bool(whole.Ixy)
    rows, table = [], []
    for region, weight in zip(section.regions, section.weights, strict=True):
        part = region.shape.properties
        area, place = weight * part.area, denoise(getattr(part, across), whole.area**0.5)
        offset = denoise(place - centroid, whole.area**0.5)
        row = [area, place, area * place, weight * getattr(part, f"I{axis}"), offset, area * offset**2]
        if product:
            row.append(denoise(weight * part.Ixy + area * offset * (part.y - whole.y), whole.Ix))
        table.append(row)
        name = region.name.capitalize() or f"{'Hole' if region.hole else 'Shape'} {region.number}"
        rows.append(name + ("" if abs(weight) == 1 else f" (× {abs(weight):.4g})"))
    columns = [("A", 2), (across, 1), (f"A {across}", 3), ("Own I", 4), ("d", 1), ("A d²", 4), ("Ixy", 4)][
        : 6 + product
    ]
    sums = [denoise(sum(column), max(map(abs, column))) for column in zip(*table, strict=True)]

    def cells(row: list[float], total: bool = False) -> list[str]:
        texts = [
            (str(size(value, n)).removesuffix(f"\xa0{raised(length, n)}"), n)
            for value, (_, n) in zip(row, columns, strict=True)
        ]
        return ["" if total and n == 1 else text for text, n in texts]

    transformed = ", transformed to the first one's material" if any(abs(n) != 1 for n in section.weights) else ""
    tabulation = Tabulation(
        f"The parts of the section{transformed}, for bending about {axis}",
        ("Part", *(f"{heading} ({raised(length, n)})" for heading, n in columns)),
        (*((name, *cells(row)) for name, row in zip(rows, table, strict=True)), ("Sum", *cells(sums, total=True))),
    )
    located = (
        rf"\bar{{{across}}} = \frac{{\Sigma A {across}}}{{\Sigma A}}",
        rf"= \frac{{{size(sums[2], 3).latex}}}{{{size(sums[0], 2).latex}}}",
        f"= {{{size(centroid, 1).latex}}}",
    )
    added = (
        rf"I_{axis} = \Sigma I + \Sigma A d^2",
        f"= {size(sums[3], 4).latex} + {latex.quantity(size(sums[5], 4)).within(latex.SUM)}",
        f"= {size(getattr(whole, f'I{axis}'), 4).latex}",
    )
    arguments = [
        Argument("The centroid is the mean of the parts' centroids, weighted by area.", (located,)),
        Argument(
            "Each part lies a distance d from it, so the parallel-axis theorem adds A d² to the part's own I.", (added,)
        ),
    ]
    if product:
        line = (r"I_{xy} = \Sigma \left(I_{xy} + A\,d_x d_y\right)", f"= {{{size(whole.Ixy, 4).latex}}}")
        arguments.append(Argument("The product of area moves to the centroid in the same way.", (line,)))
    return [tabulation, Derivation(f"Centroid and second moment about {axis}", tuple(arguments))]


def _with_axis(section: Section, name: str) -> Outline:
    outline = Outline(section, SIZE)
    box, y = outline.box, DOWN * outline.centroid.imag
    outline.canvas.line(y + box.left - 12, y + box.right + 12, colour=LOAD, width=1.2, dashes="9 3 2 3")
    outline.canvas.label(name, [Place(y + box.left - 12, LEFT)], LOAD)
    return outline


def neutral_axis(section: Section, length: Unit) -> Figure:
    outline, extent, centre = _with_axis(section, "centroid"), section.extent, section.properties
    outline.canvas.circle(outline.centroid, 2.5, LOAD, LOAD)
    below, above = (str(Quantity.rounded(gap, length)) for gap in (centre.y - extent.bottom, extent.top - centre.y))
    sources = [outline.at(extent.right, y) for y in (extent.bottom, centre.y, extent.top)]
    symbols.dimension_chain(outline.canvas, sources, [below, above], outline.box.right + 26, RIGHT)
    return outline.canvas.finish(
        f"The neutral axis for bending passes through the centroid, {below} above the bottom and {above} below the top."
    )


def distribution(section: Section, profile: list[Point], symbol: str, name: str, unit: Unit, length: Unit) -> Figure:
    """A stress plotted against height beside the section, with its values at the levels and at its peak."""
    outline = _with_axis(section, "centroid")
    canvas, box = outline.canvas, outline.box
    low, high = min(0.0, *(value for value, _ in profile)), max(0.0, *(value for value, _ in profile))
    across = PLOT_WIDTH / ((high - low) or 1)
    zero = box.right + 74 - low * across
    curve = [complex(zero + value * across, -y * outline.scale) for value, y in profile]
    canvas.line(
        complex(box.right + 12, outline.centroid.imag), complex(zero, outline.centroid.imag), colour=FAINT, width=0.7
    )
    canvas.polygon(
        complex(zero, curve[0].imag), *curve, complex(zero, curve[-1].imag), fill=MATERIALS[1], colour=ACCENT
    )
    canvas.line(complex(zero, box.top - 8), complex(zero, box.bottom + 8), colour=INK, width=1)
    canvas.label(f"{symbol} ({unit})", [Place(complex(zero, box.top - 14), UP)], bold=True)
    peak = max(profile, key=lambda pair: abs(pair[0]))
    told: dict[str, None] = {}
    for (value, y), point in zip(profile, curve, strict=True):
        shown = Quantity.rounded(value, unit)
        entry = f"{shown} at y = {Quantity.rounded(denoise(y, section.properties.area**0.5), length)}"
        if (
            value
            and entry not in told
            and ((value, y) == peak or any(abs(y - level) * outline.scale < 1e-6 for level in section.levels))
        ):
            told[entry] = None
            canvas.circle(point, 1.8, ACCENT, ACCENT)
            way = RIGHT if value > 0 else LEFT
            places = around(point, way, gaps=(2, 12, 26))
            if abs(value * across) < 30:  # across the axis is nearer than any other clear place
                places.insert(1, Place(complex(zero, point.imag), -way))
            canvas.label(shown.digits.replace("-", "−"), places, DIMENSION)
    return canvas.finish(f"The {name} over the depth, from the bottom up: {', '.join(told) or 'zero'}.")


def biaxial(section: Section, actions: Actions, unit: Unit) -> Figure:
    """The line of zero stress, where it passes near the section, and the extreme stresses."""
    outline, (per_x, per_y) = Outline(section, SIZE), section.gradient(actions)
    canvas, box, told = outline.canvas, outline.box, []
    if rising := complex(per_x, -per_y):
        way, reach = rising / abs(rising), abs(complex(box.right - box.left, box.bottom - box.top)) / 2
        shift = -actions.N / section.properties.area / abs(rising) * outline.scale
        if abs(shift) < 1.2 * reach:
            ends = [outline.centroid + way * (shift + side * (reach + 12)) for side in (1j, -1j)]
            canvas.line(*ends, colour=LOAD, width=1.2, dashes="9 3 2 3")
            canvas.label("neutral axis", around(ends[0], way * 1j), LOAD)
    canvas.circle(outline.centroid, 1.5, INK)
    for stress, place in section.extreme_stresses(actions):
        point, text = outline.at(*place), str(Quantity.rounded(stress, unit))
        outward = (point - outline.centroid) or UP
        canvas.circle(point, 2.6, ACCENT, ACCENT)
        canvas.label(text, around(point, outward / abs(outward)), ACCENT)
        told.append(f"{text} at the point furthest {direction(outward)}")
    return canvas.finish(f"The normal stress, with tension positive, runs from {' to '.join(told)}.")
