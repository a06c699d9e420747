"""The Teams sheet: who can be booked, with their hours, skills and cost."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...domain.centre import Shift, TeamTerms, WorkArea
from ...domain.clock import clock_text
from .. import limits
from ..cells import Cell, shown
from ..schema import TEAMS
from ..table import Reader, Table
from ..values.dates import Dates
from ..values.names import Names, name_key, nearest
from .lists import round_end, round_start

_ALIKE = 0.8  # how near, from 0 to 1, a name must be to another to pass for its misspelling


def read_teams(table: Table, dates: Dates, skill: Reader[str] | None = None) -> tuple[TeamTerms, ...]:
    """A team is spelt throughout as in its first row, and so is a skill unless `skill` reads it."""
    reader = TeamRows(table, skill or Spelling(), counts=["Contracted", "Available"])
    teams = {
        row: replace(
            reader.terms(row),
            contracted=table.optional(row, "Contracted", reader.people) or 0,
            available=table.optional(row, "Available", reader.people),
            date=table.optional(row, "Date", dates),
        )
        for row in table.rows
    }
    keys = {row: (team.name, team.date) for row, team in teams.items() if row not in table.spoilt}
    table.refuse_repeats(keys, lambda key: f'"{key[0]}"' + (f" on {key[1]}" if key[1] else ""))
    for row, team in teams.items():
        _refuse_too_many_contracted(table, row, team)
    _refuse_missing_costs(table)
    refuse_past_limits(table, list(teams.values()))
    return tuple(teams.values())


class TeamRows:
    """Reads what the Teams sheet and a list of who is in have in common. `counts` are columns of people."""

    def __init__(self, table: Table, skill: Reader[str], counts: Sequence[str]) -> None:
        self.table, self.people = table, table.whole_numbers(*counts, most=limits.MOST_PEOPLE)
        self._time, self._cost = table.times("Start", "End"), table.amounts("Cost", most=limits.MOST_COST)
        self._name, self._skill = Spelling(), skill

    def terms(self, row: int, name_column: str = "Team") -> TeamTerms:
        """A row's name, hours, cost and skills."""
        table = self.table
        listed = table.optional(row, "Skills", skills_in) or ()
        skills = [table.value(skill, row, "Skills", self._skill) for skill in listed]
        team = TeamTerms(
            name=table.required(row, name_column, self._name, ""),
            start=round_start(table, row, table.required(row, "Start", self._time, 0)),
            end=round_end(table, row, table.required(row, "End", self._time, 0)),
            cost=table.optional(row, "Cost", self._cost),
            skills=tuple(dict.fromkeys(filter(None, skills))),
        )
        if team.start == team.end and row not in table.spoilt:
            message = f'Start and End are both {clock_text(team.start)}, so "{team.name}" works for 24 hours.'
            table.warn([(row, None)], message, "If the duty is shorter, correct Start or End.", "whole day")
        return team


class Spelling:
    """Reads names, and gives each as it was first spelt."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        return self._first.setdefault(name_key(shown(cell)), shown(cell))


def skills_in(cell: Cell) -> list[str]:
    return [skill for part in re.split(r"[,;\n]", shown(cell)) if (skill := shown(part))]


def shifts_as_teams(shifts: Iterable[Shift]) -> tuple[TeamTerms, ...]:
    """What stands for the teams in a centre that has none."""
    return tuple(TeamTerms(s.name, s.start, s.end, available=s.staff_available) for s in shifts)


def team_names(teams: Iterable[TeamTerms]) -> Names:
    return Names(dict.fromkeys(team.name for team in teams), TEAMS.name)


def warn_of_near_skills(table: Table, areas: Sequence[WorkArea]) -> None:
    """A team may have a skill that no area needs, but one that is nearly an area's is probably a slip."""
    needed = Names({area.skill for area in areas if area.skill}, "")
    for row in table.rows:
        for skill in skills_in(table.cell(row, "Skills")):
            if skill not in needed and (meant := nearest(skill, needed.names, _ALIKE)):
                message = f'No work area needs the skill "{skill}".'
                table.warn([table.spot(row, "Skills")], message, f'If it is "{meant}", correct it.', "skill")


def _refuse_too_many_contracted(table: Table, row: int, team: TeamTerms) -> None:
    if team.available is not None and team.contracted > team.available:
        message = f'"{team.name}" has {team.contracted:,} Contracted, but only {team.available:,} Available.'
        remedy = "Available includes those who are contracted: raise it, or lower Contracted."
        table.findings.errors.add(table.sheet.name, [table.spot(row, "Contracted")], message, remedy, "over")


def _refuse_missing_costs(table: Table) -> None:
    blank = [table.spot(row, "Cost") for row in table.rows if table.cell(row, "Cost") is None]
    if 0 < len(blank) < len(table.rows):
        remedy = "Give every team a Cost, or leave the whole column blank to count hours."
        table.findings.errors.add(table.sheet.name, blank, "Cost is blank in only some rows.", remedy)


def refuse_past_limits(table: Table, teams: Sequence[TeamTerms]) -> None:
    usual = {team.name for team in teams if team.date is None}
    added = Counter(team.date for team in teams if team.name not in usual)
    most_on_a_day = len(usual) + max(added.values(), default=0)
    if most_on_a_day > limits.MOST_TEAMS:
        message = f"There are {most_on_a_day:,} teams on one day, and the limit is {limits.MOST_TEAMS:,}."
        table.refuse_rows([], message, "Put people with the same hours and skills in one row.")
    skills = {skill for team in teams for skill in team.skills}
    if len(skills) > limits.MOST_SKILLS:
        message = f"There are {len(skills):,} skills, and the limit is {limits.MOST_SKILLS}."
        table.refuse_rows([], message, "Keep only those that a work area needs, or combine some.")
