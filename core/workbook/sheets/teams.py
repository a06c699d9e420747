"""The Teams sheet: who can be booked, with their hours, skills and cost."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from ...domain.centre import Shift
from ...domain.clock import MINUTES_A_DAY, clock_text, minutes_to_end
from ...domain.people import Team
from ...domain.wording import counted
from .. import limits
from ..cells import Cell, shown
from ..schema import STAFF, TEAMS, heading_key
from ..table import Reader, Table
from ..values.dates import Dates
from ..values.lists import names_listed
from ..values.names import Names, name_key, names_in_list
from ..values.stamps import has_date
from ..values.times import HALF_A_DAY
from ..values.words import names_a_group, names_a_person, says_when_in, says_yes_or_no, yes_or_no
from .lists import round_end, round_start
from .person_names import join_name_parts
from .skills import SkillColumns

_ON_A_TWELVE_HOUR_CLOCK = re.compile(r"([1-9]|1[0-2])([:.,]\d\d?)?")  # 5 or 5:30, but not 05:30
_AFTER_NOON = re.compile(r"(?!.*night)(.*\b)?(lates?|twilight|evenings?|afternoons?|pm)\b", re.IGNORECASE)
_USUAL_DUTY = range(3 * 60, limits.USUAL_MOST_DUTY_HOURS * 60 + 1)  # minutes
_UNLIKE_PAY = 4  # an hourly cost that is this many times above or below the usual one is asked about


def read_teams(
    table: Table, dates: Dates, of_areas: Iterable[Cell], skill: Reader[str] | None = None
) -> tuple[Team, ...]:
    """`of_areas` are the skills that the work areas need.

    A team is spelt throughout as in its first row, and so is a skill unless `skill` reads it.
    """
    join_name_parts(table, "Team")
    _give_up_weekdays(table)
    give_up_unless_yes_or_no(table, "Agency")
    reader, spelt = TeamRows(table, of_areas, skill or Spelling()), Spelling()
    people, notice = table.counts("Contracted", "Available"), table.numbers("Notice hours")
    teams = {}
    for row in table.rows:
        name = table.required(row, "Team", spelt, "")
        teams[row] = Team(
            name,
            *reader.hours(row, name),
            contracted=table.optional(row, "Contracted", people) or 0,
            available=table.optional(row, "Available", people),
            cost=reader.cost(row),
            skills=reader.skills.of(row) or (),
            date=table.optional(row, "Date", dates),
            codes=tuple(filter(None, map(shown, shown(table.cell(row, "Code")).split(",")))),
            is_agency=table.optional(row, "Agency", yes_or_no),
            notice_hours=table.optional(row, "Notice hours", notice),
        )
    names = team_names(teams.values())
    for row, team in teams.items():
        listed = table.optional(row, "Overtime for", lambda cell: _teams_in(cell, names))
        teams[row] = replace(team, overtime_for=listed or ())
    keys = {row: (team.name, team.date) for row, team in teams.items() if row not in table.spoilt}
    table.refuse_repeats(keys, lambda key: f'"{key[0]}"' + (f" on {key[1]}" if key[1] else ""))
    for row, team in teams.items():
        _refuse_too_many_contracted(table, row, team)
    _refuse_missing_costs(table)
    refuse_past_limits(table, list(teams.values()))
    if skill is None:
        reader.skills.warn_of_unneeded(teams)
    _warn_of_one_person_as_many(table, teams)
    warn_of_unlike_pay(table, list(teams.values()))
    return tuple(teams.values())


def _teams_in(cell: Cell, names: Names) -> tuple[str, ...]:
    parts = names_in_list(shown(cell), names)
    return tuple(
        names(name) for part in parts for name in ([part] if part in names else names_listed(part, names))
    )


def give_up_unless_yes_or_no(table: Table, column: str) -> None:
    """It may have the agency's name, or hours of overtime. It is then left to be warned of."""
    if not says_yes_or_no(table.cells(column)):
        del table.columns[column]


def _give_up_weekdays(table: Table) -> None:
    """A column called Days that says Mon-Fri is not the Date. It is left to be warned of."""
    cells = [cell for cell in table.cells("Date") if cell is not None]
    is_date = not cells or heading_key(table.heading(table.columns["Date"])) == "date"
    if not is_date and not any(map(has_date, cells)) and any(map(says_when_in, cells)):
        del table.columns["Date"]


