"""Who is in today, from the dashboard's table or a pasted list."""

import datetime as dt
from dataclasses import replace

import pytest

from core import InputError, read_workbook
from core.domain.people import Person, Team
from core.editing.day_tables import teams_as_text, with_typed_teams
from core.planning.checks.day import open_day
from tests.books import listed_in, people_book
from tests.stories import at

MONDAY = dt.date(2026, 6, 29)
CENTRE = read_workbook(
    people_book(
        teams=[
            ["Coders", "06:00", "14:00", 1, 4, 120, "Coding, Forklift"],
            ["Sorters", "06:00", "14:00", None, None, 100],
            ["Sorters", "07:00", "14:00", None, 9, 90, None, MONDAY],
        ],
        breaks=[[30, 3, 5, 3]],
        staff=[["Name", "Team"], ["Old hand", "Coders"], ["Sam", "Sorters"]],
        skill="Coding",
    )
)
CODERS = Team("Coders", at(6), at(14), 2, 2, 120, ("Coding", "Forklift"))
SORTERS = Team("Sorters", at(7), at(14), 1, 1, 90)


def pasted(text, workbook=CENTRE):
    return listed_in(workbook, MONDAY, text)


@pytest.mark.parametrize(
    "text",
    [
        "Coders, 2\nSorters, 1",
        "\ufeffcoders\t2\t\r\n\r\nSORTERS\t1\r\n",
        "Team;Count\nCoders;2\nSorters;1",
        "People,Team\n2,Coders\n1,Sorters",
        "Ann, Coders\nCy, Sorters\nBo, coders",
        'Name, Team\n"Lee, Ann", Coders\nBo, Coders\nCy, Sorters',
        "Lee, Ann; Coders\nBo; Coders\nSorters; 1",
        "Coders - 2\nSorters: 1",
        "1041, Coders\n1042, Coders\nE1043, Sorters",
        "Coders, 2\nAnn, Coders\nSorters, 1",
        "Ann, Coders\nann, Coders\nBo, Coders\nSorters, 1",
    ],
)
def test_known_teams_keep_the_days_hours_skills_and_cost(text):
    assert pasted(text).centre.teams == (CODERS, SORTERS)


def test_people_who_are_named_replace_their_teams_staff():
    staff = pasted("Ann, Coders\nSorters, 3").centre.staff
    assert staff == (Person("Ann", "", "Coders"), Person("Sam", "", "Sorters"))


@pytest.mark.parametrize(
    "text",
    [
        "Ann, 06:00, 14:00, coding, forklift\nAgency, 10:00, 14:00, 8",
        "Ann\t6:00\t14:00\tCoding, Forklift\nAgency\t10:00\t14:00\t\t8",
        "Ann, 0600-1400, Coding; Forklift, 1\nAgency, 10:00 to 14:00, 8",
        'Name,Start,End,Skills,Count\nAnn,06:00,14:00,"Coding,Forklift"\nAgency,10:00,14:00,,8',
        "Team;Start;End;People;Cost;Skills\nAnn;06:00;14:00;;120;Coding, Forklift\nAgency;10:00;14:00;8",
    ],
)
def test_rows_with_their_own_hours(text):
    centre = pasted(text).centre
    ann = Team("Ann", at(6), at(14), 1, 1, None, ("Coding", "Forklift"))
    unpriced = tuple(replace(team, cost=None) for team in centre.teams)
    assert unpriced == (ann, Team("Agency", at(10), at(14), 8, 8))
    assert centre.staff == (Person("Ann", "", "Ann"),)


def test_someone_with_no_cost_has_the_mean_hourly_rate_of_those_who_are_in():
    workbook = pasted("Coders, 2\nSorters, 2\nAnn, 06:00, 12:00")
    assert [team.cost for team in workbook.centre.teams] == [120, 90, 6 * (120 + 90) / (8 + 7)]
    (warning,) = workbook.warnings
    assert 'no Cost for "Ann", so the mean rate of 14.00 an hour' in warning.message


def test_if_nobody_who_is_in_has_a_cost_the_centres_teams_give_the_rate():
    assert pasted("Ann, 06:00, 12:00").centre.teams[0].cost == 6 * 14


@pytest.mark.parametrize(
    "text", ["Team,Start,End,People,Cost\nCoders,,,2\nAnn,06:00,14:00,1,80", "Coders, 2\nAnn, 6-14, £80"]
)
def test_a_cost_that_is_given(text):
    workbook = pasted(text)
    assert ([team.cost for team in workbook.centre.teams], workbook.warnings) == ([120, 80], ())


