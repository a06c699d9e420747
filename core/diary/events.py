"""What happens to the mail and the machines in a day, and what follows from it."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from ..domain.centre import Backlog, Delivery, Outage
from ..domain.clock import MINUTES_A_DAY, Grid, clock_text
from ..domain.wording import counted


class Happening(StrEnum):
    LATE = "late"  # the delivery that was due at the area and time is so many minutes late
    COME = "come"  # so many items have come in all, by the time
    MORE = "more"  # from the time on, so many percent more than the forecast are expected
    WAITING = "waiting"  # so many items were counted at the area
    DOWN = "down"  # the area has only so many units working


@dataclass(frozen=True, slots=True)
class Event:
    what: Happening
    time: int
    amount: float
    area: str = ""
    until: int | None = None  # a machine is down for the rest of the day, unless this says otherwise

    def __str__(self) -> str:
        time, amount = clock_text(self.time), self.amount
        match self.what:
            case Happening.LATE:
                return f"The {time} delivery to {self.area} is {counted(amount, 'minute')} late."
            case Happening.COME:
                return f"{counted(round(amount), 'item')} had come by {time}."
            case Happening.MORE:
                return (
                    f"Expect {abs(amount):g}% {'less' if amount < 0 else 'more'} than forecast from {time}."
                )
            case Happening.WAITING:
                return f"{counted(round(amount), 'item')} waiting at {self.area} at {time}."
        until = "" if self.until is None else f" until {clock_text(self.until)}"
        working = f", with {counted(amount, 'unit')} still working" if amount else ""
        return f"{self.area} is down from {time}{until}{working}."


class Events:
    """Those of one date, in order of time. `grid` has the hours of the centre's day."""

    def __init__(self, events: Iterable[Event], grid: Grid, date: dt.date) -> None:
        self.all = sorted(events, key=lambda event: (grid.minutes_in(event.time), event.what, event.area))
        self._grid, self._date = grid, date

    def of(self, what: Happening) -> list[Event]:
        return [event for event in self.all if event.what is what]

    @property
    def outages(self) -> tuple[Outage, ...]:
        start = self._grid.start
        return tuple(
            Outage(e.area, e.time, start if e.until is None else e.until, int(e.amount), self._date)
            for e in self.of(Happening.DOWN)
        )

    @property
    def backlog(self) -> tuple[Backlog, ...]:
        """Of two counts at one area and time, a re-plan would add both, so each is entered over the last."""
        return tuple(Backlog(e.area, e.amount, time=e.time) for e in self.of(Happening.WAITING))

    def mail(self, forecast: Sequence[Delivery]) -> tuple[Delivery, ...]:
        """The forecast, with all that has been said of it."""
        expected = [self.as_said(d) or d for d in self.on_their_way(forecast)]
        come, until = self.come(expected)
        return (*come, *(d for d in expected if until is None or self._minute(d) >= until))

    def on_their_way(self, forecast: Iterable[Delivery]) -> list[Delivery]:
        """Each at the time when it is now due. One that misses the whole day comes as that ends."""
        late = {(e.area, e.time): round(e.amount) for e in self.of(Happening.LATE)}
        return [
            replace(d, time=self._time(self._minute(d) + minutes))
            if (minutes := late.get((d.area, d.time)))
            else d
            for d in forecast
        ]

    def as_said(self, due: Delivery) -> Delivery | None:
        """If the manager has said what to expect by its time. A later word replaces an earlier one."""
        said = [e for e in self.of(Happening.MORE) if self._grid.minutes_in(e.time) <= self._minute(due)]
        return replace(due, items=due.items * (1 + said[-1].amount / 100)) if said else None

    def come(
        self, expected: Sequence[Delivery], recorded: Sequence[Delivery] = ()
    ) -> tuple[list[Delivery], int | None]:
        """What is known to have come, and before which minute of the day.

        What a count adds to the last is shared among the deliveries that were due between the two.
        """
        come, until = list(recorded), max((self._minute(d) + 1 for d in recorded), default=None)
        for count in self.of(Happening.COME):
            since, end = until, self._grid.minutes_in(count.time) + 1
            if since is not None and end < since:
                continue
            due = [
                d
                for d in expected
                if d.items and (since is None or since <= self._minute(d)) and self._minute(d) < end
            ]
            more, until = count.amount - sum(d.items for d in come), end
            if more < 0 or (come and not due):
                come = _scaled([*come, *due], count.amount)
            else:
                come += _scaled(due or [replace(d, time=count.time) for d in expected], more)
        return come, until

    def _minute(self, delivery: Delivery) -> int:
        return self._grid.minutes_in(delivery.time)

    def _time(self, minute: int) -> int:
        last = self._grid.periods * self._grid.period_minutes - 1
        return (self._grid.start + min(minute, last)) % MINUTES_A_DAY


def _scaled(deliveries: Sequence[Delivery], items: float) -> list[Delivery]:
    total = sum(d.items for d in deliveries)
    return [replace(d, items=items * (d.items / total if total else 1 / len(deliveries))) for d in deliveries]
