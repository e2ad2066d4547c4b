"""What the editor does to a field that has the focus."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.editor import fill, group
from tests.browser.steps import press, sign_in


@pytest.fixture
def page(demo, visitor):
    page = sign_in(visitor(demo, 1400), "instructor")
    page.goto("/courses/1/problems/new/")
    press(page, "Beam")
    return page


@contextmanager
def slow_reply(page):
    """Holds back the first request made inside it, until it ends."""
    page.evaluate("""() => {
        const [send, held] = [fetch, new Promise((resolve) => (window.release = resolve))];
        window.fetch = (...request) => ((window.fetch = send), held.then(() => send(...request)));
    }""")
    yield
    page.evaluate("release()")


def saved_text(page):
    expect(page.locator("#saved")).to_have_text("Draft saved")
    page.reload()
    return page.locator("[name=text]").input_value()


def test_a_rewritten_field_keeps_the_focus_and_all_that_is_typed(page):
    keys, statement = page.keyboard, page.get_by_label("Statement")
    statement.fill("It carries {{ P }}.")
    press(page, "Save")
    with slow_reply(page):
        fill(group(page, "P"), {"Name": "Force"})
        statement.click()
    expect(statement).to_have_value("It carries {{ Force }}.")
    keys.type(" One.")
    with slow_reply(page):
        fill(group(page, "Force"), {"Name": "F"})
        statement.click()
        keys.type(" Two.")
    expect(statement).to_have_value("It carries {{ F }}. One. Two.")

    # A formula that is half typed takes the new name once it is left.
    place = group(page, "Load 1").get_by_label("At", exact=True)
    with slow_reply(page):
        fill(group(page, "L"), {"Name": "span"})
        place.click()
        keys.type(" + ")
    expect(page.locator("#fault")).to_contain_text("unfinished")
    keys.type("L / 8")
    statement.click()
    expect(place).to_have_value("span / 2 + span / 8")

    first, second = (group(page, f"Step {n}").get_by_label("Ask the student for") for n in (1, 2))
    for button, before, after, typed in (
        ("Move Step 2 up", second, first, "a"),
        ("Remove Step 1", second, first, "b"),
        ("Undo", first, second, "c"),
    ):
        with slow_reply(page):
            press(page, button)
            before.click()
            keys.press("End")
            keys.type(f" {typed}")
        expect(after).to_be_focused()
        if button != "Remove Step 1":  # typing after the reply would end the offer to undo
            keys.type(typed)
    text = saved_text(page)
    assert "It carries {{ F }}. One. Two." in text
    assert text.index('bending moment aa"') < text.index('upward positive b cc"')


def test_a_tolerance_is_said_back_as_it_is_typed_and_a_wide_one_is_warned_of(page):
    step = group(page, "Step 2")
    step.get_by_text("More", exact=True).click()
    fill(step, {"Tolerance": "30", "Ask the student for": "Moment, with sagging positive"})
    expect(step).to_contain_text("Read as 30%.")
    warnings = ["as if it had a sign", "tolerance is 30% of the key"]
    expect(page.locator("#variant .notice")).to_contain_text(warnings)
    assert 'tolerance = "30%"' in saved_text(page)
    press(page, "Check and publish")
    expect(page.get_by_text("Revision 1 passed the check")).to_be_visible()
    expect(page.locator(".notice.warning")).to_contain_text(warnings)
