"""A roster as tables and as cards to print, and who has gone home from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from ..domain.day import Day, ShiftSpan
from ..domain.problems import refusal
from ..domain.roster import Card, Pause, one_for_each_person
from ..domain.wording import counted
from ..people.moves import move_list
from ..planning.replan.time_now import first_open_period
from .html_page import render
from .tables import clock

_FORM = "Gone home"


class Stretch(NamedTuple):
    """Periods in a row at one area, or in one kind of pause. `end` is exclusive."""

    start: int
    end: int
    what: str | Pause

    @property
    def name(self) -> str:
        return self.what.value if isinstance(self.what, Pause) else self.what


@dataclass(frozen=True)
class Part:
    """The lines of one shift, or of one team."""

    name: str
    lines: Sequence[Card]
    shift: str | None = None


def stretches(line: Card) -> list[Stretch]:
    """A worker's whole duty, in the order in which it is worked. None runs over the start of the day."""
    found: list[Stretch] = []
    for period, what in line.doing.items():
        if found and (found[-1].end, found[-1].what) == (period, what):
            found[-1] = found[-1]._replace(end=period + 1)
        else:
            found.append(Stretch(period, period + 1, what))
    return found


def on_duty_in(shift: ShiftSpan, roster: Sequence[Card]) -> list[Card]:
    """A duty that crosses shifts is in each of them."""
    return [
        line
        for line in roster
        if line.shift == shift.name or any(shift.start <= period < shift.end for period in line.duty)
    ]


def parts(day: Day, roster: Sequence[Card]) -> list[Part]:
    """Each shift and then, with Teams, each team that has people. A card has all of a person's duties."""
    people = one_for_each_person(roster)
    found = [Part(shift.name, on_duty_in(shift, people), shift.name) for shift in day.shifts]
    for team in dict.fromkeys(line.team for line in roster) if day.labour.is_priced else ():
        names = {line.worker for line in roster if line.team == team}
        found.append(Part(f"Team: {team}", [line for line in people if line.worker in names]))
    return found


def moves_table(day: Day, roster: Sequence[Card], shift: str | None = None, since: int = 0) -> pd.DataFrame:
    """In one shift, or in all."""
    rows = [
        (move.shift, clock(day, move.period), move.sentence(day), ", ".join(move.workers))
        for move in move_list(day, roster)
        if shift in (None, move.shift) and move.period >= since
    ]
    return pd.DataFrame(rows, columns=["Shift", "Time", "Move", "Who"])


def hours(day: Day, start: int, end: int) -> str:
    return f"{day.grid.label(start)}–{day.grid.label(end)}"


def idle_minutes(day: Day, line: Card) -> int:
    return line.idle_periods * day.grid.period_minutes


def roster_summary(day: Day, roster: Sequence[Card]) -> str:
    paid = max(1, sum(len(line.duty) for line in roster))
    idle, moves = sum(line.idle_periods for line in roster), [line.moves for line in roster]
    summary = (
        f"{counted(len(roster), 'worker')}, at {sum(line.areas for line in roster) / len(roster):.1f} areas "
        "each on average. "
        f"Each moves {min(moves)} to {max(moves)} times. "
        f"Idle: {idle * day.grid.period_minutes / 60:,.1f} hours in all, or {idle / paid:.0%} of the time."
    )
    resting = sum(end - start for line in roster for start, end in line.breaks)
    return f"{summary} Breaks: {resting * day.grid.period_minutes / 60:,.1f} hours." if resting else summary


def cards_page(
    day: Day, heading: str, roster: Sequence[Card], shift: str | None = None, since: int = 0
) -> str:
    """HTML: the supervisor's moves `since` a period, for one shift or for each, then each worker's card."""
    moves = moves_table(day, roster, shift, since).groupby("Shift", sort=False)
    return render(
        "cards.html", heading, cards=[_card(day, line) for line in one_for_each_person(roster)], moves=moves
    )


def card_page(day: Day, heading: str, line: Card) -> str:
    """HTML: one worker's card alone."""
    return render("cards.html", heading, cards=[_card(day, line)], moves=())


def _card(day: Day, line: Card) -> dict[str, object]:
    return {
        "worker": line.worker,
        "group": line.team or line.shift,
        "idle": idle_minutes(day, line),
        "rows": [(hours(day, s.start, s.end), s.name, s.what is Pause.BREAK) for s in stretches(line)],
        "left": None if line.left is None else day.grid.label(line.left),
    }


def could_leave(roster: Sequence[Card]) -> dict[str, str]:
    """The team of each worker who has not gone home already."""
    return {line.worker: line.team for line in roster if line.team and line.left is None}


def leavers(
    day: Day, roster: Sequence[Card], now: int, named: Sequence[str], team: str | None, count: int
) -> list[str]:
    """Those `named`, and `count` more of a team: the last on its list. `now` is a clock time."""
    period = first_open_period(day, now)
    to_come = set(range(period, day.periods))
    still_due = [line for line in roster if line.left is None and to_come.intersection(line.duty)]
    for name in named:
        if all(line.worker != name for line in still_due):
            message = f'The duty of "{name}" is over by {day.grid.label(period)}.'
            raise refusal(_FORM, message, "Check the name and the time now.")
    if bool(team) != bool(count):
        raise refusal(_FORM, "The team and the number are not both filled in.", "Fill in both, or neither.")
    others = [line.worker for line in still_due if line.team == team and line.worker not in named]
    if count > len(others):
        message = (
            f'{count} of "{team}" cannot go home: it has {len(others)} left at {day.grid.label(period)}.'
        )
        raise refusal(_FORM, message, "Check the team, the number and the time now.")
    return [*named, *others[len(others) - count :]]
