"""Who may use the dashboard. Once there has been a secrets.toml, any doubt shuts the door."""

import ipaddress
import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any

import chardet

from .system.files import write_whole

BEHIND_PROXY = "SORTPLAN_BEHIND_PROXY"
SIGN_IN_REQUIRED = "SORTPLAN_REQUIRE_SIGN_IN"
SECRETS = "secrets.toml"
SECRETS_IN_USE = ".secrets-in-use.toml"
_AS_WINDOWS_SAVES = ("utf-8", "utf-8-sig", "utf-16")  # Notepad may add a mark, and PowerShell writes UTF-16
_SIGN_IN_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_ENTRA_ISSUERS = ("microsoftonline", "sts.windows.net", "ciamlogin.com", "b2clogin.com")


class Access(Enum):
    OPEN = "open"  # this computer only, or a proxy signs people in
    SIGN_IN = "sign in"
    REFUSED = "refused"


@dataclass(frozen=True)
class Door:
    """`fault` says why access is refused. It is for whoever runs the server, not for visitors."""

    access: Access
    fault: str = ""
    secrets: Mapping[str, Any] = field(default_factory=dict, repr=False)
    text: str = field(default="", repr=False)  # of the file that `secrets` came from


def check_door(address: str | None, file: Path) -> Door:
    """Read the secrets `file` afresh. If it is there, this process needs sign-in from then on."""
    try:
        data = file.read_bytes()
        found = chardet.detect(data, include_encodings=_AS_WINDOWS_SAVES, no_match_encoding="utf-8")
        text = data.decode(found["encoding"] or "utf-8")
        secrets = tomllib.loads(text)
    except (OSError, ValueError) as error:
        if isinstance(error, FileNotFoundError | NotADirectoryError) and not file.is_symlink():
            return _without_file(address, file)
        door = Door(Access.REFUSED, f"It cannot be read ({error}).")
    else:
        if missing := missing_settings(secrets):
            door = Door(Access.REFUSED, f"These settings are missing: {', '.join(missing)}.")
        else:
            door = Door(Access.SIGN_IN, "", secrets, text)
    # In the environment, which no visitor can clear and no reloading of modules forgets.
    os.environ[SIGN_IN_REQUIRED] = "1"
    return door


def hand_over(door: Door, copy: Path) -> None:
    """Keep the latest sound secrets where Streamlit reads them, in plain UTF-8, which is all it can read."""
    data = door.text.encode("utf-8")
    if door.access is Access.SIGN_IN and not (copy.exists() and copy.read_bytes() == data):
        write_whole(copy, data, private=True)


def missing_settings(secrets: Mapping[str, Any]) -> list[str]:
    auth = _section(secrets, "auth")
    missing = [f"auth.{key}" for key in _SIGN_IN_KEYS if not (isinstance(auth.get(key), str) and auth[key])]
    return missing + ([] if _allowed_users(secrets) else ["sortplan.allowed_users"])


def is_allowed(user: Mapping[str, Any], secrets: Mapping[str, Any]) -> bool:
    """By an e-mail address that the provider vouches for. `user` has the claims of the ID token."""
    is_listed = _folded(str(user.get("email", ""))) in _allowed_users(secrets)
    return bool(user.get("is_logged_in")) and is_listed and is_vouched_for(user, secrets)


def is_vouched_for(user: Mapping[str, Any], secrets: Mapping[str, Any]) -> bool:
    is_entra = "tid" in user or any(name in str(user.get("iss", "")) for name in _ENTRA_ISSUERS)
    if is_entra or "xms_edov" in user:
        # Entra's `email` may be one that the user chose. This claim says that its domain is verified.
        return _is_true(user.get("xms_edov"))
    if "email_verified" in user:
        return _is_true(user["email_verified"])
    return _section(secrets, "sortplan").get("trust_unverified_emails") is True


def is_loopback(address: str | None) -> bool:
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def _without_file(address: str | None, file: Path) -> Door:
    if (misnamed := file.with_name(f"{file.name}.txt")).exists():
        os.environ[SIGN_IN_REQUIRED] = "1"
        return Door(Access.REFUSED, f"It has been saved as {misnamed.name}, as Notepad does by default.")
    if os.environ.get(SIGN_IN_REQUIRED) == "1":
        return Door(Access.REFUSED, "Sign-in is required, but this file is not there.")
    if is_loopback(address) or os.environ.get(BEHIND_PROXY) == "1":
        return Door(Access.OPEN)
    return Door(
        Access.REFUSED,
        "Serving other computers needs sign-in, or --behind-proxy if a proxy signs people in, "
        "but this file is not there.",
    )


def _is_true(claim: object) -> bool:
    return str(claim).lower() in ("true", "1")


def _folded(address: str) -> str:
    """Only A to Z lose their case: `str.lower` would turn the kelvin sign into someone else's k."""
    return "".join(letter.lower() if letter.isascii() else letter for letter in address)


def _section(secrets: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    section = secrets.get(name)
    return section if isinstance(section, Mapping) else {}


def _allowed_users(secrets: Mapping[str, Any]) -> set[str]:
    users = _section(secrets, "sortplan").get("allowed_users")
    return {_folded(str(user).strip()) for user in users} - {""} if isinstance(users, list) else set()
