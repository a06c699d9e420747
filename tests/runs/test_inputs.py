"""What is entered for a day is kept, and a typed forecast starts from a similar day."""

import datetime as dt
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from core import InputError, read_workbook
from core.domain.centre import Delivery
from core.editing.day_tables import understood_rows
from core.editing.draft import Rename
from core.planning.request import Request
from core.runs import codec, inputs
from core.runs.backup import backup_bytes, restore
from core.runs.centres import Centres, saved_key
from core.runs.database import MIGRATIONS, Database
from core.runs.diaries import Diaries
from core.runs.dispatcher import Dispatcher
from core.runs.drafts import Drafts
from core.runs.history import History
from core.runs.inputs import ChangedElsewhere, DayInput, Inputs, ReadFile, WhoIsIn
from core.runs.job import planning_job
from core.runs.looking_back import LookingBack
from core.workbook.files.source import Upload
from core.workbook.in_today.read import read_in_today
from core.workbook.records import Records
from tests.books import as_xlsx, people_book, people_sheets
from tests.stories import area, clear, line
from tests.traces import traces_of

MONDAY = dt.date(2026, 6, 29)
CENTRE = people_book(teams=[["Days", "06:00", "14:00"]])


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path)


@pytest.fixture
def entered(database):
    workbook = read_workbook(CENTRE)
    north = Centres(database).save("North", workbook)
    people = WhoIsIn(
        saved_key(north), MONDAY, read_in_today(workbook, MONDAY, "Zoë Quill, Days").checked()[1]
    )
    file = ReadFile.of("Monday.xlsx", workbook, is_whole=False)
    return DayInput(north, file, date=MONDAY, typed=(("Post", "Sorter", "teatime", "800"),), people=people)


def test_it_comes_back_whole_and_only_to_its_owner(database, entered):
    ann, ben = Inputs(database, "ann@example.com"), Inputs(database, "ben@example.com")
    ann.keep("one", entered)
    assert (ben.latest("one"), ben.last_unplanned()) == (None, None)
    ben.keep("one", DayInput(entered.centre))
    assert ann.latest("one").entered == entered


def test_each_centre_has_its_own_and_the_last_one_chosen_opens(database, entered):
    kept = Inputs(database, "")
    kept.keep("one", entered)
    kept.keep("one", DayInput())
    assert (kept.latest("one").entered, kept.get("one", entered.centre).entered) == (DayInput(), entered)


def test_two_windows_cannot_overwrite_each_other(database, entered):
    kept = Inputs(database, "")
    opened = kept.keep("one", entered)
    kept.keep("one", first := replace(entered, typed=()), opened)
    with pytest.raises(ChangedElsewhere):
        kept.keep("one", replace(entered, date=None), opened)
    assert kept.latest("one").entered == first


def test_it_follows_new_names(database, entered):
    kept, centres = Inputs(database, ""), Centres(database)
    kept.keep("one", entered)
    sheets = people_sheets(teams=[["Mornings", "06:00", "14:00"]])
    sheets = {
        n: [["Tipper" if c == "Sorter" else c for c in row] for row in rows] for n, rows in sheets.items()
    }
    renames = [Rename("Work areas", "Sorter", "Tipper"), Rename("Teams", "Days", "Mornings")]
    (version,), renamed = centres.versions(entered.centre), read_workbook(as_xlsx(sheets))
    centres.save_changes("North", renamed, version.id, renames=renames)
    now = kept.latest("one").entered
    assert (now.typed[0][1], now.people.listed.values("Team")) == ("Tipper", ["Mornings"])
    assert now.file.workbook(renamed).deliveries == renamed.deliveries
    with pytest.raises(InputError, match='no longer arrives at "Sorter"'):
        entered.file.workbook(renamed)


def test_it_is_offered_until_it_is_planned(database, entered):
    kept = Inputs(database, "")
    kept.keep("one", entered)
    kept.keep("nothing typed", DayInput(entered.centre, entered.file))
    assert kept.last_unplanned()[:2] == ("one", "North")
    kept.mark_planned("one", entered.centre, History(database).add(planning_job(line(), Request()), "", ""))
    assert (kept.last_unplanned(), kept.latest("one").entered) == (None, entered)


@pytest.mark.parametrize("step", [lambda database: Dispatcher(History(database)).tick(), backup_bytes])
def test_it_goes_once_it_is_old_though_nothing_more_is_saved(database, entered, step):
    kept = Inputs(database, "")
    for name, days in (("old", inputs.KEPT_DAYS + 1), ("recent", inputs.KEPT_DAYS - 1)):
        kept.keep(name, entered)
        with database.open(write=True) as db:
            db.execute("UPDATE inputs SET saved = saved - ? WHERE id = ?", (days * 24 * 3600, name))
    step(database)
    assert (kept.latest("old"), kept.latest("recent").entered) == (None, entered)


