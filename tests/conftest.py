import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Numba reads this when it is first imported, which no test module has done yet.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

# A shell makes a background job ignore Ctrl-C, and the commands that we start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

# No deadline: the first example may have to compile a kernel.
settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=100,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def data():
    """The folder of public corpora. Tests that need it are skipped without it."""
    folder = os.environ.get("COSTBUILDER_DATA")
    if not folder:
        pytest.skip("COSTBUILDER_DATA is not set")
    return Path(folder).resolve()


# Not for the whole session: Playwright keeps an event loop running, which others cannot share.
@pytest.fixture(scope="module")
def browser():
    """Headless Chromium, from PATH. Tests that need it are skipped without it."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A fresh Playwright page. An uncaught error in its scripts fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(60_000)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    context.close()
    assert not errors
