import tomllib

import pytest

from core.access import Access, check_door, hand_over, is_allowed
from core.cli.main import main
from core.runs.database import home

SOUND = """
[auth]
redirect_uri = "x"
cookie_secret = "x"
client_id = "x"
client_secret = "é"
server_metadata_url = "x"

[sortplan]
allowed_users = ["Kay@example.com"]
"""
SECRETS = tomllib.loads(SOUND)
TRUSTING = tomllib.loads(SOUND + "trust_unverified_emails = true")
KAY = {"is_logged_in": True, "email": "kay@Example.com"}
ENTRA = {"iss": "https://login.microsoftonline.com/a-tenant/v2.0", "tid": "a-tenant"}
SPOILT = {
    "empty": b"",
    "only a mark": b"\xef\xbb\xbf",
    "a typo": SOUND.replace("[auth]", "[auth").encode(),
    "misspelt sections": SOUND.replace("[auth]", "[Auth]").replace("[sortplan]", "[Sortplan]").encode(),
    "nobody listed": SOUND.replace('["Kay@example.com"]', "[]").encode(),
    "no list": SOUND.replace('["Kay@example.com"]', '"Kay@example.com"').encode(),
    "a code page": SOUND.encode("cp1252"),
}


@pytest.fixture
def file():
    home().mkdir()
    return home() / "secrets.toml"


@pytest.mark.parametrize(
    ("address", "expected"), [("127.0.0.1", Access.OPEN), (None, Access.REFUSED), ("0.0.0.0", Access.REFUSED)]
)
def test_with_no_secrets_only_this_computer_gets_in(file, address, expected):
    assert check_door(address, file).access is expected


def test_a_proxy_may_do_the_signing_in(file, monkeypatch):
    monkeypatch.setenv("SORTPLAN_BEHIND_PROXY", "1")
    assert check_door("0.0.0.0", file).access is Access.OPEN
    file.touch()
    assert check_door("0.0.0.0", file).access is Access.REFUSED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_secrets_are_read_as_windows_saves_them(file, tmp_path, encoding):
    file.write_text(SOUND, encoding=encoding, newline="\r\n")
    door = check_door("127.0.0.1", file)
    hand_over(door, tmp_path / "copy.toml")
    assert (door.access, door.secrets) == (Access.SIGN_IN, SECRETS)
    assert tomllib.loads((tmp_path / "copy.toml").read_text(encoding="utf-8")) == SECRETS


@pytest.mark.parametrize("data", SPOILT.values(), ids=SPOILT)
def test_spoilt_secrets_let_nobody_in_and_nor_does_deleting_them(file, data, capsys):
    file.write_bytes(data)
    assert check_door("127.0.0.1", file).access is Access.REFUSED
    assert main(["serve"]) == 2
    assert str(file) in capsys.readouterr().err
    file.unlink()
    assert check_door("127.0.0.1", file).access is Access.REFUSED


def test_secrets_that_were_once_there_are_needed_from_then_on(file):
    file.write_text(SOUND, encoding="utf-8")
    assert check_door("127.0.0.1", file).access is Access.SIGN_IN
    file.unlink()
    assert check_door("127.0.0.1", file).access is Access.REFUSED


def test_a_folder_of_that_name_lets_nobody_in(file):
    file.mkdir()
    assert check_door("127.0.0.1", file).access is Access.REFUSED


def test_secrets_that_notepad_named_as_text_let_nobody_in(file):
    file.with_name("secrets.toml.txt").write_text(SOUND, encoding="utf-8")
    door = check_door("127.0.0.1", file)
    assert (door.access, "secrets.toml.txt" in door.fault) == (Access.REFUSED, True)


@pytest.mark.parametrize(
    ("claims", "secrets", "expected"),
    [
        ({"email_verified": True}, SECRETS, True),
        ({"email_verified": "true"}, SECRETS, True),
        ({"email_verified": "false"}, SECRETS, False),
        ({"email_verified": False}, TRUSTING, False),
        ({}, SECRETS, False),
        ({}, TRUSTING, True),
        (ENTRA, SECRETS, False),
        (ENTRA, TRUSTING, False),
        (ENTRA | {"xms_edov": True}, SECRETS, True),
        (ENTRA | {"xms_edov": "1"}, SECRETS, True),
        (ENTRA | {"xms_edov": False, "email_verified": True}, TRUSTING, False),
        ({"email_verified": True, "is_logged_in": False}, SECRETS, False),
        ({"email_verified": True, "email": "mckay@example.com"}, SECRETS, False),
        ({"email_verified": True, "email": "\N{KELVIN SIGN}ay@example.com"}, SECRETS, False),
    ],
)
def test_only_listed_addresses_that_are_vouched_for_get_in(claims, secrets, expected):
    assert is_allowed(KAY | claims, secrets) is expected
