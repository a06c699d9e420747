"""The supervisor's list: who goes where, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..domain.day import Day
from ..domain.roster import Card, Pause, one_for_each_person

Whereabouts = str | Pause | None  # an area, a pause, or off duty
_NUMBERS = ("no one", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


@dataclass(frozen=True, slots=True)
class Move:
    """`shift` is the one in which it happens, or else the next."""

    shift: str
    period: int
    source: Whereabouts
    target: Whereabouts
    workers: tuple[str, ...]

    def sentence(self, day: Day) -> str:
        """Such as "18:20: two from Bag tipping to Hand facing"."""
        count = len(self.workers)
        return self._said_of(day, _NUMBERS[count] if count < len(_NUMBERS) else str(count))

    def by_name(self, day: Day) -> str:
        return self._said_of(day, ", ".join(self.workers))

    def _said_of(self, day: Day, who: str) -> str:
        count = len(self.workers)
        if self.source is None:
            way = f"{'arrives' if count == 1 else 'arrive'}, to {_name(self.target)}"
        elif self.target is None:
            place = "" if self.source is Pause.STAND_BY else f" from {_name(self.source)}"
            way = f"{'goes' if count == 1 else 'go'} home{place}"
        elif self.source is Pause.STAND_BY:
            way = f"to {_name(self.target)}"
        else:
            way = f"from {_name(self.source)} to {_name(self.target)}"
        return f"{day.grid.label(self.period)}: {who} {way}"


def move_list(day: Day, roster: Iterable[Card]) -> list[Move]:
    """Those of the working day, in order of time."""
    groups: dict[tuple[int, Whereabouts, Whereabouts], list[str]] = defaultdict(list)
    for line in one_for_each_person(roster):
        for step in _steps(day, line):
            groups[step].append(line.worker)
    position = {place: i for i, place in enumerate((*day.areas, *Pause, None))}
    moves = (
        Move(_shift_at(day, period), period, source, target, tuple(workers))
        for (period, source, target), workers in groups.items()
    )
    return sorted(moves, key=lambda move: (move.period, position[move.source], position[move.target]))


def _steps(day: Day, line: Card) -> Iterator[tuple[int, Whereabouts, Whereabouts]]:
    """Arriving as a shift starts is no news, but the first place is. Nor is going home as one ends."""
    doing = line.doing
    starts, ends = {shift.start for shift in day.shifts}, {shift.end for shift in day.shifts}
    for period in range(day.periods):
        source, target = doing.get(period - 1), doing.get(period)
        if source is None and target is not None and period in starts:
            source = Pause.STAND_BY
        leaves_as_usual = target is None and period in ends and period != line.left
        if source != target and not leaves_as_usual:
            yield period, source, target


def _shift_at(day: Day, period: int) -> str:
    return next(shift.name for shift in day.shifts if period < shift.end)


def _name(place: Whereabouts) -> str:
    return place.value.lower() if isinstance(place, Pause) else str(place)
