from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, sign_in


def test_a_student_practises_on_a_phone(demo, visitor):
    page = sign_in(visitor(demo, 360), "student01")
    page.goto("/courses/1/")
    follow(page, "Practice")
    follow(page, "Buckling")
    while not page.locator("#answer-a").count():  # it opens with a choice
        follow(page, "Another problem")
    page.locator("#answer-a").fill("12 bananas")
    expect(page.locator("#part-a .preview")).to_contain_text("bananas")
    page.keyboard.press("Enter")
    expect(page.locator("#status-a .badge")).to_have_text("Could not be read")
    expect(page.locator("#solution")).to_be_empty()
    press(page, "Show the solution")
    expect(page.get_by_role("heading", name="Worked solution")).to_be_in_viewport()
    expect(page.locator("#answer-a")).to_have_value("12 bananas")
    assert_accessible(page)