def test_skills_beside_a_team_are_added_to_its_own():
    (ann,) = pasted("Name, Team, Skills\nAnn, Sorters, Coding").centre.teams
    assert ann == replace(SORTERS, name="Ann", skills=("Coding",))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Team, Count, Lent out\nCoders, 2, 1", '"Lent out" is not read'),
        ("Team, Count\nCoders, 2, 1", "Column C, which has no heading, is not read"),
        ("Name, Team, Count\nAnn, Sorters, 2", '"Ann" is read as 2 people'),
        ("Ann, Bo, Sorters", "read as one person, with the last name first"),
    ],
)
def test_a_list_is_warned_of(text, words):
    (warning,) = pasted(text).warnings
    assert words in warning.message


def test_a_skill_that_nobody_in_has_is_only_a_warning():
    (warning,) = open_day(pasted("Ann, 06:00, 14:00, £90"), MONDAY, 30).warnings
    assert 'the skill "Coding"' in warning.message


def test_a_teams_own_breaks_are_not_lost_in_silence():
    rule = replace(CENTRE.centre.breaks[0], team="Coders")
    workbook = replace(CENTRE, centre=replace(CENTRE.centre, breaks=(rule,)))
    (warning,) = pasted("Ann, 06:00, 14:00, £90", workbook).warnings
    assert 'breaks for "Coders"' in warning.message
    assert pasted("CODERS, 07:00, 14:00", workbook).centre.breaks[0].team == "CODERS"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n", "The list is empty"),
        ("Team, Count", "The list is empty"),
        ("Coders", 'row 1: "Coders" has nothing after it'),
        ("Coders, 2\nAnn Lee", 'row 2: "Ann Lee" has nothing after it'),
        ("Coders, four", "neither a number of people nor a name"),
        ("Name,Mon,Tue\nAnn,Coders,OFF\nBo,OFF,Sorters", "no column for Team"),
        ("Ann Lee, sick", "Nobody on the list is in"),
        ("Coders, 1\nSortres, 2", 'row 2: Team is not on the Teams sheet. Did you mean "Sorters"'),
        ("Ann, Codres", 'Did you mean "Coders"'),
        ("Coders 2", "has nothing after it"),
        ("2, Coders", "goes after its team"),
        ("Team, Count, Absent\nCoders, 2, 1", "has an absence, and no name"),
        ("Coders, 1.5", "not a whole number"),
        ("Coders, -1", "negative"),
        ("Coders, 10, 12", "could be people or hours"),
        ("Coders, 1\ncoders, 2", "more than once"),
        ("Ann, 06:00, late", "is not a time"),
        ("Ann, 06:00, 14:00, Codng", 'Did you mean "Coding"'),
        ("Ann, 06:00, 14:00, 1, 120", "more than one number"),
        ("Ann, 06:00, 09:15", 'Breaks, row 2: The duty of "Ann" lasts 3.25 hours'),
        ("x" * 200_000, "too long"),
        ("\n".join(f"P{n}, 06:00, 14:00" for n in range(1001)), "the limit is 1,000"),
    ],
    ids=lambda text: text[:30],
)
def test_a_list_is_refused(text, words):
    with pytest.raises(InputError) as raised:
        pasted(text)
    problem = raised.value.problems[0]
    assert words in str(problem)
    assert problem.remedy


def with_cell(column, text):
    table = teams_as_text(CENTRE, MONDAY)
    first = tuple(
        text if name == column else cell for name, cell in zip(table.columns, table.rows[0], strict=True)
    )
    return with_typed_teams(CENTRE, replace(table, rows=(first, *table.rows[1:])))


def test_the_table_goes_there_and_back():
    edited = with_cell("Available", "").centre
    assert edited.teams == (
        replace(CODERS, contracted=1, available=None),
        replace(SORTERS, contracted=0, available=9),
    )
    assert (edited.staff, edited.breaks) == (CENTRE.centre.staff, CENTRE.centre.breaks)


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("Contracted", "5", "Teams, row 2"),
        ("Cost", "", "blank in only some rows"),
        ("Team", "sorters", "more than once"),
        ("Start", "", "Start is blank"),
        ("End", "09:15", "no room"),
        ("Skills", "Codng", 'Did you mean "Coding"'),
    ],
)
def test_the_table_is_checked_as_the_sheet_is(column, value, words):
    with pytest.raises(InputError, match=words):
        with_cell(column, value)


def test_an_empty_table_is_refused():
    with pytest.raises(InputError, match="no team"):
        with_typed_teams(CENTRE, replace(teams_as_text(CENTRE, MONDAY), rows=()))


def test_with_no_teams_the_shifts_stand_for_them():
    plain = read_workbook(people_book(staff=[["Name", "Shift"], ["Ann", "Day"]]))
    assert teams_as_text(plain, None).values("Team") == ["Day"]
    centre = pasted("day, 7", plain).centre
    assert centre.teams == (Team("Day", at(6), at(14), 7, 7),)
    assert centre.staff == (Person("Ann", "Day", "Day"),)
