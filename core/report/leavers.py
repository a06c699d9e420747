"""Who has gone home, as a manager says it: by name, or as so many of a team."""

from collections.abc import Sequence

from ..domain.day import Day
from ..domain.problems import refusal
from ..domain.roster import Card
from ..planning.replan.time_now import first_open_period

_FORM = "Gone home"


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
