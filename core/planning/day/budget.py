"""A run's time: how it is shared out, what is kept back from the search, and when it is extended."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ...solve.pool import Pool
from ...system.deadline import Deadline, now


class Shares(NamedTuple):
    """Each is of the time that is left when its turn comes. What it does not use goes to those after it."""

    first_plans: float = 0.5
    delay: float = 0.75  # later stages are worthless until the delay is settled
    delay_beside_caps: float = 0.375  # where it may be spent, or plans are to be protected
    cost_in_a_replan: float = 1 / 3
    # In a protected run.
    first_margins: float = 0.5
    mending: float = 0.5  # an earlier protected plan
    reaching_the_level: float = 0.45
    leanest_protected: float = 0.35  # on the way to Balanced
    forecast_on_its_own_core: float = 0.4
    outline_bound: float = 0.4
    forecast_if_shown: float = 0.33
    forecast_for_the_price: float = 0.12
    free_safety: float = 0.15  # of another stage's time
    # These are of the whole time limit.
    to_return_to_delay: float = 0.25  # since one item saved would undo all the later stages
    calmer_plan: float = 0.25
    most_for_scoring: float = 0.4
    most_for_the_check: float = 0.2  # of protected plans, on fresh days
    hurried_extension: float = 0.2


SHARES = Shares()
WORTH_STARTING_SECONDS = 0.3


class Budget:
    """It ends at the `deadline`, but can be extended until the `latest`."""

    def __init__(self, deadline: Deadline, latest: Deadline | None = None) -> None:
        self.end, self.seconds = deadline, deadline.remaining
        self._latest, self._extensions = latest, 0
        self._kept_back: list[Callable[[Pool], float]] = []

    def keep_back(self, seconds: Callable[[Pool], float], most_share: float = 1) -> None:
        """For work after the search. How much that needs may depend on the plans that are found."""
        self._kept_back.append(lambda pool: min(seconds(pool), most_share * self.seconds))

    def for_the_search(self, pool: Pool) -> Deadline:
        return self.end.sooner(sum(seconds(pool) for seconds in self._kept_back))

    @property
    def is_extended(self) -> bool:
        return self._extensions > 0

    def extend(self, first_share: float) -> bool:
        """Says whether it could be. Each time is twice the last, so a run that lacks little ends soon."""
        latest = self._latest
        if not latest or self.end.at >= latest.at:
            return False
        seconds = first_share * max(WORTH_STARTING_SECONDS, self.seconds) * 2**self._extensions
        self.end = replace(latest, at=min(latest.at, now() + seconds))
        self._extensions += 1
        return not latest.passed
