"""Lay the teams and their breaks on a day's grid."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .centre import BreakRule, Centre, TeamTerms, WorkArea
from .clock import MINUTES_A_DAY, Grid, minutes_to_start
from .labour import UNLIMITED, Break, FloorLimit, Group, Labour, Team
from .problems import InputError, Problem, refusal

_FIRST_ROW = 2  # under the header


def lay_out_labour(centre: Centre, date: dt.date | None, grid: Grid, areas: Sequence[WorkArea]) -> Labour:
    """With no Teams, each shift is a team, limited by its Staff available."""
    if centre.teams:
        listed = teams_on(centre, date)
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
    )


def teams_on(centre: Centre, date: dt.date | None) -> list[TeamTerms]:
    """The usual rows, each replaced by the date's own row where there is one."""
    usual = {team.name: team for team in centre.teams if team.date is None}
    dated = {team.name: team for team in centre.teams if date and team.date == date}
    if centre.teams and not (usual or dated):
        remedy = "Add the day's teams, or leave Date blank for those that work every day."
        raise refusal("Teams", f"There is no team on {date or 'a day with no date'}.", remedy)
    return list((usual | dated).values())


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
    cost = terms.minutes / 60 if terms.cost is None else terms.cost
    start, end = math.ceil(begins / period), (begins + terms.minutes) // period
    return Team((), start, max(start, end), cost, frozenset(terms.skills), tuple(breaks))
