"""Who is in today, from a table or a pasted list. Either replaces all of the centre's teams."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from ..domain.centre import BreakRule, Centre, Workbook
from ..domain.clock import clock_time
from ..domain.duties import staff_on, teams_on, with_rows
from ..domain.people import Person, Team
from ..domain.problems import InputError, refusal
from ..domain.rota import Rota
from .cells import Cell, shown
from .editing.draft import DraftTable
from .edits import edited_table
from .files.source import Upload
from .findings import Findings
from .leftovers import account_for_leftovers
from .schema import BREAKS, IN_TODAY, TEAMS
from .sheets.breaks import misfits
from .sheets.free_lines import FORMS, Vocabulary
from .sheets.listed_file import listed_text
from .sheets.listed_people import UNDERSTOOD, Listed, ListedPeople
from .sheets.pasted_people import pasted_table
from .sheets.teams import read_teams, refuse_past_limits, shifts_as_teams, team_names, warn_of_unlike_pay
from .table import Reader, Table
from .values.dates import Dates
from .values.fault import Fault
from .values.lists import NO_NAMES
from .values.names import Names, name_key, nearest
from .values.words import person_key

_MOST_NAMED = 5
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


def with_teams_table(workbook: Workbook, table: pd.DataFrame, date: dt.date | None = None) -> Workbook:
    """The edited teams have no date, so they stand for whichever day is planned."""
    centre, rows = workbook.centre, edited_table(table, TEAMS, Findings())
    teams = read_teams(rows, Dates(rows.cells("Date")), [a.skill for a in centre.areas], _known_skill(centre))
    if not teams:
        raise refusal(TEAMS.name, "There is no team.", "Add a row for each team.")
    return _with_teams(workbook, rows, teams, _usual_staff(centre, date))


def in_today_text(upload: Upload, known_names: Collection[str] = ()) -> str:
    """A text file or a spreadsheet, as `with_in_today` takes it. `known_names` settle a code page."""
    return listed_text(upload, known_names)


def list_text(workbook: Workbook, date: dt.date | None, understood: DraftTable) -> str:
    """As it would be typed: in short lines if those are read the same, and else under headings."""
    short = _as_lines([cell for cell in row if cell] for row in understood.rows)
    with suppress(InputError):
        if read_in_today(workbook, date, short)[1] == understood:
            return short
    used = [i for i in range(len(UNDERSTOOD)) if i < 2 or any(row[i] for row in understood.rows)]
    return _as_lines([row[i] for i in used] for row in (UNDERSTOOD, *understood.rows))


def _as_lines(rows: Iterable[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if set(cell) & set(',;|"') else cell

    return "\n".join(", ".join(map(quoted, row)) for row in rows)


def with_in_today(workbook: Workbook, date: dt.date | None, text: str) -> Workbook:
    """Each line is "team, number of people", "name, team" or "name, start, end, skills, number of people"."""
    return read_in_today(workbook, date, text)[0]


def read_in_today(workbook: Workbook, date: dt.date | None, text: str) -> tuple[Workbook, DraftTable]:
    """With what was understood: names, duties, times and "away". That is all that may be stored of a list."""
    centre, usual_staff = workbook.centre, _usual_staff(workbook.centre, date)
    teams = {team.name: team for team in _known_teams(centre, date)}
    known = _vocabulary(centre, teams.values(), usual_staff)
    table = pasted_table(text, known, Findings())
    if not (table.rows or table.findings.errors):
        raise refusal(IN_TODAY.name, "The list is empty.", FORMS)
    listed = ListedPeople(table, centre, teams, known, _known_skill(centre)).on(date)
    account_for_leftovers(table, NO_NAMES, Names([*teams, *known.skills.names], ""))
    table.note_assumptions()
    if not (listed.teams or table.findings.errors):
        table.refuse_rows([], "Nobody on the list is in.", FORMS)
    refuse_past_limits(table, listed.teams)
    table.findings.raise_errors()
    warn_of_unlike_pay(table, listed.teams)
    priced = _all_priced(listed.teams, list(teams.values()), table)
    centre = replace(centre, breaks=_with_usual_breaks(centre, listed, table))
    staff, understood = (
        _names_for_cards(listed, usual_staff),
        DraftTable(UNDERSTOOD, tuple(listed.understood)),
    )
    return _with_teams(replace(workbook, centre=centre), table, priced, staff), understood


def _vocabulary(centre: Centre, teams: Iterable[Team], staff: Iterable[Person]) -> Vocabulary:
    return Vocabulary(
        Names([team.name for team in teams], TEAMS.name if centre.teams else "Shifts"),
        _skills(centre),
        {person_key(person.name): person for person in staff},
    )


def _names_for_cards(listed: Listed, usual_staff: Sequence[Person]) -> list[Person]:
    """A team that is given only a number keeps its Staff, less those who are away or are listed elsewhere."""
    named_teams = {person.team for person in listed.people}
    elsewhere = listed.away | {person_key(person.name) for person in listed.people}
    kept = (p for p in usual_staff if p.team not in named_teams and person_key(p.name) not in elsewhere)
    return [*listed.people, *kept]


def _with_usual_breaks(centre: Centre, listed: Listed, table: Table) -> tuple[BreakRule, ...]:
    """Someone with hours of their own takes their usual team's breaks too, if the duty has room."""
    rules, added = with_rows(centre.breaks), list[BreakRule]()
    for team in listed.teams:
        usual = listed.usual_team.get(team.name)
        if usual is None or name_key(usual) == name_key(team.name):
            continue
        own = [replace(rule, team=team.name) for rule in rules if rule.team == usual]
        if own and any(misfits([team], [*rules, *own])):
            message = (
                f'The breaks of "{usual}" do not fit the hours of "{team.name}", who does not take them.'
            )
            table.warn([], message, "Check the hours.", "no room")
        else:
            added += own
    return (*rules, *added)


