"""A timed exam with a formula and a choice, through a reload and a lost connection."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, set_exam, sign_in


@pytest.mark.slow
def test_typing_survives_a_reload_a_lost_connection_and_a_dead_browser(demo, visitor):
    teacher = sign_in(visitor(demo), "instructor")
    builder = set_exam(
        teacher, "pressure-vessels/air-receiver", "fatigue/concepts", "deflection/tip-deflection-formula"
    )
    page = sign_in(visitor(demo, 360), "student02")
    page.goto(builder.removesuffix("build/"))
    page.get_by_label("Access code").fill("Girder")
    press(page, "Start")
    expect(page.get_by_role("timer")).to_have_text(re.compile(r"^(59:\d\d|1:00:00) left"))
    statement, first = page.locator(".statement").text_content(), page.url
    p, d, t = (float(re.search(rf"{name} = ([\d.]+)", statement)[1]) for name in "pdt")
    hoop, saving = p * d / (2 * t), page.locator("#saving")

    page.locator("#answer-a").fill(f"{hoop:.2f} N/mm2")
    expect(page.locator("#part-a .preview math")).to_contain_text("N/mm²")
    expect(page.locator("#part-a")).to_have_class("part edited saved")
    page.reload()
    expect(page.locator("#answer-a")).to_have_value(f"{hoop:.2f} N/mm2")

    # The connection is lost, and the page is reloaded before what was typed meanwhile has been saved.
    page.route("**/draft/", lambda route: route.abort())
    page.locator("#answer-b").fill(f"{hoop / 2:.2f} MPa")
    expect(saving).to_contain_text("Not saved")
    page.reload()
    expect(page.locator("#answer-b")).to_have_value(f"{hoop / 2:.2f} MPa")
    assert_accessible(page)
    page.unroute("**/draft/")
    expect(saving).to_have_text("All typing is saved")

    # An answer is sent, another tab sends a wrong one, and the first is typed again here.
    press(page, "Save answers")
    expect(page.locator("#status-a .badge")).to_have_text("Saved")
    other_tab = page.context.new_page()
    other_tab.goto(first)
    other_tab.locator("#answer-a").fill("1 MPa")
    press(other_tab, "Save answers")
    expect(other_tab.locator("#status-a")).to_contain_text("Read as 1 MPa")
    other_tab.close()
    for text in ("2", f"{hoop:.2f} N/mm2"):
        with page.expect_response(lambda response: "part-sigma_h" in (response.request.post_data or "")):
            page.locator("#answer-a").fill(text)

    follow(page, "Next problem")
    page.get_by_role("radio").first.check()
    expect(page.locator("#part-a")).to_have_class("part edited saved")
    page.reload()
    expect(page.get_by_role("radio").first).to_be_checked()
    assert_accessible(page)
    press(page, "Clear")
    expect(page.get_by_role("radio").first).not_to_be_checked()
    expect(saving).to_have_text("All typing is saved")

    follow(page, "Next problem")
    page.locator("#answer-a").fill("2P/3")
    expect(page.locator("#part-a .preview mfrac")).to_be_visible()
    assert_accessible(page)
    page.close()

    press(teacher, "Close now")
    row = teacher.get_by_role("row", name="Ben Bracket Answers marked 1 → 2")
    for _ in range(60):  # the sweep sends the saved typing within a few seconds
        teacher.goto(builder.replace("build/", "log/?all"))
        if row.count():
            break
        teacher.wait_for_timeout(300)
    expect(row).to_be_visible()
    teacher.goto(builder)
    press(teacher, "Release verdicts")  # they would otherwise wait for the demo's student with extra time
    page = sign_in(visitor(demo), "student02")
    page.goto(first)
    expect(page.locator(".verdict .badge")).to_have_text(["Correct", "Correct"])
