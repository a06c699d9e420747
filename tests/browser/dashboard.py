"""A real server, and the steps that a manager takes."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError as PageTimeout
from playwright.sync_api import expect

from core.runs.database import Database
from core.runs.history import History
from tests.stories import SAMPLES
from tests.waiting import eventually, free_port, is_gone, is_listening

_MOST_OPENINGS, _MOST_IGNORED_MS = 10, 5000
_ASKED_ONCE_DRAWN = """() => new Promise(done =>
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(() => done(sortplanRuns.asked)))))"""


class Server:
    """Started as for a manager, so it opens a browser: one that only notes the address in `opened`."""

    def __init__(self, home, command=(sys.executable, "-m", "core"), folder=SAMPLES.parent):
        self.home, self.command, self.folder, self.port = home, command, folder, free_port()
        self.url, self.history = f"http://127.0.0.1:{self.port}", History(Database(home))
        self.opened = home.with_name("opened.txt")

    def __enter__(self):
        environment = os.environ | {"SORTPLAN_HOME": str(self.home), "BROWSER": str(self._browser())}
        self.process = subprocess.Popen(
            [*self.command, "serve", "--port", str(self.port)], cwd=self.folder, env=environment
        )
        eventually(lambda: is_listening(self.port) or self.process.poll() is not None)
        assert self.process.poll() is None, "the server did not start"
        return self

    def _browser(self):
        if os.name == "nt":
            script, text = self.home.with_name("browser.cmd"), f'@>"{self.opened}" echo %1\n'
        else:
            script, text = self.home.with_name("browser.sh"), f'#!/bin/sh\necho "$1" >"{self.opened}"\n'
        script.write_text(text, encoding="utf-8")
        script.chmod(0o755)
        return script

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        """Its children must end by themselves."""
        children = self.children()
        self.process.kill()
        self.process.wait()
        eventually(lambda: all(map(is_gone, children)))

    def children(self, module=""):
        with suppress(psutil.Error):
            return [
                c
                for c in psutil.Process(self.process.pid).children(recursive=True)
                if module in " ".join(c.cmdline())
            ]
        return []


class ServerWithAClock(Server):
    """Its clock stands still, at the time that was last set."""

    def __init__(self, home, clock):
        super().__init__(home, (sys.executable, "-m", "tests.browser.with_a_set_clock"))
        self.set_clock(clock)

    def set_clock(self, clock):
        self.home.with_name("clock.new").write_text(str(clock), "ascii")
        self.home.with_name("clock.new").replace(self.home.with_name("clock.txt"))


def upload(page, name, data, box=0):
    page.locator("input[type=file]").nth(box).set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    )


def press(page, name):
    ours = page.locator("button:not([kind=header])")  # Streamlit's header has a Stop of its own
    page.get_by_role("button", name=name).and_(ours).filter(visible=True).click()


def view(page, *names):
    for name in names:
        page.get_by_role("radio", name=re.compile(f"^{name}( error icon)?$")).click()
        settle(page)


def choose(page, label, option):
    """A list closes when the page scrolls or is drawn again, so it may have to be opened more than once."""
    box = page.get_by_role("combobox", name=label)
    for _ in range(_MOST_OPENINGS):
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        settle(page)
        box.click()
        with suppress(PageTimeout):
            page.get_by_role("option", name=option).first.click(timeout=5000)
            return
        page.keyboard.press("Escape")
    raise AssertionError(f"{label} does not offer {option}")


def fill(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Tab")
    settle(page)


def cell(page, column, row):
    """In a grid to type in. Its rows are numbered from 2, as in a workbook."""
    return page.get_by_label(f"{column}, row {row}", exact=True)


def type_rows(page, column, row, *rows):
    """By keyboard from that cell on, with Tab between the cells and Enter after each row."""
    cell(page, column, row).focus()
    for cells in rows:
        for number, text in enumerate(cells, start=1):
            page.keyboard.type(text)
            page.keyboard.press("Tab" if number < len(cells) else "Enter")
    settle(page)


def expect_row(page, table, row, texts):
    heading = page.get_by_role("rowheader", name=str(row), exact=True)
    boxes = page.get_by_role("table", name=table).locator("tr", has=heading).locator("input")
    for number, text in enumerate(texts):
        expect(boxes.nth(number)).to_have_value(text)


def settle(page):
    """Until Streamlit has answered all that the page has asked of it. It ignores a fragment that has gone."""
    page.wait_for_function("window.sortplanRuns?.asked")
    asked = page.wait_for_function(_ASKED_ONCE_DRAWN).json_value()
    with suppress(PageTimeout):
        page.wait_for_function(f"sortplanRuns.answered >= {asked}", timeout=_MOST_IGNORED_MS)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def set_options(page, seconds, period=None, balanced=False, protected=False):
    """Balanced is slow to prove, so it and the protected plan are left out unless they are wanted."""
    settle(page)
    page.get_by_text("More options").click()
    settle(page)
    if period:
        choose(page, "Period", f"{period} minutes")
    fill(page, "Time limit (seconds)", str(seconds))
    if not balanced:
        page.get_by_text("(Balanced)").click()
        settle(page)
    if not protected:
        page.get_by_text("(Protected)").click()
        settle(page)


def start_planning(page, path, seconds, period=None, balanced=False, protected=False):
    """Returns the run's id."""
    upload(page, path.name, path.read_bytes())
    expect(page.get_by_text(f"Read from {path.name}")).to_be_visible()
    set_options(page, seconds, period, balanced, protected)
    press(page, "Plan the day")
    page.wait_for_url(re.compile(r"/run\?id="))
    return re.search(r"id=(\w+)", page.url)[1]


def row_of(page, name):
    return page.locator(f'tr[data-plans*="|{name}|"]')


def figures(page, name):
    """A plan's delayed items, people and changes, as shown."""
    read = """row => [...row.closest("table").rows[0].cells]
                     .map((heading, i) => [heading.textContent, row.cells[i].textContent])"""
    cells = dict(row_of(page, name).evaluate(read))
    return [int(re.sub(r"\D", "", cells[heading])) for heading in ("Delayed items", "People", "Changes")]


def finished(page):
    expect(page.get_by_role("button", name="Download Excel")).to_be_visible()
    settle(page)


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path().read_bytes()


def no_faults(page):
    settle(page)
    expect(page.get_by_test_id("stException")).to_have_count(0, timeout=500)


def faults_of_access(page):
    no_faults(page)
    page.mouse.move(0, 0)
    rules = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
    found = Axe().run(page, options=rules).response["violations"]
    return [
        (page.url, rule["id"], node["html"][:200], node["failureSummary"][-200:])
        for rule in found
        for node in rule["nodes"]
    ]
