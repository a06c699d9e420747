"""The Teams sheet: who can be booked, with their hours, skills and cost."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ...domain.centre import TeamTerms, WorkArea
from ...domain.clock import clock_text
from .. import limits
from ..cells import Cell, shown
from ..schema import TEAMS
from ..table import Table
from ..values.dates import Dates
from ..values.names import Names, name_key, nearest
from .lists import round_end, round_start

_ALIKE = 0.8  # how near, from 0 to 1, a name must be to another to pass for its misspelling


def read_teams(table: Table, dates: Dates) -> tuple[TeamTerms, ...]:
    """A team or a skill is spelt throughout as it is in its first row."""
    time = table.times("Start", "End")
    people = table.whole_numbers("Contracted", "Available", most=limits.MOST_PEOPLE)
    cost = table.amounts("Cost", most=limits.MOST_COST)
    name, skill = Spelling(), Spelling()
    teams = {}
    for row in table.rows:
        skills = table.optional(row, "Skills", skills_in) or ()
        teams[row] = TeamTerms(
            name=table.required(row, "Team", name, ""),
            start=round_start(table, row, table.required(row, "Start", time, 0)),
            end=round_end(table, row, table.required(row, "End", time, 0)),
            contracted=table.optional(row, "Contracted", people) or 0,
            available=table.optional(row, "Available", people),
            cost=table.optional(row, "Cost", cost),
            skills=tuple(dict.fromkeys(map(skill, skills))),
            date=table.optional(row, "Date", dates),
        )
    keys = {row: (team.name, team.date) for row, team in teams.items() if row not in table.spoilt}
    table.refuse_repeats(keys, lambda key: f'"{key[0]}"' + (f" on {key[1]}" if key[1] else ""))
    for row, team in teams.items():
        _check_team(table, row, team)
    _refuse_missing_costs(table)
    _refuse_past_limits(table, list(teams.values()))
    return tuple(teams.values())


class Spelling:
    """Reads names, and gives each as it was first spelt."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        return self._first.setdefault(name_key(shown(cell)), shown(cell))


def skills_in(cell: Cell) -> list[str]:
    return [skill for part in re.split(r"[,;\n]", shown(cell)) if (skill := shown(part))]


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


def _check_team(table: Table, row: int, team: TeamTerms) -> None:
    if team.start == team.end and row not in table.spoilt:
        message = f'Start and End are both {clock_text(team.start)}, so "{team.name}" works for 24 hours.'
        table.warn([(row, None)], message, "If the duty is shorter, correct Start or End.", "whole day")
    if team.available is not None and team.contracted > team.available:
        message = f'"{team.name}" has {team.contracted:,} Contracted, but only {team.available:,} Available.'
        remedy = "Available includes those who are contracted: raise it, or lower Contracted."
        table.findings.errors.add(table.sheet.name, [table.spot(row, "Contracted")], message, remedy, "over")


def _refuse_missing_costs(table: Table) -> None:
    blank = [table.spot(row, "Cost") for row in table.rows if table.cell(row, "Cost") is None]
    if 0 < len(blank) < len(table.rows):
        remedy = "Give every team a Cost, or leave the whole column blank to count hours."
        table.findings.errors.add(table.sheet.name, blank, "Cost is blank in only some rows.", remedy)


def _refuse_past_limits(table: Table, teams: Sequence[TeamTerms]) -> None:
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
