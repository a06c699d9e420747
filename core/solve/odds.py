"""How often a staffing holds on sampled days, by replay. A replay can only overstate delay."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Floats, Ints
from ..evaluate.best_flow import MailBounds, best_flow
from ..model.flow import Flow
from ..model.network import Network
from ..model.sampled_days import LATE_ITEMS, SampledDays, most_delay_that_holds
from ..model.simulation import prompt_flow
from .design_days import DesignDays
from .search.many_days import late_by_area
from .search.queue_rules import queue_rules, serve_urgent_first
from .search.state import QueueRule, for_another_day
from .search.walk import SearchSpace, Walk

_BATCH_DAYS, _ROUGH_DAYS = 100, 500
_FAR_OFF = 15  # in percent of the days
_TRIAL_DAYS = 16  # on which another rule must do better, to be tried on the rest
_FITTED_TO = (0.3, 0.15, 0.5)  # failing days that each get a rule: how far from the mildest to the worst
_MOST_FITTED = 12
_ALL_BUT = 8  # times the delay of a day that holds
_QUICK_TO_SOLVE, _QUICK_IN_A_REPLAN = 3000, 1000  # queue-periods
_WORTHWHILE = 0.98


class Odds(NamedTuple):
    risk: float  # the percentage of days on which the staffing does not hold
    mean_delay: float  # from now on, in items
    days_replayed: int = 0


def late_on(days: SampledDays, order: Flow, units: Ints, percent: float | None = None) -> Floats:
    """[day, area]. Mail is served in the `order` of a flow on the forecast.

    Days that delay mail are tried under other rules too, and each keeps its best. More are tried if the
    staffing seems to miss the `percent` of days on which it is meant to hold.
    """
    freest, *holding_back = queue_rules(order)
    numbers = np.arange(len(days))
    late, best = late_by_area(days, numbers, freest, units), freest
    for rule in holding_back:
        best = rule if _try_rule(days, numbers, rule, units, late) else best
    fitted, misses = np.zeros(len(days), dtype=bool), 0
    for share in cycle(_FITTED_TO):
        number = _failing_day(days, late.sum(axis=1) - np.where(fitted, np.inf, 0), share)
        is_enough = fitted.sum() >= (_MOST_FITTED if _is_quick_to_solve(order.network) else len(_FITTED_TO))
        if number is None or is_enough or misses >= len(_FITTED_TO):
            break
        fitted[number], misses = True, misses + 1
        for rule in rules_for(days.network(number), best, units):
            if _try_rule(days, numbers, rule, units, late):
                best, misses = rule, 0
    held = 100 * np.mean(late.sum(axis=1) < days.allowed)
    if percent and held < percent - days.standard_error(percent):
        _try_the_design_day(days, percent, freest, units, late)
    return late


def _try_the_design_day(
    days: SampledDays, percent: float, rule: QueueRule, units: Ints, late: Floats
) -> None:
    """A staffing that can all but work the level's design day may fail only by the order of service.

    A lean one needs just the right order. A linear program finds that, but takes seconds on a large day.
    """
    network = days.now.network
    day = DesignDays(days, network, percent).at(0)
    walk = _by_urgency(day, rule, units)
    if walk.delayed < np.mean(days.allowed + _ALL_BUT * most_delay_that_holds(days.mail)):
        for fitted in _by_the_best_flow(walk.flow, units):
            _try_rule(days, np.arange(len(days)), for_another_day(network, fitted), units, late)


def _is_quick_to_solve(network: Network) -> bool:
    is_a_replan = network.day.reference is not None
    return network.arrivals.size <= (_QUICK_IN_A_REPLAN if is_a_replan else _QUICK_TO_SOLVE)


def _failing_day(days: SampledDays, delayed: Floats, share: float) -> int | None:
    """The one that is this share of the way from the mildest to the worst."""
    failing = np.flatnonzero(delayed >= days.allowed)
    return int(failing[np.argsort(delayed[failing])[int(share * len(failing))]]) if len(failing) else None


def _try_rule(days: SampledDays, numbers: Ints, rule: QueueRule, units: Ints, late: Floats) -> bool:
    """Lower `late` where the rule does better. It gets all the days only if it does so on a few of them."""
    delayed = late.sum(axis=1)
    delaying = np.flatnonzero(delayed > LATE_ITEMS)
    is_trial = np.arange(len(delaying)) % (len(delaying) // _TRIAL_DAYS + 1) == 0

    def lower(rows: Ints) -> bool:
        other = late_by_area(days, numbers[rows], rule, units)
        is_better = other.sum(axis=1) < delayed[rows]
        late[rows[is_better]] = other[is_better]
        return bool((other.sum(axis=1) < _WORTHWHILE * delayed[rows]).any())

    if is_worthwhile := lower(delaying[is_trial]):
        lower(delaying[~is_trial])
    return is_worthwhile


def rules_for(day: Network, rule: QueueRule, units: Ints) -> list[QueueRule]:
    """Rules that suit one sampled day: from its best flow if that is quick to solve, or else by urgency."""
    if _is_quick_to_solve(day):
        return _by_the_best_flow(prompt_flow(day, units), units)
    return [_by_urgency(day, rule, units).rule]


def _by_the_best_flow(start: Flow, units: Ints) -> list[QueueRule]:
    return list(queue_rules(best_flow(start, units, MailBounds(uncompleted=math.inf))))


def _by_urgency(day: Network, rule: QueueRule, units: Ints) -> Walk:
    walk = Walk(day, SearchSpace.of(day), for_another_day(day, rule), units)
    for _ in range(2):
        serve_urgent_first(walk)
    return walk


def rules_that_help(days: SampledDays, order: Flow, units: Ints) -> list[QueueRule]:
    """Those of a small centre's failing days that do better than the forecast's, for `quick_odds` to use."""
    if not _is_quick_to_solve(order.network):
        return []
    numbers, rules, helpful = np.arange(len(days)), list(queue_rules(order)), []
    late = late_by_area(days, numbers, rules[0], units)
    for rule in rules[1:]:
        _try_rule(days, numbers, rule, units, late)
    if (number := _failing_day(days, late.sum(axis=1), _FITTED_TO[0])) is not None:
        fitted = rules_for(days.network(number), rules[0], units)
        helpful = [rule for rule in fitted if _try_rule(days, numbers, rule, units, late)]
    return helpful


def quick_odds(
    days: SampledDays,
    order: Flow,
    units: Ints,
    wanted: float,
    learnt: Sequence[QueueRule] = (),
    own: QueueRule | None = None,
) -> Odds:
    """For the search. It replays the heaviest days first, and stops once a whole batch of days holds.

    A plan whose risk is far above the percentage that is `wanted` is measured on fewer days.

    The order of a walk's `own` rule is tried first. The forecast's flow serves other mail whenever it has
    room to spare, and on a heavier day that order would make urgent mail wait.
    """
    work = days.now.network.through / days.now.rest.items_per_unit_period * days.now.rest.crew
    freest, *others = (*queue_rules(order), *learnt)
    if own:
        others.insert(0, freest)
        freest = freest._replace(milestones=own.milestones, milestone_count=own.milestone_count)
    count, used = 0, len(days)
    if used > _ROUGH_DAYS and not days.uncertainty.past:
        pilot = late_by_area(days, np.arange(_BATCH_DAYS), freest, units).sum(axis=1)
        is_far_off = 100 * np.mean(pilot >= days.allowed[:_BATCH_DAYS]) > wanted + _FAR_OFF
        count, used = _BATCH_DAYS, _ROUGH_DAYS if is_far_off else used
    heaviest_first = np.argsort(-(np.maximum(0, days.loads[:used] - 1) ** 2 @ work), kind="stable")
    delayed, allowed = np.zeros(used), days.allowed[:used]
    for batch in np.array_split(heaviest_first, -(-used // _BATCH_DAYS)):
        delayed[batch] = late_by_area(days, batch, freest, units).sum(axis=1)
        count += len(batch)
        if (delayed[batch] < allowed[batch]).all() and not days.uncertainty.late_minutes:
            break
    failing = np.flatnonzero(delayed >= allowed)
    late = delayed[failing, np.newaxis] * np.eye(1, len(units))  # only each day's total matters here
    for rule in others:
        count += len(failing) * _try_rule(days, failing, rule, units, late)
    delayed[failing] = late.sum(axis=1)
    risk, mean = 100 * np.mean(delayed >= allowed), delayed.mean()
    return Odds(round(float(risk), 6), round(float(mean), 2), count)
