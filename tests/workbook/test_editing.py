"""A centre edited as tables."""

import pandas as pd
import pytest

from core import InputError, read_workbook
from core.planning.centre_checks import centre_warnings
from core.report.blanks import centre_template
from core.report.charts.route_map import route_map
from core.workbook.editing.checking import check_draft
from core.workbook.editing.draft import draft_of, empty_draft
from core.workbook.editing.frames import OpenTable, rows_with
from core.workbook.editing.pasting import with_pasted
from core.workbook.editing.references import drop_downs
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from core.workbook.schema import AREAS, BREAKS, MAPPINGS, OWN_PLAN, PRIORITIES, SHIFTS, STREAMS, TEAMS
from tests.books import as_xlsx, renamed
from tests.stories import CASES, SAMPLES

TYPED = {
    SHIFTS: "Day\t06:00\t14:00",
    AREAS: "Dock\t1\t1000\t2\nSorter\t2\t1.2340\t4",
    STREAMS: "First\tLetter\nSecond\tParcel",
    MAPPINGS: "First, Second\tDock\tSorter\nAll\tSorter\tCompletion",
    PRIORITIES: "Dock\tDay\tAll\nSorter\tDay\tAll",
    TEAMS: "Crew\t06:00\t14:00\nCrew\t06:00\t13:00\t\t\t\t\t2026-06-29",
    BREAKS: "20\t2\t5\t\tCrew",
}


def typed(**replaced):
    draft = empty_draft()
    for layout, text in TYPED.items():
        draft = with_pasted(draft, layout, replaced.get(layout.name, text), replacing=True)
    return draft


def with_cells(draft, layout, column, values):
    table = OpenTable(draft, layout)
    frame = table.frame.copy()
    frame.loc[: len(values) - 1, column] = values
    return table.edited(frame)[0]


def sound(draft):
    checked = check_draft(draft)
    assert checked.errors == ()
    return checked.workbook


CENTRES = {
    name: lambda name=name: read_workbook(SAMPLES / f"mail_centre_{name}.xlsx")
    for name in ("floor", "breakdown", "shared_routes")
} | {
    "own plan, pins and staff": lambda: read_workbook(CASES / "stored" / "release-1" / "centre.xlsx"),
    "odd names": lambda: read_workbook(
        as_xlsx(renamed({"Despatch": "=1+1", "Segregation": "007", "Hand letters": "Big, heavy"}))
    ),
    "typed": lambda: sound(typed()),
}


@pytest.mark.parametrize("name", CENTRES)
def test_a_centre_comes_back_the_same_from_the_grid_and_from_its_download(name):
    workbook = CENTRES[name]()
    draft = draft_of(workbook)
    for layout in TYPED:
        table = OpenTable(draft, layout)
        assert table.edited(table.frame) == (draft, False)
    for again in (sound(draft), read_centre(Upload("centre.xlsx", centre_template(workbook)))):
        assert (again.centre, again.own_plan) == (workbook.centre, workbook.own_plan)


def test_shared_routes_keep_their_few_rows():
    assert len(draft_of(CENTRES["shared_routes"]()).table(MAPPINGS).rows) <= 446


def test_a_number_is_not_taken_for_thousands_on_its_way_back():
    assert sound(draft_of(sound(typed()))).centre.areas[1].items_per_unit_hour == 1.234


def test_a_fault_names_its_row_and_the_map_shows_the_dead_end():
    checked = check_draft(typed(Mappings="First\tDock\tCompletion\nSecond\tDock\tSorter"))
    (error,) = checked.errors
    assert str(error.by_row).startswith('Mappings, row 3: "Second" is sent to "Sorter", which is a dead end')
    assert "Sorter\\n(Dead end)" in route_map(checked.workbook.centre, "Second")
    assert "Dead end" not in route_map(checked.workbook.centre, "First")


def test_nothing_yet_asks_for_the_three_lists():
    assert [e.problem.sheet for e in check_draft(empty_draft()).errors] == ["Shifts", "Work areas", "Streams"]


def test_a_row_with_only_a_name_is_not_taken_for_a_note():
    assert check_draft(typed(Streams="First\tLetter\nSecond\tParcel\nNotes")).errors[0].rows == (4,)


def test_an_area_with_no_target_has_a_warning_before_there_is_a_forecast():
    assert centre_warnings(sound(typed())) == ()
    (warning,) = centre_warnings(sound(typed(Priorities="Dock\tDay\tAll")))
    assert 'Mail could stay at "Sorter"' in warning.message


@pytest.mark.parametrize("layout", [AREAS, STREAMS, SHIFTS, TEAMS])
def test_a_new_name_reaches_every_table(layout):
    workbook = sound(typed())
    old = typed().names(layout)[0]
    draft = with_cells(typed(), layout, layout.headings[0], ["New, name"])
    assert repr(sound(draft).centre) == repr(workbook.centre).replace(f"'{old}'", "'New, name'")
    assert draft.renames == ((layout.name, old, "New, name"),)


@pytest.mark.parametrize("names", [["Sorter", "Dock"], ["Sorter"], [None]])
def test_names_that_change_places_clash_or_go_blank_are_not_renames(names):
    assert with_cells(typed(), AREAS, "Work area", names).table(MAPPINGS) == typed().table(MAPPINGS)


def test_rows_that_are_not_on_show_stay_as_they_are():
    draft = typed()
    table = OpenTable(draft, AREAS, rows_with(draft, AREAS, "SORT"))
    added = pd.DataFrame([[None, "Hand", "1", "50", "9", None, None]], columns=table.frame.columns)
    edited, is_out_of_step = table.edited(added)
    assert (edited.names(AREAS), is_out_of_step, edited.renames) == (["Dock", "Hand"], True, ())


def test_drop_downs_offer_the_centres_names_and_keep_a_wrong_one_in_sight():
    choices = drop_downs(typed(Mappings="Frist\tDock\tSorter"), MAPPINGS)
    assert choices["Stream"] == ["All", "First", "Second", "Frist"]
    assert choices["To"] == ["Dock", "Sorter", "Completion"]


def test_pasted_headings_may_be_in_any_order():
    draft = with_pasted(typed(), STREAMS, "Kind\tProduct\r\nParcel\tThird\r\n", replacing=False)
    assert draft.table(STREAMS).rows[2:] == (("Third", "Parcel", ""),)


def test_a_pasted_total_is_not_taken_for_an_area_unless_there_is_one_of_that_name():
    text = "Dock\t1\t1000\t2\nTotal\t1\t1000\t2"
    with pytest.raises(InputError, match="looks like a total"):
        with_pasted(typed(), AREAS, text, replacing=True)
    named = with_pasted(typed(), AREAS, "Total\t1\t5\t1", replacing=False)
    assert with_pasted(named, AREAS, text, replacing=True).table(AREAS).rows[-1][0] == "Total"


def test_a_pasted_own_plan_brings_its_times():
    draft = with_pasted(typed(), OWN_PLAN, "Work area\t06:00\t10:00\nDock\t1\t2", replacing=False)
    assert sound(draft).own_plan.workers == (("Dock", (1, 2)),)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Stream\tType\tOwner\nThird\tLetter\tSales", "a column that Streams does not have"),
        ("Third\tLetter\t\t9", '"9", in row 1'),
        ("Stream\tType", "no rows"),
        ("Third\t#REF!\t\t#N/A", '"#N/A"'),
    ],
)
def test_a_paste_that_would_lose_cells_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        with_pasted(typed(), STREAMS, text, replacing=False)
