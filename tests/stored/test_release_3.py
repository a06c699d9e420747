"""All that the third release stored opens whole. tests/cases/stored/README.md says what that is."""

import io
import json
from dataclasses import asdict

import openpyxl
import pytest

from core import read_workbook
from core.cli.main import main
from core.report.week import WeekReport
from core.report.week_excel import week_excel_bytes
from core.runs import weeks
from core.runs.backup import restore
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.history import History
from core.runs.inputs import Inputs
from tests.stored.reading import as_it_was, opened, performed, read_back, whole_run, whole_week
from tests.stories import CASES
from tests.waiting import AMPLE_SECONDS

RELEASE = CASES / "stored" / "release-3"
THEN = read_back(RELEASE)


@pytest.fixture
def history(tmp_path):
    database = Database(tmp_path / "data")
    restore(database, RELEASE / "backup.zip")
    return History(database)


@pytest.mark.parametrize("name", THEN["weeks"])
def test_a_week_opens_whole(history, name):
    then = THEN["weeks"][name]
    assert as_it_was(whole_week(history, then), then) == then


def test_a_protected_day_opens_whole(history):
    then = THEN["protected"]
    assert as_it_was(whole_run(history, then), then) == then


def test_the_centre_its_rota_and_a_typed_day_open_whole(history):
    centres = Centres(history.database)
    versions = [
        {"version": asdict(version), "workbook": asdict(centres.load("Rota", version))}
        for version in centres.versions("Rota")
    ]
    assert as_it_was(versions, THEN["versions"]) == THEN["versions"]
    assert as_it_was(asdict(Inputs(history.database, "").get("typed")), THEN["input"]) == THEN["input"]
    assert len(versions) == 3


def test_the_workbook_reads_as_it_did():
    then = THEN["versions"][-1]["workbook"]["centre"]
    assert as_it_was(asdict(read_workbook(RELEASE / "centre.xlsx").centre), then) == then


def test_a_week_has_its_export_and_keeps_its_days_when_nothing_has_changed(history, tmp_path):
    _, job, outcome = opened(history, THEN["weeks"]["again"])
    week = outcome.week
    report = WeekReport(job.workbook, job.request, week, placed=job.week.placed)
    order = openpyxl.load_workbook(io.BytesIO(week_excel_bytes(report, "Rota")))["Agency order"]
    assert "Ordered already" in next(order.values)
    again = performed(weeks.again(job, week, job.workbook), tmp_path).week
    assert (again.overtime, [day.plan for day in again.days]) == (week.overtime, [d.plan for d in week.days])


def test_the_week_command_has_all_its_keys_and_gives_the_same_cost(capsys):
    then = json.loads((RELEASE / "week.json").read_bytes())
    options = ["--period", "60", "--time-limit", AMPLE_SECONDS, "--json"]
    assert main(["week", str(RELEASE / "centre.xlsx"), *options]) == 0
    now = json.loads(capsys.readouterr().out)
    assert (now["from"], now["cost"], now["extra_cost"]) == (then["from"], then["cost"], then["extra_cost"])
    assert now.keys() >= then.keys()
    for key in ("days", "overtime"):
        assert now[key][0].keys() >= then[key][0].keys()
