"""How often any plan could hold, and what keeps a plan from its service level."""

import numpy as np

from ..domain.arrays import Floats, Ints
from ..domain.plan import Plan
from ..model.cutovers import cut_overs_of, limits_with
from ..model.flow import Flow
from ..model.sampled_days import SampledDays
from ..solve.odds import late_on
from ..system.deadline import Deadline

_STEPS = (8, -8, 3, -3, 1, -1)  # periods by which a cut-over is tried later or earlier
_MOST_SECONDS = 0.5
_PLENTY = 100  # times the units


def ceiling_of(days: SampledDays, plan: Plan) -> float:
    """The share of days that hold with every unit staffed at all times, as far as tethers allow."""
    day, order, deadline = days.now.rest, _order(days, plan), Deadline.after(_MOST_SECONDS)
    cut_overs = cut_overs_of(day, days.now.in_the_rest(plan.table))
    best = _held(days, late_on(days, order, limits_with(day, cut_overs)))
    for step in _STEPS:
        for i in range(len(cut_overs)):
            if best > 1 - 1e-9 or deadline.passed:
                return best
            moved = [*cut_overs[:i], min(day.periods, max(-1, cut_overs[i] + step)), *cut_overs[i + 1 :]]
            limits = limits_with(day, moved)
            if (limits >= day.min_units).all() and (held := _held(days, late_on(days, order, limits))) > best:
                best, cut_overs = held, moved
    return best


def in_the_way(days: SampledDays, plan: Plan, percent: float, ceiling: float) -> str:
    """A sentence that names the machines, the hours, a cap, or the people of a skill."""
    day, order = days.now.rest, _order(days, plan)
    units = days.now.in_the_rest(plan.table)
    full = limits_with(day, cut_overs_of(day, units))
    if 100 * ceiling < percent:
        at_most = f"With every unit staffed at all times, {ceiling:.0%} of days would hold."
        with_plenty = late_on(days, order, _PLENTY * full)
        if 100 * _held(days, with_plenty) < percent:
            area = day.areas[with_plenty.sum(axis=0).argmax()]
            return f'{at_most} The hours stand in the way: mail reaches "{area}" too late for its target.'
        area = day.areas[_tightest(days, order, full)]
        return f'{at_most} The machines stand in the way, most of all at "{area}".'
    could = f"With every unit staffed, {ceiling:.0%} of days would hold."
    caps = plan.caps or {}
    figures = {"workers": plan.workers, "cost": plan.cost, "changes": plan.changes}
    if binding := [name for name in figures if name in caps and (figures[name] or 0) >= 0.9 * caps[name]]:
        named = " and ".join(f"{caps[name]:,.10g} {name}" for name in binding)
        return f"{could} The cap of {named} stands in the way."
    if not day.labour.is_limited:
        return f"{could} The search came no nearer in the time, so try a longer time limit."
    return f"{could} {_people_in_the_way(days, order, units, full)}"


def _people_in_the_way(days: SampledDays, order: Flow, units: Ints, full: Ints) -> str:
    """The skill whose areas, staffed in full, would do at least half as much good as all areas."""
    labour, delayed = days.now.rest.labour, _mean_delay(days, order, units)
    gains = {}
    for skill in labour.skills:
        has_it = np.array([one == skill for one in labour.area_skills])[:, np.newaxis]
        gains[skill] = delayed - _mean_delay(days, order, np.where(has_it, full, units))
    possible = delayed - _mean_delay(days, order, full)
    if gains and max(gains.values()) >= possible / 2:
        return f"Too few people with the skill {max(gains, key=gains.__getitem__)} are available."
    return "Too few people are available."


def _tightest(days: SampledDays, order: Flow, full: Ints) -> int:
    """Of the areas that delay most, and those that feed the worst, the one where more units help most."""
    late = late_on(days, order, full).mean(axis=0)
    suspects = np.flatnonzero(days.now.network.area_links[:, [int(late.argmax())]].toarray().ravel()).tolist()
    delays = {}
    for area in dict.fromkeys([*np.argsort(-late)[:3].tolist(), *suspects[:3]]):
        more = full.copy()
        more[area] *= _PLENTY
        delays[area] = _mean_delay(days, order, more)
    return min(delays, key=delays.__getitem__)


def _mean_delay(days: SampledDays, order: Flow, units: Ints) -> float:
    return float(late_on(days, order, units).sum(axis=1).mean())


def _held(days: SampledDays, late: Floats) -> float:
    return float(np.mean(late.sum(axis=1) < days.allowed))


def _order(days: SampledDays, plan: Plan) -> Flow:
    assert plan.mail
    return days.now.flow_from(plan.mail)
