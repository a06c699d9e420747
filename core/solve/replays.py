"""Quick flows for a given staffing, by the search's compiled replay. Other packages go through here."""

from collections.abc import Iterable, Iterator

from ..domain.arrays import Ints
from ..model.flow import Flow
from ..model.network import Network
from .search.queue_rules import queue_rules
from .search.replay import TRACE_ITEMS
from .search.state import Mail, with_arrivals_of
from .search.walk import Setting, Walk


def best_replay(guide: Flow, units: Ints) -> Walk:
    """Under the freest of the guide's rules that delays least."""
    return _least_delaying(guide, list(queue_rules(guide)), units)


def faithful_replay(guide: Flow, units: Ints) -> Flow:
    """A staffing that works flat out in the guide's order, but holds back what the guide holds back."""
    _, *holding_back = queue_rules(guide)
    return _least_delaying(guide, holding_back, units).flow


def replay_days(guide: Flow, units: Ints, days: Iterable[Network], good_enough: float) -> Iterator[Flow]:
    """On days with other arrivals, each under the first rule that is good enough, or else the best."""
    setting, ways = Setting.of(guide.network), list(queue_rules(guide))
    for day in days:
        walks = []
        for way in ways:
            walks.append(Walk(day, setting, with_arrivals_of(day, way), units))
            if walks[-1].tally.delayed <= good_enough:
                break
        yield min(walks, key=lambda walk: walk.tally.delayed).flow


def _least_delaying(guide: Flow, ways: list[Mail], units: Ints) -> Walk:
    setting = Setting.of(guide.network)
    walks = [Walk(guide.network, setting, way, units) for way in ways]
    least = min(walk.tally.delayed for walk in walks)
    return next(walk for walk in walks if walk.tally.delayed <= least + TRACE_ITEMS / 10)
