"""Saved centres, their versions, and unfinished edits."""

import pytest

from core import InputError
from core.editing.draft import draft_of, empty_draft
from core.editing.pasting import with_pasted
from core.planning.request import Request
from core.runs.centres import Centres, SavedMeanwhile, saved_key
from core.runs.database import Database
from core.runs.drafts import Drafts
from core.runs.history import History
from core.runs.job import planning_job
from core.workbook.schema import STREAMS
from tests.books import CLEAN
from tests.finished_runs import id_of


@pytest.fixture
def drafts(tmp_path):
    Centres(Database(tmp_path)).save("North", CLEAN)
    return Drafts(Database(tmp_path))


def with_a_stream(drafts, name):
    kept = drafts.get(drafts.start_editing(id_of(drafts)))
    return drafts.keep(kept, with_pasted(kept.draft, STREAMS, f"{name}\tLetter", replacing=False), kept.name)


def last_stream(drafts):
    return drafts.centres.load(id_of(drafts)).centre.streams[-1].name


def test_an_unfinished_centre_is_kept_and_cannot_be_saved(drafts):
    kept = drafts.get(drafts.start(empty_draft()))
    kept = drafts.keep(kept, with_pasted(kept.draft, STREAMS, "Post\tLettr", replacing=False), "South")
    assert Drafts(drafts.database).unfinished() == [kept]
    with pytest.raises(InputError, match="Lettr"):
        drafts.finish(kept)
    assert [*drafts.centres.names().values()] == ["North"]


def test_each_save_is_a_version_and_old_runs_keep_theirs(drafts):
    history, centres = History(drafts.database), drafts.centres
    run_id = history.add(planning_job(CLEAN, Request()), "Monday", saved_key(id_of(drafts)))
    drafts.finish(with_a_stream(drafts, "New"), "manager@example.com")
    assert (last_stream(drafts), drafts.unfinished()) == ("New", [])
    assert history.job(run_id).workbook.centre == CLEAN.centre
    centres.restore(id_of(drafts), centres.versions(id_of(drafts))[-1])
    assert centres.load(id_of(drafts)).centre == CLEAN.centre
    assert [(v.number, v.owner, v.note) for v in centres.versions(id_of(drafts))] == [
        (3, "", "Restored version 1"),
        (2, "manager@example.com", "Changed Streams"),
        (1, "", "First saved"),
    ]


def test_two_people_do_not_overwrite_each_other_unawares(drafts):
    mine, theirs = with_a_stream(drafts, "Mine"), with_a_stream(drafts, "Theirs")
    assert drafts.others_editing(mine) == [theirs]
    drafts.finish(theirs)
    with pytest.raises(SavedMeanwhile, match="Changed Streams") as told:
        drafts.finish(mine)
    assert last_stream(drafts) == "Theirs"
    drafts.finish(mine, over=told.value.latest)
    assert last_stream(drafts) == "Mine"


def test_a_centre_that_was_deleted_and_made_again_is_not_the_one_that_was_opened(drafts):
    mine = with_a_stream(drafts, "Mine")
    drafts.centres.delete(id_of(drafts))
    drafts.centres.save("North", CLEAN)
    assert drafts.unfinished() == []
    with pytest.raises(InputError, match="changed in another window"):
        drafts.finish(mine)
    assert last_stream(drafts) != "Mine"


def test_two_windows_on_one_draft_do_not_either(drafts):
    kept = with_a_stream(drafts, "Mine")
    drafts.keep(kept, empty_draft(), "North")
    for step in (lambda: drafts.keep(kept, kept.draft, "North"), lambda: drafts.finish(kept)):
        with pytest.raises(InputError, match="another window"):
            step()


def test_a_new_centre_cannot_take_a_saved_ones_name(drafts):
    with pytest.raises(InputError, match="already a centre"):
        drafts.finish(drafts.get(drafts.start(draft_of(CLEAN), " North ")))


def test_the_centre_last_planned_comes_first(drafts):
    drafts.centres.save("South", CLEAN)
    with drafts.database.open(write=True) as db:
        db.execute("UPDATE centres SET saved = saved - 60")  # Windows' clock is coarse
    History(drafts.database).add(planning_job(CLEAN, Request()), "Monday", saved_key(id_of(drafts)))
    assert [*drafts.centres.names().values()] == ["North", "South"]


def test_a_renamed_centre_keeps_its_runs_and_edits_and_frees_its_old_name(drafts):
    centres, history, north = drafts.centres, History(drafts.database), id_of(drafts)
    run_id = history.add(planning_job(CLEAN, Request()), "Monday", saved_key(north))
    with_a_stream(drafts, "Mine")
    centres.rename(north, " Leeds ")
    assert drafts.finish(drafts.unfinished()[0]) == north
    new = centres.save("North", CLEAN)
    assert centres.names() == {new: "North", north: "Leeds"}
    assert (history.get(run_id).centre, centres.belongings(new).runs) == (saved_key(north), 0)
    with pytest.raises(InputError, match='already a centre called "Leeds"'):
        centres.rename(new, "Leeds")


def test_a_second_click_adds_no_second_version_and_starts_no_second_run(drafts):
    centres, history, north = drafts.centres, History(drafts.database), id_of(drafts)
    drafts.finish(with_a_stream(drafts, "New"))
    first, job = centres.versions(north)[-1], planning_job(CLEAN, Request())
    for _ in range(2):
        centres.restore(north, first)
        run_id = history.add(job, "Monday", saved_key(north))
    assert (len(centres.versions(north)), len(history.listed())) == (3, 1)
    history.stop(run_id)
    assert history.add(job, "Monday", saved_key(north)) != run_id
