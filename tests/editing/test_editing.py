"""A centre edited as tables."""

import datetime as dt
from dataclasses import replace

import pytest

from core import InputError, read_workbook
from core.domain.centre import Delivery
from core.editing.checking import check_draft
from core.editing.day_tables import (
    forecast_rows,
    teams_as_text,
    with_typed_forecast,
    with_typed_teams,
)
from core.editing.draft import draft_of, empty_draft
from core.editing.grids import Edits, OpenTable, rows_with
from core.editing.pasting import with_pasted
from core.editing.references import drop_downs
from core.planning.checks.centre import Cautions, centre_cautions
from core.report.blanks import centre_template
from core.report.charts.centre_map import route_map
from core.workbook.files.source import Upload
from core.workbook.read import read_centre
from core.workbook.schema import AREAS, BREAKS, MAPPINGS, OWN_PLAN, PRIORITIES, SHIFTS, STREAMS, TEAMS
from tests.books import as_xlsx, renamed
from tests.stories import CASES, SAMPLES, clear, line, shift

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
    for schema, text in TYPED.items():
        draft = with_pasted(draft, schema, replaced.get(schema.name, text), replacing=True)
    return draft


def with_cells(draft, schema, column, values):
    index = schema.headings.index(column)
    return OpenTable(draft, schema).edited(Edits({row: {index: text} for row, text in enumerate(values, 2)}))


def with_new_rows(draft, schema, *rows):
    table = OpenTable(draft, schema)
    return table.edited(Edits({n: dict(enumerate(row)) for n, row in enumerate(rows, 2 + len(table.rows))}))


def targets(draft):
    return [row[:3] for row in draft.table(PRIORITIES).rows]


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
    for schema in TYPED:
        table = OpenTable(draft, schema)
        assert table.edited(Edits({n: dict(enumerate(row)) for n, row in table.rows.items()})) == draft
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
    assert centre_cautions(sound(typed())) == Cautions((), [], [])
    cautions = centre_cautions(sound(typed(Priorities="Dock\tDay\tAll")))
    assert cautions.untargeted == ["Sorter"]
    assert 'Mail could stay at "Sorter"' in cautions.warnings[0].message


def test_a_target_in_the_first_shift_does_not_cover_mail_that_comes_later():
    workbook = line(shifts=[shift("Early", 6, 14), shift("Late", 14, 22)], priorities=[clear("A", "Early")])
    assert centre_cautions(workbook).untargeted == ["A"]


def test_a_new_centres_targets_follow_its_areas_and_its_last_shift():
    draft = with_new_rows(empty_draft(), AREAS, ["Dock"], ["Sorter"])
    assert targets(draft) == []
    draft = with_new_rows(draft, SHIFTS, ["Day"])
    assert targets(draft) == [("Dock", "Day", "All"), ("Sorter", "Day", "All")]
    draft = with_cells(draft, SHIFTS, "Shift", ["Early", "Late"])
    assert targets(draft) == [("Dock", "Late", "All"), ("Sorter", "Late", "All")]
    draft = OpenTable(draft, AREAS).edited(Edits({3: {0: "Machine"}, 4: {0: "Hand"}}, deleted=(2,)))
    assert targets(draft) == [("Machine", "Late", "All"), ("Hand", "Late", "All")]


def test_a_first_target_that_is_deleted_or_changed_stays_so():
    draft = OpenTable(typed(), PRIORITIES).edited(Edits({3: {2: "500"}}, deleted=(2,)))
    draft = with_cells(draft, AREAS, "Work area", ["Bay", "Sorter", "Hand"])
    assert targets(draft) == [("Hand", "Day", "All"), ("Sorter", "Day", "500")]


def test_a_pasted_priority_takes_the_place_of_a_first_target():
    draft = with_pasted(typed(), PRIORITIES, "dock\tDay\t500", replacing=False)
    assert targets(draft) == [("Sorter", "Day", "All"), ("dock", "Day", "500")]


def test_a_centre_from_a_workbook_gets_no_target_unasked():
    assert targets(with_new_rows(draft_of(line()), AREAS, ["B"])) == [("A", "Day", "All")]


