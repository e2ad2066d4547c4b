from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, sign_in
from tests.courses.sheets import ROSTERS


def test_a_roster_is_previewed_mapped_and_imported(demo, visitor):
    page = sign_in(visitor(demo, 360), "instructor")
    page.goto("/courses/new/")  # other tests count the demo course's students
    page.get_by_label("Title").fill("Statics")
    page.locator("main button.primary").click()
    follow(page, "Students")
    follow(page, "Import a roster")
    page.get_by_label("File").set_input_files(ROSTERS / "canvas.csv")
    press(page, "Preview")
    expect(page.get_by_text("5 to add")).to_be_visible()
    expect(page.get_by_role("row", name="test student")).to_be_visible()
    page.get_by_text("Columns and encoding").click()
    page.get_by_label("Section", exact=True).select_option("None")
    press(page, "Read it again")
    expect(page.get_by_role("cell", name="Section 01", exact=True)).to_have_count(0)
    assert_accessible(page)
    page.get_by_label("Leave out Student One").check()
    press(page, "Import")
    expect(page.get_by_text("The roster is imported: 4 added.")).to_be_visible()
    expect(page.get_by_role("row", name="Étudiante Zoé Deux-Müller edeux 0001002 No account yet")).to_be_visible()
