"""The Teams, Breaks and Staff sheets, and an area's Skill."""

import datetime as dt
import io

import openpyxl
import pytest

from core import read_workbook
from core.domain.centre import BreakRule
from core.domain.duties import teams_on
from core.domain.people import Person, Team
from core.planning.checks.day import open_day
from core.report.blanks import COMMON_BREAKS, centre_template
from core.workbook import limits
from core.workbook.files.source import Upload
from tests.books import as_xlsx, people_book, people_sheets, problems
from tests.stories import SAMPLES, at

DAYS = ["Days", "06:00", "14:00"]
SHORT = ["Short", "06:00", "10:00"]
MONDAY = dt.date(2026, 6, 29)
FULL = {
    "teams": [
        [*DAYS, 2, 5, 112.5, "Machines,  coding; MACHINES"],
        [*SHORT, None, None, 50, "Coding"],
        ["days ", "07:00", "14:00", 1, 1, 100, "machines", MONDAY],
    ],
    "breaks": [[30, 3, 5, 6, "DAYS"], [10, 1, 3]],
    "staff": [["Name", "Shift", "Team"], ["Ann", None, "short"]],
    "skill": " machines",
}


def read(**parts):
    return read_workbook(people_book(**parts))


def test_names_come_out_in_one_spelling():
    workbook = read(**FULL)
    centre = workbook.centre
    assert centre.teams == (
        Team("Days", at(6), at(14), 2, 5, 112.5, ("Machines", "coding")),
        Team("Short", at(6), at(10), 0, None, 50, ("coding",)),
        Team("Days", at(7), at(14), 1, 1, 100, ("Machines",), MONDAY),
    )
    assert centre.breaks == (BreakRule(30, 3, 5, 6, "Days"), BreakRule(10, 1, 3))
    assert (centre.staff, centre.areas[0].skill) == ((Person("Ann", "", "Short"),), "Machines")
    assert [team.start for team in teams_on(centre, MONDAY)] == [at(7), at(6)]
    assert not workbook.warnings
    assert any("counted twice" in line.message for line in workbook.assumptions)


@pytest.mark.parametrize(
    "typed", [3.5, "3.5", "3,5", "3:30", "3.5 h", dt.time(3, 30), dt.timedelta(hours=3.5)], ids=repr
)
def test_hours_into_the_duty(typed):
    workbook = read(breaks=[[30, typed, 5]])
    assert (workbook.centre.breaks, workbook.warnings) == ((BreakRule(30, 3.5, 5),), ())


@pytest.mark.parametrize("name", ["Agency: evening", "Trained on sorters", "Total cover"])
def test_a_team_is_not_taken_for_a_note(name):
    centre = read(
        teams=[DAYS, [name, dt.time(6), dt.time(10)]], staff=[["Name", "Team"], ["Ann", name]]
    ).centre
    assert (centre.teams[1].name, centre.staff[0].team) == (name, name)


def test_a_shift_stands_for_a_team():
    assert read(breaks=[[30, 3, 5, None, "day"]]).centre.breaks[0].team == "Day"
    staffed = read(teams=[["DAY", "06:00", "14:00"]], staff=[["Name", "Shift"], ["Ann", "Day"]])
    assert staffed.centre.staff == (Person("Ann", "Day", "DAY"),)


def many_teams(count, date=None):
    return [[f"{date} {n}", "06:00", "14:00", None, None, None, None, date] for n in range(count)]


@pytest.mark.parametrize(
    ("parts", "place", "words"),
    [
        ({"teams": [[*DAYS, 0, 1, 1, "Machines"]], "skill": "Machnes"}, "Work areas, E2", 'mean "Machines"'),
        ({"teams": [DAYS], "skill": "Machines"}, "Work areas, E2", "not on the Teams sheet"),
        ({"teams": [[*DAYS, 0, 1, 1, "A, B"]], "skill": "A, B"}, "Work areas, E2", "more than one skill"),
        ({"teams": [[*DAYS, 3, 2]]}, "Teams, D2", "3 Contracted, but only 2 Available"),
        ({"teams": [[*DAYS, 1.5]]}, "Teams, D2", "not a whole number"),
        ({"teams": [[*DAYS, 0, 1, -5]]}, "Teams, F2", "negative"),
        ({"teams": [[*DAYS, 0, 1, 100], SHORT]}, "Teams, F3", "Cost is blank in only some rows"),
        ({"teams": [DAYS, ["days", "07:00", "09:00"]]}, "Teams, rows 2–3", "more than once"),
        ({"teams": many_teams(1, MONDAY) * 2}, "Teams, rows 2–3", "on 2026-06-29 is listed more"),
        ({"teams": [["Days", "06:00", None, 1]]}, "Teams, C2", "End is blank"),
        ({"teams": [DAYS, *many_teams(limits.MOST_TEAMS, MONDAY)]}, "Teams", "1,001 teams on one day"),
        ({"teams": [[*DAYS, 0, 1, 1, ",".join(f"S{n}" for n in range(31))]]}, "Teams", "31 skills"),
        ({"breaks": [[10, n, n + 1] for n in range(7)]}, "Breaks, rows 2–8", "the limit is 6"),
        ({"teams": [DAYS], "breaks": [[30, 3, 5, 0, "Dyas"]]}, "Breaks, E2", 'mean "Days"'),
        ({"breaks": [[30, 3, 5, 0, "Days"]]}, "Breaks, E2", "not on the Shifts sheet"),
        ({"breaks": [[40, 3, 3.5]]}, "Breaks, C2", "too short"),
        ({"breaks": [[30, 5, 3]]}, "Breaks, C2", "too short"),
        ({"breaks": [[0.5, 3, 5]]}, "Breaks, A2", "too small"),
        ({"teams": [DAYS, SHORT], "breaks": [[40, 3.5, 5]]}, "Breaks, row 2", '"Short" lasts 4 hours'),
        ({"breaks": [[30, 3, 5], [15, 1, 3.5]]}, "Breaks, rows 2–3", "overlaps"),
        ({"breaks": [[30, 3, 300]]}, "Breaks, C2", "looks like minutes"),
        ({"breaks": [[30, 3, 5, 360]]}, "Breaks, D2", "looks like minutes"),
        ({"breaks": [[30, "10:00 AM", 5]]}, "Breaks, B2", "time of day"),
        ({"breaks": [[30, dt.time(7), dt.time(9)]]}, "Breaks, C2", "times of day"),
        ({"breaks": [[30, 10, 12]]}, "Breaks, row 2", "not times of day"),
        ({"breaks": [[30, "soon", 5]]}, "Breaks, B2", "not a number of hours"),
        ({"teams": [DAYS], "staff": [["Name", "Team"], ["Ann", "Dyas"]]}, "Staff, B2", 'mean "Days"'),
        ({"teams": [DAYS], "staff": [["Name", "Team"], ["Ann"]]}, "Staff, B2", "Team is blank"),
        ({"teams": [DAYS], "staff": [["Name", "Team"], *[["Ann", "Days"]] * 2]}, "Staff, rows 2–3", "once"),
        ({"staff": [["Name", "Team"], ["Ann", "Days"]]}, "Staff, row 1", "no column for Shift"),
    ],
)
def test_refused(parts, place, words):
    (said,) = problems(people_book(**parts))
    assert said.startswith(f"{place}: ")
    assert words in said


