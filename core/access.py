"""Who may use the dashboard."""

import ipaddress
import os
from collections.abc import Mapping
from enum import Enum
from typing import Any

BEHIND_PROXY = "SORTPLAN_BEHIND_PROXY"
_SIGN_IN_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


class Access(Enum):
    OPEN = "open"  # this computer only, or a proxy signs people in
    SIGN_IN = "sign in"
    REFUSED = "refused"


def access(address: str | None, secrets: Mapping[str, Any]) -> Access:
    """Half-configured sign-in lets nobody in, rather than everybody."""
    if "auth" in secrets or "sortplan" in secrets:
        return Access.REFUSED if missing_settings(secrets) else Access.SIGN_IN
    return Access.OPEN if is_loopback(address) or os.environ.get(BEHIND_PROXY) == "1" else Access.REFUSED


def missing_settings(secrets: Mapping[str, Any]) -> list[str]:
    auth = secrets.get("auth")
    missing = [f"auth.{key}" for key in _SIGN_IN_KEYS if not (isinstance(auth, Mapping) and auth.get(key))]
    return missing + ([] if _allowed_users(secrets) else ["sortplan.allowed_users"])


def is_allowed(user: Mapping[str, Any], secrets: Mapping[str, Any]) -> bool:
    """By e-mail address, unless the provider says that it has not verified it."""
    is_verified = str(user.get("email_verified", True)).lower() == "true"
    address = str(user.get("email", "")).lower()
    return bool(user.get("is_logged_in")) and is_verified and address in _allowed_users(secrets)


def is_loopback(address: str | None) -> bool:
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def _allowed_users(secrets: Mapping[str, Any]) -> set[str]:
    section = secrets.get("sortplan")
    users = section.get("allowed_users") if isinstance(section, Mapping) else None
    return {str(user).strip().lower() for user in users} - {""} if isinstance(users, list | tuple) else set()
