import io

import openpyxl
import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from core import plan_day
from core.planning.request import Request
from core.runs.history import State
from core.runs.job import Outcome, planning_job
from tests.stories import line

from .dashboard import Server, downloaded, finished, press, settle

SECRETS = """
[auth]
redirect_uri = "{url}/oauth2callback"
cookie_secret = "a-long-secret-that-only-this-test-uses"
client_id = "sortplan"
client_secret = "secret"
server_metadata_url = "http://localhost:{port}/.well-known/openid-configuration"

[sortplan]
allowed_users = ["ann@example.com"]
"""


@pytest.fixture
def guarded(tmp_path, monkeypatch):
    """A cold server that needs sign-in, and the address of a run on it."""
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    server = Server(tmp_path / "home")
    run_id = server.history.add(planning_job(line(), Request(period_minutes=60)), "Private day", "")
    server.history.claim(run_id, "")
    server.history.report(
        run_id, "", Outcome(plan_day(line(), "lex1", period_minutes=60).plans), State.FINISHED
    )
    with run_server_in_thread() as provider:
        (server.home / "secrets.toml").write_text(
            SECRETS.format(url=server.url, port=provider.server_port), encoding="utf-8"
        )
        with server:
            yield f"{server.url}/run?id={run_id}"


def sign_in(page, address):
    press(page, "Sign in")
    page.locator("input[name=sub]").fill(address)
    page.get_by_role("button", name="Authorize").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def test_nothing_shows_without_an_allowed_account(guarded, visit):
    page = visit(guarded)
    for path in ("/history", "/centres", "/"):
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        settle(page)
        assert "Private day" not in page.content()
        page.goto(guarded.split("/run")[0] + path)
    sign_in(page, "mallory@example.com")
    page.goto(guarded)
    expect(page.get_by_text("This account may not use Sortplan")).to_be_visible()
    assert "Private day" not in page.content()


def test_an_allowed_user_gets_plans_and_downloads_with_no_public_address(guarded, visit):
    page, addresses = visit(guarded), []
    sign_in(page, "ann@example.com")
    page.on("request", lambda request: addresses.append(request.url))
    page.goto(guarded)
    finished(page)
    assert openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))["Summary"]["D2"].value == 1
    assert [url for url in addresses if url.startswith(guarded.split("run?")[0] + "media/")] == []
