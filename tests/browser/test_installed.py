"""The built wheel, installed outside the checkout."""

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

from .dashboard import Server, card, finished, press, start_planning

CASE = CASES / "small" / "case01.xlsx"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    litter = shutil.ignore_patterns(".venv", ".git", "build", "*.egg-info", "__pycache__", ".*_cache")
    shutil.copytree(SAMPLES.parent, folder / "source", ignore=litter)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--outdir", folder, folder / "source"],
        check=True,
        capture_output=True,
    )
    return next(folder.glob("*.whl"))


def test_the_wheel_has_every_module_under_one_name(wheel):
    packed = set(zipfile.ZipFile(wheel).namelist())
    modules = [path for name in ("core", "pages") for path in (SAMPLES.parent / name).rglob("*.py")]
    assert {f"sortplan/{path.relative_to(SAMPLES.parent).as_posix()}" for path in modules} <= packed
    assert all(name.startswith("sortplan") for name in packed)


def test_the_installed_command_plans_and_serves(wheel, tmp_path, visit):
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env", "platbase": tmp_path / "env"})
    python = shutil.which("python", path=paths["scripts"])
    subprocess.run(
        [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-deps", wheel], check=True
    )
    Path(paths["purelib"], "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    sortplan = shutil.which("sortplan", path=paths["scripts"])

    done = subprocess.run(
        [sortplan, "plan", CASE, "--period", "60", "--json"], cwd=tmp_path, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["plans"][0]["workers"] == 7
    with Server(tmp_path / "home", [sortplan], tmp_path) as server:
        page = visit(server.url)
        press(page, "Try the sample centre")
        expect(page.get_by_text("1,203,085")).to_be_visible()
        start_planning(page, CASE, 600, period=60)
        finished(page)
        assert card(page, "Lex 1") == [0, 7, 9]
