"""What is entered for a day is kept, and a typed forecast starts from a similar day."""

import datetime as dt
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from core.domain.centre import Delivery
from core.planning.request import Request
from core.runs import inputs
from core.runs.backup import backup_bytes, restore
from core.runs.centres import Centres, saved_key
from core.runs.database import MIGRATIONS, Database
from core.runs.history import History
from core.runs.inputs import DayInput, Inputs, WhoIsIn
from core.runs.job import planning_job
from core.runs.looking_back import LookingBack
from core.workbook.editing.draft import DraftTable
from core.workbook.files.source import Upload
from core.workbook.records import Records
from tests.stories import area, clear, line

TEAMS = DraftTable(("Team", "Available"), (("Days", "6"),))
ENTERED = DayInput(
    "North",
    Upload("Monday.xlsx", b"PK\xff\x00"),
    date=dt.date(2026, 6, 29),
    forecasts={"North": (("Post", "A", "teatime", "800"),)},
    people={"saved:North": WhoIsIn("Zoë, Days", TEAMS, TEAMS, dt.date(2026, 6, 29))},
)


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path)


def test_it_comes_back_whole_and_only_to_its_owner(database):
    ann, ben = Inputs(database, "ann@example.com"), Inputs(database, "ben@example.com")
    ann.keep("one", ENTERED)
    assert (ben.get("one"), ben.last_unplanned()) == (None, None)
    ben.keep("one", DayInput())
    assert ann.get("one") == ENTERED


def test_why_someone_is_away_is_not_kept(database):
    text = "Ann Gill, Days, off sick\nAl Sickert\tSick cover\nBo (Maternity leave)\nCy - S/L\nDi, Training"
    Inputs(database, "").keep("one", DayInput(people={"North": WhoIsIn(text)}))
    kept = Inputs(database, "").get("one").people["North"].text
    assert kept == "Ann Gill, Days, away\nAl Sickert\tSick cover\nBo (away)\nCy - away\nDi, Training"


def test_what_is_wrong_with_someone_is_not_kept(database):
    text = "Ann, off sick with flu, Days\r\nBo (ill: migraine)\nCy, sick with flu from 14:00\nSick: Di, Ed"
    Inputs(database, "").keep("one", DayInput(people={"North": WhoIsIn(text)}))
    kept = Inputs(database, "").get("one").people["North"].text
    assert kept == "Ann, away, Days\r\nBo (away)\nCy, sick with flu from 14:00\naway: Di, Ed"


def test_it_is_offered_until_it_is_planned(database):
    kept = Inputs(database, "")
    kept.keep("one", ENTERED)
    kept.keep("nothing typed", DayInput("North", ENTERED.upload))
    assert kept.last_unplanned().id == "one"
    kept.mark_planned("one")
    assert (kept.last_unplanned(), kept.get("one")) == (None, ENTERED)


def test_it_goes_once_it_is_old(database):
    kept = Inputs(database, "")
    for name, days in (("old", inputs.KEPT_DAYS + 1), ("recent", inputs.KEPT_DAYS - 1)):
        kept.keep(name, ENTERED)
        with database.open(write=True) as db:
            db.execute("UPDATE inputs SET saved = saved - ? WHERE id = ?", (days * 24 * 3600, name))
    kept.keep("new", ENTERED)
    assert (kept.get("old"), kept.get("recent")) == (None, ENTERED)


def test_it_is_in_a_backup_even_if_nothing_else_is(database, tmp_path):
    Inputs(database, "").keep("one", ENTERED)
    (tmp_path / "backup.zip").write_bytes(backup_bytes(database))
    restore(elsewhere := Database(tmp_path / "elsewhere"), tmp_path / "backup.zip")
    assert Inputs(elsewhere, "").get("one") == ENTERED


def test_a_history_with_the_third_versions_tables_gains_a_place_for_it(database):
    with closing(sqlite3.connect(database.path)) as db:
        db.executescript(";".join([*MIGRATIONS[:3], "INSERT INTO centres VALUES ('North', 1)"]))
        db.execute("PRAGMA user_version = 3")
    Inputs(database, "").keep("one", ENTERED)
    assert (Inputs(database, "").get("one"), Centres(database).names()) == (ENTERED, ["North"])


@pytest.mark.parametrize(
    ("day", "like", "items"),
    [
        (15, 8, 200),  # the Monday before, as it was last planned
        (8, 8, 200),
        (7, 6, 50),  # a Sunday takes the Saturday, which was only recorded
        (17, 9, 300),  # a Wednesday takes the last working day
    ],
)
def test_the_similar_day(database, day, like, items):
    history, past = History(database), LookingBack(History(database), "North")
    Centres(database).save("North", line())
    assert past.similar_day(dt.date(2026, 6, day)) is None
    for planned, volume in ((1, 100), (8, 150), (8, 200), (9, 300), (22, 400)):
        job = planning_job(line(mail=[(6, volume)]), Request(date=dt.date(2026, 6, planned)))
        history.add(job, "", saved_key("North"))
    history.add(replace(job, request=Request(date=dt.date(2026, 6, day))), "", saved_key("South"))
    past.entries.record(Records(arrived=(Delivery("Post", "A", 360, 50, dt.date(2026, 6, 6)),)))
    date, (delivery,) = past.similar_day(dt.date(2026, 6, day))
    assert (date.day, delivery.items) == (like, items)


def test_targets_are_added_to_the_centre_as_it_now_is_and_only_once(database):
    centres = Centres(database)
    centres.save("North", line(area("B"), priorities=[]))
    for _ in range(2):
        centres.add_targets("North", ["Since renamed"], "ann@example.com")
    assert centres.load("North").centre.priorities == (clear("B"),)
    assert [version.owner for version in centres.versions("North")] == ["ann@example.com", ""]
