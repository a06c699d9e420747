"""`sortplan serve`."""

import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from argparse import Namespace
from contextlib import suppress

from ..access import BEHIND_PROXY, SECRETS, SECRETS_IN_USE, Access, check_door, hand_over, is_loopback
from ..domain.problems import refusal
from ..runs.database import home
from ..samples import ROOT
from .console import say

_USUAL_PORTS = range(8501, 8601)
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # and where this computer then finds itself
_POLL_SECONDS = 0.1


def run(arguments: Namespace) -> int:
    if arguments.behind_proxy:
        os.environ[BEHIND_PROXY] = "1"
    access = _set_up_sign_in(arguments.host)
    port = _free_port(arguments.host, arguments.port)
    flags = [
        f"--server.address={arguments.host}",
        f"--server.port={port}",
        f"--secrets.files={home() / SECRETS_IN_USE}",
        # Otherwise Streamlit takes its user for a developer, and draws its own offers over our buttons.
        "--server.headless=true",
    ]
    if access is Access.OPEN and not arguments.behind_proxy:
        # Keeps out a web page that has had its own name pointed at this computer.
        flags += [f"--server.allowedHosts={host}" for host in {"localhost", "127.0.0.1", arguments.host}]
    opens_browser = is_loopback(arguments.host) and not arguments.no_browser
    threading.Thread(target=_announce, args=(arguments.host, port, opens_browser), daemon=True).start()
    # Streamlit is started as a program, so that nothing in core/ depends on it.
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _set_up_sign_in(host: str) -> Access:
    file, copy = home() / SECRETS, home() / SECRETS_IN_USE
    door = check_door(host, file)
    if door.access is Access.REFUSED:
        raise refusal(str(file), door.fault, "Mend it as docs/serving.md shows, and start Sortplan again.")
    if door.access is Access.OPEN:
        with suppress(OSError):
            copy.unlink()
    try:
        hand_over(door, copy)
    except OSError as error:
        remedy = "Check that you may write to this folder."
        raise refusal(str(copy), f"It cannot be saved ({error.strerror}).", remedy) from None
    return door.access


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except OSError as error:
            reason = error.strerror
    raise refusal(
        f"{host}, port {port}",
        f"Sortplan cannot listen here ({reason}).",
        "If it is running already, use that one. Or choose another --port or --host.",
    )


def _announce(host: str, port: int, opens_browser: bool) -> None:
    """Once the server answers."""
    host = _EVERY_ADDRESS.get(host, host)
    while not _answers(host, port):
        time.sleep(_POLL_SECONDS)
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    say(f"Sortplan is at {url}")
    say("Keep this window open while you use it. To stop, close the window or press Ctrl+C.")
    sys.stdout.flush()
    if opens_browser:
        webbrowser.open(url)


def _answers(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port)).close()
    except OSError:
        return False
    return True
