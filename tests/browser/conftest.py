import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import processes
from tests.demo import demo_data

# The headless shell is the same engine without a window's trappings, and opens a page at half the cost.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"


# Not for the whole run: while Playwright's event loop is up, Django refuses to use its database.
@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, (os.environ.get("CHROMIUM", NAMES[0]), *NAMES, MAC))), None)
    if not program:
        pytest.skip(
            "Chromium is not installed. Get it with: sudo apt-get install chromium (or set CHROMIUM to its path)"
        )
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


@pytest.fixture
def visitor(browser):
    """Opens a page for one more person. No page may raise a script error or break the content policy."""
    contexts, faults = [], []

    def open_page(url, width=1280, touch=False):
        contexts.append(browser.new_context(base_url=url, viewport={"width": width, "height": 800}, has_touch=touch))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="package")
def demo(browser, tmp_path_factory):
    with processes.strict_site(processes.environment(demo_data(tmp_path_factory)), "demo") as (url, _):
        yield url
