"""Who is in today, from a table or a pasted list. Either replaces all of the centre's teams."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import pandas as pd

from ..domain.centre import Centre, Person, TeamTerms, Workbook
from ..domain.clock import clock_time
from ..domain.duties import teams_on
from ..domain.problems import refusal
from .cells import Cell, shown
from .edits import edited_table
from .files.source import Upload
from .findings import Findings
from .schema import BREAKS, IN_TODAY, TEAMS
from .sheets.breaks import misfits
from .sheets.listed_file import listed_text
from .sheets.pasted_people import FORMS, pasted_table
from .sheets.teams import TeamRows, read_teams, refuse_past_limits, shifts_as_teams, team_names
from .table import Reader, Table
from .values.dates import Dates
from .values.fault import Fault
from .values.names import Names, name_key, nearest

_COLUMNS = ["Team", "Start", "End", "Contracted", "Available", "Cost", "Skills"]


def teams_table(workbook: Workbook, date: dt.date | None) -> pd.DataFrame:
    """The date's teams. A centre with no Teams has one for each shift."""
    rows = [
        (
            t.name,
            clock_time(t.start),
            clock_time(t.end),
            t.contracted,
            t.available,
            t.cost,
            ", ".join(t.skills),
        )
        for t in _known_teams(workbook.centre, date)
    ]
    kinds = {"Contracted": "Int64", "Available": "Int64", "Cost": "float64"}
    return pd.DataFrame(rows, columns=_COLUMNS).astype(kinds)


def with_teams_table(workbook: Workbook, table: pd.DataFrame) -> Workbook:
    """The edited teams have no date, so they stand for whichever day is planned."""
    centre, rows = workbook.centre, edited_table(table, TEAMS, Findings())
    teams = read_teams(rows, Dates(rows.cells("Date")), _known_skill(centre))
    if not teams:
        raise refusal(TEAMS.name, "There is no team.", "Add a row for each team.")
    return _with_teams(workbook, rows, teams, _usual_staff(centre))


def in_today_text(upload: Upload, known_names: Collection[str] = ()) -> str:
    """A text file or a spreadsheet, as `with_in_today` takes it. `known_names` settle a code page."""
    return listed_text(upload, known_names)


def with_in_today(workbook: Workbook, date: dt.date | None, text: str) -> Workbook:
    """Each line is "team, number of people", "name, team" or "name, start, end, skills, number of people"."""
    centre = workbook.centre
    known = {team.name: team for team in _known_teams(centre, date)}
    known_team = Names(known, TEAMS.name if centre.teams else "Shifts")
    table = pasted_table(text, known_team, Findings())
    if not (table.rows or table.findings.errors):
        raise refusal(IN_TODAY.name, "The list is empty.", FORMS)
    teams, people = _read_rows(table, centre, known, known_team)
    members = {row: person for row, person in people.items() if row not in teams and row not in table.spoilt}
    teams |= _teams_of(members, known)
    _refuse_repeats(table, teams, members)
    listed = _priced_alike([team for _, team in sorted(teams.items())], table)
    refuse_past_limits(table, listed)
    named = {person.team for person in people.values()}
    staff = [*people.values(), *(p for p in _usual_staff(centre) if p.team not in named)]
    return _with_teams(workbook, table, listed, staff)


def _read_rows(
    table: Table, centre: Centre, known: dict[str, TeamTerms], known_team: Names
) -> tuple[dict[int, TeamTerms], dict[int, Person]]:
    """The teams and the people, by row. One person with their own hours is both."""
    reader = TeamRows(table, _known_skill(centre), counts=["People"])
    teams: dict[int, TeamTerms] = {}
    people: dict[int, Person] = {}
    for row in table.rows:
        filled = {column.name for column in IN_TODAY.columns if table.cell(row, column.name) is not None}
        name_column, has_hours = "Name" if "Name" in filled else "Team", bool(filled & {"Start", "End"})
        if {"Name", "Team"} <= filled and (has_hours or "People" in filled):
            table.refuse_rows(
                [row], "A row with a Name and a Team takes no hours or number of people.", FORMS
            )
        elif filled & {"Skills", "Cost"} and not has_hours:
            remedy = "Add a Start and an End, or leave these blank to take the team's."
            table.refuse_rows([row], "The row has Skills or a Cost, but no hours of its own.", remedy)
        elif has_hours:
            teams[row] = _team_with_own_hours(reader, row, name_column)
            if teams[row].available == 1 and teams[row].name not in known_team:
                people[row] = Person(teams[row].name, "", teams[row].name)
        elif "People" not in filled:
            name = table.required(row, "Name", shown, "")
            people[row] = Person(name, "", table.required(row, "Team", known_team, ""))
        elif name := table.required(row, name_column, known_team, ""):
            teams[row] = _all_in(known[name], table.required(row, "People", reader.people, 0))
    return teams, people