def _known_teams(centre: Centre, date: dt.date | None) -> list[Team]:
    if not centre.teams:
        return list(shifts_as_teams(centre.shifts))
    return teams_on(centre, date) if any(team.date in (None, date) for team in centre.teams) else []


def _usual_staff(centre: Centre, date: dt.date | None) -> list[Person]:
    return [
        person if centre.teams else replace(person, team=person.shift) for person in staff_on(centre, date)
    ]


def _skills(centre: Centre) -> Names:
    needed = [area.skill for area in centre.areas if area.skill]
    return Names(dict.fromkeys([*needed, *(skill for t in centre.teams for skill in t.skills)]), TEAMS.name)


def _known_skill(centre: Centre) -> Reader[str]:
    skills = _skills(centre)

    def read(cell: Cell) -> str:
        if cell in skills:
            return skills(cell)
        meant = nearest(shown(cell), skills.names)
        remedy = (
            f'Did you mean "{meant}"?' if meant else "Delete it, or add it to the workbook's Teams sheet."
        )
        raise Fault("is not a skill of any work area or team", remedy)

    return read


def _all_priced(teams: list[Team], usual: Sequence[Team], table: Table) -> list[Team]:
    """Money and hours cannot be added together, so someone with no Cost has the mean hourly rate.

    That is the mean of the people who are in, or if none of them has a Cost, of the centre's teams.
    """
    lacking = [team.name for team in teams if team.cost is None]
    paid = [(t.contracted, t.cost, t.minutes) for t in teams if t.cost is not None and t.contracted]
    paid = paid or [(1, t.cost, t.minutes) for t in (*teams, *usual) if t.cost is not None]
    if not (lacking and paid):
        return teams
    hourly = 60 * sum(n * cost for n, cost, _ in paid) / sum(n * minutes for n, _, minutes in paid)
    more = f" and {len(lacking) - _MOST_NAMED:,} more" if lacking[_MOST_NAMED:] else ""
    names = ", ".join(f'"{name}"' for name in lacking[:_MOST_NAMED]) + more
    message = f"There is no Cost for {names}, so the mean rate of {hourly:,.2f} an hour is used."
    table.warn([], message, "Add the cost of one duty to the row, like £95, or under the heading Cost.")
    return [replace(t, cost=round(hourly * t.minutes / 60, 2)) if t.cost is None else t for t in teams]


def _with_teams(workbook: Workbook, table: Table, teams: Sequence[Team], staff: Sequence[Person]) -> Workbook:
    """Breaks and Staff keep to a team whose name is only spelt another way."""
    centre, findings, names = workbook.centre, table.findings, team_names(teams)
    breaks = tuple(replace(r, team=names(r.team)) if r.team in names else r for r in centre.breaks)
    for misfit in () if table.spoilt else misfits(teams, with_rows(breaks)):
        rows = [(rule.row, None) for rule in misfit.rules]
        findings.errors.add(BREAKS.name, rows, misfit.message, misfit.remedy, misfit.kind)
    findings.raise_errors()
    _warn_of_lost_breaks(centre, names, table)
    members = tuple(replace(person, team=names(person.team)) for person in staff if person.team in names)
    return replace(
        workbook,
        centre=replace(centre, teams=tuple(teams), breaks=breaks, staff=members, rota=Rota()),
        warnings=tuple(dict.fromkeys(workbook.warnings + findings.warnings.problems())),
        assumptions=tuple(dict.fromkeys(workbook.assumptions + findings.assumptions.problems())),
    )


def _warn_of_lost_breaks(centre: Centre, names: Names, table: Table) -> None:
    """Someone who is listed under a new name may belong to a team with breaks of its own."""
    before = team_names(centre.teams or shifts_as_teams(centre.shifts))
    rules = with_rows(centre.breaks)
    if all(name in before for name in names.names):
        return
    taken = {rule.row for rule in rules if rule.team in names}
    for team in dict.fromkeys(rule.team for rule in rules if rule.team and rule.row not in taken):
        message = f'The breaks for "{team}" are taken by nobody, because that team is not listed.'
        table.warn([], message, "If some of these people should take them, list them in that team.", "lost")