def test_every_problem_is_told_at_once():
    book = people_book(teams=[[*SHORT, 3, 2]], breaks=[[40, 3.5, 5], [10, 1, 2, 0, "Nobody"]], skill="Coding")
    assert len(problems(book)) == 4


def test_the_limit_on_teams_is_for_one_day():
    teams = many_teams(limits.MOST_TEAMS, MONDAY) + many_teams(1, MONDAY + dt.timedelta(days=1))
    assert len(read(teams=teams).centre.teams) == limits.MOST_TEAMS + 1


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"skill": "Machines"}, "Skill is ignored"),
        ({"staff": [["Name", "Shift", "Team"], ["Ann", "Day", "Blue"]]}, "Team is ignored"),
        ({"teams": [DAYS], "staff": [["Name", "Shift"], ["Ann", "Day"]]}, "left off the cards"),
        ({"teams": [["Days", "06:00", "06:00"]]}, "24 hours"),
        ({"teams": [["Days", "06:00", "13:59"]]}, "read as 14:00"),
        ({"teams": [[*DAYS, 0, 1, 1, "Coding"], [*SHORT, 0, 1, 1, "Codng"]], "skill": "Coding"}, '"Codng"'),
        ({"breaks": [[30, 3.3, 5]]}, "3 hours 18 minutes"),
        (
            {"teams": [["Nights", "22:00", "06:00"]], "breaks": [[30, "01:00", "03:00"]]},
            "not as times of day",
        ),
        ({"breaks": [[30, 3, 5, "14:00"]]}, "Nobody takes this break"),
    ],
)
def test_warned_of(parts, words):
    (warning,) = read(**parts).warnings
    assert words in warning.message


@pytest.mark.parametrize(("title", "heading"), [("Teams", "Start"), ("Breaks", "Minutes"), ("Rota", "date")])
@pytest.mark.parametrize("rows", [[["Team", "Leader"], ["Blue", "Ann"]], [["Tea at ten"], ["Lunch at one"]]])
def test_a_sheet_without_its_headings_is_refused(title, heading, rows):
    said = problems(as_xlsx(people_sheets() | {title: rows}))
    assert any(line.startswith(title) and heading in line for line in said)


def test_a_filled_template_reads_as_the_plain_sheets_do():
    template, file = openpyxl.load_workbook(io.BytesIO(centre_template())), io.BytesIO()
    for title, (header, *body) in people_sheets(**FULL).items():
        headings = [cell.value for cell in template[title][1]]
        for row in body:
            template[title].append({headings.index(h) + 1: c for h, c in zip(header, row, strict=False)})
    template.save(file)
    assert read_workbook(Upload("t.xlsx", file.getvalue())) == read(**FULL)
    assert any("Local law and agreements decide" in str(row) for row in template["Instructions"].values)


@pytest.mark.parametrize(("country", "minutes"), [("United Kingdom", [0, 20, 20]), ("Germany", [0, 30, 45])])
def test_the_common_break_rules_fit_duties_of_6_8_and_10_hours(country, minutes):
    teams = [[f"Until {end}", "06:00", end] for end in ("12:00", "14:00", "16:00")]
    workbook = read(teams=teams, breaks=[row for place, _, row in COMMON_BREAKS if place == country])
    labour = open_day(workbook, None, 5).day.labour
    assert [5 * sum(one.length for one in team.breaks) for team in labour.teams] == minutes


@pytest.mark.parametrize("name", ["breaks", "teams", "floor", "start_up"])
def test_the_samples_open_without_a_warning(name):
    assert open_day(read_workbook(SAMPLES / f"mail_centre_{name}.xlsx"), None, 10).warnings == ()


def test_those_in_today_are_too_few_for_one_crew():
    (warning,) = open_day(read_workbook(SAMPLES / "mail_centre_today.xlsx"), None, 10).warnings
    assert '"Parcel sorter out" in the shift "Early" cannot be met' in warning.message
    assert "a unit takes 6 people" in warning.message
