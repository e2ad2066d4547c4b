"""What people do on the pages."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state("domcontentloaded")  # by which a new page's scripts have run


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state("domcontentloaded")


def sign_in(page, username, password="kingpost-demo"):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")
    expect(page.get_by_role("heading", name="Your courses")).to_be_visible()
    return page


def assert_accessible(page):
    page.wait_for_load_state()
    page.evaluate("document.fonts.ready")
    results = Axe().run(page)
    assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{page.url} scrolls sideways"


def set_exam(page, *slugs):
    page.goto("/courses/1/assignments/new/?exam")
    page.get_by_label("Title").fill("Midterm")
    page.get_by_label("Access code").fill("girder")
    press(page, "Create and choose problems")
    builder = page.url
    for slug in slugs:
        page.goto(f"/bank/problems/{slug}/?assignment={builder.split('/')[-3]}")
        press(page, "Add to this assignment")
    page.goto(builder)
    press(page, "Publish")
    return builder
