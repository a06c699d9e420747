"""How long a manager waits in the dashboard, with the 55-area sample. It needs Chromium.

python -m benchmarks.dashboard
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Page, sync_playwright

from core import plan_day, read_workbook
from core.samples import SAMPLE_FLOOR

_NO_GRAPHICS = ["--disable-gpu", "--disable-software-rasterizer"]
_PORT, _TO_READ_MS, _PATIENCE_MS = 8599, 6000, 120_000
_VIEWS = (
    *("The people", "Who stands where", "Cards", "Shift sheets"),
    *("Why", "One area", "Delayed mail", "Flows"),
    *("What if", "The day changes", "I edit the plan", "The plan"),
)


@contextmanager
def timed(page: Page, what: str) -> Iterator[None]:
    """Until the page is drawn."""
    began = time.monotonic()
    yield
    page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
    print(f"{what}: {time.monotonic() - began:.1f} s", flush=True)


def open_tab(page: Page, name: str) -> None:
    with timed(page, name):
        page.get_by_role("radio", name=name, exact=True).click()
        page.wait_for_timeout(150)
        page.locator("[data-test-script-state=notRunning]").wait_for()
    page.wait_for_timeout(1000)


def beats(page: Page, cost: float) -> bool:
    """Whether Lex 1 delays nothing, for less."""
    cells = page.locator('tr[data-plan="Lex 1"] td').all_inner_texts()
    return bool(cells) and cells[0] == "0" and float(cells[-7].replace(",", "")) < cost


def measure(page: Page, baseline_cost: float) -> None:
    page.get_by_role("button", name="Try the sample centre").filter(visible=True).click()
    page.get_by_text("Read from").wait_for()
    page.wait_for_timeout(_TO_READ_MS)
    with timed(page, "The first heatmap"):
        with timed(page, "A plan that beats the baseline"):
            page.get_by_role("button", name="Plan the day").click()
            page.wait_for_url("**/run?*")
            while not beats(page, baseline_cost):
                page.wait_for_timeout(200)
        page.locator(".st-key-heatmaps .nsewdrag").first.wait_for()
    page.get_by_role("button", name="Download Excel").wait_for()
    page.get_by_text("We recommend").wait_for()
    with timed(page, "Every plan's moves and risk, once the run has ended"):
        page.get_by_role("cell", name="…").first.wait_for(state="detached")
    for name in _VIEWS:
        open_tab(page, name)
    page.get_by_role("link", name="Centres").click()
    page.get_by_role("button", name="Start from a large sample").filter(visible=True).click()
    page.get_by_text("Nothing needs mending").wait_for()
    open_tab(page, "Mappings")


@contextmanager
def served(home: str) -> Iterator[Page]:
    """The first screen of a dashboard with this data folder."""
    with sync_playwright() as playwright:
        command = [sys.executable, "-m", "core", "serve", "--no-browser", "--port", str(_PORT)]
        server = subprocess.Popen(command, env=os.environ | {"SORTPLAN_HOME": home})
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_NO_GRAPHICS)
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(_PATIENCE_MS)
            page.wait_for_timeout(_TO_READ_MS)  # for the server to start
            page.goto(f"http://127.0.0.1:{_PORT}")
            page.get_by_role("button", name="Plan the day").wait_for()
            yield page
        finally:
            server.kill()


def main() -> None:
    baseline = plan_day(read_workbook(SAMPLE_FLOOR), "ukmc").plans[0]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, served(home) as page:
        measure(page, baseline.cost or 0)


if __name__ == "__main__":
    main()
