"""All that the third release stored opens whole. tests/cases/stored/README.md says what that is."""

import datetime as dt
import io
import json
import zipfile
from copy import deepcopy
from dataclasses import asdict, replace

import openpyxl
import pytest

from core import read_workbook
from core.cli.main import main
from core.domain.centre import MailRecord
from core.report.week import WeekReport
from core.report.week_excel import week_excel_bytes
from core.runs.backup import restore
from core.runs.centres import Centres
from core.runs.database import Database
from core.runs.diaries import Diaries
from core.runs.history import History
from core.runs.inputs import Inputs
from core.runs.today import floor_of, load_plan_in_force
from core.today.moment import Moment
from core.today.sheets import handover
from core.workbook.in_today.read import list_text
from tests.diary.centres import clock
from tests.stored.reading import as_it_was, opened, performed, read_back, whole_run, whole_week
from tests.stories import CASES
from tests.traces import traces_of
from tests.waiting import AMPLE_SECONDS
from tests.weeks import DATES

RELEASE = CASES / "stored" / "release-3"
THEN = read_back(RELEASE)


@pytest.fixture
def history(tmp_path, monkeypatch):
    database = Database(tmp_path / "data")
    monkeypatch.setattr("core.runs.inputs.KEPT_DAYS", 10**6)  # it was entered long ago
    restore(database, RELEASE / "backup.zip")
    return History(database)


@pytest.mark.parametrize("name", THEN["weeks"])
def test_a_week_opens_whole(history, name):
    """Its overtime cards were numbered, and now have their people's names."""
    then = deepcopy(THEN["weeks"][name])
    now = as_it_was(whole_week(history, then), then)
    for week, earlier in zip(now["weeks"], then["weeks"], strict=True):
        for day, stored in zip(week["days"], earlier["days"], strict=True):
            named = sorted(
                (c["worker"], c["team"]) for c in day["plans"][0]["roster"] if c["team"] == "Stay on"
            )
            assert named == sorted(
                {(d["name"], d["team"]) for d in week["overtime"] if d["date"] == day["date"]}
            )
            for one in (day, stored):
                del one["input"]  # which now allows for the order that was placed
                one["plans"][0]["roster"] = [
                    c | {"worker": ""} if c["team"] == "Stay on" else c for c in one["plans"][0]["roster"]
                ]
    assert now == then


def test_a_protected_day_opens_whole(history):
    then = THEN["protected"]
    assert as_it_was(whole_run(history, then), then) == then


def test_the_centre_and_a_typed_day_open_whole(history):
    centres = Centres(history.database)
    versions = [
        {"version": asdict(version), "workbook": asdict(centres.load("Rota", version))}
        for version in centres.versions("Rota")
    ]
    set_ups = deepcopy(THEN["versions"])
    for version in set_ups:
        del version["workbook"]["centre"]["rota"]  # it is in the diary
    assert as_it_was(versions, set_ups) == set_ups
    typed, then = Inputs(history.database, "").latest("typed").entered, THEN["input"]
    assert (typed.centre, typed.is_typing, str(typed.date)) == (then["centre"], True, then["date"])
    assert [list(row) for row in typed.typed] == then["forecasts"]["Rota"]
    text = list_text(
        Diaries(history.database, "Rota").read(DATES).workbook(DATES), typed.people.date, typed.people.listed
    )
    assert text == then["people"]["saved:Rota"]["text"]
    assert len(versions) == 3


def test_the_rota_its_marks_and_the_weeks_become_the_diary(history):
    diary, then = (
        Diaries(history.database, "Rota").read(DATES),
        THEN["versions"][0]["workbook"]["centre"]["rota"],
    )
    rota, run = diary.workbook(DATES[:3]).centre.rota, THEN["weeks"]["again"]
    assert sorted([str(d.person), str(d.date), d.team] for d in rota.duties) == sorted(then["duties"])
    assert sorted([str(d.person), str(d.date)] for d in rota.away) == sorted(then["away"])
    assert [(str(d.person), str(d.date)) for d in rota.declined] == [("Bob", "2026-07-01")]
    assert [[str(date), team, n] for date, team, n in rota.ordered] == run["wanted"]["placed"]
    for day in run["weeks"][0]["days"][1:]:
        plan = diary.on(dt.date.fromisoformat(day["date"])).plan
        assert (plan.run, plan.cost) == (run["run"]["id"], day["plans"][0]["cost"])
    assert sum(d.items for d in diary.workbook(DATES).deliveries) == run["run"]["items"]


