"""Give a centre the teams of a list of who is in, or of a table that has been edited."""

import datetime as dt
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from ...domain.centre import BreakRule, Centre, Workbook
from ...domain.duties import staff_on, teams_on, with_rows
from ...domain.people import Person, Team
from ...domain.problems import InputError, refusal
from ...domain.rota import Rota
from ...domain.wording import counted
from ..book import named_sheets
from ..cells import Cell, Sheet, shown
from ..files.source import Upload
from ..files.text import read_text
from ..findings import Findings
from ..layout import Layout, answered_layout, is_needed
from ..leftovers import account_for_leftovers
from ..reading import Reading, ReadSheet, warn_of_unread_sheets
from ..rota.entries import FileDates
from ..rota.lists import DutyList
from ..rota.meanings import Meanings
from ..rota.read import list_layouts, sheets_about_people
from ..rows import TOTAL, select_rows
from ..schema import ABSENCES, BREAKS, IN_TODAY, TEAMS
from ..sheets.breaks import misfits
from ..sheets.teams import read_teams, refuse_past_limits, shifts_as_teams, team_names, warn_of_unlike_pay
from ..table import Reader, Table, open_table
from ..typed import DraftTable
from ..values.dates import Dates
from ..values.fault import Fault
from ..values.names import Names, name_key, nearest
from ..values.words import names_a_person, person_key
from .lines import FORMS, Vocabulary, is_telling, table_of_lines
from .people import UNDERSTOOD, Listed, ListedPeople

_MOST_NAMED = 5


def with_teams_table(workbook: Workbook, table: Table, date: dt.date | None = None) -> Workbook:
    """The edited teams have no date, so they stand for whichever day is planned."""
    centre = workbook.centre
    teams = read_teams(
        table, Dates(table.cells("Date")), [a.skill for a in centre.areas], _known_skill(centre)
    )
    if not teams:
        raise refusal(TEAMS.name, "There is no team.", "Add a row for each team.")
    workbook = _with_teams(workbook, table, teams, _usual_staff(centre, date))
    table.findings.raise_errors()
    return workbook


def list_text(workbook: Workbook, date: dt.date | None, understood: DraftTable) -> str:
    """As it would be typed: in short lines if those are read the same, and else under headings."""
    short = _as_lines([cell for cell in row if cell] for row in understood.rows)
    with suppress(InputError):
        if read_in_today(workbook, date, short).checked()[1] == understood:
            return short
    used = [i for i in range(len(UNDERSTOOD)) if i < 2 or any(row[i] for row in understood.rows)]
    return _as_lines([row[i] for i in used] for row in (UNDERSTOOD, *understood.rows))


