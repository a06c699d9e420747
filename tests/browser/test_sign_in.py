import io

import openpyxl
import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

from core import plan_day
from core.planning.request import Request
from core.runs.job import planning_job
from core.system.processes import identity
from tests.finished_runs import keep_finished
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
ACCOUNTS = [
    User(sub="ann", claims={"email": "ann@example.com", "email_verified": True}),
    User(sub="stranger", claims={"email": "stranger@example.com", "email_verified": True}),
    User(sub="pretender", claims={"email": "ann@example.com"}),
]
SHUT = "cannot be used here until sign-in is set up"


@pytest.fixture
def guarded(tmp_path, monkeypatch):
    """A cold server that needs sign-in, and the address of a run on it. Notepad saved its secrets."""
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    server = Server(tmp_path / "home")
    job = planning_job(line(), Request(period_minutes=60))
    run_id = keep_finished(
        server.history, job, plan_day(line(), "lex1", period_minutes=60).plans, "Private day"
    )
    with run_server_in_thread(user_claims=ACCOUNTS) as provider:
        (server.home / "secrets.toml").write_text(
            SECRETS.format(url=server.url, port=provider.server_port), encoding="utf-8-sig"
        )
        with server:
            yield f"{server.url}/run?id={run_id}"


def sign_in(page, account):
    press(page, "Sign in")
    page.locator("input[name=sub]").fill(account)
    page.get_by_role("button", name="Authorize", exact=True).click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def test_nothing_shows_without_an_allowed_account(guarded, visit):
    page, site = visit("about:blank"), guarded.split("/run")[0]
    for address in (guarded, f"{site}/history", f"{site}/centres", site):
        page.goto(address)
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        settle(page)
        assert page.get_by_test_id("stMain").inner_text().split() == ["Sortplan", "Sign", "in"]
    for account, why in (("stranger", "to add you"), ("pretender", "did not confirm its e-mail address")):
        page = visit(guarded)
        sign_in(page, account)
        page.goto(guarded)
        expect(page.get_by_text(why)).to_be_visible()
        settle(page)
        assert "Private day" not in page.content()


def test_spoiling_the_secrets_shuts_the_door_until_they_are_mended(guarded, visit, tmp_path):
    file = tmp_path / "home" / "secrets.toml"
    sound = file.read_bytes()
    for spoilt in (sound.replace(b"[auth]", b"[auth"), b"", None):
        if spoilt is None:
            file.unlink()
        else:
            file.write_bytes(spoilt)
        page = visit(guarded)
        expect(page.get_by_text(SHUT)).to_be_visible()
        settle(page)
        assert "Private day" not in page.content()
    file.write_bytes(sound)
    page.reload()
    sign_in(page, "ann")
    page.goto(guarded)
    expect(page.get_by_text("Private day")).to_be_visible()


def test_a_secrets_file_that_appears_shuts_out_a_page_that_is_open(server, visit):
    run_id = server.history.add(planning_job(line(), Request(period_minutes=60)), "Private day", "")
    server.history.claim(run_id, identity())  # so it stays under way, and its page only refreshes
    page = visit(f"{server.url}/run?id={run_id}")
    expect(page.get_by_text("Private day")).to_be_visible()
    settle(page)
    (server.home / "secrets.toml").touch()
    expect(page.get_by_text(SHUT)).to_be_visible()
    expect(page.get_by_text("Private day")).to_have_count(0)


def test_an_allowed_user_gets_plans_and_downloads_with_no_public_address(guarded, visit):
    page, addresses = visit(guarded), []
    sign_in(page, "ann")
    page.on("request", lambda request: addresses.append(request.url))
    page.goto(guarded)
    finished(page)
    assert openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download Excel")))["Summary"]["E2"].value == 1
    assert [url for url in addresses if url.startswith(guarded.split("run?")[0] + "media/")] == []
