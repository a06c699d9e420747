"""`sortplan serve`."""

import os
import runpy
import sys
import tomllib
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..access import BEHIND_PROXY, Access, access, is_loopback, missing_settings
from ..domain.problems import refusal
from ..runs.database import home
from ..samples import ROOT


def run(arguments: Namespace) -> int:
    if arguments.behind_proxy:
        os.environ[BEHIND_PROXY] = "1"
    secrets_file = home() / "secrets.toml"
    secrets = _read_secrets(secrets_file)
    allowed = access(arguments.host, secrets)
    if allowed is Access.REFUSED:
        raise refusal(
            str(secrets_file),
            "Serving other computers needs sign-in, and these settings are missing: "
            f"{', '.join(missing_settings(secrets))}.",
            "Add them (see docs/serving.md), or pass --behind-proxy if a proxy signs people in.",
        )
    flags = [f"--server.address={arguments.host}", f"--secrets.files={secrets_file}"]
    flags.append(f"--server.headless={str(arguments.no_browser or not is_loopback(arguments.host)).lower()}")
    if arguments.port:
        flags.append(f"--server.port={arguments.port}")
    if allowed is Access.OPEN and not arguments.behind_proxy:
        # Keeps out a web page that has had its own name pointed at this computer.
        flags += [f"--server.allowedHosts={host}" for host in {"localhost", "127.0.0.1", arguments.host}]
    # Streamlit is started as a program, so that nothing in core/ depends on it.
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _read_secrets(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError) as error:
        raise refusal(str(path), f"It cannot be read ({error}).", "Mend it, and save it as UTF-8.") from None
