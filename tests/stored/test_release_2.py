"""All that the second release stored opens whole. tests/cases/stored/README.md says what that is."""

import datetime as dt
import io
import json
from copy import deepcopy
from dataclasses import asdict, replace

import openpyxl
import pytest

from core import read_workbook
from core.cli.main import main
from core.report.excel import excel_bytes
from core.runs import follow_ups
from core.runs.backup import restore
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.diaries import Diaries
from core.runs.drafts import Drafts
from core.runs.history import History
from core.runs.looking_back import LookingBack
from tests.finished_runs import in_force
from tests.people.rules import assert_workable
from tests.stored.reading import as_it_was, opened, performed, read_back, saved_cases, whole_run
from tests.stories import CASES, at

RELEASE = CASES / "stored" / "release-2"
CENTRE, PLAN = str(RELEASE / "centre.xlsx"), str(RELEASE / "plan.json")
THEN = read_back(RELEASE)
RUNS = THEN["runs"]


@pytest.fixture
def history(tmp_path):
    database = Database(tmp_path / "data")
    restore(database, RELEASE / "backup.zip")
    return History(database)


@pytest.mark.parametrize("name", RUNS)
def test_a_run_opens_whole(history, name):
    assert as_it_was(whole_run(history, RUNS[name]), RUNS[name]) == RUNS[name]


def test_the_centre_its_past_days_and_the_chosen_plan_open_whole(history):
    centres, diaries = Centres(history.database), Diaries(history.database, "Teams")
    past = LookingBack(diaries)
    now = {
        "versions": [
            {"version": asdict(version), "workbook": asdict(centres.load("Teams", version))}
            for version in centres.versions("Teams")
        ],
        "actuals": asdict(past.actuals()),
        "chosen": in_force(history, "Teams"),
    }
    then = {key: THEN[key] for key in now}
    assert as_it_was(now, then) == then
    records = json.loads(json.dumps(asdict(past.recorded()), default=str))
    assert [row for row in THEN["records"]["forecast"] if row not in records["forecast"]] == []
    assert all(records[kind] == THEN["records"][kind] for kind in ("arrived", "worked"))
    listed = {(entry.step, entry.saved) for entry in diaries.entries([dt.date.min, dt.date.max])}
    assert listed >= {(entry["id"], entry["saved"]) for entry in THEN["entries"]}
    assert (len(then["versions"]), len(then["actuals"]["days"]), len(then["chosen"])) == (2, 6, 1)


def test_the_workbook_reads_as_it_did():
    then = THEN["versions"][-1]["workbook"]["centre"]
    assert as_it_was(asdict(read_workbook(CENTRE).centre), then) == then


def test_an_unfinished_centre_opens_whole_and_can_be_saved(history):
    drafts = Drafts(history.database)
    (kept,) = drafts.unfinished()
    (then,) = deepcopy(THEN["drafts"])
    gained = {
        "Teams": ["Code", "Overtime for", "Agency", "Notice hours"],
        "Service level": ["Currency"],
        "Staff": ["Staff number", "Max weekly hours", "Overtime"],
    }
    for name in gained.keys() & then["draft"]["tables"].keys():
        table, columns = then["draft"]["tables"][name], gained[name]
        table["columns"] += columns
        table["rows"] = [[*row, *[""] * len(columns)] for row in table["rows"]]
    assert as_it_was(asdict(kept), then) == then
    drafts.finish(kept)
    assert "Dispatch" in {
        row.area for row in LookingBack(Diaries(history.database, "Teams")).actuals().worked
    }


def test_the_chosen_plan_has_its_people_and_its_export(history):
    _, job, outcome = opened(history, RUNS["plan"])
    assert_workable(job.workbook, job.day, outcome.plans[1])
    book = openpyxl.load_workbook(io.BytesIO(excel_bytes(outcome.result(job), "Lex 2", chosen="Lex 2")))
    assert book["Who stands where"].max_row == 1 + outcome.plans[1].workers


def test_a_re_plan_can_be_re_planned_without_a_team_that_has_worked(history, tmp_path):
    _, job, outcome = opened(history, RUNS["replanned"])
    before = outcome.plans[0]
    teams = tuple(team for team in job.workbook.centre.teams if team.name != "Day cover")
    workbook = replace(job.workbook, centre=replace(job.workbook.centre, teams=teams))
    again = follow_ups.replan_from(job, before, workbook, at(5.5))
    plan = performed(replace(again, request=replace(again.request, time_limit=600)), tmp_path).plans[0]
    assert plan.people_by_team["Day cover"] == before.people_by_team["Day cover"]
    assert [(duty.team, duty.cost) for duty in plan.past.deleted] == [("Day cover", 100)]


def test_the_study_is_not_planned_again(history):
    run, job, _ = opened(history, RUNS["study"])
    folder = history.study_folder(run.id)
    before = saved_cases(folder)
    performed(job, folder)
    assert len(before) == 2
    assert saved_cases(folder) == before


def test_replan_sees_the_day_as_unchanged_and_keeps_everyones_card(capsys):
    saved = json.loads((RELEASE / "plan.json").read_bytes())
    assert main(["replan", CENTRE, "--plan", PLAN, "--from", "15:00", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    plan, before = report["plans"][0], saved["plans"][0]
    assert (report["date"], report["input"]) == (str(dt.date(2026, 6, 29)), saved["input"])
    assert plan["notes"] == ["Nothing has changed, so the plan stays as it is."]
    for key in ("units", "delayed", "workers", "changes", "cost", "people_by_team", "roster"):
        assert as_it_was(plan[key], before[key]) == before[key]


def test_risk_reads_the_plan_and_finds_all_its_people(capsys):
    assert main(["risk", CENTRE, "--plan", PLAN, "--error", "0", "--days", "3", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["held"], report["missing_people"]) == (1, [])


def test_learn_gives_what_it_did(capsys):
    then = json.loads((RELEASE / "learn.json").read_bytes())
    assert main(["learn", CENTRE, "--json"]) == 0
    assert as_it_was(json.loads(capsys.readouterr().out), then) == then
