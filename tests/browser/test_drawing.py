"""Drawing by mouse, by touch and by keyboard, on two bank problems whose givens are fixed."""

import re
import time

import pytest
from numpy import linspace
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, sign_in

DESKTOP, PHONE = 1280, 360
GIVENS = {
    "shear-moment/overhang-contraflexure": {"L": "6 m", "a": "2 m", "w": "10 kN/m", "P": "12 kN", "reach": "B"},
    "plane-stress/turned-element": {
        "sigma_x": "70 MPa",
        "sigma_y": "10 MPa",
        "tau_xy": "40 MPa",
        "beta": "30 deg",
        "sense": "clockwise",
    },
}
# By hand: M_B = −12 × 2, so R_A = 30 − 24 / 6 = 26 kN, and the moment peaks at 26² / 20.
SHEAR = [(0, 26, 26, "Straight"), (6, -34, 12, "Constant"), (8, 12, 12, "")]
MOMENT = [(0, 0, 0, "Curved ∩"), (2.6, 33.8, 33.8, "Curved ∩"), (6, -24, -24, "Straight"), (8, 0, 0, "")]
# The centre is 40 and the radius 50. X′ is 60° clockwise from X.
CIRCLE = [(70, 40), (10, -40), (90, 0), (-10, 0), (20.36, 45.98)]


@pytest.fixture(scope="module")
def homework(demo, browser):
    context = browser.new_context(base_url=demo)
    page = context.new_page()
    page.goto("/")
    sign_in(page, "instructor")
    page.goto("/courses/1/assignments/new/")
    page.get_by_label("Title").fill("Drawing")
    press(page, "Create and choose problems")
    builder = page.url
    for slug, givens in GIVENS.items():
        page.goto(f"/bank/problems/{slug}/?assignment={builder.split('/')[-3]}")
        press(page, "Add to this assignment")
        page.goto(builder)
        page.goto(page.locator("a[href$='/correct/']").last.get_attribute("href"))
        fixed = "".join(f'{name} = "{value}"\n' for name, value in givens.items())
        source = page.locator("textarea.source")
        text = re.sub(r"(?<=\[given]\n).*?\n\n", fixed, source.input_value(), count=1, flags=re.S)
        source.evaluate("(field, text) => { field.value = text; }", text)
        page.locator("[name=reason]").fill("The same numbers every time")
        page.locator("[name=reason]").press("Enter")
        press(page, "Regrade")
    press(page, "Publish")
    context.close()
    return builder.removesuffix("build/")


def open_first(visitor, demo, homework, student, width):
    page = sign_in(visitor(demo, width, touch=width == PHONE), student)
    page.goto(homework)
    follow(page, "Overhanging beam")
    return page


class Hand:
    """Finds places by the axes' own labels, as an eye does."""

    def __init__(self, page, letter, touch):
        self.page, self.part, self.touch = page, page.locator(f"#part-{letter}"), touch

    def _ticks(self):
        return self.part.locator(".plot svg").evaluate(
            """svg => [".tick:not(.end)", ".tick.end"].map((ticks, up) => [...svg.querySelectorAll(ticks)].map(tick => {
                const middle = new DOMPoint(tick.x.baseVal[0].value, tick.y.baseVal[0].value - 5);
                const at = middle.matrixTransform(svg.getScreenCTM());
                return [Number(tick.textContent.replace("−", "-")), up ? at.y : at.x];
            }))"""
        )

    def spot(self, *values):
        self.part.locator(".plot").evaluate("plot => plot.scrollIntoView({ block: 'center' })")
        ends = ((ticks[0], ticks[-1]) for ticks in self._ticks())
        return [
            a + (b - a) * (value - low) / (high - low)
            for value, ((low, a), (high, b)) in zip(values, ends, strict=True)
        ]

    def button(self, name):
        self.use(self.part.get_by_role("button", name=name, exact=True))

    def use(self, control):
        control.tap() if self.touch else control.click()

    def frame(self, size):
        """Zooms until the values fill the plot."""
        for name, done in (("Zoom out", lambda top: top >= 1.1 * size), ("Zoom in", lambda top: top < 2 * size)):
            for _ in range(6):
                if not done(max(value for value, _ in self._ticks()[1])):
                    self.button(name)

    def place(self, x, y):
        spot = self.spot(x, y)
        self.page.touchscreen.tap(*spot) if self.touch else self.page.mouse.click(*spot)

    def drag(self, start, end):
        start, end = self.spot(*start), self.spot(*end)
        if not self.touch:
            self.page.mouse.move(*start)
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=3)
            return self.page.mouse.up()
        screen = self.page.context.new_cdp_session(self.page)
        path = [[{"x": x, "y": y}] for x, y in linspace(start, end, 7).tolist()]
        began = time.time()
        # Its times are given, so that it is a quick flick on any machine.
        for index, (kind, spots) in enumerate(zip(["Start", *["Move"] * 6, "End"], [*path, []], strict=True)):
            touch = {"type": f"touch{kind}", "touchPoints": spots, "timestamp": began + index * 0.008}
            screen.send("Input.dispatchTouchEvent", touch)

    def diagram(self, rows, backward):
        size = max(abs(value) for row in rows for value in row[1:3])
        self.frame(size)
        spots = [(x, value) for x, *sides, _ in rows for value in dict.fromkeys(sides)]
        for spot in reversed(spots) if backward else spots:
            self.place(*spot)
        for switch, (*_, shape) in zip(self.part.locator(".shapes button").all(), rows[:-1], strict=True):
            for _ in range(["Straight", "Constant", "Curved ∩"].index(shape)):
                self.use(switch)


