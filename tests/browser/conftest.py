import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from .dashboard import Server

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_NO_GRAPHICS = ["--disable-gpu", "--disable-software-rasterizer"]  # imitating a GPU takes half a core
_LAPTOP = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}
_PATIENCE_MS = int(os.environ.get("SORTPLAN_PATIENCE_MS", 600_000))  # only so that a broken test ends


def _chromium(playwright):
    """An installed one, or else Playwright's own, fetched if need be."""
    names = (os.environ.get("SORTPLAN_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    if installed := next(filter(None, map(shutil.which, names)), None):
        return installed
    if not Path(playwright.chromium.executable_path).exists():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True, timeout=300)
    return playwright.chromium.executable_path


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(
                executable_path=_chromium(playwright), args=_QUIET + _NO_GRAPHICS
            )
        except Exception as error:
            give_up = pytest.fail if os.environ.get("SORTPLAN_REQUIRE_BROWSER") else pytest.skip
            give_up(
                f"No Chromium could be found or fetched; install one, or set SORTPLAN_CHROMIUM. ({error})"
            )
        yield launched
        launched.close()


@pytest.fixture
def visit(browser):
    """Opens an address as a new user, with no cookies."""
    contexts = []

    def open_page(url, **device):
        contexts.append(browser.new_context(**_LAPTOP | device))
        contexts[-1].set_default_timeout(_PATIENCE_MS)
        contexts[-1].add_init_script(path=Path(__file__).with_name("count_runs.js"))
        page = contexts[-1].new_page()
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path / "home") as running:
        yield running
