import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        chromium = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, live_server, starter):
    """Opens a page on the live site, at 360 px unless told otherwise. A script error fails the test."""
    contexts, script_errors = [], []

    def open_one(**options):
        contexts.append(browser.new_context(**{"viewport": PHONE, "base_url": live_server.url, **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: script_errors.append(str(error)))
        return page

    yield open_one
    for context in contexts:
        context.close()
    assert not script_errors


@pytest.fixture
def page(open_page):
    return open_page()
