"""The tutorial's problem, written with the forms alone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.editor import fill, group
from tests.browser.steps import assert_accessible, follow, press, sign_in


@pytest.mark.slow
def test_an_instructor_writes_a_beam_problem_in_forms_and_a_student_answers_it(demo, visitor):
    page = sign_in(visitor(demo, 1400), "instructor")
    page.goto("/courses/1/assignments/new/")
    page.get_by_label("Title").fill("Floor beams")
    page.locator("main button.primary").click()
    page.get_by_role("navigation", name="Course").get_by_role("link", name="Problems").click()
    follow(page, "Write a problem")
    press(page, "Beam")

    press(page, "Add given")
    given = group(page, "Givens").get_by_role("group").last
    fill(given, {"Name": "w", "Value, SI": "4..12 kN/m", "Value, US": "0.3..0.8 step 0.05 kip/ft"})
    expect(given).to_contain_text("is not a range")
    fill(given, {"Value, SI": "4..12 step 0.5 kN/m"})
    for old, new in (("L", "span"), ("span", "L")):
        fill(group(page, old), {"Name": new})
        page.keyboard.press("Tab")
        expect(page.get_by_label("Length", exact=True)).to_have_value(new)
    press(page, "Remove Load 1")
    press(page, "Undo")
    statement = "A floor beam of span {{ L }} carries {{ P }} at midspan and {{ w }} all along."
    fill(page, {"Title": "Floor beam", "Statement": statement})
    page.get_by_label("Kind of load to add").select_option("distributed")
    press(page, "Add load")
    fill(group(page, "Load 2"), {"From": "0", "To": "L", "Value": "w"})
    fill(group(page, "Step 2"), {"Formula": "R * L / 2 - w * LL^2 / 8"})
    expect(group(page, "Step 2")).to_contain_text('unknown name "LL" (did you mean "L"?)')
    fill(group(page, "Step 2"), {"Formula": "R * L / 2 - w * L^2 / 8"})
    page.get_by_text("Pin givens").click()
    fill(page, {"Pin L": "6 m", "Pin P": "40 kN", "Pin w": "10 kN/m", "Try an answer to part (b)": "105 kN m"})
    expect(page.locator("#variant .badge")).to_have_text("Correct")
    expect(page.get_by_label("Try an answer to part (b)")).to_be_focused()
    assert_accessible(page)
    press(page, "Check and publish")

    expect(page.get_by_text("Revision 1 passed the check")).to_be_visible()
    page.get_by_label("Assignment").select_option(label="Floor beams (draft)")
    press(page, "Add to this assignment")
    press(page, "Publish")
    expect(page.locator("h1 .badge")).to_have_text("Open")

    student = sign_in(visitor(demo), "student01")
    student.goto("/courses/1/")
    follow(student, "Floor beams")
    student.get_by_role("link", name=re.compile(r"Floor beam$")).click()
    L, P, w = map(float, re.findall(r"\d[\d.]*", student.locator(".statement").inner_text()))
    student.locator("#answer-a").fill(f"{P / 2 + w * L / 2:.4g} kN")
    student.locator("#answer-b").fill(f"{P * L / 4 + w * L**2 / 8:.4g} kN m")
    student.keyboard.press("Enter")
    expect(student.locator(".part .badge")).to_have_text(["Correct", "Correct"])
