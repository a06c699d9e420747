"""Lay the teams and their breaks on a day's grid."""

import datetime as dt
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .centre import BreakRule, Centre, WorkArea
from .clock import MINUTES_A_DAY, Grid, minutes_to_start
from .labour import UNLIMITED, AlikeTeams, Break, FloorLimit, Group, Labour
from .people import Person, Team
from .problems import InputError, Problem, refusal
from .teams import agencies, listed_teams
from .working_time import offers_on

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
        listed = [Team(s.name, s.start, s.end, available=s.staff_available, cost=1) for s in centre.shifts]
        floor_limits = ()
    rules = with_rows(centre.breaks)
    alike: dict[AlikeTeams, list[Group]] = defaultdict(list)
    for terms in listed:
        most = UNLIMITED if terms.available is None else terms.available
        names = tuple(str(p) for p in centre.staff if (p.team if centre.teams else p.shift) == terms.name)
        names = tuple(on_the_rota.get(terms.name) or names)
        is_overtime = bool(terms.overtime_for and names)
        is_settled = bool(centre.teams) and (
            is_overtime or terms.contracted == most or bool(on_the_rota.get(terms.name))
        )
        stays_on = not names and any(t.end == terms.start for t in listed if t.name in terms.overtime_for)
        notice = 0 if stays_on and terms.notice_hours is None else terms.notice_hours
        group = Group(terms.name, terms.contracted, most, names, is_settled, is_overtime, notice)
        alike[_duty(terms, rules, grid)].append(group)
    return Labour(
        teams=tuple(replace(team, groups=tuple(groups)) for team, groups in alike.items()),
        periods=grid.periods,
        clock=MINUTES_A_DAY // grid.period_minutes,
        area_skills=tuple(area.skill if centre.teams else None for area in areas),
        floor_limits=floor_limits,
        is_rostered=bool(centre.teams or centre.breaks or centre.has_named_cards),
        is_priced=bool(centre.teams),
        cost_is_hours=any(terms.cost is None for terms in listed),
        is_rationed=is_rationed,
    )


def teams_on(centre: Centre, date: dt.date | None) -> list[Team]:
    return _people_on(centre, date)[0]


def staff_on(centre: Centre, date: dt.date | None) -> tuple[Person, ...]:
    """The Staff sheet, with the Rota's names in place of its own for the teams that the Rota fills."""
    if not (names := _people_on(centre, date)[1] if centre.rota.people else {}):
        return centre.staff
    listed = (Person(name, "", team) for team, people in names.items() for name in people)
    return (*listed, *(person for person in centre.staff if not names.get(person.team or "")))


def _people_on(centre: Centre, date: dt.date | None) -> tuple[list[Team], dict[str, list[str]], bool]:
    """The teams, the names that the Rota gives each, and whether some overtime had to be left out.

    Beyond the Rota and any contracted people, only overtime and agency teams can be booked. A team's row for
    the date comes before that.
    """
    teams, rota, names = listed_teams(centre, date), centre.rota, defaultdict(list)
    if centre.teams and not teams:
        remedy = "Add the day's teams, or leave Date blank for those that work every day."
        raise refusal("Teams", f"There is no team on {date or 'a day with no date'}.", remedy)
    on_the_rota = rota.people_by_team(date) if date else Counter[str]()
    for _, name, people in (order for order in rota.ordered if order.date == date and order.team in teams):
        teams[name] = _with_at_least(teams[name], on_the_rota[name] + people)
    if not (date and date in rota.dates):
        return list(teams.values()), {}, False
    for work in rota.by_date.get(date, ()):
        names[work.team].append(str(work.person))
    offers, is_rationed = offers_on(centre, date)
    is_agency, named = agencies(centre, date), {team for p in rota.people for team in rota.teams_of(p)}
    for work in offers:
        names[work.team].append(str(work.person))
    for name, team in teams.items():
        people = on_the_rota[name]
        if team.overtime_for:
            most = min(len(names[name]), UNLIMITED if team.available is None else team.available)
            most = max(people, most)
            teams[name] = replace(team, contracted=min(most, max(people, team.contracted)), available=most)
        elif is_agency[name]:
            teams[name] = _with_at_least(team, people)
        elif team.date is None:
            size = people if name in named else team.contracted
            teams[name] = replace(team, contracted=size, available=size)
    return list(teams.values()), dict(names), is_rationed


def _with_at_least(team: Team, people: int) -> Team:
    least = max(team.contracted, people)
    return replace(
        team, contracted=least, available=None if team.available is None else max(team.available, least)
    )


def with_rows(rules: Iterable[BreakRule]) -> list[BreakRule]:
    """A saved centre has no file, so its rules have the rows that its editor and its download give them."""
    return [replace(rule, row=rule.row or row) for row, rule in enumerate(rules, start=_FIRST_ROW)]


def breaks_of(terms: Team, rules: Iterable[BreakRule]) -> list[BreakRule]:
    """In the order in which they are taken."""
    due = (r for r in rules if r.team in (None, terms.name) and terms.minutes > 60 * r.duties_over_hours)
    return sorted(due, key=lambda rule: rule.earliest_hours)


def _duty(terms: Team, rules: Iterable[BreakRule], grid: Grid) -> AlikeTeams:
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
    return AlikeTeams((), start, max(start, end), terms.duty_cost, frozenset(terms.skills), tuple(breaks))
