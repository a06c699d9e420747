"""A day's people by name: who is in, where each stands now and next, and whose card a re-plan changes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..diary.diary import Diary
from ..domain.clock import MINUTES_A_DAY, Grid, clock_text, minutes_to_end, minutes_to_start
from ..domain.people import Attendance
from ..domain.problems import refusal
from ..domain.roster import Card, Pause, one_for_each_person
from ..domain.teams import listed_teams
from ..people.moves import move_list
from ..report.people import stretches
from .floor import Floor
from .moment import Moment

_SOON_MINUTES, _ROUND_MINUTES = 60, 30


class Name(NamedTuple):
    """`hours` are the clock times at which their day starts and ends."""

    name: str
    team: str
    hours: tuple[int, int] | None
    how: Attendance

    @property
    def duty(self) -> str:
        return "–".join(map(clock_text, self.hours)) if self.hours else self.team

    @property
    def about(self) -> str:
        return self.duty if str(self.how) == "in" else f"{self.duty}, {self.how}"


class Whereabouts(NamedTuple):
    name: str
    now: str
    next_at: str
    next: str


def names(diary: Diary, moment: Moment, floor: Floor | None) -> list[Name]:
    """In order of time, but with those whose day is over last. With no plan, they are the rota's."""
    date, centre = moment.date, diary.set_up.centre
    record, teams = diary.on(date), {name: (t.start, t.end) for name, t in listed_teams(centre, date).items()}
    teams |= {t.name: (t.start, t.end) for t in (record.listed.teams if record.listed else ())}
    teams = teams or {shift.name: (shift.start, shift.end) for shift in centre.shifts}
    duties, marks = dict[str, list[str]](), dict(record.attendance)
    for name, person_id in diary.on_the_rota(date).items():
        is_away = name in diary.absent(date, ever_due=True) and name not in marks
        cell = (record.rota or {}).get(person_id, ()) if is_away else record.cells[person_id]
        duties[name] = [team for team in cell if team in teams]
        marks |= {name: Attendance(is_away=True)} if is_away else {}
    for card in floor.duties if floor else ():
        duties.setdefault(card.worker, []).append(card.team or "")
    for name, how in marks.items():
        duties[name] = duties.get(name) or [how.team]

    def minutes(team: str) -> tuple[int, int]:
        start, end = teams.get(team, (diary.grid.start,) * 2)
        return diary.grid.minutes_in(start), diary.grid.minutes_in(start) + minutes_to_end(start, end)

    rows = []
    for name, own in duties.items():
        if own := sorted(own, key=minutes):
            hours = (teams[own[0]][0], teams[own[-1]][1]) if {own[0], own[-1]} <= teams.keys() else None
            order = minutes(own[-1])[1] <= moment.minutes, minutes(own[0])[0]
            rows.append((order, Name(name, own[0], hours, marks.get(name, Attendance()))))
    return [row for _, row in sorted(rows, key=lambda pair: pair[0])]


def once_in(person: Name, moment: Moment) -> Attendance | None:
    """What pressing In makes of them. Someone late has arrived by now. A second press takes it back."""
    how = person.how
    if how.is_in and not how.is_missing:
        return replace(how, is_in=False) if how.arrives is not None else None
    is_early = how.arrives is not None and minutes_to_start(moment.start, how.arrives) > moment.minutes
    arrives = moment.time if is_early else how.arrives
    return Attendance(is_in=True, arrives=arrives if moment.has_begun else None)


def likely_time(grid: Grid, person: Name, now: int, is_late: bool) -> int:
    """To start a form with."""
    if (said := person.how.arrives if is_late else person.how.left) is not None:
        return said
    time = max(now, person.hours[0] if person.hours else now, key=grid.minutes_in)
    return (time // _ROUND_MINUTES + 2) * _ROUND_MINUTES % MINUTES_A_DAY if is_late else time


def checked_time(grid: Grid, person: Name, time: int | None) -> int:
    """At which someone arrives or leaves."""
    if time is None:
        raise refusal(person.name, "The time is blank.", "Type it, like 07:30.")
    start, end = person.hours or (grid.start, grid.start)
    if minutes_to_start(start, time) > minutes_to_end(start, end):
        message = f"{clock_text(time)} is outside their hours, which are {person.duty}."
        raise refusal(person.name, message, "Check the time. Someone who does not come at all is Away.")
    return time


def missing(rows: Iterable[Name]) -> list[str]:
    return [
        f"{row.name} ({row.duty}): {row.how}"
        for row in rows
        if row.how.is_missing or row.how.arrives is not None
    ]


def next_moves(floor: Floor) -> list[str]:
    """With breaks, by name: those of the next hour, or else the next that there are."""
    grid = floor.day.grid
    moves = [m for m in move_list(floor.day, floor.duties) if m.period > floor.moment.period(grid)]
    last = moves[0].period + _SOON_MINUTES // grid.period_minutes if moves else 0
    return [move.by_name(floor.day) for move in moves if move.period <= last]


def whereabouts(floor: Floor) -> list[Whereabouts]:
    """Of those who are on duty now, or will be within the hour. It says nothing of anyone who is missing."""
    grid, rows = floor.day.grid, []
    period = floor.moment.period(grid)
    for card in floor.cards:
        spans = sorted(stretches(card), key=lambda span: span.start)
        now = next((span for span in spans if span.start <= period < span.end), None)
        then = next((span for span in spans if span.start > period), None)
        if now and (then is None or then.start > now.end):
            rows.append(Whereabouts(card.worker, now.name, grid.label(now.end), "Finish"))
        elif then and (now or (then.start - period) * grid.period_minutes <= _SOON_MINUTES):
            rows.append(Whereabouts(card.worker, now.name if now else "", grid.label(then.start), then.name))
    return sorted(rows, key=lambda row: not row.now)


def still_to_work(floor: Floor, among: Iterable[Card] | None = None) -> list[Card]:
    """The cards of those whose day is not over, or all of them once the day is."""
    period, wanted = floor.moment.period(floor.day.grid), {card.worker for card in among or floor.cards}
    cards = [card for card in floor.cards if card.worker in wanted]
    return (
        cards
        if floor.moment.is_over
        else [card for card in cards if max(card.duty, default=-1) >= max(0, period)]
    )


def changed_cards(before: Sequence[Card], after: Sequence[Card], now: int) -> list[Card]:
    """Of those who have anything left to do."""

    def to_come(card: Card) -> dict[int, str | Pause]:
        return {period: what for period, what in card.doing.items() if period >= now}

    told = {card.worker: to_come(card) for card in one_for_each_person(before)}
    return [
        card
        for card in one_for_each_person(after)
        if to_come(card) and to_come(card) != told.get(card.worker)
    ]
