import re
from math import pi

import pytest
from playwright.sync_api import expect

from tests.browser.steps import assert_accessible, follow, press, sign_in
from tests.pdfs import given, papers_in

ROSTER = b"Student ID,Last name,First name\n001,Able,Ann\n002,Baker,Bo\n003,Cable,Cy\n"


def worked(text):
    """By hand, from what is printed, in the units that are printed."""
    vessel, shaft = text.split("Problem 2.")
    hoop = given(vessel, "p", "MPa") * given(vessel, "d", "mm") / (2 * given(vessel, "t", "mm"))
    torque = given(shaft, "P", "kW") * 1000 / (given(shaft, "n", "rpm") * pi / 30)
    d, length, modulus = given(shaft, "d", "mm") / 1000, given(shaft, "L", "m"), given(shaft, "G", "GPa") * 1e9
    twist = 32 * torque * length / (modulus * pi * d**4) * 180 / pi
    return [f"{n:.5g}" for n in (hoop, hoop / 2, hoop / 2, torque, 16 * torque / (pi * d**3) / 1e6, twist)]


def upload(page, content):
    page.get_by_label("File").set_input_files({"name": "sheet.csv", "mimeType": "text/csv", "buffer": content})
    press(page, "Preview")


@pytest.mark.slow
def test_an_exam_is_printed_worked_from_its_text_and_earns_full_marks(demo, visitor):
    page = sign_in(visitor(demo, 360), "instructor")
    page.goto("/courses/new/")
    page.get_by_label("Title").fill("Strength")
    page.locator("main button.primary").click()
    follow(page, "Students")
    course = page.url.removesuffix("students/")
    follow(page, "Import a roster")
    upload(page, ROSTER)
    press(page, "Import")
    page.goto(f"{course}assignments/new/")
    page.get_by_label("Title").fill("Midterm")
    page.locator("main button.primary").click()
    page.wait_for_url("**/build/")
    builder, number = page.url, re.search(r"assignments/(\d+)", page.url)[1]
    for slug in ("pressure-vessels/air-receiver", "torsion/power-shaft"):
        page.goto(f"/bank/problems/{slug}/?assignment={number}")
        page.get_by_role("button", name="Add").click()
    page.goto(builder)
    follow(page, "Paper")
    press(page, "Make the PDFs")
    expect(page.get_by_role("link", name="Keys and solutions")).to_be_visible()
    assert_accessible(page)
    with page.expect_download() as download:
        follow(page, "Papers (PDF)")
    *by_sheet, (last_code, last_text) = papers_in(download.value.path().read_bytes()).items()

    follow(page, "Upload answers")
    rows = ["Paper code,1a,1b,1c,2a,2b,2c", *(",".join([code, *worked(text)]) for code, text in by_sheet)]
    upload(page, "\n".join(rows).encode())
    press(page, "Store and mark")
    expect(page.get_by_text("Marked 4 of 4")).to_be_visible()

    follow(page, "Paper")
    follow(page, "Type the answers in")
    assert_accessible(page)
    expect(page.get_by_label("Paper code")).to_be_focused()
    page.keyboard.type(f"{last_code.lower()}\n")
    expect(page.get_by_label("1a")).to_be_focused()
    page.wait_for_load_state()
    page.keyboard.type("12 kg")
    page.keyboard.press("Tab")
    expect(page.get_by_text("1a cannot be read")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("ArrowUp")
    for answer in worked(last_text):
        page.keyboard.type(answer)
        page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved 6 of 6 answers for Cy Cable")).to_be_visible()
    expect(page.get_by_label("Paper code")).to_be_focused()

    page.goto(builder)
    press(page, "Publish")
    expect(page.get_by_text("Every answer is marked")).to_be_visible()
    follow(page, "Gradebook")
    for name in ("Ann Able", "Bo Baker", "Cy Cable"):
        expect(page.get_by_role("row", name=name)).to_contain_text("6.00")  # a point for each part
