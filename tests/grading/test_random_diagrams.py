"""Random beams, whose diagrams are worked out here in fractions, by cutting and summing what is to the left."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bank.presentation import solution
from grading.marking import read
from tests.problems import instance, marked, step, toml

seeded = settings(max_examples=50, derandomize=True, deadline=None, database=None)
LENGTH, HAIR = 12, Fraction(1, 10**12)
places, sizes = st.integers(0, LENGTH), st.integers(-20, 20).filter(bool)
pairs = st.lists(places, min_size=2, max_size=2, unique=True).map(sorted)


@dataclass
class Beam:
    supports: list  # one is fixed, and two are pins
    points: list
    couples: list
    spreads: list

    def _of_loads(self, x):
        """Shear and moment. Simpson's rule is exact for a linear load times its arm."""
        shear = -sum(P for at, P in self.points if at < x)
        moment = sum(C for at, C in self.couples if at < x) - sum(P * (x - at) for at, P in self.points if at < x)
        for (start, end), first, last in self.spreads:
            run = max(min(x, end) - start, 0)
            for share, weight in ((0, 1), (Fraction(1, 2), 4), (1, 1)):
                force = (first + Fraction(last - first, end - start) * run * share) * run * weight / 6
                shear, moment = shear - force, moment - force * (x - start - run * share)
        return shear, moment

    def internal(self, x):
        far = Fraction(LENGTH + 1)
        shear, moment = self._of_loads(far)
        if len(self.supports) == 1:
            reactions = [(self.supports[0], -shear, shear * (far - self.supports[0]) - moment)]
        else:
            a, b = self.supports
            left = (shear * (far - b) - moment) / (b - a)
            reactions = [(a, left, 0), (b, -shear - left, 0)]
        shear, moment = self._of_loads(x)
        passed = [(R, R * (x - at) + C) for at, R, C in reactions if at < x]
        return {"shear": shear + sum(R for R, _ in passed), "moment": moment + sum(M for _, M in passed)}

    def rows(self, quantity, extra=()):
        """A point wherever anything stands, at each turning point, and at each extra place."""

        def value(x):
            return self.internal(Fraction(x))[quantity]

        def slope(x):
            return value(x + HAIR) - value(x)

        standing = [at for at, _ in self.points + self.couples] + [x for ends, *_ in self.spreads for x in ends]
        breaks = sorted({0, LENGTH, *self.supports, *standing})
        stops = {*map(Fraction, breaks), *extra}
        for start, end in pairwise(breaks):
            grid = [start + 2 * HAIR + (end - start - 5 * HAIR) * Fraction(n, 8) for n in range(9)]
            for low, high in pairwise(grid):
                if slope(low) and slope(low) * slope(high) <= 0:
                    for _ in range(14):
                        middle = (low + high) / 2
                        low, high = (middle, high) if slope(low) * slope(middle) > 0 else (low, middle)
                    if min(abs(low - stop) for stop in stops) > 0.001:
                        stops.add(low)
        rows = []
        for x, far in pairwise([*sorted(stops), LENGTH + 1]):
            quarters = [value(x + (far - x) * Fraction(n, 8)) for n in (1, 2, 3)]
            later = [value(x + (far - x) * Fraction(n, 8)) for n in (5, 6, 7)]
            bow = next((b for one in (quarters, later) if (b := 2 * one[1] - one[0] - one[2])), 0)
            shape = "curved+" if bow > 0 else "curved-" if bow else "straight" if later[0] != later[1] else "constant"
            rows.append([float(x), *(round(float(value(x + side)), 8) for side in (-HAIR, HAIR)), shape])
        return rows

    def drawn(self, quantity):
        loads = [{"kind": "point", "at": f"{at} [m]", "value": f"{P} [kN]"} for at, P in self.points]
        loads += [{"kind": "couple", "at": f"{at} [m]", "value": f"{C} [kN*m]"} for at, C in self.couples]
        loads += [
            {
                "kind": "distributed",
                "from": f"{a} [m]",
                "to": f"{b} [m]",
                "value": f"{w} [kN/m]",
                "end_value": f"{v} [kN/m]",
            }
            for (a, b), w, v in self.spreads
        ]
        supports = [{"kind": "pin" if len(self.supports) > 1 else "fixed", "at": f"{at} [m]"} for at in self.supports]
        model = (
            f'[model.beam]\nkind = "beam"\nlength = "{LENGTH} [m]"\nsupports = {toml(supports)}\nloads = {toml(loads)}'
        )
        return instance(model, step("D", None, ask=None, model="beam", quantity=quantity))


