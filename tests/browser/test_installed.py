"""Sortplan as the README installs it: by the launcher, and as a wheel."""

import json
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.stories import CASES, SAMPLES
from tests.waiting import AMPLE_SECONDS, eventually

from .dashboard import Server, downloaded, figures, finished, press, start_planning

CASE = CASES / "small" / "case01.xlsx"
LITTER = shutil.ignore_patterns(".venv*", ".git", "build", "*.egg-info", "__pycache__", ".*_cache")


def with_our_libraries(folder):
    """A virtual environment that need download nothing. Returns the folder of its programs."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    Path(paths["purelib"], "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    return paths["scripts"]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    shutil.copytree(SAMPLES.parent, folder / "source", ignore=LITTER)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--outdir", folder, folder / "source"],
        check=True,
        capture_output=True,
    )
    return next(folder.glob("*.whl"))


def test_the_wheel_has_every_module_under_one_name(wheel):
    packed = set(zipfile.ZipFile(wheel).namelist())
    modules = [path for name in ("core", "pages") for path in (SAMPLES.parent / name).rglob("*.py")]
    modules += (SAMPLES.parent / "pages" / "widgets" / "assets").iterdir()
    assert {f"sortplan/{path.relative_to(SAMPLES.parent).as_posix()}" for path in modules} <= packed
    assert all(name.startswith("sortplan") for name in packed)


def test_the_installed_command_plans_and_serves(wheel, tmp_path, visit):
    scripts = with_our_libraries(tmp_path / "env")
    python = shutil.which("python", path=scripts)
    subprocess.run(
        [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-deps", wheel], check=True
    )
    sortplan = shutil.which("sortplan", path=scripts)

    done = subprocess.run(
        [sortplan, "plan", CASE, "--period", "60", "--time-limit", AMPLE_SECONDS, "--json"],
        cwd=tmp_path,
        capture_output=True,
        check=True,
    )
    assert json.loads(done.stdout)["plans"][0]["workers"] == 7
    with Server(tmp_path / "home", [sortplan], tmp_path) as server:
        page = visit(server.url)
        press(page, "Try the sample centre")
        expect(page.get_by_text("1,203,085")).to_be_visible()
        start_planning(page, CASE, 600, period=60)
        finished(page)
        assert figures(page, "Lex 1") == [0, 7, 9]


def test_the_launcher_opens_a_dashboard_with_nothing_over_its_buttons(tmp_path, visit, monkeypatch):
    checkout = tmp_path / "My Sortplan"
    shutil.copytree(SAMPLES.parent, checkout, ignore=LITTER)
    with_our_libraries(checkout / ".venv")
    # Streamlit shows its pop-up to a user who has this folder.
    (tmp_path / "user" / ".agents").mkdir(parents=True)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "user"))
    launcher = [sys.executable, checkout / "launch.py"]
    with Server(tmp_path / "home", launcher, tmp_path) as server:
        address = eventually(lambda: server.opened.exists() and server.opened.read_text(encoding="utf-8"))
        assert address.strip() == server.url
        page = visit(server.url)
        start_planning(page, CASE, 600, period=60)
        finished(page)
        assert page.get_by_test_id("stSkillsNudge").count() == 0
        assert downloaded(page, "Download Excel").startswith(b"PK")
