"""A centre's teams on a date, and which of them can be booked beyond the Rota."""

import datetime as dt
from collections import defaultdict
from dataclasses import replace

from .centre import Centre
from .people import Person, Team, any_order


def listed_teams(centre: Centre, date: dt.date | None) -> dict[str, Team]:
    """The usual rows, each replaced by the date's own. That is still overtime, or an agency's, if it was."""
    teams = {team.name: team for team in centre.teams if team.date is None}
    for team in (team for team in centre.teams if date and team.date == date):
        usual = teams.get(team.name, team)
        teams[team.name] = replace(
            team,
            overtime_for=team.overtime_for or usual.overtime_for,
            is_agency=usual.is_agency if team.is_agency is None else team.is_agency,
            notice_hours=usual.notice_hours if team.notice_hours is None else team.notice_hours,
        )
    return teams


def staff_rows(centre: Centre) -> dict[Person, list[Person]]:
    """For each person on the Rota, the rows of Staff that could be theirs."""
    by_name, by_number = defaultdict(list), defaultdict(list)
    for row in centre.staff:
        by_name[any_order(row.name)].append(row)
        by_number[row.number].append(row)
    return {
        person: (person.number and by_number[person.number])
        or [row for row in by_name[any_order(person.name)] if row.could_be(person)]
        for person in centre.rota.people
    }


def agencies(centre: Centre, date: dt.date | None = None) -> dict[str, bool | None]:
    """For each team that is not overtime, whether it is an agency's. None if that cannot be told.

    A team that the Rota never names could be that of someone who is away all week.
    """
    rota = centre.rota
    own = [
        {*rota.teams_of(person)} or {row.team for row in rows if row.team}
        for person, rows in staff_rows(centre).items()
    ]
    named, everyone_has_one, found = set().union(*own), all(own), dict[str, bool | None]()
    for name, team in listed_teams(centre, date).items():
        if team.overtime_for:
            continue
        if team.is_agency is not None:
            found[name] = team.is_agency
        elif name in named:
            found[name] = False
        else:
            found[name] = True if everyone_has_one or "agency" in name.casefold() else None
    return found


def in_doubt(centre: Centre) -> list[str]:
    """The teams that are not booked until the centre says whether they are an agency's."""
    teams = listed_teams(centre, None)
    could_be_booked = {name for name, team in teams.items() if team.available != team.contracted}
    return [name for name, is_one in agencies(centre).items() if is_one is None and name in could_be_booked]


def with_agencies(centre: Centre, answers: dict[str, bool]) -> Centre:
    teams = (replace(team, is_agency=answers.get(team.name, team.is_agency)) for team in centre.teams)
    return replace(centre, teams=tuple(teams))
