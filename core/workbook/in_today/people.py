"""Read the table of who is in into teams and people, so that nobody is invented, lost or counted twice."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...domain.centre import Centre
from ...domain.clock import clock_text, minutes_to_start
from ...domain.people import Person, Team
from ...domain.problems import refusal
from .. import limits
from ..cells import Cell, shown
from ..leftovers import unread_columns
from ..rota.duties import meaning_of, takes_the_day, working_date
from ..rota.entries import Absence, Entry, FileDates
from ..rota.lists import DutyList
from ..rota.meanings import Meanings
from ..sheets.person_names import REMARK_DROPPED, first_name_first, join_name_parts, without_remark
from ..sheets.teams import TeamRows
from ..table import Reader, Table
from ..values.fault import Fault
from ..values.names import name_key
from ..values.numbers import number_in
from ..values.words import CROSS, NOTHING, PRESENT, names_a_group, names_a_person, person_key
from .lines import FORMS, Vocabulary, hours_in, who

UNDERSTOOD = ("Name", "Team", "Start", "End", "Skills", "People", "Cost", "Status")


@dataclass(frozen=True)
class Group:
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


class ListedPeople(DutyList):
    """It is read as a rota's list is, for its dates and for who is away. The `centre` has the day's teams."""

    def __init__(
        self,
        table: Table,
        dates: FileDates,
        meanings: Meanings,
        centre: Centre,
        known: Vocabulary,
        skill: Reader[str],
    ) -> None:
        join_name_parts(table, "Name")
        for row in table.rows:
            _take_hours_apart(table, row, known)
        super().__init__(table, dates, meanings)
        self._centre, self._teams, self._known = centre, {team.name: team for team in centre.teams}, known
        self._rows = TeamRows(table, [area.skill for area in centre.areas], skill)
        self._as_typed, self._people = [shown(cell) for cell in table.cells("Name")], table.counts("People")

    def person_in(self, row: int) -> Person | None:
        """A row with no name is a team's."""
        return super().person_in(row) if self.table.cell(row, "Name") is not None else Person("", "")

    def on(self, date: dt.date | None, absences: Sequence[Absence]) -> Listed:
        table = self.table
        if table.columns.keys().isdisjoint(("Team", "Duty", "Label", "Start")) and any(
            unread_columns(table).values()
        ):
            message = "There is no column for Team, or for Start and End."
            table.refuse_rows(
                [table.layout.row], message, "Give the column of the day's duties that heading."
            )
            return Listed([], [], set(), {}, [])
        on = date or dt.date.today()
        entries = self._of_the_day(self.read(undated=on).entries, date)
        groups = [
            group for entry in entries for group in self._groups(entry) if group.row not in table.spoilt
        ]
        for absence in absences:
            name = self._spelt(absence.spot[0], absence.person.name)
            its = [group for group in groups if person_key(group.person) == person_key(name) and group.people]
            if takes_the_day(absence, on, [group.terms for group in its], self._centre, table.findings):
                groups = [
                    *(group for group in groups if group not in its),
                    _away(its[0].row if its else 0, name),
                ]
        away = {person_key(group.person): group.row for group in groups if group.person and not group.people}
        listed = self._in_teams(self._each_once(groups, away))
        return replace(listed, away=set(away), understood=[group.understood for group in groups])

    def _of_the_day(self, entries: list[Entry], date: dt.date | None) -> list[Entry]:
        """An export may cover a week."""
        table, listed = self.table, sorted({entry.date for entry in entries})
        self.dates.warn_of_doubts(table.findings, table.sheet.name, listed)
        if not listed[1:]:
            if date and listed not in ([], [date]):
                table.warn(
                    [], f"The list is dated {listed[0]}, and is used for {date}.", "Check that it is today's."
                )
            return entries
        if not (entries := [entry for entry in entries if working_date(entry, self._centre) == date]):
            message = f"The list covers {listed[0]} to {listed[-1]}, and has nobody on {date or 'this day'}."
            raise refusal(table.sheet.name, message, "Give the list of the day that is planned.")
        table.assume([], f"Only the rows for {date} are used.")
        return entries

    def _groups(self, entry: Entry) -> list[Group]:
        table, known, row = self.table, self._known, entry.spot[0]
        name, team, people = (
            self._spelt(row, entry.person.name),
            self._team_of(entry),
            table.cell(row, "People"),
        )
        is_off = entry.hours == (0, 0) or (
            entry.cell not in known.teams and self.meanings.is_no_duty(entry.cell)
        )
        if name and (is_off or people in CROSS or self.meanings.is_no_duty(people)):
            return [_away(row, name)]
        if name:
            return self._named(row, name, team)
        if team is None:
            table.refuse_rows([row], "The row has no name and no team.", FORMS)
        elif is_off:
            table.refuse_rows(
                [row], "The row has an absence, and no name.", "Give only the number who are in."
            )
        elif self._has_hours(row):
            return self._named(row, shown(team), None)
        elif people is None:
            table.refuse_rows([row], "The row has no number of people.", FORMS)
        elif name := table.value(team, row, "Team", known.teams) or "":
            return self._named(row, name, None)
        return []

    def _team_of(self, entry: Entry) -> Cell:
        """An export's group may be no team of ours. Its hours or its label then say which, as on a rota."""
        cells = [
            cell
            for name in ("Duty", "Team", "Label")
            if (cell := self.table.cell(entry.spot[0], name)) is not None
        ]
        if not any(cell in self._known.teams for cell in cells) and cells and entry.person.name:
            with suppress(Fault):
                is_exported = "Date" in self.table.columns
                cells += meaning_of(
                    self.meanings, entry if is_exported else entry._replace(hours=None), self._centre
                ).teams
        return next((cell for cell in cells if cell in self._known.teams), cells[0] if cells else None)

    def _spelt(self, row: int, name: str) -> str:
        if name in self._known.teams:
            return name
        if not self._known.member(name) and (plain := without_remark(name, self._as_typed)) != name:
            self.table.warn([(row, None)], REMARK_DROPPED, "If they are not in, mark them as away.")
            name = plain
        return member.name if (member := self._known.member(name)) else first_name_first(name)

    def _has_hours(self, row: int) -> bool:
        return self.table.cell(row, "Start") is not None or self.table.cell(row, "End") is not None

    def _named(self, row: int, name: str, team: Cell) -> list[Group]:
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
            return [Group(row, usual, person, people, None, _row(Name=person, Team=usual.name, People=count))]
        understood = _row(
            Name=name,
            Team=usual.name if usual and team is not None and team in self._known.teams else "",
            Start=clock_text(terms.start),
            End=clock_text(terms.end),
            Skills=", ".join(terms.skills) or ("none" if usual and usual.skills else ""),
            People=count,
            Cost=_cost_text(terms.cost),
        )
        return [Group(row, terms, person, people, usual.name if usual else None, understood)]

    def _usual_team(self, row: int, name: str, team: Cell) -> Team | None:
        table, known = self.table, self._known
        if team in known.teams or (team is not None and not self._has_hours(row)):
            return self._teams.get(table.value(team, row, "Team", known.teams) or "")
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
        table = self.table
        if team is not None or is_team:
            return usual is not None
        has_blank = (
            len(table.sheet.rows[row]) > 1
            and not table.layout.row
            or {"Team", "Start"} & table.columns.keys()
        )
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
                self.table.assume(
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
        table = self.table
        cell, is_headed = table.cell(row, "People"), "People" in table.columns.keys() - table.layout.guessed
        if cell is None or (cell in PRESENT and not is_team):
            return 1
        is_person = bool(self._known.member(name)) or names_a_person(name)
        is_group = is_team or (not is_person and names_a_group(name))
        could_count = (number := number_in(cell) or 0.5).is_integer() and number <= limits.USUAL_MOST_PEOPLE
        if not (is_headed or is_group) and (is_person or has_team or not could_count):
            message = f'"{name}" is read as one person, and the number beside the name is not used.'
            remedy = "If it is a number of people, give the list a header, with that column as People."
            table.warn([(row, None)], message, remedy, "one person")
            return 1
        people = table.optional(row, "People", self._people) or 0
        if people > 1 and not is_group and (not is_headed or is_person or has_team):
            remedy = "Was that meant? If it is their hours or their staff number, delete it."
            table.warn([(row, None)], f'"{name}" is read as {people:,} people.', remedy, "many people")
        return people

    def _each_once(self, groups: list[Group], away: dict[str, int]) -> list[Group]:
        """Nobody can be in two places. Someone who also has a row that says `away` is away."""
        table, kept, duties = self.table, [], defaultdict[str, list[Group]](list)
        remedy = "Delete a row, or if they are two people, tell them apart by an initial."
        for group in (group for group in groups if group.people or not group.person):
            name, key = group.person, person_key(group.person)
            clash = next(
                (other for other in duties[key] if name and _overlap(other.terms, group.terms)), None
            )
            if key in away:
                message = f'"{name}" is listed both as in and as away, and is left out.'
                table.warn([(group.row, None), (away[key], None)], message, remedy, "in and away")
            elif name and duties[key]:
                outcome = f"counts once, for {_hours(clash.terms)}" if clash else "works each of those duties"
                rows = [(one.row, None) for one in (group, *duties[key])]
                table.warn(rows, f'"{name}" is listed more than once, and {outcome}.', remedy, "twice")
            if not (clash or key in away):
                duties[key] += [group] if name else []
                kept.append(group)
        return kept

    def _in_teams(self, entries: list[Group]) -> Listed:
        """In an order that does not depend on the list's: the centre's teams, and then the rest by time."""
        alike: dict[Team, list[Group]] = defaultdict(list)
        for entry in entries:
            alike[entry.terms].append(entry)
        places = {team: place for place, team in enumerate(self._teams.values())}

        def order(terms: Team) -> tuple[int, int, int, str]:
            start = minutes_to_start(self._centre.shifts[0].start, terms.start)
            return places.get(terms, len(places)), start, terms.minutes, terms.name

        listed, taken = Listed([], [], set(), {}, []), set[str]()
        for terms in sorted(alike, key=order):
            name = f"{terms.name} {_hours(terms)}" if name_key(terms.name) in taken else terms.name
            if name_key(name) in taken:
                message = f'"{terms.name}" is listed more than once with the same hours.'
                self.table.refuse_rows([alike[terms][0].row], message, "Give each row a name of its own.")
            taken.add(name_key(name))
            people = self._size(name, alike[terms])
            booked = replace(terms, name=name, contracted=people, available=people)
            listed.teams.append(replace(booked, date=None, codes=(), overtime_for=()))
            listed.people.extend(Person(entry.person, "", name) for entry in alike[terms] if entry.person)
            if usual := alike[terms][0].usual_team:
                listed.usual_team[name] = usual
        return listed

    def _size(self, name: str, entries: list[Group]) -> int:
        """A team's number includes those who are named in it."""
        counts = [entry for entry in entries if not entry.person]
        named, rows = len(entries) - len(counts), [(entry.row, None) for entry in counts]
        self.table.refuse_repeats({entry.row: name for entry in counts}, lambda _: f'"{name}"')
        if not counts:
            return named
        people = max(named, counts[0].people)
        if named:
            message = f'"{name}" has {people:,} in all, counting the {named:,} named in it.'
            self.table.warn(rows, message, "If they come on top of its number, raise that.", "named too")
        return people


def _take_hours_apart(table: Table, row: int, known: Vocabulary) -> None:
    """09:00-17:00 in one cell."""
    for name in ("Start", "Duty", "Team"):
        cell = table.cell(row, name)
        if cell not in known.teams and (hours := hours_in(shown(cell))) and table.cell(row, "End") is None:
            table.restated |= {(row, name): None} | {(row, "Start"): hours[0], (row, "End"): hours[1]}


def _away(row: int, name: str) -> Group:
    return Group(row, Team("", 0, 0), name, people=0, understood=_row(Name=name, Status="away"))


def _row(**cells: str) -> tuple[str, ...]:
    return tuple(cells.get(column, "") for column in UNDERSTOOD)


def _cost_text(cost: float | None) -> str:
    """Never with three places, which could pass for thousands."""
    return "" if cost is None else f"{cost:.{2 if round(cost, 2) == cost else 6}f}"


def _overlap(one: Team, other: Team) -> bool:
    return any(minutes_to_start(a.start, b.start) < a.minutes for a, b in ((one, other), (other, one)))


def _hours(terms: Team) -> str:
    return f"{clock_text(terms.start)}–{clock_text(terms.end)}"
