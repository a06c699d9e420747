"""Read the table of who is in into teams and people, so that nobody is invented, lost or counted twice."""

import datetime as dt
import re
from collections import defaultdict
from dataclasses import dataclass, replace

from ...domain.centre import Centre
from ...domain.clock import MINUTES_A_DAY, clock_text, minutes_to_start
from ...domain.people import Person, Team
from ...domain.problems import refusal
from .. import limits
from ..cells import Cell, shown
from ..table import Reader, Table
from ..values.dates import Dates
from ..values.names import name_key
from ..values.numbers import number_in
from ..values.stamps import is_stamp
from ..values.words import (
    CROSS,
    NOT_APPLICABLE,
    NOTHING,
    PRESENT,
    begins_with_away,
    names_a_group,
    names_a_person,
    person_key,
)
from .free_lines import ENDS_BLANK, FORMS, Vocabulary, who
from .person_names import REMARK_DROPPED, first_name_first, without_remark
from .teams import TeamRows
from .working_day import ONE_DAY, WorkingDay

UNDERSTOOD = ("Name", "Team", "Start", "End", "Skills", "People", "Cost", "Status")
_NO_TIME = re.compile(r"0?0:00(:00)?")  # as both Start and End, it is how exports show a day off
_MONTH_FIRST = "12/31/2000"  # beside other dates, it settles that the month comes first


@dataclass(frozen=True)
class Entry:
    """One named person, or a number of people, on one duty."""

    row: int
    terms: Team  # with no numbers of people in it
    person: str = ""
    people: int = 1
    usual_team: str | None = None  # whose skills and breaks go with hours of their own
    understood: tuple[str, ...] = ()  # under UNDERSTOOD, as a row that is read the same


@dataclass(frozen=True)
class Listed:
    teams: list[Team]
    people: list[Person]
    away: set[str]  # by `person_key`
    usual_team: dict[str, str]  # of each team that has hours of its own
    understood: list[tuple[str, ...]]


