"""Typing in an exam that has not reached the server, cannot be read, or was done on two devices."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, set_exam, sign_in

SAVED = "All typing is saved"
BUILDERS = []


@pytest.fixture
def sit(demo, visitor):
    """Opens the first problem of one exam, on a device of its own."""
    if not BUILDERS:
        slugs = ("pressure-vessels/air-receiver", "pressure-vessels/welded-sphere")
        BUILDERS.append(set_exam(sign_in(visitor(demo), "instructor"), *slugs))

    def open_exam(username, width=1280):
        page = sign_in(visitor(demo, width), username)
        page.goto(BUILDERS[0].removesuffix("build/"))
        if page.get_by_label("Access code").count():
            page.get_by_label("Access code").fill("girder")
            press(page, "Start")
        else:
            follow(page, "1. Stresses in an air receiver")
        expect(page.locator("#saving")).to_have_text(SAVED)
        return page

    return open_exam


def go_offline(page):
    """Pages still load, as they do when a connection comes and goes."""
    page.context.route("**/draft/", lambda route: route.abort())


def reconnect(page):
    page.context.unroute("**/draft/")
    page.evaluate("dispatchEvent(new Event('online'))")


def test_any_page_of_the_exam_sends_what_is_unsaved_and_handing_in_waits_for_it(sit, visitor, demo):
    page = sit("student03")
    first, idle = page.url, page.context.new_page()
    idle.goto(first)
    go_offline(page)
    page.locator("#answer-a").fill("77 MPa")
    expect(page.locator("#saving")).to_contain_text("Not saved")
    idle.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(idle.locator("#saving")).to_contain_text("Not saved")
    idle.close()
    follow(page, "Next problem")
    expect(page.locator("#saving")).to_contain_text("Not saved")
    reconnect(page)
    expect(page.locator("#saving")).to_have_text(SAVED)
    assert 'value="77 MPa"' in page.request.get(first).text()

    page.locator("#answer-a").fill("58.1")
    expect(page.locator("#notes-a .unread")).to_be_visible()
    page.reload()
    expect(page.locator("#notes-a .unread")).to_be_visible()
    go_offline(page)
    page.locator("#answer-b").fill("5 mm")
    follow(page, "Back to the overview")
    expect(page.locator("#answer-warnings")).to_contain_text("Problem 2 (a) cannot be read")
    press(page, "Hand in")
    expect(page.locator("#unsaved")).to_contain_text("Problem 2 (b): 5 mm")
    expect(page.get_by_role("button", name="Hand in without that typing")).to_be_visible()
    assert_accessible(page)
    with page.expect_navigation():
        reconnect(page)
    expect(page.locator("#unsaved")).to_be_hidden()
    assert 'value="5 mm"' in page.request.get(page.get_by_role("link", name="2. ").get_attribute("href")).text()
    press(page, "Hand in")
    expect(page.get_by_text("Your exam has ended")).to_be_visible()


def test_older_typing_gives_way_and_the_student_chooses(sit):
    phone, laptop = sit("student04", 360), sit("student04")
    go_offline(phone)
    phone.locator("#answer-a").fill("11 MPa")
    expect(phone.locator("#saving")).to_contain_text("Not saved")
    laptop.locator("#answer-a").fill("99 MPa")
    press(laptop, "Save answers")
    expect(laptop.locator("#status-a")).to_contain_text("Read as 99 MPa")
    reconnect(phone)
    expect(phone.locator("#answer-a")).to_have_value("99 MPa")
    expect(phone.locator("#notes-a")).to_contain_text("this older one does not count: 11 MPa")
    assert_accessible(phone)

    press(phone, "Use this one instead")
    expect(phone.locator("#part-a")).to_have_class("part edited saved")
    press(laptop, "Save answers")  # from a page that still shows 99
    expect(laptop.locator("#answer-a")).to_have_value("11 MPa")
    phone.reload()
    expect(phone.locator("#answer-a")).to_have_value("11 MPa")
    expect(phone.locator("[data-other]")).to_have_count(0)
