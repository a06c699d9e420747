"""Quick flows for a given staffing, by the search's compiled replay. Other packages go through here."""

from collections.abc import Iterable

from ..domain.arrays import Ints
from ..model.flow import Flow
from ..model.network import Network
from .search.queue_rules import queue_rules
from .search.replay import TRACE_ITEMS
from .search.state import QueueRule
from .search.walk import SearchSpace, Walk


def best_replay(order: Flow, units: Ints, good_enough: float = 0) -> Walk:
    """Mail is served in the `order` of another flow, and held back no more than it takes to delay least."""
    return _least_delaying(
        order.network, SearchSpace.of(order.network), queue_rules(order), units, good_enough
    )


def faithful_replay(order: Flow, units: Ints) -> Flow:
    """A staffing that works flat out in the `order` of another flow, but holds back what that does."""
    _, *holding_back = queue_rules(order)
    return _least_delaying(order.network, SearchSpace.of(order.network), holding_back, units, 0).flow


def _least_delaying(
    network: Network, space: SearchSpace, rules: Iterable[QueueRule], units: Ints, good_enough: float
) -> Walk:
    """Under the first rule that is good enough, or else the first of the best."""
    walks = []
    for rule in rules:
        walks.append(Walk(network, space, rule, units))
        if walks[-1].delayed <= good_enough:
            break
    least = min(walk.delayed for walk in walks)
    return next(walk for walk in walks if walk.delayed <= least + TRACE_ITEMS / 10)
