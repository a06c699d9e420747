"""The launcher, with real environments and pip, on a stand-in for Sortplan that needs one small library."""

import importlib.util
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import nullcontext
from pathlib import Path

import pytest

import launch
from tests.stories import SAMPLES

pytestmark = pytest.mark.skipif(not importlib.util.find_spec("venv"), reason="this Python has no venv")
BASE_PYTHON = Path(sys._base_executable)
SETTING_UP = "Setting Sortplan up"
SOURCES = {
    "app.py": "import letters",
    "core/solve/warm_up.py": "",
    "core/__main__.py": "import os, sys, letters\n"
    "print(letters.VERSION, os.path.basename(os.getcwd()), *sys.argv[1:], sep='|')\n"
    "sys.exit(len(sys.argv[1:]))",
}


def require(checkout, version):
    name, info = f"letters-{version}-py3-none-any.whl", f"letters-{version}.dist-info"
    with zipfile.ZipFile(checkout / name, "w") as wheel:
        wheel.writestr("letters.py", f"VERSION = {version}")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: letters\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "letters.py,,\n")
    (checkout / "requirements.txt").write_text(f"--no-index\n./{name}\n", encoding="utf-8")


def start(checkout, *arguments):
    command = [checkout / "Sortplan.cmd"] if os.name == "nt" else ["sh", checkout / "Sortplan.command"]
    return subprocess.run(
        [*command, *arguments],
        cwd=checkout.parent,
        env=os.environ | {"PATH": os.pathsep.join([str(BASE_PYTHON.parent), os.environ["PATH"]])},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )


@pytest.fixture(scope="module")
def set_up_once(tmp_path_factory):
    checkout = tmp_path_factory.mktemp("first") / "Sortplan"
    for name, text in SOURCES.items():
        (checkout / name).parent.mkdir(parents=True, exist_ok=True)
        (checkout / name).write_text(text, encoding="utf-8")
    for name in ("launch.py", "Sortplan.cmd", "Sortplan.command"):
        shutil.copy(SAMPLES.parent / name, checkout)
    require(checkout, 1)
    done = start(checkout)
    assert (done.returncode, SETTING_UP in done.stderr) == (0, True), done.stderr
    return checkout


@pytest.fixture
def checkout(set_up_once, tmp_path):
    """Set up, and then moved."""
    return shutil.copytree(set_up_once, tmp_path / "desk" / "My Sortplan", symlinks=True)


def test_a_second_start_sets_nothing_up_and_passes_everything_on(checkout):
    done = start(checkout, "plan", "my day.xlsx")
    assert (done.returncode, done.stdout, done.stderr) == (2, "1|desk|plan|my day.xlsx\n", "")


def test_new_requirements_are_installed_in_place(checkout):
    (checkout / ".venv" / "mine.txt").touch()
    require(checkout, 2)
    assert start(checkout).stdout == "2|desk\n"
    assert (checkout / ".venv" / "mine.txt").exists()


@pytest.mark.parametrize(
    "lost",
    [
        pytest.param(["bin/python*", "Scripts/python*"], id="its Python has gone"),
        pytest.param(["**/letters.py"], id="a library has gone"),
        pytest.param(["**/letters.py", "sortplan-set-up.json"], id="installing was cut short"),
        pytest.param(["**/pip/__main__.py", "sortplan-set-up.json"], id="making it was cut short"),
    ],
)
def test_a_damaged_environment_is_repaired(checkout, lost):
    for pattern in lost:
        for path in list((checkout / ".venv").glob(pattern)):
            path.unlink()
    done = start(checkout)
    assert (done.stdout, SETTING_UP in done.stderr) == ("1|desk\n", True)


def test_with_no_internet_it_says_so_and_deletes_nothing(checkout):
    (checkout / "requirements.txt").write_text("--no-index\nparcels\n", encoding="utf-8")
    done = start(checkout)
    assert (done.returncode, "Check the internet connection" in done.stderr) == (1, True)
    assert "Traceback" not in done.stderr
    assert list(checkout.glob(".venv/**/letters.py"))


def test_a_python_that_is_too_old_is_told_so(monkeypatch, capsys):
    monkeypatch.setattr(launch, "OLDEST_PYTHON", (99, 0))
    monkeypatch.setattr(launch, "one_at_a_time", lambda: pytest.fail("it went on to set up"))
    assert launch.main([]) == 1
    assert "needs a 64-bit Python 99.0 or later" in capsys.readouterr().err


def test_the_windows_launcher_has_windows_line_ends():
    """Without them, cmd can lose its way to a label."""
    text = (SAMPLES.parent / "Sortplan.cmd").read_bytes()
    assert text.count(b"\r\n") == text.count(b"\n") > 0


@pytest.mark.parametrize(("arguments", "tools"), [([], 5), (["--quick", "-k", "rota"], 1)])
def test_arguments_after_test_go_to_pytest_alone(arguments, tools, monkeypatch):
    commands = []
    monkeypatch.setattr(launch, "one_at_a_time", nullcontext)
    monkeypatch.setattr(launch, "set_up", lambda _: None)
    monkeypatch.setattr(launch, "succeeds", lambda *command: commands.append(command) is None)
    assert launch.main(["--test", *arguments]) == 0
    assert (len(commands), commands[-1][2]) == (tools, "pytest")
    assert list(commands[-1][len(launch.PYTEST) + 1 :]) == (arguments or ["--cov"])
