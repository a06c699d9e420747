"""The plans that a run is to deliver, and the stages that lead to each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ...domain.plan import CHANGES, Approach, Caps, Objective
from ...solve.pool import Candidate, Pool

StageAim = tuple[Objective, Caps]  # what a stage minimises, and what it holds


@dataclass(frozen=True)
class Goal:
    """The best plan in this order of objectives, within these caps."""

    approach: Approach
    order: tuple[Objective, ...]
    caps: Caps = field(default_factory=dict)
    knee: bool | None = None
    percent: float | None = None  # of days, on which it is to hold
    is_the_level: bool | None = None

    def incumbent(self, pool: Pool) -> Candidate:
        return pool.best(self.order, self.caps)

    def stages(self, pool: Pool) -> list[StageAim]:
        """Those after delay. Each holds the best value that the one before it found."""
        stages: list[StageAim] = []
        figures = self.incumbent(pool).figures
        caps = {o: max(most, figures[o]) for o, most in self.caps.items()}  # eased if out of reach
        for objective in self.order:
            stages.append((objective, {o: most for o, most in caps.items() if o is not objective}))
            caps[objective] = figures[objective]
        return stages


Goals = Callable[[Pool], Sequence[Goal]]  # a cap or a knee moves as better plans are found


def distinct_stages(goals: Sequence[Goal], pool: Pool) -> list[StageAim]:
    """First stages, then second ones. Goals that share a stage have it once."""
    found = {}
    for goal in goals:
        for depth, stage in enumerate(goal.stages(pool)):
            found[depth, goal.order[0] is CHANGES, goal.order[:depth], tuple(goal.caps.items())] = stage
    return [found[key] for key in sorted(found)]
