"""All that the first release stored opens whole. tests/cases/stored/README.md says what that is."""

import json
import shutil

import pytest

from core import read_workbook
from core.cli.main import main
from core.domain.centre import Pin
from core.report.excel import excel_bytes
from core.runs import follow_ups
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.diaries import Diaries
from core.runs.history import History
from core.runs.looking_back import LookingBack
from core.workbook.records import Records
from tests.finished_runs import in_force
from tests.stored.reading import as_it_was, opened, performed, read_back, saved_cases, whole_run
from tests.stories import CASES, at

RELEASE = CASES / "stored" / "release-1"
CENTRE = str(RELEASE / "centre.xlsx")
READ_BACK = read_back(RELEASE)


@pytest.fixture
def history(tmp_path):
    return History(Database(shutil.copytree(RELEASE / "data", tmp_path / "data", copy_function=shutil.copy)))


@pytest.mark.parametrize("name", READ_BACK)
def test_a_run_opens_whole(history, name):
    assert as_it_was(whole_run(history, READ_BACK[name]), READ_BACK[name]) == READ_BACK[name]


def test_the_saved_centre_and_the_chosen_plan_are_there(history):
    saved, workbook = Centres(history.database).load("Small"), read_workbook(CENTRE)
    assert (saved.centre, saved.own_plan) == (workbook.centre, workbook.own_plan)
    assert [version.number for version in Centres(history.database).versions("Small")] == [1]
    assert in_force(history, "Small") == {READ_BACK["plan"]["run"]["id"]: 2}


def test_what_arrived_can_be_recorded_against_its_chosen_plan(history):
    past, (_, job, outcome) = (
        LookingBack(Diaries(history.database, "Small")),
        opened(history, READ_BACK["plan"]),
    )
    past.record(Records(arrived=job.workbook.deliveries))
    (day,) = past.actuals().days
    assert day.totals == (job.day.total_items, job.day.total_items)
    assert past.hindsight(day.date)[0].real == pytest.approx(outcome.plans[2].delayed, abs=1)


def test_a_re_plan_can_be_exported_and_edited(history, tmp_path):
    _, job, outcome = opened(history, READ_BACK["replanned"])
    assert excel_bytes(outcome.result(job)).startswith(b"PK")
    plan = outcome.plans[0]
    edit = follow_ups.edit(job, outcome.plans, plan, Pin("Despatch", at(22), at(6), 0, 0))
    edited = performed(edit, tmp_path).plans[0]
    assert edited.units["Despatch"] == (*plan.units["Despatch"][:16], *[0] * 8)
    assert edited.delayed > plan.delayed


def test_an_edit_can_be_scored_again(history, tmp_path):
    _, job, outcome = opened(history, READ_BACK["edited"])
    again = performed(follow_ups.score_exactly(job, job.plans), tmp_path)
    assert again.plans[0].delayed == outcome.plans[0].delayed == 3750


def test_the_dashboards_study_is_not_planned_again(history):
    run, job, _ = opened(history, READ_BACK["study"])
    folder = history.study_folder(run.id)
    before = saved_cases(folder)
    performed(job, folder)
    assert saved_cases(folder) == before
    assert not (folder / "outdated").exists()


def test_the_command_lines_study_is_not_planned_again(tmp_path, capsys):
    folder = shutil.copytree(RELEASE / "study", tmp_path / "study", copy_function=shutil.copy)
    options = "--approach mmwt --period 60 --volume 100,110 --letters 60 --scale-targets --time-limit 20"
    assert main(["study", CENTRE, "--out", str(folder), *options.split()]) == 0
    assert saved_cases(folder) == saved_cases(RELEASE / "study")
    assert (folder / "results.csv").read_bytes() == (RELEASE / "study" / "results.csv").read_bytes()
    assert "0 of 2" not in capsys.readouterr().err


def test_replan_sees_the_day_as_unchanged(capsys):
    saved = json.loads((RELEASE / "plan.json").read_bytes())
    command = ["replan", CENTRE, "--plan", str(RELEASE / "plan.json"), "--from", "15:00"]
    assert main([*command, "--json", "--roster"]) == 0
    report = json.loads(capsys.readouterr().out)
    plan, before = report["plans"][0], saved["plans"][0]
    assert report["input"] == saved["input"]
    assert plan["notes"] == ["Nothing has changed, so the plan stays as it is."]
    for key in ("units", "delayed", "workers", "changes", "roster"):
        assert as_it_was(plan[key], before[key]) == before[key]
