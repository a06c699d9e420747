import json
import shutil
import zipfile

import pytest

from core.cli.main import main
from core.planning.request import Request
from core.runs.centres import Centres
from core.runs.database import Database, home
from core.runs.dispatcher import Dispatcher
from core.runs.history import History
from core.runs.job import planning_job
from core.system.processes import identity
from tests.stories import CASES, line


@pytest.fixture
def history():
    """With a centre, a chosen plan, and a study's files."""
    (home() / "studies" / "one" / "plans").mkdir(parents=True)
    (home() / "studies" / "one" / "plans" / "day.json").write_bytes(b"{}")
    (home() / "secrets.toml").write_bytes(b"# private")
    shutil.copy(CASES / "stored" / "history-1.sqlite3", home() / "sortplan.sqlite3")
    return History(Database(home()))


@pytest.fixture
def backup(history, tmp_path):
    assert main(["backup", str(tmp_path / "backup.zip")]) == 0
    return tmp_path / "backup.zip"


def test_a_backup_comes_back_whole_on_a_new_computer(history, backup, capsys):
    (run,), centre = history.listed(), Centres(history.database).load("Eight")
    shutil.rmtree(home())
    assert main(["restore", str(backup)]) == 0
    assert "saved centres: 1, runs and studies: 1" in capsys.readouterr().out
    assert ([r.name for r in history.listed()], history.in_use()) == (["Case 8"], {run.id})
    assert history.outcome(run.id, history.job(run.id)).plans[0].workers == 18
    assert Centres(history.database).load("Eight") == centre
    assert (home() / "studies" / "one" / "plans" / "day.json").read_bytes() == b"{}"
    assert sorted(path.name for path in home().iterdir()) == ["sortplan.sqlite3", "studies"]


def test_what_a_restore_displaces_is_kept_even_if_it_is_damaged(history, backup):
    history.database.path.write_bytes(b"not a database at all" * 100)
    assert main(["restore", str(backup)]) == 0
    (earlier,) = home().glob("before-restore-*")
    assert (earlier / "sortplan.sqlite3").read_bytes().startswith(b"not a database")
    assert (earlier / "studies" / "one").is_dir()
    assert len(history.listed()) == 1


@pytest.mark.parametrize("has_empty_history", [False, True])
def test_an_empty_folder_is_not_backed_up_over_a_good_backup(tmp_path, capsys, has_empty_history):
    if has_empty_history:
        History(Database(home())).listed()
    (tmp_path / "backup.zip").write_bytes(b"yesterday's")
    assert main(["backup", str(tmp_path / "backup.zip")]) == 2
    assert "nothing to back up" in capsys.readouterr().err
    assert (tmp_path / "backup.zip").read_bytes() == b"yesterday's"
    assert home().exists() == has_empty_history


@pytest.mark.parametrize(("name", "words"), [("book.xlsx", "ends in .zip"), ("no/x.zip", "cannot be saved")])
def test_a_bad_place_for_a_backup(history, tmp_path, capsys, name, words):
    assert main(["backup", str(tmp_path / name)]) == 2
    assert words in capsys.readouterr().err


def with_part(backup, name, data):
    with zipfile.ZipFile(backup) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()} | {name: data}
    with zipfile.ZipFile(backup, "w") as archive:
        for part, content in parts.items():
            archive.writestr(part, content)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: file.unlink(), "no such file"),
        (lambda file: file.write_bytes(file.read_bytes()[:-200]), "not a Sortplan backup"),
        (lambda file: shutil.copy(CASES / "small" / "case01.xlsx", file), "not a Sortplan backup"),
        (lambda file: with_part(file, "sortplan.sqlite3", b"rubbish" * 100), "backup.zip: The history in it"),
        (lambda file: with_part(file, "sortplan-backup.json", json.dumps({"format": 99})), "newer Sortplan"),
    ],
)
def test_a_bad_backup_changes_nothing(history, backup, capsys, spoil, words):
    before = sorted(home().rglob("*")), history.database.path.read_bytes()
    spoil(backup)
    assert main(["restore", str(backup)]) == 2
    assert words in capsys.readouterr().err
    assert (sorted(home().rglob("*")), history.database.path.read_bytes()) == before


def test_a_restore_writes_only_the_history_and_studies(backup):
    with_part(backup, "studies/../secrets.toml", b"# someone else's")
    assert main(["restore", str(backup)]) == 0
    assert (home() / "secrets.toml").read_bytes() == b"# private"


def test_a_run_under_way_can_be_backed_up_but_not_restored_over(history, tmp_path, capsys):
    run_id, backup = history.add(planning_job(line(), Request()), "", ""), str(tmp_path / "backup.zip")
    history.claim(run_id, identity())
    assert (main(["backup", backup]), main(["restore", backup])) == (0, 2)
    assert "under way" in capsys.readouterr().err
    history.delete(run_id)
    assert main(["restore", backup]) == 0
    Dispatcher(history).tick()
    assert "shut down" in history.get(run_id).activity
