"""The "column" model: its keys in a problem file and its results."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from bank.drawing.canvas import Figure
from bank.errors import ProblemError, located
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.column.figure import Loading, View, buckled, standing
from bank.structures.column.working import EulerWorking
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels, Measure, in_order
from bank.structures.shared.terms import (
    Area,
    Conditional,
    Force,
    Length,
    Ratio,
    SecondMoment,
    Stress,
    WordTerm,
    optional,
    words,
)
from bank.units.dimension import FORCE, LENGTH, NUMBER, STRESS
from bank.working import Working
from mechanics.column import Column, Plane
from mechanics.numerics import require_positive

Bottom = Annotated[WordTerm, words("pinned", "fixed")]
Top = Annotated[WordTerm, words("pinned", "fixed", "free", "guided")]
UNKNOWN_OFFSET = 0.6  # of the half width: where a load is drawn when its place would give an answer away


class Brace(Conditional):
    at: Length


class Bending(Table):
    """The keys that may differ from one axis to the other."""

    I: SecondMoment | None = None
    bottom: Bottom | None = None
    top: Top | None = None
    braces: tuple[Brace, ...] = Field((), max_length=5)
    K: Ratio | None = None

    def heights(self, values: Values) -> list[Length]:
        return [brace.at for brace in self.braces if brace.applies(values)]


class ColumnModel(Structure[Column], Bending):
    length: Length
    about_x: Bending | None = None
    about_y: Bending | None = None
    E: Stress | None = None
    area: Area | None = None
    load: Force | None = None
    label: MarkupKey | None = None
    eccentricity: Length | None = None
    width: Length | None = None
    held: bool = False
    derivation: bool = True  # false leaves only the buckled shape in the working

    # `sided` lets a last word follow, which here names the axis.
    results = {
        "K": Result(NUMBER, "K", lambda c, *axis: c.plane(*axis).weakest.K, sided=True),
        "effective_length": Result(LENGTH, "L_e", lambda c, *axis: c.plane(*axis).weakest.effective_length, sided=True),
        "radius_of_gyration": Result(LENGTH, "r", Column.radius_of_gyration, sided=True, needs=("I", "area")),
        "slenderness": Result(NUMBER, r"\lambda", Column.slenderness, sided=True, needs=("I", "area")),
        "critical_load": Result(FORCE, r"P_{\text{cr}}", Column.critical_load, sided=True, needs=("E", "I")),
        "critical_stress": Result(
            STRESS, r"\sigma_{\text{cr}}", Column.critical_stress, sided=True, needs=("E", "I", "area")
        ),
    }

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if self.about_x or self.about_y:
            if not (self.about_x and self.about_x.I and self.about_y and self.about_y.I):
                raise ProblemError("about_x and about_y go together, and each needs its I")
            if self.I or self.K or self.braces:
                raise ProblemError("with two axes, I, K and braces go inside about_x and about_y")
        for axis, bending in self.axes.items():
            for end in ("bottom", "top"):
                if not (getattr(bending, end) or getattr(self, end)):
                    raise ProblemError(f"{end}: is missing" + (f", here and in about_{axis}" if axis else ""))
        if self.held and (self.load or self.label or self.eccentricity):
            raise ProblemError("a held column is loaded by its supports, so it has no load, label or eccentricity")
        if self.about_x and (self.eccentricity or self.width):
            raise ProblemError("eccentricity and width are drawn in one plane, so they cannot go with two axes")
        return self

    @property
    def axes(self) -> Mapping[str, Bending]:
        return {"x": self.about_x, "y": self.about_y} if self.about_x and self.about_y else {"": self}

    @property
    def unavailable(self) -> dict[str, str]:
        present = {"E": self.E, "area": self.area, "I": self.I or self.about_x}
        missing = {name: [key for key in result.needs if not present[key]] for name, result in self.results.items()}
        return {name: f"needs the model's {' and '.join(keys)}" for name, keys in missing.items() if keys}

    def build(self, values: Values) -> Column:
        require_positive(load=optional(self.load, values), width=optional(self.width, values))
        planes = {}
        for axis, bending in self.axes.items():
            with located(f"about_{axis}" if axis else "the column"):
                planes[axis] = self._plane(bending, values)
        return Column(planes, optional(self.E, values), optional(self.area, values))

    def _plane(self, bending: Bending, values: Values) -> Plane:
        bottom, top = (end(values) for end in (bending.bottom or self.bottom, bending.top or self.top) if end)
        if self.held and top not in ("pinned", "fixed"):
            raise ProblemError(f"the top of a held column must be pinned or fixed, not {top}")
        if self.width and top != "free":
            raise ProblemError(f"a column with a width is a short post, whose top must be free, not {top}")
        if self.eccentricity and top != "free" and (top != "pinned" or self.eccentricity(values) < 0):
            raise ProblemError("an eccentric load needs a free top, or a pinned top and a positive eccentricity")
        braces = tuple(sorted(height(values) for height in bending.heights(values)))
        return Plane(self.length(values), bottom, top, braces, optional(bending.I, values), optional(bending.K, values))

    def draw(self, solver: Column, labels: Labels) -> Figure:
        length = labels.measure(self.length)
        views = []
        for axis, bending in self.axes.items():
            stations = in_order([length * 0, *map(labels.measure, bending.heights(labels.values)), length])
            plane = solver.planes[axis]
            heights = [brace / plane.length for brace in plane.braces]
            if not _in_known_ratio(stations[1:]):  # drawn to scale, they would give away an unknown length
                heights = [(number + 1) / (len(heights) + 1) for number in range(len(heights))]
            views.append(View(axis, plane.bottom, plane.top, tuple(heights), tuple(labels.gaps(stations))))
        return standing(views, self._loading(labels))

    def _loading(self, labels: Labels) -> Loading | None:
        if self.held:
            return None
        force = self.label.plain(labels.givens) if self.label else labels.size(self.load) if self.load else "P"
        width = labels.size(self.width) if self.width else ""
        offset = labels.measure(self.eccentricity) if self.eccentricity else None
        if not offset or not (offset.value or offset.symbols):
            return Loading(force, width)
        if offset.symbols:
            return Loading(force, width, labels.text(abs(offset)), UNKNOWN_OFFSET)
        across = labels.measure(self.width) if self.width else None
        half = across.value / 2 if across and not across.symbols else abs(offset.value) / UNKNOWN_OFFSET
        return Loading(force, width, labels.text(abs(offset)), offset.value / half)

    def working(self, solver: Column, labels: Labels) -> list[Working]:
        if not (self.I or self.about_x):
            return []
        euler = EulerWorking(solver, labels, labels.unit(LENGTH, self.length), self.E)
        shape = buckled(solver, euler.unit, self.held)
        return [shape, euler.derivation()] if self.derivation else [shape]


def _in_known_ratio(lengths: list[Measure]) -> bool:
    """Whether all are numbers, or all are multiples of one symbol."""
    symbols = {symbol for length in lengths for symbol in length.symbols}
    return len(symbols) + any(length.known for length in lengths) == 1