@pytest.mark.parametrize(("student", "width"), [("student11", DESKTOP), ("student12", PHONE)])
def test_by_pointer_alone(demo, visitor, homework, student, width):
    page = open_first(visitor, demo, homework, student, width)
    for letter, rows in (("c", SHEAR), ("d", MOMENT)):
        hand = Hand(page, letter, width == PHONE)
        hand.diagram(rows, backward=width == PHONE)
    x, peak, *_ = MOMENT[1]
    cell = hand.part.get_by_label("Just left of point 1")
    drawn = cell.input_value()
    hand.drag((x, peak), (x, -peak / 2))
    expect(cell).to_have_value(re.compile("^-"))
    hand.button("Undo")
    expect(cell).to_have_value(drawn)
    assert_accessible(page)
    press(page, "Submit answers")
    expect(page.locator(".verdict .badge")).to_have_text(["Correct", "Correct"])

    follow(page, "Next problem")
    hand = Hand(page, "a", width == PHONE)
    for point in CIRCLE[:2]:
        hand.place(*point)
    hand.button("Zoom in")
    for point in CIRCLE[2:]:
        hand.place(*point)
    assert_accessible(page)
    press(page, "Submit answers")
    expect(page.locator(".verdict .badge")).to_have_text(["Correct"])


@pytest.mark.parametrize(("student", "width"), [("student13", DESKTOP), ("student14", PHONE)])
def test_by_keyboard_alone_through_a_reload(demo, visitor, homework, student, width):
    page = open_first(visitor, demo, homework, student, width)
    keys = page.keyboard

    def tab_to(name, key="Tab"):
        for _ in range(60):
            keys.press(key)
            if page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent").startswith(name):
                return
        pytest.fail(f"Tab never reached {name}")

    tab_to("Just right of the left end")
    keys.type("26000 N")
    tab_to("Add a point")
    keys.press("Enter")
    for text in ("6000 mm", "-34", "12 kN"):
        keys.type(text)
        keys.press("Enter")
    keys.press("ArrowDown")  # from Straight to Constant
    first = page.get_by_role("slider", name="Value at 0 m")
    expect(first).to_have_attribute("aria-valuenow", "26")

    tab_to("Value at 0 m", "Shift+Tab")
    keys.press("Shift+ArrowDown")
    cell = page.locator("#part-c").get_by_label("Just right of the left end")
    assert float(cell.input_value()) < 26
    keys.press("Control+z")
    expect(cell).to_have_value("26000 N")
    expect(page.locator("#part-c")).to_have_class("part edited saved")
    page.evaluate("localStorage.clear()")
    page.reload()
    expect(first).to_have_attribute("aria-valuenow", "26")
    tab_to("Submit answers")
    keys.press("Enter")
    expect(page.locator(".verdict .badge")).to_have_text(["Correct"])
    expect(cell).not_to_be_editable()

    follow(page, "Next problem")
    tab_to("Normal stress of X")
    for index, (sigma, tau) in enumerate(CIRCLE):
        for value in (sigma,) if index in (2, 3) else (sigma, tau):
            keys.type(f"{value:.4g}")
            keys.press("Enter")
    tab_to("Submit answers")
    keys.press("Enter")
    expect(page.locator(".verdict .badge")).to_have_text(["Correct"])
    assert_accessible(page)


def test_a_drawing_that_is_only_begun_need_not_cost_an_attempt(demo, visitor, homework):
    page = open_first(visitor, demo, homework, "student15", DESKTOP)
    hand = Hand(page, "c", touch=False)
    hand.place(0, 5)
    hand.place(2, 5)
    hand.part.get_by_label("Just right of point 1").fill("3 m")
    expect(hand.part.locator(".faults")).to_contain_text("Just right of point 1: ")
    page.locator("#answer-a").fill("1 kN")
    page.evaluate("window.confirm = (question) => ((window.asked = question), false)")
    press(page, "Submit answers")
    expect(page.locator(".verdict .badge")).to_have_text(["Incorrect"])
    assert page.evaluate("asked").startswith("Part (c) does not reach both ends")
    expect(page.locator("#status-c")).to_contain_text("3 attempts left")
    page.reload()
    expect(hand.part.get_by_label("Just right of point 1")).to_have_value("3 m")


def test_a_drag_is_undone_whole_on_a_device_that_is_slow_to_run_timers(demo, visitor, homework):
    page = open_first(visitor, demo, homework, "student16", DESKTOP)
    hand = Hand(page, "c", touch=False)
    cell = hand.part.get_by_label("Just right of the left end")
    cell.fill("5")
    start, halfway, end = (hand.spot(0, value) for value in (5, 0, -5))
    page.evaluate("() => { window.late = []; window.setTimeout = (timer) => late.push(timer); }")
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*halfway)
    page.evaluate("late.splice(0).forEach((timer) => timer())")
    page.mouse.move(*end)
    page.mouse.up()
    expect(cell).to_have_value(re.compile("^-"))
    hand.button("Undo")
    assert cell.input_value() == "5"