class ListedPeople:
    """`teams` are the centre's own on the day, by name."""

    def __init__(
        self, table: Table, centre: Centre, teams: dict[str, Team], known: Vocabulary, skill: Reader[str]
    ) -> None:
        self._table, self._teams, self._known = table, teams, known
        self._day = WorkingDay.of(centre.shifts)
        self._away: dict[str, int] = {}  # each person's row
        self._absent_rows = set(filter(self._is_absent, table.rows))
        for row in self._absent_rows:  # so that a word for absence is not read as a time, or ever quoted
            table.restated |= {(row, column): None for column in ("Start", "End", "People", "Number")}
        self._rows = TeamRows(table, [area.skill for area in centre.areas], skill)
        self._as_typed = [shown(cell) for cell in table.cells("Name")]
        self._people = table.counts("People", "Number")

    def on(self, date: dt.date | None) -> Listed:
        table = self._table
        entries = [entry for row in table.rows for entry in self._entries(row) if row not in table.spoilt]
        entries = self._of_the_day(entries, date)
        listed = self._in_teams(self._each_once(entries))
        return replace(listed, understood=[entry.understood for entry in entries if entry.understood])

    def _is_absent(self, row: int) -> bool:
        name, team, start, end, people, number = (
            self._table.cell(row, column) for column in ("Name", "Team", "Start", "End", "People", "Number")
        )
        if any(
            begins_with_away(cell) and cell not in self._known.teams for cell in (team, start, end, people)
        ):
            return True
        has_no_team = start is None and team in NOTHING and team not in self._known.teams
        has_no_hours = start in NOTHING or all(_NO_TIME.fullmatch(shown(cell)) for cell in (start, end))
        counts_for_nothing = name is not None and (people in CROSS or number_in(number) == 0)
        return (
            has_no_team
            or (has_no_hours and name is not None)
            or counts_for_nothing
            or self._has_away_status(row)
        )

    def _has_away_status(self, row: int) -> bool:
        """Under Absent a tick means away, and under Status a cross does."""
        table, status = self._table, self._table.cell(row, "Status")
        if status is None or status in NOT_APPLICABLE:
            return False
        heading = table.heading(table.columns["Status"]) if "Status" in table.columns else ""
        if not name_key(heading).startswith("absen"):
            if begins_with_away(status) or status in CROSS or status in PRESENT:
                return status not in PRESENT
        elif status in CROSS or table.cell(row, "Name") is not None:
            return status not in CROSS
        message = f'What is under "{heading}" is not understood, so these people are taken as in.'
        table.warn([table.spot(row, "Status")], message, "Delete anyone who is not, or mark them OFF.")
        return False

    def _entries(self, row: int) -> list[Entry]:
        table, known = self._table, self._known
        names = [self._spelt(row, name) for name in (table.optional(row, "Name", shown) or "").splitlines()]
        team = table.cell(row, "Team")
        if row in self._absent_rows:
            group = [self._teams[known.teams(team)]] if team in known.teams and not names else []
            nobody = [Entry(row, t, people=0, understood=_row(Team=t.name, People="0")) for t in group]
            return nobody + [self._away_entry(row, name, is_alone=not names[1:]) for name in names]
        if names:
            return [entry for name in names for entry in self._named(row, name, team)]
        if team is None:
            table.refuse_rows([row], "The row has no name and no team.", FORMS)
            return []
        if self._has_hours(row):
            return self._named(row, shown(team), None)
        if table.cell(row, "People") is None and table.cell(row, "Number") is None:
            table.refuse_rows([row], "The row has no number of people.", FORMS)
        name = table.required(row, "Team", known.teams, "")
        return self._named(row, name, None) if name else []

    def _away_entry(self, row: int, name: str, is_alone: bool) -> Entry:
        """One of several words beside an absence may be its reason, unless it is someone on the Staff."""
        is_a_name = self._known.member(name) or (is_alone and self._table.header.row) or names_a_person(name)
        understood = _row(Name=name, Status="away") if is_a_name else ()
        return Entry(row, Team("", 0, 0), name, people=0, understood=understood)

    def _spelt(self, row: int, name: str) -> str:
        if name in self._known.teams:
            return name
        if not self._known.member(name) and (plain := without_remark(name, self._as_typed)) != name:
            self._table.warn([(row, None)], REMARK_DROPPED, "If they are not in, mark them as away.")
            name = plain
        return member.name if (member := self._known.member(name)) else first_name_first(name)

    def _has_hours(self, row: int) -> bool:
        return self._table.cell(row, "Start") is not None or self._table.cell(row, "End") is not None

    def _named(self, row: int, name: str, team: Cell) -> list[Entry]:
        """`name` may be a person's, a team's, or a new group's."""
        is_team = team is None and name in self._known.teams
        usual = self._teams[self._known.teams(name)] if is_team else self._usual_team(row, name, team)
        if not self._has_hours(row) and not self._is_in_without_hours(row, name, usual, team, is_team):
            return []
        terms = self._terms(row, name, usual, adds_skills=team is not None)
        people = self._count(row, name, terms, team is not None, is_team)
        is_person = people == 1 and not is_team
        person, count = (name, "") if is_person else ("", str(people))
        if usual and replace(terms, name=usual.name) == usual and (is_person or is_team):
            return [Entry(row, usual, person, people, None, _row(Name=person, Team=usual.name, People=count))]
        understood = _row(
            Name=name,
            Team=usual.name if usual and team is not None and team in self._known.teams else "",
            Start=clock_text(terms.start),
            End=clock_text(terms.end),
            Skills=", ".join(terms.skills) or ("none" if usual and usual.skills else ""),
            People=count,
            Cost=_cost_text(terms.cost),
        )
        return [Entry(row, terms, person, people, usual.name if usual else None, understood)]

    def _usual_team(self, row: int, name: str, team: Cell) -> Team | None:
        table, known = self._table, self._known
        if team in known.teams or (team is not None and not self._has_hours(row)):
            return self._teams.get(table.required(row, "Team", known.teams, ""))
        if team is not None and team not in NOTHING:
            message = "This is not a known team, so it gives no skills or cost."
            table.warn(
                [table.spot(row, "Team")], message, "If it is one of those, correct its name.", "no team"
            )
        member = known.member(name)
        return self._teams.get(member.team or "") if member else None

    def _is_in_without_hours(
        self, row: int, name: str, usual: Team | None, team: Cell, is_team: bool
    ) -> bool:
        table = self._table
        if team is not None or is_team:
            return usual is not None
        has_blank = table.cell(row, ENDS_BLANK) or not {"Team", "Start"}.isdisjoint(table.columns)
        if usual is None or has_blank:
            message = f"{who(name, self._known)} has no team and no hours, and is taken as not in."
            table.warn([(row, None)], message, "If they are in, add their team or their hours.", "blank")
            return False
        table.assume([(row, None)], "Those with only a name are in the team that Staff gives them.")
        return True

    def _terms(self, row: int, name: str, usual: Team | None, adds_skills: bool) -> Team:
        """What the row leaves out is the usual team's, with its cost in proportion to the hours."""
        rows = self._rows
        start, end = (
            rows.hours(row, name, usual) if self._has_hours(row) or not usual else (usual.start, usual.end)
        )
        skills = rows.skills.of(row)
        terms = Team(name, start, end, cost=rows.cost(row), skills=skills or ())
        if usual is None:
            if skills is None and self._known.skills.names:
                self._table.assume(
                    [(row, None)], "Those with no team and no Skills work only where none is needed."
                )
            return terms
        if skills is None or adds_skills or set(skills) == set(usual.skills):
            terms = replace(terms, skills=tuple(dict.fromkeys(usual.skills + terms.skills)))
        if terms.cost is None and usual.cost is not None:
            is_as_long = terms.minutes == usual.minutes
            terms = replace(
                terms, cost=usual.cost if is_as_long else round(usual.cost * terms.minutes / usual.minutes, 2)
            )
        return replace(usual, name=name, start=start, end=end, cost=terms.cost, skills=terms.skills)

    def _count(self, row: int, name: str, terms: Team, has_team: bool, is_team: bool) -> int:
        """A number beside a person's name is more likely their hours, or their staff number."""
        table = self._table
        column = "People" if table.cell(row, "People") is not None else "Number"
        cell = table.cell(row, column)
        if cell is None or (cell in PRESENT and not is_team):
            return 1
        is_person = bool(self._known.member(name)) or names_a_person(name)
        is_group = not is_person and (is_team or names_a_group(name))
        number = number_in(cell)
        could_count = number is not None and number.is_integer() and number <= limits.USUAL_MOST_PEOPLE
        if (
            column == "Number"
            and not (is_group or is_team or number == 0)
            and (is_person or has_team or not could_count)
        ):
            message = f'"{name}" is read as one person, and the number beside the name is not used.'
            remedy = "If it is a number of people, give the list a header, with that column as People."
            table.warn([(row, None)], message, remedy, "one person")
            return 1
        people = table.optional(row, column, self._people) or 0
        if people > 1 and not is_group and (column == "Number" or is_person or has_team):
            remedy = "Was that meant? If it is their hours or their staff number, delete it."
            table.warn([(row, None)], f'"{name}" is read as {people:,} people.', remedy, "many people")
        return people

    def _of_the_day(self, entries: list[Entry], date: dt.date | None) -> list[Entry]:
        """An export may cover a week. It dates each duty by the calendar."""
        table = self._table
        cells = {e.row: table.cell(e.row, "Date") or table.cell(e.row, "Start") for e in entries}
        cells = {row: cell for row, cell in cells.items() if table.cell(row, "Date") or is_stamp(cell)}
        readings = Dates(cells.values()), Dates([*cells.values(), _MONTH_FIRST])
        dates = next((one for one in readings if date in one.readable(cells.values())), readings[0])
        dated = {row: day for row, cell in cells.items() if (day := table.value(cell, row, "Date", dates))}
        listed = sorted(set(dated.values()))
        if date not in listed:
            dates.warn_of_doubts(table.findings, table.sheet.name)
        if len(listed) == 1 and date and listed != [date]:
            table.warn(
                [],
                f"The list is dated {listed[0]}, and is used for {date}.",
                "Check that it is the right one.",
            )
        if len(listed) < 2:
            return entries
        days = {
            e.row: dated[e.row] - ONE_DAY if self._is_last_night(e) else dated[e.row]
            for e in entries
            if e.row in dated
        }
        if date is None or date not in days.values():
            message = f"The list covers {listed[0]} to {listed[-1]}, and has nobody on {date or 'this day'}."
            raise refusal(table.sheet.name, message, "Give the list of the day that is planned.")
        if others := [(row, None) for row, day in days.items() if day != date]:
            table.assume(others, f"Only the rows for {date} are used.")
        return [entry for entry in entries if days.get(entry.row, date) == date]

    def _is_last_night(self, entry: Entry) -> bool:
        terms = entry.terms
        ends_in_time = minutes_to_start(self._day.start, terms.start) + terms.minutes <= MINUTES_A_DAY
        return self._day.is_after_midnight(terms.start) and ends_in_time and bool(entry.people)

    def _each_once(self, entries: list[Entry]) -> list[Entry]:
        """Nobody can be in two places. Someone who is also marked as away is away."""
        self._away = {person_key(e.person): e.row for e in entries if e.person and not e.people}
        if self._away:
            rows = [(row, None) for row in self._away.values()]
            self._table.assume(rows, "Those who are marked as away are left out.")
        duties: dict[str, list[Entry]] = defaultdict(list)
        kept = []
        for entry in entries:
            key = person_key(entry.person)
            if entry.person and not (entry.people and self._is_free(entry, duties[key])):
                continue
            duties[key].append(entry)
            kept.append(entry)
        return kept

    def _is_free(self, entry: Entry, earlier: list[Entry]) -> bool:
        table, name = self._table, entry.person
        remedy = "Delete a row, or if they are two people, tell them apart by an initial."
        if away := self._away.get(person_key(name)):
            message = f'"{name}" is listed both as in and as away, and is left out.'
            table.warn([(entry.row, None), (away, None)], message, remedy, "in and away")
            return False
        clash = next((other for other in earlier if _overlap(other.terms, entry.terms)), None)
        if earlier:
            outcome = f"counts once, for {_hours(clash.terms)}" if clash else "works each of those duties"
            rows = [(one.row, None) for one in (entry, *earlier)]
            table.warn(rows, f'"{name}" is listed more than once, and {outcome}.', remedy, "twice")
        return clash is None

    def _in_teams(self, entries: list[Entry]) -> Listed:
        """In an order that does not depend on the list's: the centre's teams, and then the rest by time."""
        alike: dict[Team, list[Entry]] = defaultdict(list)
        for entry in entries:
            alike[entry.terms].append(entry)
        places = {team: place for place, team in enumerate(self._teams.values())}

        def order(terms: Team) -> tuple[int, int, int, str]:
            start = minutes_to_start(self._day.start, terms.start)
            return places.get(terms, len(places)), start, terms.minutes, terms.name

        listed, taken = Listed([], [], set(self._away), {}, []), set[str]()
        for terms in sorted(alike, key=order):
            name = f"{terms.name} {_hours(terms)}" if name_key(terms.name) in taken else terms.name
            if name_key(name) in taken:
                message = f'"{terms.name}" is listed more than once with the same hours.'
                self._table.refuse_rows([alike[terms][0].row], message, "Give each row a name of its own.")
            taken.add(name_key(name))
            people = self._size(name, alike[terms])
            listed.teams.append(
                replace(
                    terms,
                    name=name,
                    contracted=people,
                    available=people,
                    date=None,
                    codes=(),
                    overtime_for=(),
                )
            )
            listed.people.extend(Person(entry.person, "", name) for entry in alike[terms] if entry.person)
            if usual := alike[terms][0].usual_team:
                listed.usual_team[name] = usual
        return listed

    def _size(self, name: str, entries: list[Entry]) -> int:
        """A team's number includes those who are named in it."""
        counts = [entry for entry in entries if not entry.person]
        named, rows = len(entries) - len(counts), [(entry.row, None) for entry in counts]
        self._table.refuse_repeats({entry.row: name for entry in counts}, lambda _: f'"{name}"')
        if not counts:
            return named
        people = max(named, counts[0].people)
        if named:
            message = f'"{name}" has {people:,} in all, counting the {named:,} named in it.'
            self._table.warn(rows, message, "If they come on top of its number, raise that.", "named too")
        return people


def _row(**cells: str) -> tuple[str, ...]:
    return tuple(cells.get(column, "") for column in UNDERSTOOD)


def _cost_text(cost: float | None) -> str:
    """Never with three places, which could pass for thousands."""
    return "" if cost is None else f"{cost:.{2 if round(cost, 2) == cost else 6}f}"


def _overlap(one: Team, other: Team) -> bool:
    return any(minutes_to_start(a.start, b.start) < a.minutes for a, b in ((one, other), (other, one)))


def _hours(terms: Team) -> str:
    return f"{clock_text(terms.start)}–{clock_text(terms.end)}"