uniform = st.tuples(pairs, sizes).map(lambda load: (*load, load[1]))
beams = st.builds(
    Beam,
    pairs | st.sampled_from([[0], [LENGTH]]),
    st.lists(st.tuples(places, sizes), max_size=3),
    st.lists(st.tuples(places, sizes), max_size=1),
    st.lists(uniform | st.tuples(pairs, st.integers(-9, 9), sizes), min_size=1, max_size=2) | st.just([]),
)
quantities = st.sampled_from(["shear", "moment"])


def text(rows, figures=6):
    return "; ".join(f"{x:.{figures}g} | {a:.{figures}g} | {b:.{figures}g} | {shape}" for x, a, b, shape in rows)


def greatest(rows):
    return max(abs(value) for row in rows for value in row[1:3])


@seeded
@given(beams, quantities, st.lists(st.integers(1, 100 * LENGTH - 1), max_size=3), st.sampled_from([3, 6]))
def test_the_exact_diagram_earns_full_marks_with_any_extra_points(beam, quantity, extra, figures):
    rows = beam.rows(quantity, [Fraction(n, 100) for n in extra] if figures == 6 else [])
    assume(greatest(rows))
    judged = marked(beam.drawn(quantity), {"D": text(rows, figures)})["D"]
    assert (judged.verdict, judged.credit) == ("correct", 1), (text(rows), judged.hint)


@seeded
@given(beams, quantities, st.data())
def test_a_changed_diagram_does_not(beam, quantity, data):
    rows = beam.rows(quantity)
    assume(size := greatest(rows))
    assume(min(far[0] - near[0] for near, far in pairwise(rows)) > 0.3)
    index = data.draw(st.integers(0, len(rows) - 2))
    change = data.draw(st.sampled_from(["right", "left", "shape", "reverse", "jump"]))
    by = size * data.draw(st.sampled_from([-1, -0.05, 0.05, 0.5]))
    if change == "right":
        rows[index][2] += by
    elif change == "left":
        rows[index + 1][1] += by
    elif change == "shape":
        rows[index][3] = "straight" if "curved" in rows[index][3] else "curved+"
    elif change == "reverse":
        rows = [[x, -a, -b, shape.translate(str.maketrans("+-", "-+"))] for x, a, b, shape in rows]
    else:
        x = Fraction(rows[index][0] + rows[index + 1][0]) / 2
        here = float(beam.internal(x)[quantity])
        rows.append([float(x), here, here + by, rows[index][3]])
    drawn = beam.drawn(quantity)
    judged = marked(drawn, {"D": text(rows)})["D"]
    assert judged.verdict == "incorrect", text(rows)
    assert judged.credit < 1
    assert judged.hint
    figure = solution(drawn, {"D": read(drawn, "D", text(rows), False)}).steps[0].figure
    assert "As drawn" in figure.description


@seeded
@given(
    st.lists(st.lists(st.sampled_from(["", "0", "6", "12", "1e-9", "-3", "1e20", "curved-", "constant"]), max_size=4))
)
def test_no_table_breaks_the_marker_or_the_solution(table):
    model = Beam([0, 9], [(12, 5)], [(3, 4)], [([0, 6], 1, 3)]).drawn("shear").problem.text.partition("[given]")[2]
    drawn = instance(model, step("M", None, ask=None, model="beam", quantity="moment"))
    typed = "; ".join(" | ".join(row) for row in [["0", "", "3"], *table[:6], ["12", "1"]])
    for part, judged in marked(drawn, {"D": typed, "M": typed}).items():
        assert 0 <= judged.credit < 1
        if judged.verdict != "unreadable":
            assert solution(drawn, {part: read(drawn, part, typed, False)}).steps