class TeamRows:
    """Reads what the Teams sheet and a list of who is in have in common."""

    def __init__(self, table: Table, of_areas: Iterable[Cell], skill: Reader[str]) -> None:
        self._table, self._time, self._cost = table, table.times("Start", "End"), table.numbers("Cost")
        self.skills = SkillColumns(table, of_areas, skill)

    def cost(self, row: int) -> float | None:
        return self._table.optional(row, "Cost", self._cost)

    def hours(self, row: int, name: str, usual: Team | None = None) -> tuple[int, int]:
        """When the duty starts and ends. In a `usual` team that works from 14:00 to 22:00, 2-10 is that."""
        table = self._table
        start = round_start(table, row, table.required(row, "Start", self._time, 0))
        end = round_end(table, row, table.required(row, "End", self._time, 0))
        is_open = all(self._could_be_after_noon(row, column) for column in ("Start", "End"))
        if usual and is_open and (start - usual.start) % HALF_A_DAY == (end - usual.end) % HALF_A_DAY == 0:
            return usual.start, usual.end
        return (start, end) if row in table.spoilt else self._believable(row, name, start, end)

    def _believable(self, row: int, name: str, start: int, end: int) -> tuple[int, int]:
        """9-5 is a day's work. 09:00 to 05:00 is used as it stands, and asked about."""
        table, minutes = self._table, minutes_to_end(start, end)
        may_start_later, may_end_later = (
            self._could_be_after_noon(row, column) for column in ("Start", "End")
        )
        later_start, later_end = ((time + HALF_A_DAY) % MINUTES_A_DAY for time in (start, end))
        typed, remedy = _span(start, end), "Was that meant? Type times on the 24-hour clock"
        if start == end:
            message = f'Start and End are both {clock_text(start)}, so "{name}" works for 24 hours.'
            table.warn([(row, None)], message, "If the duty is shorter, correct Start or End.", "whole day")
        elif minutes - HALF_A_DAY in _USUAL_DUTY and (may_start_later or may_end_later):
            is_night = may_start_later and "night" in name_key(name)
            start, end = (start, later_end) if may_end_later and not is_night else (later_start, end)
            message = f'"{name}" is read as working {_span(start, end)}, and not {typed}.'
            table.warn([(row, None)], message, f"{remedy}, like 09:00 and 17:00.", "afternoon")
        elif minutes > _USUAL_DUTY[-1]:
            message = f'"{name}" works for {minutes / 60:.3g} hours, {typed}.'
            table.warn([(row, None)], message, f"{remedy}, like {_span(start, later_end)}.", "long duty")
        elif start < end <= HALF_A_DAY and (
            (may_start_later and may_end_later and start < HALF_A_DAY // 2) or _AFTER_NOON.match(name)
        ):
            message = f'"{name}" is read as working {typed}, in the morning.'
            table.warn([(row, None)], message, f"{remedy}, like {_span(later_start, later_end)}.", "morning")
        return start, end

    def _could_be_after_noon(self, row: int, column: str) -> bool:
        return bool(_ON_A_TWELVE_HOUR_CLOCK.fullmatch(shown(self._table.cell(row, column))))


def _span(start: int, end: int) -> str:
    return f"{clock_text(start)} to {clock_text(end)}"


class Spelling:
    """Reads names, and gives each as it was first spelt."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        return self._first.setdefault(name_key(shown(cell)), shown(cell))


def shifts_as_teams(shifts: Iterable[Shift]) -> tuple[Team, ...]:
    """What stands for the teams in a centre that has none."""
    return tuple(Team(s.name, s.start, s.end, available=s.staff_available) for s in shifts)


def team_names(teams: Iterable[Team]) -> Names:
    return Names(dict.fromkeys(team.name for team in teams), TEAMS.name)


def _warn_of_one_person_as_many(table: Table, teams: dict[int, Team]) -> None:
    """A blank Available is no limit, so a row for one person could be booked dozens of times."""
    named = {row: team for row, team in teams.items() if not names_a_group(team.name)}
    people = {row for row, team in named.items() if names_a_person(team.name)}
    alike = Counter(
        (team.start, team.end, team.skills, team.date) for team in named.values() if team.available is None
    )
    is_headed_so = STAFF.columns[0].fits_loosely(table.heading(table.columns["Team"]))
    lists_people = 2 * len(people) > len(teams) or max(alike.values(), default=0) > 1
    unlimited = [
        row
        for row, team in named.items()
        if team.available is None and (row in people or lists_people or is_headed_so or team.contracted == 1)
    ]
    if unlimited and not table.spoilt:
        more = f", and it is the same in {counted(len(unlimited) - 1, 'more row')}" if unlimited[1:] else ""
        message = (
            f'"{teams[unlimited[0]].name}" looks like one person{more}. '
            "With Available blank, each can be booked any number of times."
        )
        remedy = "Was that meant? For one person, type 1 under Available."
        table.warn([(row, None) for row in unlimited], message, remedy)
    for row in sorted(people) if lists_people else ():
        if (most := teams[row].available or teams[row].contracted) > 1:
            message = f'"{teams[row].name}" looks like one person, but counts as up to {most:,}.'
            remedy = "Was that meant? Contracted and Available are numbers of people, not hours."
            table.warn([(row, None)], message, remedy, "many")


def warn_of_unlike_pay(table: Table, teams: Sequence[Team]) -> None:
    """Such as an hourly rate among the costs of whole duties."""
    hourly = [
        (team, 60 * team.cost / team.minutes) for team in teams if team.cost and team.minutes in _USUAL_DUTY
    ]
    if len(hourly) < 3 or table.spoilt:
        return
    usual = median(rate for _, rate in hourly)
    for team, rate in hourly:
        if not usual / _UNLIKE_PAY < rate < usual * _UNLIKE_PAY:
            message = f'The Cost of "{team.name}" comes to {rate:,.2f} an hour, and most to {usual:,.2f}.'
            table.warn([], message, "Was that meant? Cost is for one person's whole duty.", "unlike pay")


def _refuse_too_many_contracted(table: Table, row: int, team: Team) -> None:
    if team.available is not None and team.contracted > team.available:
        message = f'"{team.name}" has {team.contracted:,} Contracted, but only {team.available:,} Available.'
        remedy = "Available includes those who are contracted: raise it, or lower Contracted."
        table.findings.errors.add(table.sheet.name, [table.spot(row, "Contracted")], message, remedy, "over")


def _refuse_missing_costs(table: Table) -> None:
    blank = [table.spot(row, "Cost") for row in table.rows if table.cell(row, "Cost") is None]
    if 0 < len(blank) < len(table.rows):
        remedy = "Give every team a Cost, or leave the whole column blank to count hours."
        table.findings.errors.add(table.sheet.name, blank, "Cost is blank in only some rows.", remedy)


def refuse_past_limits(table: Table, teams: Sequence[Team]) -> None:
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
