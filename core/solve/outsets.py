"""How each walk of a round sets out: from where, how boldly, and with which weights."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..domain.arrays import Floats
from ..domain.plan import CHANGES, COST, DELAYED, Objective, delay_slack
from ..domain.terms import DistanceTerm, MailTerm
from . import settings
from .first_plans import Start
from .pool import Candidate, Origin
from .protecting import Protecting
from .replays import best_replay
from .search.queue_rules import leaving_the_same_mail, queue_rules
from .search.state import QueueRule
from .search.walk import Aim
from .settings import PROTECTING, STEERING, Preset
from .workbench import Workbench


class Outset(NamedTuple):
    aim: Aim
    best: Candidate  # the plan to beat
    start: Start
    rule: QueueRule
    preset: Preset
    mix: Floats | None = None  # of people by team, in place of the start's
    is_mix_trusted: bool = False


class Outsets:
    """A walk sets out from the best plan so far, unless there is a start that promises more."""

    def __init__(self, bench: Workbench) -> None:
        self._bench, self._pool, self._relaxations = bench, bench.pool, bench.relaxations
        self._guided: set[Origin] = set()  # the walks that come from the relaxation's guide
        self.starts: dict[Objective, Start] = {}  # for the next walk on the forecast
        self.protected_start: Start | None = None  # for nearly this day, and about as safe as is wanted

    @property
    def has_an_untried_guide(self) -> bool:
        return bool(self._relaxations.guide) and not (self._guided or self._has_few_items_to_save)

    @property
    def _has_few_items_to_save(self) -> bool:
        """No more than a unit usually handles in one period."""
        pool = self._pool
        return bool(pool.least_delayed - pool.bound(DELAYED) <= np.median(pool.day.items_per_unit_period))

    def of_a_round(self, aim: Aim, origins: list[Origin], swaps: int) -> list[Callable[[], Outset]]:
        """One for each thread. They differ in boldness, and change places after each of some `swaps`.

        What they share is settled before any of them starts, so that runs repeat.
        """
        pool, objective, outsets = self._pool, aim.objective, list[Callable[[], Outset]]()
        best = pool.best([objective, *pool.terms], aim.all_caps)
        choose: Callable[[Aim, Candidate, Start | None, Origin], Outset]
        if objective is DELAYED:  # whose start serves for every round
            choose, start = self._for_delay, self._guide(best, origins) or self.starts.get(objective)
        elif aim.is_protected and self._bench.protecting:
            choose = partial(self._protected, self._bench.protecting)
            start = self.starts.pop(objective, None) if objective is CHANGES else None
        else:
            choose, start = self._for_the_forecast, self.starts.pop(objective, None)
        held, may_spend = pool.held(objective, aim.caps), pool.has_delay_to_spend
        for thread, origin in enumerate(origins):
            boldness = self._boldness(aim, is_second=(thread + swaps) % 2 == 1)
            # A cautious walk leaves the delay where it is, and gains even where a bold one cannot land.
            is_held = pool.day.labour.is_limited and boldness == STEERING.caution
            trades_delay = objective is DELAYED or (may_spend and not is_held)
            its_aim = aim._replace(caps=held, trades_delay=trades_delay, boldness=boldness)
            outsets.append(partial(choose, its_aim, best, None if thread else start, origin))
        return outsets

    def _for_delay(self, aim: Aim, best: Candidate, start: Start | None, origin: Origin) -> Outset:
        start, relaxed = start or Start(best.units), self._relaxations.solved.get(DELAYED)
        if relaxed and self._pool.day.labour.is_limited:
            start = start._replace(flow=relaxed.flow)
        usual = (
            settings.LAST_ITEMS if self._has_few_items_to_save and not origin.thread else settings.LESS_DELAY
        )
        if not start.flow:
            return Outset(aim, best, start, _rule_of(best, aim), usual)
        if origin in self._guided:
            rule = (best.rule if origin.thread else None) or leaving_the_same_mail(start.flow)
            return Outset(aim, best, start, rule, settings.GUIDED)
        # Where delay is forced, whole crews may yet have to move. The last few items need no heat.
        forced = relaxed.flow.delayed if relaxed and self._relaxations.guide else 0
        is_behind = delay_slack(0) < forced < self._pool.least_delayed / STEERING.well_behind
        _, rule, _ = queue_rules(start.flow)  # the freest starves later shifts, and the strictest is rigid
        return Outset(aim, best, start, rule, settings.FORCED_DELAY if is_behind else usual)

    def _for_the_forecast(self, aim: Aim, best: Candidate, start: Start | None, origin: Origin) -> Outset:
        start = start or Start(best.units)
        # A lean staffing is on time only in its own order.
        rule = best_replay(start.flow, start.units).rule if start.flow else _rule_of(best, aim)
        outset = Outset(aim, best, start, rule, self._preset(aim))
        if aim.is_for_least_cost and (relaxed := self._relaxations.solved.get(COST)):
            # With large crews and many skills its fractions mislead, so only one walk trusts them.
            return outset._replace(mix=relaxed.people, is_mix_trusted=origin.thread == 0)
        return outset

    def _protected(
        self, protecting: Protecting, aim: Aim, best: Candidate, start: Start | None, origin: Origin
    ) -> Outset:
        """As on the forecast, but with more people. A far cheaper plan than the best shows how many."""
        lean = protecting.leanest_if_far_cheaper(aim, best)
        to_mend = self._protected_start_if_cheaper(protecting, aim, best)
        if to_mend:  # it has little to gain, and a bold walk may not get back in time
            start, aim = to_mend, aim._replace(boldness=STEERING.caution)
        elif lean and not self._pool.day.labour.is_limited:  # or else it would undo how crews are packed
            start = Start(protecting.with_room(lean, self._bench.flow_of(lean), aim))
        outset = self._for_the_forecast(aim, best, start, origin)

        mix = lean.booking.people.astype(float) if lean and outset.mix is None else outset.mix
        if to_mend and to_mend.booking:
            mix = to_mend.booking.people.astype(float) * PROTECTING.people_to_mend
        elif mix is not None:
            mix = mix * protecting.more_work(aim, best) * PROTECTING.spare_people
        units = protecting.with_sound_cut_overs(outset.start.units, aim, best)
        start = outset.start._replace(units=np.minimum(units, protecting.limits(aim.risk_caps)))
        return outset._replace(start=start, mix=mix, is_mix_trusted=False)

    def _protected_start_if_cheaper(self, protecting: Protecting, aim: Aim, best: Candidate) -> Start | None:
        """Mending a plan that just misses the service level is far quicker than paring down a full one."""
        start = self.protected_start
        is_in_reach = not protecting.level.is_eased(aim.risk_caps)
        if not (start and start.booking and aim.is_for_least_cost and is_in_reach):
            return None
        cost = self._pool.day.labour.cost_of(start.booking.people)
        is_as_good = best.within(aim.risk_caps) and best.figures[COST] <= PROTECTING.spare_people * cost
        return None if is_as_good else start

    def _guide(self, best: Candidate, origins: list[Origin]) -> Start | None:
        """The guide has one try, on the first thread. If that gives the best plan, all walks go its way."""
        is_winning = best.origin in self._guided
        if not (is_winning or self.has_an_untried_guide):
            return None
        self._guided.update(origins if is_winning else origins[:1])
        return self._relaxations.guide

    def _boldness(self, aim: Aim, is_second: bool) -> float:
        """A bold walk strays far beyond the people, and gains most. Under a tight cap it never gets back."""
        pool, term = self._pool, self._pool.terms[aim.objective]
        if aim.caps:
            room = min(most / max(1, pool.least(o, aim.risk_caps)) - 1 for o, most in aim.caps.items())
            return min(1, max(STEERING.caution, room / STEERING.ample_room) * (2 if is_second else 1))
        if isinstance(term, MailTerm) or not pool.day.labour.is_limited:
            return 1
        if pool.has_delay_to_spend:
            return STEERING.caution if is_second else 1
        if self._needs_everyone:
            return STEERING.caution * (2 if is_second else 1)
        return STEERING.caution if is_second and isinstance(term, DistanceTerm) else 1

    @property
    def _needs_everyone(self) -> bool:
        """Whether the people are too few, and all of them are needed just to delay no more."""
        pool = self._pool
        is_behind = pool.least_delayed > STEERING.well_behind * pool.bound(DELAYED) + delay_slack(0)
        return pool.day.labour.is_limited and is_behind

    def _preset(self, aim: Aim) -> Preset:
        match self._pool.terms[aim.objective]:
            case MailTerm():
                return settings.SAFER_FOR_FREE if CHANGES in aim.caps else settings.LESS_DELAY
            case DistanceTerm(reference=None) if aim.trades_delay and self._needs_everyone:
                return settings.SPENDING_DELAY
            case DistanceTerm(reference=None):
                return settings.FEWER_CHANGES
            case DistanceTerm():
                return settings.LESS_DEPARTURE
        if CHANGES in aim.caps:
            return settings.FEWER_CHANGES if aim.boldness == 1 else settings.NO_MORE_CHANGES
        return settings.FEWER_PEOPLE


def _rule_of(plan: Candidate, aim: Aim) -> QueueRule:
    return plan.rule or best_replay(plan.flow, plan.units, aim.caps.get(DELAYED, 0)).rule