def _as_lines(rows: Iterable[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if set(cell) & set(',;|"') else cell

    return "\n".join(", ".join(map(quoted, row)) for row in rows)


def read_in_today(
    workbook: Workbook, date: dt.date | None, source: Upload | str
) -> Reading[tuple[Workbook, DraftTable]]:
    """With what was understood: names, duties, times and "away". That is all that may be stored of a list."""
    centre, usual_staff, findings = workbook.centre, _usual_staff(workbook.centre, date), Findings()
    teams = known_teams(centre, date)
    names = Names([team.name for team in teams], TEAMS.name if centre.teams else "Shifts")
    known = Vocabulary(names, _skills(centre), {person_key(person.name): person for person in usual_staff})
    if isinstance(source, str):
        name, sheets = IN_TODAY.name, [read_text(source, IN_TODAY.name)]
    else:
        name, sheets = source.name, sheets_about_people(source, IN_TODAY, centre, findings)
    layouts = {sheet: _layout(sheet, centre, known) for sheet in sheets if sheet.rows}
    tables = _tables(name, layouts, centre, known, findings)
    read = {table.sheet: ReadSheet.of(table) for table in tables}
    as_read = [read.get(sheet) or ReadSheet(sheet, layout) for sheet, layout in layouts.items()]
    listed, statuses = Listed([], [], set(), {}, []), dict[str, str | None]()
    if tables and tables[0].schema is IN_TODAY:
        (table, *of_absences), on_the_day = tables, replace(centre, teams=tuple(teams))
        dates, meanings = FileDates(sheets, [date] if date else []), Meanings(on_the_day)
        absences = [one for its in of_absences for one in DutyList(its, dates, meanings).read().absences]
        people = ListedPeople(table, dates, meanings, on_the_day, known, _known_skill(centre))
        listed, statuses = people.on(date, absences), people.found.statuses
        for one in tables:
            account_for_leftovers(one, Names([*names.names, *(person.name for person in usual_staff)], ""))
        workbook = _with_those_listed(workbook, table, listed, teams, usual_staff)
    summary = (
        f"{counted(sum(team.contracted for team in listed.teams), 'person')} in, {len(listed.away):,} away"
    )
    understood = DraftTable(UNDERSTOOD, tuple(listed.understood))
    return Reading((workbook, understood), summary, IN_TODAY, as_read, findings, statuses)


def _layout(sheet: Sheet, centre: Centre, known: Vocabulary) -> Layout | None:
    """None if it has no headings: no row with two of them, or only Name, and with no team or time in it."""
    if answered := answered_layout(sheet, IN_TODAY, dict(centre.layout_answers)):
        return answered
    plain = (one for one in list_layouts(sheet, IN_TODAY) if not one.missing)
    headed = (one for one in plain if len(one.matches) > 1 or "Name" in one.matches.keys() - one.guessed)
    return next(
        (
            one
            for one in headed
            if not any(
                is_telling(shown(sheet.cell(one.row, c)), known)
                for c in set(range(len(sheet.rows[one.row]))) - one.taken
            )
        ),
        None,
    )


def _tables(
    name: str, layouts: dict[Sheet, Layout | None], centre: Centre, known: Vocabulary, findings: Findings
) -> list[Table]:
    """That of who is in, and then any of absences."""
    answers = dict(centre.layout_answers)
    needed = [sheet for sheet in layouts if is_needed(sheet, IN_TODAY, answers)]
    seen = [sheet for sheet in needed if not sheet.hidden] or needed
    absences = [sheet for sheet in seen if (layout := layouts[sheet]) and layout.schema is ABSENCES]
    lists = [sheet for sheet in seen if sheet not in absences]
    lists = named_sheets(lists, IN_TODAY) or [sheet for sheet in lists if layouts[sheet]] or lists
    if len(lists) != 1:
        message = "It is unclear which sheet says who is in." if lists else "The list is empty."
        remedy = f'Call that sheet "{IN_TODAY.name}", or save it as a file of its own.' if lists else FORMS
        findings.errors.add(name, [], message, remedy)
        return []
    tables = []
    for sheet in (*lists, *absences):
        if not (layout := layouts[sheet]):
            tables.append(table_of_lines(sheet, known, findings))
        elif table := open_table(sheet, layout, findings):
            typed = map(shown, table.cells("Name"))
            people = [
                one for one in typed if known.member(one) or (names_a_person(one) and not TOTAL.search(one))
            ]
            select_rows(table, Names([*known.teams.names, *people], ""))
            tables.append(table)
    warn_of_unread_sheets(name, [s for s in needed if s not in (*lists, *absences)], IN_TODAY, {}, findings)
    return tables


def _with_those_listed(
    workbook: Workbook, table: Table, listed: Listed, usual: Sequence[Team], usual_staff: Sequence[Person]
) -> Workbook:
    if not (listed.teams or table.findings.errors):
        table.refuse_rows([], "Nobody on the list is in." if table.rows else "The list is empty.", FORMS)
    refuse_past_limits(table, listed.teams)
    if table.findings.errors:
        return workbook
    warn_of_unlike_pay(table, listed.teams)
    centre = replace(workbook.centre, breaks=_with_usual_breaks(workbook.centre, listed, table))
    teams, staff = _all_priced(listed.teams, usual, table), _names_for_cards(listed, usual_staff)
    return _with_teams(replace(workbook, centre=centre), table, teams, staff)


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


def known_teams(centre: Centre, date: dt.date | None) -> list[Team]:
    """A centre with no Teams has one for each shift."""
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
    _warn_of_lost_breaks(centre, names, table)
    members = tuple(replace(person, team=names(person.team)) for person in staff if person.team in names)
    centre = replace(centre, teams=tuple(teams), breaks=breaks, staff=members, rota=Rota())
    return replace(workbook, centre=centre).told(*findings.notes())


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