def _known_teams(centre: Centre, date: dt.date | None) -> list[TeamTerms]:
    if not centre.teams:
        return list(shifts_as_teams(centre.shifts))
    return teams_on(centre, date) if any(team.date in (None, date) for team in centre.teams) else []


def _usual_staff(centre: Centre) -> list[Person]:
    return [person if centre.teams else replace(person, team=person.shift) for person in centre.staff]


def _known_skill(centre: Centre) -> Reader[str]:
    needed = [area.skill for area in centre.areas if area.skill]
    skills = Names(dict.fromkeys([*needed, *(skill for t in centre.teams for skill in t.skills)]), TEAMS.name)

    def read(cell: Cell) -> str:
        if cell in skills:
            return skills(cell)
        meant = nearest(shown(cell), skills.names)
        remedy = (
            f'Did you mean "{meant}"?' if meant else "Delete it, or add it to the workbook's Teams sheet."
        )
        raise Fault("is not a skill of any work area or team", remedy)

    return read


def _all_in(team: TeamTerms, people: int) -> TeamTerms:
    return replace(team, contracted=people, available=people, date=None)


def _team_with_own_hours(reader: TeamRows, row: int, name_column: str) -> TeamTerms:
    team = reader.terms(row, name_column)
    people = reader.table.optional(row, "People", reader.people)
    return _all_in(team, 1 if people is None else people)


def _teams_of(members: dict[int, Person], known: dict[str, TeamTerms]) -> dict[int, TeamTerms]:
    """Each team that people are listed in, by the row of its first."""
    counts = Counter(person.team for person in members.values())
    first_row = {person.team: row for row, person in reversed(members.items())}
    return {first_row[name]: _all_in(team, counts[name]) for name, team in known.items() if name in counts}


def _refuse_repeats(table: Table, teams: dict[int, TeamTerms], members: dict[int, Person]) -> None:
    typed = [team.name for team in teams.values()] + [person.name for person in members.values()]
    spelling = {name_key(name): name for name in typed}
    people = {row: (name_key(person.name), person.team) for row, person in members.items()}
    table.refuse_repeats(people, lambda key: f'"{spelling[key[0]]}" in the team "{key[1]}"')
    names = {row: name_key(team.name) for row, team in teams.items() if row not in table.spoilt}
    table.refuse_repeats(names, lambda key: f'"{spelling[key]}"')


def _priced_alike(teams: list[TeamTerms], table: Table) -> list[TeamTerms]:
    """Money and hours cannot be added together."""
    if len({team.cost is None for team in teams}) < 2:
        return teams
    table.assume([], "Not everyone has a Cost, so each person's cost is the hours of their duty.")
    return [replace(team, cost=None) for team in teams]


def _with_teams(
    workbook: Workbook, table: Table, teams: Sequence[TeamTerms], staff: Sequence[Person]
) -> Workbook:
    """Breaks and Staff keep to a team whose name is only spelt another way."""
    centre, findings, names = workbook.centre, table.findings, team_names(teams)
    breaks = tuple(replace(r, team=names(r.team)) if r.team in names else r for r in centre.breaks)
    for misfit in () if table.spoilt else misfits(teams, breaks):
        findings.errors.add(BREAKS.name, [], misfit.message, misfit.remedy, misfit.kind)
    findings.raise_errors()
    _warn_of_lost_breaks(centre, names, table)
    members = tuple(replace(person, team=names(person.team)) for person in staff if person.team in names)
    return replace(
        workbook,
        centre=replace(centre, teams=tuple(teams), breaks=breaks, staff=members),
        warnings=tuple(dict.fromkeys(workbook.warnings + findings.warnings.problems())),
        assumptions=tuple(dict.fromkeys(workbook.assumptions + findings.assumptions.problems())),
    )


def _warn_of_lost_breaks(centre: Centre, names: Names, table: Table) -> None:
    """Someone who is listed under a new name may belong to a team with breaks of its own."""
    before = team_names(centre.teams or shifts_as_teams(centre.shifts))
    if all(name in before for name in names.names):
        return
    for team in dict.fromkeys(rule.team for rule in centre.breaks if rule.team and rule.team not in names):
        message = f'The breaks for "{team}" are taken by nobody, because that team is not listed.'
        table.warn([], message, "If some of these people should take them, list them in that team.", "lost")