def test_it_is_in_a_backup_even_if_nothing_else_is(database, tmp_path):
    whole = DayInput(file=ReadFile.of("Monday.xlsx", line(), is_whole=True))
    Inputs(database, "").keep("one", whole)
    restore(elsewhere := Database(tmp_path / "elsewhere"), Upload("backup.zip", backup_bytes(database)))
    assert Inputs(elsewhere, "").latest("one").entered.file.workbook(None) == line()


def test_a_history_with_the_third_versions_tables_gains_a_place_for_it(database):
    with closing(sqlite3.connect(database.path)) as db:
        db.executescript(";".join([*MIGRATIONS[:3], "INSERT INTO centres VALUES ('North', 1)"]))
        version = "INSERT INTO versions (centre, saved, owner, note, workbook) VALUES ('North', 1, '', '', ?)"
        db.execute(version, [codec.pack(codec.dump_workbook(line()))])
        db.commit()
        db.execute("PRAGMA user_version = 3")
    Inputs(database, "").keep("one", DayInput("North"))
    assert Inputs(database, "").latest("one").entered == DayInput("North")
    assert Centres(database).names() == {"North": "North"}


def test_a_deleted_centre_leaves_nothing_in_the_file(database, entered):
    centres, history, kept = Centres(database), History(database), Inputs(database, "")
    staffed = read_workbook(
        people_book(teams=[["Days", "06:00", "14:00"]], staff=[["Name", "Team"], ["Xavier Yew", "Days"]])
    )
    centres.save("North", staffed, overwrite=True)
    kept.keep("one", entered)
    kept.keep("whole", DayInput(file=ReadFile.of("North.xlsx", staffed, is_whole=True)))
    kept.mark_saved("whole", entered.centre)
    run_id = history.add(planning_job(staffed, Request()), "Monday", saved_key(entered.centre))
    history.choose(history.get(run_id), 0)
    kept.keep(run_id, DayInput(people=entered.people))
    Drafts(database).start_editing(entered.centre)
    words = {"Xavier", "Quill", "North"}
    assert traces_of(words, database.path) == words
    assert str(centres.belongings(entered.centre)) == "2 versions, 0 diary days and 1 run"
    centres.delete(entered.centre)
    assert (traces_of(words, database.path), history.chosen()) == (set(), {})


def test_a_deleted_run_takes_what_was_entered_for_it_and_after_it(database):
    history, kept = History(database), Inputs(database, "")
    staffed = read_workbook(
        people_book(teams=[["Days", "06:00", "14:00"]], staff=[["Name", "Team"], ["Xavier Yew", "Days"]])
    )
    kept.keep("one", DayInput(file=ReadFile.of("North.xlsx", staffed, is_whole=True)))
    kept.mark_planned("one", None, run_id := history.add(planning_job(staffed, Request()), "Monday", ""))
    kept.keep(
        run_id, DayInput(people=WhoIsIn(listed=read_in_today(staffed, None, "Zoë Quill, Days").checked()[1]))
    )
    history.delete(run_id)
    assert traces_of({"Xavier", "Quill"}, database.path) == set()


def test_a_row_that_was_pasted_from_elsewhere_is_not_kept():
    rows = [("post", "?", "teatime", ""), ("Ann Lee", "Early", "migraine", "")]
    assert understood_rows(line().centre, rows) == (rows[0], ("", "", "", ""))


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
    past = LookingBack(Diaries(database, Centres(database).save("North", line())))
    assert past.similar_day(dt.date(2026, 6, day)) is None
    for given, volume in ((1, 100), (8, 150), (8, 200), (9, 300), (22, 400)):
        past.record(Records((Delivery("Post", "A", 360, volume, dt.date(2026, 6, given)),)))
    past.record(Records(arrived=(Delivery("Post", "A", 360, 50, dt.date(2026, 6, 6)),)))
    date, (delivery,) = past.similar_day(dt.date(2026, 6, day))
    assert (date.day, delivery.items) == (like, items)


def test_targets_are_added_to_the_centre_as_it_now_is_and_only_once(database):
    centres = Centres(database)
    north = centres.save("North", line(area("B"), priorities=[]))
    for _ in range(2):
        centres.add_targets(north, ["Since renamed"], "ann@example.com")
    assert centres.load(north).centre.priorities == (clear("B"),)
    assert [version.owner for version in centres.versions(north)] == ["ann@example.com", ""]
