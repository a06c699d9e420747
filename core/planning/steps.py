"""The steps that a schedule is made of. A `share` is of the time that remains when the step begins."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ..domain.plan import Approach, Caps, Objective
from ..solve.pool import Pool
from .goals import Goal


@dataclass(frozen=True)
class FirstPlans:
    """Choose the cut-overs, and make valid plans without a solver."""

    share: float


@dataclass(frozen=True)
class Score:
    """Begin to score given staffings, in the background."""

    approaches: tuple[Approach, ...]


@dataclass(frozen=True)
class TakeUp:
    """Start from the plans of an earlier run, or else from a given staffing once it is scored."""

    given: Approach | None = None


@dataclass(frozen=True)
class Recall:
    """Mend the plans of a similar day, if any were given."""

    share: float


@dataclass(frozen=True)
class Relax:
    """Begin a guide, and bounds, for each objective, in the background."""

    objectives: tuple[Objective, ...]
    proving: bool = True


@dataclass(frozen=True)
class Minimise:
    """Within the `caps`, or `holding` another objective at its best. It ends early at `enough`."""

    objective: Objective
    share: float
    caps: Caps = field(default_factory=dict)
    holding: Objective | None = None
    enough: float = -1


@dataclass(frozen=True)
class Group:
    """Steps within one share. Where they depend on what is found, a function yields them one by one."""

    steps: "Schedule | Callable[[Pool], Iterable[Step]]"
    share: float = 1.0


Step = FirstPlans | Score | TakeUp | Recall | Relax | Minimise | Group
Schedule = Sequence[Step]
Goals = Callable[[Pool], Sequence[Goal]]  # a cap or a knee moves as better plans are found
