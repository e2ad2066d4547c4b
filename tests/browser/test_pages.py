"""The demo's pages, in a browser."""

import re

import pytest
from playwright.sync_api import expect

from bank import catalogue
from tests.browser.steps import assert_accessible, follow, press, sign_in

STRANGER = ["/sign-in/", "/join/", "/join/NOSUCH/"]
STUDENT = [
    "/",
    "/courses/1/",
    "/courses/1/standing/",
    "/assignments/1/",
    "/assignments/2/problems/3/",
    "/assignments/4/problems/8/",
    "/courses/1/practice/",
    "/nothing/",
]
INSTRUCTOR = [
    "/password/",
    "/courses/new/",
    *(f"/courses/1/{page}" for page in ("", "students/", "settings/", "gradebook/", "assignments/new/")),
    *(f"/assignments/3/{page}" for page in ("build/", "settings/", "problems/5/", "students/3/")),
    "/assignments/1/students/3/",
    *(f"/courses/1/{page}" for page in ("categories/", "exports/", "exports/lms/?step=check&assignments=3")),
    "/assignments/6/results/",
    "/bank/?assignment=5",
    "/bank/?q=nothing+at+all",
    "/assignments/3/floors/",
    "/bank/problems/beam-design/timber-beam/",
]
A_TOPIC = [f"/bank/problems/{slug}/" for slug in catalogue.search(topic="beam-design")]


@pytest.mark.parametrize("width", [pytest.param(1280, marks=pytest.mark.slow), 360])
@pytest.mark.parametrize(
    ("who", "paths"),
    [
        ("", STRANGER),
        ("student01", STUDENT),
        ("instructor", INSTRUCTOR),
        pytest.param("instructor", A_TOPIC, marks=pytest.mark.slow),
    ],
)
def test_pages_are_clean_under_axe_and_fit_the_screen(demo, visitor, who, paths, width):
    page = visitor(demo, width)
    if who:
        sign_in(page, who)
    for path in paths:
        assert page.goto(path).status == (404 if path in ("/nothing/", "/join/NOSUCH/") else 200)
        assert_accessible(page)


@pytest.fixture
def bracket(demo, visitor):
    """An unanswered problem with four parts, in a fresh trial."""
    page = sign_in(visitor(demo), "instructor")
    page.goto("/assignments/4/")
    press(page, "Start again")
    follow(page, "Tresca and von Mises")
    return page


def test_by_keyboard_verdicts_arrive_without_a_reload(demo, visitor):
    page = sign_in(visitor(demo), "student01")
    page.goto("/assignments/4/problems/9/")
    x, y, tau = map(float, re.findall(r"= (-?[\d.]+)", page.locator(".statement").text_content().replace("−", "-"))[:3])
    sigma_1 = (x + y) / 2 + ((x - y) ** 2 / 4 + tau**2) ** 0.5
    page.evaluate("window.sameDocument = true")

    page.locator("#answer-a").focus()
    for text in (f"{sigma_1:.1f} MPa", "12", "99"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.type("1.2")  # still typing while the verdicts come

    expect(page.locator(".verdict .badge")).to_have_text(["Correct", "Could not be read", "Incorrect"])
    expect(page.locator("#status-b")).to_contain_text("3 attempts left")
    expect(page.locator("#status-c")).to_contain_text("2 attempts left")
    expect(page.locator("#answer-a")).not_to_be_editable()
    expect(page.locator("#answer-d")).to_have_value("1.2")
    expect(page.locator("#answer-d")).to_be_focused()
    expect(page.locator("#part-d")).to_have_class("part edited")
    assert page.evaluate("window.sameDocument")
    assert_accessible(page)


def test_a_lost_connection_is_reported_and_keeps_the_typing(bracket):
    bracket.locator("#answer-c").fill("99")
    bracket.context.set_offline(True)
    press(bracket, "Submit answers")
    expect(bracket.locator("#refusal")).to_contain_text("may not have arrived")
    bracket.context.set_offline(False)
    press(bracket, "Submit answers")
    expect(bracket.locator("#status-c .badge")).to_have_text("Incorrect")
    expect(bracket.locator("#refusal")).to_be_empty()


def test_answers_can_be_sent_after_signing_in_again(bracket):
    bracket.locator("#answer-c").fill("99")
    bracket.context.clear_cookies()
    press(bracket, "Submit answers")
    expect(bracket.locator("#refusal")).to_contain_text("You are signed out")
    other_tab = bracket.context.new_page()
    other_tab.goto("/")
    sign_in(other_tab, "instructor")
    press(bracket, "Submit answers")
    expect(bracket.locator("#status-c .badge")).to_have_text("Incorrect")


def test_an_old_tab_does_not_undo_a_newer_answer(bracket):
    def send(page, **texts):
        for letter, text in texts.items():
            page.locator(f"#answer-{letter}").fill(text)
        press(page, "Submit answers")
        expect(page.locator(f"#status-{letter}")).to_contain_text(f"Read as {text}")

    send(bracket, c="91")
    old_tab = bracket.context.new_page()
    old_tab.goto(bracket.url)
    send(bracket, c="92")
    send(old_tab, d="93")
    expect(old_tab.locator("#answer-c")).to_have_value("92")
    expect(old_tab.locator("#status-c")).to_contain_text("Read as 92")
    send(old_tab, c="91")  # typed on purpose, it does count