def test_a_skill_is_saved_before_any_team_has_it():
    checked = check_draft(with_cells(draft_of(line()), AREAS, "Skill", ["Forklift"]))
    assert checked.workbook.centre.areas[0].skill == "Forklift"
    assert "there are no Teams" in checked.warnings[0].problem.message


def test_a_blank_row_keeps_the_numbers_under_it_true():
    draft = with_new_rows(typed(), STREAMS, [""], ["Third", "Crate"], [" "])
    assert [error.rows for error in check_draft(draft).errors] == [(5,)]
    assert len(draft.table(STREAMS).rows) == 4


def test_a_teams_new_name_shows_in_its_rows_for_single_dates():
    on_show = OpenTable(typed(), TEAMS).on_show(Edits({2: {0: "Gang"}}))
    assert [row[0] for row in on_show.values()] == ["Gang", "Gang"]


@pytest.mark.parametrize("schema", [AREAS, STREAMS, SHIFTS, TEAMS])
def test_a_new_name_reaches_every_table(schema):
    workbook = sound(typed())
    old = typed().names(schema)[0]
    draft = with_cells(typed(), schema, schema.headings[0], ["New, name"])
    assert repr(sound(draft).centre) == repr(workbook.centre).replace(f"'{old}'", "'New, name'")
    assert draft.renames == ((schema.name, old, "New, name"),)


@pytest.mark.parametrize("names", [["Sorter", "Dock"], ["Sorter"], [""]])
def test_names_that_change_places_clash_or_go_blank_are_not_renames(names):
    assert with_cells(typed(), AREAS, "Work area", names).table(MAPPINGS) == typed().table(MAPPINGS)


def test_rows_that_are_not_on_show_stay_as_they_are():
    draft = typed()
    table = OpenTable(draft, AREAS, rows_with(draft, AREAS, "SORT"))
    assert list(table.on_show(Edits())) == [3]
    edited = table.edited(Edits({4: {0: "Hand"}}, deleted=(3,)))
    assert (edited.names(AREAS), edited.renames) == (["Dock", "Hand"], ())


def test_drop_downs_offer_the_centres_names():
    choices = drop_downs(typed(Mappings="Frist\tDock\tSorter"), MAPPINGS)
    assert choices["Stream"] == ["All", "First", "Second"]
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


MONDAY = dt.date(2026, 6, 29)


def test_a_forecast_starts_with_a_row_for_each_stream_that_the_other_day_lacks():
    centre = sound(typed(Mappings="All\tDock\tSorter\nAll\tSorter\tCompletion")).centre
    assert forecast_rows(centre, ()) == (("First", "Dock", "06:00", ""), ("Second", "Dock", "06:00", ""))
    like = [Delivery("Second", "Dock", 450, 1234.5)]
    assert forecast_rows(centre, like) == (("Second", "Dock", "07:30", "1234.5"), ("First", "Dock", "", ""))


def test_a_typed_forecast_has_its_date_and_warns_of_a_forgotten_volume():
    rows = [("post", "", "7:30", "1,200"), ("Post", "A", "", ""), ("Post", "A", "09:00", "")]
    workbook = with_typed_forecast(line(), rows, MONDAY)
    assert workbook.deliveries == (Delivery("Post", "A", 450, 1200, MONDAY),)
    (warning,) = workbook.warnings
    assert str(warning).startswith('Forecast, row 4: "Post" has no Volume')


def test_a_fault_in_a_typed_forecast_cites_the_grids_row():
    with pytest.raises(InputError, match='Forecast, row 3: Volume "lots"'):
        with_typed_forecast(line(), [("", "", "", ""), ("Post", "A", "09:00", "lots")], MONDAY)


def test_teams_come_back_the_same_from_the_grid():
    workbook = read_workbook(CASES / "teams" / "skills.xlsx")
    assert with_typed_teams(workbook, teams_as_text(workbook, None)).centre.teams == workbook.centre.teams


def test_a_fault_in_the_teams_grid_cites_its_row():
    teams = teams_as_text(line(), None)
    with pytest.raises(InputError, match="Teams, row 2: End is not a time"):
        with_typed_teams(line(), replace(teams, rows=(("Day", "06:00", "teatime", *teams.rows[0][3:]),)))
