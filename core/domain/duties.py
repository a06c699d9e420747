"""Lay the teams and their breaks on a day's grid."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .centre import BreakRule, Centre, Person, TeamTerms, WorkArea
from .clock import MINUTES_A_DAY, Grid, minutes_to_start
from .labour import UNLIMITED, Break, FloorLimit, Group, Labour, Team
from .problems import InputError, Problem, refusal
from .working_time import listed_teams, offers_on

_FIRST_ROW = 2  # under the header


def lay_out_labour(centre: Centre, date: dt.date | None, grid: Grid, areas: Sequence[WorkArea]) -> Labour:
    """With no Teams, each shift is a team, limited by its Staff available."""
    on_the_rota, is_rationed = dict[str, list[str]](), False
    if centre.teams:
        listed, on_the_rota, is_rationed = _people_on(centre, date)
        floor_limits = tuple(
            FloorLimit(s.name, grid.first_from(s.start), grid.whole_until(s.end), s.staff_available)
            for s in centre.shifts
            if s.staff_available is not None
        )
    else:
        listed = [
            TeamTerms(s.name, s.start, s.end, available=s.staff_available, cost=1) for s in centre.shifts
        ]
        floor_limits = ()
    rules = with_rows(centre.breaks)
    alike: dict[Team, list[Group]] = defaultdict(list)
    for terms in listed:
        most = UNLIMITED if terms.available is None else terms.available
        names = tuple(p.name for p in centre.staff if (p.team if centre.teams else p.shift) == terms.name)
        names = tuple(on_the_rota.get(terms.name) or names)
        alike[_duty(terms, rules, grid)].append(Group(terms.name, terms.contracted, most, names))
    return Labour(
        teams=tuple(replace(team, groups=tuple(groups)) for team, groups in alike.items()),
        periods=grid.periods,
        clock=MINUTES_A_DAY // grid.period_minutes,
        area_skills=tuple(area.skill if centre.teams else None for area in areas),
        floor_limits=floor_limits,
        is_rostered=bool(centre.teams or centre.breaks),
        is_priced=bool(centre.teams),
        cost_is_hours=any(terms.cost is None for terms in listed),
        is_rationed=is_rationed,
    )


def teams_on(centre: Centre, date: dt.date | None) -> list[TeamTerms]:
    return _people_on(centre, date)[0]


def staff_on(centre: Centre, date: dt.date | None) -> tuple[Person, ...]:
    """The Staff sheet, with the Rota's names in place of its own for the teams that the Rota fills."""
    if not (names := _people_on(centre, date)[1] if centre.rota.names else {}):
        return centre.staff
    listed = (Person(name, "", team) for team, people in names.items() for name in people)
    return (*listed, *(person for person in centre.staff if not names.get(person.team or "")))


def _people_on(centre: Centre, date: dt.date | None) -> tuple[list[TeamTerms], dict[str, list[str]], bool]:
    """The teams, the names that the Rota gives each, and whether some overtime had to be left out.

    The Rota fixes the size of every team that it names, unless the team has a row for that date.
    """
    teams, rota, names = listed_teams(centre, date), centre.rota, defaultdict(list)
    if centre.teams and not teams:
        remedy = "Add the day's teams, or leave Date blank for those that work every day."
        raise refusal("Teams", f"There is no team on {date or 'a day with no date'}.", remedy)
    if not (date and date in rota.dates):
        return list(teams.values()), {}, False
    for work in rota.by_date.get(date, ()):
        names[work.team].append(work.name)
    offers, is_rationed = offers_on(centre, date)
    on_the_rota = {team: len(listed) for team, listed in names.items()}
    for work in offers:
        names[work.team].append(work.name)
    for name, team in teams.items():
        people = on_the_rota.get(name, 0)
        if team.overtime_for:
            most = min(len(names[name]), UNLIMITED if team.available is None else team.available)
            most = max(people, most)
            teams[name] = replace(team, contracted=min(most, max(people, team.contracted)), available=most)
        elif name in rota.teams and team.date is None:
            teams[name] = replace(team, contracted=people, available=people)
    return list(teams.values()), names, is_rationed


def with_rows(rules: Iterable[BreakRule]) -> list[BreakRule]:
    """A saved centre has no file, so its rules have the rows that its editor and its download give them."""
    return [replace(rule, row=rule.row or row) for row, rule in enumerate(rules, start=_FIRST_ROW)]


def breaks_of(terms: TeamTerms, rules: Iterable[BreakRule]) -> list[BreakRule]:
    """In the order in which they are taken."""
    due = (r for r in rules if r.team in (None, terms.name) and terms.minutes > 60 * r.duties_over_hours)
    return sorted(due, key=lambda rule: rule.earliest_hours)


def _duty(terms: TeamTerms, rules: Iterable[BreakRule], grid: Grid) -> Team:
    """All that matters of a team but its names and numbers."""
    period, begins = grid.period_minutes, minutes_to_start(grid.start, terms.start)
    breaks = []
    for rule in breaks_of(terms, rules):
        length = math.ceil(rule.minutes / period)
        first = math.ceil((begins + round(60 * rule.earliest_hours)) / period)
        last = (begins + min(terms.minutes, round(60 * rule.latest_hours))) // period - length
        if last < first:
            message = (
                f'The {rule.minutes:g}-minute break of "{terms.name}" does not fit its window '
                f"in whole periods of {period} minutes."
            )
            remedy = "Widen the window, or plan with shorter periods."
            raise InputError([Problem("Breaks", f"row {rule.row}", message, remedy)])
        breaks.append(Break(length, range(first, last + 1)))
    start, end = math.ceil(begins / period), (begins + terms.minutes) // period
    return Team((), start, max(start, end), terms.duty_cost, frozenset(terms.skills), tuple(breaks))
