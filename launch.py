"""Set Sortplan up in .venv when that is needed, and start it.

    python launch.py            the dashboard
    python launch.py plan ...   any other command of `sortplan`
    python launch.py --test     lint, types and tests
    python launch.py --test ... only pytest, with those arguments, such as --quick

It needs only the standard library, and runs on a Python that is too old for long enough to say so.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
RECORD = VENV / "sortplan-set-up.json"  # written last, so a set-up that was cut short has none
TO_RUN, TO_TEST = ("requirements.txt",), ("requirements.txt", "requirements-dev.txt")
PYTEST = ("-m", "pytest", "--numprocesses", "auto", "--dist", "worksteal")
CHECKS = (
    ("-m", "ruff", "check", "."),
    ("-m", "ruff", "format", "--check", "."),
    ("-m", "mypy"),
    ("-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"),
    (*PYTEST, "--cov"),
)
LONGEST_SET_UP_SECONDS = 3600
CANNOT_START, INTERRUPTED = 1, 130


class SetUpError(Exception):
    """Says what went wrong, and how to mend it."""


def main(arguments: list[str]) -> int:
    is_test = arguments[:1] == ["--test"]
    try:
        check_python()
        with one_at_a_time():
            set_up(TO_TEST if is_test else TO_RUN)
    except SetUpError as error:
        tell(f"Problem: {error}")
        return CANNOT_START
    except (OSError, sqlite3.Error) as error:
        tell(
            f"Problem: Sortplan cannot be set up in {ROOT} ({error}). Close any other Sortplan window, "
            "and check that the disk has space and that you may write to this folder."
        )
        return CANNOT_START
    except KeyboardInterrupt:
        return INTERRUPTED
    return run_checks(arguments[1:]) if is_test else run_sortplan(arguments)


def check_python() -> None:
    if sys.version_info < OLDEST_PYTHON or sys.maxsize < 2**32:
        oldest = ".".join(map(str, OLDEST_PYTHON))
        raise SetUpError(
            f"Sortplan needs a 64-bit Python {oldest} or later, and this is {sys.version.split()[0]} at "
            f"{sys.executable}. Install one from python.org, and start Sortplan again."
        )


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """A second double-click waits for the first. SQLite's lock works everywhere, and ends with its holder."""
    with closing(sqlite3.connect(ROOT / ".venv.lock", timeout=0)) as lock:
        try:
            lock.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            tell("Waiting for another window, which is setting Sortplan up.")
            lock.execute(f"PRAGMA busy_timeout = {1000 * LONGEST_SET_UP_SECONDS}")
            lock.execute("BEGIN IMMEDIATE")
        yield


def set_up(requirements: tuple[str, ...]) -> None:
    wanted = {hashlib.sha256((ROOT / name).read_bytes()).hexdigest() for name in requirements}
    installed, libraries = read_record()
    is_sound = python_works() and libraries <= libraries_present()
    if is_sound and wanted <= installed:
        return
    tell("Setting Sortplan up. This needs the internet, and takes a few minutes the first time.")
    RECORD.unlink(missing_ok=True)
    if not (is_sound and has_pip() and install(requirements[-1])):
        make_environment()
        if not install(requirements[-1]):
            raise SetUpError(
                "The libraries were installed, but do not work here. The lines above say why: "
                "please report them."
            )
    record = {"requirements": sorted(wanted), "libraries": sorted(libraries_present())}
    RECORD.write_text(json.dumps(record), encoding="utf-8")


def read_record() -> tuple[set[str], set[str]]:
    """Digests of the requirements that were last installed, and the libraries that they brought."""
    try:
        record = json.loads(RECORD.read_text(encoding="utf-8"))
        return set(record["requirements"]), set(record["libraries"])
    except (OSError, ValueError, KeyError, TypeError):
        return set(), set()


def libraries_present() -> set[str]:
    """Without the entries that are named for a version, so that an upgrade is not taken for damage."""
    folders = [VENV / "Lib" / "site-packages", *VENV.glob("lib/*/site-packages")]
    names = {path.name for folder in folders for path in folder.glob("*")}
    return {name for name in names if not name.endswith(("-info", "__pycache__"))}


def python_works() -> bool:
    """It does not once the Python that it was made from has been removed or replaced."""
    is_usable = f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON} or sys.prefix == sys.base_prefix)"
    return succeeds(PYTHON, "-c", is_usable, quietly=True)


def has_pip() -> bool:
    return succeeds(PYTHON, "-m", "pip", "--version", quietly=True)


def make_environment() -> None:
    if Path(sys.prefix).resolve() == VENV.resolve():
        raise SetUpError(f"{VENV} is damaged, and is in use. Open a new window, and start Sortplan there.")
    if VENV.is_symlink() or VENV.is_file():
        VENV.unlink()  # what a link points to is not ours to delete
    elif VENV.exists():
        shutil.rmtree(VENV)
    if not succeeds(sys.executable, "-m", "venv", VENV):
        raise SetUpError(
            f"Python could not make {VENV}. The lines above say why. "
            "On Debian or Ubuntu, install the package python3-venv."
        )


def install(requirements: str) -> bool:
    """Says whether the dashboard then loads and the search compiles."""
    options = ("--quiet", "--disable-pip-version-check", "--prefer-binary")
    if not succeeds(PYTHON, "-m", "pip", "install", *options, "-r", requirements):
        raise SetUpError(
            "The libraries could not be installed. The lines above say why. "
            "Check the internet connection and the space on the disk, and start Sortplan again."
        )
    tell("Preparing the solver.")
    return succeeds(PYTHON, "-m", "core.solve.warm_up") and succeeds(PYTHON, "-c", "import app")


def run_checks(for_pytest: list[str]) -> int:
    for check in [(*PYTEST, *for_pytest)] if for_pytest else CHECKS:
        if not succeeds(PYTHON, *check):
            return 1
    return 0


def run_sortplan(arguments: list[str]) -> int:
    """In the caller's folder, so that the names of files mean what they were typed to mean."""
    paths = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    command, environment = [str(PYTHON), "-P", "-m", "core", *arguments], os.environ | {"PYTHONPATH": paths}
    if os.name != "nt":
        os.execve(PYTHON, command, environment)  # so that whatever ends this process ends Sortplan
    signal.signal(signal.SIGINT, lambda *_: None)  # Sortplan gets Ctrl+C too, and decides what it means
    return subprocess.call(command, env=environment)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    """What it prints goes to standard error, which keeps standard output for Sortplan's results."""
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def tell(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
