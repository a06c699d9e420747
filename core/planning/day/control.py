"""How a run is watched, stopped and resumed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...domain.plan import Plan
from ...system.deadline import Deadline

if TYPE_CHECKING:
    from ...solve.walks import Watcher  # which is slow to import


@dataclass(frozen=True)
class Progress:
    """`plans` are the best so far. They have no `mail`, and their delay is an upper limit."""

    activity: str
    seconds_left: float
    plans: tuple[Plan, ...]


@dataclass(frozen=True)
class Control:
    deadline: Deadline
    latest: Deadline | None = None  # until then, it goes on past the deadline while any plan is a draft
    seed: int = 0
    cores: int | None = None
    proving: bool = True  # false to spend no time on bounds
    starts: Sequence[Plan] = ()  # earlier plans with the same areas and periods, for this day or another
    is_rough: bool = False  # true if the plans need no exact score
    is_hurried: bool = False  # true for one of a re-plan's choices, which has seconds. Its odds come later.
    report: Callable[[Progress], None] | None = None
    watcher: "Watcher | None" = None