def test_today_replays_each_plan_that_was_in_force(history):
    diary = Diaries(history.database, "Rota").read(DATES)
    in_force = {date: record.plan for date, record in diary.records.items() if record.plan}
    assert len(in_force) > 1
    for date, plan in in_force.items():
        moment = Moment.of(diary.grid, date, clock(date, 15))
        floor = floor_of(diary, moment, load_plan_in_force(history, plan, date), MailRecord())
        assert floor.plan.cost == plan.cost or floor.has_changed
        assert "Handover at 15:00" in handover(floor, "North")


def test_the_workbook_reads_as_it_did():
    then = THEN["versions"][-1]["workbook"]["centre"]
    assert as_it_was(asdict(read_workbook(RELEASE / "centre.xlsx").centre), then) == then


def test_a_week_has_its_export_and_keeps_its_days_when_nothing_has_changed(history, tmp_path):
    _, job, outcome = opened(history, THEN["weeks"]["again"])
    week = outcome.week
    report = WeekReport(job.workbook, job.request, week)
    order = openpyxl.load_workbook(io.BytesIO(week_excel_bytes(report, "Rota")))["Agency order"]
    assert "Ordered already" in next(order.values)
    again = performed(replace(job, week_before=week), tmp_path).week
    assert (again.overtime, again.cost) == (week.overtime, week.cost)
    assert [day.plan.units for day in again.days] == [day.plan.units for day in week.days]


def test_the_week_command_has_all_its_keys_and_gives_the_same_cost(capsys):
    then = json.loads((RELEASE / "week.json").read_bytes())
    options = ["--period", "60", "--time-limit", AMPLE_SECONDS, "--json"]
    assert main(["week", str(RELEASE / "centre.xlsx"), *options]) == 0
    now = json.loads(capsys.readouterr().out)
    assert (now["from"], now["cost"], now["extra_cost"]) == (then["from"], then["cost"], then["extra_cost"])
    assert now.keys() >= then.keys()
    for key in ("days", "overtime"):
        assert now[key][0].keys() >= then[key][0].keys()


REASONS = ("chemotherapy", "dialysis", "cancer", "IVF", "miscarriage", "anxiety", "epilepsy")


@pytest.fixture
def entered(tmp_path):
    """As an upgrade finds it: in the data folder, with every upload and list as it was given."""
    zipfile.ZipFile(RELEASE / "entered.zip").extractall(tmp_path)
    assert traces_of(REASONS, tmp_path / "sortplan.sqlite3") == set(REASONS)
    return Inputs(Database(tmp_path), "")


def test_uploads_and_lists_are_read_and_their_originals_are_dropped(entered):
    north = Centres(entered.database).load("North")
    assert traces_of(REASONS, entered.database.path) == set()
    whole, forecast, typed = (entered.latest(name).entered for name in ("workbook", "forecast", "typed"))
    assert whole.file.workbook(None).centre == north.centre
    assert [(d.time, d.items) for d in forecast.file.workbook(north).deliveries] == [(840, 700)]
    assert [row[3] for row in forecast.people.by_hand.rows] == ["2", "3"]
    assert typed.typed == (("Post", "Sorter", "14:00", "900"),)
    for one in (whole, typed, entered.latest("dashes").entered):
        assert list_text(north, one.people.date, one.people.listed) == "Ann Lee, away\nBob Ray, Late"


def test_the_user_is_told_once_of_what_could_not_be_read_whole(entered):
    assert [notice.partition(": ")[2] for notice in entered.notices()] == [
        'the parts of "Monday.xlsx" that are not read.',
        '"Rota.xlsx", which could not be read; cells that were pasted and not used.',
        "who was in, which could not be read.",
    ]
    entered.dismiss_notices()
    assert entered.notices() == []
