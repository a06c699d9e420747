"""The supervisor's list: who goes where, and when."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..domain.day import Day
from .lines import Line

_NUMBERS = ("no one", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


@dataclass(frozen=True, slots=True)
class Move:
    """An area of None is standing by: idle, or not yet started."""

    shift: str
    period: int
    source: str | None
    target: str | None
    workers: tuple[str, ...]

    def sentence(self, day: Day) -> str:
        """Such as "18:20: two from Bag tipping to Hand facing"."""
        count = len(self.workers)
        how_many = _NUMBERS[count] if count < len(_NUMBERS) else str(count)
        if self.source and self.target:
            return f"{day.grid.label(self.period)}: {how_many} from {self.source} to {self.target}"
        what = f"to {self.target}" if self.target else f"from {self.source} to stand by"
        return f"{day.grid.label(self.period)}: {how_many} {what}"


def move_list(day: Day, roster: Iterable[Line]) -> list[Move]:
    """In order of time. A shift begins with everyone's first place; going home is no move."""
    groups: dict[tuple[str, int, str | None, str | None], list[str]] = defaultdict(list)
    for line in roster:
        leaves, joins = {s.end: s.area for s in line.spells}, {s.start: s.area for s in line.spells}
        for period in sorted({*leaves, *joins} - {line.duty[-1] + 1}):
            groups[line.shift, period, leaves.get(period), joins.get(period)].append(line.worker)
    position = {area: i for i, area in enumerate((*day.areas, None))}
    moves = (Move(*key, tuple(workers)) for key, workers in groups.items())
    return sorted(moves, key=lambda move: (move.period, position[move.source], position[move.target]))
